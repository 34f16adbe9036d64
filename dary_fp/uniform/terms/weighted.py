"""Sampling terms whose operators and leaves come up by their weights.

Sample a row of operators, spread it among leaves, and rotate. Here is a term of two operators:

    the row          +  sin             three operands in all, so there are four places
    spread           y  +  sin  x
    stack height     1  0   0   1       rotate to just after the last of the lowest
    postfix          x  y   +   sin     sin(x + y)

Small terms are made a block at a time, side by side in the same arrays. Each kind of choice has a
stream of its own, and so no term depends on the length of the blocks.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dary_fp.uniform.randomness import Draws
from dary_fp.uniform.terms.description import length
from dary_fp.uniform.terms.sizes import sample_sizes, stream_for
from dary_fp.uniform.terms.symbols import Symbols
from dary_fp.uniform.terms.weights import running_shares

_PLACES_A_BLOCK = 1 << 14  # at most, unless one term has more
_TERMS_A_BLOCK = 1 << 10  # at most, so that a term's index fits in 64 bits above 53 random ones


def postfixes(
    symbols: Symbols, sizes: range, count: int, seed: int
) -> Iterator[tuple[list[int], list[Any]]]:
    """`count` independent terms, each with the list of leaves that its symbols refer to."""
    sampler, longest = _Sampler(symbols, sizes, seed), sizes[-1] * symbols.widest + 1
    at_once = max(1, min(_TERMS_A_BLOCK, _PLACES_A_BLOCK // longest))
    for done in range(0, count, at_once):
        spread, leaves, cuts = sampler.block(min(at_once, count - done))
        for start, turn, end in cuts:
            yield spread[turn:end] + spread[start:turn], leaves


class _Sampler:
    def __init__(self, symbols: Symbols, sizes: range, seed: int) -> None:
        self._sizes, self._groups = sizes, symbols.leaves.groups
        self._arities = np.array(symbols.arities, np.int64)
        self._operator_shares = running_shares(symbols.weights or [])
        self._group_shares = running_shares(symbols.leaves.weights or [Fraction(1)])
        self._group_lengths = np.array([length(group) for group in self._groups], np.int64)
        self._streams = {
            purpose: stream_for(purpose, sizes, seed)
            for purpose in ("sizes", "operators", "places", "groups", "members")
        }

    def block(self, count: int) -> tuple[list[int], list[Any], list[list[int]]]:
        """The symbols of `count` terms before they are rotated, and the leaves among them.

        Last comes a row for each term: where it starts, where its postfix does, and where it ends.
        """
        sizes = sample_sizes(self._streams["sizes"], self._sizes, count)
        fractions = self._streams["operators"].fractions(int(sizes.sum()))
        operators = self._operator_shares.searchsorted(fractions, "right")
        arities = self._arities[operators]

        # A term has a place for each operand of its operators, and one for its root.
        operands_so_far = np.append(0, arities.cumsum())[sizes.cumsum()]
        ends = (operands_so_far + np.arange(1, count + 1)).astype(np.intp)  # as `repeat` needs
        starts = np.append(0, ends[:-1])
        is_operator = self._places(sizes, starts, ends)

        leaves = self._leaves(len(is_operator) - len(operators))
        spread, rises = np.empty(len(is_operator), np.int64), np.ones(len(is_operator), np.int64)
        spread[~is_operator] = np.arange(len(leaves))
        spread[is_operator], rises[is_operator] = ~operators, 1 - arities
        turns = _last_minima(rises.cumsum(), starts, ends) + 1
        return spread.tolist(), leaves, np.column_stack([starts, turns, ends]).tolist()

    def _places(self, sizes: Draws, starts: Draws, ends: Draws) -> NDArray[np.bool_]:
        """Whether each place has an operator. In a term, those with the least numbers do."""
        lengths = ends - starts
        terms = np.arange(len(sizes), dtype=np.uint64).repeat(lengths)
        keys = terms << 53 | self._streams["places"].raw(len(terms)) >> 11
        is_among_the_first = np.arange(len(keys)) < (starts + sizes).repeat(lengths)
        is_operator = np.empty(len(keys), np.bool_)
        is_operator[keys.argsort(kind="stable")] = is_among_the_first
        return is_operator

    def _leaves(self, count: int) -> list[Any]:
        """Each is of a group that is sampled by weight, and is uniform in that group."""
        chosen = self._group_shares.searchsorted(self._streams["groups"].fractions(count), "right")
        members = self._streams["members"].below(self._group_lengths[chosen])
        groups = self._groups
        return [groups[i][j] for i, j in zip(chosen.tolist(), members.tolist(), strict=True)]


def _last_minima(heights: Draws, starts: Draws, ends: Draws) -> Draws:
    """For each term, the index of the last of its lowest heights."""
    lowest = np.minimum.reduceat(heights, starts)
    indices = np.flatnonzero(heights == lowest.repeat(ends - starts))
    return indices[indices.searchsorted(ends) - 1]
