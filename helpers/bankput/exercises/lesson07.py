"""Checks for lesson 07: the fund's payment, its value and the Regulation's shares."""

from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.contributions import allocate
from bankput.models.srf import srf_capped_payoff, srf_losses, srf_value


def _cover(A: float, L: float, W: float, sigma: float, bail_in: float, cap: float) -> float:
    return srf_capped_payoff(A, L, W, sigma, bail_in=bail_in, cap=cap)


EXERCISES: dict[str, Exercise] = {
    "7.1": Number(
        srf_losses(405, 460, 500).fund,
        "Creditors bear the first €40bn.",
        {
            "That is the whole shortfall. The bail-in comes first.": 460 - 405,
            "That is the cap. Is there that much left after the bail-in?": 0.05 * 500,
            "The 8% is of the whole balance sheet, not the debt.": srf_losses(405, 460, 460).fund,
        },
    ),
    "7.2": Function(
        _cover,
        [(100, 95, 105, 0.1, 0.08, 0.05), (90, 95, 100, 0.2, 0.04, 0.1)],
        "The second put takes back everything beyond the cap.",
        {
            "That caps the price, as equation 7 does. Subtract a second put.": (
                lambda a, debt, w, s, first, cap: srf_value(a, debt, w, s, 1, 0, 0, first, cap)
            ),
            "The bail-in and the cap are fractions of W, not of L.": (
                lambda a, debt, w, s, first, cap: _cover(a, debt, debt, s, first, cap)
            ),
        },
    ),
    "7.3": Number(
        allocate(60, [100, 200, 300], [9, 3, 1])[0],
        "It has a sixth of the debt and pays about a quarter of the bill.",
        {
            "That ignores the risk factor.": allocate(60, [100, 200, 300], 1)[0],
            "That uses the raw scores. Stretch them to run from 0.8 to 1.5.": 60 * 900 / 1800,
            "That ignores the banks' sizes.": allocate(60, 1, [9, 3, 1])[0],
        },
    ),
    "7.4": Judgement(
        "c",
        {
            "a": "Averaging removes the saw-tooth, but both trees may lie below the limit.",
            "b": "One more step moved the answer by a quarter. The next may move it back.",
            "c": "A gap that large shows that neither tree has converged.",
        },
    ),
}
