"""Many steps of a bijection, a *run* at a time: in the kernel if that is quicker, or else purely.

Between runs Ctrl-C can act. A run also stops at each size that has a checkpoint to fill.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

import numpy as np

from dary_fp.growth.engines import Rows, moves
from dary_fp.growth.histories.checkpoints import Checkpoints
from dary_fp.growth.rules.definition import Reversible
from dary_fp.growth.rules.step import choice_of, step_of, to_row, to_step
from dary_fp.internal.compiling import sheltered
from dary_fp.internal.jit import Job
from dary_fp.internal.progress import report
from dary_fp.trees.marked import LeafMarked
from dary_fp.trees.tree import Tree

_SECONDS_A_MARK = 2.5e-5  # by pure steps. A step counts as d marks
_SHORT_RUN = 4_096  # marks in a run of pure steps
_LONGEST_RUN = 1 << 20  # marks; Ctrl-C waits for a compiled loop, so it must not run for long

# The kernel copies the whole tree in and out. For a tree of N nodes, that takes as long as pure
# steps take for 8 + N / 5,000 marks. So a job with fewer marks is done by pure steps.
_MARKS_TO_COPY, _NODES_A_MARK = 8, 5_000


class Run(NamedTuple):
    """Some steps, their sizes as `moves` needs them, and the tree that they lead to."""

    steps: Rows
    sizes: Rows
    tree: Tree


def enlarging(
    rule: Reversible,
    tree: Tree,
    goal: int,
    steps_from: Callable[[int, int], Rows],
    checkpoints: Checkpoints,
    first_size: int,
    needs_sizes: bool,
) -> Iterator[Run]:
    """Take the steps from `tree` up to the size `goal`, in a history that starts at `first_size`.

    `steps_from(size, count)` gives them. Unless it `needs_sizes`, a run's sizes may be left as 0.
    """
    task = "following" if needs_sizes else "replaying"
    runner = _Runner(rule, tree, goal, checkpoints, "enlarge", task)
    purely = partial(_enlarge_purely, rule, first_size, needs_sizes)
    while runner.tree.n < goal:
        steps = steps_from(runner.tree.n, runner.next_length())
        sizes = runner.run(purely, steps)
        yield Run(steps[: len(sizes)], sizes, runner.tree)


def reducing(
    rule: Reversible, tree: Tree, leaves_from: Callable[[int, int], Rows], checkpoints: Checkpoints
) -> Iterator[Rows]:
    """Reduce `tree` to the lone root, and give the steps that this undoes, the last first.

    `leaves_from(size, count)` gives the ranks of the leaves to mark, in `count` trees from that
    size down.
    """
    runner = _Runner(rule, tree, 0, checkpoints, "reduce", "reducing")
    while runner.tree.n:
        leaves = leaves_from(runner.tree.n, runner.next_length())
        yield runner.run(partial(_reduce_purely, rule), leaves)


class _Runner:
    """What both directions share: the length of each run, its way, checkpoints and progress."""

    def __init__(
        self,
        rule: Reversible,
        tree: Tree,
        goal: int,
        checkpoints: Checkpoints,
        entry: str,
        task: str,
    ) -> None:
        """`entry` names the kernel's function for this direction."""
        self.tree, self._goal, self._entry, self._task = tree, goal, entry, task
        self._checkpoints, self._total = checkpoints, abs(goal - tree.n)
        marks = tree.d * self._total
        is_worth_copying = marks > _MARKS_TO_COPY + len(tree) // _NODES_A_MARK
        self._engine = rule.engine if is_worth_copying else None
        self._job = Job(entry, marks * _SECONDS_A_MARK)

    def next_length(self) -> int:
        """The number of steps to ask of the next run."""
        d, size = self.tree.d, self.tree.n
        is_compiled = self._engine is not None and self._job.is_compiled()
        longest = max(1, (_LONGEST_RUN if is_compiled else _SHORT_RUN) // d)
        stop = self._checkpoints.above(size) if size < self._goal else self._checkpoints.below(size)
        return min(abs(self._goal - size), abs(stop - size), longest)

    def run(self, purely: Callable[[Tree, Rows], tuple[Tree, Rows]], rows: Rows) -> Rows:
        """Move `tree` on, and give a row for each step done. The kernel may stop short."""
        if self._engine is None:
            self.tree, found = purely(self.tree, rows)
        elif self._job.is_compiled():
            compiled = getattr(_kernel(), self._entry)
            self.tree, found = compiled(self._engine.routine, self.tree, rows)
        else:
            self.tree, found = self._job.timed(purely, self.tree, rows)
        self._checkpoints.pass_by(self.tree)
        if self.tree.d * self._total > _SHORT_RUN:
            report(self._task, self._total - abs(self._goal - self.tree.n), self._total)
        return found


def _enlarge_purely(
    rule: Reversible, first_size: int, needs_sizes: bool, tree: Tree, steps: Rows
) -> tuple[Tree, Rows]:
    """`kernel.enlarge`, by the rule's own bijection."""
    sizes = moves.new_sizes(steps)
    for k, step in enumerate(map(to_step, steps.tolist())):
        if needs_sizes:
            sizes[k] = rule.follower().measure(*choice_of(tree, step))
        tree = rule.take(tree, step, first_size)
    return tree, sizes


def _reduce_purely(rule: Reversible, tree: Tree, ranks: Rows) -> tuple[Tree, Rows]:
    """`kernel.reduce`, by the rule's own bijection."""
    steps = []
    for leaves in ranks.tolist():
        choice = rule.reduce(LeafMarked.at(tree, map(tree.leaf_position, leaves)))
        tree = choice[0].tree
        steps.append(to_row(step_of(choice)))
    return tree, np.array(steps, np.int32)


@cache
def _kernel() -> ModuleType:
    """It imports numba, so it is loaded only when it is needed."""
    return sheltered(import_module, "dary_fp.growth.engines.kernel")
