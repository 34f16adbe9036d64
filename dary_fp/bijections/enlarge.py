"""`maps.enlarge` and `maps.reduce` as plain functions."""

from dary_fp import maps
from dary_fp.trees.marked import EdgeMarked, LeafMarked


def enlarge(marked: EdgeMarked, letter: int) -> LeafMarked:
    """Add one internal node. Inverse: `reduce`. O(d log n).

    >>> from dary_fp import Tree
    >>> enlarge(EdgeMarked(Tree.from_code("1011000"), edges=[(1, 0)]), 1)
    LeafMarked(Tree.from_code('110010100'), leaves=[(1, 1, 0)])
    """
    return maps.enlarge((marked, letter))


def reduce(leaf_marked: LeafMarked) -> tuple[EdgeMarked, int]:
    """Remove one internal node. Inverse: `enlarge`. O(d log n).

    >>> from dary_fp import Tree
    >>> reduce(LeafMarked(Tree.from_code("110010100"), leaves=[(1, 1, 0)]))
    (EdgeMarked(Tree.from_code('1011000'), edges=[(1, 0)], buds=[]), 1)
    """
    return maps.reduce(leaf_marked)
