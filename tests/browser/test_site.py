"""The site with no network: explorers, exercises and search, on a phone and from a file."""

import json
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import product
from urllib.parse import unquote, urldefrag, urljoin

import numpy as np
import pytest
from bs4 import BeautifulSoup, SoupStrainer
from scipy.special import ndtr

from bankput.exercises.checking import exercises_of
from bankput.exercises.kinds import Judgement, Number
from bankput.exercises.slips import scale_slips
from bankput.folders import course_files
from bankput.lessons import find_lesson
from tests.browser.recorded import SETTLED, build, drawn, setting_of
from tests.lesson_runs import LESSONS, run_lesson

PHONE = {"width": 390, "height": 844}
PAGES = ["index.html"] + [name[:-2] + "html" for name in course_files() if name.endswith(".md")]
TAGS = SoupStrainer(["a", "img", "link", "script", "form", "h1", "h2", "h3", "h4"])
FAULTS = """async () => {
    await window.MathJax?.startup.promise;
    const all = (selector) => [...document.querySelectorAll(selector)];
    const unfolded = all("details[open]").length;
    all("details").forEach((fold) => fold.open = true);
    await Promise.all(all("img").map((image) => (image.loading = "eager", image.decode())));
    const page = document.documentElement;
    return [
        ...unfolded ? ["an answer is showing"] : [],
        ...page.scrollWidth > page.clientWidth ? ["the page scrolls sideways"] : [],
        ...all("img").filter((image) => !image.alt).map((image) => `no alt text: ${image.src}`),
        ...all(".math")
            .filter((math) => !math.querySelector("mjx-math")
                || math.querySelector("mjx-merror, [style*='color: red']"))
            .map((math) => `unrendered maths: ${math.textContent}`),
    ];
}"""
# JSON goes both ways, since Playwright is slow to pass nested lists.
ANSWER = """([label, answers]) => {
    const { terms } = document.querySelector(`[data-label="${label}"]`).dataset;
    return JSON.stringify(JSON.parse(answers).map((typed) => verdictOn(typed, JSON.parse(terms))));
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "some one" / "banks"
    build(tmp_path_factory, "site", folder)
    return folder


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        """A line for each request would bury a failure."""


@pytest.fixture
def hosted(site):
    """The site's address below a sub-path of a plain web server."""
    handler = partial(QuietHandler, directory=site.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/some%20one/banks/"
        server.shutdown()


def lesson_page(number):
    return f"notebooks/{find_lesson(number).stem}.html"


def attempts(exercise):
    """Right, mistaken, mis-scaled and stray answers, each exact and rounded in several ways."""
    right = np.ravel(exercise.expected).astype(float)
    values = [np.broadcast_to(np.ravel(it), right.size) for it in exercise.mistakes.values()]
    factors = [*scale_slips(exercise.unit).values(), 1, 0, 1.004, 0.99, 1.04, 0.6, 3.3, 3e-7, 7e14]
    values += [right * factor for factor in factors] + [right[::-1]]
    values += [np.append(value[:-1], right[-1]) for value in values if right.size > 1]
    spellings = ("{!r}", "{:.1g}", "{:.2g}", "{:.4g}")
    typed = (tuple(form.format(float(x)) for x in it) for it, form in product(values, spellings))
    return list(dict.fromkeys(typed))


@pytest.mark.parametrize("number", LESSONS)
def test_a_lesson_works_on_a_phone_from_a_file(page, site, number):
    page.set_viewport_size(PHONE)
    page.goto((site / lesson_page(number)).as_uri())
    assert page.evaluate(FAULTS) == []
    explorers = run_lesson(number).explorers.values()
    for figure, explorer in zip(page.locator(".explorer").all(), explorers, strict=True):
        before = setting_of(figure, explorer)
        for control in figure.locator("input, select").all():
            at, last = control.evaluate(
                "c => [c.selectedIndex ?? +c.value, +(c.max ?? c.length - 1)]"
            )
            if last:
                control.press("Home" if at else "End")
        page.wait_for_function(SETTLED, polling=5)
        assert (setting := setting_of(figure, explorer)) != before
        assert figure.locator("figcaption").text_content() == explorer.set(**setting).reading
        assert figure.locator("canvas").bounding_box()["width"] <= PHONE["width"]
        explorer.reset()
    for label, exercise in exercises_of(number).items():
        if isinstance(exercise, Number | Judgement):
            is_choice = isinstance(exercise, Judgement)
            typed = [[letter] for letter in exercise.replies] if is_choice else attempts(exercise)
            verdicts = json.loads(page.evaluate(ANSWER, [label, json.dumps(typed)]))
            for words, verdict in zip(typed, verdicts, strict=True):
                answer = words if is_choice else [float(word) for word in words]
                wanted = exercise.judge(answer if answer[1:] else answer[0])
                assert verdict == [wanted.status, wanted.message], f"{label}: {words}"
    assert page.blocked == []


def test_a_recorded_frame_is_what_the_explorer_draws(page, hosted):
    page.goto(hosted + lesson_page(1))
    compared = 0
    for figure, explorer in zip(
        page.locator(".explorer").all(), run_lesson(1).explorers.values(), strict=True
    ):
        controls, views = figure.evaluate("({explorer: e}) => [e.controls, e.views.map(v => v.at)]")
        start = explorer.reset().pixels()[..., :3].copy()
        settings = map(list, product(*(range(len(control["stops"])) for control in controls)))
        # The start and the experiments are whole pictures. The rest are frames.
        for at in [at for at in settings if at not in views][-2:]:
            figure.evaluate("(figure, at) => figure.explorer.set(at)", at)
            reading = explorer.set(**setting_of(figure, explorer)).reading
            assert figure.locator("figcaption").text_content() == reading
            shown = drawn(figure)
            error = np.abs(shown - explorer.pixels()[..., :3])
            assert error.max() < 64 and error.mean() < 0.5
            assert np.abs(shown - start).max() > 128
            compared += 1
        explorer.reset()
    assert compared >= 6


def test_the_other_pages_read_on_a_phone_from_a_file(page, site):
    page.set_viewport_size(PHONE)
    for name in PAGES:
        page.goto((site / name).as_uri())
        assert page.evaluate(FAULTS) == [], name
    assert page.blocked == []


def test_with_scripts_off_the_still_picture_stays(browser, site):
    with browser.new_context(java_script_enabled=False, offline=True, viewport=PHONE) as context:
        page = context.new_page()
        page.goto((site / lesson_page(0)).as_uri())
        assert page.locator(".explorer img").is_visible()
        assert "40.7 bp" in page.locator("figcaption").inner_text()
        assert page.locator("input:visible, button:visible").count() == 0


def test_answers_are_checked_and_remembered(page, site):
    page.goto((site / lesson_page(0)).as_uri())
    box, verdict = page.locator(".answer input").first, page.locator(".verdict").first
    for typed, reply in [
        ("", "Not tried yet."),
        ("300", "Not yet. That is 15%."),
        ("3,0", "decimals with a point"),
        ("<b>3", 'it has "<" in it'),
        ("$3m", "Leave out units"),
        ("(3", "not finished"),
        ("1/0", "division by zero"),
        ("2,000 * 15 / 10_000", "Right. That is how every check works."),
    ]:
        box.fill(typed)
        box.press("Enter")
        assert reply in verdict.inner_text()
    sums = {"-2^2": -4, "2**-1*3": 1.5, "8/4/2-1-1": -1, "max(100,250)": 250, "np.exp(ln(2))": 2}
    sums |= {f"N({x})": ndtr(x) for x in (-9, -3.01, -2.99, 0, 0.4, 3.5)}
    assert page.evaluate("all => all.map(calculate)", [*sums]) == pytest.approx(
        [*sums.values()], rel=1e-11, abs=0
    )
    page.reload()
    assert verdict.inner_text().startswith("Right.") and box.input_value().startswith("2,000")
    page.locator("a[rel=next]").click()
    page.wait_for_url("**/01_*.html")
    choice = page.locator("[data-label='1.5']")
    choice.get_by_label(exercises_of(1)["1.5"].expected, exact=True).check()
    choice.get_by_role("button").click()
    page.locator("header a").click()
    page.wait_for_url("**/index.html")
    done = page.locator(".progress").all_inner_texts()
    assert done[0].startswith("1 of") and done[1].startswith("1 of") and "1.5" not in done[1]


def test_search_leads_to_the_section(page, site):
    page.goto((site / lesson_page(0)).as_uri())
    page.get_by_role("searchbox").fill("Bisection BRACKET")
    page.keyboard.press("Enter")
    page.locator(".found a", has_text="03 · Merton").first.click()
    page.wait_for_url("**/03_*.html#*")
    page.locator(":target").wait_for()
    assert "bisection" in page.locator("main").inner_text()
    page.goto((site / "search.html").as_uri() + "?q=<i>zzzz")
    assert page.get_by_role("status").inner_text() == "No sections have “<i>zzzz”."


def test_no_link_or_anchor_is_broken(site):
    pages = {
        path.as_uri(): BeautifulSoup(path.read_bytes(), "html.parser", parse_only=TAGS)
        for path in site.rglob("*.html")
    }
    anchors = {name: {"", *(it["id"] for it in soup(id=True))} for name, soup in pages.items()}
    files, reached = {path.as_uri() for path in site.rglob("*")}, set()
    for name, soup in pages.items():
        for node in soup.select("[href], [src], [action]"):
            link = urljoin(name, node.get("href") or node.get("src") or node["action"])
            if link.startswith("file:"):
                target, anchor = urldefrag(link)
                assert target in files and unquote(anchor) in anchors.get(target, [""]), (
                    name,
                    link,
                )
                reached.add(target)
    assert set(pages) <= reached


def test_dark_mode_swaps_ink_and_paper(page, site):
    page.goto((site / "index.html").as_uri())
    lightness = """() => ["color", "backgroundColor"].map((name) =>
        Math.min(...getComputedStyle(document.body)[name].match(/\\d+/g)))"""
    ink, paper = page.evaluate(lightness)
    assert paper - ink > 180
    page.emulate_media(color_scheme="dark")
    ink, paper = page.evaluate(lightness)
    assert ink - paper > 180
