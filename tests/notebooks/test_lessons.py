"""What nbval does not see: the stored form, the pictures, the solutions and the lesson's shape."""

import base64
import io
import re
from importlib.metadata import version

import nbformat
import numpy as np
import pytest
from PIL import Image

from bankput.commands.refresh import METADATA, PERSONAL
from bankput.exercises.checking import exercises_of
from bankput.lessons import course_root, find_lesson
from tests.lesson_runs import LESSONS, prose, read_cells, run_lesson

pytestmark = pytest.mark.parametrize("lesson", LESSONS)


def outputs(lesson):
    return [output for cell in read_cells(lesson) for output in cell.get("outputs", [])]


def test_it_is_fully_executed_and_stripped(lesson):
    notebook = nbformat.read(find_lesson(lesson), as_version=4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert notebook.metadata == METADATA
    assert all(set(cell.metadata) <= {"slide", "tags"} for cell in notebook.cells)
    for cell in code:
        if PERSONAL in cell.metadata.get("tags", []):
            assert not cell.outputs and re.search(r"bp\.(check_setup|progress)\(", cell.source)
        else:
            assert cell.outputs or not re.search(r"print\(|show\.|bp\.check\(", cell.source)
        assert "NBVAL" not in cell.source.upper()
    for output in outputs(lesson):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert set(output.get("data", {})) <= {"text/plain", "text/html", "image/png"}
        words = output.get("text", "") + output.get("data", {}).get("text/plain", "")
        assert not re.search(r"site-packages|ipykernel_|/tmp/|/home/|0x[0-9a-f]{6}", words)


def test_the_stored_pictures_are_what_the_code_draws(lesson):
    pins = (course_root() / "requirements.txt").read_text(encoding="utf-8")
    if f"matplotlib=={version('matplotlib')}" not in pins:
        pytest.skip("Pictures are compared only at the pinned matplotlib, whose layout they have.")
    stored = [o.data["image/png"] for o in outputs(lesson) if "image/png" in o.get("data", {})]
    for png, (name, fresh) in zip(stored, run_lesson(lesson).pngs.items(), strict=True):
        # Shrunk, so that anti-aliasing may differ between systems but a moved line may not.
        old, new = (
            np.asarray(Image.open(io.BytesIO(data)).reduce(3), dtype=int)
            for data in (base64.b64decode(png), fresh)
        )
        assert np.abs(old - new).max() < 60, f"{name} is stale: run bankput refresh {lesson}"


def test_it_has_the_shape_of_a_lesson(lesson):
    text, run = prose(lesson), run_lesson(lesson)
    assert not re.search(r"</summary>(?!\n\n)|<img|!\[|\\newcommand", text)
    assert text.count("<details>") == text.count("</details>")
    assert text.count("**Before you") == text.count("What happens, and why") == len(run.explorers)
    assert all(part in text for part in ("**You need:**", "**Time:**", "**Next:**"))
    assert all(int(minutes) <= 75 for minutes in re.findall(r"(\d+) minutes", run.cells[0].source))
    # JupyterLab pairs up even escaped dollar signs as maths, unless each is in its own element.
    for paragraph in text.replace(r"<span>\$</span>", "").split("\n\n"):
        assert r"\$" not in paragraph and paragraph.count("$") % 2 == 0, paragraph
    if lesson:
        assert len(run.explorers) >= 2 and len(exercises_of(lesson)) >= 4
        parts = ("**From last time.**", "**Build it.**", "## What to remember", "leaves out")
        assert all(part in text for part in (*parts, "**Source"))
        core, _, appendix = text.partition("\n## Appendix")
        assert "**Next:**" in core and "**Exercise" not in appendix
        assert not appendix or appendix.startswith(" (optional)")
        assert core.index("**Exercise") < len(core) / 3, "the first exercise comes too late"
