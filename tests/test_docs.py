"""The examples of the README and the manual run, and print what they are shown to print."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import dary_fp as dp
from dary_fp import interop, laws, pictures, strategies
from tests.helpers import ENVIRONMENT, ROOT, long

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LONG = {"bijections", "command", "growths", "histories", "pictures", "recipes", "testing"}
LONG |= {"families", "terms"}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^```(python|pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_console(block):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = ENVIRONMENT | {"PATH": path, "PYTHONIOENCODING": "utf-8"}
    # Every Python then starts its workers as on Windows and macOS.
    Path("sitecustomize.py").write_text("import multiprocessing as m; m.set_start_method('spawn')")
    environment["PYTHONPATH"] += f"{os.pathsep}{Path.cwd()}"
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        done = subprocess.run(
            command, shell=True, env=environment, capture_output=True, encoding="utf-8", check=False
        )
        printed = done.stdout + re.sub("dary-fp: compiling.*\n", "", done.stderr)
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), (command, printed)


@pytest.mark.parametrize(
    "page",
    [long(page) if page.stem in LONG else page for page in PAGES],
    ids=lambda page: page.name,
)
def test_the_examples_and_links_of_a_page_work(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    text, names = page.read_text(encoding="utf-8"), {"__name__": "example"}
    for language, block in BLOCK.findall(text):
        if language == "python":
            exec(block, names)
            if name := re.match(r"# (\w+\.py)\n", block):  # a block that says it is a file
                Path(name[1]).write_text(block, encoding="utf-8")
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
        else:
            run_console(block)
    for link, anchor in re.findall(r'(?:\]\(|src=")(?!https:)([^)#"]*)#?([\w-]*)', text):
        target = (page.parent / link if link else page).read_bytes().decode(errors="replace")
        headings = re.findall("^#+ (.*)", target.lower(), re.MULTILINE)
        assert anchor in ["", *(re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings)]
    for figure in tmp_path.glob("*.svg"):  # the manual's figures are those that its examples draw
        if (shown := ROOT / "docs" / figure.name).exists():
            assert shown.read_text(encoding="utf-8") == figure.read_text(encoding="utf-8")


def test_every_public_name_is_in_the_reference():
    text = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    names = [
        name
        for module in (dp, dp.maps, dp.families, interop, laws, pictures, strategies)
        for name in module.__all__
    ]
    for kind in (
        dp.Tree,
        dp.Growth,
        dp.History,
        dp.Explanation,
        dp.Bijection,
        dp.EdgeMarked,
        dp.LeafMarked,
    ):
        names += [name for name in vars(kind) if not name.startswith("_")]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", text)] == []
