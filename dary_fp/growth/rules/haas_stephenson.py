"""The rule "haas-stephenson": Rémy's idea at any arity, which is not uniform from d = 3 on."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from dary_fp.growth.engines.links import Links, Swaps, blocks
from dary_fp.growth.rules.definition import Outcomes, PlainRule
from dary_fp.internal.checks import IntLike, check_size
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Stream, check_seed


def haas_stephenson(d: IntLike, n: IntLike, *, seed: IntLike | None = None) -> Tree:
    """Put a node in a uniform edge `n` times, with the old subtree as a uniform child. O(n).

    The edge above the root counts as one. From d = 3 on, the tree is *not* uniform. This is
    `grow(d, n, rule="haas-stephenson").tree`, and `d`, `n` and `seed` are as for `grow`.

    >>> haas_stephenson(3, 1000, seed=7)
    <Tree d=3 n=1000>
    """
    d, n = check_size(d, n)
    links = Links(Tree.leaf(d))
    links.grow(_draw(check_seed(seed), links, n), n)
    return links.tree(RULE.is_ordered)


def _draw(seed: int, links: Links, stop: int) -> Iterator[Swaps]:
    d, stream = links.d, Stream("haas-stephenson", seed, start=2 * links.n)
    for first, end in blocks(d, links.n, stop):
        bounds = np.full((end - first, 2), d)
        bounds[:, 0] = np.arange(d * first + 1, d * end + 1, d)
        draws = stream.below(bounds)
        yield Swaps(draws[:, 0].copy(), draws[:, 1:].copy())


def _outcomes(tree: Tree) -> Outcomes:
    code, d = tree.code, tree.d
    for start in range(len(code)):
        stop = start + len(tree.subtree_at(start))
        for letter in range(d):
            node = "1" + "0" * letter + code[start:stop] + "0" * (d - 1 - letter)
            yield code[:start] + node + code[stop:], 1


RULE = PlainRule(
    name="haas-stephenson",
    drawer=lambda start, seed: partial(_draw, seed),
    outcomes=_outcomes,
    count_outcomes=lambda d, n: d * (d * n + 1),
    keeps_depth=True,
)
