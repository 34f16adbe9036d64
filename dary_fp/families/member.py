"""What the values of the four families have in common."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import fields
from typing import Any, TypeVar

from dary_fp.internal.checks import MAX_NODES, IntLike, check_arity, integer, iterate, length_of
from dary_fp.internal.display import Displayed, is_in_full
from dary_fp.internal.errors import DaryError
from dary_fp.internal.values import Value
from dary_fp.trees.tree import SHORT

T = TypeVar("T")
M = TypeVar("M", bound="Member")


class Member(Value, Displayed):
    """A frozen dataclass whose last field is `d`. It checks its fields, even from a pickle."""

    __slots__ = ()
    d: int

    @abstractmethod
    def _size(self) -> int:
        """The size of its tree."""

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


def fill(blank: M, **values: object) -> M:
    """Set the fields of a new value, though its class is frozen."""
    vars(blank).update(values)
    return blank


def unchecked(kind: type[M], **values: object) -> M:
    """`kind(**values)`, for fields that are known to be right, and in their final form.

    This only saves time. A map of your own calls the class itself, and gets an equal value.
    """
    return fill(object.__new__(kind), **values)


def check_family_arity(d: IntLike) -> int:
    arity = check_arity(d)
    if arity == 1:
        raise DaryError("the families need d=2 or more, not d=1")
    return arity


def check_edges(count: int, d: int, name: str) -> None:
    """Refuse `count` edges of a plane tree, or points, if their tree would be past the limit."""
    if count // (d - 1) * d >= MAX_NODES:
        raise DaryError(f"{name} would make a tree that is past the limit of {MAX_NODES:,} nodes")


def listed(values: Iterable[T], name: str) -> list[T]:
    """The members of a collection that is not too long."""
    if type(values) in (list, tuple):  # the common case, which needs no check
        return list(values)
    length_of(values, name)
    return list(iterate(values, name))


def integers(values: Iterable[IntLike], name: str) -> list[int]:
    """The same, as plain ints."""
    numbers: list[Any] = listed(values, name)
    for value in numbers:
        if type(value) is not int:
            return [integer(each, f"each item of {name}") for each in numbers]
    return numbers


def advice_on_start(numbers: Iterable[int], count: int, start: int) -> str:
    """For an error, where numbers do not fit the `count` from `start`, but fit the usual other."""
    other = 0 if start == 1 else 1
    if all(other <= number < other + count for number in numbers):
        return f". If they are numbered from {other}, give start={other}"
    return ""
