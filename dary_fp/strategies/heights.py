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
        """The size of the complete tree of the widest nodes.

        >>> Bound(3, [range(1, 3)]).greatest_size
        7
        """
        if self.widest == 1:
            return self.height
        return sum(self.widest**depth for depth in range(min(self.height, _ENDLESS)))


class Room:
    """Counts the nodes that still fit within a bound, so that a growing tree can reach `size`.

    A free slot is known by its *levels*: how many nodes a path from it may have.
    """

    def __init__(self, size: int, bound: Bound) -> None:
        self._kinds, widest = bound.kinds, bound.widest
        self._fits = [0]  # by number of levels, how many nodes fit, up to `size`
        while len(self._fits) <= bound.height and self._fits[-1] < size:
            self._fits.append(min(size, 1 + widest * self._fits[-1]))
        self._spare = self._fits[-1] - size  # what fits in all free slots, less what is to come

    def needs_a_node(self, levels: int) -> bool:
        """Whether a leaf in such a slot would leave too little room."""
        return self._fit(levels) > self._spare

    def add_leaves(self, levels: int, count: int) -> int:
        """Put leaves in `count` such slots, or in as many as can be spared, and say how many."""
        if fit := self._fit(levels):
            count = min(count, self._spare // fit)
            self._spare -= count * fit
        return count

    def add_node(self, levels: int, kind: range, arity: int) -> tuple[range, int]:
        """This kind and arity, or wider ones if they would leave too little room."""
        self._spare += 1 - self._fit(levels)
        in_a_child = self._fit(levels - 1)
        if self._spare + arity * in_a_child < 0:
            kind, arity = self._narrowest(at_least=-(self._spare // in_a_child))
        self._spare += arity * in_a_child
        return kind, arity

    def _fit(self, levels: int) -> int:
        return self._fits[levels] if levels < len(self._fits) else self._fits[-1]

    def _narrowest(self, at_least: int) -> tuple[range, int]:
        """The kind and the arity with the fewest children, among those with `at_least`."""
        wide_enough = (kind for kind in self._kinds if kind[-1] >= at_least)
        options = ((kind, kind[bisect_left(kind, at_least)]) for kind in wide_enough)
        return min(options, key=lambda option: option[1])


class BoundedPlan(Plan):
    """A plan within a bound, for which `size` must not be too great."""

    def __init__(
        self, size: int, palette: Sequence[range], style: Style, seed: int, bound: Bound
    ) -> None:
        self._height, self._room = bound.height, Room(size, bound)
        self._is_scattered = seed % 2 == 1  # and else packed, as the simplest example is
        self._levels_below: list[int] = []  # for each node, the levels left under it
        self._open: list[int] = []  # the nodes that can take another child, in order
        super().__init__(size, palette, style, seed)

    def add(self, slot: Slot | None, kind: range, arity: int) -> None:
        levels = self._height
        if slot is not None:
            slot = self._take(*slot)
            levels = self._levels_below[slot[0]]
        self._levels_below.append(levels - 1)
        if levels > 1:
            self._open.append(len(self.arities))
        super().add(slot, *self._room.add_node(levels, kind, arity))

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
