"""`max_height=` on `strategies.trees` and `strategies.terms`."""

from itertools import product
from random import Random

import pytest
from hypothesis import Phase, find, settings
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp import strategies
from dary_fp.strategies.heights import Bound, BoundedPlan
from dary_fp.strategies.plans import STYLES
from tests.helpers import examples, long, refused

PLAIN = settings(max_examples=300, phases=[Phase.generate, Phase.shrink], database=None)
MIXTURES = [[1], [1, 2], [1, 3], [range(1, 5)], [1, range(2, 9, 3)]]


def nested(kinds, **limits):
    return strategies.terms([0], dict.fromkeys(kinds, lambda *children: children), **limits)


def calls(term):
    return [term, *(call for child in term for call in calls(child))] if term else []


def depth(term):
    return 1 + max(map(depth, term)) if term else 0


def as_range(kind):
    return kind if isinstance(kind, range) else range(kind, kind + 1)


@pytest.mark.parametrize("kinds", MIXTURES)
def test_every_plan_fits_whatever_its_style_and_however_tight_the_room(kinds):
    bound = Bound(3, list(map(as_range, kinds)))
    sizes = 1, bound.greatest_size // 2 + 1, bound.greatest_size - 1, bound.greatest_size
    for size, style, seed in product(sizes, set(STYLES), range(2)):
        plan, depths = BoundedPlan(size, bound.kinds[:1], style, seed, bound), {0: 1}
        for node, children in enumerate(plan.children):
            assert plan.arities[node] in plan.kinds[node] and plan.kinds[node] in bound.kinds
            assert set(children) <= set(range(plan.arities[node]))
            depths |= dict.fromkeys(children.values(), depths[node] + 1)
        assert len(depths) == size and max(depths.values()) <= 3


def test_sizes_spread_the_bound_is_often_reached_and_shapes_vary():
    trees = examples(strategies.trees(2, max_size=10**6, max_height=6), 100)
    assert {tree.n // 16 for tree in trees} == {0, 1, 2, 3}
    assert max(tree.height for tree in trees) == 6
    assert sum(tree.height == 6 for tree in trees) > 40 and len(set(trees)) > 60


@pytest.mark.parametrize(("d", "height"), [(1, 4), (2, 0), (2, 2), long(3, 2), long(2, 3)])
def test_every_small_tree_within_the_bound_comes_and_no_other(d, height):
    fitting = {tree for n in range(8) for tree in dp.all_trees(d, n) if tree.height <= height}
    count = 2 * len(fitting) ** 2
    assert set(examples(strategies.trees(d, max_height=height), count)) == fitting


@pytest.mark.long
def test_every_small_term_within_the_bound_comes_and_no_other():
    every = dp.all_terms([0], dict.fromkeys([1, 2], lambda *children: children), range(4))
    fitting = {term for term in every if depth(term) <= 2}
    assert set(examples(nested([1, 2], max_height=2), 500)) == fitting


def test_with_just_enough_room_the_complete_tree_comes():
    [tree] = set(examples(strategies.trees(2, min_size=7, max_height=3), 10))
    assert tree.code == "111001001100100"


@pytest.mark.parametrize("kinds", MIXTURES[1:])
def test_a_node_of_a_term_gets_more_children_for_the_rest_to_fit(kinds):
    arities = {arity for kind in kinds for arity in as_range(kind)}
    for term in examples(nested(kinds, min_size=7, max_size=12, max_height=3), 15):
        assert 7 <= len(calls(term)) <= 12 and depth(term) <= 3
        assert set(map(len, calls(term))) <= arities


def test_each_drawn_arity_has_its_own_greatest_size():
    trees = examples(strategies.trees(st.integers(1, 3), max_size=5000, max_height=2), 80)
    assert {d: max(tree.n for tree in trees if tree.d == d) for d in (1, 2, 3)} == {
        d: d + 1 for d in (1, 2, 3)
    }


@pytest.mark.parametrize("seed", [0, long(1), long(2)])
def test_shrinking_keeps_the_bounds_and_ends_at_a_least_tree(seed):
    seen = []

    def is_wide(tree):
        seen.append(tree)
        return dp.shape(tree).width >= 4

    trees = strategies.trees(2, min_size=2, max_height=4)
    assert find(trees, is_wide, settings=PLAIN, random=Random(seed)).code == "1100100"
    assert all(tree.n >= 2 and tree.height <= 4 for tree in seen)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
def test_a_term_shrinks_to_the_fewest_calls_and_leaves(seed):
    terms = nested([range(1, 4)], max_height=3)
    term = find(terms, lambda x: len(calls(x)) >= 5, settings=PLAIN, random=Random(seed))
    assert len(calls(term)) == 5 and depth(term) == 3
    assert all(call == (0,) or 0 not in call for call in calls(term))


def test_a_least_size_that_cannot_fit_is_refused_with_the_greatest_that_can():
    with refused("min_size=8", "max_height=3", "the greatest size that fits is 7"):
        strategies.trees(2, min_size=8, max_height=3)
    with refused("the greatest size that fits is 13"):
        nested([1, 3], min_size=14, max_height=3)
    with refused("the greatest size that fits is 1"):
        strategies.trees(st.integers(1, 5), min_size=2, max_height=1)
    with refused("with an arity of 1", "the greatest size that fits is 3"):
        examples(strategies.trees(st.just(1), min_size=4, max_height=3), 1)


@pytest.mark.parametrize("height", [-1, 2.5, "3", True])
def test_a_bound_is_a_natural_number(height):
    with refused("max_height"):
        strategies.trees(2, max_height=height)
    with refused("max_height"):
        nested([2], max_height=height)


def test_a_huge_bound_costs_nothing_and_does_not_lift_the_limit_on_size():
    assert len(examples(strategies.trees(2, max_height=10**18), 3)) == 3
    with refused("past the limit of 1,000"):
        strategies.trees(2, max_size=1001, max_height=10**18)
