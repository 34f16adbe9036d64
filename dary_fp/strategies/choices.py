"""Hypothesis's own choices: a number, or a biased coin.

A strategy for each would do, but worse. Hypothesis has no public biased coin, and spends six
examples in seven on copying one draw over another of the same strategy, which for us gives the
same tree again. So this module, alone, is written as Hypothesis writes its own strategies.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from hypothesis.strategies import DrawFn, SearchStrategy

T = TypeVar("T")

_ALMOST_SURE = 1 - 2**-12
_GROUP = 16
_FIRST_LABEL = int.from_bytes(b"dary_fp") << 8


class Choices:
    """The choices of the example that is being drawn."""

    def __init__(self, draw: DrawFn) -> None:
        self._draw, self._data = draw, draw(_DATA)

    def below(self, bound: int) -> int:
        """A number of `range(bound)`. It shrinks to 0."""
        return int(self._data.draw_integer(0, bound - 1))

    def almost_surely(self) -> bool:
        """True, until it shrinks to False."""
        return bool(self._data.draw_boolean(_ALMOST_SURE))

    def subset(self, values: range, count: int) -> list[int]:
        """So many of the values, in order. They shrink to the first ones."""
        moved: dict[int, int] = {}  # the start of a shuffle, without a list of all the values
        for i in range(count):
            j = i + self.below(len(values) - i)
            moved[i], moved[j] = moved.get(j, j), moved.get(i, i)
        return sorted(values[moved[i]] for i in range(count))

    def each(self, choose: Callable[[int], T], count: int) -> list[T]:
        """`choose(i)` for each `i` of `range(count)`, in groups that can shrink as one."""
        values: list[T] = []
        while len(values) < count:
            group = map(choose, range(len(values), min(count, len(values) + _GROUP)))
            values += self._draw(_Group(len(values) + 1, lambda _, group=group: list(group)))
        return values


class _Group(SearchStrategy[Any]):
    """Hypothesis copies choices only between groups of the same number."""

    def __init__(self, number: int, choose: Callable[..., Any]) -> None:
        super().__init__()
        self._number, self._choose = number, choose

    def calc_label(self) -> int:
        return _FIRST_LABEL + self._number

    def do_draw(self, data: Any) -> Any:
        return self._choose(data)


_DATA = _Group(0, lambda data: data)
