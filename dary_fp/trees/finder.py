"""From a word to its position: down the rope, and by a table once many words have been asked for.

Set operations look up every word of a tree, and a letter costs far less in the table. That
holds each node's children, and takes 8 bytes a node.
"""

import numpy as np

from dary_fp.trees import codes, rope, scans
from dary_fp.trees.rope import Rope
from dary_fp.trees.words import Word

_LEAF = -1


class Finder:
    """Serves one tree. No answer depends on whether it has built its table."""

    __slots__ = ("_code", "_d", "_patience", "_table")

    def __init__(self, code: Rope, d: int) -> None:
        self._code, self._d = code, d
        self._patience = 256 + code.length // 8  # letters, which take longer than the table would
        self._table: tuple[memoryview, memoryview] | None = None

    def find(self, word: Word) -> int | None:
        """The position of `word`, if it is in the tree. O(len(word) log n), amortised."""
        if word and not 0 <= min(word) <= max(word) < self._d:
            return None
        table = self._table
        if table is None:
            self._patience -= len(word)
            if self._patience >= 0:
                return self._descend(word)
            self._table = table = self._tabulate()
        (first, children), position = table, 0
        for letter in word:
            if (slot := first[position]) == _LEAF:
                return None
            position = children[slot + letter]
        return position

    def _descend(self, word: Word) -> int | None:
        position = 0
        for letter in word:
            if rope.symbol(self._code, position) == "0":
                return None
            position = rope.skip(self._code, position + 1, letter)
        return position

    def _tabulate(self) -> tuple[memoryview, memoryview]:
        """Where each node's family starts in the second array, which lists them one by one."""
        internal = np.flatnonzero(codes.pack(rope.to_text(self._code)).ones())
        first = np.full(self._code.length, _LEAF, np.int32)
        first[internal] = self._d * np.arange(len(internal))
        parents = scans.ancestry(internal, self._d)[0]
        children = np.argsort(parents[1:], kind="stable").astype(np.int32) + 1
        return first.data, children.data
