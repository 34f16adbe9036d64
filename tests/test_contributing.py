"""The recipes of docs/architecture.md work when they are followed in a copy of the package."""

import re
import shutil
from pathlib import Path
from textwrap import dedent

import pytest

from tests.helpers import ROOT, python

pytestmark = pytest.mark.long


@pytest.fixture(autouse=True)
def a_copy_with_the_recipes_files(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "dary_fp", tmp_path / "dary_fp")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    for name, code in re.findall(r"```py\n +# (\S+)\n(.*?) +```", text, re.DOTALL):
        Path(name).write_text(dedent(code), encoding="utf-8")


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new, 1), encoding="utf-8")


@pytest.mark.parametrize("is_one_stage", [False, True])
def test_a_rule_needs_only_a_name_and_a_bijection(is_one_stage):
    edit("dary_fp/growth/rules/table.py", "import binary,", "import flipped, binary,")
    edit("dary_fp/growth/rules/table.py", "nested.RULE,", "nested.RULE, flipped.RULE,")
    if is_one_stage:
        one = "whole = RULE.bijection\nRULE = Reversible(name='flipped', bijection=Bijection("
        with open("dary_fp/growth/rules/flipped.py", "a") as file:
            file.write(one + "lambda x: whole(x), lambda y: whole.inverse(y)))")
    script = """
import pickle, pytest, dary_fp as dp
from dary_fp.cli import main
from tests.helpers import MINE

h = dp.grow(3, 9, seed=1, rule="flipped")
assert list(reversed(h))[::-1] == list(h) == list(dp.grow(3, 9, seed=1, rule=MINE))
assert h.heights().tolist() == list(h.folds(int, lambda *below: 1 + max(below)))
assert dp.history_of(h.tree, rule="flipped").tree == h.tree
dp.laws.check_rule("flipped", 2, 2)
dp.save(h, "run")
assert dp.load("run") == pickle.loads(pickle.dumps(h)) == h
assert "<iframe" in h._repr_html_() and "<svg" in h.explain(4)._repr_svg_()
assert "<svg" in h.extend(200)._repr_svg_() and "<script" in dp.pictures.to_html(h)
dp.pictures.save(h, "run.gif")
with pytest.raises(dp.DaryError, match="that are compiled"):
    h.births()
assert main("verify -d 2 -n 1 --rule flipped".split()) == main("explain run --step 3".split()) == 0
"""
    printed = python(script, PYTHONIOENCODING="utf-8")
    assert "ok    flipped is a bijection" in printed
    assert ("flipped, n = 4" if is_one_stage else "AddRoot, n = 4") in printed


def test_a_family_needs_a_value_and_a_map_and_then_a_row_for_its_picture():
    edit("dary_fp/families/__init__.py", "__all__", "from .necklaces import *\n__all__")
    start = """
import pickle, pytest, dary_fp as dp
from dary_fp.families import Necklace, necklace
value = necklace(dp.Tree.from_code("1000"))
"""
    script = """
dp.laws.check_bijection(necklace, dp.all_trees(2, 2), map(Necklace, ["10100", "11000"]))
assert pickle.loads(pickle.dumps(value)) == value and value._repr_mimebundle_() is None
with pytest.raises(dp.DaryError, match="there is no picture"):
    dp.pictures.to_svg(value)
print(value)
"""
    assert python(start + script) == "Necklace('1000', d=3)"
    Path("dary_fp/pictures/scenes/beads.py").write_text("""
from dary_fp.pictures.shapes import Figure, Label
def draw(value, options):
    return Figure(60, 20, [Label((0, 15), "beads " + value.beads, 12)])
""")
    row = 'Subject("necklace", Necklace, beads.draw, extent=lambda value: len(value.beads)),'
    edit("dary_fp/pictures/scenes/table.py", "FAMILIES = (", f"FAMILIES = ({row}")
    edit("dary_fp/pictures/scenes/table.py", "import Dissection", "import Necklace, Dissection")
    edit("dary_fp/pictures/scenes/table.py", "import charts", "import beads, charts")
    script = "print(value._repr_svg_(), dp.pictures.to_svg([value, value]))"
    assert python(start + script).count("beads 1000") == 3


def test_a_format_needs_a_module_and_three_rows_and_leaves_no_test_red():
    Path("dary_fp/formats/tagged.py").write_text("""
from dary_fp.formats import code
def write(tree):
    return "@" + tree.code
def read(text, request):
    return code.read(text.replace("@", " "), request)
""")
    for name in "text", "recognition":
        edit(f"dary_fp/formats/{name}.py", "formats import ", "formats import tagged, ")
    edit("dary_fp/formats/text.py", "dot.write,", 'dot.write, "tagged": tagged.write,')
    edit("dary_fp/formats/recognition.py", "dyck.read,", 'dyck.read, "tagged": tagged.read,')
    row = 'Notation("@100", "@[01]", ("tagged",)),'
    edit("dary_fp/formats/recognition.py", "NOTATIONS = [", f"NOTATIONS = [{row}")
    shutil.copytree(ROOT / "tests", "tests")
    shutil.copy(ROOT / "pyproject.toml", ".")
    printed = python("import pytest; exit(pytest.main(['-v', 'tests/formats']))")
    assert "[tagged] PASSED" in printed
