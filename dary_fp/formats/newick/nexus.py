"""A text of statements, each ending in a semicolon: bare trees, or the commands of NEXUS."""

import re
import warnings
from collections.abc import Iterator
from itertools import chain, takewhile

from dary_fp.formats.newick import lookalikes, statement
from dary_fp.formats.newick.tokens import Tokens, scan
from dary_fp.formats.source import Request, fault
from dary_fp.trees.tree import Tree

_BARE = re.compile(r"\s*;\s*")
_NEXUS = re.compile(r"#nexus\b|begin\s+[^\s;:]", re.IGNORECASE)
_CUT_OUT = re.compile(r"end(block)?(?![^\s;\[])|translate\s|u?tree\s[^;]*=", re.IGNORECASE)


def read(text: str, request: Request) -> Iterator[Tree]:
    """Bare trees may stand among commands that were cut out of a block, until NEXUS begins."""
    tokens = scan(text)
    for offset, token in tokens:
        again = chain([(offset, token)], tokens)
        if _NEXUS.match(text, offset):
            yield from _read_blocks(text, again, request)
        elif not _CUT_OUT.match(text, offset):
            if token != ";" or _BARE.fullmatch(text):  # a stray semicolon is no tree
                yield from statement.read(text, again, request, in_block=False)
        elif token.lower().endswith("tree"):
            yield from _read_tree(text, offset, tokens, request, in_block=False)
        else:
            _skip(text, offset, again, may_hold_brackets=False)


def _read_blocks(text: str, tokens: Tokens, request: Request) -> Iterator[Tree]:
    """The commands wanted are `tree NAME = NEWICK` in a block of trees."""
    block, opened = None, 0
    for offset, token in tokens:
        command = token.lower()
        if block == "trees" and command in ("tree", "utree"):
            yield from _read_tree(text, offset, tokens, request, in_block=True)
        elif block == "trees" and command == "begin":
            raise fault(text, opened, "truncated: this block of trees has no 'end;'")
        elif command not in (";", "#nexus"):  # the header comes again where files were joined
            again = chain([(offset, token)], tokens)
            _, *words = _skip(text, offset, again, block not in (None, "trees"))
            if command == "begin":
                block, opened = " ".join(words), offset
            elif command in ("end", "endblock"):
                block = None
            elif block == "trees" and text.find(";", offset) < 0:
                raise fault(text, offset, "truncated: this command has no ';'")
    if block == "trees":
        cause = "this block of trees has no 'end;', so more trees may be to come"
        warnings.warn(str(fault(text, opened, cause)), stacklevel=1)


def _read_tree(
    text: str, offset: int, tokens: Tokens, request: Request, in_block: bool
) -> Iterator[Tree]:
    has_body = next((token for _, token in tokens if token in "=;"), None) == "="
    first = next(tokens, (0, ";"))
    if not has_body or first[1] == ";":
        raise fault(text, offset, "expected 'tree NAME = (...);'")
    return statement.read(text, chain([first], tokens), request, in_block)


def _skip(text: str, offset: int, tokens: Tokens, may_hold_brackets: bool) -> list[str]:
    """The words of a command."""
    words = list(takewhile(";".__ne__, (token.lower() for _, token in tokens)))
    if "(" in words and not may_hold_brackets:
        cause = "is not 'tree NAME = (...);' in a block of trees: is a ';' missing?"
        raise fault(text, offset, f"this command holds a tree, but {cause}")
    if words[0] == "translate":
        lookalikes.refuse_translation(text, offset, words)
    return words
