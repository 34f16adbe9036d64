"""Related histories take their common steps once. A stage of an own rule counts the steps taken."""

import gc
import tracemalloc
import weakref
from itertools import permutations
from random import Random

import pytest

import dary_fp as dp
from dary_fp import maps
from dary_fp.growth.histories import runs
from dary_fp.growth.histories.replayer import Replayer

TRUNK, CLOSEST = 256, 4  # with checkpoints this close, a short trunk behaves as a long one does


@pytest.fixture(autouse=True)
def close_checkpoints(monkeypatch):
    monkeypatch.setattr("dary_fp.growth.histories.checkpoints._CLOSEST_STEPS", CLOSEST)


def counted(n=TRUNK, **options):
    """A history, and a list that gets a weak reference to each tree that a step makes."""
    made = []

    def note(grown):
        made.append(weakref.ref(grown.tree))
        return grown

    return dp.grow(2, n, seed=1, rule=maps.remy >> dp.Bijection(note, note), **options), made


def branches(h):
    return [h.extend(9, seed=seed) for seed in range(5)]


def branches_after_their_trunk(h):
    return [h, *branches(h)]


def branches_near_the_end(h):
    return [h.rewind(-10).extend(9, seed=seed) for seed in range(5)]


def prefixes(h):
    return [h.rewind(k) for k in range(25, TRUNK, 25)]


def undoing(h):
    yield h
    for _ in range(5):
        yield (h := h.rewind(-2))


@pytest.mark.parametrize(
    ("relatives", "own_steps"),
    [
        (branches, 45),
        (branches_after_their_trunk, 45),
        (branches_near_the_end, 45),
        (prefixes, 0),
        (undoing, 0),
    ],
)
def test_common_steps_are_taken_once_and_then_a_tree_costs_a_32nd(relatives, own_steps):
    h, made = counted()
    trees = [g.tree for g in relatives(h)]
    assert len(made) <= TRUNK + own_steps + (len(trees) - 1) * TRUNK // 32
    assert trees == [g.tree for g in relatives(dp.grow(2, TRUNK, seed=1, rule="remy"))]


@pytest.mark.parametrize("first_size", [0, 3000])
@pytest.mark.parametrize("read", [list, lambda h: h.extend(300, seed=2)[h.n]])
def test_any_way_of_passing_the_steps_serves_every_relative(read, first_size):
    h, made = counted(64, initial=dp.sample(2, first_size, seed=1))
    prefix = h.rewind(50)
    read(h)
    for k in (49, 3, 31):
        made.clear()
        assert prefix[k].n == first_size + k and len(made) < CLOSEST


@pytest.mark.parametrize("seed", range(3))
def test_the_rule_holds_for_random_relatives_in_a_random_order(seed):
    random, (h, made) = Random(seed), counted(40)
    family = [(h, [(None, k) for k in range(40)])]  # each with a name for each of its steps
    for turn in range(12):
        g, names = random.choice(family)
        k, count = random.randint(0, g.n), random.choice([0, 1, 20])
        own = [(turn, i) for i in range(count)]
        family.append((g.rewind(k).extend(count, seed=turn), names[:k] + own))
    taken = set()
    for g, names in random.choices(family, k=30):
        k = random.choice([g.n, random.randint(0, g.n)])
        made.clear()
        assert g[k].n == k and len(made) < len(set(names[:k]) - taken) + CLOSEST
        taken.update(names[:k])


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_built_in_rule_takes_common_steps_once_too(order, monkeypatch):
    taken, purely = [], runs._enlarge_purely
    monkeypatch.setattr("dary_fp.growth.histories.checkpoints._CLOSEST_MARKS", 2 * CLOSEST)
    monkeypatch.setattr(runs, "_enlarge_purely", lambda *a: taken.extend(a[-1]) or purely(*a))
    h = dp.grow(2, 60, seed=1)
    family = [h, h.rewind(50), h.rewind(41).extend(10, seed=2)]
    assert {family[k].tree.n for k in order} == {60, 50, 51}
    assert 70 <= len(taken) < 70 + 2 * CLOSEST


def test_a_prefix_does_not_keep_the_larger_trees_of_its_trunk():
    h, made = counted()
    early, late = h.rewind(30), h.rewind(40)
    assert h.tree.n == TRUNK
    early, late = early.extend(0), late.rewind(35)
    after = h.rewind(20)
    del h
    gc.collect()
    assert max(tree.n for reference in made if (tree := reference())) == 32
    assert [g.tree.n for g in (early, late, after)] == [30, 35, 20]


def test_branches_of_two_short_extensions_replay_only_their_trunk(monkeypatch):
    monkeypatch.setattr("dary_fp.growth.histories.replayer._SHARED_MARKS", 9)
    sizes, replay_to = [], Replayer._replay_to
    monkeypatch.setattr(Replayer, "_replay_to", lambda *a: sizes.append(a[1]) or replay_to(*a))
    h = dp.grow(3, 4, seed=1, initial=dp.sample(3, 20_000, seed=1))
    # Not inside the assert, where pytest would hold each middle history, and so promise sharing.
    trees = [h.extend(2, seed=seed).extend(2, seed=seed).tree for seed in range(3)]
    assert {tree.n for tree in trees} == {20_008} and sizes == [20_004]


def test_a_checkpoint_under_a_built_in_rule_takes_about_a_bit_a_node(monkeypatch):
    monkeypatch.setattr("dary_fp.growth.histories.checkpoints._SPACING", 400)
    monkeypatch.setattr("dary_fp.growth.histories.checkpoints._CLOSEST_MARKS", 1)
    h = dp.grow(2, 200, seed=1, initial=dp.sample(2, 8000, seed=1))
    assert len(list(h[:3])) == 3  # which gives the first tree its rope
    tracemalloc.start()
    try:
        nodes = [len(tree) for tree in h]
        gc.collect()
        kept, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert kept < 10 * max(nodes) / 2  # ten checkpoints. A rope takes over a byte a node
