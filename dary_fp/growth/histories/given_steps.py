"""Steps that a user gives: checked against the size at which they are taken, and packed."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import SupportsIndex

import numpy as np

from dary_fp.growth.engines import Rows
from dary_fp.growth.histories.steps import Steps, arity_of, block_length, blocks_of
from dary_fp.growth.rules.definition import RuleLike
from dary_fp.growth.rules.step import Step, check_step, to_row, to_step
from dary_fp.growth.rules.table import as_reversible
from dary_fp.internal.checks import check_size, instance, iterate, length_of
from dary_fp.internal.errors import DaryError
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Draws


def apply_step(tree: Tree, step: Step, *, rule: RuleLike = "marckert") -> Tree:
    """The tree that a `step` makes of `tree`. O(d log n).

    `random_step` gives a step. `rule` is as for `grow`, but must be a bijection.

    >>> apply_step(Tree.from_code("1001010000"), Step([3, 5], [], 1))
    Tree.from_code('1100010001000')

    With toolz's `iterate`, this makes an endless stream of the trees that `grow` gives.

    >>> from toolz import iterate, nth
    >>> from dary_fp import grow, random_step
    >>> trees = iterate(lambda t: apply_step(t, random_step(t, seed=7)), Tree.leaf(3))
    >>> nth(20, trees) == grow(3, 20, seed=7).tree
    True
    """
    d, _ = check_size(instance(tree, Tree, "the tree").d, tree.n + 1)
    return as_reversible(rule, d, "apply_step").take(tree, check_step(step, d, tree.n))


def pack(steps: Iterable[Step], d: int, n: int, index: int = 0) -> Iterator[Rows]:
    """Blocks of checked steps. The first has this index, and is taken from a tree of size `n`.

    Steps that are packed already keep their blocks.
    """

    def checked(k: int, step: Step) -> list[int]:
        try:
            return to_row(check_step(step, d, n + k))
        except DaryError as error:
            place = f"it is number {k} of those given, and " if index and k else ""
            raise DaryError(
                f"step {index + k}: {error} ({place}its tree has size {n + k})"
            ) from None

    done = 0
    if isinstance(steps, Steps) and arity_of(steps) == d:
        check_size(d, n + len(steps))
        for block in blocks_of(steps):
            if (k := first_impossible(block, n + done)) is not None:
                checked(done + k, to_step(block[k].tolist()))  # which raises, and names the cause
            yield block
            done += len(block)
        return
    check_size(d, n + length_of(steps, "the list of steps"))
    rows = (checked(k, step) for k, step in enumerate(iterate(steps, "the steps")))
    while batch := list(islice(rows, block_length(d))):
        done += len(batch)
        check_size(d, n + done)
        yield np.array(batch, np.int32)


def first_impossible(rows: Rows | Draws, n: int) -> int | None:
    """The index of the first row that is no step, if they are taken in turn from the size `n`."""
    d, marks, letters = rows.shape[1], rows[:, :-1], rows[:, -1:]
    edges = d * np.arange(n, n + len(rows), dtype=np.int64)[:, None]
    faults = (
        (marks < 2 - d) | (marks > edges),
        marks[:, 1:] <= marks[:, :-1],
        (letters < 0) | (letters >= d),
    )
    return min((int(fault.any(axis=1).argmax()) for fault in faults if fault.any()), default=None)


def is_a_collection(value: object) -> bool:
    """Whether it may be meant as several steps, where one step or a number is wanted."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | SupportsIndex)
