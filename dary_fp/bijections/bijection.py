"""`Bijection`: a function that knows its inverse."""

import functools
import inspect
import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Generic, NamedTuple, Never, TypeVar

import numpy as np
from toolz import compose_left

from dary_fp.internal.checks import check_functions
from dary_fp.internal.errors import DaryError, WrongCall, brief
from dary_fp.internal.values import Immutable

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")

ONE_VALUE = "a map takes one value, so a letter goes in one pair, as in f((marked, letter))"

# Our functions that take a letter too, and the maps that take the two as one value.
_MAPS = {"enlarge": "enlarge", "rotate": "rotate", "remy_enlarge": "remy", "third_enlarge": "third"}
_THEIR_MODULES = "dary_fp.bijections.", "dary_fp.growth."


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


class Bijection(Immutable, Generic[A, B]):
    """Two functions of one value that undo each other: `forward`, and its inverse `backward`.

    `b(x)` calls the first, and `b.inverse(y)` the second. `b >> c` is `b`, then `c`. The `name`
    shows in errors, pictures and files, and is by default that of `forward`.

    Bijections are equal when their stages have the same functions and names; partials are compared
    by their parts. That the functions do undo each other is for `dary_fp.laws` to check.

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
            raise DaryError(f"the name must be one line of text, not {brief(name)}")
        self._stages = (_Stage(forward, backward, name),)
        self._forward, self._inverse = forward, None

    def __call__(self, x: A, /, *others: Never) -> B:
        if others:
            raise WrongCall(f"{self.name} was given {1 + len(others)} values, but {ONE_VALUE}")
        try:
            return self._forward(x)
        except TypeError as error:
            guess = wrong_call(error, *(stage.forward for stage in self._stages))
            if guess is None:
                raise
            raise WrongCall(f"{error}; {guess}") from error

    def __rshift__(self, then: "Bijection[B, C]") -> "Bijection[A, C]":
        if not isinstance(then, Bijection):
            raise DaryError(f"only a Bijection(forward, backward) can follow >>, not {brief(then)}")
        return self._of(*self._stages, *then._stages)

    def __rrshift__(self, first: Never) -> Never:
        raise DaryError(f"only a Bijection(forward, backward) can precede >>, not {brief(first)}")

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
        for stage in self.stages:
            values.append(stage(values[-1]))
        return tuple(values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Bijection):
            return NotImplemented
        pairs = zip(self._stages, other._stages, strict=False)
        return len(self._stages) == len(other._stages) and all(
            a is b or (a[2:] == b[2:] and _same(a[:2], b[:2])) for a, b in pairs
        )

    def __hash__(self) -> int:
        return hash(self.name)  # a function need not be hashable

    def __repr__(self) -> str:
        return f"<Bijection {self.name}>"

    def __reduce__(self) -> tuple[object, ...]:
        stage, *others = self._stages
        if others:
            return _composed, self.stages
        if stage.is_inverse:
            return getattr, (self.inverse, "inverse")
        return Bijection, (stage.forward, stage.backward, stage.given_name)

    @staticmethod
    def _of(*stages: _Stage) -> "Bijection[Any, Any]":
        self: Bijection[Any, Any] = object.__new__(Bijection)
        self._stages, self._inverse = stages, None
        self._forward = compose_left(*(stage.forward for stage in stages))
        return self


def wrong_call(error: Exception, *maps: Callable[..., object]) -> str | None:
    """A guess that this error came of calling one of the `maps` with one value, with advice.

    It is only a guess, as a signature may mislead, so it must stand beside the error and not in its
    place. To read a signature can raise anything, and then there is no guess.

    >>> wrong_call(TypeError("divmod expected 2 arguments, got 1"), abs, divmod)
    'a map takes one value, but divmod(x, y) seems not to: wrap it, as in lambda pair: f(*pair)'
    """
    for function in maps if type(error) is TypeError else ():
        with suppress(Exception):
            if (parameters := _unsuited_parameters(function, str(error))) is not None:
                call = f"{_name_of(function)}({parameters})"
                return f"a map takes one value, but {call} seems not to: {_way_round(function)}"
    return None


def _unsuited_parameters(function: Callable[..., object], message: str) -> str | None:
    """Their names, if one value does not fit them, and the message may be about that."""
    if "argument" not in message:
        return None
    # A decorator may call its function in another way. So that function counts only if the message
    # names it, and does not say that it got several values.
    is_meant = message.split("(")[0].endswith(_name_of(function)) and "were given" not in message
    signature = inspect.signature(function, follow_wrapped=is_meant)
    try:
        signature.bind(None)
    except TypeError:
        return ", ".join(signature.parameters)
    return None


def _way_round(function: Callable[..., object]) -> str:
    name, module = _name_of(function), str(getattr(function, "__module__", ""))
    if name in _MAPS and module.startswith(_THEIR_MODULES):
        return f"use maps.{_MAPS[name]}"
    return "wrap it, as in lambda pair: f(*pair)"


def _composed(*parts: Bijection[Any, Any]) -> Bijection[Any, Any]:
    """`>>` of them all, in linear time. Pickles name this function."""
    return Bijection._of(*(stage for part in parts for stage in part._stages))


def _same(a: Any, b: Any) -> bool:
    """`==`, but functions that are built from parts are compared by those."""
    if a is b or type(a) is not type(b):
        return a is b
    if type(a) is functools.partial:
        return _same((a.func, a.args, a.keywords), (b.func, b.args, b.keywords))
    if type(a) in (operator.attrgetter, operator.itemgetter, operator.methodcaller):
        return _same(a.__reduce__(), b.__reduce__())
    if type(a) in (tuple, list):
        return len(a) == len(b) and all(map(_same, a, b))
    if type(a) is dict:
        return a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
    if isinstance(a, np.ndarray):
        return np.array_equal(a, b)
    try:
        return bool(a == b)
    except ValueError:  # a table of comparisons has no one truth
        return False


def _name_of(function: object) -> str:
    """A name that is the same in every process, since history files hold it."""
    if isinstance(function, functools.partial):
        return _name_of(function.func)
    if isinstance(function, Bijection):
        return function.name
    return str(getattr(function, "__name__", type(function).__name__))
