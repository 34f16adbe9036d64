"""The leaves and functions of a term: drawn while Hypothesis has room, and then repeated."""

from collections import Counter
from contextlib import suppress
from copy import deepcopy
from typing import Any, TypeVar

from hypothesis.strategies import SearchStrategy

from dary_fp.internal.values import is_fixed, is_hashable
from dary_fp.strategies.choices import Choices

T = TypeVar("T")

_MOST_DRAWS = 1_500  # in one term. More would take too long for Hypothesis on a slow machine

# One strategy can use up the bytes before another is reached, as the leaves do in a right comb. So
# some bytes are set aside, for any strategy that has had neither 100 values nor 128 bytes.
_SET_ASIDE, _FEWEST, _SHARE = 512, 100, 128


class Supply:
    """Fresh values, then repeats after `_MOST_DRAWS` or half of Hypothesis's budget."""

    def __init__(self, choices: Choices) -> None:
        self._choices, self._draws, self._repeats = choices, 0, 0
        self._drawn: dict[int, list[Any]] = {}  # by the id of their strategy
        self._spent: Counter[int] = Counter()  # bytes of choices, by the id of their strategy
        self._constants: dict[int, object] | None = None
        self._reserve = choices.bytes_left() // 2 + 64

    def can_choose(self) -> bool:
        """Whether the term may go on making choices."""
        return self._draws < _MOST_DRAWS and self._choices.bytes_left() > self._reserve + _SET_ASIDE

    def take(self, strategy: SearchStrategy[T], count: int, must_copy: bool = False) -> list[T]:
        """`count` values. If it `must_copy`, a repeat that could be changed is a copy."""
        drawn: list[T] = self._drawn.setdefault(id(strategy), [])
        values: list[T] = []
        while len(values) < count and self._may_draw(len(drawn), self._spent[id(strategy)]):
            drawn.append(self._draw(strategy))
            values.append(drawn[-1])
            self._draws += 1
        if len(values) == count:
            return values
        start, self._repeats = self._repeats, self._repeats + count - len(values)
        repeats = [drawn[k % len(drawn)] for k in range(start, self._repeats)]
        return values + [
            x if not must_copy or is_fixed(x) else self._copy(x, drawn) for x in repeats
        ]

    def _may_draw(self, so_far: int, spent: int) -> bool:
        if not so_far or self.can_choose():
            return True
        return so_far < _FEWEST and spent < _SHARE and self._choices.bytes_left() > self._reserve

    def _draw(self, strategy: SearchStrategy[T]) -> T:
        before = self._choices.bytes_left()
        value = self._choices.draw(strategy)
        self._spent[id(strategy)] += before - self._choices.bytes_left()
        return value

    def _copy(self, leaf: T, drawn: list[T]) -> T:
        if self._constants is None:
            self._constants = _constants(drawn)
        with suppress(Exception):
            return deepcopy(leaf, self._constants.copy())
        return leaf


def _constants(drawn: list[Any]) -> dict[int, object]:
    """The hashable objects that a strategy picks and does not build, by their ids.

    Their identity may be their meaning, so they are not copied. An object counts as such a constant
    if two draws share it. So does any other of its type in the same role: a whole leaf, or a part.
    """
    found = []
    for leaf in drawn:
        memo: dict[int, Any] = {}
        with suppress(Exception):
            deepcopy(leaf, memo)
        copied = memo.get(id(memo), ())  # where `deepcopy` lists all that it has copied
        found += [(each, (type(each), each is leaf)) for each in copied if is_hashable(each)]
    times = Counter(id(each) for each, _ in found)
    picked = {kind for each, kind in found if times[id(each)] > 1}
    return {id(each): each for each, kind in found if kind in picked}
