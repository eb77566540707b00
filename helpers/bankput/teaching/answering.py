"""An exercise as a form in a page. Its values and diagnoses are those of the notebook's check."""

import json
from typing import Any

import numpy as np

from bankput.exercises.checking import exercises_of
from bankput.exercises.kinds import Judgement, Number
from bankput.exercises.names import labels_in
from bankput.exercises.slips import ROUNDING, scale_slips
from bankput.teaching import markup
from bankput.teaching.publishing import render

_NOTEBOOK = '<p class="notice">This exercise is code, so it is checked in the notebook.</p>'


def answer_form(code: str) -> str:
    """Return the HTML for an exercise's cell: a form if a page can check it, or else its code."""
    label = next(iter(labels_in(code)), "")
    exercise = exercises_of(int(label.partition(".")[0])).get(label) if label else None
    if isinstance(exercise, Judgement):
        verdicts = {letter: exercise.judge(letter) for letter in exercise.replies}
        replies = {letter: [it.status, it.message] for letter, it in verdicts.items()}
        values: dict[str, Any] = {"terms": {"replies": replies}, "letters": replies, "boxes": []}
    elif isinstance(exercise, Number):
        terms = number_terms(exercise)
        boxes = terms["names"] if len(terms["expected"]) > 1 else ["Your answer"]
        values = {"terms": terms, "letters": [], "boxes": boxes}
    else:
        return markup.code(code) + _NOTEBOOK
    values["terms"] = json.dumps(values["terms"])
    return render("answer.html", label=label, **values).decode()


def number_terms(exercise: Number) -> dict[str, Any]:
    """Return what `judging.js` needs to give the verdicts that `Number.judge` gives."""
    expected = np.ravel(exercise.expected).astype(float)
    return {
        "expected": expected.tolist(),
        "mistakes": [
            [why, np.broadcast_to(np.ravel(value), expected.size).astype(float).tolist()]
            for why, value in exercise.mistakes.items()
        ],
        "slips": list(scale_slips(exercise.unit).items()),
        "unitless": list(scale_slips("").items()) if expected.size > 1 else [],
        "names": list(exercise.names) or [f"Number {n + 1}" for n in range(expected.size)],
        "praise": exercise.praise,
        "tolerance": exercise.tolerance,
        "mayRound": exercise.may_round,
        "rounding": ROUNDING,
    }
