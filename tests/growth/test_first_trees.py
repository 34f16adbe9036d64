"""Growths from any tree, and plain growths of several legs."""

import json
import pickle
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

import dary_fp as dp
from dary_fp import pictures
from dary_fp.growth.rules.table import BIJECTIONS, RULES
from dary_fp.internal.display import in_full
from tests.helpers import FIXTURES, MINE, comb, compiling, long, refused

LINKED = [name for name in RULES if name not in BIJECTIONS]
OTHERS = [(d, rule) for d in (1, 3) for rule in ("marckert", *LINKED)]
CASES = [*((2, rule) for rule in RULES), *OTHERS]
EACH = pytest.mark.parametrize(("d", "rule"), [*CASES, (3, MINE)])


def future(d, rule, n=12):
    return dp.grow(d, n, seed=1, rule=rule, initial=dp.sample(d, 9, seed=2))


@EACH
def test_an_index_counts_steps(d, rule):
    g, first = future(d, rule), dp.sample(d, 9, seed=2)
    trees = list(g)
    assert (g[0], g.n, len(g), [tree.n for tree in trees]) == (first, 12, 13, list(range(9, 22)))
    assert [g[k] for k in (12, 0, -3, 5)] == [trees[k] for k in (12, 0, -3, 5)]
    assert list(reversed(g)) == trees[::-1] and g[-2:1:-3] == trees[-2:1:-3]
    assert (g.index(trees[4]), trees[4] in g, dp.Tree.leaf(d) in g) == (4, True, False)
    assert repr(g).endswith("seed=1 from size 9>")


@pytest.mark.parametrize("is_compiled", [False, long(True)])
@pytest.mark.parametrize(("d", "rule"), CASES)
def test_heights_births_and_origins_start_from_the_first_tree(d, rule, is_compiled):
    with compiling(is_compiled):
        for first in (dp.sample(d, 20, seed=d), comb(d, 20, "left"), comb(d, 1)):
            g = dp.grow(d, 15, seed=1, rule=rule, initial=first).extend(15, seed=2)
            assert g.heights().tolist() == [tree.height for tree in g]
            births = np.zeros(len(first), int)
            for k in range(1, 31):
                assert g.births(k - 1).tolist() == births.tolist()
                origins = g.origins(k - 1, k)
                assert sorted(origins) == [*[-1] * d, *range(len(births))]
                births = np.where(origins < 0, k, births[origins])
            assert np.array_equal(g.origins(0) >= 0, births == 0)


@EACH
def test_rewinding_and_going_on_with_the_same_seed_gives_the_same_growth(d, rule):
    for g in (future(d, rule), dp.grow(d, 12, seed=1, rule=rule)):
        for k in (0, 5, 12):
            again = g.rewind(k).extend(g.n - k, seed=g.seed)
            assert (again, hash(again), again.tree, type(again)) == (g, hash(g), g.tree, type(g))
            assert g.rewind(k) == dp.grow(d, k, seed=1, rule=rule, initial=g[0])
        other = g.rewind(5).extend(7, seed=2)
        assert other[:6] == g[:6] and (d == 1 or other != g)
        assert other.rewind(5).extend(7, seed=1) == g


@pytest.mark.parametrize(("d", "rule"), [(3, "marckert"), (2, "remy"), (2, "third"), (3, MINE)])
def test_under_a_bijection_a_growth_from_a_tree_is_the_end_of_a_branch(d, rule):
    h = dp.grow(d, 20, seed=1, rule=rule)
    g, branch = dp.grow(d, 9, seed=2, rule=rule, initial=h[8]), h.rewind(8).extend(9, seed=2)
    assert (g[:], g.steps, g.explain(3)) == (branch[8:], branch.steps[8:], branch.explain(11))
    assert g == dp.replay(d, g.steps, rule=rule, initial=h[8]) == g.rewind(8).append(g.steps[8])
    if rule != MINE:
        assert g.follow(d * 8, 0).tolist() == branch.follow(d * 8, 8).tolist()


@pytest.mark.parametrize(
    ("code", "rule", "draws"),
    [
        *(("1101000", rule, 600) for rule in RULES),
        *(long("1010000", rule, 6000) for rule in ("marckert", *LINKED, MINE)),
    ],
)
def test_the_next_two_trees_follow_transitions(code, rule, draws):
    first = dp.Tree.from_code(code)
    law = {
        (one.code, two.code): chance * share
        for one, chance in dp.transitions(first, rule=rule).items()
        for two, share in dp.transitions(one, rule=rule).items()
    }
    pairs = dp.survey_histories(
        lambda g: (g[1].code, g[2].code), first.d, 2, draws, seed=1, rule=rule, initial=first
    )
    seen = Counter(pairs)
    assert seen.keys() <= law.keys()
    assert chisquare([seen[x] for x in law], [float(law[x]) * draws for x in law]).pvalue > 1e-4


@pytest.mark.parametrize("rule", ["shuffled", "nested"])
def test_going_on_from_a_tree_with_the_seed_that_grew_it_stays_uniform(rule):
    def tree(seed):
        first = dp.grow(2, 2, seed=seed, rule=rule).tree
        return dp.grow(2, 2, seed=seed, rule=rule, initial=first).tree

    dp.laws.check_uniform(tree, 2, 4, draws=700)


@EACH
def test_such_a_growth_is_a_value_and_saves(d, rule, tmp_path):
    for g in (
        future(d, rule),
        future(d, rule).extend(3, seed=2**80).rewind(14),
        future(d, rule, 0),
    ):
        dp.save(g, tmp_path / "f")
        for twin in (pickle.loads(pickle.dumps(g)), dp.load(tmp_path / "f", rule=rule)):
            assert (twin, hash(twin), twin.seed, twin.tree) == (g, hash(g), g.seed, g.tree)
        assert pickle.loads(pickle.dumps(g[::-2])) == list(g)[::-2]
        assert rule == MINE or eval(in_full(g), vars(dp).copy()) == g
    assert future(d, rule) != dp.grow(d, 12, seed=1, rule=rule, initial=comb(d, 8))
    assert d == 1 or future(d, rule) != dp.grow(d, 12, seed=1, rule=rule, initial=comb(d, 9))


def test_version_1_is_written_whenever_it_can_hold_the_growth(tmp_path):
    def saved(g):
        dp.save(g, tmp_path / "f")
        return list(map(json.loads, (tmp_path / "f").read_text().splitlines()))

    assert saved(dp.grow(2, 3, initial=dp.Tree.leaf(2)))[0]["version"] == 1
    header, *legs = saved(dp.grow(2, 900, seed=1, rule="shuffled").extend(100, seed=2))
    assert (header["version"], header["legs"], "initial" in header) == (2, 2, False)
    assert legs == [{"steps": 900, "seed": 1}, {"steps": 100, "seed": 2}]


def test_version_2_files_open_whole():
    first = dp.Tree.from_code("1010000")
    assert dp.load(FIXTURES / "1.3.0" / "history.jsonl") == dp.grow(3, 4, seed=7, initial=first)
    legs = dp.grow(3, 40, seed=7, rule="nested", initial=first).extend(10, seed=8)
    assert dp.load(FIXTURES / "1.3.0" / "legs.jsonl") == legs


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("legs", '{"steps": 10, "seed": 8}\n', "", "line 2: truncated"),
        ("legs", '"legs": 2', '"legs": 1', "line 3: the header says legs=1"),
        ("legs", '"legs": 2', '"legs": 0', "legs 0"),
        ("legs", '"legs": 2, ', "", "has no legs"),
        ("legs", '"steps": 10', '"steps": 11', "n=50, but the legs have 51"),
        ("legs", '"steps": 10', '"steps": 999999', "line 3: d=3 and n=1000041 is past"),
        ("legs", '"steps": 10', '"steps": -1', "line 3: steps must be 0 or more"),
        ("legs", '"steps": 10', '"step": 10', "line 3: unknown key 'step'"),
        ("legs", '10, "seed": 8', '10, "seed": 9', "wrong digest"),
        ("legs", '10, "seed": 8', '10, "seed": null', "line 3: the seed must be an integer"),
        ("legs", '"nested"', '"marckert"', "with legs has one of the rules"),
        ("legs", '"version": 2', '"version": 1', "unknown key 'initial'"),
        ("history", '"1010000"', '"1001000"', "wrong digest"),
        ("history", '"1010000"', '"10100"', "line 1: the initial tree"),
        ("history", '"1010000"', "1010000", "line 1: the initial tree"),
        ("history", '"1010000"', '"0"', "line 2: edge position"),
    ],
)
def test_a_bad_version_2_file_is_refused_with_its_cause(name, old, new, cause, tmp_path):
    text = (FIXTURES / "1.3.0" / f"{name}.jsonl").read_text()
    assert old in text
    (tmp_path / "f").write_text(text.replace(old, new))
    with refused(cause):
        dp.load(tmp_path / "f")


def test_an_own_rule_with_a_built_in_name_is_told_from_it_in_a_file(tmp_path):
    mine = dp.Bijection(MINE, MINE.inverse, "shuffled")
    dp.save(h := future(3, mine), tmp_path / "own")
    dp.save(future(3, "shuffled"), tmp_path / "plain")
    assert dp.load(tmp_path / "own", rule=mine) == h
    with refused("give its Bijection"):
        dp.load(tmp_path / "own", rule="shuffled")
    with refused("not your own 'shuffled'"):
        dp.load(tmp_path / "plain", rule=mine)


def test_futures_share_one_copy_of_their_first_tree_in_a_pickle():
    first = dp.sample(3, 100_000, seed=1)
    futures = dp.survey_histories(lambda g: g, 3, 10, 50, rule="shuffled", initial=first)
    assert len(pickle.dumps(futures)) < 1.2 * len(pickle.dumps(first))


def test_pictures_count_steps_and_name_the_first_size():
    h = future(3, "marckert", 4)
    assert "n = 4 from size 9" in pictures.to_svg(h)
    page = pictures.to_html(h, start=3)
    assert '"k":3,"title":"Tree, n = 12"' in page and '"k":4,"title":"Tree, n = 13"' in page
    with refused("5,001 nodes", "start=0, stop=1 fits"):
        pictures.to_html(dp.grow(2, 2, initial=comb(2, 2498)))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dp.grow(3, 1, initial=comb(2, 1)), "d=3 is given, but the initial tree has d=2"),
        (lambda: dp.replay(3, [], initial=dp.Tree.leaf(2)), "initial tree has d=2"),
        (lambda: dp.survey_histories(len, 3, 1, 0, initial=comb(2, 1)), "initial tree has d=2"),
        (lambda: dp.grow(2, 1, initial="100"), "initial must be of type Tree"),
        (lambda: dp.grow(2, -1, initial=comb(2, 5)), "n must be 0 or more"),
        (lambda: dp.grow(2, 10**9 - 5, initial=comb(2, 5)), "2,000,000,000"),
        (lambda: dp.grow(2, 199_999, rule="nested", initial=comb(2, 2)), "200,000"),
        (lambda: dp.grow(2, 5, rule="nested").extend(199_996), "200,000"),
        (lambda: dp.replay(2, [dp.Step([5], [], 0)], initial=comb(2, 2)), "step 0: edge position"),
        (lambda: future(2, "remy").append(dp.Step([43], [], 0)), "step 12: edge position 43"),
        (lambda: future(2, dp.Bijection(str, str)).tree, "step 0, by the rule"),
    ],
)
def test_bad_input_is_named(call, cause):
    with refused(cause):
        call()


@pytest.mark.parametrize(
    ("rule", "limit", "cause"), [("shuffled", 10**9 - 1, "nodes"), ("nested", 200_000, "'nested'")]
)
def test_the_limit_of_an_extension_counts_the_first_tree(rule, limit, cause):
    g = dp.grow(2, 5, seed=1, rule=rule, initial=dp.sample(2, 100, seed=1))
    assert g.extend(limit - 105).n == limit - 100
    with refused("past the limit", cause):
        g.extend(limit - 104)
