"""Counting, listing and ranking the trees of one size, in the order of their codes."""

from collections.abc import Iterator
from math import comb

from dary_fp.internal.checks import (
    MAX_COUNTED_SIZE,
    MAX_RANKED_WORK,
    IntLike,
    check_size,
    instance,
    within,
)
from dary_fp.internal.errors import DaryError
from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree


def count(d: IntLike, n: IntLike) -> int:
    """The number of trees with `n` internal nodes of `d` children each: a Fuss–Catalan number.

    >>> [count(3, n) for n in range(7)]
    [1, 1, 3, 12, 55, 273, 1428]
    """
    d, n = check_size(d, n)
    if n > MAX_COUNTED_SIZE:
        raise DaryError(f"n={n} is past the limit of {MAX_COUNTED_SIZE:,} for counting trees")
    return comb(d * n + 1, n) // (d * n + 1)


def all_trees(d: IntLike, n: IntLike) -> Iterator[Tree]:
    """Every tree with `n` internal nodes of `d` children each, lazily and by code. O(n) each.

    >>> [tree.code for tree in all_trees(2, 3)]
    ['1010100', '1011000', '1100100', '1101000', '1110000']
    """
    d, n = check_size(d, n)
    return (trusted.from_code(code, d) for code in _codes(d, n))


def rank(tree: Tree) -> int:
    """The index of a `tree` in `all_trees`. Inverse: `unrank`. O(n²).

    >>> rank(Tree.from_code("1100100"))
    2
    """
    ways = _Completions(instance(tree, Tree, "the tree").d, tree.n)
    index = 0
    for symbol in tree.code.rstrip("0"):
        if symbol == "1":
            index += ways.with_leaf
        ways.take(symbol)
    return index


def unrank(d: IntLike, n: IntLike, rank: IntLike) -> Tree:
    """The tree whose index in `all_trees(d, n)` is `rank`. Inverse: `rank`. O(n²).

    >>> unrank(2, 3, 2)
    Tree.from_code('1100100')
    """
    d, n = check_size(d, n)
    ways = _Completions(d, n)
    index, symbols = within(rank, "rank", 0, ways.total - 1), []
    while ways.internal:
        symbol = "1" if index >= ways.with_leaf else "0"
        if symbol == "1":
            index -= ways.with_leaf
        ways.take(symbol)
        symbols.append(symbol)
    return trusted.from_code("".join(symbols).ljust(d * n + 1, "0"), d)


def _codes(d: int, n: int) -> Iterator[str]:
    """Each code turns the last `0` that can be a `1` into one, then ends as early as it can."""
    start = ""
    while True:
        ones = start.count("1")
        awaited = d * ones + 1 - len(start)
        code = start + "0" * (awaited - 1) + ("1" + "0" * (d - 1)) * (n - ones) + "0"
        yield code
        if (last := code.rfind("01")) < 0:
            return
        start = code[:last] + "1"


class _Completions:
    """The number of ways to finish a code, kept up as its symbols are read.

    With `r` internal nodes left for `h` awaited subtrees, and `L = d*r + h` symbols to go, the
    rotation principle gives `comb(L, r) * h / L`. One symbol changes that by a small ratio.
    """

    def __init__(self, d: int, n: int) -> None:
        if d * n * n > MAX_RANKED_WORK:
            raise DaryError(
                f"d={d} and n={n} is past the limit for ranks: "
                f"d*n*n must be at most {MAX_RANKED_WORK:,}"
            )
        self._d, self._awaited = d, 1
        self.internal, self.total, self.with_leaf = n, count(d, n), 0

    def take(self, symbol: str) -> None:
        if symbol == "1":
            self.total -= self.with_leaf
            self.internal, self._awaited = self.internal - 1, self._awaited + self._d - 1
        else:
            self.total, self._awaited = self.with_leaf, self._awaited - 1
        r, h = self.internal, self._awaited
        if r:
            left = self._d * r + h
            self.with_leaf = self.total * ((h - 1) * (left - r)) // (h * (left - 1))
