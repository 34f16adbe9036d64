"""Sampling terms so that each of a size is as likely as any other.

Let there be `l` leaves. Take a row of `n` operators whose arities add up to `S`, and spread it
among leaves, to `S + 1` symbols in all. By the rotation principle, one such sequence in `S + 1` is
a postfix. So the row is that of `g(S) = binom(S + 1, n) · l^(S + 1 - n) / (S + 1)` terms, and must
be sampled with that weight. docs/specification.md has the draws.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from dary_fp.uniform.randomness import Draws, Stream
from dary_fp.uniform.terms.sizes import sample_sizes, stream_for
from dary_fp.uniform.terms.symbols import Symbols

_SIZES_AT_ONCE = 256
_SHARES_KEPT = 1 << 18  # by the samplers of all sizes together, at one for each operator


def postfixes(symbols: Symbols, sizes: range, seed: int) -> Iterator[list[int]]:
    """Independent terms, without end."""
    if len(sizes) == 1:
        sampler = _Sampler(symbols, Stream("terms", seed), sizes[0])
        while True:
            yield sampler.postfix()
    kept = min(1_024, _SHARES_KEPT // len(symbols.operators) + 1)
    of_size = lru_cache(kept)(partial(_Sampler, symbols, stream_for("shapes", sizes, seed)))
    stream = stream_for("sizes", sizes, seed)
    while True:
        for n in sample_sizes(stream, sizes, _SIZES_AT_ONCE).tolist():
            yield of_size(n).postfix()


class _Sampler:
    """Samples rows of independent operators, and keeps each with a chance that corrects its weight.

    An operator of arity `k` has the weight `θ^k`, so a row has `θ^S`. Here `θ = g(T + 1) / g(T)`
    for some total `T`. As `g` is log-concave, `g(S) / θ^S` is greatest at `T`, and its share of
    that greatest value is the chance to keep a row. Any `T` gives the right law. Few rows are lost
    if it is the mean total under its own `θ`.

    Only + − × ÷ are used, in a fixed order, so the bits are the same wherever each is rounded to a
    double. That is why totals come from `cumsum`, as `sum` may add in any order.
    """

    def __init__(self, symbols: Symbols, stream: Stream, n: int) -> None:
        self._n, self._leaves, self._stream = n, symbols.leaves.count, stream
        self._arities = np.array(symbols.arities, np.int64)
        if n:
            totals = range(n * int(self._arities[0]), n * symbols.widest)
            self._best_total = totals.start + bisect_left(totals, True, key=self._reaches_its_mean)
            sums = self._weights(self._best_total).cumsum()
            self._running_shares = sums / sums[-1]

    def postfix(self) -> list[int]:
        """The next term, in postfix."""
        row = self._row() if self._n else self._arities[:0]
        arities = self._arities[row]
        length = int(arities.sum()) + 1
        places, spread = self._places(length), self._stream.below(np.full(length, self._leaves))
        rises = np.ones(length, np.int64)
        spread[places], rises[places] = ~row, 1 - arities
        # The one rotation whose stack never runs dry starts after the last of the lowest heights.
        start = length - int(rises.cumsum()[::-1].argmin())
        symbols: list[int] = spread.tolist()
        return symbols[start:] + symbols[:start]

    def _weights(self, total: int) -> NDArray[np.float64]:
        """The weight of each operator, under the `θ` of this total.

        `θ` is 1 or more, so `θ^k` could overflow. The widest operators therefore get the weight 1,
        and each operand fewer multiplies it by `1/θ`. At θ = 2, the arities 1, 2 and 4 get 1/8, 1/4
        and 1.
        """
        one_over_theta = (total + 2 - self._n) / (self._leaves * (total + 1))
        widest = int(self._arities[-1])
        factors = np.full(widest, one_over_theta)
        factors[0] = 1
        by_operands_fewer = factors.cumprod()
        return by_operands_fewer[widest - self._arities]

    def _reaches_its_mean(self, total: int) -> bool:
        weights = self._weights(total)
        all_weights, all_operands = weights.cumsum()[-1], (weights * self._arities).cumsum()[-1]
        return bool(total * all_weights >= self._n * all_operands)

    def _row(self) -> Draws:
        n, best = self._n, self._best_total
        while True:
            fractions = self._stream.fractions(n + 1)
            row: Draws = self._running_shares.searchsorted(fractions[:n], "right")
            total, chance = int(self._arities[row].sum()), 1.0
            for s in range(min(total, best), max(total, best)):
                a, b = (s + 1) * (best + 2 - n), (s + 2 - n) * (best + 1)
                chance *= min(a, b) / max(a, b)  # as g(s + 1) / g(s) is θ a / b
            if fractions[n] < chance:
                return row

    def _places(self, length: int) -> NDArray[np.bool_]:
        """`n` uniform places: those with the least random numbers. A tie for last starts again."""
        while True:
            numbers = self._stream.raw(length)
            places: NDArray[np.bool_] = numbers < np.partition(numbers, self._n)[self._n]
            if np.count_nonzero(places) == self._n:
                return places
