"""Checks for lesson 08: one day in a window, jumps, runs and premiums through the cycle."""

from math import log, sqrt

from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.jumps import jump_put


def _window(day: float) -> float:
    return sqrt((89 * 0.3**2 + 252 * day**2) / 90)


def _premium(frequency: float, size: float) -> float:
    return 1e4 * jump_put(100, 92, 0.02, jump_frequency=frequency, jump_size=size) / 92


EXERCISES: dict[str, Exercise] = {
    "8.1": Number(
        _window(log(0.5)),
        "One day has quadrupled it.",
        {
            "Use the log return, ln(0.5), not −50%.": _window(0.5),
            "That is the variance. Take its square root.": _window(log(0.5)) ** 2,
            "Multiply the day's squared return by 252 to make it yearly.": (
                _window(log(0.5) / sqrt(252))
            ),
        },
    ),
    "8.2": Number(
        _premium(1 / 25, -0.2),
        "Almost all of that comes from the jump.",
        {
            "The frequency is jumps a year: 1/25, not 0.25.": _premium(0.25, -0.2),
            "That has the assets jumping up. A fall is k = −0.2.": _premium(1 / 25, 0.2),
            "Divide by the liabilities, not the assets.": _premium(1 / 25, -0.2) * 0.92,
        },
        tolerance=0.01,
    ),
    "8.3": Function(
        lambda A, L, discount: (A - L) / L * (1 - discount) / discount,
        [(100, 95, 0.1), (210, 195, 0.15), (500, 480, 0.3)],
        "A deeper discount means that a smaller run will do.",
        {
            "That is an amount. Divide by L.": lambda a, owed, cut: (a - owed) * (1 - cut) / cut,
            "That is the assets sold. They raise only 1 − discount on the dollar.": (
                lambda a, owed, cut: (a - owed) / owed / cut
            ),
        },
    ),
    "8.4": Judgement(
        "a",
        {
            "a": "It would deepen the cycle that it is meant to insure against.",
            "b": "Look at the end of 2006: every Ronn–Verma premium rounds to zero.",
            "c": "They are fair only if the model is right, and a bill must also be payable.",
        },
    ),
}
