"""What Newick and nested lists share: children between brackets, with commas.

Each reader finds how many children every node has, in preorder. Those *counts* make the tree.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import TypeAlias

from dary_fp.formats.source import Request
from dary_fp.internal.checks import check_size
from dary_fp.internal.errors import DaryError
from dary_fp.trees import trusted
from dary_fp.trees.codes import leaf_arity
from dary_fp.trees.tree import Tree

Blame: TypeAlias = Callable[[int, str], DaryError]  # the error for a node's position and a cause

CLOSING = {"[": "]", "(": ")", "{": "}"}

_DIGITS = bytes.maketrans(b"\0\1", b"01")


def write(tree: Tree, opening: str, closing: str, leaf: str) -> str:
    """The brackets of a tree, without recursion. `leaf` is formatted with the leaf's position.

    >>> write(Tree.from_code("10100"), "<", ">", "x{}")
    '<x1,<x3,x4>>'
    """
    parts, awaited, d = [], [], tree.d
    for position, symbol in enumerate(tree.code):
        if symbol == "1":
            parts.append(opening)
            awaited.append(d - 1)
            continue
        parts.append(leaf.format(position))
        while awaited and not awaited[-1]:
            parts.append(closing)
            awaited.pop()
        if awaited:
            parts.append(",")
            awaited[-1] -= 1
    return "".join(parts)


def from_counts(counts: list[int], request: Request, blame: Blame) -> Tree:
    """The tree of these counts. Its nodes must agree on the arity, unless it is resolved."""
    d, leaves = request.d or counts[0], counts.count(0)
    if not request.resolve and d and counts.count(d) + leaves < len(counts):
        raise blame(*_odd_node(counts, request.d))
    try:
        if not counts[0]:
            return Tree.leaf(leaf_arity(request.d))
        if request.resolve:
            return _binary(counts)
        check_size(d, len(counts) - leaves)
    except DaryError as error:
        raise blame(0, str(error)) from None
    return trusted.from_code(bytes(map(bool, counts)).translate(_DIGITS).decode(), d)


def resolved(tree: Tree) -> Tree:
    """The binary tree of a tree that was read whole."""
    return tree if tree.d == 2 else _binary(map({"0": 0, "1": tree.d}.__getitem__, tree.code))


def _binary(counts: Iterable[int]) -> Tree:
    """A fork goes before every child but the last of its family: `a, b, c` become `(a, (b, c))`."""
    parts, forks = [], [""]  # what goes before each node that is awaited
    for count in counts:
        parts.append(forks.pop() if count else forks.pop() + "0")
        if count:
            forks += "", *"1" * (count - 1)
    return trusted.from_code("".join(parts), 2)


def _odd_node(counts: list[int], given: int | None) -> tuple[int, str]:
    """The first node that has neither the arity given, nor else the commonest, and its fault."""
    tally = Counter(filter(None, reversed(counts)))  # in a tie, the root is the odd one
    d = given or tally.most_common(1)[0][0]
    position, k = next((i, k) for i, k in enumerate(counts) if k not in (0, d))
    cause = f"{'this node' if position else 'the root'} has {k} {'children' if k > 1 else 'child'}"
    cause += f", but d={d}" if given else f" where others have {d}"
    if (position, k, d) == (0, 3, 2):
        cause += ", as unrooted trees are written: root the tree first"
    elif k == 1:
        cause += ": children need commas, and every internal node must have the same number"
    else:
        cause += ": every internal node must have the same number"
    advice = "; resolve=True, or --resolve, gives a binary tree"
    return position, cause + advice * (given in (None, 2))
