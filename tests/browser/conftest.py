"""Chromium for the browser tests, with every request that leaves this machine blocked."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlparse

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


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
    path = os.environ.get("BANKPUT_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path, args=FLAGS)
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

    context.route(lambda url: urlparse(url).hostname not in (None, "localhost", "127.0.0.1"), block)
    yield page
    context.close()


@pytest.fixture
def serve(tmp_path):
    """Run a `bankput` command that starts a server. Yields its port and the path of its log."""

    @contextmanager
    def running(*words):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR")
        env = {**os.environ, **{name: str(tmp_path / name.lower()) for name in folders}}
        command = [sys.executable, "-m", "bankput", *words, "--no-browser", f"--port={port}"]
        log = tmp_path / "server.log"
        with log.open("wb") as file:
            server = subprocess.Popen(command, cwd=tmp_path, env=env, stdout=file, stderr=file)
        try:
            for _ in range(480):
                assert server.poll() is None, log.read_text(errors="replace")
                try:
                    socket.create_connection(("localhost", port), timeout=1).close()
                    break
                except OSError:
                    time.sleep(0.25)
            yield port, log
        finally:
            server.terminate()
            try:
                server.wait(30)
            except subprocess.TimeoutExpired:
                server.kill()

    return running
