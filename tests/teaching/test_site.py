"""The site's pages and links, made from a small course, and how they are written."""

import pytest
from bs4 import BeautifulSoup
from nbformat import writes
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from bankput.teaching.publishing import publish
from bankput.teaching.site import site_files


def page_of(markdown):
    files = site_files({"course/plans/01.md": f"# Plan\n\n{markdown}".encode()})
    return BeautifulSoup(files["course/plans/01.html"], "html.parser").main


@pytest.mark.parametrize(
    ("href", "expected"),
    [
        ("../../notebooks/01_a.ipynb#Two-options", "../../notebooks/01_a.html#two-options"),
        ("../glossary.md#mertons-cost", "../glossary.html#mertons-cost"),
        ("#Merton's-cost", "#mertons-cost"),
        ("../../docs/", "../../index.html#manual"),
        ("chart.png", "chart.png"),
        ("https://example.org/a.md#Top", "https://example.org/a.md#Top"),
        ("../../start.py", None),
    ],
)
def test_links_lead_within_the_site(href, expected):
    paragraph = page_of(f"[there]({href})").p
    assert paragraph.text == "there"
    assert (paragraph.a and paragraph.a["href"]) == expected


def test_headings_get_githubs_anchors():
    page = page_of("## Merton's `cost`, again\n\n## Notes\n\n## Notes")
    assert [h["id"] for h in page("h2")] == ["mertons-cost-again", "notes", "notes-1"]


@pytest.mark.parametrize(
    ("source", "formulas"),
    [
        (r"From \$5 to \$6, `$a$` and $a_1 * b_1 * c$", [r"\(a_1 * b_1 * c\)"]),
        ("|a|\n|-|\n|$x$|", [r"\(x\)"]),
        ("<details><summary>Why $d$?</summary>\n\n$y$\n\n</details>", [r"\(d\)", r"\(y\)"]),
        (r"$$a,\qquad\qquad b$$", [r"\[a,\]", r"\[b\]"]),
        (r"$$\left(a\qquad b\right)$$", [r"\[\left(a\qquad b\right)\]"]),
    ],
)
def test_maths_is_told_from_money(source, formulas):
    assert [math.text for math in page_of(source).select(".math")] == formulas


def test_lessons_come_first_and_keep_their_downloads():
    unanswered = new_output("stream", text="Not tried yet")
    cells = [new_markdown_cell("# One"), new_code_cell("bp.check('1', x)", outputs=[unanswered])]
    course = {
        "course/glossary.md": b"# Glossary",
        "course/syllabus.md": b"# Syllabus",
        "docs/chart.png": b"picture",
        "notebooks/01_a.ipynb": writes(new_notebook(cells=cells)).encode(),
    }
    files = site_files(course)
    assert all(files[name] == course[name] for name in ("docs/chart.png", "notebooks/01_a.ipynb"))
    assert b"Not tried yet" not in files["notebooks/01_a.html"]
    turns = BeautifulSoup(files["course/syllabus.html"], "html.parser").select(".turn a")
    assert [a["href"] for a in turns] == ["../notebooks/01_a.html", "../course/glossary.html"]


def test_earlier_output_is_updated_and_other_files_stay(tmp_path):
    (tmp_path / "CNAME").write_bytes(b"mine")
    publish(tmp_path, {"index.html": b"old"})
    publish(tmp_path, {"index.html": b"new"})
    assert [(tmp_path / name).read_bytes() for name in ("index.html", "CNAME")] == [b"new", b"mine"]


def test_a_foreign_file_stops_everything(tmp_path):
    (tmp_path / "index.html").write_bytes(b"mine")
    with pytest.raises(ValueError, match=r"index\.html.*--force"):
        publish(tmp_path, {"a.html": b"ours", "index.html": b"ours"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"index.html": b"mine"}


def test_not_even_force_replaces_a_folder(tmp_path):
    (tmp_path / "index.html").mkdir()
    with pytest.raises(ValueError, match="is a folder"):
        publish(tmp_path, {"index.html": b"ours"}, force=True)
