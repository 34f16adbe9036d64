import pytest

import dary_fp as dp
from dary_fp import strategies
from dary_fp.laws import check_inverse
from tests.helpers import comb, refused


def test_counts_are_the_published_ones():
    assert [dp.count(1, n) for n in range(4)] == [1, 1, 1, 1]
    assert [dp.count(2, n) for n in range(8)] == [1, 1, 2, 5, 14, 42, 132, 429]
    assert [dp.count(3, n) for n in range(7)] == [1, 1, 3, 12, 55, 273, 1428]
    assert [dp.count(4, n) for n in range(6)] == [1, 1, 4, 22, 140, 969]


@pytest.mark.parametrize("d", range(1, 6))
@pytest.mark.parametrize("n", range(6))
def test_all_trees_come_once_each_in_rank_order(d, n):
    trees = list(dp.all_trees(d, n))
    codes = [dp.Tree.from_code(tree.code, d).code for tree in trees]
    assert codes == sorted(set(codes))
    assert list(map(dp.rank, trees)) == list(range(dp.count(d, n)))
    assert [dp.unrank(d, n, rank) for rank in range(len(trees))] == trees


def test_all_trees_is_lazy():
    assert next(dp.all_trees(3, 100_000)) == comb(3, 100_000, "right")


def test_unrank_undoes_rank():
    both = (lambda t: (t.n, dp.rank(t))), (lambda pair: dp.unrank(7, *pair))
    check_inverse(*both, strategies.trees(7, max_size=80), max_examples=50)
    tree = dp.sample(3, 10_000, seed=1)
    assert dp.unrank(3, 10_000, dp.rank(tree)) == tree
    assert dp.rank(comb(3, 10_000)) == dp.count(3, 10_000) - 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dp.unrank(3, 3, 12), "rank 12"),
        (lambda: dp.unrank(3, 3, -1), "rank -1"),
        (lambda: dp.unrank(2, 8000, -1), "rank -1"),
        (lambda: dp.unrank(3, 250_000, 0), "100,000,000,000"),
        (lambda: dp.count(2, 10**8), "300,000"),
        (lambda: dp.all_trees(2, -1), "-1"),
        (lambda: dp.rank("100"), "Tree"),
    ],
)
def test_bad_input_is_named(call, cause):
    with refused(cause):
        call()
