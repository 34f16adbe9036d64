"""What a reader is asked for, and how it says where in a text something is wrong or doubtful."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dary_fp.internal.errors import DaryError
from dary_fp.trees.tree import Tree

_LINE = re.compile(r"\S.*")
_LIST = re.compile(r"(array\()?\[(?P<items>[^\[\]]*)\](?(1)(?:,\s*dtype=\w+)?\))")
_TUPLE = re.compile(r"\((?P<items>[^()]*?),?\)")
_OPENING = re.compile(r"\s*+(\[|array\(|\(\s*+[0-9Uu])")
_START = re.compile(r"\S")


class Request(NamedTuple):
    """The options of one reading, and where its warnings go."""

    d: int | None
    resolve: bool
    is_named: bool  # the user has said which format the text is in
    warn: Callable[[int, str], None]  # takes an offset and a cause

    def arity(self, is_lone_root: bool) -> int | None:
        """The arity that a tree must be written with. Any will do if it is to be resolved."""
        return self.d if is_lone_root or not self.resolve else None

    @property
    def hears_doubts(self) -> bool:
        """A user who gives the format or `d` knows what the text is."""
        return self.d is None and not self.is_named


def fault(text: str, offset: int, cause: str) -> DaryError:
    """An error at one character of `text`.

    >>> fault("ab\\ncd", 4, "oops")
    DaryError('line 2, column 2: oops')
    """
    return DaryError(f"{place(text, offset)}: {cause}")


def place(text: str, offset: int) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def tree_at(text: str, offset: int, build: Callable[..., Tree], *arguments: object) -> Tree:
    """`build(*arguments)`, whose errors are placed at `offset`."""
    try:
        return build(*arguments)
    except DaryError as error:
        raise fault(text, offset, str(error)) from None


def next_symbol(text: str, offset: int) -> int:
    """The first offset from here on that is not a space, or else the end."""
    return found.start() if (found := _START.search(text, offset)) else len(text)


def is_lists(text: str) -> bool:
    """Whether `sequences` will find lists, and not lines."""
    return _OPENING.match(text) is not None


def sequences(text: str) -> Iterator[tuple[int, str]]:
    """The offset and the text of each flat list, tuple or array as it prints, or of each line."""
    if not is_lists(text):
        yield from ((line.start(), line[0]) for line in _LINE.finditer(text))
        return
    offset = 0
    while (offset := next_symbol(text, offset)) < len(text):
        if not (found := _LIST.match(text, offset) or _TUPLE.match(text, offset)):
            raise fault(text, offset, "expected a flat list: is it truncated?")
        yield found.start("items"), found["items"]
        offset = found.end()


def symbols(text: str, offset: int, sequence: str, allowed: str, in_lists: bool) -> str:
    """A sequence without its spaces and commas."""
    if stray := re.search(f"[^\\s,{re.escape(allowed)}]", sequence):
        cause = f"expected one of {' '.join(allowed)}, not {stray[0]!r}"
        raise fault(text, offset + stray.start(), cause)
    check_commas(text, offset, sequence)
    if ("," in sequence or in_lists) and (pair := re.search(r"[^\s,]{2}", sequence)):
        raise fault(text, offset + pair.start(), "each item of this list must be one symbol")
    return "".join(sequence.replace(",", " ").split())


def check_commas(text: str, offset: int, sequence: str) -> None:
    """A comma must stand between two items."""
    if "," in sequence and (gap := re.search(r"(\A|,)\s*,|,\s*\Z", sequence)):
        raise fault(text, offset + gap.start(), "an item is missing beside this ','")
