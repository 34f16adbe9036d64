"""Checks that one function undoes another. A `Bijection` may stand for the two."""

import inspect
import re
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from random import Random
from typing import Any, TypeVar, cast, overload

import hypothesis
from hypothesis import Phase
from hypothesis.errors import Flaky, NoSuchExample, UnsatisfiedAssumption
from hypothesis.strategies import DrawFn, SearchStrategy, composite

from dary_fp.bijections.bijection import Bijection
from dary_fp.internal.checks import MAX_CASES, IntLike, check_functions, instance, iterate, within
from dary_fp.internal.errors import DaryError, brief
from dary_fp.internal.values import is_hashable
from dary_fp.laws.comparing.snapshot import Snapshot
from dary_fp.laws.recursion import limited_to, users_limit
from dary_fp.laws.round_trip import Key, blaming_a_stage, come_back, fault, go, there_and_back
from dary_fp.uniform.randomness import check_seed

A = TypeVar("A")
B = TypeVar("B")
X = TypeVar("X", bound=Hashable)
Y = TypeVar("Y", bound=Hashable)

_FEWEST_EXAMPLES = 200
_OUTSIDE_A_TEST = re.compile("Using `(assume|reject)` outside a property-based test")


class _LeftOut:
    """The default of an argument for which any value could be given, None included."""

    def __repr__(self) -> str:
        return "..."


_LEFT_OUT: Any = _LeftOut()


@overload
def assert_inverse(
    forward: Callable[[A], B], backward: Callable[[B], A], x: A, *, key: Key[A] | None = None
) -> None: ...
@overload
def assert_inverse(forward: Bijection[A, B], x: A, /, *, key: Key[A] | None = None) -> None: ...
def assert_inverse(
    forward: Any, backward: Any = _LEFT_OUT, x: Any = _LEFT_OUT, *, key: Key[Any] | None = None
) -> None:
    """Check that `backward(forward(x)) == x` for one value `x`, as inside `@given`.

    One `Bijection` may stand for both functions. What comes back is compared with what `x` was
    before they ran, so they may change it. With a function `key`, such as `ast.dump` for values
    that have no `==`, the two keys are compared. What a key drops goes unchecked: numpy's `repr`,
    for one, rounds its numbers.

    >>> assert_inverse(str, int, 42)
    >>> assert_inverse(Bijection(abs, abs), -1)
    Traceback (most recent call last):
    AssertionError: not an inverse at x = -1
      forward(x) = 1
      backward(forward(x)) = 1
    """
    backward, x = _arguments(forward, backward, x=x)
    if key is not None:
        check_functions(key=key)
    there_and_back(forward, backward, x, key)


@overload
def check_inverse(
    forward: Callable[[A], B],
    backward: Callable[[B], A],
    strategy: SearchStrategy[A] | Iterable[A],
    *,
    max_examples: IntLike | None = None,
    seed: IntLike = 0,
    settings: hypothesis.settings | None = None,
    key: Key[A] | None = None,
) -> None: ...
@overload
def check_inverse(
    forward: Bijection[A, B],
    strategy: SearchStrategy[A] | Iterable[A],
    /,
    *,
    max_examples: IntLike | None = None,
    seed: IntLike = 0,
    settings: hypothesis.settings | None = None,
    key: Key[A] | None = None,
) -> None: ...
def check_inverse(
    forward: Any,
    backward: Any = _LEFT_OUT,
    strategy: Any = _LEFT_OUT,
    *,
    max_examples: IntLike | None = None,
    seed: IntLike = 0,
    settings: hypothesis.settings | None = None,
    key: Key[Any] | None = None,
) -> None:
    """Check that `backward(forward(x)) == x` on many examples, or show the least `x` that fails.

    `strategy` is a Hypothesis strategy for `x`. In its place you may give any iterable of cases,
    such as `all_terms(...)`, and each is then tried in turn. One `Bijection` may stand for both
    functions, and `key` is as for `assert_inverse`. A function that raises fails too, unless it
    discards the example with `assume`.

    The number of examples is `max_examples`, or that of Hypothesis's `settings`, or the loaded
    profile's but 200 at least. They follow from `seed`, and from the constants that Hypothesis
    finds in your imported modules. The functions run under your own limit of recursion.

    >>> check_inverse(str, int, range(100))
    >>> from dary_fp import Tree, strategies
    >>> check_inverse(lambda t: t.code, Tree.from_code, strategies.trees(2))
    Traceback (most recent call last):
    AssertionError: not an inverse at x = Tree.leaf(2)
      forward(x) = '0'
      backward raised DaryError('a tree that is only a root does not show its arity: give d')
    """
    backward, strategy = _arguments(forward, backward, strategy=strategy)
    if key is not None:
        check_functions(key=key)
    check, random = partial(there_and_back, forward, backward, key=key), Random(check_seed(seed))
    if isinstance(strategy, SearchStrategy):
        _search(check, strategy, _limits(max_examples, settings), random)
    elif not isinstance(strategy, Iterable):
        raise DaryError(f"expected a strategy or an iterable of cases, not {brief(strategy)}")
    elif max_examples is not None or settings is not None:
        raise DaryError("max_examples and settings need a strategy: every given case is tried")
    else:
        cases = _listed(strategy, "the iterable of cases")
        with _allowing_assume():
            _try_each(check, cases)


@contextmanager
def _allowing_assume() -> Iterator[None]:
    """Hypothesis warns of `assume` outside its tests, where nobody would catch it. Here we do.

    A real test would reseed `random` and lower the limit of recursion. And `catch_warnings` would
    undo what other threads do to the filters meanwhile, so just one filter is put in and taken out.
    But where Python keeps filters for each context, `catch_warnings` is safe, and the only way in.
    """
    if getattr(sys.flags, "context_aware_warnings", False):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", _OUTSIDE_A_TEST.pattern)
            yield
        return
    filters = cast(list[object], warnings.filters)
    ours = "ignore", _OUTSIDE_A_TEST, Warning, None, 0
    filters.insert(0, ours)
    try:
        yield
    finally:
        with suppress(ValueError):  # a map has reset the filters
            filters.remove(ours)


def _try_each(check: Callable[[A], None], cases: list[A]) -> None:
    discarded = 0
    for x in cases:
        try:
            check(x)
        except UnsatisfiedAssumption:
            discarded += 1
    if discarded == len(cases):
        cause = "every case was discarded" if cases else "the iterable is empty, or used up"
        raise DaryError(f"nothing was checked: {cause}")


def _search(
    check: Callable[[A], None],
    strategy: SearchStrategy[A],
    limits: hypothesis.settings,
    random: Random,
) -> None:
    faults: list[AssertionError] = []

    def fails(hidden: Callable[[], A]) -> bool:
        try:
            with limited_to(limit):
                check(hidden())
        except AssertionError as error:
            faults[:] = [error]
            return True
        return False

    try:
        with users_limit() as limit:
            hypothesis.find(_hidden(strategy), fails, settings=limits, random=random)
    except NoSuchExample:
        return
    except Flaky:  # as at the very limit of recursion: what failed once is a failure
        if not faults:
            raise
    raise faults[0]  # Hypothesis runs the least example last


@composite
def _hidden(draw: DrawFn, strategy: SearchStrategy[A]) -> Callable[[], A]:
    """Hypothesis prints each value that fails, and its printer may fail in turn."""
    value = draw(strategy)
    return lambda: value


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
    """Check that `forward` takes `domain` one to one onto `codomain`, and `backward` undoes it.

    Both are finite iterables of hashable values. An iterator that may be used up is refused. One
    `Bijection` may stand for both functions.

    >>> check_bijection(ord, chr, ["a", "b"], [97, 98])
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
    preimages: dict[Y, Snapshot] = {}
    for x in sources:
        before, y = Snapshot(x), go(forward, x, x)
        if not is_hashable(y) or y not in targets:
            raise fault("forward gives {} for {}, which is not in the codomain", y, x)
        if y in preimages:
            other = preimages[y].value
            collision = fault("collision: forward gives {} for both {} and {}", y, other, x)
            raise blaming_a_stage(collision, forward, None, x, other)
        preimages[y] = before
    for y in targets:
        if y not in preimages:
            raise fault("missed: forward never gives {}", y)
    for y, before in preimages.items():
        come_back(forward, backward, before.value, y, before)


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


def _limits(max_examples: IntLike | None, given: hypothesis.settings | None) -> hypothesis.settings:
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


def _cases(values: Iterable[X], name: str) -> dict[X, None]:
    """The distinct values, in their order."""
    may_be_used_up = isinstance(values, Iterator) and not _is_a_new_generator(values)
    listed = _listed(values, name)
    if may_be_used_up and not listed:
        raise DaryError(
            f"nothing was checked: {name} is an iterator that gives nothing, so it may be used up. "
            f"Make a list of it before its first use, or give [] if it is meant to be empty"
        )
    try:
        return dict.fromkeys(listed)
    except TypeError as error:
        raise DaryError(f"the values of {name} must be hashable: {error}") from None


def _is_a_new_generator(values: object) -> bool:
    """Alone among iterators, a generator can tell that nobody has read from it."""
    return inspect.isgenerator(values) and inspect.getgeneratorstate(values) == inspect.GEN_CREATED


def _listed(values: Iterable[A], name: str) -> list[A]:
    listed = list(islice(iterate(values, name), MAX_CASES + 1))
    if len(listed) > MAX_CASES:
        raise DaryError(f"{name} is past the limit of {MAX_CASES:,} cases")
    return listed
