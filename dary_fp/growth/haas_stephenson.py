"""The growth of Haas and Stephenson: Rémy's idea at any arity, and not uniform from d = 3 on."""

from array import array
from collections.abc import Iterator

import numpy as np

from dary_fp.internal.limits import check_size
from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import Stream, check_seed

_STEPS_AT_ONCE = 1 << 16


def haas_stephenson(d: int, n: int, *, seed: int | None = None) -> Tree:
    """Put a node in a uniform edge `n` times, with the old subtree as a uniform child. O(n).

    The edge above the root counts as one.

    >>> haas_stephenson(3, 1000, seed=7)
    <Tree d=3 n=1000>
    """
    d, n = check_size(d, n)
    stream = Stream("haas-stephenson", check_seed(seed))
    # Edge 0 is above the root, and the node of step k has the edges d*k + 1 to d*k + d.
    # `below[edge]` is the first edge of the node at its lower end, or 0 at a leaf.
    below = array("i", [0]) * (d * n + 1)
    for start in range(0, n, _STEPS_AT_ONCE):
        firsts = d * np.arange(start, min(n, start + _STEPS_AT_ONCE)) + 1
        draws = stream.below(np.column_stack([firsts, np.full_like(firsts, d)]))
        for first, edge, letter in zip(firsts.tolist(), *draws.T.tolist(), strict=True):
            below[first + letter], below[edge] = below[edge], first
    code, pending = bytearray(), [below[0]]
    while pending:
        first = pending.pop()
        code += b"1" if first else b"0"
        if first:
            pending += below[first + d - 1 : first - 1 : -1]
    return trusted.from_code(code.decode(), d)


def successors(tree: Tree) -> Iterator[Tree]:
    """The equally likely results of one step, with repeats."""
    leaves = [Tree.leaf(tree.d)] * (tree.d - 1)
    for position in range(len(tree)):
        old = tree.subtree_at(position)
        for letter in range(tree.d):
            node = Tree.from_children([*leaves[:letter], old, *leaves[letter:]])
            yield tree.graft_at(position, node)
