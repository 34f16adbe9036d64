from contextlib import suppress
from itertools import accumulate, combinations, permutations, product
from random import Random

import networkx as nx
import pytest
from hypothesis import given

import dary_fp as dp
from dary_fp import interop, strategies
from tests.helpers import any_arity, comb, compiling, refused

trees = any_arity(strategies.trees)


@given(trees)
def test_the_arrays_are_what_the_words_give_and_round_trip(tree):
    parents, depths = interop.to_parents(tree), interop.to_depths(tree)
    assert parents.tolist() == [tree.position(word[:-1]) if word else -1 for word in tree]
    assert depths.tolist() == list(map(len, tree))
    assert interop.from_parents(parents, d=tree.d) == interop.from_depths(depths, d=tree.d) == tree


def accepted(read, arrays):
    found = {}
    for array in arrays:
        with suppress(dp.DaryError):
            found[array] = read(array)
    return found


FIVE_NODES = [tree for d in (1, 2, 4) for tree in dp.all_trees(d, 4 // d)]


def test_exactly_the_depths_of_trees_are_accepted():
    found = accepted(interop.from_depths, product([0], *[range(-1, 6)] * 4))
    assert found == {tuple(interop.to_depths(tree)): tree for tree in FIVE_NODES}


def test_exactly_the_parents_of_trees_are_accepted_in_any_numbering():
    expected = {}
    for tree, names in product(FIVE_NODES, permutations(range(5))):
        parents = interop.to_parents(tree)
        if all(
            names[a] < names[b] for a, b in combinations(range(5), 2) if parents[a] == parents[b]
        ):
            array = {names[node]: names[p] if node else -1 for node, p in enumerate(parents)}
            expected[tuple(array[name] for name in range(5))] = tree
    assert accepted(interop.from_parents, product(range(-1, 5), repeat=5)) == expected
    assert expected[-1, 0, 0, 1, 1].code == "11000"


@given(trees)
def test_networkx_keeps_child_order_however_the_graph_is_stored(tree):
    graph = interop.to_networkx(tree)
    assert nx.is_arborescence(graph)
    assert list(nx.dfs_preorder_nodes(graph, 0)) == list(range(len(tree)))
    assert interop.from_networkx(graph).d == tree.d
    edges = [(f"n{a}", f"n{b}", data) for a, b, data in graph.edges(data=True)]
    Random(0).shuffle(edges)
    if edges:
        assert interop.from_networkx(nx.DiGraph(edges)) == tree
        assert interop.from_networkx(nx.Graph(edges), "n0") == tree


@pytest.mark.long
def test_parents_in_any_numbering_are_read_alike_by_the_compiled_loop():
    with compiling(True):
        assert interop.from_parents([4, 3, 3, 4, -1]).code == "10100"
        with refused("cycle: node 1"):
            interop.from_parents([-1, 2, 1])


@pytest.mark.long
def test_networkxs_own_trees_and_deep_ones_come_in():
    assert interop.from_networkx(nx.balanced_tree(3, 2), 0).code == "1" + "1000" * 3
    assert interop.from_networkx(interop.to_networkx(comb(2, 20_000))) == comb(2, 20_000)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: interop.from_parents([0, 0, 0]), "one root"),
        (lambda: interop.from_parents([-1, 0, 3]), "parents[2] is 3"),
        (lambda: interop.from_parents([-1, 2, 1]), "cycle: node 1"),
        (lambda: interop.from_parents([-1.0]), "integers"),
        (lambda: interop.from_depths([0, 1, 3]), "depths[2]"),
        (lambda: interop.from_depths([0, 1, 2, 1]), "node 1 has 1 children"),
        (lambda: interop.from_depths([0]), "give d"),
        (lambda: interop.from_networkx(nx.path_graph(3)), "root="),
        (lambda: interop.from_networkx(nx.cycle_graph(3), 0), "reached twice"),
        (lambda: interop.from_networkx(nx.DiGraph([(0, 1), (2, 3)])), "[0, 2]"),
        (lambda: interop.from_networkx(nx.Graph([(0, 1), (2, 3)]), 0), "2 is not below"),
        (lambda: interop.from_networkx(nx.DiGraph(["ab", "ac", "bd"])), "node 'b' has 1"),
        (lambda: interop.from_networkx({}), "Graph"),
    ],
)
def test_bad_input_is_named(call, cause):
    with refused(cause):
        call()


@given(trees)
def test_sizes_and_walks_are_what_the_words_give(tree):
    def contour(*children):
        return [0, *(depth for child in children for depth in (*(x + 1 for x in child), 0))]

    steps = [tree.d - 1 if word in tree.internal else -1 for word in tree]
    assert interop.to_sizes(tree).tolist() == [len(tree.subtree(word)) for word in tree]
    assert interop.to_lukasiewicz(tree).tolist() == list(accumulate(steps, initial=0))
    assert interop.to_contour(tree).tolist() == tree.fold(lambda: [0], contour)


def test_the_walk_of_a_wide_tree_does_not_overflow():
    assert interop.to_lukasiewicz(comb(10_000, 4)).max() == 4 * 9_999
