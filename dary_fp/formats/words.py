"""`words`: a JSON list of words. Also read: `{ε, 0, 1, 10, 11}`, and tuples as Python prints."""

import json
import re
from collections import Counter
from collections.abc import Iterator

from dary_fp.formats.brackets import CLOSING
from dary_fp.formats.source import Request, fault, next_symbol, tree_at
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.tree import Tree
from dary_fp.trees.words import as_word, check_spellable

CALL = r"(?:(?!\d)\w++\.)?(?:pset|frozenset|set|pvector|Tree)\("

NEITHER = (
    "these are neither words nor bare nested lists: words are flat lists of letters, with the "
    "root's empty one among them, and nested lists hold no values"
)

_PYTHON = re.compile(rf"({CALL}\s*+)?([\[{{(])(?=\s*+\()")
_TUPLE = re.compile(r"\s*+\(\s*+((?>(?:[0-9]{1,9}+\s*+,\s*+)*)[0-9]{0,9}+)\s*+\)\s*+(,?)")
# In a legacy code page ε is one or two undecoded bytes, or in Big5 one and a backquote.
_ITEM = re.compile(r"\s*(?:[εϵe∅]|\ufffd[\ufffd`]?|([0-9]+))\s*([,}])")


def write(tree: Tree) -> str:
    check_spellable(tree)
    return "[" + ",".join(f"[{','.join(map(str, word))}]" for word in tree) + "]"


def read(text: str, request: Request) -> Iterator[Tree]:
    offset = 0
    while (start := next_symbol(text, offset)) < len(text):
        if opening := _PYTHON.match(text, start):
            words, offset = _read_python(text, opening)
        else:
            words, offset = (_read_set if text[start] == "{" else _read_json)(text, start)
        yield tree_at(text, start, _tree, words, request)


def _read_set(text: str, start: int) -> tuple[object, int]:
    """In the paper's way, each digit is a letter. With no 0, the alphabet is 1 to d."""
    words, offset = [], start + 1
    while item := _ITEM.match(text, offset):
        words.append([int(digit) for digit in item[1] or ""])
        offset = item.end()
        if item[2] == "}":
            first = 0 if any(0 in word for word in words) else 1
            return [[letter - first for letter in word] for word in words], offset
    raise _expected("ε or digits, then ',' or '}'", text, offset)


def _read_python(text: str, opening: re.Match[str]) -> tuple[object, int]:
    """Tuples in a list, a set or a tuple, perhaps inside a call such as `pset(...)`."""
    closing = re.escape(CLOSING[opening[2]]) + r"\s*\)" * bool(opening[1])
    words, offset = [], opening.end()
    end = re.compile(rf"\s*{closing}")
    while item := _TUPLE.match(text, offset):
        words.append([int(letter) for letter in re.findall("[0-9]+", item[1])])
        offset = item.end()
        if found := end.match(text, offset):
            return words, found.end()
        if not item[2]:
            break
    raise _expected("a tuple of letters, a ',' or the closing bracket", text, offset)


def _expected(wanted: str, text: str, offset: int) -> DaryError:
    rest = text[offset : offset + 20].strip()
    return fault(
        text, offset, f"expected {wanted}, not {brief(rest) if rest else 'the end of the text'}"
    )


def _read_json(text: str, start: int) -> tuple[object, int]:
    try:
        return json.JSONDecoder().raw_decode(text, start)
    except json.JSONDecodeError as error:
        cause = re.sub(" at$", " here", error.msg)  # as in "Unterminated string starting at"
        raise fault(text, error.pos, f"damaged or truncated JSON: {cause}") from None
    except (RecursionError, ValueError):  # lists too deep, or a number too long
        raise fault(text, start, "expected a list of words, each a list of letters") from None


def _tree(words: object, request: Request) -> Tree:
    if not isinstance(words, list):
        raise DaryError(f"expected a list of words, not {brief(words)}")
    try:
        counts = Counter(map(as_word, words))
    except DaryError as error:
        raise DaryError(f"{NEITHER}; {error}") from None
    if () not in counts:
        raise DaryError(f"{NEITHER}; here the set lacks the root")
    if len(counts) < len(words):
        raise DaryError(f"the word {brief(counts.most_common(1)[0][0])} is listed twice")
    return Tree(counts, request.arity(len(counts) == 1))
