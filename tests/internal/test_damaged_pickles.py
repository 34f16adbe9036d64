"""A pickle is input. Whatever loads from one must be a sound value, as compiled loops trust it."""

import pickle

import numpy as np
import pytest

import dary_fp as dp
from tests.helpers import refused

H = dp.grow(3, 40, seed=1)


def flipped(value, within, bit):
    data = bytearray(pickle.dumps(value))
    data[data.index(within) + bit // 8] ^= 1 << bit % 8
    return bytes(data)


def row_of(step):
    return np.array([*sorted(step.positions), step.letter], "<i4").tobytes()


@pytest.mark.parametrize("column", range(3))
@pytest.mark.parametrize("bit", [12, 30, 31])
def test_a_flipped_bit_of_a_step_is_refused(column, bit):
    row = row_of(H.steps[30])
    with refused("the pickle is damaged", "step 30"):
        pickle.loads(flipped(H, row, 32 * column + bit))
    with refused("step 30"):
        dp.replay(3, pickle.loads(flipped(H.steps, row, 32 * column + bit)))


@pytest.mark.parametrize("marks", [(9, 9), (9, 5), (5, 0), (0, -1), (0, 0)])
def test_marks_that_are_in_range_but_out_of_order_are_refused(marks):
    wrong = np.array([*marks, 0], "<i4").tobytes()
    with refused("the pickle is damaged", "step 30"):
        pickle.loads(pickle.dumps(H).replace(row_of(H.steps[30]), wrong))


@pytest.mark.parametrize(
    ("value", "place", "wrong"),
    [
        (dp.grow(3, 9, seed=1, rule="shuffled"), 0, "marckert"),
        (dp.grow(3, 9, seed=1, rule="shuffled"), 1, -3),
        (dp.grow(3, 9, seed=1, rule="nested"), 2, 2**31),
        (dp.grow(3, 9, seed=1, rule="nested"), 3, None),
        (H, 0, "remy"),
        (H, 1, [1]),
        (H.steps, 0, 0),
        (H.steps, 0, 7),
        (H.tree, 1, -1),
        (H.tree, 2, 0),
        (H.explain(30).marked, 1, (5, 500)),
        (H.explain(30).result, 1, (0, 1)),
    ],
)
def test_each_part_of_a_pickle_is_checked(value, place, wrong):
    build, parts = value.__reduce__()
    assert build(*parts) == value
    with refused("the pickle is damaged"):
        build(*parts[:place], wrong, *parts[place + 1 :])
