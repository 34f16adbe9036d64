"""Charts: the depths and the profile of a large tree, and the heights of a growth."""

from collections.abc import Iterator
from math import ceil, floor, log10, pi, sqrt

import numpy as np
from numpy.typing import NDArray

from dary_fp.growth.histories.growth import Growth, rule_of
from dary_fp.internal.errors import brief
from dary_fp.interop import to_depths
from dary_fp.pictures.scenes.panels import Panel
from dary_fp.pictures.shapes import (
    FAINT,
    INK,
    LIGHT_BLUE,
    LIGHT_RED,
    MUTED,
    PALETTE,
    PAPER,
    Dot,
    Element,
    Figure,
    Label,
    Line,
    Origin,
)
from dary_fp.trees.tree import Tree

_LEFT, _TOP, _HEIGHT = 64, 24, 300
_WIDTH, _BETWEEN, _PROFILE = 760, 44, 200
_BASE, _SIDE = _TOP + _HEIGHT, _LEFT + _WIDTH + _BETWEEN
_EVENLY = 201  # points of a smooth curve
_MOST_MEASURED = 10**8  # nodes, in all the trees of an own rule; past that, only some are measured


def draw(panel: Panel) -> Figure:
    """The trees of a panel, one after another. Marks are ringed. O(nodes)."""
    parts = [to_depths(m.tree) for m in panel.trees]
    depths = np.concatenate(parts) if len(parts) > 1 else parts[0]
    profile = np.bincount(depths)
    last, deepest, widest = max(1, len(depths) - 1), max(1, len(profile) - 1), int(profile.max())

    def along(position: float, depth: float) -> tuple[float, float]:
        return _LEFT + _WIDTH * position / last, _BASE - _HEIGHT * depth / deepest

    def aside(nodes: float, depth: float) -> tuple[float, float]:
        return _SIDE + _PROFILE * nodes / widest, _BASE - _HEIGHT * depth / deepest

    shapes = list(_levels(deepest, [(_LEFT, _WIDTH), (_SIDE, _PROFILE)]))
    starts, lows, highs = envelope(depths, 2 * _WIDTH)
    crest = [along(x, y) for x, y in zip(starts, highs, strict=True)]
    trough = [along(x, y) for x, y in zip(starts, lows, strict=True)]
    shapes.append(Line([along(0, 0), *crest, along(last, 0)], "none", 0, LIGHT_BLUE))
    shapes.append(Line(crest + trough[::-1], PALETTE[0], 0.7, PALETTE[0]))
    starts, _, highs = envelope(profile, 2 * _HEIGHT)
    outline = [aside(nodes, depth) for depth, nodes in zip(starts, highs, strict=True)]
    shapes.append(Line([aside(0, 0), *outline, aside(0, deepest)], PALETTE[1], 0.8, LIGHT_RED))
    first = 0
    for marked in panel.trees:
        for mark in (first + position for position in marked.positions):
            shapes.append(Dot(along(mark, int(depths[mark])), 4, INK, 1.5, PAPER))
        first += len(marked.tree)
    shapes += _axis(_LEFT, _WIDTH, last, 6, "position in preorder")
    shapes += _axis(_SIDE, _PROFILE, widest, 4, "nodes at this depth")
    tree = panel.trees[0].tree
    n = (panel.nodes - len(panel.trees)) // tree.d
    size = f"d = {tree.d}, n = {n:,}" if isinstance(tree, Tree) else f"{panel.nodes:,} nodes"
    facts = f"{size}, height {len(profile) - 1:,}, width {widest:,}"
    shapes.append(Label((_LEFT - 8, 12), "depth", 12, anchor="end"))
    shapes.append(Label((_SIDE + _PROFILE, 12), facts, 12, anchor="end"))
    shapes.append(Origin(along(0, 0), _WIDTH / last, _HEIGHT / deepest))
    return Figure(_SIDE + _PROFILE + 24, _BASE + 42, shapes)


def heights(h: Growth) -> Figure:
    """The height of every tree against k, beside the mean of large uniform trees."""
    even = np.unique(np.linspace(0, h.n, _EVENLY).round().astype(int)).tolist()
    first = h[0].n
    if not rule_of(h).follows_nodes and h.d * h.n * (first + h.n) > _MOST_MEASURED:
        sizes, found = even, [h[k].height for k in even]
    else:
        sizes, found = extremes(h.heights(), 2 * _WIDTH)
    has_mean = h.d > 1 and first + h.n >= 100
    means = [sqrt(2 * pi * (h.d * (first + k) + 1) / (h.d - 1)) for k in even if has_mean]
    last, top = max(1, h.n), max(1, *found, *map(ceil, means))

    def at(k: float, height: float) -> tuple[float, float]:
        return _LEFT + _WIDTH * k / last, _BASE - _HEIGHT * height / top

    shapes = [
        *_levels(top, [(_LEFT, _WIDTH)]),
        *_axis(_LEFT, _WIDTH, last, 6, "k, the number of steps"),
    ]
    if means:
        shapes.append(Line(list(map(at, even, means)), PALETTE[1], 1.5))
        shapes.append(
            Label((_LEFT + _WIDTH, _BASE - 8), "mean of large uniform trees", 12, PALETTE[1], "end")
        )
    shapes.append(Line(list(map(at, sizes, found)), PALETTE[0], 1.5 if h.n < _WIDTH else 1))
    shapes.append(Dot(at(h.n, found[-1]), 3, PALETTE[0], 0, PALETTE[0]))
    facts = f"d = {h.d}, n = {h.n:,}" + f" from size {first:,}" * bool(first) + f", rule {h.rule}"
    facts += f", seed {brief(h.seed)}" * (h.seed is not None)
    shapes.append(Label((_LEFT - 8, 12), "height", 12, anchor="end"))
    shapes.append(Label((_LEFT + _WIDTH, 12), facts, 12, anchor="end"))
    return Figure(_LEFT + _WIDTH + 30, _BASE + 42, shapes)


def extremes(values: NDArray[np.integer], runs: int) -> tuple[list[int], list[int]]:
    """The indices and values of both ends, and of the least and the greatest of each run.

    >>> extremes(np.array([2, 9, 1, 2, 1, 0, 3, 2]), 1)
    ([0, 1, 5, 7], [2, 9, 0, 2])
    """
    length, kept = -(-len(values) // runs), {0, len(values) - 1}
    for start in range(0, len(values), length):
        run = values[start : start + length]
        kept |= {start + int(run.argmin()), start + int(run.argmax())}
    return sorted(kept), values[sorted(kept)].tolist()


def envelope(values: NDArray[np.integer], runs: int) -> tuple[list[int], list[int], list[int]]:
    """Cut `values` into `runs` parts at most: the start, the least and the greatest of each.

    >>> envelope(np.array([0, 9, 1, 2, 0, 3]), 2)
    ([0, 3], [0, 0], [9, 3])
    """
    runs = min(runs, len(values))
    starts = [run * len(values) // runs for run in range(runs)]  # numpy's product could overflow
    lows, highs = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    return starts, lows.tolist(), highs.tolist()


def _levels(top: int, spans: list[tuple[int, int]]) -> Iterator[Element]:
    for level in _ticks(top, 6):
        y = _BASE - _HEIGHT * level / top
        yield from (Line([(left, y), (left + width, y)], FAINT, 0.6) for left, width in spans)
        yield Label((_LEFT - 8, y + 4), f"{level:,}", 11, anchor="end")


def _axis(left: float, width: float, end: int, ticks: int, name: str) -> Iterator[Line | Label]:
    yield Line([(left, _BASE), (left + width, _BASE)], MUTED, 1)
    for value in _ticks(end, ticks):
        x = left + width * value / end
        yield Line([(x, _BASE), (x, _BASE + 4)], MUTED, 1)
        yield Label((x, _BASE + 18), f"{value:,}", 11, anchor="middle")
    yield Label((left + width / 2, _BASE + 37), name, 12, anchor="middle")


def _ticks(end: int, most: int) -> range:
    """Round numbers from 0 to `end`."""
    power = 10 ** max(0, floor(log10(end / most)))
    return range(0, end + 1, next(m * power for m in (1, 2, 5, 10) if end <= most * m * power))
