"""Forests: `d` leaf-marked trees of arity `d`, with `d - 1` marks in all."""

from collections.abc import Iterable
from typing import TypeAlias

from pyrsistent import PVector

from dary_fp.internal.checks import instance, up_to_an_arity
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees import walks
from dary_fp.trees.marked import LeafMarked, check_marks

Forest: TypeAlias = PVector[LeafMarked]


def leaf_sequence(forest: Iterable[LeafMarked]) -> tuple[int, ...]:
    """The walk from 0 that each tree of a `forest` moves by its number of marks, less one. O(d).

    A forest is `d` `LeafMarked` trees with `d - 1` marks in all, as `cut` gives.

    >>> from dary_fp import Tree
    >>> root = Tree.leaf(2)
    >>> leaf_sequence([LeafMarked(root, [()]), LeafMarked(root)])
    (0, 0, -1)
    """
    return walk_of(check_forest(forest))


def is_excursion(forest: Iterable[LeafMarked]) -> bool:
    """Whether the `leaf_sequence` of a `forest` stays at 0 or above until its last step. O(d).

    >>> from dary_fp import Tree
    >>> root = Tree.leaf(2)
    >>> is_excursion([LeafMarked(root), LeafMarked(root, [()])])
    False
    """
    return walks.is_excursion(leaf_sequence(forest))


def walk_of(trees: list[LeafMarked]) -> tuple[int, ...]:
    """The leaf sequence of a forest that has been checked."""
    return walks.walk(len(marked.positions) - 1 for marked in trees)


def check_forest(forest: Iterable[LeafMarked]) -> list[LeafMarked]:
    """The trees of a forest."""
    listed = up_to_an_arity(forest, "a forest")
    trees = [instance(tree, LeafMarked, "a tree of a forest") for tree in listed]
    if not trees:
        raise DaryError("the forest is empty: it needs d trees")
    d, marks = trees[0].tree.d, 0
    for marked in trees:
        if marked.tree.d != d:
            raise DaryError(f"mixed arities: the forest has trees with d={d} and d={marked.tree.d}")
        marks += len(marked.positions)
    if len(trees) != d:
        raise DaryError(f"a forest with d={d} needs {d} trees, not {len(trees)}")
    check_marks(marks, d, "leaves")
    return trees


def check_excursion(forest: Iterable[LeafMarked]) -> list[LeafMarked]:
    """The trees of a forest that is an excursion."""
    trees = check_forest(forest)
    sequence = walk_of(trees)
    if not walks.is_excursion(sequence):
        raise DaryError(
            f"the forest is not an excursion: its leaf sequence {brief(sequence)} "
            f"is below 0 at index {sequence.index(-1)}"
        )
    return trees
