"""The line that a student's notebook prints for each answer: writing it, and reading it back.

The line is plain printed text, because that survives every notebook editor. It is a stored
format, described in docs/homework.md.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from bankput.exercises.answers import as_number, described, is_blank

FORMAT = 1
CODE = re.compile(r"bankput-hw(\d{1,4})-[0-9a-f]{12}")
_LINE = re.compile(
    rf"Recorded (Q\w{{1,8}}) = (nothing|-?\d+(?:\.\d+)?(?:e[-+]\d+)?) +\[({CODE.pattern})\]"
)


@dataclass(frozen=True)
class Sheet:
    """One student's answer sheet. It knows no answers, so it cannot give any away.

    >>> sheet = Sheet("bankput-hw1-0123456789ab", "Q1a Q1b")
    >>> sheet.record("Q1a", 12.5)
    Recorded Q1a = 12.5   [bankput-hw1-0123456789ab]
    >>> sheet.progress()
    No answer yet to Q1b.
    """

    code: str
    questions: str
    _answered: dict[str, bool] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        if not CODE.fullmatch(self.code):
            raise ValueError("The sheet's code was changed. Copy this cell from your original.")
        if is_newer(self.code):
            raise ValueError("This homework needs a newer bankput. Update your copy of the course.")

    def record(self, question: str, answer: Any = ...) -> None:
        """Print the line from which `answer` will be marked."""
        if not isinstance(question, str) or question not in self.questions.split():
            raise ValueError(
                "Give the question in quotes and then your answer, as in "
                f'sheet.record("{self.questions.split()[0]}", 12.3). '
                f"The questions are {self.questions}."
            )
        number = as_number(answer)
        if is_blank(answer):
            print("Replace the ... with your answer and run the cell again.")
        elif number is None:
            print(f"One number is wanted, but {described(answer)}")
        self._answered[question] = number is not None
        shown = "nothing" if number is None else f"{number:.10g}"
        print(f"Recorded {question} = {shown}   [{self.code}]")

    def progress(self) -> None:
        """Say which questions still have no answer."""
        if left := [label for label in self.questions.split() if not self._answered.get(label)]:
            print(f"No answer yet to {', '.join(left)}.")
        else:
            print("Every question has an answer. Save the notebook and hand it in.")


def read_lines(printed: str) -> list[tuple[str, str, float | None]]:
    """Find each recorded answer in a cell's output: its sheet's code, its question, its number.

    >>> read_lines("42\\nRecorded Q1a = 12.5   [bankput-hw1-0123456789ab]\\n")
    [('bankput-hw1-0123456789ab', 'Q1a', 12.5)]
    """
    return [
        (line[3], line[1], None if line[2] == "nothing" else float(line[2]))
        for line in _LINE.finditer(printed)
    ]


def is_newer(code: str) -> bool:
    """Tell whether a sheet's code comes from a later format than this version knows.

    >>> is_newer("bankput-hw2-0123456789ab")
    True
    """
    found = CODE.fullmatch(code)
    return found is not None and int(found[1]) > FORMAT
