"""The tokens of Newick and NEXUS."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from dary_fp.formats.source import fault

Tokens: TypeAlias = Iterator[tuple[int, str]]

# Atomic groups stand in for possessive ones, which Python mismatches before 3.11.5.
_TOKEN = re.compile(
    r"""
      [(),;=]
    | '(?>(?:[^']++|'')*)' | "[^"]*"
    | :\s*+\{[^{}();]*+\}  # SIMMAP's history of a branch, in place of its length
    | [^\s(),;=\[\]'"]  # a quote opens a label only at the start of a word: O'Brien needs none
      (?>(?: [^\s(),;=\[\]:]
        | :(?!\s*+\{[^{}();]*+\})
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
_NESTED_LISTS = re.compile(r"\[[\[\s]*(\[\s*\]|\.)[\[\]\s,.0-9]*\]")


def scan(text: str) -> Tokens:
    """Punctuation, words and quoted labels, with their offsets. Comments are dropped."""
    offset = 0
    while True:
        for match in _TOKEN.finditer(text, offset):
            token = match[0]
            if token not in "[]'\"":
                yield match.start(), token
            elif token == "[":
                offset = _end_of_comment(text, match.start())
                _check_comment(text, match.start(), offset)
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


def _check_comment(text: str, start: int, stop: int) -> None:
    is_a_line = text[start - 1 : start] in "\n" and text[stop : stop + 1] in "\n"
    if is_a_line and _NESTED_LISTS.fullmatch(text, start, stop):
        cause = "this could be a Newick comment or a tree as lists: keep to one format in a text"
        raise fault(text, start, cause)
