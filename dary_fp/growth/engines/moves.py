"""What steps do to positions: each one permutes a few intervals.

The `d` nodes that a step makes are thought of as waiting just past the end of the code: first the
internal node, then a leaf for each mark. So a step is a permutation of the natural numbers. It is
held as a list of intervals in order, each as its START and its TARGET, and ending where the next
one starts. Some are empty. The last is endless, and stays where it is.

The intervals follow from a step's row and its `sizes`, which the kernel reports and a rule's
`measure` finds on a `Tree`. Under Marckert's rule these are the lengths of the `d` trees that Cut
gives. Under the binary rules they are the four columns named below.

For example, take `1001010000`, mark the edges at positions 3 and 5, and choose the letter 1. Cut
gives three trees, A, B and C, of four nodes each. The step makes the root R and the leaves x and y.

    before   position   0 1 2   3 4   5 6 7 8   9  |  10  11  12
             code       1 0 0   1 0   1 0 0 0   0  |   1   0   0
             goes to    A A A   B B   C C C C   B  |   R   x   y

    after    position   0   1 2 3 4   5 6 7 8   9 10 11 12
             code       1   1 0 0 0   1 0 0 0   1  0  0  0
             is         R   B B y B   C C C C   A  A  A  x

1. The letter puts B first. So, after the root, B has the places 1 to 4, C 5 to 8, and A 9 to 12.
2. Read the old code from the left, and deal it to A, as far as the first mark: 0 to 2 go to 9.
3. At a mark, the next place of the current tree goes to that mark's leaf, and a new tree opens. So
   x goes to 12, and 3 to 4 go to 1, in B. At the second mark y goes to 3, and 5 to 8 go to 5, in C.
4. When a tree is full, return to the one that it was cut from. C is full, so 9 goes to 4, in B.

So the step is (0, 9) (3, 1) (5, 5) (9, 4) (10, 0) (11, 12) (12, 3), and last (13, 13).

To follow one node, the steps are applied one by one. To follow all, the steps of a run are first
composed in pairs, then in pairs of pairs.
"""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dary_fp.growth.engines import Rows
from dary_fp.internal.jit import Loop
from dary_fp.trees.scans import Integers

Moves: TypeAlias = NDArray[np.int32]  # by step, then by interval, then START and TARGET

START, TARGET = 0, 1

FORK = 0  # the position at which the new internal node goes
STUMP = 1  # the position at which the marked leaf goes, before anything has moved
MOVED = 2  # the length of the subtree that leaves the stump for the fork; 0 under Rémy's rule
PASSED = 3  # the length of the fork's old child, stump included, if that is on the left; else 0

_NEXT, _END, _ABOVE, _LEAF = range(4)  # the rows of `scratch` in `_permute_fragments`
_ENDLESS = 2**31
_ROWS = 2**62 - 1  # a mask that shows numba an index is not negative, which saves it a test


def new_sizes(rows: Rows) -> Rows:
    """Room for the sizes of these steps."""
    return np.zeros((len(rows), rows.shape[1] + 2), np.int32)


def of_cuts(length: int, rows: Rows, sizes: Rows) -> Moves:
    """The permutations of a run of Marckert's steps, from a code of this length."""
    count, d = rows.shape
    moves = np.empty((count, 3 * d + 1, 2), np.int32)
    _permute_fragments(rows, sizes, length, np.empty((4, d), np.int32), moves)
    return moves


def of_forks(length: int, rows: Rows, sizes: Rows) -> Moves:
    """The same for the binary rules, whose new internal node is called the fork."""
    fork, stump, moved, passed = sizes.T
    end = length + 2 * np.arange(len(rows), dtype=np.int32)
    ahead = moved * (passed == 0)  # the moved subtree comes before the fork's old child
    rest = np.maximum(stump + moved, fork + passed + moved - 1)
    intervals = [
        (0 * end, 0 * end),  # all that is before the fork stays
        (fork, fork + 1 + ahead),  # the fork's old child, as far as the stump
        (stump, fork + 1 + passed),  # the moved subtree, which becomes the fork's other child
        (stump + moved, stump + 2),  # the rest of the old child, if that is on the left
        (rest, rest + 2),  # all that follows makes way for two new nodes
        (end, fork),  # the fork
        (end + 1, stump + 1 + ahead),  # the marked leaf
        (end + 2, end + 2),  # the endless interval
    ]
    return np.ascontiguousarray(np.transpose(intervals, (2, 0, 1)))


def marked_leaves(moves: Moves, d: int) -> Integers:
    """For each step, the positions of the marked leaves of its result."""
    return moves[:, -d:-1, TARGET].copy()


def follow(position: int, runs: Iterable[Moves]) -> Integers:
    """A position, and where it is after each step."""
    parts = [np.array([position], np.int32)]
    for moves in runs:
        places = np.empty(len(moves), np.int32)
        _follow(moves, int(parts[-1][-1]), places)
        parts.append(places)
    return np.concatenate(parts)


def sources(length: int, runs: Iterable[Moves]) -> Integers:
    """Where each position of the last code was before all the steps.

    A node that a step makes was then still waiting, past the end.
    """
    source = np.arange(length, dtype=np.int32)
    for starts, targets in (_compose(moves).T for moves in runs):
        places = np.repeat((targets - starts)[:-1], np.diff(starts))
        places += np.arange(len(places), dtype=np.int32)
        source[places] = source[: len(places)].copy()
    return source


def _compose(moves: Moves) -> Integers:
    """The one permutation that a run comes to, by halving the number of them again and again."""
    count, width, _ = moves.shape
    intervals, firsts = moves.reshape(-1, 2), width * np.arange(count + 1)
    while count > 1:
        composed = np.empty_like(intervals)
        count = _compose_pairs(intervals, firsts, count, composed)
        intervals = composed[: firsts[count]]
    return intervals


@Loop
def _permute_fragments(rows: Rows, sizes: Rows, length: int, scratch: Rows, moves: Moves) -> int:
    """Read the old code from left to right, dealing its nodes out to the trees of the forest.

    For each tree, `scratch` has the next and the end of its places in the result, and the tree that
    it was cut from. For each mark, it has the place of its leaf.
    """
    count, d = rows.shape
    for k in range(count):
        place = 1
        for turn in range(d):
            tree = (rows[k, d - 1] + turn) % d
            scratch[_NEXT, tree], scratch[_END, tree] = place, place + sizes[k, tree]
            place += sizes[k, tree]
        buds = 0
        while buds < d - 1 and rows[k, buds] <= 0:
            tree = rows[k, buds] + d - 2
            scratch[_LEAF, buds], scratch[_NEXT, tree] = scratch[_NEXT, tree], scratch[_END, tree]
            buds += 1
        interval, start, tree, newest = 0, 0, -1, -1
        for mark in range(buds, d):  # open a fragment, and read up to this mark or the end
            newest += 1
            while scratch[_NEXT, newest] == scratch[_END, newest]:
                newest += 1
            scratch[_ABOVE, newest], tree = tree, newest
            goal = rows[k, mark] if mark < d - 1 else length
            while tree >= 0:
                run = min(goal - start, scratch[_END, tree] - scratch[_NEXT, tree])
                moves[k, interval, START], moves[k, interval, TARGET] = start, scratch[_NEXT, tree]
                interval, start = interval + 1, start + run
                scratch[_NEXT, tree] += run
                if scratch[_NEXT, tree] < scratch[_END, tree]:
                    scratch[_LEAF, mark] = scratch[_NEXT, tree]
                    scratch[_NEXT, tree] += 1
                    break
                tree = scratch[_ABOVE, tree]
        for i in range(interval, 2 * d + 1):  # empty intervals, and then the new root
            moves[k, i, START], moves[k, i, TARGET] = length, 0
        scratch[_LEAF, d - 1] = length + d  # for the endless interval
        for mark in range(d):
            moves[k, 2 * d + 1 + mark, START] = length + 1 + mark
            moves[k, 2 * d + 1 + mark, TARGET] = scratch[_LEAF, mark]
        length += d
    return length


@Loop
def _follow(moves: Moves, position: int, places: Integers) -> int:
    for k in range(len(places)):
        interval = 0
        while moves[k, interval + 1, START] <= position:
            interval += 1
        position += moves[k, interval, TARGET] - moves[k, interval, START]
        places[k] = position
    return position


@Loop
def _compose_pairs(
    intervals: Integers, firsts: NDArray[np.intp], count: int, composed: Integers
) -> int:
    """Permutation `i` starts at row `firsts[i]`, before and after. The new count is returned."""
    row = 0
    for pair in range(0, count, 2):
        first, middle, end = firsts[pair], firsts[pair + 1], firsts[min(pair + 2, count)]
        firsts[pair // 2] = row
        for i in range(first, middle):
            start, target = intervals[i, START], intervals[i, TARGET]
            stop = intervals[i + 1, START] if i + 1 < middle else _ENDLESS
            if middle == end:  # the odd one out
                composed[row, START], composed[row, TARGET] = start, target
                row += 1
                continue
            j, span = middle, (end - middle) * (start < stop)
            while span > 1:  # find the interval of the second permutation that holds `target`
                half = span >> 1
                j += half * (intervals[(j + half) & _ROWS, START] <= target)
                span -= half
            while start < stop:
                composed[row, START] = start
                composed[row, TARGET] = intervals[j, TARGET] + target - intervals[j, START]
                run = (intervals[j + 1, START] - target) if j + 1 < end else _ENDLESS
                row, j, start, target = row + (run > 0), j + 1, start + run, target + run
    firsts[(count + 1) // 2] = row
    return (count + 1) // 2
