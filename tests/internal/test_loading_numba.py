"""numba is loaded and cached so that neither Ctrl-C, a broken copy nor an edit spoils a result."""

import os
import shutil
import signal
import sys
import threading
from _thread import interrupt_main

import pytest

import dary_fp as dp
from dary_fp.internal import compiling, jit
from tests.helpers import ROOT, python

on_unix = pytest.mark.skipif(os.name != "posix", reason="alarms and fork as on Unix")


def test_sheltered_work_goes_on_to_its_end_after_ctrl_c():
    interrupted, done = threading.Event(), threading.Event()

    def work():
        interrupt_main()
        if interrupted.wait(10):
            done.set()

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            compiling.sheltered(work)
    finally:
        signal.signal(signal.SIGINT, usual)
    interrupted.set()
    assert done.wait(10)


@on_unix
@pytest.mark.long
@pytest.mark.parametrize("rule", ["shuffled", "marckert"])
@pytest.mark.parametrize("cache", [{}, {"NUMBA_CACHE_DIR": "cold"}], ids=["warm", "cold"])
def test_a_call_works_after_ctrl_c_at_many_moments_of_its_loading(rule, cache, tmp_path):
    script = f"""
import signal, dary_fp as dp
signal.signal(signal.SIGALRM, signal.default_int_handler)
g, interrupted = dp.grow(3, 300_000, seed=1, rule="{rule}"), 0
for wait in [0.03] * 20 + [0.3] * 5:
    try:
        signal.setitimer(signal.ITIMER_REAL, wait)
        g.tree
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        interrupted += 1
print(g.tree.height, interrupted > 3, dp.internal.jit.switch.is_on)
"""
    printed = python(script, PYTHONWARNINGS="error", **{name: str(tmp_path) for name in cache})
    assert printed == f"{dp.grow(3, 300_000, seed=1, rule=rule).tree.height} True True"


@pytest.mark.long
def test_a_growth_can_be_compiled_while_python_exits(tmp_path):
    script = """
import atexit, dary_fp as dp
atexit.register(lambda: print(dp.grow(3, 10**6, seed=1, rule="shuffled").tree.n))
"""
    assert python(script, NUMBA_CACHE_DIR=str(tmp_path)) == "1000000"


@on_unix
@pytest.mark.long
def test_a_process_that_is_forked_just_after_ctrl_c_gets_a_whole_numba():
    script = """
import os, signal, dary_fp as dp
signal.signal(signal.SIGALRM, signal.default_int_handler)
g = dp.grow(3, 10**6, seed=1, rule="shuffled")
try:
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    g.tree
except KeyboardInterrupt:
    if os.fork() == 0:
        signal.alarm(60)
        print(g.tree.n, dp.internal.jit.switch.has_numba, flush=True)
        os._exit(0)
    os.wait()
"""
    assert python(script) == "1000000 True"


def test_without_numba_work_goes_on_in_plain_python_with_one_warning(monkeypatch):
    expected = [dp.grow(3, 500, seed=1, rule=rule).tree for rule in ("shuffled", "marckert")]
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(jit, "import_numba", compiling.import_numba.__wrapped__)
    monkeypatch.setattr(jit, "_SECONDS_TO_LOAD", 0)
    with pytest.warns(RuntimeWarning, match="numba cannot be imported") as caught:
        found = [dp.grow(3, 500, seed=1, rule=rule).tree for rule in ("shuffled", "marckert")]
    assert found == expected and [warning.filename for warning in caught] == [__file__]


@pytest.mark.long
def test_an_edit_to_an_inlined_function_reaches_the_compiled_code(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "dary_fp", tmp_path / "dary_fp")
    monkeypatch.chdir(tmp_path)
    script = """
import dary_fp as dp
dp.internal.jit.switch.is_on = True
g = dp.grow(3, 2000, seed=1, rule="haas-stephenson")
print(g.heights()[-1], g.tree.height, dp.interop.to_contour(g.tree).max())
"""
    before = python(script, NUMBA_CACHE_DIR="cache").split()
    cached = {path.name.split(".")[0] for path in (tmp_path / "cache").rglob("*.nbi")}
    assert cached == {"links", "heights", "scans", "interop"}
    edit_after_the_import = """
import pathlib, dary_fp
links = pathlib.Path("dary_fp/growth/engines/links.py")
source, last_choice = links.read_text(), "(first + choices[k, count])"
assert last_choice in source, "the line that this test edits has changed"
links.write_text(source.replace(last_choice, "(first + 0)"))
"""
    assert python(edit_after_the_import + script, NUMBA_CACHE_DIR="cache").split() == before
    after = python(script, NUMBA_CACHE_DIR="cache").split()
    assert len(set(before)) == len(set(after)) == 1 and before != after
