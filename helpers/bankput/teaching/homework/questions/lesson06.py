"""Homework on the likelihood of share prices, and on standard errors."""

from math import log, sqrt

import numpy as np

from bankput.models.implied import implied_assets
from bankput.models.inputs import Values
from bankput.models.options import call_delta, put_value
from bankput.teaching.homework.drawing import Draw, Problem

_IMPORT = "from bankput.models.implied import implied_assets\n"


def _change_of_variable(draw: Draw) -> Problem:
    owed = draw(60, 180, 1)
    equity, sigma = round(owed * draw(0.02, 0.04, 0.001), 2), draw(0.04, 0.06, 0.001)
    density, a = draw(55, 100, 1), implied_assets(equity, owed, sigma)
    delta = call_delta(log(a / owed), sigma)
    return Problem(
        "One day of the likelihood",
        f"Spruce Bank has liabilities of ${owed}m, and its audit is a year away. Today its shares "
        f"are worth ${equity}m. You are trying an asset volatility of {sigma:.1%}, and have "
        f"found that the density of today's implied log return on the assets is {density}. "
        "Change the variable: what is the density of today's *equity*? Give the density itself, "
        "not its logarithm.",
        "probability per million dollars of equity",
        f"{_IMPORT}A = implied_assets({equity}, {owed}, {sigma})\n"
        f"d1 = (np.log(A / {owed}) + {sigma}**2 / 2) / {sigma}\n"
        f"{density} / (A * N(d1))",
        density / (a * delta),
        {
            "You divided by N(d1) alone, as the printed likelihood does. The density is of ln A, "
            "so the slope is A N(d1).": density / delta,
            "You divided by A alone. Equity moves by only N(d1) per dollar of assets.": density / a,
            "You multiplied by the slope. A density is divided by it.": density * a * delta,
            "That is the logarithm of the density.": log(density / (a * delta)),
        },
        within=(0.3, 3),
    )


def _delta_method(draw: Draw) -> Problem:
    owed = draw(200, 900, 5)
    equity, sigma = round(owed * draw(0.03, 0.06, 0.001), 1), draw(0.04, 0.06, 0.001)
    bend = 1000 * round(draw(150, 300, 1) / (1000 * sigma * sigma))
    near = sigma + np.array([-1e-5, 1e-5])

    def slope(assets: Values) -> float:
        return float(np.diff(put_value(assets, owed, near))[0] / 2e-5 * 1e4 / owed)

    full = slope(implied_assets(equity, owed, near))
    return Problem(
        "A standard error for the premium",
        f"Teak Bank has liabilities of ${owed}m, and its shares are worth ${equity}m on the last "
        "day of your sample. The audit is a year away. The log-likelihood peaks at an asset "
        f"volatility of {sigma:.1%}, where its second derivative, with σ as a decimal, is "
        f"−{bend:,}. By the delta method, what is the standard error of the last day's premium?",
        "basis points of liabilities",
        f"{_IMPORT}sigmas = np.array([{sigma} - 1e-4, {sigma} + 1e-4])\n"
        f"A = implied_assets({equity}, {owed}, sigmas)  # the assets move with sigma\n"
        f"low, high = bp.put_value(A, {owed}, sigmas) / {owed}\n"
        f"1e4 * (high - low) / 2e-4 / np.sqrt({bend})",
        full / sqrt(bend),
        {
            "You held the assets fixed. A higher σ also lowers the implied assets.": (
                slope(implied_assets(equity, owed, sigma)) / sqrt(bend)
            ),
            "One over the curvature is the variance of σ. Take its square root.": full / bend,
            "That is the standard error of σ. Multiply it by the premium's slope.": (
                1e4 / sqrt(bend)
            ),
        },
        within=(3, 30),
    )


def _drift(draw: Draw) -> Problem:
    sigma, days = draw(0.03, 0.07, 0.001), draw(400, 1500, 5)
    reach = 196 * sigma
    return Problem(
        "How well can you know the drift?",
        f"Suppose that you could see Walnut Bank's assets, whose volatility is {sigma:.1%}. You "
        f"estimate their expected return μ from {days:,} daily returns, at 252 to the year. A "
        "95% interval reaches 1.96 standard errors either side of the estimate. How far is that, "
        "on one side?",
        "percentage points a year",
        f"years = {days} / 252  # only the length of time helps\n"
        f"100 * 1.96 * {sigma} / np.sqrt(years)",
        reach / sqrt(days / 252),
        {
            "You divided by the root of the number of days. For the drift, only years count.": (
                reach / sqrt(days)
            ),
            "That is the rule for the error in σ, not in the drift.": reach / sqrt(2 * days),
            "That is one standard error. The interval reaches 1.96 of them.": (
                reach / 1.96 / sqrt(days / 252)
            ),
            "The error falls with the square root of the years.": reach / (days / 252),
        },
        within=(2, 12),
    )


QUESTIONS = {"a": _change_of_variable, "b": _delta_method, "c": _drift}
