"""Trees with marks. A mark is held as a position, since its word is about √n long."""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Self, TypeVar

from pyrsistent import PSet

from dary_fp.internal.checks import IntLike, distinct, instance, iterate, within
from dary_fp.internal.display import Displayed, is_in_full
from dary_fp.internal.errors import DaryError, brief, unpickling
from dary_fp.internal.values import Value, as_pset
from dary_fp.trees.sets import WordSet
from dary_fp.trees.tree import SHORT, Tree
from dary_fp.trees.words import Word, WordLike, as_word

T = TypeVar("T")

_NO_BUDS: PSet[int] = as_pset(())  # shared, as most steps mark none


class Marked(Value, Displayed):
    """A tree, and the increasing positions of the marks that lie on it."""

    __slots__ = ("_buds", "_positions", "_tree")
    _buds: tuple[int, ...]
    _positions: tuple[int, ...]
    _tree: Tree

    @classmethod
    def _of(cls, tree: Tree, positions: Iterable[int], buds: Iterable[int] = ()) -> Self:
        """From positions and buds that are known to be right, and in increasing order."""
        marked = object.__new__(cls)
        marked._tree, marked._positions, marked._buds = tree, tuple(positions), tuple(buds)
        return marked

    @classmethod
    def _at(cls, tree: Tree, positions: Iterable[int], buds: Iterable[int]) -> "Marked":
        """Pickles name this method."""
        with unpickling():
            if issubclass(cls, EdgeMarked):
                return cls.at(tree, positions, buds)
            return LeafMarked.at(tree, positions)

    @property
    def tree(self) -> Tree:
        """The tree without its marks."""
        return self._tree

    @property
    def positions(self) -> tuple[int, ...]:
        """The positions of the marked leaves, or of the marked edges' child ends, increasing."""
        return self._positions

    def _words(self) -> list[Word]:
        return [self._tree.word(position) for position in self._positions]

    def _nodes_shown(self) -> int:
        return len(self._tree)

    def _key(self) -> Hashable:
        return self._tree, self._positions, self._buds

    def __reduce__(self) -> tuple[object, ...]:
        return self._at, (self._tree, self._positions, self._buds)


class EdgeMarked(Marked):
    """A `tree` with `d - 1` marks in all, on its `edges` and `buds`: where a step will cut it.

    An edge is named by the word at its child end. The buds are `d - 1` spare places beside the
    tree, numbered from 0, and a marked one becomes a new leaf. `enlarge` takes the step.

    >>> EdgeMarked(Tree.from_code("1000"), edges=[(2,)], buds=[0])
    EdgeMarked(Tree.from_code('1000'), edges=[(2,)], buds=[0])
    """

    __slots__ = ()
    __match_args__ = ("tree", "edges", "buds")

    def __new__(
        cls, tree: Tree, edges: Iterable[WordLike] = (), buds: Iterable[IntLike] = ()
    ) -> Self:
        if isinstance(edges, WordSet) and len(edges) >= instance(tree, Tree, "the tree").d:
            check_marks(len(edges), tree.d, "edges")  # before their words are built
        positions = _locate(tree, edges, "edge")
        if 0 in positions:
            raise DaryError("the root () is not an edge: name an edge by the word at its child end")
        return cls.at(tree, positions, buds)

    @classmethod
    def at(
        cls, tree: Tree, positions: Iterable[IntLike] = (), buds: Iterable[IntLike] = ()
    ) -> Self:
        """Mark `tree` at `buds`, and at the edges above the nodes with these `positions`.

        >>> EdgeMarked.at(Tree.from_code("1000"), [3], buds=[0]).edges
        pset([(2,)])
        """
        last = len(instance(tree, Tree, "the tree")) - 1
        edges = _numbers(positions, "edge position", 1, last)
        marked_buds = _numbers(buds, "bud", 0, tree.d - 2)
        check_marks(len(edges) + len(marked_buds), tree.d, "edges and buds")
        return cls._of(tree, edges, marked_buds)

    @property
    def edges(self) -> PSet[Word]:
        """The marked edges. O(depth log n) each."""
        return as_pset(self._words())

    @property
    def buds(self) -> PSet[int]:
        """The marked buds."""
        return as_pset(self._buds) if self._buds else _NO_BUDS

    def __repr__(self) -> str:
        tree, edges, buds = self._tree, list(self._positions), list(self._buds)
        if max(len(tree), tree.d) <= SHORT:
            return f"EdgeMarked({tree!r}, edges={self._words()}, buds={buds})"
        if is_in_full():
            return f"EdgeMarked.at({tree!r}, {edges}, buds={buds})"
        return f"<EdgeMarked {tree!r} edges at {brief(edges)} buds {brief(buds)}>"


class LeafMarked(Marked):
    """A `tree` with some of its `leaves` marked, each named by its word.

    `enlarge` gives one with `d - 1` marks, and `reduce` takes it back.

    >>> LeafMarked(Tree.from_code("100"), leaves=[(1,)]).leaves
    pset([(1,)])
    """

    __slots__ = ()
    __match_args__ = ("tree", "leaves")

    def __new__(cls, tree: Tree, leaves: Iterable[WordLike] = ()) -> Self:
        return cls.at(tree, _locate(tree, leaves, "leaf"))

    @classmethod
    def at(cls, tree: Tree, positions: Iterable[IntLike] = ()) -> Self:
        """Mark the leaves of `tree` that have these `positions`. O(log n) a mark.

        >>> LeafMarked.at(Tree.from_code("100"), [2]).leaves
        pset([(1,)])
        """
        leaves = _numbers(positions, "position", 0, len(instance(tree, Tree, "the tree")) - 1)
        for position in leaves:
            if not tree._is_leaf(position):
                word = brief(tree.word(position))
                raise DaryError(f"at position {position}, the marked node {word} is not a leaf")
        return cls._of(tree, leaves)

    @property
    def leaves(self) -> PSet[Word]:
        """The marked leaves. O(depth log n) each."""
        return as_pset(self._words())

    def __repr__(self) -> str:
        tree, leaves = self._tree, list(self._positions)
        if len(tree) <= SHORT:
            return f"LeafMarked({tree!r}, leaves={self._words()})"
        if is_in_full():
            return f"LeafMarked.at({tree!r}, {leaves})"
        return f"<LeafMarked {tree!r} leaves at {brief(leaves)}>"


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


def _numbers(values: Iterable[IntLike], kind: str, low: int, high: int) -> tuple[int, ...]:
    marks = _one_too_many_at_most(values, high - low + 1)
    numbers = [within(value, kind, low, high) for value in marks]
    return distinct(numbers, kind) if len(numbers) > 1 else tuple(numbers)


def _locate(tree: Tree, words: Iterable[WordLike], kind: str) -> list[int]:
    given = _one_too_many_at_most(words, len(instance(tree, Tree, "the tree")))
    marks = distinct((as_word(word, len(tree)) for word in given), f"the {kind}")
    return [tree.position(word) for word in marks]


def _one_too_many_at_most(marks: Iterable[T], places: int) -> Iterable[T]:
    """With more marks than places, one is repeated or has no place. So the rest need no reading."""
    return islice(iterate(marks, "the marks"), places + 1)
