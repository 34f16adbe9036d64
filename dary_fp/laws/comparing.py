"""Comparing what comes back with what a value *was*, however deep or odd the value is.

A `Record` is made before any of the user's code runs. It keeps the earlier state of every object
inside the value, in one of three ways:

- for a list, tuple, set or dict, its items;
- for an array, or an object that equals its own deep copy, that copy;
- for any other object, its *state*: the parts that `pickle` would save.
"""

import copyreg
from collections import OrderedDict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

import numpy as np

from dary_fp.internal.display import in_full
from dary_fp.internal.errors import show
from dary_fp.internal.values import is_fixed, is_hashable

A = TypeVar("A")

# An object of the recorded value, its match in what came back, and whether both lie inside a state
# or an array. In there, NaN matches NaN, and two objects without `==` match if their states do.
_Pair: TypeAlias = tuple[Any, Any, bool]

# The containers that are compared item by item, known by the `==` that they inherit.
_CONTAINERS: dict[object, type] = {
    list.__eq__: list,
    tuple.__eq__: tuple,
    set.__eq__: set,
    frozenset.__eq__: set,
    dict.__eq__: dict,
    OrderedDict.__eq__: dict,
}


class Record:
    """What a value was. Neither recording nor comparing recurses on the depth of the value."""

    def __init__(self, value: Any) -> None:
        self.value = value
        self.unseen: list[object] = []  # objects that came back, whose earlier state is unknown
        self._objects: dict[int, object] = {}  # kept alive, so that no other can take their ids
        self._copies: dict[int, Any] = {}
        self._parts: dict[int, list[Any]] = {}  # the items of a container, or else a state
        self._is_too_deep_to_copy = False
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

    def _keep(self, each: Any) -> Sequence[object]:
        """Record one object, and give the objects inside it that need records of their own."""
        if isinstance(each, np.ndarray):
            copy = self._copies[id(each)] = each.copy()
            return [copy.tolist()] if each.dtype.hasobject else []
        if _container(each):
            return self._parts.setdefault(id(each), _items(each))
        if has_equality(each) and not self._is_too_deep_to_copy:
            try:
                if (copy := deepcopy(each)) is not each and copy == each:
                    self._copies[id(each)] = copy
                    return []
            except Exception as error:  # not everything can be copied, or compared with its copy
                self._is_too_deep_to_copy = isinstance(error, RecursionError)
        with suppress(Exception):
            return self._parts.setdefault(id(each), _state(each))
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

    def _compare(self, a: Any, b: Any, is_inside: bool) -> Iterable[_Pair] | None:
        """The pairs that must match for `a` and `b` to do so. None if they differ as it is."""
        was, parts = self._was(a), self._parts.get(id(a))
        if isinstance(was, np.ndarray) or isinstance(b, np.ndarray):
            return _compare_arrays(was, b, parts if _container(a) in (list, tuple) else None)
        if _container(a) and _container(a) is _container(b):
            return self._compare_items(a, _items(a) if parts is None else parts, b, is_inside)
        if parts is None:
            if a is b and id(a) in self._objects and id(a) not in self._copies:
                self.unseen.append(a)
            return [] if was is b or _are_equal(was, b, is_inside) else None
        if a is b or (is_inside and type(a) is type(b)):
            return _paired(parts, _state(b), True)
        if not has_equality(a) and not has_equality(b):
            return None
        # Only an object that has not changed can be asked whether it equals the other.
        if self._all_match((a, a, True)):
            try:
                return [] if a == b else None
            except ValueError:  # as when it holds arrays
                if type(a) is not type(b):
                    raise
        return _paired(parts, _state(b), True) if type(a) is type(b) else None

    def _compare_items(
        self, a: Any, items: list[Any], b: Any, is_inside: bool
    ) -> Iterable[_Pair] | None:
        is_ordered = isinstance(a, OrderedDict) and isinstance(b, OrderedDict)
        if isinstance(a, list | tuple) or is_ordered:
            return _paired(items, _items(b), is_inside)
        keys = items[: len(items) // 2] if isinstance(a, dict) else items
        theirs = {key: key for key in b}
        keys = [key if key in theirs else self._was(key) for key in keys]
        if len(keys) != len(b) or not all(key in theirs for key in keys):
            return None
        values = map(dict(b.items()).get, keys) if isinstance(b, dict) else ()
        return _paired(items, [*map(theirs.get, keys), *values], is_inside)


def spare(value: A) -> A:
    """What to hand to a map: a true copy of an unhashable value, so that the user's stays whole.

    A hashable value is handed over itself, since a map may know it by its identity.
    """
    if not is_hashable(value):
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


def has_equality(value: object) -> bool:
    """Whether `==` means more than `is`."""
    return type(value).__eq__ is not object.__eq__


def _container(value: object) -> type | None:
    return _CONTAINERS.get(type(value).__eq__)


def _items(container: Any) -> list[Any]:
    """Of a dict, its keys and then its values."""
    return [*container, *container.values()] if isinstance(container, dict) else [*container]


def _state(value: Any) -> list[Any]:
    """The recipe that `pickle` would save. It raises for a lock, a generator and their like."""
    reducer = copyreg.dispatch_table.get(type(value))
    recipe = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(recipe, str):  # the name of a global
        return [recipe]
    arguments, state, items, entries = [*recipe, None, None, None][1:5]
    attributes = getattr(value, "__dict__", None)
    # Where no `==` says which attributes matter, all do, even those that the recipe leaves out.
    wanted = attributes if state is attributes or not has_equality(value) else None
    return [
        arguments,
        None if state is attributes else state,
        list(items or ()),
        list(entries or ()),
        {name: part for name, part in (wanted or {}).items() if not _is_cached(value, name)},
    ]


def _is_cached(value: object, name: str) -> bool:
    return isinstance(getattr(type(value), name, None), cached_property)


def _paired(ours: Sequence[Any], theirs: Sequence[Any], is_inside: bool) -> list[_Pair] | None:
    if len(ours) != len(theirs):
        return None
    return [(a, b, is_inside) for a, b in zip(ours, theirs, strict=True)]


def _compare_arrays(a: Any, b: Any, items_of_a: list[Any] | None) -> Iterable[_Pair] | None:
    """One side at least is an array. Neither is converted to the other's type, which could lose."""
    shapes = [side.shape for side in (a, b) if isinstance(side, np.ndarray)]
    if shapes[0] != shapes[-1]:
        return None
    if type(a) is type(b) is np.ndarray and a.dtype.kind == b.dtype.kind in "biufmMSU":
        return [] if np.all((a == b) | (a != a) & (b != b)) else None
    if shapes[0] == ():
        a, b = (_rows(x.reshape(1))[0] if isinstance(x, np.ndarray) else x for x in (a, b))
        return [(a, b, True)]
    if 0 in shapes[0][:-1] and len(shapes) == 1:  # no list can show that shape
        return None
    if not (_has_rows(a) and _has_rows(b)):
        return None
    return _paired(_rows(a) if items_of_a is None else items_of_a, _rows(b), True)


def _has_rows(value: object) -> bool:
    is_sequence = isinstance(value, Sequence) or hasattr(value, "__array__")
    return is_sequence and not isinstance(value, str | bytes | np.generic)


def _rows(value: Any) -> list[Any]:
    """`tolist` keeps what a subclass adds, such as a mask."""
    if isinstance(value, np.ndarray) and type(value) is not np.ndarray:
        return list(value.tolist())
    return list(value if isinstance(value, Sequence) else np.asarray(value))


def _are_equal(a: Any, b: Any, is_inside: bool) -> bool:
    """numpy would round one number to the other's type, where Python compares them exactly."""
    a, b = (
        x.item() if isinstance(x, np.generic) and x.dtype.kind not in "mM" else x for x in (a, b)
    )
    return bool(a == b) or (is_inside and a != a and b != b and str(a) == str(b))
