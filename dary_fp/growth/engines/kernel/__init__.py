r"""The replay kernel: many steps at once, under numba. Importing this imports numba.

A tree goes in, is copied into private mutable arrays, and a new tree comes out: the same one that
the pure bijections give. The steps are trusted, since numba checks no bounds. A run stops short
if its pool is used up, but takes one step at least.

The arrays hold a rope, as a `Tree` does. But this one is a splay tree, with a piece in every node.

    nodes   left  right  walks       bits: a fixed room for each node's piece
      1      -     -     ...         |1001010011000100·········|             2
      2      1     3     ...         |01[1000]10010001100······|            / \
      3      -     -     ...         |0001001000000············|           1   3
                                        └ a subtree to cut       the code is pieces 1, 2, 3

Most subtrees are tiny, and lie inside one piece. Cutting one out costs a descent and a shift of
bits. A larger one splits the splay tree, which bounds even a lopsided history by O(d log n) a step.

The steps of one call are a *run*. Runs are short, about 1/32 of the size reached. That lets Ctrl-C
through, rebalances the tree, and leaves the checkpoints that `h[k]` starts from. A second way in
runs Reduce, for `history_of`.
"""

import numpy as np

from dary_fp.growth.engines import Routine, Rows
from dary_fp.growth.engines.kernel.compiler import entry
from dary_fp.growth.engines.kernel.enlarging import marckert, remy, third
from dary_fp.growth.engines.kernel.pool import NODES_A_MARK, Bits, Pool, new_pool
from dary_fp.growth.engines.kernel.reducing import undo_binary, undo_marckert
from dary_fp.growth.engines.kernel.splay import build, flatten
from dary_fp.growth.engines.moves import new_sizes
from dary_fp.trees import trusted
from dary_fp.trees.codes import Packed
from dary_fp.trees.tree import Tree

_MARCKERT, _REMY, _THIRD = map(int, (Routine.MARCKERT, Routine.REMY, Routine.THIRD))


def enlarge(routine: Routine, tree: Tree, rows: Rows) -> tuple[Tree, Rows]:
    """The tree after these steps, and the sizes of those that were taken."""
    d, longest, sizes = tree.d, len(tree) + rows.size, new_sizes(rows)
    code = _to_bits(tree, longest)
    taken = _enlarge(new_pool(d, longest), code, len(tree), rows, sizes, int(routine))
    return _to_tree(code, len(tree) + d * taken, d), sizes[:taken]


def reduce(routine: Routine, tree: Tree, ranks: Rows) -> tuple[Tree, Rows]:
    """The tree after reducing at the leaves of each row of `ranks`, and the steps undone."""
    d, length, code = tree.d, len(tree), _to_bits(tree, len(tree))
    rows, scratch = np.empty((len(ranks), d), np.int32), np.empty((3, d + 1), np.int32)
    rows[:, :-1] = ranks
    taken = _reduce(new_pool(d, length), code, length, rows, scratch, int(routine))
    return _to_tree(code, length - d * taken, d), rows[:taken]


def _to_bits(tree: Tree, room: int) -> Bits:
    bits = trusted.packed(tree).bits.ljust(8 * (room // 64 + 2), b"\0")
    return np.frombuffer(bits, ">u8").astype(np.uint64)


def _to_tree(code: Bits, length: int, d: int) -> Tree:
    bits = code.astype(">u8").view(np.uint8)[: -(-length // 8)]
    bits[-1] &= 0xFF << -length % 8 & 0xFF  # a longer code may have stood here
    return trusted.from_packed(Packed(bits.tobytes(), length), d)


@entry
def _enlarge(pool: Pool, code: Bits, length: int, rows: Rows, sizes: Rows, routine: int) -> int:
    """Change `code` in place. The number of steps taken."""
    root, k = build(pool, code, length), 0
    while k < len(rows) and pool.free[0] >= NODES_A_MARK * (pool.d + 2):
        if routine == _MARCKERT:
            root = marckert(pool, root, rows[k], sizes[k])
        elif routine == _REMY:
            root = remy(pool, root, rows[k], sizes[k])
        else:
            root = third(pool, root, rows[k], sizes[k])
        k += 1
    flatten(pool, root, code)
    return k


@entry
def _reduce(pool: Pool, code: Bits, length: int, rows: Rows, scratch: Rows, routine: int) -> int:
    """Change `code` in place. The number of steps undone."""
    root, k = build(pool, code, length), 0
    while k < len(rows) and pool.free[0] >= NODES_A_MARK * (pool.d + 2):
        if routine == _MARCKERT:
            root = undo_marckert(pool, root, rows[k], scratch[0], scratch[1], scratch[2])
        else:
            root = undo_binary(pool, root, rows[k], routine == _THIRD)
        k += 1
    flatten(pool, root, code)
    return k
