"""The course as a static site: a page for each lesson and each Markdown file, and the contents."""

import posixpath
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit

import nbformat
from bs4 import BeautifulSoup

from bankput.lessons import FOLDERS
from bankput.teaching import markup
from bankput.teaching.publishing import assets, render

SECTIONS = {
    "notebooks": "Lessons",
    "course": "For study and teaching",
    "course/plans": "Lesson plans",
    "docs": "Manual",
}
FIRST = ("README", "syllabus")  # these lead their section; the rest follow by file name


@dataclass(frozen=True)
class Page:
    """A page made from the file `source`. `outline` maps its anchors to their headings' HTML.

    >>> Page("course/plans/01.md", "Plan", "", "", {}).address
    'course/plans/01.html'
    """

    source: str
    title: str
    opening: str
    body: str
    outline: dict[str, str]

    @property
    def address(self) -> str:
        """The page's path from the top of the site."""
        return PurePosixPath(self.source).with_suffix(".html").as_posix()

    @property
    def section(self) -> str:
        """The key in `SECTIONS` under which the page is listed."""
        return _section(self.source)


def site_files(course: Mapping[str, bytes]) -> dict[str, bytes]:
    """Turn the course's files into the site's. Notebooks and pictures are passed on as they are.

    >>> [name for name in site_files({"docs/a.md": b"# A"}) if name.endswith(".html")]
    ['docs/a.html', 'index.html']
    """
    sources = sorted((name for name in course if name.endswith((".md", ".ipynb"))), key=_order)
    pages = [_page(name, course[name].decode("utf-8-sig")) for name in sources]
    sections = {key: [page for page in pages if page.section == key] for key in SECTIONS}
    contents = [
        (_slug(SECTIONS[key]), SECTIONS[key], part) for key, part in sections.items() if part
    ]
    files = {name: content for name, content in course.items() if not name.endswith(".md")}
    for before, page, after in zip([None, *pages], pages, [*pages[1:], None], strict=False):
        top = "../" * page.source.count("/")
        files[page.address] = render(
            "page.html", page=page, before=before, after=after, contents=contents, top=top
        )
    files["index.html"] = render("home.html", contents=contents, top="")
    return files | assets("site.css")


def _section(name: str) -> str:
    return max((key for key in SECTIONS if f"{name}/".startswith(f"{key}/")), key=len)


def _order(name: str) -> tuple[int, bool, str]:
    return list(SECTIONS).index(_section(name)), PurePosixPath(name).stem not in FIRST, name


def _page(source: str, text: str) -> Page:
    soup = _notebook(text) if source.endswith(".ipynb") else markup.markdown(text)
    seen: Counter[str] = Counter()
    for heading in soup.select("h1, h2, h3, h4, h5, h6"):
        slug = _slug(heading.get_text())
        heading["id"] = f"{slug}-{seen[slug]}" if seen[slug] else slug
        seen[slug] += 1
    for link in markup.local_links(soup):
        if address := _relinked(str(link["href"]), source):
            link["href"] = address
        else:
            link.unwrap()
    outline = {str(heading["id"]): _unlinked(heading.decode_contents()) for heading in soup("h2")}
    title = soup.h1.get_text() if soup.h1 else PurePosixPath(source).stem
    return Page(source, title, _unlinked(str(soup.p or "")), str(soup), outline)


def _unlinked(html: str) -> str:
    """Make HTML fit to go inside a link."""
    return re.sub(r"</?a\b[^>]*>", "", html)


def _notebook(text: str) -> BeautifulSoup:
    parts = []
    for cell in nbformat.reads(text, 4).cells:
        if cell.cell_type == "markdown":
            parts.append(str(markup.markdown(cell.source)))
        elif cell.cell_type == "code":
            # An exercise's stored output asks the reader to run the cell, which a page cannot do.
            parts += [
                markup.code(cell.source),
                "" if markup.is_exercise(cell) else markup.outputs(cell),
            ]
    return BeautifulSoup("\n".join(parts), "html.parser")


def _relinked(href: str, source: str) -> str | None:
    """Return where a link leads in the site, or None for a file that is no part of it."""
    path, fragment = urlsplit(href).path, urlsplit(href).fragment
    anchor = f"#{_slug(unquote(fragment))}" if fragment else ""
    if not path:
        return anchor
    target = posixpath.normpath(posixpath.join(posixpath.dirname(source), unquote(path)))
    home = "../" * source.count("/") + "index.html"
    if target in SECTIONS:
        return f"{home}#{_slug(SECTIONS[target])}"
    if target.split("/")[0] not in FOLDERS:
        return None
    return re.sub(r"\.(md|ipynb)$", ".html", path) + anchor


def _slug(heading: str) -> str:
    """Make GitHub's anchor for a heading. Given Jupyter's anchor for it, the result is the same."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")
