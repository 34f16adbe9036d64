"""What must hold of the kernel after any run. Importing this imports numba."""

from functools import partial
from unittest.mock import patch

import numpy as np

import dary_fp as dp
from dary_fp.growth.engines import kernel
from dary_fp.growth.engines.kernel.pool import NIL, ROOM, new_pool
from dary_fp.growth.histories.steps import rows_of
from dary_fp.growth.rules.step import choice_of
from dary_fp.growth.rules.table import BIJECTIONS


def spy(pools, d, length):
    pools.append(new_pool(d, length))
    return pools[-1]


def assert_the_pool_is_sound(pool, code):
    """The nodes in use make one splay tree, which spells the code and records its true walks."""
    nodes, free = pool.nodes, pool.free[1 : pool.free[0] + 1].tolist()
    used = set(range(1, len(nodes))) - set(free)
    assert len(used) + len(free) == len(nodes) - 1 and not any(nodes[NIL].tolist())
    (root,) = used - {int(nodes[node][side]) for node in used for side in ("left", "right")}
    order, bits = [root], np.unpackbits(pool.bits.astype(">u8").view(np.uint8)).astype(int)
    for node in order:
        order += [int(child) for child in (nodes[node]["left"], nodes[node]["right"]) if child]
        assert len(order) <= len(used)
    assert set(order) == used
    spelt = {NIL: bits[:0]}
    for node in reversed(order):
        record = nodes[node]
        piece = bits[node * ROOM :][: record["own_length"]]
        spelt[node] = np.concatenate([spelt[record["left"]], piece, spelt[record["right"]]])
        assert 0 < len(piece) <= ROOM
        for prefix, ones in ("own_", piece), ("", spelt[node]):
            walk = np.cumsum(ones * pool.d - 1)
            fields = [record[prefix + name] for name in ("length", "total", "least")]
            assert fields == [len(ones), walk[-1], walk.min(initial=0)]
    assert "".join(map(str, spelt[root].tolist())) == code


def assert_the_kernel_folds_like_enlarge(h, tree=None):
    tree = expected = tree or dp.Tree.leaf(h.d)
    for step in h.steps[tree.n :]:
        expected = BIJECTIONS[h.rule].bijection(choice_of(expected, step)).tree
    for stop in ((tree.n + h.n) // 2, h.n):  # the second run starts from a tree of some size
        while tree.n < stop:
            pools, rows = [], rows_of(h.steps, tree.n, stop)
            with patch.object(kernel, "new_pool", partial(spy, pools)):
                tree, _ = kernel.enlarge(BIJECTIONS[h.rule].engine.routine, tree, rows)
            assert_the_pool_is_sound(pools[0], tree.code)
    assert tree.code == expected.code
