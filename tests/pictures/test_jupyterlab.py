"""The player in a real JupyterLab, served on this machine alone."""

import json
import secrets
import subprocess
import sys
import time

import pytest

from tests.helpers import ENVIRONMENT, executed, expect, needed, notebook_of

pytestmark = pytest.mark.long

SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False}
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """The folder that is served, and the address of a notebook in it."""
    needed("jupyterlab")
    home, token = tmp_path_factory.mktemp("lab"), secrets.token_hex(16)
    for name, settings in SETTINGS.items():
        path = home / "settings" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(settings))
    folders = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
    environment = dict.fromkeys([*folders, "JUPYTERLAB_WORKSPACES_DIR"], str(home / "state"))
    environment["JUPYTERLAB_SETTINGS_DIR"] = str(home / "settings")
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--IdentityProvider.token={token}",
    ]
    options += [
        "--LabApp.extension_manager=readonly",
        "--LabApp.news_url=",
        "--expose-app-in-browser",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=home, env=ENVIRONMENT | environment) as server:
        try:
            for _ in range(600):
                if list((home / "state").glob("jpserver-*.html")):
                    break
                time.sleep(0.1)
            url = json.loads(next((home / "state").glob("jpserver-*.json")).read_text())["url"]
            yield home, f"{url}lab/tree/{{}}?reset&token={token}"
        finally:
            server.terminate()


@pytest.fixture
def notebook(browser, lab, request):
    """Opens a notebook of these cells, and runs them. One that comes saved is not trusted."""
    (home, url), name = lab, f"{request.node.name}.ipynb"
    page = browser.new_page(viewport={"width": 1200, "height": 3400})
    page.set_default_timeout(90_000)

    def run(*sources, is_saved=False):
        book = notebook_of(sources)
        needed("nbformat").write(executed(book, home) if is_saved else book, home / name)
        page.goto(url.format(name))
        page.get_by_text("| Idle").wait_for()
        if not is_saved:
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        return page

    yield run
    page.close()


def test_a_history_opens_on_its_last_tree_and_starts_with_its_root_in_the_middle(notebook):
    page = notebook("import dary_fp as dp", *["dp.grow(3, 12, seed=2)"] * 4)
    for i in range(4):
        frame = page.frame_locator(".jp-OutputArea iframe >> nth=" + str(i))
        expect(frame.locator(".node")).to_have_count(37, timeout=60_000)
        frame.locator("#forward").click()
        expect(frame.locator(".node")).to_have_attribute("r", "11.76")
        root, room = (frame.locator(name).bounding_box() for name in (".node", "#picture"))
        assert root["x"] + root["width"] / 2 == pytest.approx(room["x"] + room["width"] / 2, abs=2)
    expect(page.locator(".jp-OutputArea img:visible")).to_have_count(0)


def test_a_notebook_that_is_not_trusted_shows_a_still_of_each_value(notebook):
    start = "import sys; sys.modules['matplotlib'] = None\nimport dary_fp as dp"
    values = "h", "h.tree", "h[:5]", "h.explain(3)", "h.extend(500)", "dp.families.partition(h[9])"
    page = notebook(f"{start}\nh = dp.grow(3, 12, seed=2)", *values, is_saved=True)
    images = page.locator(".jp-OutputArea img:visible")
    expect(images).to_have_count(len(values), timeout=60_000)
    assert min(images.evaluate_all("all => all.map(each => each.naturalWidth)")) > 100
    expect(page.locator(".jp-OutputArea iframe")).to_have_count(0)


def test_show_works_anywhere_in_a_cell_and_trust_brings_the_player(notebook):
    start = "import dary_fp as dp\nh = dp.grow(3, 12, seed=2)"
    loop = "for k in (1, 2):\n    dp.pictures.show([h[k], h.tree], captions=['<b>then', 'now'])"
    page = notebook(start, loop, "dp.pictures.show(h[3], labels='words')", "h", is_saved=True)
    images = page.locator(".jp-OutputArea img:visible")
    expect(images).to_have_count(4, timeout=60_000)
    assert min(images.evaluate_all("all => all.map(each => each.naturalWidth)")) > 100
    page.evaluate("() => { jupyterapp.commands.execute('notebook:trust') }")
    page.locator(".jp-Dialog .jp-mod-accept").click()
    player = page.frame_locator(".jp-OutputArea iframe")
    expect(player.locator(".node")).to_have_count(37, timeout=60_000)
    expect(images).to_have_count(3)


def test_a_pasted_player_keeps_its_keys_and_styles_to_itself(notebook):
    start = "import dary_fp as dp\nfrom dary_fp import pictures\nfrom IPython.display import HTML"
    shown = "HTML(pictures.to_html(dp.grow(3, 12, seed=2)))"
    page = notebook(start, shown, shown, "")
    steps = page.locator(".dary-fp-player #step")
    expect(steps).to_have_text(["step 12 of 12"] * 2, timeout=60_000)
    assert page.evaluate("getComputedStyle(document.body).display") == "block"
    (editor := page.locator(".jp-Cell .cm-content").nth(3)).click()
    page.keyboard.type("x = 1 + 2")
    page.keyboard.press("Home")
    expect(editor).to_have_text("x = 1 + 2")
    expect(steps).to_have_text(["step 12 of 12"] * 2)
    page.locator(".dary-fp-player #next-step").nth(1).click()
    page.keyboard.press("ArrowUp")
    expect(steps).to_have_text(["step 12 of 12", "step 1 of 12"])
