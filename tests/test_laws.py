from itertools import count

import pytest
from hypothesis import strategies as st
from scipy.stats import chi2

import dary_fp as dp
from dary_fp import laws, strategies
from tests.helpers import refused


def test_check_inverse_shows_the_least_counterexample():
    with pytest.raises(AssertionError, match=r"x = 10\n.* = 10\n.* = 9$"):
        laws.check_inverse(abs, lambda y: min(y, 9), st.integers(0, 1000))


def test_check_inverse_counts_an_exception_as_a_failure():
    with pytest.raises(AssertionError, match=r"x = Tree.leaf\(2\)\n  forward raised IndexError"):
        laws.check_inverse(lambda tree: tree.children[0], abs, strategies.trees(2))


@pytest.mark.parametrize(
    ("forward", "backward", "codomain", "message"),
    [
        (lambda x: x // 2, abs, [0, 1], "collision: forward gives 0 for both 0 and 1"),
        (abs, abs, range(4), "missed: forward never gives 3"),
        (abs, abs, range(2), "gives 2 for 2, which is not in the codomain"),
        (abs, lambda y: 2 - y, range(3), "not an inverse at x = 0"),
    ],
)
def test_check_bijection_names_the_fault(forward, backward, codomain, message):
    with pytest.raises(AssertionError, match=message):
        laws.check_bijection(forward, backward, range(3), codomain)


def test_check_uniform_passes_sample_and_rejects_haas_stephenson():
    laws.check_uniform(lambda seed: dp.sample(3, 4, seed=seed), 3, 4)
    with pytest.raises(AssertionError, match="not uniform"):
        laws.check_uniform(lambda seed: dp.haas_stephenson(3, 4, seed=seed), 3, 4)


def test_check_uniform_rejects_trees_of_another_size():
    with pytest.raises(AssertionError, match="not a tree with d=2, n=3"):
        laws.check_uniform(lambda seed: dp.sample(2, 4, seed=seed), 2, 3)


@pytest.mark.parametrize("degrees", [1, 2, 5, 54, 1427, 9999])
@pytest.mark.parametrize("p", [0.999, 0.5, 1e-4, 1e-12])
def test_the_chi_square_tail_is_scipys(degrees, p):
    assert laws._chi_square_tail(chi2.isf(p, degrees), degrees) == pytest.approx(p, rel=1e-6, abs=0)


def test_work_past_the_limit_is_refused():
    with refused("1,000,000"):
        laws.check_bijection(abs, abs, count(), [0])
    with refused("1,000,000"):
        laws.check_uniform(abs, 3, 20)
    with refused("draws 10", "from 275"):
        laws.check_uniform(abs, 3, 4, draws=10)
