"""The errors and the warning that input can cause, and how they quote that input."""

import inspect
import reprlib
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager


class DaryError(ValueError):
    """Bad input. The message names the value at fault.

    >>> from dary_fp import sample
    >>> sample(2, -1)
    Traceback (most recent call last):
    dary_fp.DaryError: n must be 0 or more, not -1
    """

    __module__ = "dary_fp"  # as tracebacks and pickles name it


class Doubt(DaryError, UserWarning):
    """A text has two readings. It is a warning if a standard picks one, and else an error.

    >>> from dary_fp import loads
    >>> loads("(())")
    Traceback (most recent call last):
    dary_fp.Doubt: the text could be 'dyck' or 'newick': name its format
    """

    __module__ = "dary_fp"


class WrongCall(DaryError, TypeError):
    """Arguments that do not fit a function, where Python expects a `TypeError`."""


class NoSuchMember(DaryError, AttributeError):
    """A member that only some values have, where Python expects an `AttributeError`."""


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to print very long integers, and nobody would read one.
        return repr(x) if x.bit_length() <= 128 else f"<an integer of {x.bit_length():,} bits>"


_BRIEF = _Brief()
_BRIEF.maxtuple = _BRIEF.maxlist = 12
_BRIEF.maxstring = _BRIEF.maxother = 80


def brief(value: object) -> str:
    """A `repr` that stays short whatever it is given.

    >>> brief((0,) * 1000)
    '(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, ...)'
    """
    return _BRIEF.repr(value)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any `DaryError` raised inside."""
    try:
        yield
    except DaryError as error:
        raise type(error)(f"{place}: {error}") from None


def unpickling() -> AbstractContextManager[None]:
    """Around the checks of what a pickle holds, which is input like any other."""
    return located("the pickle is damaged")


_OURS = "dary_fp", "contextlib"  # which runs our context managers


def warn_the_caller(warning: Warning) -> None:
    """Warn at the first line outside this package, where the user can act on it."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _OURS:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
