"""Take total liabilities out of a balance sheet, and spread reported figures over trading days."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from bankput.arguments import listing, option, refusal
from bankput.models.calendar import Dates, weekdays
from bankput.models.inputs import POSITIVE, Array, checked
from bankput.pricing.remarks import Measure, Remarks
from bankput.pricing.sums import balances, missing_share, sums_capital
from bankput.reading.headers import GUESSED
from bankput.reading.layout import Column
from bankput.reading.money import plain, stated
from bankput.reading.table import Table

_ARGUMENT = "liabilities_column"
_MINORITIES = 0.06  # the share of assets that minorities and preferred stock seldom exceed
_OF_A_SUBSIDIARY = {"cert", "idrssd"}  # the codes of the FDIC's files and of call reports


def total_liabilities(
    table: Table, bank: str, asked: str | Sequence[str] | None, remarks: Remarks
) -> tuple[pd.Series, Measure]:
    """Read the column or sum `asked` for, else total liabilities, else assets less equity."""
    if _OF_A_SUBSIDIARY & {column.name.lower() for column in table.columns}:
        remarks.warn(
            f"{table.name} is for an insured bank. If the shares are its holding company's, use "
            "that company's liabilities, from its FR Y-9C or 10-Q."
        )
    terms = _terms(table, bank, asked) if asked else _by_meaning(table, bank)
    if len(terms) == 1:
        _check(table, bank, terms[0][1], bool(asked), remarks)
        return remarks.read("liabilities", table, bank, terms[0][1])
    names = [column.name for _, column in terms] if asked else ["assets", "book equity"]
    parts = [remarks.read(n, table, bank, c) for n, (_, c) in zip(names, terms, strict=True)]
    # A part that states no unit is in that of the others.
    unit = next((measure.unit for _, measure in parts if measure.unit != 1), 1)
    signed = [
        sign * series * (1 if measure.unit == 1 else measure.unit / unit)
        for (sign, _), (series, measure) in zip(terms, parts, strict=True)
    ]
    total = sum(signed)
    assert isinstance(total, pd.Series)
    words = " ".join(f"{'plus' if sign > 0 else 'less'} {c.name!r}" for sign, c in terms)[5:]
    if (blank := total.isna()).all():
        raise refusal(_ARGUMENT, f"No date in {table.name} has every part of {words}.")
    if blank.any() and asked:
        remarks.warn(
            f"A part is blank on {total.index[blank][-1].date()}, so that report is not used."
        )
    if not asked:
        _check_book_equity(table, bank, terms[1][1], total / signed[0], remarks)
    remarks.notes.append(f"Liabilities are taken as {words}.")
    checked(liabilities=(total.dropna(), POSITIVE))
    return total.dropna(), Measure(unit, max((m.currency for _, m in parts), key=bool))


def daily(name: str, reports: pd.Series, days: Dates, remarks: Remarks) -> Array:
    """Join reported figures by straight lines, using none dated after the last day.

    As steps they would read as one-day jumps in assets.
    """
    x, reported = days.astype("M8[D]"), reports.index.values.astype("M8[D]")
    # A quarter can end on the weekend after the last trading day.
    grace = np.timedelta64(3 if weekdays(x[-1:])[0] == 4 else 0, "D")
    count = max(1, int(np.searchsorted(reported, x[-1] + grace, "right")))
    reported, values = reported[:count], reports.to_numpy(float)[:count]
    lag, early = (int(gap.astype(int)) for gap in (x[-1] - reported[-1], reported[0] - x[0]))
    if not -370 < lag < 740:
        raise refusal(
            "end",
            f"The {name} are dated {reported[-1]}, too far from the last price, {x[-1]}. "
            f"Give figures for that time, or choose another day with {option('end')}.",
        )
    if not -4 < lag < 200:
        remarks.warn(
            f"The {name} used are those of {reported[-1]}, {abs(lag)} days from the last price. "
            "Give a nearer figure if there is one."
        )
    if count > 1 and early > 200:
        remarks.notes.append(
            f"The {name} start {early:,} days after the prices; the first figure stands until then."
        )
    if name == "liabilities":
        # Data services repeat a quarterly figure on every day until the next report.
        if (changes := np.append(True, values[1:] != values[:-1])).mean() < 0.5:
            reported, values = reported[changes], values[changes]
        recent = reported[1:] > x[-1] - np.timedelta64(365, "D")
        for i in np.flatnonzero(recent & (np.abs(np.diff(np.log(values))) > np.log(3)))[-1:]:
            remarks.warn(
                f"The liabilities go from {values[i]:,.10g} to {values[i + 1]:,.10g} on "
                f"{reported[i + 1]}. Unless that was a merger or a sale, check the unit."
            )
        if len(values) > 1 and (len(values) < len(x) or not np.isin(x, reported).all()):
            level = f", and are held level after {reported[-1]}"
            remarks.notes.append(
                "Liabilities are interpolated between reports, since steps would read as jumps in "
                f"assets{level if reported[-1] < x[-1] else ''}."
            )
    return np.interp(x.astype(float), reported.astype(float), values)


def _terms(table: Table, bank: str, asked: str | Sequence[str]) -> list[tuple[int, Column]]:
    """Read a name, a list of names to add, or a sum such as "Total assets - Capital - Reserves"."""
    terms = []
    for piece in map(str, [asked] if isinstance(asked, str | int) else asked):
        signed = ["+", *re.split(r"(\+|(?<= )-(?= ))", piece)]
        while signed:
            # A name may itself hold a sign, so take the longest that the file knows.
            ends = range(len(signed), 2, -2)
            end = next((n for n in ends if table.called(bank, "".join(signed[1:n]).strip())), 2)
            column = table.choose(bank, "".join(signed[1:end]).strip(), argument=_ARGUMENT)
            terms.append((1 if signed[0] == "+" else -1, column))
            signed = signed[end:]
    return terms


def _by_meaning(table: Table, bank: str) -> list[tuple[int, Column]]:
    found = table.find(bank, "liabilities", argument=_ARGUMENT)
    if found and found.rank == GUESSED and missing_share(table, bank, found) > 0.15:
        found = None  # such as "Total liabilities held for sale"
    if not found:
        assets = table.find(bank, "assets", argument=_ARGUMENT)
        book = table.find(bank, "book_equity", "equity", argument=_ARGUMENT)
        if assets and book:
            return [(1, assets), (-1, book)]
        roles = {column.role for column in table.numeric(bank)}
        if "part" in roles or (roles and not roles & {"", "value"}):
            names = listing(column.name for column in table.numeric(bank))
            raise refusal(
                _ARGUMENT,
                f"{table.name} has {names} but no "
                f"liabilities in total. Check the order of the files. {_how_to_add()}",
            )
    return [(1, table.choose(bank, None, "liabilities", argument=_ARGUMENT))]


def _how_to_add() -> str:
    example = option(_ARGUMENT, "Deposits + Borrowings + Other liabilities")
    return f"Name the columns that make up all that the bank owes, as in {example}."


def _check(table: Table, bank: str, column: Column, asked: bool, remarks: Remarks) -> None:
    """Refuse what is known not to be total liabilities. If the user chose it, only warn."""
    numeric, problem = table.numeric(bank), ""
    before = (
        [c for c in numeric[: numeric.index(column)] if c.role != "assets"]
        if column in numeric
        else []
    )
    assets = [c for c in numeric if c.role == "assets" and c is not column]
    if column.role in ("assets", "part", "book_equity"):
        problem = "is not total liabilities"
    elif any(balances(table, bank, c, [column], 1e-4) for c in assets[:3]) or sums_capital(
        table, bank, column, before
    ):
        problem = "is the whole balance sheet, so it includes the shareholders' equity"
    if problem and not asked:
        raise refusal(_ARGUMENT, f"{column.name!r} in {table.name} {problem}. {_how_to_add()}")
    if problem:
        remarks.warn(f"{column.name!r} {problem}, but is used as you asked.")
    elif not (asked or assets) and {"passif", "passivo"} & set(plain(column.name)):
        remarks.warn(
            f"{column.name!r} often includes the shareholders' equity. Check that it does not."
        )
    elif not asked and (short := missing_share(table, bank, column)) > _MINORITIES:
        remarks.warn(
            f"{column.name!r} is short of assets less equity by {short:.0%} of the assets, so it "
            f"may be only a part of the liabilities. {_how_to_add()}"
        )
    elif not asked:
        remarks.doubt_name(table, column, "liabilities", _ARGUMENT)


def _check_book_equity(
    table: Table, bank: str, book: Column, owed: pd.Series, remarks: Remarks
) -> None:
    """`owed` is the share of the assets that would be left as liabilities."""
    doubt = f"{book.name!r} is very small beside the assets: it may be a ratio, or for one share."
    if (share := (1 - owed).abs().median()) < 1e-4 or "%" in book.name:
        raise refusal(
            _ARGUMENT, f"{table.name} has no liabilities in total. {doubt} {_how_to_add()}"
        )
    if share < 0.01:
        remarks.warn(doubt)
    own = set(stated(book.name)[2])
    left_out = {"minority", "controlling", "noncontrolling"} | (
        {"reserves"} if book.role == "equity" else set()
    )
    others = (c for c in table.numeric(bank) if left_out & set(plain(c.name)) and c is not book)
    is_whole = own & {"including", "gross"} or own == {"total", "equity"}
    if not is_whole and (other := next(others, None)):
        example = option(_ARGUMENT, f"Total assets - {book.name} - {other.name}")
        remarks.warn(
            f"{book.name!r} is taken to include {other.name!r}. If it does not, give {example}."
        )
