"""The clean daily history that the models assume, made from a bank's raw figures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from bankput.arguments import option
from bankput.models.calendar import TRADING_DAYS
from bankput.models.inputs import Array
from bankput.models.volatility import equity_volatility
from bankput.pricing.accounts import daily
from bankput.pricing.figures import Figures
from bankput.pricing.remarks import Remarks
from bankput.pricing.shares import (
    adjusted_for,
    check_jumps,
    check_last_counts,
    find_splits,
    restated,
    undo_splits,
)
from bankput.pricing.trading import (
    LEAST_PRICES,
    check_gaps,
    periods_per_year,
    traded,
    without_strays,
)
from bankput.pricing.units import check_steady, factors

_COLUMNS = pd.Index(["price", "equity", "liabilities"])
_FITTED = _COLUMNS[1:]


@dataclass(frozen=True)
class Choices:
    """The user's choice of dates, window and corrections."""

    start: pd.Timestamp | None = None
    end: pd.Timestamp | None = None
    window: int = 90
    liabilities_unit: float | None = None
    splits: tuple[tuple[pd.Timestamp, float], ...] = ()
    price_unit: float | None = None
    periods_per_year: float | None = None


@dataclass(frozen=True)
class Prepared:
    """A clean history, with the columns price, equity and liabilities."""

    days: pd.DataFrame
    periods: float
    window: int  # returns behind the equity volatility
    fitted: pd.DataFrame  # equity and liabilities for Duan's fit
    given_volatility: float | None = None  # of a single row, which has no returns

    @cached_property
    def arrays(self) -> list[Array]:
        """Price, equity and liabilities."""
        return columns_of(self.days, "price", "equity", "liabilities")

    @cached_property
    def volatility(self) -> float:
        """The equity volatility on the last day."""
        recent = self.arrays[0][-self.window - 1 :]
        return self.given_volatility or equity_volatility(recent, self.window, self.periods)


def columns_of(frame: pd.DataFrame, *names: str) -> list[Array]:
    """Return some columns as arrays, much faster than pandas looks them up."""
    values, known = frame.to_numpy(float), frame.columns.tolist()
    return [values[:, known.index(name)] for name in names]


def prepare(bank: Figures, choices: Choices, remarks: Remarks) -> Prepared:
    """Cut a history to its dates, and correct, refuse or warn of each known trap."""
    splits = dict(choices.splits)
    prices = without_strays(bank.prices, slice(choices.start, choices.end), splits, remarks)
    if len(prices) >= LEAST_PRICES:
        prices = traded(prices, bank.quotes.volume, remarks)
    if len(prices) < LEAST_PRICES:
        first, last = (day.date() for day in bank.prices.index[[0, -1]])
        raise ValueError(
            f"There are too few days: {len(prices)} traded prices, where at least {LEAST_PRICES} "
            f"are needed. The data runs from {first} to {last}. Give a longer history."
        )
    days = prices.index.values
    check_steady("prices", prices)
    periods = periods_per_year(days, choices.periods_per_year, remarks)
    if choices.end and (choices.end - prices.index[-1]).days > 10 + 365 / periods:
        remarks.warnings.append(
            f"The prices stop on {prices.index[-1].date()}, not {choices.end.date()} as asked."
        )
    window = _window(choices.window, len(prices), periods, remarks)
    year = len(prices) if choices.start else max(round(periods), LEAST_PRICES)
    used = max(year, window + 1)
    price, shares = _in_todays_shares(prices, bank, splits, window, used, remarks)
    if isinstance(bank.liabilities, pd.Series):
        check_steady("liabilities", bank.liabilities)
        owed = daily("liabilities", bank.liabilities, days, remarks)
    else:
        owed = np.full(len(days), bank.liabilities)
    ratio = (price * shares / owed)[-max(year, 2 * round(periods)) :]
    stated = choices.price_unit, choices.liabilities_unit
    per_price, factor = factors(ratio, bank.measures, *stated, remarks)
    price, owed = price * per_price, owed * factor
    check_gaps(days[-used:], periods, remarks)
    smooth = price[-year:] * _without_issues(shares[-year:], remarks)
    return Prepared(
        pd.DataFrame(np.array([price, price * shares, owed]).T, prices.index, _COLUMNS, copy=False),
        periods,
        window,
        pd.DataFrame(
            np.column_stack([smooth, owed[-year:]]), prices.index[-year:], _FITTED, copy=False
        ),
    )


def window_in_periods(trading_days: int, periods: float) -> int:
    """Convert a window to a count of returns, keeping enough of them when prices are sparse.

    >>> window_in_periods(90, 252), window_in_periods(90, 52), window_in_periods(252, 52)
    (90, 29, 52)
    """
    share = 1 if periods >= 200 else periods / TRADING_DAYS
    return max(round(trading_days * share), LEAST_PRICES - 1)


def _window(asked: int, prices: int, periods: float, remarks: Remarks) -> int:
    window = window_in_periods(asked, periods)
    if prices <= window:
        remarks.notes.append(
            f"The history is shorter than the volatility window of {window} returns, so all its "
            f"{prices - 1} returns are used."
        )
    return min(window, prices - 1)


def _in_todays_shares(
    prices: pd.Series,
    bank: Figures,
    stated: dict[pd.Timestamp, float],
    window: int,
    used: int,
    remarks: Remarks,
) -> tuple[Array, Array]:
    days, shares = prices.index, bank.shares
    # Counts implied by a market capitalisation match the prices, adjusted or not.
    implied = "market capitalisation" in remarks.readings
    shown = {day: ratio for day, ratio in bank.quotes.splits.items() if day not in stated}
    absorbed = {
        day: r
        for day, r in shown.items()
        if adjusted_for(bank.prices, day, r, bank.quotes.restated)
    }
    if absorbed and shares is not None and not implied:
        shares = restated(shares, absorbed, days[-1], remarks)
    stated = {day: ratio for day, ratio in shown.items() if day not in absorbed} | stated
    # A split dated on a holiday shows in the next price.
    splits = {days[days.searchsorted(d)]: r for d, r in stated.items() if days[0] < d <= days[-1]}
    if isinstance(shares, pd.Series):
        check_steady("shares", shares)
        # The prices may be adjusted for a split after the last day that is used.
        known = prices
        if len(later := np.flatnonzero(bank.prices.index.values > days.values[-1])):
            known = pd.concat([prices, bank.prices.iloc[later]])
        found = find_splits(known, shares, None if implied else remarks)
        splits = {day: ratio for day, ratio in found.items() if day <= days[-1]} | splits
        assumed = splits.keys() & shown.keys() - found.keys() if bank.quotes.inferred else ()
        for day in sorted(day for day in assumed if day >= days[-used:][0]):
            remarks.warn(
                f"The move on {day.date()} is not in the adjusted close, so it is taken as a "
                "split, and earlier share counts are multiplied to match. If it was a dividend, "
                f"give {option('splits', {str(day.date()): 1})}."
            )
        # Counts reported before a split are restated; with none after it, so is the last.
        counts = daily("share counts", undo_splits(shares, splits, 1), days.values, remarks)
        check_last_counts(counts, days, remarks)
    else:
        counts = np.full(len(days), shares or 1.0)
    remarks.notes.extend(
        f"A split of {ratio:.3g} for 1 on {day.date()} was undone in the earlier prices."
        for day, ratio in splits.items()
        if ratio != 1
    )
    if shares is None:
        remarks.notes.append(
            "Volatility is that of market capitalisation, in which a share issue counts as a "
            "return. The share price is safer."
        )
    prices = undo_splits(prices, splits, -1)
    check_jumps(prices, splits, shares is None, window, used, remarks)
    return prices.to_numpy(), counts


def _without_issues(shares: Array, remarks: Remarks) -> Array:
    first, last = shares[0], shares[-1]
    if shares.max() > 1.02 * shares.min():
        remarks.notes.append(
            f"The share count changes by {last / first - 1:+.1%} over Duan's sample. The change is "
            "spread evenly, so that a share issue does not read as a return."
        )
    return first * (last / first) ** (np.arange(len(shares)) / (len(shares) - 1))
