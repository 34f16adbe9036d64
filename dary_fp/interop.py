"""Trees to and from numpy arrays and networkx graphs. Nodes are numbered by position."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dary_fp.families import PlaneTree
from dary_fp.internal.checks import IntLike, check_arity, instance, integer, length_of
from dary_fp.internal.errors import DaryError, brief
from dary_fp.internal.jit import Loop
from dary_fp.trees import scans, trusted
from dary_fp.trees.tree import Tree

__all__ = [
    "from_depths",
    "from_networkx",
    "from_parents",
    "to_contour",
    "to_depths",
    "to_lukasiewicz",
    "to_networkx",
    "to_parents",
    "to_sizes",
]


def to_parents(tree: Tree | PlaneTree) -> NDArray[np.int32]:
    """The position of the parent of each node of `tree`, in preorder. The root has -1. O(n).

    >>> to_parents(Tree.from_code("10100")).tolist()
    [-1, 0, 0, 2, 2]
    """
    return ancestry(tree)[0]


def to_depths(tree: Tree | PlaneTree) -> NDArray[np.int32]:
    """The depth of each node of `tree`, in preorder. O(n).

    >>> to_depths(Tree.from_code("10100")).tolist()
    [0, 1, 1, 2, 2]
    """
    return ancestry(tree)[1]


def to_sizes(tree: Tree | PlaneTree) -> NDArray[np.int32]:
    """The number of nodes in the subtree at each position of `tree`. O(n).

    >>> to_sizes(Tree.from_code("10100")).tolist()
    [5, 1, 3, 1, 1]
    """
    return scans.subtrees(to_parents(tree))[0]


def to_lukasiewicz(tree: Tree) -> NDArray[np.int32]:
    """The walk from 0 to -1 along the nodes of `tree` in preorder. O(n).

    It rises by `d - 1` at an internal node, and falls by 1 at a leaf.

    >>> to_lukasiewicz(Tree.from_code("10100")).tolist()
    [0, 1, 0, 1, 0, -1]
    """
    walk = np.zeros(len(instance(tree, Tree, "the tree")) + 1, np.int32)
    walk[1:] = trusted.packed(tree).ones() * np.int32(tree.d) - 1
    return walk.cumsum(out=walk)


def to_contour(tree: Tree | PlaneTree) -> NDArray[np.int32]:
    """The depths along a walk round `tree`, which takes each edge down and then up. O(n).

    >>> to_contour(Tree.from_code("10100")).tolist()
    [0, 1, 0, 1, 2, 1, 2, 1, 0]
    """
    depths = to_depths(tree)
    contour = np.empty(2 * len(depths) - 1, np.int32)
    _walk_round(depths, contour)
    return contour


def from_parents(parents: ArrayLike, *, d: IntLike | None = None) -> Tree:
    """The tree in which node `i` has the parent `parents[i]`, and the root has -1. O(n log n).

    Nodes may be numbered in any way. Children are in the order of their numbers. The arity `d` is
    checked if given, and needed for a lone root.

    Row `i` of scipy's `linkage` of m points joins two clusters into cluster `m + i`. So in that
    tree, the two clusters of row `i` have the parent `m + i`.

    >>> from_parents([4, 3, 3, 4, -1])
    Tree.from_code('10100')
    """
    array = _column(parents, "parents")
    if len(wrong := np.flatnonzero((array < -1) | (array >= len(array)))):
        raise DaryError(f"parents[{wrong[0]}] is {array[wrong[0]]}, which is neither a node nor -1")
    if len(roots := np.flatnonzero(array == -1).tolist()) != 1:
        raise DaryError(f"a tree has one root, whose parent is -1, but here are {brief(roots)}")
    counts = np.bincount(array + 1, minlength=len(array) + 1)
    nodes = np.empty_like(array)
    found = _list_preorder(np.argsort(array, kind="stable"), counts.cumsum(), nodes)
    if found < len(array):
        lost = np.setdiff1d(np.arange(len(array)), nodes[:found])[0]
        raise DaryError(f"the parents have a cycle: node {lost} is not below the root")
    return _from_children(counts[1:][nodes], d, nodes.data)


def from_depths(depths: ArrayLike, *, d: IntLike | None = None) -> Tree:
    """The tree whose nodes have these `depths`. Inverse: `to_depths`. O(n log n).

    They must be in preorder. In another order they may well give another tree. `d` is as for
    `from_parents`.

    >>> from_depths([0, 1, 1, 2, 2])
    Tree.from_code('10100')
    """
    array = _column(depths, "depths")
    if array[0] != 0:
        raise DaryError(f"depths[0] belongs to the root and must be 0, not {array[0]}")
    if len(wrong := np.flatnonzero((array[1:] < 1) | (np.diff(array) > 1)) + 1):
        raise DaryError(
            f"depths[{wrong[0]}] cannot be {array[wrong[0]]} in a tree listed in preorder"
        )
    # Sorted by depth, a node's parent comes just before the first child of its family.
    by_depth = np.argsort(array, kind="stable")[1:]
    eldest = np.flatnonzero(array[by_depth] > array[by_depth - 1])
    children = np.zeros(len(array), np.int64)
    children[by_depth[eldest] - 1] = np.diff(eldest, append=len(by_depth))
    return _from_children(children, d)


def to_networkx(tree: Tree | PlaneTree) -> Any:
    """`tree` as a `networkx.DiGraph` from parents to children, whose edges have a `letter`. O(n).

    >>> list(to_networkx(Tree.from_code("100")).edges(data="letter"))
    [(0, 1, 0), (0, 2, 1)]
    """
    parents = to_parents(tree).tolist()
    graph, letters = _networkx().DiGraph(d=tree.d), [0] * len(tree)
    graph.add_nodes_from(range(len(tree)))
    for node, parent in enumerate(parents[1:], 1):
        graph.add_edge(parent, node, letter=letters[parent])
        letters[parent] += 1
    return graph


def from_networkx(graph: Any, root: Hashable | None = None, *, d: IntLike | None = None) -> Tree:
    """The tree of a networkx `graph`. An undirected one needs its `root`. O(n).

    Children are ordered by the `letter` of their edges if they have one, and else as the graph
    lists them. `d` is as for `from_parents`.

    >>> import networkx as nx
    >>> from_networkx(nx.Graph(["ra", "rb"]), root="r")
    Tree.from_code('100')
    """
    instance(graph, _networkx().Graph, "the graph")
    if graph.is_multigraph():
        raise DaryError("a multigraph is not a tree: convert it to a Graph or a DiGraph")
    root = _root(graph) if root is None else root
    if root not in graph:
        raise DaryError(f"the root {brief(root)} is not a node of the graph")
    nodes, counts, seen = [], [], {root}
    pending: list[tuple[Hashable, Hashable]] = [(root, None)]
    while pending:
        node, parent = pending.pop()
        children = _children(graph, node, None if graph.is_directed() else parent)
        if again := seen.intersection(children):
            raise DaryError(f"the graph is not a tree: {brief(again.pop())} is reached twice")
        seen.update(children)
        nodes.append(node)
        counts.append(len(children))
        pending += [(child, node) for child in reversed(children)]
    if len(seen) < len(graph):
        lost = next(node for node in graph if node not in seen)
        raise DaryError(f"the graph is not a tree: {brief(lost)} is not below the root")
    if d is None and len(graph) == 1:
        d = graph.graph.get("d")
    return _from_children(np.array(counts), d, nodes)


@Loop
def _list_preorder(
    by_parent: NDArray[np.intp], ends: NDArray[np.intp], nodes: NDArray[np.int64]
) -> int:
    """List the nodes below the root, and count them. Those still awaited stack up from the end.

    The root is `by_parent[0]`, and the children of `v` are `by_parent[ends[v]:ends[v + 1]]`.
    """
    found, top = 0, len(nodes) - 1
    nodes[top] = by_parent[0]
    while top < len(nodes):
        node = nodes[found] = nodes[top]
        found, top = found + 1, top + 1
        for child in range(ends[node + 1] - 1, ends[node] - 1, -1):
            top -= 1
            nodes[top] = by_parent[child]
    return found


@Loop
def _walk_round(depths: NDArray[np.int32], contour: NDArray[np.int32]) -> int:
    """From each node, go up as far as the parent of the next."""
    time = 0
    for node in range(len(depths)):
        following = depths[node + 1] if node + 1 < len(depths) else 1
        for depth in range(depths[node], following - 2, -1):
            contour[time] = depth
            time += 1
    return time


def ancestry(tree: Tree | PlaneTree) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """`to_parents` and `to_depths` in one pass."""
    if isinstance(tree, PlaneTree):
        return scans.ancestry_by_degrees(tree.degrees)
    return trusted.ancestry(instance(tree, Tree, "the tree"))


def _column(values: ArrayLike, name: str) -> NDArray[np.int64]:
    length_of(values, f"the list of {name}")
    try:
        array = np.asarray(values)
    except ValueError:  # ragged
        array = np.empty(0)
    if array.ndim != 1 or not len(array) or array.dtype.kind not in "iu":
        raise DaryError(f"the {name} must be a flat, non-empty array of integers: {brief(values)}")
    if array.max() > np.iinfo(np.int64).max:  # which would wrap round to -1
        raise DaryError(f"the {name} hold {array.max()}, which is too large")
    return array.astype(np.int64)


def _from_children(counts: NDArray[np.int64], d: IntLike | None, names: Any = None) -> Tree:
    """From the number of children of each node, in preorder."""
    d = int(counts[0]) or None if d is None else check_arity(d)
    wrong = np.flatnonzero((counts != 0) & (counts != d))
    if len(wrong):
        node = int(wrong[0])
        name = brief(node if names is None else names[node])
        raise DaryError(f"mixed arities: node {name} has {counts[node]} children, where d={d}")
    return Tree.from_code(np.where(counts, b"1", b"0").tobytes().decode(), d)


def _root(graph: Any) -> Hashable:
    if not graph.is_directed():
        raise DaryError("an undirected graph does not show its root: give it as root=")
    roots: list[Hashable] = [node for node, degree in graph.in_degree if degree == 0]
    if len(roots) != 1:
        raise DaryError(f"a tree has one node without a parent, but the graph has {brief(roots)}")
    return roots[0]


def _children(graph: Any, node: Hashable, parent: Hashable) -> list[Hashable]:
    letters = {c: edge.get("letter") for c, edge in graph.adj[node].items() if c != parent}
    if all(letter is None for letter in letters.values()):
        return list(letters)
    name = f"the letter of an edge from {brief(node)}"
    ordered = {integer(letter, name): child for child, letter in letters.items()}
    if len(ordered) < len(letters):
        raise DaryError(f"two edges from {brief(node)} have the same letter")
    return [ordered[letter] for letter in sorted(ordered)]


def _networkx() -> Any:
    try:
        import networkx
    except ImportError as error:
        raise ImportError("graphs need networkx: pip install networkx") from error
    return networkx
