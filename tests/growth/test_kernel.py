import pytest

import dary_fp as dp
from dary_fp.growth.engines import Routine
from dary_fp.growth.histories.steps import rows_of
from dary_fp.growth.rules.table import BIJECTIONS
from dary_fp.internal.compiling import Compiled
from tests.helpers import GROWTHS, LOPSIDED, comb, compiling, long, lopsided, needed, python

needed("numba")

from dary_fp.growth.engines import kernel  # noqa: E402
from dary_fp.growth.engines.kernel.pool import new_pool  # noqa: E402
from tests.growth.kernel_checks import (  # noqa: E402
    assert_the_kernel_folds_like_enlarge,
)


@pytest.mark.parametrize("d", [d if d in (1, 2, 3, 4, 7, 50) else long(d) for d in range(1, 51)])
def test_random_histories(d):
    assert_the_kernel_folds_like_enlarge(dp.grow(d, 6000 // d, seed=d))


@pytest.mark.long
@pytest.mark.parametrize("rule", BIJECTIONS)
def test_long_random_histories_under_each_rule(rule):
    assert_the_kernel_folds_like_enlarge(dp.grow(2, 15_000, seed=1, rule=rule))


@pytest.mark.parametrize("kind", LOPSIDED)
@pytest.mark.parametrize(
    ("d", "rule"), [(2, "remy"), (2, "third"), *((d, "marckert") for d in (2, 3, 7, 50))]
)
@pytest.mark.long
def test_lopsided_histories(d, rule, kind):
    for h in lopsided(d, 5000 // d, kind, rule):
        assert_the_kernel_folds_like_enlarge(h)


@pytest.mark.long
@pytest.mark.parametrize(("d", "rule"), [*GROWTHS, (50, "marckert"), (3000, "marckert")])
def test_the_kernel_reduces_like_reduce(d, rule):
    n = 9000 // d
    for tree in (dp.sample(d, n, seed=d), comb(d, n, "left"), comb(d, n, "right")):
        with compiling(False):
            expected = dp.history_of(tree, seed=1, rule=rule)
        with compiling(True):
            h = dp.history_of(tree, seed=1, rule=rule)
        assert (h, h[n // 2], h[n // 7]) == (expected, expected[n // 2], expected[n // 7])


@pytest.mark.long
@pytest.mark.parametrize(("d", "rule"), GROWTHS)
def test_the_past_of_a_large_tree_leads_to_it(d, rule):
    tree = dp.sample(d, 150_000, seed=d)
    assert dp.replay(d, dp.history_of(tree, seed=1, rule=rule).steps, rule=rule).tree == tree


@pytest.mark.parametrize("rule", BIJECTIONS)
@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.long
def test_steps_on_a_deep_comb_where_most_subtrees_span_pieces(rule, side):
    assert_the_kernel_folds_like_enlarge(
        dp.grow(2, 101_500, seed=2, rule=rule), comb(2, 10**5, side)
    )


@pytest.mark.long
def test_the_kernel_with_tiny_pieces(tmp_path):
    script = "from tests.growth.tiny_pieces import main; main()"
    assert python(script, NUMBA_CACHE_DIR=str(tmp_path)) == "3"


@pytest.fixture
def small_pools(monkeypatch):
    def small_pool(d, length):
        pool = new_pool(d, length)
        pool.free[1:25], pool.free[0] = range(24, 0, -1), 24
        return pool

    monkeypatch.setattr(kernel, "new_pool", small_pool)


def test_a_run_stops_short_when_the_pool_is_used_up(small_pools):
    h = dp.grow(3, 5000, seed=1)
    tree, _ = kernel.enlarge(Routine.MARCKERT, dp.Tree.leaf(3), rows_of(h.steps, 0, h.n))
    assert 0 < tree.n < h.n
    assert tree == next(t for t in h if t.n == tree.n)


@pytest.mark.long
def test_runs_that_stop_short_lose_no_step(monkeypatch):
    tree = dp.sample(3, 4000, seed=1)
    with compiling(True):
        expected = dp.history_of(tree, seed=1)
        births = expected.births().tolist()
        for name in ("enlarge", "reduce"):
            whole = getattr(kernel, name)
            monkeypatch.setattr(kernel, name, lambda r, t, rows, f=whole: f(r, t, rows[:77]))
        h = dp.history_of(tree, seed=1)
        assert (h, h.births().tolist()) == (expected, births)


@pytest.mark.long
def test_numba_is_imported_only_for_long_runs():
    script = (
        "import sys, dary_fp as dp; heavy = {'numba', 'hypothesis', 'matplotlib', 'rich'}\n"
        "dp.grow(3, 1000, seed=1).tree.height, dp.sample(3, 10**6)\n"
        "gs = [dp.grow(3, 200, rule=r) for r in ('shuffled', 'haas-stephenson', 'nested')]\n"
        "[(g.tree, g.births(), g.heights()) for g in gs]\n"
        "print(heavy & set(sys.modules)); dp.grow(3, 30000).tree; print(heavy & set(sys.modules))"
    )
    assert python(script).split() == ["set()", "{'numba'}"]


def test_a_loop_is_compiled_where_no_cache_can_be_written():
    scope = {}
    exec(
        "def double(x): return 2 * x", scope
    )  # numba finds no folder for a function without a file
    double = Compiled(scope["double"])
    assert (double(21), double(2**62)) == (42, -(2**63))  # only a machine's integer overflows
