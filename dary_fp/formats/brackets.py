"""What Newick and nested lists share: children between brackets, with commas."""

from collections import Counter
from collections.abc import Iterable

from dary_fp.formats.source import Request, fault, tree_at
from dary_fp.trees.tree import Tree

CLOSING = {"[": "]", "(": ")", "{": "}"}

_DROPPED = ord("-")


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


class Builder:
    """Collects one tree of `text`. Its nodes must agree on the arity, unless it is resolved.

    To resolve, a binary fork goes before every child, and the last one of each family is dropped.
    So `a, b, c` become `(a, (b, c))`, and an only child takes its parent's place.
    """

    def __init__(self, text: str, start: int, request: Request) -> None:
        self._text, self._start, self._request = text, start, request
        self._code = bytearray()
        self._children: list[int] = []
        self._last_forks: list[int] = []
        self._arities: Counter[int] = Counter()
        self._first_with: dict[int, int] = {}  # the least offset of a node of each arity
        self.unclosed: list[int] = []  # the offset of each bracket still open

    def leaf(self) -> None:
        self._code += b"0"

    def open(self, offset: int) -> None:
        self._children.append(1)
        self.unclosed.append(offset)
        self._last_forks.append(len(self._code))
        self._code += b"1"

    def comma(self, offset: int) -> None:
        if not self.unclosed:
            raise fault(self._text, offset, "unbalanced: this ',' is outside every bracket")
        self._children[-1] += 1
        if self._request.resolve:
            self._last_forks[-1] = len(self._code)
            self._code += b"1"

    def close(self, offset: int) -> None:
        if not self.unclosed:
            raise fault(self._text, offset, f"unbalanced: {self._text[offset]!r} closes nothing")
        children, start, fork = self._children.pop(), self.unclosed.pop(), self._last_forks.pop()
        self._arities[children] += 1
        if start < self._first_with.get(children, offset + 1):
            self._first_with[children] = start
        if self._request.resolve:
            self._code[fork] = _DROPPED

    def tree(self) -> Tree:
        if self.unclosed:
            offset = self.unclosed[-1]
            cause = f"unbalanced or truncated: this {self._text[offset]!r} is never closed"
            raise fault(self._text, offset, cause)
        d = 2 if self._request.resolve and self._arities else self._arity()
        code = self._code.replace(bytes([_DROPPED]), b"").decode()
        return tree_at(self._text, self._start, Tree.from_code, code, d)

    def _arity(self) -> int | None:
        """The arity given, or else the commonest. The first node with another is to blame."""
        given = self._request.d
        d = given or max(self._arities, key=self._arities.__getitem__, default=None)
        odd = [(offset, k) for k, offset in self._first_with.items() if k != d]
        if not odd:
            return d
        offset, k = min(odd)
        node = "the root" if offset == min(self._first_with.values()) else "this node"
        cause = f"{node} has {k} {'child' if k == 1 else 'children'}"
        cause += f", but d={d}" if given else f" where others have {d}"
        if (node, k, d) == ("the root", 3, 2):
            cause += ", as unrooted trees are written: root the tree first"
        else:
            cause += ": every internal node must have the same number"
        advice = "; resolve=True, or --resolve, gives a binary tree" * (given in (None, 2))
        raise fault(self._text, offset, cause + advice)


def from_counts(text: str, counts: Iterable[tuple[int, int]], request: Request) -> Tree:
    """The tree whose nodes, in preorder, stand at these offsets and have so many children."""
    builder, awaited = None, list[int]()
    for offset, count in counts:
        if builder and not awaited:
            raise fault(text, offset, "the numbers of children make a whole tree, but go on here")
        builder = builder or Builder(text, offset, request)
        if count:
            builder.open(offset)
            awaited.append(count - 1)
            continue
        builder.leaf()
        while awaited and not awaited[-1]:
            builder.close(offset)
            awaited.pop()
        if awaited:
            builder.comma(offset)
            awaited[-1] -= 1
    if awaited or not builder:
        raise fault(text, offset, "truncated: the numbers of children end before their tree does")
    return builder.tree()


def resolved(tree: Tree) -> Tree:
    """The binary tree of a tree that was read whole."""
    counts = ((0, tree.d * int(symbol)) for symbol in tree.code)
    return tree if tree.d == 2 else from_counts("", counts, Request(2, True, True))
