"""The command as a real process, with pipes, signals and terminals."""

import os
import signal
import subprocess
import sys

import pytest

from tests.helpers import ENVIRONMENT, python

pytestmark = pytest.mark.skipif(os.name != "posix", reason="signals and terminals as on Unix")


def start(line, stderr=subprocess.PIPE, **environment):
    return subprocess.Popen(
        [sys.executable, "-m", "dary_fp", *line.split()],
        stdout=subprocess.PIPE,
        stderr=stderr,
        env=ENVIRONMENT | environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_a_closed_pipe_gives_no_traceback():
    with start("list -d 2 -n 12 --format code") as process:
        assert process.stdout.readline() == b"10" * 12 + b"0\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_terminal_that_is_not_utf_8_gets_ascii():
    out, _ = start("grow -d 2 -n 1 --seed 1", PYTHONIOENCODING="latin-1").communicate()
    assert out.splitlines()[1:] == [b" *", b"+++", b"o o"]


def test_long_work_shows_a_bar_on_a_terminal_and_ctrl_c_keeps_the_old_file(tmp_path):
    (tmp_path / "run").write_text("precious")
    ours, theirs = os.openpty()
    line = f"grow -d 3 -n 20000000 --seed 1 --save {tmp_path / 'run'}"
    with start(line, stderr=theirs, TERM="xterm") as process:
        os.close(theirs)
        seen = b""
        while b"replaying" not in seen:
            seen += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    os.close(ours)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("run", "precious")]


def test_the_first_compilation_is_announced_and_then_cached(tmp_path):
    first, second = (
        start("grow -d 3 -n 20000 --seed 1", NUMBA_CACHE_DIR=str(tmp_path)).communicate()
        for _ in range(2)
    )
    assert b"compiling the replay kernel" in first[1]
    assert second == (first[0], b"")


def test_ctrl_c_is_not_lost_inside_a_callback_from_c():
    script = """
import ctypes, signal, time, dary_fp
from dary_fp.cli import main
def count(d, n):
    ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))()
    for _ in range(1000):
        time.sleep(0.01)
    return 1
signal.signal(signal.SIGINT, signal.default_int_handler)
dary_fp.count = count
print(main("count -d 2 -n 1".split()))
"""
    assert python(script) == "130"
