"""Trees with marks. A mark is held as a position, since its word is about √n long."""

from collections.abc import Hashable, Iterable
from typing import Self

from pyrsistent import PSet

from dary_fp._internal.display import Displayed
from dary_fp._internal.errors import DaryError, show
from dary_fp._internal.limits import distinct, instance, items, within
from dary_fp._internal.values import Value, as_pset
from dary_fp.trees.sets import WordSet
from dary_fp.trees.tree import SHORT, Tree
from dary_fp.trees.words import Word, WordLike, as_word


class Marked(Value, Displayed):
    """A tree, and the increasing positions of the marks that lie on it."""

    __slots__ = ("_buds", "_positions", "_tree")
    _buds: tuple[int, ...]
    _positions: tuple[int, ...]
    _tree: Tree

    @classmethod
    def _at(cls, tree: Tree, positions: Iterable[int], buds: Iterable[int] = ()) -> Self:
        """From positions and buds that are known to be right, and in increasing order."""
        marked = object.__new__(cls)
        marked._tree, marked._positions, marked._buds = tree, tuple(positions), tuple(buds)
        return marked

    @property
    def tree(self) -> Tree:
        """The tree without its marks."""
        return self._tree

    def _words(self) -> list[Word]:
        return [self._tree.word(position) for position in self._positions]

    def _nodes_shown(self) -> int:
        return len(self._tree)

    def _key(self) -> Hashable:
        return self._tree, self._positions, self._buds

    def __reduce__(self) -> tuple[object, ...]:
        return self._at, (self._tree, self._positions, self._buds)


class EdgeMarked(Marked):
    """A tree with `d - 1` marks, shared between its edges and the buds `range(d - 1)`.

    An edge is named by the word at its child end.

    >>> EdgeMarked(Tree.from_code("1000"), edges=[(2,)], buds=[0])
    EdgeMarked(Tree.from_code('1000'), edges=[(2,)], buds=[0])
    """

    __slots__ = ()

    def __new__(cls, tree: Tree, edges: Iterable[WordLike] = (), buds: Iterable[int] = ()) -> Self:
        if isinstance(edges, WordSet) and len(edges) >= instance(tree, Tree, "the tree").d:
            check_marks(len(edges), tree.d, "edges")  # before their words are built
        positions = _locate(tree, edges, "edge")
        if 0 in positions:
            raise DaryError("the root () is not an edge: name an edge by the word at its child end")
        marked_buds = distinct((check_bud(bud, tree.d) for bud in items(buds, "buds")), "bud")
        check_marks(len(positions) + len(marked_buds), tree.d, "edges and buds")
        return cls._at(tree, positions, marked_buds)

    @property
    def edges(self) -> PSet[Word]:
        """The marked edges. O(depth log n) each."""
        return as_pset(self._words())

    @property
    def buds(self) -> PSet[int]:
        """The marked buds."""
        return as_pset(self._buds)

    def __repr__(self) -> str:
        if max(len(self.tree), self.tree.d) > SHORT:
            edges, buds = show(list(self._positions)), show(list(self._buds))
            return f"<EdgeMarked {self.tree!r} edges at {edges} buds {buds}>"
        return f"EdgeMarked({self.tree!r}, edges={self._words()}, buds={list(self._buds)})"


class LeafMarked(Marked):
    """A tree with some of its leaves marked.

    >>> LeafMarked(Tree.from_code("100"), leaves=[(1,)]).leaves
    pset([(1,)])
    """

    __slots__ = ()

    def __new__(cls, tree: Tree, leaves: Iterable[WordLike] = ()) -> Self:
        positions = _locate(tree, leaves, "leaf")
        for position in positions:
            if not tree._is_leaf(position):
                raise DaryError(f"the marked node {show(tree.word(position))} is not a leaf")
        return cls._at(tree, positions)

    @property
    def leaves(self) -> PSet[Word]:
        """The marked leaves. O(depth log n) each."""
        return as_pset(self._words())

    def __repr__(self) -> str:
        if len(self.tree) > SHORT:
            return f"<LeafMarked {self.tree!r} leaves at {show(list(self._positions))}>"
        return f"LeafMarked({self.tree!r}, leaves={self._words()})"


def check_bud(bud: object, d: int) -> int:
    """A bud of `range(d - 1)`."""
    return within(bud, "bud", 0, d - 2)


def check_marks(count: int, d: int, kind: str) -> None:
    """There must be `d - 1` marks."""
    if count != d - 1:
        raise DaryError(f"wrong number of marked {kind}: {count}, where d={d} needs {d - 1}")


def check_reducible(marked: LeafMarked) -> LeafMarked:
    """A tree with an internal node and `d - 1` marked leaves: what a step of growth gives."""
    tree = instance(marked, LeafMarked, "the marked tree").tree
    if tree.n == 0:
        raise DaryError(f"{tree!r} is only a root: it has no internal node to remove")
    check_marks(len(marked._positions), tree.d, "leaves")
    return marked


def _locate(tree: Tree, words: Iterable[WordLike], kind: str) -> list[int]:
    instance(tree, Tree, "the tree")
    marks = distinct(map(as_word, items(words, "the marks")), f"the {kind}")
    return [tree.position(word) for word in marks]
