"""`words`: a JSON list of words. On input also the paper's way, `{ε, 0, 1, 10, 11}`."""

import json
import re
from collections import Counter
from collections.abc import Iterator

from dary_fp._internal.errors import DaryError, show
from dary_fp.formats.source import fault, tree_at
from dary_fp.trees.tree import Tree
from dary_fp.trees.words import as_word, check_spellable

_START = re.compile(r"\S")
# In a legacy code page ε is one or two undecoded bytes, or in Big5 one and a backquote.
_ITEM = re.compile(r"\s*(?:[εϵe]|\ufffd[\ufffd`]?|([0-9]+))\s*([,}])")


def write(tree: Tree) -> str:
    check_spellable(tree)
    return "[" + ",".join(f"[{','.join(map(str, word))}]" for word in tree) + "]"


def read(text: str, d: int | None) -> Iterator[Tree]:
    offset = 0
    while start := _START.search(text, offset):
        words, offset = (_read_set if start[0] == "{" else _read_json)(text, start.start())
        yield tree_at(text, start.start(), _tree, words, d)


def _read_set(text: str, start: int) -> tuple[object, int]:
    """In the paper's way, each digit is a letter."""
    words, offset = [], start + 1
    while item := _ITEM.match(text, offset):
        words.append([int(digit) for digit in item[1] or ""])
        offset = item.end()
        if item[2] == "}":
            return words, offset
    rest = text[offset : offset + 20].strip()
    found = show(rest) if rest else "the end of the text"
    raise fault(text, offset, f"expected ε or digits, then ',' or '}}', not {found}")


def _read_json(text: str, start: int) -> tuple[object, int]:
    try:
        return json.JSONDecoder().raw_decode(text, start)
    except json.JSONDecodeError as error:
        raise fault(text, error.pos, f"damaged or truncated JSON: {error.msg}") from None
    except (RecursionError, ValueError):  # lists too deep, or a number too long
        raise fault(text, start, "expected a list of words, each a list of letters") from None


def _tree(words: object, d: int | None) -> Tree:
    if not isinstance(words, list):
        raise DaryError(f"expected a list of words, not {show(words)}")
    counts = Counter(map(as_word, words))
    if len(counts) < len(words):
        raise DaryError(f"the word {show(counts.most_common(1)[0][0])} is listed twice")
    return Tree(counts, d)
