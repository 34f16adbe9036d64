"""A random past for a given tree."""

from functools import partial

import numpy as np

from dary_fp.growth.engines import Rows
from dary_fp.growth.histories.checkpoints import Checkpoints
from dary_fp.growth.histories.growth import of_builder
from dary_fp.growth.histories.history import History
from dary_fp.growth.histories.replayer import Replayer
from dary_fp.growth.histories.runs import reducing
from dary_fp.growth.histories.steps import Steps, block_length, followed_by
from dary_fp.growth.rules.definition import RuleLike
from dary_fp.growth.rules.table import as_reversible
from dary_fp.internal.checks import IntLike, instance
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Stream, check_seed, subset_bounds, subsets


def history_of(tree: Tree, *, seed: IntLike | None = None, rule: RuleLike = "marckert") -> History:
    """A history that ends in `tree`, uniform among all that do. O(n d log n).

    The tree is reduced down to its root, with leaves marked uniformly before each step. `seed` and
    `rule` are as for `grow`, but the rule must be a bijection. To go on from a tree without giving
    it a past, use `grow(d, n, initial=tree)`.

    >>> from dary_fp import replay
    >>> tree = Tree.from_code("1011000")
    >>> replay(2, history_of(tree, seed=7).steps).tree == tree
    True
    """
    d = instance(tree, Tree, "the tree").d
    definition, seed = as_reversible(rule, d, "history_of"), check_seed(seed)
    root, blocks, length = Tree.leaf(d), list[Rows](), block_length(d)
    checkpoints = Checkpoints.of(definition, root, tree.n)
    checkpoints.pass_by(tree)
    for undone in reducing(definition, tree, partial(_draw_leaves, seed, d, tree.n), checkpoints):
        blocks += (undone[i : i + length] for i in range(0, len(undone), length))
    steps = followed_by(Steps(d), (block[::-1].copy() for block in blocks[::-1]))
    # An own rule's inverse may be wrong, so its steps are replayed, and what it gave is not kept.
    known = () if definition.is_own else (checkpoints, tree)
    replayer = Replayer(definition, root, steps, *known)
    if replayer.tree(tree.n) != tree:
        raise DaryError(
            f"the rule {brief(definition.name)} does not undo its inverse, so the steps found "
            f"lead to another tree: laws.check_rule shows where"
        )
    return of_builder(History, replayer, seed)


def _draw_leaves(seed: int, d: int, n: int, size: int, count: int) -> Rows:
    """The ranks of the leaves to mark in `count` trees from this size down, coming from `n`."""
    bounds = subset_bounds((d - 1) * np.arange(size, size - count, -1) + 1, d - 1)
    draws = Stream("past", seed, start=(d - 1) * (n - size)).below(bounds)
    return subsets(draws, bounds).astype(np.int32)
