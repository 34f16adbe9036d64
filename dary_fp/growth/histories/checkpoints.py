"""Checkpoints: trees that are kept on the way, so that steps need not be taken again.

A checkpoint belongs to the steps that lead to it, and not to one history. Its size is on a fixed
grid, and each size has a *cell*, which is empty until some replay passes it. Histories share the
cells of their common past, so whichever of them takes those steps takes them for all.

    trunk     0 --- 1365 --- 2730 --- 4095 --- 5460
    prefix    0 --- 1365 --- 2730                       the same three cells, and no larger tree
    branch    0 --- 1365 --- 2730 --- 4095'             a cell of its own, for its own steps

A cell is a memo. If it is empty, the one before it serves.
"""

from bisect import bisect_right
from dataclasses import dataclass
from operator import attrgetter

from dary_fp.growth.rules.definition import Reversible
from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree

_SPACING = 32  # cells lie about 1/32 of the way apart
_CLOSEST_MARKS = 4_096  # between cells under the kernel, which is slow to start but then quick
_CLOSEST_STEPS = 32  # between cells under a rule that runs in Python

_size_of = attrgetter("size")


@dataclass(slots=True)
class _Cell:
    size: int
    tree: Tree | None = None


class Checkpoints:
    """The cells of one history. The first holds its first tree."""

    __slots__ = ("_cells", "_d", "_has_engine", "_next_size")

    def __init__(self, cells: tuple[_Cell, ...], d: int, has_engine: bool) -> None:
        self._cells, self._d, self._has_engine = cells, d, has_engine
        self._next_size = self._after(cells[-1].size)  # on the grid, past the history's end

    @classmethod
    def of(cls, rule: Reversible, initial: Tree, size: int) -> "Checkpoints":
        """New checkpoints, for a history that goes up to this size."""
        first = _Cell(initial.n, initial)
        return cls((first,), initial.d, rule.engine is not None).up_to(size)

    def up_to(self, size: int) -> "Checkpoints":
        """The checkpoints of a prefix or an extension that ends at this size."""
        if self._cells[-1].size <= size < self._next_size:
            return self
        cells, next_size = list(self._cells[: self._count(size)]), self._next_size
        while next_size <= size:
            cells.append(_Cell(next_size))
            next_size = self._after(next_size)
        return Checkpoints(tuple(cells), self._d, self._has_engine)

    def above(self, size: int) -> int:
        """The next larger size on the grid."""
        count = self._count(size)
        return self._cells[count].size if count < len(self._cells) else self._next_size

    def below(self, size: int) -> int:
        """The next smaller size on the grid."""
        return self._cells[self._count(size - 1) - 1].size

    def nearest(self, size: int) -> Tree:
        """The largest known tree of this size or less."""
        index = self._count(size) - 1
        while (tree := self._cells[index].tree) is None:
            index -= 1
        return tree

    def pass_by(self, tree: Tree) -> Tree:
        """Keep one of the history's trees if its cell is empty, and give it back."""
        cell = self._cells[self._count(tree.n) - 1]
        if cell.tree is None and cell.size == tree.n:
            # Under a built-in rule, two checkpoints are thousands of marks apart, and their ropes
            # would share almost nothing. So we keep the packed code, which takes one bit a node.
            is_packed = self._has_engine
            cell.tree = trusted.from_packed(trusted.packed(tree), tree.d) if is_packed else tree
        return tree

    def _count(self, size: int) -> int:
        """The number of cells of this size or less."""
        return bisect_right(self._cells, size, key=_size_of)

    def _after(self, size: int) -> int:
        """The next size on the grid.

        The kernel copies the whole tree for each run, so under a built-in rule the gap grows with
        the tree's size. Under any other it grows with the number of steps taken.
        """
        closest = max(1, _CLOSEST_MARKS // self._d)
        if self._has_engine:
            return size + max(size // _SPACING, closest)
        steps = size - self._cells[0].size
        return size + max(steps // _SPACING, min(closest, _CLOSEST_STEPS))
