"""Every deck, opened from a file with no network, and driven as a clicker drives it."""

import re

import pytest
from bs4 import BeautifulSoup
from pptx import Presentation

from bankput.lessons import find_lesson
from bankput.teaching.pdf import find_browser, printed
from tests.browser.driving import installed_browser
from tests.browser.recorded import SETTLED, build
from tests.lesson_runs import LESSONS, read_cells, run_lesson

# Each piece of a slide must lie in its own box, in type that the back row can read.
FAULTS = """() => [...document.querySelectorAll(".slide, .paper")].flatMap((slide) => {
    const all = (selector) => [...slide.querySelectorAll(selector)];
    const box = (node) => node.getBoundingClientRect();
    const within = (a, b) => a.left > b.left - 1 && a.right < b.right + 1
        && a.top > b.top - 1 && a.bottom < b.bottom + 1;
    const size = (node) => parseFloat(getComputedStyle(node).fontSize);
    return Object.entries({
        "leaves the screen": all(":scope > :not(template)").some(
            (part) => !within(box(part), {left: 0, top: 0, right: 1280, bottom: 720})),
        "overflows": all(".fit").some((fit) =>
            [...fit.querySelectorAll("p, li, pre, table, figure, .display > *")].some(
                (piece) => !within(box(piece), box(fit)))),
        "is cut off": all("h1, h2, .exhibit, pre, .controls").some(
            (part) => part.scrollWidth > part.clientWidth + 1),
        "has small type": all(".fit, h2").some((part) => size(part) < 18)
            || all(".controls").some((part) => size(part) < 15),
        "has a small or missing figure": all(".picture > *").some((image) =>
            image.naturalWidth === 0 || !(image.alt || image.ariaLabel) || box(image).height < 330),
        "has unrendered maths": all(".math").some((math) => !math.querySelector("mjx-math")
            || math.querySelector("mjx-merror, [style*='color: red']")),
        "is empty": !slide.querySelector(".exhibit").textContent.trim() && !all("img").length,
    }).filter(([, found]) => found)
        .map(([fault]) => `${slide.querySelector("h1, h2").textContent}: ${fault}`);
})"""
ON_SCREEN = f"""async () => {{
    while (!({SETTLED})) await new Promise((done) => setTimeout(done, 2));
    const slide = document.querySelector(".slide.current");
    const text = (selector) => slide.querySelector(selector)?.innerText ?? "";
    const caption = slide.querySelector("figcaption");
    return {{
        place: location.hash, headline: text("h1, h2"), words: text(".step.current"),
        alt: slide.querySelector("canvas")?.ariaLabel, reading: caption?.textContent,
        fits: !caption || caption.scrollHeight <= caption.clientHeight + 1,
    }};
}}"""


@pytest.fixture(scope="module")
def decks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("decks") / "memory stick"
    build(tmp_path_factory, "slides", "--output", folder)
    return folder


def open_deck(page, decks, number):
    page.goto((decks / f"{find_lesson(number).stem}.html").as_uri())
    page.wait_for_selector("body.fitted", state="attached")


def press(page, key):
    page.keyboard.press(key)
    return page.evaluate(ON_SCREEN)


@pytest.mark.parametrize("number", LESSONS)
def test_page_down_alone_finds_every_answer(page, decks, number):
    page.emulate_media(reduced_motion="reduce")
    open_deck(page, decks, number)
    assert page.evaluate(FAULTS) == []
    screens = [page.evaluate(ON_SCREEN)]
    while (screen := press(page, "PageDown"))["place"] != screens[-1]["place"]:
        screens.append(screen)
    assert [screen["reading"] for screen in screens if not screen["fits"]] == []
    assert not re.search(r"\\[a-zA-Z$(\[]", " ".join(screen["words"] for screen in screens))
    marks = [cell.metadata.slide for cell in read_cells(number) if "slide" in cell.metadata]
    assert {mark.partition("\n")[0] for mark in marks} <= {it["headline"] for it in screens}
    for name, explorer in run_lesson(number).explorers.items():
        clicks = [screen for screen in screens if screen["alt"] == explorer.alt]
        answers = [explorer.go(experiment).reading for experiment in explorer.experiments]
        question, answer, *rest = clicks
        assert "Before you" in question["words"] and question["reading"] == explorer.reset().reading
        assert answer["words"] == question["words"] and answer["reading"] in answers
        assert {screen["words"] for screen in rest} - {question["words"], ""}, "no reason is given"
        assert {screen["reading"] for screen in clicks[1:]} == set(answers), name
    assert page.blocked == []


def test_faults_are_noticed(page, decks):
    open_deck(page, decks, 0)
    page.add_style_tag(content=".points .exhibit { font-size: 150px !important }")
    assert any(fault.endswith("overflows") for fault in page.evaluate(FAULTS))


def to_the_experiment(page):
    while not (screen := press(page, "PageDown"))["alt"]:
        pass
    return screen


def test_a_slider_drags_and_never_takes_a_clickers_keys(page, decks):
    open_deck(page, decks, 0)
    question, explorer = to_the_experiment(page), run_lesson(0).explorers["whole_idea"]
    slider, caption = page.locator(".current input"), page.locator(".current figcaption")
    slider.drag_to(slider, target_position={"x": 2, "y": 10})
    caption.filter(has_text=explorer.set(volatility=2.5).reading).wait_for()
    assert press(page, "+") == question
    for key in ("PageDown", "ArrowRight", "ArrowDown", " "):
        slider.focus()
        assert press(page, key)["place"] == f"{question['place']}.1"
        caption.filter(has_text=explorer.set(volatility=10).reading).wait_for()
        page.keyboard.press("PageUp")
        caption.filter(has_text=explorer.reset().reading).wait_for()
    page.mouse.click(700, 400)
    page.reload()
    assert page.evaluate(ON_SCREEN)["reading"] == explorer.set(volatility=10).reading
    explorer.reset()


def test_notes_and_timing_are_in_a_second_window_only(page, decks):
    open_deck(page, decks, 0)
    with page.expect_popup() as popup:
        page.keyboard.press("n")
    desk = popup.value
    desk.wait_for_selector("body.fitted", state="attached")
    place = to_the_experiment(page)["place"]
    desk.locator(".notes", has_text="198.7 bp").wait_for()
    assert "figure 1" in desk.locator(".plan .current").inner_text()
    assert "198.7" not in page.locator("body").inner_text()
    page.reload()
    page.wait_for_function("partner")
    desk.keyboard.press("PageDown")
    page.wait_for_url(lambda url: url.endswith(f"{place}.1"))
    desk.keyboard.press("b")
    page.locator(".deck").wait_for(state="hidden")


def test_the_overview_shows_every_slide_and_goes_to_one(page, decks):
    page.goto((decks / "index.html").as_uri())
    page.get_by_role("link").first.click()
    page.wait_for_selector("body.fitted", state="attached")
    page.keyboard.press("o")
    assert page.locator(".slide:visible").count() == page.locator(".slide").count() > 3
    page.locator(".slide").nth(2).click()
    assert page.locator(".slide:visible").count() == 1 and page.url.endswith("#3")
    page.keyboard.type("2\n")
    assert page.url.endswith("#2")


def test_the_pdf_has_each_figure_before_and_after(page, decks, browser):
    open_deck(page, decks, 0)
    page.emulate_media(media="print")
    explorer = run_lesson(0).explorers["whole_idea"]
    readings = [explorer.go(it).reading for it in explorer.experiments] + [explorer.reset().reading]
    assert all(reading in page.locator("body").inner_text() for reading in readings)
    try:
        program = find_browser()
    except ValueError:
        program = installed_browser() or browser.browser_type.executable_path
    name = f"{find_lesson(0).stem}.html"
    needed = [decks / name, *(decks / "assets").rglob("*.*")]
    needed += [decks / it for it in re.findall(r"figures/\w+\.\w+", needed[0].read_text("utf-8"))]
    pdf = printed(
        program, {it.relative_to(decks).as_posix(): it.read_bytes() for it in needed}, name
    )
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == page.locator("section:visible").count()
    assert len(re.findall(rb"/Subtype /Image\s+/Width 1050\b", pdf)) == len(readings)


def test_a_route_is_one_deck_and_one_powerpoint_file(tmp_path_factory, tmp_path):
    build(tmp_path_factory, "slides", "--route=1", "--pptx", "--output", tmp_path)
    deck = BeautifulSoup((tmp_path / "route_1.html").read_bytes(), "html.parser")
    assert len(deck("h1")) > 3 and len(deck.select(".slide.experiment")) > 3
    pages = deck.select(".slide:not(.experiment), .paper")
    book = Presentation(tmp_path / "route_1.pptx")
    for page, slide in zip(pages, book.slides, strict=True):
        assert slide.shapes.title.text == page.select_one("h1, h2").text
        words = " ".join(shape.text for shape in slide.shapes if shape.has_text_frame)
        assert "\\" not in words
        assert all(caption.text in words for caption in page("figcaption"))
        assert sum(hasattr(shape, "image") for shape in slide.shapes) >= len(page("img"))
        assert all(shape.top + shape.height <= book.slide_height for shape in slide.shapes)
    assert any("198.7 bp" in slide.notes_slide.notes_text_frame.text for slide in book.slides)
