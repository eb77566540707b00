"""Which code the lecture view shows, folds and hides."""

import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from bankput.cli import main
from bankput.teaching.lecture import lecture_notebook

FIGURE = [new_output("display_data", {"image/png": "AAAA"})]
PRINTED = [new_output("stream", text="7")]
SLIDE = {"slide": "Headline"}


@pytest.mark.parametrize(
    ("cell", "code", "outputs"),
    [
        (new_code_cell("import numpy"), "hidden", True),
        (new_code_cell("import show\nshow.it()", outputs=FIGURE, metadata=SLIDE), "hidden", True),
        (new_code_cell("A = 1\nshow.it(A)", outputs=FIGURE, metadata=SLIDE), "folded", True),
        (new_code_cell("print(7)", outputs=PRINTED), "folded", True),
        (new_code_cell("%time 7"), "folded", True),
        (new_code_cell("def cost(): ...", metadata=SLIDE), "open", True),
        (new_code_cell("x = ...\nbp.check('1.1', x)", outputs=PRINTED), "hidden", False),
    ],
)
def test_code_is_out_of_the_way_but_still_run(tmp_path, cell, code, outputs):
    path = tmp_path / "lesson.ipynb"
    nbformat.write(new_notebook(cells=[new_markdown_cell("# Title"), cell]), path)
    prepared = lecture_notebook(path).cells[1]
    tags = {"hidden": "", "folded": '<details class="code"', "open": '<details class="code" open'}
    assert prepared.metadata.lecture["html"].partition(">")[0] == tags[code]
    assert prepared.metadata.lecture["outputs"] is outputs
    assert prepared.source == cell.source


def test_an_unknown_lesson_is_explained(capsys):
    assert main(["lecture", "99"]) == 1
    assert "no lesson 99" in capsys.readouterr().err


def test_without_voila_the_remedy_is_named():
    script = (
        "import sys; sys.modules['voila'] = None\n"
        "from bankput.cli import main; sys.exit(main(['lecture', '1']))"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == 1
    assert "'teach' extra" in result.stderr and "Traceback" not in result.stderr
