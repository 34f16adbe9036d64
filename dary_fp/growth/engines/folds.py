r"""A fold after every step, kept up while the steps are taken on links.

Each slot remembers the fold's value for what hangs from it. A step changes only its new node, and
the nodes above each place from which it took a subtree. All other values are used again.

          1                          4*          The step cuts off node 3, and hangs it from the
         / \                        /  \         new root 4. Only the nodes with a star are folded
        2   5         gives        1*   3        again: 2, then 1, then 4.
       / \                        / \
      3   ·                      2*  5
"""

from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import Generic, TypeVar

import numpy as np

from dary_fp.growth.engines.links import Links, Swaps, take_step

T = TypeVar("T")


class Folder(Generic[T]):
    """Takes steps on links of its own, in Python, as the user's functions are Python's."""

    def __init__(self, links: Links, leaf: Callable[[], T], node: Callable[..., T]) -> None:
        """Fold the whole tree once. O(n)."""
        d, preorder = links.d, links.numbers(is_ordered=False, by_slot=True)
        inner_slots = preorder[links.slots[preorder] > 0][::-1]  # each before its parent's
        inner_nodes = links.slots[inner_slots]
        above = np.zeros(links.n + 1, np.intc)
        above[inner_nodes] = inner_slots
        self._links, self._node, self._of_a_leaf = links, node, leaf()
        self._above = array("i", above.tobytes())  # the slot that each internal node hangs from
        self._values = [self._of_a_leaf] * (d * links.n + 1)  # by slot
        self._fold(inner_nodes.data)

    @property
    def value(self) -> T:
        """The fold of the whole tree."""
        return self._values[0]

    def take(self, swaps: Iterable[Swaps], n: int) -> Iterator[T]:
        """The value after each of these steps, which lead to the size `n`."""
        links = self._links
        for block in links.prepare(swaps, n):
            edges, choices, slots = block.edges.data, block.choices.data, links.slots.data
            for k, edge in enumerate(edges):
                take_step(edges, choices, k, links.d, links.n + k, slots)  # type: ignore[arg-type]
                self._fold(self._changed(self._adopt(slots, edge)))
                yield self.value

    def _adopt(self, slots: memoryview, edge: int) -> list[int]:
        """Note the new node, and move its children's values to it.

        The result has the lowest nodes that changed: the new one, and those that lost a child.
        """
        d, above, values = self._links.d, self._above, self._values
        lowest, first = [len(above)], len(values)
        above.append(edge)
        values += [self._of_a_leaf] * d
        for slot in range(first, first + d):
            child = slots[slot]
            if child > 0:
                was, above[child] = above[child], slot
                values[slot], values[was] = values[was], self._of_a_leaf
                lowest.append((was + d - 1) // d)
        return lowest

    def _changed(self, lowest: list[int]) -> list[int]:
        """These nodes and all above them, once each, with children before their parents.

        Each path stops below one that was walked before. So the last path must be folded first.
        """
        d, above, last = self._links.d, self._above, self._links.d - 1
        walked, order = {0}, list[int]()  # node 0 stands for what is above the root
        for node in lowest:
            path = []
            while node not in walked:
                path.append(node)
                node = (above[node] + last) // d
            walked.update(path)
            order = path + order
        return order

    def _fold(self, nodes: Iterable[int]) -> None:
        d, above, values, function = self._links.d, self._above, self._values, self._node
        for node in nodes:
            end = d * node + 1
            values[above[node]] = function(*values[end - d : end])
