"""matplotlib's axes, TikZ, PDF and GIF."""

import shutil
import subprocess

import matplotlib.figure
import numpy as np
import pytest
from matplotlib.patches import Ellipse, PathPatch
from PIL import Image, ImageSequence

import dary_fp as dp
from dary_fp import pictures
from dary_fp.pictures.scenes import film, scale
from dary_fp.pictures.scenes.options import Given
from dary_fp.pictures.shapes import Dot, Label
from dary_fp.pictures.writers import tikz
from tests.helpers import MINE, comb, long, refused

H = dp.grow(3, 9, seed=2)
ALPHABETS = "".join(map(chr, [*range(0x20, 0x250), *range(0x391, 0x3CA), *range(0x2010, 0x2045)]))


def axes():
    return matplotlib.figure.Figure(layout="constrained").subplots(1, 2)[1]


@pytest.mark.parametrize(
    "look", [{}, {"labels": "words", "title": "A long title " * 9}, {"colors": H.births()}]
)
def test_draw_puts_each_node_at_its_coordinates(look):
    ax = axes()
    assert pictures.draw(H.tree, ax, **look) is ax
    dots = [patch for patch in ax.patches if isinstance(patch, Ellipse)]
    assert np.allclose([dot.center for dot in dots], pictures.coordinates(H.tree))
    ax.figure.draw_without_rendering()
    extent = dots[0].get_window_extent()
    assert extent.width == pytest.approx(extent.height) and not ax.images


def test_branches_and_profiles_are_drawn_at_their_coordinates():
    ax, places = (
        pictures.draw(H.tree, axes(), layout="branches"),
        pictures.coordinates(H.tree, "branches"),
    )
    tips = np.vstack([p.get_path().vertices[1::2] for p in ax.patches if isinstance(p, PathPatch)])
    assert np.allclose(*(sorted(each.round(6).tolist()) for each in (tips, places[1:])))
    marked = H.explain(-1).result
    ax = pictures.draw(marked, axes(), layout="profile")
    rings = [patch.center for patch in ax.patches if isinstance(patch, Ellipse)]
    assert np.allclose(rings, pictures.coordinates(marked, "profile")[list(marked.positions)])


def test_text_keeps_its_proportion_when_the_axes_change_size():
    ax, sizes = pictures.draw(H.explain(8), axes()), []
    ax.figure.set_layout_engine("none")
    for inches in (8, 4):
        ax.figure.set_size_inches(inches, inches)
        ax.figure.draw_without_rendering()
        sizes.append(ax.texts[0].get_fontsize())
    assert sizes[0] == pytest.approx(2 * sizes[1])
    with refused("ax must be"):
        pictures.draw(H.tree, ax.figure)


def test_a_pdf_embeds_truetype(tmp_path):
    pictures.save(H.explain(8), tmp_path / "a.pdf")
    data = (tmp_path / "a.pdf").read_bytes()
    assert b"/FontFile2" in data and b"/Type3" not in data


@pytest.mark.long
def test_a_figure_too_large_for_tex_is_refused_with_advice(tmp_path):
    for tree, layout in (dp.sample(2, 9000, seed=1), "tidy"), (comb(1, 1700), "tidy"):
        with refused("too large for TeX", ".pdf"):
            pictures.save(tree, tmp_path / "a.tex", layout=layout)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is missing")
def test_pdflatex_compiles_each_kind_of_figure_and_text_stays_text(tmp_path):
    title, large = r"\input{x} 50% $a_b$ #1 & <~^> -- é Д", dp.grow(3, 3000, seed=1)
    figures = [
        (H.explain(8), {"labels": "words", "title": title}),
        (H.tree, {"colors": H.births(), "labels": ["}\\stop;"] * 28}),
        (large.tree, {"colors": large.births()}),
        (large.tree, {}),
        (large, {}),
        (comb(1, 39), {"labels": [ALPHABETS[i::40] for i in range(40)]}),
        (dp.all_trees(3, 3), {}),
        (dp.sample(3, tikz.MAX_TEX_POINTS // 21, seed=1), {"layout": "tidy"}),
    ]
    for i, (value, look) in enumerate(figures):
        pictures.save(value, tmp_path / f"{i}.tex", **look)
    body = "\\clearpage".join(f"\\input{{{i}}}" for i in range(len(figures)))
    start = "\\documentclass{article}\\usepackage{tikz}\\begin{document}"
    (tmp_path / "page.tex").write_text(f"{start}{body}\\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "page"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace").stdout
    assert f"({len(figures)} pages" in log and "Overfull" not in log, log[-2000:]
    text = subprocess.check_output(["pdftotext", "page.pdf", "-"], cwd=tmp_path, text=True)
    assert all(part in text for part in ("\\input{x}", "50%", "#1 &", "--", "U+0414", "}\\stop;"))


@pytest.mark.parametrize(
    ("d", "n", "rule"),
    [(3, 3, "nested"), long(2, 0, "remy"), long(3, 4, MINE), long(3, 900, "marckert")],
)
def test_a_gif_has_frames_of_one_size(d, n, rule, tmp_path):
    pictures.save(dp.grow(d, n, seed=1, rule=rule), tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as gif:
        assert [frame.size for frame in ImageSequence.Iterator(gif)] == [gif.size] * min(n + 1, 51)


@pytest.mark.parametrize("layout", ["tidy", "branches"])
def test_frames_show_k_and_share_their_size_and_their_scale_of_colours(layout):
    frames = film.frames(dp.grow(2, 8, seed=1, rule="shuffled"), "Title", Given(layout=layout))
    assert len({frame[:2] for frame in frames}) == 1
    for k, frame in enumerate(frames):
        texts = {shape.text for shape in frame.shapes if isinstance(shape, Label)}
        assert {f"k = {k} of 8", "0", "8", "Title"} <= texts
        root = next(shape for shape in frame.shapes if isinstance(shape, Dot))
        assert scale.paint(0.4 + 0.6 * k / 8) in (root.fill, root.stroke)


def test_what_cannot_be_animated_is_refused(tmp_path):
    for value, look, cause in [
        (H.tree, {}, "animates a growth"),
        (H, {"colors": [0]}, "not for this film"),
        (H, {"layout": "profile"}, "choose from tidy, branches"),
        (dp.grow(3, 10**8, rule="shuffled"), {}, "25,000,000"),
    ]:
        with refused(cause):
            pictures.save(value, tmp_path / "a.gif", **look)


def test_a_figure_that_is_too_long_for_tex_is_refused_however_few_its_points(tmp_path):
    path = dp.Tree.from_code("1" * 1700 + "0")  # of about 10,000 points and 17,000 pixels
    with refused("too large for TeX", "17,0"):
        pictures.save(path, tmp_path / "path.tex", layout="tidy")
