"""Checks for lesson 06: a likelihood built in steps, its errors, and Kaplan-Appio's figures."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from bankput.data.simulated import simulate_bank
from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.implied import implied_assets
from bankput.models.inputs import Array
from bankput.models.likelihood import sample
from bankput.models.options import distance
from bankput.models.ronn_verma import ronn_verma
from bankput.models.volatility import equity_volatility

_HISTORIES = [
    (simulate_bank(100, owed, 0.05, seed=2).equity.to_numpy(), owed, guess)
    for owed, guess in ((95, 0.09), (99, 0.03))
]


def _log_normal_density(from_mean: Array, deviation: Array | float) -> Array:
    return -((from_mean / deviation) ** 2) / 2 - np.log(deviation * np.sqrt(2 * np.pi))


def _log_densities(divisor: float) -> Array:
    """Exercise 6.A's two returns, across, for each of its two trials, down."""
    daily = np.array([[0.05], [0.09]]) / divisor
    return _log_normal_density(np.array([0.002, -0.008]), daily)


def _log_likelihood(equity: Array, liabilities: float, sigma: float) -> float:
    return float(sample(equity, liabilities).trial(sigma).log_likelihood)


def _subtracting(correction: Callable[[Array, Array, float], float]) -> Callable[..., float]:
    """Make the log-likelihood with another correction, from each day's A and d1, and σ."""

    def mistaken(equity: Array, liabilities: float, sigma: float) -> float:
        assets = np.asarray(implied_assets(equity, liabilities, sigma))
        d1 = distance(np.log(assets / liabilities), sigma) + sigma
        uncorrected = _log_likelihood(equity, liabilities, sigma) + _log_slopes(assets, d1)
        return uncorrected - correction(assets, d1, sigma)

    return mistaken


def _scoring_equity(equity: Array, liabilities: float, sigma: float) -> float:
    """The log-likelihood with the returns of the equity in place of those of the assets."""
    paths = np.array([equity, implied_assets(equity, liabilities, sigma)])
    returns = np.diff(np.log(paths))
    wrong, right = _log_normal_density(returns.T - returns.mean(axis=1), sigma / 252**0.5).sum(0)
    return float(_log_likelihood(equity, liabilities, sigma) - right + wrong)


def _log_slopes(assets: Array | float, d1: Array) -> float:
    return float(np.log(assets * ndtr(d1))[1:].sum())


def _next_guess(equity: Array, liabilities: float, sigma: float) -> float:
    return equity_volatility(implied_assets(equity, liabilities, sigma))


def _thai_volatility(premium: float, equity: float = 16) -> float:
    """The equity volatility at which a bank that owes 93 has this premium."""
    return float(brentq(lambda trial: ronn_verma(equity, trial, 93).premium - premium, 0.3, 3))


_DAILY, _THAI = _log_densities(252**0.5), _thai_volatility(0.121)

EXERCISES: dict[str, Exercise] = {
    "6.A": Number(
        _DAILY.sum(axis=1),
        "One large move has put the wider bell ahead.",
        {
            "Those bells are a year wide. Divide σ by √252.": _log_densities(1).sum(axis=1),
            "Variances add over days, so divide σ by √252, not by 252.": (
                _log_densities(252).sum(axis=1)
            ),
            "You added the densities. Take the logarithm of each, then add.": (
                np.log(np.exp(_DAILY).sum(axis=1))
            ),
            "That is the likelihood. Take its logarithm.": np.exp(_DAILY.sum(axis=1)),
            "Use natural logarithms, np.log.": _DAILY.sum(axis=1) / np.log(10),
            "That scores only the second day. Add the first.": _DAILY[:, 1],
        },
        unit="number",
        names=("At 5%", "At 9%"),
    ),
    "6.1": Number(
        0.04 / (2 * 800) ** 0.5,
        "Four times the data would halve it.",
        {
            "That is the rule for a mean. For a volatility, divide by √(2n).": 0.04 / 800**0.5,
            "That is the error of the drift, which counts years.": 0.04 / (800 / 252) ** 0.5,
            "For a volatility, n counts returns, not years.": 0.04 / (2 * 800 / 252) ** 0.5,
            "Take the square root of 2n.": 0.04 / (2 * 800),
        },
        unit="decimal",
    ),
    "6.B": Number(
        110 / (92 * 0.27),
        "The likelihood does that for every day.",
        {
            "That divides by N(d1) alone. The density is of ln A, so the slope is A N(d1).": (
                110 / 0.27
            ),
            "That divides by A alone. Equity moves by only N(d1) per dollar of assets.": 110 / 92,
            "You multiplied by the slope. A density is divided by it.": 110 * 92 * 0.27,
            "Divide by N(d1) as well as by A. Are the brackets there?": 110 / 92 * 0.27,
            "That is the logarithm. Give the density itself.": np.log(110 / (92 * 0.27)),
        },
        unit="number",
    ),
    "6.C": Function(
        _log_likelihood,
        _HISTORIES,
        "That is Duan's likelihood. The solution goes on to find its peak.",
        {
            "That scores the assets. Subtract the correction.": _subtracting(lambda a, d1, _: 0),
            "Give score the implied assets. The correction converts to equity.": _scoring_equity,
            "That is d2. In d1, σ²/2 is added.": (
                _subtracting(lambda a, d1, sigma: _log_slopes(a, d1 - sigma))
            ),
            "Your d1 lacks its σ²/2.": (
                _subtracting(lambda a, d1, sigma: _log_slopes(a, d1 - sigma / 2))
            ),
            "Divide the whole of ln(A/L) + σ²/2 by σ. Are the brackets there?": (
                _subtracting(
                    lambda a, d1, sigma: _log_slopes(a, (d1 - sigma / 2) * sigma + sigma / 2)
                )
            ),
            "The slope is A N(d1). You have left out A.": (
                _subtracting(lambda a, d1, _: _log_slopes(1, d1))
            ),
            "The first day has no return, so leave out its slope: slopes[1:].": (
                _subtracting(lambda a, d1, _: np.log(a * ndtr(d1)).sum())
            ),
        },
    ),
    "6.2": Number(
        (4.7 - 0.1) / 0.6,
        "That is far beyond 1.645.",
        {
            "That tests against zero. Subtract the 0.1 paid, which is in percent too.": 4.7 / 0.6,
            "Divide the gap by the standard error.": 4.7 - 0.1,
            "Subtract first, then divide. Are the brackets there?": 4.7 - 0.1 / 0.6,
        },
        tolerance=0.008,
        unit="number",
    ),
    "6.3": Function(
        _next_guess,
        _HISTORIES,
        "Repeating that is the whole method.",
        {
            "That is the volatility of the equity. Imply the assets first.": (
                lambda equity, *_: equity_volatility(equity)
            ),
            "Equity plus liabilities leaves out the guarantee. Use implied_assets.": (
                lambda equity, *rest: equity_volatility(equity + rest[0])
            ),
            "That is daily. Multiply by √252.": lambda *case: _next_guess(*case) / 252**0.5,
        },
        tolerance=0.005,  # dividing by n or by n - 1 is equally good
    ),
    "6.4": Judgement(
        "c",
        {
            "a": "The likelihood takes the bell curve, the horizon and the liabilities as given.",
            "b": "The likelihood is built on normal returns, so it cannot allow for fat tails.",
            "c": "Errors in the model come on top of it.",
        },
    ),
    "6.D": Number(
        8.4 * (0.6 + 0.4 * 2),
        "That would lift Indonesia from third place to first.",
        {
            "That doubles every bank. Only 40% of the deposits are in state banks.": 8.4 * 2,
            "That is the state banks alone. Add the other 60%.": 8.4 * 0.4 * 2,
            "The 8.4 already counts the state banks once, at the sample's rate.": 8.4 * 1.8,
            "The state banks hold 40%, not 60%.": 8.4 * (0.4 + 0.6 * 2),
            "That is a share of deposits. Start from the share of GDP.": 17.9 * 1.4,
        },
        unit="percent",
    ),
    "6.E": Number(
        100 * _THAI,
        "And that is an average over five years, all before the crisis.",
        {
            "That is the volatility of the assets. Give that of the shares.": (
                100 * ronn_verma(16, _THAI, 93).asset_volatility
            ),
            "That gives 12.1 bp. The target is 12.1%, or 1,210 bp.": (
                100 * _thai_volatility(12.1e-4)
            ),
            "That gives 121 bp. The target is 12.1%, or 1,210 bp.": 100 * _thai_volatility(121e-4),
            "That takes the book capital, 7, as the equity. Use the market's 16.": (
                100 * _thai_volatility(0.121, equity=7)
            ),
        },
        tolerance=0.01,  # it is found by trial
        may_round=False,
        unit="percent",
    ),
}
