"""Exact random integers. What a seed gives is promised for good, so nothing here may change it.

numpy keeps only one thing stable across releases: the raw 64-bit numbers of a named generator. All
else is derived from those here, with integer arithmetic.
"""

import hashlib
import secrets
from collections.abc import Iterator
from random import Random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dary_fp.internal.checks import MAX_SEED_BITS, natural
from dary_fp.internal.errors import DaryError, brief

Draws: TypeAlias = NDArray[np.int64]

_SEED_BITS = 53  # of a seed that we make up, so that it survives any JSON reader
_FEW = 4_096  # draws


def check_seed(seed: object) -> int:
    """The given seed, or a fresh one."""
    if seed is None:
        return secrets.randbits(_SEED_BITS)
    if not isinstance(seed, int):
        _refuse_a_generator(seed)
    number = natural(seed, "the seed")
    if number.bit_length() > MAX_SEED_BITS:
        raise DaryError(f"the seed {brief(number)} is past the limit of {MAX_SEED_BITS:,} bits")
    return number


def _refuse_a_generator(seed: object) -> None:
    ways = {
        Random: "rng.getrandbits(64)",
        np.random.Generator: "int(rng.integers(2**63))",
        np.random.RandomState: "int.from_bytes(rng.bytes(8))",
        np.random.BitGenerator: "rng.random_raw()",
        np.random.SeedSequence: "int(rng.generate_state(1, 'uint64')[0])",
    }
    for kind, way in ways.items():
        if isinstance(seed, kind):
            raise DaryError(
                f"the seed must be an integer, not a {kind.__name__}: "
                f"to take one from it, use seed={way}"
            )


def nth_seed(seed: int, index: int) -> int:
    """Seed number `index` of those that one seed stands for."""
    return int(Stream("seeds", seed, start=index).raw(1)[0]) >> 64 - _SEED_BITS


class Stream:
    """The random numbers of one seed for one purpose, from the index `start` on.

    Each draw takes exactly one number, so results do not depend on how draws are batched.

    >>> Stream("dice", 7).below(np.full(5, 6)).tolist()[2:] == (
    ...     Stream("dice", 7, start=2).below(np.full(3, 6)).tolist()
    ... )
    True
    """

    def __init__(self, purpose: str, seed: int, start: int = 0) -> None:
        self._purpose, self._seed, self._index = purpose, seed, start
        key = hashlib.sha256(f"{purpose}:{seed}".encode()).digest()
        # The seed is the key as an integer. numpy would split that into these parts, but slowly.
        parts = np.frombuffer(key[::-1], "<u4", count=-(-len(key.lstrip(b"\0")) // 4))
        self._generator = np.random.PCG64(parts.astype(np.uint32))
        if start:
            self._generator.advance(start)

    def raw(self, count: int) -> NDArray[np.uint64]:
        """The next `count` numbers, of 64 bits each."""
        self._index += count
        return self._generator.random_raw(count)

    def fractions(self, count: int) -> NDArray[np.float64]:
        """The next `count` numbers as uniform doubles in [0, 1): their top 53 bits, over 2**53."""
        return (self.raw(count) >> 11) / 2**53

    def below(self, bounds: Draws) -> Draws:
        """A uniform integer in `range(bound)` for each bound, row by row.

        It is the number's remainder, unless the number lies in the last, incomplete run of `bound`
        values below 2**64. That would be a bias, so such a draw comes from a stream of its own.
        """
        first, sizes = self._index, bounds.astype(np.int64, copy=False).ravel().view(np.uint64)
        numbers = self.raw(len(sizes))
        values = numbers % sizes
        # In a long array, the greatest values show more quickly that no draw is biased.
        if len(numbers) < _FEW or int(numbers.max()) + int(sizes.max()) > 2**64:
            for i in np.flatnonzero(numbers - values > -sizes).tolist():
                values[i] = self._again(first + i, int(sizes[i]))
        return values.view(np.int64).reshape(bounds.shape)

    def each_below(self, bound: int) -> Iterator[int]:
        """The draws of `below` for one bound, without end. For a few, this is quicker."""
        while True:
            for index, number in enumerate(self.raw(16).tolist(), self._index - 16):
                value = number % bound
                yield value if number - value <= 2**64 - bound else self._again(index, bound)

    def _again(self, index: int, bound: int) -> int:
        return next(Stream(f"{self._purpose}/{index}", self._seed).each_below(bound))


def subset_bounds(sizes: Draws, k: int) -> Draws:
    """For each size, the bounds of the `k` draws that `subsets` needs."""
    return sizes[:, None] + np.arange(1 - k, 1)


def subsets(draws: Draws, bounds: Draws) -> Draws:
    """Turn each row of draws into a uniform subset of `range(size)`, in increasing order.

    This is Floyd's algorithm: a draw that was already taken gives way to the largest value
    below its bound, which no earlier draw could reach.

    >>> subsets(np.array([[3, 1], [2, 2]]), subset_bounds(np.array([5, 5]), 2)).tolist()
    [[1, 3], [2, 4]]
    """
    chosen = np.sort(draws, axis=1)
    for row in set(np.nonzero(chosen[:, 1:] == chosen[:, :-1])[0].tolist()):
        taken: set[int] = set()
        for draw, bound in zip(draws[row].tolist(), bounds[row].tolist(), strict=True):
            taken.add(bound - 1 if draw in taken else draw)
        chosen[row] = sorted(taken)
    return chosen
