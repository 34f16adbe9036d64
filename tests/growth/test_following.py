"""Following nodes, against a literal version on words."""

from itertools import pairwise

import numpy as np
import pytest

import dary_fp as dp
from tests.helpers import GROWTHS, LOPSIDED, compiling, long, lopsided, refused


def below(word, top):
    return word[: len(top)] == top


def moved(word, d, rule, edges, buds, letter):
    """The word of an old node after a step."""
    if rule == "marckert":
        tops = [(), *edges]
        top = max(top for top in tops if below(word, top))
        index = [i for i in range(d) if i not in buds][tops.index(top)]
        return ((index - letter) % d, *word[len(top) :])
    (edge,) = edges or [()]
    fork = edge[:-1] if rule == "third" else edge
    if rule == "third" and edge and below(word, edge):
        return (*fork, letter, *word[len(edge) :])
    return (*fork, 1 - letter, *word[len(fork) :]) if below(word, fork) else word


def lives(h):
    """For each tree, the birth and a name of each node, by position."""
    nodes = {(): (0, ())}
    yield list(nodes.values())
    for k, (step, (old, new)) in enumerate(zip(h.steps, pairwise(map(list, h)), strict=True), 1):
        marks = sorted(old[position] for position in step.positions), step.buds, step.letter
        kept = {moved(word, h.d, h.rule, *marks): node for word, node in nodes.items()}
        assert len(kept.keys() & new) == len(old)
        nodes = {word: kept.get(word, (k, word)) for word in new}
        yield list(nodes.values())


def assert_nodes_are_followed(h):
    trees, n = list(lives(h)), h.n
    places = [{node: position for position, node in enumerate(tree)} for tree in trees]
    for start, stop in [(0, 0), (0, n), (n // 3, n), (n // 2, n // 2 + 1), (3, n - 2), (n, n)]:
        assert h.births(stop).tolist() == [birth for birth, _ in trees[stop]]
        assert h.origins(start, stop).tolist() == [places[start].get(x, -1) for x in trees[stop]]
        for position in {0, h.d * start // 2, h.d * start}:
            expected = [each[trees[start][position]] for each in places[start : stop + 1]]
            assert h.follow(position, start, stop).tolist() == expected


WAYS = pytest.mark.parametrize("compiled", [False, long(True)])


@WAYS
@pytest.mark.parametrize(("d", "rule"), [*GROWTHS, (12, "marckert")])
def test_random_histories(d, rule, compiled, monkeypatch):
    monkeypatch.setattr("dary_fp.growth.histories.runs._SHORT_RUN", 37)
    with compiling(compiled):
        for seed in range(3):
            assert_nodes_are_followed(dp.grow(d, 90 // d, seed=seed, rule=rule))


@WAYS
@pytest.mark.parametrize("kind", LOPSIDED)
@pytest.mark.parametrize(("d", "rule"), GROWTHS[1:])
@pytest.mark.long
def test_lopsided_histories(d, rule, kind, compiled):
    with compiling(compiled):
        for h in lopsided(d, 40 // d, kind, rule):
            assert_nodes_are_followed(h)


@pytest.mark.long
@pytest.mark.parametrize(("d", "rule"), GROWTHS)
def test_the_kernel_measures_like_pure_steps_where_subtrees_span_pieces(d, rule):
    h = dp.grow(d, 12_000 // d, seed=1, rule=rule)
    with compiling(False):
        expected = h.births()
    with compiling(True):
        assert np.array_equal(h.births(), expected)


def test_the_worked_value_holds():
    h = dp.history_of(dp.Tree.from_code("1001010000"), seed=1).append(dp.Step([3, 5], [], 1))
    assert h.origins(3, 4).tolist() == [-1, 3, 4, -1, 9, 5, 6, 7, 8, 0, 1, 2, -1]


@pytest.mark.parametrize(("d", "rule"), GROWTHS)
def test_a_step_makes_one_internal_node_and_its_marked_leaves(d, rule):
    h = dp.grow(d, 12, seed=1, rule=rule)
    for k in range(12):
        grown, new = h.explain(k).result, np.flatnonzero(h.origins(k, k + 1) < 0)
        assert tuple(p for p in new if grown.tree.code[p] == "0") == grown.positions
        assert len(new) == d


def test_the_arrays_are_the_callers_own_and_indices_are_checked():
    h = dp.grow(3, 9, seed=1)
    h.births()[:] = -5
    assert h.births(-1).min() == 0
    assert np.array_equal(h.origins(-4), h.origins(6, 9))
    with refused("start=5", "stop=4"):
        h.origins(5, 4)
    with refused("tree 10"):
        h.births(10)
    with refused("position 7"):
        h.follow(7, 2)
