"""Cut: from an edge-marked tree to a forest that is an excursion.

Both directions keep a stack of marked leaves, the first one on top. A leaf is held there by its
distance from the end of the code, which cutting or grafting further left does not change.
"""

from collections.abc import Iterable, Iterator

from pyrsistent import pvector

from dary_fp.internal.checks import instance
from dary_fp.trees.forest import Forest, check_excursion
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree


def cut(marked: EdgeMarked) -> Forest:
    """Cut the tree at its marked edges, leaving a marked leaf at each. Inverse: `uncut`.

    Bud `i` becomes tree `i`, a lone marked root. The fragments fill the other places, in the
    order of their roots. O(d log n).

    >>> for tree in cut(EdgeMarked(Tree.from_code("1001000"), edges=[(2,)], buds=[0])):
    ...     print(tree)
    LeafMarked(Tree.leaf(3), leaves=[()])
    LeafMarked(Tree.from_code('1000'), leaves=[(2,)])
    LeafMarked(Tree.from_code('1000'), leaves=[])
    """
    d = instance(marked, EdgeMarked, "the marked tree").tree.d
    trees = list(_detach(marked.tree, marked.positions))[::-1]
    for bud in sorted(marked.buds):
        trees.insert(bud, LeafMarked.at(Tree.leaf(d), [0]))
    return pvector(trees)


def uncut(forest: Iterable[LeafMarked]) -> EdgeMarked:
    """Plug each fragment into the first marked leaf of those before it. Inverse: `cut`.

    O(d log n).

    >>> marked = EdgeMarked(Tree.from_code("1001000"), edges=[(2,)], buds=[0])
    >>> uncut(cut(marked)) == marked
    True
    """
    trees = check_excursion(forest)
    buds = [index for index, marked in enumerate(trees) if _is_bud(marked)]
    first, *others = (marked for marked in trees if not _is_bud(marked))
    tree, edges = first.tree, []
    leaves = [len(tree) - leaf for leaf in reversed(first.positions)]
    for fragment in others:
        edge = len(tree) - leaves.pop()
        tree = tree.graft_at(edge, fragment.tree)
        leaves += [len(tree) - (edge + leaf) for leaf in reversed(fragment.positions)]
        edges.append(edge)
    return EdgeMarked.at(tree, edges, buds)


def _detach(tree: Tree, edges: tuple[int, ...]) -> Iterator[LeafMarked]:
    """The fragments, from the one below the last edge to the one that holds the root."""
    stump = Tree.leaf(tree.d)
    leaves: list[int] = []
    for edge in reversed(edges):
        fragment, inside = tree.subtree_at(edge), []
        while leaves and len(tree) - leaves[-1] < edge + len(fragment):
            inside.append(len(tree) - leaves.pop() - edge)
        yield LeafMarked.at(fragment, inside)
        tree = tree.graft_at(edge, stump) if fragment.n else tree
        leaves.append(len(tree) - edge)
    yield LeafMarked.at(tree, (len(tree) - leaf for leaf in reversed(leaves)))


def _is_bud(marked: LeafMarked) -> bool:
    return marked.positions == (0,)
