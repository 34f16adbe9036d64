"""On a 32-bit Python, numpy's default integer is int32, and overflows in silence. Simulated."""

from functools import partial

import numpy as np
import pytest

import dary_fp as dp
from dary_fp.pictures.scenes import charts, labels
from dary_fp.trees.words import check_spellable
from tests.helpers import comb, refused

DEEP = 66_000  # the numbers up to this one add up to more than 2**31


@pytest.fixture(autouse=True)
def narrow_defaults(monkeypatch):
    append = np.append
    monkeypatch.setattr(np, "append", lambda array, number: append(array, np.int32(number)))
    monkeypatch.setattr(np, "arange", partial(np.arange, dtype=np.int32))


class NarrowSums(np.ndarray):
    def sum(self, dtype=np.int32):
        return np.asarray(self).sum(dtype=dtype)


def test_the_sackin_index_is_exact():
    assert dp.shape(comb(2, DEEP)).sackin == DEEP * (DEEP + 3) // 2


def test_too_many_letters_are_refused():
    with refused("letters in all"):
        check_spellable(comb(1, DEEP))


def test_too_many_letters_are_refused_as_labels(monkeypatch):
    depths = np.arange(DEEP + 1).view(NarrowSums)
    no_parents = None  # so that a guard that fails does not go on to fill the memory
    monkeypatch.setattr(labels, "ancestry", lambda tree: (no_parents, depths))
    with refused("letters in all"):
        labels.texts("words", comb(1, DEEP))


def test_the_runs_of_a_large_profile_are_even():
    starts, _, _ = charts.envelope(np.zeros(3_000_000, np.int8), 1_500)
    assert starts == list(range(0, 3_000_000, 2_000))
