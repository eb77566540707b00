"""The site in a browser with no network: links, maths, figures, a phone's width and dark mode."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urldefrag

import pytest

from bankput.cli import main
from bankput.folders import course_files
from bankput.lessons import find_lesson

PAGES = ["index.html"] + [
    name.rpartition(".")[0] + ".html" for name in course_files() if name.endswith((".md", ".ipynb"))
]
FAULTS = """async () => {
    await MathJax.startup.promise;
    const all = (selector) => [...document.querySelectorAll(selector)];
    const unfolded = all("details[open]").length;
    all("details").forEach((fold) => fold.open = true);
    const page = document.documentElement;
    return [
        ...unfolded ? ["an answer is showing"] : [],
        ...page.scrollWidth > page.clientWidth ? ["the page scrolls sideways"] : [],
        ...all("img").filter((image) => !image.naturalWidth || !image.alt)
            .map((image) => `no picture or no alt text: ${image.src.slice(0, 60)}`),
        ...all(".math")
            .filter((math) => !math.querySelector("svg")
                || math.querySelector("[data-mjx-error], [fill=red]"))
            .map((math) => `unrendered maths: ${math.textContent}`),
    ];
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "some one" / "banks"
    assert main(["site", str(folder)]) == 0
    return folder


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        """A line for each request would bury a failure."""


@pytest.fixture
def hosted(site):
    """The site's address below a sub-path of a plain web server."""
    handler = partial(QuietHandler, directory=site.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/some%20one/banks/"
        server.shutdown()


def test_no_link_or_anchor_is_broken(page, site, hosted):
    page.route("**/mathjax/*", lambda route: route.abort())  # slow, and it makes no links
    links, anchors = {}, {}
    for name in PAGES:
        page.goto(hosted + name)
        anchors[name] = page.eval_on_selector_all("[id]", "all => all.map(node => node.id)")
        found = page.eval_on_selector_all("[href], [src]", "all => all.map(n => n.href || n.src)")
        links |= {link: name for link in found if link.startswith("http://127.0.0.1")}
    files = {path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file()}
    broken = []
    for link, source in links.items():
        target, anchor = map(unquote, urldefrag(link.removeprefix(hosted)))
        if target not in files or anchor and anchor not in anchors.get(target, []):
            broken.append(f"{source} -> {link.removeprefix(hosted)}")
    assert not broken, "\n".join(broken)
    assert {hosted + name for name in PAGES} <= set(links), "nothing leads to one of the pages"
    assert page.blocked == []


@pytest.mark.parametrize("name", PAGES)
def test_page_reads_on_a_phone_from_a_file(page, site, name):
    page.set_viewport_size({"width": 375, "height": 667})
    page.goto((site / name).as_uri())
    assert page.evaluate(FAULTS) == []
    assert page.blocked == []


def test_a_reader_turns_the_page_and_takes_the_notebook(page, hosted):
    page.goto(hosted)
    page.get_by_role("link", name="00 · Start here").first.click()  # the lesson, not its plan
    page.locator("a[rel=next]").click()
    page.wait_for_selector(".display svg")
    assert page.locator("h1").inner_text().startswith("01")
    assert "$100m of loans and owes its depositors $95m" in page.locator("main").inner_text()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download this notebook").click()
    assert download.value.path().read_bytes() == find_lesson(1).read_bytes()


def test_dark_mode_swaps_ink_and_paper(page, site):
    page.goto((site / "index.html").as_uri())
    lightness = """() => ["color", "backgroundColor"].map((name) =>
        Math.min(...getComputedStyle(document.body)[name].match(/\\d+/g)))"""
    ink, paper = page.evaluate(lightness)
    assert paper - ink > 180
    page.emulate_media(color_scheme="dark")
    ink, paper = page.evaluate(lightness)
    assert ink - paper > 180
