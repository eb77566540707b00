"""The live deck with no network: every setting, the lecturer's own edits, and several lessons."""

import nbformat

from bankput.cli import main
from bankput.lessons import find_lesson
from tests.browser.recorded import SETTLED, drawn, setting_of
from tests.lesson_runs import run_lesson

WATCH = """() => {
    window.seen = [];
    const readout = document.querySelector(".current .controls b");
    new MutationObserver(() => seen.push(readout.textContent)).observe(readout, {childList: true});
}"""


def test_a_copy_is_shown_live_and_follows_its_edits(page, serve, tmp_path):
    assert main(["copy", str(tmp_path)]) == 0
    with serve("lecture", "3", "0") as address:
        page.goto(address)
        log = (tmp_path / "server.log").read_text()
        assert f"Using your copy of the course, in {tmp_path.resolve()}" in log
        assert [title[:2] for title in page.locator("h1").all_text_contents()] == ["03", "00"]
        explorer, figure = run_lesson(3).explorers["cost_map"], page.locator(".current .explorer")
        while explorer.alt not in page.locator(".slide.current").inner_html():
            page.keyboard.press("PageDown")
        page.keyboard.press("+")
        figure.locator("input").last.focus()
        page.keyboard.type("--")
        page.wait_for_function(SETTLED)
        setting = setting_of(figure, explorer)
        assert setting == {"d": 0.955, "tau": 0.0028}  # the sliders' finest steps
        assert figure.locator("figcaption").inner_text() == explorer.set(**setting).reading
        assert (drawn(figure) == explorer.pixels()[..., :3]).all()
        # The next click glides to the answer, through settings on the way.
        page.evaluate(WATCH)
        page.keyboard.press("PageDown")
        figure.filter(has_text=explorer.go("Double the capital").reading).wait_for()
        assert page.evaluate("new Set(seen).size") > 3

        path = find_lesson(3, tmp_path)
        lesson = nbformat.read(path, 4)
        cell = next(cell for cell in lesson.cells if "show.cost_map(" in cell.source)
        cell.source = "show.cost_map().set(d=0.97)"
        nbformat.write(lesson, path)
        page.keyboard.press("PageUp")
        page.reload()
        figure.filter(has_text=explorer.reset().set(d=0.97).reading).wait_for()
        explorer.reset()
    page.keyboard.press("+")
    figure.filter(has_text="start it again").wait_for()
    assert page.blocked == []
