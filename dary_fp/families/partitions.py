"""Non-crossing partitions: the sets of siblings in a plane tree.

The nodes below its root are numbered from 0, in preorder.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import Member, check_family_arity, fill, integers
from dary_fp.families.plane_trees import PlaneTree, plane_tree
from dary_fp.internal.checks import IntLike, instance, items
from dary_fp.internal.errors import DaryError, show
from dary_fp.trees.tree import Tree


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Partition(Member):
    """Blocks that share out the numbers from 0 up. Their sizes are multiples of `d - 1`.

    With the numbers round a circle, no two blocks cross. They may be given in any order.

    >>> Partition([{2, 1}, {0, 3}]).blocks
    ((0, 3), (1, 2))
    >>> Partition([(0, 2), (1, 3)])
    Traceback (most recent call last):
    dary_fp.DaryError: the blocks (0, 2) and (1, 3) cross
    """

    blocks: tuple[tuple[int, ...], ...]
    d: int

    def __init__(self, blocks: Iterable[Iterable[IntLike]], d: IntLike = 2) -> None:
        listed = [
            tuple(sorted(integers(block, "a block"))) for block in items(blocks, "the blocks")
        ]
        fill(self, blocks=tuple(sorted(listed)), d=check_family_arity(d))
        _check_blocks(self.blocks, self.d)

    def _size(self) -> int:
        return sum(map(len, self.blocks)) // (self.d - 1)


def to_partition(tree: Tree) -> Partition:
    """Inverse: `from_partition`. O(n)."""
    blocks: list[list[int]] = []
    awaited: list[list[int]] = []  # the block of each node to come, the next on top
    for node, degree in enumerate(plane_tree(tree).degrees, -1):
        if awaited:
            awaited.pop().append(node)
        if degree:
            blocks.append([])
            awaited += [blocks[-1]] * degree
    return Partition(blocks, tree.d)


def from_partition(partition: Partition) -> Tree:
    """The parent of a block comes just before its first node. Inverse: `to_partition`. O(n)."""
    blocks = instance(partition, Partition, "the partition").blocks
    degrees = [0] * (1 + sum(map(len, blocks)))
    for block in blocks:
        degrees[block[0]] = len(block)
    return plane_tree.inverse(PlaneTree(degrees, partition.d))


partition: Bijection[Tree, Partition] = Bijection(to_partition, from_partition, "partition")


def _check_blocks(blocks: tuple[tuple[int, ...], ...], d: int) -> None:
    owners: list[tuple[int, ...]] = [()] * sum(map(len, blocks))
    for block in blocks:
        if not block or len(block) % (d - 1):
            wanted = "1 or more" if d == 2 else f"a positive multiple of d - 1 = {d - 1}"
            raise DaryError(f"the block {show(block)} has {len(block)} numbers, not {wanted}")
        for number in block:
            if not 0 <= number < len(owners) or owners[number]:
                fault = "is listed twice" if 0 <= number < len(owners) else "is out of range"
                whole = f"the blocks must hold each number from 0 to {len(owners) - 1} once"
                raise DaryError(f"{show(number)} {fault}: {whole}")
            owners[number] = block
    unfinished = []
    for number, block in enumerate(owners):
        if number == block[0]:
            unfinished.append(block)
        elif block is not unfinished[-1]:
            raise DaryError(f"the blocks {show(block)} and {show(unfinished[-1])} cross")
        if number == block[-1]:
            unfinished.pop()
