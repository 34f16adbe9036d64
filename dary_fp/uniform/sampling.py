"""One uniform tree in linear time, by the rotation principle.

Coins of any one bias make all sets of the same size equally likely to come up. Flipping uniformly
chosen nodes keeps that true, so the `n` internal nodes end as a uniform subset of all `d*n + 1`.
Each tree's code is the one excursion among `d*n + 1` distinct rotations, so each is as likely.
"""

from collections.abc import Iterator
from functools import cache
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from dary_fp.internal.checks import IntLike, check_size, natural
from dary_fp.trees import trusted
from dary_fp.trees.codes import Packed
from dary_fp.trees.tree import Tree
from dary_fp.trees.walks import first_minimum, first_minimum_of_bits
from dary_fp.uniform.randomness import Stream, check_seed

_BYTES_AT_ONCE = 1 << 15  # of packed bits, so that their coins stay in the processor's cache
_SHORT = 1_024  # nodes, up to which plain bytes are quicker than numpy's calls
_ZERO, _ONE = b"01"


def sample(d: IntLike, n: IntLike, *, seed: IntLike | None = None) -> Tree:
    """A uniform random tree with `n` internal nodes, each of which has `d` children. O(n).

    A `seed`, which is an integer from 0 up, gives the same tree every time. Without one, each call
    gives a fresh tree. One seed gives similar trees at two sizes, so give each size its own.

    >>> sample(2, 3, seed=7)
    Tree.from_code('1110000')
    >>> sample(3, 10**6, seed=7)
    <Tree d=3 n=1000000>
    """
    return next(samples(d, n, 1, seed=seed))


def samples(
    d: IntLike, n: IntLike, count: IntLike, *, seed: IntLike | None = None
) -> Iterator[Tree]:
    """`count` independent uniform trees, lazily. O(n) each.

    `d`, `n` and `seed` are as for `sample`, which gives the first of these trees.

    >>> [tree.n for tree in samples(2, 5, 3, seed=7)]
    [5, 5, 5]
    """
    d, n = check_size(d, n)
    seed = check_seed(seed)
    return (nth_sample(d, n, seed, index) for index in range(natural(count, "count")))


def nth_sample(d: int, n: int, seed: int, index: int) -> Tree:
    """Tree number `index` of a seed, which does not need those before it."""
    length = d * n + 1
    stream = Stream(f"sample {index}", seed)
    if length <= _SHORT:
        return trusted.from_code(_short_code(stream, d, n), d)
    bits = _toss(stream, length, 256 // d)
    _flip_until(stream, bits, length, n)
    start = first_minimum_of_bits(bits, length, d)
    return trusted.from_packed(Packed(_rotate(bits, length, start).tobytes(), length), d)


def _short_code(stream: Stream, d: int, n: int) -> str:
    """Toss, flip and rotate as below, at a byte a node."""
    length = d * n + 1
    coins = stream.raw(-(-length // 8)).astype("<u8", copy=False).tobytes()[:length]
    code = bytearray(coins.translate(_faces(256 // d)))
    ones, positions = code.count(_ONE), stream.each_below(length)
    wrong = _ONE if ones > n else _ZERO
    for _ in range(abs(ones - n)):
        while code[position := next(positions)] != wrong:
            pass
        code[position] ^= 1
    start = first_minimum([0, *accumulate(map({_ZERO: -1, _ONE: d - 1}.__getitem__, code))])
    return (code[start:] + code[:start]).decode()


@cache
def _faces(threshold: int) -> bytes:
    return (b"1" * threshold).ljust(256, b"0")


def _rotate(bits: NDArray[np.uint8], length: int, start: int) -> NDArray[np.uint8]:
    """The bits from `start` to the end, then those before `start`."""

    def window(first: int, count: int) -> NDArray[np.uint8]:
        return np.unpackbits(bits[first // 8 :], count=first % 8 + count)[first % 8 :]

    rotated = np.empty_like(bits)
    for done in range(0, length, 8 * _BYTES_AT_ONCE):
        first, count = (start + done) % length, min(8 * _BYTES_AT_ONCE, length - done)
        wrapped = max(0, first + count - length)
        ones = np.concatenate([window(first, count - wrapped), window(0, wrapped)])
        rotated[done // 8 : done // 8 + _BYTES_AT_ONCE] = np.packbits(ones)
    return rotated


def _toss(stream: Stream, length: int, threshold: int) -> NDArray[np.uint8]:
    """`length` packed bits, each a 1 when a random byte is below `threshold`."""
    bits = np.empty(-(-length // 8), np.uint8)
    for start in range(0, len(bits), _BYTES_AT_ONCE):
        part = bits[start : start + _BYTES_AT_ONCE]
        coins = stream.raw(len(part)).astype("<u8", copy=False).view(np.uint8)
        part[:] = np.packbits(coins < threshold)
    bits[-1] &= 0xFF << -length % 8 & 0xFF
    return bits


def _flip_until(stream: Stream, bits: NDArray[np.uint8], length: int, n: int) -> None:
    """Visit uniform positions, flipping those of the kind in excess, until `n` bits are 1."""
    ones = int(np.bitwise_count(bits).sum())
    excess, wrong, cells = abs(ones - n), int(ones > n), bits.data
    while excess:
        batch = min(4 * excess + 32, _BYTES_AT_ONCE)
        positions = stream.below(np.full(batch, length))
        seen = bits[positions >> 3] >> (7 - positions % 8) & 1
        for position in positions[seen == wrong].tolist():
            cell, shift = position >> 3, 7 - position % 8
            if cells[cell] >> shift & 1 == wrong:  # it may have come up earlier in this batch
                cells[cell] ^= 1 << shift
                excess -= 1
                if not excess:
                    return
