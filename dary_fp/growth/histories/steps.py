"""`Steps`: the steps of a history, packed into blocks of rows, each row as by `to_row`."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import overload

import numpy as np

from dary_fp.growth.engines import Rows
from dary_fp.growth.rules.step import Step, to_step
from dary_fp.internal.checks import check_arity, integer
from dary_fp.internal.errors import DaryError, brief, unpickling
from dary_fp.internal.values import LazySequence

_BLOCK = 1 << 16  # integers in a full block


class Steps(LazySequence[Step]):
    """A persistent sequence of steps. Slices and longer sequences share its blocks."""

    __slots__ = ("_blocks", "_d", "_starts")

    def __init__(self, d: int, blocks: Iterable[Rows] = ()) -> None:
        self._d, self._blocks = d, tuple(block for block in blocks if len(block))
        self._starts = tuple(accumulate(map(len, self._blocks), initial=0))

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
            return to_step(next(blocks_of(self, k, k + 1))[0].tolist())
        chosen = check_slice(index, range(len(self)))
        if chosen.step == 1 or not chosen:
            return Steps(self._d, blocks_of(self, chosen.start, chosen.stop) if chosen else ())
        return Steps(self._d, [np.concatenate(self._blocks)[index].copy()])

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Steps) and (self._d, len(self)) == (other._d, len(other)):
            return all(
                np.array_equal(block, rows_of(other, start, start + len(block)))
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
        raise OutOfRange(f"{name} {brief(k)} is out of range: {known}")
    return k % length


def check_slice(index: slice, whole: range) -> range:
    """The part of `whole` that a slice picks."""
    try:
        return whole[index]
    except (TypeError, ValueError):
        raise DaryError(
            f"a slice takes integers, and a step other than 0: {brief(index)}"
        ) from None


def arity_of(steps: Steps) -> int:
    """The length of a row."""
    return steps._d


def blocks_of(steps: Steps, start: int = 0, stop: int | None = None) -> Iterator[Rows]:
    """Views of the rows from `start` up to `stop`."""
    stop = len(steps) if stop is None else stop
    for i in range(bisect_right(steps._starts, start) - 1, len(steps._blocks)):
        first = steps._starts[i]
        if first >= stop:
            return
        yield steps._blocks[i][max(0, start - first) : stop - first]


def rows_of(steps: Steps, start: int, stop: int) -> Rows:
    """A copy of those rows in one array. There must be some."""
    return np.concatenate(list(blocks_of(steps, start, stop)))


def followed_by(steps: Steps, blocks: Iterable[Rows]) -> Steps:
    """These steps and more. Small blocks merge like the digits of a binary counter."""
    kept = list(steps._blocks)
    for block in blocks:
        while kept and kept[-1].size < min(2 * block.size, _BLOCK - block.size):
            block = np.concatenate([kept.pop(), block])
        kept.append(block)
    return Steps(steps._d, kept)


def block_length(d: int) -> int:
    """The number of steps in a full block."""
    return _BLOCK // d


def _from_bytes(d: int, blocks: list[bytes]) -> Steps:
    """Pickles name this function. The steps are checked when a history is made of them."""
    with unpickling():
        if any(len(block) % (4 * check_arity(d)) for block in blocks):
            raise DaryError(f"its steps are not rows of d={d} numbers")
    return Steps(d, (np.frombuffer(b, "<i4").astype(np.int32).reshape(-1, d) for b in blocks))
