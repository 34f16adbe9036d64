"""Building the trees of a history, each from the nearest tree that is already known.

A replayer knows trees for three reasons. Each is a memo: the first tree and the steps are enough.

1. *Checkpoints* are left behind by long replays, so that a later `h[k]` replays only about 1/32.
2. The *latest* tree that was asked for makes it cheap to read trees in increasing order.
3. The *ending* is the last tree. It is built once, so that `h.tree` is always one object, with
   which a short extension can share its memory.

          first tree                                      latest     ending
    size  0 ------------ 1365 -------- 2730 -------- 4095 -- 4200 ---- 5000
                               checkpoints
"""

import weakref
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate

import numpy as np

from dary_fp.growth.engines import Rows, moves, undoing
from dary_fp.growth.engines.links import Links, Swaps
from dary_fp.growth.histories.builder import Builder
from dary_fp.growth.histories.random_steps import sample_steps
from dary_fp.growth.histories.runs import Checkpoints, Run, checkpoint_below, enlarging
from dary_fp.growth.histories.steps import Steps, blocks_of, followed_by, rows_of
from dary_fp.growth.rules.definition import Reversible
from dary_fp.trees import rope
from dary_fp.trees.marked import LeafMarked
from dary_fp.trees.scans import Integers
from dary_fp.trees.tree import Tree

_SHARED_MARKS = 256  # up to which an extension is promised to share memory with what it extends


@dataclass(slots=True)
class _Ending:
    """The last tree of a history, or None until it is built.

    After a short extension, `parent` is the ending of the shorter history. This tree then comes
    from that one by pure steps, and so shares its memory, whichever of the two is asked for first.
    """

    size: int
    owner: "weakref.ref[Replayer]"  # dead once nobody holds that history
    parent: "_Ending | None" = None
    tree: Tree | None = None


class Replayer(Builder):
    """Holds a history's steps, which are known to be possible."""

    rule: Reversible

    def __init__(
        self, rule: Reversible, initial: Tree, steps: Steps, known: Checkpoints | None = None
    ) -> None:
        super().__init__(initial, len(steps))
        self.rule, self.steps = rule, steps
        self._checkpoints = known or {}
        self._latest = initial
        self._ending = _Ending(self.sizes[-1], weakref.ref(self))
        self._share_memory_with(_Ending(initial.n, weakref.ref(self), tree=initial))

    def rewind(self, size: int) -> "Replayer":
        is_whole = size == self.sizes[-1]
        return self if is_whole else self._branch(size, self.steps[: size - self.initial.n])

    def extend(self, count: int, seed: int) -> "Replayer":
        return self.then(sample_steps(self.d, seed, self.sizes[-1], self.sizes[-1] + count))

    def then(self, blocks: Iterable[Rows]) -> "Replayer":
        """The replayer with these steps too."""
        longer = self._branch(self.sizes[-1], followed_by(self.steps, blocks))
        longer._share_memory_with(self._ending)
        return longer

    def tree(self, size: int) -> Tree:
        tree = self._build_the_ending() if size == self.sizes[-1] else self._replay_to(size)
        self._latest = tree
        return tree

    def forwards(self, first: int, last: int) -> Iterator[Tree]:
        """By pure steps, so that neighbours share memory."""
        return self._purely(self.tree(first), last)

    def backwards(self, last: int, first: int) -> Iterator[Tree]:
        """From one checkpoint down to the next. If nodes can be followed, then by Reduce."""
        tree = self.tree(last)
        yield tree
        while tree.n > first:
            start = max(first, checkpoint_below(tree.n - 1, self._checkpoints))
            if self.rule.follows_nodes:
                runs = [moves.marked_leaves(run, self.d) for run in self.moves(start, tree.n)]
                for leaves in np.concatenate(runs)[::-1]:
                    marked, _ = self.rule.reduce(LeafMarked.at(tree, leaves.tolist()))
                    tree = marked.tree
                    yield tree
            else:
                trees = list(self.forwards(start, tree.n - 1))
                yield from reversed(trees)
                tree = trees[0]

    def moves(self, start: int, stop: int) -> Iterator[moves.Moves]:
        """What the steps from one size up to another do to positions, a run of them at a time."""
        of_run = self.rule.follower().moves
        runs = self._runs(self._replay_to(start), stop, needs_sizes=True)
        return (of_run(len(tree) - steps.size, steps, sizes) for steps, sizes, tree in runs)

    def numbers(self, size: int) -> Integers:
        return moves.sources(self.d * size + 1, self.moves(self.initial.n, size))

    def origins(self, start: int, stop: int) -> Integers:
        sources = moves.sources(self.d * stop + 1, self.moves(start, stop))
        sources[sources > self.d * start] = -1
        return sources

    def links(self, size: int) -> Links:
        return Links(self.tree(size))

    def swaps(self, links: Links, size: int) -> Iterator[Swaps]:
        numbers = moves.sources(self.d * size + 1, self.moves(links.n, size))
        blocks = list(blocks_of(self.steps, links.n - self.initial.n, size - self.initial.n))
        yield from undoing.swaps_of(links, numbers, map(self.rule.follower().returns, blocks[::-1]))

    def _branch(self, shared: int, steps: Steps) -> "Replayer":
        """The replayer of other steps, which are the same as these up to the size `shared`."""
        known = {size: tree for size, tree in self._checkpoints.copy().items() if size <= shared}
        branch = Replayer(self.rule, self.initial, steps, known)
        branch._latest = self._nearest(shared)
        return branch

    def _share_memory_with(self, parent: _Ending) -> None:
        """Promise to build our ending from that one, if it is near and has pieces to share."""
        if self._is_near(parent, self._ending) and self.d * parent.size >= rope.LONGEST:
            self._ending.parent = parent

    def _is_near(self, earlier: _Ending, later: _Ending) -> bool:
        return self.d * (later.size - earlier.size) <= _SHARED_MARKS

    def _build_the_ending(self) -> Tree:
        """Go back through the parents that are not built yet, and then build each from the last.

        Sharing is promised only to histories that somebody holds. So we go back no further than a
        short extension from the earliest of those, and replay all that lies before.
        """
        ending = held = self._ending
        unbuilt = []
        parent = ending.parent  # read once, as another thread may be letting it go
        while parent and ending.tree is None and self._is_near(parent, held):
            unbuilt.append(ending)
            ending, parent = parent, parent.parent
            if ending.owner() is not None:
                held = ending
        tree = ending.tree = ending.tree or self._replay_to(ending.size)
        ending.parent = None
        for ending in reversed(unbuilt):
            *_, tree = self._purely(tree, ending.size)
            ending.tree, ending.parent = tree, None
        return tree

    def _nearest(self, size: int) -> Tree:
        """The largest known tree of this size or less."""
        checkpoint = self._checkpoints.get(checkpoint_below(size, self._checkpoints))
        nearest = self.initial
        for tree in (checkpoint, self._latest, self._ending.tree):
            if tree is not None and nearest.n <= tree.n <= size:
                nearest = tree
        return nearest

    def _replay_to(self, size: int) -> Tree:
        tree = self._nearest(size)
        for run in self._runs(tree, size, needs_sizes=False):
            tree = run.tree
        return tree

    def _runs(self, tree: Tree, size: int, needs_sizes: bool) -> Iterator[Run]:
        first = self.initial.n

        def steps_from(start: int, count: int) -> Rows:
            return rows_of(self.steps, start - first, start - first + count)

        return enlarging(self.rule, tree, size, steps_from, self._checkpoints, first, needs_sizes)

    def _purely(self, tree: Tree, size: int) -> Iterator[Tree]:
        """`tree`, and each later one up to this size."""
        first = self.initial.n
        take = partial(self.rule.take, first=first)
        return accumulate(self.steps[tree.n - first : size - first], take, initial=tree)
