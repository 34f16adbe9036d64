"""Plane trees: a node's children are its own first `d - 1`, then those its last child would have.

At d = 2 this is "first child, next sibling", and gives every ordered tree.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import Member, check_family_arity, fill, integers
from dary_fp.internal.checks import IntLike, in_order, instance
from dary_fp.internal.errors import DaryError, show
from dary_fp.trees import scans, walks
from dary_fp.trees.tree import Tree

T = TypeVar("T")


@dataclass(frozen=True, init=False, eq=False, repr=False)
class PlaneTree(Member):
    """An ordered tree, by its nodes' numbers of children in preorder: all multiples of `d - 1`.

    >>> tree = PlaneTree([3, 0, 1, 0, 0])
    >>> len(tree), tree.height, tree.fold(list, lambda *children: list(children))
    (5, 2, [[], [[]], []])
    """

    degrees: tuple[int, ...]
    d: int

    def __init__(self, degrees: Iterable[IntLike], d: IntLike = 2) -> None:
        counts = tuple(integers(in_order(degrees, "the degrees"), "the degrees"))
        d, awaited = check_family_arity(d), 1
        for node, count in enumerate(counts):
            if not awaited:
                raise DaryError(f"the degrees make a whole tree after {node} nodes, but go on")
            if count < 0 or count % (d - 1):
                wanted = "0 or more" if d == 2 else f"0 or a positive multiple of d - 1 = {d - 1}"
                raise DaryError(f"node {node} has {show(count)} children: it must have {wanted}")
            awaited += count - 1
        if awaited:
            raise DaryError(f"the degrees end before their tree does, with {show(awaited)} to come")
        fill(self, degrees=counts, d=d)

    def __len__(self) -> int:
        return len(self.degrees)

    @property
    def height(self) -> int:
        """The greatest depth of a node. O(n)."""
        return int(scans.ancestry_by_degrees(self.degrees)[1].max())

    def fold(self, leaf: Callable[[], T], node: Callable[..., T]) -> T:
        """Call `leaf()` at leaves and `node(*children)` above, from left to right. O(n)."""
        return walks.fold(self.degrees, leaf, node)

    def _size(self) -> int:
        return (len(self) - 1) // (self.d - 1)


def to_plane_tree(tree: Tree) -> PlaneTree:
    """Inverse: `from_plane_tree`. O(n)."""
    d, degrees = instance(tree, Tree, "the tree").d, list[int]()
    awaited: list[int | None] = [None]  # a last child goes on with its parent's node of the result
    for symbol in tree.code:
        if (node := awaited.pop()) is None:
            node = len(degrees)
            degrees.append(0)
        if symbol == "1":
            degrees[node] += d - 1
            awaited += [node] + [None] * (d - 1)
    return PlaneTree(degrees, d)


def from_plane_tree(plane: PlaneTree) -> Tree:
    """A node becomes a `1` before every `d - 1` of its children, and a `0` after the last. O(n)."""
    d, code = instance(plane, PlaneTree, "the plane tree").d, []
    pending: list[str | None] = []  # symbols to write, the next on top, and None for each child
    for degree in plane.degrees:
        pending += ["0"] + ([None] * (d - 1) + ["1"]) * (degree // (d - 1))
        while pending and (symbol := pending.pop()):
            code.append(symbol)
    return Tree.from_code("".join(code), d)


plane_tree: Bijection[Tree, PlaneTree] = Bijection(to_plane_tree, from_plane_tree, "plane_tree")
