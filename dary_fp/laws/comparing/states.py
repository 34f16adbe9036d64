"""The *state* of an object: what `pickle` would save of it, one level at a time."""

import copy
import copyreg
from collections import OrderedDict
from collections.abc import Callable, ItemsView, KeysView, ValuesView
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple

from dary_fp.laws.comparing.parts import attributes, base_of

_VIEWS = KeysView, ValuesView, ItemsView


class State(NamedTuple):
    """What an object holds, and the way to `make` a new object that holds such contents."""

    contents: list[Any]
    make: Callable[[list[Any]], Any] | None = None


def state_of(value: Any) -> State | None:
    """None for an object that hides its state, as a lock or a generator does.

    >>> state = state_of({"a": 1, "b": 2})
    >>> state.contents, state.make(["a", "b", 3, 4])
    (['a', 'b', 1, 2], {'a': 3, 'b': 4})
    """
    base = base_of(value)
    if base in (dict, OrderedDict):
        return State([*base.keys(value), *base.values(value)], partial(_make_a_dict, base))
    if base is not None:
        return State(list(base.__iter__(value)), base)
    try:
        return _of_a_view(value) or _by_its_recipe(value)
    except Exception:
        return None


def _make_a_dict(base: type, contents: list[Any]) -> object:
    half = len(contents) // 2
    return base(zip(contents[:half], contents[half:], strict=True))


def _of_a_view(value: Any) -> State | None:
    """`pickle` refuses these, though what they show is plain to see."""
    if isinstance(value, MappingProxyType):
        return State([dict(value)])
    if isinstance(value, memoryview):
        return State([value.format, value.shape, value.tobytes()])
    return State(list(value)) if isinstance(value, _VIEWS) else None


def _by_its_recipe(value: Any) -> State:
    """A recipe is what `__reduce_ex__` gives: a function, its arguments, and what to add after."""
    own = getattr(value, "__dict__", None)  # first, as asking for it may create it
    reducer = copyreg.dispatch_table.get(type(value))
    recipe = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(recipe, str):  # the name of a global
        return State([recipe])
    function, arguments, *rest = recipe
    saved, members, entries = [*rest, None, None, None][:3]
    if saved is own:
        saved = attributes(value) or None
    contents = [arguments, saved, list(members or ()), list(entries or ())]
    return State(contents, partial(_follow_a_recipe, function))


def _follow_a_recipe(function: Callable[..., Any], contents: list[Any]) -> object:
    arguments, saved, members, entries, *_ = contents
    return copy.copy(_Recipe((function, arguments, saved, iter(members), iter(entries))))


class _Recipe:
    """Hands a recipe to `copy`, which knows how to follow one."""

    def __init__(self, recipe: tuple[Any, ...]) -> None:
        self._recipe = recipe

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return self._recipe
