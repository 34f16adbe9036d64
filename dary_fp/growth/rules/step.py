"""`Step`: the choices that take one tree to the next."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Self

from pyrsistent import PSet

from dary_fp.bijections.paired import Choice
from dary_fp.internal.checks import (
    IntLike,
    check_letter,
    distinct,
    instance,
    natural,
    up_to_an_arity,
    within,
)
from dary_fp.internal.errors import DaryError
from dary_fp.internal.values import Value, as_pset
from dary_fp.trees.marked import EdgeMarked, check_marks
from dary_fp.trees.tree import Tree


class Step(Value):
    """The choices of one step of a history: `d - 1` marks in all, and a letter, as in `enlarge`.

    `positions` names the marked edges, each by the position of the node below it, in the tree
    before the step. `buds` has the marked ones of `range(d - 1)`, and `letter` is in `range(d)`.

    >>> Step([5, 3], [], 1)
    Step(positions=[3, 5], buds=[], letter=1)
    """

    __slots__ = ("_buds", "_letter", "_positions")
    __match_args__ = ("positions", "buds", "letter")
    _buds: tuple[int, ...]
    _letter: int
    _positions: tuple[int, ...]

    def __new__(
        cls, positions: Iterable[IntLike], buds: Iterable[IntLike], letter: IntLike
    ) -> Self:
        return cls._of(
            _marks(positions, "position"), _marks(buds, "bud"), natural(letter, "letter")
        )

    @property
    def positions(self) -> PSet[int]:
        """The position of the child end of each marked edge."""
        return as_pset(self._positions)

    @property
    def buds(self) -> PSet[int]:
        """The marked buds."""
        return as_pset(self._buds)

    @property
    def letter(self) -> int:
        """The letter, in `range(d)`."""
        return self._letter

    def __repr__(self) -> str:
        positions, buds = list(self._positions), list(self._buds)
        return f"Step(positions={positions}, buds={buds}, letter={self._letter})"

    def __reduce__(self) -> tuple[object, ...]:
        return Step, (self._positions, self._buds, self._letter)

    @classmethod
    def _of(cls, positions: Iterable[int], buds: Iterable[int], letter: int) -> Self:
        step = object.__new__(cls)
        step._positions, step._buds, step._letter = tuple(positions), tuple(buds), letter
        return step

    def _key(self) -> Hashable:
        return self._positions, self._buds, self._letter


def check_step(step: Step, d: int, n: int) -> Step:
    """A step that can be taken from a tree with `n` internal nodes."""
    check_marks(
        len(instance(step, Step, "a step")._positions) + len(step._buds), d, "edges and buds"
    )
    for position in step._positions:
        within(position, "edge position", 1, d * n)
    for bud in step._buds:
        within(bud, "bud", 0, d - 2)
    if any(a >= b for marks in (step._positions, step._buds) for a, b in pairwise(marks)):
        raise DaryError(f"the marks of {step!r} are repeated or out of order")  # by a bad pickle
    check_letter(step._letter, d)
    return step


def choice_of(tree: Tree, step: Step) -> Choice:
    """What a rule is given for this step: the marked tree and the letter."""
    return EdgeMarked.at(tree, step._positions, step._buds), step._letter


def step_of(choice: Choice) -> Step:
    """The inverse of `choice_of`."""
    marked, letter = choice
    return Step._of(marked.positions, sorted(marked.buds), letter)


def to_row(step: Step) -> list[int]:
    """A step as `d` integers: its marks in increasing order, then its letter.

    The mark of an edge is its position, from 1 up. The mark of bud `b` is `b + 2 - d`, from 0 down.
    """
    d = len(step._positions) + len(step._buds) + 1
    return [*(bud + 2 - d for bud in step._buds), *step._positions, step._letter]


def to_step(row: list[int]) -> Step:
    """The inverse of `to_row`.

    >>> to_step([-1, 4, 2])
    Step(positions=[4], buds=[0], letter=2)
    """
    d = len(row)
    buds = bisect_right(row, 0, hi=d - 1)
    return Step._of(row[buds:-1], [mark + d - 2 for mark in row[:buds]], row[-1])


def _marks(values: Iterable[IntLike], kind: str) -> tuple[int, ...]:
    listed = up_to_an_arity(values, f"the {kind}s")
    return distinct([natural(value, kind) for value in listed], kind)
