"""Steps packed into arrays, and drawn from a seed.

A step is a row of `d` integers: its `d - 1` marks in increasing order, then its letter. The mark
of an edge is its position, from 1 up. The mark of bud `b` is `b + 2 - d`, from 0 down.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice
from typing import TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from dary_fp._internal.errors import DaryError, show
from dary_fp._internal.limits import check_size, instance, integer, items
from dary_fp._internal.progress import report
from dary_fp._internal.values import LazySequence
from dary_fp.growth.step import Step
from dary_fp.uniform.randomness import Integers, Stream, subset_bounds, subsets

Rows: TypeAlias = NDArray[np.int32]

_BLOCK = 1 << 16  # integers in a full block


class Steps(LazySequence[Step]):
    """A persistent sequence of steps. Slices and longer sequences share its blocks."""

    __slots__ = ("_blocks", "_d", "_starts")

    def __init__(self, d: int, blocks: Iterable[Rows] = ()) -> None:
        self._d, self._blocks = d, tuple(block for block in blocks if len(block))
        self._starts = tuple(accumulate(map(len, self._blocks), initial=0))

    def _then(self, blocks: Iterable[Rows]) -> "Steps":
        """These steps and more. Small blocks merge like the digits of a binary counter."""
        kept = list(self._blocks)
        for block in blocks:
            while kept and kept[-1].size < min(2 * block.size, _BLOCK - block.size):
                block = np.concatenate([kept.pop(), block])
            kept.append(block)
        return Steps(self._d, kept)

    def _views(self, start: int = 0, stop: int | None = None) -> Iterator[Rows]:
        """Views of the rows from `start` up to `stop`."""
        stop = len(self) if stop is None else stop
        for i in range(bisect_right(self._starts, start) - 1, len(self._blocks)):
            first = self._starts[i]
            if first >= stop:
                return
            yield self._blocks[i][max(0, start - first) : stop - first]

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Step]:
        return (to_step(row) for block in self._blocks for row in block.tolist())

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> "Steps": ...
    def __getitem__(self, index: int | slice) -> "Step | Steps":
        if not isinstance(index, slice):
            k = check_index(index, len(self), "step")
            return to_step(next(self._views(k, k + 1))[0].tolist())
        chosen = check_slice(index, range(len(self)))
        if chosen.step == 1 or not chosen:
            return Steps(self._d, self._views(chosen.start, chosen.stop) if chosen else ())
        return Steps(self._d, [np.concatenate(self._blocks)[index].copy()])

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Steps) and (self._d, len(self)) == (other._d, len(other)):
            return all(
                np.array_equal(block, np.concatenate(list(other._views(start, start + len(block)))))
                for start, block in zip(self._starts, self._blocks, strict=False)
            )
        return super().__eq__(other)

    __hash__ = LazySequence.__hash__

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) * self._d <= 32 else f"<{len(self)} steps>"

    def __reduce__(self) -> tuple[object, ...]:
        return _from_bytes, (self._d, [block.astype("<i4").tobytes() for block in self._blocks])


class OutOfRange(DaryError, IndexError):
    """An index past the end of a sequence, where Python expects an `IndexError`."""


def check_index(index: object, length: int, name: str) -> int:
    """An index into a sequence, counted from the end if negative."""
    k = integer(index, f"the index of a {name}")
    if not -length <= k < length:
        known = f"they go from 0 to {length - 1}" if length else "there is none"
        raise OutOfRange(f"{name} {show(k)} is out of range: {known}")
    return k % length


def check_slice(index: slice, whole: range) -> range:
    """The part of `whole` that a slice picks."""
    try:
        return whole[index]
    except (TypeError, ValueError):
        raise DaryError(f"a slice takes integers, and a step other than 0: {show(index)}") from None


def to_row(step: Step, d: int, n: int) -> list[int]:
    """The row of a step, which must be possible from a tree with `n` internal nodes."""
    instance(step, Step, "a step")._check(d, n)
    return [*(bud + 2 - d for bud in step._buds), *step._positions, step.letter]


def to_step(row: list[int]) -> Step:
    """The inverse of `to_row`.

    >>> to_step([-1, 4, 2])
    Step(positions=[4], buds=[0], letter=2)
    """
    d = len(row)
    buds = bisect_right(row, 0, hi=d - 1)
    return Step._of(row[buds:-1], (mark + d - 2 for mark in row[:buds]), row[-1])


def rows_are_possible(rows: Rows | Integers, n: int) -> bool:
    """Whether `to_row` could have given these rows, the first for a tree of size `n`."""
    d, marks = rows.shape[1], rows[:, :-1]
    edges = d * np.arange(n, n + len(rows))[:, None]
    return bool(
        (marks <= edges).all() and (marks[:, 1:] > marks[:, :-1]).all() and (rows[:, -1] < d).all()
    )


def pack(steps: Iterable[Step], d: int, n: int) -> Iterator[Rows]:
    """Blocks of checked steps, of which the first is taken from a tree of size `n`."""
    if isinstance(steps, Steps) and steps._d == d:
        starts = zip(steps._blocks, steps._starts, strict=False)
        if all(rows_are_possible(block, n + start) for block, start in starts):
            yield from steps._views()
            return
    rows = _checked_rows(items(steps, "the steps"), d, n)
    while batch := list(islice(rows, block_length(d))):
        check_size(d, n := n + len(batch))
        yield np.array(batch, np.int32)


def _checked_rows(steps: Iterable[Step], d: int, n: int) -> Iterator[list[int]]:
    for k, step in enumerate(steps, n):
        try:
            yield to_row(step, d, k)
        except DaryError as error:
            raise DaryError(f"step {k}: {error}") from None


def draw(d: int, seed: int, start: int, stop: int) -> Iterator[Rows]:
    """Blocks of uniform steps. Step `k` depends on `d`, the seed and `k` alone.

    It takes words `d*k` to `d*k + d - 1` of the stream: one for each mark, then the letter.
    """
    stream = Stream("grow", seed, start=d * start)
    for first in range(start, stop, block_length(d)):
        sizes = np.arange(first, min(stop, first + block_length(d)))
        bounds = np.column_stack([subset_bounds(d * sizes + d - 1, d - 1), np.full_like(sizes, d)])
        rows = stream.below(bounds)
        rows[:, :-1] = subsets(rows[:, :-1], bounds[:, :-1]) + 2 - d
        report("drawing steps", first + len(rows) - start, stop - start)
        yield rows.astype(np.int32)


def block_length(d: int) -> int:
    """The number of steps in a full block."""
    return _BLOCK // d


def _from_bytes(d: int, blocks: list[bytes]) -> Steps:
    """Pickles name this function."""
    return Steps(d, (np.frombuffer(b, "<i4").astype(np.int32).reshape(-1, d) for b in blocks))
