"""The kinds of file that a picture can be."""

from collections.abc import Callable
from functools import partial

from dary_fp.internal.errors import DaryError
from dary_fp.internal.files import PathLike, check_path
from dary_fp.pictures import svg
from dary_fp.pictures.shapes import Figure

SUFFIXES = (".svg", ".png", ".pdf")


def renderer(path: PathLike) -> Callable[[Figure], bytes]:
    """What gives the bytes of a picture with this name."""
    suffix = check_path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise DaryError(f"{path}: the name of a picture must end in .svg, .png or .pdf")
    if suffix == ".svg":
        return lambda figure: svg.render(figure).encode()
    try:
        from dary_fp.pictures import plot
    except ImportError as error:
        raise ImportError(f"{suffix} needs matplotlib: pip install matplotlib") from error
    return partial(plot.render, kind=suffix[1:])
