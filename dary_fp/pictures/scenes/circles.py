"""A partition or a dissection, with its points or its corners round a circle."""

from collections.abc import Sequence
from math import hypot, pi

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dary_fp.families import Dissection, Partition
from dary_fp.internal.errors import DaryError
from dary_fp.pictures.layouts.fan import Floats
from dary_fp.pictures.scenes.labels import FROM_1, POSITIONS
from dary_fp.pictures.scenes.options import FEW, SMALL, SMALL_SIDE, UNIT, Options, Tile
from dary_fp.pictures.shapes import (
    FAINT,
    INK,
    LIGHT_BLUE,
    PALETTE,
    Dot,
    Element,
    Figure,
    Label,
    Line,
    Origin,
    Point,
    Strokes,
)

MAX_LABELLED = 500

_BLUE = PALETTE[0]
_CLEAR = 5  # pixels between a corner and its label
_TALL = 0.8  # the height of a label, as a part of its size


def points(value: Partition) -> int:
    return sum(map(len, value.blocks))


def check_labelled(count: int, layout: str | None) -> None:
    """Refuse labels for `count` corners, if their circle would outgrow any page."""
    if count > MAX_LABELLED:
        raise DaryError(
            f"{count:,} labels round a circle is past the limit of {MAX_LABELLED}: leave them out"
        )


def partition(value: Partition, options: Options) -> Figure:
    """Each block is a polygon."""
    count = points(value)
    circle = _Circle(count, options)
    # The spots that a block may span, and still hide in the rim.
    too_thin = 0 if circle.has_dots or count < circle.side else 2
    shapes: list[Element] = [circle.outline(FAINT if circle.has_dots else _BLUE, 180)]
    ends = circle.spots([(block[0], block[-1]) for block in value.blocks]).reshape(-1, 2)
    seen = (value.blocks[i] for i in np.flatnonzero(ends[:, 1] - ends[:, 0] > too_thin))
    for spots in dict.fromkeys(tuple(np.unique(circle.spots(block)).tolist()) for block in seen):
        shapes.append(Line(circle.points(spots), _BLUE, circle.pen, LIGHT_BLUE))
    return circle.figure(shapes)


def dissection(value: Dissection, options: Options) -> Figure:
    """A regular polygon, and its diagonals."""
    circle = _Circle(value.sides, options)
    ends = circle.spots(value.diagonals).reshape(-1, 2)
    chords = circle.at(np.unique(ends[ends[:, 0] < ends[:, 1]], axis=0)).reshape(-1, 4)
    shapes: list[Element] = [Strokes((0, 0), chords, _BLUE, circle.pen)] if len(chords) else []
    return circle.figure([*shapes, circle.outline(INK, min(value.sides, 720))])


class _Circle:
    """A polygon's corners, clockwise from just left of the bottom, so that the last side is level.

    Corners that are under half a pixel apart are taken as one *spot*. That bounds a picture's size.
    The circle grows if its labels need more room.
    """

    def __init__(self, corners: int, options: Options) -> None:
        self.side, _, text_size = options.tile or _alone(corners)
        texts = _texts(corners, options.labels)
        self.has_dots = corners <= FEW or bool(texts)
        self.pen = _pen(corners)
        radius = self.side / 2 - (22 if self.has_dots else 4)
        self._radius = max(radius, _radius_for(texts, text_size))
        self._labels = [Label((0, 0), text, text_size, anchor="middle") for text in texts]
        self._corners = max(1, corners)
        self._spots = min(self._corners, max(len(texts), round(2 * pi * self.side)))

    def spots(self, corners: ArrayLike) -> NDArray[np.int64]:
        return np.asarray(corners, np.int64) * self._spots // self._corners

    def at(self, spots: ArrayLike) -> Floats:
        """Where they are, from the centre."""
        angles = 2 * pi * (np.asarray(spots) + 0.5) / self._spots
        directions: Floats = np.stack([-np.sin(angles), np.cos(angles)], axis=-1)
        return directions * self._radius

    def points(self, spots: ArrayLike) -> list[Point]:
        return list(map(tuple, self.at(spots).tolist()))

    def outline(self, paint: str, corners: int) -> Line:
        """A regular polygon with its first corner at the first spot."""
        return Line(self.points(np.linspace(0, self._spots, corners + 1)), paint, self.pen)

    def figure(self, shapes: list[Element]) -> Figure:
        """These shapes, under the dots and labels of the corners, on a canvas that holds them."""
        corners = self.points(range(len(self._labels)))
        pairs = zip(self._labels, corners, strict=True)
        labels = [self._outside(label, corner) for label, corner in pairs if label.text]
        dots = [Dot(corner, 2.5, INK, 0, INK) for corner in corners]
        right = max([self._radius + 4, *(abs(each.at[0]) + each.width / 2 for each in labels)])
        bottom = self._radius + max([4, *(_CLEAR + each.size for each in labels)])
        centred = Figure(0, 0, [*shapes, *dots, *labels, Origin((0, 0), UNIT, UNIT)])
        return Figure(2 * right, 2 * bottom, centred.moved(right, bottom))

    def _outside(self, label: Label, corner: Point) -> Label:
        """The label just beyond its corner. It reaches away from the circle on both axes."""
        outwards = np.array(corner) / self._radius
        half = np.array([label.width, _TALL * label.size]) / 2
        reach = np.clip(3 * outwards, -1, 1)  # less than whole only near the ends of the axes
        x, y = (corner + _CLEAR * outwards + reach * half).tolist()
        return label._replace(at=(x, y + 0.35 * label.size))


def _alone(corners: int) -> Tile:
    """A small circle is as small as in a gallery, so that its numbers survive being shrunk."""
    tile = Tile.alone(corners)
    return tile._replace(side=SMALL_SIDE) if corners <= SMALL else tile


def _texts(corners: int, labels: str | Sequence[str] | None) -> Sequence[str]:
    """Few corners are numbered even if no labels were asked for."""
    if labels == POSITIONS or (labels is None and corners <= FEW):
        return list(map(str, range(corners)))
    if labels == FROM_1:
        return list(map(str, range(1, corners + 1)))
    return labels or []


def _radius_for(texts: Sequence[str], size: float) -> float:
    """The radius at which these texts have room, even where the circle runs aslant."""
    widest = max((Label((0, 0), text, size).width for text in texts), default=0)
    return len(texts) * hypot(widest, _TALL * size) / (2 * pi) - _CLEAR


def _pen(corners: int) -> float:
    if corners <= FEW:
        return 1.5
    return 0.8 if corners <= 2_000 else 0.5
