"""Read one dated series from a table, keeping account of every row that is left out."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from bankput.models.inputs import Array, warn
from bankput.reading.dates import COUNTS, YEARS, read_dates
from bankput.reading.headers import Meaning, declared, role
from bankput.reading.layout import Column
from bankput.reading.numbers import currency_sign, is_missing, is_number, read_numbers
from bankput.reading.sources import Source
from bankput.reading.table import Positions, Table, open_table

PRICE_ROLES = ("close", "price", "market_cap", "equity")
_POSITIVE_ROLES = (*PRICE_ROLES, "adjusted", "total_return", "shares", "liabilities", "assets")
_BAD_DATE, _BAD_NUMBER, _NEGATIVE = "unreadable date", "unreadable number", "negative value"
_MISSING_CODES = (-99, -999, -9999, -99999, -99.99, -999.99)


@dataclass(frozen=True, repr=False, eq=False)
class Reading:
    """A series, and where it came from. `column` carries its role, unit and currency."""

    series: pd.Series
    file: str
    column: Column
    ticker: str
    left_out: list[tuple[int, str, str]]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    dated: bool = True

    @cached_property
    def dropped(self) -> pd.DataFrame:
        """The rows left out: row, text and reason."""
        return pd.DataFrame(self.left_out, columns=["row", "text", "reason"])

    @property
    def summary(self) -> str:
        """One sentence on what was read and dropped."""
        days, whose = self.series.index, f" for {self.ticker}" if self.ticker else ""
        counts = Counter(why for *_, why in self.left_out)
        reasons = ", ".join(f"{count:,} {why}" for why, count in counts.items())
        span = f"{days[0].date()} to {days[-1].date()}" if self.dated else "with no date"
        return (
            f"{len(days):,} values of {self.column.name!r}{whose} from {self.file}, "
            f"{span}. Rows dropped: {reasons or 'none'}."
        )

    def __repr__(self) -> str:
        return "\n".join([self.summary, *self.notes, *self.warnings])

    def _repr_html_(self) -> str:
        lines = "".join(f"<p>{escape(line)}</p>" for line in repr(self).splitlines())
        table = self.dropped.to_html(index=False, max_rows=10) if len(self.dropped) else ""
        return as_text_block(lines + table)


def as_text_block(html: str) -> str:
    """Wrap HTML so that a notebook does not read a dollar sign in it as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


def read_series(
    source: Source,
    column: str | None = None,
    *,
    ticker: str | None = None,
    sheet: str | int | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """Read a dated series from a file in any usual format: floats, oldest first, with no time zone.

    `source` is a path, bytes, an open file or an upload. With no `column`, it gives the traded
    close, else the market capitalisation, else the only numeric column. Whatever is ambiguous is
    refused, and the message names the argument that settles it: `ticker`, `sheet`, `dayfirst`
    (for 01/02/2024) or `decimal` ("." or ",", for 1,234). `read_file` says what was dropped.

    >>> read_series(b"Datum;Schluss\\n14.01.2030;1.234,5\\n11.01.2030;1.230").tolist()
    [1230.0, 1234.5]
    """
    options: dict[str, Any] = {"dayfirst": dayfirst, "decimal": decimal, "encoding": encoding}
    reading = read_file(source, column, ticker=ticker, sheet=sheet, **options)
    for message in reading.warnings:
        warn(message)
    return reading.series


def read_file(
    source: Source, column: str | None = None, *, ticker: str | None = None, **options: Any
) -> Reading:
    """Read as `read_series` does, with the same arguments, and say what was dropped and why.

    >>> read_file(b"date,close\\n2030-01-02,9.5\\n2030-01-03,n/a").dropped
       row             text         reason
    0    3  2030-01-03, n/a  missing value
    """
    table = open_table(source, **options)
    if ticker is not None and column is None and not table.banks:  # one column for each bank
        return read_column(table, "", table.choose("", ticker, argument="ticker"))
    bank = table.bank(ticker)
    return read_column(table, bank, table.choose(bank, column, *PRICE_ROLES))


def read_column(table: Table, bank: str, column: Column) -> Reading:
    """Read one bank's values in one column of an open table."""
    at = table.rows(bank, column)
    values, left_out = numbers_in(table, at, column), dict(_undated(table, column))
    for i in np.flatnonzero(np.isnan(values)):
        missing = is_missing(table.cells[at[i], column.position])
        left_out[at[i]] = "missing value" if missing else _BAD_NUMBER
    notes: list[str] = []
    if (negative := values < 0).any():
        codes = np.isin(values, _MISSING_CODES)
        crsp = {"prc", "dlyprc", "permno"} & {c.name.lower() for c in table.columns}
        if crsp and column.role in PRICE_ROLES:
            quotes = f"{negative.sum():,} negative prices"
            notes.append(f"{quotes} mark bid-ask midpoints, and were made positive.")
            values = np.abs(values)
        elif (codes == negative).all():
            left_out |= dict.fromkeys(at[codes], "missing value")
            values[codes] = np.nan
    if column.role in _POSITIVE_ROLES and (values <= 0).any():
        left_out |= dict.fromkeys(at[values == 0], "zero")
        left_out |= dict.fromkeys(at[values < 0], _NEGATIVE)
        values[values <= 0] = np.nan
    usable = ~np.isnan(values)
    if not usable.any():
        whose = f" for {bank!r}" if bank else ""
        raise ValueError(
            f"{column.name!r} in {table.name} holds no usable numbers{whose}. Check the file."
        )
    series, kept, repeats = _in_order(table, column, at[usable], values[usable], notes)
    dropped = [
        (int(i) + 1, _text(table, i), why) for i, why in sorted((left_out | repeats).items())
    ]
    warnings = _doubts(table, dropped, kept)
    if table.assumed and (table.layout.form == YEARS or re.search("(?i)F[YQ]", table.assumed)):
        ask = "If the bank's year ends on another day, write the dates in full."
        warnings.append(f"In {table.name}: {table.assumed} {ask}")
    elif table.assumed:
        notes.append(f"In {table.name}: {table.assumed}")
    if table.columns[0].dates == getattr(table.details.get("filed"), "position", None):
        warnings.append(f"{table.name} has only the dates of filing, so its figures count late.")
    column = measured(table, kept, column, warnings)
    return Reading(series, table.name, column, bank, dropped, (*notes,), (*warnings,), table.dated)


def numbers_in(table: Table, at: Positions, column: Column) -> Array:
    """Read some rows of a column as numbers."""
    # A bank's rows usually lie together, and a slice is much quicker to take.
    together = len(at) and (np.diff(at) == 1).all()
    return read_numbers(
        table.cells[slice(at[0], at[-1] + 1) if together else at, column.position],
        lambda i: f"row {at[i] + 1} of {table.name}",
        table.decimal,
        table.likely_decimal,
    )


def measured(table: Table, at: Positions, column: Column, warnings: list[str]) -> Column:
    """Add the unit and currency that the last of some rows gives, in its cell or beside it."""
    if sign := currency_sign(table.cells[at[-1], column.position]):
        column = column.measured_in(declared(sign).get("money", Meaning()))
    for beside in table.units:
        first, last = (str(cell).strip() for cell in table.cells[at[[0, -1]], beside.position])
        if first and last and first != last:
            warnings.append(f"{table.name} starts in {first!r} but ends in {last!r}. Use one unit.")
        column = column.measured_in(declared(last or first).get("money", Meaning()))
    return column


def _text(table: Table, row: int) -> str:
    return ", ".join(str(cell).strip() for cell in table.cells[row, :12]).strip(", ")[:100]


def _undated(table: Table, column: Column) -> dict[int, str]:
    if (key := (column.dates, column.position)) not in table.undated:
        undated, header = np.isnat(table.dates[column.dates]), table.layout.header
        last = len(undated) - 1 - int(undated[::-1].argmin())
        rows, reasons = np.flatnonzero(undated), table.undated.setdefault(key, {})
        for i in rows[(table.cells[rows, :12] != "").any(axis=1)].tolist():
            when, value = table.cells[i, key]
            like_data = header.start < i < last or str(when).strip()[:1].isdecimal()
            if is_number(value) and like_data and not role(when):
                reasons[i] = _BAD_DATE
            elif i not in header and _text(table, i):
                reasons[i] = "title" if i < table.layout.start else "note"
    return table.undated[key]


def _in_order(
    table: Table, column: Column, rows: Positions, values: Array, notes: list[str]
) -> tuple[pd.Series, Positions, dict[Any, str]]:
    """Sort by date. Of two rows for one date, keep the preferred basis, then the later filing."""
    moments = table.dates[column.dates][rows]
    stamps, repeats = moments.astype("M8[D]"), {}
    if not (stamps[1:] > stamps[:-1]).all():
        # The time of day matters only in a file with several times on most days.
        stamps = moments if len(np.unique(moments)) > 1.9 * len(np.unique(stamps)) else stamps
        standing = _standing(table, rows)
        order = np.lexsort((-standing, stamps))
        rows, stamps, values, standing = rows[order], stamps[order], values[order], standing[order]
        again = np.append(False, stamps[1:] == stamps[:-1])
        winner = np.maximum.accumulate(np.where(again, 0, np.arange(len(rows))))
        differ = values != values[winner]
        if (clashes := np.flatnonzero(differ & (standing == standing[winner]))).size:
            i, j = winner[clashes[0]], clashes[0]
            when = stamps[i] if table.dated else repr(column.name)
            raise ValueError(
                f"{table.name} has conflicting duplicates: {when} is {values[i]:.10g} in row "
                f"{rows[i] + 1} but {values[j]:.10g} in row {rows[j] + 1}. Delete the wrong row, "
                "or, if they are different banks, add a column called ticker."
            )
        if differ.any():
            i = winner[differ][-1]
            basis = table.details.get("basis")
            rule = f"{basis.name!r} {basis.preferred.upper()}, then " if basis else ""
            notes.append(
                f"{table.name} gives more than one {column.name!r} for {stamps[i]}. Wherever it "
                f"does, {rule}the latest filing wins: here {values[i]:,.12g}, in row {rows[i] + 1}."
            )
        repeats = dict.fromkeys(rows[again], "repeated row") | dict.fromkeys(
            rows[differ], "replaced"
        )
        rows, stamps, values = rows[~again], stamps[~again], values[~again]
    index = pd.DatetimeIndex(stamps.astype("M8[us]"), name="date", copy=False)
    return pd.Series(values, index, name=column.name, copy=False), rows, repeats


def _standing(table: Table, rows: Positions) -> Array:
    standing = np.zeros(len(rows))
    if filed := table.details.get("filed"):
        cells = table.cells[rows, filed.position]
        days, _ = read_dates(cells, lambda i: f"row {rows[i] + 1}", False, COUNTS, insist=False)
        standing += np.where(np.isnat(days), 0, days.astype(float))
    if basis := table.details.get("basis"):
        bases = (str(cell).strip().lower() for cell in table.cells[rows, basis.position])
        standing += [1e11 * (it == basis.preferred) for it in bases]
    return standing


def _doubts(table: Table, dropped: list[tuple[int, str, str]], kept: Positions) -> list[str]:
    doubts = []
    for reason in (_BAD_DATE, _BAD_NUMBER, _NEGATIVE):
        if rows := [row for row in dropped if row[2] == reason]:
            doubts.append(
                f"{table.name}: {len(rows):,} dropped ({reason}), starting with row "
                f"{rows[0][0]}, {rows[0][1]!r}. Correct the file to keep them."
            )
    if (short := kept[table.short[kept]]).size:
        doubts.append(
            f"{table.name}: row {short.min() + 1} has fewer cells than the others. Check that it "
            "is not cut short, and that its numbers are in the right columns."
        )
    return doubts
