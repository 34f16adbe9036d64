"""`History`: a growth by a bijection, which knows its steps."""

import zlib
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from dary_fp.growth.engines import Rows, moves
from dary_fp.growth.histories.explanation import Explanation
from dary_fp.growth.histories.growth import Growth
from dary_fp.growth.histories.replayer import Replayer
from dary_fp.growth.histories.steps import (
    Steps,
    arity_of,
    blocks_of,
    check_index,
    draw,
    followed_by,
    pack,
)
from dary_fp.growth.rules.record import Reversible, RuleLike
from dary_fp.growth.rules.step import Step
from dary_fp.growth.rules.table import as_reversible, no_bijection
from dary_fp.internal.display import is_in_full, player
from dary_fp.internal.errors import DaryError, unpickling
from dary_fp.internal.limits import IntLike, check_arity, check_size, instance, natural, within
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed

_PLAYED_STEPS, _PLAYED_NODES = 100, 500  # up to which a notebook shows the player


class History(Growth):
    """A `Growth` whose rule is a bijection, so that it can be replayed, rewound and branched.

    It holds the steps, and builds trees when asked. Histories are equal when their arity, rule
    and steps are. Get one from `grow`, `replay`, `history_of` or `load`.

    >>> from dary_fp import grow
    >>> h = grow(3, 100, seed=7)
    >>> len(h), h[40].n, h[-1] == h.tree
    (101, 40, True)
    >>> h.rewind(40).extend(60, seed=8)[40] == h[40]
    True
    """

    __slots__ = ()
    _seed: int | None
    _source: Replayer

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise DaryError("a History comes from grow, replay, history_of or load")

    @property
    def steps(self) -> Sequence[Step]:
        """The steps. Step `k` leads from `t_k` to `t_(k+1)`."""
        return self._steps

    def rewind(self, k: IntLike) -> "History":
        """The history that ends in `self[k]`. No step is copied."""
        k = check_index(k, len(self), "tree")
        return History._of(self._source.branch(k, self._steps[:k]), self._seed)

    def append(self, step: Step) -> "History":
        """This history and one more step.

        >>> replay(2, []).append(Step([], [0], 1)).tree
        Tree.from_code('100')
        """
        return self._then(pack([step], self.d, self.n), None)

    def extend(self, count: IntLike, *, seed: IntLike | None = None) -> "History":
        """This history and `count` random steps: those that `grow` takes there with this seed.

        >>> from dary_fp import grow
        >>> grow(3, 10, seed=7).extend(5, seed=7) == grow(3, 15, seed=7)
        True
        """
        d, n = check_size(self.d, self.n + natural(count, "count"))
        seed = check_seed(seed)
        return self._then(draw(d, seed, self.n, n), seed)

    def explain(self, k: IntLike) -> Explanation:
        """Every stage of the step from `t_k` to `t_(k+1)`.

        >>> from dary_fp import grow
        >>> h = grow(3, 5, seed=7)
        >>> h.explain(2).result.tree == h[3]
        True
        """
        k = check_index(k, self.n, "step")
        return Explanation(rule_of(self).as_given, self[k], self._steps[k])

    def follow(
        self, position: IntLike, start: IntLike, stop: IntLike | None = None
    ) -> NDArray[np.int32]:
        """Where a node of `self[start]` is in each tree from there to `self[stop]`.

        O(d log n) a step.

        >>> from dary_fp import grow
        >>> grow(2, 3, seed=7).follow(0, 0).tolist()
        [0, 1, 4, 6]
        """
        start, stop = self._span(start, stop)
        position = within(position, "position", 0, self.d * start)
        return moves.follow(position, self._source.moves(start, stop))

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
        return of_steps, (rule_of(self).as_given, self._steps, self._seed)

    @staticmethod
    def _of(replayer: Replayer, seed: int | None) -> "History":
        history = object.__new__(History)
        history._source, history._seed = replayer, seed
        return history

    @property
    def _steps(self) -> Steps:
        return self._source.steps

    def _is_short(self) -> bool:
        return self.n <= _PLAYED_STEPS and self.d * self.n <= _PLAYED_NODES

    def _repr_html_(self) -> str | None:
        return player(self) if self._is_short() else None

    def _repr_svg_(self) -> str | None:
        return None if self._is_short() else super()._repr_svg_()

    def _then(self, blocks: Iterable[Rows], seed: int | None) -> "History":
        return History._of(self._source.branch(self.n, followed_by(self._steps, blocks)), seed)


def replay(d: IntLike, steps: Iterable[Step], *, rule: RuleLike = "marckert") -> History:
    """The history that takes these steps from the lone root. O(n d) to check them.

    >>> [tree.code for tree in replay(2, [Step([], [0], 0), Step([2], [], 1)])]
    ['0', '100', '10100']
    """
    d = check_arity(d)
    return of_steps(as_reversible(rule, d, "replay").as_given, Steps(d, pack(steps, d, 0)), None)


def of_steps(
    rule: RuleLike, steps: Steps, seed: int | None, known: dict[int, Tree] | None = None
) -> History:
    """The history of these steps, which are checked. Pickles name this function."""
    with unpickling():
        d = arity_of(instance(steps, Steps, "the steps"))
        record, steps = as_reversible(rule, d, "a history"), Steps(d, pack(steps, d, 0))
    return History._of(Replayer(record, steps, known), seed)


def check_history(value: object, needed_by: str) -> History:
    """`value`, which must be a history and not just a growth."""
    if isinstance(value, Growth) and not isinstance(value, History):
        raise no_bijection(value.rule, needed_by)
    return instance(value, History, "the history")


def rule_of(history: History) -> Reversible:
    """The rule behind the name."""
    return history._source.rule


def steps_of(history: History) -> Steps:
    """`history.steps`, known to be packed."""
    return history._steps
