"""`code`: the nodes in preorder, `1` internal and `0` leaf. One tree a line."""

from collections.abc import Iterator

from dary_fp.formats.source import symbol_lines, tree_at
from dary_fp.trees.tree import Tree


def write(tree: Tree) -> str:
    return tree.code


def read(text: str, d: int | None) -> Iterator[Tree]:
    for offset, code in symbol_lines(text, "01"):
        yield tree_at(text, offset, Tree.from_code, code, d)
