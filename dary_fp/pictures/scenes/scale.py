"""Numbers as colours, on a scale that colour-blind readers can follow, and its legend."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dary_fp.internal.errors import DaryError, brief
from dary_fp.pictures.shapes import Figure, Label, Line

Shades: TypeAlias = NDArray[np.float64]  # from 0 to 1

# Points of van der Walt and Smith's viridis, short of its last yellow, which is lost on white.
# It is read backwards, so that more is darker.
_RAMP = np.array(
    [[68, 1, 84], [65, 68, 135], [42, 120, 142], [34, 168, 132], [122, 209, 81], [221, 227, 24]]
)
_BAR, _CELLS = 220, 44


def check_colors(colors: ArrayLike, length: int) -> NDArray[np.float64]:
    """A finite number for each of `length` positions."""
    try:
        values = np.asarray(colors)
    except ValueError:  # ragged
        values = np.empty(())
    if values.ndim != 1 or values.dtype.kind not in "biuf":
        raise DaryError(f"colors must be a flat sequence of numbers, not {brief(colors)}")
    if len(values) != length:
        raise DaryError(f"colors has {len(values):,} numbers, but the tree has {length:,} nodes")
    if len(wrong := np.flatnonzero(~np.isfinite(values))):
        raise DaryError(f"colors[{wrong[0]}] is {values[wrong[0]]}, which is not a finite number")
    return values.astype(np.float64)


def shades_of(values: NDArray[np.float64]) -> Shades:
    """From 0 at the least value to 1 at the greatest."""
    low, high = values.min() / 2, values.max() / 2  # halved, so that no difference overflows
    shades: Shades = (values / 2 - low) / ((high - low) or 1)
    return shades


def paint(shade: float) -> str:
    """The colour of a shade.

    >>> paint(0), paint(1)
    ('#dde318', '#440154')
    """
    stops = np.linspace(0, 1, len(_RAMP))
    return "#" + "".join(
        f"{round(np.interp(shade, stops, channel)):02x}" for channel in _RAMP[::-1].T
    )


def with_legend(
    figure: Figure, values: NDArray[np.float64], name: str = "", palest: float = 0
) -> Figure:
    """A figure, and under it a bar from the least value, at the shade `palest`, to the greatest."""
    low, high = float(values.min()), float(values.max())
    digits = next((k for k in range(6, 18) if f"{low:.{k}g}" != f"{high:.{k}g}"), 6)
    least, greatest = (
        Label((0, 0), _number(low, digits), 12, anchor="end", is_legend=True),
        Label((0, 0), _number(high, digits), 12, is_legend=True),
    )
    width = max(figure.width, _BAR + 16 + 2 * max(least.width, greatest.width))
    left, top, cell = (width - _BAR) / 2, figure.height + 16, _BAR / _CELLS
    shapes = figure.moved((width - figure.width) / 2, 0)
    for i in range(_CELLS):
        x = left + i * cell
        fill = paint(palest + (1 - palest) * (i / (_CELLS - 1) if high > low else 0))
        corners = [(x, top), (x + cell, top), (x + cell, top + 12), (x, top + 12)]
        shapes.append(Line(corners, fill, 0.5, fill))
    shapes += (
        least._replace(at=(left - 8, top + 10)),
        greatest._replace(at=(left + _BAR + 8, top + 10)),
    )
    if name:
        shapes.append(Label((width / 2, (top := top + 18) + 10), name, 12, anchor="middle"))
    return Figure(width, top + 14, shapes)


def _number(value: float, digits: int) -> str:
    is_whole = value.is_integer() and abs(value) < 1e15
    return (f"{value:,.0f}" if is_whole else f"{value:.{digits}g}").replace("-", "−")
