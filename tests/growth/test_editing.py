"""`then` joins steps to a history, and a history costs the same however it was put together."""

import pickle
import re
from itertools import permutations

import numpy as np
import pytest

import dary_fp as dp
from dary_fp import pictures
from dary_fp.growth.histories import given_steps
from dary_fp.growth.histories.replayer import Replayer
from dary_fp.growth.histories.steps import blocks_of
from tests.helpers import GROWTHS, MINE, refused, shared

H = dp.grow(3, 30, seed=7)
OTHER_STEP = dp.Step([1, 2], [], 0)


@pytest.mark.parametrize(("d", "rule"), [*GROWTHS, (3, MINE)])
@pytest.mark.parametrize("given", [lambda steps: steps, list, iter])
def test_an_edited_history_is_the_replay_of_its_steps(d, rule, given):
    first = dp.sample(d, 4, seed=1)
    h = dp.grow(d, 12, seed=7, rule=rule, initial=first)
    new = dp.random_step(h[5], seed=8)
    edited = h.rewind(5).append(new).then(given(h.steps[6:]))
    again = dp.replay(d, [*h.steps[:5], new, *h.steps[6:]], rule=rule, initial=first)
    assert (edited, hash(edited), edited.seed) == (again, hash(again), None)
    assert list(edited) == list(again)
    assert h == dp.grow(d, 12, seed=7, rule=rule, initial=first)


def test_an_edited_history_saves_pickles_and_plays(tmp_path):
    edited = H.rewind(9).append(OTHER_STEP).then(H.steps[10:])
    dp.save(edited, tmp_path / "run")
    assert dp.load(tmp_path / "run") == pickle.loads(pickle.dumps(edited)) == edited != H
    assert pictures.to_html(edited) == pictures.to_html(dp.replay(3, list(edited.steps)))


def test_no_steps_change_nothing():
    assert H.then([]) == H.then(H.steps[:0]) == H.rewind(0).then(H.steps) == H


@pytest.mark.parametrize("given", [lambda steps: steps, list])
def test_a_step_that_is_impossible_at_its_new_size_is_refused_at_once(given):
    steps = dp.replay(3, [OTHER_STEP, OTHER_STEP, dp.Step([1, 30], [], 0)], initial=H[8]).steps
    with refused("step 5: ", "position 30", "number 2 of those given", "has size 7"):
        dp.replay(3, [], initial=H[2]).then([OTHER_STEP] * 3).then(given(steps))


def test_what_is_no_steps_of_this_arity_is_refused():
    for steps in dp.grow(2, 5, seed=1).steps, dp.grow(4, 5, seed=1).steps, H, [1]:
        with refused("step 30: "):
            H.then(steps)
    for steps in 5, None, "abc":
        with refused("the steps"):
            H.then(steps)
    with refused("h.append(step)"):
        H.then(OTHER_STEP)


def test_a_plain_growth_refuses_then_as_it_does_append():
    g = dp.grow(3, 5, seed=1, rule="shuffled")
    with refused("then", "g.extend(count)"):
        g.then(H.steps[5:])
    assert not hasattr(g, "then")


@pytest.mark.parametrize("steps", [H.steps[5:], list(H.steps[5:])])
def test_the_obvious_ways_to_add_steps_name_then(steps):
    for way in dp.History.extend, dp.History.append:
        with refused("h.then(steps)"):
            way(H.rewind(5), steps)
    assert H.rewind(5).then(steps) == H


def test_an_integer_that_can_be_iterated_is_still_a_count():
    assert H.extend(re.IGNORECASE, seed=7) == H.extend(2, seed=7)


def test_the_steps_of_a_history_are_shared_and_not_unpacked(monkeypatch):
    monkeypatch.setattr("dary_fp.growth.histories.steps._BLOCK", 30)
    h = dp.grow(3, 100, seed=7)
    start = h.rewind(35).append(OTHER_STEP)
    monkeypatch.setattr(given_steps, "check_step", None)
    old = list(blocks_of(h.steps))
    own = [
        block
        for block in blocks_of(start.then(h.steps[36:]).steps)
        if not any(np.shares_memory(block, other) for other in old)
    ]
    assert sum(map(len, own)) <= 10  # the one block in which the edit falls


def appended(h, _):
    return h.append(OTHER_STEP)


def extended(h, seed):
    return h.extend(1, seed=seed)


@pytest.mark.parametrize("add", [appended, extended])
def test_a_chain_of_dropped_histories_is_replayed_but_for_its_end(add, monkeypatch):
    h = dp.grow(3, 200, seed=1)
    for seed in range(600):
        h = add(h, seed)
    built, purely = [], Replayer._purely
    monkeypatch.setattr(Replayer, "_purely", lambda *args: built.append(1) or purely(*args))
    tree = h.tree
    assert 0 < 3 * len(built) <= 256
    assert tree == dp.replay(3, h.steps).tree


def end_of_a_chain():
    h = dp.grow(3, 0, seed=1, initial=dp.sample(3, 20_000, seed=1))
    for seed in range(100):
        h = extended(h, seed)
    return h


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_held_histories_at_the_end_of_a_dropped_chain_share_in_any_order(order):
    line = [h := end_of_a_chain(), longer := h.extend(2, seed=1), longer.append(OTHER_STEP)]
    trees = {k: line[k].tree for k in order}
    assert shared(trees[1], trees[0]) > 0.8 and shared(trees[2], trees[1]) > 0.8


def test_a_held_history_shares_with_the_one_before_however_far_the_chain_goes_on():
    h = end_of_a_chain()
    last = longer = h.append(OTHER_STEP)
    for seed in range(85):  # so that `longer` is the furthest back that `last` would go for itself
        last = extended(last, seed)
    assert last.tree.n == 20_186 and shared(longer.tree, h.tree) > 0.8


def test_the_branches_of_a_dropped_history_share_with_each_other():
    trunk = end_of_a_chain()
    one, other = extended(trunk, 1), extended(trunk, 2)
    del trunk
    assert shared(one.tree, other.tree) > 0.8


def test_steps_keep_their_rule_in_the_two_ways_that_the_manual_gives():
    g = dp.grow(2, 30, seed=1, rule="remy")
    assert dp.replay(2, g.steps, rule="remy") == g.rewind(0).then(g.steps) == g
    assert dp.replay(2, g.steps).tree != g.tree
