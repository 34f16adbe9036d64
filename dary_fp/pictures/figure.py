"""The whole figure of a value: its stages as panels."""

import re

from dary_fp._internal.limits import instance
from dary_fp.pictures import nodes, overview
from dary_fp.pictures.shapes import FAINT, INK, Dot, Figure, Label, Line, headed
from dary_fp.pictures.stages import Drawable, Stage, stages
from dary_fp.pictures.tracking import traces

MAX_DRAWN_NODES = 2_000

_LONGEST_SIDE = 6_000  # pixels, of one stage drawn node by node
_MARGIN = 18
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def figure(value: Drawable, title: str) -> Figure:
    """Node by node if the value is small enough, and else as an overview."""
    shown = stages(value)
    if drawn := _node_by_node(shown):
        grid = _grid(shown, drawn, columns=min(2, len(shown)))
    else:
        grid = _grid(shown, [overview.draw(stage) for stage in shown], columns=1)
    whole = headed(grid, Label((0, 0), printable(title), 18, INK, bold=True))
    margins = 2 * _MARGIN
    return Figure(whole.width + margins, whole.height + margins, whole.moved(_MARGIN, _MARGIN))


def printable(title: str) -> str:
    """A title without the characters that no XML file or font can hold."""
    return _UNPRINTABLE.sub(" ", instance(title, str, "the title"))


def _node_by_node(shown: list[Stage]) -> list[Figure] | None:
    if max(stage.nodes for stage in shown) > MAX_DRAWN_NODES:
        return None
    scale = nodes.fitting(shown, *((1100, 700) if len(shown) == 1 else (480, 360)))
    tints = [trace.tints for trace in traces(shown)]
    drawn = [nodes.draw(*pair, scale) for pair in zip(shown, tints, strict=True)]
    return drawn if all(max(d.width, d.height) <= _LONGEST_SIDE for d in drawn) else None


def _grid(shown: list[Stage], drawn: list[Figure], columns: int) -> Figure:
    """Panels in reading order, with rules between them."""
    widest, panels = max(drawing.width for drawing in drawn), []
    for number, (stage, drawing) in enumerate(zip(shown, drawn, strict=True), 1):
        centred = Figure(widest, drawing.height, drawing.moved((widest - drawing.width) / 2, 0))
        title = Label((0, 0), stage.title and f"{number}. {stage.title}", 15, INK, bold=True)
        panels.append(headed(centred, title, Label((0, 0), stage.caption)))
    pitch = max(panel.width for panel in panels) + 2 * _MARGIN
    width, y = columns * pitch - 2 * _MARGIN, 0.0
    shapes: list[Line | Dot | Label] = []
    for start in range(0, len(panels), columns):
        if start:
            shapes.append(Line([(0, y - _MARGIN), (width, y - _MARGIN)], FAINT, 1))
        row = panels[start : start + columns]
        for column, panel in enumerate(row):
            shapes += panel.moved(column * pitch, y)
        y += max(panel.height for panel in row) + 2 * _MARGIN
    height = y - 2 * _MARGIN
    if columns == 2:
        shapes.append(Line([(pitch - _MARGIN, 0), (pitch - _MARGIN, height)], FAINT, 1))
    return Figure(width, height, shapes)
