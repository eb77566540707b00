"""Every deck, opened from a file with no network: maths, figures, fit, keys and printing."""

import re

import nbformat
import pytest

from bankput.cli import main
from bankput.lessons import find_lesson, lesson_paths

# Each visible piece of a slide must lie in its own box: the headline, the exhibit or the footer.
FAULTS = """() => [...document.querySelectorAll(".slide")].flatMap((slide, index) => {
    const within = (a, b) => a.left > b.left - 1 && a.right < b.right + 1
        && a.top > b.top - 1 && a.bottom < b.bottom + 1;
    const box = (node) => node.getBoundingClientRect();
    const exhibit = slide.querySelector(".exhibit");
    const pieces = exhibit.querySelectorAll("p, li, pre, table, img, figcaption, .math > * > svg");
    return Object.entries({
        "leaves the screen": [...slide.children].some(
            (part) => !within(box(part), {left: 0, top: 0, right: 1280, bottom: 720})),
        "overflows": [...pieces].some((piece) => !within(box(piece), box(exhibit))),
        "is cut off": [slide, ...slide.querySelectorAll("h1, h2, .exhibit, pre")].some(
            (part) => part.scrollWidth > part.clientWidth + 1),
        "has small type": parseFloat(getComputedStyle(exhibit).fontSize) < 18,
        "has a small or missing figure": [...slide.querySelectorAll("img")].some(
            (image) => !image.naturalWidth || !image.alt || box(image).height < 330),
        "has unrendered maths": [...slide.querySelectorAll(".math")].some(
            (math) => !math.querySelector("svg")
                || math.querySelector("[data-mjx-error], [fill=red]")),
    }).filter(([, found]) => found).map(([fault]) => `slide ${index + 1} ${fault}`);
})"""


@pytest.fixture(scope="module")
def decks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("decks")
    assert main(["slides", "--output", str(folder)]) == 0
    return folder


def open_deck(page, decks, lesson):
    page.goto((decks / f"{lesson.stem}.html").as_uri())
    page.wait_for_selector("body.fitted", state="attached")


def headline(page):
    return page.locator(".slide:visible :is(h1, h2)").inner_text()


def headlines(lesson):
    return [c.metadata.slide for c in nbformat.read(lesson, 4).cells if "slide" in c.metadata]


@pytest.mark.parametrize("lesson", lesson_paths(), ids=lambda path: path.name[:2])
def test_deck_shows_offline_and_fits(page, decks, lesson):
    open_deck(page, decks, lesson)
    assert page.locator(".slide > h2").all_text_contents() == headlines(lesson)
    assert page.evaluate(FAULTS) == []
    assert not re.search(
        r"\\[a-zA-Z$(\[]", " ".join(page.locator(".exhibit p").all_text_contents())
    )
    assert page.blocked == []


def test_faults_are_noticed(page, decks):
    open_deck(page, decks, find_lesson(1))
    assert page.locator(".exhibit .display svg").count() >= 3
    page.add_style_tag(content=".points .exhibit { font-size: 150px !important }")
    assert any(fault.endswith("overflows") for fault in page.evaluate(FAULTS))


def test_keys_clicks_and_notes(page, decks):
    expected = headlines(find_lesson(0))
    page.goto((decks / "index.html").as_uri())
    page.get_by_role("link").first.click()
    page.wait_for_selector("body.fitted", state="attached")
    assert headline(page).startswith("00")
    page.keyboard.press("ArrowRight")
    assert headline(page) == expected[0]
    page.mouse.click(900, 690)
    page.reload()
    assert headline(page) == expected[1]
    assert page.locator(".notes:visible").count() == 0
    page.keyboard.press("n")
    notes = page.locator(".notes:visible")
    assert "bp" in notes.inner_text()
    slide = page.locator(".slide:visible").bounding_box()
    assert slide["x"] + slide["width"] <= notes.bounding_box()["x"] + 1
    page.mouse.click(10, 360)
    assert headline(page) == expected[0]
    page.keyboard.press("End")
    page.keyboard.press("PageDown")
    assert headline(page) == expected[-1]


def test_printing_gives_a_page_a_slide(page, decks):
    open_deck(page, decks, find_lesson(1))
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 1 + len(headlines(find_lesson(1)))
