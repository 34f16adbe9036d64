r"""The depth of one node after every step, kept up while the steps are taken on links.

A step hangs a few subtrees from its new node, and moves nothing else. So it is enough to ask
whether the top of one of those lies on the *path* from the root down to our node.

    none does                                       the depth stays
    one does, and the new node is in its place      the depth is 1 more
    otherwise, the path was cut                     we walk up the new path, and count

A walk costs the depth. But a random step cuts the path with a chance of about the depth over the
size, and in a uniform tree the depth is about the square root of the size. So walks cost O(d) a
step on average.
"""

from collections.abc import Iterable

import numpy as np

from dary_fp.growth.engines.links import AHEAD, INDEX, Links, Swaps, fetch, take_step
from dary_fp.internal.jit import Loop
from dary_fp.trees.scans import Integers
from dary_fp.uniform.randomness import Draws

_OURS = 0  # stands for our node, which may be a leaf, among the numbers of internal nodes


def of_swaps(links: Links, position: int, swaps: Iterable[Swaps], n: int) -> Integers:
    """The depth of the node at a position of these links, in each tree up to the size `n`."""
    d, start = links.d, links.n
    above, walks = np.zeros(n + 1, np.int32), np.zeros(n + 1, np.int32)
    inner = np.flatnonzero(links.slots[: d * start + 1] > 0)
    above[links.slots[inner]] = inner
    above[_OURS] = links.numbers(is_ordered=False, by_slot=True)[position]
    ours, depths = int(links.slots[above[_OURS]]), np.empty(n - start + 1, np.int32)
    depths[0] = _walk_first.job(start)(d, above, walks)
    take = _take_and_follow.job(4 * d * (n - start))
    for edges, choices in links.prepare(swaps, n):
        deepest = int(depths[links.n - start]) + len(edges)  # a step adds 1 to the depth at most
        for i, j in take.slices(0, len(edges), worst=d + deepest):
            size = links.n + i
            found = depths[size - start :]
            take(edges[i:j], choices[i:j], d, size, links.slots, ours, above, walks, found)
    return depths


# In the loops, `above` has the slot that each node hangs from. `walks` has the number of the last
# walk that passed each node. So those on the path have the same number as ours, and an old path
# need not be wiped out.


@Loop
def _walk_first(d: int, above: Integers, walks: Integers) -> int:
    return _walk_up(d, above, walks)


@Loop
def _take_and_follow(
    edges: Draws,
    choices: Draws,
    d: int,
    n: int,
    slots: Integers,
    ours: int,
    above: Integers,
    walks: Integers,
    depths: Integers,
) -> int:
    """Take the steps from size `n` on. `ours` is our node as a slot holds it, at `depths[0]`."""
    seen = 0
    for start in range(0, len(edges), AHEAD):
        stop = min(len(edges), start + AHEAD)
        seen ^= fetch(edges, choices, start, stop, d * n, slots)
        for k in range(start & INDEX, stop):
            take_step(edges, choices, k, d, n + k, slots)
            new, depth, is_cut = n + k + 1, depths[k], False
            above[new] = edges[k]
            for slot in range(d * (new - 1) + 1, d * new + 1):
                held = slots[slot & INDEX]
                if held != ours and held <= 0:  # another leaf
                    continue
                child = _OURS if held == ours else held & INDEX
                if walks[child] == walks[_OURS]:
                    is_cut |= above[child] != edges[k]
                    walks[new], depth = walks[_OURS], depth + 1
                above[child] = slot
            depths[k + 1] = _walk_up(d, above, walks) if is_cut else depth
    return seen


def _walk_up(d: int, above: Integers, walks: Integers) -> int:
    """Give the nodes on the path a new number, and return our depth."""
    walks[_OURS] += 1
    slot, depth = above[_OURS], 0
    while slot:
        parent = ((slot - 1) // d + 1) & INDEX
        walks[parent] = walks[_OURS]
        slot, depth = above[parent], depth + 1
    return depth
