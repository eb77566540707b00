"""What goes on a slide, and what `bankput slides` does to a folder."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from bankput.cli import main
from bankput.lessons import course_root, find_lesson
from bankput.teaching.publishing import render
from bankput.teaching.slides import lesson_slides

MARK = {"slide": "Headline"}


def slides_of(*cells):
    opening = new_markdown_cell("# 42 · Banks\n\nIt owes \\$95m. Is it safe?\n\nAims.")
    return lesson_slides(new_notebook(cells=[opening, *cells]))


def prose(source):
    return slides_of(new_markdown_cell(source, metadata=MARK))[1]


def test_only_marked_cells_follow_the_title():
    (title,) = slides_of(new_markdown_cell("Unmarked."), new_code_cell("1"))
    assert title.headline == "42 · Banks"
    assert title.exhibit == '<p>It owes $95m.</p><p class="ask">Is it safe?</p>'
    assert "Aims" in title.notes


def test_a_prediction_is_shown_alone():
    slide = prose("## Part\n\nStory.\n\n$$x$$\n\n> Which way?")
    assert slide.kind == "question"
    assert "Which way?" in slide.exhibit and "math" not in slide.exhibit
    assert "Story." in slide.notes and "Story." not in slide.exhibit


def test_formulas_lists_and_tables_are_shown_once_and_folds_never():
    slide = prose(
        "Story.\n\n$$x<y$$\n\n- one\n  - inner\n\n|a|\n|-|\n|cell|\n\n"
        "<details><summary>Why</summary>\n\n- secret\n\n</details>"
    )
    words = ["x&lt;y", "inner", "cell", "Story", "secret"]
    assert [slide.exhibit.count(word) for word in words] == [1, 1, 1, 0, 0]


def test_a_cell_of_paragraphs_leaves_only_its_headline():
    slide = prose("Only [prose](01.ipynb).")
    assert (slide.kind, slide.exhibit, slide.notes) == ("statement", "", "<p>Only prose.</p>")


def test_a_figure_has_its_alt_text_reading_and_explanation():
    data = {"image/png": "AAAA", "text/plain": 'A "curve".\nIt costs <$1m.'}
    output = new_output("display_data", data, metadata={"image/png": {"alt": 'A "curve".'}})
    fold = new_markdown_cell("<details><summary>Why</summary>\n\nBecause.\n\n</details>\n\nNext.")
    slide = slides_of(new_code_cell("show.it()", outputs=[output], metadata=MARK), fold)[1]
    assert 'alt="A &quot;curve&quot;."' in slide.exhibit
    assert "<figcaption>It costs &lt;$1m.</figcaption>" in slide.exhibit
    assert slide.notes.strip() == "<p>Because.</p>"


def test_code_is_shown_only_when_it_has_no_output():
    printed = new_code_cell("secret", outputs=[new_output("stream", text="7")], metadata=MARK)
    _, first, second = slides_of(printed, new_code_cell("formula", metadata=MARK))
    assert "7" in first.exhibit and "secret" not in first.exhibit
    assert "formula" in second.exhibit


def test_a_headline_stays_text():
    slides = slides_of(new_code_cell("1", metadata={"slide": "<b>d</b> < 1"}))
    assert b"&lt;b&gt;d&lt;/b&gt; &lt; 1" in render("deck.html", slides=slides)


def test_an_index_appears_with_the_second_deck(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    index = tmp_path / "slides" / "index.html"
    assert main(["slides", "0"]) == 0
    assert not index.exists()
    assert main(["slides", "1"]) == 0
    assert all(f"{find_lesson(n).stem}.html" in index.read_text("utf-8") for n in (0, 1))


def test_an_edited_deck_is_replaced_only_on_request(tmp_path, capsys):
    command = ["slides", "0", "--output", str(tmp_path)]
    assert main(command) == main(command) == 0
    deck = tmp_path / "00_start_here.html"
    original = deck.read_bytes()
    deck.write_bytes(b"mine")
    assert main(command) == 1
    assert "00_start_here.html" in (error := capsys.readouterr().err) and "--force" in error
    assert deck.read_bytes() == b"mine"
    assert main([*command, "--force"]) == 0
    assert deck.read_bytes() == original


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["99"], "no lesson 99"),
        (["0", "--output", __file__], "is a file"),
        (["0", "--output", str(course_root() / "docs")], "originals"),
    ],
)
def test_bad_input_is_explained(words, message, capsys):
    assert main(["slides", *words]) == 1
    assert message in capsys.readouterr().err
