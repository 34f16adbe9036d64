"""Terms with weights, against the chance that the manual states for each."""

import tracemalloc
from collections import Counter, OrderedDict, deque
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import accumulate, islice
from math import factorial, inf, nan, prod
from operator import add, mul, neg

import numpy as np
import pytest
from hypothesis import strategies as st
from pyrsistent import pmap
from scipy.stats import chisquare

import dary_fp as dp
from dary_fp import strategies
from dary_fp.uniform.terms import weighted
from tests.helpers import ROOT, digest, examples, long, refused, words


def operator(name):
    """A term is its postfix: a leaf is (0, value), and an operator is (arity, name)."""

    def function(*operands):
        parts = (each if isinstance(each, tuple) else ((0, each),) for each in operands)
        return (*(symbol for part in parts for symbol in part), (len(operands), name))

    return function


F, G, H = map(operator, "fgh")
LEAVES = {"x": 3, "never": 0, range(2): 2}
NODES = {range(2, 4): {H: 3}, 1: {F: 1, G: 0}, 2: {G: 2}}
SHARES = {(0, "x"): 3 / 5, (0, 0): 1 / 5, (0, 1): 1 / 5}
SHARES |= {(1, "f"): 1 / 6, (2, "h"): 1 / 4, (2, "g"): 1 / 3, (3, "h"): 1 / 4}


def chance(term, shares):
    term = term if isinstance(term, tuple) else ((0, term),)
    n, total = sum(k > 0 for k, _ in term), len(term) - 1
    arranged = factorial(n) * factorial(total + 1 - n) / factorial(total)
    return arranged * prod(shares[symbol] for symbol in term)


@pytest.mark.parametrize("count", [20_000, long(500_000)])
@pytest.mark.parametrize(
    ("leaves", "shares", "sizes"),
    [(LEAVES, SHARES, range(2)), (["x"], SHARES | {(0, "x"): 1}, range(3, 4))],
)
def test_every_small_term_has_its_stated_chance(leaves, shares, sizes, count):
    law = {term: chance(term, shares) / len(sizes) for term in dp.all_terms(leaves, NODES, sizes)}
    assert sum(law.values()) == pytest.approx(1)
    seen = Counter(dp.sample_terms(leaves, NODES, sizes, count, seed=1))
    assert seen.keys() == law.keys()
    assert chisquare([seen[t] for t in law], [count * p for p in law.values()]).pvalue > 1e-3


@pytest.mark.parametrize("leaves", [1, 500])
def test_the_mix_of_operators_does_not_depend_on_the_leaves(leaves):
    calls = Counter()

    def counted(name):
        return lambda *_: calls.update([name])

    nodes = {1: {counted("neg"): 1, counted("sin"): 1}, 2: {counted("add"): 5, counted("mul"): 3}}
    dp.sample_term(range(leaves), nodes, 50_000, seed=leaves)
    seen = [calls[name] for name in ("neg", "sin", "add", "mul")]
    assert chisquare(seen, [5_000, 5_000, 25_000, 15_000]).pvalue > 1e-3


def documented_terms(sizes, seed):
    """The draws for LEAVES and NODES, as the specification states them."""
    name = f"{sizes[0]} {sizes[-1]} {sizes.step}"
    purposes = "sizes", "operators", "places", "groups", "members"
    streams = {purpose: words(f"term {purpose} {name}", seed) for purpose in purposes}

    def fraction(purpose):
        return (next(streams[purpose]) >> 11) / 2**53

    def pick(purpose, weights):
        sums = list(accumulate(weight / max(weights.values()) for weight in weights.values()))
        u = fraction(purpose)
        return next(key for key, total in zip(weights, sums, strict=True) if total / sums[-1] > u)

    operators = {(1, "f"): 1, (2, "h"): 1.5, (2, "g"): 2, (3, "h"): 1.5}
    while True:
        n = sizes[next(streams["sizes"]) % len(sizes)]
        row = [pick("operators", operators) for _ in range(n)]
        keys = [(fraction("places"), i) for i in range(1 + sum(k for k, _ in row))]
        spread = []
        for key in keys:
            if key in sorted(keys)[:n]:
                spread.append(row.pop(0))
            else:
                group = pick("groups", {("x",): 3, range(2): 2})
                spread.append((0, group[next(streams["members"]) % len(group)]))
        rotations = (spread[i:] + spread[:i] for i in range(len(spread)))
        yield next(tuple(r) for r in rotations if min(accumulate(1 - k for k, _ in r)) > 0)


@pytest.mark.parametrize("sizes", [range(1, 2), range(15, 16), range(1, 9, 2)])
@pytest.mark.parametrize("places", [1, 100, 1 << 14])
def test_terms_are_sampled_as_documented_whatever_the_blocks(sizes, places, monkeypatch):
    monkeypatch.setattr(weighted, "_PLACES_A_BLOCK", places)
    terms = list(dp.sample_terms(LEAVES, NODES, sizes, 50, seed=5))
    assert terms == list(islice(documented_terms(sizes, 5), 50))
    assert dp.sample_term(LEAVES, NODES, sizes, seed=5) == terms[0]


def test_a_seeds_terms_are_pinned():
    cases = [(LEAVES, 15), (LEAVES, range(6)), (range(500), 40)]
    found = [digest(map(str, dp.sample_terms(a, NODES, n, 1500, seed=7))) for a, n in cases]
    assert found == ["902704b394ad2f8b", "a8cbcb55d92e7813", "1ebcf1dc06755f6f"]


def test_one_seed_at_two_sizes_gives_unrelated_terms():
    a, b = (dp.sample_term(range(10**9), {2: {F: 1}}, n, seed=1) for n in (30, 31))
    assert set(a) & set(b) == {(2, "f")}


def test_small_terms_are_made_lazily_in_small_blocks():
    tracemalloc.start()
    deque(islice(dp.sample_terms([0], {2: {max: 1}}, 15, 10**12, seed=1), 1500), 0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4_000_000


@pytest.mark.parametrize(
    "unit",
    [10**400, Fraction(1, 10**400), 2.0**1022, 5e-324, Decimal("0.1"), np.int8(9), np.float32(0.5)],
    ids=lambda unit: type(unit).__name__,
)
def test_only_the_ratios_of_weights_matter(unit):
    def terms(unit):
        nodes = {1: OrderedDict({F: unit}), 2: {G: 3 * unit}}
        return list(dp.sample_terms({"x": 3 * unit, "y": 2 * unit}, nodes, 5, 20, seed=1))

    assert terms(unit) == terms(1)


def test_a_tiny_weight_beside_a_huge_one_is_counted_but_not_met():
    nodes = {1: {F: 10**400, G: 5e-324}}
    assert dp.count_terms([0], nodes, 2) == 4
    assert set(dp.sample_terms([0], nodes, 1, 50, seed=1)) == {F(0)}


def test_a_range_of_one_size_gives_the_terms_of_that_size():
    description = ["x", "y"], {1: {"-{}".format: 1}, 2: {"({} + {})".format: 3}}
    alone, *ranges = (
        list(dp.sample_terms(*description, n, 20, seed=1))
        for n in (5, range(5, 6), range(5, 6, 2), range(5, 4, -3))
    )
    assert ranges == [alone] * 3


def test_a_range_of_leaves_may_be_long_and_of_any_integers():
    far = range(10**30, 10**30 - 2**61, -1)
    assert dp.count_terms({"x": 1, far: 1}, {}, 0) == 2**61 + 1
    assert all(leaf in far for leaf in dp.sample_terms({far: 1}, {}, 0, 9, seed=1))
    assert dp.sample_term([range(3)], {1: {len: 1}}, 1) == 3  # in a list, it is one leaf


def test_the_other_calls_look_only_at_which_weights_are_0():
    listed = ["x", 0, 1], {1: F, 2: [H, G], 3: H}
    assert list(dp.all_terms(LEAVES, NODES, 2)) == list(dp.all_terms(*listed, 2))
    assert dp.count_terms(LEAVES, NODES | {10_000: {F: 0}}, 90) == dp.count_terms(*listed, 90)
    nodes = {1: {F: 1e-9, G: 0}, 2: {G: 0}}
    for leaves in LEAVES, {"x": 1e-9, "never": 0, 0: 1, 1: 1}:
        found = set(examples(strategies.terms(leaves, nodes, max_size=1), 100))
        assert found == set(dp.all_terms(leaves, nodes, range(2)))


CALLS = [
    lambda *description: dp.count_terms(*description, 2),
    lambda *description: dp.all_terms(*description, 2),
    lambda *description: dp.sample_terms(*description, 2, 1),
    strategies.terms,
]


@pytest.mark.parametrize("call", CALLS)
def test_a_bad_weight_is_refused_by_the_name_of_its_symbol(call):
    for weight in (
        -1,
        nan,
        inf,
        np.float32(nan),
        Decimal("inf"),
        "3",
        None,
        1j,
        True,
        np.timedelta64(1, "s"),
    ):
        with refused("weight of the leaf 'y' must be a finite number"):
            call({"x": 1, "y": weight}, {1: {neg: 1}})
        with refused("weight of the operator mul must be a finite number"):
            call(["x"], {2: {add: 1, mul: weight}})


@pytest.mark.parametrize(
    ("leaves", "nodes", "causes"),
    [
        ({"x": 0, "y": 0.0}, {1: {neg: 1}}, ["every leaf has the weight 0", "'x', 'y'"]),
        (["x"], {1: {neg: 0}, 2: {add: 0}}, ["every operator has the weight 0", "neg, add"]),
        (["x"], {1: {neg: 1}, 2: add}, ["arity 2", "[add, mul]", "{add: 5, mul: 3}"]),
        (["x"], {1: {neg: 0}, 2: [add]}, ["arity 2", "other operators have weights"]),
        ({"x": 1}, {1: [neg]}, ["the leaves have weights", "[add, mul]", "{add: 5, mul: 3}"]),
        (pmap({"x": 1}), {1: {neg: 1}}, ["fixed order"]),
        (["x"], {1: pmap({neg: 1})}, ["fixed order"]),
        (["x"], {1: {"neg": 1}}, ["must be a function, not 'neg'"]),
        ({}, {1: {neg: 1}}, ["leaves is empty"]),
        ({range(0): 1}, {1: {neg: 1}}, ["holds no leaf"]),
        ({range(2**62): 1, "x": 1}, {1: {neg: 1}}, ["2**62"]),
        ({range(2**64): 1}, {1: {neg: 1}}, ["2**62"]),
    ],
)
def test_a_description_that_gives_no_law_is_refused_at_once(leaves, nodes, causes):
    for call in CALLS:
        with refused(*causes):
            call(leaves, nodes)


def test_a_strategy_may_give_the_only_operators_that_are_left():
    nodes = {2: {add: 0}, 1: st.just(neg)}
    assert set(examples(strategies.terms([1], nodes, max_size=1), 20)) == {1, -1}


def test_both_spellings_that_the_error_shows_work():
    for nodes in {1: [neg], 2: [add, mul]}, {1: {neg: 1}, 2: {add: 5, mul: 3}}:
        assert dp.count_terms(["x", "y"], nodes, 1) == 10


@pytest.mark.parametrize("call", [strategies.terms, partial(dp.sample_term, n=1)])
def test_a_try_at_several_types_is_pointed_to_the_recipe(call):
    with refused("weight of the leaf 's'", "one type", '"Well-typed terms" in docs/terms.md'):
        call({"s": ["skip"], "e": ["x"]}, {"s": {2: max}})
    assert "\n## Well-typed terms\n" in (ROOT / "docs" / "terms.md").read_text(encoding="utf-8")
    with pytest.raises(dp.DaryError, match=r"not -1$"):
        call({"s": -1}, {2: {max: 1}})
