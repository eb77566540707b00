"""Set the homework: each student's notebook, and the key."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from bankput.teaching.homework.drawing import TOLERANCE, Problem, digest, secret_from, set_problem
from bankput.teaching.homework.key import Answer, Entry, Key
from bankput.teaching.homework.questions import QUESTIONS
from bankput.teaching.homework.recording import FORMAT
from bankput.teaching.homework.roster import Student

_INSTRUCTIONS = f"""\
The banks are fictional and the numbers are yours alone. The digit in a question's name is its \
lesson. Rates and volatilities are yearly, and interest is continuously compounded.

1. Run the cell below first, and leave it as it is.
2. In each answer cell, replace the `...` with a number or a calculation, and run the cell. Add \
as many lines and cells of working as you like, and use anything in `bp`.
3. Check the line that starts with `Recorded`. **That line is what is marked.** It does not say \
whether you are right. To change an answer, edit the cell and run it again.

Each question is worth one mark, for an answer within {TOLERANCE:.1%} of the exact one. Give it in \
the unit asked for, and do not round along the way."""
_SET_UP = """\
import numpy as np
from scipy.special import ndtr as N

import bankput as bp
from bankput.teaching.homework import Sheet

sheet = Sheet("{code}", "{labels}")"""
_HANDING_IN = """\
## Handing in

Choose **Kernel → Restart Kernel and Run All Cells**, and read the message below. Then **save**, \
and hand in this `.ipynb` file with its outputs showing. A PDF or a cleared notebook cannot be \
marked."""


def set_homework(
    students: Sequence[Student], labels: Sequence[str], seed: str, title: str
) -> tuple[Key, dict[str, bytes]]:
    """Return the key, and each notebook by its file name, for the questions in `labels`.

    >>> key, notebooks = set_homework([Student("Al Ng")], ["Q1a"], "otter lantern quince", "Week 1")
    >>> list(notebooks) == [key.students[0].file]
    True
    """
    secret, entries, notebooks = secret_from(seed), [], {}
    for student in students:
        who = student.identity
        problems = {label: set_problem(secret, who, label, QUESTIONS[label]) for label in labels}
        # The code covers the wording, so a key can never mark questions that it did not set.
        wording = {label: problem.text for label, problem in problems.items()}
        code = f"bankput-hw{FORMAT}-{digest(secret, who, wording)[:12]}"
        answers = {label: _answer(problem) for label, problem in problems.items()}
        file = f"{student.file_stem}.ipynb"
        entries.append(Entry(student, file, code, answers))
        notebooks[file] = _notebook(title, student, code, problems)
    return Key(title, entries), notebooks


def _answer(problem: Problem) -> Answer:
    def stored(value: float) -> float:
        return float(f"{value:.8g}")  # the last digits differ between systems

    mistakes = {why: stored(value) for why, value in problem.mistakes.items()}
    return Answer(problem.title, problem.unit, problem.solution, stored(problem.answer), mistakes)


def _notebook(title: str, student: Student, code: str, problems: Mapping[str, Problem]) -> bytes:
    who = f"{student.name} ({student.id})" if student.id else student.name
    cells = [
        ("markdown", f"# {_inert(title)}\n\nFor {_inert(who)} · sheet `{code}`\n\n{_INSTRUCTIONS}"),
        ("code", _SET_UP.format(code=code, labels=" ".join(problems))),
    ]
    for label, problem in problems.items():
        # JupyterLab sets the words between two dollar signs as maths, even after a backslash.
        text = problem.text.replace("$", _inert("$"))
        ask = f"## {label} · {problem.title}\n\n{text}\n\n**Answer in {problem.unit}.**"
        name = label.lower()
        cells += [("markdown", ask), ("code", f'{name} = ...\nsheet.record("{label}", {name})')]
    cells += [("markdown", _HANDING_IN), ("code", "sheet.progress()")]
    kernel = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
    # Plain JSON: nbformat would validate every cell of every notebook, which tests do once.
    notebook = {
        "cells": [_cell(number, *cell) for number, cell in enumerate(cells)],
        "metadata": {"bankput_homework": code, "kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode() + b"\n"


def _cell(number: int, kind: str, source: str) -> dict[str, Any]:
    cell = {"cell_type": kind, "id": f"cell-{number}", "metadata": {}, "source": source}
    return cell | {"execution_count": None, "outputs": []} if kind == "code" else cell


def _inert(text: str) -> str:
    """Keep text from being read as Markdown or HTML; the spans keep MathJax out too."""
    special = r"[!-&*+/:-@\[-`{-~]|\.(?=\S)"
    return re.sub(special, lambda c: f"<span>&#{ord(c[0])};</span>", " ".join(text.split()))
