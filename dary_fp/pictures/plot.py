"""A figure as PNG or PDF. Importing this imports matplotlib."""

import io

import matplotlib.figure
from matplotlib.patches import Circle, Polygon

from dary_fp.pictures.shapes import Dot, Figure, Label

_POINTS_AN_INCH = 72  # a pixel of the figure is taken as a point, so sizes carry over
_LONGEST_SIDE = 8_000  # of a PNG, which otherwise has twice the figure's pixels
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}


def render(figure: Figure, kind: str) -> bytes:
    """The bytes of a file of this kind. No window opens, and pyplot's state is not touched."""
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
        patch = (
            Circle(shape.at, shape.radius)
            if isinstance(shape, Dot)
            else Polygon(shape.points, closed=shape.fill != "none")
        )
        patch.set(facecolor=shape.fill, edgecolor=shape.stroke, linewidth=shape.width)
        patch.set(capstyle="round", joinstyle="round")
        axes.add_artist(patch)
    stream = io.BytesIO()
    dpi = min(2 * _POINTS_AN_INCH, _LONGEST_SIDE / max(size))
    canvas.savefig(stream, format=kind, dpi=dpi, facecolor="white")
    return stream.getvalue()
