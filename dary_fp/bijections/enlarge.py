"""Enlarge = AddRoot ∘ Rotate ∘ Cut, and Reduce = Cut⁻¹ ∘ Rotate⁻¹ ∘ AddRoot⁻¹."""

from functools import partial
from typing import cast

from toolz import pipe

from dary_fp.bijections.cut import cut, uncut
from dary_fp.bijections.root import add_root, remove_root
from dary_fp.bijections.rotate import rotate, unrotate
from dary_fp.trees.marked import EdgeMarked, LeafMarked


def enlarge(marked: EdgeMarked, letter: int) -> LeafMarked:
    """Add one internal node. Inverse: `reduce`. O(d log n).

    >>> from dary_fp import Tree
    >>> enlarge(EdgeMarked(Tree.from_code("1011000"), edges=[(1, 0)]), 1)
    LeafMarked(Tree.from_code('110010100'), leaves=[(1, 1, 0)])
    """
    return cast(LeafMarked, pipe(marked, cut, partial(rotate, letter=letter), add_root))


def reduce(leaf_marked: LeafMarked) -> tuple[EdgeMarked, int]:
    """Remove one internal node. Inverse: `enlarge`. O(d log n).

    >>> from dary_fp import Tree
    >>> reduce(LeafMarked(Tree.from_code("110010100"), leaves=[(1, 1, 0)]))
    (EdgeMarked(Tree.from_code('1011000'), edges=[(1, 0)], buds=[]), 1)
    """
    excursion, letter = pipe(leaf_marked, remove_root, unrotate)
    return uncut(excursion), letter
