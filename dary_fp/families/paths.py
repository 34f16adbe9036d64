"""Dyck paths: a tree's code without its last leaf, as brackets."""

import re
from dataclasses import dataclass

from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import Member, check_family_arity, fill
from dary_fp.formats import dyck
from dary_fp.internal.checks import IntLike, instance
from dary_fp.internal.errors import DaryError
from dary_fp.trees.tree import Tree


@dataclass(frozen=True, init=False, eq=False, repr=False)
class DyckPath(Member):
    """A path from 0 to 0 that never goes below. It rises by `d - 1` at `(`, and falls by 1 at `)`.

    For d = 2 the word is a string of balanced brackets.

    >>> DyckPath("(()").word
    Traceback (most recent call last):
    dary_fp.DaryError: unbalanced: there are 2 '(' and 1 ')', and d=2 needs 1 ')' for each '('
    """

    word: str
    d: int

    def __init__(self, word: str, d: IntLike = 2) -> None:
        if stray := re.search("[^()]", instance(word, str, "the word")):
            raise DaryError(f"a path has only ( and ), not {stray[0]!r} at index {stray.start()}")
        fill(self, word=word, d=dyck.to_tree(word or ".", check_family_arity(d)).d)

    def _size(self) -> int:
        return len(self.word) // self.d


def to_path(tree: Tree) -> DyckPath:
    """Inverse: `from_path`. O(n)."""
    code = instance(tree, Tree, "the tree").code
    return DyckPath(code[:-1].replace("1", "(").replace("0", ")"), tree.d)


def from_path(path: DyckPath) -> Tree:
    """Inverse: `to_path`. O(n)."""
    word = instance(path, DyckPath, "the path").word
    return Tree.from_code(word.replace("(", "1").replace(")", "0") + "0", path.d)


dyck_path: Bijection[Tree, DyckPath] = Bijection(to_path, from_path, "dyck_path")
