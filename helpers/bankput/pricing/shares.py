"""Keep splits, share issues and wrong prices from passing as changes in a bank's value."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from bankput.arguments import option, refusal, tidy
from bankput.models.calendar import Dates, gaps, longest_break
from bankput.models.inputs import Array
from bankput.pricing.remarks import Remarks

_FORWARD = np.array([1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100])
_RATIOS = np.concatenate([_FORWARD, 1 / _FORWARD[1:]])


def find_splits(
    prices: pd.Series, shares: pd.Series, remarks: Remarks | None = None
) -> dict[pd.Timestamp, float]:
    """Return the splits that the share count confirms: it rises as much as the price falls.

    With `remarks`, warn of a split that shows in the count alone.
    """
    growth, splits = np.diff(np.log(shares.to_numpy()), prepend=np.nan), {}
    for i in np.flatnonzero(np.abs(growth) > np.log(1.19)):
        before, after, change = shares.index[i - 1], shares.index[i], growth[i]
        returns = np.log(prices).diff()
        between = returns[(returns.index > before) & (returns.index <= after)].dropna()
        if after <= prices.index[0]:
            continue
        miss, ratio = (between + change).abs(), _nearest_ratio(change, 0.05)
        # Between two reports a fall and a share issue can meet by chance, so ask for a round ratio.
        if miss.min() < abs(change) / 4 and (ratio or len(between) == 1):
            splits[miss.idxmin()] = ratio or float(np.exp(change))
        elif remarks and (ratio := _nearest_ratio(change, 0.02)) and ratio != 1.5:
            remarks.warn(
                f"The share count is multiplied by {ratio:.3g} by {after.date()}, with no matching "
                "move in the price. If that was a split and the prices are adjusted for it, "
                "multiply the earlier share counts by the same ratio."
            )
    return splits


def adjusted_for(prices: pd.Series, day: pd.Timestamp, ratio: float, usually: bool) -> bool:
    """Say whether prices pass over a split without its jump: the earlier ones are restated.

    A small stock dividend is lost in the day's own move. Then go by what the source `usually` does.
    """
    i = min(int(prices.index.searchsorted(day)), len(prices) - 1)
    logs, size = np.log(prices.to_numpy()), np.log(ratio)
    returns = np.diff(logs, prepend=logs[0])
    if abs(size) < min(np.log(1.19), 8 * np.median(np.abs(returns[max(0, i - 20) : i + 20]))):
        return usually
    return bool(abs(returns[i]) < abs(returns[i] + size))


def restated(
    shares: pd.Series | float,
    splits: dict[pd.Timestamp, float],
    last: pd.Timestamp,
    remarks: Remarks,
) -> pd.Series | float:
    """Put share counts in the kind of share that prices adjusted for `splits` are for."""
    for day, ratio in sorted(splits.items(), reverse=True):
        split = f"The prices are adjusted for a split of {ratio:.4g} for 1 on {day.date()}"
        if not isinstance(shares, pd.Series):
            if day > last:
                remarks.warn(
                    f"{split}, so the share count must be that after it. Check that it is."
                )
            continue
        before, after = shares[shares.index < day], shares[shares.index >= day]
        if before.empty:
            continue
        if after.empty:
            remarks.warn(
                f"{split}, after the last share count, so the counts were multiplied to match. If "
                f"they are restated already, give {option('splits', {str(day.date()): 1})}."
            )
        elif abs(growth := np.log(after.iloc[0] / before.iloc[-1])) > abs(growth - np.log(ratio)):
            remarks.notes.append(f"{split}, so the earlier share counts were multiplied to match.")
        else:
            continue
        shares = undo_splits(shares, {day: ratio}, 1)
    return shares


def undo_splits(values: pd.Series, splits: dict[pd.Timestamp, float], power: int) -> pd.Series:
    """Restate earlier prices (`power` -1) or share counts (`power` 1) in today's shares."""
    for day, ratio in splits.items():
        values = values.where(values.index >= day, values * ratio**power)
    return values


def check_jumps(
    prices: pd.Series,
    explained: Collection[pd.Timestamp],
    is_cap: bool,
    window: int,
    used: int,
    remarks: Remarks,
) -> None:
    """Warn of a lone jump in calm trading. A real crash has wild days beside it.

    Among the last `used` prices, refuse one of a hundred times: pounds have become pence. One
    that resembles no split is warned of only if it makes much of the variance in the `window`.
    """
    returns = np.diff(np.log(prices.to_numpy()))
    for i in np.flatnonzero(np.abs(returns) > np.log(1.15)):
        day, jump = prices.index[i + 1], returns[i]
        if day in explained:
            continue
        move = f"moves by {np.expm1(jump):+.0%} on {day.date()}, in calm trading"
        alone = _is_alone(returns, int(i))
        issued, real = is_cap and jump > 0, option("splits", {str(day.date()): 1})
        if alone and abs(abs(jump) - np.log(100)) < 0.15 and i + used >= len(returns):
            raise refusal(
                "splits",
                f"{prices.name!r} goes from {prices.iloc[i]:.6g} to {prices.iloc[i + 1]:.6g} on "
                f"{day.date()}, so its unit probably changes, as from pence to pounds. Use one "
                f"unit throughout; or if the move was real, give {real}.",
            )
        if alone and not issued and (ratio := _nearest_ratio(-jump, 0.05)):
            remarks.warn(
                f"{prices.name!r} {move}, which looks like a split and would inflate volatility. "
                f"If it was one, give {option('splits', {str(day.date()): tidy(ratio)})}; "
                f"if the move was real, give {real}; if a price is wrong, correct it."
            )
        elif alone and issued:
            remarks.warn(
                f"The market capitalisation {move}, which looks like a share issue and would "
                "inflate volatility. Give the share price and a dated share count instead."
            )
        elif i + used >= len(returns) and _stands_out(returns, int(i), prices.index.values):
            soon = returns[i : i + 11]  # for any move back
            share = np.sum(soon[np.abs(soon) > abs(jump) / 2] ** 2) / np.sum(returns[-window:] ** 2)
            decides = i + window >= len(returns) and share > 0.4
            # A fall on the last day is what a crash looks like, before its wild days follow.
            crash = jump < 0 and i + 1 == len(returns)
            (remarks.warnings if decides and not crash else remarks.notes).append(
                f"{prices.name!r} {move}. That is taken as real, and raises volatility. "
                "Check that it is not a wrong price, or a change in the number of shares. "
                f"Confirm it with {real}."
            )


def check_last_counts(counts: Array, days: pd.Index, remarks: Remarks) -> None:
    """Warn of a leap in the share count, splits apart, in the days that set the level of equity."""
    steps = np.diff(np.log(counts[-10:]))
    if abs(step := steps[i := int(np.abs(steps).argmax())]) > np.log(1.5):
        remarks.warn(
            f"The value of equity moves by {np.expm1(step):+.0%} on {days[-9:][i].date()} with no "
            "such move in the price. Check the market capitalisation or the share count."
        )


def _nearest_ratio(log_ratio: float, tolerance: float) -> float:
    misses = np.abs(np.log(_RATIOS) - log_ratio)
    return float(_RATIOS[misses.argmin()]) if misses.min() < tolerance else 0.0


def _is_alone(returns: Array, i: int) -> bool:
    before, after = np.abs(returns[max(0, i - 10) : i]), np.abs(returns[i + 1 : i + 11])
    nearest, jump = np.append(before[-3:], after[:3]), abs(returns[i])
    return bool(nearest.max() < jump / 5 and np.median(np.append(before, after)) < jump / 12)


def _stands_out(returns: Array, i: int, days: Dates) -> bool:
    """A looser test, which also passes a price that leaps away and soon comes back."""
    jump, after = abs(returns[i]), returns[i + 1 : i + 11]
    after = np.delete(after, np.flatnonzero(np.abs(returns[i] + after) < jump / 4)[:1])
    others = np.abs(np.append(returns[max(0, i - 10) : i], after))
    steps = gaps(days)
    after_a_gap = steps[i] > longest_break(float(np.median(steps)))
    return not after_a_gap and bool(others.max() < jump / 2.5 and np.median(others) < jump / 8)
