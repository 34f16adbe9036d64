"""numba, imported only once the work at hand repays the wait."""

from collections.abc import Callable
from typing import Any

import numpy as np

_SECONDS_TO_LOAD = 0.8  # to import numba and read a compiled function from its cache


class Patience:
    """Decides between an interpreted way and a compiled way to the same result.

    It turns to the compiled way for good once the interpreted runs, the next one included,
    add up to the cost of loading numba. So many short runs count like one long run.
    """

    def __init__(self) -> None:
        self._spent = 0.0

    def runs_out(self, seconds: float) -> bool:
        """Whether to compile, given what the next run would cost without."""
        self._spent += seconds
        return self._spent > _SECONDS_TO_LOAD


def compiled(function: Callable[..., int], **options: bool) -> Callable[..., int]:
    """`function` under numba, cached on disk where a folder can be written."""
    import numba

    result: Callable[..., int]
    try:
        result = numba.njit(function, cache=True, nogil=True, **options)
    except RuntimeError:  # numba found no folder for its cache
        result = numba.njit(function, nogil=True, **options)
    return result


class NodeLoop:
    """Decorates a loop over the internal nodes of a tree, whose first argument lists them."""

    _SECONDS_A_NODE = 8e-7

    def __init__(self, function: Callable[..., int]) -> None:
        self._function = function
        self._patience = Patience()
        self._compiled: Callable[..., int] | None = None

    def __call__(self, *arguments: Any) -> int:
        if self._patience.runs_out(len(arguments[0]) * self._SECONDS_A_NODE):
            self._compiled = self._compiled or compiled(self._function)
            return self._compiled(*arguments)
        # Python indexes a memoryview several times faster than an array.
        return self._function(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))
