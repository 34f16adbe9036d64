"""A progress bar on the terminal, for work that turns out to be long."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING

from dary_fp.cli.process import has_a_terminal, say
from dary_fp.internal.progress import Listener, listener

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE = 0.5  # seconds of one task before its bar appears


class _Bar(Listener):
    def __init__(self) -> None:
        self._is_terminal = has_a_terminal()
        self._task, self._since = "", 0.0
        self._bar: Progress | None = None

    def advance(self, task: str, done: int, total: int) -> None:
        if not self._is_terminal:
            return
        if task != self._task or done >= total:
            self.close()
            self._task, self._since = task, monotonic()
        if self._bar is None and monotonic() - self._since > _PATIENCE:
            from rich.console import Console
            from rich.progress import Progress

            self._bar = Progress(
                console=Console(stderr=True), transient=True, redirect_stdout=False
            )
            self._bar.add_task(task, total=total)
            self._bar.start()
        if self._bar is not None:
            self._bar.update(self._bar.task_ids[0], completed=done)

    def announce(self, message: str) -> None:
        say(f"dary-fp: {message}")

    def close(self) -> None:
        if self._bar is not None:
            bar, self._bar = self._bar, None
            try:
                bar.stop()
            finally:  # a bar whose start was interrupted fails before it gets this far
                bar.console.show_cursor()


@contextmanager
def showing_progress() -> Iterator[None]:
    """Listen to the library while a command runs."""
    bar = _Bar()
    token = listener.set(bar)
    try:
        yield
    finally:
        bar.close()
        listener.reset(token)
