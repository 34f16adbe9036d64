"""A failure ends at the least size that shows it."""

import re
from itertools import pairwise
from random import Random
from unittest.mock import Mock

import pytest
from hypothesis import Phase, find, settings

from dary_fp import strategies
from dary_fp.strategies import filling
from tests.helpers import long

PLAIN = settings(max_examples=2000, phases=[Phase.generate, Phase.shrink])
SUMS = strategies.terms(list("abc"), {2: "({}+{})".format})
FORMULAS = strategies.terms(
    list("abcd"), {1: "(-{})".format, 2: ["({}+{})".format, "({}*{})".format]}
)
LISTS = strategies.terms(list("abc"), {range(1, 5): lambda *items: f"({','.join(items)})"})
EDGES, LEAVES = strategies.edge_marked_trees(3), strategies.leaf_marked_trees(3)
FORESTS, EXCURSIONS = strategies.forests(3), strategies.excursion_forests(3)
HISTORIES = strategies.histories(3)


def holds(*parts):
    return lambda text: all(part in text for part in parts)


def ends_in(words, ending):
    return any(word[-len(ending) :] == ending for word in words)


def letters(h):
    return [step.letter for step in h.steps]


# For each kind of value: its size, and some cases. A case is a strategy, a failure and its least n.
KINDS = {
    "terms": (
        lambda text: text.count("("),
        [
            (SUMS, holds("b", "c"), 1),
            (SUMS, lambda text: text.count("c") >= 3, 2),
            (FORMULAS, holds("*", "d"), 1),
            (FORMULAS, holds("*", "+", "-", "d"), 3),
            (LISTS, holds("c,c"), 1),
        ],
    ),
    "marked edges": (
        lambda marked: marked.tree.n,
        [
            (EDGES, lambda marked: ends_in(marked.edges, (2, 2)), 2),
            (EDGES, lambda marked: any(edge[:2] == (1, 2) for edge in marked.edges), 2),
            (EDGES, lambda marked: sum(len(edge) >= 2 for edge in marked.edges) == 2, 2),
            (EDGES, lambda marked: any(sum(edge) >= 9 for edge in marked.edges), 5),
        ],
    ),
    "marked leaves": (
        lambda marked: marked.tree.n,
        [
            (LEAVES, lambda marked: ends_in(marked.leaves, (2, 2)), 2),
            (LEAVES, lambda marked: all(leaf[0] == 2 for leaf in marked.leaves), 2),
            (LEAVES, lambda marked: ends_in(marked.leaves, (0, 1, 2)), 3),
        ],
    ),
    "forests": (
        lambda forest: sum(marked.tree.n for marked in forest),
        [
            (FORESTS, lambda forest: ends_in(forest[1].leaves, (1, 0)), 2),
            (EXCURSIONS, lambda forest: forest[2].tree.n >= 2, 2),
        ],
    ),
    "histories": (
        lambda h: h.n,
        [
            (HISTORIES, lambda h: letters(h).count(2) >= 3, 3),
            (HISTORIES, lambda h: (2, 1) in pairwise(letters(h)), 2),
            (HISTORIES, lambda h: letters(h).count(1) >= 9, 9),
        ],
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_failure_of_each_kind_ends_at_its_least_size(kind):
    size, [(strategy, fails, least), *_] = KINDS[kind]
    assert size(find(strategy, fails, settings=PLAIN, random=Random(0))) == least


@pytest.mark.long
@pytest.mark.parametrize("kind", KINDS)
def test_at_least_17_searches_in_20_end_at_the_least_size(kind):
    size, cases = KINDS[kind]
    excesses = [
        size(find(strategy, fails, settings=PLAIN, random=Random(seed))) - least
        for strategy, fails, least in cases
        for seed in range(1, 6)
    ]
    assert min(excesses) == 0 and excesses.count(0) >= 17 / 20 * len(excesses)


def least_of_each_seed(kind, strategy, fails):
    size, _ = KINDS[kind]
    return {size(find(strategy, fails, settings=PLAIN, random=Random(seed))) for seed in range(4)}


@pytest.mark.long
def test_a_step_in_the_middle_of_a_history_can_go():
    assert least_of_each_seed("histories", HISTORIES, lambda h: letters(h).count(2) >= 6) == {6}


@pytest.mark.long
def test_a_mark_moves_up_when_its_node_goes():
    def fails(marked):
        return any(edge[:2] == (1, 2) for edge in marked.edges)

    assert least_of_each_seed("marked edges", EDGES, fails) == {2}


@pytest.mark.long
def test_a_node_of_a_tree_gives_way_to_its_child():
    marked = strategies.edge_marked_trees(2, max_size=100)
    assert least_of_each_seed("marked edges", marked, lambda m: "110010100" in m.tree.code) == {4}


@pytest.mark.long
def test_a_subterm_takes_the_place_of_a_wide_node_above_it():
    wide = strategies.terms(list("abc"), {7: lambda *items: f"({','.join(items)})"})
    assert least_of_each_seed("terms", wide, holds("c,c,b,b,c")) == {1}


@pytest.mark.long
def test_a_subterm_at_the_greatest_height_keeps_its_meaning_when_it_moves_up():
    nodes = {1: "(-{})".format, 2: ["({}+{})".format, "({}*{})".format], 3: "({}?{}:{})".format}
    bounded = strategies.terms(list("abc"), nodes, min_size=3, max_height=4)
    assert least_of_each_seed("terms", bounded, re.compile(r":\(\w\*").search) == {3}


@pytest.mark.parametrize(
    ("kind", "strategy", "fails"),
    [
        ("histories", strategies.histories(3, max_size=300), lambda h: letters(h).count(2) >= 3),
        ("terms", strategies.terms(list("abc"), {2: "({}+{})".format}, max_size=300), holds(*"bc")),
    ],
)
@pytest.mark.parametrize("seed", [0, long(1), long(2)])
def test_a_small_failure_in_a_large_example_is_soon_found_in_a_small_one(
    kind, strategy, fails, seed
):
    sizes, (size, _) = [], KINDS[kind]
    find(strategy, lambda x: sizes.append(size(x)) or fails(x), settings=PLAIN, random=Random(seed))
    assert sum(each > 60 for each in sizes) <= 10


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
def test_the_plan_of_a_term_goes_early_since_it_fixes_the_arities(seed, monkeypatch):
    plans, counts = Mock(wraps=filling.choose_plan), []

    def fails(text):
        if text.count("(") >= 12:
            counts.append(plans.call_count)
        return text.count("(") >= 12

    monkeypatch.setattr(filling, "choose_plan", plans)
    find(FORMULAS, fails, settings=PLAIN, random=Random(seed))
    assert counts[-1] - counts[0] < 40


@pytest.mark.parametrize("seed", [0, long(1), long(2)])
def test_a_term_keeps_its_limits_while_it_shrinks(seed):
    def node(*children):
        sizes, heights, leaves = zip(*children, strict=True)
        return 1 + sum(sizes), 1 + max(heights), "".join(leaves)

    def fails(term):
        assert 5 <= term[0] <= 9 and term[1] <= 3
        return "bb" in term[2]

    limits = {"min_size": 5, "max_size": 9, "max_height": 3}
    terms = strategies.terms([(0, 0, "a"), (0, 0, "b")], {1: node, range(2, 4): node}, **limits)
    assert find(terms, fails, settings=PLAIN, random=Random(seed))[0] == 5
