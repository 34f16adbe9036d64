"""What a growth asks of the object that builds its trees."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Self

import numpy as np

from dary_fp.growth.rules.record import Rule
from dary_fp.trees.scans import Integers
from dary_fp.trees.tree import Tree


class Builder(ABC):
    """A `Replayer` for a history, or else a `Linker`. Here a tree is named by its size.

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
    def heights(self) -> Integers: ...

    @abstractmethod
    def rewind(self, size: int) -> Self:
        """The builder of the growth that ends at this size."""

    @abstractmethod
    def extend(self, count: int, seed: int) -> Self:
        """The builder of the growth with so many more random steps."""

    def forwards(self, first: int, last: int) -> Iterator[Tree]:
        """These trees and all between."""
        return map(self.tree, range(first, last + 1))

    def backwards(self, last: int, first: int) -> Iterator[Tree]:
        """`forwards`, reversed."""
        return map(self.tree, range(last, first - 1, -1))

    def origins(self, start: int, stop: int) -> Integers:
        """For each position of the later tree, that of its node in the earlier, or -1."""
        places = np.full(self.d * stop + 1, -1, np.int32)
        places[self.numbers(start)] = np.arange(self.d * start + 1, dtype=np.int32)
        return places[self.numbers(stop)]
