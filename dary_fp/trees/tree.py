"""`Tree`: a persistent set of words, held as its code."""

from collections.abc import Callable, Iterable, Iterator, Set
from typing import TypeVar

import numpy as np
from pyrsistent import PSet

from dary_fp.internal.checks import (
    MAX_NODES,
    IntLike,
    check_arity,
    check_size,
    instance,
    iterate,
    length_of,
    natural,
    up_to_an_arity,
    within,
)
from dary_fp.internal.display import Displayed, is_in_full
from dary_fp.internal.errors import DaryError, unpickling
from dary_fp.internal.values import as_pset
from dary_fp.trees import codes, rope, scans, walks
from dary_fp.trees.codes import Packed
from dary_fp.trees.finder import Finder
from dary_fp.trees.rope import Rope
from dary_fp.trees.sets import HASHED_AS_FROZENSET, Nodes, WordSet
from dary_fp.trees.words import (
    Word,
    WordLike,
    as_word,
    check_spellable,
    encode,
    not_in_the_tree,
    spell,
)

T = TypeVar("T")

SHORT = 64  # nodes up to which a repr spells its value out


class Tree(WordSet, Displayed):
    """A d-ary tree: a frozen set of words, iterated in lexicographic order.

    A node's *word* is the tuple of the children, from 0, that lead to it from the root. Its
    *position* is its index in that order, which is preorder. The tree's *code* has a `1` for each
    internal node and a `0` for each leaf, by position.

    `words` has the word of every node. `d` is the number of children of an internal node, and is
    needed only for the lone root, which does not show it. `from_code` and `loads` read a text.

    >>> t = Tree([(), (0,), (1,), (1, 0), (1, 1)])
    >>> t, t.d, t.n, (1, 0) in t
    (Tree.from_code('10100'), 2, 2, True)
    >>> t == {(), (0,), (1,), (1, 0), (1, 1)}
    True

    `<` is inclusion, as for any set, so give `sorted`, `min` and `max` a key such as `len`.

    Lone roots are equal whatever their `d`. A cached function of trees needs `tree.d` as an
    argument too, or it may give a result that was meant for another `d`.
    """

    # The store is the packed code, a bit a node, until a rope is first needed.
    __slots__ = ("_d", "_finder", "_hashed", "_size", "_store")
    __match_args__ = ("children",)
    _d: int
    _finder: Finder | None
    _hashed: int | None
    _size: int
    _store: Packed | Rope

    def __new__(cls, words: Iterable[WordLike], d: IntLike | None = None) -> "Tree":
        _refuse_a_child(d)
        if isinstance(words, Tree):
            if d is None or check_arity(d) == words.d:
                return words
            if words.n:
                raise DaryError(f"mixed arities: d={d} is given for a tree with d={words.d}")
        length_of(words, "the set of words")
        checked = map(_refuse_a_child, iterate(words, "the words of a tree"))
        return Tree._of_code(*encode(checked, d))

    @staticmethod
    def leaf(d: IntLike) -> "Tree":
        """The tree that is only a root, among those whose internal nodes have `d` children. O(1).

        >>> list(Tree.leaf(3))
        [()]
        """
        return Tree._of_code("0", check_arity(d))

    @staticmethod
    def from_code(code: str, d: IntLike | None = None) -> "Tree":
        """The tree whose nodes in preorder read `code`: `1` internal, `0` leaf. O(n).

        The arity `d` is checked if you give it, and is needed for the lone root, "0".

        >>> sorted(Tree.from_code("1000"))
        [(), (0,), (1,), (2,)]
        """
        return Tree._of_code(code, codes.check_code(code, d))

    @staticmethod
    def from_children(trees: Iterable["Tree"]) -> "Tree":
        """A new root above these `trees`, which are `d` trees of arity `d`. O(d log n).

        >>> Tree.from_children([Tree.from_code("100"), Tree.leaf(2)])
        Tree.from_code('11000')
        """
        listed = up_to_an_arity(trees, "the children")
        children = [instance(tree, Tree, "a child") for tree in listed]
        d = len(children)
        if not children:
            raise DaryError("a root needs 1 child or more; for a lone root use Tree.leaf(d)")
        for child in children:
            if child.d != d:
                raise DaryError(f"mixed arities: {d} children, of which one has d={child.d}")
        root = rope.from_text("1", d)
        return Tree._of(rope.join([root, *[child._rope for child in children]]), d)

    @property
    def d(self) -> int:
        """The number of children of each internal node."""
        return self._d

    @property
    def n(self) -> int:
        """The number of internal nodes."""
        return (self._size - 1) // self._d

    @property
    def code(self) -> str:
        """The nodes in preorder: `1` internal, `0` leaf. O(n)."""
        store = self._store
        return codes.unpack(store) if isinstance(store, Packed) else rope.to_text(store)

    @property
    def height(self) -> int:
        """The length of the longest word. O(n)."""
        return len(scans.profile(self._internal_positions(), self._d)) - 1

    @property
    def children(self) -> tuple["Tree", ...]:
        """The `d` subtrees below the root; none for a lone root. O(d log n)."""
        children: list[Tree] = []
        position = 1
        while position < self._size:
            children.append(self.subtree_at(position))
            position += len(children[-1])
        return tuple(children)

    @property
    def leaves(self) -> WordSet:
        """The words without children, built only as they are read.

        >>> list(Tree.from_code("10100").leaves)
        [(0,), (1, 0), (1, 1)]
        """
        return Nodes(self, "0")

    @property
    def internal(self) -> WordSet:
        """The words with children, built only as they are read."""
        return Nodes(self, "1")

    def subtree(self, word: WordLike) -> "Tree":
        """The tree rooted at `word`. O(len(word) log n).

        >>> Tree.from_code("10100").subtree((1,))
        Tree.from_code('100')
        """
        return self.subtree_at(self.position(word))

    def graft(self, word: WordLike, tree: "Tree") -> "Tree":
        """This tree with `tree` in place of the subtree at `word`. O(len(word) log n).

        >>> cherry = Tree.from_code("100")
        >>> cherry.graft((1,), cherry)
        Tree.from_code('10100')
        """
        return self.graft_at(self.position(word), tree)

    def subtree_at(self, position: IntLike) -> "Tree":
        """The tree rooted at the node with this `position` in preorder. O(log n).

        >>> Tree.from_code("10100").subtree_at(2)
        Tree.from_code('100')
        """
        return Tree._of(rope.subtree(self._rope, self._check(position)), self._d)

    def graft_at(self, position: IntLike, tree: "Tree") -> "Tree":
        """This tree with `tree` in place of the subtree at a `position`. O(log n).

        >>> Tree.from_code("10100").graft_at(2, Tree.leaf(2))
        Tree.from_code('100')
        """
        if instance(tree, Tree, "a graft")._d != self._d:
            raise DaryError(f"mixed arities: a tree with d={tree.d} grafted on one with d={self.d}")
        return Tree._of(rope.graft(self._rope, self._check(position), tree._rope), self._d)

    def ancestors_at(self, position: IntLike) -> Iterator[tuple[int, int]]:
        """The ancestors of the node at a `position`, nearest first. O(log n) each.

        Each comes as its own position, and the number of the child that leads down from it.

        >>> list(Tree.from_code("10100").ancestors_at(3))
        [(2, 0), (0, 1)]
        """
        return rope.ancestors(self._rope, self._check(position))

    def leaf_position(self, i: IntLike) -> int:
        """The position of leaf number `i`, from the left. O(log n).

        >>> Tree.from_code("10100").leaf_position(1)
        3
        """
        return rope.nth_zero(self._rope, within(i, "leaf", 0, self._size - self.n - 1), self._d)

    def position(self, word: WordLike) -> int:
        """The index of `word` in lexicographic order. Inverse: `word`. O(len(word) log n).

        >>> Tree.from_code("10100").position((1, 0))
        3
        """
        position = self._find(as_word(word, self._size))
        if position is None:
            raise not_in_the_tree(word)
        return position

    def word(self, position: IntLike) -> Word:
        """The word of the node at a `position`. Inverse: `position`. O(depth log n).

        >>> Tree.from_code("10100").word(3)
        (1, 0)
        """
        return tuple(letter for _, letter in self.ancestors_at(position))[::-1]

    def to_pset(self) -> PSet[Word]:
        """The words as a pyrsistent set. O(n × height).

        >>> sorted(Tree.from_code("100").to_pset())
        [(), (0,), (1,)]
        """
        check_spellable(self)
        return as_pset(self)

    def fold(self, leaf: Callable[[], T], node: Callable[..., T]) -> T:
        """Work out a value from the leaves up, and return the root's. O(n), at any depth.

        A leaf has the value `leaf()`. An internal node has `node(*children)`, which gets the values
        of its `d` children. Calls go from left to right.

        >>> Tree.from_code("10100").fold(lambda: "x", lambda a, b: f"({a} + {b})")
        '(x + (x + x))'
        """
        return walks.fold(map({"0": 0, "1": self._d}.__getitem__, self.code), leaf, node)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Word]:
        return spell(self.code, self._d)

    def __contains__(self, word: object) -> bool:
        try:
            return self._find(as_word(word, self._size)) is not None
        except DaryError:
            return False

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return super().__eq__(other)
        ours, theirs = self._store, other._store
        if ours is theirs or self._size != other._size:
            return ours is theirs
        if not isinstance(ours, Packed) and not isinstance(theirs, Packed):
            return rope.same(ours, theirs)
        return ours == theirs if type(ours) is type(theirs) else self.code == other.code

    def __le__(self, other: Set[object]) -> bool:
        if isinstance(other, Tree) and other._d == self._d:
            return codes.is_part(self.code, other.code, self._d)
        return super().__le__(other)

    def __ge__(self, other: Set[object]) -> bool:
        return other <= self if isinstance(other, Tree) else super().__ge__(other)

    def __hash__(self) -> int:
        hashed = self._hashed
        if hashed is None:
            is_small = self._size <= HASHED_AS_FROZENSET
            self._hashed = hashed = hash(frozenset(self) if is_small else self.code)
        return hashed

    def __repr__(self) -> str:
        if self._size > SHORT and not is_in_full():
            return f"<Tree d={self.d} n={self.n}>"
        return f"Tree.from_code({self.code!r})" if self.n else f"Tree.leaf({self.d})"

    def __reduce__(self) -> tuple[object, ...]:
        if self._size <= SHORT:
            return Tree.from_code, (self.code, self._d)
        return _from_bits, (*self._packed(), self._d)

    @staticmethod
    def _of(store: Packed | Rope, d: int) -> "Tree":
        tree = object.__new__(Tree)
        tree._d, tree._size, tree._store = d, store.length, store
        tree._finder = tree._hashed = None
        if store.length > MAX_NODES:
            check_size(d, tree.n)
        return tree

    @staticmethod
    def _of_code(code: str, d: int) -> "Tree":
        return Tree._of(rope.whole(code, d) if len(code) <= rope.LONGEST else codes.pack(code), d)

    @property
    def _rope(self) -> Rope:
        store = self._store
        if isinstance(store, Packed):
            self._store = store = rope.from_text(self.code, self._d)
        return store

    def _nodes_shown(self) -> int:
        return self._size

    def _packed(self) -> Packed:
        store = self._store
        return store if isinstance(store, Packed) else codes.pack(self.code)

    def _internal_positions(self) -> scans.Positions:
        return np.flatnonzero(self._packed().ones().view(np.bool_))

    def _is_leaf(self, position: int) -> bool:
        return rope.symbol(self._rope, position) == "0"

    def _check(self, position: IntLike) -> int:
        return within(position, "position", 0, self._size - 1)

    def _find(self, word: Word) -> int | None:
        self._finder = finder = self._finder or Finder(self._rope, self._d)
        return finder.find(word)


def _from_bits(bits: bytes, length: int, d: int) -> Tree:
    """Pickles name this function."""
    with unpickling():
        if not codes.is_code(Packed(bits, natural(length, "its length")), check_arity(d)):
            raise DaryError("it does not hold the code of a tree")
    return Tree._of(Packed(bits, length), d)


def _refuse_a_child(value: T) -> T:
    """`Tree([left, right])` is a pattern for `match`, and so is easily written as a call."""
    if isinstance(value, Tree):
        raise DaryError("Tree(...) takes words, not trees: use Tree.from_children([left, right])")
    return value
