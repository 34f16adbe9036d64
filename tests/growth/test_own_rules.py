import json
import pickle
import sys
from fractions import Fraction

import pytest
from hypothesis import given, settings

import dary_fp as dp
from dary_fp import Bijection, laws, maps, pictures, strategies
from dary_fp.internal import progress
from dary_fp.pictures.scenes.panels import panels
from dary_fp.pictures.scenes.tracking import traces
from tests.helpers import FLIP, MINE, refused

H = dp.grow(3, 30, seed=1, rule=MINE)


def then(function, name="odd"):
    """Enlarge, and then a stage that claims to be undone by doing nothing."""
    return maps.enlarge >> Bijection(function, lambda grown: grown, name)


def test_an_own_rule_takes_the_steps_of_grow():
    tree = dp.Tree.leaf(3)
    for step, grown in zip(dp.grow(3, 30, seed=1).steps, H[1:], strict=True):
        assert dp.apply_step(tree, step, rule=MINE) == grown
        tree = MINE((dp.EdgeMarked.at(tree, step.positions, step.buds), step.letter)).tree
        assert tree == grown
    assert H.rule == "cut >> rotate >> flip >> add_root"
    assert H == dp.replay(3, H.steps, rule=MINE) == H.rewind(9).extend(21, seed=1)
    assert pickle.loads(pickle.dumps(H)) == H != dp.grow(3, 30, seed=1)
    assert list(reversed(H)) == list(H)[::-1]


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("marckert", maps.cut >> maps.rotate >> maps.add_root),
        ("remy", maps.remy),
        ("third", maps.third),
    ],
)
def test_our_maps_are_the_built_in_rules(name, rule):
    h = dp.grow(2, 9, seed=1, rule=rule)
    assert (h, h.rule, len(h.births())) == (dp.grow(2, 9, seed=1, rule=name), name, 19)


@settings(max_examples=15)
@given(strategies.histories(3, rule=MINE))
def test_the_past_of_a_tree_leads_to_it(h):
    past = dp.history_of(h.tree, seed=1, rule=MINE)
    assert dp.replay(3, past.steps, rule=MINE).tree == h.tree


def test_an_own_rule_is_uniform():
    laws.check_rule(MINE, 3, 2)
    assert set(dp.exact_law(3, 3, rule=MINE).values()) == {Fraction(1, 12)}


def test_a_long_growth_reports_progress_and_leaves_checkpoints():
    heard, calls = [], []

    class Listener(progress.Listener):
        def advance(self, task, done, total):
            heard.append(done)

    h = dp.grow(50, 200, seed=1, rule=then(lambda grown: calls.append(1) or grown))
    token = progress.listener.set(Listener())
    assert h.tree.n == len(calls) == 200
    progress.listener.reset(token)
    assert heard == [*range(32, 200, 32), 200]
    assert (h[170].n, len(calls)) == (170, 210)


def test_an_explanation_and_its_figure_have_every_stage():
    step = H.explain(20)
    assert (step.rule, step.result.tree) == (H.rule, H[21])
    assert step == pickle.loads(pickle.dumps(step)) == dp.Explanation(MINE, H[20], H.steps[20])
    assert dp.add_root(FLIP(step.rotated)) == step.result
    *_, rotated, flipped, _ = shown = panels(step)
    assert [s.title.split()[0] for s in shown] == ["Marked", "Cut", "Rotate", "flip", "AddRoot,"]
    assert flipped.indices == rotated.indices[::-1]
    assert sorted(traces(shown)[3].origins) == list(range(rotated.nodes))


def test_a_stage_that_cannot_be_drawn_has_no_panel_and_a_name_stays_text():
    boxed = Bijection(lambda forest: {"trees": forest}, lambda box: box["trees"], "<b>box")
    h = dp.grow(
        2, 3, seed=1, rule=maps.cut >> maps.rotate >> boxed >> boxed.inverse >> maps.add_root
    )
    assert [stage.title for stage in panels(h.explain(2))][3:] == [
        "<b>box.inverse",
        "AddRoot, n = 3",
    ]
    for page in (pictures.to_svg(h.explain(2)), pictures.to_html(h)):
        assert "&lt;b&gt;box" in page
        assert "<b>" not in page


def test_a_file_names_its_rule_and_needs_it_again(tmp_path):
    dp.save(H, path := tmp_path / "run.jsonl")
    assert dp.load(path, rule=MINE) == H
    with refused("flip", "rule=", "--rule MODULE:NAME"):
        dp.load(path)
    with refused("flip", "not 'marckert'"):
        dp.load(path, rule="marckert")
    with refused("wrong digest", "the rule"):
        dp.load(path, rule=Bijection(maps.enlarge, maps.reduce, H.rule))
    dp.save(dp.grow(3, 2), path)
    with refused("'marckert', not"):
        dp.load(path, rule=MINE)


def test_a_file_never_causes_an_import(tmp_path):
    header = {"format": "dary-fp history", "version": 1, "d": 2, "rule": "this:s"}
    (tmp_path / "run").write_text(json.dumps(header))
    with refused("this:s"):
        dp.load(tmp_path / "run")
    assert "this" not in sys.modules


@pytest.mark.parametrize("name", ["marckert", "remy", "third", "haas-stephenson"])
def test_an_own_rule_cannot_take_a_built_in_name(name):
    for use in (dp.grow, dp.exact_law):
        with refused("another name"):
            use(2, 1, rule=Bijection(MINE, MINE.inverse, name))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda grown: grown.tree, "must be of type LeafMarked"),
        (lambda grown: dp.LeafMarked(grown.tree), "marked leaves: 0"),
        (lambda grown: dp.grow(3, 1).explain(0).result, "n=3, not d=3 and n=1"),
        (lambda grown: dp.grow(4, 3).explain(2).result, "not d=4"),
    ],
)
def test_a_wrong_result_is_refused_with_its_step(spoil, cause):
    rule = then(lambda grown: spoil(grown) if grown.tree.n == 3 else grown)
    with refused("step 2, by the rule", cause):
        list(dp.grow(3, 5, seed=1, rule=rule))
    with pytest.raises(AssertionError, match="not in the codomain"):
        laws.check_rule(rule, 3, 2)


def test_any_other_error_of_a_rule_keeps_its_type_and_names_the_step():
    with pytest.raises(ZeroDivisionError) as caught:
        list(dp.grow(2, 1, rule=then(lambda grown: 1 / 0)))
    assert "step 0" in caught.value.__notes__[0]


def test_a_rule_cannot_end_a_history_early():
    with refused("step 0", "StopIteration"):
        list(dp.grow(2, 3, rule=then(lambda grown: next(iter(())))))


def test_a_wrong_inverse_gives_no_history():
    with refused("undoing step 29", "(EdgeMarked, letter)"):
        dp.history_of(H.tree, rule=Bijection(MINE, lambda grown: grown, "odd"))
    with refused("another tree", "check_rule"):
        dp.history_of(H.tree, seed=1, rule=Bijection(MINE, maps.reduce, "odd"))


def test_check_rule_names_the_stage_at_fault():
    lossy = Bijection(lambda pair: (pair[0], 0), lambda pair: pair, "lossy")
    with pytest.raises(AssertionError, match=r"collision(.|\n)*the stage lossy is not undone"):
        laws.check_rule(lossy >> maps.enlarge, 3, 1)
    sound, wrong = Bijection(tuple, list), Bijection(list, reversed, "wrong")
    with pytest.raises(AssertionError, match="the stage wrong is"):
        laws.check_rule(maps.cut >> maps.rotate >> sound >> wrong >> maps.add_root, 3, 1)


def test_bad_input_is_named():
    with refused("needs its inverse"):
        dp.grow(2, 1, rule=dp.enlarge)
    with refused("or give a Bijection"):
        dp.replay(3, H.steps, rule=H.rule)
    for follow in (H.births, lambda: H.origins(0, 1), lambda: H.follow(0, 0)):
        with refused("built-in rules", "flip"):
            follow()
