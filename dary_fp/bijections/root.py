"""AddRoot: from a forest to a leaf-marked tree."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from pyrsistent import pvector

from dary_fp.trees.forest import Forest, check_forest
from dary_fp.trees.marked import LeafMarked, check_reducible
from dary_fp.trees.tree import Tree


def add_root(forest: Iterable[LeafMarked]) -> LeafMarked:
    """Hang the trees of a `forest` from a new root. Inverse: `remove_root`. O(d log n).

    A forest is `d` `LeafMarked` trees with `d - 1` marks in all. This ends `enlarge`.

    >>> add_root([LeafMarked(Tree.leaf(2)), LeafMarked(Tree.leaf(2), [()])])
    LeafMarked(Tree.from_code('100'), leaves=[(1,)])
    """
    trees = check_forest(forest)
    children = [marked.tree for marked in trees]
    leaves = (
        start + leaf
        for marked, (start, _) in zip(trees, _spans(children), strict=True)
        for leaf in marked.positions
    )
    return LeafMarked.at(Tree.from_children(children), leaves)


def remove_root(leaf_marked: LeafMarked) -> Forest:
    """The subtrees below the root of `leaf_marked`, with their marks. O(d log n).

    It must have `d - 1` marked leaves. Inverse: `add_root`.

    >>> list(remove_root(LeafMarked(Tree.from_code("100"), [(1,)])))
    [LeafMarked(Tree.leaf(2), leaves=[]), LeafMarked(Tree.leaf(2), leaves=[()])]
    """
    children, leaves = check_reducible(leaf_marked).tree.children, leaf_marked.positions
    return pvector(
        LeafMarked.at(child, (leaf - start for leaf in _between(leaves, start, stop)))
        for child, (start, stop) in zip(children, _spans(children), strict=True)
    )


def _spans(children: Sequence[Tree]) -> Iterator[tuple[int, int]]:
    """Where each child starts and stops in the code of their parent."""
    return pairwise(accumulate(map(len, children), initial=1))


def _between(positions: tuple[int, ...], start: int, stop: int) -> tuple[int, ...]:
    return positions[bisect_left(positions, start) : bisect_left(positions, stop)]
