import ast
import re
import subprocess
import sys

from tests.helpers import ROOT

LAYERS = [
    *("_internal", "reference"),
    *("trees", "bijections", "uniform", "growth", "formats", "interop", "pictures"),
    *("strategies", "laws", "verification", "__init__", "cli", "__main__"),
]


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ("__init__" for alias in node.names if alias.name == "dary_fp")
        elif isinstance(node, ast.ImportFrom) and node.module == "dary_fp":
            yield from (a.name if a.name in LAYERS else "__init__" for a in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("dary_fp."):
            yield node.module.split(".")[1]


def test_imports_point_one_way_but_for_the_notebook_hook():
    backwards = set()
    for path in (ROOT / "dary_fp").rglob("*.py"):
        layer = path.relative_to(ROOT / "dary_fp").parts[0].removesuffix(".py")
        later = LAYERS[LAYERS.index(layer) + 1 :]
        backwards |= {(layer, other) for other in imported_layers(path) if other in later}
    assert backwards == {("_internal", "pictures")}


def test_the_reference_shares_no_code():
    assert list(imported_layers(ROOT / "dary_fp" / "reference.py")) == []


SCRIPT = """
from collections.abc import Sequence
from typing import assert_type
from pyrsistent import PSet, PVector
import dary_fp as dp

h = dp.grow(3, 10, seed=1)
assert_type(h[2], dp.Tree)
assert_type(h[2:], Sequence[dp.Tree])
marked = dp.EdgeMarked(dp.Tree([[], [0]]))
assert_type(dp.cut(marked), PVector[dp.LeafMarked])
assert_type(dp.enlarge(marked, 0).leaves, PSet[tuple[int, ...]])
assert_type(dp.reduce(dp.enlarge(marked, 0)), tuple[dp.EdgeMarked, int])
assert_type(dp.survey(len, 3, 4, 5), list[int])
dp.enlarge(h.tree, 0)  # type: ignore[arg-type]
"""


def test_strict_mypy_sees_our_types_in_a_users_script(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    command = [sys.executable, "-m", "mypy", "--strict", "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.stdout.startswith("Success"), done.stdout


def test_no_pattern_has_a_possessive_group_which_python_3_11_2_mismatches():
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "dary_fp").rglob("*.py")]
    assert [found for text in sources for found in re.findall(r".*\)[*+?]\+.*", text)] == []
