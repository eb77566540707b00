import urllib.error
import urllib.request

import pytest

from bankput.data.examples import harbour_bank
from tests.browser.driving import choose, open_course


def test_a_learner_starts_the_course_and_moves_a_slider(page, serve):
    from playwright.sync_api import expect

    page.set_viewport_size({"width": 1280, "height": 3000})
    with serve("start", "my course", "--allow-root") as (port, log):
        with pytest.raises(urllib.error.HTTPError, match="403"):  # no token, no entry
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            direct.open(f"http://localhost:{port}/api/contents")
        open_course(page, port, log)
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
        expect(page.locator(".jp-Notebook mjx-container").first).to_be_attached(timeout=30_000)
        expect(page.locator(".jp-RenderedMarkdown").first).to_contain_text("$100m of loans")
        expect(page.locator(".jp-RenderedImage img")).to_be_visible()
        choose(page, "Run", "Run All Cells")

        reading, picture = page.locator(".bankput-reading"), page.locator(".bankput-explorer img")
        expect(reading).to_contain_text("40.7 bp: $4.1m on $1bn", timeout=90_000)
        before = picture.screenshot()
        for _ in range(10):
            page.locator(".noUi-handle").press("ArrowRight")
        expect(reading).to_contain_text("198.7 bp", timeout=30_000)
        assert picture.screenshot() != before
        page.get_by_role("button", name="Reset").click()
        expect(reading).to_contain_text("40.7 bp", timeout=30_000)


def test_a_learner_uploads_a_bank(page, serve, tmp_path):
    from playwright.sync_api import expect

    upload = tmp_path / "à ma banque.csv"
    upload.write_text(harbour_bank().truth.equity.rename("Market cap").to_csv(), encoding="utf-8")
    owed = tmp_path / "owed.csv"
    owed.write_text("Date,Total liabilities\n2029-12-31,9200\n2031-12-31,9500\n")
    page.set_viewport_size({"width": 1280, "height": 9000})
    with serve("start", "--allow-root") as (port, log):
        open_course(page, port, log, "09_price_your_own_bank")
        choose(page, "Run", "Run All Cells")
        page.get_by_role("button", name="Save as CSV").wait_for()
        for label, path in (("Upload prices", upload), ("Upload liabilities", owed)):
            with page.expect_file_chooser() as chooser:
                page.get_by_role("button", name=label).click()
            chooser.value.set_files(path)
            page.get_by_role("button", name=f"{label} (1)").wait_for()
        page.locator(".jp-CodeCell", has_text="prices = uploads.prices").locator(
            ".cm-editor"
        ).click()
        choose(page, "Run", "Run Selected Cell and All Below")
        expect(page.locator(".jp-Notebook")).to_contain_text("à ma banque.csv", timeout=60_000)
        expect(page.locator(".jp-OutputArea", has_text="No prices given")).to_have_count(0)


def test_the_glossary_opens_as_a_page(page, serve):
    from playwright.sync_api import expect

    page.set_viewport_size({"width": 1280, "height": 3000})
    with serve("start", "--allow-root") as (port, log):
        open_course(page, port, log)
        page.get_by_role("link", name="glossary").click()
        expect(page.locator(".jp-MarkdownViewer h1")).to_contain_text("Glossary", timeout=30_000)
