"""Trees to and from text, in a format that is named or recognised."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from dary_fp._internal.errors import DaryError, located, show
from dary_fp._internal.files import PathLike, check_path, decode
from dary_fp._internal.limits import check_arity, choice, instance
from dary_fp.formats import code, dot, dyck, nested, newick, words
from dary_fp.formats.source import fault
from dary_fp.trees.tree import Tree

READERS: dict[str, Callable[[str, int | None], Iterator[Tree]]] = {
    "code": code.read,
    "words": words.read,
    "newick": newick.read,
    "nested": nested.read,
    "dyck": dyck.read,
}
WRITERS: dict[str, Callable[[Tree], str]] = {
    "code": code.write,
    "words": words.write,
    "newick": newick.write,
    "nested": nested.write,
    "dyck": dyck.write,
    "dot": dot.write,
}


def dumps(tree: Tree, format: str) -> str:
    """A tree as text. O(n), but O(n × height) for "words".

    >>> [dumps(Tree.from_code("10100"), f) for f in ("code", "newick", "nested", "dyck")]
    ['10100', '(n1,(n3,n4));', '[[],[[],[]]]', '()()']
    """
    return choice(format, WRITERS, "format")(instance(tree, Tree, "the tree"))


def loads(text: str | bytes, format: str | None = None, *, d: int | None = None) -> Tree:
    """The one tree in a text. `d` is checked if given, and needed for a lone root. O(len(text)).

    >>> loads("(oak:0.5, (elm, 'ash (white)'));") == loads("{ε, 0, 1, 10, 11}")
    True
    """
    first, *others = parse(text, format, d)
    if others:
        raise DaryError(f"found {len(others) + 1} trees, not one: read_trees gives them all")
    return first


def read_trees(
    path: PathLike, format: str | None = None, *, d: int | None = None
) -> Iterator[Tree]:
    """Every tree in a file, each parsed when it is asked for."""
    return parse_named(str(path), check_path(path).read_bytes(), format, d)


def parse_named(name: str, data: bytes, format: str | None, d: int | None) -> Iterator[Tree]:
    """`parse`, with the name of the source in its errors."""
    with located(name):
        yield from parse(data, format, d)


def parse(source: str | bytes, format: str | None, d: int | None) -> Iterator[Tree]:
    """The trees of a text, of which there must be one at least."""
    if format == "dot":
        raise DaryError("the format 'dot' is for output only")
    if isinstance(source, bytes):
        source = decode(source)
    # A byte-order mark may also come mid-text, where files were joined.
    text = re.sub(r"\r\n?", "\n", instance(source, str, "the text").replace("\ufeff", ""))
    d = None if d is None else check_arity(d)
    if not text or text.isspace():
        raise DaryError("the text is empty: there is no tree in it")
    trees = choice(_recognise(text, d) if format is None else format, READERS, "format")(text, d)
    first = next(trees, None)
    if first is None:
        raise DaryError("there is no tree in the text")
    yield first
    yield from trees


def _recognise(text: str, d: int | None) -> str:
    body = text.lstrip()
    if re.match(r"(strict\s+)?(di)?graph\b[^(;]*\{", body):
        raise DaryError("this looks like the format 'dot', which is for output only")
    if re.match(r'\{\s*"', body):
        raise DaryError("this is a JSON object, not a tree; a history is read by load or replay")
    if re.fullmatch(r"[().\s]*", body):
        return _parentheses(text, d)
    if body[0] == "{":
        return "words"
    if "(" in body or ";" in body or newick.is_nexus(body):
        return "newick"
    if body[0] == "[":
        return _lists(body, d)
    if body[0] in "01":
        return "code"
    cause = f"no format starts with {show(body[:20])}; they are {', '.join(READERS)}"
    raise fault(text, len(text) - len(body), cause)


def _parentheses(text: str, d: int | None) -> str:
    """Only parentheses: Dyck words, or a unary tree in Newick that lacks its semicolon."""
    if d is None and "(" in text and ")" not in text:
        raise DaryError(
            "no '(' is closed: the text is truncated, or is 'dyck' with d=1; if so, name the format"
        )
    if "." in text or not _reads(newick.read, text, d):
        return "dyck"
    if _reads(dyck.read, text, d):
        raise DaryError("the text could be 'dyck' or 'newick': name its format")
    return "newick"


def _lists(body: str, d: int | None) -> str:
    """`[[]]` is the lone root as words, and the root with one child as nested lists."""
    if re.search("[0-9]", body):
        return "words"
    if not re.fullmatch(r"(\[\s*\[\s*\]\s*\]\s*)+", body):
        return "nested"
    if d in (None, 1):
        raise DaryError("the text could be 'words' or 'nested': name its format")
    return "words"


def _reads(read: Callable[[str, int | None], Iterator[Tree]], text: str, d: int | None) -> bool:
    with suppress(DaryError):
        return bool(list(read(text, d)))
    return False
