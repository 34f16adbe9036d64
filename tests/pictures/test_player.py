import re
import subprocess
import sys
from itertools import pairwise

import pytest

import dary_fp as dp
from dary_fp import pictures
from tests.helpers import ENVIRONMENT, MINE, executed, expect, notebook_of


def shown_code(page):
    hollow = page.locator(".node").evaluate_all("all => all.map(e => e.matches('.hollow'))")
    return "".join("0" if is_leaf else "1" for is_leaf in hollow)


@pytest.mark.parametrize("d", [1, 2, 3, 5])
@pytest.mark.long
def test_the_slider_shows_tree_k_with_its_dk_plus_1_nodes(player, d):
    h = dp.grow(d, 40, seed=1)
    page = player(h)
    for k in (1, 40, 17, 0):
        page.locator("#slider").fill(str(k))
        expect(page.locator(".node")).to_have_count(d * k + 1)
        assert shown_code(page) == h[k].code


@pytest.mark.parametrize(("d", "rule"), [(3, "marckert"), (2, "remy"), (2, "third")])
@pytest.mark.long
def test_arrow_keys_go_through_the_stages_and_back(player, d, rule):
    h = dp.grow(d, 12, seed=2, rule=rule)
    page, step = player(h, "no-preference", start=8, stop=10), h.explain(8)
    forests = ["".join(m.tree.code for m in f) for f in (step.cut, step.rotated) if f]
    codes = [h[8].code, h[8].code, *forests, h[9].code, h[9].code]
    for key, expected in (("ArrowRight", codes), ("ArrowLeft", codes[-2::-1])):
        for code in expected:
            page.keyboard.press(key)
            assert shown_code(page) == code
    for key, k in (("ArrowUp", 9), ("End", 10), ("ArrowUp", 10), ("ArrowDown", 9), ("Home", 8)):
        page.keyboard.press(key)
        assert shown_code(page) == h[k].code


@pytest.mark.long
def test_the_first_sight_is_the_tree_that_will_be_grown(player):
    page = player(h := dp.grow(3, 9, seed=3))
    expect(page.locator("#stage")).to_have_text("The tree that will be grown")
    assert (shown_code(page), page.inner_text("#step")) == (h.tree.code, "step 9 of 9")
    assert page.input_value("#slider") == "9"
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    for control in "#play", "#forward", "#next-step":
        page.reload()
        page.click(control)
        assert (shown_code(page), page.inner_text("#step")) == ("0", "step 0 of 9")


@pytest.mark.long
def test_fragments_glide_to_their_places(player):
    page = player(dp.grow(3, 9, seed=3), "no-preference", start=8)
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.reload()

    def places():
        return page.locator(".node").evaluate_all(
            "all => all.map(e => e.getAttribute('transform'))"
        )

    page.click("#forward", click_count=2)
    page.clock.run_for(1000)
    marked = places()
    page.click("#forward")
    seen = [places()]
    for _ in range(3):
        page.clock.run_for(400)
        seen.append(places())
    assert len(set(seen[0])) == len(marked)  # the copies that Cut leaves start on their originals
    assert seen[0] != seen[1] != seen[2] == seen[3]


@pytest.mark.long
def test_play_runs_until_paused_and_stops_at_the_end(player):
    page = player(dp.grow(2, 3, seed=1))
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.click("#play")
    page.clock.run_for(6000)
    page.keyboard.press(" ")
    paused = page.inner_html("#picture")
    expect(page.locator("#step")).to_have_text("step 1 of 3")
    page.clock.run_for(6000)
    assert page.inner_html("#picture") == paused
    page.click("#play")
    page.clock.run_for(60_000)
    expect(page.locator("#step")).to_have_text("step 3 of 3")
    expect(page.locator("#play")).to_have_text("Play")


@pytest.mark.long
def test_the_labels_of_many_fragments_and_buds_keep_apart(player):
    page = player(dp.grow(40, 3, seed=1), start=2)
    page.keyboard.press("Home")
    for _ in range(3):
        page.keyboard.press("ArrowRight")
        boxes = [label.bounding_box() for label in page.locator("#picture text").all()]
        assert len(boxes) > 5
        assert all(a["x"] + a["width"] < b["x"] for a, b in pairwise(boxes))


@pytest.mark.long
def test_a_title_stays_text(player):
    title = "</title></script><script>console.log(1)</script> {{data}} &amp;"
    page = player(dp.grow(2, 0, seed=1), title=title)
    assert page.title() == page.inner_text("h1") == title


@pytest.mark.long
@pytest.mark.parametrize("d", [3, 15])
def test_200_steps_take_under_3_mb(d):
    assert len(pictures.to_html(dp.grow(d, 200, seed=1)).encode()) < 3_000_000


@pytest.mark.long
def test_two_edges_to_one_side_run_in_different_lanes(player):
    page = player(dp.grow(3, 40, seed=7), start=25, stop=25)
    path = page.locator("#picture path").first.get_attribute("d")
    curves = re.findall(r"M(\S+) (\S+?)Q(\S+) (\S+) ", path)
    lanes = [(x, y, float(turn) > float(x), level) for x, y, turn, level in curves]
    assert len({lane[:3] for lane in lanes}) < len(set(lanes)) == len(lanes)


@pytest.mark.long
def test_an_own_rule_plays_every_stage(player):
    h = dp.grow(3, 9, seed=2, rule=MINE)
    page = player(h, "no-preference", start=8)
    for title in ("Tree", "Marked", "Cut", "Rotate", "flip", "AddRoot", "Tree"):
        page.keyboard.press("ArrowRight")
        assert page.inner_text("#stage").startswith(title)
    assert shown_code(page) == h.tree.code


@pytest.mark.long
def test_a_notebook_shows_two_players_that_do_not_interfere(browser, tmp_path):
    sources = ["import dary_fp as dp; dp.grow(2, 5, seed=1)", "dp.grow(3, 4, seed=1)"]
    sources += ["dp.grow(3, 500, seed=1)", "dp.sample(2, 5000, seed=1)"]
    notebook = executed(notebook_of(sources), tmp_path)
    first, second, long, tree = (cell.outputs[-1].data for cell in notebook.cells)
    assert "k, the number of steps" in long["image/svg+xml"]
    assert [each["text/plain"][:5] for each in (long, tree)] == ["<Hist", "<Tree"]
    page = browser.new_page()
    page.set_content(first["text/html"] + second["text/html"])
    one, two = (page.frame_locator("iframe").nth(i) for i in range(2))
    two.locator("#next-step").click()
    page.keyboard.press("ArrowUp")
    expect(two.locator(".node")).to_have_count(4)
    expect(one.locator("#step")).to_have_text("step 5 of 5")
    page.close()


@pytest.mark.long
def test_inside_another_page_the_player_keeps_its_keys_and_styles_to_itself(browser):
    page, player = browser.new_page(), pictures.to_html(dp.grow(2, 5, seed=1))
    page.set_content(f"<input id='theirs'><button id='play'>b</button>{player}{player}")
    page.locator("#theirs").press_sequentially("x = 1")
    page.keyboard.press("Home")
    page.locator("#next-step").nth(1).click()
    page.keyboard.press("ArrowUp")
    expect(page.locator("#step")).to_have_text(["step 5 of 5", "step 1 of 5"])
    expect(page.locator("#theirs")).to_have_value("x = 1")
    assert page.locator("body > #play").bounding_box()["width"] < 40
    page.close()


@pytest.mark.long
def test_the_page_from_stdout_is_not_garbled(player, tmp_path):
    dp.save(dp.grow(3, 5, seed=7), path := tmp_path / "run.jsonl")
    command = [sys.executable, "-m", "dary_fp", "play", path, "--title", "Rémy → 🌳"]
    page = player(subprocess.check_output(command, env=ENVIRONMENT))
    assert page.inner_text("h1") == "Rémy → 🌳" and "\u203a to go" in page.inner_text("#sentence")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    assert page.inner_text("#step") == "step 0 → 1"


@pytest.mark.long
@pytest.mark.parametrize("has_scripts", [False, True])
def test_without_javascript_the_page_says_why_and_shows_its_last_tree(browser, has_scripts):
    page = browser.new_page(java_script_enabled=has_scripts, viewport={"width": 320, "height": 568})
    page.set_content(pictures.to_html(dp.grow(3, 40, seed=7), title="<b>Mine"))
    assert page.get_by_text("needs JavaScript").is_visible() != has_scripts
    assert page.get_by_text("<b>Mine").is_visible()
    assert has_scripts or 200 < page.locator("img").bounding_box()["width"] <= 320
    page.close()


@pytest.mark.long
def test_marks_are_painted_last_and_large_enough_in_any_tree(player):
    page = player(dp.grow(3, 1000, seed=7), size=(320, 568), start=990, stop=991)
    page.keyboard.press("Home")
    for kind in "bar", "ring":
        page.keyboard.press("ArrowRight")
        for mark in page.locator("#picture > *").last, page.locator("#picture > *").nth(-2):
            box = mark.bounding_box()
            assert mark.get_attribute("class") == kind and max(box["width"], box["height"]) >= 12
