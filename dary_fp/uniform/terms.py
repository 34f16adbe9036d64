"""Counting, listing and drawing terms: nested values, such as expressions, with `n` operators.

Let there be `l` leaves. Take a row of `n` operators whose arities add up to `S`, and spread it
among leaves, to `S + 1` symbols in all. By the rotation principle, one such word in `S + 1` is a
term. So the row is that of `g(S) = binom(S + 1, n) · l^(S + 1 - n) / (S + 1)` terms, and must be
drawn with that weight. docs/terms.md has the whole method.
"""

from bisect import bisect_left
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dary_fp.internal.checks import IntLike, natural
from dary_fp.internal.errors import DaryError, show
from dary_fp.uniform.randomness import Draws, Stream, check_seed
from dary_fp.uniform.symbols import Symbols, check_symbols

MAX_TERM_EDGES = 100_000_000  # n times the greatest arity
MAX_COUNT_BITS = 400_000


def count_terms(leaves: Iterable[Any], nodes: Mapping[Any, Any], n: IntLike) -> int:
    """The number of terms with `n` operators.

    `leaves` lists the values of a leaf. `nodes` maps an arity, or a range of them, to a function of
    that many terms or to a list of such. A leaf or an operator that is listed twice counts as two.

    >>> [count_terms(["x"], {1: abs, 2: max}, n) for n in range(6)]
    [1, 2, 6, 22, 90, 394]
    """
    symbols, n = _check(leaves, nodes, n)
    if n == 0:
        return len(symbols.leaves)
    bits = symbols.widest * len(symbols.leaves).bit_length() + len(symbols.operators).bit_length()
    if n * bits > MAX_COUNT_BITS:
        raise DaryError(
            f"n={n} is past the limit of {MAX_COUNT_BITS // bits:,} for counting these terms: "
            f"by a rough estimate, the count would have over {MAX_COUNT_BITS:,} bits"
        )
    # By Lagrange's inversion, n times the count is the coefficient of u^(n - 1) in p(u)^n, where
    # p(u) is the sum of (l + u)^k over the operators' arities k.
    p = [0] * min(n, symbols.widest + 1)
    for k, many in Counter(k for k, _ in symbols.operators).items():
        for j in range(min(len(p), k + 1)):
            p[j] += many * comb(k, j) * len(symbols.leaves) ** (k - j)
    # Each coefficient of q = p^n follows from the last few, since q' p = n p' q.
    latest = deque([p[0] ** n], len(p))
    for m in range(1, n):
        pairs = enumerate(zip(p[1:], latest, strict=False), 1)
        latest.appendleft(sum(((n + 1) * j - m) * a * q for j, (a, q) in pairs) // (m * p[0]))
    return int(latest[0] // n)


def all_terms(leaves: Iterable[Any], nodes: Mapping[Any, Any], n: IntLike) -> Iterator[Any]:
    """Every term with `n` operators, lazily. The description is as for `count_terms`.

    They are in the dictionary order of their postfix words. Leaves come before operators, and a
    lower arity before a higher. Otherwise symbols are in the order in which they are listed.

    >>> list(all_terms(["x"], {1: "-{}".format, 2: "({} + {})".format}, 2))
    ['(x + (x + x))', '(x + -x)', '((x + x) + x)', '-(x + x)', '(-x + x)', '--x']
    """
    symbols, n = _check(leaves, nodes, n)
    return (symbols.evaluate(word) for word in _words(symbols, n))


def sample_term(
    leaves: Iterable[Any], nodes: Mapping[Any, Any], n: IntLike, *, seed: IntLike | None = None
) -> Any:
    """A term with `n` operators, each as likely as any other, in linear time.

    The description is as for `count_terms`. Operators are called as `Tree.fold` calls them.

    >>> sample_term(["x", "y"], {1: "-{}".format, 2: "({} + {})".format}, 3, seed=7)
    '-(y + -y)'
    """
    symbols, n = _check(leaves, nodes, n)
    return symbols.evaluate(_Sampler(symbols, n, check_seed(seed)).word())


def sample_terms(
    leaves: Iterable[Any],
    nodes: Mapping[Any, Any],
    n: IntLike,
    count: IntLike,
    *,
    seed: IntLike | None = None,
) -> Iterator[Any]:
    """`count` independent uniform terms, lazily. The first is `sample_term`'s.

    >>> list(sample_terms([0], {range(1, 4): lambda *operands: 1 + sum(operands)}, 15, 3))
    [15, 15, 15]
    """
    symbols, n = _check(leaves, nodes, n)
    sampler = _Sampler(symbols, n, check_seed(seed))
    return (symbols.evaluate(sampler.word()) for _ in range(natural(count, "count")))


def _check(leaves: Iterable[Any], nodes: Mapping[Any, Any], n: IntLike) -> tuple[Symbols, int]:
    symbols = check_symbols(leaves, nodes, size := natural(n, "n"))
    if size * symbols.widest > MAX_TERM_EDGES:
        raise DaryError(
            f"n={show(size)} with an arity of {symbols.widest:,} is past the limit: "
            f"n times the greatest arity must be at most {MAX_TERM_EDGES:,}"
        )
    return symbols, size


def _words(symbols: Symbols, n: int) -> Iterator[list[int]]:
    """Each word raises the last symbol of the one before that can be, then ends as early as it can.

    After some symbols, `height` operands wait on the stack, and `left` operators are to come. Each
    of those takes off `widest - 1` at most, and one operand must stay.
    """
    leaves, arities = len(symbols.leaves), [k for k, _ in symbols.operators]

    def first_after(symbol: int | None, height: int, left: int) -> int | None:
        """The least symbol past this one, or of all, that still lets the word be finished."""
        leaf = 0 if symbol is None else symbol + 1 if symbol >= 0 else leaves
        if leaf < leaves and height <= left * (symbols.widest - 1):
            return leaf
        narrowest = height - (left - 1) * (symbols.widest - 1)
        j = bisect_left(arities, narrowest, 0 if symbol is None or symbol >= 0 else ~symbol + 1)
        return ~j if left and j < len(arities) and arities[j] <= height else None

    word, height, left, last = list[int](), 0, n, None
    while True:
        if (symbol := first_after(last, height, left)) is not None:
            word.append(symbol)
            height += 1 - (arities[~symbol] if symbol < 0 else 0)
            left, last = left - (symbol < 0), None
            if (height, left) == (1, 0):
                yield word
        elif word:
            last = word.pop()
            height -= 1 - (arities[~last] if last < 0 else 0)
            left += last < 0
        else:
            return


class _Sampler:
    """Draws rows of independent operators, and keeps each with a chance that corrects its weight.

    An operator of arity `k` has the weight `θ^k`, so a row has `θ^S`. Here `θ = g(S* + 1) / g(S*)`
    for some total `S*`. As `g` is log-concave, `g(S) / θ^S` is greatest at `S*`, and its share of
    that greatest value is the chance to keep a row. Any `S*` gives the right law. Few rows are lost
    if it is the mean total under its own `θ`.

    Only + − × ÷ are used on doubles, in a fixed order, and these give the same bits everywhere.
    """

    def __init__(self, symbols: Symbols, n: int, seed: int) -> None:
        self._n, self._leaves, self._stream = n, len(symbols.leaves), Stream("terms", seed)
        self._arities = np.array([k for k, _ in symbols.operators], np.int64)
        if n:
            totals = range(n * symbols.operators[0][0], n * symbols.widest)
            self._total = totals.start + bisect_left(totals, True, key=self._reaches_its_mean)
            ends = self._weights(self._total).cumsum()
            self._ends = ends / ends[-1]

    def word(self) -> list[int]:
        """That of the next term."""
        row = self._row() if self._n else self._arities[:0]
        arities = self._arities[row]
        length = int(arities.sum()) + 1
        places, word = self._places(length), self._stream.below(np.full(length, self._leaves))
        rises = np.ones(length, np.int64)
        word[places], rises[places] = ~row, 1 - arities
        # The one rotation whose stack never runs dry starts after the last of the lowest heights.
        start = length - int(rises.cumsum()[::-1].argmin())
        symbols: list[int] = word.tolist()
        return symbols[start:] + symbols[:start]

    def _weights(self, total: int) -> NDArray[np.float64]:
        """`θ^k` for each operator, over that of the widest. `θ` is 1 or more, so none overflows."""
        widest = int(self._arities[-1])
        powers = np.full(widest, (total + 2 - self._n) / (self._leaves * (total + 1)))
        powers[0] = 1
        return powers.cumprod()[widest - self._arities]

    def _reaches_its_mean(self, total: int) -> bool:
        weights = self._weights(total)  # `sum` may add in any order, and `cumsum` may not
        return bool(
            total * weights.cumsum()[-1] >= self._n * (weights * self._arities).cumsum()[-1]
        )

    def _row(self) -> Draws:
        n, best = self._n, self._total
        while True:
            uniforms = (self._stream.words(n + 1) >> 11) / 2**53
            row: Draws = self._ends.searchsorted(uniforms[:n], "right")
            total, chance = int(self._arities[row].sum()), 1.0
            for s in range(min(total, best), max(total, best)):
                a, b = (s + 1) * (best + 2 - n), (s + 2 - n) * (best + 1)
                chance *= min(a, b) / max(a, b)  # as g(s + 1) / g(s) is θ a / b
            if uniforms[n] < chance:
                return row

    def _places(self, length: int) -> NDArray[np.bool_]:
        """`n` uniform places: those with the least random numbers. A tie for last draws again."""
        while True:
            numbers = self._stream.words(length)
            places: NDArray[np.bool_] = numbers < np.partition(numbers, self._n)[self._n]
            if np.count_nonzero(places) == self._n:
                return places
