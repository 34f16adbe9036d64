"""The command as a real process, with pipes, signals and terminals."""

import os
import re
import signal
import subprocess
import sys
import time
import tomllib

import pytest

import dary_fp as dp
from tests.helpers import ENVIRONMENT, ROOT, long, needs_dev_full, python

pytestmark = pytest.mark.skipif(os.name != "posix", reason="signals and terminals as on Unix")


@pytest.fixture(params=["", long("1")], ids=["buffered", "unbuffered"])
def either_stdout(request, monkeypatch):
    monkeypatch.setitem(ENVIRONMENT, "PYTHONUNBUFFERED", request.param)


def as_from_a_terminal():
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)


def start(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **environment):
    return subprocess.Popen(
        [sys.executable, "-m", "dary_fp", *line.split()],
        stdout=stdout,
        stderr=stderr,
        env=ENVIRONMENT | environment,
        preexec_fn=as_from_a_terminal,
    )


def test_a_closed_pipe_gives_no_traceback(either_stdout):
    with start("list -d 2 -n 12 --format code") as process:
        assert process.stdout.readline() == b"10" * 12 + b"0\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_terminal_that_is_not_utf_8_gets_ascii(either_stdout):
    out, _ = start("grow -d 2 -n 1 --seed 1", PYTHONIOENCODING="latin-1").communicate()
    assert out.splitlines()[1:] == [b" *", b"+++", b"o o"]


@pytest.mark.long
def test_a_title_loses_only_what_the_terminal_lacks(tmp_path):
    (tmp_path / "t").write_text("100")
    out, _ = start(f"draw {tmp_path / 't'} --title Łódź", PYTHONIOENCODING="latin-1").communicate()
    assert out.splitlines()[0] == b"?\xf3d?"


@pytest.mark.long
def test_dev_stdout_is_written_to_and_not_replaced(tmp_path):
    with (tmp_path / "log").open("wb", buffering=0) as log:
        log.write(b"before\n")
        start("count -d 2 -n 5 -o /dev/stdout", stdout=log).communicate()
        log.write(b"after\n")
    assert (tmp_path / "log").read_text() == "before\n42\nafter\n"


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.long
def test_a_terminated_command_leaves_no_draft(tmp_path, name):
    with start(f"list -d 2 -n 13 -o {tmp_path / 'all.code'}") as process:
        while process.poll() is None and not any(p.stat().st_size for p in tmp_path.iterdir()):
            time.sleep(0.01)
        process.send_signal(getattr(signal, name))
        assert process.wait() == 128 + getattr(signal, name)
    assert not list(tmp_path.iterdir())


@pytest.mark.long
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


@pytest.mark.parametrize(("name", "status"), [("SIGINT", "130"), ("SIGTERM", "143")])
@pytest.mark.long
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


@pytest.mark.parametrize(("name", "status"), [("SIGINT", "130"), ("SIGTERM", "143")])
@pytest.mark.long
def test_a_signal_while_the_bar_starts_gives_no_error_and_restores_the_cursor(name, status):
    script = f"""
import io, signal, sys, dary_fp
from rich.console import Console
from dary_fp.cli import bar, main
from dary_fp.internal.progress import report
class Terminal(io.StringIO):
    isatty = lambda self: True
sys.stderr = terminal = Terminal()
bar._PATIENCE = -1
Console.push_render_hook = lambda *_: signal.raise_signal(signal.{name})
signal.signal(signal.SIGINT, signal.default_int_handler)
dary_fp.count = lambda d, n: report("counting", 1, 2)
try:
    print(main("count -d 2 -n 1".split()))
except SystemExit as stop:
    print(stop.code)
print(terminal.getvalue())
"""
    ending, shown = python(script, TERM="xterm").split("\n", 1)
    assert ending == status
    assert "Error" not in shown
    assert shown.rindex("\x1b[?25h") > shown.rindex("\x1b[?25l")


def shell(line, folder=None, **environment):
    """The status, stdout and stderr of a line of bash, in which `dp` is the command."""
    script = f'set -o pipefail; dp() {{ "{sys.executable}" -m dary_fp "$@"; }}; {line}'
    done = subprocess.run(
        ["bash", "-c", script],
        cwd=folder,
        env=ENVIRONMENT | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("stderr", ["2>&-", pytest.param("2>/dev/full", marks=needs_dev_full)])
@pytest.mark.long
def test_a_useless_stderr_changes_neither_status_nor_output(stderr, either_stdout):
    assert shell(f"dp verify -d 2 -n 1 {stderr}")[0] == 0
    assert shell(f"dp sample -d 2 -n 1 --format code {stderr}") == (0, "100\n", "")
    assert shell(f"dp count -d 0 -n 1 {stderr}") == (2, "", "")


@needs_dev_full
@pytest.mark.parametrize("line", ["count -d 3 -n 4", "--help"])
@pytest.mark.long
def test_a_full_stdout_gives_one_line_and_status_2(line, either_stdout):
    status, _, error = shell(f"dp {line} >/dev/full")
    assert status == 2
    assert re.fullmatch("dary-fp: error: .*No space left on device\n", error)


@pytest.mark.parametrize(
    "line", ["sample -d 2 -n 10000 --seed 1 --format code", "play run", "grow --help"]
)
@pytest.mark.long
def test_a_stdout_that_fills_up_during_the_last_write_is_an_error(line, tmp_path, either_stdout):
    dp.save(dp.grow(2, 3, seed=1), tmp_path / "run")
    status, _, error = shell(f"ulimit -f 1; dp {line} >out", tmp_path, PYTHONDONTWRITEBYTECODE="1")
    assert status == 2
    assert re.fullmatch("dary-fp: error: .*File too large\n", error)


@pytest.mark.long
def test_a_pipe_closed_during_the_last_write_is_noticed(either_stdout):
    with start("sample -d 2 -n 1000000 --seed 1 --format code") as process:
        process.stdout.read(1)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.long
def test_an_unbuffered_stdout_gets_each_line_at_once():
    script = """
import os, dary_fp
from dary_fp.cli import main
def all_trees(d, n):
    yield dary_fp.Tree.from_code("100")
    os._exit(0)  # which flushes nothing
dary_fp.all_trees = all_trees
main("list -d 2 -n 1 --format code".split())
"""
    assert python(script, PYTHONUNBUFFERED="1") == "100"


@pytest.mark.long
def test_a_pipe_closed_before_the_last_flush_gives_no_noise(either_stdout):
    with start("verify -d 3 -n 3 --rule haas-stephenson") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.long
def test_a_hangup_is_still_ignored_under_nohup():
    script = """
import signal, dary_fp
from dary_fp.cli import main
signal.signal(signal.SIGHUP, signal.SIG_IGN)
dary_fp.count = lambda d, n: signal.raise_signal(signal.SIGHUP) or 42
main("count -d 2 -n 1".split())
"""
    assert python(script) == "42"


@pytest.mark.long
def test_a_damaged_or_unwritable_cache_costs_only_time(tmp_path):
    def grow(before=""):
        line = f"{before} dp grow -d 3 -n 40000 --seed 1 --format code"
        status, out, error = shell(line, NUMBA_CACHE_DIR=str(tmp_path))
        assert (status, out) == (0, dp.grow(3, 40_000, seed=1).tree.code + "\n")
        return "compiling the replay kernel" in error

    assert [grow("ulimit -f 20;"), grow(), grow()] == [True, True, False]
    for pattern in ("*.nbi", "*.nbc"):
        for path in tmp_path.rglob(pattern):
            path.write_bytes(b"")
        assert [grow(), grow()] == [True, False]


@pytest.mark.long
def test_convert_keeps_an_original_that_came_through_stdin(tmp_path):
    (tmp_path / "t").write_text("(oak,elm);")
    assert shell("dp convert - --format code -o t <t", tmp_path)[0] == 0
    assert (tmp_path / "t.orig").read_text() == "(oak,elm);"


LAUNCH = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.{handler})
def press_ctrl_c(event, arguments):
    if event == {event!r} and str(arguments[0]).endswith({subject!r}):
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(press_ctrl_c)
sys.exit(runpy.run_path({path!r})[{function!r}]())
"""


@pytest.mark.parametrize(
    ("handler", "event", "subject", "status", "files"),
    [
        ("default_int_handler", "import", "numpy", 130, []),
        long("default_int_handler", "os.rename", ".part", 130, []),
        long("SIG_IGN", "import", "numpy", 0, ["out"]),
    ],
    ids=["while it imports", "while it writes", "ignored"],
)
def test_ctrl_c_in_the_script_leaves_no_traceback_and_no_draft(
    handler, event, subject, status, files, tmp_path
):
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    module, function = settings["project"]["scripts"]["dary-fp"].split(":")
    beside = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    [path] = [str(ROOT / source) for source, name in beside.items() if name == f"{module}.py"]
    script = LAUNCH.format(
        handler=handler, event=event, subject=subject, path=path, function=function
    )
    command = [sys.executable, "-c", script, "count", "-d", "2", "-n", "3", "-o", "out"]
    done = subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, check=False)
    assert (done.returncode, done.stderr, os.listdir(tmp_path)) == (status, b"", files)
