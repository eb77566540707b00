"""A table whose every row is ready to price: equity, its volatility and liabilities."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from bankput.arguments import option, refusal
from bankput.models.calendar import TRADING_DAYS
from bankput.pricing.accounts import daily
from bankput.pricing.figures import Sources, gather
from bankput.pricing.history import Choices, Prepared
from bankput.pricing.remarks import Remarks
from bankput.pricing.trading import LEAST_PRICES
from bankput.pricing.units import factors
from bankput.reading.money import plain
from bankput.reading.table import Table


def is_ready(sources: Sources) -> bool:
    """Say whether to use the file's own volatility: when it stands alone, or is no history."""
    table = sources.prices
    given = [column for column in table.columns if column.numeric and column.role == "volatility"]
    if not given or sources.alone:
        return bool(given)
    return all(len(table.rows(bank, given[0])) < LEAST_PRICES for bank in table.banks or [""])


def ready_rows(sources: Sources, ticker: str | None, choices: Choices) -> Iterator[tuple[str, Any]]:
    """Name each row, and give a function that prepares it with some `Remarks`."""
    table = sources.prices
    for bank in [table.bank(ticker)] if ticker or not table.banks else table.banks:
        at = table.rows(bank, table.columns[0])
        days = pd.DatetimeIndex(table.dates[table.columns[0].dates][at]).normalize()
        chosen = days.unique().sort_values().to_series()[choices.start : choices.end]
        for day in chosen if table.dated else days[:1]:
            name = f"{bank} {day.date()}".strip() if len(chosen) > 1 else bank
            yield name, partial(_prepare, sources, bank, at[days == day], choices)


def _prepare(sources: Sources, bank: str, at: Any, choices: Choices, remarks: Remarks) -> Prepared:
    whole = sources.prices
    table: Table = replace(whole, stacked={bank: at}, aliases={bank: whole.aliases.get(bank, [""])})
    own = {"liabilities": table} if sources.liabilities is whole else {}
    found = gather(replace(sources, prices=table, **own), None, remarks)  # type: ignore[arg-type]
    column = table.choose(bank, None, "volatility")
    sigma = float(remarks.read("equity volatility", table, bank, column)[0].iloc[0])
    in_cells = "%" in str(table.cells[at[0], column.position])
    if any(mark in column.name.lower() for mark in ("%", "pct", "percent")) and not in_cells:
        sigma /= 100
    elif sigma > 5:
        raise ValueError(
            f"{column.name!r} is {sigma:g}, which means {sigma:,.0%} a year. If it is a "
            "percentage, put (%) in the header, or write it as a decimal."
        )
    if {"day", "week", "month", "quarter", "quarterly"} & set(plain(column.name)):
        remarks.warn(f"{column.name!r} is taken to be scaled to a year. Check that it is.")
    elif sigma < 0.08:
        remarks.warn(f"{column.name!r} is only {sigma:.1%} a year. Check that it is not daily.")
    if choices.splits or choices.periods_per_year:
        name = "splits" if choices.splits else "periods_per_year"
        raise refusal(name, f"The volatility is given, so {option(name)} has no use. Leave it out.")
    days = found.prices.index if table.dated else pd.DatetimeIndex([pd.NaT])
    shares, owed = (
        daily(name, x, found.prices.index.values, remarks)[0] if isinstance(x, pd.Series) else x
        for name, x in (("share counts", found.shares), ("liabilities", found.liabilities))
    )
    equity = found.prices.to_numpy() * (shares or 1.0)
    terms = found.measures, choices.price_unit, choices.liabilities_unit, remarks
    per_price, factor = factors(equity / np.float64(owed), *terms)
    row = {"price": np.nan, "equity": equity * per_price, "liabilities": np.float64(owed) * factor}
    frame = pd.DataFrame(row, days)
    return Prepared(frame, int(TRADING_DAYS), 0, frame[:0], sigma)
