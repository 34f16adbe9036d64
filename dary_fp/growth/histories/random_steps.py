"""Uniform steps, from a seed."""

from collections.abc import Iterator

import numpy as np

from dary_fp.growth.engines import Rows
from dary_fp.growth.histories.steps import block_length
from dary_fp.growth.rules.domains import step_bounds
from dary_fp.growth.rules.step import Step, to_step
from dary_fp.internal.checks import IntLike, check_size, instance
from dary_fp.internal.progress import report
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Stream, check_seed, subsets


def random_step(tree: Tree, *, seed: IntLike | None = None) -> Step:
    """A uniform `Step` from `tree`: the one that `grow` takes at this size with this `seed`. O(d).

    So one seed gives one step at each size. To take several steps at one size, give each its own.

    >>> random_step(Tree.from_code("1001000"), seed=7)
    Step(positions=[2, 4], buds=[], letter=2)
    """
    d, n = check_size(instance(tree, Tree, "the tree").d, tree.n + 1)
    return to_step(next(sample_steps(d, check_seed(seed), n - 1, n))[0].tolist())


def sample_steps(d: int, seed: int, start: int, stop: int) -> Iterator[Rows]:
    """Blocks of uniform steps. The one from size `k` depends on `d`, the seed and `k` alone.

    It takes the numbers `d*k` to `d*k + d - 1` of the stream: one for each mark, then the letter.
    """
    stream = Stream("grow", seed, start=d * start)
    for first in range(start, stop, block_length(d)):
        bounds = step_bounds(d, first, min(stop, first + block_length(d)))
        rows = stream.below(bounds)
        rows[:, :-1] = subsets(rows[:, :-1], bounds[:, :-1]) + 2 - d
        report("sampling steps", first + len(rows) - start, stop - start)
        yield rows.astype(np.int32)
