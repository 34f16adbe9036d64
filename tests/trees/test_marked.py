import pickle

import pytest
from hypothesis import given

from dary_fp import EdgeMarked, LeafMarked, Tree, strategies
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
    ],
)
def test_bad_marks_are_named(call, cause):
    with refused(cause):
        call()
