"""What the releases saved still opens, their calls still work, and their seeds give the same."""

import json
import pickle
import shutil

import pytest

import dary_fp as dp
from tests.fixtures import (
    record,
    record_1_1,
    record_1_2,
    record_1_3,
    record_1_4,
    record_1_5,
    record_1_6,
    record_interface,
)
from tests.helpers import FIXTURES, MINE, ROOT, python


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


def test_what_release_1_1_saved_opens():
    saved, functions = pickle.loads((FIXTURES / "kinds-v1.1.pickle").read_bytes())
    values, names = record_1_1.values()
    assert [(old, type(old)) for old in saved] == [(new, type(new)) for new in values]
    assert functions.items() <= names.items()
    assert dp.load(FIXTURES / "history-v1.1.jsonl", rule=MINE) == dp.grow(3, 12, seed=7, rule=MINE)


def test_what_release_1_2_saved_opens():
    saved, functions, doubt = pickle.loads((FIXTURES / "kinds-v1.2.pickle").read_bytes())
    values, names = record_1_2.values()
    for old, new in zip(saved, values, strict=True):
        assert (old, type(old), hash(old)) == (new, type(new), hash(new))
        if isinstance(old, dp.Growth):
            assert (old.tree, old.seed) == (new.tree, 7)
    assert functions.items() <= names.items()
    assert type(doubt) is type(record_1_2.doubt())


def test_seeds_give_what_they_gave_under_the_rules_of_release_1_2():
    assert record_1_2.seeded() == json.loads((FIXTURES / "seeds-v1.2.json").read_text())


def test_what_release_1_3_saved_opens():
    saved, functions = pickle.loads((FIXTURES / "kinds-v1.3.pickle").read_bytes())
    values, names = record_1_3.values()
    for old, new in zip(saved, values, strict=True):
        assert (old, type(old), hash(old)) == (new, type(new), hash(new))
    assert functions.items() <= names.items()
    for rule in record_1_3.RULES:
        assert dp.load(FIXTURES / f"{rule}-v1.3.jsonl") == record_1_3.in_legs(rule)


def test_seeds_give_the_terms_and_the_legs_that_they_gave_in_release_1_3():
    assert record_1_3.seeded() == json.loads((FIXTURES / "seeds-v1.3.json").read_text())


@pytest.mark.parametrize(
    ("release", "recorder"), [("1.4", record_1_4), ("1.5", record_1_5), ("1.6", record_1_6)]
)
def test_what_a_release_with_no_new_kind_saved_opens(release, recorder):
    saved, functions = pickle.loads((FIXTURES / f"kinds-v{release}.pickle").read_bytes())
    values, names = recorder.values()
    assert [(old, type(old)) for old in saved] == [(new, type(new)) for new in values]
    assert functions.items() <= names.items()


def test_seeds_give_the_terms_and_the_folds_that_they_gave_in_release_1_4():
    assert record_1_4.seeded() == json.loads((FIXTURES / "seeds-v1.4.json").read_text())


def test_seeds_give_the_chains_of_steps_that_they_gave_in_release_1_5():
    assert record_1_5.seeded() == json.loads((FIXTURES / "seeds-v1.5.json").read_text())


def test_seeds_give_the_edits_that_they_gave_in_release_1_6():
    assert record_1_6.seeded() == json.loads((FIXTURES / "seeds-v1.6.json").read_text())


def refusals(old, new):
    """The ways in which a call that suited the old parameters could fail or change today."""
    kinds = {kind for _, kind, _ in new}
    by_name = {name: default for name, kind, default in new if kind != "POSITIONAL_ONLY"}
    by_place = [(name, default) for name, kind, default in new if kind.startswith("POSITIONAL")]
    given = set()
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR"):
            yield from [f"no *{name}"] * (kind not in kinds)
            continue
        ways = [(name, by_name.get(name, "gone"))] * (kind != "POSITIONAL_ONLY")
        if kind != "KEYWORD_ONLY":
            ways.append(by_place[place] if place < len(by_place) else (name, "gone"))
        given |= {now for now, _ in ways}
        if len(set(ways)) > 1 or ways[0][1] == "gone" or default not in (None, ways[0][1]):
            yield f"{name} has changed"
    for name, kind, default in new:
        if default is None and not kind.startswith("VAR") and name not in given:
            yield f"{name} is required"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (lambda a: 0, lambda a, /: 0),
        (lambda a: 0, lambda *, a: 0),
        (lambda a: 0, lambda b: 0),
        (lambda a, b: 0, lambda b, a: 0),
        (lambda a=1: 0, lambda a=2: 0),
        (lambda a=1: 0, lambda a: 0),
        (lambda a: 0, lambda a, *, b: 0),
        (lambda *a: 0, lambda a=0: 0),
    ],
)
def test_each_kind_of_break_is_seen(old, new):
    old, new = map(record_interface.parameters, (old, new))
    assert list(refusals(old, new)) and not list(refusals(old, old))


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("interface-*.json")), ids=lambda p: p.stem)
def test_every_call_that_a_release_accepted_is_accepted(path):
    old, new = json.loads(path.read_text()), record_interface.interface()
    assert old["names"].keys() - new["names"].keys() == set()
    # Two defaults are now spelt None, which means the last tree, and 200 examples or more.
    old["flags"]["replay --at"]["default"] = None
    for parameter in old["names"]["dary_fp.laws.check_inverse"]:
        if parameter[0] == "max_examples":
            parameter[2] = "None"
    broken = {
        name: list(refusals(parameters, new["names"][name]))
        for name, parameters in old["names"].items()
        if parameters is not None
    }
    assert {name: causes for name, causes in broken.items() if causes} == {}
    for flag, was in old["flags"].items():
        now = new["flags"][flag]
        assert (now["is_flag"], now["default"]) == (was["is_flag"], was["default"]), flag
        assert now["required"] <= was["required"], flag
        assert not now["choices"] or set() < set(was["choices"]) <= set(now["choices"]), flag
    commands = {flag.split()[0] for flag in old["flags"]}
    added = new["flags"].keys() - old["flags"].keys()
    assert [f for f in added if f.split()[0] in commands and new["flags"][f]["required"]] == []


def test_isdisjoint_takes_its_argument_by_name():
    tree = dp.Tree.from_code("100")
    found = [words.isdisjoint(other=[()]) for words in (tree, tree.leaves, tree.internal)]
    assert found == [False, True, False]


def test_the_error_has_the_name_that_the_first_manual_showed():
    import dary_fp.errors

    assert dary_fp.errors.DaryError is dp.DaryError


@pytest.mark.long
def test_the_package_works_from_a_zip(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    archive = shutil.make_archive("package", "zip", ROOT, "dary_fp")
    script = """
import sys, dary_fp as dp
assert ".zip" in dp.__file__
print(dp.grow(3, 60000, seed=1).tree.height, "numba" in sys.modules)
"""
    height = dp.grow(3, 60000, seed=1).tree.height
    assert python(script, PYTHONPATH=archive, XDG_CACHE_HOME=str(tmp_path)) == f"{height} True"
