"""One statement of Newick: the tokens up to a semicolon."""

from collections.abc import Iterator

from dary_fp.formats import brackets
from dary_fp.formats.newick import lookalikes
from dary_fp.formats.newick.tokens import Tokens
from dary_fp.formats.source import Request, fault
from dary_fp.internal.errors import show
from dary_fp.trees.tree import Tree


def read(text: str, tokens: Tokens, request: Request, in_block: bool) -> Iterator[Tree]:
    """One tree. Outside a NEXUS block, a line break or the end may stand for its semicolon."""
    tree = None
    for offset, token in tokens:
        if tree and token == "(" and not in_block and tree.ended_before(offset):
            yield tree.finish(None)
            tree = None
        tree = tree or _Reading(text, offset, request)
        if token == ";":
            yield tree.finish(offset)
            return
        tree.take(offset, token)
    if tree:
        whole = tree.finish(None)
        if in_block:
            raise fault(text, len(text.rstrip()), "truncated: the last tree has no ';'")
        yield whole


class _Reading:
    """A tree, as far as it has been read."""

    def __init__(self, text: str, start: int, request: Request) -> None:
        self._text, self._start, self._request = text, start, request
        self._builder = brackets.Builder(text, start, request)
        self._in_node = self._has_length = self._has_comma = False
        self._closed, self._last = 0, (start, "")
        self._suspects: list[lookalikes.Label] = []

    def take(self, offset: int, token: str) -> None:
        builder, starts_node, self._last = self._builder, not self._in_node, (offset, token)
        if token == "(":
            if self._in_node:
                cause = "a ',' or a ';' is missing before this '(': children need commas"
                raise fault(self._text, offset, cause)
            builder.open(offset)
            return
        if starts_node:
            builder.leaf()
        self._in_node = token != ","
        if token == ",":
            builder.comma(offset)
            self._has_length, self._has_comma = False, True
        elif token == ")":
            builder.close(offset)
            self._has_length, self._closed = False, offset
        else:
            if "#" in token or "{" in token:
                self._suspects.append(lookalikes.Label(offset, token, starts_node))
            if ":" in token and token[0] not in "'\"":
                if self._has_length:
                    cause = "this node has a second length: is a ',' missing?"
                    raise fault(self._text, offset, cause)
                self._has_length = not token.endswith(":")

    def ended_before(self, offset: int) -> bool:
        """Whether a whole tree is followed by a line break. Bare parentheses are left to `dyck`."""
        if self._builder.unclosed or "\n" not in self._text[self._last[0] : offset]:
            return False
        return bool(self._text[self._start : offset].replace("(", "").replace(")", "").strip())

    def finish(self, semicolon: int | None) -> Tree:
        text, (last, token) = self._text, self._last
        if not self._in_node:
            self._builder.leaf()
        if not self._builder.unclosed:
            if semicolon is None and not self._closed:
                found = show(text[self._start : last + len(token)])
                raise fault(text, self._start, f"expected a tree or a known header, not {found}")
            # With no semicolon, only the line of the last bracket can be trusted to name the root.
            if semicolon is None and "\n" in text[self._closed : last]:
                raise fault(text, last, f"expected a tree or a ';', but it ends with {show(token)}")
            stop = last + len(token) if semicolon is None else semicolon + 1
            statement = lookalikes.Statement(text, self._start, stop, self._request)
            lookalikes.refuse_labels(statement, self._suspects)
            if not self._closed:
                lookalikes.refuse_stray_words(statement)
            elif self._has_comma:
                lookalikes.refuse_decimal_commas(statement)
            else:
                lookalikes.refuse_bracketing(statement)
        return self._builder.tree()
