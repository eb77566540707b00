"""What the rest of a file of quotes says about its prices: splits, adjustments and idle days."""

import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from bankput.arguments import refusal
from bankput.pricing.remarks import Remarks
from bankput.reading.layout import Column
from bankput.reading.money import plain
from bankput.reading.series import numbers_in, read_column
from bankput.reading.table import Table

_NEW_FOR_OLD = r"(\d[\d.]*) ?(?::|/|-?for-?) ?([1-9][\d.]*)"


class Quotes(NamedTuple):
    """`splits` gives the new shares for each old one, by date."""

    volume: pd.Series | None = None  # if it is ever zero
    splits: dict[pd.Timestamp, float] = {}
    restated: bool = False  # whether the source is known to restate its prices for splits
    inferred: bool = False  # whether only an adjusted close shows the splits


def quotes_beside(table: Table, bank: str, prices: pd.Series, remarks: Remarks) -> Quotes:
    """Read the columns that only help. A fault in one need not stop the pricing."""
    main = remarks.readings["prices"].column
    _check_range(table, bank, main, prices, remarks)
    columns = [column for column in table.own(bank) if column.role == "split"][:1]
    # Yahoo's page gives a split a row of its own, which has no price.
    written = {
        row - 1: found
        for row, text, _ in remarks.readings["prices"].left_out
        if (found := re.search(f"{_NEW_FOR_OLD} Stock Split", text))
    }
    is_yahoo = bool(written) or any(plain(c.name) == ["stock", "splits"] for c in columns)
    for column in columns:
        at = table.rows(bank, column)
        cells = zip(at.tolist(), table.cells[at, column.position].tolist(), strict=True)
        written |= {i: found for i, x in cells if (found := re.fullmatch(_NEW_FOR_OLD, str(x)))}
    splits = {} if columns or main.role == "adjusted" else _by_adjusted_close(table, bank, prices)
    inferred = bool(splits) and not written
    if (ratios := _beside(table, bank, "split", lambda x: (x > 0) & (x != 1))) is not None:
        splits |= ratios[(ratios > 0) & (ratios != 1)].to_dict()
    with suppress(ValueError):
        for row, found in written.items():
            day = pd.Timestamp(table.dates[main.dates][row].astype("M8[D]"))
            splits[day] = float(found[1]) / float(found[2])
    splits = {day: ratio for day, ratio in splits.items() if pd.notna(day) and ratio not in (0, 1)}
    return Quotes(_beside(table, bank, "volume", lambda x: x == 0), splits, is_yahoo, inferred)


def is_volume(table: Table, bank: str, column: Column) -> bool:
    """Say whether a "number of shares" is the number traded, which jumps about from day to day."""
    counts = numbers_in(table, table.rows(bank, column), column)
    steps = np.abs(np.diff(np.log(counts[counts > 0])))
    return bool(steps.size >= 20 and np.median(steps) > 0.04)


def check_adjustment(
    table: Table, bank: str, main: Column, prices: pd.Series, remarks: Remarks
) -> None:
    """Refuse a total return index, and warn of prices that are adjusted for dividends."""
    if main.role == "total_return":
        raise refusal(
            "column",
            f"{main.name!r} is a total return index, adjusted for dividends and with an arbitrary "
            "base, so it cannot give the value of equity. Export the price or the market value.",
        )
    roles = [column.role for column in table.numeric(bank)]
    # A series without a day's range or volume, in whatever language, may be computed, and then
    # its digits show nothing. Yahoo's are known by their single precision.
    quotes = {"intraday", "volume"} & set(roles) or 3 <= roles.count("") <= 6
    quotes = quotes or np.allclose(prices, prices.to_numpy(np.float32), rtol=1e-13, atol=0)
    labelled = main.role == "adjusted" or "prices" in table.layout.titles
    # Beside an adjusted close, the plain close is the traded one.
    if labelled or ("adjusted" not in roles and quotes and _looks_adjusted(prices)):
        probably = "has too many decimals for a traded price, so is probably"
        remarks.warn(
            f"{main.name!r} {'is' if labelled else probably} adjusted for later "
            "dividends or splits. Times the share count it understates past equity, by a third or "
            "more over long periods. Use the unadjusted close (auto_adjust=False in yfinance), or "
            "add a market capitalisation."
        )


def _beside(table: Table, bank: str, role: str, telling: Callable[[Any], Any]) -> pd.Series | None:
    """Read a column if it has anything to tell."""
    with suppress(ValueError):
        for column in [column for column in table.numeric(bank) if column.role == role][:1]:
            if telling(numbers_in(table, table.rows(bank, column), column)).any():
                return read_column(table, bank, column).series
    return None


def _by_adjusted_close(table: Table, bank: str, prices: pd.Series) -> dict[pd.Timestamp, float]:
    """Find the days on which the close jumps by a simple fraction and the adjusted one does not."""
    moves = np.diff(np.log(prices.to_numpy()))
    leaps = np.abs(moves).max(initial=0) > np.log(1.1)
    if not leaps or (adjusted := _beside(table, bank, "adjusted", np.isfinite)) is None:
        return {}
    if not adjusted.index.is_unique:
        return {}
    smooth = np.diff(np.log(adjusted.reindex(prices.index).to_numpy()))
    splits = {}
    for i in np.flatnonzero(
        (np.abs(smooth - moves) > np.log(1.19)) & (np.abs(smooth) < np.abs(moves))
    ):
        size = np.exp(abs(smooth[i] - moves[i]))
        if abs((simple := float(Fraction(size).limit_denominator(4))) / size - 1) < 0.005:
            splits[prices.index[i + 1]] = simple if smooth[i] > moves[i] else 1 / simple
    return splits


def _check_range(
    table: Table, bank: str, main: Column, prices: pd.Series, remarks: Remarks
) -> None:
    """Warn of a close that leaps far outside its day's opening, highest and lowest prices."""
    columns = [column for column in table.numeric(bank) if column.role == "intraday"]
    if len(columns) < 3:
        return
    closes, at = prices.to_numpy(), table.rows(bank, main)
    for i in 1 + np.flatnonzero(np.abs(np.diff(np.log(closes))) > np.log(1.15)):
        rows = at[table.dates[main.dates][at].astype("M8[D]") == prices.index.values[i]]
        with suppress(ValueError):
            day = np.concatenate([numbers_in(table, rows, column) for column in columns])
            low, high = day.min(), day.max()
            # That the last close is near the range shows that the two are in one unit.
            if low / 1.1 < closes[i - 1] < high * 1.1 and not low / 1.1 < closes[i] < high * 1.1:
                remarks.warn(
                    f"{main.name!r} is {closes[i]:.6g} on {prices.index[i].date()}, outside that "
                    f"day's range of {low:.6g} to {high:.6g}. Correct or delete the row."
                )


def _looks_adjusted(prices: pd.Series) -> bool:
    """Say whether most prices lie between the ticks at which a share can trade."""
    values = prices.to_numpy()[prices.to_numpy() > 1]
    # The tolerance allows for prices stored in single precision. Old quotes were in 64ths.
    ticks = np.select([values < 5, values < 20], [10_000, 1000], 200)
    on_tick = [np.abs(values - np.round(values * n) / n) < 2e-7 * values for n in (ticks, 64)]
    return bool(values.size and np.any(on_tick, axis=0).mean() < 0.6)
