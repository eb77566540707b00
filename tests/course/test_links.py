"""Every relative link in the course, the manual and the README leads to a file and a heading."""

import re
from collections import Counter
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest

from bankput.lessons import course_root, lesson_paths
from bankput.teaching.markup import local_links, markdown

ROOT = course_root()
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("course/**/*.md")),
    *sorted(ROOT.glob("docs/**/*.md")),
    *lesson_paths(),
]


@cache
def rendered(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        cells = nbformat.reads(text, 4).cells
        text = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    return markdown(text)


@cache
def anchors(path):
    """Jupyter keeps a heading's case and punctuation. GitHub drops both, and numbers repeats."""
    headings = [h.get_text().strip() for h in rendered(path).select("h1, h2, h3, h4, h5, h6")]
    if path.suffix == ".ipynb":
        return {heading.replace(" ", "-") for heading in headings}
    slugs = Counter(re.sub(r"[^\w\- ]", "", h.lower()).replace(" ", "-") for h in headings)
    return {f"{slug}-{n}" if n else slug for slug, count in slugs.items() for n in range(count)}


def follow(folder, path):
    """Walk by directory listing, so that a name in the wrong case fails on every system."""
    for part in Path(path).parts:
        if part == "..":
            folder = folder.parent
        elif folder.is_dir() and part in (child.name for child in folder.iterdir()):
            folder = folder / part
        else:
            return None
    return folder


def broken_links(page):
    soup = rendered(page)
    images = [image["src"] for image in soup("img") if not urlsplit(image["src"]).scheme]
    broken = []
    for address in [link["href"] for link in local_links(soup)] + images:
        path, _, anchor = map(unquote, address.partition("#"))
        target = follow(page.parent, path) if path else page
        if target is None or (anchor and anchor not in anchors(target)):
            broken.append(address)
    return broken


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_resolve(page):
    assert broken_links(page) == []


def test_a_broken_link_is_found(tmp_path):
    good = ["a.md", "#a-title", "a.md#a-title-1", "https://example.org/x.md"]
    bad = ["b.md", "A.md", "#title", "a.md#a-title-2", "/a.md"]
    links = " ".join(f"[link]({address})" for address in good + bad)
    page = tmp_path / "a.md"
    page.write_text(f"# A title!\n\n## A title\n\n{links} ![](gone.png)\n", encoding="utf-8")
    assert broken_links(page) == [*bad, "gone.png"]
