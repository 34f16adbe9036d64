"""The kinds of file that a picture can be."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from numbers import Real

from dary_fp.internal.errors import DaryError, brief
from dary_fp.internal.files import PathLike, check_path
from dary_fp.pictures.shapes import Figure
from dary_fp.pictures.writers import svg, tikz

FILM = ".gif"
SUFFIXES = (FILM, ".tex", ".svg", ".png", ".pdf")
_FOR_A_PAGE = ". For a web page that plays a history, use pictures.to_html(h), or dary-fp play"


def check_kind(path: PathLike, is_of_a_growth: bool = True) -> str:
    """The suffix of a picture's name, once it is known that such a file can be written."""
    suffix = check_path(path).suffix.lower()
    if suffix not in SUFFIXES:
        advice = _FOR_A_PAGE if suffix in (".html", ".htm") else ""
        raise DaryError(
            f"{path}: the name of a picture must end in .gif, .tex, .svg, .png or .pdf{advice}"
        )
    if suffix == FILM and not is_of_a_growth:
        raise DaryError(
            f"{path}: a .gif animates a growth: draw all else as .tex, .svg, .png or .pdf"
        )
    if suffix not in (".svg", ".tex"):
        check_matplotlib(suffix)
    return suffix


def check_frame_seconds(seconds: object, suffix: str) -> float:
    """How long a film shows each frame. Browsers slow down one that is quicker than the least."""
    if seconds is None:
        return 0.2
    if suffix != FILM:
        raise DaryError("the time of a frame is for a .gif")
    if (
        not isinstance(seconds, Real)
        or isinstance(seconds, bool)
        or not 0.02 <= float(seconds) <= 600
    ):
        raise DaryError(f"a frame lasts from 0.02 to 600 seconds, not {brief(seconds)}")
    return float(seconds)


def check_matplotlib(needed_by: str) -> None:
    try:
        import_module("dary_fp.pictures.writers.plot")
    except ImportError as error:
        raise ImportError(
            f"{needed_by} needs matplotlib, which must go into dary-fp's own environment: "
            f"pip install matplotlib there. If pipx installed dary-fp, run pipx inject dary-fp "
            f"matplotlib. If uv tool did, repeat that command and add --with matplotlib"
        ) from error


def renderer(suffix: str) -> Callable[[Figure], bytes]:
    """What gives the bytes of a still picture."""
    if suffix in (".svg", ".tex"):
        return lambda figure: (svg if suffix == ".svg" else tikz).render(figure).encode()
    from dary_fp.pictures.writers import plot

    return partial(plot.render, kind=suffix[1:])
