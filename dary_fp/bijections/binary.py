"""Rémy's bijection and the paper's third one, both for d = 2. Letter 0 is left and 1 is right.

The one bud stands for an edge above the root, so here it is the edge at position 0.
"""

from itertools import islice

from dary_fp.internal.checks import IntLike, check_letter, instance
from dary_fp.internal.errors import DaryError
from dary_fp.trees.marked import EdgeMarked, LeafMarked, check_reducible
from dary_fp.trees.tree import Tree

_LEAF = Tree.leaf(2)


def remy_enlarge(marked: EdgeMarked, letter: IntLike) -> LeafMarked:
    """Rémy's step, for d = 2: put a node in the marked edge. Inverse: `remy_reduce`. O(log n).

    `marked` is an `EdgeMarked`, whose bud stands for an edge above the root. The new node gets a
    marked leaf on its left if `letter` is 0, and on its right if it is 1.

    >>> remy_enlarge(EdgeMarked(Tree.from_code("1011000"), edges=[(1, 0)]), 1)
    LeafMarked(Tree.from_code('101110000'), leaves=[(1, 0, 1)])
    """
    edge, side = _edge(marked), check_letter(letter, 2)
    tree, leaf, _ = _insert(marked.tree, edge, _LEAF, side)
    return LeafMarked.at(tree, [leaf])


def remy_reduce(leaf_marked: LeafMarked) -> tuple[EdgeMarked, int]:
    """Remove the marked leaf of `leaf_marked`, and its parent. Inverse: `remy_enlarge`. O(log n).

    >>> remy_reduce(LeafMarked(Tree.from_code("101110000"), leaves=[(1, 0, 1)]))
    (EdgeMarked(Tree.from_code('1011000'), edges=[(1, 0)], buds=[]), 1)
    """
    leaf = _leaf(leaf_marked)
    parent, side = next(leaf_marked.tree.ancestors_at(leaf))
    tree, _ = _remove(leaf_marked.tree, parent, side)
    return _mark(tree, parent), side


def third_enlarge(marked: EdgeMarked, letter: IntLike) -> LeafMarked:
    """The paper's third step, for d = 2. Inverse: `third_reduce`. O(log n).

    The subtree below the marked edge is grafted into the edge above its parent, and a marked leaf
    takes its place. `marked` and `letter` are as for `remy_enlarge`, and so is the step at the bud.

    >>> third_enlarge(EdgeMarked(Tree.from_code("1011000"), edges=[(1, 0)]), 1)
    LeafMarked(Tree.from_code('101100100'), leaves=[(1, 0, 0)])
    """
    edge, side = _edge(marked), check_letter(letter, 2)
    if edge == 0:
        return remy_enlarge(marked, side)
    parent, _ = next(marked.tree.ancestors_at(edge))
    moved, rest = marked.tree.subtree_at(edge), marked.tree.graft_at(edge, _LEAF)
    tree, _, new_parent = _insert(rest, parent, moved, side)
    return LeafMarked.at(tree, [new_parent + edge - parent])


def third_reduce(leaf_marked: LeafMarked) -> tuple[EdgeMarked, int]:
    """Replace the marked leaf of `leaf_marked` by its uncle. Inverse: `third_enlarge`. O(log n).

    >>> third_reduce(LeafMarked(Tree.from_code("101100100"), leaves=[(1, 0, 0)]))
    (EdgeMarked(Tree.from_code('1011000'), edges=[(1, 0)], buds=[]), 1)
    """
    leaf = _leaf(leaf_marked)
    above = list(islice(leaf_marked.tree.ancestors_at(leaf), 2))
    if len(above) == 1:
        return remy_reduce(leaf_marked)
    (parent, _), (grandparent, parent_side) = above
    rest, uncle = _remove(leaf_marked.tree, grandparent, 1 - parent_side)
    edge = grandparent + leaf - parent
    return _mark(rest.graft_at(edge, uncle), edge), 1 - parent_side


def check_binary(d: int) -> None:
    """These two bijections exist for binary trees alone."""
    if d != 2:
        raise DaryError(f"the rules 'remy' and 'third' need d=2, not d={d}")


def _insert(tree: Tree, edge: int, new: Tree, side: int) -> tuple[Tree, int, int]:
    """Put a node in `edge` with `new` on `side`. Also where `new` and the old subtree now start."""
    old, first = tree.subtree_at(edge), edge + 1
    if side == 0:
        return tree.graft_at(edge, Tree.from_children([new, old])), first, first + len(new)
    return tree.graft_at(edge, Tree.from_children([old, new])), first + len(old), first


def _remove(tree: Tree, node: int, side: int) -> tuple[Tree, Tree]:
    """Undo `_insert`: the tree without `node` and its child on `side`, and that child."""
    children = tree.subtree_at(node).children
    return tree.graft_at(node, children[1 - side]), children[side]


def _edge(marked: EdgeMarked) -> int:
    check_binary(instance(marked, EdgeMarked, "the marked tree").tree.d)
    return marked.positions[0] if marked.positions else 0


def _leaf(marked: LeafMarked) -> int:
    check_binary(instance(marked, LeafMarked, "the marked tree").tree.d)
    return check_reducible(marked).positions[0]


def _mark(tree: Tree, edge: int) -> EdgeMarked:
    return EdgeMarked.at(tree, [edge]) if edge else EdgeMarked.at(tree, buds=[0])
