"""What Newick and nested lists share: children between brackets, with commas."""

from dary_fp.formats.source import fault, tree_at
from dary_fp.trees.tree import Tree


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
    """Collects the code of one tree in `text`, and checks that its nodes agree on the arity."""

    def __init__(self, text: str, start: int, d: int | None) -> None:
        self._text, self._start, self._d, self._given = text, start, d, d is not None
        self._code = bytearray()
        self._children: list[int] = []
        self.unclosed: list[int] = []  # the offset of each bracket still open

    def leaf(self) -> None:
        self._code += b"0"

    def open(self, offset: int) -> None:
        self._code += b"1"
        self._children.append(1)
        self.unclosed.append(offset)

    def comma(self, offset: int) -> None:
        if not self.unclosed:
            raise fault(self._text, offset, "unbalanced: this ',' is outside every bracket")
        self._children[-1] += 1

    def close(self, offset: int) -> None:
        if not self.unclosed:
            raise fault(self._text, offset, f"unbalanced: {self._text[offset]!r} closes nothing")
        children, start = self._children.pop(), self.unclosed.pop()
        self._d = self._d or children
        if children != self._d:
            raise fault(self._text, start, self._mixed(children))

    def tree(self) -> Tree:
        if self.unclosed:
            offset = self.unclosed[-1]
            cause = f"unbalanced or truncated: this {self._text[offset]!r} is never closed"
            raise fault(self._text, offset, cause)
        return tree_at(self._text, self._start, Tree.from_code, self._code.decode(), self._d)

    def _mixed(self, children: int) -> str:
        node = "this node" if self.unclosed else "the root"
        has = f"{node} has {children} {'child' if children == 1 else 'children'}"
        cause = f"{has}, but d={self._d}" if self._given else f"{has} where others have {self._d}"
        if (node, children, self._d) == ("the root", 3, 2):
            return f"{cause}, as unrooted trees are written: root the tree first"
        return f"{cause}: every internal node must have the same number"
