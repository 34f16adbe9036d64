"""Every term of a size, in the dictionary order of the postfixes.

Here symbols are ranked in that order: first the leaves, and then the operators by arity.
"""

from bisect import bisect_left
from collections.abc import Iterator

from dary_fp.uniform.terms.symbols import Symbols


def postfixes(symbols: Symbols, n: int) -> Iterator[list[int]]:
    """A search in depth that never enters a dead end. Each list is changed after it is given.

    It adds the least symbol that can come next, until the term is whole. Then it takes symbols off
    the end, until one of them can be replaced by a later one.
    """
    draft, least = _Draft(symbols, n), 0
    while True:
        rank = draft.next_possible(least)
        if rank is not None:
            draft.add(rank)
            least = 0
            if draft.is_whole():
                yield draft.postfix
        elif draft.postfix:
            least = draft.take_back() + 1
        else:
            return


class _Draft:
    """The start of a postfix. `waiting` operands are on its stack, and `left` operators to come."""

    def __init__(self, symbols: Symbols, n: int) -> None:
        self._leaves, self._arities = symbols.leaves.count, symbols.arities
        self._most_removed = symbols.widest - 1  # from the stack, by one operator
        self.postfix: list[int] = []
        self._waiting, self._left = 0, n

    def is_whole(self) -> bool:
        return self._waiting == 1 and not self._left

    def next_possible(self, least: int) -> int | None:
        """The first rank, from `least` on, of a symbol after which the term can still be finished.

        That needs the operators left to be able to bring the stack down to one operand.
        """
        if least < self._leaves and self._waiting <= self._left * self._most_removed:
            return least
        if not self._left:
            return None
        narrowest = self._waiting - (self._left - 1) * self._most_removed
        j = bisect_left(self._arities, narrowest, max(0, least - self._leaves))
        has_its_operands = j < len(self._arities) and self._arities[j] <= self._waiting
        return self._leaves + j if has_its_operands else None

    def add(self, rank: int) -> None:
        if rank < self._leaves:
            self.postfix.append(rank)
            self._waiting += 1
        else:
            j = rank - self._leaves
            self.postfix.append(~j)
            self._waiting -= self._arities[j] - 1
            self._left -= 1

    def take_back(self) -> int:
        """Undo the last `add`, and give its rank."""
        symbol = self.postfix.pop()
        if symbol >= 0:
            self._waiting -= 1
            return symbol
        self._waiting += self._arities[~symbol] - 1
        self._left += 1
        return self._leaves + ~symbol
