"""Plane trees: a node's children are its own first `d - 1`, then those its last child would have.

At d = 2 this is "first child, next sibling", and gives every ordered tree.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import (
    Member,
    check_edges,
    check_family_arity,
    fill,
    unchecked,
)
from dary_fp.internal.checks import MAX_NODES, IntLike, in_order, instance, integer, length_of
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees import scans, walks
from dary_fp.trees.tree import Tree

T = TypeVar("T")


@dataclass(frozen=True, init=False, eq=False, repr=False)
class PlaneTree(Member):
    """An ordered tree, whose `degrees` are its nodes' numbers of children, in preorder.

    They are multiples of `d - 1`, so at d = 2 any will do. The map `plane_tree` makes one from a
    tree.

    >>> tree = PlaneTree([3, 0, 1, 0, 0])
    >>> len(tree), tree.height, tree.fold(list, lambda *children: list(children))
    (5, 2, [[], [[]], []])
    """

    degrees: tuple[int, ...]
    d: int

    def __init__(self, degrees: Iterable[IntLike], d: IntLike = 2) -> None:
        d = check_family_arity(d)
        check_edges(length_of(degrees, "the list of degrees") - 1, d, "the degrees")
        fill(self, degrees=_check_degrees(in_order(degrees, "the degrees"), d), d=d)

    @staticmethod
    def from_nested(nested: Iterable[Any], d: IntLike = 2) -> "PlaneTree":
        """The tree of `nested` lists, in which a node is the list of its children. O(n).

        Tuples will do too, and so will any depth. `d` is as for `PlaneTree`.

        >>> PlaneTree.from_nested([[], [[]]])
        PlaneTree((2, 0, 1, 0))
        """
        d = check_family_arity(d)
        children, nodes = _read_nested(nested)
        check_edges(nodes - 1, d, "the nested lists")
        degrees, awaited = [], [nested]
        while awaited:
            row = children[id(awaited.pop())]
            degrees.append(len(row))
            awaited += reversed(row)
        return PlaneTree(degrees, d)

    def __len__(self) -> int:
        return len(self.degrees)

    @property
    def height(self) -> int:
        """The greatest depth of a node. O(n)."""
        return int(scans.ancestry_by_degrees(self.degrees)[1].max())

    def fold(self, leaf: Callable[[], T], node: Callable[..., T]) -> T:
        """Call `leaf()` at leaves and `node(*children)` above, as `Tree.fold` does. O(n).

        >>> PlaneTree([3, 0, 1, 0, 0]).fold(lambda: 1, lambda *below: sum(below))  # its leaves
        3
        """
        return walks.fold(self.degrees, leaf, node)

    def _size(self) -> int:
        return (len(self) - 1) // (self.d - 1)


def to_plane_tree(tree: Tree) -> PlaneTree:
    """Inverse: `from_plane_tree`. O(n)."""
    d, degrees = check_family_arity(instance(tree, Tree, "the tree").d), list[int]()
    awaited: list[int | None] = [None]  # a last child goes on with its parent's node of the result
    new_nodes = [None] * (d - 1)  # and each other child starts one of its own
    for symbol in tree.code:
        node = awaited.pop()
        if node is None:
            node = len(degrees)
            degrees.append(0)
        if symbol == "1":
            degrees[node] += d - 1
            awaited.append(node)
            awaited += new_nodes
    return unchecked(PlaneTree, degrees=tuple(degrees), d=d)


def from_plane_tree(plane: PlaneTree) -> Tree:
    """A node becomes a `1` before every `d - 1` of its children, and a `0` after the last. O(n)."""
    d, code = instance(plane, PlaneTree, "the plane tree").d, []
    lacking: list[int] = []  # for each node on the way down, the number of children still to come
    for degree in plane.degrees:
        while not degree and lacking:  # this node is whole, so go up
            code.append("0")
            degree = lacking.pop()
        if degree % (d - 1) == 0:
            code.append("1" if degree else "0")
        lacking.append(degree - 1)
    return Tree.from_code("".join(code), d)


plane_tree: Bijection[Tree, PlaneTree] = Bijection(to_plane_tree, from_plane_tree, "plane_tree")


def _check_degrees(given: Iterable[IntLike], d: int) -> tuple[int, ...]:
    """Each is checked as it is read, so nothing is read past the first fault."""
    degrees, awaited = list[int](), 1
    for node, each in enumerate(given):
        degree = each if type(each) is int else integer(each, "each item of the degrees")
        if not awaited:
            raise DaryError(f"the degrees make a whole tree after {node} nodes, but go on")
        if degree < 0 or degree % (d - 1):
            wanted = "0 or more" if d == 2 else f"0 or a positive multiple of d - 1 = {d - 1}"
            raise DaryError(f"node {node} has {brief(degree)} children: it must have {wanted}")
        degrees.append(degree)
        awaited += degree - 1
        if node + awaited > MAX_NODES:
            check_edges(node + awaited, d, "the degrees")
    if awaited:
        raise DaryError(f"the degrees end before their tree does, with {brief(awaited)} to come")
    return tuple(degrees)


def _read_nested(root: Iterable[Any]) -> tuple[dict[int, list[Any]], int]:
    """The children of each list, by its id, and the number of nodes in the tree.

    One list may stand in many places. It is read once, so that a vast tree can be refused at once.
    """
    children: dict[int, list[Any]] = {}
    sizes: dict[int, int] = {}
    pending = [(root, False)]  # a list is met once to be read, and again after its children
    while pending:
        node, is_read = pending.pop()
        if is_read:
            sizes[id(node)] = 1 + sum(sizes[id(child)] for child in children[id(node)])
        elif id(node) not in children:
            length_of(node, "a node")
            children[id(node)] = list(in_order(node, "a node, as the list of its children,"))
            pending += [(node, True), *((child, False) for child in children[id(node)])]
        elif id(node) not in sizes:
            raise DaryError("a list lies inside itself, so the tree has no end")
    return children, sizes[id(root)]
