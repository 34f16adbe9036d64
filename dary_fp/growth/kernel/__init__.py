"""The replay kernel: many steps at once, under numba. Importing this imports numba.

A tree goes in, is copied into private mutable arrays, and a new tree comes out: the same one that
the pure bijections give. The steps are trusted, since numba checks no bounds.
"""

import numpy as np

from dary_fp.growth.kernel.compiler import entry
from dary_fp.growth.kernel.moves import marckert, remy, third
from dary_fp.growth.kernel.pool import NODES_A_MARK, Pool, Words, new_pool
from dary_fp.growth.kernel.splay import build, flatten
from dary_fp.growth.packed import Rows, Steps
from dary_fp.trees.codes import Packed
from dary_fp.trees.tree import Tree

_RULES = ("marckert", "remy", "third")
_MARKS_AT_ONCE = 1 << 20  # Ctrl-C waits for the compiled loop, so it must not run for long


def run(rule: str, tree: Tree, steps: Steps, stop: int) -> Tree:
    """Take the steps from `tree.n` towards `stop`. It may stop short, but takes at least one."""
    d = tree.d
    rows = np.concatenate(list(steps._views(tree.n, min(stop, tree.n + _MARKS_AT_ONCE // d))))
    longest = len(tree) + rows.size
    bits = tree._packed().bits.ljust(8 * (longest // 64 + 2), b"\0")
    code = np.frombuffer(bits, ">u8").astype(np.uint64)
    length = _run(new_pool(d, longest), code, len(tree), rows, _RULES.index(rule))
    return Tree._of(Packed(code.astype(">u8").tobytes()[: -(-length // 8)], length), d)


@entry
def _run(pool: Pool, code: Words, length: int, rows: Rows, rule: int) -> int:
    """Grow `code` in place, while the pool has nodes to spare. The new length."""
    root = build(pool, code, length)
    for k in range(len(rows)):
        if pool.free[0] < NODES_A_MARK * (pool.d + 2):
            break
        if rule == 0:
            root = marckert(pool, root, rows[k])
        elif rule == 1:
            root = remy(pool, root, rows[k])
        else:
            root = third(pool, root, rows[k])
        length += pool.d
    flatten(pool, root, code)
    return length
