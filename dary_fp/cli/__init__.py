"""The `dary-fp` command: a thin layer over the library."""

import os
import sys
import traceback
import warnings
from collections.abc import Sequence

import click
from click.shell_completion import shell_complete

from dary_fp import __version__
from dary_fp.cli import counting, histories, process, streams, trees
from dary_fp.cli.bar import showing_progress
from dary_fp.internal.errors import DaryError

_BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE = 2, 130, 141
_EXPECTED = click.ClickException, DaryError, ImportError, MemoryError, OSError
_COMPLETE = "_DARY_FP_COMPLETE"

command = click.Group(
    "dary-fp",
    [*histories.COMMANDS, *trees.COMMANDS, *counting.COMMANDS],
    help="Uniform random d-ary trees, grown by Marckert's bijection.",
    context_settings={"help_option_names": ["-h", "--help"]},
)
click.version_option(__version__, prog_name="dary-fp")(command)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    # Click's own `main` would print several lines for an error, and exit 1 on Ctrl-C.
    try:
        with (
            process.insisting_on_signals(),
            process.unwinding_on_signals(),
            process.completing_writes(),
            showing_progress(),
        ):
            status = _run(list(sys.argv[1:] if arguments is None else arguments) or ["--help"])
            streams.flush()
            return status
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _CLOSED_PIPE
    except Exception as error:
        if isinstance(error, _EXPECTED) and not hasattr(error, "__notes__"):
            process.say(f"dary-fp: error: {' '.join(_cause(error).split())}")
        else:  # most likely in the user's own rule, where a note names the step
            process.say(traceback.format_exc().rstrip())
        return _BAD_INPUT
    finally:
        process.drop_unwritable_output()


def _run(arguments: list[str]) -> int:
    if instruction := os.environ.get(_COMPLETE):
        return shell_complete(command, {}, "dary-fp", _COMPLETE, instruction)
    try:
        with warnings.catch_warnings(), command.make_context("dary-fp", arguments) as context:
            warnings.showwarning = lambda message, *_: process.say(f"dary-fp: warning: {message}")
            command.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    return 0


def _cause(error: Exception) -> str:
    if isinstance(error, click.ClickException):
        return error.format_message()
    if isinstance(error, OSError) and error.filename is not None:
        return f"{error.filename}: {error.strerror}"
    return "there is not enough memory" if isinstance(error, MemoryError) else str(error)
