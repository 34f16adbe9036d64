"""Are two values equal? One rule answers, wherever in a larger value the two stand.

1. An object equals itself.
2. numpy's arrays and numbers are compared exactly. In an array of numbers, NaN equals NaN.
3. Sequences, mappings, sets and records are compared part by part, by this same rule.
4. Anything else is decided by its own `==`, unless that answers entry by entry, or not at all.
5. Then two values of one type are equal if their `equals` says so and no entries are seen to
   differ, or if their states are the same. Else they cannot be compared.

No library has a case of its own here, and none should get one: users give `key=` for the rest.
Nothing here recurses on the depth of a value.
"""

from collections import OrderedDict
from collections.abc import Callable, Container, Iterator, Sequence, Sized
from contextlib import suppress
from copy import deepcopy
from numbers import Number
from types import NoneType
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from dary_fp.internal.values import is_fixed
from dary_fp.laws.comparing.arrays import are_both_nan, as_python, compare_arrays
from dary_fp.laws.comparing.parts import (
    Matched,
    Parts,
    base_of,
    has_a_library_equality,
    paired,
    parts_of,
)
from dary_fp.laws.comparing.states import state_of
from dary_fp.laws.comparing.tables import entries, is_missing

# What one look at a pair tells: the verdict, the parts that decide it, or None for no verdict.
_Outcome: TypeAlias = bool | Matched | None

_SIMPLE = {NoneType, bool, int, float, complex, str, bytes}


class Mismatch(NamedTuple):
    """Two parts that are not known to be equal. Unless `is_sure`, they could not be compared."""

    ours: Any
    theirs: Any
    is_sure: bool


class _Whole:
    """Stands for all that a collection holds, of which only the state can be compared."""

    def __init__(self, collection: object) -> None:
        self.collection = collection


def mismatch(a: object, b: object) -> Mismatch | None:
    """None if the values are equal. A sure difference is given before a doubt.

    >>> mismatch({"a": [1, 0.1]}, {"a": [1.0, np.float32(0.1)]})
    Mismatch(ours=0.1, theirs=np.float32(0.1), is_sure=True)
    """
    doubt = None
    for x, y, verdict in _unequal_pairs(a, b, _look):
        if verdict is False:
            return Mismatch(x, y, is_sure=True)
        if doubt is None and not same_state(x, y):
            doubt = Mismatch(_unwrapped(x), _unwrapped(y), is_sure=False)
    return doubt


def same_state(a: object, b: object, unlike: Container[tuple[int, int]] = ()) -> bool:
    """Whether the values are equal, or else of one type and hold things that are so in turn.

    `unlike` has the ids of pairs whose states are already known to differ.
    """

    def look(x: Any, y: Any) -> _Outcome:
        outcome = _look(x, y) or are_both_nan(x, y)
        if outcome or (id(x), id(y)) in unlike:
            return outcome
        return _states(x, y)

    return next(_unequal_pairs(a, b, look), None) is None


def _unequal_pairs(
    a: object, b: object, look: Callable[[Any, Any], _Outcome]
) -> Iterator[tuple[Any, Any, bool | None]]:
    """Go down through the parts, and give each pair for which `look` says False or None."""
    pending = [(a, b)]
    seen = {}  # as a container may hold itself. Pairs are kept, so that their ids stay theirs
    while pending:
        x, y = pair = pending.pop()
        if x is y or (id(x), id(y)) in seen:
            continue
        seen[id(x), id(y)] = pair
        outcome = look(x, y)
        if isinstance(outcome, tuple):
            if not _are_simple_and_equal(*outcome):
                pending += zip(*outcome, strict=True)
        elif not outcome:
            yield x, y, outcome


def _are_simple_and_equal(ours: list[Any], theirs: list[Any]) -> bool:
    """A short cut for long lists of numbers or texts."""
    return {*map(type, ours), *map(type, theirs)} <= _SIMPLE and ours == theirs


def _look(a: Any, b: Any) -> _Outcome:
    """Rules 2 to 4, and `equals`, for one level."""
    if isinstance(a, _Whole):
        return None
    if isinstance(a, np.timedelta64) != isinstance(b, np.timedelta64) and _are_numbers(a, b):
        return False  # numpy would drop the unit
    if type(a) is type(b) and isinstance(a, np.datetime64 | np.timedelta64 | np.void):
        a, b = np.array(a), np.array(b)
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return compare_arrays(a, b)
    a, b = as_python(a), as_python(b)
    ours, theirs = parts_of(a), parts_of(b)
    if ours is None or theirs is None:
        verdict = _truth(a, b)
        return True if verdict is None and _equals(a, b) else verdict
    if ours.has_own_equality or theirs.has_own_equality:
        return _look_at_collections(a, b, ours, theirs)
    if ours.kind is not theirs.kind:
        return _truth(a, b)
    if base_of(a) is base_of(b) is OrderedDict and _truth(ours.keys, theirs.keys) is False:
        return False
    return paired(ours, theirs) or False


def _look_at_collections(a: Any, b: Any, ours: Parts, theirs: Parts) -> _Outcome:
    """One of them has an `==` that we cannot read, so we see what it does.

    If it only repeats what `==` says of the parts, then the parts decide. If it says something
    else, it has a meaning of its own, and stands.
    """
    verdict = _truth(a, b)
    if verdict is None and _equals(a, b):
        return True  # two of xarray's Datasets, which are mappings
    is_one_shape = (ours.keys is None) == (theirs.keys is None)
    matched = paired(ours, theirs) if is_one_shape else None
    if matched is None:
        return verdict  # Counter(a=1, b=0) and Counter(a=1), whose parts do not pair up
    pairs = zip(*matched, strict=True)
    if verdict:
        if not all(x is y or _as_a_container_sees(x, y) for x, y in pairs):
            return True  # a necklace "abc", which is == to its rotation "bca"
        if _has_a_tolerance(a, b, matched):
            return True  # a vector whose == is `np.allclose`
        return matched  # deque([0.1]) and deque([np.float32(0.1)]), where numpy has rounded
    is_known = has_a_library_equality(a) and has_a_library_equality(b)
    if verdict is False:
        can_be_equal = type(a) is type(b) or (is_known and _can_be_equal(a, b))
        if not can_be_equal:
            return False  # deque([1]) and [1]
        if not any(_as_a_container_sees(x, y) is False for x, y in pairs):
            return False  # two rows with equal members, whose == looks at their names too
    if is_known:
        return matched  # two deques of arrays, on which == raises, or says False for a NaN
    # Two named rows of arrays. The arrays made their == raise before it compared the names.
    return [*matched[0], _Whole(a)], [*matched[1], _Whole(b)]


def _can_be_equal(a: Any, b: Any) -> bool:
    """For two types of collection. Sequences can be if their empty ones are."""
    with suppress(Exception):
        return not isinstance(a, Sequence) or bool(a[:0] == b[:0])
    return False


def _has_a_tolerance(a: Any, b: Any, matched: Matched) -> bool:
    """Whether numpy's rounding makes two parts `==`, and yet `a == b` would hold without it."""
    if has_a_library_equality(a) and has_a_library_equality(b):
        return False
    exact = {id(part): as_python(part) for side in matched for part in side}
    pairs = ((exact[id(x)], exact[id(y)]) for x, y in zip(*matched, strict=True))
    if all(x is y or _as_a_container_sees(x, y) for x, y in pairs):
        return False
    with suppress(Exception):
        a, b = deepcopy((a, b), exact)  # which puts the exact values in place of the parts
        return not any(isinstance(part, np.generic) for part in [*a, *b]) and bool(a == b)
    return False


def _truth(a: Any, b: Any) -> bool | None:
    """What `==` says. None if it raises, or gives something that has no truth value."""
    with suppress(Exception):
        return _truth_of(a == b)
    return None


def _equals(a: Any, b: Any) -> bool:
    """Whether they are of one type, and its method `equals` can be believed that they are equal."""
    is_said = False
    with suppress(Exception):
        is_said = type(a) is type(b) and _truth_of(a.equals(b)) is True
    return is_said and not any(_surely_differ(*pair) for pair in entries(a, b))


def _surely_differ(a: Any, b: Any) -> bool:
    """Here all missing values are alike, as `equals` has already passed them."""

    def look(x: Any, y: Any) -> _Outcome:
        outcome = _look(x, y)
        return True if outcome is False and is_missing(x) and is_missing(y) else outcome

    return any(verdict is False for _, _, verdict in _unequal_pairs(a, b, look))


def _truth_of(answer: Any) -> bool | None:
    """An answer with a length goes entry by entry. Its `bool` may mean only that it has entries."""
    if isinstance(answer, Sized):
        with suppress(TypeError):  # as from an array of no dimensions, which is one thing
            len(answer)
            return None
    return bool(answer)


def _as_a_container_sees(a: Any, b: Any) -> bool | None:
    """What a list's `==` makes of two parts: it believes any answer. None if that would raise."""
    with suppress(Exception):
        return bool(a == b)
    return None


def _are_numbers(a: object, b: object) -> bool:
    return isinstance(a, Number) and isinstance(b, Number)


def _unwrapped(value: object) -> object:
    return value.collection if isinstance(value, _Whole) else value


def _states(a: Any, b: Any) -> Matched | bool:
    a, b = _unwrapped(a), _unwrapped(b)
    if type(a) is not type(b) or is_fixed(a):
        return False
    ours, theirs = state_of(a), state_of(b)
    if ours is None or theirs is None or len(ours.contents) != len(theirs.contents):
        return False
    return ours.contents, theirs.contents
