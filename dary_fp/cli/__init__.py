"""The `dary-fp` command: a thin layer over the library."""

import os
import signal
import sys
from _thread import interrupt_main
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Timer, current_thread, main_thread

import click

from dary_fp._internal.errors import DaryError
from dary_fp.cli import counting, histories, trees
from dary_fp.cli.bar import showing_progress

_BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE, _TERMINATED = 2, 130, 141, 143

command = click.Group(
    "dary-fp",
    [*histories.COMMANDS, *trees.COMMANDS, *counting.COMMANDS],
    help="Uniform random d-ary trees, grown by Marckert's bijection.",
    context_settings={"help_option_names": ["-h", "--help"]},
)
click.version_option(package_name="dary-fp", prog_name="dary-fp")(command)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        # Click's own `main` would print several lines for an error, and exit 1 on Ctrl-C.
        with (
            _insisting_on_signals(),
            _unwinding_when_terminated(),
            showing_progress(),
            command.make_context("dary-fp", arguments) as context,
        ):
            command.invoke(context)
        if sys.stdout is not None:
            sys.stdout.flush()
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
        return _CLOSED_PIPE
    except (click.ClickException, DaryError, ImportError, MemoryError, OSError) as error:
        print("dary-fp: error:", " ".join(_cause(error).split()), file=sys.stderr)
        return _BAD_INPUT
    return 0


@contextmanager
def _insisting_on_signals() -> Iterator[None]:
    """Python drops an exception raised in a callback from C, and numba's compiler makes many."""
    usual = sys.unraisablehook

    def hook(dropped: "sys.UnraisableHookArgs") -> None:
        if dropped.exc_type in (KeyboardInterrupt, SystemExit):
            again = signal.SIGTERM if dropped.exc_type is SystemExit else signal.SIGINT
            Timer(0.01, interrupt_main, [again]).start()
        else:
            usual(dropped)

    sys.unraisablehook = hook
    try:
        yield
    finally:
        sys.unraisablehook = usual


@contextmanager
def _unwinding_when_terminated() -> Iterator[None]:
    """By default SIGTERM ends the process at once, and would leave the draft of a file behind."""
    if current_thread() is not main_thread():  # only that one may set a handler
        yield
        return
    usual = signal.signal(signal.SIGTERM, lambda *_: sys.exit(_TERMINATED))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)


def _cause(error: Exception) -> str:
    if isinstance(error, click.ClickException):
        return error.format_message()
    if isinstance(error, OSError) and error.filename is not None:
        return f"{error.filename}: {error.strerror}"
    return "there is not enough memory" if isinstance(error, MemoryError) else str(error)
