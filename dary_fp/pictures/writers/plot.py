"""A figure as matplotlib's artists, and so as PNG or PDF. Importing this imports matplotlib."""

import io
from collections.abc import Callable
from functools import cache
from threading import RLock
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb, to_rgba
from matplotlib.patches import Ellipse, Patch, PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.text import Text

from dary_fp.internal.checks import instance
from dary_fp.pictures.shapes import (
    Dot,
    Figure,
    Label,
    Line,
    Origin,
    Strokes,
    Visible,
    check_legible,
)
from dary_fp.pictures.writers.tikz import escaped

_POINTS_AN_INCH = 72  # in a file, a pixel of the figure is taken as a point, so sizes carry over
_LONGEST_SIDE = 8_000  # of a PNG, which otherwise has up to twice the figure's pixels
_MOST_ZOOM = 1.3  # points a pixel, in a user's axes
_LEAST_LEGEND = 7  # points, of the numbers on a colour bar, however small the axes are
_ALIGNMENT: dict[str, Any] = {"start": "left", "middle": "center", "end": "right"}
_PIXELS = Origin((0, 0), 1, 1)
_FONT_TYPE = RLock()


def render(figure: Figure, kind: str, zoom: float | None = None) -> bytes:
    """The bytes of a file of this kind. No window opens, and pyplot's state is not touched."""
    if kind == "png":
        check_legible(figure, ".png", "save it as .svg")
    size = figure.width / _POINTS_AN_INCH, figure.height / _POINTS_AN_INCH
    is_busy = any(isinstance(shape, Strokes) for shape in figure.shapes)  # and so hard to compress
    dpi = min((zoom or (1.5 if is_busy else 2)) * _POINTS_AN_INCH, _LONGEST_SIDE / max(size))
    page = matplotlib.figure.Figure(size, dpi, facecolor="white", frameon=True)
    page.set_layout_engine("none")
    axes = page.add_axes((0, 0, 1, 1), xlim=(0, figure.width), ylim=(-figure.height, 0))
    axes.set_axis_off()
    for shape in figure.visible:
        if not isinstance(shape, Label) or shape.size * dpi >= _POINTS_AN_INCH:  # a pixel at least
            _add(axes, shape, _PIXELS, str)
    stream = io.BytesIO()  # filled without `savefig`, which would follow the user's settings
    if kind == "png":
        FigureCanvasAgg(page).print_png(stream)  # type: ignore[no-untyped-call]
    else:
        _print_pdf(page, stream)
    return stream.getvalue()


def _print_pdf(page: matplotlib.figure.Figure, stream: io.BytesIO) -> None:
    """With TrueType fonts, as publishers refuse matplotlib's usual Type 3.

    That setting is global. Two threads that each put back what they found would leave it changed.
    """
    from matplotlib.backends.backend_pdf import FigureCanvasPdf

    with _FONT_TYPE:
        usual = matplotlib.rcParams["pdf.fonttype"]
        try:
            matplotlib.rcParams["pdf.fonttype"] = 42
            FigureCanvasPdf(page).print_pdf(stream)  # type: ignore[no-untyped-call]
        finally:
            matplotlib.rcParams["pdf.fonttype"] = usual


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
    axes.update_datalim(origin.to_data([-slack, sides + slack]))
    xlim, ylim = _span(axes.get_shared_x_axes(), axes, 0), _span(axes.get_shared_y_axes(), axes, 1)
    axes.set(xlim=xlim, ylim=ylim, aspect=origin.down / origin.across)
    axes.set_axis_off()
    paint = _paints_of(axes)
    drawn = [(_add(axes, shape, origin, paint), shape) for shape in figure.visible]
    axes.add_artist(pens := _Pens(drawn, origin.across))
    axes.apply_aspect()
    pens.fit()
    return axes


def _span(groups: Any, axes: Axes, direction: int) -> tuple[float, float]:
    """Axes that share their limits must hold all that any of them shows."""
    ends = np.array([each.dataLim.get_points()[:, direction] for each in groups.get_siblings(axes)])
    return ends[np.isfinite(ends)].min(), ends[np.isfinite(ends)].max()


def _paints_of(axes: Axes) -> Callable[[str], str]:
    """From each of our colours to the one that suits the style of these axes.

    In a grey or a pale wash, the white becomes the style's paper, and the black its ink. A strong
    colour is only lightened a little by light ink, which lifts it off dark paper.
    """
    grounds = [
        axes.figure.get_facecolor(),
        axes.figure.figure.get_facecolor(),
        axes.get_facecolor(),
    ]
    paper = np.array(to_rgb(next((c for c in grounds if to_rgba(c)[3]), "white")))
    ink = np.array(to_rgb(matplotlib.rcParams["text.color"]))
    if abs(ink.mean() - paper.mean()) < 0.3:  # as when the figure was made under another style
        ink = np.full(3, float(paper.mean() < 0.5))

    @cache
    def paint(colour: str) -> str:
        if colour == "none":
            return colour
        rgb = np.array(to_rgb(colour))
        if np.ptp(rgb) < 0.25:
            rgb += rgb.min() * (paper - 1) + (1 - rgb.max()) * ink
        else:
            rgb += (1 - rgb) * ink / 4
        return to_hex(tuple(rgb.clip(0, 1)))

    return paint


class _PlainText(Text):
    """The pgf backend hands all text to TeX, whatever `parse_math` and `usetex` say."""

    def draw(self, renderer: Any) -> None:
        if "pgf" not in renderer.get_text_width_height_descent.__module__:  # it may be wrapped
            return super().draw(renderer)
        self.set_text(escaped(text := self.get_text()))
        try:
            return super().draw(renderer)
        finally:
            self.set_text(text)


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
                artist.update({"fontsize": max(shape.size * zoom, _LEAST_LEGEND * shape.is_legend)})
            else:
                artist.update({"linewidth": shape.width * zoom})
        self._zoom = zoom


def _add(axes: Axes, shape: Visible, origin: Origin, paint: Callable[[str], str]) -> Artist:
    if isinstance(shape, Label):
        x, y = origin.to_data(shape.at).tolist()
        text = _PlainText(
            x,
            y,
            shape.text,
            size=shape.size,
            color=paint(shape.colour),
            weight="bold" if shape.bold else "normal",
            horizontalalignment=_ALIGNMENT[shape.anchor],
            parse_math=False,
            usetex=False,
            in_layout=False,
        )
        return axes.add_artist(text)  # which clips it to the axes
    patch = _patch(shape, origin)
    fill = "none" if isinstance(shape, Strokes) else shape.fill
    patch.set(facecolor=paint(fill), edgecolor=paint(shape.stroke), linewidth=shape.width)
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
