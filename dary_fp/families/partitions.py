"""Non-crossing partitions: the sets of siblings in a plane tree.

The nodes below its root are numbered from 0, in preorder.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

from dary_fp.bijections.bijection import Bijection
from dary_fp.families.member import (
    Member,
    advice_on_start,
    check_edges,
    check_family_arity,
    fill,
    integers,
    listed,
    unchecked,
)
from dary_fp.families.plane_trees import PlaneTree, plane_tree
from dary_fp.internal.checks import IntLike, instance, integer, length_of
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.tree import Tree

Block: TypeAlias = tuple[int, ...]


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Partition(Member):
    """A non-crossing partition: with its numbers round a circle, no two of its `blocks` cross.

    The blocks share out the numbers from 0 up, and may be given in any order. Their sizes are
    multiples of `d - 1`, so at d = 2 any will do. The map `partition` makes one from a tree.

    With `start=1` they are read as numbered from 1, as in most books, but are still kept from 0.
    To draw them from 1 too, give a picture `labels="from-1"`.

    >>> Partition([{3, 2}, {1, 4}], start=1).blocks
    ((0, 3), (1, 2))
    >>> Partition([(0, 2), (1, 3)])
    Traceback (most recent call last):
    dary_fp.DaryError: the blocks (0, 2) and (1, 3) cross
    """

    blocks: tuple[tuple[int, ...], ...]
    d: int

    def __init__(
        self, blocks: Iterable[Iterable[IntLike]], d: IntLike = 2, *, start: IntLike = 0
    ) -> None:
        d, start = check_family_arity(d), integer(start, "start")
        given = listed(blocks, "the blocks")
        check_edges(sum(length_of(block, "a block") for block in given), d, "the blocks")
        ordered = sorted(tuple(sorted(integers(block, "a block"))) for block in given)
        _check_crossings(_owners(ordered, d, start), start)
        if start:
            ordered = [tuple(number - start for number in block) for block in ordered]
        fill(self, blocks=tuple(ordered), d=d)

    def _size(self) -> int:
        return sum(map(len, self.blocks)) // (self.d - 1)


def to_partition(tree: Tree) -> Partition:
    """Backwards in preorder, a node comes after its children. Inverse: `from_partition`. O(n)."""
    degrees, blocks = plane_tree(tree).degrees, []
    orphans: list[int] = []  # the nodes whose parent is still to come, the leftmost on top
    node = len(degrees) - 2
    for degree in reversed(degrees):
        if degree:
            blocks.append(tuple(orphans[: -degree - 1 : -1]))
            del orphans[-degree:]
        orphans.append(node)
        node -= 1
    return unchecked(Partition, blocks=tuple(reversed(blocks)), d=tree.d)


def from_partition(partition: Partition) -> Tree:
    """The parent of a block comes just before its first node. Inverse: `to_partition`. O(n)."""
    blocks = instance(partition, Partition, "the partition").blocks
    degrees = [0] * (1 + sum(map(len, blocks)))
    for block in blocks:
        degrees[block[0]] = len(block)
    return plane_tree.inverse(unchecked(PlaneTree, degrees=tuple(degrees), d=partition.d))


partition: Bijection[Tree, Partition] = Bijection(to_partition, from_partition, "partition")


def _owners(blocks: list[Block], d: int, start: int) -> list[Block]:
    """The block of each number, from `start` on. Each must be in just one."""
    owners: list[Block] = [()] * sum(map(len, blocks))
    numbers = range(start, start + len(owners))
    for block in blocks:
        if not block or len(block) % (d - 1):
            wanted = "1 or more" if d == 2 else f"a positive multiple of d - 1 = {d - 1}"
            raise DaryError(f"the block {brief(block)} has {len(block)} numbers, not {wanted}")
        for number in block:
            if number not in numbers:
                advice = advice_on_start(chain(*blocks), len(numbers), start)
                raise DaryError(f"{brief(number)} is out of range: {_wanted(numbers)}{advice}")
            if owners[number - start]:
                raise DaryError(f"{brief(number)} is listed twice: {_wanted(numbers)}")
            owners[number - start] = block
    return owners


def _wanted(numbers: range) -> str:
    first, last = brief(numbers.start), brief(numbers.stop - 1)
    return f"the blocks must hold each number from {first} to {last} once"


def _check_crossings(owners: list[Block], start: int) -> None:
    """From the left, each number must open a block, or belong to the last one still open."""
    unfinished = []
    for number, block in enumerate(owners, start):
        if number == block[0]:
            unfinished.append(block)
        elif block is not unfinished[-1]:
            raise DaryError(f"the blocks {brief(block)} and {brief(unfinished[-1])} cross")
        if number == block[-1]:
            unfinished.pop()
