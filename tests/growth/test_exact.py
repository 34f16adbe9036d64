from collections import Counter
from fractions import Fraction

import pytest
from scipy.stats import chisquare

import dary_fp as dp
from dary_fp import verification
from dary_fp.growth.rules import RULES
from tests.helpers import refused

HS = "haas-stephenson"


@pytest.mark.parametrize(
    ("d", "n", "rule"),
    [
        *((d, n, "marckert") for d, n in [(1, 4), (2, 0), (2, 6), (3, 4), (4, 3)]),
        *((2, 5, rule) for rule in ("remy", "third", HS)),
    ],
)
def test_the_law_is_exactly_uniform(d, n, rule):
    expected = dict.fromkeys(dp.all_trees(d, n), Fraction(1, dp.count(d, n)))
    assert dict(dp.exact_law(d, n, rule=rule)) == expected


def test_haas_stephenson_is_not_uniform_at_d_3():
    chances = Counter(dp.exact_law(3, 3, rule=HS).values())
    assert chances == {Fraction(5, 63): 9, Fraction(2, 21): 3}


def test_haas_stephenson_follows_its_exact_law():
    law, draws = dp.exact_law(3, 4, rule=HS), 8000
    seen = Counter(dp.haas_stephenson(3, 4, seed=seed) for seed in range(draws))
    assert chisquare([seen[t] for t in law], [float(law[t]) * draws for t in law]).pvalue > 1e-4


@pytest.mark.parametrize(("d", "n"), [(1, 70_000), (3, 0), (3, 70_000)])
def test_haas_stephenson_gives_a_tree_of_the_size_asked(d, n):
    assert dp.Tree.from_code(dp.haas_stephenson(d, n, seed=1).code, d).n == n


def test_too_many_cases_are_refused_at_once():
    with refused("cases", "1,000,000"):
        dp.exact_law(3, 30)
    with refused("1,000,000", "1,024 nodes"):
        dp.exact_law(2, 10**8)
    with refused(HS):
        dp.exact_law(3, 2, rule="other")


def test_verify_notices_a_wrong_inverse_and_a_wrong_map(monkeypatch):
    def faults():
        return [o.claim for o in verification.verify(2, 3, "remy") if o.fault]

    assert faults() == []
    monkeypatch.setitem(RULES, "remy", RULES["remy"]._replace(reduce=dp.third_reduce))
    assert faults() == ["remy_enlarge is a bijection, and its inverse undoes it"]
    monkeypatch.setitem(RULES, "remy", RULES["remy"]._replace(enlarge=dp.third_enlarge))
    assert faults() == ["both directions agree with the reference"]
