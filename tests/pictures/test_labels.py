from itertools import combinations, pairwise

import pytest
from matplotlib.path import Path

import dary_fp as dp
from dary_fp import pictures
from dary_fp.pictures.scenes.figure import figure
from dary_fp.pictures.shapes import Dot, Label, Line
from tests.helpers import MINE, comb, long, refused
from tests.pictures.reading import box, texts

TREE = dp.Tree.from_code("1001010000")
STEP = dp.explain(dp.EdgeMarked(TREE, edges=[(2,), (2, 1)]), 1)


def test_each_kind_of_label_is_written_in_the_order_of_positions():
    assert texts(TREE, labels="words") == [
        "ε",
        "0",
        "1",
        "2",
        "20",
        "21",
        "210",
        "211",
        "212",
        "22",
    ]
    assert texts(TREE, labels="positions") == texts(TREE, labels=range(10)) == list("0123456789")
    assert texts(comb(2, 1), labels=["<a>&", "", "b\0"]) == ["<a>&", "b "]
    assert {"10", "10.0", "10.10"} <= set(texts(comb(11, 2, "right"), labels="words"))


def test_captions_name_marks_as_the_labels_do():
    assert {"edges at 2, 21; letter 1", "marked leaves at 01, 22"} <= set(
        texts(STEP, labels="words")
    )
    assert "edges at 3, 5; letter 1" in texts(STEP, labels="positions")


def test_explain_gives_the_step_that_a_history_would():
    h = dp.grow(3, 6, seed=1, rule=MINE)
    assert dp.explain(h.explain(5).marked, h.steps[5].letter, rule=MINE) == h.explain(5)
    with refused("letter 3"):
        dp.explain(STEP.marked, 3)
    with refused("EdgeMarked"):
        dp.explain(TREE, 0)


@pytest.mark.parametrize(("d", "n"), [(1, 4), (2, 7), (3, 4), long(3, 12), long(5, 5), long(12, 2)])
def test_no_label_meets_another_or_an_edge_or_a_node(d, n):
    step = dp.grow(d, n, seed=n).explain(-1)
    for value, labels in [
        (step, "words"),
        (step.rotated, "positions"),
        (step.result, ["Wm" * (i % 4) for i in range(d * n + 1)]),
        ([step.before, step.marked], "words"),
    ]:
        whole = figure(value, "", None, None, labels)
        boxes = [box(shape) for shape in whole.shapes if isinstance(shape, Label)]
        assert all(0 < b.x0 < b.x1 < whole.width for b in boxes)
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        for shape in whole.shapes:
            if isinstance(shape, Line):
                paths = map(Path, pairwise(shape.points))
                assert not any(p.intersects_bbox(b, filled=False) for p in paths for b in boxes)
            elif isinstance(shape, Dot):
                assert not any(b.padded(0.9 * shape.radius).contains(*shape.at) for b in boxes)


@pytest.mark.parametrize("seeds", [3, long(150)])
@pytest.mark.parametrize("labels", [None, "words"])
def test_a_small_step_printed_16_cm_wide_has_no_text_under_7_pt(labels, seeds):
    steps = [dp.grow(3, 11 - seed % 3 * 4, seed=seed).explain(-1) for seed in range(seeds)]
    steps += [dp.explain(dp.EdgeMarked.at(comb(3, 9, s), [5], [0]), 1) for s in ("left", "right")]
    for step in steps:
        whole = figure(step, "", None, None, labels)
        least = min(shape.size for shape in whole.shapes if isinstance(shape, Label))
        assert least * (16 / 2.54 * 72) / whole.width >= 7


@pytest.mark.parametrize(
    ("value", "look", "cause"),
    [
        (TREE, {"labels": "ab"}, "words, positions"),
        (TREE, {"labels": ["a", "b"]}, "2 labels, but the tree has 10"),
        (TREE, {"labels": 3}, "collection"),
        (TREE, {"labels": dict.fromkeys(range(10))}, "order of the nodes"),
        (TREE, {"labels": "words", "layout": "branches"}, "no room for labels"),
        (TREE, {"labels": "words", "layout": "profile"}, "no room for labels"),
        (comb(2, 1000), {"labels": "positions"}, "'tidy'"),
        (STEP, {"labels": ["a"] * 10}, "this step takes no labels"),
        (dp.grow(2, 3), {"labels": "words"}, "not for this growth"),
    ],
)
def test_labels_that_cannot_be_drawn_are_refused(value, look, cause):
    with refused(cause):
        pictures.to_svg(value, **look)
