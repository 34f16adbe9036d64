"""A growth or a list as the frames of a film: one size, one scale of lengths, one of colours."""

from collections.abc import Iterable, Sequence
from itertools import repeat

import numpy as np

from dary_fp.growth.histories.growth import Growth, rule_of
from dary_fp.internal.errors import DaryError, brief
from dary_fp.internal.progress import report
from dary_fp.pictures.layouts.choice import BRANCHES, TIDY, choose
from dary_fp.pictures.scenes import admission, branches, gallery, nodes, scale, table
from dary_fp.pictures.scenes.labels import for_trees
from dary_fp.pictures.scenes.options import Captions, Given, Options
from dary_fp.pictures.scenes.page import with_title
from dary_fp.pictures.scenes.panels import Drawable, Panel, panels
from dary_fp.pictures.scenes.scale import Shades
from dary_fp.pictures.scenes.subject import Entry
from dary_fp.pictures.scenes.tracking import traces
from dary_fp.pictures.shapes import INK, Figure, Label, check_legible, headed

MAX_FRAMES = 51

_FEWEST_FRAMES, _MOST_NODES = 6, 20_000_000  # a very large tree gets fewer frames, to save time
_SIDE, _STROKES = 640, 40_000
_PALEST = 0.4  # the shade of the oldest nodes, which are all that the first frames have


def frames(value: Drawable, title: str, given: Given) -> list[Figure]:
    """Of a growth, evenly spaced trees, coloured by age if its nodes have one. Of a list, all."""
    subject = table.subject_of(value, given)
    if subject not in (table.GROWTH, table.GALLERY):
        advice = f"draw {brief(value)} as .tex, .svg, .png or .pdf"
        raise DaryError(f"a .gif animates a growth or a list of values: {advice}")
    if isinstance(value, Growth):
        options = admission.of_one(value, table.FILM, given)
        _check_no_texts(given.captions)
        indices, drawn = _of_growth(value, options.layout, options.labels)
        captions = [""] * len(drawn) if given.captions is False else _counters(indices)
    else:
        entries, options = admission.of_several(
            value, table.FILM, given, lambda sizes: _is_tidy(given.layout, given.labels, max(sizes))
        )
        drawn = _of_list(entries, options)
        captions = options.captions or _counters(range(len(drawn)))
    return [with_title(each, title) for each in _captioned(drawn, captions)]


def _check_no_texts(captions: Captions) -> None:
    if captions is not None and not isinstance(captions, bool):
        raise DaryError(
            "the film of a growth picks its own frames, so it takes only captions=False: "
            "for your own captions, give a list of its trees"
        )


def _counters(indices: Sequence[int]) -> list[str]:
    return [f"k = {k:,} of {indices[-1]:,}" for k in indices]


def _captioned(drawn: list[Figure], captions: list[str]) -> list[Figure]:
    """Each frame under its caption. All keep one size, even those whose caption is empty."""
    if not any(captions):
        return drawn
    labels = [Label((0, 0), caption or " ", 16, INK) for caption in captions]
    widest = max(drawn[0].width, *(label.width for label in labels))
    return [headed(each.widened(widest), label) for each, label in zip(drawn, labels, strict=True)]


def _of_growth(
    growth: Growth, layout: str | None, labels: str | Sequence[str] | None
) -> tuple[list[int], list[Figure]]:
    n, length = growth.n, len(growth[0]) + growth.d * growth.n
    is_tidy = _is_tidy(layout, labels, length)
    count = min(MAX_FRAMES, max(_FEWEST_FRAMES, _MOST_NODES // length))
    indices = np.unique(np.linspace(0, n, count).round().astype(int)).tolist()
    shown = [panels(growth[k], labels)[0] for k in indices]
    if not rule_of(growth).follows_nodes:
        return indices, _on_one_canvas(_trees(shown, is_tidy, repeat(None)))
    ages = (_PALEST + (1 - _PALEST) * growth.births(k) / max(1, n) for k in indices)
    drawn, ends = _on_one_canvas(_trees(shown, is_tidy, ages)), np.array([0.0, n])
    return indices, [scale.with_legend(each, ends, "step of birth", _PALEST) for each in drawn]


def _of_list(entries: list[Entry], options: Options) -> list[Figure]:
    def draw_trees(shown: list[Panel]) -> list[Figure]:
        is_tidy = _is_tidy(options.layout, options.labels, max(panel.nodes for panel in shown))
        return _trees(shown, is_tidy, repeat(None))

    return _on_one_canvas(gallery.figures(entries, options, draw_trees, side=0.75 * _SIDE))


def _is_tidy(layout: str | None, labels: object, largest: int) -> bool:
    chosen = choose(layout, for_trees(labels), [largest], is_alone=False, otherwise=BRANCHES)
    return chosen == TIDY


def _trees(shown: list[Panel], is_tidy: bool, ages: Iterable[Shades | None]) -> list[Figure]:
    if is_tidy:
        largest = max(shown, key=lambda panel: panel.nodes)
        blank = largest._replace(labels=[""] * largest.nodes)  # which is quicker, and no larger
        for panel in [blank, largest] if largest.labels else [largest]:
            trial = nodes.draw(
                panel, traces([panel])[0].tints, nodes.fitting([panel], _SIDE, _SIDE)
            )
            check_legible(trial, ".gif", "take fewer steps, or use 'branches', without labels")
        common = nodes.fitting(shown, 1.4 * _SIDE, _SIDE)
    else:
        edge = min(branches.fitting(panel.trees[0], _SIDE) for panel in shown)
    drawn = []
    for panel, shades in zip(shown, ages, strict=False):
        if is_tidy:
            drawn.append(nodes.draw(panel, traces([panel])[0].tints, common, shades))
        else:
            drawn.append(branches.draw(panel.trees[0], shades, _SIDE, _STROKES, edge))
        report("laying out", len(drawn), len(shown))
    return drawn


def _on_one_canvas(drawn: list[Figure]) -> list[Figure]:
    """The root stays in one place, unless centring each tree would save much room."""
    sides = np.array([figure[:2] for figure in drawn])
    anchors = np.array([figure.origin.at for figure in drawn])
    if max((anchors.max(axis=0) + (sides - anchors).max(axis=0)) / sides.max(axis=0)) > 1.5:
        anchors = sides / 2
    shifts = anchors.max(axis=0) - anchors
    width, height = (shifts + sides).max(axis=0).tolist()
    return [Figure(width, height, f.moved(*s)) for f, s in zip(drawn, shifts.tolist(), strict=True)]
