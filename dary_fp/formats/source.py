"""Saying where in a text something is wrong."""

import re
from collections.abc import Callable, Iterator

from dary_fp._internal.errors import DaryError
from dary_fp.trees.tree import Tree

_LINE = re.compile(r"\S.*")


def fault(text: str, offset: int, cause: str) -> DaryError:
    """An error at one character of `text`.

    >>> fault("ab\\ncd", 4, "oops")
    DaryError('line 2, column 2: oops')
    """
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return DaryError(f"line {line}, column {column}: {cause}")


def tree_at(text: str, offset: int, build: Callable[..., Tree], *arguments: object) -> Tree:
    """`build(*arguments)`, whose errors are placed at `offset`."""
    try:
        return build(*arguments)
    except DaryError as error:
        raise fault(text, offset, str(error)) from None


def symbol_lines(text: str, allowed: str) -> Iterator[tuple[int, str]]:
    """The offset and the symbols of each line that is not blank, with its spaces removed."""
    if stray := re.search(f"[^\\s{re.escape(allowed)}]", text):
        raise fault(text, stray.start(), f"expected one of {' '.join(allowed)}, not {stray[0]!r}")
    return ((line.start(), "".join(line[0].split())) for line in _LINE.finditer(text))
