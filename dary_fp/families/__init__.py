"""Catalan families: four other things that trees count, each with a `Bijection` from `Tree`.

The maps `dyck_path`, `plane_tree`, `partition` and `dissection` each take a tree, and their
`inverse` gives it back. To sample, count, list or grow a family, do so with trees and apply its
map. A binary tree of size `n` gives `n` pairs of brackets, `n` edges, `n` points or `n + 2` sides.

- The path is the tree's code without its last leaf, with `(` for 1 and `)` for 0.
- In the plane tree, each last child is gone, and its children have passed to its parent.
- The partition's blocks are the sets of siblings in that plane tree.
- In the dissection, leaves are sides, and each internal node is the chord that spans its leaves.

>>> from dary_fp import Tree
>>> dyck_path(tree := Tree.from_code("110100100"))
DyckPath('(()())()')
>>> plane_tree(tree), partition(tree)
(PlaneTree((2, 2, 0, 0, 0)), Partition(((0, 3), (1, 2))))
>>> dissection.inverse(Dissection(6, [(0, 3), (1, 3), (3, 5)])) == tree
True
"""

from dary_fp.families.partitions import Partition, partition
from dary_fp.families.paths import DyckPath, dyck_path
from dary_fp.families.plane_trees import PlaneTree, plane_tree
from dary_fp.families.polygons import Dissection, dissection

__all__ = [
    "Dissection",
    "DyckPath",
    "Partition",
    "PlaneTree",
    "dissection",
    "dyck_path",
    "partition",
    "plane_tree",
]
