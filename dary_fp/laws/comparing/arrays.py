"""Comparing numpy's arrays exactly. Its own `==` rounds one side to the type of the other."""

from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dary_fp.laws.comparing.parts import Matched

Array: TypeAlias = NDArray[Any]

_NUMBERS = set("biufc")  # as `dtype.kind` names them
_TEXTS = set("UT")
_TIMES = set("mM")


def compare_arrays(a: Any, b: Any) -> bool | Matched:
    """One side at least is an array. The verdict, or else the entries that must be equal.

    >>> compare_arrays(np.array([2**53 + 1]), np.array([2.0**53]))
    False
    >>> compare_arrays(np.array([[1, 2]]), [(1, "2")])
    ([1, 2], [1, '2'])
    """
    a, b = _as_plain(a), _as_plain(b)
    if isinstance(a, np.ma.MaskedArray) and isinstance(b, np.ma.MaskedArray) and not a.dtype.names:
        masks = np.ma.getmaskarray(a), np.ma.getmaskarray(b)
        return [masks[0], a.data[~masks[0]]], [masks[1], b.data[~masks[1]]]
    arrays = [side for side in (a, b) if isinstance(side, np.ndarray)]
    shape, names = arrays[0].shape, arrays[0].dtype.names
    if (shape, names) != (arrays[-1].shape, arrays[-1].dtype.names):
        return False
    kinds = {array.dtype.kind for array in arrays}
    if _is_plain(a) and _is_plain(b):
        if names:
            return [a[name] for name in names], [b[name] for name in names]
        if kinds <= _NUMBERS:
            return _equal_numbers(a, b)
        if kinds < _TIMES:
            return _equal_times(a, b)
        if kinds <= _TEXTS or (len(kinds) == 1 and kinds != {"O"}):
            return _all_equal(a, b)
    if 0 in shape[:-1] and len(arrays) == 1:  # no list can show that shape
        return False
    ours, theirs = _entries(a, shape), _entries(b, shape)
    if ours is None or theirs is None:
        return False
    if kinds & set("fc"):
        for index in _places_of_nan(arrays):
            if are_both_nan(ours[index], theirs[index]):
                ours[index] = theirs[index]
    return ours, theirs


def are_both_nan(a: Any, b: Any) -> bool:
    """Whether both are NaN, and written alike. A complex NaN may have a part that is a number."""
    kinds = float, complex, np.inexact, Decimal
    return isinstance(a, kinds) and a != a and isinstance(b, kinds) and str(a) == str(b)


def as_python(value: Any) -> Any:
    """One of numpy's scalars as Python's, which compare exactly. Times stay as they are."""
    if isinstance(value, np.longdouble) and np.isfinite(value):  # which no float can hold
        return Fraction(*value.as_integer_ratio())
    is_convertible = isinstance(value, np.generic) and value.dtype.kind not in _TIMES
    return value.item() if is_convertible else value


def _as_plain(value: Any) -> Any:
    """A plain array, for a subclass that adds nothing to its entries, or for a table of them."""
    if isinstance(value, np.ndarray):
        adds_nothing = isinstance(value, np.matrix) or type(value).tolist is np.ndarray.tolist
        return np.asarray(value) if adds_nothing else value
    is_a_table = hasattr(value, "__array__") or hasattr(value, "__array_interface__")
    return np.asarray(value) if is_a_table and not isinstance(value, np.generic | type) else value


def _is_plain(value: object) -> bool:
    return type(value) is np.ndarray


def _places_of_nan(arrays: list[Array]) -> list[int]:
    numbers = np.asarray(next(array for array in arrays if array.dtype.kind in "fc"))
    return np.flatnonzero(np.isnan(numbers)).tolist()


def _all_equal(a: Array, b: Array) -> bool:
    """By numpy's `==`, with NaN equal to NaN."""
    is_equal = a == b
    return bool(np.all(is_equal) or np.all(is_equal | (a != a) & (b != b)))


def _equal_numbers(a: Array, b: Array) -> bool:
    """numpy's `==` is exact, except that it rounds a long integer to compare it with a float."""
    if "c" in (a.dtype.kind, b.dtype.kind):
        return _equal_numbers(a.real, b.real) and _equal_numbers(a.imag, b.imag)
    if not _all_equal(a, b):
        return False
    floats, others = (a, b) if a.dtype.kind == "f" else (b, a)
    if floats.dtype.kind != "f" or others.dtype.kind not in "iu":
        return True
    can_go_back = np.all(floats < np.float64(np.iinfo(others.dtype).max + 1))
    return bool(can_go_back and np.all(floats.astype(others.dtype) == others))


def _equal_times(a: Array, b: Array) -> bool:
    """A time may overflow on its way to a finer unit.

    Older numpy lets it wrap round, so each side is converted to the unit of the other.
    """
    try:
        return _all_equal(a.astype(b.dtype), b) and _all_equal(a, b.astype(a.dtype))
    except OverflowError:
        return False


def _entries(value: Any, shape: tuple[int, ...]) -> list[Any] | None:
    """The entries of an array or of nested sequences, in one list. None if its shape differs."""
    if _is_plain(value) and value.shape == shape:
        flat = value.ravel()
        return list(flat) if flat.dtype.kind in _TIMES else flat.tolist()
    if isinstance(value, np.ndarray):
        value = value.tolist()  # which keeps what a subclass adds, such as a mask
    level = [value]
    for length in shape:
        rows = [_row(each) for each in level]
        if any(row is None or len(row) != length for row in rows):
            return None
        level = list(chain(*rows))
    return level


def _row(value: Any) -> Any:
    """Any sequence or table that may stand for an array. None for anything else."""
    if isinstance(value, str | bytes | np.generic | Mapping | Set):
        return None
    if isinstance(value, Sequence) and not isinstance(value, memoryview):
        return value
    plain = _as_plain(value)
    array = np.asarray(plain, None if isinstance(plain, np.ndarray) else object)
    return array if array.ndim else None
