"""Apply the three methods to a clean history: on its last day, through time, and under doubt."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import chdtri

from bankput.models.braun import Braun, braun
from bankput.models.duan import duan
from bankput.models.implied import implied_cover
from bankput.models.inputs import Array, InputWarning
from bankput.models.options import unit_put
from bankput.models.ronn_verma import RonnVerma, ronn_verma
from bankput.models.translation import JOINT, SAFEST_OBSERVED, SAFEST_RATED
from bankput.models.volatility import equity_volatility, rolling_volatility
from bankput.pricing.history import Prepared, columns_of, window_in_periods
from bankput.pricing.trading import LEAST_PRICES

METHODS = {"ronn_verma": "Ronn-Verma", "braun": "Braun", "duan": "Duan"}
LEVEL = 0.95


@dataclass(frozen=True)
class Assumptions:
    """What the data cannot say. Each means what it does in `ronn_verma`."""

    maturity: float = 1
    rate: float = 0
    forbearance: float = 1
    dividend_yield: float = 0


@dataclass(frozen=True)
class Estimate:
    """One method's premium and its 95% interval, as fractions; or None, and the `reason`."""

    premium: float | None = None
    low: float | None = None
    high: float | None = None
    asset_volatility: float | None = None
    assets: float | None = None
    reason: str | None = None
    caution: str | None = None


def estimate(bank: Prepared, assumed: Assumptions) -> dict[str, Estimate]:
    """Price the last day by each method."""
    return from_window(bank, assumed) | {"duan": from_history(bank, assumed)}


def from_window(bank: Prepared, assumed: Assumptions) -> dict[str, Estimate]:
    """Price the last day by Ronn-Verma and Braun, which use only the window's returns."""
    equity, owed = bank.arrays[1][-1], bank.arrays[2][-1]
    fit = _ronn_verma(equity, bank.volatility, owed, assumed)
    found = fit.asset_volatility
    low, high = volatility_interval(bank, assumed) if bank.window else (found, found)
    # Stretched to reach the estimate. Braun's premium need not rise with σ, so try all of it.
    sigma = np.linspace(min(low, found), max(high, found), 41)
    t, r, q = assumed.maturity, assumed.rate, assumed.dividend_yield
    strike, s = assumed.forbearance * owed * np.exp(-r * t), sigma * np.sqrt(t)
    cover = implied_cover(equity / strike, s)
    standard = unit_put(cover + np.log(assumed.forbearance) - q * t, s)
    # The estimate itself goes last.
    assets, sigma = np.append(strike * np.exp(cover), fit.assets), np.append(sigma, found)
    tried = _braun(assets, sigma, owed, assumed)

    def spread(premiums: Array, volatility: float, caution: str | None) -> Estimate:
        # Where part of the interval is outside Braun's range, it has no upper end.
        top = None if np.isnan(premiums).any() else float(premiums.max())
        least, most = (float(np.nanmin(premiums)), top) if bank.window else (None, None)
        return Estimate(float(premiums[-1]), least, most, volatility, fit.assets, caution=caution)

    stale = (
        f"If the model holds, this premium is probably too {'low' if found < low else 'high'}: it "
        "pairs the last day's equity with a volatility measured at other levels of leverage. The "
        "interval allows for that, and has been stretched to reach the premium."
    )
    if t != 1:
        modified = Estimate(reason="Braun's default rates are for one year, so maturity must be 1.")
    elif np.isnan(tried.premium[-1]):
        modified = Estimate(
            reason="Outside the method's range: the implied assets do not exceed liabilities."
        )
    else:
        beyond = _beyond(tried.distance_to_default[-1])
        modified = spread(tried.premium, float(tried.adjusted_volatility[-1]), beyond)
    plain = spread(np.append(standard, fit.premium), found, None if low <= found <= high else stale)
    return {"ronn_verma": plain, "braun": modified}


def volatility_interval(bank: Prepared, assumed: Assumptions) -> tuple[float, float]:
    """Return the asset volatilities that the window's returns do not reject.

    Equity volatility moves with leverage, so a chi-square interval for it is too narrow. But the
    true σ turns each price return, at that day's leverage, back into a normal asset return. So
    keep each σ whose asset returns pass the chi-square test of having that volatility.
    """
    price, equity, owed = (values[-bank.window - 1 :] for values in bank.arrays)
    n = bank.window - 1
    strike = assumed.forbearance * owed * np.exp(-assumed.rate * assumed.maturity)
    # Only the price moves within a day, so a share issue or a merger is not read as a return.
    e = (equity / strike)[:-1] * np.array([np.ones(n + 1), price[1:] / price[:-1]])

    def measured(before: Any, after: Any) -> float:
        surprises = after - before - (after.sum() - before.sum()) / (n + 1)
        return math.log(surprises @ surprises / n * bank.periods) / 2

    cover = None
    tried: dict[float, float] = {}

    def excess(log_sigma: float) -> float:
        nonlocal cover  # each trial starts from the last
        if log_sigma not in tried:
            cover = implied_cover(e, math.exp(log_sigma) * math.sqrt(assumed.maturity), cover)
            tried[log_sigma] = measured(*cover) - log_sigma
        return tried[log_sigma]

    def end(allowed: float) -> float:
        # Each trial so far narrows the bracket, since the excess falls as σ rises.
        above = max((x for x in tried if tried[x] > allowed), default=least)
        below = min((x for x in tried if tried[x] < allowed), default=most)
        return math.exp(brentq(lambda x: excess(x) - allowed, above, below, xtol=1e-8))

    # The assets are E + K as σ goes to 0, and E as it goes to ∞, which brackets each end.
    least, most = np.sort([measured(*np.log1p(e)), measured(*np.log(e))]) + [-1, 1]
    low, high = map(end, np.log(chdtri(n, [(1 - LEVEL) / 2, (1 + LEVEL) / 2]) / n) / 2)
    return low, high


def braun_standing(distance: float) -> str:
    """Say what Braun's curve rests on at a distance to default, or "" if on observed defaults.

    >>> [braun_standing(distance) for distance in (1.2, 4.5, 5.5, 8)]
    ['no evidence', '', 'stand-ins only', 'no evidence']
    """
    if JOINT <= distance <= SAFEST_OBSERVED:
        return ""
    return "stand-ins only" if SAFEST_OBSERVED < distance <= SAFEST_RATED else "no evidence"


def through_time(bank: Prepared, assumed: Assumptions) -> pd.DataFrame:
    """Price every day that has 30 prices behind it, on the window or as much of it as there is."""
    prices = bank.arrays[0]
    sigma = np.array([bank.volatility])
    if bank.window:
        sigma = rolling_volatility(prices, bank.window, bank.periods)
    for i in range(LEAST_PRICES - 1, bank.window):
        sigma[i] = equity_volatility(prices[: i + 1], None, bank.periods)
    days = bank.days[["equity", "liabilities"]].assign(equity_volatility=sigma)[sigma > 0]
    fit = _ronn_verma(days.equity, days.equity_volatility, days.liabilities, assumed)
    modified = _braun(fit.assets, fit.asset_volatility, days.liabilities, assumed)
    return days.assign(
        assets=fit.assets,
        asset_volatility=fit.asset_volatility,
        ronn_verma=fit.premium,
        braun=modified.premium if assumed.maturity == 1 else np.nan,
        distance_to_default=modified.distance_to_default,
    )


def sensitivity(bank: Prepared, assumed: Assumptions) -> dict[str, dict[str, Estimate]]:
    """Price the last day by each method, with one assumption changed at a time."""
    cases = {"as priced": (bank, assumed)}
    for days in (30, 90, 250):
        window = min(window_in_periods(days, bank.periods), len(bank.days) - 1)
        if window != bank.window:
            cases[f"window of {window} returns"] = replace(bank, window=window), assumed
    others = {"forbearance": (1, 0.97, 0.95), "maturity": (0.5, 1, 2), "dividend_yield": (0, 0.005)}
    for name, values in others.items():
        for value in values:
            if value != getattr(assumed, name):
                label = f"{name.replace('_', ' ')} {value:g}"
                cases[label] = bank, replace(assumed, **{name: value})
    for change in (-0.1, 0.1):
        whole, fitted = (
            frame.assign(liabilities=frame.liabilities * (1 + change))
            for frame in (bank.days, bank.fitted)
        )
        cases[f"liabilities {change:+.0%}"] = replace(bank, days=whole, fitted=fitted), assumed
    if bank.fitted.liabilities.nunique() > 1:
        level = bank.fitted.assign(liabilities=bank.fitted.liabilities.iloc[-1])
        cases["liabilities held at the last figure"] = replace(bank, fitted=level), assumed
    return {label: estimate(*case) for label, case in cases.items()}


@contextmanager
def _unwarned() -> Iterator[None]:
    """Silence the models' guesses at slips, which a real crash sets off. The inputs are checked."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        yield


def _ronn_verma(equity: Any, sigma: Any, owed: Any, assumed: Assumptions) -> RonnVerma:
    with _unwarned():
        return ronn_verma(equity, sigma, owed, **vars(assumed))


def _braun(assets: Any, sigma: Any, owed: Any, assumed: Assumptions) -> Braun:
    with _unwarned():
        # For the one year that Braun covers: assets after dividends, and a present value owed.
        return braun(assets * np.exp(-assumed.dividend_yield), sigma, owed * np.exp(-assumed.rate))


def _beyond(distance: float) -> str | None:
    """Caution against a Braun premium from outside his evidence, starting with its standing."""
    if not (standing := braun_standing(distance)):
        return None
    if distance < JOINT:
        where = f"below BBB- ({JOINT:.3f}), where Braun's curve rests on no default rates"
    elif distance > SAFEST_RATED:
        where = f"above AAA ({SAFEST_RATED:.3f}), where Braun's curve rests on no default rates"
    else:
        where = (
            f"above A+ ({SAFEST_OBSERVED:.3f}), where Braun put figures of his own in place of "
            "zeros"
        )
    return f"{standing.capitalize()}: a distance to default of {distance:.3f} is {where}."


def from_history(bank: Prepared, assumed: Assumptions) -> Estimate:
    """Price the last day by Duan's fit to a whole history."""
    if bank.given_volatility:
        return Estimate(reason="Duan's method needs a history of prices.")
    if assumed.dividend_yield:
        return Estimate(reason="Duan's model has no dividends, so dividend_yield must be 0.")
    equity, owed = columns_of(bank.fitted, "equity", "liabilities")
    terms = assumed.maturity, assumed.rate, assumed.forbearance, bank.periods
    try:
        with _unwarned():
            fit = duan(equity, owed, *terms)
    except ValueError as error:
        return Estimate(reason=str(error))
    found = Estimate(fit.premium, *fit.interval(LEVEL), fit.asset_volatility, float(fit.assets[-1]))
    moves = np.abs(np.diff(np.log(fit.assets)))
    # Ten median moves are nearly seven standard deviations, which normal returns never reach.
    if moves.max() > 10 * np.median(moves):
        caution = (
            f"The move on {bank.fitted.index[moves.argmax() + 1].date()} is far too large for the "
            "model's normal returns, so the intervals are too narrow."
        )
        return replace(found, caution=caution)
    return found
