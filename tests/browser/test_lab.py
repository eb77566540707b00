import time

import pytest

from bankput.data.examples import harbour_bank
from tests.browser.driving import choose, open_course
from tests.released.copies import released_copy, run_and_save
from tests.servers import request

READING, LIVE_PICTURE = ".bankput-reading", ".bankput-explorer img"


@pytest.fixture
def expect(page):
    from playwright.sync_api import expect

    expect.set_options(timeout=90_000)
    return expect


def test_a_learner_moves_a_slider_saves_and_comes_back_the_next_day(page, serve, expect, tmp_path):
    page.set_viewport_size({"width": 1280, "height": 4000})
    lesson = tmp_path / "my course/notebooks/00_start_here.ipynb"
    reading, picture = page.locator(READING).first, page.locator(LIVE_PICTURE).first
    still, notice = page.locator(".jp-RenderedImage img"), page.get_by_text("This is a still")
    with serve("start", "my course", "--allow-root") as address:
        assert request(address, "/api/contents", token=False)[0] == 403
        open_course(page, address)
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
        expect(page.locator(".jp-RenderedMarkdown").first).to_contain_text("$100m of loans")
        expect(still.first).to_be_visible()
        pictures = still.count()
        page.locator(".cm-line", has_text="payment = ...").click()
        page.keyboard.press("End")
        page.keyboard.type("; payment = 3")
        page.locator(".cm-line", has_text="insured = ...").click()
        page.keyboard.press("End")
        page.keyboard.type(" +")  # a broken answer must not stop the figure below it
        choose(page, "Run", "Run All Cells")

        expect(page.locator(".jp-OutputArea", has_text="SyntaxError")).to_have_count(1)
        expect(reading).to_contain_text("40.7 bp: $386,000 on $95m")
        before = picture.screenshot()
        for _ in range(10):
            page.locator(".noUi-handle").first.press("ArrowRight")
        expect(reading).to_contain_text("198.7 bp")
        assert picture.screenshot() != before
        page.get_by_role("button", name="Half as volatile").click()
        expect(reading).to_contain_text(" 1.9 bp")
        page.get_by_role("button", name="Reset").first.click()
        expect(reading).to_contain_text("40.7 bp")
        expect(page.locator(".jp-OutputArea", has_text="Right.")).to_have_count(1)
        expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
        expect(notice).to_have_count(0)
        choose(page, "File", "Save Notebook")
        deadline = time.monotonic() + 60
        while b"widget-view" not in lesson.read_bytes() and time.monotonic() < deadline:
            page.wait_for_timeout(100)
        page.goto("about:blank")
    yesterday = lesson.read_bytes()
    assert b"widget-view" in yesterday and b"payment = 3" in yesterday

    with serve("start", "my course", "--allow-root") as address:
        assert lesson.read_bytes() == yesterday
        open_course(page, address)
        expect(still).to_have_count(pictures)
        expect(notice.first).to_contain_text("Run All Cells")
        expect(page.locator(".jp-OutputArea", has_text="Right.")).to_have_count(1)
        assert "widget" not in " ".join(page.locator(".jp-OutputArea").all_inner_texts())
        choose(page, "Run", "Run All Cells")
        expect(reading).to_contain_text("40.7 bp")
        expect(notice).to_have_count(0)
        expect(page.get_by_text("Go on with exercise 0.A")).to_be_visible()
        page.get_by_role("link", name="glossary").first.click()
        expect(page.locator(".jp-MarkdownViewer h1")).to_contain_text("Glossary")


def test_a_learner_is_shown_the_correction_to_a_lesson_that_they_worked_in(
    page, serve, expect, tmp_path
):
    lesson = released_copy(tmp_path / "bankput-course") / "notebooks/05_braun_modification.ipynb"
    mine = run_and_save(lesson, answer=4.5)
    with serve("start", "--allow-root") as address:
        page.goto(address)
        expect(page.locator(".jp-MarkdownViewer h1")).to_contain_text("has been updated")
        page.get_by_role("link", name="05_braun_modification_updated.ipynb").click()
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Braun")
        expect(page.locator(".jp-Notebook mjx-container").first).to_be_attached()
    assert lesson.read_bytes() == mine


def test_a_learner_uploads_a_bank_in_a_file_of_over_ten_megabytes(page, serve, expect, tmp_path):
    upload = tmp_path / "à ma banque.csv"
    prices = harbour_bank().truth.equity.rename("Market cap").to_frame()
    upload.write_text(prices.assign(Remark="x" * 25_000).to_csv(), encoding="utf-8")
    assert upload.stat().st_size > 11 * 2**20
    owed = tmp_path / "owed.csv"
    owed.write_text("Date,Total liabilities\n2029-12-31,9200\n2031-12-31,9500\n")
    page.set_viewport_size({"width": 1280, "height": 14000})
    with serve("start", "--allow-root") as address:
        open_course(page, address, "09_price_your_own_bank")
        choose(page, "Run", "Run All Cells")
        expect(page.get_by_text("Nothing received")).to_have_count(2)
        for label, path in (("Upload prices", upload), ("Upload liabilities", owed)):
            with page.expect_file_chooser() as chooser:
                page.get_by_role("button", name=label).click()
            chooser.value.set_files(path)
            page.get_by_text(f"Received {path.name}").wait_for()
        cell = page.locator(".jp-CodeCell", has_text="prices = uploads.prices")
        cell.locator(".cm-editor").click()
        choose(page, "Run", "Run Selected Cell and All Below")
        report = page.locator(".jp-OutputArea", has_text="Ronn").first
        expect(report).to_contain_text("à ma banque.csv")
        expect(page.locator(".jp-OutputArea", has_text="No prices given")).to_have_count(0)
