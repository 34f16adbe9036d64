"""Hypothesis's own choices: a number, or a loaded coin, and the spans that group them.

Public strategies would do, but worse. Hypothesis spends most examples on copying one draw over
another of the same strategy, which for us gives the same tree again. With its public biased coin,
`lowlevel.weighted_booleans`, examples repeated more often, and shrank far more slowly. So this
module, alone, draws from the `ConjectureData` behind an example. Hypothesis does not promise that
class, so wherever it fails us we fall back on public strategies.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

T = TypeVar("T")

_RARELY = 2**-16  # the chance that a loaded coin falls on its other side
_TWO_BYTES = st.binary(min_size=2, max_size=2)  # which are both 0 with that chance
_MOST_OPEN_SPANS = 50
_GROUP = 16
_ONE_BY_ONE = 200  # numbers. Each is slow to draw, so later ones are cut from blocks of bytes
_BLOCK = st.binary(min_size=64, max_size=64)
_FIRST_LABEL = int.from_bytes(b"dary_fp") << 8
_OPTIONAL = -1  # the number of such a group. Those of `each` go from 1 up
_SUBTERM = _FIRST_LABEL - 2  # the label of its span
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

    def coin(self, likely: bool = True, forced: bool | None = None) -> bool:
        """Almost surely `likely`, until it shrinks to False.

        A `forced` coin has that value. It is drawn all the same, so that the choices after it keep
        their meaning when they are moved to a place where it is free.
        """
        try:
            return bool(self._data.draw_boolean(1 - _RARELY if likely else _RARELY, forced=forced))
        except _CHANGED:
            if forced is not None:
                return forced
            return likely and any(self.draw(_TWO_BYTES))

    def member(self, values: Sequence[T], likely: T, others: float = 0) -> T:
        """`likely`, or with the chance `others` any of the values. It shrinks to an earlier one."""
        if len(values) == 1:
            return values[0]
        weights = {values.index(likely): 1 - max(_RARELY, others)}
        try:
            return values[int(self._data.draw_integer(0, len(values) - 1, weights=weights))]
        except _CHANGED:
            return likely if self.coin() else values[0]

    def optional(self, choose: Callable[[], T]) -> T | None:
        """Almost surely `choose()`. It shrinks to None, and all its choices go at once."""
        if self._data is None:
            return choose()

        def maybe(_: object) -> T | None:
            return choose() if self.member((False, True), likely=True) else None

        value: T | None = self._draw(_group()(_OPTIONAL, maybe))
        return value

    def start_span(self) -> bool:
        """Start the span of a subterm, and say whether that was done. If so, it must be stopped.

        Hypothesis can put such a span in the place of another. It refuses to draw under 100 open
        ones, so deep subterms get none, and the user's strategies keep half of that room.
        """
        try:
            if self._data.depth >= _MOST_OPEN_SPANS:
                return False
            self._data.start_span(_SUBTERM)
        except _CHANGED:
            return False
        return True

    def stop_span(self) -> None:
        """Stop the span that was started last."""
        self._data.stop_span()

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
