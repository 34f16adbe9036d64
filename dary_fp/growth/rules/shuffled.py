"""The rule "shuffled": Cut, and then AddRoot with the `d` trees in a uniformly random order.

Enlarge's result is uniform, so it stays uniform when the root's children are shuffled. After a
shuffle, the order in which Cut lists its trees no longer shows. That order is all that keeps
Enlarge from being O(d) on links.
"""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, permutations
from math import comb, perm

import numpy as np

from dary_fp.bijections.cut import cut
from dary_fp.growth.engines.links import Links, Swaps, blocks
from dary_fp.growth.rules.definition import Outcomes, PlainRule
from dary_fp.growth.rules.domains import step_bounds
from dary_fp.trees.marked import EdgeMarked
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Stream


def _draw(seed: int, links: Links, stop: int) -> Iterator[Swaps]:
    """The new leaves are the buds, and their swaps are `d - 1` rounds of a Fisher–Yates shuffle.

    So they take a uniform sample of the edges and buds, in a uniform order, and leave a leaf at
    each edge. The old root then takes a uniform place among them.
    """
    d, stream = links.d, Stream("shuffled", seed, start=links.d * links.n)
    for first, end in blocks(d, links.n, stop):
        yield Swaps(np.zeros(end - first, np.int64), stream.below(step_bounds(d, first, end)))


def _outcomes(tree: Tree) -> Outcomes:
    """A mark on a bud or above a leaf gives a leaf, so one case stands for all such choices."""
    d, inner = tree.d, [edge for edge, symbol in enumerate(tree.code) if edge and symbol == "1"]
    for marks in range(min(d, len(inner) + 1)):
        buds = d - 1 - marks
        ways = perm(d * tree.n + d - 1 - len(inner), buds)
        for edges in combinations(inner, marks):
            forest = cut(EdgeMarked.at(tree, edges, range(buds)))
            fragments = [marked.tree.code for marked in forest[buds:]]
            for places in permutations(range(d), marks + 1):
                children = dict(zip(places, fragments, strict=True))
                yield "1" + "".join(children.get(i, "0") for i in range(d)), ways


def _count_outcomes(d: int, n: int) -> int:
    inner = max(0, n - 1)
    return sum(comb(inner, marks) * perm(d, marks + 1) for marks in range(min(d, inner + 1)))


RULE = PlainRule(
    name="shuffled",
    drawer=lambda start, seed: partial(_draw, seed),
    outcomes=_outcomes,
    count_outcomes=_count_outcomes,
    is_ordered=True,
)
