"""The user's own limit of recursion, inside a search by Hypothesis.

Hypothesis sets another for each example. Under that, a map could pass which fails for its user, or
the reverse. The limit belongs to the whole process, so searches in several threads still change it
for each other now and then.
"""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from threading import Lock

_lock = Lock()
_of_searches: list[int] = []  # the user's limit, once for each search that is under way
_set_aside = ContextVar("the limit that `limited_to` will put back", default=0)


@contextmanager
def users_limit() -> Iterator[int]:
    """Around a search. While another is under way, the limit in force may be Hypothesis's."""
    with _lock:
        limit = _of_searches[0] if _of_searches else sys.getrecursionlimit()
        _of_searches.append(limit)
    try:
        yield limit
    finally:
        with _lock:
            _of_searches.pop()


@contextmanager
def limited_to(limit: int) -> Iterator[None]:
    """Around the user's functions.

    Hypothesis's frames take a few dozen of that limit. We do not add them back, since in another
    thread it would warn of a limit that it has never seen.
    """
    its_own = sys.getrecursionlimit()
    sys.setrecursionlimit(limit)
    token = _set_aside.set(its_own)
    try:
        yield
    finally:
        _set_aside.reset(token)
        sys.setrecursionlimit(its_own)


def room_to_print() -> AbstractContextManager[None]:
    """A user's `repr` may recurse, and decides no verdict. So it gets the greater of the limits."""
    limit = _set_aside.get()
    return limited_to(limit) if limit > sys.getrecursionlimit() else nullcontext()
