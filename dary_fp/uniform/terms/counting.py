"""The number of terms of a size, exactly."""

from collections import Counter, deque
from math import comb

from dary_fp.internal.errors import DaryError
from dary_fp.uniform.terms.symbols import Symbols

MAX_COUNTING_WORK = 400_000


def count(symbols: Symbols, sizes: range) -> int:
    """The number of terms whose size is in the range.

    With `l` leaves, let p(u) be the sum of (l + u)^k over the operators' arities `k`. By Lagrange's
    inversion, `n` times the number of terms of size `n` is the coefficient of u^(n - 1) in p(u)^n.
    """
    leaves = symbols.leaves.count
    _check_work(symbols, sizes)
    p = [0] * min(sizes[-1], symbols.widest + 1)  # no higher coefficient is needed
    for k, many in Counter(symbols.arities).items():
        for j in range(min(len(p), k + 1)):
            p[j] += many * comb(k, j) * leaves ** (k - j)
    return sum(_coefficient(p, n) // n if n else leaves for n in sizes)


def _coefficient(p: list[int], n: int) -> int:
    """The coefficient of u^(n - 1) in q = p^n. Each comes from the last few, by q' p = n p' q."""
    latest = deque([p[0] ** n], len(p))
    for m in range(1, n):
        pairs = enumerate(zip(p[1:], latest, strict=False), 1)
        latest.appendleft(sum(((n + 1) * j - m) * a * q for j, (a, q) in pairs) // (m * p[0]))
    return int(latest[0])


def _check_work(symbols: Symbols, sizes: range) -> None:
    """The time grows with the length of the coefficients, and with how many of them `p` has."""
    each = symbols.widest * symbols.leaves.count.bit_length() + len(symbols.operators).bit_length()
    total = len(sizes) * (sizes[0] + sizes[-1]) // 2
    if total * each > MAX_COUNTING_WORK:
        asked = f"n={total}" if len(sizes) == 1 else f"the sum of the sizes, {total:,},"
        raise DaryError(
            f"{asked} is past the limit of {MAX_COUNTING_WORK // each:,} for counting these terms. "
            f"That limit is on the work, which grows with n, with the greatest arity "
            f"({symbols.widest:,} here) and with the numbers of leaves and operators"
        )
