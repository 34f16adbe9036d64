"""Rotate: from an excursion and a letter to any forest."""

from collections.abc import Iterable

from pyrsistent import pvector

from dary_fp.internal.checks import IntLike, check_letter
from dary_fp.trees.forest import Forest, check_excursion, check_forest, walk_of
from dary_fp.trees.marked import LeafMarked
from dary_fp.trees.walks import first_minimum


def rotate(forest: Iterable[LeafMarked], letter: IntLike) -> Forest:
    """Turn a `forest` so that tree number `letter` comes first. Inverse: `unrotate`. O(d).

    This is the second stage of `enlarge`. The forest must be an excursion, as `cut` gives.

    >>> from dary_fp import Tree, leaf_sequence
    >>> bud, bare = LeafMarked(Tree.leaf(3), [()]), LeafMarked(Tree.leaf(3))
    >>> leaf_sequence(rotate([bud, bud, bare], 1))
    (0, 0, -1, -1)
    """
    trees = check_excursion(forest)
    return _shift(trees, check_letter(letter, len(trees)))


def unrotate(forest: Iterable[LeafMarked]) -> tuple[Forest, int]:
    """The one excursion and letter that give this `forest`. Inverse: `rotate`. O(d).

    The letter is the opposite of the shift that restores the excursion.

    >>> from dary_fp import Tree
    >>> bud, bare = LeafMarked(Tree.leaf(3), [()]), LeafMarked(Tree.leaf(3))
    >>> unrotate([bud, bare, bud]) == (pvector([bud, bud, bare]), 1)
    True
    """
    trees = check_forest(forest)
    shift = first_minimum(walk_of(trees))
    return _shift(trees, shift), -shift % len(trees)


def _shift(trees: list[LeafMarked], first: int) -> Forest:
    return pvector(trees[first:] + trees[:first])
