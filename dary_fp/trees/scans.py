"""Measures of a tree that take one pass over its code, and build no word.

A tree comes as the positions of its internal nodes. Each loop keeps a stack with an entry for
every subtree awaited, the next one on top. At the internal node of rank `j` and position `p`, that
top is at `d*j - p`, so the loops can leap over leaves. A stack's array could hold every node, but
the pages that it never reaches cost nothing.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dary_fp.internal.jit import Loop

Positions: TypeAlias = NDArray[np.intp]
Integers: TypeAlias = NDArray[np.int32]


def profile(internal: Positions, d: int) -> Integers:
    """The number of nodes at each depth.

    >>> profile(np.array([0, 2]), 2).tolist()
    [1, 2, 2]
    """
    counts = np.zeros(len(internal) + 1, np.int32)
    height = _count_depths(internal, d, _for_each_node(internal, d), counts)
    return counts[: height + 1].copy()


def total_depth(counts: Integers) -> int:
    """The sum of the depths of some nodes, from their number at each depth.

    >>> total_depth(np.array([1, 2, 2]))
    6
    """
    return int(counts @ np.arange(len(counts), dtype=np.int64))  # the default may have 32 bits


def ancestry(internal: Positions, d: int) -> tuple[Integers, Integers]:
    """The parent's position and the depth of each node. The root's parent is -1.

    >>> [column.tolist() for column in ancestry(np.array([0, 2]), 2)]
    [[-1, 0, 0, 2, 2], [0, 1, 1, 2, 2]]
    """
    awaited, parents, depths = (_for_each_node(internal, d) for _ in range(3))
    parents[0] = -1
    _find_parents(internal, d, awaited, parents, depths)
    return parents, depths


def ancestry_by_degrees(degrees: Sequence[int]) -> tuple[Integers, Integers]:
    """The same for any ordered tree, from each node's number of children.

    >>> [column.tolist() for column in ancestry_by_degrees([2, 1, 0, 0])]
    [[-1, 0, 1, 0], [0, 1, 2, 1]]
    """
    parents, depths = np.full(len(degrees), -1, np.int32), np.zeros(len(degrees), np.int32)
    _climb_to_parents(np.array(degrees, np.int32), parents, depths)
    return parents, depths


def subtrees(parents: Integers) -> tuple[Integers, Integers]:
    """The number of nodes and the height of the subtree at each node.

    >>> [column.tolist() for column in subtrees(np.array([-1, 0, 0, 2, 2], np.int32))]
    [[5, 1, 3, 1, 1], [2, 0, 1, 0, 0]]
    """
    sizes, heights = np.ones_like(parents), np.zeros_like(parents)
    _gather_upwards(parents, sizes, heights)
    return sizes, heights


def colless(internal: Positions) -> int:
    """In a binary tree, the sum over internal nodes of |leaves on the left - on the right|."""
    return _sum_imbalances(internal, _for_each_node(internal, 2))


def _for_each_node(internal: Positions, d: int) -> Integers:
    return np.zeros(d * len(internal) + 1, np.int32)


@Loop
def _count_depths(internal: Positions, d: int, awaited: Integers, counts: Integers) -> int:
    """`awaited` holds depths. The height is returned."""
    height, counts[0] = 0, 1
    for rank in range(len(internal)):
        top = d * rank - internal[rank]
        depth = awaited[top] + 1
        for child in range(d):
            awaited[top + child] = depth
        counts[depth] += d
        height = max(height, depth)
    return height


@Loop
def _find_parents(
    internal: Positions, d: int, awaited: Integers, parents: Integers, depths: Integers
) -> int:
    """`awaited` holds the positions of parents. The number of nodes is returned."""
    for rank in range(len(internal)):
        position = internal[rank]
        for child in range(d):
            awaited[d * rank - position + child] = position
        last = internal[rank + 1] if rank + 1 < len(internal) else len(parents) - 1
        for node in range(position + 1, last + 1):
            parents[node] = awaited[d * (rank + 1) - node]
            depths[node] = depths[parents[node]] + 1
    return len(parents)


@Loop
def _climb_to_parents(lacking: Integers, parents: Integers, depths: Integers) -> int:
    """A node's parent is the lowest node above the one before it that still lacks a child."""
    for node in range(1, len(parents)):
        parent = node - 1
        while not lacking[parent]:
            parent = parents[parent]
        lacking[parent] -= 1
        parents[node], depths[node] = parent, depths[parent] + 1
    return len(parents)


@Loop
def _sum_imbalances(internal: Positions, sizes: Integers) -> int:
    """Read backwards; `sizes` holds those of the subtrees still without a parent, and then 0s."""
    total = 0
    for rank in range(len(internal) - 1, -1, -1):
        top = 2 * rank - internal[rank]
        left, right = sizes[top + 1], sizes[top]
        total += abs(left - right)
        sizes[top + 1], sizes[top] = 0, left + right + 1
    return total


@Loop
def _gather_upwards(parents: Integers, sizes: Integers, heights: Integers) -> int:
    for node in range(len(parents) - 1, 0, -1):
        parent = parents[node]
        sizes[parent] += sizes[node]
        heights[parent] = max(heights[parent], heights[node] + 1)
    return len(parents)
