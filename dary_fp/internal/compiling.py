"""Loading numba, and compiling a function with it, in a way that Ctrl-C cannot spoil.

An exception in the middle of numba's import, or of its compiler, leaves it broken for the rest of
the process. Python raises Ctrl-C only in the main thread. So that work is done in another, and
Ctrl-C stops only the wait for it.
"""

import hashlib
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import suppress
from contextvars import copy_context
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from types import FunctionType
from typing import Any, TypeVar

T = TypeVar("T")

_THREAD = "dary-fp: loading numba"


class Compiled:
    """`function` under numba, from its first call on. A cache is used as far as it works."""

    def __init__(self, function: Callable[..., int], **options: bool) -> None:
        self._function, self._options = function, options
        self._dispatcher: Callable[..., int] | None = None
        self._layer = (function.__module__ or "").partition("dary_fp.")[2].partition(".")[0]
        self._digest = _digest_at_import(self._layer)

    def __call__(self, *arguments: Any) -> int:
        self._dispatcher = self._dispatcher or sheltered(self._load, arguments)
        return self._dispatcher(*arguments)

    def _load(self, arguments: tuple[Any, ...]) -> Any:
        numba = import_numba()
        for name in self._function.__code__.co_names:  # plain functions that it calls
            helper = self._function.__globals__.get(name)
            if isinstance(helper, FunctionType):
                numba.extending.register_jitable(inline="always")(helper)
        signature = tuple(map(numba.typeof, arguments))
        if self._is_as_imported():
            # A cache can fail in any way. A fault of the function itself comes again below.
            with suppress(Exception):
                return self._through_the_cache(numba, signature)
        uncached = numba.njit(self._function, nogil=True, **self._options)
        uncached.compile(signature)
        return uncached

    def _is_as_imported(self) -> bool:
        """After an edit since the import, what runs is not what the files say: do not cache it."""
        return self._digest is not None and self._digest == _digest_of(self._layer)

    def _through_the_cache(self, numba: Any, signature: tuple[Any, ...]) -> Any:
        """Read the function from the cache, or compile it and save it there.

        numba watches only the file of the function itself, but names the cache after the function.
        So its name gets a digest of every file of its layer, and it may inline code from that layer
        alone.
        """
        self._function.__qualname__ = f"{self._function.__name__}_{self._digest}"
        cached = numba.njit(self._function, cache=True, nogil=True, **self._options)
        try:
            cached.compile(signature)
        except Exception:
            # If it was only the saving that failed, we have the code. Else the cache is damaged.
            if not cached.signatures:
                cached.recompile()  # which empties the cache
                cached.compile(signature)
        return cached


def sheltered(work: Callable[..., T], *arguments: Any) -> T:
    """`work(*arguments)`, which goes on to its end even if Ctrl-C stops this call."""
    main = threading.main_thread()
    if threading.current_thread() is not main or not main.is_alive():  # as in an `atexit` handler
        return work(*arguments)
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work(*arguments))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=copy_context().run, args=[run], name=_THREAD)
    try:
        thread.start()
    except RuntimeError:  # no thread can be had
        return work(*arguments)
    while not outcome.done():
        wait([outcome], timeout=0.1)  # on Windows, Ctrl-C does not end a wait
    thread.join()
    return outcome.result()


def _wait_for_sheltered_work() -> None:
    """A process that is forked in the middle of such work would get a broken numba."""
    for thread in threading.enumerate():
        if thread.name == _THREAD and thread is not threading.current_thread():
            with suppress(RuntimeError):  # Ctrl-C came just as it was starting
                thread.join()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_wait_for_sheltered_work)


@cache
def import_numba() -> Any:
    """numba itself. Call this through `sheltered`."""
    import numba
    import numba.extending

    class GiveUpAtExit(numba.core.event.Listener):  # type: ignore[misc]
        """After Ctrl-C, a program should not have to wait for a compilation before it can end."""

        def on_start(self, event: object) -> None:
            is_ours = threading.current_thread().name == _THREAD
            if is_ours and not threading.main_thread().is_alive():
                raise SystemExit

        def on_end(self, event: object) -> None:
            pass

    numba.core.event.register("numba:run_pass", GiveUpAtExit())
    return numba


def _digest_of(layer: str) -> str | None:
    """A layer is a folder of the package, or one of its modules. The package may lie in a zip."""
    with suppress(OSError):
        folder = files("dary_fp") / layer
        path = folder if layer and folder.is_dir() else files("dary_fp") / f"{layer}.py"
        return hashlib.sha256(b"".join(_sources(path))).hexdigest()[:12]
    return None


_digest_at_import = cache(_digest_of)


def _sources(path: Traversable) -> Iterator[bytes]:
    if path.name.endswith(".py"):
        yield path.read_bytes()
    elif path.name != "__pycache__" and path.is_dir():
        for child in sorted(path.iterdir(), key=str):
            yield from _sources(child)
