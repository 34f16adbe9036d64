"""What was a value? A `Snapshot` is taken before any of the user's code runs, and can say later.

It notes the state of every object inside the value. From those notes, `earlier` gives the value as
it was: an object that has not changed stands for itself, and one that has is made anew.

    x = [a, b]      a map changes b in place      earlier() = [a, a new object like the old b]

The result is an ordinary value, so `equality.py` needs to know nothing of snapshots. An object
without `==` equals only itself, and so, once changed, no longer equals what it was.
"""

import gc
from contextlib import suppress
from copy import deepcopy
from operator import is_
from typing import Any, TypeVar

from dary_fp.internal.values import is_fixed, is_hashable
from dary_fp.laws.comparing.equality import mismatch, same_state
from dary_fp.laws.comparing.parts import attributes, base_of, has_equality, parts_of
from dary_fp.laws.comparing.states import State, state_of

A = TypeVar("A")

_DEEPEST_COPY = 100  # `deepcopy` recurses, and pyrsistent's C vector crashes at Python's limit


class Snapshot:
    """Neither taking one nor reading it recurses on the depth of the value."""

    def __init__(self, value: Any) -> None:
        self.value = value
        self._states: dict[int, tuple[Any, State]] = {}  # by id, each object after those it holds
        self._copies: dict[int, tuple[Any, Any]] = {}  # of those that hide their state, but copy
        self._hidden: dict[int, object] = {}  # the rest, of which nothing could be noted
        self._note_all()

    def earlier(self) -> Any:
        """The value as it was. It is the value itself, if nothing in it has changed."""
        was = {key: copy for key, (_, copy) in self._copies.items()}  # for each changed object
        unlike: set[tuple[int, int]] = set()  # which keeps a deep change from being sought twice
        for key, (each, state) in self._states.items():
            then = [was.get(id(part), part) for part in state.contents] if was else state.contents
            if not _still_holds(each, then, unlike):
                was[key] = _remade(each, state._replace(contents=then))
                unlike.add((id(was[key]), key))
        return was.get(id(self.value), self.value)

    def unseen_in(self, value: object) -> object | None:
        """An object that is in `value` too, and to which a change could not have been seen.

        We look where equality does, and inside an object that came back itself. But one that has
        `==` and can be copied answers for all that it holds.
        """
        pending, seen = [value] if self._hidden else [], {}
        while pending:
            each = pending.pop()
            if id(each) in self._hidden:
                return each
            if id(each) in seen:
                continue
            seen[id(each)] = each
            parts = parts_of(each)
            if parts is not None:
                pending += [*(parts.keys or ()), *parts.values]
            elif id(each) in self._states and not _answers_for_itself(each):
                pending += self._states[id(each)][1].contents
        return None

    def _note_all(self) -> None:
        """A walk in depth. An object is met once to read its state, and again to file it."""
        pending: list[tuple[Any, State | None]] = [(self.value, None)]
        seen = set()
        while pending:
            each, state = pending.pop()
            if state is not None:
                self._states[id(each)] = each, state
            elif not is_fixed(each) and id(each) not in seen:
                seen.add(id(each))
                state = _whole_state(each)
                if state is None:
                    self._note_one_that_hides(each)
                else:
                    pending.append((each, state))
                    pending += [(part, None) for part in state.contents if not is_fixed(part)]

    def _note_one_that_hides(self, each: object) -> None:
        copy = _equal_copy(each) if has_equality(each) else None
        if copy is not None:
            self._copies[id(each)] = each, copy
        else:
            self._hidden[id(each)] = each


def spare(value: A) -> A:
    """What to hand to a map: a true copy of an unhashable value, so that the user's stays whole.

    A hashable value is handed over itself, since a map may know it by its identity.
    """
    copy = None if is_hashable(value) else _equal_copy(value)
    return value if copy is None else copy


def _whole_state(each: object) -> State | None:
    """Where no `==` says which attributes matter, all do, even those that `pickle` leaves out."""
    state = state_of(each)
    if state is None or has_equality(each):
        return state
    return state._replace(contents=[*state.contents, attributes(each)])


def _still_holds(each: object, then: list[Any], unlike: set[tuple[int, int]]) -> bool:
    """Whether an object can stand for what it was.

    A container or a record loses nothing by being made anew, so it must hold the very same objects.
    Anything else could lose its identity, so for it, contents in the same state will do.
    """
    now = _whole_state(each)
    if now is None or len(now.contents) != len(then):
        return False
    if all(map(is_, then, now.contents)):
        return True
    if base_of(each):
        return False
    if has_equality(each) and parts_of(each) is not None:
        return _is_the_same_recipe(then, now.contents)
    return same_state(then, now.contents, unlike)


def _is_the_same_recipe(then: Any, now: Any, depth: int = 4) -> bool:
    """A recipe wraps an object's contents in containers that are new each time. So go through them.

    Four levels reach the contents of a mapping that is saved as its items: the list of all that the
    recipe holds, its tuple of arguments, the list of items, and each `(key, value)`. Anything that
    is new further down counts as changed. The bound keeps this from recursing down a deep value.
    """
    if then is now:
        return True
    if type(then) is not type(now):
        return False
    if type(then) in (int, float, str, bytes):
        return bool(then == now)
    if type(then) not in (tuple, list, dict) or len(then) != len(now) or not depth:
        return False
    ours, theirs = ([*x, *x.values()] if type(x) is dict else x for x in (then, now))
    return all(_is_the_same_recipe(x, y, depth - 1) for x, y in zip(ours, theirs, strict=True))


def _remade(each: object, state: State) -> object:
    """A new object in an old state. A second one with a `__del__` could close what both hold."""
    if state.make is not None and not hasattr(type(each), "__del__"):
        with suppress(Exception):
            remade = state.make(state.contents)
            if remade is not each:
                return remade
    return _StandIn(each, state.contents)


class _StandIn:
    """For an object that has changed, and cannot be made anew."""

    def __init__(self, original: object, contents: list[Any]) -> None:
        self._original, self._contents = original, contents

    def __eq__(self, other: object) -> bool:
        is_comparable = has_equality(other) and type(other) is type(self._original)
        state = _whole_state(other) if is_comparable else None
        return state is not None and same_state(self._contents, state.contents)

    def __hash__(self) -> int:
        return 0

    def __repr__(self) -> str:
        return f"<a {type(self._original).__name__} as it was>"


def _answers_for_itself(value: object) -> bool:
    return has_equality(value) and _equal_copy(value) is not None


def _equal_copy(value: A) -> A | None:
    """A deep copy that equals the value, if one can be made."""
    if _is_shallow(value):
        with suppress(Exception):
            copy = deepcopy(value)
            if mismatch(value, copy) is None:
                return copy
    return None


def _is_shallow(value: object) -> bool:
    """Whether it is safe to copy."""
    level, seen = [value], set[int]()
    for _ in range(_DEEPEST_COPY):
        fresh = {id(each): each for each in level if not is_fixed(each) and id(each) not in seen}
        if not fresh:
            return True
        seen.update(fresh)
        level = gc.get_referents(*fresh.values())
    return False
