"""Processes without our Hypothesis profile, without `CI`, and with a cold numba cache."""

import pytest

from tests.helpers import python

START = """
import sys, time
from hypothesis import HealthCheck, given, seed, settings, strategies as st
import dary_fp as dp
from dary_fp import laws, strategies
assert settings().deadline is not None and not settings().suppress_health_check
"""


@pytest.fixture
def user(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda script, **more: python(START + script, NUMBA_CACHE_DIR=str(tmp_path), **more)


@pytest.mark.long
def test_check_inverse_passes_a_slow_map(user):
    script = "print(laws.check_inverse(lambda x: time.sleep(0.3) or x, abs, st.just(1)))"
    assert user(script) == "None"


@pytest.mark.long
def test_small_work_never_loads_numba_in_an_example_but_adds_up_outside(user):
    script = """
from dary_fp.internal import jit
jit._SECONDS_TO_LOAD /= 10
@seed(0)
@settings(max_examples=30)
@given(strategies.histories(3, max_size=300))
def test(h):
    assert h.tree.n == h.n and dp.sample(3, 10_000, seed=h.n).height
test()
print("numba" in sys.modules)
for k in range(30):
    dp.sample(3, 10_000, seed=k).height
print("numba" in sys.modules)
"""
    assert user(script).split() == ["False", "True"]


@pytest.mark.long
def test_results_are_the_same_without_the_jit(user):
    script = "print(dp.shape(dp.sample(2, 1300000, seed=1)).colless, dp.grow(3, 20000).tree.n)"
    assert user(script, NUMBA_DISABLE_JIT="1") == "2389742348 20000"


def drawn(user, strategy, options="", copies=1):
    script = f"""
@seed(0)
@settings(max_examples=15, {options})
@given(st.tuples(*[strategies.{strategy}] * {copies}))
def test(value):
    print(1)
test()
"""
    return len(user(script).split())


@pytest.mark.long
@pytest.mark.parametrize(
    "strategy",
    [
        "trees(3, min_size=1000)",
        "edge_marked_trees(3, min_size=1000)",
        "excursion_forests(3, min_size=1000)",
        "histories(2, max_size=1000)",
        "histories(100, max_size=20)",
        "terms(st.integers(), {1: abs, 2: max}, max_size=300)",
        "terms(st.integers(), {range(1, 6): lambda *children: children})",
    ],
)
def test_large_examples_pass_every_health_check(user, strategy):
    assert drawn(user, strategy) == 15


@pytest.mark.long
@pytest.mark.parametrize(
    "strategy",
    [
        "trees(10_000, min_size=1000)",
        "edge_marked_trees(1000, min_size=1000)",
        "edge_marked_trees(1000, max_size=1000)",
        "leaf_marked_trees(1000, min_size=1000)",
        "excursion_forests(1000, min_size=1000)",
        "histories(2, min_size=1000)",
        "histories(100, min_size=20)",
        "histories(2000, min_size=1)",
        "terms(st.integers(), {1: abs, 2: max}, max_size=1000)",
        "terms(st.integers(), {5: max}, min_size=1000)",
        "terms(st.integers(), {1000: max})",
        "terms(st.just(0), {range(2, 50): max}, max_size=1000)",
    ],
)
def test_the_largest_examples_allowed_pass_the_health_checks_of_size(user, strategy):
    """The check of time depends on the machine here, as the manual tells users."""
    assert drawn(user, strategy, "suppress_health_check=[HealthCheck.too_slow]") == 15


@pytest.mark.long
@pytest.mark.parametrize(
    ("copies", "strategy"),
    [(2, "terms([0], {1: abs, 2: max}, min_size=1000)"), (5, "terms([0], {50: max}, min_size=20)")],
)
def test_several_large_terms_fit_in_one_example(user, copies, strategy):
    assert drawn(user, strategy, "suppress_health_check=[HealthCheck.too_slow]", copies) == 15
