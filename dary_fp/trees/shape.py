"""Statistics of a tree's shape."""

from dataclasses import dataclass

import numpy as np

from dary_fp.internal.checks import instance
from dary_fp.internal.errors import brief
from dary_fp.internal.values import Immutable
from dary_fp.trees import scans
from dary_fp.trees.tree import Tree


@dataclass(frozen=True)
class Shape(Immutable):
    """What `shape` measures in a tree.

    `height` is the greatest depth of a node, where the root's is 0. `profile` has the number of
    nodes at each depth, and `width` is the greatest of those. `sackin` is the sum of the leaves'
    depths. `colless` sums, over internal nodes, the difference between their numbers of leaves on
    the left and on the right. It is None unless d = 2.

    >>> shape(Tree.from_code("10100")).profile
    (1, 2, 2)
    """

    height: int
    width: int
    profile: tuple[int, ...]
    sackin: int
    colless: int | None

    def __repr__(self) -> str:
        return f"Shape({', '.join(f'{name}={brief(value)}' for name, value in vars(self).items())})"


def shape(tree: Tree) -> Shape:
    """The height, width, profile and balance of a `tree`, as a `Shape`. O(n).

    >>> shape(Tree.from_code("1011000"))
    Shape(height=3, width=2, profile=(1, 2, 2, 2), sackin=9, colless=3)
    """
    internal = instance(tree, Tree, "the tree")._internal_positions()
    nodes = scans.profile(internal, tree.d)
    leaves = nodes - np.append(nodes[1:], 0) // tree.d
    return Shape(
        height=len(nodes) - 1,
        width=int(nodes.max()),
        profile=tuple(nodes.tolist()),
        sackin=scans.total_depth(leaves),
        colless=scans.colless(internal) if tree.d == 2 else None,
    )
