"""The parts of a sequence, a mapping, a set or a record, one level at a time.

These are what its `==` looks at. `states.py` has what an object holds, which may be more.
"""

import dataclasses
from array import array
from collections import OrderedDict
from collections.abc import Mapping, Sequence, Set
from contextlib import suppress
from functools import cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeAlias

from pyrsistent import PClass

from dary_fp.internal.values import is_fixed

Matched: TypeAlias = tuple[list[Any], list[Any]]  # each of the first must equal its match

_LONGEST = 10_000_000  # a longer collection may be a lazy one that could never be listed
_FLAT = str, bytes, bytearray, memoryview, array  # sequences that hold no objects

# A subclass that keeps one of these `==` is compared as its base is.
_BASES: dict[object, type] = {
    base.__eq__: base for base in (list, tuple, set, frozenset, dict, OrderedDict)
}


class Parts(NamedTuple):
    """`values` are in order. If there are `keys`, values are matched by key instead."""

    kind: object  # only values of one kind are compared part by part
    keys: list[Any] | None
    values: list[Any]
    has_own_equality: bool = False  # which may mean something else than that all parts are equal


def has_equality(value: object) -> bool:
    """Whether `==` means more than `is`."""
    return type(value).__eq__ is not object.__eq__


def base_of(value: object) -> Any:
    """The built-in container that a value compares as, if any."""
    return _BASES.get(type(value).__eq__)


def has_a_library_equality(value: object) -> bool:
    """Whether its `==` comes from Python or pyrsistent, and so looks at nothing but its parts."""
    package = _owner_of_equality(value).__module__.partition(".")[0]
    return package in ("builtins", "collections", "_collections_abc", "pyrsistent", "pvectorc")


def attributes(value: object) -> dict[str, Any]:
    """The attributes in its `__dict__`, less the values of each `cached_property`."""
    return {
        name: part
        for name, part in getattr(value, "__dict__", {}).items()
        if not isinstance(getattr(type(value), str(name), None), cached_property)
    }


def parts_of(value: Any) -> Parts | None:
    """None for a value that is compared whole.

    >>> parts_of({"a": 1})
    Parts(kind=<class 'dict'>, keys=['a'], values=[1], has_own_equality=False)
    """
    if is_fixed(value) or isinstance(value, _FLAT):
        return None
    with suppress(Exception):  # as when a field has been deleted
        return _of_a_built_in(value) or _of_a_record(value) or _of_a_collection(value)
    return None


def paired(ours: Parts, theirs: Parts) -> Matched | None:
    """Our parts, and theirs in the same order. None if their lengths or keys differ.

    Keys are parts too, as keys that are `==` may still differ.
    """
    if len(ours.values) != len(theirs.values):
        return None
    if ours.keys is None or theirs.keys is None:
        return ours.values, theirs.values
    try:
        places = {key: place for place, key in enumerate(theirs.keys)}
        order = [places.pop(key) for key in ours.keys]
    except (KeyError, TypeError, ValueError):  # a key is missing, or cannot be looked up
        return None
    their_keys, their_values = [theirs.keys[i] for i in order], [theirs.values[i] for i in order]
    return ours.keys + ours.values, their_keys + their_values


def _owner_of_equality(value: object) -> type:
    return next(kind for kind in type(value).__mro__ if "__eq__" in vars(kind))


def _of_a_built_in(value: Any) -> Parts | None:
    """The base's own methods are called, since those are what its `==` sees."""
    base = base_of(value)
    if base in (list, tuple):
        return Parts(base, None, list(base.__iter__(value)))
    if base in (dict, OrderedDict):
        return Parts(dict, list(base.keys(value)), list(base.values(value)))
    if base in (set, frozenset):
        return Parts(set, list(base.__iter__(value)), [None] * base.__len__(value))
    return None


def _of_a_record(value: Any) -> Parts | None:
    """A record has named fields, and an `==` that a library made from them.

    The fields are those of the class that the `==` was made for, which a subclass may add to.
    """
    owner = _owner_of_equality(value)
    if owner is SimpleNamespace:
        return Parts(owner, list(vars(value)), list(vars(value).values()))
    if owner is PClass:
        fields = value.__reduce__()[1][1]  # a dict of those that are set
        return Parts(type(value), list(fields), list(fields.values()))
    source = getattr(getattr(owner.__eq__, "__code__", None), "co_filename", "")
    if source == "<string>" and dataclasses.is_dataclass(owner):
        names = [field.name for field in dataclasses.fields(owner) if field.compare]
        return Parts(type(value), None, [getattr(value, name) for name in names])
    if source.startswith("<attrs generated"):
        compared = [field for field in vars(owner)["__attrs_attrs__"] if field.eq]
        return Parts(type(value), None, [_attrs_field(value, field) for field in compared])
    return None


def _attrs_field(value: object, field: Any) -> object:
    """attrs lets a field say by which key it is compared."""
    part = getattr(value, field.name)
    return field.eq_key(part) if field.eq_key else part


def _of_a_collection(value: Any) -> Parts | None:
    """Any other sequence, mapping or set, known by its protocol."""
    if not isinstance(value, Sequence | Mapping | Set) or len(value) > _LONGEST:
        return None
    if isinstance(value, Mapping):
        entries = list(value.items())
        return Parts(Mapping, [key for key, _ in entries], [part for _, part in entries], True)
    members = list(value)
    if isinstance(value, Set):
        return Parts(Set, members, [None] * len(members), True)
    if members and type(members[0]) is type(value) and members[0] is not value[0]:
        return None  # like a `UserString`, it makes a new one of itself for each item, without end
    if not has_equality(value):  # so nothing says that its other attributes do not matter
        return Parts(type(value), None, [*members, attributes(value), _slots(value)])
    return Parts(Sequence, None, members, True)


def _slots(value: object) -> dict[str, Any]:
    """The attributes in its `__slots__`."""
    state = object.__getstate__(value)
    return state[1] if isinstance(state, tuple) else {}
