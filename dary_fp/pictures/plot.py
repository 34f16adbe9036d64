"""A figure as PNG or PDF. Importing this imports matplotlib."""

import io

import matplotlib.figure
import numpy as np
from matplotlib.patches import Circle, Patch, PathPatch, Polygon
from matplotlib.path import Path

from dary_fp.internal.errors import DaryError
from dary_fp.pictures.shapes import Dot, Figure, Label, Line, Strokes

_POINTS_AN_INCH = 72  # a pixel of the figure is taken as a point, so sizes carry over
_LONGEST_SIDE = 8_000  # of a PNG, which otherwise has up to twice the figure's pixels
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}


def render(figure: Figure, kind: str) -> bytes:
    """The bytes of a file of this kind. No window opens, and pyplot's state is not touched."""
    if kind == "png" and max(figure.width, figure.height) > 4 * _LONGEST_SIDE:
        size_text = f"{figure.width:,.0f} by {figure.height:,.0f} pixels"
        raise DaryError(f"a figure of {size_text} would be illegible as .png: save it as .svg")
    size = figure.width / _POINTS_AN_INCH, figure.height / _POINTS_AN_INCH
    canvas = matplotlib.figure.Figure(figsize=size)
    axes = canvas.add_axes((0, 0, 1, 1), xlim=(0, figure.width), ylim=(figure.height, 0))
    axes.set_axis_off()
    for shape in figure.shapes:
        if isinstance(shape, Label):
            axes.text(
                *shape.at,
                shape.text,
                size=shape.size,
                color=shape.colour,
                weight="bold" if shape.bold else "normal",
                horizontalalignment=_ALIGNMENT[shape.anchor],
                parse_math=False,
                usetex=False,
            )
            continue
        patch = _patch(shape)
        fill = "none" if isinstance(shape, Strokes) else shape.fill
        patch.set(facecolor=fill, edgecolor=shape.stroke, linewidth=shape.width)
        patch.set(capstyle="round", joinstyle="round")
        axes.add_artist(patch)
    stream = io.BytesIO()
    is_busy = any(isinstance(shape, Strokes) for shape in figure.shapes)  # and so hard to compress
    dpi = min((1.5 if is_busy else 2) * _POINTS_AN_INCH, _LONGEST_SIDE / max(size))
    canvas.savefig(stream, format=kind, dpi=dpi, facecolor="white")
    return stream.getvalue()


def _patch(shape: Line | Dot | Strokes) -> Patch:
    if isinstance(shape, Dot):
        return Circle(shape.at, shape.radius)
    if isinstance(shape, Line):
        return Polygon(shape.points, closed=shape.fill != "none")
    points = (
        np.rint(4 * (shape.ends.reshape(-1, 2) + shape.at)) / 4
    )  # round numbers keep a PDF small
    return PathPatch(Path(points, [Path.MOVETO, Path.LINETO] * len(shape.ends)), snap=False)
