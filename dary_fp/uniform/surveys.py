"""A statistic over many uniform trees, in this process or on an executor."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import TypeVar
from uuid import uuid4

from dary_fp.internal.checks import IntLike, check_functions, check_size, natural
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed
from dary_fp.uniform.sampling import nth_sample

T = TypeVar("T")
V = TypeVar("V")

_BATCHES = 256  # enough to keep many workers evenly busy, few enough to cost nothing


def survey(
    statistic: Callable[[Tree], T],
    d: IntLike,
    n: IntLike,
    count: IntLike,
    *,
    seed: IntLike | None = None,
    executor: Executor | None = None,
) -> list[T]:
    """The list of `statistic(tree)` for `count` independent uniform trees.

    The trees are those of `samples(d, n, count, seed=seed)`. An `executor` shares out the work, and
    changes only the speed. For a `ProcessPoolExecutor`, define `statistic` at the top level of a
    script, and call this under `if __name__ == "__main__":`. In a notebook, give a Dask `Client`.

    Two surveys with one `seed` are correlated, even at another `n` or `d`. So in a loop over sizes,
    give each a seed of its own, such as `seed=n`.

    >>> survey(len, 3, 10, 4, seed=7)
    [31, 31, 31, 31]
    """
    d, n = check_size(d, n)
    return measure_each(statistic, partial(nth_sample, d, n, check_seed(seed)), count, executor)


def measure_each(
    statistic: Callable[[V], T], nth: Callable[[int], V], count: IntLike, executor: Executor | None
) -> list[T]:
    """`statistic(nth(i))` for each `i` in `range(count)`, in order."""
    indices = range(natural(count, "count"))
    check_functions(statistic=statistic)
    if executor is None:
        return _measure(statistic, nth, indices)
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        raise DaryError(f"the executor must be an instance of Executor, not {brief(executor)}")
    size = len(indices) // _BATCHES + 1
    # Dask merges identical calls into one task, so one survey could cancel or lose another's.
    measure = partial(_measure, survey=uuid4().hex)
    futures = [
        executor.submit(measure, statistic, nth, indices[start : start + size])
        for start in indices[::size]
    ]
    try:
        return [value for future in futures for value in future.result()]
    except BaseException:
        for future in futures:
            if not future.done():
                future.cancel()
        raise


def _measure(
    statistic: Callable[[V], T], nth: Callable[[int], V], indices: range, survey: str = ""
) -> list[T]:
    return [statistic(nth(index)) for index in indices]
