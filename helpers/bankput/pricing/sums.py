"""Tell what a column of a balance sheet holds from what adds up to it."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from bankput.models.inputs import Array
from bankput.reading.layout import Column
from bankput.reading.money import stated
from bankput.reading.series import numbers_in
from bankput.reading.table import Table

_CAPITAL = {"equity", "capital", "reserves"}
# Any other word makes a line something owed, such as loan capital or insurance reserves.
_BESIDE_IT = "total share ordinary common issued paid up and surplus other"
_ROUNDING = 5e-4


def balances(
    table: Table,
    bank: str,
    whole: Column | None,
    parts: Sequence[Column | None],
    within: float = _ROUNDING,
) -> bool:
    """Say whether some columns add up to another, in the rows that have them all."""
    known = [part for part in parts if part]
    if not whole or not known or len(known) < len(parts):
        return False
    total, *others = _aligned(table, bank, [whole, *known])
    return bool(total.size and np.median(np.abs(sum(others) / total - 1)) < within)


def missing_share(table: Table, bank: str, owed: Column) -> float:
    """Return the share of the assets that is neither `owed` nor book equity, or 0 if unknown."""
    with suppress(ValueError):
        if (assets := table.find(bank, "assets")) and (book := table.find(bank, "book_equity")):
            total, equity, debts = _aligned(table, bank, [assets, book, owed])
            # Equity that is too small for the bank is for one share, or in another unit.
            if total.size and assets.unit == owed.unit and 0.01 < np.median(equity / total) < 0.5:
                return float(np.median(1 - (equity + debts) / total))
    return 0.0


def sums_capital(table: Table, bank: str, total: Column, before: list[Column]) -> bool:
    """Say whether a total adds up the lines just before it, with capital among them."""
    words = {column: set(stated(column.name)[2]) for column in before}
    capital = [
        c
        for c in before
        if c.role == "book_equity"
        or (words[c] & _CAPITAL and words[c] <= _CAPITAL.union(_BESIDE_IT.split()))
    ]
    if not capital:
        return False
    latest = {c: _aligned(table, bank, [total, c])[1][-1:].sum() for c in (*before, total)}

    def lines_of(column: Column, lines: list[Column]) -> list[Column]:
        sums = np.cumsum([latest[line] for line in reversed(lines)])
        count = np.flatnonzero(np.isclose(sums, latest[column], _ROUNDING, 0)).max(initial=-1) + 1
        return lines[len(lines) - count :]

    folded: list[Column] = []  # with each subtotal in place of its lines
    for column in before:
        folded = [*folded[: len(folded) - len(lines_of(column, folded))], column]
    for run in (lines_of(total, lines) for lines in (before, folded)):
        own = sum(latest[line] for line in run if line in capital)  # a ratio is lost in rounding
        if own > 0.005 * latest[total] and balances(table, bank, total, run):
            return True
    return False


def _aligned(table: Table, bank: str, columns: list[Column]) -> Array:
    """Return a row for each column, on the dates that have them all and the first above zero."""

    def by_date(column: Column) -> dict[object, float]:
        at = table.rows(bank, column)
        days, values = table.dates[column.dates][at].tolist(), numbers_in(table, at, column)
        return dict(zip(days, values.tolist(), strict=True))

    try:
        found = list(map(by_date, columns))
    except ValueError:  # a fault in a column that is not needed should not stop the pricing
        return np.zeros((len(columns), 0))
    rows = np.array([[its.get(day, np.nan) for day in found[0]] for its in found])
    return rows[:, (rows[0] > 0) & ~np.isnan(rows).any(axis=0)]
