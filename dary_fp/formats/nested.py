"""`nested`: JSON lists, where a node is the list of its children and so a leaf is `[]`.

Also read are tuples, as networkx gives them, and Sage's binary trees, whose leaves are dots.
Python's own parsers recurse, so they cannot read or write a deep tree.
"""

import re
from collections.abc import Iterator

from dary_fp.formats import brackets
from dary_fp.formats.source import Request, fault, next_symbol
from dary_fp.trees.tree import Tree

_TOKEN = re.compile(r"(\[\s*\]|\(\s*\)|\.)|\S")


def write(tree: Tree) -> str:
    return brackets.write(tree, "[", "]", "[]")


def read(text: str, request: Request) -> Iterator[Tree]:
    opening = "(" if text.startswith("(", next_symbol(text, 0)) else "["
    closing, leaf = brackets.CLOSING[opening], "." if opening == "[" and "." in text else opening
    builder, wants_node, comma = None, True, None
    for token in _TOKEN.finditer(text):
        symbol, offset = token[0], token.start()
        builder = builder or brackets.Builder(text, offset, request)
        if comma is not None and symbol == ")" == closing:  # a tuple may end in a comma
            wants_node = False
        elif comma is not None:
            builder.comma(comma)
        comma = None
        if wants_node and token.lastindex and symbol[0] == leaf:
            builder.leaf()
            wants_node = False
        elif wants_node and symbol == opening:
            builder.open(offset)
        elif not wants_node and symbol == ",":
            comma, wants_node = offset, True
        elif symbol == closing and not (wants_node and builder.unclosed):
            builder.close(offset)
        else:
            expected = f"{opening!r}" if wants_node else f"',' or {closing!r}"
            raise fault(text, offset, f"expected {expected} in nested lists, not {symbol!r}")
        if not builder.unclosed:
            yield builder.tree()
            builder, wants_node = None, True
    if builder:
        yield builder.tree()
