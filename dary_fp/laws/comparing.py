"""Comparing what comes back with what a value *was*, however deep or odd the value is.

A `Record` is made before any of the user's code runs. It keeps the earlier state of every object
inside the value, in one of three ways:

- for a list, tuple, set or dict, its items;
- for an array, or an object that equals its own deep copy, that copy;
- for any other object, its *state*: the parts that `pickle` would save.
"""

from collections import OrderedDict
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

import numpy as np

from dary_fp.internal.display import in_full
from dary_fp.internal.errors import show
from dary_fp.internal.values import is_fixed, is_hashable
from dary_fp.laws.parts import compared, container, has_equality, is_shallow, items, rows, state

A = TypeVar("A")

# An object of the recorded value, its match in what came back, and whether both lie inside a state
# or an array of numbers. There NaN matches NaN, and objects without `==` match if their states do.
_Pair: TypeAlias = tuple[Any, Any, bool]
_Verdict: TypeAlias = list[_Pair] | None  # the pairs that must match too, or None for a difference


class Record:
    """What a value was. Neither recording nor comparing recurses on the depth of the value."""

    def __init__(self, value: Any) -> None:
        self.value = value
        self.unseen: list[object] = []  # objects that came back, whose earlier state is unknown
        self._objects: dict[int, object] = {}  # kept alive, so that no other can take their ids
        self._copies: dict[int, Any] = {}
        self._parts: dict[int, list[Any]] = {}  # the items of a container, or else a state
        is_hashable(value)  # which `spare` will ask, and which may fill a cache in the value
        pending: list[object] = [value]
        while pending:
            if not is_fixed(each := pending.pop()) and id(each) not in self._objects:
                self._objects[id(each)] = each
                pending += self._keep(each)

    @property
    def earlier(self) -> object:
        """The value as it was if a copy of it was kept, and else as it is."""
        return self._was(self.value)

    def matches(self, value: object) -> bool:
        """Whether `value` equals what was recorded."""
        return self._all_match((self.value, value, False))

    @cached_property
    def _may_copy(self) -> bool:
        return is_shallow(self.value)

    def _keep(self, each: Any) -> Sequence[object]:
        """Record one object, and give the objects inside it that need records of their own."""
        if isinstance(each, np.ndarray):
            copy = self._copies[id(each)] = each.copy()
            return [copy.tolist()] if each.dtype.hasobject else []
        if container(each):
            return self._parts.setdefault(id(each), items(each))
        with suppress(Exception):  # not everything can be copied, or compared with its copy
            copy = deepcopy(each) if has_equality(each) and self._may_copy else each
            if copy is not each and copy == each:
                self._copies[id(each)] = copy
                return []
        with suppress(Exception):
            return self._parts.setdefault(id(each), state(each))
        return []

    def _was(self, each: object) -> Any:
        return self._copies.get(id(each), each)

    def _all_match(self, first: _Pair) -> bool:
        pending, seen = [first], {}
        while pending:
            a, b, is_inside = pair = pending.pop()
            if (a is b and is_fixed(a)) or (id(a), id(b), is_inside) in seen:
                continue
            seen[id(a), id(b), is_inside] = pair  # a container may hold itself
            if (pairs := self._compare(a, b, is_inside)) is None:
                return False
            pending += pairs
        return True

    def _compare(self, a: Any, b: Any, is_inside: bool) -> _Verdict:
        was, parts = self._was(a), self._parts.get(id(a))
        if isinstance(was, np.ndarray) or isinstance(b, np.ndarray):
            return _compare_arrays(parts if parts and container(a) in (list, tuple) else was, b)
        if container(a) and container(a) is container(b):
            return self._compare_items(a, items(a) if parts is None else parts, b, is_inside)
        if parts is None:
            if was is b and id(a) in self._objects:
                self.unseen.append(a)
            return [] if was is b else _compare_by_equality(was, b, is_inside)
        # No copy could be kept, so `==` can only be asked of `a` as it is now.
        if type(a) is not type(b):
            return [(a, a, True)] if a == b else None
        if a is not b and not is_inside:
            if not has_equality(a):
                return None
            with suppress(ValueError):  # as when it holds arrays
                if self._all_match((a, a, True)):
                    return _compare_by_equality(a, b, is_inside)
        return _paired(parts, state(b), True)

    def _compare_items(self, a: Any, parts: list[Any], b: Any, is_inside: bool) -> _Verdict:
        is_ordered = isinstance(a, OrderedDict) and isinstance(b, OrderedDict)
        if isinstance(a, list | tuple) or is_ordered:
            return _paired(parts, items(b), is_inside)
        theirs = {key: key for key in b}
        keys = parts[: len(parts) // 2] if isinstance(a, dict) else parts
        keys = [key if key in theirs else self._was(key) for key in keys]
        if len(keys) != len(b) or not all(key in theirs for key in keys):
            return None
        values = map(dict(b.items()).get, keys) if isinstance(b, dict) else ()
        return _paired(parts, [*map(theirs.get, keys), *values], is_inside)


def spare(value: A) -> A:
    """What to hand to a map: a true copy of an unhashable value, so that the user's stays whole.

    A hashable value is handed over itself, since a map may know it by its identity.
    """
    if not is_hashable(value) and is_shallow(value):
        with suppress(Exception):
            if Record(value).matches(copy := deepcopy(value)):
                return copy
    return value


def printed(value: object) -> str:
    """The value as code, or else as much of it as can be printed."""
    for way in (in_full, show):
        with suppress(Exception):
            return way(value)
    return f"<a {type(value).__name__} that cannot be printed>"


def _paired(ours: list[Any] | None, theirs: list[Any] | None, is_inside: bool) -> _Verdict:
    if ours is None or theirs is None or len(ours) != len(theirs):
        return None
    return [(a, b, is_inside) for a, b in zip(ours, theirs, strict=True)]


def _compare_by_equality(a: Any, b: Any, is_inside: bool) -> _Verdict:
    """numpy's `==` rounds one side to the other's type. So it is not trusted, at any depth."""
    if type(a) is type(b) and isinstance(a, np.datetime64 | np.timedelta64):
        return _compare_arrays(np.array(a), np.array(b))
    a, b = (
        x.item() if isinstance(x, np.generic) and x.dtype.kind not in "mM" else x for x in (a, b)
    )
    if not (a == b or (is_inside and a != a and b != b and str(a) == str(b))):
        return None
    parts = compared(a) if type(a) is type(b) else None
    return [] if parts is None else _paired(parts, compared(b), is_inside)


def _compare_arrays(a: Any, b: Any) -> _Verdict:
    """One side at least is an array. Neither is converted to the other's type, which could lose."""
    arrays = [side for side in (a, b) if isinstance(side, np.ndarray)]
    shape, kinds = arrays[0].shape, {array.dtype.kind for array in arrays}
    if shape != arrays[-1].shape or arrays[0].dtype.names != arrays[-1].dtype.names:
        return None
    if type(a) is type(b) is np.ndarray and len(kinds) == 1 and kinds != {"O"}:
        if a.dtype.names:
            return [(a[name], b[name], True) for name in a.dtype.names]
        if kinds == {"c"}:
            return [(a.real, b.real, True), (a.imag, b.imag, True)]
        # A date may overflow on its way to a finer unit. Older numpy lets it wrap round, so dates
        # are converted both ways.
        sides = [(a, b)]
        if kinds < {*"mM"}:
            try:
                sides = [(a.astype(b.dtype), b), (a, b.astype(a.dtype))]
            except OverflowError:
                return None
        return [] if all(np.all((x == y) | (x != x) & (y != y)) for x, y in sides) else None
    if 0 in shape[:-1] and len(arrays) == 1:  # no list can show that shape
        return None
    if shape == ():
        a, b = (x.reshape(1) if isinstance(x, np.ndarray) else [x] for x in (a, b))
    return _paired(rows(a), rows(b), is_inside="O" not in kinds)
