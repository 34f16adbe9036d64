"""The growths on links, each against a few plain lines on sets of words."""

import copy
import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import cache, partial
from itertools import count, islice, pairwise, product
from math import comb
from operator import attrgetter

import numpy as np
import pytest
from scipy.stats import chisquare

import dary_fp as dp
from dary_fp import laws, pictures, strategies
from dary_fp.growth.engines import links
from dary_fp.growth.rules import nested
from dary_fp.growth.rules.definition import PlainRule
from dary_fp.growth.rules.table import RULES
from tests.helpers import (
    GROWTHS,
    LOPSIDED,
    MINE,
    compiling,
    is_interrupted,
    long,
    lopsided,
    refused,
    words,
)

HS = "haas-stephenson"
LINKED = ["shuffled", HS, "nested"]
PLAIN_RULES = [rule for rule in RULES.values() if isinstance(rule, PlainRule)]


def below(tree, word):
    return {w[len(word) :]: node for w, node in tree.items() if w[: len(word)] == word}


def put(tree, word, subtree):
    kept = {w: node for w, node in tree.items() if w[: len(word)] != word}
    return kept | {word + w: node for w, node in subtree.items()}


def fork(node, children):
    return {(): node} | {(i, *w): x for i, child in enumerate(children) for w, x in child.items()}


def edge(tree, d, slot):
    """Edge `d*k + 1 + i` leads to child `i` of the internal node that step `k` made."""
    k, i = divmod(slot - 1, d)
    return (*next(w for w, node in tree.items() if node == d * k + 1), i) if slot else ()


# A tree is a dict from each word to the number of its node. Step k makes d*k + 1 to d*k + d.


def shuffled_step(tree, d, k, stream):
    *swaps, letter = (next(stream) % b for b in [*range(d * k + 1, d * k + d), d])
    tree = fork(d * k + 1, [*({(): d * k + 2 + i} for i in range(d - 1)), tree])
    for i in reversed(range(d - 1)):
        other = edge(tree, d, 1 + swaps[i])
        tree = put(put(tree, other, below(tree, (i,))), (i,), below(tree, other))
    return put(put(tree, (letter,), below(tree, (d - 1,))), (d - 1,), below(tree, (letter,)))


def haas_stephenson_step(tree, d, k, stream):
    word, letter = edge(tree, d, next(stream) % (d * k + 1)), next(stream) % d
    children = [*({(): d * k + 2 + i} for i in range(d - 1)), below(tree, word)]
    children[letter], children[-1] = children[-1], children[letter]
    return put(tree, word, fork(d * k + 1, children))


@cache
def forests(d, k, m):
    return k * comb(d * m + k, m) // (d * m + k)


def chance_of_entering(d, k, a, m):
    def law(m, j):
        return Fraction(forests(d, 1, j) * forests(d, k - 1, m - j), forests(d, k, m))

    return sum(law(m, j) - law(m + 1, j) for j in range(a + 1)) / law(m, a) if k > 1 else 1


def nested_step(tree, d, k, stream):
    word = ()
    while (*word, 0) in tree:
        uniform, passing = Fraction(next(stream) >> 11, 2**53), 1
        sizes = [len(below(tree, (*word, i))) // d if d > 1 else 0 for i in range(d)]
        for i in range(d):
            passing *= 1 - chance_of_entering(d, d - i, sizes[i], sum(sizes[i:]))
            if uniform >= passing:
                break
        word += (i,)
    return tree | {(*word, i): d * k + 1 + i for i in range(d)}


STEPS = {"shuffled": shuffled_step, HS: haas_stephenson_step, "nested": nested_step}


@pytest.mark.parametrize("is_compiled", [False, long(True)])
@pytest.mark.parametrize(("d", "n"), [(1, 6), (2, 40), (3, 30), (7, 9)])
@pytest.mark.parametrize("rule", LINKED)
def test_a_growth_is_its_plain_steps_on_the_documented_draws(rule, d, n, is_compiled, monkeypatch):
    monkeypatch.setattr(links, "_AT_ONCE", 16)  # so that small cases cross every seam
    monkeypatch.setattr(links, "_PASS", 11)
    monkeypatch.setattr(nested, "_NUMBERS_AT_ONCE", 41)
    stream, trees = words(rule, 5), [{(): 0}]
    for k in range(n):
        trees.append(STEPS[rule](trees[-1], d, k, stream))
    numbers = [[tree[word] for word in sorted(tree)] for tree in trees]
    with compiling(is_compiled):
        g = dp.grow(d, n, seed=5, rule=rule)
        assert g.tree == set(trees[-1])
        assert list(g) == list(reversed(g))[::-1] == [set(tree) for tree in trees]
        assert g.heights().tolist() == [max(map(len, tree)) for tree in trees]
        for k in (n, 0, n // 2):
            assert g.births(k).tolist() == [-(-node // d) for node in numbers[k]]
            old = {node: position for position, node in enumerate(numbers[k])}
            assert g.origins(k).tolist() == [old.get(node, -1) for node in numbers[n]]


@pytest.mark.parametrize("d", [1, 2, 3])
@pytest.mark.parametrize("rule", LINKED)
def test_legs_from_a_first_tree_are_plain_steps_on_the_documented_draws(rule, d):
    first = dp.sample(d, 8, seed=3)
    postorder = sorted(first.internal, key=lambda word: (*word, d))
    tree = dict.fromkeys(first, 0) | {word: d * k + 1 for k, word in enumerate(postorder)}
    g = dp.grow(d, 9, seed=5, rule=rule, initial=first).extend(9, seed=6)
    for seed, start in (5, 8), (6, 17):
        skipped = {"shuffled": d * start, HS: 2 * start, "nested": 0}[rule]
        name = f"nested from {start}" if rule == "nested" else rule
        stream = islice(words(name, seed), skipped, None)
        for size in range(start, start + 9):
            tree = STEPS[rule](tree, d, size, stream)
            assert g[size - 7] == set(tree)
    assert g.births().tolist() == [max(0, -(-tree[word] // d) - 8) for word in sorted(tree)]


@pytest.mark.long
@pytest.mark.parametrize(("rule", "n"), [("shuffled", 40_000), (HS, 40_000), ("nested", 1_500)])
def test_compiled_and_interpreted_growths_agree(rule, n):
    def results(is_compiled):
        with compiling(is_compiled):
            g = dp.grow(3, n, seed=2, rule=rule)
            return g.tree.code, g.births().tolist(), g.heights().tolist()

    assert results(True) == results(False)


@pytest.mark.parametrize("rule", LINKED)
def test_a_tree_is_the_last_of_the_shorter_growth(rule):
    g = dp.grow(3, 200, seed=3, rule=rule)
    for k in (0, 150, 1, 77, 200):
        assert g[k] == dp.grow(3, k, seed=3, rule=rule).tree
    assert (g.index(g[77]), g[9] in g, [t.n for t in g[-1:0:-90]]) == (77, True, [200, 110, 20])
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(g.__getitem__, range(0, 200, 7))) == list(g[:200:7])


def test_haas_stephenson_is_the_last_tree_of_its_growth():
    assert dp.haas_stephenson(3, 500, seed=4) == dp.grow(3, 500, seed=4, rule=HS).tree


def test_reading_trees_in_increasing_order_takes_each_step_once(monkeypatch):
    taken, grow = [], links.Links.grow
    monkeypatch.setattr(links.Links, "grow", lambda s, e, n: taken.append(n - s.n) or grow(s, e, n))
    g = dp.grow(3, 100, seed=1, rule="shuffled")
    assert [g[k].n for k in (10, 11, 50, 100)] == [10, 11, 50, 100]
    assert sum(taken) == 100


@pytest.mark.parametrize("rule", LINKED)
def test_an_interrupted_growth_goes_on_rightly(rule):
    expected = dp.grow(3, 12, seed=1, rule=rule).tree
    with compiling(False):
        for lines in count(0, 5):
            g = dp.grow(3, 12, seed=1, rule=rule)
            assert g[4].n == 4  # which leaves arrays for the next call to go on with
            if not is_interrupted(partial(g.__getitem__, 9), lines):
                break
            assert g.tree == expected
    assert lines > 50


def test_a_suspended_fold_does_not_spoil_its_growth():
    g, fresh = (dp.grow(2, 300, seed=1, rule="nested") for _ in range(2))
    assert len(list(zip(g.folds(int, max), g[50:], strict=False))) == 251
    assert g.tree == fresh.tree


@pytest.mark.parametrize("start", [0, 4])
@pytest.mark.parametrize("rule", PLAIN_RULES, ids=attrgetter("name"))
def test_a_drawer_goes_on_from_any_size_whatever_it_and_the_links_remember(rule, start):
    first, end = dp.sample(3, start, seed=1), start + 12

    def grown(size, draw):
        tree = links.Links(first)
        tree.grow(draw(tree, size), size)
        return tree

    expected = grown(end, rule.drawer(start, 5)).tree(False)
    for size, seen, has_notes in product(range(start, end, 3), range(start, end, 5), (True, False)):
        tree, draw = grown(size, rule.drawer(start, 5)), rule.drawer(start, 5)
        grown(seen, draw)
        tree.notes = tree.notes if has_notes else None
        tree.grow(draw(tree, end), end)
        assert tree.tree(False) == expected


@pytest.mark.parametrize("rule", LINKED)
def test_a_growth_is_a_value(rule):
    g = dp.grow(3, 20, rule=rule)
    same = pickle.loads(pickle.dumps(g))
    assert (type(same), same.rule) == (dp.Growth, rule) and copy.deepcopy(g) is g
    assert {g: 1}[same] == 1 and same.tree == dp.grow(3, 20, seed=g.seed, rule=rule).tree
    assert pickle.loads(pickle.dumps(g[::-3])) == list(g)[::-3]
    assert g not in (dp.grow(3, 20, rule=rule), dp.grow(3, 20, seed=g.seed))
    assert isinstance(dp.grow(3, 1), dp.Growth)


@pytest.mark.parametrize(
    ("d", "n"), [(1, 3), (2, 6), (3, 4), (4, 3), (9, 2), long(2, 8), long(3, 6)]
)
@pytest.mark.parametrize("rule", ["shuffled", "nested"])
def test_the_law_is_exactly_uniform(rule, d, n):
    assert dict(dp.exact_law(d, n, rule=rule)) == dict.fromkeys(
        dp.all_trees(d, n), Fraction(1, dp.count(d, n))
    )


@pytest.mark.parametrize("rule", LINKED)
@pytest.mark.long
def test_two_trees_in_a_row_follow_their_exact_law(rule):
    law = {
        (tree.code, grown.code): chance * share
        for tree, chance in dp.exact_law(3, 2, rule=rule).items()
        for grown, share in dp.transitions(tree, rule=rule).items()
    }
    draws = 1500
    seen = Counter(
        dp.survey_histories(lambda g: (g[2].code, g[3].code), 3, 3, draws, seed=1, rule=rule)
    )
    assert seen.keys() <= law.keys()
    assert chisquare([seen[x] for x in law], [float(law[x]) * draws for x in law]).pvalue > 1e-4


def unordered(law):
    merged = Counter()
    for tree, chance in law.items():
        merged[tree.fold(tuple, lambda *children: tuple(sorted(children)))] += chance
    return merged


@pytest.mark.parametrize(("d", "n"), [(2, 4), (3, 3), (4, 2)])
def test_shuffled_is_marckerts_chain_up_to_the_order_of_children(d, n):
    laws = [(dp.transitions(t, rule="shuffled"), dp.transitions(t)) for t in dp.all_trees(d, n)]
    assert all(unordered(ours) == unordered(his) for ours, his in laws)
    assert all(ours == his for ours, his in laws) == (d == 2)


@pytest.mark.parametrize("d", [1, 2, 3, 10])
def test_nested_trees_are_subsets(d):
    assert all(a < b for a, b in pairwise(dp.grow(d, 120, seed=d, rule="nested")))


def test_the_leaves_of_a_small_comb_have_their_known_chances():
    law = dp.transitions(dp.Tree.from_code("11000"), rule="nested")
    assert {tree.code: 5 * chance for tree, chance in law.items()} == {
        "1110000": 2,
        "1101000": 2,
        "1100100": 1,
    }


@pytest.mark.parametrize(("d", "m"), [(2, 60), (3, 60), (7, 30), (100, 30), (10_000, 12)])
def test_chances_in_doubles_are_those_in_fractions(d, m):
    table = nested.scaled_forests(d, m + 1)
    for k in {2, (d + 2) // 2, d}:
        for size in (0, 1, m):
            for a in {0, size // 2, min(size, size // 2 + 1), size}:
                exact = chance_of_entering(d, k, a, size)
                assert 0 <= exact <= 1
                assert nested.entering(table, k, a, size) == pytest.approx(exact, abs=1e-10)


def test_chances_in_doubles_have_the_closed_form_at_the_largest_size():
    m = nested.MAX_NESTED_SIZE - 2
    table = nested.scaled_forests(2, m + 1).data
    for a in (0, 7, m // 3, m // 2 + 1, m):
        exact = (a + 1) * (2 * a + 1) * (3 * m - 2 * a + 3) / ((m + 1) * (m + 2) * (2 * m + 3))
        assert nested.entering(table, 2, a, m) == pytest.approx(exact, abs=1e-8)


@pytest.mark.parametrize("is_compiled", [False, long(True)])
@pytest.mark.parametrize(("d", "rule"), [*GROWTHS, (12, "marckert"), (3, MINE)])
def test_the_heights_of_a_history_are_those_of_its_trees(d, rule, is_compiled):
    histories = [dp.grow(d, n, seed=n, rule=rule) for n in (0, 1, 150)]
    histories += [h for kind in LOPSIDED for h in lopsided(d, 12, kind, rule)]
    with compiling(is_compiled):
        for h in histories:
            heights = h.heights()
            assert (heights.dtype, heights.tolist()) == (np.int32, [tree.height for tree in h])


@pytest.mark.parametrize("rule", LINKED)
def test_what_needs_a_bijection_refuses_and_says_what_to_do(rule):
    g = dp.grow(2, 3, seed=1, rule=rule)
    for call, advice in (
        (lambda: dp.history_of(g.tree, rule=rule), "initial=tree"),
        (lambda: dp.replay(2, [], rule=rule), "load"),
        (lambda: dp.apply_step(g.tree, dp.random_step(g.tree), rule=rule), "grow(d, 1,"),
        (lambda: dp.transitions(g.tree, rule=rule, backward=True), "leave it out"),
        (lambda: dp.explain(dp.EdgeMarked(g.tree, buds=[0]), 0, rule=rule), "origins"),
        (lambda: pictures.to_html(g), ".gif"),
        (lambda: strategies.histories(2, rule=rule), "st.builds"),
        (lambda: g.steps, "save"),
        (lambda: g.append, "extend(1)"),
        (lambda: g.explain, "origins"),
        (lambda: g.follow, "origins"),
    ):
        with refused("no bijection", rule, advice):
            call()
    assert not hasattr(g, "steps") and not hasattr(g, "other")
    laws.check_rule(rule, 2, 3)


@pytest.mark.parametrize(("d", "n"), [(2, 200_001), (10_000, 501)])
def test_a_nested_growth_past_its_limit_is_refused_at_once(d, n):
    with refused("'nested'", "200,000", "5,000,000"):
        dp.grow(d, n, rule="nested")
    assert dp.grow(d, n - 1, rule="nested").n == n - 1


@pytest.mark.parametrize("name", ["shuffled", "nested"])
def test_an_own_rule_keeps_a_name_that_release_1_1_allowed(name, tmp_path):
    mine = dp.Bijection(MINE, MINE.inverse, name)
    h = dp.grow(3, 9, seed=1, rule=mine)
    dp.save(h, tmp_path / "f")
    assert dp.load(tmp_path / "f", rule=mine) == h
    assert (h.rule, h.tree) == (name, dp.grow(3, 9, seed=1, rule=MINE).tree)
