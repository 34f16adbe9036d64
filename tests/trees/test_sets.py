import operator
from itertools import product

import pytest
from pyrsistent import PSet, pset

import dary_fp as dp
from tests.helpers import comb, refused

CHERRY, A, B = map(dp.Tree.from_code, ["100", "1011000", "1100100"])
SETS = [CHERRY, A, B, A.leaves, B.internal]
METHODS = [name for name in dir(frozenset) if not name.startswith("_") and name != "copy"]


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("kind", [lambda words: words, set, pset, list, iter])
def test_each_method_gives_what_frozensets_does(name, kind):
    for ours, other in product(SETS, [*SETS, {(7,), "x"}, set()]):
        result = getattr(ours, name)(kind(other))
        assert result == getattr(frozenset(ours), name)(other)
        assert isinstance(result, PSet | bool)


@pytest.mark.parametrize("name", ["union", "intersection", "difference"])
@pytest.mark.parametrize("others", [(), (B, CHERRY.leaves)])
def test_three_methods_take_any_number_of_sets(name, others):
    assert getattr(A, name)(*others) == getattr(frozenset(A), name)(*others)
    assert A.copy() is A


@pytest.mark.parametrize("combine", [operator.or_, operator.and_, operator.sub, operator.xor])
def test_set_operators_give_psets_from_either_side(combine):
    other = {(0,), (7,)}
    for a, b in [(A, B), (A, other), (other, A)]:
        assert combine(a, b) == combine(set(a), set(b))
        assert isinstance(combine(a, b), PSet)


def test_the_psets_given_out_find_a_word_without_a_search():
    compared = []

    class Spy(tuple):
        __hash__ = tuple.__hash__

        def __eq__(self, other):
            compared.append(other)
            return False

    tree, root = dp.sample(2, 500, seed=1), {()}
    results = [tree - root, tree ^ root, root ^ tree, tree | root, tree & tree, tree.union()]
    for words in (tree.to_pset(), dp.LeafMarked(tree, tree.leaves).leaves, *results):
        compared.clear()
        assert Spy(tree.word(1000)) not in words
        assert 1 <= len(compared) <= 8


def test_lists_are_taken_as_words():
    assert ({(), (1,)}, {(0,)}) == (CHERRY - [[0]], CHERRY & [[0], [5]])
    assert CHERRY.issuperset([[0]])


def test_the_limit_on_letters_counts_each_word_of_the_result_once(monkeypatch):
    monkeypatch.setattr("dary_fp.trees.sets.MAX_LETTERS", 55)
    path, left, right = comb(1, 10), comb(2, 6, "left"), comb(2, 6, "right")
    assert path | path == path.union(path, path) == path
    assert len(left - right) == len(right - left) == 10
    with refused("letters"):
        left ^ right


def test_a_pset_is_a_key_for_its_tree_once_it_is_a_tree_again():
    assert {A: 1}[dp.Tree(A.to_pset())] == {A: 1}[frozenset(A.to_pset())] == 1
