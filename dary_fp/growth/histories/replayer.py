"""Building the trees of a history, each from the nearest tree that is already known.

A replayer knows trees for three reasons. Each is a memo: the first tree and the steps are enough.

1. *Checkpoints* are left behind by replays, so that a later `h[k]` replays only about 1/32 of
   the steps. Related histories share them.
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
from dary_fp.growth.histories.checkpoints import Checkpoints
from dary_fp.growth.histories.random_steps import sample_steps
from dary_fp.growth.histories.runs import Run, enlarging
from dary_fp.growth.histories.steps import Steps, blocks_of, followed_by, rows_of
from dary_fp.growth.rules.definition import Reversible
from dary_fp.trees import rope
from dary_fp.trees.marked import LeafMarked
from dary_fp.trees.scans import Integers
from dary_fp.trees.tree import Tree

_SHARED_MARKS = 256  # an extension is *short* if d times its number of steps is at most this
_DETOUR_DIVISOR = 2_000  # making the rope of a tree of size n costs about n / 2,000 pure steps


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


def _before(ending: _Ending) -> Iterator[_Ending]:
    """An ending's parent, grandparent and so on, up to the first whose tree is built."""
    parent = ending.parent  # read once, as another thread may be letting it go
    while parent and ending.tree is None:
        yield parent
        ending, parent = parent, parent.parent


class Replayer(Builder):
    """Holds a history's steps, which are known to be possible."""

    rule: Reversible

    def __init__(
        self,
        rule: Reversible,
        initial: Tree,
        steps: Steps,
        checkpoints: Checkpoints | None = None,
        latest: Tree | None = None,
    ) -> None:
        """`latest` is any tree of this history that is known already."""
        super().__init__(initial, len(steps))
        self.rule, self.steps = rule, steps
        self._checkpoints = checkpoints or Checkpoints.of(rule, initial, self.sizes[-1])
        self._latest = latest or initial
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
            start = max(first, self._checkpoints.below(tree.n))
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

    def depths(self, position: int, start: int, stop: int) -> Integers:
        self.rule.follower()  # which refuses an own rule before any tree is built
        if self.d == 1:  # there are no swaps, but in a path a node's position is its depth
            return moves.follow(position, self.moves(start, stop))
        return super().depths(position, start, stop)

    def links(self, size: int) -> Links:
        return Links(self.tree(size))

    def swaps(self, links: Links, size: int) -> Iterator[Swaps]:
        numbers = moves.sources(self.d * size + 1, self.moves(links.n, size))
        blocks = list(blocks_of(self.steps, links.n - self.initial.n, size - self.initial.n))
        yield from undoing.swaps_of(links, numbers, map(self.rule.follower().returns, blocks[::-1]))

    def _branch(self, shared: int, steps: Steps) -> "Replayer":
        """The replayer of a prefix or an extension, which has our steps up to the size `shared`."""
        checkpoints = self._checkpoints.up_to(self.initial.n + len(steps))
        return Replayer(self.rule, self.initial, steps, checkpoints, self._nearest(shared))

    def _share_memory_with(self, parent: _Ending) -> None:
        """Promise to build our ending from `parent`, if that is near and has pieces to share."""
        if self._is_near(parent, self._ending) and self.d * parent.size >= rope.LONGEST:
            self._ending.parent = parent

    def _is_near(self, earlier: _Ending, later: _Ending) -> bool:
        return self.d * (later.size - earlier.size) <= _SHARED_MARKS

    def _build_the_ending(self) -> Tree:
        """Replay the earliest ending of our line, and then build each later one from the last."""
        line = self._line()
        first, *later = reversed(line + self._detour(line[-1]))
        tree = first.tree = first.tree or self._replay_to(first.size)
        first.parent = None
        for ending in later:
            *_, tree = self._purely(tree, ending.size)
            ending.tree, ending.parent = tree, None
        return tree

    def _line(self) -> list[_Ending]:
        """Our ending, and the earlier endings with which it has to share memory.

        We promise that a short extension shares with the history that it extends, but only while
        somebody holds the extension. So we walk back through the parents. Let `held` be the
        earliest ending so far whose history is alive. We stop before a parent that is more than
        256 / d steps before `held`.
        """
        line = [held := self._ending]
        for ending in _before(held):
            if not self._is_near(ending, held):
                break
            line.append(ending)
            if ending.owner() is not None:
                held = ending
        return line

    def _detour(self, last: _Ending) -> list[_Ending]:
        """All the endings before `last`, or none if their steps cost more than making a rope.

        A replayed tree needs a rope before it can take a step in Python. Branches part at the
        earliest ending, so by starting there we make one rope for all the branches.
        """
        earliest, detour = last.size - last.size // _DETOUR_DIVISOR, []
        for ending in _before(last):
            if ending.size < earliest:
                return []
            detour.append(ending)
        return detour

    def _nearest(self, size: int) -> Tree:
        """The largest known tree of this size or less."""
        nearest = self._checkpoints.nearest(size)
        for tree in (self._latest, self._ending.tree):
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
        trees = accumulate(self.steps[tree.n - first : size - first], take, initial=tree)
        return map(self._checkpoints.pass_by, trees)
