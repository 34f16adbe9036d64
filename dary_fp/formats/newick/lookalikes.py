"""Text that would pass as Newick, but is probably something else and would give a wrong tree."""

import re
from collections import Counter
from typing import NamedTuple

from dary_fp.formats.source import Request, fault
from dary_fp.internal.errors import DaryError, show

_HYBRID = re.compile(r"""['"]?([^#:]*)#+((H|R|LGT)?_?[0-9]+)(?:[:'"]|$)""", re.IGNORECASE)
_BRACES = re.compile(r"(?<!\ufffd)\{[^{}();,]*+,[^{}();]*+(?<!\ufffd)\}")
_COMMENT = re.compile(r"\[[^\[\]]*+\]")
_QUOTED = re.compile(r"""(?<![^\s()])(?:'(?>(?:[^']++|'')*)'|"[^"]*+")""")
_PRODUCT = re.compile(r"\w\s*+[*+·×∘•⋅]\s*+\w")
_LENGTH = re.compile(r":\s*+-?[0-9]*+(?:(\.)|(,)[0-9]++(?:[eE][-+]?[0-9]++)?\s*+[,);])?")


class Statement(NamedTuple):
    """The part of a text that holds one tree."""

    text: str
    start: int
    stop: int
    request: Request

    @property
    def body(self) -> str:
        return self.text[self.start : self.stop]

    def fault(self, cause: str) -> DaryError:
        return fault(self.text, self.start, cause)


class Label(NamedTuple):
    """A label with a `#` or a `{` in it."""

    offset: int
    word: str
    names_a_leaf: bool


def refuse_labels(statement: Statement, labels: list[Label]) -> None:
    """Refuse a network, and braces whose commas may or may not separate children.

    In extended Newick a node with two parents is written twice, once as a leaf, with one tag.
    PAML also repeats tags such as `#1`, but on nodes of different names.
    """
    text, tags = statement.text, dict[str, list[tuple[str, bool]]]()
    for offset, word, names_a_leaf in labels:
        if found := _HYBRID.match(word):
            tags.setdefault(found[2], []).append((found[1], names_a_leaf))
        if (
            word[0] in "'\""
            or (word.startswith(":") and word.endswith("}"))
            or (brace := word.rfind("{")) < 0
        ):
            continue
        if word[:brace].endswith(":") and "}" not in word[brace:]:
            raise fault(text, offset + brace, "unbalanced or truncated: this { is never closed")
        if not statement.request.is_named and _BRACES.match(text, offset + brace):
            cause = "the commas in these braces could be part of a label, or separate children"
            raise fault(text, offset + brace, f"{cause}: quote each label that holds a brace")
    for tag, nodes in tags.items():
        names = Counter(name for name, _ in nodes)
        is_twin = any(is_leaf and (not name or names[name] > 1) for name, is_leaf in nodes)
        is_typed = not tag.isdigit() and len({is_leaf for _, is_leaf in nodes}) > 1
        if len(nodes) > 1 and (is_twin or is_typed):
            raise statement.fault(f"this is a network, not a tree: the node #{tag} has two parents")


def refuse_translation(text: str, offset: int, words: list[str]) -> None:
    """A program that knows no networks takes the second mention of a node for a taxon."""
    for found in filter(None, map(_HYBRID.match, words)):
        if found[3] and not found[1]:
            raise fault(text, offset, f"this is a network, not a tree: {found.string} is a hybrid")


def refuse_stray_words(statement: Statement) -> None:
    """Among other trees, one word may be a lone root if `d` is given. More words are a remark."""
    request, body = statement.request, _COMMENT.sub("", statement.body)
    is_remark = not request.is_named and re.match(r"[^'\":]*[^\s'\":](\s+[^\s:;]|=)", body)
    if (is_remark or request.d is None) and statement.body != statement.text.strip():
        remedy = "quote its name and give d" if is_remark else "give d"
        raise statement.fault(
            f"{show(body)} could be stray text or a tree that is only a root: "
            f"remove it; or, only if it is a tree, {remedy}"
        )


def refuse_decimal_commas(statement: Statement) -> None:
    """In `(a:0,5,b:0,25)`, lengths seem to go on past their commas, and none has a point."""
    request, lengths, commas = statement.request, 0, 0
    if request.is_named or (request.d and not request.resolve):
        return
    for length in _LENGTH.finditer(statement.text, statement.start, statement.stop):
        if length[1]:
            return
        lengths, commas = lengths + 1, commas + bool(length[2])
    if commas and lengths > 1:
        raise statement.fault(
            "these lengths could have decimal commas, or be followed by leaves without a length: "
            "write decimal points; or, only if they are leaves, name the format 'newick'"
        )


def refuse_bracketing(statement: Statement) -> None:
    """Without commas, `((a b) c)` and `((xx)x)` are paths whose nodes have odd names.

    A semicolon speaks for Newick, so it then takes a regular bracketing of two levels to doubt it.
    """
    request, body = statement.request, _QUOTED.sub("q", _COMMENT.sub("", statement.body))
    if request.d == 1 or request.is_named or ":" in body:
        return
    inmost, *outer, root = body.rpartition("(")[2].split(")")
    if root.strip() == ";":
        by_words = all(_words(part) == _words(inmost) - 1 and part[:1].isspace() for part in outer)
        by_words &= _words(inmost) > 1
        by_letters = all(len(part) == len(inmost) - 1 and part.isalpha() for part in outer)
        is_doubtful = bool(outer) and (by_words or (by_letters and inmost.isalpha()))
    else:
        is_short = len(inmost) <= 3 and not re.search("[0-9]", inmost)
        has_siblings = all(map(str.strip, outer)) if outer else bool(root.strip()) or is_short
        is_doubtful = _words(inmost) > 1 or (len(inmost) > 1 and has_siblings)
        is_doubtful &= not root.endswith(";")
    if is_doubtful or _PRODUCT.search(inmost):
        raise statement.fault(
            "this could be a bracketing or a path in Newick: children need commas between them; "
            "or, only if each node has one child, give d=1"
        )


def _words(label: str) -> int:
    return len(label.split())
