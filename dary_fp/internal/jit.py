"""The one switch between plain Python and numba, which is imported only if it repays the wait.

A process starts in plain Python, and adds up the time that it spends on work that numba could do.
Once that reaches the time that numba takes to load, the switch turns, for good.

The work of one call is a `Job`, which runs in parts of about 0.1 s at most. Between parts it looks
at the clock, and lets Ctrl-C through.
"""

import sys
from collections.abc import Callable, Hashable, Iterator
from time import perf_counter
from typing import Any, TypeVar

import numpy as np

from dary_fp.internal.compiling import Compiled, import_numba, sheltered
from dary_fp.internal.errors import warn_the_caller

T = TypeVar("T")

_SECONDS_TO_LOAD = 0.6  # to import numba and read a compiled function from its cache
_SECONDS_A_CELL = 4e-7  # for a plain `Loop` to work through one entry of an array
_CELLS_A_PLAIN_SLICE, _CELLS_A_COMPILED_SLICE = 1 << 17, 1 << 24  # about 0.1 s at most


class Switch:
    def __init__(self) -> None:
        self.is_on = False
        self.has_numba: bool | None = None  # unknown until it is needed
        self.seconds = 0.0  # spent in plain Python
        self.loaded: set[Hashable] = set()  # the code that has been run under numba


switch = Switch()


class Job:
    """The work of one call, which asks before each of its parts how that is to be run.

    `code` names what would be compiled. `guess` is the job's time in plain Python, and lets one
    that is clearly long turn the switch at once. If it is too low, the clock turns it soon after.

    Inside a Hypothesis test with a deadline, a wait that is owed to other work would miss it. So
    there only the job's own time counts, unless its code is loaded already.
    """

    def __init__(self, code: Hashable, guess: float) -> None:
        self._code, self._guess, self._seconds = code, guess, 0.0

    def is_compiled(self) -> bool:
        if self._code in switch.loaded:
            return True
        own = max(self._seconds, self._guess)
        if _has_a_deadline():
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
        seconds = perf_counter() - start
        self._seconds += seconds
        if not _has_a_deadline():
            switch.seconds += seconds
        return result


class Loop:
    """A function of integers and arrays that runs in either way, with the same result."""

    def __init__(self, function: Callable[..., int]) -> None:
        self.function, self.compiled = function, Compiled(function)

    def __call__(self, *arguments: Any) -> int:
        """For a loop whose time is in proportion to its largest array."""
        return self.job(max(a.size for a in arguments if isinstance(a, np.ndarray)))(*arguments)

    def job(self, cells: int) -> "LoopJob":
        """A job for work on about this number of `cells`, which may take several calls."""
        return LoopJob(self, cells)


class LoopJob(Job):
    def __init__(self, loop: Loop, cells: int) -> None:
        super().__init__(loop, cells * _SECONDS_A_CELL)
        self._loop = loop

    def __call__(self, *arguments: Any) -> int:
        if self.is_compiled():
            return self._loop.compiled(*arguments)
        # A memoryview is quicker to index than an array, and gives ints that cannot overflow.
        views = [a.data if isinstance(a, np.ndarray) else a for a in arguments]
        return self.timed(self._loop.function, *views)

    def slices(self, start: int, stop: int, worst: int) -> Iterator[tuple[int, int]]:
        """Ranges of steps, one for each call, where one step may work through `worst` cells.

        Between calls, plain Python looks at the clock, and compiled code lets Ctrl-C through.
        """
        while start < stop:
            cells = _CELLS_A_COMPILED_SLICE if self.is_compiled() else _CELLS_A_PLAIN_SLICE
            end = min(stop, start + 1 + cells // worst)
            yield start, end
            start = end


def _has_a_deadline() -> bool:
    """Whether we are inside an example of a Hypothesis test that has one."""
    hypothesis: Any = sys.modules.get("hypothesis")
    is_in_a_test = getattr(hypothesis, "currently_in_test_context", bool)
    return bool(is_in_a_test()) and hypothesis.settings().deadline is not None


def _numba_compiles() -> bool:
    """With NUMBA_DISABLE_JIT, code meant for numba would run on numpy's narrow integers."""
    if switch.has_numba is None:
        fault = sheltered(_fault_of_numba)
        switch.has_numba = fault is None and not import_numba().config.DISABLE_JIT
        if fault is not None:
            cause = f"numba cannot be imported ({type(fault).__name__}: {fault})"
            warn_the_caller(RuntimeWarning(f"{cause}, so long work runs slowly, in plain Python"))
    return switch.has_numba


def _fault_of_numba() -> Exception | None:
    """A broken installation may raise anything."""
    try:
        import_numba()
    except Exception as error:
        return error
    return None
