"""Checks for inverses, bijections and uniform samplers: yours as well as ours.

Each returns quietly, or raises an `AssertionError` that shows what went wrong.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from copy import deepcopy
from itertools import islice
from random import Random
from typing import TypeVar

import numpy as np
from hypothesis import Phase, find, settings
from hypothesis.errors import NoSuchExample, UnsatisfiedAssumption
from hypothesis.strategies import SearchStrategy

from dary_fp._internal.errors import DaryError, show
from dary_fp._internal.limits import (
    MAX_CASES,
    check_cases,
    check_functions,
    check_size,
    instance,
    items,
    within,
)
from dary_fp.trees.tree import Tree
from dary_fp.uniform.counting import all_trees, count
from dary_fp.uniform.randomness import check_seed

__all__ = ["check_bijection", "check_inverse", "check_uniform"]

A = TypeVar("A")
B = TypeVar("B")
X = TypeVar("X", bound=Hashable)
Y = TypeVar("Y", bound=Hashable)

_DRAWS_A_TREE = 100
_FEWEST_DRAWS = 5_000


def check_inverse(
    forward: Callable[[A], B],
    backward: Callable[[B], A],
    strategy: SearchStrategy[A],
    *,
    max_examples: int = 200,
    seed: int = 0,
) -> None:
    """Check that `backward(forward(x)) == x`, and else show the least `x` that Hypothesis finds.

    A function that raises fails too, unless it discards the example with `assume`.

    >>> from dary_fp import strategies
    >>> check_inverse(lambda t: t.code, Tree.from_code, strategies.trees(2))
    Traceback (most recent call last):
    AssertionError: not an inverse at x = Tree.leaf(2)
      forward(x) = '0'
      backward raised DaryError('a tree that is only a root does not show its arity: give d')
    """
    check_functions(forward=forward, backward=backward)
    instance(strategy, SearchStrategy, "the strategy")
    limits = settings(
        max_examples=within(max_examples, "max_examples", 1, MAX_CASES),
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
    )
    faults: list[AssertionError] = []

    def fails(x: A) -> bool:
        try:
            _come_back(backward, x, _go(forward, x))
        except AssertionError as fault:
            faults[:] = [fault]
            return True
        return False

    try:
        find(strategy, fails, settings=limits, random=Random(check_seed(seed)))
    except NoSuchExample:
        return
    raise faults[0]  # Hypothesis runs the least example last


def check_bijection(
    forward: Callable[[X], Y],
    backward: Callable[[Y], X],
    domain: Iterable[X],
    codomain: Iterable[Y],
) -> None:
    """Check that `forward` hits each value of `codomain` once, and that `backward` undoes it.

    >>> check_bijection(abs, abs, [-1, 0, 1], [0, 1])
    Traceback (most recent call last):
    AssertionError: collision: forward gives 1 for both -1 and 1
    """
    check_functions(forward=forward, backward=backward)
    sources, targets = _cases(domain, "the domain"), _cases(codomain, "the codomain")
    preimages: dict[Y, X] = {}
    for x in sources:
        y = _go(forward, x)
        if not _is_hashable(y) or y not in targets:
            raise AssertionError(f"forward gives {y!r} for {x!r}, which is not in the codomain")
        if y in preimages:
            raise AssertionError(
                f"collision: forward gives {y!r} for both {preimages[y]!r} and {x!r}"
            )
        preimages[y] = x
    for y in targets:
        if y not in preimages:
            raise AssertionError(f"missed: forward never gives {y!r}")
    for y, x in preimages.items():
        _come_back(backward, x, y)


def check_uniform(
    sampler: Callable[[int], Tree],
    d: int,
    n: int,
    *,
    draws: int | None = None,
    false_alarm: float = 1e-4,
) -> None:
    """Check by a chi-square test that `sampler(seed)` is uniform over the trees of one size.

    The seeds are `range(draws)`, by default 100 a tree and 5,000 at least. A uniform sampler
    fails with a probability of about `false_alarm`.

    >>> from dary_fp import sample
    >>> check_uniform(lambda seed: sample(2, 3, seed=seed), 2, 3, draws=500)
    """
    check_functions(sampler=sampler)
    d, n = check_size(d, n)
    check_cases(d, n, lambda: count(d, n) * (_DRAWS_A_TREE if draws is None else 5), "the test")
    kinds = count(d, n)
    draws = max(_FEWEST_DRAWS, _DRAWS_A_TREE * kinds) if draws is None else draws
    draws = within(draws, "draws", 5 * kinds, MAX_CASES)
    if not 0 < instance(false_alarm, float, "false_alarm") < 1:
        raise DaryError(f"false_alarm must lie between 0 and 1, not {show(false_alarm)}")
    seen = Counter({tree.code: 0 for tree in all_trees(d, n)})
    for seed in range(draws):
        tree = sampler(seed)
        if not isinstance(tree, Tree) or (tree.d, tree.n) != (d, n):
            raise AssertionError(f"sampler({seed}) is {show(tree)}, not a tree with d={d}, n={n}")
        seen[tree.code] += 1
    expected = draws / kinds
    statistic = sum((times - expected) ** 2 for times in seen.values()) / expected
    if kinds > 1 and (p := _chi_square_tail(statistic, kinds - 1)) < false_alarm:
        (most, often), *_, (least, seldom) = seen.most_common()
        raise AssertionError(
            f"not uniform: chi-square is {statistic:.1f} on {kinds - 1} degrees of freedom, "
            f"p = {p:.2g} < {false_alarm:g}. In {draws} draws each tree should come about "
            f"{expected:.0f} times, but {most} came {often} times and {least} came {seldom}"
        )


def _go(forward: Callable[[A], B], x: A) -> B:
    try:
        return forward(_spare(x))
    except UnsatisfiedAssumption:
        raise
    except Exception as error:
        raise AssertionError(f"not an inverse at x = {x!r}\n  forward raised {error!r}") from error


def _come_back(backward: Callable[[B], A], x: A, y: B) -> None:
    def fault(outcome: str) -> AssertionError:
        return AssertionError(f"not an inverse at x = {x!r}\n  forward(x) = {y!r}\n  {outcome}")

    try:
        back = backward(_spare(y))
    except UnsatisfiedAssumption:
        raise
    except Exception as error:
        raise fault(f"backward raised {error!r}") from error
    if not _same(back, x):
        raise fault(f"backward(forward(x)) = {back!r}")


def _spare(value: A) -> A:
    """An equal copy of a value that a map could change, since the original is needed after it."""
    if not _is_hashable(value):
        with suppress(Exception):  # not everything can be copied, or compared with its copy
            if _same(copy := deepcopy(value), value):
                return copy
    return value


def _same(a: object, b: object) -> bool:
    """`==`, but numpy arrays are compared whole, in tuples and lists too."""
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.array_equal(np.asarray(a), np.asarray(b))
    if isinstance(a, tuple | list) and isinstance(b, type(a)) and not _is_hashable(a):
        return len(a) == len(b) and all(map(_same, a, b))
    return a is b or bool(a == b)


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


def _chi_square_tail(statistic: float, degrees: int) -> float:
    """P(χ² >= statistic). For whole degrees of freedom it is a finite sum, so scipy is not needed.

    >>> round(_chi_square_tail(3.841, 1), 4), round(_chi_square_tail(18.307, 10), 4)
    (0.05, 0.05)
    """
    x = statistic / 2
    if x == 0:
        return 1.0
    powers = (degrees % 2 / 2 + k for k in range(degrees // 2))
    terms = (math.exp(a * math.log(x) - x - math.lgamma(a + 1)) for a in powers)
    return degrees % 2 * math.erfc(math.sqrt(x)) + math.fsum(terms)
