"""Start the course's servers and Chromium, and drive JupyterLab."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from tests.servers import free_port, printed_address, stop

# The first is Chromium without its windows, which opens a page with much less work.
NAMES = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "msedge",
)
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def launch(playwright):
    path = os.environ.get("BANKPUT_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)
    return playwright.chromium.launch(executable_path=path, args=FLAGS)


@contextmanager
def served(folder, *words, python=sys.executable):
    """Run a `bankput` command that starts a server. Yields its port and the path of its log."""
    port = free_port()
    settings = [f"JUPYTER{name}_DIR" for name in ("_CONFIG", "_DATA", "_RUNTIME", "LAB_WORKSPACES")]
    env = {**os.environ, **{name: str(folder / name.lower()) for name in settings}}
    command = [python, "-m", "bankput", *words, "--no-browser", f"--port={port}"]
    log = folder / "server.log"
    with log.open("wb") as file:
        server = subprocess.Popen(command, cwd=folder, env=env, stdout=file, stderr=file)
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
        stop(server)


def open_course(page, log, lesson="00_start_here"):
    page.goto(printed_address(log).replace("00_start_here", lesson))
    page.locator(".jp-Notebook .jp-Cell").first.wait_for()
    # Until the kernel has connected, Run All only clears the outputs.
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()


def choose(page, menu, item):
    page.locator(".lm-MenuBar-itemLabel", has_text=menu).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()
