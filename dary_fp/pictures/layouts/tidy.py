"""Tidy layout: children in order, parents centred, and subtrees as close as they can come."""

from functools import lru_cache
from itertools import repeat
from typing import NamedTuple, TypeAlias

import numpy as np

from dary_fp.trees.scans import Integers

GAP = 4  # the least distance between two nodes of one depth, unless another is asked for


class Layout(NamedTuple):
    """For each node in preorder. The leftmost node has x = 0."""

    xs: list[int]
    depths: list[int]
    parents: list[int]
    code: str  # 1 for a node with children, and 0 for a leaf

    @property
    def width(self) -> int:
        return max(self.xs)

    @property
    def height(self) -> int:
        return max(self.depths)


class _Outline(NamedTuple):
    """A subtree's leftmost and rightmost x at each depth, seen from its root.

    The deepest come first, and each is stored less `offset`. So a parent can take over the lists
    of its tallest child, and need touch only the depths that another child reaches too.
    """

    node: int
    offset: int
    left: list[int]
    right: list[int]

    def top(self, depths: int) -> "_Sides":
        """Both sides from the root down, for this number of `depths` at most."""
        left, right = (side[: -depths - 1 : -1] for side in (self.left, self.right))
        return [x + self.offset for x in left], [x + self.offset for x in right]


_Gaps: TypeAlias = int | tuple[int, ...]
_Sides: TypeAlias = tuple[list[int], list[int]]


def tidy(parents: Integers, gap: _Gaps = GAP) -> Layout:
    """The layout of a tree. `gap` may be given for each depth. O(n).

    >>> tidy(np.array([-1, 0, 0, 2, 2], np.int32), gap=2).xs
    [1, 0, 2, 1, 3]
    """
    return _tidy(parents.tobytes(), gap)


def side_by_side(layouts: list[Layout], gap: int) -> list[int]:
    """How far to shift each layout so that they stand in a row, and then the row's width."""
    shifts = [0]
    for layout in layouts:
        shifts.append(shifts[-1] + layout.width + gap)
    shifts[-1] -= gap
    return shifts


@lru_cache(maxsize=64)  # the stages of a step show the same trees several times
def _tidy(packed: bytes, gap: _Gaps) -> Layout:
    parents = np.frombuffer(packed, np.int32).tolist()
    xs, depths, degrees = ([0] * len(parents) for _ in range(3))
    for node, parent in enumerate(parents[1:], 1):
        depths[node], degrees[parent] = depths[parent] + 1, degrees[parent] + 1
    code, outlines = "".join(["1" if degree else "0" for degree in degrees]), []
    for node in reversed(range(len(code))):
        if not degrees[node]:
            outlines.append(_Outline(node, 0, [0], [0]))
            continue
        children = [outlines.pop() for _ in range(degrees[node])]
        gaps = gap if isinstance(gap, int) else gap[depths[node] + 1 :]
        outlines.append(_join(node, children, gaps, xs))
    for node in range(1, len(code)):
        xs[node] += xs[parents[node]]
    leftmost = min(xs)
    return Layout([x - leftmost for x in xs], depths, parents, code)


def _join(node: int, children: list[_Outline], gap: _Gaps, xs: list[int]) -> _Outline:
    """The outline of a parent. How far from it each child lies goes into `xs`."""
    *shorter, tallest = sorted(children, key=lambda child: len(child.left))
    shared = len(shorter[-1].left) if shorter else 0
    left: list[int] = []
    right: list[int] = []
    if shared:
        tops = [child.top(shared) for child in children]
        for child, (near, far), shift in zip(children, tops, _spread(tops, gap), strict=True):
            xs[child.node] = shift
            left += [x + shift for x in near[len(left) :]]
            right[: len(far)] = [x + shift for x in far]
    offset = tallest.offset + xs[tallest.node]
    for side, top in (tallest.left, left), (tallest.right, right):
        side[len(side) - shared :] = [x - offset for x in (*reversed(top), 0)]
    return _Outline(node, offset, tallest.left, tallest.right)


def _spread(children: list[_Sides], gap: _Gaps) -> list[int]:
    """Where the children go: midway between packing them leftwards and rightwards."""
    leftwards = _pack(children, gap, 1)
    rightwards = _pack([(right, left) for left, right in reversed(children)], gap, -1)[::-1]
    shifts = [(a + b) // 2 for a, b in zip(leftwards, rightwards, strict=True)]
    middle = (shifts[0] + shifts[-1]) // 2
    return [shift - middle for shift in shifts]


def _pack(sides: list[_Sides], gap: _Gaps, sign: int) -> list[int]:
    """Shift each subtree, given by its near and far side, just clear of those before it."""
    shifts, reached = [0], list(sides[0][1])
    for near, far in sides[1:]:
        rows = zip(reached, near, repeat(gap) if isinstance(gap, int) else gap, strict=False)
        shift = sign * max(sign * (a - b) + least for a, b, least in rows)
        reached[: len(far)] = [x + shift for x in far]
        shifts.append(shift)
    return shifts
