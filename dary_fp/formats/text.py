"""Trees to and from text, in a format that is named or recognised."""

import re
from collections.abc import Callable, Iterator

from dary_fp.formats import brackets, code, dot, dyck, nested, newick, recognition, words
from dary_fp.formats.recognition import READERS
from dary_fp.formats.source import Request, fault
from dary_fp.internal.checks import IntLike, check_arity, choice, instance
from dary_fp.internal.errors import DaryError, Doubt, located, warn_the_caller
from dary_fp.internal.files import PathLike, check_path, decode, suffix_of
from dary_fp.trees.tree import Tree

WRITERS: dict[str, Callable[[Tree], str]] = {
    "code": code.write,
    "words": words.write,
    "newick": newick.write,
    "nested": nested.write,
    "dyck": dyck.write,
    "dot": dot.write,
}
_NUMPY_INTEGER = re.compile(r"np\.u?int[0-9]+\((-?[0-9]+)\)")  # as it prints inside a list
_SUFFIXES = {f".{name}": name for name in WRITERS} | {
    ".nwk": "newick",
    ".tre": "newick",
    ".gv": "dot",
}


def dumps(tree: Tree, format: str) -> str:
    """A `tree` as text. Inverse: `loads`. O(n), but O(n × height) for "words".

    `format` is "code", "words", "newick", "nested", "dyck", or "dot" for Graphviz. Newick names
    each leaf after its position, and "words" is a JSON list of the words.

    >>> [dumps(Tree.from_code("10100"), f) for f in ("code", "newick", "nested", "dyck")]
    ['10100', '(n1,(n3,n4));', '[[],[[],[]]]', '()()']
    """
    return choice(format, WRITERS, "format")(instance(tree, Tree, "the tree"))


def loads(
    text: str | bytes, format: str | None = None, *, d: IntLike | None = None, resolve: bool = False
) -> Tree:
    """The one tree in a `text`. Only its shape is read, and not its labels. O(len(text)).

    `format` is "code", "words", "newick", "nested" or "dyck", as `dumps` writes them, and is
    recognised if you leave it out. The arity `d` is checked if given, and needed for a lone root.

    >>> loads("(oak:0.5, (elm, 'ash (white)'));") == loads("{ε, 0, 1, 10, 11}")
    True

    `resolve` makes any tree binary: a node with one child is dropped, and children `a, b, c`
    become `(a, (b, c))`.

    >>> loads("((a), b, c);", resolve=True)
    Tree.from_code('10100')
    """
    first, *others = _parse(text, format, d, resolve)
    if others:
        raise DaryError(f"found {len(others) + 1} trees, not one: read_trees gives them all")
    return first


def read_trees(
    path: PathLike, format: str | None = None, *, d: IntLike | None = None, resolve: bool = False
) -> Iterator[Tree]:
    """Every tree in the file at `path`, lazily. The other arguments are as for `loads`.

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "trees.nwk").write_text("(a,b); ((a,b),c);")
    ...     list(read_trees(Path(folder, "trees.nwk")))
    [Tree.from_code('100'), Tree.from_code('11000')]
    """
    return parse_named(str(path), check_path(path).read_bytes(), format, d, resolve)


def parse_named(
    name: str, data: bytes, format: str | None, d: IntLike | None, resolve: bool
) -> Iterator[Tree]:
    """The trees of a file's bytes, with its name in any error."""
    with located(name):
        yield from _parse(data, format, d, resolve, name)


def format_of(name: str) -> str | None:
    """The format that the suffix of a file's name stands for, if any."""
    return _SUFFIXES.get(suffix_of(name))


def holds_more_than_shapes(data: bytes, format: str | None) -> bool:
    """Whether a file that has been read has labels, lengths or remarks, which reading loses."""
    text = _as_text(data)
    formats = (format,) if format else recognition.notation_of(text, None).formats
    return "newick" in formats and re.search(r"[^(),;\s]", text) is not None


def _parse(
    source: str | bytes, format: str | None, d: IntLike | None, resolve: bool, name: str = ""
) -> Iterator[Tree]:
    """The trees of a text, of which there must be one at least. Each warning comes once."""
    if format == "dot":
        raise DaryError("the format 'dot' is for output only")
    text, d = _as_text(source), None if d is None else check_arity(d)
    if instance(resolve, bool, "resolve") and d not in (None, 2):
        raise DaryError(f"resolve gives binary trees, so d must be 2 or left out, not {d}")
    if not text or text.isspace():
        raise DaryError("the text is empty: there is no tree in it")
    said = set()

    def warn(offset: int, cause: str) -> None:
        if cause in said:
            return
        said.add(cause)
        message = str(fault(text, offset, cause))
        try:
            warn_the_caller(Doubt(f"{message} (in {name})" if name else message))
        except Doubt:  # it was made an error, and an error gets the file's name in front
            raise Doubt(message) from None

    request = Request(d, resolve, format is not None, warn)
    with recognition.advising_on_paths(text, request):
        if format is None:
            trees = recognition.read(text, request, format_of(name) if name else None)
        else:
            trees = choice(format, READERS, "format")(text, request)
        tree = None
        for tree in trees:
            yield brackets.resolved(tree) if resolve else tree
        if tree is None:
            raise DaryError("there is no tree in the text")


def _as_text(source: str | bytes) -> str:
    text = decode(source) if isinstance(source, bytes) else instance(source, str, "the text")
    if "." in text:
        text = _NUMPY_INTEGER.sub(lambda found: found[1].rjust(len(found[0])), text)
    text = text.replace("\ufeff", "")  # a byte-order mark comes mid-text where files were joined
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
