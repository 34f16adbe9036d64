"""A second look at two tables that their `equals` has called equal.

Such a method may cast one side to the type of the other, so that a date equals its text. So where
the types differ, we look at the entries. A table is known only by what it can do, and never by its
library. What is still overlooked is for `key=`: no further rule belongs here.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray


def entries(a: Any, b: Any) -> Iterator[tuple[Any, Any]]:
    """Pairs of arrays or lists, with whatever can be seen of two values of one type."""
    for ours, theirs in _parts(a, b):
        if hasattr(ours, "__array__") and hasattr(theirs, "__array__"):
            with suppress(Exception):
                if not _have_one_type(ours, theirs):
                    yield _seen(ours, theirs)


def is_missing(entry: Any) -> bool:
    """None, or a value that is not equal to itself, such as NaN, or that will not say."""
    try:
        return entry is None or (np.ndim(answer := entry != entry) == 0 and bool(answer))
    except TypeError:
        return True


def _parts(a: Any, b: Any) -> list[tuple[Any, Any]]:
    """Each column alone, since one array of them all would cast them. And the labels."""
    parts = [(a, b)]
    with suppress(Exception):
        parts = [(a[name], b[name]) for name in _columns(a, b)]
    for labels in ("index", "columns"):
        with suppress(Exception):
            parts.append((getattr(a, labels), getattr(b, labels)))
    with suppress(Exception):
        parts += [(a.coords[name], b.coords[name]) for name in a.coords]
    return parts


def _columns(a: Any, b: Any) -> list[Any]:
    """The names of the columns that may have been cast. There can be thousands of others."""
    if isinstance(a, Mapping):
        return list(a)
    if not hasattr(a, "dtypes"):
        return list(a.columns)
    columns = zip(a.columns, a.dtypes, b.dtypes, strict=True)
    return [name for name, ours, theirs in columns if ours != theirs]


def _have_one_type(ours: Any, theirs: Any) -> bool:
    """Then nothing was cast. But entries of numpy's type `object` may be anything."""
    dtype = getattr(ours, "dtype", None)
    is_object = isinstance(dtype, np.dtype) and dtype.hasobject
    return dtype is not None and not is_object and bool(dtype == theirs.dtype)


def _seen(ours: Any, theirs: Any) -> tuple[Any, Any]:
    """As lists if they can be, since an array may round its entries, or lose their names."""
    arrays = np.asarray(ours), np.asarray(theirs)
    if not hasattr(ours, "to_list") or all(map(_is_exact, arrays)) or _surely_agree(*arrays):
        return arrays
    pairs = zip_longest(ours.to_list(), theirs.to_list(), fillvalue=object())
    doubtful = [pair for pair in pairs if not _are_plainly_equal(*pair)]
    return [entry for entry, _ in doubtful], [entry for _, entry in doubtful]


def _is_exact(array: NDArray[Any]) -> bool:
    """A row of integers or times, whose nanoseconds a list would drop. A date is no time."""
    return array.ndim == 1 and array.dtype.kind in "iumM" and array.dtype != "datetime64[D]"


def _surely_agree(x: NDArray[Any], y: NDArray[Any]) -> bool:
    """Equal numbers, too small for a float to have rounded them. This only saves the slow lists."""
    are_numbers = {x.dtype.kind, y.dtype.kind} <= set("biuf")
    if not are_numbers or not np.array_equal(x, y, equal_nan=True):
        return False
    return not (np.abs(x[np.isfinite(x)]) >= np.float64(2**53)).any()


def _are_plainly_equal(ours: Any, theirs: Any) -> bool:
    """Python's own `==` is far quicker than our rule. numpy's may round, but gives no bool."""
    try:
        return (ours == theirs) is True or (ours != ours and theirs != theirs) is True
    except Exception:
        return False
