"""The later layers' way into a `Tree`, for work in bulk. Nothing here checks its input."""

from dary_fp.trees import scans
from dary_fp.trees.codes import Packed
from dary_fp.trees.tree import Tree


def from_code(code: str, d: int) -> Tree:
    """The tree of a code that is known to be one. O(n)."""
    return Tree._of_code(code, d)


def from_packed(code: Packed, d: int) -> Tree:
    """The same from a packed code. O(1)."""
    return Tree._of(code, d)


def packed(tree: Tree) -> Packed:
    """The inverse of `from_packed`. O(n)."""
    return tree._packed()


def internal_positions(tree: Tree) -> scans.Positions:
    """The positions of the internal nodes. O(n)."""
    return tree._internal_positions()


def ancestry(tree: Tree) -> tuple[scans.Integers, scans.Integers]:
    """The parent's position and the depth of each node. The root's parent is -1. O(n)."""
    return scans.ancestry(tree._internal_positions(), tree.d)
