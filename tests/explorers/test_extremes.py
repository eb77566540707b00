"""Drive every control of every explorer in the lessons to its ends."""

import re

import numpy as np
import pytest
from matplotlib.text import Text

from bankput.explorers.controls import Slider
from tests.lesson_runs import LESSONS, corners, run_lesson


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_corner_has_a_reading_and_keeps_its_marks_in_sight(lesson):
    for name, explorer in run_lesson(lesson).explorers.items():
        for settings in corners(explorer):
            explorer.set(**settings)
            where = f"{name} at {settings}: {explorer.reading}"
            assert not re.search(r"No answer|\bnan\b|\binf\b|-0\.0 ", explorer.reading), where
            for ax in explorer.figure.axes:
                for line in (line for line in ax.lines if line.get_transform() is ax.transData):
                    points = line.get_xydata()
                    points = points[np.isfinite(points).all(axis=1)]
                    if ax.get_yscale() == "log" and len(points) > 1:  # curves may sink; dots not
                        points = points[points[:, 1] >= ax.get_ylim()[0]]
                    inside = ax.transAxes.inverted().transform(ax.transData.transform(points))
                    assert (np.abs(inside - 0.5) < 0.502).all(), where
        explorer.reset()


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_control_changes_the_picture(lesson):
    for name, explorer in run_lesson(lesson).explorers.items():
        for key, control in explorer.controls.items():
            ends = (explorer.start | {key: end} for end in control.ends[:2])
            pictures = {explorer.set(**at).pixels().tobytes() for at in ends}
            if name != "unravelling" or key != "tolerance":  # it acts from round 1 on
                assert len(pictures) == 2, f"{name}: {key}"
            if isinstance(control, Slider):
                steps = (control.start - control.low) / control.step
                assert steps == pytest.approx(round(steps)), f"{name}: {key} starts off its steps"
        explorer.reset()


@pytest.mark.parametrize("lesson", LESSONS)
def test_titles_labels_and_legends_fit_in_the_figure(lesson):
    run = run_lesson(lesson)
    for name, picture in run.pictures.items():
        if name in run.explorers:  # it may last have been drawn at another setting
            picture.pixels()
        figure = picture.figure
        titles = [t for ax in figure.axes for t in ax.get_children() if isinstance(t, Text)]
        labels = [axis.label for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)]
        assert len(picture.alt) > 30 and all(ax.get_title("left") for ax in figure.axes), name
        for artist in [*(t for t in titles + labels if t.get_text()), *figure.legends]:
            box = artist.get_window_extent()
            assert all(figure.bbox.contains(*corner) for corner in box.corners()), (name, artist)
