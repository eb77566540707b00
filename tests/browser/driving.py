"""Start Chromium, and drive JupyterLab."""

import os
import shutil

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


def installed_browser():
    return os.environ.get("BANKPUT_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=installed_browser(), args=FLAGS)


def open_course(page, address, lesson="00_start_here"):
    page.goto(address.replace("00_start_here", lesson))
    page.locator(".jp-Notebook .jp-Cell").first.wait_for()
    # Until the kernel has connected, Run All only clears the outputs.
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()


def choose(page, menu, item):
    page.locator(".lm-MenuBar-itemLabel", has_text=menu).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()
