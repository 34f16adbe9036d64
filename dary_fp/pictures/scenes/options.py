"""The options of a picture, as they travel from the user's call to the code that draws."""

from collections.abc import Iterable, Sized
from itertools import islice
from typing import NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from dary_fp.internal.checks import IntLike, in_order
from dary_fp.internal.errors import DaryError
from dary_fp.pictures.shapes import printable

Labels: TypeAlias = str | Iterable[object] | None
Captions: TypeAlias = Iterable[object] | bool | None

FEW = 40  # corners or steps, up to which each has its dot, its number or its line of the grid
SMALL = 20  # steps or corners, up to which a diagram is small
SMALL_SIDE = 130  # pixels, which are enough for a small diagram
UNIT = 28  # pixels in a step of a short path, as between the nodes of a small tree
LEAST_TEXT = 12  # the size of captions and of corners' numbers, unless a gallery needs more


class Given(NamedTuple):
    """The options as the user gave them. Those that were left out are None."""

    colors: ArrayLike | None = None
    layout: str | None = None
    labels: Labels = None
    columns: IntLike | None = None
    captions: Captions = None

    @property
    def names(self) -> list[str]:
        """The names of the options that were given."""
        return [name for name, value in self._asdict().items() if value is not None]


class Tile(NamedTuple):
    """What a value shares with the others of its gallery or its film."""

    side: float  # about how many pixels wide it may be
    extent: int  # the greatest among the values of its subject, so that they can have one scale
    text_size: float

    @staticmethod
    def alone(extent: int) -> "Tile":
        """The room of a value that has no others beside it."""
        return Tile(320 if extent <= FEW else 800, extent, LEAST_TEXT)


class Options(NamedTuple):
    """The options once the table has checked them, and read the user's own labels."""

    colors: ArrayLike | None = None
    layout: str | None = None
    labels: str | list[str] | None = None
    columns: int | None = None
    captions: list[str] | None = None  # None for numbers. Empty texts leave no room
    tile: Tile | None = None  # None for a value that is drawn alone


def read_texts(given: Iterable[object], name: str, count: int, owner: str, noun: str) -> list[str]:
    """Exactly `count` items, as texts. Of an endless iterable, only one too many is read.

    >>> read_texts(range(1, 3), "labels", 3, "the partition", "points")
    Traceback (most recent call last):
    dary_fp.DaryError: there are 2 labels, but the partition has 3 points
    """
    listed = islice(in_order(given, name, f"the order of the {noun}"), count + 1)
    texts = [printable(str(item)) for item in listed]
    if len(texts) == count:
        return texts
    found = f"{len(texts):,}"
    if len(texts) > count:
        found = _length(given) or f"{found} or more"
    raise DaryError(f"there are {found} {name}, but {owner} has {count:,} {noun}")


def _length(given: object) -> str | None:
    try:
        return f"{len(given):,}" if isinstance(given, Sized) else None
    except OverflowError:  # as of a very long range
        return None
