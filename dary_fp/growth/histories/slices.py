"""A slice of a growth."""

from collections.abc import Iterator, Sequence, Set
from math import inf
from typing import TYPE_CHECKING, overload

from dary_fp.growth.histories.builder import Builder
from dary_fp.growth.histories.steps import check_index, check_slice
from dary_fp.internal.checks import MAX_GALLERY, IntLike
from dary_fp.internal.display import Displayed
from dary_fp.internal.errors import DaryError, brief
from dary_fp.internal.values import LazySequence
from dary_fp.trees.tree import Tree

if TYPE_CHECKING:
    from dary_fp.growth.histories.growth import Growth

_RUN = 512  # a slice like g[::-3] is built forwards, this many steps at a time, and then reversed


class Trees(LazySequence[Tree], Displayed):
    """Some trees of a growth. In a history, neighbours share memory."""

    __slots__ = ("_builder", "_growth", "_sizes")

    def __init__(self, growth: "Growth", builder: Builder, sizes: range) -> None:
        self._growth, self._builder, self._sizes = growth, builder, sizes

    def __len__(self) -> int:
        return len(self._sizes)

    @overload
    def __getitem__(self, index: IntLike) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> "Trees": ...
    def __getitem__(self, index: IntLike | slice) -> "Tree | Trees":
        if isinstance(index, slice):
            return Trees(self._growth, self._builder, check_slice(index, self._sizes))
        return self._builder.tree(self._sizes[check_index(index, len(self), "tree")])

    def __iter__(self) -> Iterator[Tree]:
        sizes, builder = self._sizes, self._builder
        if sizes and abs(sizes.step) == 1:
            walk = builder.forwards if sizes.step == 1 else builder.backwards
            yield from walk(sizes[0], sizes[-1])
        elif sizes.step < 0:
            done = 0
            while done < len(sizes):  # no more trees are built ahead than have been given
                run = sizes[done : done + 1 + min(done, _RUN // -sizes.step)]
                yield from reversed(list(map(builder.tree, run[::-1])))
                done += len(run)
        else:
            yield from map(builder.tree, sizes)

    def __reversed__(self) -> Iterator[Tree]:
        return iter(self[::-1])

    def __contains__(self, tree: object) -> bool:
        if not isinstance(tree, Set):
            return False
        size = (len(tree) - 1) // self._builder.d
        return size in self._sizes and self._builder.tree(size) == tree

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        if not isinstance(value, Set) or value not in self[start:stop]:
            raise DaryError(f"{brief(value)} is not among these trees")
        return self._sizes.index((len(value) - 1) // self._builder.d)

    def count(self, value: object) -> int:
        return int(value in self)

    def __repr__(self) -> str:
        return f"<trees of a growth, of sizes {self._sizes}>"

    def _nodes_shown(self) -> float:
        """A node of a gallery takes about ten times as long as one of a large tree's profile."""
        if not 0 < len(self) <= MAX_GALLERY:
            return inf
        d, largest = self._builder.d, max(self._sizes)
        return max(self._builder.rule.cost(d, largest), 10 * d * sum(self._sizes))

    def __reduce__(self) -> tuple[object, ...]:
        sizes, first = self._sizes, self._builder.initial.n
        return sliced, (self._growth, range(sizes.start - first, sizes.stop - first, sizes.step))


def sliced(growth: "Growth", indices: range) -> Sequence[Tree]:
    """The trees with these indices. Pickles name this function."""
    if not indices:
        return growth[:0]
    return growth[indices.start : indices.stop if indices.stop >= 0 else None : indices.step]
