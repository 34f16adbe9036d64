"""`Growth.depths`, against `origins` and `word`, and against its exact law."""

from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement
from math import comb as binomial

import numpy as np
import pytest
from scipy.stats import chisquare

import dary_fp as dp
from dary_fp.growth.engines import depths
from dary_fp.growth.rules.domains import all_steps
from tests.helpers import GROWTHS, MINE, comb, compiling, long, manual, refused

PLAIN = [(d, rule) for rule in ("shuffled", "haas-stephenson", "nested") for d in (1, 2, 3)]


def by_words(g, start):
    """A row for each node of `g[start]`, with its depth in each tree from there on."""
    rows = np.empty((len(g[start]), len(g) - start), int)
    for k in range(start, len(g)):
        for origin, word in zip(g.origins(start, k), g[k], strict=True):
            if origin >= 0:
                rows[origin, k - start] = len(word)
    return rows.tolist()


@pytest.mark.parametrize("compiled", [False, long(True)])
@pytest.mark.parametrize(("d", "rule"), [*GROWTHS, *PLAIN])
def test_every_node_has_the_depth_of_its_word(d, rule, compiled, monkeypatch):
    monkeypatch.setattr("dary_fp.growth.engines.links._AT_ONCE", 4 * d)
    monkeypatch.setattr("dary_fp.internal.jit._CELLS_A_PLAIN_SLICE", 20)
    trunk = dp.grow(d, 9, seed=1, rule=rule, initial=dp.sample(d, 2, seed=1))
    branch, whole = trunk.rewind(5).extend(7, seed=2), dp.grow(d, 12, seed=3, rule=rule)
    with compiling(compiled):
        for g, start in (branch, 0), (branch, 2), (whole, 0), (whole, 1):
            expected = by_words(g, start)
            assert [g.depths(p, start).tolist() for p in range(len(expected))] == expected


@pytest.mark.long
@pytest.mark.parametrize(("d", "rule"), [*GROWTHS, *PLAIN])
def test_every_node_has_it_in_a_longer_growth(d, rule):
    g = dp.grow(d, 120, seed=1, rule=rule, initial=comb(d, 10))
    expected = by_words(g, 30)
    assert [g.depths(p, 30).tolist() for p in range(len(expected))] == expected


@pytest.mark.parametrize("rule", ["marckert", "shuffled", "nested"])
def test_stop_counts_as_an_index_does(rule):
    g = dp.grow(3, 9, seed=1, rule=rule)
    whole = g.depths(4, 2)
    assert whole.dtype == np.int32 and len(whole) == 8
    assert g.depths(4, -8, -3).tolist() == whole[:6].tolist()
    assert g.depths(4, 2, 2).tolist() == [len(g[2].word(4))]


@pytest.mark.parametrize("arguments", [(7, 2), (-1, 2), (0, 5, 4), (0, 10), (0.5, 1), (0, None)])
def test_bad_arguments_are_refused_as_by_follow(arguments):
    h = dp.grow(3, 9, seed=1)
    with pytest.raises(dp.DaryError) as expected:
        h.follow(*arguments)
    for g in h, dp.grow(3, 9, seed=1, rule="shuffled"):
        with refused(str(expected.value)):
            g.depths(*arguments)


@pytest.mark.parametrize("d", [1, 3])
def test_an_own_rule_is_refused_as_by_origins(d):
    h = dp.grow(d, 3, seed=1, rule=MINE)
    with pytest.raises(dp.DaryError) as expected:
        h.origins(1)
    with refused(str(expected.value)):
        h.depths(0, 1)


def exact_law(d, n, depth):
    """The law of the next depth, as the manual gives it."""
    places = d * n + d - 1
    ways = {j: binomial(places - j, d - 2) for j in range(1, depth + 1)}
    ways[depth + 1] = binomial(places - depth, d - 1)
    return {j: Fraction(count, binomial(places, d - 1)) for j, count in ways.items()}


@pytest.mark.parametrize(("d", "n"), [(2, 3), (3, 2), long(3, 3), long(4, 2)])
def test_the_next_depth_has_its_exact_law_whatever_the_tree(d, n):
    for tree in dp.all_trees(d, n):
        futures = [dp.replay(d, [step], initial=tree) for step in all_steps(d, n)]
        for position, word in {len(w): (p, w) for p, w in enumerate(tree)}.values():
            counts = Counter(h.depths(position, 0)[1] for h in futures)
            law = {depth: Fraction(count, len(futures)) for depth, count in counts.items()}
            assert law == exact_law(d, n, len(word))


@pytest.mark.long
def test_shuffled_has_the_same_law():
    tree, law = comb(3, 5), exact_law(3, 5, 4)
    found = dp.survey_histories(
        lambda g: g.depths(4, 0)[1], 3, 1, 5000, seed=1, rule="shuffled", initial=tree
    )
    assert set(found) == set(law)
    counts = [found.count(depth) for depth in law]
    assert chisquare(counts, [float(5000 * chance) for chance in law.values()]).pvalue > 0.001


@pytest.mark.parametrize("rule", ["marckert", "remy", "third", "shuffled"])
def test_the_path_is_seldom_walked(rule, monkeypatch):
    walked, walk_up = [], depths._walk_up
    monkeypatch.setattr(depths, "_walk_up", lambda *a: walked.append(walk_up(*a)) or walked[-1])
    with compiling(False):
        found = dp.grow(2, 300, seed=1, rule=rule, initial=dp.sample(2, 900, seed=1)).depths(900, 0)
    assert 0 < sum(walked) < found.sum() / 10


def test_compiled_steps_on_a_comb_come_in_slices_so_that_ctrl_c_acts(monkeypatch):
    lengths = []
    with compiling(True):
        g = dp.grow(2, 500, seed=1, rule="shuffled", initial=comb(2, 150_000))
        monkeypatch.setattr(
            depths._take_and_follow, "compiled", lambda *a: lengths.append(len(a[0]))
        )
        g.depths(150_000, 0)
    assert sum(lengths) == 500 and max(lengths) < 120


@pytest.mark.parametrize("rule", ["marckert", "shuffled"])
@pytest.mark.parametrize(("d", "start"), [(3, 2), long(1, 4), long(2, 6), long(5, 3)])
def test_the_manuals_recipe_gives_the_distance_between_two_words(d, start, rule):
    names = manual("recipes.md")
    g = dp.grow(d, start + 25, seed=1, rule=rule)
    words = [dict(zip(g.origins(start, k), g[k], strict=True)) for k in range(start, len(g))]
    for p, q in combinations_with_replacement(range(len(g[start])), 2):
        # An edge is named by the word below it, and lies on the way if it is above just one end.
        above = [[{w[n][: i + 1] for i in range(len(w[n]))} for n in (p, q)] for w in words]
        assert names["distances"](g, p, q, start).tolist() == [len(a ^ b) for a, b in above]
