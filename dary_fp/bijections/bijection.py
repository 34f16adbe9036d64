"""`Bijection`: a function that knows its inverse."""

import functools
import operator
from collections.abc import Callable, Hashable
from typing import Any, Generic, NamedTuple, Never, TypeVar

from toolz import compose_left

from dary_fp.internal.errors import DaryError, show
from dary_fp.internal.limits import check_functions
from dary_fp.internal.values import Value

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")


class _Stage(NamedTuple):
    forward: Callable[[Any], Any]
    backward: Callable[[Any], Any]
    given_name: str | None
    is_inverse: bool = False  # of the stage that was given that name

    @property
    def name(self) -> str:
        if self.given_name is None:
            return _name_of(self.forward)
        return self.given_name + ".inverse" * self.is_inverse

    @property
    def inverse(self) -> "_Stage":
        is_inverse = self.given_name is not None and not self.is_inverse
        return _Stage(self.backward, self.forward, self.given_name, is_inverse)


class Bijection(Value, Generic[A, B]):
    """Two functions of one value that undo each other. `b >> c` is `b`, then `c`.

    Bijections are equal when their stages have the same functions and names. That the functions
    do undo each other is for `dary_fp.laws` to check.

    >>> successor = Bijection(lambda x: x + 1, lambda x: x - 1, name="successor")
    >>> as_text = successor >> Bijection(str, int)
    >>> as_text(41), as_text.inverse("42"), as_text.inverse
    ('42', 41, <Bijection int >> successor.inverse>)
    """

    __slots__ = ("_forward", "_inverse", "_stages")
    _forward: Callable[[A], B]
    _inverse: "Bijection[B, A] | None"
    _stages: tuple[_Stage, ...]

    def __init__(
        self, forward: Callable[[A], B], backward: Callable[[B], A], name: str | None = None
    ) -> None:
        check_functions(forward=forward, backward=backward)
        if name is not None and not (isinstance(name, str) and name.strip() and name.isprintable()):
            raise DaryError(f"the name must be one line of text, not {show(name)}")
        self._stages = (_Stage(forward, backward, name),)
        self._forward, self._inverse = forward, None

    def __call__(self, x: A, /) -> B:
        return self._forward(x)

    def __rshift__(self, then: "Bijection[B, C]") -> "Bijection[A, C]":
        if not isinstance(then, Bijection):
            raise DaryError(f"only a Bijection(forward, backward) can follow >>, not {show(then)}")
        return self._of(*self._stages, *then._stages)

    def __rrshift__(self, first: Never) -> Never:
        raise DaryError(f"only a Bijection(forward, backward) can precede >>, not {show(first)}")

    @property
    def inverse(self) -> "Bijection[B, A]":
        """The way back: the inverse of each stage, last first."""
        if self._inverse is None:
            self._inverse = self._of(*(stage.inverse for stage in reversed(self._stages)))
        return self._inverse

    @property
    def name(self) -> str:
        """The name given, or else the forward function's. A composition joins its stages' names."""
        return " >> ".join(stage.name for stage in self._stages)

    @property
    def stages(self) -> tuple["Bijection[Any, Any]", ...]:
        """The bijections that this one is composed of, or itself alone."""
        return tuple(map(self._of, self._stages)) if len(self._stages) > 1 else (self,)

    def trace(self, x: A, /) -> tuple[Any, ...]:
        """`x`, and the value after each stage.

        >>> (Bijection(ord, chr) >> Bijection(str, int)).trace("*")
        ('*', 42, '42')
        """
        values: list[Any] = [x]
        for stage in self._stages:
            values.append(stage.forward(values[-1]))
        return tuple(values)

    def __hash__(self) -> int:
        return hash(self.name)  # a function need not be hashable

    def __repr__(self) -> str:
        return f"<Bijection {self.name}>"

    def __reduce__(self) -> tuple[object, ...]:
        stage, *others = self._stages
        if others:
            return functools.reduce, (operator.rshift, self.stages)
        if stage.is_inverse:
            return getattr, (self.inverse, "inverse")
        return Bijection, (stage.forward, stage.backward, stage.given_name)

    @staticmethod
    def _of(*stages: _Stage) -> "Bijection[Any, Any]":
        self: Bijection[Any, Any] = object.__new__(Bijection)
        self._stages, self._inverse = stages, None
        self._forward = compose_left(*(stage.forward for stage in stages))
        return self

    def _key(self) -> Hashable:
        return self._stages


def _name_of(function: object) -> str:
    """A name that is the same in every process, since history files hold it."""
    if isinstance(function, functools.partial):
        return _name_of(function.func)
    if isinstance(function, Bijection):
        return function.name
    return str(getattr(function, "__name__", type(function).__name__))
