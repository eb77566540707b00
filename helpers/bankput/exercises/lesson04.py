"""Checks for lesson 04: equity volatility, forbearance and the sound-bank short cut."""

from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.ronn_verma import ronn_verma

_LEHMAN = ronn_verma(34.7, 0.51, 666, forbearance=0.97)

EXERCISES: dict[str, Exercise] = {
    "4.1": Number(
        0.025 * 252**0.5,
        "Volatility grows with the square root of time.",
        {
            "Multiply by the square root of 252: it is variances that add.": 0.025 * 252,
            "Count the 252 trading days, not calendar days.": 0.025 * 365**0.5,
            "That is the variance. Take its square root.": 0.025**2 * 252,
        },
    ),
    "4.2": Number(
        1e4 * _LEHMAN.premium,
        "Forbearance multiplies this premium by more than ten.",
        {
            "That has no forbearance.": 1e4 * ronn_verma(34.7, 0.51, 666).premium,
            "Forbearance lowers the equity's strike only. Leave the liabilities at 666.": (
                1e4 * ronn_verma(34.7, 0.51, 0.97 * 666).premium
            ),
            "That is the default probability, not the premium.": 1e4 * _LEHMAN.default_probability,
        },
    ),
    "4.3": Function(
        lambda E, sigma_E, L: ronn_verma(E, sigma_E, L).asset_volatility,
        [(10, 0.15, 90), (25, 0.1, 100), (6, 0.12, 120)],
        "For sound banks that matches the full solution.",
        {
            "Divide by the assets, E + L, not by the liabilities.": lambda e, s, owed: s * e / owed,
            "That is upside down: assets are calmer than equity.": (
                lambda e, s, owed: s * (e + owed) / e
            ),
        },
    ),
    "4.4": Judgement(
        "b",
        {
            "a": "In the model a bank can fail only at the audit, and the odds are not a forecast.",
            "b": "It is a pricing weight for one date, a year away.",
            "c": "The premium is the probability times the fraction lost in a failure.",
        },
    ),
}
