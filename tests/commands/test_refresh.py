import nbformat
import pytest

from bankput.commands.refresh import refresh


def written(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    return path


def test_it_stores_a_picture_for_a_widget_and_a_second_run_changes_nothing(tmp_path):
    path = written(tmp_path / "a.ipynb", "import bankput as bp\nbp.explore(lambda x: x, x=(0, 1))")
    assert refresh(path)
    assert set(nbformat.read(path, 4).cells[0].outputs[0].data) == {"image/png", "text/plain"}
    assert "widget" not in path.read_text(encoding="utf-8")
    assert not refresh(path)


def test_a_failing_notebook_is_left_as_it_was(tmp_path):
    path = written(tmp_path / "a.ipynb", "print(1)", "1 / 0")
    before = path.read_bytes()
    with pytest.raises(ValueError, match="a.ipynb failed"):
        refresh(path)
    assert path.read_bytes() == before
