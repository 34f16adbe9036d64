from random import Random

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import seed as seeded
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp import strategies
from tests.helpers import refused

SIZE = {
    strategies.trees: lambda tree: tree.n,
    strategies.edge_marked_trees: lambda marked: marked.tree.n,
    strategies.leaf_marked_trees: lambda marked: marked.tree.n,
    strategies.forests: lambda forest: dp.add_root(forest).tree.n - 1,
    strategies.excursion_forests: lambda forest: dp.uncut(forest).tree.n,
    strategies.histories: lambda h: h.tree.n,
}


def examples(strategy, count, seed=0):
    """Health checks are on here, as they are for a user."""
    found = []

    @seeded(seed)
    @settings(max_examples=count, derandomize=False)
    @given(strategy)
    def collect(value):
        found.append(value)

    collect()
    return found


@pytest.mark.parametrize("strategy", SIZE)
@pytest.mark.parametrize("d", [1, 2, 3, 10])
def test_an_exact_size_is_always_met(strategy, d):
    assert set(map(SIZE[strategy], examples(strategy(d, min_size=200, max_size=200), 12))) == {200}


@pytest.mark.parametrize(
    "strategy",
    [
        strategies.trees(3, min_size=1000),
        strategies.leaf_marked_trees(50, min_size=1000),
        strategies.edge_marked_trees(1000),
        strategies.histories(2, min_size=1000),
        strategies.histories(100, min_size=20),
    ],
)
def test_the_largest_sizes_allowed_can_be_drawn(strategy):
    assert len(examples(strategy, 12)) == 12


@pytest.mark.parametrize("strategy", SIZE)
@pytest.mark.parametrize("seed", range(2))
def test_a_fifth_of_the_examples_are_in_the_upper_half(strategy, seed):
    sizes = list(map(SIZE[strategy], examples(strategy(3, max_size=100), 100, seed)))
    assert max(sizes) <= 100
    assert sum(size > 50 for size in sizes) >= len(sizes) / 5


def test_every_small_tree_can_come():
    assert set(examples(strategies.trees(3, min_size=3, max_size=3), 200)) == set(
        dp.all_trees(3, 3)
    )


@pytest.mark.parametrize(("d", "seed"), [(2, 0), (3, 1), (3, 2), (5, 3)])
@pytest.mark.parametrize(
    ("condition", "least"),
    [
        (lambda tree: tree.height >= 3, 3),
        (lambda tree: (tree.d - 1,) in tree.internal, 2),
        (lambda tree: (1, 0) in tree.internal, 3),
    ],
)
def test_trees_shrink_to_the_true_minimum(d, seed, condition, least):
    trees, plain = (
        strategies.trees(d, max_size=100),
        settings(phases=[Phase.generate, Phase.shrink]),
    )
    assert find(trees, condition, random=Random(seed), settings=plain).n == least


def test_the_type_of_trees_is_registered():
    assert {tree.d for tree in examples(st.from_type(dp.Tree), 100)} == {1, 2, 3, 4, 5}


def test_letters_cover_the_alphabet():
    assert set(examples(strategies.letters(4), 50)) == {0, 1, 2, 3}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: strategies.trees(0), "not 0"),
        (lambda: strategies.trees(2, min_size=5, max_size=4), "max_size=4"),
        (lambda: strategies.trees(2, max_size=1001), "1,000"),
        (lambda: strategies.leaf_marked_trees(2, max_size=0), "max_size=0"),
        (lambda: strategies.edge_marked_trees(1001), "d=1001"),
        (lambda: strategies.forests(1001), "d=1001"),
        (lambda: strategies.histories(3, rule="remy"), "d=2"),
    ],
)
def test_bad_input_is_named(call, cause):
    with refused(cause):
        call()
