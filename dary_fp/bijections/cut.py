"""Cut: from an edge-marked tree to a forest that is an excursion.

Both directions keep a stack of marked leaves, the first one on top. A leaf is held there by its
distance from the end of the code, which cutting or grafting further left does not change.
"""

from collections.abc import Iterable, Iterator

from pyrsistent import pvector

from dary_fp.internal.checks import instance
from dary_fp.internal.errors import WrongCall
from dary_fp.trees.forest import Forest, check_excursion
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree


def cut(marked: EdgeMarked) -> Forest:
    """Cut an `EdgeMarked` tree, `marked`, into a forest of `d` trees. Inverse: `uncut`. O(d log n).

    This is the first stage of `enlarge`. Each marked edge is cut, and keeps a marked leaf in place
    of what hung from it. Bud `i` becomes tree `i`, a lone marked root. The fragments fill the other
    places, in the order of their roots. The forest is always an excursion: see `is_excursion`.

    >>> for tree in cut(EdgeMarked(Tree.from_code("1001000"), edges=[(2,)], buds=[0])):
    ...     print(tree)
    LeafMarked(Tree.leaf(3), leaves=[()])
    LeafMarked(Tree.from_code('1000'), leaves=[(2,)])
    LeafMarked(Tree.from_code('1000'), leaves=[])
    """
    if isinstance(marked, tuple) and marked and isinstance(marked[0], EdgeMarked):
        raise WrongCall(
            "the marked tree must be of type EdgeMarked, with no letter: in a rule, use maps.cut"
        )
    d = instance(marked, EdgeMarked, "the marked tree").tree.d
    trees = list(_detach(marked.tree, marked.positions))[::-1]
    for bud in sorted(marked.buds):
        trees.insert(bud, LeafMarked.at(Tree.leaf(d), [0]))
    return pvector(trees)


def uncut(forest: Iterable[LeafMarked]) -> EdgeMarked:
    """Put together a `forest` that is an excursion. Inverse: `cut`. O(d log n).

    Each fragment is plugged into the first marked leaf of those before it.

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
