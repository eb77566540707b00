import json

import pytest

import bankput as bp
from bankput.editions import update
from bankput.exercises import record
from bankput.exercises.checking import exercises_of
from bankput.folders import course_files
from tests.lesson_runs import LESSONS

SECOND = "02_two_banks.ipynb"


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """The record of a learner whose notebook is running in their copy."""
    update(tmp_path, course_files())
    monkeypatch.chdir(tmp_path / "notebooks")
    return tmp_path / record.NAME


def test_it_remembers_what_was_right_and_goes_on_from_the_last_lesson_worked_in(stored):
    assert bp.progress().next == "0.1" and not bp.check("0.1", ...) and not stored.exists()
    bp.check("2.9", "b"), bp.check("2.9", "a"), bp.check("2.7", 1)
    now = bp.progress()
    assert now.done[SECOND] == ["2.9"] and "2.7" in now.to_do[SECOND]
    assert now.next == next(iter(exercises_of(2))) and f'href="./{SECOND}"' in now._repr_html_()
    assert json.loads(stored.read_text()) == {
        "format": 1,
        "exercises": {"2.9": "right", "2.7": "wrong"},
    }
    update(stored.parent, course_files())
    assert bp.progress() == now


def test_after_the_last_lesson_it_goes_back_for_what_was_left(stored):
    for label in [label for lesson in LESSONS for label in exercises_of(lesson)][1:]:
        record.note(label, "right")
    assert bp.progress().next == "0.1"
    bp.check("0.1", 3)
    assert bp.progress().next is None and "every exercise" in repr(bp.progress())


@pytest.mark.parametrize(
    "content", [b"", b"\xff\xfe{", b"[]", b'{"format": 1, "exercises": 3}', b"[" * 100_000]
)
def test_a_damaged_record_is_reported_and_set_aside(stored, content):
    stored.write_bytes(content)
    assert "cannot be read" in repr(bp.progress())
    assert bp.check("0.1", 3) and bp.progress().done["00_start_here.ipynb"] == ["0.1"]
    assert stored.with_suffix(".damaged").read_bytes() == content


def test_a_later_format_is_left_alone(stored):
    stored.write_text('{"format": 2}')
    assert bp.check("0.1", 3) and "later version" in repr(bp.progress())
    assert stored.read_text() == '{"format": 2}'


def test_a_record_that_cannot_be_written_does_not_disturb_a_check(stored, monkeypatch):
    def refuse(*_):  # permissions would not stop a superuser
        raise PermissionError("Read-only file system")

    monkeypatch.setattr("pathlib.Path.write_bytes", refuse)
    assert bp.check("0.1", 3) and not stored.exists()
    monkeypatch.setattr("os.access", lambda *_: False)
    assert "read-only" in repr(bp.progress())


def test_a_script_outside_any_copy_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert bp.check("0.1", 3) and not list(tmp_path.iterdir())
    assert "Nothing is recorded" in repr(bp.progress())


def test_it_lists_exactly_the_exercises_that_can_be_checked(stored):
    assert list(bp.progress().to_do.values()) == [list(exercises_of(it)) for it in LESSONS]
