import ast
import re
import subprocess
import sys
import tomllib
import weakref

import pytest
from packaging.requirements import Requirement

import dary_fp as dp
from tests.fixtures.values import trees_and_histories
from tests.helpers import ROOT, needed, python, refused

LAYERS = [
    *("internal", "errors", "reference"),
    *("trees", "bijections", "maps", "uniform", "growth", "formats", "families", "interop"),
    *("pictures", "strategies", "laws", "__init__", "cli", "__main__"),
]


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ("__init__" for alias in node.names if alias.name == "dary_fp")
        elif isinstance(node, ast.ImportFrom) and node.module == "dary_fp":
            yield from (a.name if a.name in LAYERS else "__init__" for a in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("dary_fp."):
            yield node.module.split(".")[1]


def test_imports_point_one_way():
    backwards = set()
    for path in (ROOT / "dary_fp").rglob("*.py"):
        layer = path.relative_to(ROOT / "dary_fp").parts[0].removesuffix(".py")
        later = LAYERS[LAYERS.index(layer) + 1 :]
        backwards |= {(layer, other) for other in imported_layers(path) if other in later}
    assert backwards == set()


@pytest.mark.parametrize(
    ("layer", "folders"),
    [("growth", ["engines", "rules", "histories"]), ("pictures", ["layouts", "scenes", "writers"])],
)
def test_each_folder_of_a_layer_builds_on_those_before(layer, folders):
    for i, folder in enumerate(folders):
        for path in (ROOT / "dary_fp" / layer / folder).rglob("*.py"):
            used = re.findall(rf"from dary_fp\.{layer}\.(\w+)", path.read_text(encoding="utf-8"))
            assert set(used).isdisjoint(folders[i + 1 :]), path


def test_the_reference_shares_no_code():
    assert list(imported_layers(ROOT / "dary_fp" / "reference.py")) == []


SCRIPT = """
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, assert_type
from pyrsistent import PSet, PVector
import dary_fp as dp
from dary_fp import maps

h = dp.grow(3, 10, seed=1)
assert_type(h[2], dp.Tree)
assert_type(h[2:], Sequence[dp.Tree])
marked = dp.EdgeMarked(dp.Tree([[], [0]]))
assert_type(dp.cut(marked), PVector[dp.LeafMarked])
assert_type(dp.enlarge(marked, 0).leaves, PSet[tuple[int, ...]])
assert_type(dp.reduce(dp.enlarge(marked, 0)), tuple[dp.EdgeMarked, int])
assert_type(dp.survey(len, 3, 4, 5), list[int])
dp.enlarge(h.tree, 0)  # type: ignore[arg-type]

def reverse(forest: dp.Forest) -> dp.Forest:
    return forest[::-1]

mine = maps.cut >> maps.rotate >> dp.Bijection(reverse, reverse) >> maps.add_root
assert_type(mine, dp.Bijection[tuple[dp.EdgeMarked, int], dp.LeafMarked])
assert_type(mine.inverse(mine((marked, 0))), tuple[dp.EdgeMarked, int])
assert_type(h.tree.word(0), dp.Word)
dp.grow(3, 1, rule=mine)
for name in ("marckert", "remy".lower()):
    assert_type(dp.grow(2, 1, rule=name), dp.History)
    dp.survey_histories(lambda h: h.steps, 2, 1, 1, rule=name)
def of_any(rule: Any) -> dp.History:
    return dp.grow(3, 1, rule=rule)
grower: Callable[[int, int], dp.History] = dp.grow
partial(dp.grow, 3)(5).steps
assert_type(dp.grow(3, 1, rule="shuffled"), dp.Growth)
assert_type(dp.survey_histories(lambda g: g.tree, 2, 1, 1, rule="nested"), list[dp.Tree])

import numpy as np
from hypothesis import strategies as st
from dary_fp import laws, strategies

def neg(a: int) -> int:
    return -a

def add(a: int, b: int) -> int:
    return a + b

def total(*parts: int) -> int:
    return sum(parts)

assert_type(strategies.terms(st.integers(), {2: add}), st.SearchStrategy[int])
assert_type(strategies.terms([1, 2], {2: add}), st.SearchStrategy[int])
assert_type(strategies.terms(st.none(), {2: add}), st.SearchStrategy[int | None])
weighted: st.SearchStrategy[int] = strategies.terms({range(9): 1}, {2: add})
sums: st.SearchStrategy[int] = strategies.terms(st.integers(), {1: neg, 2: add})
strategies.terms(st.integers(), {1: neg, 2: add})
strategies.terms(st.integers(), {2: add, range(1, 6): total})
nodes = {1: neg, 2: add}
strategies.terms(st.integers(), nodes)
strategies.terms(st.integers(), {1: neg, 2: st.sampled_from([add, total])})
laws.check_inverse(str, int, st.integers(), key=neg)
p = np.argmax(h.births())
assert_type(h.tree.subtree_at(p), dp.Tree)
assert_type(h[h.heights().argmax()], dp.Tree)
h.rewind(p).follow(p, p), dp.sample(3, p, seed=p), dp.EdgeMarked.at(h.tree, np.arange(1, 3))
h.tree.subtree_at(1.0)  # type: ignore[arg-type]
assert_type(h.rewind(1).extend(1), dp.History)
assert_type(dp.load("run.jsonl"), dp.History)
assert_type(dp.grow(3, 1, rule="nested", initial=h.tree).rewind(0).extend(1), dp.Growth)
assert_type(dp.families.dissection.inverse(dp.families.dissection(h.tree)), dp.Tree)
dp.sample_term([1, 2], {1: neg, 2: [add, total]}, 3), strategies.terms([1], {2: [add, total]})
dp.pictures.to_svg([h.tree, dp.families.partition(h.tree)], columns=2)
dp.exact_law(2, 2, rule=dp.enlarge), dp.transitions(h.tree, rule=maps.enlarge.__call__)
dp.grow(2, 2, rule=dp.enlarge)  # type: ignore[call-overload]
dp.picture  # type: ignore[attr-defined]
maps.cut >> maps.add_root  # type: ignore[operator]
dp.grow(3, 1, rule=maps.cut)  # type: ignore[arg-type]
"""


@pytest.mark.long
def test_strict_mypy_sees_our_types_in_a_users_script(tmp_path):
    needed("mypy")
    (tmp_path / "script.py").write_text(SCRIPT)
    command = [sys.executable, "-m", "mypy", "--strict", "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.stdout.startswith("Success"), done.stdout


def test_no_pattern_has_a_possessive_group_which_python_3_11_2_mismatches():
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "dary_fp").rglob("*.py")]
    assert [found for text in sources for found in re.findall(r".*\)[*+?]\+.*", text)] == []


def test_an_underscore_member_is_used_only_where_it_is_defined():
    """The modules of `trees` share theirs. All others go through public names or `trusted`."""
    strays = []
    for path in set((ROOT / "dary_fp").rglob("*.py")) - set((ROOT / "dary_fp/trees").iterdir()):
        text = path.read_text(encoding="utf-8")
        for name in set(re.findall(r"[\w)\]](?<!self)\.(_[a-z]\w*)", text)) - {"_replace"}:
            if not re.search(
                rf'def {name}\(|"{name}"|\n    {name}: |self\.{name}\b[\w., :|\[\]]*=', text
            ):
                strays.append((path.name, name))
    assert sorted(strays) == [("released.py", "_at")]  # which only lists it


def test_the_version_is_the_projects():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert dp.__version__ == project["version"]


@pytest.mark.parametrize(
    ("system", "machine"),
    [("linux", "x86_64"), ("linux", "aarch64"), ("darwin", "arm64"), ("win32", "AMD64")],
)
def test_numba_is_asked_for_on_cpython_and_not_on_pypy(system, machine):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    markers = [Requirement(line).marker for line in project["dependencies"] if "numba" in line]
    for name, wanted in ("cpython", 1), ("pypy", 0):
        where = {"sys_platform": system, "platform_machine": machine, "implementation_name": name}
        assert sum(marker.evaluate(where) for marker in markers) == wanted


def test_a_module_is_imported_at_its_first_use():
    script = """
import sys, dary_fp as dp
print("dary_fp.pictures" in sys.modules, "laws" in dir(dp), hasattr(dp, "picture"))
print(dp.pictures.to_svg.__name__, dp.interop.to_depths.__name__)
"""
    assert python(script).split() == ["False", "True", "False", "to_svg", "to_depths"]


def test_each_of_our_values_can_be_held_weakly():
    values = [*trees_and_histories(), dp.maps.cut, dp.grow(2, 1, rule="nested")]
    ours = [x for x in values if type(x).__module__.startswith("dary_fp")]
    assert all(weakref.ref(x)() is x for x in ours if not isinstance(x, tuple))
    assert len(ours) > 50


def test_a_tree_is_matched_by_its_children():
    match dp.Tree.from_code("10100"):
        case dp.Tree([dp.Tree([]), dp.Tree(children)]):
            assert children == (dp.Tree.leaf(2),) * 2
        case _:
            pytest.fail("no match")


def test_a_map_says_that_it_takes_one_pair():
    marked = dp.EdgeMarked(dp.Tree.leaf(2), buds=[0])
    with refused("one pair", "(marked, letter)"):
        dp.maps.enlarge(marked, 1)
    with pytest.raises(TypeError):
        dp.maps.rotate(dp.cut(marked), 1)
