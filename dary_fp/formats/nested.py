"""`nested`: JSON lists, where a node is the list of its children and so a leaf is `[]`.

Python's `json` recurses, so it cannot read or write a deep tree.
"""

import re
from collections.abc import Iterator

from dary_fp.formats import brackets
from dary_fp.formats.source import fault
from dary_fp.trees.tree import Tree

_TOKEN = re.compile(r"(\[\s*\])|\S")


def write(tree: Tree) -> str:
    return brackets.write(tree, "[", "]", "[]")


def read(text: str, d: int | None) -> Iterator[Tree]:
    builder, wants_node = None, True
    for token in _TOKEN.finditer(text):
        symbol, offset = token[0], token.start()
        builder = builder or brackets.Builder(text, offset, d)
        if wants_node and token.lastindex:
            builder.leaf()
            wants_node = False
        elif wants_node and symbol == "[":
            builder.open(offset)
        elif not wants_node and symbol == ",":
            builder.comma(offset)
            wants_node = True
        elif symbol == "]" and not (wants_node and builder.unclosed):
            builder.close(offset)
        else:
            expected = "'['" if wants_node else "',' or ']'"
            raise fault(text, offset, f"expected {expected} in nested lists, not {symbol[0]!r}")
        if not builder.unclosed:
            yield builder.tree()
            builder, wants_node = None, True
    if builder:
        yield builder.tree()
