"""The strategies mean the same under a fuzzer, after a retry, and without private parts."""

from random import Random

import pytest
from hypothesis import Phase, assume, find, given, settings
from hypothesis import strategies as st

from dary_fp import strategies
from dary_fp.strategies.choices import Choices
from tests.helpers import examples, long

PLAIN = settings(max_examples=300, phases=[Phase.generate, Phase.shrink])


def size(*children):
    return 1 + sum(children)


def as_list(*children):
    return list(children)


@pytest.mark.parametrize(
    "sizes",
    [
        strategies.trees(2, max_size=300).map(lambda tree: tree.n),
        long(strategies.histories(2, max_size=300).map(lambda h: h.n)),
        long(strategies.terms([0], {2: size}, max_size=300)),
        long(strategies.terms([0], {1: size, range(2, 5): size}, max_size=300)),
    ],
)
def test_a_fuzzers_random_bytes_give_sizes_from_the_whole_range(sizes):
    found, random = [], Random(0)
    fuzz = given(sizes)(lambda n: found.append(n)).hypothesis.fuzz_one_input
    for _ in range(100):
        fuzz(random.randbytes(8000))
    assert len(found) == 100 and sum(size > 100 for size in found) >= 30 and max(found) > 250


def test_no_span_stays_open_when_a_leaf_is_discarded_and_a_map_tries_again():
    @st.composite
    def leaves(draw):
        assume(draw(st.integers(0, 9)) < 9)
        return 0

    @settings(max_examples=30)
    @given(st.data())
    def check(data):
        depth = data.conjecture_data.depth
        data.draw(strategies.terms(leaves(), {2: size}, max_size=9).map(str))
        assert data.conjecture_data.depth == depth

    check()


class Without:
    """Hypothesis's data, less one member."""

    def __init__(self, data, name):
        self.data, self.name = data, name

    def __getattr__(self, name):
        if name == self.name:
            raise AttributeError(name)
        return getattr(self.data, name)


MEMBERS = "draw_integer", "draw_boolean", "draw_bytes", "length", "depth", "start_span"


@pytest.mark.parametrize("gone", ["all", "stop_span", *map(long, MEMBERS)])
def test_strategies_work_on_if_hypothesis_changes_its_private_parts(gone, monkeypatch):
    def start(choices, draw, start=Choices.__init__):
        start(choices, lambda strategy: draw(strategy))  # which leads to no data
        if gone != "all":
            choices._data = Without(draw.__self__, gone)

    monkeypatch.setattr(Choices, "__init__", start)
    trees = strategies.trees(3, max_size=12)
    assert find(trees, lambda t: t.height >= 3, random=Random(0), settings=PLAIN).n == 3
    for strategy in (strategies.histories, strategies.edge_marked_trees):
        assert {x.tree.n for x in examples(strategy(3, min_size=80, max_size=80), 3)} == {80}
    lists = strategies.terms(st.integers(0, 9), {1: as_list, 2: as_list}, max_size=6, max_height=3)
    assert find(lists, lambda term: "7" in str(term), random=Random(0), settings=PLAIN) in (7, [7])
    large = strategies.terms(st.integers().map(lambda _: 0), {5: size}, min_size=500, max_size=500)
    assert set(examples(large, 2)) == {500}
