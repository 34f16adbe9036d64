import shutil

import pytest

from dary_fp import pictures
from tests.helpers import needed

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    if BROWSER is None:
        pytest.skip("Chromium is missing")
    with needed("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=OFFLINE)


@pytest.fixture
def player(browser, tmp_path):
    """Opens a history's page, or given bytes. The console must stay clean, with no other fetch."""
    page, noise, path = browser.new_page(), [], tmp_path / "run.html"
    page.on("console", lambda message: noise.append(message.text))
    page.on("pageerror", noise.append)
    page.on("request", lambda r: r.url == path.as_uri() or noise.append(r.url))

    def open_page(history, motion="reduce", size=(1280, 720), **options):
        is_a_page = isinstance(history, bytes)
        path.write_bytes(history if is_a_page else pictures.to_html(history, **options).encode())
        page.emulate_media(reduced_motion=motion)
        page.set_viewport_size(dict(zip(["width", "height"], size, strict=True)))
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert noise == []
