"""The checks that input passes on its way in, and the stated limits that they enforce."""

import itertools
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from itertools import islice, pairwise
from typing import Any, TypeAlias, TypeVar

import numpy as np

from dary_fp.internal.errors import DaryError, brief
from dary_fp.internal.values import Immutable

T = TypeVar("T")
IntLike: TypeAlias = int | np.integer[Any]  # what public functions take for an integer

MAX_ARITY = 10_000
MAX_NODES = 2_000_000_000  # a position fits in a signed 32-bit integer
MAX_SEED_BITS = 1_024
MAX_LETTERS = 20_000_000  # in all the words of a tree together, when they are all built
MAX_COUNTED_SIZE = 300_000  # n in `count`
MAX_RANKED_WORK = 10**11  # d × n², in `rank` and `unrank`
MAX_GALLERY = 1_000  # trees in one picture
MAX_CASES = 1_000_000  # in exhaustive work
MAX_CASE_NODES = 1_024  # in each tree of exhaustive work

_ENDLESS = itertools.count, itertools.cycle, itertools.repeat  # unless they tell their length


def integer(value: Any, name: str) -> int:
    """`value` as a plain int. numpy integers pass; floats and bools do not."""
    if type(value) is int:
        return value
    if not isinstance(value, bool | np.bool_):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise DaryError(f"{name} must be an integer, not {brief(value)}")


def natural(value: object, name: str) -> int:
    """An integer that is 0 or more."""
    number = integer(value, name)
    if number < 0:
        raise DaryError(f"{name} must be 0 or more, not {brief(number)}")
    return number


def within(value: object, name: str, low: int, high: int) -> int:
    """An integer from `low` to `high`, both included."""
    number = value if type(value) is int else integer(value, name)
    if not low <= number <= high:
        allowed = f"it must be from {low} to {brief(high)}" if low <= high else "there is none"
        raise DaryError(f"{name} {brief(number)} is out of range: {allowed}")
    return number


def check_arity(d: object) -> int:
    """An arity within the limit."""
    arity = integer(d, "d")
    if not 1 <= arity <= MAX_ARITY:
        raise DaryError(f"d must be from 1 to {MAX_ARITY:,}, not {brief(arity)}")
    return arity


def check_size(d: object, n: object) -> tuple[int, int]:
    """An arity and a number of internal nodes, within the limits."""
    arity, size = check_arity(d), natural(n, "n")
    if arity * size >= MAX_NODES:
        raise DaryError(f"d={arity} and n={brief(size)} is past the limit of {MAX_NODES:,} nodes")
    return arity, size


def check_letter(letter: object, d: int) -> int:
    """A letter of `range(d)`."""
    if integer(letter, "letter") == d:
        raise DaryError(
            f"letter {d} is out of range: it must be from 0 to {d - 1}; "
            f"the paper's letter d is 0 here"
        )
    return within(letter, "letter", 0, d - 1)


def instance(value: object, kind: type[T], name: str) -> T:
    """`value`, which must be a `kind`."""
    if isinstance(value, kind):
        return value
    given = brief(value)
    if type(value).__name__ == kind.__name__:  # as for the marked trees of `reference`
        given = f"the other kind of that name, from {type(value).__module__}: {given}"
    raise DaryError(f"{name} must be of type {kind.__name__}, not {given}")


def check_functions(**functions: object) -> None:
    """Each of these arguments must be callable."""
    for name, value in functions.items():
        if not callable(value):
            raise DaryError(f"{name} must be a function, not {brief(value)}")


def iterate(values: Iterable[T], name: str) -> Iterator[T]:
    """An iterator over `values`, which must be a collection and not text."""
    if not isinstance(values, (str, bytes)):
        try:
            return iter(values)
        except TypeError:
            pass
    raise DaryError(f"{name} must be a collection, not {brief(values)}")


def up_to_an_arity(values: Iterable[T], name: str) -> list[T]:
    """A list of `values`, of which there are `d` at most. Nothing is read far past that limit."""
    listed = list(islice(iterate(values, name), MAX_ARITY + 1))
    if len(listed) > MAX_ARITY:
        raise DaryError(f"{name} must have at most d items, and d is at most {MAX_ARITY:,}")
    return listed


def length_of(values: object, name: str) -> int:
    """The length of a collection, or 0 if it is not known. One that is too long is refused."""
    try:
        length = operator.length_hint(values, -1)
    except OverflowError:
        length = MAX_NODES + 1
    if length < 0 and isinstance(values, _ENDLESS):
        raise DaryError(f"{name} must have an end, but {brief(values)} has none")
    if length > MAX_NODES:
        raise DaryError(f"{name} is past the limit of {MAX_NODES:,} nodes: {brief(values)}")
    return 0 if length < 0 else length


def in_order(values: Iterable[T], name: str, order: str = "a fixed order") -> Iterator[T]:
    """`iterate`, where their order matters. A dict's keys and a tree's words do have an order."""
    is_bare_set = isinstance(values, Set) and not hasattr(values, "__reversed__")
    if isinstance(values, Mapping) or (is_bare_set and not isinstance(values, Immutable)):
        raise DaryError(f"{name} must be in {order}, as in a list, not {brief(values)}")
    return iterate(values, name)


def distinct(values: Iterable[Any], name: str) -> tuple[Any, ...]:
    """`values` in increasing order, of which none may be repeated."""
    ordered = tuple(sorted(values))
    for value, following in pairwise(ordered):
        if value == following:
            raise DaryError(f"{name} {brief(value)} is marked twice")
    return ordered


def choice(key: object, options: Mapping[str, T], name: str) -> T:
    """The option that `key` names."""
    if not isinstance(key, str) or key not in options:
        raise DaryError(f"unknown {name} {brief(key)}: choose from {', '.join(options)}")
    return options[key]


def check_cases(d: int, n: int, cases: Callable[[], int], work: str) -> None:
    """Refuse exhaustive `work` that is too large. `cases` is called only for small trees."""
    if d * n + 1 > MAX_CASE_NODES:
        raise DaryError(
            f"{work} at d={d}, n={n} has trees of {d * n + 1:,} nodes: exhaustive work is limited "
            f"to {MAX_CASES:,} cases, of {MAX_CASE_NODES:,} nodes each"
        )
    if (count := cases()) > MAX_CASES:
        many = f"{count:,}" if count < 10**18 else f"about 10^{math.log10(count):.0f}"
        raise DaryError(f"{work} at d={d}, n={n} has {many} cases: the limit is {MAX_CASES:,}")
