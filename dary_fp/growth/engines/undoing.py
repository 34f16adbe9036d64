"""The steps of a history as `Swaps`, so that they can be taken on links.

A history names edges by position, and links name them by slot. To get from one to the other, the
steps are undone on the last tree. Backwards, no position is needed: the nodes that a step made are
known by their numbers, and the children of its internal node go back to their places.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from dary_fp.growth.engines import Rows
from dary_fp.growth.engines.links import Links, Swaps, blocks
from dary_fp.internal.jit import Loop
from dary_fp.trees.scans import Integers


def swaps_of(links: Links, numbers: Integers, returns: Iterable[Rows]) -> Iterator[Swaps]:
    """The steps of a history that starts from the tree of these links. O(d) a step, d > 1.

    `numbers` has the number at each position of the last tree, and a node of the first tree has its
    old position as its number. `returns` has the steps in blocks, last block first. For each child
    of a step's new internal node, it says which new node now stands where that child stood: 0 for
    the internal node itself, and `i` for new leaf `i`, from 1.
    """
    d, start, n = links.d, links.n, len(numbers) // links.d
    is_old = numbers <= d * start
    numbers[is_old] = links.numbers(is_ordered=False, by_slot=False)[numbers[is_old]]
    held, slot_of = np.empty_like(numbers), np.empty_like(numbers)
    _hang(numbers, d, np.zeros_like(numbers), held, slot_of)
    edges, choices = np.empty(n, np.int32), np.empty((n, d), np.int32)
    undo, size = _undo.job(d * (n - start)), n
    for block in returns:
        size = undo(block, size - len(block), held, slot_of, edges, choices)
    for first, end in blocks(d, start, n):
        yield Swaps(edges[first:end].astype(np.int64), choices[first:end].astype(np.int64))


def returns_of_cuts(rows: Rows) -> Rows:
    """`returns` for Marckert's steps.

    Each mark makes a leaf, and those of the buds are numbered first. A bud's tree is its own new
    leaf. The first fragment holds the old root, and so stood where the new root does. Each later
    one stood where the next new leaf does. The letter then turns the row.

    With bud 1 and an edge marked, the forest is: the root's fragment, leaf 1, the edge's fragment.

    >>> returns_of_cuts(np.array([[0, 4, 0], [0, 4, 1]])).tolist()
    [[0, 1, 2], [1, 2, 0]]
    """
    count, d = rows.shape
    is_bud = np.zeros((count, d), np.bool_)
    steps, marks = np.nonzero(rows[:, :-1] <= 0)
    is_bud[steps, rows[steps, marks] + d - 2] = True
    buds_so_far = is_bud.cumsum(axis=1, dtype=np.int32)
    fragment = np.arange(d, dtype=np.int32) - buds_so_far  # its index among the fragments
    places = np.where(is_bud, buds_so_far, (buds_so_far[:, -1:] + fragment) * (fragment > 0))
    return np.take_along_axis(places, (np.arange(d) + rows[:, -1:]) % d, axis=1)


def returns_of_forks(rows: Rows) -> Rows:
    """The child on the letter's side had the new leaf's place, and the other had the fork's."""
    return np.column_stack([1 - rows[:, 1], rows[:, 1]])


@Loop
def _hang(numbers: Integers, d: int, awaited: Integers, held: Integers, slot_of: Integers) -> int:
    """Give each node its slot. The number of an internal node is also its first slot."""
    top = 0
    for node in numbers:
        held[awaited[top]], slot_of[node] = node, awaited[top]
        if node % d == 1:
            for i in range(d):
                awaited[top + i] = node + d - 1 - i
            top += d
        top -= 1
    return top


@Loop
def _undo(
    returns: Rows, start: int, held: Integers, slot_of: Integers, edges: Integers, choices: Rows
) -> int:
    r"""Put each child back in its old slot, and note that slot as the choice that fetches it.

    `held` has the node in each slot, and `slot_of` is its inverse. Here d = 2, and step 1 has made
    the internal node 3 and the leaf 4. It cut off the leaf 2, and hung it from the new root.

          3               slot    0  1  2  3  4
         / \              after   3  0  4  2  1             1
        2   1             before  1  0  2                  / \
           / \                                            0   2
          0   4

    Its `returns` are (1, 0). So child 0, the leaf 2, goes back to where new leaf 1 is: slot 2. And
    child 1, the node 1, goes back to where the new internal node is: slot 0. As `Swaps`, the first
    new slot swaps with slot 2, and the new node goes into slot 0, whose content becomes child 1.
    """
    count, d = returns.shape
    for k in range(start + count - 1, start - 1, -1):
        first = d * k + 1  # both the number of the new internal node, and its first slot
        from_the_edge = 0  # the child that hung where that node now does
        for i in range(d):
            child, made = held[first + i], returns[k - start, i]
            slot = slot_of[first + made]
            held[slot], slot_of[child] = child, slot
            choices[k, i] = slot - 1
            if made == 0:
                edges[k], from_the_edge = slot, i
        # `Swaps` fetch children into the first d - 1 slots only. The child from the edge needs no
        # fetching, and it pushes what is in its slot to the last one. So its slot fetches the last
        # child instead. If that is a new leaf, the one already there will do: it swaps with itself.
        if from_the_edge < d - 1:
            last = choices[k, d - 1]
            is_a_new_leaf = last >= first - 1
            choices[k, from_the_edge] = first + from_the_edge - 1 if is_a_new_leaf else last
        choices[k, d - 1] = from_the_edge
    return start
