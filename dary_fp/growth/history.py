"""`History`: a growth, as the sequence of its trees."""

import zlib
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import accumulate
from typing import overload

from dary_fp._internal.errors import DaryError, show
from dary_fp._internal.limits import check_arity, check_size, natural
from dary_fp._internal.values import LazySequence
from dary_fp.growth.explanation import Explanation
from dary_fp.growth.packed import Rows, Steps, check_index, check_slice, draw, pack
from dary_fp.growth.replayer import Replayer
from dary_fp.growth.rules import RULES, check_rule
from dary_fp.growth.step import Step
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed

_RUN = 512  # trees built forwards at a time, to be given out backwards


class History(Sequence[Tree]):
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
        return self._steps._d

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
        return Explanation(self.rule, self[k], self._steps[k])

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        """The index of a tree, which can only be its size. Costs as much as `self[k]`."""
        return _Trees(self, range(len(self))).index(value, start, stop)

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
        return _Trees(self, range(len(self)))[index]

    def __iter__(self) -> Iterator[Tree]:
        return iter(self[:])

    def __reversed__(self) -> Iterator[Tree]:
        return iter(self[::-1])

    def __contains__(self, tree: object) -> bool:
        return tree in self[:]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, History):
            return NotImplemented
        return (self.d, self.rule, self._steps) == (other.d, other.rule, other._steps)

    def __hash__(self) -> int:
        checksum = 0
        for block in self._steps._views():
            checksum = zlib.crc32(block.tobytes(), checksum)
        return hash((self.d, self.rule, checksum))

    def __repr__(self) -> str:
        if self.n * self.d <= 32:
            return f"replay({self.d}, {self._steps!r}, rule={self.rule!r})"
        return f"<History d={self.d} n={self.n} rule={self.rule!r} seed={self._seed}>"

    def __reduce__(self) -> tuple[object, ...]:
        return from_packed, (self.rule, self._steps, self._seed)

    @staticmethod
    def _of(replayer: Replayer, seed: int | None) -> "History":
        history = object.__new__(History)
        history._replayer, history._seed = replayer, seed
        return history

    @property
    def _steps(self) -> Steps:
        return self._replayer.steps

    def _then(self, blocks: Iterable[Rows], seed: int | None) -> "History":
        return History._of(self._replayer.branch(self.n, self._steps._then(blocks)), seed)


def grow(d: int, n: int, *, seed: int | None = None, rule: str = "marckert") -> History:
    """Take `n` uniform steps from the lone root, so that every tree on the way is uniform.

    With the same seed, a shorter growth is the start of a longer one. O(n d) to draw the steps.

    >>> grow(3, 1000, seed=7)
    <History d=3 n=1000 rule='marckert' seed=7>
    """
    d, n = check_size(d, n)
    return replay(d, (), rule=rule).extend(n, seed=seed)


def replay(d: int, steps: Iterable[Step], *, rule: str = "marckert") -> History:
    """The history that takes these steps from the lone root. O(n d) to check them.

    >>> [tree.code for tree in replay(2, [Step([], [0], 0), Step([2], [], 1)])]
    ['0', '100', '10100']
    """
    d = check_arity(d)
    return from_packed(check_rule(rule, d).name, Steps(d, pack(steps, d, 0)), None)


def from_packed(rule: str, steps: Steps, seed: int | None) -> History:
    """The history of steps that are known to be possible. Pickles name this function."""
    return History._of(Replayer(RULES[rule], steps), seed)


class _Trees(LazySequence[Tree]):
    """A slice of a history. Neighbouring trees come from pure steps, so they share structure."""

    __slots__ = ("_history", "_sizes")

    def __init__(self, history: History, sizes: range) -> None:
        self._history, self._sizes = history, sizes

    def __len__(self) -> int:
        return len(self._sizes)

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> "_Trees": ...
    def __getitem__(self, index: int | slice) -> "Tree | _Trees":
        if isinstance(index, slice):
            return _Trees(self._history, check_slice(index, self._sizes))
        return self._history._replayer.tree(self._sizes[check_index(index, len(self), "tree")])

    def __iter__(self) -> Iterator[Tree]:
        sizes, replayer = self._sizes, self._history._replayer
        if sizes.step < 0:
            run = _RUN // -sizes.step + 1
            for start in range(0, len(sizes), run):
                yield from reversed(list(self[start : start + run][::-1]))
        elif sizes.step == 1 and sizes:
            steps = replayer.steps[sizes[0] : sizes[-1]]
            yield from accumulate(steps, replayer.rule.take, initial=self[0])
        else:
            yield from map(replayer.tree, sizes)

    def __reversed__(self) -> Iterator[Tree]:
        return iter(self[::-1])

    def __contains__(self, tree: object) -> bool:
        if not isinstance(tree, Set):
            return False
        k = (len(tree) - 1) // self._history.d
        return k in self._sizes and self._history[k] == tree

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        if not isinstance(value, Set) or value not in self[start:stop]:
            raise DaryError(f"{show(value)} is not among these trees")
        return self._sizes.index((len(value) - 1) // self._history.d)

    def count(self, value: object) -> int:
        return int(value in self)

    def __repr__(self) -> str:
        return f"<trees of a history, of sizes {self._sizes}>"

    def __reduce__(self) -> tuple[object, ...]:
        return _Trees, (self._history, self._sizes)
