import copy
import pickle
from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import chisquare

import dary_fp as dp
from dary_fp import Step, strategies
from dary_fp.growth.histories.steps import blocks_of
from dary_fp.growth.rules.table import BIJECTIONS
from dary_fp.trees import rope
from tests.helpers import FIXTURES, GROWTHS, any_arity, compiling, refused, seeds

H = dp.grow(3, 30, seed=1)


@given(any_arity(strategies.histories))
def test_a_history_is_a_value(h):
    for twin in (dp.replay(h.d, list(h.steps)), pickle.loads(pickle.dumps(h))):
        assert twin == h
        assert hash(twin) == hash(h)
        assert twin.tree == h.tree
    assert copy.deepcopy(h) is h
    assert h != h.extend(1, seed=0)
    assert [tree.n for tree in h] == list(range(h.n + 1))


def test_the_rule_and_the_steps_tell_histories_apart():
    h = dp.grow(2, 9, seed=1)
    assert h != dp.replay(2, h.steps, rule="remy")
    assert h != dp.grow(2, 9, seed=2)


def test_a_history_indexes_and_slices_like_a_list():
    trees, steps = list(H), list(H.steps)
    assert [H[k] for k in range(-31, 31)] == trees + trees
    assert list(reversed(H)) == trees[::-1]
    assert (trees[7] in H, H.index(trees[7]), dp.sample(3, 7, seed=0) in H) == (True, 7, False)
    for bounds in product([None, 4, -3, 99], [None, 0, 9], [None, 3, -1, -4]):
        part = slice(*bounds)
        assert H[part] == trees[part]
        assert H.steps[part] == steps[part]
    assert H[5:20][::-2][1] == trees[17]


@pytest.mark.parametrize("index", [31, -32])
def test_an_index_out_of_range_is_an_index_error_too(index):
    with pytest.raises(IndexError, match=f"tree {index} is out of range") as caught:
        H[index]
    assert isinstance(caught.value, dp.DaryError)


@pytest.mark.long
def test_checkpoints_give_the_trees_of_pure_steps():
    h = dp.grow(3, 12_000, seed=2)
    last, trees = h.tree, list(h)
    assert last == trees[-1]
    for k in (11_999, 3, 7000, 7001, 1365, 5000):
        assert h[k] == h.rewind(k).tree == h.rewind(k).extend(2000, seed=5)[k] == trees[k]
    assert h[:10_500:-1] == trees[:10_500:-1]


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize(("d", "rule"), GROWTHS)
@pytest.mark.long
def test_going_backwards_gives_the_trees_of_going_forwards(d, rule, compiled, monkeypatch):
    monkeypatch.setattr("dary_fp.growth.histories.checkpoints._CLOSEST_MARKS", 150)
    h = dp.grow(d, 600 // d, seed=3, rule=rule)
    trees = list(h)
    with compiling(compiled):
        assert list(reversed(h)) == trees[::-1]
        assert h[-9:17:-1] == trees[-9:17:-1]


def test_steps_taken_one_by_one_are_those_of_grow():
    tree = dp.Tree.leaf(3)
    for k in range(30):
        assert (step := dp.random_step(tree, seed=1)) == H.steps[k]
        assert (tree := dp.apply_step(tree, step)) == H[k + 1]


def test_a_branch_forgets_the_future_that_it_left():
    h = dp.grow(3, 12_000, seed=2)
    assert h.tree.n == 12_000
    branch = h.rewind(6000).extend(6000, seed=3)
    assert h.tree != branch.tree == dp.replay(3, branch.steps).tree


def test_branches_share_their_packed_past():
    h = dp.grow(3, 100_000, seed=1)
    branch = h.rewind(90_000).extend(10, seed=2).append(Step([1, 2], [], 0))
    assert np.shares_memory(next(blocks_of(h.steps)), next(blocks_of(branch.steps)))


def test_appending_one_by_one_leaves_few_blocks():
    grown, h = dp.grow(3, 1000, seed=1), dp.replay(3, [])
    for step in grown.steps:
        h = h.append(step)
    assert h == grown
    assert len(list(blocks_of(h.steps))) <= 10


def test_neighbouring_trees_share_their_pieces():
    a, b = ({id(p): p for p in rope.pieces(t._rope)} for t in dp.grow(3, 20_000, seed=1)[-2:])
    assert len(b) > 100
    assert len(b.keys() - a.keys()) < 15


def test_the_seed_is_that_of_the_latest_draw():
    assert (H.seed, H.rewind(3).seed, H.extend(2, seed=9).seed) == (1, 1, 9)
    assert H.append(Step([], [0, 1], 0)).seed is dp.replay(3, H.steps).seed is None


def test_an_explanation_has_every_stage():
    stages = H.explain(-1)
    assert (stages.marked.tree, stages.step, stages.result.tree) == (H[29], H.steps[29], H[30])
    assert dp.uncut(stages.cut) == stages.marked
    assert dp.unrotate(stages.rotated) == (stages.cut, stages.letter)
    assert dp.add_root(stages.rotated) == stages.result
    binary = dp.grow(2, 5, seed=1, rule="remy").explain(3)
    assert binary.cut is binary.rotated is None


@given(any_arity(strategies.trees), seeds)
def test_the_history_of_a_tree_ends_in_it(tree, seed):
    for rule in BIJECTIONS if tree.d == 2 else ["marckert"]:
        h = dp.history_of(tree, seed=seed, rule=rule)
        assert dp.replay(tree.d, list(h.steps), rule=rule).tree == h.tree == tree


@pytest.mark.long
def test_the_history_of_a_tree_spans_blocks():
    tree = dp.sample(1000, 70, seed=1)
    assert dp.replay(1000, dp.history_of(tree, seed=1).steps).tree == tree


@pytest.mark.parametrize(("rule", "code"), [("marckert", "1010000"), ("third", "1100100")])
@pytest.mark.long
def test_the_history_of_a_tree_is_uniform_among_all_that_end_in_it(rule, code):
    tree = dp.Tree.from_code(code)
    every = product(*(dp.all_steps(tree.d, k) for k in range(tree.n)))
    pasts = {h for steps in every if (h := dp.replay(tree.d, steps, rule=rule)).tree == tree}
    seen = Counter(dp.history_of(tree, seed=seed, rule=rule) for seed in range(1200))
    assert seen.keys() == pasts
    assert chisquare(list(seen.values())).pvalue > 1e-4


def test_the_pickles_of_release_1_open():
    h = dp.grow(3, 4, seed=7)
    e = h.explain(3)
    values = [h.tree, h.tree.leaves, e.marked, e.result, h.steps[3], h.steps, h, h[1:3], e]
    saved = pickle.loads((FIXTURES / "1.0.0" / "one-step.pickle").read_bytes())
    assert saved == [*values, dp.shape(h.tree)]


@pytest.mark.parametrize("part", [slice(None), slice(5, 20), slice(None, None, -3)])
def test_searching_a_history_is_searching_the_list_of_its_trees(part):
    trees = list(H)
    for lazy, listed in [(H, trees), (H[part], trees[part])]:
        for value in [*trees, *map(set, trees[:7]), dp.sample(3, 9, seed=0), set(), None]:
            assert (value in lazy, lazy.count(value)) == (value in listed, listed.count(value))
            if value in listed:
                assert lazy.index(value) == listed.index(value)


def test_steps_show_nothing_but_a_sequence():
    assert [name for name in dir(H.steps) if not name.startswith("_")] == ["count", "index"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Step([1, 1], [], 0), "position 1 is marked twice"),
        (lambda: Step([1.5], [], 0), "1.5"),
        (lambda: Step(1, [], 0), "collection"),
        (lambda: H.append(Step([1, 91], [], 0)), "step 30: edge position 91"),
        (lambda: H.append(Step([0, 1], [], 0)), "position 0"),
        (lambda: H.append(Step([1], [2], 0)), "bud 2"),
        (lambda: H.append(Step([1], [], 0)), "1, where d=3 needs 2"),
        (lambda: H.append(Step([1, 2], [], 3)), "letter d is 0"),
        (lambda: H.append(([1, 2], [], 0)), "Step"),
        (lambda: dp.replay(3, H.steps[10:]), "step 0: edge position"),
        (lambda: dp.replay(2, H.steps), "step 0"),
        (lambda: dp.grow(3, 5, rule="remy"), "d=2, not d=3"),
        (lambda: dp.history_of(H.tree, rule="third"), "d=2, not d=3"),
        (lambda: dp.grow(2, 5, rule="Remy"), "marckert, remy, third"),
        (lambda: H.extend(-1), "-1"),
        (lambda: H.extend(10**9), "2,000,000,000"),
        (lambda: H.rewind(31), "tree 31"),
        (lambda: H.explain(30), "step 30"),
        (lambda: dp.Explanation("marckert", H[1], Step([1, 9], [], 0)), "position 9"),
        (lambda: H[1.0], "1.0"),
        (lambda: H[: H.n / 2], "15.0"),
        (lambda: H.steps[::0], "other than 0"),
        (lambda: H.index(H[3], 4), "not among"),
        (lambda: dp.replay(3, H), "step 0: a step must be of type Step"),
        (lambda: dp.apply_step(H[1], Step([1, 4], [], 0)), "edge position 4"),
        (lambda: dp.apply_step(H[1], ([1, 2], [], 0)), "Step"),
        (lambda: dp.random_step(3), "Tree"),
        (lambda: dp.History(), "comes from grow"),
    ],
)
def test_bad_input_is_named(call, cause):
    with refused(cause):
        call()
