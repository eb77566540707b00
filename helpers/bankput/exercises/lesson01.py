"""Checks for lesson 01: payoffs, the two-outcome price, the formula and parity."""

from math import exp

from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.options import call_value, put_value

_PER_DEPOSIT = 1e4 / (184 * exp(-0.02))

EXERCISES: dict[str, Exercise] = {
    "1.1": Number(
        put_value(200 * 0.89, 184, 0, maturity=0),
        "The shareholders lose their $16m first.",
        {
            "That is the whole loss. The shareholders bear the first part of it.": 200 * 0.11,
            "That is what the shareholders lose. The guarantor pays the rest.": 200 - 184,
            "It is the assets that fall by 11%, not the deposits.": 184 * 0.11,
        },
    ),
    "1.2": Number(
        (184 - 170) * (210 - 200) / (210 - 170),
        "The risk-neutral chance of the bad year is 25%.",
        {
            "That uses the real probability. A price needs the risk-neutral one.": 0.1 * 14,
            "The odds are not 50–50 here: they must make the assets average 200.": 0.5 * 14,
            "That uses the chance of the good year. The guarantor pays in the bad one.": 0.75 * 14,
        },
    ),
    "1.3": Number(
        put_value(200, 184, 0.06, 2, 0.01) * _PER_DEPOSIT,
        "That buys two years of cover.",
        {
            "You divided by the promise of 184. Discount it to get D.": (
                1e4 * put_value(200, 184, 0.06, 2, 0.01) / 184
            ),
            "That is G, in millions. Divide it by D.": put_value(200, 184, 0.06, 2, 0.01),
            "That is the call. The guarantee is the put.": (
                call_value(200, 184, 0.06, 2, 0.01) * _PER_DEPOSIT
            ),
            "That leaves out the interest rate.": 1e4 * put_value(200, 184, 0.06, 2) / 184,
        },
    ),
    "1.4": Function(
        lambda A, L, sigma, T, r: call_value(A, L, sigma, T, r),
        [(100, 95, 0.05, 1, 0.03), (200, 184, 0.06, 2, 0.01), (90, 95, 0.2, 0.5, 0)],
        "That is the value of a call.",
        {
            "That is the put. Equity is the call.": put_value,
            "Discount the liabilities: parity uses D, not L.": (
                lambda a, k, s, t, r: a + put_value(a, k, s, t, r) - k
            ),
            "That leaves out the guarantee.": lambda a, k, s, t, r: a - k * exp(-r * t),
            "Add the guarantee: it is an asset of the bank.": (
                lambda a, k, s, t, r: a - put_value(a, k, s, t, r) - k * exp(-r * t)
            ),
        },
    ),
    "1.5": Judgement(
        "c",
        {
            "a": "The total is the same, but volatility changes the value of both options.",
            "b": "That would be so with no guarantee. These depositors are repaid in any case.",
            "c": "The put gains value, and every cent of that goes to the shares.",
        },
    ),
}
