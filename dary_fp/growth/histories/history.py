"""`History`: a growth by a bijection, which knows its steps."""

import zlib
from collections.abc import Hashable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from dary_fp.growth.engines import moves
from dary_fp.growth.histories.explanation import Explanation, explanation_of
from dary_fp.growth.histories.given_steps import is_a_collection, pack
from dary_fp.growth.histories.growth import Growth, check_initial, of_builder
from dary_fp.growth.histories.replayer import Replayer
from dary_fp.growth.histories.steps import Steps, arity_of, blocks_of, check_index
from dary_fp.growth.rules.definition import RuleLike
from dary_fp.growth.rules.step import Step
from dary_fp.growth.rules.table import as_reversible, no_bijection
from dary_fp.internal.checks import IntLike, instance
from dary_fp.internal.display import is_in_full
from dary_fp.internal.errors import DaryError, brief, unpickling
from dary_fp.trees.tree import Tree

_PLAYED_STEPS, _PLAYED_NODES = 100, 500  # up to which a notebook shows the player


class History(Growth):
    """A `Growth` whose rule is a bijection, so that each step can be named, explained and undone.

    It holds its first tree and its steps, and builds trees when asked. Histories are equal when
    their first trees, steps and rules are. Get one from `grow`, `replay`, `history_of` or `load`.

    >>> from dary_fp import grow
    >>> h = grow(3, 100, seed=7)
    >>> h.steps[2], replay(3, h.steps) == h
    (Step(positions=[2, 4], buds=[], letter=2), True)
    """

    __slots__ = ()
    _builder: Replayer

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise DaryError("a History comes from grow, replay, history_of or load")

    @property
    def steps(self) -> Sequence[Step]:
        """The steps. Step `k` leads from `self[k]` to `self[k + 1]`."""
        return self._builder.steps

    def append(self, step: Step) -> "History":
        """This history and one more `step`, of your own choice.

        >>> replay(2, []).append(Step([], [0], 1)).tree
        Tree.from_code('100')
        """
        if is_a_collection(step):
            raise DaryError(
                f"append takes one Step(positions, buds, letter), not {brief(step)}: "
                "for several, use h.then(steps)"
            )
        return self.then([step])

    def then(self, steps: Iterable[Step]) -> "History":
        """This history, and then these `steps`. It keeps its rule and its first tree.

        Each step is checked at once, at the size where it now stands. Steps that come from a
        history are shared with it, and no tree is built. This changes step 40, and keeps the rest:

        >>> from dary_fp import grow
        >>> h = grow(3, 100, seed=7)
        >>> what_if = h.rewind(40).append(Step([1, 2], [], 0)).then(h.steps[41:])
        >>> what_if.n, what_if[40] == h[40], what_if[41] == h[41]
        (100, True, False)
        """
        if isinstance(steps, Step):
            raise DaryError("then takes a collection of steps: for one, use h.append(step)")
        rows = pack(steps, self.d, self._size(-1), index=self.n)
        return of_builder(History, self._builder.then(rows), None)

    def explain(self, k: IntLike) -> Explanation:
        """Every stage of the step from `self[k]` to `self[k + 1]`.

        >>> from dary_fp import grow
        >>> h = grow(3, 5, seed=7)
        >>> h.explain(2).result.tree == h[3]
        True
        """
        k = check_index(k, self.n, "step")
        return explanation_of(self._builder.rule, self[k], self.steps[k])

    def follow(
        self, position: IntLike, start: IntLike, stop: IntLike | None = None
    ) -> NDArray[np.int32]:
        """Where the node at a `position` of `self[start]` is, in each tree up to `self[stop]`.

        Without `stop`, that is up to the last tree. O(d log n) a step.

        >>> from dary_fp import grow
        >>> grow(2, 3, seed=7).follow(0, 0).tolist()
        [0, 1, 4, 6]
        """
        position, start, stop = self._node(position, start, stop)
        return moves.follow(position, self._builder.moves(start, stop))

    def __hash__(self) -> int:
        checksum = 0
        for block in blocks_of(self._builder.steps):
            checksum = zlib.crc32(block.tobytes(), checksum)
        return hash((self.rule, self.d, self._builder.sizes, checksum))

    def __repr__(self) -> str:
        is_small = self.n * self.d <= 32 and not (self._builder.rule.is_own or self._size(0))
        if is_in_full() or is_small:
            return f"replay({self.d}, {list(self.steps)}, {self._options()})"
        return super().__repr__()

    def __reduce__(self) -> tuple[object, ...]:
        rule, initial = self._builder.rule, self._builder.initial
        return of_steps, (rule.as_given, self.steps, self._seed, *[initial] * bool(initial.n))

    def _key(self) -> Hashable:
        return self.d, self._builder.rule, self._builder.sizes, self.steps, self._builder.initial

    def _is_played(self) -> bool:
        return self.n <= _PLAYED_STEPS and self.d * self._size(-1) <= _PLAYED_NODES


def replay(
    d: IntLike, steps: Iterable[Step], *, rule: RuleLike = "marckert", initial: Tree | None = None
) -> History:
    """The history of arity `d` that takes these `steps`, each a `Step`. O(d) to check each.

    `rule` and `initial` are as for `grow`, but the rule must be a bijection. Steps do not know
    either. To keep those of a history `h`, give them again, or use `h.rewind(0).then(steps)`.

    >>> [tree.code for tree in replay(2, [Step([], [0], 0), Step([2], [], 1)])]
    ['0', '100', '10100']
    """
    return of_builder(History, _replayer(rule, check_initial(initial, d), steps), None)


def of_steps(
    rule: RuleLike, steps: Steps, seed: int | None, initial: Tree | None = None
) -> History:
    """Pickles name this function."""
    with unpickling():
        first = check_initial(initial, arity_of(instance(steps, Steps, "the steps")))
        return of_builder(History, _replayer(rule, first, steps), seed)


def _replayer(rule: RuleLike, initial: Tree, steps: Iterable[Step]) -> Replayer:
    d, definition = initial.d, as_reversible(rule, initial.d, "replay")
    return Replayer(definition, initial, Steps(d, pack(steps, d, initial.n)))


def check_history(value: object, needed_by: str) -> History:
    """`value`, which must be a history and not just a growth."""
    if isinstance(value, Growth) and not isinstance(value, History):
        raise no_bijection(value.rule, needed_by)
    return instance(value, History, "the history")


def steps_of(history: History) -> Steps:
    """`history.steps`, known to be packed."""
    return history._builder.steps
