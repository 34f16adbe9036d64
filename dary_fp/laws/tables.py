"""A second look at two tables that their `equals` has called equal.

Such a method may cast one side to the type of the other, so that a date equals its text. We see the
entries as arrays instead. A table is known only by what it can do, and never by its library.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray


def entries(a: Any, b: Any) -> Iterator[tuple[Any, Any]]:
    """Pairs of arrays or lists, with whatever can be seen of two values of one type."""
    for ours, theirs in _parts(a, b):
        if hasattr(ours, "__array__") and hasattr(theirs, "__array__"):
            with suppress(Exception):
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
        parts = [(a[name], b[name]) for name in (a if isinstance(a, Mapping) else a.columns)]
    for labels in ("index", "columns"):
        with suppress(Exception):
            parts.append((getattr(a, labels), getattr(b, labels)))
    return parts


def _seen(ours: Any, theirs: Any) -> tuple[Any, Any]:
    """As arrays, which are quick to compare, or as lists where an array may hide a difference."""
    arrays = np.asarray(ours), np.asarray(theirs)
    if hasattr(ours, "to_list") and any(map(_may_be_rounded, arrays)):
        return ours.to_list(), theirs.to_list()
    return arrays


def _may_be_rounded(array: NDArray[Any]) -> bool:
    """Integers beside a missing value come as floats, and so may those inside an object."""
    if array.dtype.kind == "f":
        return bool((np.abs(array) >= np.float64(2**53)).any())
    return array.dtype.kind == "O"
