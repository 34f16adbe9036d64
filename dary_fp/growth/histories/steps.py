"""Steps: packed into arrays, a row each as by `to_row`; drawn from a seed; taken one by one."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice
from typing import overload

import numpy as np

from dary_fp.growth.engines import Rows
from dary_fp.growth.rules.definition import RuleLike
from dary_fp.growth.rules.domains import step_bounds
from dary_fp.growth.rules.step import Step, check_step, to_row, to_step
from dary_fp.growth.rules.table import as_reversible
from dary_fp.internal.checks import IntLike, check_arity, check_size, instance, integer, iterate
from dary_fp.internal.errors import DaryError, brief, unpickling
from dary_fp.internal.progress import report
from dary_fp.internal.values import LazySequence
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Draws, Stream, check_seed, subsets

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


def rows_are_possible(rows: Rows | Draws, n: int) -> bool:
    """Whether these rows are steps that can be taken in turn, from a tree of size `n`."""
    d, marks, letters = rows.shape[1], rows[:, :-1], rows[:, -1]
    edges = d * np.arange(n, n + len(rows))[:, None]
    is_in_range = ((2 - d <= marks) & (marks <= edges)).all() and (
        (letters >= 0) & (letters < d)
    ).all()
    return bool(is_in_range and (marks[:, 1:] > marks[:, :-1]).all())


def pack(steps: Iterable[Step], d: int, n: int, index: int = 0) -> Iterator[Rows]:
    """Blocks of checked steps. The first has this index, and is taken from a tree of size `n`."""
    if isinstance(steps, Steps) and steps._d == d:
        starts = zip(steps._blocks, steps._starts, strict=False)
        if all(rows_are_possible(block, n + start) for block, start in starts):
            check_size(d, n + len(steps))
            yield from steps._blocks
            return
    rows = _checked_rows(iterate(steps, "the steps"), d, n, index)
    while batch := list(islice(rows, block_length(d))):
        check_size(d, n := n + len(batch))
        yield np.array(batch, np.int32)


def _checked_rows(steps: Iterable[Step], d: int, n: int, index: int) -> Iterator[list[int]]:
    for k, step in enumerate(steps):
        try:
            yield to_row(check_step(step, d, n + k))
        except DaryError as error:
            raise DaryError(f"step {index + k}: {error}") from None


def draw(d: int, seed: int, start: int, stop: int) -> Iterator[Rows]:
    """Blocks of uniform steps. The one from size `k` depends on `d`, the seed and `k` alone.

    It takes the numbers `d*k` to `d*k + d - 1` of the stream: one for each mark, then the letter.
    """
    stream = Stream("grow", seed, start=d * start)
    for first in range(start, stop, block_length(d)):
        bounds = step_bounds(d, first, min(stop, first + block_length(d)))
        rows = stream.below(bounds)
        rows[:, :-1] = subsets(rows[:, :-1], bounds[:, :-1]) + 2 - d
        report("drawing steps", first + len(rows) - start, stop - start)
        yield rows.astype(np.int32)


def random_step(tree: Tree, *, seed: IntLike | None = None) -> Step:
    """A uniform `Step` from `tree`: the one that `grow` takes at this size with this `seed`. O(d).

    >>> random_step(Tree.from_code("1001000"), seed=7)
    Step(positions=[2, 4], buds=[], letter=2)
    """
    d, n = check_size(instance(tree, Tree, "the tree").d, tree.n + 1)
    return to_step(next(draw(d, check_seed(seed), n - 1, n))[0].tolist())


def apply_step(tree: Tree, step: Step, *, rule: RuleLike = "marckert") -> Tree:
    """The tree that a `step` makes of `tree`. O(d log n).

    `random_step` gives a step. `rule` is as for `grow`, but must be a bijection.

    >>> apply_step(Tree.from_code("1001010000"), Step([3, 5], [], 1))
    Tree.from_code('1100010001000')
    """
    d, _ = check_size(instance(tree, Tree, "the tree").d, tree.n + 1)
    return as_reversible(rule, d, "apply_step").take(tree, check_step(step, d, tree.n))


def block_length(d: int) -> int:
    """The number of steps in a full block."""
    return _BLOCK // d


def _from_bytes(d: int, blocks: list[bytes]) -> Steps:
    """Pickles name this function. The steps are checked when a history is made of them."""
    with unpickling():
        if any(len(block) % (4 * check_arity(d)) for block in blocks):
            raise DaryError(f"its steps are not rows of d={d} numbers")
    return Steps(d, (np.frombuffer(b, "<i4").astype(np.int32).reshape(-1, d) for b in blocks))
