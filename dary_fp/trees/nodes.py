"""The leaves or the internal nodes of a tree, as a set that builds its words on demand."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from dary_fp.internal.errors import DaryError
from dary_fp.trees.sets import HASHED_AS_FROZENSET, WordSet
from dary_fp.trees.words import Word, as_word, spell

if TYPE_CHECKING:
    from dary_fp.trees.tree import Tree


class Nodes(WordSet):
    """The nodes that have `symbol` in the code of `tree`."""

    __slots__ = ("_symbol", "_tree")

    def __init__(self, tree: "Tree", symbol: str) -> None:
        self._tree, self._symbol = tree, symbol

    def __len__(self) -> int:
        return self._tree.n if self._symbol == "1" else len(self._tree) - self._tree.n

    def __iter__(self) -> Iterator[Word]:
        return spell(self._tree.code, self._tree.d, self._symbol)

    def __contains__(self, word: object) -> bool:
        try:
            return self._tree._is_leaf(self._tree.position(as_word(word))) == (self._symbol == "0")
        except DaryError:
            return False

    def __eq__(self, other: object) -> bool:
        kind = self._symbol, self._tree.d
        if isinstance(other, Nodes) and kind == (other._symbol, other._tree.d):
            return self._tree == other._tree
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(frozenset(self) if len(self) <= HASHED_AS_FROZENSET else len(self))

    def __repr__(self) -> str:
        return f"{self._tree!r}.{self._name}"

    def __reduce__(self) -> tuple[object, ...]:
        return getattr, (self._tree, self._name)

    @property
    def _name(self) -> str:
        return "internal" if self._symbol == "1" else "leaves"
