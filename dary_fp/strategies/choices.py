"""Hypothesis's own choices: a number, or a biased coin.

Public strategies would do, but worse. Hypothesis spends most examples on copying one draw over
another of the same strategy, which for us gives the same tree again. With its public biased coin,
`lowlevel.weighted_booleans`, examples repeated more often, and shrank far more slowly. So this
module, alone, draws from the `ConjectureData` behind an example. Hypothesis does not promise that
class, so wherever it fails us we fall back on public strategies.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

T = TypeVar("T")

_ODDS = 2**12  # against a coin's being False
_GROUP = 16
_ONE_BY_ONE = 200  # numbers. Each is slow to draw, so later ones are cut from blocks of bytes
_BLOCK = st.binary(min_size=64, max_size=64)
_FIRST_LABEL = int.from_bytes(b"dary_fp") << 8
_BUDGET, _A_DRAW = 8_192, 8  # bytes of choices in an example and, at a guess, in a draw
_CHANGED = AttributeError, NotImplementedError, TypeError


class Choices:
    """The choices of the example that is being drawn."""

    def __init__(self, draw: DrawFn) -> None:
        self._draw, self._draws, self._numbers, self._bits = draw, 0, 0, ""
        try:
            self._data = draw(_group()(0, lambda data: data))
        except _CHANGED:
            self._data = None

    def draw(self, strategy: SearchStrategy[T]) -> T:
        """A value of any strategy."""
        self._draws += 1
        return self._draw(strategy)

    def room(self) -> int:
        """How many more bytes of choices the example may take."""
        try:
            return int(self._data.max_length - self._data.length)
        except _CHANGED:
            return _BUDGET - _A_DRAW * self._draws

    def below(self, bound: int) -> int:
        """A number of `range(bound)`. It shrinks to 0."""
        self._numbers += 1
        if self._numbers > _ONE_BY_ONE:
            return self._from_a_block(bound)
        try:
            return int(self._data.draw_integer(0, bound - 1))
        except _CHANGED:
            return self._draw(st.integers(0, bound - 1))

    def almost_surely(self) -> bool:
        """True, until it shrinks to False."""
        try:
            return bool(self._data.draw_boolean(1 - 1 / _ODDS))
        except _CHANGED:
            return self._draw(st.integers(0, 127)) > 0

    def subset(self, values: range, count: int) -> list[int]:
        """So many of the values, in order. They shrink to the first ones."""
        moved: dict[int, int] = {}  # the start of a shuffle, without a list of all the values
        for i in range(count):
            j = i + self.below(len(values) - i)
            moved[i], moved[j] = moved.get(j, j), moved.get(i, i)
        return sorted(values[moved[i]] for i in range(count))

    def each(self, choose: Callable[[int], T], count: int) -> list[T]:
        """`choose(i)` for each `i` of `range(count)`, in groups that can shrink as one."""
        if self._data is None:
            return list(map(choose, range(count)))
        values: list[T] = []
        while len(values) < count:
            group = map(choose, range(len(values), min(count, len(values) + _GROUP)))
            values += self._draw(_group()(len(values) + 1, lambda _, group=group: list(group)))
        return values

    def _from_a_block(self, bound: int) -> int:
        width = bound.bit_length()
        if len(self._bits) < width:
            self._bits = f"{int.from_bytes(self._draw(_BLOCK)):0512b}"
        fraction, self._bits = int(self._bits[:width], 2), self._bits[width:]
        return fraction * bound >> width


@cache
def _group() -> Callable[[int, Callable[..., Any]], SearchStrategy[Any]]:
    """The class is made on demand, so that importing us cannot fail on it."""

    class Group(SearchStrategy[Any]):
        """Hypothesis copies choices only between groups of the same number."""

        def __init__(self, number: int, choose: Callable[..., Any]) -> None:
            super().__init__()
            self._number, self._choose = number, choose

        def calc_label(self) -> int:
            return _FIRST_LABEL + self._number

        def do_draw(self, data: Any) -> Any:
            return self._choose(data)

    return Group
