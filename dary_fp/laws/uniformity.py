"""A statistical test of a sampler."""

import math
from collections import Counter
from collections.abc import Callable

from dary_fp.internal.checks import (
    MAX_CASES,
    IntLike,
    check_cases,
    check_functions,
    check_size,
    instance,
    within,
)
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.tree import Tree
from dary_fp.uniform.counting import all_trees, count

_DRAWS_A_TREE = 100
_FEWEST_DRAWS = 5_000


def check_uniform(
    sampler: Callable[[int], Tree],
    d: IntLike,
    n: IntLike,
    *,
    draws: IntLike | None = None,
    false_alarm: float = 1e-4,
) -> None:
    """Check by a chi-square test that `sampler(seed)` gives a uniform tree of arity `d`, size `n`.

    The seeds are `range(draws)`, by default 100 for each tree and 5,000 at least. A uniform sampler
    fails with a probability of about `false_alarm`.

    >>> from dary_fp import sample
    >>> check_uniform(lambda seed: sample(2, 3, seed=seed), 2, 3, draws=500)
    """
    check_functions(sampler=sampler)
    d, n = check_size(d, n)
    check_cases(d, n, lambda: count(d, n) * (_DRAWS_A_TREE if draws is None else 5), "the test")
    kinds = count(d, n)
    draws = max(_FEWEST_DRAWS, _DRAWS_A_TREE * kinds) if draws is None else draws
    draws = within(draws, "draws", 5 * kinds, MAX_CASES)
    if not 0 < instance(false_alarm, float, "false_alarm") < 1:
        raise DaryError(f"false_alarm must lie between 0 and 1, not {brief(false_alarm)}")
    seen = Counter({tree.code: 0 for tree in all_trees(d, n)})
    for seed in range(draws):
        tree = sampler(seed)
        if not isinstance(tree, Tree) or (tree.d, tree.n) != (d, n):
            raise AssertionError(f"sampler({seed}) is {brief(tree)}, not a tree with d={d}, n={n}")
        seen[tree.code] += 1
    expected = draws / kinds
    statistic = sum((times - expected) ** 2 for times in seen.values()) / expected
    if kinds > 1 and (p := _chi_square_tail(statistic, kinds - 1)) < false_alarm:
        (most, often), *_, (least, seldom) = seen.most_common()
        raise AssertionError(
            f"not uniform: chi-square is {statistic:.1f} on {kinds - 1} degrees of freedom, "
            f"p = {p:.2g} < {false_alarm:g}. In {draws} draws each tree should come about "
            f"{expected:.0f} times, but {most} came {often} times and {least} came {seldom}"
        )


def _chi_square_tail(statistic: float, degrees: int) -> float:
    """P(χ² >= statistic). For whole degrees of freedom it is a finite sum, so scipy is not needed.

    >>> round(_chi_square_tail(3.841, 1), 4), round(_chi_square_tail(18.307, 10), 4)
    (0.05, 0.05)
    """
    x = statistic / 2
    if x == 0:
        return 1.0
    powers = (degrees % 2 / 2 + k for k in range(degrees // 2))
    terms = (math.exp(a * math.log(x) - x - math.lgamma(a + 1)) for a in powers)
    return degrees % 2 * math.erfc(math.sqrt(x)) + math.fsum(terms)
