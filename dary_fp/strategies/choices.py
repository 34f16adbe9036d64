"""Hypothesis's own choices: a number, or a loaded coin, and the spans that hold them.

A *span* is a stretch of choices with a label, and each draw from a strategy makes one. Hypothesis
follows a fresh example with six near copies, each made by copying a span over another of the same
label. So if we drew a size from `st.integers`, any other integer in the test would be copied over
it. With the public biased coin, `lowlevel.weighted_booleans`, examples repeated more often too, and
shrank far more slowly. So this module, alone, draws from the `ConjectureData` behind an example.
Hypothesis does not promise that class, so wherever it fails us we fall back on public strategies.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

T = TypeVar("T")

_RARELY = 2**-16  # the chance that a loaded coin falls on its other side
_TWO_BYTES = st.binary(min_size=2, max_size=2)  # which are both 0 with that chance
_BASE = 11  # Hypothesis lowers the numbers up to 10 before it tries any other way to shrink
_MOST_OPEN_SPANS = 50
_ONE_BY_ONE = 200  # numbers. Each is slow to draw, so later ones are cut from blocks of bytes
_BLOCK = 64  # bytes
_BUDGET, _A_DRAW = 8_192, 8  # bytes of choices in an example and, at a guess, in a draw
_CHANGED = AttributeError, NotImplementedError, TypeError

PLAN_LABEL = int.from_bytes(b"dary_fp") << 8  # any number that Hypothesis does not use
try:
    # Hypothesis makes no copies within a span of this label, which it gives to unique collections.
    from hypothesis.internal.conjecture.data import UNIQUE_COLLECTION_LABEL

    SUBTERM_LABEL = UNIQUE_COLLECTION_LABEL
except ImportError:
    SUBTERM_LABEL = PLAN_LABEL + 1


class Choices:
    """The choices of the example that is being drawn."""

    def __init__(self, draw: DrawFn) -> None:
        self._draw, self._draws, self._numbers, self._bits = draw, 0, 0, ""
        self._data: Any = getattr(draw, "__self__", None)
        self._stops: list[Callable[[], None] | None] = []  # for each open span, what stops it

    def draw(self, strategy: SearchStrategy[T]) -> T:
        """A value of any strategy."""
        self._draws += 1
        return self._draw(strategy)

    def bytes_left(self) -> int:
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

    def member(self, values: Sequence[T]) -> T:
        """Any of the values. It shrinks to the first."""
        return values[self.below(len(values))]

    def size(self, sizes: range) -> int:
        """One of the sizes, chosen digit by digit: a part of the range, then a part of that part.

        Hypothesis starts to shrink by lowering each digit, and drawing the rest afresh a few times.
        So it finds a small failure again in a small example, and need not take a large one apart.
        """
        step = len(sizes)
        while step > 1:
            step = -(-step // _BASE)
            sizes = self.member([sizes[i : i + step] for i in range(0, len(sizes), step)])
        return sizes[0]

    def loaded(self, values: Sequence[T], likely: T, is_forced: bool = False) -> T:
        """Almost surely `likely`, until it shrinks to an earlier value.

        But `fuzz_one_input` and other backends pick any value, unless `likely` is forced on them.
        """
        if len(values) == 1:
            return values[0]
        index = values.index(likely)
        load = {"forced": index} if is_forced else {"weights": {index: 1 - _RARELY}}
        try:
            return values[int(self._data.draw_integer(0, len(values) - 1, **load))]
        except _CHANGED:
            return likely if self.coin() else values[0]

    def coin(self, likely: bool = True, forced: bool | None = None) -> bool:
        """Almost surely `likely`, until it shrinks to False.

        A `forced` coin has that value. It still takes up a choice, so that later choices keep
        their meaning if the subterm is moved to a place where the coin is not forced.
        """
        try:
            return bool(self._data.draw_boolean(1 - _RARELY if likely else _RARELY, forced=forced))
        except _CHANGED:
            if forced is not None:
                return forced
            return likely and any(self.draw(_TWO_BYTES))

    def start_span(self, label: int | None) -> None:
        """Start a span, which must be stopped. It is left out if its label is None.

        Hypothesis refuses to draw under 100 open spans. So we start none where 50 are open, and
        the user's strategies keep the other half.
        """
        self._stops.append(None)
        with suppress(*_CHANGED):
            if label is not None and self._data.depth < _MOST_OPEN_SPANS:
                stop = self._data.stop_span  # first, so that we start none that we cannot stop
                self._data.start_span(label)
                self._stops[-1] = stop

    def stop_span(self) -> None:
        """Stop the span that was started last."""
        if stop := self._stops.pop():
            stop()

    def close(self) -> None:
        """Stop our open spans. If `assume` fails in a `map`, Hypothesis retries in this example."""
        while self._stops:
            self.stop_span()

    def subset(self, values: range, count: int) -> list[int]:
        """`count` of the values, in order. They shrink to the first ones."""
        moved: dict[int, int] = {}  # the start of a shuffle, without a list of all the values
        for i in range(count):
            j = i + self.below(len(values) - i)
            moved[i], moved[j] = moved.get(j, j), moved.get(i, i)
        return sorted(values[moved[i]] for i in range(count))

    def _from_a_block(self, bound: int) -> int:
        width = bound.bit_length()
        if len(self._bits) < width:
            try:
                block = self._data.draw_bytes(_BLOCK, _BLOCK)
            except _CHANGED:
                block = self.draw(st.binary(min_size=_BLOCK, max_size=_BLOCK))
            self._bits = f"{int.from_bytes(block):0{8 * _BLOCK}b}"
        fraction, self._bits = int(self._bits[:width], 2), self._bits[width:]
        return fraction * bound >> width
