"""Nothing that a lesson shows depends on the last bits of its arithmetic."""

import pickle
import subprocess
import sys

import numpy as np

from bankput.lessons import course_root
from tests.lesson_runs import LESSONS, all_shown, run_lesson


def test_another_processor_prints_the_same_digits_and_plots_the_same_numbers(tmp_path):
    command = [sys.executable, "-m", "tests.other_processor", "1", tmp_path / "shown"]
    subprocess.run(command, cwd=course_root(), check=True)
    moved, nudged = [], 0
    for lesson, there in zip(LESSONS, pickle.loads((tmp_path / "shown").read_bytes()), strict=True):
        for place, (text, lines) in all_shown(run_lesson(lesson)).items():
            other_text, other_lines = there[place]
            if text != other_text:
                moved.append((lesson, place, text, other_text))
            # Equal text may be luck. Numbers that hold to seven digits leave little room for it.
            for ours, theirs in zip(lines, other_lines, strict=True):
                nudged += not np.array_equal(ours, theirs, equal_nan=True)
                if not np.allclose(ours, theirs, rtol=1e-7, atol=1e-11, equal_nan=True):
                    moved.append((lesson, place, np.nanmax(np.abs(ours / theirs - 1))))
    assert not moved
    assert nudged > 100, "the imitation changed nothing"
