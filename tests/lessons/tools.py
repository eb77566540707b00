"""What each lesson's tests share: reading a figure's marks, and finding a figure in the prose."""

import numpy as np
from pytest import approx
from scipy.stats import lognorm

from tests.lesson_runs import prose, run_lesson


def at(lesson, **settings):
    """Make `test_NAME` a test that receives the axes of the explorer NAME at these settings."""

    def decorate(check):
        def test():
            explorer = run_lesson(lesson).explorers[check.__name__.removeprefix("test_")]
            try:
                check(*explorer.set(**explorer.start | settings).figure.axes)
            finally:
                explorer.reset()

        test.checks_an_explorer = True
        return test

    return decorate


def says(lesson, *phrases):
    """Assert that the lesson's prose holds each phrase, which the caller has worked out afresh."""
    text = prose(lesson).replace(r"<span>\$</span>", "$")
    assert phrases and not [phrase for phrase in phrases if phrase not in text]


def lines(ax):
    return [line.get_xydata().T for line in ax.lines if line.get_animated()]


def labelled(ax, label):
    return next(line.get_xydata().T for line in ax.lines if line.get_label() == label)


def dots(ax):
    return np.array([xy[:, 0] for xy in lines(ax) if xy.shape[1] == 1])


def tops(ax):
    return [patch.get_xy()[2, 1] for patch in ax.patches if patch.get_animated()]


def check_curve(xy, formula, **tolerance):
    assert xy.shape[1] > 2
    assert xy[1] == approx(formula(xy[0]), **{"rel": 1e-6, "abs": 1e-9, **tolerance})


def bell_curve(x, a, sigma, growth=0):
    return lognorm.pdf(x, sigma, scale=a * np.exp(growth - sigma**2 / 2))
