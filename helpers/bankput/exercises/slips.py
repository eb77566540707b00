"""Recognise a wrong answer: a known mistake, the wrong unit or the wrong sign, rounded or not."""

from collections.abc import Mapping
from functools import cache
from math import isclose
from typing import Any

import numpy as np

# The units that a learner may confuse, each with its size and the words for it.
_FAMILIES = (
    {"decimal": (1, "a decimal"), "percent": (1e-2, "percent"), "bp": (1e-4, "basis points")},
    {
        "money": (1, "the full amount"),
        "thousands": (1e3, "thousands"),
        "millions": (1e6, "millions"),
        "billions": (1e9, "billions"),
    },
)
UNITS = ("", "number", *(unit for family in _FAMILIES for unit in family))
ROUNDING = 0.05  # the most that rounding may move an answer
_SIGN = "The size is right but the sign is not. Check the order of a subtraction."


@cache
def scale_slips(unit: str) -> Mapping[str, float]:
    """Map the diagnosis of each slip of unit, scale or sign to what it multiplies an answer by.

    >>> next(iter(scale_slips("decimal").items()))
    ('That is in percent, and the question asks for a decimal. Divide by 100.', 100.0)
    """
    slips = {}
    for family in (family for family in _FAMILIES if unit in family):
        size, wanted = family[unit]
        for other, words in (terms for name, terms in family.items() if name != unit):
            factor = size / other
            cure = f"Divide by {factor:,.0f}" if factor > 1 else f"Multiply by {1 / factor:,.0f}"
            words = words if other == 1 else f"in {words}"
            slips[f"That is {words}, and the question asks for {wanted}. {cure}."] = factor
    for power in (1, 2, 3, 4, 6, 9):
        advice = "Check the units, and that 0.01 is 1%, which is 100 bp."
        advice = advice if power in (2, 4) else "Check the units and the zeros."
        for word, factor in (("large", 10.0**power), ("small", 10.0**-power)):
            if not np.isclose(list(slips.values()), factor, atol=0).any():
                slips[f"That is {10**power:,} times too {word}. {advice}"] = factor
    return slips | {_SIGN: -1}


def diagnosis(
    got: Any, expected: Any, mistakes: Mapping[str, Any], tolerance: float, unit: str = ""
) -> str:
    """Name the likeliest cause of a wrong answer, or return "" if none fits."""
    fitting = {why: value for why, value in mistakes.items() if is_close(got, value, tolerance)}
    if not fitting:
        scaled = {why: np.multiply(expected, factor) for why, factor in scale_slips(unit).items()}
        fitting = {
            why: value
            for why, value in {**mistakes, **scaled}.items()
            if is_close(got, value, tolerance) or is_rounding(got, value)
        }

    def distance(why: str) -> float:
        pairs = np.broadcast(got, fitting[why])
        return round(float(max(abs(x - value) / (abs(x) + 1e-300) for x, value in pairs)), 9)

    return min(fitting, key=distance, default="")


def is_close(got: Any, wanted: Any, tolerance: float) -> bool:
    """Say whether the numbers agree to a relative tolerance."""
    # An answer is a number or two, for which a loop is quicker than NumPy's functions.
    return all(abs(x - y) <= 1e-12 + tolerance * abs(y) for x, y in np.broadcast(got, wanted))


def is_rounding(got: Any, exact: Any, at_most: float = ROUNDING) -> bool:
    """Say whether each number is `exact` to four significant digits or fewer.

    >>> is_rounding(40, 39.69), is_rounding(39, 39.69)
    (True, False)
    """
    return is_close(got, exact, at_most) and all(
        # Either neighbour counts at a half, which people and binary arithmetic round differently.
        any(
            isclose(float(f"{value * nudge:.{digits}g}"), number, rel_tol=1e-12)
            for digits in range(1, 5)
            for nudge in (1 - 1e-12, 1 + 1e-12)
        )
        for number, value in np.broadcast(got, exact)
    )
