"""Checks that one function undoes another. A `Bijection` may stand for the two."""

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from copy import deepcopy
from itertools import accumulate, islice
from operator import rshift
from random import Random
from typing import Any, TypeVar, overload

import hypothesis
import numpy as np
from hypothesis import Phase
from hypothesis.errors import NoSuchExample, UnsatisfiedAssumption
from hypothesis.strategies import SearchStrategy

from dary_fp.bijections.bijection import Bijection
from dary_fp.internal.display import in_full
from dary_fp.internal.errors import DaryError
from dary_fp.internal.limits import MAX_CASES, check_functions, instance, items, within
from dary_fp.uniform.randomness import check_seed

A = TypeVar("A")
B = TypeVar("B")
X = TypeVar("X", bound=Hashable)
Y = TypeVar("Y", bound=Hashable)

_FEWEST_EXAMPLES = 200
_LEFT_OUT: Any = object()


@overload
def assert_inverse(forward: Callable[[A], B], backward: Callable[[B], A], x: A) -> None: ...
@overload
def assert_inverse(forward: Bijection[A, B], x: A, /) -> None: ...
def assert_inverse(forward: Any, backward: Any = _LEFT_OUT, x: Any = _LEFT_OUT) -> None:
    """Check that `backward(forward(x)) == x` for one value, as inside `@given`.

    >>> assert_inverse(Bijection(abs, abs), -1)
    Traceback (most recent call last):
    AssertionError: not an inverse at x = -1
      forward(x) = 1
      backward(forward(x)) = 1
    """
    backward, x = _arguments(forward, backward, x=x)
    _come_back(forward, backward, x, _go(forward, x))


@overload
def check_inverse(
    forward: Callable[[A], B],
    backward: Callable[[B], A],
    strategy: SearchStrategy[A],
    *,
    max_examples: int | None = None,
    seed: int = 0,
    settings: hypothesis.settings | None = None,
) -> None: ...
@overload
def check_inverse(
    forward: Bijection[A, B],
    strategy: SearchStrategy[A],
    /,
    *,
    max_examples: int | None = None,
    seed: int = 0,
    settings: hypothesis.settings | None = None,
) -> None: ...
def check_inverse(
    forward: Any,
    backward: Any = _LEFT_OUT,
    strategy: Any = _LEFT_OUT,
    *,
    max_examples: int | None = None,
    seed: int = 0,
    settings: hypothesis.settings | None = None,
) -> None:
    """Check that `backward(forward(x)) == x`, and else show the least `x` that Hypothesis finds.

    A function that raises fails too, unless it discards the example with `assume`. The number of
    examples is `max_examples`, or that of `settings`, or the loaded profile's but 200 at least.

    >>> from dary_fp import Tree, strategies
    >>> check_inverse(lambda t: t.code, Tree.from_code, strategies.trees(2))
    Traceback (most recent call last):
    AssertionError: not an inverse at x = Tree.leaf(2)
      forward(x) = '0'
      backward raised DaryError('a tree that is only a root does not show its arity: give d')
    """
    backward, strategy = _arguments(forward, backward, strategy=strategy)
    instance(strategy, SearchStrategy, "the strategy")
    limits, random = _limits(max_examples, settings), Random(check_seed(seed))
    faults: list[AssertionError] = []

    def fails(x: object) -> bool:
        try:
            assert_inverse(forward, backward, x)
        except AssertionError as fault:
            faults[:] = [fault]
            return True
        return False

    try:
        hypothesis.find(strategy, fails, settings=limits, random=random)
    except NoSuchExample:
        return
    raise faults[0]  # Hypothesis runs the least example last


@overload
def check_bijection(
    forward: Callable[[X], Y],
    backward: Callable[[Y], X],
    domain: Iterable[X],
    codomain: Iterable[Y],
) -> None: ...
@overload
def check_bijection(
    forward: Bijection[X, Y], domain: Iterable[X], codomain: Iterable[Y], /
) -> None: ...
def check_bijection(
    forward: Any, backward: Any = _LEFT_OUT, domain: Any = _LEFT_OUT, codomain: Any = _LEFT_OUT
) -> None:
    """Check that `forward` hits each value of `codomain` once, and that `backward` undoes it.

    >>> check_bijection(abs, abs, [-1, 0, 1], [0, 1])
    Traceback (most recent call last):
    AssertionError: collision: forward gives 1 for both -1 and 1
    """
    backward, domain, codomain = _arguments(forward, backward, domain=domain, codomain=codomain)
    check_each_case(
        forward, backward, _cases(domain, "the domain"), _cases(codomain, "the codomain")
    )


def check_each_case(
    forward: Callable[[X], Y],
    backward: Callable[[Y], X],
    sources: Iterable[X],
    targets: dict[Y, None],
) -> None:
    """`check_bijection` on distinct sources, each of which is read just before it is tried."""
    preimages: dict[Y, X] = {}
    for x in sources:
        y = _go(forward, x)
        if not _is_hashable(y) or y not in targets:
            raise _fault("forward gives {} for {}, which is not in the codomain", y, x)
        if y in preimages:
            fault = _fault("collision: forward gives {} for both {} and {}", y, preimages[y], x)
            raise _blaming_a_stage(fault, forward, x, preimages[y])
        preimages[y] = x
    for y in targets:
        if y not in preimages:
            raise _fault("missed: forward never gives {}", y)
    for y, x in preimages.items():
        _come_back(forward, backward, x, y)


def _arguments(forward: Any, backward: Any, **others: Any) -> list[Any]:
    """`backward` and the others, which come one place early if a Bijection stands for both maps."""
    given = [value for value in (backward, *others.values()) if value is not _LEFT_OUT]
    is_alone = isinstance(forward, Bijection) and len(given) == len(others)
    if is_alone and not (isinstance(backward, Bijection) and backward == forward.inverse):
        return [forward.inverse, *given]
    if len(given) <= len(others):
        raise DaryError(f"expected a Bijection or two functions, and then {' and '.join(others)}")
    check_functions(forward=forward, backward=backward)
    return given


def _limits(max_examples: int | None, given: hypothesis.settings | None) -> hypothesis.settings:
    """A slow map is no wrong map, so there is never a deadline."""
    if given is None:
        most = max(_FEWEST_EXAMPLES, hypothesis.settings().max_examples)
        given = hypothesis.settings(max_examples=most, phases=[Phase.generate, Phase.shrink])
    instance(given, hypothesis.settings, "settings")
    if max_examples is not None:
        most = within(max_examples, "max_examples", 1, MAX_CASES)
        given = hypothesis.settings(given, max_examples=most)
    phases = [phase for phase in given.phases if phase is not Phase.explain]  # it is never shown
    return hypothesis.settings(given, database=None, deadline=None, phases=phases)


def _go(forward: Callable[[A], B], x: A) -> B:
    try:
        return forward(_spare(x))
    except UnsatisfiedAssumption:
        raise
    except Exception as error:
        raise _fault("not an inverse at x = {}\n  forward raised {}", x, error) from error


def _come_back(forward: Callable[[A], B], backward: Callable[[B], A], x: A, y: B) -> None:
    def fault(outcome: str, value: object) -> AssertionError:
        found = _fault("not an inverse at x = {}\n  forward(x) = {}\n  " + outcome, x, y, value)
        return _blaming_a_stage(found, forward, x)

    try:
        back = backward(_spare(y))
    except UnsatisfiedAssumption:
        raise
    except Exception as error:
        raise fault("backward raised {}", error) from error
    if not _same(back, x):
        raise fault("backward(forward(x)) = {}", back)


def _fault(message: str, *values: object) -> AssertionError:
    return AssertionError(message.format(*map(in_full, values)))


def _blaming_a_stage(fault: AssertionError, forward: object, *values: object) -> AssertionError:
    """Add the first stage of a composition after which one of these values cannot be got back."""
    stages = forward.stages if isinstance(forward, Bijection) else ()
    for stage, so_far in zip(stages, accumulate(stages, rshift), strict=True) if stages[1:] else ():
        try:
            for x in values:
                assert_inverse(so_far.__call__, so_far.inverse, x)  # whole, so as to blame no stage
        except AssertionError:
            return AssertionError(f"{fault}\n  the stage {stage.name} is not undone")
    return fault


def _spare(value: A) -> A:
    """An equal copy of a value that a map could change, since the original is needed after it."""
    if not _is_hashable(value):
        with suppress(Exception):  # not everything can be copied, or compared with its copy
            if _same(copy := deepcopy(value), value):
                return copy
    return value


def _same(x: object, y: object) -> bool:
    """`==`, but numpy arrays are compared whole, in tuples, lists and dicts of any depth too."""
    pending, seen = [(x, y)], {}
    while pending:
        a, b = pending.pop()
        if a is b or (id(a), id(b)) in seen:  # a container may hold itself
            continue
        seen[id(a), id(b)] = a, b
        if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
            same = np.array_equal(np.asarray(a), np.asarray(b))
        elif isinstance(a, tuple | list) and isinstance(b, type(a)) and not _is_hashable(a):
            same = len(a) == len(b)
            pending += zip(a, b, strict=False)
        elif type(a) is dict and type(b) is dict:
            same = a.keys() == b.keys()
            pending += ((a[key], b.get(key)) for key in a)
        else:
            same = bool(a == b)
        if not same:
            return False
    return True


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _cases(values: Iterable[X], name: str) -> dict[X, None]:
    """The distinct values, in their order."""
    listed = list(islice(items(values, name), MAX_CASES + 1))
    if len(listed) > MAX_CASES:
        raise DaryError(f"{name} is past the limit of {MAX_CASES:,} cases")
    try:
        return dict.fromkeys(listed)
    except TypeError as error:
        raise DaryError(f"the values of {name} must be hashable: {error}") from None
