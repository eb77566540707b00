"""The three kinds of exercise, and how each judges an answer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from inspect import signature
from typing import Any, Literal

import numpy as np

from bankput.exercises.answers import as_number, described, is_blank
from bankput.models.inputs import Values
from bankput.models.results import html_text

_OPENINGS = {"right": "Right.", "wrong": "Not yet.", "untried": "Not tried yet."}
_COLOURS = {"right": "#009E73", "wrong": "#D55E00", "untried": "#B3B3B3"}
_SCALES = {
    100: "That is 100 times too large. Did you give a percentage where a decimal is wanted, "
    "or basis points for percent?",
    0.01: "That is 100 times too small. Check the unit: 0.01 is 1%, which is 100 bp.",
    1e4: "That is 10,000 times too large. Did you give basis points where a decimal is wanted?",
    1e-4: "That is 10,000 times too small. Multiply a decimal by 10,000 to get basis points.",
    1e3: "That is 1,000 times too large. Check the unit of money that the question asks for.",
    1e-3: "That is 1,000 times too small. Check the unit of money that the question asks for.",
    -1: "The size is right but the sign is not. Check the order of a subtraction.",
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """What a check says. It is true when the answer is right.

    >>> Verdict("wrong", "That is the call, not the put.")
    Not yet. That is the call, not the put.
    """

    status: Literal["right", "wrong", "untried"]
    message: str

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return f"{_OPENINGS[self.status]} {self.message}".strip()

    def _repr_html_(self) -> str:
        return (
            f'<div style="border-left:4px solid {_COLOURS[self.status]};padding:0.2em 0.8em">'
            f"<b>{_OPENINGS[self.status]}</b> {html_text(self.message)}</div>"
        )


_UNTRIED = Verdict("untried", "Replace the ... with your answer and run the cell again.")


@dataclass(frozen=True)
class Number:
    """An exercise answered by a number, or by one per bank.

    `mistakes` maps each likely reason for a wrong answer to the value that it leads to.

    >>> Number(5.0, "Well priced.", {"That is the call.": 7.0}).judge(7.01)
    Not yet. That is the call.
    """

    expected: Values
    praise: str = ""
    mistakes: Mapping[str, Values] = field(default_factory=dict)
    tolerance: float = 0.005  # relative
    may_round: bool = True  # by up to 5%, unless a known mistake rounds to the same number

    def judge(self, answer: Any) -> Verdict:
        """Compare `answer` with the expected value, then with each known mistake."""
        count = np.size(self.expected)
        parts = list(answer) if count > 1 and np.iterable(answer) else [answer]
        if any(map(is_blank, parts)):
            return _UNTRIED
        if len(parts) != count:
            return Verdict("wrong", f"Give {count} numbers in a list, with no commas inside them.")
        numbers = [as_number(part) for part in parts]
        if None in numbers:
            problem = described(parts[numbers.index(None)])
            return Verdict("wrong", f"A number is wanted, but {problem}")
        rounded = self.may_round and _rounds_to(numbers, self.expected)
        doubtful = any(_rounds_to(numbers, slip) for slip in self.mistakes.values())
        if _close(numbers, self.expected, 0.05 if rounded and not doubtful else self.tolerance):
            return Verdict("right", self.praise)
        reason = _diagnosis(numbers, self.expected, self.mistakes, self.tolerance)
        if not reason and count > 1 and _close(numbers[::-1], self.expected, self.tolerance):
            reason = "Those are the right numbers in the wrong order."
        if not reason and (rounded or _close(numbers, self.expected, 4 * self.tolerance)):
            reason = "That is close. Keep more digits, in the answer and along the way."
        got, wanted = next(
            pair
            for pair in zip(numbers, np.ravel(self.expected), strict=True)
            if not _close(pair[0], pair[1], self.tolerance)
        )
        return Verdict("wrong", reason or f"{got:,.6g} is too {'high' if got > wanted else 'low'}.")


@dataclass(frozen=True)
class Function:
    """An exercise answered by a function, which is tried on `cases` against `expected`.

    >>> Function(lambda x: 2 * x, cases=[(1,), (3,)]).judge(lambda x: x + x)
    Right.
    """

    expected: Callable[..., Any]
    cases: Sequence[tuple[Any, ...]]
    praise: str = ""
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    tolerance: float = 1e-4  # relative

    def judge(self, answer: Any) -> Verdict:
        """Call `answer` on every case, and compare as `Number` does."""
        if is_blank(answer):
            return _UNTRIED
        if not callable(answer):
            return Verdict("wrong", "Pass the function itself: its name, without brackets.")
        results = []
        for case in self.cases:
            try:
                with np.errstate(all="ignore"):
                    result = answer(*(np.copy(x) if np.ndim(x) else x for x in case))
            except Exception as error:  # a learner's function can fail in any way
                problem = f"{type(error).__name__}: {error}"
                return Verdict("wrong", f"For {self._shown(case)} it stops with {problem}")
            if result is ... or (result is None and _is_stub(answer)):
                return _UNTRIED
            if result is None:
                return Verdict("wrong", "It gives nothing back. Does it end with `return`?")
            if (number := as_number(result)) is None:
                problem = f"it should give one number, but {described(result)}"
                return Verdict("wrong", f"For {self._shown(case)} {problem}")
            results.append(number)
        expected = self._values(self.expected)
        if _close(results, expected, self.tolerance):
            return Verdict("right", self.praise)
        mistakes = {reason: self._values(slip) for reason, slip in self.mistakes.items()}
        reason = _diagnosis(results, expected, mistakes, self.tolerance)
        got, wanted, case = next(
            row
            for row in zip(results, expected, self.cases, strict=True)
            if not _close(row[0], row[1], self.tolerance)
        )
        example = f"For {self._shown(case)} it gives {got:.6g}, not {wanted:.6g}."
        return Verdict("wrong", f"{reason} {example}".strip())

    def _values(self, function: Callable[..., Any]) -> list[float]:
        return [float(function(*case)) for case in self.cases]

    def _shown(self, case: tuple[Any, ...]) -> str:
        named = zip(signature(self.expected).parameters, case, strict=False)
        return ", ".join(
            f"{name} = {value}" if np.size(value) < 7 else f"{name} = {np.size(value)} values"
            for name, value in named
        )


@dataclass(frozen=True)
class Judgement:
    """An exercise answered by a letter. `replies` says why each option is right or wrong.

    >>> Judgement("b", {"a": "Too hopeful.", "b": "It can fail."}).judge("B")
    Right. It can fail.
    """

    expected: str
    replies: Mapping[str, str]

    def judge(self, answer: Any) -> Verdict:
        """Reply to the option that `answer` names."""
        if is_blank(answer):
            return _UNTRIED
        letter = answer.strip(" ().").lower() if isinstance(answer, str) else ""
        if letter not in self.replies:
            letters = ", ".join(f'"{option}"' for option in self.replies)
            return Verdict("wrong", f"Answer with one letter in quotes: {letters}.")
        return Verdict("right" if letter == self.expected else "wrong", self.replies[letter])


Exercise = Number | Function | Judgement


def _is_stub(function: Any) -> bool:
    """Tell a body of `...` or `pass`, which uses no name, from a forgotten `return`."""
    code = getattr(function, "__code__", None)
    return code is not None and len(code.co_code) <= 8


def _close(got: Any, wanted: Any, tolerance: float) -> bool:
    return bool(np.allclose(got, wanted, rtol=tolerance, atol=1e-12))


def _rounds_to(numbers: Any, exact: Any) -> bool:
    """Say whether each of `numbers` is `exact`, rounded to four significant digits or fewer."""

    def rounded(number: float, value: float) -> bool:
        return any(float(f"{value:.{digits}g}") == number for digits in range(1, 5))

    return all(map(rounded, numbers, np.ravel(exact)))


def _diagnosis(got: Any, expected: Any, mistakes: Mapping[str, Any], tolerance: float) -> str:
    scaled = {reason: np.multiply(expected, scale) for scale, reason in _SCALES.items()}
    suspects = {**mistakes, **scaled}
    return next((why for why, value in suspects.items() if _close(got, value, tolerance)), "")
