"""Checks for lesson 05: distance to default, the adjusted volatility and a refitted curve."""

import numpy as np

from bankput.data.published import load_table
from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.braun import braun
from bankput.models.options import distance
from bankput.models.translation import fit_translation

_TABLE = load_table("braun_table_1")


def _adjusted(A: float, L: float, PD: float, T: float) -> float:
    return braun(A, 0.02, L, T, curve=lambda _: PD).adjusted_volatility


def _refitted(multiple: float) -> float:
    chances = _TABLE.adjusted_pct / 100 * np.where(_TABLE["rank"] <= 4, multiple, 1)
    curve = fit_translation(_TABLE.distance_to_default, chances, relative=True)
    return 1e4 * braun(100, 0.014, 92, curve=curve).premium


EXERCISES: dict[str, Exercise] = {
    "5.1": Number(
        braun(500, 0.02, 455).distance_to_default,
        "That is between BBB+ and BBB.",
        {
            "That is d2. KMV's distance has no logarithm.": distance(np.log(500 / 455), 0.02),
            "It is the assets that vary: divide by Aσ, not Lσ.": 45 / (455 * 0.02),
            "You used σ² for σ.": 45 / (500 * 0.02**2),
        },
    ),
    "5.2": Function(
        _adjusted,
        [(100, 92, 0.0004, 2), (100, 95, 0.02, 0.5), (500, 455, 0.3, 1)],
        "That is the positive root.",
        {
            "That is σ√T. Divide by √T.": lambda a, owed, p, t: _adjusted(a, owed, p, 1),
            "Divide by √T, not by T.": lambda a, owed, p, t: _adjusted(a, owed, p, 1) / t,
            "Mind the sign: z is minus N_inverse(PD).": (
                lambda a, owed, p, t: _adjusted(a, owed, 1 - p, t)
            ),
        },
    ),
    "5.3": Number(
        _refitted(1 / 3),
        "Four assumed numbers decide this premium.",
        {
            "That is the printed curve. Pass yours in.": 1e4 * braun(100, 0.014, 92).premium,
            "That fits the original figures. Fit `chances`.": _refitted(1),
        },
        tolerance=0.02,
    ),
    "5.4": Judgement(
        "b",
        {
            "a": "The observed defaults stop at a distance of 4.38. What lies below that?",
            "b": "Trust the distance more than the price.",
            "c": "The standard premium still has a thin tail. Both can be wrong.",
        },
    ),
}
