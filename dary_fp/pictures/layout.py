"""Tidy layout: children in order, parents centred, and subtrees as close as they can come."""

from functools import lru_cache
from typing import NamedTuple

from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree

GAP = 4  # the least distance between two nodes of one depth, unless another is asked for


class Layout(NamedTuple):
    """For each node in preorder. The leftmost node has x = 0."""

    xs: list[int]
    depths: list[int]
    parents: list[int]
    code: str

    @property
    def width(self) -> int:
        return max(self.xs)

    @property
    def height(self) -> int:
        return max(self.depths)


class _Outline(NamedTuple):
    """A subtree's root, and its leftmost and rightmost x at each depth, seen from that root."""

    node: int
    left: list[int]
    right: list[int]


def tidy(tree: Tree, gap: int = GAP) -> Layout:
    """The layout of a tree. A subtree looks the same wherever it hangs. O(n × height).

    >>> tidy(Tree.from_code("10100"), gap=2).xs
    [1, 0, 2, 1, 3]
    """
    return _tidy(tree.code, tree.d, gap)


def side_by_side(layouts: list[Layout], gap: int) -> list[int]:
    """How far to shift each layout so that they stand in a row, and then the row's width."""
    shifts = [0]
    for layout in layouts:
        shifts.append(shifts[-1] + layout.width + gap)
    shifts[-1] -= gap
    return shifts


@lru_cache(maxsize=64)  # the stages of a step show the same trees several times
def _tidy(code: str, d: int, gap: int) -> Layout:
    xs, outlines = [0] * len(code), []
    for node in reversed(range(len(code))):
        if code[node] == "0":
            outlines.append(_Outline(node, [0], [0]))
            continue
        children = [outlines.pop() for _ in range(d)]
        left: list[int] = []
        right: list[int] = []
        for child, shift in zip(children, _spread(children, gap), strict=True):
            xs[child.node] = shift
            left += [x + shift for x in child.left[len(left) :]]
            right[: len(child.right)] = [x + shift for x in child.right]
        outlines.append(_Outline(node, [0, *left], [0, *right]))
    parents, depths = (column.tolist() for column in trusted.ancestry(trusted.from_code(code, d)))
    for node in range(1, len(code)):
        xs[node] += xs[parents[node]]
    leftmost = min(xs)
    return Layout([x - leftmost for x in xs], depths, parents, code)


def _spread(children: list[_Outline], gap: int) -> list[int]:
    """Where the children go: midway between packing them leftwards and rightwards."""
    leftwards = _pack([(c.left, c.right) for c in children], gap, 1)
    rightwards = _pack([(c.right, c.left) for c in reversed(children)], gap, -1)[::-1]
    shifts = [(a + b) // 2 for a, b in zip(leftwards, rightwards, strict=True)]
    middle = (shifts[0] + shifts[-1]) // 2
    return [shift - middle for shift in shifts]


def _pack(sides: list[tuple[list[int], list[int]]], gap: int, sign: int) -> list[int]:
    """Shift each subtree, given by its near and far side, just clear of those before it."""
    shifts, reached = [0], list(sides[0][1])
    for near, far in sides[1:]:
        shift = sign * (gap + max(sign * (a - b) for a, b in zip(reached, near, strict=False)))
        reached[: len(far)] = [x + shift for x in far]
        shifts.append(shift)
    return shifts
