"""What the commands draw."""

from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dary_fp import interop, pictures
from dary_fp.cli import streams
from dary_fp.cli.paths import PICTURE
from dary_fp.growth.histories.growth import Growth
from dary_fp.internal.checks import MAX_GALLERY
from dary_fp.internal.errors import DaryError
from dary_fp.pictures.layouts.choice import BRANCHES, PROFILE, check_layout, choose
from dary_fp.pictures.scenes import gallery
from dary_fp.pictures.scenes.panels import Drawable
from dary_fp.pictures.writers import kinds
from dary_fp.trees.tree import Tree

_LEGENDS = {"age": "Coloured by the step of birth", "depth": "Coloured by depth"}


class Look(NamedTuple):
    """The options that shape a picture."""

    labels: str | None = None
    title: str | None = None
    layout: str | None = None
    color: str | None = None
    frame_seconds: float | None = None

    def check(self, output: str | None, is_a_picture: bool, is_of_a_growth: bool) -> "Look":
        """Refuse, before the work, what cannot be drawn."""
        kinds.check_frame_seconds(self.frame_seconds, _suffix(output) * is_a_picture)
        if output and is_a_picture:
            is_a_film = kinds.check_kind(output, is_of_a_growth) == kinds.FILM
            if is_a_film and self.color == "depth":
                raise DaryError("a .gif is coloured by age, not by depth")
            if self.layout == PROFILE and (is_a_film or self.color):
                raise DaryError("the layout 'profile' has no colours, and cannot be animated")
            check_layout(self.layout, self.labels)
        elif self.color or self.labels or self.layout not in (None, "tidy"):
            raise DaryError(
                "--labels, --color and --layout need a picture: "
                "give -o with .tex, .svg, .png or .pdf, and no --format"
            )
        return self

    def check_size(self, output: str, nodes: int, count: int = 1) -> None:
        """The same for a picture of `count` trees, once their number of nodes is known."""
        gallery.check_count(count)
        is_alone = count == 1 and _suffix(output) != kinds.FILM
        otherwise = PROFILE if is_alone and not self.color else BRANCHES
        choose(
            self.layout,
            self.labels,
            [nodes] * max(1, count),
            is_alone=is_alone,
            otherwise=otherwise,
        )


def is_a_picture(output: str | None) -> bool:
    """For the commands that otherwise draw in characters."""
    return output is not None and _suffix(output) != ".txt"


def put_picture(value: Drawable, output: str | None, look: Look) -> None:
    """A picture of the kind that the file's name asks for. Of a growth, its last tree or a film."""
    colors, title, is_a_film = None, look.title, _suffix(output) == kinds.FILM
    if isinstance(value, Growth) and output and is_a_picture(output):
        look.check_size(output, len(value[0]) + value.d * value.n)
    if not is_a_film:
        growth, value = (value, value.tree) if isinstance(value, Growth) else (None, value)
        if look.color and isinstance(value, Tree):
            colors = growth.births() if growth and look.color == "age" else interop.to_depths(value)
            title = _LEGENDS[look.color] if title is None else title
    if output and is_a_picture(output):
        pictures.save(
            value,
            output,
            title=title or "",
            colors=colors,
            layout=look.layout,
            labels=look.labels,
            frame_seconds=look.frame_seconds,
        )
    else:
        streams.put_drawing(value, output, title)


def put_trees(trees: Iterable[Tree], format: str | None, output: str | None, look: Look) -> None:
    """As text, or as one picture."""
    if format == PICTURE:
        put_picture(one_or_several(trees), output, look)
    else:
        streams.put_trees(trees, format, output)


def put_growth(growth: Growth, format: str | None, output: str | None, look: Look) -> None:
    """Its last tree as text, or its picture."""
    if format == PICTURE:
        put_picture(growth, output, look)
    else:
        streams.put_trees([growth.tree], format, output)


def one_or_several(trees: Iterable[Tree]) -> Tree | list[Tree]:
    """What to draw. One tree past the limit of a gallery is enough for it to be refused."""
    firsts = list(islice(trees, MAX_GALLERY + 1))
    return firsts[0] if len(firsts) == 1 else firsts


def _suffix(output: str | None) -> str:
    return Path(output or "").suffix.lower()
