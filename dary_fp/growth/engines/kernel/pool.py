"""The kernel's memory: a pool of nodes, each with room for one piece of a code."""

from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Bits: TypeAlias = NDArray[np.uint64]  # 64 to an item, high bits first
Row: TypeAlias = NDArray[np.int32]  # the numbers of one step

ROOM = 2048  # bits in a node's piece, at most
FILL = 1792  # bits in a piece when a rope is built, so that it can grow in place
NODES_A_MARK = 4  # a step takes fewer than this many unused nodes, times d + 2
NIL = 0  # the empty rope; all its fields stay 0

# `length`, `total` and `least` describe the walk of the whole rope under a node, as in
# `trees.rope`. The `own_` fields describe its piece, which is read between `left` and `right`.
NODE = np.dtype(
    [("left", "u4"), ("right", "u4")]
    + [(prefix + name, "i4") for prefix in ("", "own_") for name in ("length", "total", "least")]
)
BYTE = np.dtype([("total", "i4"), ("least", "i4")])


class Pool(NamedTuple):
    d: int
    nodes: NDArray[Any]  # of NODE
    bits: Bits  # the piece of node i starts at bit i * ROOM, high bits first
    bytes: NDArray[Any]  # of BYTE: the walk of each pattern of 8 bits
    path: NDArray[np.uint32]  # the nodes from a root down to the one last sought
    free: NDArray[np.uint32]  # how many nodes are unused, then those nodes
    forest: NDArray[np.uint32]  # the d ropes that Cut gives


def new_pool(d: int, length: int) -> Pool:
    """A pool with ample room for a code that reaches `length` bits."""
    size = 4 * (length // FILL) + 2 * NODES_A_MARK * (d + 2)
    free = np.arange(size, 0, -1, dtype=np.uint32)
    free[0] = size - 1
    bits = np.zeros(size * ROOM // 64 + 1, np.uint64)
    path, forest = np.zeros(size, np.uint32), np.zeros(d, np.uint32)
    return Pool(d, np.zeros(size, NODE), bits, _byte_walks(d), path, free, forest)


@lru_cache(maxsize=16)
def _byte_walks(d: int) -> NDArray[Any]:
    patterns = np.unpackbits(np.arange(256, dtype=np.uint8)).reshape(256, 8)
    heights = (patterns.astype(np.int32) * d - 1).cumsum(axis=1)
    table = np.zeros(256, BYTE)
    table["total"], table["least"] = heights[:, -1], heights.min(axis=1, initial=0)
    return table
