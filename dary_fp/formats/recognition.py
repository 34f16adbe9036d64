"""Which format a text is in."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import NamedTuple, TypeAlias

from dary_fp.formats import code, dyck, nested, newick, words
from dary_fp.formats.newick.headers import MS
from dary_fp.formats.source import Request, fault, next_symbol
from dary_fp.internal.errors import DaryError, Doubt, brief
from dary_fp.trees.tree import Tree

Reader: TypeAlias = Callable[[str, Request], Iterator[Tree]]

READERS: dict[str, Reader] = {
    "code": code.read,
    "words": words.read,
    "newick": newick.read,
    "nested": nested.read,
    "dyck": dyck.read,
}


class Notation(NamedTuple):
    """How a text may start, and the formats that it may then be in."""

    example: str
    pattern: str
    formats: tuple[str, ...]  # one or two; if both read it, the text is refused
    if_named: str | None = None  # one that could also be a text of the first, cut short
    only_without_d: bool = False


def _repr_of(name: str) -> str:
    """A pattern for how one of our values prints: in full or in short, alone or in a collection."""
    call = rf"(?:[a-z_]\w*+\.)*(?:{name})\("  # a module's name, which no long code can pass for
    short = rf"<(?:{name})\s"
    # To Newick a list is a comment, so it is ours only if no tree follows.
    in_a_list = rf"\[ (?:{call}|{short})(?:[^\[\];]|\[[^\[\];]*+\])*\] \Z"
    return rf"(?:pvector\(\[|[({{])? {call}|{short}[^;]*> \Z|{in_a_list}"


_FAMILY_MAPS = {
    "DyckPath": "dyck_path",
    "PlaneTree": "plane_tree",
    "Partition": "partition",
    "Dissection": "dissection",
}

# A text is matched from its start against the refusals, and then against the notations. The first
# row that matches decides. So where two patterns overlap, the narrower one stands first, and the
# comments say where that is. In a pattern, a space stands for any amount of white space.

# Each of these could pass for Newick, or for another notation below.
REFUSALS = {
    **{
        _repr_of(name): f"this is a {name}, not a Tree: families.{to}.inverse gives its tree"
        for name, to in _FAMILY_MAPS.items()
    },
    _repr_of("EdgeMarked|LeafMarked"): "this is a marked tree, not a Tree: use its .tree",
    _repr_of("History|Growth|replay|grow"): "this is a growth, not a Tree: use its .tree",
    r"(strict\s)? (di)?graph\b[^(;{]*+\{": "this looks like 'dot', which is for output only",
    r'\{ "': "this is a JSON object, not a tree; a history is read by load or replay",
    r'\[ \{ "[^(;]*+\Z': "this JSON array of objects is no tree, and a history is JSON Lines",
    r"\[?<Tree\sd=[^;]*+\Z": "this repr is too short to hold its tree: use the tree's code",
    # The short reprs above are in angle brackets too.
    r"<\?xml|<[!A-Za-z].*> \Z": "this looks like XML, which is not read: export the tree as Newick",
    r"//[^;]*+\Z": "no format starts with '//', unless trees follow it as ms writes them",
    r"\( [0-9]++ ,(?=[(),\s0-9]++\Z).*?\( \)|\[ [0-9]++ , \[[^(;]*+\Z": words.NEITHER,
}
NOTATIONS = [
    # A semicolon means Newick, whatever brackets come before it.
    Notation("(a,b);", r"(?!\{ [εϵe∅0-9] ,)[^;]*+;", ("newick",)),
    # Our reprs may stand in any kind of bracket, so they come before the rows for brackets.
    Notation("Tree.from_code('100')", code.REPRS, ("code",)),
    # Paths: only rises, which may be a text cut short; then falls too; then the empty path too.
    Notation("((", r"([(\s]++|[Uu\s]++)\Z", ("newick",), if_named="dyck", only_without_d=True),
    Notation("(())", r"[()\s]++\Z", ("dyck", "newick")),
    Notation(".", r"[().\s]++\Z", ("dyck",)),
    Notation("UUDD", r"[Uu][UDud,\s]*+\Z", ("dyck",)),
    # Nothing but brackets and commas: what reads in two ways, and then any other nested tuples.
    Notation("[[]]", r"(\[ \[ \] \] |\( \( \) , \) )+\Z", ("words", "nested")),
    Notation("((), ())", r"(?=[(),\s]++\Z).*?\( \)", ("nested",)),
    # Python's other ways to print a tree. The first would take nested tuples, which have no digit.
    Notation("((), (0,), (1,))", r"(?=\([(),\s0-9]++\Z)(?=.*?,).*?\( \)", ("words",)),
    Notation("[(), (0,), (1,)]", r"\[ \((?!.*\] \()[\[\](),\s0-9]++\Z", ("words",)),
    Notation("pset([(), (0,), (1,)])", words.CALL, ("words",)),
    Notation("{ε, 0, 1}", r"\{", ("words",)),
    Notation("array([1, 0, 0])", r"array\(", ("code", "dyck")),
    # Any other text with a round bracket is Newick. So each row that allows one must stand above.
    Notation("(a,b)", rf"[^(]*+\(|(?i:#nexus)|{MS}", ("newick",)),
    # Square brackets: a digit at once; then a digit anywhere; then none.
    Notation("[1, 0]", r"\[ [0-9]", ("code", "dyck")),
    Notation("[[], [0], [1]]", r"\[[^0-9]*+[0-9]", ("words",)),
    Notation("[[], []]", r"\[", ("nested",)),
    Notation("100", r"[0-9]", ("code",), if_named="dyck"),
]


def notation_of(text: str, d: int | None) -> Notation:
    """The row of the table that a text belongs to."""
    start = next_symbol(text, 0)
    for pattern, cause in REFUSALS.items():
        if _matches(pattern, text, start):
            raise DaryError(cause)
    for notation in NOTATIONS:
        if not (d and notation.only_without_d) and _matches(notation.pattern, text, start):
            return notation
    cause = (
        f"no format starts with {brief(text[start : start + 20])}; they are {', '.join(READERS)}"
    )
    raise fault(text, start, cause)


def read(text: str, request: Request, suggested: str | None) -> Iterator[Tree]:
    """The trees of a text in any format. The one `suggested` by a file's name settles a doubt."""
    notation = notation_of(text, request.d)
    first, other = notation.formats[0], notation.formats[-1]
    if notation.if_named:
        # `1100` is `dyck` only if the file's name says so and it is no whole code.
        if suggested == notation.if_named and not _reads(first, text, request):
            return READERS[notation.if_named](text, request)
        return _unless_cut_short(first, notation.if_named, text, request)
    if first == other:
        return READERS[first](text, request)
    # Of two formats, take the one that reads the text. If neither does, the first gives its error.
    readers = [format for format in notation.formats if _reads(format, text, request)] or [first]
    if len(readers) > 1 and suggested not in readers:
        raise Doubt(f"the text could be {first!r} or {other!r}: name its format")
    return READERS[suggested if suggested in readers else readers[0]](text, request)


@contextmanager
def advising_on_paths(text: str, request: Request) -> Iterator[None]:
    """Some lists are read as `dyck` only if it is named. Where that works, their error says so."""
    try:
        yield
    except DaryError as error:
        fitting = dyck.arity_if_named(text)
        if fitting is None or request.is_named or isinstance(error, Doubt):
            raise
        usual = request.d or 2
        d = usual if request.d or request.resolve else fitting
        if not _reads("dyck", text, request._replace(d=d, is_named=True)):
            raise
        advice = "if the text is a path, the format 'dyck' reads it: name that format"
        if d != usual:
            advice += f", and give d={d}"
        raise DaryError(f"{error}; {advice}") from None


def _unless_cut_short(format: str, other: str, text: str, request: Request) -> Iterator[Tree]:
    """The trees in `format`. If that fails where `other` would not, the error says so."""
    try:
        yield from READERS[format](text, request)
    except DaryError as error:
        if isinstance(error, Doubt) or not _reads(other, text, request):
            raise
        advice = f"the text is truncated, or is {other!r}; if so, name that format"
        raise Doubt(f"{error}: {advice}") from None


def _reads(format: str, text: str, request: Request) -> bool:
    """A lone root counts as read, even though it still needs its `d`."""
    for d in [request.d] if request.d else [None, 2]:
        with suppress(DaryError):
            return bool(list(READERS[format](text, request._replace(d=d, warn=lambda *_: None))))
    return False


def _matches(pattern: str, text: str, start: int) -> bool:
    return _compiled(pattern).match(text, start) is not None


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern.replace(" ", r"\s*+"), re.DOTALL)
