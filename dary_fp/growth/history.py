"""`History`: a growth, as the sequence of its trees."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from dary_fp.growth import moves
from dary_fp.growth.explanation import Explanation
from dary_fp.growth.packed import (
    Rows,
    Steps,
    arity_of,
    blocks_of,
    check_index,
    draw,
    followed_by,
    pack,
)
from dary_fp.growth.replayer import Replayer
from dary_fp.growth.rules import Rule, RuleLike, as_rule
from dary_fp.growth.slices import Trees
from dary_fp.growth.step import Step
from dary_fp.internal.display import Displayed, is_in_full, player
from dary_fp.internal.errors import DaryError, show
from dary_fp.internal.limits import check_arity, check_size, natural, within
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed

_PLAYED_STEPS, _PLAYED_NODES = 100, 500  # up to which a notebook shows the player
_OWN_COST = 100  # of a pure step, in steps of the kernel


class History(Sequence[Tree], Displayed):
    """The trees `t_0 .. t_n` of one growth, where `t_k` has `k` internal nodes.

    It holds the steps, and builds trees when asked. Histories are equal when their arity, rule
    and steps are. Get one from `grow`, `replay`, `history_of` or `load`.

    >>> h = grow(3, 100, seed=7)
    >>> len(h), h[40].n, h[-1] == h.tree
    (101, 40, True)
    >>> h.rewind(40).extend(60, seed=8)[40] == h[40]
    True
    """

    __slots__ = ("_replayer", "_seed")
    _replayer: Replayer
    _seed: int | None

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise DaryError("a History comes from grow, replay, history_of or load")

    @property
    def d(self) -> int:
        """The arity."""
        return self._replayer.d

    @property
    def n(self) -> int:
        """The number of steps, which is the size of the last tree."""
        return len(self._steps)

    @property
    def rule(self) -> str:
        """The name of the bijection that takes each step."""
        return self._replayer.rule.name

    @property
    def seed(self) -> int | None:
        """The seed of the latest `grow`, `extend` or `history_of`. None after steps of your own."""
        return self._seed

    @property
    def steps(self) -> Sequence[Step]:
        """The steps. Step `k` leads from `t_k` to `t_(k+1)`."""
        return self._steps

    @property
    def tree(self) -> Tree:
        """The last tree. O(n d log n) the first time."""
        return self._replayer.tree(self.n)

    def rewind(self, k: int) -> "History":
        """The history that ends in `self[k]`. No step is copied."""
        k = check_index(k, len(self), "tree")
        return History._of(self._replayer.branch(k, self._steps[:k]), self._seed)

    def append(self, step: Step) -> "History":
        """This history and one more step.

        >>> replay(2, []).append(Step([], [0], 1)).tree
        Tree.from_code('100')
        """
        return self._then(pack([step], self.d, self.n), None)

    def extend(self, count: int, *, seed: int | None = None) -> "History":
        """This history and `count` random steps: those that `grow` takes there with this seed.

        >>> grow(3, 10, seed=7).extend(5, seed=7) == grow(3, 15, seed=7)
        True
        """
        d, n = check_size(self.d, self.n + natural(count, "count"))
        seed = check_seed(seed)
        return self._then(draw(d, seed, self.n, n), seed)

    def explain(self, k: int) -> Explanation:
        """Every stage of the step from `t_k` to `t_(k+1)`.

        >>> h = grow(3, 5, seed=7)
        >>> h.explain(2).result.tree == h[3]
        True
        """
        k = check_index(k, self.n, "step")
        return Explanation(rule_of(self).as_given, self[k], self._steps[k])

    def births(self, k: int | None = None) -> NDArray[np.int32]:
        """For each position of `self[k]`, the index of the first tree that holds that node.

        A step makes one internal node, and the marked leaves of its result. O(n d log n).

        >>> grow(2, 3, seed=7).births().tolist()
        [3, 1, 2, 1, 2, 3, 0]
        """
        sources = self._sources(*self._span(0, k))
        sources += self.d - 1
        sources //= self.d
        return sources

    def origins(self, start: int, stop: int | None = None) -> NDArray[np.int32]:
        """For each position of `self[stop]`, where that node is in `self[start]`, or -1.

        O(d log n) a step, and O(n).

        >>> grow(2, 3, seed=7).origins(2, 3).tolist()
        [-1, 3, 0, 1, 2, -1, 4]
        """
        start, stop = self._span(start, stop)
        sources = self._sources(start, stop)
        sources[sources > self.d * start] = -1
        return sources

    def follow(self, position: int, start: int, stop: int | None = None) -> NDArray[np.int32]:
        """Where a node of `self[start]` is in each tree from there to `self[stop]`.

        O(d log n) a step.

        >>> grow(2, 3, seed=7).follow(0, 0).tolist()
        [0, 1, 4, 6]
        """
        start, stop = self._span(start, stop)
        position = within(position, "position", 0, self.d * start)
        return moves.follow(position, self._replayer.moves(start, stop))

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        """The index of a tree, which can only be its size. Costs as much as `self[k]`."""
        return self._trees.index(value, start, stop)

    def count(self, value: object) -> int:
        """1 if the history passes through this tree, and else 0."""
        return int(value in self)

    def __len__(self) -> int:
        return self.n + 1

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Tree]: ...
    def __getitem__(self, index: int | slice) -> Tree | Sequence[Tree]:
        return self._trees[index]

    def __iter__(self) -> Iterator[Tree]:
        return iter(self[:])

    def __reversed__(self) -> Iterator[Tree]:
        return iter(self[::-1])

    def __contains__(self, tree: object) -> bool:
        return tree in self[:]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, History):
            return NotImplemented
        return (self.d, rule_of(self), self._steps) == (other.d, rule_of(other), other._steps)

    def __hash__(self) -> int:
        checksum = 0
        for block in blocks_of(self._steps):
            checksum = zlib.crc32(block.tobytes(), checksum)
        return hash((self.d, self.rule, checksum))

    def __repr__(self) -> str:
        if is_in_full() or (self.n * self.d <= 32 and not rule_of(self).is_own):
            return f"replay({self.d}, {list(self._steps)}, rule={rule_of(self).as_code})"
        return f"<History d={self.d} n={self.n} rule={self.rule!r} seed={self._seed}>"

    def __reduce__(self) -> tuple[object, ...]:
        return from_packed, (rule_of(self).as_given, self._steps, self._seed)

    @staticmethod
    def _of(replayer: Replayer, seed: int | None) -> "History":
        history = object.__new__(History)
        history._replayer, history._seed = replayer, seed
        return history

    @property
    def _steps(self) -> Steps:
        return self._replayer.steps

    @property
    def _trees(self) -> Trees:
        return Trees(self, self._replayer, range(len(self)))

    def _is_short(self) -> bool:
        return self.n <= _PLAYED_STEPS and self.d * self.n <= _PLAYED_NODES

    def _repr_html_(self) -> str | None:
        return player(self) if self._is_short() else None

    def _repr_svg_(self) -> str | None:
        return None if self._is_short() else super()._repr_svg_()

    def _nodes_shown(self) -> int:
        return self.d * self.n * (_OWN_COST if rule_of(self).is_own else 1)

    def _span(self, start: int, stop: int | None) -> tuple[int, int]:
        """The indices of two trees between which nodes can be followed."""
        if rule_of(self).is_own:
            raise DaryError(
                f"nodes are followed only under the built-in rules: the rule {show(self.rule)} "
                f"says what each tree becomes, but not what each node does"
            )
        start = check_index(start, len(self), "tree")
        stop = self.n if stop is None else check_index(stop, len(self), "tree")
        if start > stop:
            raise DaryError(f"start={start} comes after stop={stop}: nodes are followed forwards")
        return start, stop

    def _sources(self, start: int, stop: int) -> NDArray[np.int32]:
        return moves.sources(self.d * stop + 1, self._replayer.moves(start, stop))

    def _then(self, blocks: Iterable[Rows], seed: int | None) -> "History":
        return History._of(self._replayer.branch(self.n, followed_by(self._steps, blocks)), seed)


def grow(d: int, n: int, *, seed: int | None = None, rule: RuleLike = "marckert") -> History:
    """Take `n` uniform steps from the lone root, so that every tree on the way is uniform.

    With the same seed, a shorter growth is the start of a longer one. O(n d) to draw the steps.

    >>> grow(3, 1000, seed=7)
    <History d=3 n=1000 rule='marckert' seed=7>
    """
    d, n = check_size(d, n)
    given, seed = as_rule(rule, d).as_given, check_seed(seed)
    return from_packed(given, Steps(d, draw(d, seed, 0, n)), seed)


def replay(d: int, steps: Iterable[Step], *, rule: RuleLike = "marckert") -> History:
    """The history that takes these steps from the lone root. O(n d) to check them.

    >>> [tree.code for tree in replay(2, [Step([], [0], 0), Step([2], [], 1)])]
    ['0', '100', '10100']
    """
    d = check_arity(d)
    return from_packed(as_rule(rule, d).as_given, Steps(d, pack(steps, d, 0)), None)


def from_packed(
    rule: RuleLike, steps: Steps, seed: int | None, known: dict[int, Tree] | None = None
) -> History:
    """The history of steps that are known to be possible. Pickles name this function."""
    return History._of(Replayer(as_rule(rule, arity_of(steps)), steps, known), seed)


def rule_of(history: History) -> Rule:
    """The rule behind the name."""
    return history._replayer.rule


def steps_of(history: History) -> Steps:
    """`history.steps`, known to be packed."""
    return history._steps
