"""Pictures on the frames of a talk."""

import re
import shutil
import subprocess

import pytest

import dary_fp as dp
from dary_fp import families, pictures
from dary_fp.pictures.scenes.figure import figure
from dary_fp.pictures.shapes import Label
from tests.helpers import ROOT, comb

MAPS = [families.dyck_path, families.plane_tree, families.partition, families.dissection]
NAMES = ["tree", "path", "plane tree", "partition", "polygon"]
STEP = dp.grow(3, 8, seed=176).explain(7)


def five(d, n):
    tree = dp.sample(d, n, seed=9)
    return [tree, *(to(tree) for to in MAPS)]


def least_points(drawn):
    """The size of its smallest text, on a frame with room for 307 by 207 pt."""
    least = min(shape.size for shape in drawn.shapes if isinstance(shape, Label))
    return least * min(0.8, 307 / drawn.width, 207 / drawn.height)


@pytest.mark.parametrize(("d", "n"), [(2, 4), (2, 10), (3, 4)])
@pytest.mark.parametrize("captions", [None, NAMES])
def test_five_families_in_a_row_have_no_text_under_7_pt(d, n, captions):
    assert least_points(figure(five(d, n), columns=5, captions=captions)) >= 7


@pytest.mark.parametrize("seed", range(3))
def test_a_step_of_size_10_without_labels_has_captions_of_7_pt(seed):
    whole = figure(dp.grow(3, 10, seed=seed).explain(-1))
    _, caption, *_ = whole.shapes
    assert least_points(whole._replace(shapes=[caption])) >= 7


def test_a_step_with_words_has_a_legible_slide_for_each_panel():
    slides = figure(STEP, "Title", labels="words").slides
    headings = [[shape.text for shape in slide.shapes[:2]] for slide in slides]
    assert [(title, panel[:6]) for title, panel in headings] == [
        ("Title", panel) for panel in ("1. Mar", "2. Cut", "3. Rot", "4. Add")
    ]
    assert len({slide[:2] for slide in slides}) == 1 and min(map(least_points, slides)) >= 6
    assert not figure(STEP).slides


@pytest.mark.long
@pytest.mark.parametrize("theme", ["default", "Madrid"])
@pytest.mark.parametrize("option", ["aspectratio=43", "aspectratio=169", "handout"])
def test_no_picture_overflows_its_frame_and_a_labelled_step_takes_four(theme, option, tmp_path):
    search = ["kpsewhich", "beamer.cls"]
    if not shutil.which("pdflatex") or subprocess.run(search, capture_output=True).returncode:
        pytest.skip("Beamer is missing")
    pictures.save(five(2, 6), tmp_path / "five.tex", columns=5, captions=NAMES)
    pictures.save(comb(2, 30), tmp_path / "tall.tex")
    pictures.save(STEP, tmp_path / "step.tex")
    pictures.save(STEP, tmp_path / "words.tex", labels="words")
    frames = [rf"{{Title}}\input{{{name}}}" for name in ("five", "tall", "step", "words")]
    frames.append(r"{Title}{Subtitle}\input{tall}")
    frames.append(r"[allowframebreaks]{Title}\input{words}")
    frames.append(r"{Title}\pause\input{words}")
    manual = (ROOT / "docs" / "pictures.md").read_text(encoding="utf-8")
    frames.append("{Title}" + re.search("```latex\n(.*?)```", manual, re.DOTALL)[1])
    start = rf"\documentclass[{option}]{{beamer}}\usetheme{{{theme}}}\usepackage{{tikz}}"
    body = "\n".join(rf"\begin{{frame}}{frame}\end{{frame}}" for frame in frames)
    (tmp_path / "talk.tex").write_text(rf"{start}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "talk"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace").stdout
    assert "Output written" in log and "Overfull" not in log, log[-2000:]
    text = subprocess.check_output(["pdftotext", "talk.pdf", "-"], cwd=tmp_path, text=True)
    panels = ["".join(sorted(re.findall(r"(\d)\. [A-Z]", page))) for page in text.split("\f")[:-1]]
    paused = [] if option == "handout" else [""]
    assert panels == ["", "", "1234", *"1234", "", "1234", *paused, *"1234", "1234"]
