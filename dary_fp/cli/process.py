"""The command's process: its signals, and standard streams that may be closed or full."""

import io
import os
import signal
import sys
from _thread import interrupt_main
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from threading import Timer, current_thread, main_thread
from typing import Any

SIGNALLED = 128  # plus the signal's number, as a shell reports it

# What a terminal, a user or a batch scheduler sends to end a process. Windows has only the first.
_ENDINGS = ("SIGTERM", "SIGHUP", "SIGALRM", "SIGUSR1", "SIGUSR2", "SIGXCPU")


def say(message: str) -> None:
    """Write a line on stderr. Work does not fail because nobody can hear of it."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(message, file=sys.stderr, flush=True)


def has_a_terminal() -> bool:
    """Whether a person is reading stderr."""
    return sys.stderr is not None and sys.stderr.isatty()


def drop_unwritable_output() -> None:
    """Python flushes both streams as it exits, and would turn a failure there into status 120."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class _FlushingWriter(io.BufferedWriter):
    """It holds nothing back, like a raw file. But each write is whole, or fails."""

    def write(self, data: Any) -> int:
        count = super().write(data)
        self.flush()
        return count


@contextmanager
def completing_writes() -> Iterator[None]:
    """Under `python -u` or PYTHONUNBUFFERED, stdout would drop the rest of a short write."""
    usual = sys.stdout
    with ExitStack() as undo:
        if isinstance(getattr(usual, "buffer", None), io.FileIO):
            raw = undo.enter_context(io.FileIO(usual.fileno(), "w", closefd=False))
            writer = _FlushingWriter(raw)
            text = io.TextIOWrapper(writer, usual.encoding, usual.errors, write_through=True)
            undo.enter_context(redirect_stdout(text))
        yield


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """By default these signals end the process at once, and would leave a file's draft behind."""
    numbers = [getattr(signal, name) for name in _ENDINGS if hasattr(signal, name)]
    with ExitStack() as undo:
        for number in numbers if current_thread() is main_thread() else []:
            if signal.getsignal(number) == signal.SIG_DFL:  # and not ignored, as under nohup
                signal.signal(number, lambda received, _: sys.exit(SIGNALLED + received))
                undo.callback(signal.signal, number, signal.SIG_DFL)
        yield


@contextmanager
def insisting_on_signals() -> Iterator[None]:
    """A signal ends the command, even if its exception gets lost. That happens in two ways.

    Python drops an exception raised in a callback from C, and numba's compiler makes many. And
    code that is stopped halfway, such as the start of a progress bar, may fail as it cleans up.
    """
    usual = sys.unraisablehook

    def hook(dropped: "sys.UnraisableHookArgs") -> None:
        if number := _signal_behind(dropped.exc_value):
            Timer(0.01, interrupt_main, [number]).start()
        else:
            usual(dropped)

    sys.unraisablehook = hook
    try:
        yield
    except Exception as error:
        first = error.__context__
        while isinstance(first, Exception):
            first = first.__context__
        if first is not None and _signal_behind(first):
            raise first from None
        raise
    finally:
        sys.unraisablehook = usual


def _signal_behind(error: BaseException | None) -> int | None:
    """The number of the signal that raised this exception, if one did."""
    match error:
        case KeyboardInterrupt():
            return signal.SIGINT
        case SystemExit(code=int(status)) if status > SIGNALLED:
            return status - SIGNALLED
    return None
