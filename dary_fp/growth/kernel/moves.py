"""One step of each rule, on a mutable rope.

Most subtrees are tiny and lie inside one piece. Putting one subtree in the place of another
changes neither the total nor the least height of any walk around it, so such a step moves a few
bits, corrects the lengths on one path, and leaves the splay tree as it is.
"""

from dary_fp.growth.kernel.compiler import inlined, routine
from dary_fp.growth.kernel.pieces import allocate, copy, describe, fall, insert, single
from dary_fp.growth.kernel.pool import NIL, ROOM, Pool, Row
from dary_fp.growth.kernel.splay import concat, seek, splay, split, split_parent, split_subtree

_DEEP = 24  # a longer path is splayed in any case, which keeps the amortised bound


@inlined
def _resize(pool: Pool, depth: int, change: int) -> int:
    """Record a change in the length of the piece at this depth of the path. The new root."""
    if change:
        pool.nodes[pool.path[depth]]["own_length"] += change
        for level in range(depth + 1):
            pool.nodes[pool.path[level]]["length"] += change
    return splay(pool, depth) if depth > _DEEP else pool.path[0]


@inlined
def _detach(pool: Pool, root: int, position: int) -> tuple[int, int]:
    """The tree with a leaf at `position`, and the subtree that was there."""
    node, start, depth = seek(pool, root, position)
    stop, drop = fall(pool, node, start, 1)
    if drop:
        before, rest = split(pool, splay(pool, depth), position)
        subtree, after = split_subtree(pool, rest)
        return concat(pool, concat(pool, before, single(pool, False)), after), subtree
    subtree, at, size = allocate(pool), node * ROOM + start, stop - start
    copy(pool.bits, at, pool.bits, subtree * ROOM, size)
    describe(pool, subtree, size, -1, -1)
    if size > 1:  # the last leaf of the subtree stays
        copy(pool.bits, at + size - 1, pool.bits, at, pool.nodes[node]["own_length"] - stop + 1)
    return _resize(pool, depth, 1 - size), subtree


@routine
def _fork(pool: Pool, before: int, rest: int, new: int, side: int) -> int:
    """Put a binary node above the first subtree of `rest`, with `new` on `side`."""
    root = concat(pool, before, single(pool, True))
    if side == 1:
        old, rest = split_subtree(pool, rest)
        root = concat(pool, root, old)
    return concat(pool, concat(pool, root, new), rest)


@inlined
def marckert(pool: Pool, root: int, row: Row) -> int:
    """AddRoot ∘ Rotate ∘ Cut."""
    d, forest, buds = pool.d, pool.forest, 0
    while buds < d - 1 and row[buds] <= 0:
        forest[row[buds] + d - 2] = single(pool, False)
        buds += 1
    mark = d - 2
    for index in range(d - 1, -1, -1):
        if forest[index] != NIL:
            continue
        if mark >= buds:
            root, forest[index] = _detach(pool, root, row[mark])
            mark -= 1
        else:
            forest[index] = root
    root, index = single(pool, True), row[d - 1]
    for _ in range(d):
        root = concat(pool, root, forest[index])
        forest[index] = NIL
        index = index + 1 if index + 1 < d else 0
    return root


@routine
def remy(pool: Pool, root: int, row: Row) -> int:
    """Rémy's step. The mark of the bud is 0, which is also the position of the root."""
    position, side = row[0], row[1]
    node, start, depth = seek(pool, root, position)
    leaf, drop = fall(pool, node, start, side)
    length = pool.nodes[node]["own_length"]
    if drop or length + 2 > ROOM:
        before, rest = split(pool, splay(pool, depth), position)
        return _fork(pool, before, rest, single(pool, False), side)
    insert(pool, node, length, leaf, False)
    insert(pool, node, length + 1, start, True)
    return _resize(pool, depth, 2)


@routine
def third(pool: Pool, root: int, row: Row) -> int:
    """The step of the third bijection."""
    if row[0] == 0:
        return remy(pool, root, row)
    root, moved = _detach(pool, root, row[0])
    before, rest = split(pool, root, row[0])
    before, parent = split_parent(pool, before)
    return _fork(pool, before, concat(pool, parent, rest), moved, row[1])
