"""A fold at every step, against the fold of each tree."""

from itertools import islice

import pytest

import dary_fp as dp
from dary_fp.growth.histories import builder
from tests.helpers import GROWTHS, LOPSIDED, MINE, comb, compiling, long, lopsided, refused

PLAIN = [(d, rule) for rule in ("shuffled", "haas-stephenson", "nested") for d in (1, 2, 4)]
EVERY_RULE = pytest.mark.parametrize(("d", "rule"), [*GROWTHS, *PLAIN, (3, MINE)])


def leaf():
    return "0"


def code(*children):
    """It tells the children's order."""
    return "1" + "".join(children)


def size(*children):
    return 1 + sum(children)


@EVERY_RULE
@pytest.mark.parametrize("is_compiled", [False, long(True)])
def test_the_values_are_the_folds_of_the_trees(d, rule, is_compiled, monkeypatch):
    monkeypatch.setattr(builder, "_FEWEST_STEPS", 7)  # so that small cases cross many batches
    with compiling(is_compiled):
        g = dp.grow(d, 50, seed=1, rule=rule)
        future = dp.grow(d, 30, seed=2, rule=rule, initial=dp.sample(d, 20, seed=3))
        for each in g, g.rewind(0), future, future.rewind(9).extend(20, seed=4).extend(1, seed=5):
            folded = [tree.fold(leaf, code) for tree in each]
            for start in (0, 13, -2, each.n, len(each), -999):
                assert list(each.folds(leaf, code, start=start)) == folded[start:]


@pytest.mark.parametrize(("d", "rule"), GROWTHS)
def test_cuts_that_lie_inside_each_other_are_folded_in_order(d, rule):
    for h in (h for kind in LOPSIDED for h in lopsided(d, 12, kind, rule)):
        assert list(h.folds(leaf, code)) == [tree.code for tree in h]


@pytest.mark.parametrize("rule", ["marckert", "shuffled", "haas-stephenson", "nested"])
def test_a_step_calls_node_only_along_the_paths_that_it_cut(rule):
    calls, g = [], dp.grow(3, 50, seed=1, rule=rule, initial=dp.sample(3, 3000, seed=1))
    values = g.folds(int, lambda *children: calls.append(1) or size(*children))
    assert not calls and next(values) == len(calls) == 3000
    for k, height in enumerate(g.heights()[:-1], 3001):
        calls.clear()
        assert next(values) == k and len(calls) <= 2 * height + 1


@pytest.mark.parametrize(("rule", "n"), [("shuffled", 10**8), ("nested", 200_000)])
def test_the_first_values_of_a_long_plain_growth_take_only_their_own_steps(rule, n):
    with compiling(False):
        first = islice(dp.grow(3, n, seed=1, rule=rule).folds(leaf, code), 99)
        assert list(first) == [tree.code for tree in dp.grow(3, 98, seed=1, rule=rule)]


@pytest.mark.parametrize("rule", ["remy", "haas-stephenson"])
def test_nothing_recurses(rule):
    g = dp.grow(2, 9, seed=1, rule=rule, initial=comb(2, 5000))
    assert list(g.folds(int, size)) == list(range(5000, 5010))


@EVERY_RULE
def test_an_exception_comes_through_as_it_is_and_leaves_the_growth_whole(d, rule):
    error, g = KeyError("mine"), dp.grow(d, 20, seed=1, rule=rule)

    def node(*children):
        if size(*children) == 12:
            raise error
        return size(*children)

    with pytest.raises(KeyError) as caught:
        list(g.folds(int, node, start=5))
    assert caught.value is error and not hasattr(error, "__notes__")
    assert list(g.folds(leaf, code)) == [t.code for t in dp.grow(d, 20, seed=1, rule=rule)]


def test_two_folds_of_one_growth_do_not_meet():
    g = dp.grow(3, 90, seed=1, rule="nested")
    together = zip(g.folds(leaf, code), g.folds(leaf, code), g, strict=True)
    assert all(one == other == tree.code for one, other, tree in together)


def test_bad_arguments_are_refused_at_once():
    g = dp.grow(2, 3)
    with refused("leaf must be a function"):
        g.folds(0, size)
    with refused("start must be an integer"):
        g.folds(int, size, start=1.0)
