"""Equity volatility from a history of prices."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from bankput.models.calendar import TRADING_DAYS
from bankput.models.inputs import Array, Layout, Values, history, periods_in_a_year, whole


def equity_volatility(
    prices: ArrayLike, window: int | None = None, periods_per_year: float = TRADING_DAYS
) -> float:
    """Yearly volatility of the last `window` log returns, or of all of them.

    Use share prices, oldest first. In market capitalisation a share issue looks like a return.

    >>> round(equity_volatility([100, 101, 99, 100, 102]), 4)
    0.2741
    """
    if window is None:
        window = max(np.size(prices) - 1, 2)
    returns, window, periods, _ = _returns(prices, window, periods_per_year)
    return float(_yearly(returns[-window:], periods))


def rolling_volatility(
    prices: ArrayLike, window: int = 90, periods_per_year: float = TRADING_DAYS
) -> Values:
    """Yearly volatility on each day, from the `window` log returns up to it.

    The answer is as long as `prices`, and is NaN on the first `window` days.

    >>> rolling_volatility([100, 101, 99, 100, 102], window=3).round(4)
    array([   nan,    nan,    nan, 0.275 , 0.3293])
    """
    returns, window, periods, layout = _returns(prices, window, periods_per_year)
    windows = sliding_window_view(returns, window)
    # In blocks, because std() copies its input, which is `window` times the history.
    blocks = np.array_split(windows, min(len(windows), 1 + windows.size // 100_000))
    yearly = (_yearly(block, periods) for block in blocks)
    return layout.restore(np.concatenate([np.full(window, np.nan), *yearly]))


def _returns(prices: ArrayLike, window: int, periods: float) -> tuple[Array, int, float, Layout]:
    window = whole("window", window, least=2)
    values, layout = history("prices", prices, least=window + 1)
    return np.diff(np.log(values)), window, periods_in_a_year(periods, layout), layout


def _yearly(returns: Array, periods: float) -> Array:
    return returns.std(axis=-1, ddof=1) * np.sqrt(periods)
