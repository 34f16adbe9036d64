from collections import abc
from functools import partial
from random import Random

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from pyrsistent import PVector, pvector

import dary_fp as dp
from dary_fp import laws, strategies
from dary_fp.strategies import pruning
from dary_fp.strategies.choices import Choices
from dary_fp.strategies.plans import STYLES, Plan
from tests.benchmarks.bugs import BUGS, complete_height, join, longest_run
from tests.helpers import FLIP, MINE, examples, long, refused

PLANTED = BUGS | {
    "width ≥ 64": (2, 63, lambda t: dp.shape(t).width >= 64),
    "over 255 nodes": (2, 128, lambda t: len(t) > 255),
    "d = 3, 40 middle children in a row": (3, 40, lambda t: longest_run(t, [1]) >= 40),
    "d = 3, a complete subtree of height 4": (3, 40, lambda t: complete_height(t) >= 4),
}


def trees_as_terms(d, **sizes):
    """Trees again, by way of `terms`."""
    return strategies.terms(st.just("0"), {d: join}, **sizes).map(partial(dp.Tree.from_code, d=d))


SIZE = {
    strategies.trees: lambda tree: tree.n,
    strategies.edge_marked_trees: lambda marked: marked.tree.n,
    strategies.leaf_marked_trees: lambda marked: marked.tree.n,
    strategies.forests: lambda forest: dp.add_root(forest).tree.n - 1,
    strategies.excursion_forests: lambda forest: dp.uncut(forest).tree.n,
    strategies.histories: lambda h: h.tree.n,
    trees_as_terms: lambda tree: tree.n,
}


@pytest.mark.parametrize("strategy", SIZE)
@pytest.mark.parametrize("d", [1, 2, 3, 10])
def test_an_exact_size_is_always_met(strategy, d):
    assert set(map(SIZE[strategy], examples(strategy(d, min_size=200, max_size=200), 4))) == {200}


@pytest.mark.parametrize("strategy", SIZE)
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.long
def test_a_fifth_of_the_examples_are_in_the_upper_half(strategy, seed):
    sizes = list(map(SIZE[strategy], examples(strategy(3, max_size=100), 100, seed)))
    assert max(sizes) <= 100
    assert sum(size > 50 for size in sizes) >= len(sizes) / 5


def test_every_small_tree_can_come():
    assert set(examples(strategies.trees(3, min_size=3, max_size=3), 200)) == set(
        dp.all_trees(3, 3)
    )


@pytest.mark.parametrize(("d", "seed"), [long(2, 0), (3, 1), long(3, 2), long(5, 3)])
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


@pytest.mark.parametrize(
    "strategy", [strategies.trees, long(trees_as_terms), long(strategies.edge_marked_trees)]
)
def test_examples_reach_every_planted_bug(strategy):
    for d in (2, 3):
        trees = [getattr(x, "tree", x) for x in examples(strategy(d, max_size=300), 100)]
        wanted = [name for name, bug in PLANTED.items() if bug[0] == d and " and " not in name]
        assert [name for name in wanted if not any(map(PLANTED[name][2], trees))] == []


def test_the_default_sizes_reach_a_complete_subtree():
    assert max(map(complete_height, examples(strategies.trees(2), 100))) >= 4


@pytest.mark.long
@pytest.mark.parametrize("strategy", [strategies.trees, trees_as_terms])
@pytest.mark.parametrize("bug", [name for name, (d, _, _) in PLANTED.items() if d == 2])
def test_a_planted_bug_shrinks_to_near_its_least_size(strategy, bug):
    d, least, fails = PLANTED[bug]
    plain = settings(max_examples=200, phases=[Phase.generate, Phase.shrink])
    assert find(strategy(d, max_size=300), fails, random=Random(0), settings=plain).n <= 2 * least


@given(st.data(), st.integers(0, 12), st.integers(0, 2**32), st.sampled_from(STYLES))
def test_pruning_keeps_a_tree_within_its_bounds(data, fewest, seed, style):
    keeps = data.draw(st.lists(st.booleans(), min_size=fewest, max_size=12))
    kept = pruning.prune(Plan(len(keeps), [range(1, 3), range(5, 6)], style, seed), keeps, fewest)
    assert fewest <= len(kept) <= max(fewest, len(keeps))
    assert sorted(child for below in kept.values() for child in below.values()) == sorted(kept)[1:]
    assert len(kept) == len(keeps) or not all(keeps)


def test_terms_mix_arities_use_each_leaf_once_and_call_once_a_node():
    calls = []

    def node(*children):
        calls.append(len(children))
        return [leaf for child in children for leaf in child]

    @given(st.data())
    def check(data):
        calls.clear()
        leaves = st.builds(lambda: [object()])
        term = data.draw(
            strategies.terms(leaves, dict.fromkeys([1, 2, 4], node), min_size=3, max_size=9)
        )
        assert 3 <= len(calls) <= 9
        assert len(set(term)) == len(term) == 1 + sum(calls) - len(calls)
        mixes.add(frozenset(calls))

    mixes = set()
    check()
    assert {frozenset([1]), frozenset([1, 2, 4])} <= mixes


@pytest.mark.long
def test_a_term_shrinks_to_its_faulty_part():
    operators = st.sampled_from(["({} + {})".format, "({} / {})".format])
    terms = strategies.terms(
        st.integers(1, 9).map(str), {1: "-{}".format, 2: operators}, max_size=60
    )
    plain = settings(max_examples=200, phases=[Phase.generate, Phase.shrink])
    assert find(terms, lambda text: "/ -7" in text, random=Random(0), settings=plain) == "(1 / -7)"


@pytest.mark.parametrize(
    ("strategy", "most"),
    [
        (strategies.trees(2, min_size=1000), 10),
        (strategies.histories(2, min_size=1000), 300),
        (strategies.edge_marked_trees(1000, min_size=2, max_size=2), 300),
        (strategies.terms(st.none(), {range(2, 50): "".format}, min_size=200, max_size=200), 2000),
    ],
)
def test_a_large_example_takes_few_choices_since_each_is_slow(strategy, most):
    @settings(max_examples=3)
    @given(st.data())
    def check(data):
        data.draw(strategy)
        assert len(data.conjecture_data.nodes) <= most

    check()


@pytest.mark.parametrize("bound", [1, 3, 255, 256, 257, 10**6])
def test_numbers_cut_from_blocks_cover_their_range(bound):
    @st.composite
    def numbers(draw):
        choices = Choices(draw)
        return [choices.below(bound) for _ in range(1000)][200:]

    first, *others = examples(numbers(), 4)
    found = set().union(*others)
    assert set(first) == {0}
    assert {3 * x // bound for x in found} == {3 * x // bound for x in (0, bound // 2, bound - 1)}


@pytest.mark.long
def test_late_steps_of_a_long_history_shrink_too():
    histories = strategies.histories(2, min_size=150, max_size=150)
    plain = settings(phases=[Phase.generate, Phase.shrink])
    least = find(histories, lambda h: h.steps[-1].letter, random=Random(0), settings=plain)
    assert [step.letter for step in least.steps] == [0] * 149 + [1]
    assert not any(step.positions for step in least.steps)


def test_terms_do_not_recurse():
    deep = strategies.terms(st.just(0), {1: lambda depth: depth + 1}, min_size=1000)
    assert set(examples(deep, 3)) == {1000}


@pytest.mark.parametrize("strategy", [s for s in SIZE if s is not trees_as_terms])
def test_the_arity_may_be_a_strategy(strategy):
    values = examples(strategy(st.sampled_from([1, 4]), max_size=3), 20)
    firsts = [x[0] if isinstance(x, PVector | dp.History) else x for x in values]
    assert {getattr(x, "tree", x).d for x in firsts} == {1, 4}


PASTED = {**vars(dp), "pvector": pvector, "flip": FLIP}


@pytest.mark.parametrize(
    "strategy",
    [
        *(s(3, min_size=90) for s in SIZE if s is not trees_as_terms),
        strategies.histories(2, min_size=1, rule=MINE),
    ],
)
def test_a_counterexample_is_printed_as_code(strategy):
    seen = []

    @settings(phases=[Phase.generate])
    @given(strategy)
    def fails(value):
        seen.append(value)
        raise ValueError

    with pytest.raises(ValueError) as caught:
        fails()
    printed = caught.value.__notes__[0].partition("value=")[2].rpartition(",")[0]
    assert eval(printed, PASTED) == seen[-1]
    with pytest.raises(AssertionError) as caught:
        laws.assert_inverse(len, abs, [seen[-1]])
    assert eval(str(caught.value).splitlines()[0].partition("x = ")[2], PASTED) == [seen[-1]]
    assert len(repr(seen[-1])) < 400


def test_the_type_of_trees_is_registered():
    assert {tree.d for tree in examples(st.from_type(dp.Tree), 100)} == {1, 2, 3, 4, 5}


def test_each_set_of_buds_is_marked():
    marked = examples(strategies.edge_marked_trees(3, max_size=2), 60)
    assert {tuple(sorted(each.buds)) for each in marked} == {(), (0,), (1,), (0, 1)}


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
        (lambda: strategies.histories(st.just(2), rule="other"), "unknown rule"),
        (lambda: examples(strategies.trees(st.just(0)), 1), "not 0"),
        (lambda: strategies.terms(1, {1: abs}), "leaves must be a collection"),
        (lambda: strategies.terms(st.none(), {}), "one arity or more"),
        (lambda: strategies.terms(st.none(), {0: int}), "is a leaf"),
        (lambda: strategies.terms(st.none(), {"1": abs}), "'1'"),
        (lambda: strategies.terms(st.none(), {1: "abs"}), "must be a function"),
        (lambda: examples(strategies.terms(st.none(), {1: st.none()}, min_size=1), 1), "function"),
    ],
)
def test_bad_input_is_named(call, cause):
    with refused(cause):
        call()


@pytest.mark.parametrize(
    "wanted",
    [abc.Set, abc.Collection, abc.Sized, abc.Iterable[int], abc.Set[str], abc.Container[int]],
    ids=str,
)
def test_a_request_for_another_collection_gets_no_tree(wanted):
    kinds = set(map(type, examples(st.from_type(wanted), 40)))
    assert len(kinds) > 1
    assert [kind for kind in kinds if kind.__module__.startswith("dary_fp")] == []
