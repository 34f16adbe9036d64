"""One default run of 100 examples tries many different things."""

from collections import Counter
from statistics import mean, median

import pytest
from hypothesis import strategies as st
from hypothesis.internal.conjecture import data

import dary_fp as dp
from dary_fp import strategies
from tests.benchmarks.variety import LEAVES, NODES, calls, chains, grammar, pairs, run
from tests.helpers import long

needs_the_label = pytest.mark.skipif(
    not hasattr(data, "UNIQUE_COLLECTION_LABEL"), reason="this Hypothesis copies within any span"
)

TEXTS = st.text(min_size=3)


def runs(strategy, count):
    return [run(strategy, seed) for seed in range(count)]


def has_twins(call):
    """Whether it has two operands, which are equal and are no leaves."""
    return len(call) == 3 and call[1] == call[2] and isinstance(call[1], tuple)


@needs_the_label
@pytest.mark.parametrize(
    ("leaves", "count"), [(LEAVES, 3), long(LEAVES, 12), long(st.integers(), 6), long(TEXTS, 6)]
)
def test_a_run_meets_most_pairs_of_operators_and_many_chains(leaves, count):
    found = runs(strategies.terms(leaves, NODES), count)
    assert mean(len(pairs(terms)) for terms in found) >= 290
    assert mean(len(chains(terms)) for terms in found) >= 650


@needs_the_label
@pytest.mark.long
def test_functions_from_strategies_vary_nearly_as_much_though_they_cannot_be_counted():
    nodes = {d: st.sampled_from(functions) for d, functions in NODES.items()}
    assert mean(len(pairs(terms)) for terms in runs(strategies.terms(LEAVES, nodes), 6)) >= 250


@needs_the_label
@pytest.mark.long
@pytest.mark.parametrize("counts", [{1: 4, 2: 8, 3: 2}, {2: 2}, {1: 1, 2: 3}])
def test_equal_subterms_come_up_in_10_runs_of_12(counts):
    found = runs(strategies.terms(TEXTS, grammar(counts)), 12)
    assert sum(any(map(has_twins, calls(terms))) for terms in found) >= 10


@needs_the_label
@pytest.mark.long
def test_equal_subterms_come_up_below_the_root_too():
    terms = [term for found in runs(strategies.terms(TEXTS, NODES), 12) for term in found]
    assert any(has_twins(call) for term in terms for call in calls([term])[1:])


@pytest.mark.long
def test_unique_leaves_stay_unique_when_subterms_are_copied():
    for term in run(strategies.terms(st.uuids(), grammar({2: 1})), 0):
        leaves = [x for call in calls([term]) for x in call[1:] if not isinstance(x, tuple)]
        assert len(set(leaves)) == len(leaves)


@pytest.mark.parametrize(
    ("nodes", "low", "high"),
    [
        (grammar({1: 1, 2: 9}), 0.05, 0.25),
        long(grammar({1: 1, 2: 900}), 0.05, 0.25),
        long(grammar({1: 20, 2: 100}), 0.1, 0.3),
        long({1: grammar({1: 9})[1], 2: st.just(grammar({2: 1})[2][0])}, 0.35, 0.65),
    ],
)
def test_an_arity_comes_as_often_as_it_has_functions(nodes, low, high):
    """But none is over 16 times as rare as another, and a strategy counts as the longest list."""
    terms = run(strategies.terms(LEAVES, nodes), 0)
    mixed = [term for term in terms if len({len(call) for call in calls([term])}) == 2]
    arities = Counter(len(call) - 1 for call in calls(mixed))
    assert len(mixed) > 25 and low < arities[1] / arities.total() < high


@needs_the_label
def test_small_terms_come_often_enough_for_a_test_to_assume_one():
    sizes = [len(calls([term])) for term in run(strategies.terms(LEAVES, NODES, max_size=100), 0)]
    assert sum(1 <= size <= 5 for size in sizes) >= 10


@needs_the_label
@pytest.mark.long
def test_the_greatest_size_comes_often_since_it_meets_most():
    terms = [term for found in runs(strategies.terms(LEAVES, NODES), 6) for term in found]
    assert sum(len(calls([term])) == 30 for term in terms) >= len(terms) / 10


TREE_OF = {
    strategies.trees: lambda tree: tree,
    strategies.edge_marked_trees: lambda marked: marked.tree,
    strategies.leaf_marked_trees: lambda marked: marked.tree,
    strategies.forests: lambda forest: dp.add_root(forest).tree,
    strategies.excursion_forests: lambda forest: dp.uncut(forest).tree,
    strategies.histories: lambda h: h.tree,
}


def beside_an_integer(strategy):
    return st.tuples(strategy, st.integers(0, 2)).map(lambda pair: pair[0])


@pytest.mark.parametrize(
    ("strategy", "count"), [(strategies.edge_marked_trees, 1), *(long(s, 4) for s in TREE_OF)]
)
def test_other_integers_in_a_test_cost_no_variety(strategy, count):
    def variety(strategy_of_values):
        found = [list(map(TREE_OF[strategy], each)) for each in runs(strategy_of_values, count)]
        return mean(len(set(each)) for each in found), median(t.n for each in found for t in each)

    trees, size = variety(strategy(3))
    for other in beside_an_integer(strategy(3)), strategy(st.integers(3, 4)):
        other_trees, other_size = variety(other)
        assert other_trees >= 0.9 * trees and other_size >= 0.7 * size


@needs_the_label
@pytest.mark.long
def test_other_integers_in_a_test_cost_no_variety_of_terms():
    terms = strategies.terms(st.integers(), NODES)
    alone = sum(len(set(found)) for found in runs(terms, 4))
    beside = sum(len(set(found)) for found in runs(beside_an_integer(terms), 4))
    assert beside >= 0.9 * alone
