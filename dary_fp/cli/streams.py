"""What the commands print."""

import errno
import shutil
import sys
from collections.abc import Callable, Iterable
from typing import TextIO

from dary_fp import pictures
from dary_fp.cli.process import say
from dary_fp.formats.text import dumps
from dary_fp.internal.errors import DaryError
from dary_fp.internal.files import naming, writing
from dary_fp.pictures.scenes import panels
from dary_fp.pictures.shapes import printable
from dary_fp.pictures.writers import text
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed


def seed_or_drawn(seed: int | None) -> int:
    """A seed that we make up is shown, so that the run can be repeated."""
    used = check_seed(seed)
    if seed is None:
        say(f"seed: {used}")
    return used


def put(texts: Iterable[str], output: str | None) -> None:
    """Write each text and a newline, to stdout or atomically to a file."""
    if output is None:
        for line in texts:
            _on_stdout(_stdout().write, f"{line}\n")
        return
    with writing(output) as stream:
        for line in texts:
            stream.write(f"{line}\n".encode())


def flush() -> None:
    """Fail now, and not at the end, if what was printed cannot be written."""
    if sys.stdout is not None:
        _on_stdout(sys.stdout.flush)


def put_trees(trees: Iterable[Tree], format: str | None, output: str | None) -> None:
    put((dumps(tree, format) if format else _summary(tree, output) for tree in trees), output)
    if output and not format:
        say(f"dary-fp: {output} holds a summary; --format writes a tree")


def put_drawing(value: panels.Drawable, output: str | None, title: str | None) -> None:
    """A picture in characters."""
    encoding = _encoding(output)
    heading = printable(title or "").encode(encoding, "replace").decode(encoding)
    put(filter(None, [heading, _as_text(value, output)]), output)


def _summary(tree: Tree, output: str | None) -> str:
    line = f"d={tree.d} n={tree.n} nodes={len(tree)} height={tree.height}"
    is_small = text.drawing(panels.panels(tree)[0], _width(output)) is not None
    return f"{line}\n{_as_text(tree, output)}" if is_small else line


def _width(output: str | None) -> int:
    return shutil.get_terminal_size().columns if output is None and _stdout().isatty() else 100


def _as_text(value: panels.Drawable, output: str | None) -> str:
    is_unicode = _encoding(output).lower().startswith("utf")
    return pictures.to_text(value, width=_width(output), ascii=not is_unicode)


def _encoding(output: str | None) -> str:
    return "utf-8" if output else _stdout().encoding or "ascii"


def _on_stdout(method: Callable[..., object], *texts: str) -> None:
    """A failure names stdout. Windows reports a closed pipe as an invalid argument."""
    try:
        method(*texts)
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError from error
        with naming("stdout"):
            raise


def _stdout() -> TextIO:
    if sys.stdout is None:
        raise DaryError("stdout is closed: name a file to write with -o")
    return sys.stdout
