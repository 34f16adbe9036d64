"""What a growth asks of the object that builds its trees."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Self, TypeVar

import numpy as np

from dary_fp.growth.engines import depths, heights
from dary_fp.growth.engines.folds import Folder
from dary_fp.growth.engines.links import Links, Swaps
from dary_fp.growth.rules.definition import Rule
from dary_fp.internal.progress import report
from dary_fp.trees.scans import Integers
from dary_fp.trees.tree import Tree

T = TypeVar("T")

# From a tree of size n, `folds` takes a batch of _FEWEST_STEPS + n / _BATCH_DIVISOR steps.
_FEWEST_STEPS, _BATCH_DIVISOR = 64, 64


class Builder(ABC):
    """A `Replayer` for a history, or else a `PlainBuilder`. Here a tree is named by its size.

    A builder remembers some of its work, but no answer depends on what it remembers.
    """

    rule: Rule

    def __init__(self, initial: Tree, count: int) -> None:
        self.initial, self.d = initial, initial.d
        self.sizes = range(initial.n, initial.n + count + 1)

    @abstractmethod
    def tree(self, size: int) -> Tree: ...

    @abstractmethod
    def numbers(self, size: int) -> Integers:
        """For each position of a tree, the number of its node.

        The nodes of the first tree have the first numbers, and each step makes the next `d`.
        """

    @abstractmethod
    def links(self, size: int) -> Links:
        """A tree as links, which the caller may keep and change."""

    @abstractmethod
    def swaps(self, links: Links, size: int) -> Iterator[Swaps]:
        """The steps that take `links`, which hold one of our trees, up to this size.

        Each block must be taken before the next is asked for. The rule must follow nodes.
        """

    @abstractmethod
    def rewind(self, size: int) -> Self:
        """The builder of the growth that ends at this size."""

    @abstractmethod
    def extend(self, count: int, seed: int) -> Self:
        """The builder of the growth with `count` more random steps."""

    def forwards(self, first: int, last: int) -> Iterator[Tree]:
        """The trees of these two sizes, and all between."""
        return map(self.tree, range(first, last + 1))

    def backwards(self, last: int, first: int) -> Iterator[Tree]:
        """`forwards`, reversed."""
        return map(self.tree, range(last, first - 1, -1))

    def heights(self) -> Integers:
        """The height of every tree."""
        first, last = self.sizes[0], self.sizes[-1]
        if not self.rule.follows_nodes:
            found = np.empty(len(self.sizes), np.int32)
            for k, tree in enumerate(self.forwards(first, last)):
                found[k] = tree.height
                report("measuring", k, last - first)
            return found
        links = Links(self.initial)
        return heights.of_swaps(links, self.swaps(links, last), last)

    def depths(self, position: int, start: int, stop: int) -> Integers:
        """The depth, at each size from `start` to `stop`, of the node now at this `position`."""
        links = self.links(start)
        return depths.of_swaps(links, position, self.swaps(links, stop), stop)

    def folds(self, leaf: Callable[[], T], node: Callable[..., T], first: int) -> Iterator[T]:
        """The fold of each tree from this size on, lazily."""
        last = self.sizes[-1]
        if not self.rule.follows_nodes:
            yield from (tree.fold(leaf, node) for tree in self.forwards(first, last))
            return
        if self.d == 1:  # whatever the rule, each path is a root above the one before
            value = self.tree(first).fold(leaf, node)
            yield value
            for _ in range(first, last):
                value = node(value)
                yield value
            return
        links = self.links(first)
        folder = Folder(links, leaf, node)
        yield folder.value
        while links.n < last:
            # Finding even one swap may take time in proportion to the size, so we find a batch.
            size = min(last, links.n + _FEWEST_STEPS + links.n // _BATCH_DIVISOR)
            yield from folder.take(self.swaps(links, size), size)

    def origins(self, start: int, stop: int) -> Integers:
        """For each node of the later tree, its position in the earlier tree, or -1 if it is new."""
        places = np.full(self.d * stop + 1, -1, np.int32)
        places[self.numbers(start)] = np.arange(self.d * start + 1, dtype=np.int32)
        return places[self.numbers(stop)]
