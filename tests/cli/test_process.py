"""The command as a real process, with pipes, signals and terminals."""

import os
import signal
import subprocess
import sys
import time

import pytest

from tests.helpers import ENVIRONMENT, python

pytestmark = pytest.mark.skipif(os.name != "posix", reason="signals and terminals as on Unix")


def start(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **environment):
    return subprocess.Popen(
        [sys.executable, "-m", "dary_fp", *line.split()],
        stdout=stdout,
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


def test_a_title_loses_only_what_the_terminal_lacks(tmp_path):
    (tmp_path / "t").write_text("100")
    out, _ = start(f"draw {tmp_path / 't'} --title Łódź", PYTHONIOENCODING="latin-1").communicate()
    assert out.splitlines()[0] == b"?\xf3d?"


def test_dev_stdout_is_written_to_and_not_replaced(tmp_path):
    with (tmp_path / "log").open("wb", buffering=0) as log:
        log.write(b"before\n")
        start("count -d 2 -n 5 -o /dev/stdout", stdout=log).communicate()
        log.write(b"after\n")
    assert (tmp_path / "log").read_text() == "before\n42\nafter\n"


def test_a_terminated_command_leaves_no_draft(tmp_path):
    with start(f"list -d 2 -n 13 -o {tmp_path / 'all.code'}") as process:
        while process.poll() is None and not any(p.stat().st_size for p in tmp_path.iterdir()):
            time.sleep(0.01)
        process.terminate()
        assert process.wait() == 143
    assert not list(tmp_path.iterdir())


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


@pytest.mark.parametrize(("name", "status"), [("SIGINT", "130"), ("SIGTERM", "143")])
def test_a_signal_is_not_lost_inside_a_callback_from_c(name, status):
    script = f"""
import ctypes, signal, time, dary_fp
from dary_fp.cli import main
def count(d, n):
    ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.{name}))()
    for _ in range(1000):
        time.sleep(0.01)
    return 1
signal.signal(signal.SIGINT, signal.default_int_handler)
dary_fp.count = count
try:
    print(main("count -d 2 -n 1".split()))
except SystemExit as stop:
    print(stop.code)
"""
    assert python(script) == status
