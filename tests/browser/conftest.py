"""Chromium for the browser tests, with every request that leaves this machine blocked."""

import os
import re

import pytest

from tests.browser.driving import launch
from tests.servers import opened, without_browser

# Playwright matches a pattern itself, where a function would bring every request through Python.
OUTSIDE = re.compile(r"^\w+://(?!/|(localhost|127\.0\.0\.1)(:\d+)?/)")


def no_browser(reason):
    """Skip, unless the run has promised a browser."""
    if os.environ.get("BANKPUT_REQUIRE_BROWSER"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="package")
def browser():
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        no_browser("Playwright is not installed; `python start.py test` installs it.")
    with sync_playwright() as playwright:
        try:
            chromium = launch(playwright)
        except Error:
            no_browser("No browser: install Chromium, or set BANKPUT_BROWSER to its path.")
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A 1280×720 page. `page.blocked` lists the outside addresses that it asked for."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    context.set_default_timeout(90_000)
    page = context.new_page()
    page.blocked = []

    def block(route):
        page.blocked.append(route.request.url)
        route.abort()

    context.route(OUTSIDE, block)
    yield page
    context.close()


@pytest.fixture
def serve(tmp_path):
    """Run a `bankput` command that starts a server, in a folder of this test's own."""
    return lambda *words: opened(tmp_path, without_browser(*words))
