"""A path on its grid, and a partition or a dissection in a circle. A plane tree is just a tree."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dary_fp.families import Dissection, DyckPath, Partition
from dary_fp.internal.errors import DaryError, show
from dary_fp.pictures.layouts.fan import Floats
from dary_fp.pictures.scenes.charts import extremes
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

Diagram: TypeAlias = DyckPath | Partition | Dissection

_FEW = 40  # corners or steps, up to which each has its dot, its number or its line of the grid
_UNIT = 28  # pixels in a step of a short path, as between the nodes of a small tree
_BLUE = PALETTE[0]


def draw(value: Diagram, side: float = 0, length: int = 0) -> Figure:
    """About `side` pixels wide. Paths that are given one `length`, in steps, have one scale."""
    side = side or (320 if _extent(value) <= _FEW else 800)
    if isinstance(value, DyckPath):
        return _path(value, side, length or len(value.word))
    if isinstance(value, Partition):
        return _partition(value, side)
    return _dissection(value, side)


def alike(values: list[Diagram], side: float = 0) -> list[Figure]:
    """Several at one scale, as in a gallery or a film."""
    side = side or (130 if max(map(_extent, values), default=0) <= 12 else 260)
    longest = max((len(each.word) for each in values if isinstance(each, DyckPath)), default=0)
    return [draw(each, side, longest) for each in values]


def refuse_options(value: Diagram, layout: object, labels: object) -> None:
    if layout is not None or labels is not None:
        raise DaryError(f"a layout and labels are for trees, not for {show(value)}")


def _extent(value: Diagram) -> int:
    """Its number of steps, numbers or corners."""
    if isinstance(value, DyckPath):
        return len(value.word)
    return sum(map(len, value.blocks)) if isinstance(value, Partition) else value.sides


def _path(path: DyckPath, side: float, length: int) -> Figure:
    rises = np.where(np.frombuffer(path.word.encode(), np.uint8) == ord("("), path.d - 1, -1)
    heights = np.append(0, rises.cumsum())
    steps, top = len(rises), int(heights.max())
    across = min(_UNIT, 1.4 * side / max(1, length))
    stretch = max(1, length**0.5 / 3) if length > _FEW else 1  # as heights grow like that root
    down = min(across * stretch, 0.7 * side / max(1, top))

    def at(step: float, height: float) -> Point:
        return 4 + step * across, 4 + (top - height) * down

    points = list(map(at, *extremes(heights, round(2 * side))))
    shapes: list[Element] = [Line(points, "none", 0, LIGHT_BLUE)]
    if length <= _FEW:
        shapes += (Line([at(x, 0), at(x, top)], FAINT, 0.6) for x in range(steps + 1))
        shapes += (Line([at(0, y), at(steps, y)], FAINT, 0.6) for y in range(1, top + 1))
    shapes += Line([at(0, 0), at(steps, 0)], INK, 1), Line(points, _BLUE, 2 if across > 3 else 0.8)
    if length <= _FEW:
        shapes += (Dot(point, min(3, across / 5), _BLUE, 0, _BLUE) for point in points)
    return Figure(8 + steps * across, 8 + top * down, [*shapes, Origin(at(0, 0), across, down)])


class _Circle:
    """So many corners, clockwise from just left of the bottom, so that the last side is level.

    Corners that are under half a pixel apart are taken as one *spot*. That bounds a picture's size.
    """

    def __init__(self, corners: int, side: float) -> None:
        self._corners, self.is_few = max(1, corners), corners <= _FEW
        self._numbered = corners if self.is_few else 0
        self._margin, self._side = 22 if self.is_few else 4, side
        self._spots = min(self._corners, round(2 * np.pi * side))
        self.pen = 1.5 if self.is_few else 0.8 if corners <= 2_000 else 0.5

    def spots(self, corners: ArrayLike) -> NDArray[np.int64]:
        return np.asarray(corners, np.int64) * self._spots // self._corners

    def at(self, spots: ArrayLike, beyond: float = 0) -> Floats:
        angles = 2 * np.pi * (np.asarray(spots) + 0.5) / self._spots
        radius = self._side / 2 - self._margin + beyond
        directions: Floats = np.stack([-np.sin(angles), np.cos(angles)], axis=-1)
        return directions * radius + self._side / 2

    def points(self, spots: ArrayLike, beyond: float = 0) -> list[Point]:
        return list(map(tuple, self.at(spots, beyond).tolist()))

    def outline(self, paint: str, corners: int) -> Line:
        """A regular polygon with its first corner at the first spot."""
        return Line(self.points(np.linspace(0, self._spots, corners + 1)), paint, self.pen)

    def figure(self, shapes: list[Element]) -> Figure:
        """These shapes, under the corners' dots and numbers if those are few."""
        few = range(self._numbered)
        shapes += (Dot(point, 2.5, INK, 0, INK) for point in self.points(few))
        for corner, (x, y) in enumerate(self.points(few, beyond=12)):
            shapes.append(Label((x, y + 4), str(corner), 12, anchor="middle"))
        return Figure(
            self._side, self._side, [*shapes, Origin((self._side / 2,) * 2, _UNIT, _UNIT)]
        )


def _partition(partition: Partition, side: float) -> Figure:
    circle = _Circle(count := _extent(partition), side)
    too_thin = 0 if count < side else 2  # spots that a block may span, and still hide in the rim
    shapes: list[Element] = [circle.outline(FAINT if circle.is_few else _BLUE, 180)]
    ends = circle.spots([(block[0], block[-1]) for block in partition.blocks]).reshape(-1, 2)
    seen = (partition.blocks[i] for i in np.flatnonzero(ends[:, 1] - ends[:, 0] > too_thin))
    for spots in dict.fromkeys(tuple(np.unique(circle.spots(block)).tolist()) for block in seen):
        shapes.append(Line(circle.points(spots), _BLUE, circle.pen, LIGHT_BLUE))
    return circle.figure(shapes)


def _dissection(dissection: Dissection, side: float) -> Figure:
    circle = _Circle(dissection.sides, side)
    ends = circle.spots(dissection.diagonals).reshape(-1, 2)
    chords = circle.at(np.unique(ends[ends[:, 0] < ends[:, 1]], axis=0)).reshape(-1, 4)
    shapes: list[Element] = [Strokes((0, 0), chords, _BLUE, circle.pen)] if len(chords) else []
    return circle.figure([*shapes, circle.outline(INK, min(dissection.sides, 720))])
