"""The user's own texts: a gallery's captions, and labels round a circle."""

import sys
from itertools import combinations, count
from types import SimpleNamespace

import pytest
from matplotlib.figure import Figure

import dary_fp as dp
from dary_fp import families, pictures
from dary_fp.pictures.scenes import film
from dary_fp.pictures.scenes.figure import figure
from dary_fp.pictures.scenes.options import Given
from dary_fp.pictures.shapes import Dot, Label
from tests.helpers import elements, refused
from tests.pictures.reading import box, image_in, texts

TREE = dp.Tree.from_code("110100100")
PAIR = [TREE, families.dyck_path(TREE)]
PARTITION, HEXAGON = families.partition(TREE), families.dissection(TREE)
MARKUP = ["</text> & $x^$", r"\input{a} 50%"]


def labels_in(drawn):
    return [shape for shape in drawn.shapes if isinstance(shape, Label)]


def test_captions_replace_the_numbers_and_false_leaves_no_room_for_them():
    assert texts(PAIR) == texts(PAIR, captions=True) == ["0", "1"]
    assert texts(iter(PAIR), captions=iter(["tree", 7])) == ["tree", "7"]
    assert texts(PAIR, captions=False) == []
    assert figure(PAIR, captions=False).height == figure(PAIR).height - 20


def test_captions_make_a_gallery_of_what_would_be_a_forest():
    assert texts(dp.grow(2, 3, seed=1).explain(2).cut, captions=["a", "b"]) == ["a", "b"]


@pytest.mark.parametrize(
    ("value", "option"), [(PAIR, "captions"), (families.Partition([[0, 1]]), "labels")]
)
def test_own_texts_stay_text_in_every_writer(value, option, tmp_path):
    look = {option: MARKUP}
    assert texts(value, **look) == MARKUP
    ax = pictures.draw(value, Figure().subplots(), **look)
    ax.figure.draw_without_rendering()  # which would fail if $x^$ were read as mathematics
    assert [text.get_text() for text in ax.texts] == MARKUP
    pictures.save(value, tmp_path / "a.tex", **look)
    tex = (tmp_path / "a.tex").read_text()
    assert r"50\%" in tex and r"\input" not in tex and "$" not in tex


def test_the_frames_of_a_film_keep_one_size_under_any_captions():
    frames = film.frames([TREE] * 3, "", Given(captions=["a long caption " * 5, "", "b"]))
    assert [labels_in(frame)[0].text.strip()[:6] for frame in frames] == ["a long", "", "b"]
    assert len({frame[:2] for frame in frames}) == 1
    assert labels_in(film.frames(PAIR, "", Given(captions=False))[0]) == []
    first = film.frames(dp.grow(2, 1, seed=1), "", Given(captions=False))[0]
    assert [label.text for label in labels_in(first)] == ["0", "1", "step of birth"]


def test_labels_name_the_points_and_the_corners_in_order():
    assert texts(PARTITION, labels=range(1, 5)) == list("1234")
    assert texts(HEXAGON, labels=list("ABCDEF")) == list("ABCDEF")
    assert pictures.to_svg(HEXAGON, labels="positions") == pictures.to_svg(HEXAGON)
    large = families.partition(dp.sample(2, 50, seed=1))
    assert (texts(large), texts(large, labels="positions")) == ([], list(map(str, range(50))))


def test_one_list_of_labels_serves_every_value_of_a_gallery_that_takes_one():
    values = [PARTITION, PAIR[1], families.Dissection(4, [(0, 2)])]
    assert texts(values, labels=iter("abcd"), captions=False) == list("abcdabcd")


def test_a_named_kind_of_labels_is_for_the_trees_of_a_mixed_gallery():
    values = [dp.Tree.from_code("100"), PARTITION, families.partition(dp.sample(2, 501, seed=1))]
    assert texts(values, labels="words", captions=False) == [*"ε01", *"0123"]
    assert texts(values, labels="positions", captions=False) == [*"012", *"0123"]


@pytest.mark.parametrize(("n", "word"), [(1, "Wellington"), (5, "Wm"), (10, ""), (43, "p")])
def test_no_caption_or_label_meets_another_or_a_corner_or_the_edge(n, word):
    value = families.dissection(dp.sample(2, n, seed=1))
    labels = [f"{word}{i}" for i in range(n + 2)]
    whole = figure([value] * 2, labels=labels, captions=[word * 9, "b"], columns=2)
    boxes = list(map(box, labels_in(whole)))
    assert all(0 < b.x0 < b.x1 < whole.width and 0 < b.y0 < b.y1 < whole.height for b in boxes)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    dots = [shape.at for shape in whole.shapes if isinstance(shape, Dot)]
    assert not any(b.padded(2).count_contains(dots) for b in boxes)


@pytest.mark.parametrize(
    ("value", "look", "cause"),
    [
        (PAIR, {"captions": ["a"]}, "1 captions, but the gallery has 2"),
        (PAIR, {"captions": count()}, "3 or more captions"),
        (PAIR, {"captions": range(10**30)}, "3 or more captions"),
        (PAIR, {"captions": "ab"}, "collection"),
        (PAIR, {"captions": {"a", "b"}}, "order of the values"),
        (TREE, {"captions": ["a"]}, "for a gallery"),
        (PARTITION, {"labels": count(1)}, "5 or more labels, but the partition has 4 points"),
        (HEXAGON, {"labels": range(4)}, "4 labels, but the dissection has 6 corners"),
        ([PARTITION, HEXAGON], {"labels": range(4)}, "need 4 and 6"),
        (families.Partition([range(501)]), {"labels": count()}, "limit of 500"),
        ([families.Partition([range(501)])], {"labels": "positions"}, "limit of 500"),
    ],
)
def test_texts_that_do_not_fit_their_places_are_refused(value, look, cause):
    with refused(cause):
        pictures.to_svg(value, **look)


def test_show_displays_an_image_of_the_picture_and_outside_a_notebook_says_so(capsys, monkeypatch):
    """Two small stand-ins play IPython here. test_jupyterlab.py has the real one."""
    shown, ipython = [], SimpleNamespace(get_ipython=lambda: None)
    display = SimpleNamespace(display=lambda bundle, raw: shown.append(bundle))
    monkeypatch.setitem(sys.modules, "IPython", ipython)
    monkeypatch.setitem(sys.modules, "IPython.display", display)
    pictures.show(TREE)
    assert "only a notebook" in capsys.readouterr().out and shown == []
    ipython.get_ipython = object
    pictures.show(PAIR, captions=MARKUP)
    (bundle,) = shown
    expected = pictures.to_svg(PAIR, captions=MARKUP)
    assert image_in(bundle["text/html"]) == bundle["image/svg+xml"] == expected


def test_the_still_behind_the_player_says_how_to_get_the_player():
    still = image_in(dp.grow(2, 3, seed=1)._repr_html_())
    assert [text.text for text in elements(still, "text")] == [
        "The last tree, after 3 steps",
        "Trust this notebook to see the player.",
    ]


def written(drawn):
    return [shape.text for shape in drawn.shapes if isinstance(shape, Label)]


def test_from_1_numbers_points_and_corners_wherever_they_stand():
    large = families.Partition([range(41)])
    for value, last in (PARTITION, 4), (HEXAGON, 6), (large, 41):
        assert written(figure(value, labels="from-1")) == list(map(str, range(1, last + 1)))
    row = [TREE, families.dyck_path(TREE), PARTITION, HEXAGON]
    assert "".join(written(figure(row, labels="from-1", captions=False))) == "1234123456"
    frames = film.frames(row, "", Given(labels="from-1", captions=False))
    assert ["".join(written(frame)) for frame in frames] == ["", "", "1234", "123456"]
    with refused("limit of 500"):
        figure([TREE, families.Partition([range(501)])], labels="from-1")


def test_from_1_leaves_any_other_value_as_it_is():
    h = dp.grow(2, 3, seed=1)
    for value in TREE, families.dyck_path(TREE), h, h[:], h.explain(1), h.explain(1).cut:
        assert pictures.to_svg(value, labels="from-1") == pictures.to_svg(value)
    for value in [TREE, HEXAGON], TREE:
        assert figure(value, labels="from-1", layout="branches").shapes
    for value in h, h[:]:
        frames = film.frames(value, "", Given(layout="branches", labels="from-1"))
        assert len(frames) == 4


@pytest.mark.parametrize("value", [PARTITION, HEXAGON])
def test_a_small_circle_is_drawn_alone_as_in_a_gallery(value):
    assert figure(value)[:2] == pytest.approx(figure([value], captions=False)[:2])
