"""What release 1.0 saved still opens, and its seeds still give the same."""

import json
import pickle

import pytest

import dary_fp as dp
from tests.fixtures import record
from tests.helpers import FIXTURES


@pytest.mark.parametrize("protocol", [2, 5])
def test_a_released_pickle_of_every_kind_opens(protocol):
    saved, errors = pickle.loads((FIXTURES / f"kinds-v1-protocol-{protocol}.pickle").read_bytes())
    for old, new in zip(saved, record.values(), strict=True):
        assert (old, type(old)) == (new, type(new))
        assert pickle.loads(pickle.dumps(old, protocol)) == new
        if isinstance(old, dp.History):
            assert (old.tree, old.seed) == (new.tree, new.seed)
        if isinstance(old, dp.Explanation):
            assert (old.result, hash(old)) == (new.result, hash(new))
    assert [(type(e), e.args) for e in errors] == [(type(e), e.args) for e in record.errors()]


def test_seeds_give_what_they_gave():
    assert record.seeded() == json.loads((FIXTURES / "seeds-v1.json").read_text())
