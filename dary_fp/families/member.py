"""What the values of the four families have in common."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from dary_fp.internal.checks import IntLike, check_arity, integer, items
from dary_fp.internal.display import Displayed, is_in_full
from dary_fp.internal.errors import DaryError
from dary_fp.internal.values import Value
from dary_fp.trees.tree import SHORT


class Member(Value, Displayed):
    """A frozen dataclass whose last field is `d`. It checks its fields, even from a pickle."""

    __slots__ = ()
    d: int

    @abstractmethod
    def _size(self) -> int:
        """That of its tree."""

    def __repr__(self) -> str:
        name, (*parts, d) = type(self).__name__, self._key()
        if self._nodes_shown() > SHORT and not is_in_full():
            return f"<{name} d={d} n={self._size()}>"
        return f"{name}({', '.join(map(repr, parts))}{'' if d == 2 else f', d={d}'})"

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._key()

    def _key(self) -> tuple[Any, ...]:
        return tuple(getattr(self, field.name) for field in fields(self))  # type: ignore[arg-type]

    def _nodes_shown(self) -> int:
        return self.d * self._size() + 1


def fill(blank: Member, **values: object) -> None:
    """Set the fields of a new value, though its class is frozen."""
    vars(blank).update(values)


def check_family_arity(d: IntLike) -> int:
    if (arity := check_arity(d)) == 1:
        raise DaryError("the families need d=2 or more, not d=1")
    return arity


def integers(values: Iterable[IntLike], name: str) -> list[int]:
    """The items of a collection as plain ints."""
    listed: list[Any] = list(items(values, name))
    for value in listed:
        if type(value) is not int:
            return [integer(each, f"each item of {name}") for each in listed]
    return listed
