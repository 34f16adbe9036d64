"""Several trees in rows, each under its number."""

from collections.abc import Iterable, Sized
from itertools import islice
from math import ceil, sqrt

from dary_fp.internal.errors import DaryError, show
from dary_fp.pictures.shapes import Element, Figure, Label
from dary_fp.trees.marked import LeafMarked, Marked
from dary_fp.trees.tree import Tree

MAX_TREES = 1_000

_APART, _LABEL = 26, 20  # pixels


def members(value: object) -> list[Tree | Marked] | None:
    """The trees of a gallery. None for any other value; `d` leaf-marked trees are a forest."""
    if isinstance(value, Tree | str | bytes) or not isinstance(value, Iterable):
        return None
    trees = list(islice(value, MAX_TREES + 1))
    if not trees:
        raise DaryError("there is no tree to draw")
    for tree in trees:
        if not isinstance(tree, Tree | Marked):
            raise DaryError(f"expected several trees, but one of them is {show(tree)}")
    if (
        isinstance(trees[0], LeafMarked)
        and isinstance(value, Sized)
        and len(value) == trees[0].tree.d
    ):
        return None
    check_count(len(trees))
    return trees


def check_count(count: int) -> None:
    """Refuse a gallery that is too large."""
    if count > MAX_TREES:
        raise DaryError(f"a gallery is limited to {MAX_TREES:,} trees: draw fewer")


def in_rows(tiles: list[Figure]) -> Figure:
    """A grid, about half again as wide as it is high."""
    pitch = max(tile.width for tile in tiles) + _APART
    tallest = max(tile.height for tile in tiles) + _APART + _LABEL
    rows = ceil(len(tiles) / max(1, round(sqrt(1.6 * len(tiles) * tallest / pitch))))
    columns, y, shapes = ceil(len(tiles) / rows), 0.0, list[Element]()
    for start in range(0, len(tiles), columns):
        row = tiles[start : start + columns]
        for column, tile in enumerate(row):
            middle = (column + 0.5) * pitch - _APART / 2
            shapes.append(Label((middle, y + 12), str(start + column), 12, anchor="middle"))
            shapes += tile.moved(middle - tile.width / 2, y + _LABEL)
        y += max(tile.height for tile in row) + _APART + _LABEL
    return Figure(columns * pitch - _APART, y - _APART, shapes)
