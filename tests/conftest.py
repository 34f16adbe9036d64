import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from dary_fp.internal import jit

# numba checks no bounds unless asked. Its cache does not tell checked code from unchecked, so the
# tests keep one of their own.
os.environ["NUMBA_BOUNDSCHECK"] = "1"
os.environ["NUMBA_CACHE_DIR"] = str(Path(__file__).parents[1] / ".pytest_cache" / "numba")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_test_gets_its_way_from_another(monkeypatch):
    """Each starts with the switch off and the clock stopped, so only a large job is compiled.

    A test that cares chooses its way with `helpers.compiling`.
    """
    monkeypatch.setattr(jit, "switch", jit.Switch())
    monkeypatch.setattr(jit, "perf_counter", lambda: 0.0)
