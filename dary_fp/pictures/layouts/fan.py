"""The layout "branches": edges of one length, which fan out from the root."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dary_fp.trees import scans
from dary_fp.trees.scans import Integers

Floats: TypeAlias = NDArray[np.float64]

_FAN = 0.8 * np.pi


def fan(parents: Integers, sizes: Integers | None = None) -> Floats:
    """A row (x, y) for each node, with the root at 0 and y pointing down. O(n).

    A child turns from its parent's direction as far as the centre of its span lies from the centre
    of the parent's descendants. The root's children share the whole circle.
    """
    nodes, sizes = np.arange(len(parents)), scans.subtrees(parents)[0] if sizes is None else sizes
    ends = nodes + sizes

    def summed_from_the_root(values: Floats) -> Floats:
        values[0] = 0
        return np.cumsum(values - np.bincount(ends, values)[:-1])

    centres = (nodes + sizes / 2 - parents - 1) / np.maximum(sizes[parents] - 1, 1) - 0.5
    angles = summed_from_the_root(centres * np.where(parents, _FAN, 2 * np.pi))
    steps = np.sin(angles), -np.cos(angles)
    return np.column_stack(list(map(summed_from_the_root, steps)))
