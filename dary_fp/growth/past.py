"""A random past for a given tree."""

import numpy as np

from dary_fp._internal.limits import instance
from dary_fp._internal.progress import report
from dary_fp.growth.history import History
from dary_fp.growth.packed import Steps, block_length, to_row
from dary_fp.growth.replayer import Replayer
from dary_fp.growth.rules import check_rule
from dary_fp.growth.step import Step
from dary_fp.trees.marked import LeafMarked
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Stream, check_seed, subset_bounds, subsets


def history_of(tree: Tree, *, seed: int | None = None, rule: str = "marckert") -> History:
    """A history that ends in `tree`, uniform among all that do. O(n d log n).

    The tree is reduced down to its root, with leaves marked uniformly before each step.

    >>> from dary_fp import replay
    >>> tree = Tree.from_code("1011000")
    >>> replay(2, history_of(tree, seed=7).steps).tree == tree
    True
    """
    d, n = instance(tree, Tree, "the tree").d, tree.n
    bijection, seed = check_rule(rule, d), check_seed(seed)
    stream, smaller, blocks = Stream("past", seed), tree, []
    while smaller.n:
        sizes = np.arange(smaller.n, max(0, smaller.n - block_length(d)), -1)
        bounds, rows = subset_bounds((d - 1) * sizes + 1, d - 1), []
        for ranks in subsets(stream.below(bounds), bounds).tolist():
            leaves = map(smaller._nth_leaf, ranks)
            marked, letter = bijection.reduce(LeafMarked._at(smaller, leaves))
            smaller = marked.tree
            rows.append(to_row(Step._of(marked._positions, marked._buds, letter), d, smaller.n))
            report("reducing", n - smaller.n, n)
        blocks.append(np.array(rows[::-1], np.int32))
    return History._of(Replayer(bijection, Steps(d, reversed(blocks)), {n: tree}), seed)
