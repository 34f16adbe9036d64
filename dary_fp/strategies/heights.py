"""Plans of a bounded height. They follow the same styles, and give way only where they must.

A node that its style would put too deep goes to another slot. A node that would leave too little
room for the rest gets more children. So every plan fits, and none is ever thrown away.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from dary_fp.strategies.plans import Plan, Slot, Style

_ENDLESS = 64  # a height at which even a binary tree has room for any size


class Bound(NamedTuple):
    """The greatest height, and all the kinds of node that there are to stay within it."""

    height: int
    kinds: Sequence[range]

    @property
    def widest(self) -> int:
        return max(kind[-1] for kind in self.kinds)

    @property
    def greatest_size(self) -> int:
        """That of the complete tree of the widest nodes.

        >>> Bound(3, [range(1, 3)]).greatest_size
        7
        """
        if self.widest == 1:
            return self.height
        return sum(self.widest**depth for depth in range(min(self.height, _ENDLESS)))


class BoundedPlan(Plan):
    """A plan within a bound, for which `size` must not be too great."""

    def __init__(
        self, size: int, palette: Sequence[range], style: Style, seed: int, bound: Bound
    ) -> None:
        self._size, self._all_kinds = size, bound.kinds
        self._is_scattered = seed % 2 == 1  # and else packed, as the simplest example is
        self._height, widest = min(bound.height, size), bound.widest
        self._fits = [0]  # how many nodes fit in so many levels. More than `size` are of no use
        for _ in range(self._height):
            self._fits.append(min(size, 1 + widest * self._fits[-1]))
        self._room = self._fits[-1]  # how many fit in all the free slots together
        self._levels_below: list[int] = []  # for each node, those that the bound leaves
        self._open: list[int] = []  # the nodes that can take another child, in order
        super().__init__(size, palette, style, seed)

    def add(self, slot: Slot | None, kind: range, arity: int) -> None:
        levels = self._height
        if slot is not None:
            slot = self._take(*slot)
            levels = self._levels_below[slot[0]]
        node, in_a_child = len(self.arities), self._fits[levels - 1]
        self._room -= self._fits[levels]
        lacking = self._size - (node + 1) - self._room
        if arity * in_a_child < lacking:
            kind, arity = self._narrowest(at_least=-(-lacking // in_a_child))
        self._room += arity * in_a_child
        self._levels_below.append(levels - 1)
        if levels > 1:
            self._open.append(node)
        super().add(slot, kind, arity)

    def _take(self, parent: int, letter: int) -> Slot:
        """This slot if it is free and within the bound, and else one that is."""
        if self._levels_below[parent] == 0 or letter in self.children[parent]:
            parent, letter = self._open_slot()
        if len(self.children[parent]) + 1 == self.arities[parent]:
            del self._open[bisect_left(self._open, parent)]
        return parent, letter

    def _open_slot(self) -> Slot:
        """One at random, or else the next of the newest node that has one."""
        if self._is_scattered:
            parent = self.random.choice(self._open)
            letter = self.random.randrange(self.arities[parent])
        else:
            parent = self._open[-1]
            letter = len(self.children[parent])
        while letter in self.children[parent]:
            letter = (letter + 1) % self.arities[parent]
        return parent, letter

    def _narrowest(self, at_least: int) -> tuple[range, int]:
        """A kind, and its arity, with so many children or the fewest above that."""
        wide_enough = (kind for kind in self._all_kinds if kind[-1] >= at_least)
        options = ((kind, kind[bisect_left(kind, at_least)]) for kind in wide_enough)
        return min(options, key=lambda option: option[1])
