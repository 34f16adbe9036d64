"""Catalan families: four other things that trees count, each with a `Bijection` from `Tree`.

To sample, count, list or grow one of them, do so with trees and apply its map.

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
