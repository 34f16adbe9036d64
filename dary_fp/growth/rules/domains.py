"""The sets between which the paper's bijections go, listed lazily."""

from collections.abc import Iterator
from math import comb

import numpy as np

from dary_fp.growth.rules.step import Step, choice_of, to_step
from dary_fp.internal.checks import IntLike, check_size
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree
from dary_fp.uniform.counting import all_trees
from dary_fp.uniform.randomness import Draws


def all_steps(d: IntLike, n: IntLike) -> Iterator[Step]:
    """Every `Step` that can be taken from a tree of arity `d` and size `n`. O(d) each.

    >>> list(all_steps(2, 0))
    [Step(positions=[], buds=[0], letter=0), Step(positions=[], buds=[0], letter=1)]
    """
    d, n = check_size(d, n)
    return (to_step([*marks, letter]) for marks in _marks(d, n) for letter in range(d))


def all_edge_marked(d: IntLike, n: IntLike) -> Iterator[EdgeMarked]:
    """Every `EdgeMarked` tree of arity `d` and size `n`: all that `enlarge` can be given.

    >>> sum(1 for _ in all_edge_marked(3, 2))
    84
    """
    d, n = check_size(d, n)
    return (
        choice_of(t, to_step([*marks, 0]))[0] for t in all_trees(d, n) for marks in _marks(d, n)
    )


def all_leaf_marked(d: IntLike, n: IntLike) -> Iterator[LeafMarked]:
    """Every tree of arity `d` and size `n` with `d - 1` marked leaves, as `reduce` takes them.

    >>> sum(1 for _ in all_leaf_marked(3, 3)) == 3 * 84
    True
    """
    return (marked for tree in all_trees(d, n) for marked in leaf_markings(tree))


def leaf_markings(tree: Tree) -> Iterator[LeafMarked]:
    """Every way to mark `d - 1` leaves of one tree."""
    for ranks in _subsets(range(len(tree.leaves)), tree.d - 1):
        yield LeafMarked.at(tree, map(tree.leaf_position, ranks))


def count_steps(d: int, n: int) -> int:
    """The length of `all_steps`."""
    return d * comb(d * n + d - 1, d - 1)


def step_bounds(d: int, start: int, stop: int) -> Draws:
    """A row for the step from each size `k`: the bounds of the `d` draws that choose it.

    The first `d - 1` choose marks among the `d*k + d - 1` buds and edges, and the last a letter.

    >>> step_bounds(3, 0, 2).tolist()
    [[1, 2, 3], [4, 5, 3]]
    """
    bounds = np.arange(d * start + 1, d * stop + 1).reshape(-1, d)
    bounds[:, -1] = d
    return bounds


def count_leaf_markings(d: int, n: int) -> int:
    """The length of `leaf_markings`."""
    return comb((d - 1) * n + 1, d - 1)


def _marks(d: int, n: int) -> Iterator[list[int]]:
    return _subsets(range(2 - d, d * n + 1), d - 1)


def _subsets(values: range, k: int) -> Iterator[list[int]]:
    """`itertools.combinations`, without first storing a range that may be huge.

    >>> list(_subsets(range(3), 2))
    [[0, 1], [0, 2], [1, 2]]
    """
    chosen = list(values[:k])
    while len(chosen) == k:
        yield chosen
        free = next((i for i in reversed(range(k)) if chosen[i] < values[i - k]), None)
        if free is None:
            return
        chosen = [*chosen[:free], *range(chosen[free] + 1, chosen[free] + 1 + k - free)]
