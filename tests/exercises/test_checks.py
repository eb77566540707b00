import numpy as np
import pandas as pd
import pytest

import bankput as bp
from bankput.exercises.checking import exercises_of
from bankput.exercises.kinds import Function, Judgement, Number
from tests.lesson_runs import LESSONS

EXERCISES = {name: item for n in LESSONS for name, item in exercises_of(n).items()}


@pytest.mark.parametrize("name", EXERCISES)
def test_each_known_mistake_gets_its_own_diagnosis(name):
    exercise = EXERCISES[name]
    if isinstance(exercise, Judgement):
        slips = {why: key for key, why in exercise.replies.items() if key != exercise.expected}
    else:
        slips = exercise.mistakes
    assert slips and bp.check(name, exercise.expected)
    assert bp.check(name, ...).status == "untried"
    for reason, answer in slips.items():
        verdict = bp.check(name, answer)
        assert verdict.status == "wrong" and verdict.message.startswith(reason)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (5, "100 times too large"),
        (500, "basis points"),
        (-0.05, "sign"),
        (0.0505, "close"),
        (0.07, "too high"),
        ("5%", "it is text"),
        ((1, 234), "comma"),
        (np.nan, "it is nan"),
        (True, "type bool"),
        (bp.ronn_verma(5, 0.5, 95), "whole result"),
    ],
)
def test_a_wrong_number_gets_the_likely_reason(answer, words):
    verdict = Number(0.05).judge(answer)
    assert verdict.status == "wrong" and words in verdict.message


def test_an_answer_may_be_rounded_unless_that_hides_a_mistake():
    assert Number(18.33).judge(18) and Number([0.0282, 0.2318]).judge([0.028, 0.23])
    assert not Number(18.33).judge(19) and not Number(18.33, may_round=False).judge(18)
    assert "more digits" in Number(0.00243).judge(0.002).message
    assert not Number(18.33, mistakes={"No discounting.": 17.7}).judge(18)
    assert "wrong order" in Number([1.0, 2.0]).judge([2, 1]).message


def test_any_kind_of_number_is_accepted():
    assert all(Number(0.05).judge(x) for x in (0.0501, np.float32(0.05), pd.Series([0.05])))
    pair = Number([1.0, 2.0])
    assert pair.judge((1, 2)) and pair.judge(pd.Series([1, 2])) and not pair.judge([2, 1])
    assert "Give 2 numbers" in pair.judge(1).message
    assert pair.judge([1, ...]).status == "untried"


def test_a_function_is_judged_kindly():
    def stub(x): ...

    def forgetful(x):
        x = 2 * abs(x)

    double = Function(lambda x: 2 * x, [(1,), (3,)])
    assert double.judge(stub).status == double.judge(lambda x: ...).status == "untried"
    assert "`return`" in double.judge(forgetful).message
    assert "without brackets" in double.judge(6).message
    assert "x = 3 it stops with ZeroDivisionError" in double.judge(lambda x: 4 / (3 - x)).message
    assert "x = 3 it gives 4, not 6" in double.judge(lambda x: x + 1).message


def test_a_learners_error_stays_text():
    def hostile(x):
        raise ValueError("<script>")

    assert "<script>" not in Function(abs, [(1,)]).judge(hostile)._repr_html_()


@pytest.mark.parametrize(
    ("name", "words"), [("1.9", "has 1.1, 1.2"), ("77.1", "Name it"), (3, "Name")]
)
def test_an_unknown_exercise_says_what_exists(name, words):
    with pytest.raises(ValueError, match=words):
        bp.check(name, 1)
