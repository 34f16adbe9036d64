"""A figure as matplotlib's artists, and so as PNG or PDF. Importing this imports matplotlib."""

import io
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Ellipse, Patch, PathPatch, Polygon
from matplotlib.path import Path

from dary_fp.internal.checks import instance
from dary_fp.internal.errors import DaryError
from dary_fp.pictures.shapes import Dot, Figure, Label, Line, Origin, Strokes, Visible

_POINTS_AN_INCH = 72  # in a file, a pixel of the figure is taken as a point, so sizes carry over
_LONGEST_SIDE = 8_000  # of a PNG, which otherwise has up to twice the figure's pixels
_MOST_ZOOM = 1.3  # points a pixel, in a user's axes
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
_PIXELS = Origin((0, 0), 1, 1)


def render(figure: Figure, kind: str, zoom: float | None = None) -> bytes:
    """The bytes of a file of this kind. No window opens, and pyplot's state is not touched."""
    if kind == "png" and max(figure.width, figure.height) > 4 * _LONGEST_SIDE:
        size_text = f"{figure.width:,.0f} by {figure.height:,.0f} pixels"
        raise DaryError(f"a figure of {size_text} would be illegible as .png: save it as .svg")
    size = figure.width / _POINTS_AN_INCH, figure.height / _POINTS_AN_INCH
    canvas = matplotlib.figure.Figure(figsize=size)
    axes = canvas.add_axes((0, 0, 1, 1), xlim=(0, figure.width), ylim=(-figure.height, 0))
    axes.set_axis_off()
    for shape in figure.visible:
        _add(axes, shape, _PIXELS)
    is_busy = any(isinstance(shape, Strokes) for shape in figure.shapes)  # and so hard to compress
    dpi = min((zoom or (1.5 if is_busy else 2)) * _POINTS_AN_INCH, _LONGEST_SIDE / max(size))
    stream = io.BytesIO()
    # Type 42 is TrueType. Publishers refuse matplotlib's usual Type 3.
    with matplotlib.rc_context({"pdf.fonttype": 42, "savefig.bbox": "standard"}):
        canvas.savefig(stream, format=kind, dpi=dpi, facecolor="white")
    return stream.getvalue()


def draw(figure: Figure, origin: Origin | None, axes: Axes | None) -> Axes:
    """Add a figure to some axes, or to new ones, whose data are measured from `origin`."""
    if axes is None:
        from matplotlib import pyplot

        zoom = min(1, 1_200 / max(figure[:2])) / _POINTS_AN_INCH
        axes = pyplot.figure(figsize=(figure.width * zoom, figure.height * zoom)).add_axes(
            (0, 0, 1, 1)
        )
    origin, room = origin or _PIXELS, instance(axes, Axes, "ax").get_position(original=True)
    room = room.transformed(axes.figure.transSubfigure)
    sides = np.array(figure[:2])
    slack = (
        np.maximum(0, np.array(room.size) * _POINTS_AN_INCH / axes.figure.dpi / _MOST_ZOOM - sides)
        / 2
    )
    (left, top), (right, bottom) = origin.to_data([-slack, sides + slack])
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect=origin.down / origin.across)
    axes.set_axis_off()
    pens = _Pens([(_add(axes, shape, origin), shape) for shape in figure.visible], origin.across)
    axes.add_artist(pens)
    axes.apply_aspect()
    pens.fit()
    return axes


class _Pens(Artist):
    """Keeps lines and text in proportion to the drawing, whatever becomes of the axes' size."""

    zorder = -100  # so that it is drawn before them

    def __init__(self, drawn: list[tuple[Artist, Visible]], across: float) -> None:
        super().__init__()
        self._drawn, self._across, self._zoom = drawn, across, 1.0
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        self.fit()

    def fit(self) -> None:
        (start, _), (end, _) = self.get_transform().transform([(0, 0), (1 / self._across, 0)])
        zoom = abs(end - start) * _POINTS_AN_INCH / self.figure.dpi
        for artist, shape in self._drawn if zoom != self._zoom else ():
            if isinstance(shape, Label):
                artist.update({"fontsize": shape.size * zoom})
            else:
                artist.update({"linewidth": shape.width * zoom})
        self._zoom = zoom


def _add(axes: Axes, shape: Visible, origin: Origin) -> Artist:
    if isinstance(shape, Label):
        x, y = origin.to_data(shape.at).tolist()
        return axes.text(
            x,
            y,
            shape.text,
            size=shape.size,
            color=shape.colour,
            weight="bold" if shape.bold else "normal",
            horizontalalignment=_ALIGNMENT[shape.anchor],
            parse_math=False,
            usetex=False,
            in_layout=False,
        )
    patch = _patch(shape, origin)
    fill = "none" if isinstance(shape, Strokes) else shape.fill
    patch.set(facecolor=fill, edgecolor=shape.stroke, linewidth=shape.width)
    patch.set(capstyle="round", joinstyle="round", in_layout=False)
    return axes.add_artist(patch)


def _patch(shape: Line | Dot | Strokes, origin: Origin) -> Patch:
    if isinstance(shape, Dot):
        (x, y), size = origin.to_data(shape.at).tolist(), 2 * shape.radius
        return Ellipse((x, y), size / origin.across, size / origin.down)
    if isinstance(shape, Line):
        points = origin.to_data(shape.points)
        is_a_loop = points[0].tolist() == points[-1].tolist()  # which would lose its last point
        return Polygon(points, closed=shape.fill != "none" or is_a_loop)
    points = origin.to_data(shape.ends.reshape(-1, 2) + shape.at)
    if origin is _PIXELS:
        points = np.rint(4 * points) / 4  # round numbers keep a PDF small
    return PathPatch(Path(points, [Path.MOVETO, Path.LINETO] * len(shape.ends)), snap=False)
