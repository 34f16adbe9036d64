"""What PAML, PHYLIP and ms write around their trees. Only lines that are recognised are skipped."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dary_fp.formats.source import fault
from dary_fp.internal.errors import DaryError, show
from dary_fp.trees.tree import Tree

_NUMBER = "[0-9]{1,9}"
_COUNTS = re.compile(rf"\s*+(?:({_NUMBER})[ \t]++)?({_NUMBER})[ \t]*+\n(?=\s*+[(\[])")

# The command, with its numbers of leaves and of replicates, and then the seeds. Or neither.
MS = rf"\s*+(?:[^\s(),;]++\x20++({_NUMBER})\x20++({_NUMBER})\b[^\n();]*+\n[\w\x20\t]*+\s*+)?(?=//)"
_MS = re.compile(MS)
_MS_TREE = re.compile(r"\s*+(\[[0-9.]++\]\s*+)?\(.*;\s*+")
_MS_OTHER = re.compile(r"\s*+(?:(//|segsites:|positions:|time:|prob:|SFS:)[^()]*+|([01]*+)\s*+)")


class Header(NamedTuple):
    leaves: int | None = None
    trees: int | None = None


def split(text: str) -> tuple[str, Header]:
    """The text with blanks for all but its trees, so that errors keep their places."""
    if found := _COUNTS.match(text):
        leaves, trees = (int(number) if number else None for number in found.groups())
        return _blank(found[0]) + text[found.end() :], Header(leaves, trees)
    if found := _MS.match(text):
        leaves, replicates = (int(number) if number else None for number in found.groups())
        return _blank(found[0]) + "\n".join(_ms_trees(text, found.end(), replicates)), Header(
            leaves
        )
    return text, Header()


def checked(trees: Iterator[Tree], header: Header) -> Iterator[Tree]:
    """The trees, which must be those that the header promised."""
    count = 0
    for count, tree in enumerate(trees, 1):
        if header.leaves not in (None, len(tree.leaves)):
            found = f"tree {count} has {len(tree.leaves)}"
            raise DaryError(f"the header says {header.leaves} leaves, but {found}")
        yield tree
    if header.trees not in (None, count):
        raise DaryError(f"the header says {header.trees} trees, but there are {count}")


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
            cause = f"expected a whole tree or a line that ms writes, not {show(line)}"
            raise fault(text, offset, cause)
        yield "" if other else line
        offset += len(line) + 1
    for start in (start for start, count in trees.items() if not count):
        raise fault(text, start, "this replicate has no tree: is it truncated, or was -T left out?")
    if replicates not in (None, len(trees)):
        raise DaryError(f"the header says {replicates} replicates, but there are {len(trees)}")


def _blank(text: str) -> str:
    return re.sub(".", " ", text)
