"""A statistic over many histories."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import TypeVar

from dary_fp.growth.history import History, grow
from dary_fp.growth.rules import RuleLike, as_rule
from dary_fp.internal.limits import check_size
from dary_fp.uniform.randomness import check_seed, nth_seed
from dary_fp.uniform.surveys import measure_each

T = TypeVar("T")


def survey_histories(
    statistic: Callable[[History], T],
    d: int,
    n: int,
    count: int,
    *,
    seed: int | None = None,
    rule: RuleLike = "marckert",
    executor: Executor | None = None,
) -> list[T]:
    """`statistic` of `count` independent growths, whatever the executor.

    Each history has a `seed` of its own, from which `grow` gives it again.

    >>> survey_histories(lambda h: h == grow(3, 10, seed=h.seed), 3, 10, 2, seed=7)
    [True, True]
    """
    d, n = check_size(d, n)
    nth = partial(_nth_history, d, n, check_seed(seed), as_rule(rule, d).as_given)
    return measure_each(statistic, nth, count, executor)


def _nth_history(d: int, n: int, seed: int, rule: RuleLike, index: int) -> History:
    return grow(d, n, seed=nth_seed(seed, index), rule=rule)
