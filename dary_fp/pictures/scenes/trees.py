"""A tree, a forest or a step, in the layout that suits it."""

from numpy.typing import ArrayLike

from dary_fp.internal.errors import DaryError
from dary_fp.pictures.layouts.choice import BRANCHES, PROFILE, TIDY, choose
from dary_fp.pictures.scenes import branches, charts, nodes, scale, steps
from dary_fp.pictures.scenes.options import Options
from dary_fp.pictures.scenes.panels import Drawable, Panel, panels
from dary_fp.pictures.scenes.tracking import traces
from dary_fp.pictures.shapes import Figure

_LONGEST_SIDE = 6_000  # pixels, of one panel that is tidy unless told otherwise
_SIDE = 900  # of branches
_SMALL_STEP = 40  # nodes, up to which a step is fitted to a page and to a slide


def draw(value: Drawable, options: Options) -> Figure:
    """Each of its panels. A tree or a forest has only one."""
    shown, layout = panels(value, options.labels), options.layout
    if options.colors is not None:
        return _coloured(shown[0], options.colors, layout)
    largest = max(panel.nodes for panel in shown)
    chosen = choose(layout, options.labels, [largest], is_alone=True, otherwise=PROFILE)
    if chosen == BRANCHES:
        return branches.draw(shown[0].trees[0], None, _SIDE)
    if chosen == TIDY and len(shown) > 1 and shown[-1].nodes <= _SMALL_STEP:
        return steps.small(shown)
    room = (1100, 700) if len(shown) == 1 else (480, 360)
    if chosen == TIDY and (drawn := _tidy(shown, layout, room)):
        return steps.grid(shown, drawn, columns=1 if options.labels else min(2, len(shown)))
    return steps.grid(shown, list(map(charts.draw, shown)), columns=1)


def check_labelled(count: int, layout: str | None) -> None:
    """Refuse labels for a tree of `count` nodes, if this layout cannot show them."""
    choose(layout, True, [count], is_alone=True, otherwise=PROFILE)


def _coloured(panel: Panel, colors: ArrayLike, layout: str | None) -> Figure:
    chosen = choose(layout, panel.labels, [panel.nodes], is_alone=True, otherwise=BRANCHES)
    if chosen == PROFILE:
        raise DaryError("the layout 'profile' has no colours: use 'tidy' or 'branches'")
    values = scale.check_colors(colors, panel.nodes)
    shades = scale.shades_of(values)
    drawn = _tidy([panel], layout, (1100, 700), shades) if chosen == TIDY else []
    drawing = drawn[0] if drawn else branches.draw(panel.trees[0], shades, _SIDE)
    return scale.with_legend(drawing, values)


def _tidy(
    shown: list[Panel],
    layout: str | None,
    room: tuple[float, float],
    shades: scale.Shades | None = None,
) -> list[Figure]:
    """Each panel node by node. Nothing if that is too large to read, and was not asked for."""
    common, pairs = nodes.fitting(shown, *room), zip(shown, traces(shown), strict=True)
    drawn = [nodes.draw(panel, trace.tints, common, shades) for panel, trace in pairs]
    is_legible = all(max(each.width, each.height) <= _LONGEST_SIDE for each in drawn)
    return drawn if is_legible or layout or shown[0].labels is not None else []
