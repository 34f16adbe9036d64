"""What PAML, PHYLIP and ms write around their trees."""

import re
from collections.abc import Iterator

from dary_fp.formats.newick import nexus
from dary_fp.formats.newick.statements import Statement, scan
from dary_fp.formats.newick.tree import read_tree
from dary_fp.formats.source import Request, fault
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.tree import Tree

_NUMBER = "[0-9]{1,9}"
_COUNTS = re.compile(rf"[\s;]*+(?:({_NUMBER})[ \t]++)?({_NUMBER})[ \t]*+\n(?=\s*+[(\[])")
_A_TREE = re.compile(r"(?:\A|[\n\]])[ \t]*+\(")
# A comment as in C, C++ or Newick; or the rest of a line that neither starts nor ends a tree.
_PLAIN_REMARK = r"/\*(?s:.*?)\*/|(?://[^\n(]*+|\[[^\[\]\n]*+\] *+)\n|(?![(\[]|[^\n;]*+;)[^\n]*+\n"
# A line with semicolons, none of which starts or ends a tree: `(so far)` is prose, `(a,b)` is not.
_PROSE = r"(?:[^\n();]|\([^\n(),;]*+\))"
_SEMICOLON_REMARK = rf"(?![(\[;])(?>(?:{_PROSE}*;(?![ \t]*+\())+)[^\n;]*+(?:\n|\Z)"
_REMARK = re.compile(rf"\s*+(?:{_PLAIN_REMARK}|{_SEMICOLON_REMARK})")
# A lone root is a name and a semicolon too. So among lone roots, a remark must start with a slash.
_REMARK_AMONG_ROOTS = re.compile(rf"\s*+(?:{_PLAIN_REMARK}|(?=/){_SEMICOLON_REMARK})")

# The command, with its numbers of leaves and of replicates, and then the seeds. Or neither.
_COMMAND = rf"[^\s(),;]{{1,4096}}+\x20++({_NUMBER})\x20++({_NUMBER})\b[^\n();]*+\n"
MS = rf"\s*+(?:{_COMMAND}[\w\x20\t]*+\s*+)?(?=//)"
_MS = re.compile(MS)
_MS_TREE = re.compile(r"\s*+(\[[0-9.]++\]\s*+)?\(.*;\s*+")
_MS_OTHER = re.compile(r"\s*+(?:(//|segsites:|positions:|time:|prob:|SFS:)[^()]*+|([01]*+)\s*+)")


def read(text: str, request: Request) -> Iterator[Tree] | None:
    """The trees of a text that starts with a header. None for any other text."""
    if _COUNTS.match(text):
        return _read_counted(text, request)
    if not (found := _MS.match(text)) or not (found[1] or "(" in text):
        return None
    leaves, replicates = (int(number) if number else None for number in found.groups())
    # Blanks take the place of all but the trees, so that errors keep their places.
    trees = re.sub(".", " ", found[0]) + "\n".join(_ms_trees(text, found.end(), replicates))
    return (_with_leaves(leaves, *each) for each in enumerate(nexus.read(trees, request), 1))


def _read_counted(text: str, request: Request) -> Iterator[Tree]:
    """As many trees as each header says. A remark may follow any of them."""
    offset, leaves = 0, None
    while (header := _COUNTS.match(text, offset)) and (header[1] or leaves is None):
        leaves, count, offset = int(header[1]) if header[1] else None, int(header[2]), header.end()
        remark = _REMARK
        if request.d and leaves in (None, 1) and _is_short_of_trees(text, offset, count):
            remark = _REMARK_AMONG_ROOTS
        for number, statement in enumerate(_statements(text, offset, count, remark), 1):
            yield _with_leaves(leaves, number, read_tree(statement, request))
            offset = statement.stop
    rest = text[offset:]
    if (left := _A_TREE.search(rest)) and "," in rest[left.end() :]:
        cause = f"the trees from here on were left unread, since the header counts only {count}"
        request.warn(offset + left.end() - 1, cause)


def _statements(text: str, offset: int, count: int, remark: re.Pattern[str]) -> Iterator[Statement]:
    """The `count` statements under one header, without the remarks between them."""
    for number in range(1, count + 1):
        if number > 1:
            offset = _past_remarks(text, offset, remark)
        # The last tree ends with its line, since a remark need not even pair its quotes.
        found = (s for s in scan(text, offset, "(" if number < count else "") if s.body)
        statement = None if _COUNTS.match(text, offset) else next(found, None)
        if statement is None:
            raise DaryError(f"the header says {count} trees, but there are {number - 1}")
        yield statement
        offset = statement.stop


def _is_short_of_trees(text: str, offset: int, count: int) -> bool:
    """Whether the count can be met only by taking some lines like `name;` for lone roots."""
    try:
        return not all("(" in each.body for each in _statements(text, offset, count, _REMARK))
    except DaryError:
        return True


def _past_remarks(text: str, offset: int, remark: re.Pattern[str]) -> int:
    while not _COUNTS.match(text, offset) and (found := remark.match(text, offset)):
        offset = found.end()
    return offset


def _with_leaves(leaves: int | None, number: int, tree: Tree) -> Tree:
    if leaves not in (None, found := len(tree.leaves)):
        raise DaryError(f"the header says {leaves} leaves, but tree {number} has {found}")
    return tree


def _ms_trees(text: str, offset: int, replicates: int | None) -> Iterator[str]:
    """A replicate is `//`, a tree for each segment, and perhaps its sites and haplotypes."""
    trees: dict[int, int] = {}  # by the offset of their replicate
    start, has_sites = offset, False
    for line in text[offset:].split("\n"):
        other = _MS_OTHER.fullmatch(line)
        if other and other[1] == "//":
            start, has_sites, trees[offset] = offset, False, 0
        elif other and (has_sites or not other[2]):
            has_sites |= other[1] == "segsites:"
        elif _MS_TREE.fullmatch(line):
            trees[start] += 1
        else:
            cause = f"expected a whole tree or a line that ms writes, not {brief(line)}"
            raise fault(text, offset, cause)
        yield " " * len(line) if other else line
        offset += len(line) + 1
    for start in (start for start, count in trees.items() if not count):
        raise fault(text, start, "this replicate has no tree: is it truncated, or was -T left out?")
    if replicates not in (None, len(trees)):
        raise DaryError(f"the header says {replicates} replicates, but there are {len(trees)}")
