"""Taking users' values apart, one level at a time, without changing or converting them."""

import copyreg
import dataclasses
import gc
from collections import OrderedDict, deque
from collections.abc import ItemsView, KeysView, Sequence, ValuesView
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from pyrsistent import PVector

from dary_fp.internal.values import is_fixed

_DEEPEST_COPY = 100  # `deepcopy` recurses, and pyrsistent's C vector crashes at Python's limit

# The containers that are compared item by item, known by the `==` that they inherit.
_CONTAINERS: dict[object, type] = {
    list.__eq__: list,
    tuple.__eq__: tuple,
    set.__eq__: set,
    frozenset.__eq__: set,
    dict.__eq__: dict,
    OrderedDict.__eq__: dict,
}


def has_equality(value: object) -> bool:
    """Whether `==` means more than `is`."""
    return type(value).__eq__ is not object.__eq__


def container(value: object) -> type | None:
    """The built-in container that a value compares as, if any."""
    return _CONTAINERS.get(type(value).__eq__)


def items(value: Any) -> list[Any]:
    """Those of a container. Of a dict, its keys and then its values."""
    return [*value, *value.values()] if isinstance(value, dict) else [*value]


def compared(value: Any) -> list[Any] | None:
    """The parts that the `==` of any other object looks at, where we can know them."""
    if isinstance(value, deque | PVector):
        return list(value)
    code = getattr(type(value).__eq__, "__code__", None)
    if dataclasses.is_dataclass(value) and code and code.co_filename == "<string>":  # generated
        return [getattr(value, field.name) for field in dataclasses.fields(value) if field.compare]
    return None


def state(value: Any) -> list[Any]:
    """Those parts, or else what `pickle` would save. It raises for a lock or a generator."""
    if (parts := compared(value)) is not None:
        return parts
    if isinstance(value, MappingProxyType | KeysView | ValuesView | ItemsView | memoryview):
        return [dict(value) if isinstance(value, MappingProxyType) else list(value)]
    attributes = getattr(value, "__dict__", None)  # first, as asking may create it
    reducer = copyreg.dispatch_table.get(type(value))
    recipe = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(recipe, str):  # the name of a global
        return [recipe]
    arguments, saved, listed, entries = [*recipe, None, None, None][1:5]
    # Where no `==` says which attributes matter, all do, even those that the recipe leaves out.
    wanted = attributes if saved is attributes or not has_equality(value) else None
    return [
        arguments,
        None if saved is attributes else saved,
        list(listed or ()),
        list(entries or ()),
        {name: part for name, part in (wanted or {}).items() if not _is_cached(value, name)},
    ]


def rows(value: Any) -> list[Any] | None:
    """The items of an array or of any sequence that may stand for one."""
    if isinstance(value, str | bytes | np.generic):
        return None
    if isinstance(value, np.ndarray) and type(value) is not np.ndarray:
        return list(value.tolist())  # which keeps what a subclass adds, such as a mask
    if isinstance(value, Sequence):
        return list(value)
    return list(np.asarray(value)) if hasattr(value, "__array__") else None


def is_shallow(value: object) -> bool:
    """Whether it is safe to copy."""
    level, seen = [value], set[int]()
    for _ in range(_DEEPEST_COPY):
        fresh = {id(each): each for each in level if not is_fixed(each) and id(each) not in seen}
        if not fresh:
            return True
        seen.update(fresh)
        level = gc.get_referents(*fresh.values())
    return False


def _is_cached(value: object, name: str) -> bool:
    return isinstance(getattr(type(value), name, None), cached_property)
