"""A collection that is vast, or has no end, is refused before it fills the memory."""

from collections.abc import Sequence
from itertools import count, cycle, repeat

import numpy as np
import pytest

import dary_fp as dp
from dary_fp.internal.checks import MAX_ARITY
from tests.helpers import refused

TREE = dp.Tree.from_code("100")


def watched(values):
    """These values. Code that reads on and on fails here, while there is still memory."""
    for index, value in enumerate(values):
        assert index < 2 * MAX_ARITY, "too much was read"
        yield value


@pytest.mark.parametrize(
    ("take", "values", "cause"),
    [
        (lambda marks: dp.Step(marks, [], 0), range(10**10), "the positions must have at most d"),
        (lambda marks: dp.Step([], marks, 0), count(), "the buds must have at most d"),
        (dp.Tree.from_children, repeat(TREE), "the children must have at most d"),
        (dp.leaf_sequence, repeat(dp.LeafMarked(TREE)), "a forest must have at most d"),
        (lambda marks: dp.EdgeMarked.at(TREE, marks), cycle([1, 2]), "1 is marked twice"),
        (lambda marks: dp.EdgeMarked(TREE, buds=marks), repeat(0), "0 is marked twice"),
        (lambda marks: dp.EdgeMarked(TREE, marks), repeat((0,)), "(0,) is marked twice"),
        (lambda marks: dp.LeafMarked.at(TREE, marks), repeat(1), "1 is marked twice"),
        (lambda marks: dp.LeafMarked(TREE, marks), zip(count()), "(2,)"),
    ],
)
def test_marks_and_children_are_read_no_further_than_their_limit(take, values, cause):
    with refused(cause):
        take(watched(values))


@pytest.mark.parametrize("take", [dp.Tree, lambda steps: dp.replay(2, steps)])
def test_words_and_steps_that_are_known_to_be_too_many_are_not_read(take):
    """None is neither a word nor a step, so reading it would give another error."""
    with refused("must have an end"):
        take(repeat(None))
    with refused("past the limit"):
        take(range(10**10))


@pytest.mark.parametrize(
    "call",
    [
        lambda: dp.replay(2, repeat(None, 10**9 + 5)),
        lambda: dp.grow(1000, 1).then(repeat(None, 2 * 10**6 - 1)),
        lambda: dp.Tree([range(10**10)], 2),
        lambda: TREE.subtree(range(10**10)),
        lambda: dp.interop.from_parents(range(-1, 3 * 10**9)),
        lambda: dp.interop.from_depths(range(3 * 10**9)),
    ],
)
def test_what_would_make_too_large_a_tree_is_not_read(call):
    with refused("past the limit of 2,000,000,000 nodes"):
        call()


class Unread(Sequence):
    def __len__(self):
        return 10**9

    def __getitem__(self, index):
        raise AssertionError("it was read")


@pytest.mark.parametrize(
    "word", [Unread(), range(10**10), np.broadcast_to(0, 10**9), np.broadcast_to(0, (1, 10**9))]
)
def test_a_vast_word_is_in_no_tree_and_is_not_read(word):
    assert word not in TREE and word not in TREE.leaves and word not in TREE.internal
    for take in TREE.position, TREE.subtree, lambda word: dp.EdgeMarked(TREE, [word]):
        with refused("word"):
            take(word)


def test_the_longest_word_of_a_tree_is_still_found():
    path = dp.Tree.from_code("1110")
    assert path.position([0, 0, 0]) == path.position(np.zeros(3, int)) == 3


def test_the_greatest_arity_is_still_taken():
    assert dp.Tree.from_children(repeat(dp.Tree.leaf(MAX_ARITY), MAX_ARITY)).n == 1
    step = dp.Step([], range(MAX_ARITY - 1), 0)
    assert dp.replay(MAX_ARITY, [step]).tree.n == 1
