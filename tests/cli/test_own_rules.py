import sys

import pytest

import dary_fp as dp
from tests.helpers import MINE

MODULE = """
import dary_fp as dp
from dary_fp import maps
flip = dp.Bijection(lambda forest: forest[::-1], lambda forest: forest[::-1], name="flip")
rule = maps.cut >> maps.rotate >> flip >> maps.add_root
wrong = maps.cut >> maps.rotate >> dp.Bijection(flip, lambda f: f, name="oops") >> maps.add_root
raising = dp.Bijection(lambda _: open("absent"), print, name="raising")
"""


@pytest.fixture
def own(run, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "mine.py").write_text(MODULE)
    (tmp_path / "broken.py").write_text("def (")
    yield run
    sys.modules.pop("mine", None)


def test_an_own_rule_is_imported_from_the_current_folder(own):
    code = dp.grow(3, 9, seed=1, rule=MINE).tree.code + "\n"
    assert own("grow -d 3 -n 9 --seed 1 --rule mine:rule --save h --format code").out == code
    assert own("replay h --rule mine.py:rule --format code").out == code
    assert own(r"replay h --rule .\mine.py:rule --format code").out == code
    assert "flip: leaf sequence" in own("explain h --step 4 --rule mine:rule").out
    assert '"title":"flip"' in own("play h --rule mine:rule").out
    assert own("stats h --rule mine:rule").out.startswith("d=3 n=9 ")
    error = own("replay h", status=2).err
    assert "--rule MODULE:NAME" in error and "legs" not in error
    own("history - --save g --seed 1 --rule mine:rule", code)
    assert own("replay g --rule mine:rule --format code").out == code
    assert own("verify -d 3 -n 1 --rule mine:rule").out.count("ok ") == 3
    assert "stage oops is not undone" in own("verify -d 3 -n 1 --rule mine:wrong", status=1).out


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("Remy", "haas-stephenson, nested or MODULE:NAME"),
        ("absent:rule", "No module named 'absent'"),
        ("../mine.py:rule", "a name, not a path"),
        (r"C:\rules\mine.py:rule", "a name, not a path"),
        ("mine:absent", "no attribute 'absent'"),
        ("mine:maps", "must be of type Bijection"),
        ("broken:rule", "SyntaxError"),
        ("mine:flip", "step 0, by the rule 'flip'"),
    ],
)
def test_a_rule_that_cannot_be_had_gives_one_line(own, rule, cause):
    (line,) = own(f"grow -d 2 -n 1 --seed 1 --rule {rule}", status=2).err.splitlines()
    assert cause in line


def test_an_exception_in_a_rule_shows_its_traceback_and_its_step(own):
    error = own("grow -d 2 -n 1 --seed 1 --rule ./mine.py:raising", status=2).err
    assert "mine.py" in error
    assert error.endswith("at step 0, by the rule 'raising'\n")
