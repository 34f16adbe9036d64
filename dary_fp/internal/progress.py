"""How long work says where it stands. The library is silent unless someone listens."""

from contextvars import ContextVar


class Listener:
    """Hears of progress, and ignores it. The command installs one that does not."""

    def advance(self, task: str, done: int, total: int) -> None:
        """`done` parts of `task` are finished, out of `total`."""

    def announce(self, message: str) -> None:
        """A pause is about to begin, for the reason given."""


_SILENT = Listener()
listener: ContextVar[Listener] = ContextVar("listener", default=_SILENT)


def report(task: str, done: int, total: int) -> None:
    """Tell the current listener how far `task` has come."""
    listener.get().advance(task, done, total)
