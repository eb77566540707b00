"""One bank's prices, share count and liabilities, as the user's files and numbers give them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from bankput.arguments import listing, option, refusal
from bankput.models.inputs import POSITIVE, single
from bankput.pricing.accounts import total_liabilities
from bankput.pricing.quotes import Quotes, check_adjustment, is_volume, quotes_beside
from bankput.pricing.remarks import Measure, Remarks
from bankput.pricing.sums import balances
from bankput.pricing.units import Measures
from bankput.reading.headers import GUESSED, PRICES
from bankput.reading.layout import Column
from bankput.reading.money import plain
from bankput.reading.series import PRICE_ROLES
from bankput.reading.table import Table

_NEVER_A_PRICE = (
    "liabilities",
    "assets",
    "book_equity",
    "shares",
    "volume",
    "volatility",
    "split",
    "part_cap",
)


@dataclass(frozen=True)
class Sources:
    """The opened inputs. `liabilities` and `shares` are each a table, a number or a mapping."""

    prices: Table
    liabilities: Any
    shares: Any
    column: str | None = None
    liabilities_column: str | Sequence[str] | None = None
    shares_column: str | None = None
    liabilities_ticker: str | None = None
    alone: bool = False  # whether the prices are all that the user gave

    @cached_property
    def banks(self) -> list[str]:
        """The banks in the prices, which may have nothing but a column for each."""
        columns = self.prices.numeric("")
        # Among many tickers, one or two will happen to spell a header.
        alike = max(Counter(column.role for column in columns).values(), default=0)
        if self.prices.banks or self.column or alike < max(2, 0.75 * len(columns)):
            return self.prices.banks
        names = [column.name.rpartition(" - ")[0] or column.name for column in columns]
        apart = self.liabilities is not self.prices and self.per_bank(self.liabilities, names)
        return names if apart else []

    @staticmethod
    def per_bank(source: Any, names: list[str]) -> bool:
        """Say whether a source has separate figures for the banks."""
        if isinstance(source, Table):
            return bool(source.banks) or any(_own_column(source, "", name) for name in names)
        return isinstance(source, Mapping)


@dataclass(frozen=True)
class Figures:
    """One bank's raw figures. Without `shares`, `prices` is its market capitalisation."""

    prices: pd.Series
    shares: pd.Series | float | None
    liabilities: pd.Series | float
    measures: Measures = Measures()
    quotes: Quotes = Quotes()


def gather(sources: Sources, ticker: str | None, remarks: Remarks) -> Figures:
    """Choose and read the columns for one bank."""
    table = sources.prices
    bank, aliases = names_of(sources, ticker)
    wide = None if bank else _own_column(table, "", aliases[0])
    main = table.choose(bank, sources.column or wide, *PRICE_ROLES, "adjusted")
    if not (sources.column or wide):
        _refuse_book_figures(table, bank, main)
        if (main.role, main.rank) == ("market_cap", GUESSED):
            remarks.doubt_name(table, main, "market capitalisation", "column")
    prices, quoted = remarks.read("prices", table, bank, main)
    owed, owed_in = _liabilities(sources, aliases, remarks)
    shares, counted = _shares(sources, bank, main, prices, aliases, remarks)
    label = f"{aliases[0]} {table.name}"
    if shares is None or "market capitalisation" in remarks.readings:
        # The capitalisation sets the level of equity, whatever the price is quoted in.
        measures = Measures(None, quoted if shares is None else counted, owed_in, label)
    else:
        quoted = quoted if main.role or quoted.unit < 1 else Measure(1, quoted.currency)
        measures = Measures(quoted, Measure(counted.unit), owed_in, label)
    quotes = Quotes() if wide else quotes_beside(table, bank, prices, remarks)
    return Figures(prices, shares, owed, measures, quotes)


def _refuse_book_figures(table: Table, bank: str, main: Column) -> None:
    """Refuse a column that is known not to be the market's value of the shares."""
    is_book = main.role == "equity" and balances(
        table, bank, table.find(bank, "assets"), [table.find(bank, "liabilities"), main]
    )
    if is_book or main.role in _NEVER_A_PRICE:
        what = "is assets less liabilities, so it is book equity," if is_book else "is"
        raise refusal(
            "column",
            f"{main.name!r} in {table.name} {what} not a share price or a market capitalisation. "
            f"Check the order of the files, or insist with {option('column', main.name)}.",
        )


def _liabilities(
    sources: Sources, aliases: list[str], remarks: Remarks
) -> tuple[pd.Series | float, Measure]:
    """Read a bank's liabilities, by any name that the prices give it."""
    table = sources.liabilities
    if not isinstance(table, Table):
        return _number("liabilities", table, aliases[0]), Measure()
    bank = _whose(table, sources, aliases, remarks)
    own = None if bank else _own_column(table, "", aliases[0])
    series, measure = total_liabilities(table, bank, sources.liabilities_column or own, remarks)
    return _if_dated("liabilities", series, table, remarks), measure


def names_of(sources: Sources, ticker: str | None) -> tuple[str, list[str]]:
    """Return the bank as the prices name it, and every name by which another file might."""
    table, accounts = sources.prices, sources.liabilities
    if not table.aliases:
        return "", [ticker or ""]
    # The prices are for one ticker, and the user has named its code in a regulator's file.
    theirs = ticker and isinstance(accounts, Table) and accounts.owners(ticker)
    if ticker and theirs and len(table.aliases) == 1 and not table.owners(ticker):
        return table.bank(None), [table.bank(None), ticker]
    bank = table.bank(ticker)
    return bank, table.aliases[bank]


def _own_column(table: Table, bank: str, name: str) -> str | None:
    found = table.called(bank, name) if name else []
    return found[0].name if len(found) == 1 else None


def _whose(table: Table, sources: Sources, aliases: list[str], remarks: Remarks) -> str:
    """Find a bank in a second file, by any name or code that the prices give it."""
    argument = "liabilities_ticker" if aliases[0] and sources.prices.aliases else "ticker"
    if (asked := sources.liabilities_ticker) and (
        table is sources.liabilities or table.owners(asked)
    ):
        return table.bank(asked, "liabilities_ticker")
    known = next((alias for alias in aliases if alias and table.owners(alias)), None)
    if known or not table.aliases or not aliases[0]:
        return table.bank(known, argument)
    if len(table.aliases) > 1 or len(sources.prices.aliases) > 1:
        return table.bank(aliases[0], argument)
    remarks.warn(
        f"The prices are for {aliases[0]!r} but {table.name} is for {table.banks[0]!r}. "
        "Check that they are the same bank."
    )
    return table.banks[0]


def _number(what: str, source: Any, name: str) -> float:
    if isinstance(source, Mapping):
        if name not in source:
            raise refusal(what, f"{what} has no entry for {name!r}, only for {listing(source)}.")
        source = source[name]
    return single(what, source, POSITIVE)


def _if_dated(what: str, series: pd.Series, table: Table, remarks: Remarks) -> pd.Series | float:
    if table.dated:
        return series
    remarks.notes.append(f"The {what} in {table.name} have no date, so they stand for every day.")
    return float(series.iloc[0])


def _shares(
    sources: Sources,
    bank: str,
    main: Column,
    prices: pd.Series,
    aliases: list[str],
    remarks: Remarks,
) -> tuple[pd.Series | float | None, Measure]:
    """Return the share count and its unit, or None if `main` is a market capitalisation."""
    table, given, argument = sources.prices, sources.shares, "shares_column"
    if main.role in ("market_cap", "equity"):
        if given is not None:
            remarks.notes.append(f"{main.name!r} is a market capitalisation, so shares is unused.")
        return None, Measure()
    # A market capitalisation fixes the level of equity however the prices were adjusted.
    cap = None if given is not None or sources.shares_column else table.find(bank, *PRICE_ROLES[2:])
    if cap and cap.rank == GUESSED and any(c.role == "shares" for c in table.numeric(bank)):
        cap = None  # it may be the value of one class of shares, or of a whole sector
    if cap and (implied := _implied_shares(table, bank, cap, prices, remarks)):
        if cap.rank == GUESSED:
            remarks.doubt_name(table, cap, "market capitalisation", "column")
        return implied
    check_adjustment(table, bank, main, prices, remarks)
    if given is not None and not isinstance(given, Table):
        return _number("shares", given, aliases[0]), Measure()
    for place in [given] if given else [table, sources.liabilities]:
        if not isinstance(place, Table):
            continue
        whose = bank if place is table else _whose(place, sources, aliases, remarks)
        name = sources.shares_column
        if given:
            name = name or (None if whose else _own_column(place, "", aliases[0]))
        elif not (
            _own_column(place, whose, name)
            if name
            else place.find(whose, "shares", argument=argument)
        ):
            continue
        column = place.choose(whose, name, "shares", argument=argument)
        if not name and column.role not in ("shares", "value", ""):
            problem = f"{place.name} has {column.name!r} but no share count."
            raise refusal(argument, f"{problem} Check the file, or insist with {option(argument)}.")
        if not name and not given and place is table and is_volume(table, bank, column):
            remarks.notes.append(f"{column.name!r} changes daily, so it is the number traded.")
            continue
        if not name:
            remarks.doubt_name(place, column, "shares", argument)
            _doubt_issued(place, whose, column, remarks)
        series, measure = remarks.read("shares", place, whose, column)
        return _if_dated("shares", series, place, remarks), measure
    if main.role in (*PRICES, "intraday") or sources.shares_column:
        raise refusal(
            "shares",
            f"{main.name!r} is a price per share, and no share count was found. Give "
            f"{option('shares')} as a number or a file, or choose a market capitalisation with "
            f"{option('column')}.",
        )
    remarks.notes.append(f"With no share count, {main.name!r} is taken as market capitalisation.")
    return None, Measure()


def _doubt_issued(table: Table, bank: str, count: Column, remarks: Remarks) -> None:
    if {"issued", "outstanding"} & set(plain(count.name)) == {"issued"}:
        holds_some = any("treasury" in plain(column.name) for column in table.numeric(bank))
        (remarks.warnings if holds_some else remarks.notes).append(
            f"{count.name!r} includes any shares that the bank holds itself. If it has some, give "
            f"{option('shares')} without them."
        )


def _implied_shares(
    table: Table, bank: str, cap: Column, prices: pd.Series, remarks: Remarks
) -> tuple[pd.Series, Measure] | None:
    caps, measure = remarks.read("market capitalisation", table, bank, cap)
    days, values, quotes = caps.index, caps.to_numpy(), prices.to_numpy()
    at = np.arange(len(days)) if days.equals(prices.index) else prices.index.get_indexer(days)
    # A capitalisation that is repeated while the price moves is out of date on those days.
    fresh = (np.diff(values, prepend=0) != 0) | (np.diff(quotes, prepend=0) == 0)[at]
    usable = fresh & (at >= 0) & (values > 0)
    counts, quotes = values[usable] / quotes[at[usable]], quotes[at[usable]]
    if cap.role == "equity":
        # The market's equity moves with the price, and leaves the share count still.
        moves = np.abs(np.diff(np.log([counts, quotes])))
        moves = moves[:, moves[1] > 0]
        if moves.shape[1] < 2 or np.median(moves[0]) > 0.4 * np.median(moves[1]):
            del remarks.readings["market capitalisation"]
            remarks.notes.append(
                f"{cap.name!r} does not move with the price, so it is book equity."
            )
            return None
    if not counts.size:
        problem = "No day has both a price and a market capitalisation."
        raise refusal("shares", f"{problem} Give {option('shares')}.")
    remarks.notes.append("Equity is the market capitalisation; volatility is that of the price.")
    return pd.Series(counts, days if usable.all() else days[usable], copy=False), measure
