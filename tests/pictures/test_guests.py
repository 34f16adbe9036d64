"""Pictures in other people's figures, notebooks and slides."""

import itertools
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import matplotlib.style
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageSequence
from pyrsistent import pmap, pset

import dary_fp as dp
from dary_fp import families, pictures
from dary_fp.growth.histories.plain import PlainBuilder
from dary_fp.pictures.scenes.figure import figure
from dary_fp.pictures.shapes import Dot, Label
from tests.helpers import elements, needed, python, refused
from tests.pictures.reading import image_in

H = dp.grow(3, 8, seed=176)
CHERRY = dp.Tree.from_code("100")
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is missing")


def pixels(page):
    (canvas := FigureCanvasAgg(page)).draw()
    return np.asarray(canvas.buffer_rgba())[..., :3].astype(int)


@pytest.mark.parametrize(
    ("style", "colour"), [("default", None), ("dark_background", None), ("default", "navy")]
)
def test_ink_and_paper_are_the_styles(style, colour):
    with matplotlib.style.context(style):
        ax = Figure(facecolor=colour).subplots()
    pictures.draw(CHERRY, ax, labels="words")
    image = pixels(ax.figure)
    root, leaf, _ = (
        image[-round(y), round(x)] for x, y in ax.transData.transform(pictures.coordinates(CHERRY))
    )
    text = 255 * np.array(matplotlib.colors.to_rgb(ax.texts[0].get_color()))
    assert leaf.tolist() == image[0, 0].tolist()
    assert min(abs(root - leaf).mean(), abs(text - leaf).mean()) > 150


@pytest.mark.parametrize("order", [1, -1])
def test_shared_axes_hold_every_tree(order):
    axes, trees = (
        Figure().subplots(1, 2, sharex=True, sharey=True),
        [dp.sample(2, 20, seed=1), CHERRY],
    )
    for tree, ax in zip(trees[::order], axes, strict=True):
        pictures.draw(tree, ax)
    assert all(ax.viewLim.contains(*xy) for ax in axes for xy in pictures.coordinates(trees[0]))


def test_a_sibling_without_finite_data_and_a_coloured_title_change_nothing():
    ours, theirs = Figure().subplots(2, sharex=True, sharey=True)
    theirs.axhline(0), theirs.plot([]), ours.set_title("T", color="red")
    pictures.draw(CHERRY, ours)
    assert ours.viewLim.contains(0.5, -1) and ours.viewLim.width < 20
    assert matplotlib.colors.to_hex(ours.patches[-1].get_edgecolor()) == "#222222"


@pytest.mark.long
def test_a_gif_leaves_out_text_that_is_under_a_pixel(tmp_path):
    pictures.save([dp.sample(500, 1)], tmp_path / "a.gif", labels="positions")
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.width == pytest.approx(1000, abs=1)


def test_nothing_spills_out_of_narrowed_axes():
    ax = pictures.draw(H.tree, Figure().add_axes((0.4, 0.1, 0.2, 0.8)), labels="words")
    ax.set_xlim(-1, 1)
    inked = np.flatnonzero((pixels(ax.figure) < 255).any(axis=(0, 2)))
    assert ax.bbox.x0 - 1 <= inked[0] < inked[-1] <= ax.bbox.x1 + 1


def test_the_numbers_of_a_colour_bar_stay_legible_and_inside_a_small_subplot():
    g = dp.grow(3, 1000, seed=1, rule="shuffled")
    ax = pictures.draw(g.tree, Figure().subplots(1, 3)[0], colors=g.births())
    pixels(ax.figure)
    assert [(t.get_text(), t.get_fontsize()) for t in ax.texts] == [("0", 7), ("1,000", 7)]
    assert all(ax.bbox.contains(*xy) for t in ax.texts for xy in t.get_window_extent().corners())


@pytest.mark.long
@needs_tex
def test_text_stays_text_under_the_pgf_backend(tmp_path):
    title = r"\jobname a & b $x$ 50%"
    with matplotlib.rc_context({"pgf.texsystem": "pdflatex"}):
        ax = Figure(layout="constrained").subplots()
        pictures.draw(H.explain(2), ax, labels="words", title=title)
        ax.figure.savefig(tmp_path / "a.pdf", backend="pgf", bbox_inches="tight")
    text = subprocess.check_output(["pdftotext", "a.pdf", "-"], cwd=tmp_path, text=True)
    assert title.replace(" ", "") in text.replace(" ", "") and "ε" in text
    assert ax.texts[0].get_text() == title


def test_saving_pdfs_from_threads_leaves_the_users_settings(tmp_path):
    with matplotlib.rc_context({"pdf.fonttype": 3}), ThreadPoolExecutor(4) as pool:
        paths = [tmp_path / f"{i}.pdf" for i in range(8)]
        list(pool.map(lambda path: pictures.save(CHERRY, path, title="T"), paths))
        assert matplotlib.rcParams["pdf.fonttype"] == 3
    assert all(b"/FontFile2" in path.read_bytes() for path in paths)


def test_a_notebook_gets_an_image_beside_each_svg_and_behind_the_player():
    for value in (H.tree, H.explain(1), H[:5], dp.grow(3, 200), families.partition(H.tree)):
        bundle = value._repr_mimebundle_()
        assert image_in(bundle["text/html"]) == bundle["image/svg+xml"] == pictures.to_svg(value)
    assert len(elements(image_in(H._repr_html_()), "circle")) == len(H.tree)


def test_a_slice_that_is_no_gallery_shows_only_its_repr():
    long = dp.grow(3, 10**8, rule="shuffled")
    assert [part._repr_mimebundle_() for part in (H[:0], long[:1001], long[-2:])] == [None] * 3


@pytest.mark.long
def test_a_terminal_is_drawn_no_picture():
    needed("IPython")
    script = """
import sys, dary_fp as dp
from IPython.terminal.interactiveshell import TerminalInteractiveShell as Shell
bundle, _ = Shell.instance().display_formatter.format(dp.sample(2, 3))
print(*bundle, "dary_fp.pictures" in sys.modules)
"""
    assert python(script) == "text/plain False"


def labels_of(value, **options):
    return [shape for shape in figure(value, **options).shapes if isinstance(shape, Label)]


def test_a_caption_names_marks_only_as_the_nodes_are_labelled():
    step = dp.explain(dp.EdgeMarked(H[2], edges=[(0,), (2,)]), 1)
    assert [labels_of(step, labels=kind)[1].text for kind in (None, "words", "positions")] == [
        "2 marked edges; letter 1",
        "edges at 0, 2; letter 1",
        "edges at 1, 6; letter 1",
    ]
    assert not any("-" in label.text for label in labels_of(step))


def test_a_label_keeps_clear_of_its_dot():
    drawn = figure(CHERRY, labels="words").shapes
    dots, tags = ([s for s in drawn if isinstance(s, kind)] for kind in (Dot, Label))
    for dot, tag in zip(dots, tags, strict=True):
        assert tag.at[0] - (dot.at[0] + dot.radius + dot.width / 2) > 0.25 * tag.size


@pytest.mark.parametrize("k", range(8))
def test_captions_are_7_pt_on_a_beamer_frame(k):
    whole = figure(H.explain(k))
    caption = next(label for label in labels_of(H.explain(k)) if "letter" in label.text)
    assert caption.size * min(0.8, 307 / whole.width, 207 / whole.height) >= 7


def test_a_gif_takes_the_time_of_a_frame_and_starts_dark_enough_to_see(tmp_path):
    pictures.save(dp.grow(2, 2, seed=1), tmp_path / "a.gif", frame_seconds=0.75)
    with Image.open(tmp_path / "a.gif") as gif:
        first = np.asarray(gif.convert("L"))
        assert [frame.info["duration"] for frame in ImageSequence.Iterator(gif)] == [750, 750, 2500]
    assert first[len(first) // 4 : len(first) // 2].min() < 140  # where the lone root stands
    for name, seconds, cause in [("a.gif", 0, "0.02"), ("a.gif", "1", "'1'"), ("a.svg", 1, ".gif")]:
        with refused(cause):
            pictures.save(H, tmp_path / name, frame_seconds=seconds)


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        (itertools.count(), "4 or more labels"),
        (range(10**9), "1,000,000,000 labels"),
        (pmap({0: "a", 1: "b", 2: "c"}), "order of the nodes"),
        (pset("abc"), "order of the nodes"),
    ],
)
def test_labels_without_an_end_or_an_order_are_refused(labels, cause):
    with refused(cause):
        pictures.to_svg(CHERRY, labels=labels)


def test_sets_that_have_an_order_are_labels():
    assert [t.text for t in labels_of(CHERRY, labels=dict.fromkeys("cab").keys())] == [*"cab"]
    assert [t.text for t in labels_of(CHERRY, labels=CHERRY)] == ["()", "(0,)", "(1,)"]


def test_a_gallery_is_refused_before_its_trees_are_built(monkeypatch, tmp_path):
    built, tree = [], PlainBuilder.tree
    monkeypatch.setattr(
        PlainBuilder, "tree", lambda self, size: built.append(size) or tree(self, size)
    )
    g = dp.grow(3, 20_000, rule="shuffled")
    with refused("1,000 trees"):
        pictures.to_svg(g[-1001:])
    with refused("50,000"):
        pictures.to_svg(g[-1000:], labels="positions")
    for options, cause in ({"layout": "tidy"}, "50,000"), ({"layout": "profile"}, "no layout"):
        with refused(cause):
            pictures.save(g[-1000:], tmp_path / "a.gif", **options)
    with refused("columns 0"):
        pictures.to_svg(g[-1000:], columns=0)
    assert built == [19_001] * 3


def test_an_illegible_gif_is_refused_with_advice_that_suits_a_film(tmp_path):
    with pytest.raises(dp.DaryError, match=r"illegible as \.gif: take fewer steps[^.]*$"):
        pictures.save(dp.grow(1, 1200, rule="shuffled"), tmp_path / "a.gif", labels="words")


def test_marks_tell_a_forest_from_a_gallery():
    assert [t.text for t in labels_of(list(dp.all_leaf_marked(3, 1)))] == ["0", "1", "2"]
    assert labels_of(list(H.explain(2).cut))[0].text.startswith("leaf sequence")
