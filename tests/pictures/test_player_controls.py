"""The player on small screens, from the keyboard, and to a screen reader."""

import pytest

import dary_fp as dp
from tests.helpers import expect

pytestmark = pytest.mark.long

H = dp.grow(3, 30, seed=7)
PLACES = "all => all.map(node => node.getAttribute('transform'))"
SIZES = [(320, 568), (360, 640), (390, 844), (568, 320), (667, 320), (844, 340), (1280, 720)]


def stop_the_clock(page):
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.reload()


def stage(page):
    return page.inner_text("#stage")


@pytest.mark.parametrize("width", [360, 390])
@pytest.mark.parametrize(("first", "button"), [(12, "#forward"), (13, "#back")])
def test_nodes_are_on_their_way_in_the_middle_of_each_stage(player, width, first, button):
    page = player(H, "no-preference", size=(width, 700))
    stop_the_clock(page)
    page.locator("#slider").fill(str(first))
    page.click(button)
    page.clock.run_for(1000)
    for _ in range(3):
        page.click(button)
        seen = []
        for _ in range(3):
            page.screenshot()  # the browser lays the page out, and reports any change of size
            seen.append(tuple(page.locator(".node").evaluate_all(PLACES)))
            page.clock.run_for(400)
        assert len(set(seen)) == 3


def test_a_glide_goes_on_when_the_window_is_resized(player):
    page = player(H, "no-preference", size=(360, 700))
    stop_the_clock(page)
    page.click("#back", click_count=2)
    page.set_viewport_size({"width": 360, "height": 640})
    page.screenshot()
    before = page.locator(".node").evaluate_all(PLACES)
    page.clock.run_for(1000)
    assert page.locator(".node").evaluate_all(PLACES) != before


@pytest.mark.parametrize("size", SIZES)
def test_all_is_in_view_and_the_picture_keeps_its_place(player, size):
    page = player(H, size=size, start=10, stop=14)
    frame = page.locator("#picture").bounding_box()
    for key in ["ArrowRight"] * 21 + ["ArrowLeft"] * 20:
        page.keyboard.press(key)
        assert page.locator("#picture").bounding_box() == frame
        assert page.locator("#status").evaluate("box => box.scrollHeight <= box.clientHeight + 1")
    assert frame["height"] > 230
    for control in page.locator("button, select, summary, input, #picture, #status").all():
        box = control.bounding_box()
        assert min(box["width"], box["height"]) >= 44
        assert 0 <= box["x"] <= size[0] - box["width"] and 0 <= box["y"] <= size[1] - box["height"]


def test_on_a_low_screen_the_tree_takes_most_of_the_picture(player):
    page = player(H, size=(844, 340))
    ys = page.locator(".node").evaluate_all("all => all.map(e => e.getBoundingClientRect().y)")
    assert max(ys) - min(ys) > 0.75 * page.locator("#picture").bounding_box()["height"]


def test_ink_and_paper_follow_the_readers_theme(player):
    page = player(H)
    for theme, paper, ink in ("light", 255, 34), ("dark", 22, 238):
        page.emulate_media(color_scheme=theme)
        paper, ink = (f"rgb({level}, {level}, {level})" for level in (paper, ink))
        expect(page.locator(".dary-fp-player")).to_have_css("background-color", paper)
        expect(page.locator(".hollow").first).to_have_css("fill", paper)
        assert page.locator("#picture").evaluate("e => getComputedStyle(e).color") == ink


def test_arrows_step_after_a_speed_is_chosen(player):
    page = player(H)
    page.keyboard.press("Home")
    page.focus("#speed")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("ArrowRight")
    assert (stage(page), page.input_value("#speed")) == ("Marked tree, n = 0", "2")


def test_a_button_keeps_the_focus_and_its_own_keys(player):
    page = player(H)
    page.keyboard.press("Home")
    page.focus("#forward")
    for _ in range(3):
        page.keyboard.press("Enter")
    assert stage(page) == "Rotate by 1"
    page.keyboard.press("End")
    expect(page.locator("#forward")).to_be_focused()
    page.focus("#back")
    page.keyboard.press(" ")
    assert (stage(page), page.inner_text("#play")) == ("Reduce starts", "Play")


def test_a_presenters_remote_steps_both_ways(player):
    page = player(H)
    seen = []
    for key in "Home", "PageDown", "PageDown", "PageUp":
        page.keyboard.press(key)
        seen.append(stage(page))
    assert seen == ["Tree, n = 0", "Marked tree, n = 0", "Cut", "Reduce: undo Cut"]


def test_a_screen_reader_is_told_of_a_stage_stepped_to_but_not_of_each_one_played(player):
    page = player(H, title='A "run"')
    expect(page.get_by_role("region", name='Player: A "run"')).to_be_visible()
    page.click("#play")
    expect(page.locator("#status")).to_have_attribute("aria-live", "off")
    page.click("#forward")
    expect(page.locator("[aria-live=polite]")).to_contain_text(page.inner_text("#sentence"))


def test_the_slow_speed_leaves_time_to_read(player):
    page = player(H)
    stop_the_clock(page)
    page.select_option("#speed", label="slow")
    page.click("#play")
    page.clock.run_for(5000)
    assert stage(page) == "Tree, n = 0"
    page.clock.run_for(5000)
    assert stage(page) == "Marked tree, n = 0"


def test_help_says_why_the_trees_are_uniform_and_escape_closes_it(player):
    page = player(H, size=(320, 568))
    page.get_by_text("Help", exact=True).click()
    expect(page.get_by_text("Every step can be undone")).to_be_in_viewport()
    page.keyboard.press("Escape")
    page.keyboard.press("Home")
    expect(page.locator("#answer")).to_be_hidden()
    assert stage(page) == "Tree, n = 0"


def test_with_no_steps_there_is_nothing_to_press(player):
    page = player(H, start=5, stop=5)
    for control in page.locator("footer button, footer input").all():
        expect(control).to_be_disabled()
    assert stage(page) == "Tree, n = 5"


def choose_fast(page):
    page.click("#speed")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#speed")).to_have_value("0.25")


def close_help(page):
    page.click("summary")
    page.get_by_text("Close", exact=True).click()


def escape_from_help(page):
    page.click("summary")
    expect(page.locator("#answer")).to_be_focused()
    page.keyboard.press("Escape")


@pytest.mark.parametrize("use", [choose_fast, close_help, escape_from_help])
def test_after_the_mouse_the_keys_drive_the_player(player, use):
    page = player(H)
    page.keyboard.press("Home")
    use(page)
    speed = page.input_value("#speed")
    page.keyboard.press("ArrowUp")
    assert (stage(page), page.input_value("#speed")) == ("Tree, n = 1", speed)
    use(page)
    page.keyboard.press(" ")
    expect(page.locator("#play")).to_have_text("Pause")
    expect(page.locator("#answer")).to_be_hidden()


def test_after_tab_a_control_has_its_keys_again(player):
    page = player(H)
    page.click("#slider")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    assert page.input_value("#speed") == "0.25"
    for _ in range(7):
        page.keyboard.press("Shift+Tab")
    for key in " ", "Escape", " ":
        page.keyboard.press(key)
        expect(page.locator("summary")).to_have_text("Close" if key == " " else "Help")


def test_a_long_title_on_a_phone_leaves_the_facts_in_view(player):
    page = player(H, size=(320, 568), title="A very long title for a growing tree " * 5)
    title, facts, words = (page.locator(part).bounding_box() for part in ("h1", "#facts", "#words"))
    assert title["y"] + title["height"] <= facts["y"] + 1 <= words["y"] - facts["height"]
    assert title["height"] < 48 and page.inner_text("#facts").endswith("seed 7")
    expect(page.locator("#speed")).to_have_css("font-size", "16px")


def test_a_faster_speed_acts_at_once(player):
    page = player(H)
    stop_the_clock(page)
    page.select_option("#speed", label="slow")
    page.click("#play")
    page.clock.run_for(100)
    first = stage(page)
    page.select_option("#speed", label="fast")
    page.clock.run_for(250)
    assert stage(page) != first
    page.click("#play")
    paused = stage(page)
    page.select_option("#speed", label="normal")
    page.clock.run_for(5000)
    assert stage(page) == paused


@pytest.mark.parametrize("width", [320, 390])
def test_small_pieces_side_by_side_all_have_their_numbers_on_a_phone(player, width):
    page = player(dp.grow(5, 30, seed=2), size=(width, 700), start=29)
    for key in ["Home", "ArrowRight", "ArrowRight"]:
        page.keyboard.press(key)
    labels, top = page.locator("#picture text"), page.locator("#picture").bounding_box()["y"]
    assert stage(page) == "Cut" and labels.all_text_contents() == list("01234")
    assert all(label.bounding_box()["y"] >= top for label in labels.all())


@pytest.mark.parametrize("back", ["ArrowDown", "ArrowLeft"])
def test_reduce_is_said_to_be_done_only_after_a_stage_was_undone(player, back):
    page = player(H, start=10)
    for key in ["Home", "ArrowRight", back]:
        page.keyboard.press(key)
    assert stage(page) == "Tree, n = 10"
    for key in ["ArrowRight", "ArrowRight", "ArrowLeft", back]:
        page.keyboard.press(key)
    assert stage(page) == "Reduce is done"
