import pickle

import numpy as np
import pytest
from hypothesis import given

from dary_fp import EdgeMarked, LeafMarked, Step, Tree, strategies
from tests.helpers import any_arity, comb, refused

TREE = Tree.from_code("1001000")


@given(any_arity(strategies.edge_marked_trees, max_size=10))
def test_an_edge_marked_tree_is_its_parts(marked):
    twin = EdgeMarked(marked.tree, marked.edges, marked.buds)
    assert twin == marked == pickle.loads(pickle.dumps(marked)) == eval(repr(marked))
    assert hash(twin) == hash(marked)


@given(any_arity(strategies.leaf_marked_trees, max_size=10))
def test_a_leaf_marked_tree_is_its_parts(marked):
    twin = LeafMarked(marked.tree, map(list, marked.leaves))
    assert twin == marked == pickle.loads(pickle.dumps(marked)) == eval(repr(marked))
    assert hash(twin) == hash(marked)


def test_marks_tell_values_apart():
    edges = EdgeMarked(TREE, [(0,), (1,)])
    assert edges != LeafMarked(TREE, [(0,), (1,)])
    assert edges != EdgeMarked(TREE, [(0,), (2,)])
    assert EdgeMarked(TREE, [(0,)], [0]) != EdgeMarked(TREE, [(0,)], [1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: EdgeMarked(TREE, [(0,)]), "1, where d=3 needs 2"),
        (lambda: EdgeMarked(TREE, [(0,), [0]]), "(0,) is marked twice"),
        (lambda: EdgeMarked(TREE, buds=[1, 1]), "bud 1 is marked twice"),
        (lambda: EdgeMarked(TREE, [(), (0,)]), "() is not an edge"),
        (lambda: EdgeMarked(TREE, [(0, 0)], [0]), "(0, 0)"),
        (lambda: EdgeMarked(TREE, [(0,)], [2]), "bud 2"),
        (lambda: EdgeMarked(TREE, (2, 0)), "a word is a tuple"),
        (lambda: EdgeMarked(tree := comb(2, 100_000), tree.leaves), "100001, where d=2 needs 1"),
        (lambda: EdgeMarked({()}), "Tree"),
        (lambda: LeafMarked(TREE, [(2,)]), "(2,) is not a leaf"),
        (lambda: LeafMarked(TREE, [(1,), (1,)]), "(1,) is marked twice"),
        (lambda: LeafMarked(TREE, None), "None"),
        (lambda: EdgeMarked.at(TREE, [0, 1]), "edge position 0"),
        (lambda: EdgeMarked.at(TREE, [1, 7]), "edge position 7"),
        (lambda: EdgeMarked.at(TREE, [1, 1]), "marked twice"),
        (lambda: EdgeMarked.at(TREE, [(0,), (1,)]), "must be an integer"),
        (lambda: LeafMarked.at(TREE, [3]), "(2,) is not a leaf"),
        (lambda: LeafMarked.at(TREE, [-1]), "position -1"),
        (lambda: LeafMarked.at("100"), "Tree"),
    ],
)
def test_bad_marks_are_named(call, cause):
    with refused(cause):
        call()


@given(any_arity(strategies.leaf_marked_trees), any_arity(strategies.edge_marked_trees))
def test_marks_by_position_are_marks_by_word(grown, marked):
    assert grown.positions == tuple(sorted(map(grown.tree.position, grown.leaves)))
    assert marked.positions == tuple(sorted(map(marked.tree.position, marked.edges)))
    assert LeafMarked.at(grown.tree, grown.positions[::-1]) == grown
    assert EdgeMarked.at(marked.tree, np.array(marked.positions[::-1]), marked.buds) == marked


def test_values_match_positional_patterns():
    match EdgeMarked(TREE, [(2,)], [0]), LeafMarked(TREE, [(0,)]), Step([3], [1], 2):
        case EdgeMarked(tree, edges, buds), LeafMarked(_, leaves), Step(positions, others, letter):
            parts = tree, edges, buds, leaves, positions, others, letter
    assert parts == (TREE, {(2,)}, {0}, {(0,)}, {3}, {1}, 2)
