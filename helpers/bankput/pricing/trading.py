"""The days on which a share really traded, at a price that can be believed."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from bankput.arguments import option, refusal
from bankput.models.calendar import TRADING_DAYS, Dates, frequency, gaps, longest_break, weekdays
from bankput.models.inputs import Array
from bankput.pricing.remarks import Remarks

LEAST_PRICES = 30


def without_strays(
    prices: pd.Series, span: slice, real: Collection[pd.Timestamp], remarks: Remarks
) -> pd.Series:
    """Cut prices to a span of dates, less any that leap away and straight back.

    `real` holds the days whose moves the user has explained.
    """
    values = prices.to_numpy()
    returns, stray = np.diff(np.log(values)), np.zeros(len(values), bool)
    leaps = np.flatnonzero(np.abs(returns) > np.log(1.4))
    cut = prices.index.slice_indexer(span.start, span.stop) if span != slice(None) else span
    for out, back in zip(leaps, leaps[1:], strict=False):
        size = min(abs(returns[out]), abs(returns[back]))
        around = np.abs(np.append(returns[:out][-5:], returns[back + 1 : back + 6]))
        # A slip of the unit can last some days. A smaller one must be one day's, in calm trading.
        calm = back - out == 1 and size > 4 * around.max(initial=0)
        brief = back - out <= 10 if size > np.log(8) else calm
        first = prices.index[out + 1]
        if (
            brief
            and abs(returns[out] + returns[back]) < size / 4
            and not (stray[out] or first in real)
        ):
            stray[out + 1 : back + 1] = True
            if (days := prices.index[out + 1 : back + 1].intersection(prices.index[cut])).size:
                when = " to ".join(dict.fromkeys(str(day.date()) for day in days[[0, -1]]))
                before, wrong, after = values[[out, out + 1, back + 1]]
                remarks.warn(
                    f"{prices.name!r} is {wrong:.6g} on {when}, between {before:.6g} and "
                    f"{after:.6g}. That is taken for an error, and dropped. If it was real, "
                    f"give {option('splits', {str(first.date()): 1})}."
                )
    prices = prices if cut == slice(None) else prices.iloc[cut]
    return prices[~stray[cut]] if stray.any() else prices


def traded(prices: pd.Series, volume: pd.Series | None, remarks: Remarks) -> pd.Series:
    """Drop prices that only repeat the last trade: over weekends, in a halt, after a delisting."""
    week, same = weekdays(prices.index.values), np.diff(prices.to_numpy(), prepend=0) == 0
    rows, moved = np.bincount(week, minlength=7), np.bincount(week[1:], ~same[1:], minlength=7)
    # The weekend is whichever days never move, in a file that has more than five.
    rests = (moved == 0) & ((rows > 3) | (np.arange(7) >= 5)) & (np.count_nonzero(rows) > 5)
    if (weekend := rests[week]).any() and rests.sum() <= 3:
        remarks.notes.append(f"{weekend.sum():,} weekend rows repeat a price and were dropped.")
        prices = prices[~weekend]
        same = np.diff(prices.to_numpy(), prepend=0) == 0
    if not same.any():
        return prices
    run = np.cumsum(~same)
    repeats, last = np.bincount(run)[run] - 1, run == run[-1]
    idle = volume is not None and volume.any() and volume.reindex(prices.index).to_numpy() == 0
    frozen = same & ((repeats >= 5) | (last & (repeats >= 3)) | idle)
    if (unchanged := same[~last].mean() if run[-1] > 1 else 1) > 0.6:
        raise refusal(
            "column",
            f"{prices.name!r} is frozen: it is unchanged on {unchanged:.0%} of days, so its "
            "volatility would be wrong. It may be a monthly or quarterly figure repeated daily. "
            f"Export the daily traded price, or choose another column with {option('column')}.",
        )
    if frozen.any():
        days = prices.index[frozen]
        # One idle day at a time is a holiday that the source filled in.
        halted = frozen[-1] or (repeats[frozen] >= 5).any()
        (remarks.warnings if halted else remarks.notes).append(
            f"Frozen prices, as in a trading halt or on a holiday, were dropped: {len(days):,} "
            f"from {days[0].date()} to {days[-1].date()}. The last price used is that of "
            f"{prices.index[~frozen][-1].date()}."
        )
    if (thin := same[~frozen].mean()) > 0.25:
        remarks.warn(
            f"The price is unchanged on {thin:.0%} of days. Such thin trading, or coarse rounding, "
            "makes its volatility unreliable."
        )
    return prices[~frozen] if frozen.any() else prices


def periods_per_year(days: Dates, given: float | None, remarks: Remarks) -> float:
    """Return the user's figure, or else that which the spacing of the latest dates shows."""
    spacing, periods = frequency(days)
    if given and abs(np.log(given / periods)) > 0.15:
        remarks.warn(f"The prices are {spacing}, which is {periods:g} a year, not {given:g}.")
    elif not given and periods == 365:
        remarks.warn(
            "The prices move on all seven days of the week, as no exchange's do, so volatility is "
            "scaled by 365. If the dates only label trading days, give "
            f"{option('periods_per_year', 252)}."
        )
    elif not given and spacing != "daily":
        remarks.notes.append(
            f"The prices are {spacing}, so volatility is scaled by {periods:g} periods a year, "
            f"not {TRADING_DAYS} trading days."
        )
    return given or periods


def check_gaps(days: Dates, periods: float, remarks: Remarks) -> None:
    """Warn of holes, or a change of frequency, among the dates that an estimate rests on."""
    steps: Array = gaps(days)
    usual = 365 / periods
    if steps.max() > longest_break(usual) or abs(np.log(steps.mean() / usual)) > 0.15:
        remarks.warn(
            f"The dates have gaps or change frequency; the longest gap is {steps.max():.0f} days, "
            f"to {days[steps.argmax() + 1].astype('M8[D]')}. Each step counts as one period, which "
            f"distorts volatility. Fill the gaps, or set {option('start')} after them."
        )
