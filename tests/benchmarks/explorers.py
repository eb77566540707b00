"""How long a slider takes, in the kernel and from key press to pixels."""

import io
from functools import partial
from itertools import cycle
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from bankput.explorers.controls import Slider
from bankput.lessons import find_lesson
from tests.benchmarks.timing import best
from tests.browser.driving import choose, launch, open_course
from tests.lesson_runs import LESSONS, run_lesson
from tests.servers import opened, without_browser

# Resolves on the frame after the new picture has loaded.
STOPWATCH = """box => {
    const event = box.querySelector(".noUi-handle, select").matches("select") ? "input" : "keydown";
    window.lap = new Promise(done => box.addEventListener(event, () => {
        const start = performance.now();
        const stop = () => requestAnimationFrame(() => done(performance.now() - start));
        box.querySelector("img").addEventListener("load", stop, {once: true});
    }, {once: true, capture: true}));
}"""


def neighbour(control):
    """A setting next to the control's start."""
    if isinstance(control, Slider):
        return control.start + control.step * (1 if control.start < control.high else -1)
    return control.options[abs(list(control.options).index(control.start) - 1)]


def from_nothing(call, names):
    """What `interact` does for each setting: build the figure, draw it and save it."""
    eval(call, names).figure.savefig(io.BytesIO(), format="png")


def move(explorer, name, settings):
    explorer.set(**{name: next(settings)})


def in_the_kernel():
    rows = []
    for lesson in LESSONS:
        run = run_lesson(lesson)
        for name, explorer in run.explorers.items():
            key, control = next(iter(explorer.controls.items()))
            assert explorer.widget  # from now on, each setting is painted and sent
            slide = partial(move, explorer, key, cycle([neighbour(control), control.start]))
            ours, plain = best(slide, partial(from_nothing, run.calls[name], run.names), rounds=6)
            rows.append((plain / ours, 1e3 * ours))
            print(f"{lesson:02} {name:<18} {1e3 * ours:5.1f} ms, {plain / ours:4.1f}× faster")
    ratios, times = zip(*rows, strict=True)
    print(f"Ratio: least {min(ratios):.1f}, median {median(ratios):.1f}")
    print(f"Time: median {median(times):.0f} ms, most {max(times):.0f} ms")


def in_the_browser():
    from playwright.sync_api import sync_playwright

    times = []
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for lesson in LESSONS:
            with (
                TemporaryDirectory(ignore_cleanup_errors=True) as folder,
                opened(Path(folder), without_browser("start", "--allow-root")) as address,
                browser.new_page(viewport={"width": 1280, "height": 900}) as page,
            ):
                open_course(page, address, find_lesson(lesson).stem)
                choose(page, "Run", "Run All Cells")
                page.wait_for_timeout(12_000)  # for the lesson to run and its maths to be typeset
                page.mouse.move(700, 500)
                page.mouse.wheel(0, -50_000)
                for name, explorer in run_lesson(lesson).explorers.items():
                    picture = page.get_by_title(explorer.alt)
                    for _ in range(100):  # JupyterLab attaches only the cells that are near
                        if picture.is_visible():
                            break
                        page.mouse.wheel(0, 300)
                        page.wait_for_timeout(200)
                    times.append(
                        key_to_pixels(page, page.locator(".bankput-explorer", has=picture))
                    )
                    print(f"{lesson:02} {name:<18} {times[-1]:4.0f} ms", flush=True)
    print(f"Median {median(times):.0f} ms, most {max(times):.0f} ms")
    print(f"{sum(time <= 100 for time in times)} of {len(times)} within 100 ms")


def key_to_pixels(page, box):
    box.scroll_into_view_if_needed()
    page.wait_for_timeout(700)
    control = box.locator(".noUi-handle, select").first
    is_menu = control.evaluate("c => c.matches('select')")
    at_start = control.evaluate("c => c.ariaValueNow === c.ariaValueMin")
    laps = []
    for lap in range(8):
        box.evaluate(STOPWATCH)
        if is_menu:
            control.select_option(index=int(control.evaluate("c => c.selectedIndex === 0")))
        else:
            control.press("ArrowRight" if (lap + at_start) % 2 else "ArrowLeft")
        laps.append(
            page.evaluate("Promise.race([lap, new Promise(r => setTimeout(r, 5000, 5000))])")
        )
        page.wait_for_timeout(150)
    return median(laps)
