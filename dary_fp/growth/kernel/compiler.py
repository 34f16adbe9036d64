"""Compiling the kernel: once, with notice, and cached as a whole."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from dary_fp._internal.jit import compiled
from dary_fp._internal.progress import listener
from dary_fp.growth.kernel.pool import Pool, Words, new_pool
from dary_fp.growth.packed import Rows

F = TypeVar("F", bound=Callable[..., object])

# No routine allocates, so none needs to count references to the pool's arrays at each call.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}
_TYPES = {
    int: numba.int64,
    bool: numba.boolean,
    Pool: numba.typeof(new_pool(1, 1)),
    Words: numba.uint64[::1],
    Rows: numba.int32[::1],  # a routine is given one row
}
_routines: list[Any] = []


def routine(function: F, inline: bool = False) -> F:
    """Make `function` a part of the kernel. It must be defined after the routines it calls."""
    _routines.append(numba.njit(function, no_cpython_wrapper=True, forceinline=inline, **_OPTIONS))
    return cast(F, _routines[-1])


def inlined(function: F) -> F:
    """A `routine` that is copied into its callers: quicker to run, and slower to compile."""
    return routine(function, inline=True)


def entry(function: Callable[..., int]) -> Callable[..., int]:
    """Make `function` the way into the kernel from Python."""
    # numba's cache watches only the file of the function itself, but is named after it.
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    function.__qualname__ += "_" + hashlib.sha256(sources).hexdigest()[:12]
    dispatcher = compiled(function, **_OPTIONS)
    event.register("numba:compile", _CacheMiss(dispatcher))
    return dispatcher


class _CacheMiss(event.Listener):  # type: ignore[misc]
    """Before the entry is compiled, compiles each routine for the types in its annotations.

    Left to infer them, numba would compile it again for each literal and each width of integer.
    """

    def __init__(self, dispatcher: object) -> None:
        self._dispatcher = dispatcher

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is not self._dispatcher:
            return
        listener.get().announce("compiling the replay kernel, which takes some seconds, once")
        for part in _routines:
            if not part.signatures:
                hints = part.py_func.__annotations__
                part.compile(tuple(_TYPES[hints[name]] for name in hints if name != "return"))
                part.disable_compile()

    def on_end(self, ended: Any) -> None:
        pass
