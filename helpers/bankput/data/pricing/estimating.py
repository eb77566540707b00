"""Apply the three methods to a clean history: on its last day, through time, and under doubt."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtri

from bankput.data.pricing.preparing import Prepared, window_in_periods
from bankput.data.pricing.trading import LEAST_PRICES
from bankput.models.braun import braun
from bankput.models.duan import duan
from bankput.models.inputs import InputWarning
from bankput.models.ronn_verma import ronn_verma
from bankput.models.translation import JOINT
from bankput.models.volatility import equity_volatility, rolling_volatility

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
    """Price the last day by each method.

    >>> from bankput import simulate_bank
    >>> days = simulate_bank().assign(price=lambda bank: bank.equity)
    >>> list(estimate(Prepared(days, 252, 90, days), Assumptions()))
    ['ronn_verma', 'braun', 'duan']
    """
    last, n = bank.days.iloc[-1], bank.window - 1
    sigma = equity_volatility(bank.days.price, bank.window, bank.periods)
    # n s² / σ² is chi-square. Braun's premium need not rise with σ, so try the whole interval.
    low, high = sigma * np.sqrt(n / chdtri(n, [(1 - LEVEL) / 2, (1 + LEVEL) / 2]))
    tried = _solve(
        last.equity, np.append(sigma, np.linspace(low, high, 41)), last.liabilities, assumed
    )
    point = tried.iloc[0]

    def spread(method: str, volatility: str) -> Estimate:
        # Where part of the interval is outside Braun's range, it has no upper end.
        high = None if tried[method].isna().any() else float(tried[method].max())
        low = float(tried[method].min())
        return Estimate(
            float(point[method]), low, high, float(point[volatility]), float(point.assets)
        )

    if assumed.maturity != 1:
        modified = Estimate(reason="Braun's default rates are for one year, so maturity must be 1.")
    elif np.isnan(point.braun):
        modified = Estimate(
            reason="Outside the method's range: the implied assets do not exceed liabilities."
        )
    else:
        modified = spread("braun", "braun_volatility")
        if point.distance < JOINT:
            caution = (
                f"A distance to default of {point.distance:.2f} is below BBB-, where Braun's curve "
                "rests on two points. Read this premium as a stress figure."
            )
            modified = replace(modified, caution=caution)
    return {
        "ronn_verma": spread("ronn_verma", "asset_volatility"),
        "braun": modified,
        "duan": _duan(bank, assumed),
    }


def through_time(bank: Prepared, assumed: Assumptions) -> pd.DataFrame:
    """Price every day that has 30 prices behind it, on the window or as much of it as there is.

    >>> from bankput import simulate_bank
    >>> days = simulate_bank(days=100).assign(price=lambda bank: bank.equity)
    >>> len(through_time(Prepared(days, 252, 90, days), Assumptions()))
    71
    """
    prices = bank.days.price.to_numpy()
    sigma = rolling_volatility(prices, bank.window, bank.periods)
    for i in range(LEAST_PRICES - 1, bank.window):
        sigma[i] = equity_volatility(prices[: i + 1], None, bank.periods)
    days = bank.days[["equity", "liabilities"]].assign(equity_volatility=sigma)[sigma > 0]
    solved = _solve(days.equity, days.equity_volatility, days.liabilities, assumed)
    return days.join(solved.drop(columns=["braun_volatility", "distance"]))


def sensitivity(bank: Prepared, assumed: Assumptions) -> pd.DataFrame:
    """Give each method's premium with one assumption changed at a time.

    >>> from bankput import simulate_bank
    >>> days = simulate_bank().assign(price=lambda bank: bank.equity)
    >>> list(sensitivity(Prepared(days, 252, 90, days), Assumptions()).index[:2])
    ['as priced', 'window of 30 returns']
    """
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
    premiums = [[found.premium for found in estimate(*case).values()] for case in cases.values()]
    return pd.DataFrame(premiums, pd.Index(cases, name="case"), list(METHODS), dtype=float)


@contextmanager
def _unwarned() -> Iterator[None]:
    """Silence the models' guesses at slips, which a real crash sets off. The inputs are checked."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        yield


def _solve(equity: Any, sigma: Any, owed: Any, assumed: Assumptions) -> pd.DataFrame:
    with _unwarned():
        fit = ronn_verma(equity, sigma, owed, **asdict(assumed))
        # For the one year that Braun covers: assets after dividends, and a present value owed.
        backing = fit.assets * np.exp(-assumed.dividend_yield)
        modified = braun(backing, fit.asset_volatility, owed * np.exp(-assumed.rate))
    return pd.DataFrame(
        {
            "assets": fit.assets,
            "asset_volatility": fit.asset_volatility,
            "ronn_verma": fit.premium,
            "braun": modified.premium if assumed.maturity == 1 else np.nan,
            "braun_volatility": modified.adjusted_volatility,
            "distance": modified.distance_to_default,
        }
    )


def _duan(bank: Prepared, assumed: Assumptions) -> Estimate:
    if assumed.dividend_yield:
        return Estimate(reason="Duan's model has no dividends, so dividend_yield must be 0.")
    terms = assumed.maturity, assumed.rate, assumed.forbearance, bank.periods
    try:
        with _unwarned():
            fit = duan(bank.fitted.equity.to_numpy(), bank.fitted.liabilities.to_numpy(), *terms)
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
