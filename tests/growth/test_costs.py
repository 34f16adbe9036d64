"""What a call costs and shares follows from its arguments, and not from what ran before."""

import pickle
import tracemalloc
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp.growth.engines import heights
from dary_fp.growth.engines.links import Links
from dary_fp.growth.histories.plain import PlainBuilder
from dary_fp.growth.rules import nested
from dary_fp.internal import jit
from tests.helpers import comb, compiling, needed, python, shared

FIRST_TREES = comb(2, 2000), dp.sample(2, 2000, seed=1)
WAYS = pytest.mark.parametrize("is_compiled", [False, True])


@pytest.fixture
def clock(monkeypatch):
    """Each part that runs in plain Python seems to take 0.25 s."""
    needed("numba")
    monkeypatch.setattr(jit, "perf_counter", count(0, 0.25).__next__)


def parts_before_compiling(job):
    return next((k for k in range(9) if job.is_compiled() or job.timed(bool)), None)


def test_the_time_of_all_jobs_turns_one_switch_for_good(clock):
    for code in "ab":
        job = jit.Job(code, 0)
        assert not job.is_compiled()
        job.timed(bool)
    assert parts_before_compiling(jit.Job("c", 0)) == 1
    assert jit.Job("d", 0).is_compiled()


def test_a_job_that_is_clearly_long_does_not_wait_for_the_clock():
    needed("numba")
    assert not jit.Job("a", 0.5).is_compiled()
    assert jit.Job("a", 5).is_compiled() and jit.Job("b", 0).is_compiled()


def test_a_test_without_a_deadline_uses_the_ordinary_switch(clock):
    codes, parts = count(), []

    @settings(deadline=None)
    @given(st.integers(0, 3))
    def example(_):
        job = jit.Job(next(codes), 0)
        parts.append(job.is_compiled() or job.timed(bool))

    example()
    assert parts == [False, False, False, True]


def test_under_a_deadline_only_a_jobs_own_time_counts(clock):
    assert jit.Job("loaded", 5).is_compiled()
    codes = count()

    @settings(deadline=60_000)
    @given(st.integers(0, 3))
    def example(_):
        assert jit.Job("loaded", 0).is_compiled()
        assert parts_before_compiling(jit.Job(next(codes), 0)) == 3

    example()
    assert jit.switch.seconds == 0


@pytest.mark.parametrize(
    ("loop", "work"),
    [
        (
            heights._take_and_measure,
            lambda: dp.grow(2, 900, rule="remy", initial=comb(2, 900)).heights(),
        ),
        (nested._descend, lambda: dp.grow(2, 1500, rule="nested").tree),
    ],
)
def test_a_loop_of_unknown_cost_looks_at_the_clock_and_changes_its_way(loop, work, monkeypatch):
    class Compiled(Exception):
        pass

    def compiled(*_):
        raise Compiled

    needed("numba")
    calls, plain = [], loop.function
    monkeypatch.setattr(loop, "function", lambda *given: calls.append(1) or plain(*given))
    monkeypatch.setattr(loop, "compiled", compiled)
    monkeypatch.setattr(jit, "perf_counter", lambda: 0.25 * len(calls))
    with pytest.raises(Compiled):
        work()
    assert 0 < len(calls) <= 3


@pytest.mark.long
def test_a_change_of_way_in_the_middle_changes_no_result(clock, monkeypatch):
    def results():
        for rule in ("remy", "nested"):
            monkeypatch.setattr(jit, "switch", jit.Switch())
            g = dp.grow(2, 9000 if rule == "remy" else 900, seed=1, rule=rule, initial=comb(2, 99))
            yield g.tree, g.heights().tolist()

    mixed = list(results())
    with compiling(True):
        assert list(results()) == mixed


@pytest.mark.parametrize(
    ("loop", "rule"), [(heights._take_and_measure, "haas-stephenson"), (nested._descend, "nested")]
)
def test_compiled_steps_on_a_comb_come_in_slices_so_that_ctrl_c_acts(loop, rule, monkeypatch):
    class Enough(Exception):
        pass

    def first_slice(*arguments):
        raise Enough(arguments[2] - 150_000 if rule == "nested" else len(arguments[0]))

    monkeypatch.setattr(loop, "compiled", first_slice)
    with compiling(True), pytest.raises(Enough) as caught:
        dp.grow(2, 20_000, seed=1, rule=rule, initial=comb(2, 150_000)).heights()
    assert 1 < caught.value.args[0] < 100


@pytest.mark.parametrize("rule", ["haas-stephenson", "remy", "third"])
def test_a_notebook_does_not_wait_for_the_heights_of_a_deep_growth(rule, monkeypatch):
    monkeypatch.setattr("dary_fp.internal.display.MOST_SHOWN", 10_000)
    deep, usual = (dp.grow(2, 900, seed=1, rule=rule, initial=t) for t in FIRST_TREES)
    assert deep._repr_mimebundle_() is None and "image/svg+xml" in usual._repr_mimebundle_()


@pytest.fixture
def steps_taken(monkeypatch):
    taken, grow = [], Links.grow
    monkeypatch.setattr(Links, "grow", lambda s, e, n: taken.append(n - s.n) or grow(s, e, n))
    return taken


@pytest.mark.parametrize("rule", ["shuffled", "haas-stephenson", "nested"])
def test_a_plain_growth_goes_on_from_the_tree_that_it_extends(rule, steps_taken):
    g, trees = dp.grow(3, 0, seed=0, rule=rule), []
    for seed in range(1, 41):
        g = g.extend(1, seed=seed).extend(1, seed=seed // 2)
        trees.append(g.tree)
    futures = [g.extend(3, seed=seed) for seed in (1, 2)]
    branch = g.rewind(79).extend(5, seed=3)
    last = [future.tree for future in futures]
    assert sum(steps_taken) == 80 + 3 + 3
    again = pickle.loads(pickle.dumps([g, branch, *futures]))
    assert [again[0][2::2], *(each.tree for each in again[1:])] == [trees, branch.tree, *last]


def test_the_legs_of_a_nested_growth_share_one_table(tmp_path):
    g = dp.grow(2, 1, seed=0, rule="nested")
    for seed in range(1, 400):
        g = g.extend(1, seed=seed)
    dp.save(g, tmp_path / "legs")
    tracemalloc.start()
    loaded = dp.load(tmp_path / "legs")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert loaded == g and peak < 400 * 2_000  # a table for each leg would take 5,400 bytes


def test_a_nested_path_takes_no_descent(monkeypatch):
    monkeypatch.setattr(nested, "_descend", None)
    assert dp.grow(1, 200_000, rule="nested").tree == comb(1, 200_000)


@pytest.mark.long
def test_a_wrong_guess_ends_in_numba():
    script = """
import sys, dary_fp as dp
comb = dp.Tree.from_code("1" * 10_000 + "0" * 10_001)
dp.grow(2, 5000, seed=1, rule="remy", initial=comb).heights()
print("numba" in sys.modules)
"""
    assert python(script) == "True"


@WAYS
@pytest.mark.parametrize("order", [1, -1])
def test_a_short_extension_shares_with_what_it_extends_whichever_is_built_first(order, is_compiled):
    first = dp.sample(3, 50_000, seed=1)
    with compiling(is_compiled):
        h = dp.grow(3, 100, seed=1, initial=first)
        line = [h, longer := h.extend(25, seed=2), longer.append(dp.Step([1, 2], [], 0))]
        trees = [g.tree for g in line[::order]][::order]
        assert h[50].n == 50_050 and h.tree is trees[0]
        assert shared(trees[1], trees[0]) > 0.7 and shared(trees[2], trees[1]) > 0.9
        assert shared(dp.grow(3, 85, seed=1, initial=first).tree, first) > 0.4
    assert trees[2] == dp.replay(3, list(line[2].steps), initial=first).tree


@WAYS
@pytest.mark.parametrize("order", [1, -1])
def test_neighbours_in_an_iteration_share(order, is_compiled, monkeypatch):
    monkeypatch.setattr("dary_fp.growth.histories.checkpoints._SPACING", 2000)
    monkeypatch.setattr("dary_fp.growth.histories.checkpoints._CLOSEST_MARKS", 30)
    with compiling(is_compiled):
        h = dp.grow(3, 40, seed=1, initial=dp.sample(3, 20_000, seed=1))
        assert h.tree.n == 20_040  # which leaves checkpoints to cross
        trees = list(h[::order])
    assert min(map(shared, trees, trees[1:])) > 0.8


def test_a_long_chain_of_short_extensions_does_not_recurse():
    whole = dp.grow(2, 1200, seed=1, initial=comb(2, 300))
    h = whole.rewind(0)
    for step in whole.steps:
        h = h.append(step)
    assert h.tree == whole.tree


def test_the_first_tree_of_a_backward_slice_is_the_only_one_built(monkeypatch):
    built, tree = [], PlainBuilder.tree
    monkeypatch.setattr(
        PlainBuilder, "tree", lambda self, size: built.append(size) or tree(self, size)
    )
    assert next(iter(dp.grow(2, 900, rule="shuffled")[::-2])).n == 900
    assert built == [900]
