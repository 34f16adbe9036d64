"""The rule "nested": one leaf gets `d` children, and yet every tree is uniform.

Łuczak and Winkler proved that such a growth exists. To find the leaf, go down from the root. Of `k`
sibling subtrees, let the first have size `a` and all of them size `m`. Enter the first with the
chance that `entering` gives, and otherwise ask the same of the other `k - 1`.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from math import comb, isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dary_fp.growth.engines.links import Links, Swaps, blocks
from dary_fp.growth.rules.definition import Outcomes, PlainRule
from dary_fp.internal.errors import DaryError
from dary_fp.internal.jit import Loop
from dary_fp.internal.progress import report
from dary_fp.trees import scans, trusted
from dary_fp.trees.scans import Integers
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Stream

MAX_NESTED_SIZE, MAX_NESTED_EDGES = 200_000, 5_000_000  # which keep a growth to about a minute

_NUMBERS_AT_ONCE = 1 << 18  # more than the depth of any leaf


def entering(forests: Any, k: int, a: int, m: int) -> Any:
    """The chance that the first of `k` subtrees grows.

    `forests[k, m]` is the number of forests of `k` trees and size `m`, over any constant to the
    power `m`. That number is F_k(m) = k / (dm + k) · binom(dm + k, m). In a uniform forest, the
    first tree has size `j` with the chance P_m(j) = F_1(j) · F_(k-1)(m - j) / F_k(m). For the next
    forest to be uniform, the chance of going from `a` to `a + 1` must equal all that the sizes up
    to `a` lose:

        chance · P_m(a) = Σ_(j ≤ a) (P_m(j) - P_(m+1)(j))

    Over all `j` those terms add up to 0, so the shorter side of `a` is summed.
    """
    ratio, is_low = forests[k, m] / forests[k, m + 1], 2 * a <= m
    total = 0 * ratio
    for j in range(0 if is_low else a + 1, a + 1 if is_low else m + 1):
        total += forests[1, j] * (forests[k - 1, m - j] - ratio * forests[k - 1, m + 1 - j])
    flow = total if is_low else ratio * forests[1, m + 1] - total
    return flow / (forests[1, a] * forests[k - 1, m - a])


def scaled_forests(d: int, n: int) -> NDArray[np.float64]:
    """`forests` for sizes up to `n`, in doubles, with the constant d^d / (d-1)^(d-1).

    Each entry is its neighbour times a ratio near 1, so none overflows. Only + − × ÷ are used, in
    a fixed order, and these give the same bits wherever each is rounded to a double.
    """
    m, k = np.arange(n + 1.0), np.arange(2.0, d + 1)[:, None]
    factors = np.vstack([(d * m + 1) / (d * m + d), (d * m + k) * (d - 1) / ((d * m - m + k) * d)])
    table = np.zeros((d + 1, n + 1))
    table[1] = np.cumprod(np.append(1, np.cumprod(factors, axis=0)[-1, :-1]))
    table[2:] = k * (d * m + k - 1) / ((k - 1) * (d * m - m + k))
    np.cumprod(table[1:], axis=0, out=table[1:])
    return table


class _Drawer:
    """The steps of one leg.

    A step takes a varying count of numbers, so a leg cannot tell where a growth from the lone root
    would stand in the seed's stream. A leg from a larger tree has a stream of its own.
    """

    def __init__(self, start: int, seed: int) -> None:
        self._start = start
        self._stream_from = partial(Stream, f"nested from {start}" if start else "nested", seed)
        # To choose a leaf is slow, so this memo has the slots that the leg's first steps chose.
        # It may be shorter than the links that we are given, or longer.
        self._leaves = np.empty(0, np.int32)

    def __call__(self, links: Links, stop: int) -> Iterator[Swaps]:
        """First the steps whose leaves are known. Then `links` is the tree to choose more in."""
        if links.d == 1:
            yield from _lengthen(links, stop)
            return
        yield from self._swaps(links, stop, self._leaves)
        if links.n < stop:
            links.notes = links.notes or _Chooser(links.d)
            leaves = links.notes.choose(links, self._start, stop, self._stream_from)
            self._leaves = leaves
            yield from self._swaps(links, stop, leaves)

    def _swaps(self, links: Links, stop: int, leaves: Integers) -> Iterator[Swaps]:
        """The steps towards the size `stop`, as far as these leaves of the leg reach."""
        known = min(stop - self._start, len(leaves))
        for first, end in blocks(links.d, links.n - self._start, known):
            yield Swaps(leaves[first:end].astype(np.int64), np.zeros((end - first, 1), np.int64))


def _lengthen(links: Links, stop: int) -> Iterator[Swaps]:
    """A path has one leaf, so there is nothing to choose. After a step, it is in the last slot."""
    for first, end in blocks(1, links.n, stop):
        leaves = np.arange(first, end, dtype=np.int64)
        leaves[0] = links.slots[: first + 1].argmin()
        yield Swaps(leaves, np.zeros((end - first, 1), np.int64))


class _Chooser:
    """All that is needed to choose leaves in one tree. It stays with the links, from leg to leg.

    For each slot, `firsts` has the first slot of the node that hangs there, or 0 for a leaf.
    `sizes` has the size of that subtree, so `sizes[0]` is the size of the whole tree.

    For each step, `leaves` has the slot of the leaf that grew, and `depths` has its depth. No node
    ever moves, so these too can be read off the links.
    """

    def __init__(self, d: int) -> None:
        self._d, self._forests = d, np.empty((0, 0))
        self._firsts = self._sizes = self._leaves = self._depths = np.empty(0, np.int32)

    def __copy__(self) -> "_Chooser":
        twin = _Chooser(self._d)
        twin._forests = self._forests  # which is replaced, but never changed
        twin._firsts, twin._sizes = self._firsts.copy(), self._sizes.copy()
        twin._leaves, twin._depths = self._leaves.copy(), self._depths.copy()
        return twin

    def choose(
        self, links: Links, start: int, stop: int, stream_from: Callable[[int], Stream]
    ) -> Integers:
        """The leaves of a leg from the size `start` to `stop`. `links` are somewhere between."""
        self._prepare(links, stop)
        d, n, sizes = self._d, links.n, self._sizes
        # A step takes a number for each node above its leaf. So the tree tells how many have gone.
        used, fractions = int(self._depths[start:n].sum(dtype=np.int64)), np.empty(0)
        descend = _descend.job((stop - n) * d * isqrt(stop))
        for _, end in descend.slices(n, stop, worst=d * stop):
            while sizes[0] < end:
                if len(fractions) < stop:  # too few for the deepest leaf there could be
                    count = min(_NUMBERS_AT_ONCE, (stop - int(sizes[0])) * stop)
                    fractions = stream_from(used).fractions(count)
                taken = descend(fractions, d, end, self._forests, *self._arrays)
                fractions, used = fractions[taken:], used + taken
            if (stop - n) * stop > _NUMBERS_AT_ONCE:
                report("choosing leaves", end - n, stop - n)
        return self._leaves[start:stop].copy()

    @property
    def _arrays(self) -> tuple[Integers, Integers, Integers, Integers]:
        return self._firsts, self._sizes, self._leaves, self._depths

    def _prepare(self, links: Links, stop: int) -> None:
        """Make room up to the size `stop`, and catch up with steps that were not chosen here."""
        d = self._d
        if self._forests.shape[1] <= stop:
            room = stop + stop // 8
            self._forests = scaled_forests(d, room)
            self._firsts = _padded(self._firsts, d * room + 1)
            self._sizes = _padded(self._sizes, d * room + 1)
            self._leaves, self._depths = _padded(self._leaves, room), _padded(self._depths, room)
        if self._sizes[0] != links.n:
            self._firsts[:] = self._sizes[:] = 0
            preorder = links.numbers(is_ordered=False, by_slot=True)
            inner_slots = preorder[links.slots[preorder] > 0]
            _describe(inner_slots, links.slots[: len(preorder)], d, *self._arrays)


def _padded(array: Integers, length: int) -> Integers:
    return np.append(array, np.zeros(length - len(array), np.int32))


@Loop
def _describe(
    inner_slots: Integers,
    slots: Integers,
    d: int,
    firsts: Integers,
    sizes: Integers,
    leaves: Integers,
    depths: Integers,
) -> int:
    """Fill in a chooser's arrays, from the slots of the internal nodes in preorder."""
    for slot in inner_slots:  # a node comes after its parent
        step = slots[slot] - 1
        firsts[slot], leaves[step] = d * step + 1, slot
        depths[step] = depths[(slot - 1) // d] + 1 if slot else 0
    for rank in range(len(inner_slots) - 1, -1, -1):  # and backwards, after its children
        slot = inner_slots[rank]
        sizes[slot] = 1
        for child in range(firsts[slot], firsts[slot] + d):
            sizes[slot] += sizes[child]
    return int(sizes[0])


@Loop
def _descend(
    fractions: NDArray[np.float64],
    d: int,
    stop: int,
    forests: NDArray[np.float64],
    firsts: Integers,
    sizes: Integers,
    leaves: Integers,
    depths: Integers,
) -> int:
    """Choose leaves, with a fraction for each node passed. The count used is returned."""
    used = 0
    while sizes[0] < stop and used + sizes[0] <= len(fractions):
        n, slot, depth = sizes[0], 0, 0
        while firsts[slot]:
            m, passing = sizes[slot] - 1, 1.0
            sizes[slot] += 1
            slot = firsts[slot]
            for k in range(d, 1, -1):
                passing *= 1 - entering(forests, k, sizes[slot], m)
                if fractions[used + depth] >= passing:
                    break
                slot, m = slot + 1, m - sizes[slot]
            depth += 1
        firsts[slot], sizes[slot], leaves[n], depths[n] = d * n + 1, 1, slot, depth
        used += depth
    return used


class _ExactForests(dict[tuple[int, int], Fraction]):
    def __init__(self, d: int) -> None:
        self._d = d

    def __missing__(self, key: tuple[int, int]) -> Fraction:
        (k, m), d = key, self._d
        return self.setdefault(key, Fraction(k * comb(d * m + k, m), d * m + k))


def _outcomes(tree: Tree) -> Outcomes:
    code, d, forests = tree.code, tree.d, _ExactForests(tree.d)
    lengths = scans.subtrees(trusted.ancestry(tree)[0])[0].tolist()
    chances = {0: Fraction(1)}
    for position, symbol in enumerate(code):
        chance, child, m = chances.pop(position), position + 1, (lengths[position] - 1) // d - 1
        if symbol == "0":
            yield code[:position] + "1" + "0" * d + code[child:], chance
            continue
        for k in range(d, 0, -1):
            a = (lengths[child] - 1) // d
            chances[child] = chance * entering(forests, k, a, m) if k > 1 else chance
            chance, child, m = chance - chances[child], child + lengths[child], m - a


def _check(d: int, n: int) -> None:
    if n > MAX_NESTED_SIZE or d * n > MAX_NESTED_EDGES:
        raise DaryError(
            f"d={d} and n={n} is past the limit for the rule 'nested', whose time grows as n²: "
            f"n must be at most {MAX_NESTED_SIZE:,}, and d*n at most {MAX_NESTED_EDGES:,}"
        )


RULE = PlainRule(
    name="nested",
    drawer=_Drawer,
    outcomes=_outcomes,
    count_outcomes=lambda d, n: (d - 1) * n + 1,
    keeps_words=True,
    work=lambda d, n: 10 * d * n + n * n // 1_000,
    check=_check,
)
