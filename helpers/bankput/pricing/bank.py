"""The one call that goes from a user's files to a priced guarantee."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial
from numbers import Number
from pathlib import Path
from typing import Any

import pandas as pd

from bankput.arguments import choice, option, refusal
from bankput.models.inputs import FORBEARANCE, POSITIVE, RATE, single, warn, whole
from bankput.pricing.batches import Job, Terms, price_batch, rank
from bankput.pricing.estimates import Assumptions
from bankput.pricing.extras import Extras
from bankput.pricing.figures import Sources, gather, names_of
from bankput.pricing.history import Choices
from bankput.pricing.panel import is_ready, ready_rows
from bankput.pricing.results import BankPrice, Ranking
from bankput.pricing.trading import LEAST_PRICES
from bankput.reading.sources import Source
from bankput.reading.table import Table, no_dates, open_table


def price_bank(
    prices: Source,
    liabilities: Source = None,
    shares: Source = None,
    *,
    ticker: str | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    window: int = 90,
    maturity: float = 1,
    rate: float = 0,
    forbearance: float = 1,
    dividend_yield: float = 0,
    liabilities_unit: float | None = None,
    price_unit: float | None = None,
    periods_per_year: float | None = None,
    splits: Mapping[Any, float] | None = None,
    column: str | None = None,
    liabilities_column: str | Sequence[str] | None = None,
    liabilities_ticker: str | None = None,
    shares_column: str | None = None,
    sheet: str | int | None = None,
    liabilities_sheet: str | int | None = None,
    shares_sheet: str | int | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    progress: bool = True,
    loan_model: bool = False,
    loan_rate: float | None = None,
    insured: float | None = None,
    uninsured: float | None = None,
    failure_cost: float | None = None,
    priority: str | None = None,
) -> BankPrice | Ranking:
    """Price a bank's guarantee on its last day by Ronn-Verma, Braun and Duan, or rank many banks.

    `prices` is a file or a pandas object with dates. `liabilities` and `shares` are each one of
    those, a number, or a dictionary of numbers by ticker. Leave either out when the other files
    hold it. A table of equity, equity volatility and liabilities is priced row by row.

    `start` and `end` cut the history. Ronn-Verma and Braun use the last `window` trading days;
    Duan uses the last year, or all from `start`. The assumptions are those of `ronn_verma`.
    `liabilities_unit` multiplies liabilities into the unit of equity, and `price_unit` multiplies
    the prices: 0.01 for pence. `periods_per_year` overrules the dates. `splits` maps a date to the
    new shares for each old one. `liabilities_column` may be a sum, such as "Deposits + Bonds".
    `liabilities_ticker` is the bank's name or code in the accounts, if that differs. The other
    arguments are those of `read_series`, for each file.

    `loan_model` adds the spread of `nagel_purnanandam`, with `loan_rate` as its rate. `insured`
    adds the cost of `insurer_value`; it and `uninsured` are shares of the liabilities.

    >>> from bankput.data.examples import harbour_bank
    >>> bank = harbour_bank()
    >>> result = price_bank(bank.prices, bank.liabilities, bank.shares)
    >>> result.duan.low < float(bank.truth.premium.iloc[-1]) < result.duan.high
    True
    """
    assumed = Assumptions(
        single("maturity", maturity, POSITIVE),
        single("rate", rate, RATE),
        single("forbearance", forbearance, FORBEARANCE),
        single("dividend_yield", dividend_yield, RATE),
    )
    cover = {"insured": insured, "uninsured": uninsured, "failure_cost": failure_cost}
    extras = Extras.checked(loan_model, loan_rate, **cover, priority=priority)
    choices = Choices(
        None if start is None else _period("start", start).start_time,
        None if end is None else _period("end", end).end_time.normalize(),
        whole("window", window, least=LEAST_PRICES - 1),
        _factor("liabilities_unit", liabilities_unit),
        tuple(
            (_period("splits", day).start_time, single("splits", ratio, POSITIVE))
            for day, ratio in (splits or {}).items()
        ),
        _factor("price_unit", price_unit),
        _factor("periods_per_year", periods_per_year),
    )
    if choices.start and choices.end and choices.start > choices.end:
        raise refusal("start", f"start, {start}, is after end, {end}. Swap them.")
    tables: dict[Any, Table] = {}

    def opened(source: Source, page: str | int | None, argument: str) -> Table:
        key = Path(source) if isinstance(source, str | Path) else id(source), page
        if key not in tables:
            # One file may need dayfirst or decimal while another plainly uses the other convention.
            text: dict[str, Any] = {"dayfirst": dayfirst, "decimal": decimal, "encoding": encoding}
            tables[key] = open_table(
                source, sheet=page, insist=False, argument=argument, progress=progress, **text
            )
        return tables[key]

    table = opened(prices, sheet, "sheet")
    liabilities, shares = (_by_ticker(source, table) for source in (liabilities, shares))
    if liabilities is None and liabilities_sheet is not None:
        liabilities = prices
    has_accounts = liabilities_column or {"liabilities", "assets"} & {c.role for c in table.columns}
    if liabilities is None and not has_accounts:
        problem = f"No liabilities were given, and {table.name} has none."
        raise refusal(
            "liabilities",
            f"{problem} Give {option('liabilities')} as a file, or a number such as 9.5e9.",
        )
    if not _is_figure(liabilities):
        liabilities = opened(liabilities, liabilities_sheet, "liabilities_sheet")
    sources = Sources(
        table,
        table if liabilities is None else liabilities,
        shares if _is_figure(shares) else opened(shares, shares_sheet, "shares_sheet"),
        column,
        liabilities_column,
        shares_column,
        liabilities_ticker,
        liabilities is None,
    )
    jobs = _jobs(sources, None if ticker is None else str(ticker), choices)
    terms = Terms(choices, assumed, extras)
    if len(jobs) > 1:
        return rank(jobs, terms, progress, choices.end is None and not is_ready(sources))
    priced, refused = price_batch(jobs, terms)
    if refused:
        raise refused.popitem()[1]
    (bank,) = priced.values()
    for message in bank.warnings:
        warn(message)
    return bank


def _factor(name: str, value: float | None) -> float | None:
    return None if value is None else single(name, value, POSITIVE)


def _by_ticker(source: Any, prices: Table) -> Any:
    """Take a Series whose index names the banks as a dictionary."""
    if not isinstance(source, pd.Series):
        return source
    names = prices.banks or [column.name for column in prices.numeric("") if not column.role]
    return (
        source.to_dict()
        if any(it in names for it in source.index if isinstance(it, str))
        else source
    )


def _is_figure(source: Any) -> bool:
    by_ticker = isinstance(source, Mapping) and "content" not in source
    return source is None or isinstance(source, Number) or by_ticker


def _period(name: str, day: Any) -> pd.Period:
    """Read a day, or a month or year, which is taken whole."""
    text = str(day)[:10]
    try:
        if re.fullmatch(r"\d{4}(-\d\d?){0,2}", text):
            return pd.Period(text)
    except ValueError:
        pass
    raise refusal(
        name, f"{name} needs a date as year-month-day, such as 2023-03-09, but got {day!r}."
    )


def _jobs(sources: Sources, ticker: str | None, choices: Choices) -> dict[str, Job]:
    """Name each bank, or each row, that is to be priced."""
    table, names = sources.prices, sources.banks if ticker is None else []
    if len(names) > 1:
        for what, source in (("liabilities", sources.liabilities), ("shares", sources.shares)):
            if source is not None and not sources.per_bank(source, names):
                problem = f"The prices are for {len(names)} banks but the {what} are for one"
                raise choice("ticker", f"{problem}, or lack a ticker column", names)
        if choices.splits or sources.liabilities_ticker:
            what = option("splits" if choices.splits else "liabilities_ticker")
            raise choice("ticker", f"{what} belongs to one bank", names)
    if is_ready(sources):
        if not (rows := dict(ready_rows(sources, ticker, choices))):
            raise refusal(
                "end", f"{table.name} has no row from {option('start')} to {option('end')}."
            )
        return rows
    if not table.dated:
        raise no_dates(table.name, table.cells[:, :-1])
    if len(names) > 1:
        return {name: partial(gather, sources, name) for name in names}
    return {names_of(sources, ticker)[1][0]: partial(gather, sources, ticker)}
