"""A growth as the frames of a film: one size, one scale of lengths, and one of colours."""

import numpy as np

from dary_fp.growth.histories.growth import Growth, rule_of
from dary_fp.internal.errors import DaryError
from dary_fp.internal.progress import report
from dary_fp.pictures.layouts.choice import BRANCHES, PROFILE, TIDY, choose
from dary_fp.pictures.scenes import branches, nodes, scale
from dary_fp.pictures.scenes.figure import with_title
from dary_fp.pictures.scenes.labels import Labels, check_labels
from dary_fp.pictures.scenes.stages import stages
from dary_fp.pictures.scenes.tracking import PLAIN
from dary_fp.pictures.shapes import INK, Figure, Label, headed

MAX_FRAMES = 51

_FEWEST_FRAMES, _MOST_NODES = 6, 20_000_000  # a very large tree gets fewer frames, to save time
_SIDE, _STROKES = 640, 40_000


def frames(growth: Growth, title: str, layout: str | None, labels: Labels) -> list[Figure]:
    """Evenly spaced trees, coloured by age. An own rule's nodes have no age, and stay black."""
    n, length, kind = growth.n, len(growth[0]) + growth.d * growth.n, check_labels(labels, None)
    layout = choose(layout, kind, [length], is_alone=False, otherwise=BRANCHES)
    if layout == PROFILE:
        raise DaryError("the layout 'profile' cannot be animated: use 'tidy' or 'branches'")
    is_tidy = layout == TIDY
    has_ages = rule_of(growth).follows_nodes
    count = min(MAX_FRAMES, max(_FEWEST_FRAMES, _MOST_NODES // length))
    sizes = np.unique(np.linspace(0, n, count).round().astype(int)).tolist()
    shown = [stages(growth[k], kind)[0] for k in sizes]
    if is_tidy:
        common = nodes.fitting(shown, 1.4 * _SIDE, _SIDE)
    else:
        edge = min(branches.fitting(stage.trees[0], _SIDE) for stage in shown)
    drawn = []
    for k, stage in zip(sizes, shown, strict=True):
        shades = growth.births(k) / max(1, n) if has_ages else None
        if is_tidy:
            drawn.append(nodes.draw(stage, [PLAIN] * stage.nodes, common, shades))
        else:
            drawn.append(branches.draw(stage.trees[0], shades, _SIDE, _STROKES, edge))
        report("laying out", len(drawn), len(sizes))
    drawn = _on_one_canvas(drawn)
    if has_ages:
        drawn = [scale.with_legend(each, np.array([0.0, n]), "step of birth") for each in drawn]
    widest = max(drawn[0].width, _counter(n, n).width)
    drawn = [Figure(widest, f.height, f.moved((widest - f.width) / 2, 0)) for f in drawn]
    return [with_title(headed(f, _counter(k, n)), title) for k, f in zip(sizes, drawn, strict=True)]


def _counter(k: int, n: int) -> Label:
    return Label((0, 0), f"k = {k:,} of {n:,}", 16, INK)


def _on_one_canvas(drawn: list[Figure]) -> list[Figure]:
    """The root stays in one place, unless centring each tree would save much room."""
    sides = np.array([figure[:2] for figure in drawn])
    anchors = np.array([figure.origin.at for figure in drawn])
    if max((anchors.max(axis=0) + (sides - anchors).max(axis=0)) / sides.max(axis=0)) > 1.5:
        anchors = sides / 2
    shifts = anchors.max(axis=0) - anchors
    width, height = (shifts + sides).max(axis=0).tolist()
    return [Figure(width, height, f.moved(*s)) for f, s in zip(drawn, shifts.tolist(), strict=True)]
