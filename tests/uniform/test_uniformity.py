from collections import Counter
from math import pi, sqrt
from statistics import mean

import pytest
from scipy.stats import chisquare

import dary_fp as dp
from dary_fp.laws import check_uniform
from tests.helpers import compiling


@pytest.mark.parametrize(
    ("d", "n", "rule"),
    [(2, 4, "marckert"), (3, 3, "marckert"), (5, 2, "marckert"), (2, 4, "remy"), (2, 4, "third")],
)
def test_grow_is_uniform(d, n, rule):
    check_uniform(lambda seed: dp.grow(d, n, seed=seed, rule=rule).tree, d, n, draws=1500)


def test_the_same_test_rejects_a_growth_with_a_biased_letter():
    def biased(seed):
        steps = dp.grow(3, 3, seed=seed).steps
        return dp.replay(3, [dp.Step(s.positions, s.buds, min(s.letter, 1)) for s in steps]).tree

    with pytest.raises(AssertionError, match="not uniform"):
        check_uniform(biased, 3, 3, draws=1500)


@pytest.mark.parametrize(("d", "n"), [(1, 3), (2, 5), (3, 4), (7, 2), (300, 2)])
def test_sample_is_uniform(d, n):
    check_uniform(lambda seed: dp.sample(d, n, seed=seed), d, n, draws=3000)


def test_successive_samples_are_independent():
    trees = dp.samples(2, 3, 4000, seed=1)
    pairs = Counter(zip(trees, trees, strict=True))
    assert len(pairs) == 25
    assert chisquare(list(pairs.values())).pvalue > 1e-4


@pytest.mark.parametrize("d", [2, 3, 5])
@compiling(True)
def test_the_mean_height_of_large_trees_is_near_its_limit(d):
    n = 20_000
    heights = dp.survey(lambda tree: tree.height, d, n, 300, seed=1)
    assert mean(heights) == pytest.approx(sqrt(2 * pi * (d * n + 1) / (d - 1)), rel=0.05)
