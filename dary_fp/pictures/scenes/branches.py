"""A tree drawn as branches: edges of one length, which fan out and thicken with their subtrees."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from dary_fp.interop import ancestry, to_parents
from dary_fp.pictures.layouts.fan import Floats, fan
from dary_fp.pictures.scenes.panels import Shown
from dary_fp.pictures.scenes.scale import Shades, paint
from dary_fp.pictures.shapes import INK, PAPER, Dot, Figure, Origin, Strokes
from dary_fp.trees import scans
from dary_fp.trees.scans import Integers

MOST_STROKES = 130_000  # which keeps a picture under 3 MB

_LONGEST_EDGE, _SHORTEST_STROKE, _MARGIN = 44, 1.5, 10  # pixels
_WIDTHS, _SHADES = 10, 24
_GOLDEN_RATIO = (1 + 5**0.5) / 2


def fitting(marked: Shown, side: float) -> float:
    """The length of an edge at which a tree fits a square."""
    return _edge(fan(to_parents(marked.tree)), side)


def draw(
    marked: Shown, shades: Shades | None, side: float, most: int = MOST_STROKES, edge: float = 0
) -> Figure:
    """A tree in a square of this side, with a bound on its strokes. The root is a dot. O(n)."""
    parents, depths = ancestry(marked.tree)
    sizes, heights = scans.subtrees(parents)
    points = fan(parents, sizes)
    edge = edge or _edge(points, side)
    points = (points - points.min(axis=0)) * edge + _MARGIN
    # One stroke stands for `stride` edges, and a twig of half as many is too small to see.
    stride = max(1, int(_SHORTEST_STROKE / edge))
    tips = np.flatnonzero((depths % stride == 0) & (heights >= stride // 2))[1:]
    if len(tips) > most:
        tips = tips[_largest(sizes[tips], most)]
    bases, total = tips, np.zeros(len(tips))
    for _ in range(stride):
        bases, total = (
            parents[bases].astype(np.intp),
            total + (0 if shades is None else shades[bases]),
        )
    ends = np.hstack([points[bases], points[tips]])
    weights = (sizes[tips] / len(sizes)) ** 0.4
    pen = float(np.clip(edge / 4, 0.6, 2))
    shapes = [*_strokes(ends, weights, None if shades is None else total / stride, pen, side / 220)]

    def dot(node: int, radius: float, fill: str) -> Dot:
        return Dot(tuple(points[node].tolist()), radius, INK, 1.5, fill)

    dots = [dot(0, 2 + side / 400, INK if shades is None else paint(shades[0]))]
    dots += (dot(node, 5, PAPER) for node in marked.positions)
    width, height = points.max(axis=0) + _MARGIN
    return Figure(width, height, [*shapes, *dots, Origin(dots[0].at, edge, edge)])


def _edge(points: Floats, side: float) -> float:
    return float(min(_LONGEST_EDGE, side / max(1, np.ptp(points, axis=0).max())))


def _largest(sizes: Integers, count: int) -> NDArray[np.bool_]:
    """Which sizes are the `count` largest. Among sizes that tie, an even spread is taken."""
    least = np.partition(sizes, -count)[-count]
    chosen: NDArray[np.bool_] = sizes > least
    tied = np.flatnonzero(sizes == least)
    chosen[tied[np.linspace(0, len(tied) - 1, count - chosen.sum()).astype(int)]] = True
    return chosen


def _strokes(
    ends: Floats, weights: Floats, shades: Shades | None, pen: float, trunk: float
) -> Iterator[Strokes]:
    """Strokes that look alike go together, thin ones first, so that no twig hides the trunk."""
    widths = (weights * _WIDTHS).astype(int)
    levels = np.zeros_like(widths) if shades is None else np.rint(shades * _SHADES).astype(int)
    turns = np.zeros_like(widths) if shades is None else _turns(levels)
    kinds = widths * (turns.max(initial=0) + 1) + turns
    order = np.argsort(kinds, kind="stable")
    for alike in np.split(order, np.flatnonzero(np.diff(kinds[order])) + 1) if len(ends) else []:
        colour = INK if shades is None else paint(levels[alike[0]] / _SHADES)
        yield Strokes((0, 0), ends[alike], colour, pen + trunk * widths[alike[0]] / _WIDTHS)


def _turns(levels: NDArray[np.int_]) -> NDArray[np.int_]:
    """When to paint each stroke, so that no shade tends to end on top where strokes overlap.

    A file is small only if many strokes of one shade are painted in one turn. But with a single
    turn for each shade, the last shade would hide the others. So the strokes are dealt into layers,
    whatever their shade: half into the lowest, a quarter into the next, and so on. However many
    strokes cover a spot, the highest layer there then has only one or two of them. To be fair
    between those, the layers go from pale to dark and from dark to pale alternately.
    """
    # These spread evenly between 0 and 1, as random numbers would, but are the same every time.
    lots = np.arange(1, len(levels) + 1) * _GOLDEN_RATIO % 1
    layers: NDArray[np.int_] = (-np.log2(lots)).astype(int)
    return layers * (_SHADES + 1) + np.where(layers % 2, _SHADES - levels, levels)
