"""Finding tree number `k` of a history, from the nearest tree already known."""

from dary_fp._internal.jit import Patience
from dary_fp._internal.progress import report
from dary_fp.growth.packed import Steps
from dary_fp.growth.rules import Rule
from dary_fp.trees.tree import Tree

_SECONDS_A_MARK = 3e-5  # by the pure bijections
_NODES_A_MARK = 5_000  # the kernel reads and writes so many nodes in that time
_FEW_MARKS = 64  # below this, pure steps are quick, and their result shares structure
_SPACING = 32  # checkpoints lie about 1/32 of their size apart

_patience = Patience()


class Replayer:
    """Remembers checkpoints and the last tree asked for. No answer depends on what it holds."""

    def __init__(self, rule: Rule, steps: Steps, known: dict[int, Tree] | None = None) -> None:
        self.rule, self.steps = rule, steps
        self._checkpoints = {0: Tree.leaf(steps._d), **(known or {})}
        self._last = self._checkpoints[0]

    def branch(self, shared: int, steps: Steps) -> "Replayer":
        """The replayer of other steps, of which the first `shared` are the same as these."""
        known = {k: tree for k, tree in self._checkpoints.copy().items() if k <= shared}
        branch = Replayer(self.rule, steps, known)
        branch._last = self._nearest(shared)
        return branch

    def tree(self, k: int) -> Tree:
        """The tree after `k` steps."""
        tree = self._nearest(k)
        marks = (k - tree.n) * tree.d
        is_long = marks > _FEW_MARKS + len(tree) // _NODES_A_MARK
        if is_long and _patience.runs_out(marks * _SECONDS_A_MARK):
            tree = self._by_kernel(tree, k)
        else:
            for step in self.steps[tree.n : k]:
                tree = self.rule.take(tree, step)
        self._last = tree
        return tree

    def _nearest(self, k: int) -> Tree:
        last, checkpoint = self._last, max(j for j in self._checkpoints.copy() if j <= k)
        return last if checkpoint <= last.n <= k else self._checkpoints[checkpoint]

    def _by_kernel(self, tree: Tree, k: int) -> Tree:
        from dary_fp.growth.kernel import run

        start, kept = tree.n, max(j for j in self._checkpoints.copy() if j <= tree.n)
        while tree.n < k:
            tree = run(self.rule.name, tree, self.steps, min(k, _next_checkpoint(tree.n, tree.d)))
            if tree.n >= _next_checkpoint(kept, tree.d):
                self._checkpoints[kept := tree.n] = tree
            report("replaying", tree.n - start, k - start)
        return tree


def _next_checkpoint(k: int, d: int) -> int:
    return k + max(k // _SPACING, 4_096 // d, 1)
