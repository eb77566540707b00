"""Find an exercise by its number and check an answer to it."""

import re
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from bankput.exercises.kinds import Exercise, Verdict


def check(exercise: str, answer: Any) -> Verdict:
    """Say whether `answer` solves an exercise such as "1.2", and if not, the likely reason.

    >>> check("1.1", ...)
    Not tried yet. Replace the ... with your answer and run the cell again.
    """
    match = re.fullmatch(r"(\d{1,2})\.\d+[a-z]?", str(exercise))
    known = exercises_of(int(match[1])) if match else {}
    if str(exercise) not in known:
        hint = f"This lesson has {', '.join(known)}." if known else 'Name it like "1.2".'
        raise ValueError(f"There is no exercise {exercise!r}. {hint}")
    return known[str(exercise)].judge(answer)


def exercises_of(lesson: int) -> dict[str, Exercise]:
    """Return a lesson's exercises by number.

    >>> "1.1" in exercises_of(1)
    True
    """
    module = f"bankput.exercises.lesson{lesson:02}"
    return import_module(module).EXERCISES if find_spec(module) else {}
