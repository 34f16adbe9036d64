"""The height after every step, kept up while the steps are taken on links.

Each slot remembers the height of what hangs from it. After a step, those heights are corrected
upwards from each place that changed, until one is found to be right.
"""

from collections.abc import Iterable

import numpy as np

from dary_fp.growth.engines.links import AHEAD, INDEX, Links, Swaps, fetch, take_step
from dary_fp.internal.jit import Loop
from dary_fp.trees.scans import Integers
from dary_fp.uniform.randomness import Draws


def of_swaps(links: Links, swaps: Iterable[Swaps], n: int) -> Integers:
    """The height of each tree, from that of fresh links up to the size `n`.

    A step costs O(d) for each height that it changes, which in a comb is most of them.
    """
    d, start = links.d, links.n
    if d == 1:  # in a path, a step would change every height above it
        return np.arange(start, n + 1, dtype=np.int32)
    above, tall = np.zeros(n + 1, np.int32), np.zeros(d * n + 1, np.int32)
    heights, cut = np.zeros(n - start + 1, np.int32), np.empty(d + 1, np.int32)
    heights[0] = _measure_first.job(d * start)(links.slots, d, start, above, tall)
    take = _take_and_measure.job(10 * d * (n - start))
    for edges, choices in links.prepare(swaps, n):
        highest = int(tall[0]) + len(edges)  # a step adds 1 to the height at most
        for i, j in take.slices(0, len(edges), worst=d * highest):
            size = links.n + i
            found = heights[size + 1 - start :]
            take(edges[i:j], choices[i:j], d, size, links.slots, above, tall, cut, found)
    return heights


# In the loops, `above` has the slot that each internal node hangs from, and `tall` the height of
# what hangs from each slot.


@Loop
def _measure_first(slots: Integers, d: int, n: int, above: Integers, tall: Integers) -> int:
    """Fill both in, and return the height. In a first tree, lower nodes have earlier slots."""
    for turn in range(1, d * n + 2):
        slot = turn if turn <= d * n else 0
        node = slots[slot]
        if node > 0:
            above[node] = slot
            for child in range(d * (node - 1) + 1, d * node + 1):
                tall[slot] = max(tall[slot], tall[child] + 1)
    return int(tall[0])


@Loop
def _take_and_measure(
    edges: Draws,
    choices: Draws,
    d: int,
    n: int,
    slots: Integers,
    above: Integers,
    tall: Integers,
    cut: Integers,
    heights: Integers,
) -> int:
    """Take the steps from size `n` on. `cut` is room for the slots that one step changes."""
    seen = 0
    for start in range(0, len(edges), AHEAD):
        stop = min(len(edges), start + AHEAD)
        seen ^= fetch(edges, choices, start, stop, d * n, slots)
        for k in range(start & INDEX, stop):
            take_step(edges, choices, k, d, n + k, slots)
            above[n + k + 1] = edges[k]
            _correct(slots, d, d * (n + k) + 1, above, tall, cut)
            heights[k] = tall[0]
    return seen


def _correct(
    slots: Integers, d: int, first: int, above: Integers, tall: Integers, cut: Integers
) -> None:
    """Go up from the new node, and from where each child was, until a height is unchanged."""
    cut[0], count = first, 1
    for slot in range(first, first + d):
        child = slots[slot]
        if child > 0:
            was = above[child]
            above[child], cut[count] = slot, was
            tall[slot], tall[was] = tall[was], 0
            count += 1
    for i in range(count):
        slot = cut[i]
        while slot:
            node, height = ((slot - 1) // d) & INDEX, 0
            for sibling in range(d * node + 1, d * node + d + 1):
                height = max(height, tall[sibling & INDEX])
            slot = above[node + 1]
            if tall[slot & INDEX] == height + 1:
                break
            tall[slot & INDEX] = height + 1
