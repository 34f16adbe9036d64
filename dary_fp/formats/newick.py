"""`newick`, read for its shape alone: labels, lengths and comments are passed over.

The trees of a NEXUS file are read too.
"""

import re
from collections.abc import Iterator
from typing import TypeAlias

from dary_fp._internal.errors import show
from dary_fp.formats import brackets
from dary_fp.formats.source import fault
from dary_fp.trees.tree import Tree

Tokens: TypeAlias = Iterator[tuple[int, str]]

# Atomic groups stand in for possessive ones, which Python mismatches before 3.11.5.
_TOKEN = re.compile(
    r"""
      [(),;=]
    | '(?>(?:[^']++|'')*)' | "[^"]*"
    | [^\s(),;=\[\]'"]  # a quote opens a label only at the start of a word: O'Brien needs none
      (?>(?: [^\s(),;=\[\]]
        # In Shift JIS, GBK or Big5, a bracket after an undecoded byte may be the rest of its
        # character. It is taken so, unless it opens an annotation, a comment that hides no node,
        # or a comment whose end cannot be the rest of a character.
        | (?<=\ufffd) (?: \] | \[ (?! & | [^\[\](),;]*+\] | [^\[\]]*+(?<=[\x00-\x7f])\] ) )
      )*)
    | \S
    """,
    re.VERBOSE,
)
_BRACKET = re.compile(r"[\[\]]")
_BARE = re.compile(r"\s*;\s*")
_NEXUS = re.compile(r"\s*#nexus\b", re.IGNORECASE)


def write(tree: Tree) -> str:
    """Leaves are named by position, since DendroPy silently drops some that have no name."""
    return brackets.write(tree, "(", ")", "n{}") + ";"


def read(text: str, d: int | None) -> Iterator[Tree]:
    tokens = _tokens(text)
    if is_nexus(text):
        yield from _read_nexus(text, tokens, d)
        return
    while (tree := _read_tree(text, tokens, d)) is not None:
        yield tree


def is_nexus(text: str) -> bool:
    return _NEXUS.match(text) is not None


def _tokens(text: str) -> Tokens:
    """Punctuation, words and quoted labels, with their offsets. Comments are dropped."""
    offset = 0
    while True:
        for match in _TOKEN.finditer(text, offset):
            token = match[0]
            if token not in "[]'\"":
                yield match.start(), token
            elif token == "[":
                offset = _end_of_comment(text, match.start())
                break
            else:
                cause = "closes no comment" if token == "]" else "is never closed"
                raise fault(text, match.start(), f"unbalanced or truncated: this {token} {cause}")
        else:
            return


def _end_of_comment(text: str, start: int) -> int:
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] == "[" else -1
        if not depth:
            return bracket.end()
    raise fault(text, start, "unbalanced or truncated: this comment is never closed")


def _read_tree(text: str, tokens: Tokens, d: int | None) -> Tree | None:
    """The tree up to the next semicolon or the end. None if no token is left."""
    builder, in_node, has_length, closed = None, False, False, 0
    for offset, token in tokens:
        if token == ";" and not builder and not _BARE.fullmatch(text):
            continue  # a stray semicolon is no tree
        builder = builder or brackets.Builder(text, offset, d)
        if token == "(":
            if in_node:
                raise fault(text, offset, "a ',' or a ';' is missing before this '('")
            builder.open(offset)
            continue
        if not in_node:
            builder.leaf()
        in_node = token != ","
        if token == ",":
            builder.comma(offset)
            has_length = False
        elif token == ")":
            builder.close(offset)
            has_length, closed = False, offset
        elif token == ";":
            return builder.tree()
        elif ":" in token and token[0] not in "'\"":
            if has_length:
                raise fault(text, offset, "this node has a second length: is a ',' missing?")
            has_length = not token.endswith(":")
    if not builder:
        return None
    # With no semicolon, only the line of the last bracket can be trusted to name the root.
    if not builder.unclosed and (not closed or "\n" in text[closed:offset]):
        raise fault(text, offset, f"expected a tree or a ';', but the text ends with {show(token)}")
    return builder.tree()


def _read_nexus(text: str, tokens: Tokens, d: int | None) -> Iterator[Tree]:
    """Each command ends in a semicolon. Those wanted are `tree NAME = NEWICK` in a trees block."""
    block, opened = None, 0
    for offset, token in tokens:
        command = token.lower()
        if block == "trees" and command in ("tree", "utree"):
            has_body = next((t for _, t in tokens if t in "=;"), None) == "="
            if not has_body or (tree := _read_tree(text, tokens, d)) is None:
                raise fault(text, offset, "expected 'tree NAME = (...);'")
            yield tree
        elif block == "trees" and command == "begin":
            break
        elif command not in (";", "#nexus"):  # the header comes again where files were joined
            words = list(iter(lambda: next(tokens, (0, ";"))[1].lower(), ";"))
            if block in (None, "trees") and "(" in (command, *words):
                cause = "is not 'tree NAME = (...);' in a block of trees: is a ';' missing?"
                raise fault(text, offset, f"this command holds a tree, but {cause}")
            if command == "begin":
                block, opened = " ".join(words), offset
            elif command in ("end", "endblock"):
                block = None
    if block == "trees":
        raise fault(text, opened, "truncated: this block of trees has no 'end;'")
