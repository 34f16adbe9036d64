"""Checks that one function undoes another. A `Bijection` may stand for the two."""

from collections.abc import Callable, Hashable, Iterable
from itertools import accumulate, islice
from operator import rshift
from random import Random
from typing import Any, TypeAlias, TypeVar, overload

import hypothesis
from hypothesis import Phase
from hypothesis.errors import Flaky, NoSuchExample, UnsatisfiedAssumption
from hypothesis.strategies import DrawFn, SearchStrategy, composite

from dary_fp.bijections.bijection import Bijection
from dary_fp.internal.checks import MAX_CASES, IntLike, check_functions, instance, items, within
from dary_fp.internal.errors import DaryError, warn_the_caller
from dary_fp.internal.values import is_hashable
from dary_fp.laws.comparing import Record, printed, spare
from dary_fp.laws.parts import has_equality
from dary_fp.uniform.randomness import check_seed

A = TypeVar("A")
B = TypeVar("B")
X = TypeVar("X", bound=Hashable)
Y = TypeVar("Y", bound=Hashable)
Key: TypeAlias = Callable[[A], object]

_FEWEST_EXAMPLES = 200
_LEFT_OUT: Any = object()


@overload
def assert_inverse(
    forward: Callable[[A], B], backward: Callable[[B], A], x: A, *, key: Key[A] | None = None
) -> None: ...
@overload
def assert_inverse(forward: Bijection[A, B], x: A, /, *, key: Key[A] | None = None) -> None: ...
def assert_inverse(
    forward: Any, backward: Any = _LEFT_OUT, x: Any = _LEFT_OUT, *, key: Key[Any] | None = None
) -> None:
    """Check that `backward(forward(x)) == x` for one value, as inside `@given`.

    What comes back is compared with what `x` was before the maps ran, so they may change it. With
    `key`, such as `ast.dump` for values that have no `==`, their keys are compared.

    >>> assert_inverse(Bijection(abs, abs), -1)
    Traceback (most recent call last):
    AssertionError: not an inverse at x = -1
      forward(x) = 1
      backward(forward(x)) = 1
    """
    backward, x = _arguments(forward, backward, x=x)
    if key is not None:
        check_functions(key=key)
    wanted = Record(x if key is None else _go(key, x, "key"))
    _come_back(forward, backward, x, _go(forward, x), wanted, key)


@overload
def check_inverse(
    forward: Callable[[A], B],
    backward: Callable[[B], A],
    strategy: SearchStrategy[A],
    *,
    max_examples: IntLike | None = None,
    seed: IntLike = 0,
    settings: hypothesis.settings | None = None,
    key: Key[A] | None = None,
) -> None: ...
@overload
def check_inverse(
    forward: Bijection[A, B],
    strategy: SearchStrategy[A],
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
    """Check that `backward(forward(x)) == x`, and else show the least `x` that Hypothesis finds.

    A function that raises fails too, unless it discards the example with `assume`. The number of
    examples is `max_examples`, or that of `settings`, or the loaded profile's but 200 at least.
    `key` is as in `assert_inverse`.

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

    def fails(hidden: Callable[[], object]) -> bool:
        try:
            assert_inverse(forward, backward, hidden(), key=key)
        except AssertionError as fault:
            faults[:] = [fault]
            return True
        return False

    try:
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
    preimages: dict[Y, Record] = {}
    for x in sources:
        record, y = Record(x), _go(forward, x)
        if not is_hashable(y) or y not in targets:
            raise _fault("forward gives {} for {}, which is not in the codomain", y, x)
        if y in preimages:
            other = preimages[y].value
            fault = _fault("collision: forward gives {} for both {} and {}", y, other, x)
            raise _blaming_a_stage(fault, forward, None, x, other)
        preimages[y] = record
    for y in targets:
        if y not in preimages:
            raise _fault("missed: forward never gives {}", y)
    for y, record in preimages.items():
        _come_back(forward, backward, record.value, y, record)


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


def _go(forward: Callable[[A], B], x: A, name: str = "forward") -> B:
    try:
        return forward(spare(x))
    except UnsatisfiedAssumption:
        raise
    except Exception as error:
        raise _fault(f"not an inverse at x = {{}}\n  {name} raised {{}}", x, error) from error


def _come_back(
    forward: Callable[[A], B],
    backward: Callable[[B], A],
    x: A,
    y: B,
    wanted: Record,
    key: Key[A] | None = None,
) -> None:
    """`wanted` is the record of `x`, or of its key, from before any map could change it."""

    def fault(outcome: str, *values: object) -> AssertionError:
        shown = wanted.earlier if key is None else x
        message = "not an inverse at x = {}\n  forward(x) = {}\n  " + outcome
        return _blaming_a_stage(_fault(message, shown, y, *values), forward, key, x)

    doing = "backward"
    try:
        back, doing = backward(spare(y)), "key"
        found, doing = back if key is None else key(back), "comparing"
        is_same = wanted.matches(found)
        was_changed = not is_same and not wanted.matches(wanted.earlier)
    except UnsatisfiedAssumption:
        raise
    except Exception as error:
        raise fault(doing + " raised {}", error) from error
    if is_same:
        return _warn_of(wanted.unseen)
    outcome = "backward(forward(x)) = {}"
    if was_changed:
        cause = "a map has changed x in place, so x is shown as it is now"
        raise fault(f"{outcome}\n  {cause}. If only a cache has changed, give key=", back)
    if key is not None:
        raise fault(outcome + "\n  their keys are {} and {}", back, wanted.earlier, found)
    lacks_equality = type(x) is type(back) and not has_equality(x)
    raise fault(outcome + "\n  this type has no ==: give key=" * lacks_equality, back)


def _warn_of(unseen: list[object]) -> None:
    if unseen:
        cause = (
            f"the very same {type(unseen[0]).__name__} came back, and its earlier state could not "
            f"be recorded, so a change to it has not been checked: give key= to say what to compare"
        )
        warn_the_caller(UserWarning(cause))


def _fault(message: str, *values: object) -> AssertionError:
    return AssertionError(message.format(*map(printed, values)))


def _blaming_a_stage(
    fault: AssertionError, forward: object, key: Key[Any] | None, *values: object
) -> AssertionError:
    """Add the first stage of a composition after which one of these values cannot be got back."""
    stages = forward.stages if isinstance(forward, Bijection) else ()
    for stage, so_far in zip(stages, accumulate(stages, rshift), strict=True) if stages[1:] else ():
        try:
            for x in values:  # as one function, so as to blame no stage
                assert_inverse(so_far.__call__, so_far.inverse, x, key=key)
        except AssertionError:
            return AssertionError(f"{fault}\n  the stage {stage.name} is not undone")
    return fault


def _cases(values: Iterable[X], name: str) -> dict[X, None]:
    """The distinct values, in their order."""
    listed = list(islice(items(values, name), MAX_CASES + 1))
    if len(listed) > MAX_CASES:
        raise DaryError(f"{name} is past the limit of {MAX_CASES:,} cases")
    try:
        return dict.fromkeys(listed)
    except TypeError as error:
        raise DaryError(f"the values of {name} must be hashable: {error}") from None
