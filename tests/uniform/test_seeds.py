"""What a seed gives is promised for good: no expected value here may ever change."""

import hashlib
import random
from itertools import islice

import numpy as np
import pytest

import dary_fp as dp
from dary_fp.uniform.randomness import Stream
from tests.helpers import compiling, refused, words


def digest(tree):
    return hashlib.sha256(tree.code.encode()).hexdigest()[:16]


@pytest.mark.parametrize(
    ("d", "n", "seed", "grown", "sampled", "inserted"),
    [
        (2, 8, 0, "11100011011100000", "11110110000100100", "10111111010000000"),
        (3, 6, 7, "1010101010010000000", "1101000101100000000", "1100001001010001000"),
        (5, 4, 2**70, "101000100001000000000", "100010000010010000000", "101000000100000100000"),
    ],
)
def test_small_results_are_pinned(d, n, seed, grown, sampled, inserted):
    assert dp.grow(d, n, seed=seed).tree.code == grown
    assert dp.sample(d, n, seed=seed).code == sampled
    assert dp.haas_stephenson(d, n, seed=seed).code == inserted


@pytest.mark.parametrize(
    ("rule", "n", "expected"),
    [
        ("shuffled", 12_000, "32e2eaa1949ac9f3"),
        ("haas-stephenson", 12_000, "541d59ebfec5fc0b"),
        ("nested", 300, "282d6b87d0953b90"),
    ],
)
def test_growths_on_links_are_pinned(rule, n, expected):
    assert digest(dp.grow(3, n, seed=7, rule=rule).tree) == expected


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("marckert", "9b20de8be56a9559"),
        ("shuffled", "a88f0c6eb041a64e"),
        ("haas-stephenson", "93993ae398cae910"),
        ("nested", "3341b5a9431f88db"),
    ],
)
def test_growths_from_a_tree_are_pinned(rule, expected):
    g = dp.grow(3, 100, seed=7, rule=rule, initial=dp.sample(3, 50, seed=7))
    assert digest(g.extend(50, seed=8).tree) == expected


def test_other_results_are_pinned():
    assert digest(dp.grow(3, 50_000, seed=7).tree) == "d14a48556ae3c140"
    assert digest(dp.sample(3, 200_000, seed=7)) == "714a67459e0d9a61"
    assert dp.grow(2, 8, seed=0, rule="remy").tree.code == "11100010111001000"
    assert dp.grow(2, 8, seed=0, rule="third").tree.code == "11001101001100100"
    assert dp.survey_histories(lambda h: h.seed, 2, 0, 2, seed=7) == [
        word >> 11 for word in islice(words("seeds", 7), 2)
    ]
    with compiling(False):
        past = dp.history_of(dp.sample(3, 100, seed=7), seed=7)
    assert digest(past[50]) == "c44b5c55483b80e3"


@pytest.mark.parametrize(("d", "n"), [(1, 5), (2, 50), (3, 25_000), (40, 60)])
def test_steps_are_drawn_as_documented(d, n):
    stream = words("grow", 5)
    for k, step in enumerate(dp.grow(d, n, seed=5).steps):
        taken = set()
        for bound in range(d * k + 1, d * k + d):
            draw = next(stream) % bound
            taken.add(bound - 1 if draw in taken else draw)
        positions, buds = [m - d + 2 for m in taken if m >= d - 1], [m for m in taken if m < d - 1]
        assert step == dp.Step(positions, buds, next(stream) % d)


@pytest.mark.parametrize(("d", "n"), [(1, 9), (2, 0), (2, 40), (3, 100_000), (300, 7)])
def test_samples_are_drawn_as_documented(d, n):
    for index, tree in enumerate(dp.samples(d, n, 2, seed=5)):
        stream, length = words(f"sample {index}", 5), d * n + 1
        coins = b"".join(next(stream).to_bytes(8, "little") for _ in range(-(-length // 8)))
        ones = [coin < 256 // d for coin in coins[:length]]
        missing = n - sum(ones)
        while missing:
            position = next(stream) % length
            if ones[position] == (missing < 0):
                ones[position] = missing > 0
                missing += 1 if missing < 0 else -1
        start = int(np.cumsum(np.array(ones) * d - 1).argmin()) + 1
        assert tree.code == "".join("01"[one] for one in ones[start:] + ones[:start])


def test_a_draw_has_no_modulo_bias():
    bound = 3 * 2**61  # a plain remainder would fall below 2**62 with probability 3/4, not 2/3
    draws = Stream("test", 0).below(np.full(6000, bound))
    assert (draws < 2**62).mean() == pytest.approx(2 / 3, abs=0.025)
    assert Stream("test", 0, start=5000).below(np.full(1000, bound)).tolist() == [*draws[5000:]]
    assert list(islice(Stream("test", 0).each_below(bound), 200)) == [*draws[:200]]


def test_a_shorter_growth_is_a_prefix_of_a_longer_one():
    long = dp.grow(3, 50_000, seed=3)
    for k in (0, 1, 21_845, 21_846):
        assert dp.grow(3, k, seed=3) == long.rewind(k)
        assert long.rewind(k).extend(50_000 - k, seed=3) == long


def test_a_drawn_seed_is_kept_and_global_state_is_left_alone():
    before = random.getstate(), np.random.get_state()[1].tolist()
    h = dp.grow(3, 30)
    dp.sample(3, 30), dp.haas_stephenson(3, 30), dp.history_of(h.tree)
    assert dp.grow(3, 30, seed=h.seed) == h != dp.grow(3, 30)
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before


@pytest.mark.parametrize("draw", [dp.grow, dp.sample, dp.haas_stephenson])
@pytest.mark.parametrize(
    ("d", "n", "seed", "cause"),
    [
        (3, -1, 0, "-1"),
        (3, 2.0, 0, "2.0"),
        (3, True, 0, "True"),
        (np.True_, 1, 0, "True"),
        (0, 1, 0, "not 0"),
        (10_001, 1, 0, "10,000"),
        (3, 10**9, 0, "2,000,000,000"),
        (3, 1, -1, "-1"),
        (3, 1, "7", "'7'"),
        (3, 1, 2**1024, "1,024 bits"),
    ],
)
def test_bad_sizes_and_seeds_are_named(draw, d, n, seed, cause):
    with refused(cause):
        draw(d, n, seed=seed)


@pytest.mark.parametrize("run", [30, 4_096])
def test_a_past_is_drawn_as_documented_however_many_runs_it_takes(run, monkeypatch):
    monkeypatch.setattr("dary_fp.growth.histories.runs._SHORT_RUN", run)
    tree, stream = dp.sample(3, 60, seed=1), words("past", 5)
    for step in reversed(dp.history_of(tree, seed=5).steps):
        taken = set()
        for bound in (2 * tree.n, 2 * tree.n + 1):
            draw = next(stream) % bound
            taken.add(bound - 1 if draw in taken else draw)
        marked, letter = dp.reduce(dp.LeafMarked.at(tree, map(tree.leaf_position, taken)))
        assert step == dp.Step(marked.positions, marked.buds, letter)
        tree = marked.tree


@pytest.mark.parametrize(
    "make",
    [
        random.Random,
        np.random.default_rng,
        np.random.RandomState,
        np.random.PCG64,
        np.random.SeedSequence,
    ],
)
def test_a_generator_is_refused_with_a_way_to_take_a_seed_from_it(make):
    with pytest.raises(dp.DaryError, match="the seed must be an integer") as caught:
        dp.sample(2, 30, seed=make(1))
    way = str(caught.value).split("use seed=")[1]
    first, again, other = (dp.sample(2, 30, seed=eval(way, {"rng": make(k)})) for k in (1, 1, 2))
    assert first == again != other
