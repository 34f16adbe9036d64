r"""A tree as links, on which a step costs O(d) however large the tree is.

A *slot* is an edge. Slot 0 is above the root, and the internal node of step `k`, from 0, has the
`d` slots from `d*k + 1` on. A slot holds what hangs from it: `k + 1` for that internal node, or
minus its number for a leaf. Nodes are numbered as they are made, as in `moves`: the first leaf is
0, and step `k` makes the internal node `d*k + 1` and the `d - 1` leaves that follow.

    slot     0   |  1     2   |  3     4   |  5     6              3
    holds    3   | leaf  leaf | leaf   1   |  2    leaf           / \
            root     node 1       node 2       node 3            2   ·
                                                                / \
    d = 2, after three steps of "shuffled"                     ·   1
                                                                  / \
                                                                 ·   ·

A rule samples its steps as `Swaps`, and one loop takes them. The code is then written by a walk
from the root.

The internal nodes of a first tree count as made in postorder: each just after those below it.
"""

from collections.abc import Iterable, Iterator
from copy import copy
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dary_fp.internal.jit import Loop
from dary_fp.internal.progress import report
from dary_fp.trees import trusted
from dary_fp.trees.codes import Packed
from dary_fp.trees.scans import Integers, Positions
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Draws

_AT_ONCE = 1 << 15  # slots that new steps add: their draws stay in the processor's cache
_PASS = 1 << 22  # slots that are read between two chances for Ctrl-C
_CACHED = 1 << 21  # slots that fit in the processor's cache
AHEAD = 256  # in links larger than that, the slots of this many steps are fetched together
INDEX = 2**62 - 1  # a mask that shows numba an index is not negative, which saves it a test
_NONE = np.empty(0, np.int32)


class Swaps(NamedTuple):
    """Some steps. In each, the first `d - 1` slots of the new node start with its new leaves.

    1. If `choices` has `d` columns, these slots, last first, swap with the slots `1 + choice`.
    2. The new node goes into the slot `edge`. What hung there becomes the child that the last
       choice names, and the child that was in that place moves to the last slot.
    """

    edges: Draws
    choices: Draws


def blocks(d: int, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """The steps from `start` up to `stop`, in ranges that suit one `Swaps`."""
    length = _AT_ONCE // d
    return ((first, min(stop, first + length)) for first in range(start, stop, length))


class Links:
    """A mutable tree. Only the first `d*n + 1` of its `slots` are in use.

    One call owns it at a time. A rule may leave what it has worked out about this tree in `notes`,
    for its next steps. They are copied with the links, and may be missing or out of date.
    """

    def __init__(self, initial: Tree) -> None:
        d, n = initial.d, initial.n
        self.d, self.n, self.slots = d, n, np.zeros(d * n + 1, np.int32)
        self.notes: Any = None
        if n:
            internal, finished = trusted.internal_positions(initial), np.empty(n, np.int32)
            _count_finished(internal, d, np.zeros(d * n + 1, np.int32), finished)
            numbers = np.arange(1, d * n + 1, dtype=np.int32).reshape(n, d)
            leaves = np.append(-numbers[:, 1:], np.zeros(2, np.int32))  # with leaf 0, and a spare
            _fill_slots(internal, d, finished, leaves, np.zeros(d * n + 1, np.int32), self.slots)

    def copy(self) -> "Links":
        """Links that can go their own way from here. O(n)."""
        twin = copy(self)
        twin.slots, twin.notes = self.slots[: self.d * self.n + 1].copy(), copy(self.notes)
        return twin

    def grow(self, swaps: Iterable[Swaps], n: int) -> None:
        """Take these steps, which lead to the size `n`. O(d) each."""
        take = _take.job(2 * self.d * (n - self.n))
        for edges, choices in self.prepare(swaps, n):
            take(edges, choices, self.d, self.n, self.slots)

    def prepare(self, swaps: Iterable[Swaps], n: int) -> Iterator[Swaps]:
        """Each block of steps, once its new leaves are in their slots. The caller must take it."""
        d, start, slots = self.d, self.n, self.slots
        if len(slots) <= d * n:  # pages that are never written cost nothing
            self.slots = np.empty(max(d * n + 1, len(slots) * 3 // 2), np.int32)
            self.slots[: d * start + 1] = slots[: d * start + 1]
        for block in swaps:
            first, end = d * self.n + 1, d * (self.n + len(block.edges)) + 1
            self.slots[first:end] = np.arange(-first - 1, -end - 1, -1, dtype=np.int32)
            yield block
            self.n += len(block.edges)
            if d * (n - start) > _AT_ONCE:
                report("growing", self.n - start, n - start)

    def tree(self, is_ordered: bool) -> Tree:
        """The tree. `is_ordered` says that each internal node is younger than those below. O(n)."""
        length = self.d * self.n + 1
        code = Packed(self._read(is_ordered, _NONE).tobytes(), length)
        return trusted.from_packed(code, self.d)

    def numbers(self, is_ordered: bool, by_slot: bool) -> Integers:
        """For each position, the number of its node, or `by_slot` of its slot. O(n)."""
        numbers = np.zeros(self.d * self.n + 1, np.int32)
        self._read(is_ordered, numbers, by_slot)
        return numbers

    def _read(
        self, is_ordered: bool, numbers: Integers, by_slot: bool = False
    ) -> NDArray[np.uint8]:
        """The packed code. `numbers` is filled in too, unless it is empty."""
        d, n, slots = self.d, self.n, self.slots
        bits, length = np.zeros(d * n // 8 + 1, np.uint8), d * n + 1
        measure, place = _measure.job(length), _place.job(length)
        if not (is_ordered and n and measure.is_compiled()):
            walk, path, depth = _walk.job(length), np.zeros(n + 1, np.int32), 0
            for start, stop in _passes(length, _PASS, "writing the code"):
                depth = walk(slots, d, start, stop, depth, path, bits, numbers, by_slot)
            return bits
        sizes = np.ones(n + 1, np.int32)
        for start, stop in _passes(n, _PASS // d, "measuring"):
            measure(slots, d, start, stop, sizes)
        sizes[n] = 0  # the position of the root, which is the youngest node
        if len(numbers):
            numbers[0] = d * (n - 1) + 1
        for start, stop in _passes(n, _PASS // d, "writing the code"):
            place(slots, d, n - stop, n - start, sizes, bits, numbers)
        return bits


def _passes(total: int, length: int, task: str) -> Iterator[tuple[int, int]]:
    for start in range(0, total, length):
        stop = min(total, start + length)
        yield start, stop
        if total > length:
            report(task, stop, total)


# A first tree's code lists its internal nodes in preorder, but links number them in postorder. Two
# passes get from one to the other, each with a stack that is kept as in `trees.scans`.
#
#         R          code                 1  1  0  0  1  0  0
#        / \         node                 R  A        B
#       A   B        rank, in preorder    0  1        2
#      / \ / \       depth                0  1        1
#     ·  · ·  ·      finished before it   0  0        1      the rank less the depth
#                    number               3  1        2      1 more than that, and than its children
#
# So A gets the slots 1 and 2, and B gets 3 and 4. R's slots, 5 and 6, hold 1 and 2. Slot 0 holds 3.


@Loop
def _count_finished(internal: Positions, d: int, depths: Integers, finished: Integers) -> int:
    """Forwards. Every earlier internal node is finished, unless it is an ancestor."""
    for rank in range(len(internal)):
        top = (d * rank - internal[rank]) & INDEX
        depth = depths[top]
        finished[rank] = rank - depth
        for i in range(d):
            depths[top + i] = depth + 1
    return len(internal)


@Loop
def _fill_slots(
    internal: Positions,
    d: int,
    finished: Integers,
    leaves: Integers,
    orphans: Integers,
    slots: Integers,
) -> int:
    """Backwards. `orphans` has the numbers of the nodes that await their parent, or 0 for a leaf.

    The first child is on top. A leaf takes the next of the `leaves`, as their order is free.
    """
    leaves_used = 0
    for rank in range(len(internal) - 1, -1, -1):
        top = (d * rank - internal[rank & INDEX]) & INDEX
        older = finished[rank & INDEX]
        for i in range(d):
            older = max(older, orphans[top + i])
        last_slot = d * (older + 1)
        for i in range(d):
            child, leaf = orphans[top + i], leaves[leaves_used]
            slots[(last_slot - i) & INDEX] = child if child else leaf
            leaves_used += child == 0
            orphans[top + i] = 0
        orphans[top] = older + 1
    slots[0] = len(internal)
    return leaves_used


@Loop
def _take(edges: Draws, choices: Draws, d: int, n: int, slots: Integers) -> int:
    """Take the steps from size `n` on."""
    seen = 0
    for start in range(0, len(edges), AHEAD):
        stop = min(len(edges), start + AHEAD)
        seen ^= fetch(edges, choices, start, stop, d * n, slots)
        for k in range(start & INDEX, stop):
            take_step(edges, choices, k, d, n + k, slots)
    return seen


def fetch(edges: Draws, choices: Draws, start: int, stop: int, length: int, slots: Integers) -> int:
    """In a large tree, read the slots of these steps ahead of time, to wait for all at once.

    The result means nothing, but a loop must return it, or the compiler would drop the reads.
    """
    seen = 0
    for k in range(start, stop if length > _CACHED else start):
        seen ^= slots[edges[k] & INDEX]
        for i in range(choices.shape[1] - 1):
            seen ^= slots[(1 + choices[k, i]) & INDEX]
    return seen


def take_step(edges: Draws, choices: Draws, k: int, d: int, n: int, slots: Integers) -> None:
    """Take step `k` of some `Swaps`, in a tree of size `n`."""
    first, edge, count = d * n + 1, edges[k] & INDEX, choices.shape[1] - 1
    if count:
        for i in range(count - 1, -1, -1):
            own, other = (first + i) & INDEX, (1 + choices[k, i & INDEX]) & INDEX
            slots[own], slots[other] = slots[other], slots[own]
    child = (first + choices[k, count]) & INDEX
    slots[(first + d - 1) & INDEX] = slots[child]
    slots[child], slots[edge] = slots[edge], n + 1


@Loop
def _walk(
    slots: Integers,
    d: int,
    start: int,
    stop: int,
    depth: int,
    path: Integers,
    bits: NDArray[np.uint8],
    numbers: Integers,
    by_slot: bool,
) -> int:
    """Write these positions in preorder. `path` has the slots down to the next, at `depth`."""
    is_numbering, slot = len(numbers) > 0, path[depth]
    for position in range(start, stop):
        node = slots[slot]
        if is_numbering:
            numbers[position] = slot if by_slot else max(d * (node - 1) + 1, -node)
        if node > 0:
            bits[position >> 3] |= 128 >> (position & 7)
            path[depth] = slot
            slot, depth = d * (node - 1), depth + 1
        else:
            while depth and not slot % d:  # a last child
                depth -= 1
                slot = path[depth]
        slot += 1
    path[depth] = slot
    return depth


# Where children are older than their parents, two passes in the order of age replace the walk.
# Compiled, they are quicker, as no read waits for the one before. In plain Python they are slower.
# `sizes[0]` is 1, and stands for any leaf.


@Loop
def _measure(slots: Integers, d: int, start: int, stop: int, sizes: Integers) -> int:
    """The number of nodes under each of these internal nodes."""
    for k in range(start, stop):
        size = 1
        for i in range(d):
            size += sizes[max(slots[(d * k + 1 + i) & INDEX], 0)]
        sizes[(k + 1) & INDEX] = size
    return stop


@Loop
def _place(
    slots: Integers,
    d: int,
    start: int,
    stop: int,
    sizes: Integers,
    bits: NDArray[np.uint8],
    numbers: Integers,
) -> int:
    """From the youngest down, each node puts its children's positions in place of their sizes."""
    is_numbering = len(numbers) > 0
    for k in range(stop - 1, start - 1, -1):
        position = sizes[(k + 1) & INDEX] & INDEX
        bits[position >> 3] |= 128 >> (position & 7)
        position += 1
        for i in range(d):
            node = slots[(d * k + 1 + i) & INDEX]
            if is_numbering:
                numbers[position & INDEX] = max(d * (node - 1) + 1, -node)
            child = max(node, 0)
            size = sizes[child]
            sizes[child] = position if child else 1
            position += size
    return start
