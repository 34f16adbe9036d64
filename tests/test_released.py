"""What the releases saved still opens, their calls still work, and their seeds give the same."""

import json
import pickle
import shutil

import pytest

import dary_fp as dp
from tests.fixtures import interface, record, seeds, values
from tests.helpers import FIXTURES, ROOT, python

# The first releases each saved one group of values. Later ones saved all that they had.
ONE_GROUP = dict(zip(["1.0.0", "1.1.0", "1.2.0", "1.3.0"], values.GROUPS, strict=False))


def recorded(*patterns):
    """Run a test on each such file of each release."""
    paths = sorted(path for pattern in patterns for path in FIXTURES.glob(f"*/{pattern}"))
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


@recorded("values*.pickle")
def test_the_values_that_a_release_pickled_open(path):
    saved, *_ = pickle.loads(path.read_bytes())
    group = ONE_GROUP.get(path.parent.name)
    expected = group() if group else values.values()[: len(saved)]
    assert len(saved) > 10
    for old, new in zip(saved, expected, strict=True):
        assert (old, type(old)) == (new, type(new))
        assert isinstance(old, list | dict) or hash(old) == hash(new)
        assert pickle.loads(pickle.dumps(old, 2 if "protocol-2" in path.name else 5)) == new
        if isinstance(old, dp.Growth):
            assert (old.tree, old.seed) == (new.tree, new.seed)
        if isinstance(old, dp.Explanation):
            assert old.result == new.result


@recorded("values*.pickle")
def test_the_objects_and_errors_that_a_release_pickled_open(path):
    _, objects, *doubts = pickle.loads(path.read_bytes())
    if path.parent.name == "1.0.0":  # which saved errors here
        assert [(type(e), e.args) for e in objects] == [(type(e), e.args) for e in values.errors()]
    else:
        assert objects and objects.items() <= values.public_objects().items()
    assert {type(doubt) for doubt in doubts} <= {type(values.doubt())}


@recorded(*values.files())
def test_a_growth_that_a_release_saved_opens(path):
    growth, rule = values.files()[path.name]
    assert dp.load(path, rule=rule) == growth


def test_seeds_give_what_they_gave():
    old, new = record.recorded_seeds(), seeds.seeded()
    assert len(old) > 100 and [name for name, digest in old if new[name] != digest] == []


@pytest.mark.long
def test_a_release_is_recorded_once_and_without_repeats(tmp_path):
    for version in "8.0.0", "9.0.0":
        record.record(tmp_path, version, commit=version)
    first, second = (
        {path.name for path in folder.iterdir()} for folder in sorted(tmp_path.iterdir())
    )
    assert first == {"commit.txt", "interface.json", "values.pickle", "seeds.json", *values.files()}
    assert second <= {"commit.txt", "values.pickle"}
    test_the_values_that_a_release_pickled_open(tmp_path / "8.0.0" / "values.pickle")
    test_every_call_that_a_release_accepted_is_accepted(tmp_path / "8.0.0" / "interface.json")
    with pytest.raises(FileExistsError):
        record.record(tmp_path, "9.0.0", commit="another")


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
    old, new = map(interface.parameters, (old, new))
    assert list(refusals(old, new)) and not list(refusals(old, old))


@recorded("interface.json")
def test_every_call_that_a_release_accepted_is_accepted(path):
    old, new = json.loads(path.read_text()), interface.interface()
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
