"""Pictures of trees, marked trees, forests and steps, and a player for histories."""

from dary_fp._internal.errors import DaryError
from dary_fp._internal.files import PathLike, check_path, writing
from dary_fp._internal.limits import natural
from dary_fp.growth.history import History
from dary_fp.pictures import figure, player, svg, text
from dary_fp.pictures.stages import Drawable

__all__ = ["save", "to_html", "to_svg", "to_text"]


def to_svg(value: Drawable, *, title: str = "") -> str:
    """A tree, a marked tree, a forest or `History.explain`'s step, as SVG.

    Past 2,000 nodes it shows the depth along the preorder and the profile, in O(n).
    """
    return svg.render(figure.figure(value, title))


def to_text(value: Drawable, *, width: int = 100, ascii: bool = False) -> str:
    """The same in characters. What is wider than `width` is described instead.

    >>> from dary_fp import LeafMarked, Tree
    >>> print(to_text(LeafMarked(Tree.from_code("1001000"), leaves=[(2, 0)])))
      ●
    ┌─┼─┐
    ○ ○ ●
      ┌─┼─┐
      ◉ ○ ○
    """
    return text.render(value, natural(width, "width"), ascii)


def to_html(
    history: History, *, start: int = 0, stop: int | None = None, title: str = "A growing tree"
) -> str:
    """A self-contained page that plays from tree `start` to tree `stop`, 200 steps at most."""
    return player.render(history, start, stop, title)


def save(value: Drawable, path: PathLike, *, title: str = "") -> None:
    """Write a picture as `.svg`, or with matplotlib as `.png` or `.pdf`, whole or not at all."""
    kind = check_path(path).suffix.lower().removeprefix(".")
    if kind == "svg":
        data = to_svg(value, title=title).encode()
    elif kind in ("png", "pdf"):
        try:
            from dary_fp.pictures import plot
        except ImportError as error:
            raise ImportError(f".{kind} needs matplotlib: pip install matplotlib") from error
        data = plot.render(figure.figure(value, title), kind)
    else:
        raise DaryError(f"{path}: the name of a picture must end in .svg, .png or .pdf")
    with writing(path) as stream:
        stream.write(data)
