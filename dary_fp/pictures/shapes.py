"""The few shapes that figures are made of, in pixels, with y pointing down."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dary_fp.internal.checks import instance
from dary_fp.internal.errors import DaryError

INK, MUTED, FAINT, PAPER = "#222222", "#666666", "#d0d0d0", "#ffffff"

# Okabe and Ito's colours for colour-blind readers, less the yellow, which is lost on white.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9")
LIGHT_BLUE, LIGHT_RED = "#cce3f0", "#f7dfcc"  # the first two, as washes

MAX_RASTER_SIDE = 32_000

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

Point: TypeAlias = tuple[float, float]


class Line(NamedTuple):
    """A line through some points, or a polygon if it has a fill."""

    points: Sequence[Point]
    stroke: str
    width: float
    fill: str = "none"


class Dot(NamedTuple):
    at: Point
    radius: float
    stroke: str
    width: float
    fill: str


class Strokes(NamedTuple):
    """Many short lines that look alike: a row of `ends` for each, measured from `at`."""

    at: Point
    ends: NDArray[np.float64]
    stroke: str
    width: float


class Label(NamedTuple):
    """Text, whose baseline passes through `at`."""

    at: Point
    text: str
    size: float = 13
    colour: str = MUTED
    anchor: Literal["start", "middle", "end"] = "start"
    bold: bool = False
    is_legend: bool = False  # and so has room to stay legible when the figure shrinks

    @property
    def width(self) -> float:
        """An estimate that errs on the wide side."""
        return sum(map(self._ems, self.text)) * self.size

    def _ems(self, character: str) -> float:
        if character in " ,;":
            return 0.4
        if character in "MWmw@%" or ord(character) > 0x36F:  # past the Latin alphabets
            return 1.1
        return 0.85 if character.isupper() else 0.72 if self.bold else 0.66


class Origin(NamedTuple):
    """Unseen: where a tree's own coordinates start, and the pixels in one of their units."""

    at: Point
    across: float
    down: float

    def to_data(self, pixels: ArrayLike) -> NDArray[np.float64]:
        """Points in those coordinates, where y points up."""
        return (np.asarray(pixels, np.float64) - self.at) / (self.across, -self.down)


Visible: TypeAlias = Line | Dot | Strokes | Label
Element: TypeAlias = Visible | Origin


class Figure(NamedTuple):
    width: float
    height: float
    shapes: Sequence[Element]
    slides: Sequence["Figure"] = ()  # its parts, all of one size, for where the whole is too small

    @property
    def visible(self) -> list[Visible]:
        return [shape for shape in self.shapes if not isinstance(shape, Origin)]

    @property
    def origin(self) -> Origin:
        """The origin of the first tree, or else the top left corner."""
        origins = (shape for shape in self.shapes if isinstance(shape, Origin))
        return next(origins, Origin((0, 0), 1, 1))

    def widened(self, width: float) -> "Figure":
        """The same, in the middle of a wider canvas."""
        return Figure(width, self.height, self.moved((width - self.width) / 2, 0))

    def moved(self, dx: float, dy: float) -> list[Element]:
        """The shapes, for a place inside a larger figure."""
        return [
            shape._replace(points=[(x + dx, y + dy) for x, y in shape.points])
            if isinstance(shape, Line)
            else shape._replace(at=(shape.at[0] + dx, shape.at[1] + dy))
            for shape in self.shapes
        ]


def check_legible(figure: Figure, kind: str, advice: str) -> None:
    """Refuse a figure that is too long for a file of pixels."""
    if max(figure.width, figure.height) > MAX_RASTER_SIDE:
        size = f"{figure.width:,.0f} by {figure.height:,.0f} pixels"
        raise DaryError(f"a figure of {size} would be illegible as {kind}: {advice}")


def printable(text: str) -> str:
    """A text without the characters that no XML file or font can hold."""
    return _UNPRINTABLE.sub(" ", instance(text, str, "the title"))


def short(number: float) -> str:
    """A length, to a tenth of a pixel."""
    return f"{number:.1f}".removesuffix(".0")


def colour(tint: int) -> str:
    """The colour of a fragment, or ink for a node that is in none."""
    return INK if tint < 0 else PALETTE[tint % len(PALETTE)]


def headed(figure: Figure, *labels: Label) -> Figure:
    """A figure centred under lines of text, of which the empty ones are left out."""
    lines, y = [], 0.0
    for label in labels:
        if label.text:
            lines.append(label._replace(at=(0, y + label.size)))
            y += 1.45 * label.size
    width = max([figure.width, *(line.width for line in lines)])
    top = y + 10 if lines else 0
    return Figure(
        width, top + figure.height, [*lines, *figure.moved((width - figure.width) / 2, top)]
    )
