"""How long the site takes to build, how much it weighs, and how fast its sliders answer."""

import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from urllib.parse import urlsplit
from urllib.request import url2pathname

from bankput.lessons import find_lesson
from tests.browser.driving import launch
from tests.lesson_runs import LESSONS
from tests.servers import opened, without_browser

# For each explorer, the median time from a control's move until its picture is drawn.
STOPWATCH = """async () => {
    const times = [];
    for (const explorer of explorers) {
        await explorer.load();
        const [input] = explorer.inputs, count = explorer.controls[0].stops.length, laps = [];
        for (let lap = 0; lap < 9; lap++) {
            await new Promise(requestAnimationFrame);
            const start = performance.now();
            input["selectedIndex" in input ? "selectedIndex" : "value"] =
                (explorer.at[0] + 1) % count;
            await new Promise((done) => {
                explorer.figure.addEventListener("drawn", done, {once: true});
                input.dispatchEvent(new Event("input"));
            });
            laps.push(performance.now() - start);
        }
        times.push(laps.sort((a, b) => a - b)[4]);
    }
    return times;
}"""


def run(folder, *words):
    """Run a command in `folder`, and say how long it took."""
    env = os.environ | {"BANKPUT_CACHE": str(folder.parent / "cache")}
    start, before = perf_counter(), sum(os.times()[2:4])
    command = [sys.executable, "-m", "bankput", *words]
    subprocess.run(command, cwd=folder, env=env, check=True, stdout=subprocess.DEVNULL)
    return f"{perf_counter() - start:.0f} s ({sum(os.times()[2:4]) - before:.0f} s of processor)"


def first_screen(browser, path):
    """The bytes that a phone loads to show the top of a page."""
    with browser.new_page(viewport={"width": 390, "height": 844}) as page:
        asked = set()
        page.on("request", lambda request: asked.add(request.url))
        page.goto(path.as_uri(), wait_until="networkidle")
    files = (url2pathname(urlsplit(url).path) for url in asked if url.startswith("file:"))
    return sum(Path(file).stat().st_size for file in files)


def report(what, times):
    print(f"{what}: median {median(times):.0f} ms, most {max(times):.0f} ms, of {len(times)}")


def in_the_pages(site):
    from playwright.sync_api import sync_playwright

    size = sum(path.stat().st_size for path in site.rglob("*") if path.is_file())
    print(f"The site is {size / 1e6:.1f} MB (target 60)")
    pages = sorted(site.glob("notebooks/*.html"))
    with sync_playwright() as playwright:
        browser, times = launch(playwright), []
        heaviest = max(first_screen(browser, path) for path in pages)
        print(f"The heaviest first screen is {heaviest / 1e6:.2f} MB (target 2)")
        page = browser.new_page()
        for path in pages:
            page.goto(path.as_uri())
            page.evaluate("window.MathJax?.startup.promise.then(() => 0)")
            times += page.evaluate(STOPWATCH)
        report("A recorded slider (target 33 ms)", times)
        with opened(site.parent, without_browser("lecture", *map(str, LESSONS))) as address:
            page.goto(address, timeout=300_000)
            page.wait_for_selector("body.fitted", state="attached", timeout=300_000)
            report("A live slider", page.evaluate(STOPWATCH))


def deck_and_site():
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        (copy := Path(scratch, "course")).mkdir()
        run(copy, "copy", ".")
        print(f"A full build of the site: {run(copy, 'site', 'public')} (target about 240 s)")
        lesson = find_lesson(3, copy)
        lesson.write_bytes(lesson.read_bytes().replace(b"An insurer", b"One insurer"))
        print(f"After a change of wording: {run(copy, 'site', 'public')}")
        print(f"That lesson's deck: {run(copy, 'slides', '3')}", flush=True)
        in_the_pages(copy / "public")
