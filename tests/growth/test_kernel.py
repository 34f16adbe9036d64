from functools import reduce
from random import Random

import pytest

import dary_fp as dp
from dary_fp._internal.jit import Compiled
from dary_fp.growth import kernel
from dary_fp.growth.rules import RULES
from tests.helpers import comb, python

# Each gives the first of d - 1 consecutive marks, among the buds 2 - d .. 0 and the edges 1 .. dk.
LOPSIDED = {
    "first edges": lambda d, k: 1,
    "last edges": lambda d, k: d * k - d + 2,
    "nested edges": lambda d, k: max(1, k // 2),
    "a bud and the first edges": lambda d, k: 0,
    "buds": lambda d, k: 2 - d,
}


def lopsided(d, n, kind, letters, rule):
    steps = []
    for k in range(n):
        first = LOPSIDED[kind](d, k) if k else 2 - d
        marks = range(first, first + d - 1)
        buds = [mark + d - 2 for mark in marks if mark <= 0]
        steps.append(dp.Step([mark for mark in marks if mark > 0], buds, letters(k) % d))
    return dp.replay(d, steps, rule=rule)


def assert_the_kernel_folds_like_enlarge(h, tree=None):
    tree = tree or dp.Tree.leaf(h.d)
    expected = reduce(RULES[h.rule].take, h.steps[tree.n :], tree)
    for stop in ((tree.n + h.n) // 2, h.n):  # the second run starts from a tree of some size
        while tree.n < stop:
            tree = kernel.run(h.rule, tree, h.steps, stop)
    assert tree.code == expected.code


@pytest.mark.parametrize("d", range(1, 51))
def test_random_histories(d):
    assert_the_kernel_folds_like_enlarge(dp.grow(d, 6000 // d, seed=d))


@pytest.mark.parametrize("rule", RULES)
def test_long_random_histories_under_each_rule(rule):
    assert_the_kernel_folds_like_enlarge(dp.grow(2, 15_000, seed=1, rule=rule))


@pytest.mark.parametrize("kind", LOPSIDED)
@pytest.mark.parametrize(
    ("d", "rule"), [(2, "remy"), (2, "third"), *((d, "marckert") for d in (2, 3, 7, 50))]
)
def test_lopsided_histories(d, rule, kind):
    for letters in (lambda k: 0, lambda k: -1, lambda k: Random(k).randrange(d)):
        assert_the_kernel_folds_like_enlarge(lopsided(d, 5000 // d, kind, letters, rule))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("side", ["left", "right"])
def test_steps_on_a_deep_comb_where_most_subtrees_span_pieces(rule, side):
    assert_the_kernel_folds_like_enlarge(
        dp.grow(2, 101_500, seed=2, rule=rule), comb(2, 10**5, side)
    )


def test_a_run_stops_short_when_the_pool_is_used_up(monkeypatch):
    new_pool = kernel.new_pool

    def small_pool(d, length):
        pool = new_pool(d, length)
        pool.free[1:25], pool.free[0] = range(24, 0, -1), 24
        return pool

    monkeypatch.setattr(kernel, "new_pool", small_pool)
    h = dp.grow(3, 5000, seed=1)
    tree = kernel.run("marckert", dp.Tree.leaf(3), h.steps, h.n)
    assert 0 < tree.n < h.n
    assert tree == next(t for t in h if t.n == tree.n)


def test_numba_is_imported_only_for_long_runs():
    script = (
        "import sys, dary_fp as dp; heavy = {'numba', 'hypothesis', 'matplotlib', 'rich'}\n"
        "dp.grow(3, 1000, seed=1).tree.height, dp.sample(3, 10**6)\n"
        "print(heavy & set(sys.modules)); dp.grow(3, 30000).tree; print(heavy & set(sys.modules))"
    )
    assert python(script).split() == ["set()", "{'numba'}"]


def test_a_loop_is_compiled_where_no_cache_can_be_written():
    scope = {}
    exec(
        "def double(x): return 2 * x", scope
    )  # numba finds no folder for a function without a file
    assert Compiled(scope["double"])(21) == 42
