"""Dyck paths: a tree's code without its last leaf, as brackets."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import Member, check_family_arity, fill, integers, unchecked
from dary_fp.formats import dyck
from dary_fp.formats.source import next_symbol, symbols
from dary_fp.internal.checks import IntLike, in_order, instance, length_of
from dary_fp.internal.errors import DaryError
from dary_fp.trees.tree import Tree


@dataclass(frozen=True, init=False, eq=False, repr=False)
class DyckPath(Member):
    """A path from 0 to 0 that never goes below. It rises by `d - 1` at `(`, and falls by 1 at `)`.

    For d = 2 the `word` is a string of balanced brackets. It may also be given in `U` and `D`, in 1
    and 0, or as the list of the path's rises, but is kept in brackets. The map `dyck_path` makes
    one from a tree.

    >>> DyckPath("UUDD") == DyckPath("1100") == DyckPath([1, 1, 0, 0]) == DyckPath([1, 1, -1, -1])
    True
    >>> DyckPath("(()").word
    Traceback (most recent call last):
    dary_fp.DaryError: unbalanced: there are 2 '(' and 1 ')', and d=2 needs 1 ')' for each '('
    """

    word: str
    d: int

    def __init__(self, word: str | Iterable[IntLike] | Iterable[str], d: IntLike = 2) -> None:
        d = check_family_arity(d)
        brackets = _of_a_text(word) if isinstance(word, str) else _of_a_list(word, d)
        dyck.to_tree(brackets or ".", d)  # which refuses an unbalanced word
        fill(self, word=brackets, d=d)

    def _size(self) -> int:
        return len(self.word) // self.d


def to_path(tree: Tree) -> DyckPath:
    """Inverse: `from_path`. O(n)."""
    d = check_family_arity(instance(tree, Tree, "the tree").d)
    return unchecked(DyckPath, word=tree.code[:-1].replace("1", "(").replace("0", ")"), d=d)


def from_path(path: DyckPath) -> Tree:
    """Inverse: `to_path`. O(n)."""
    word = instance(path, DyckPath, "the path").word
    return Tree.from_code(word.replace("(", "1").replace(")", "0") + "0", path.d)


dyck_path: Bijection[Tree, DyckPath] = Bijection(to_path, from_path, "dyck_path")


def _of_a_text(text: str) -> str:
    """One line, which may have spaces. As in `dyck`, its first symbol chooses the alphabet."""
    start = next_symbol(text, 0)
    first = text[start : start + 1]
    alphabet = next((each for each in dyck.ALPHABETS if first in each), "()").rstrip(".")
    commas = "" if alphabet == "()" else ","
    stray = re.compile(rf"[^{alphabet}{commas} \t]").search(text.rstrip(), start)
    if stray:
        raise DaryError(
            f"a path is written in ( and ), in U and D, or in 1 and 0, "
            f"not {stray[0]!r} at index {stray.start()}"
        )
    return symbols(text, 0, text, alphabet, in_lists=False).translate(dyck.AS_BRACKETS)


def _of_a_list(given: Iterable[Any], d: int) -> str:
    length_of(given, "the path")
    steps = list(in_order(given, "the path"))
    if all(isinstance(step, str) for step in steps):
        return _of_a_text("".join(steps))
    return dyck.of_numbers(integers(steps, "the path"), d)
