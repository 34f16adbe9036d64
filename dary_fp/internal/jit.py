"""The one switch between plain Python and numba, which is imported only if it repays the wait.

A process starts in plain Python, and adds up the time that it spends on work that numba could do.
Once that reaches the time that numba takes to load, the switch turns, for good.
"""

import sys
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from time import perf_counter
from types import FunctionType
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

_SECONDS_TO_LOAD = 0.6  # to import numba and read a compiled function from its cache
_SECONDS_AN_ITEM = 4e-7  # in a plain `Loop`
_ITEMS_A_SLICE = 1 << 17  # the most that plain Python works through between looks at the clock


class Switch:
    def __init__(self) -> None:
        self.is_on = False
        self.seconds = 0.0  # spent in plain Python
        self.loaded: set[Hashable] = set()  # the code that has been run under numba


switch = Switch()


class Job:
    """The work of one call, which asks before each of its parts how that is to be run.

    `code` names what would be compiled. `guess` is the job's time in plain Python, and lets one
    that is clearly long turn the switch at once. If it is too low, the clock turns it soon after.

    Inside a Hypothesis example, a wait that is owed to other work would miss the deadline. So there
    only the job's own time counts, unless its code is loaded already.
    """

    def __init__(self, code: Hashable, guess: float) -> None:
        self._code, self._guess, self._seconds = code, guess, 0.0

    def is_compiled(self) -> bool:
        if self._code in switch.loaded:
            return True
        own = max(self._seconds, self._guess)
        if _in_an_example():
            is_due = own > _SECONDS_TO_LOAD
        else:
            is_due = switch.is_on or switch.seconds - self._seconds + own > _SECONDS_TO_LOAD
        if is_due and _numba_compiles():
            switch.is_on = True
            switch.loaded.add(self._code)
        return self._code in switch.loaded

    def timed(self, work: Callable[..., T], *arguments: Any) -> T:
        """Do a part in plain Python."""
        start = perf_counter()
        result = work(*arguments)
        self._seconds += (seconds := perf_counter() - start)
        if not _in_an_example():
            switch.seconds += seconds
        return result


class Compiled:
    """`function` under numba, from its first call on. A cache is used as far as it works."""

    def __init__(self, function: Callable[..., int], **options: bool) -> None:
        self._function, self._options = function, options
        self._dispatcher: Callable[..., int] | None = None

    def __call__(self, *arguments: Any) -> int:
        self._dispatcher = self._dispatcher or self._load(arguments)
        return self._dispatcher(*arguments)

    def _load(self, arguments: tuple[Any, ...]) -> Any:
        import numba
        from numba.extending import register_jitable

        for name in self._function.__code__.co_names:  # plain functions that it calls
            if isinstance(helper := self._function.__globals__.get(name), FunctionType):
                register_jitable(inline="always")(helper)
        signature = tuple(map(numba.typeof, arguments))
        # A cache can fail in any way. A fault of the function itself comes again without one.
        with suppress(Exception):
            cached = numba.njit(self._function, cache=True, nogil=True, **self._options)
            with suppress(Exception):
                cached.compile(signature)
            if not cached.signatures:  # it was reading that failed, and not writing
                cached.recompile()  # which empties the cache
                with suppress(OSError):
                    cached.compile(signature)
            if cached.signatures:
                return cached
        return numba.njit(self._function, nogil=True, **self._options)


class Loop:
    """A function of integers and arrays that runs in either way, with the same result."""

    def __init__(self, function: Callable[..., int]) -> None:
        self.function, self.compiled = function, Compiled(function)

    def __call__(self, *arguments: Any) -> int:
        """For a loop whose time is in proportion to its largest array."""
        return self.job(max(a.size for a in arguments if isinstance(a, np.ndarray)))(*arguments)

    def job(self, items: int) -> "LoopJob":
        """For work on about so many items, which may take several calls."""
        return LoopJob(self, items)


class LoopJob(Job):
    def __init__(self, loop: Loop, items: int) -> None:
        super().__init__(loop, items * _SECONDS_AN_ITEM)
        self._loop = loop

    def __call__(self, *arguments: Any) -> int:
        if self.is_compiled():
            return self._loop.compiled(*arguments)
        # A memoryview is quicker to index than an array, and gives ints that cannot overflow.
        views = [a.data if isinstance(a, np.ndarray) else a for a in arguments]
        return self.timed(self._loop.function, *views)

    def slices(self, start: int, stop: int, worst: int) -> Iterator[tuple[int, int]]:
        """Ranges of steps, one for each call, where one step may work through `worst` items."""
        while start < stop:
            end = stop if self.is_compiled() else min(stop, start + 1 + _ITEMS_A_SLICE // worst)
            yield start, end
            start = end


def _in_an_example() -> bool:
    asks = getattr(sys.modules.get("hypothesis"), "currently_in_test_context", None)
    return asks is not None and bool(asks())


def _numba_compiles() -> bool:
    """With NUMBA_DISABLE_JIT, code meant for numba would run on numpy's narrow integers."""
    import numba

    return not numba.config.DISABLE_JIT
