"""`Step`: the choices that take one tree to the next."""

from collections.abc import Hashable, Iterable
from typing import Self

from pyrsistent import PSet

from dary_fp._internal.limits import check_letter, distinct, items, natural, within
from dary_fp._internal.values import Value, as_pset
from dary_fp.trees.marked import EdgeMarked, check_bud, check_marks
from dary_fp.trees.tree import Tree


class Step(Value):
    """Marked edges, by their positions in the tree before the step; marked buds; and a letter.

    >>> Step([5, 3], [], 1)
    Step(positions=[3, 5], buds=[], letter=1)
    """

    __slots__ = ("_buds", "_letter", "_positions")
    _buds: tuple[int, ...]
    _letter: int
    _positions: tuple[int, ...]

    def __new__(cls, positions: Iterable[int], buds: Iterable[int], letter: int) -> Self:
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

    def _check(self, d: int, n: int) -> None:
        """Refuse this step unless it can be taken from a tree with `n` internal nodes."""
        check_marks(len(self._positions) + len(self._buds), d, "edges and buds")
        for position in self._positions:
            within(position, "edge position", 1, d * n)
        for bud in self._buds:
            check_bud(bud, d)
        check_letter(self._letter, d)

    def _mark(self, tree: Tree) -> EdgeMarked:
        return EdgeMarked._at(tree, self._positions, self._buds)


def _marks(values: Iterable[int], kind: str) -> tuple[int, ...]:
    return distinct([natural(value, kind) for value in items(values, f"the {kind}s")], kind)
