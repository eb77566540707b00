"""Bring tables of other shapes to the usual one, in which dates run down a column."""

import re
from itertools import pairwise

import numpy as np

from bankput.reading.dates import YEARS, is_date
from bankput.reading.grid import Cells
from bankput.reading.headers import GUESSED, PRICES, meaning, role
from bankput.reading.numbers import is_number

_TOP = 20  # rows in which a header is looked for
_AMOUNTS = ("liabilities", "assets", "book_equity", "equity", "shares", "market_cap")
_HEADS = {"date", "year", *_AMOUNTS, *PRICES}
_DAY = re.compile(r"(?:[Aa]s (?:at|of) )?(?:[A-Z][a-z]{2,8}\.? \d\d?|\d\d? [A-Z][a-z]{2,8}),?")
_PERIOD = r"((?:FY ?)?(?:19|20)\d\d(?:[- ]?Q[1-4]|-\d\d-\d\d)?)"
_DATED_HEADER = re.compile(rf"(.*\D)[\s_(]*{_PERIOD}\)?|{_PERIOD}[\s_]+(.*)", re.S)


def turned(cells: Cells) -> Cells | None:
    """Turn a table on its side if its dates run along a row, as in a published balance sheet."""
    if len(cells) > 5000:
        return None
    counted = cells[1:4, 0].tolist() in (["0", "1", "2"], ["1", "2", "3"])  # the rows' numbers
    cells = _with_whole_dates(cells[:, 1:] if counted and cells.shape[1] > 1 else cells)
    rows = [[cell for cell in row if cell != ""] for row in cells[:300, :300].tolist()]
    # A column of items has amounts beside it. Under a title, a header has none.
    items = cells[:300, :30][[any(map(is_number, row)) for row in rows]]
    known = [len(set(map(role, column)) & {*_AMOUNTS, *PRICES}) for column in items.T]
    labels, named = int(np.argmax(known)), any(known)
    for i, row in enumerate(rows[:_TOP]):
        dates = sum(is_date(cell, YEARS) for cell in row)
        if dates and not is_date(cells[i, labels], YEARS) and 2 * dates >= len(row) - named:
            # Under a header, or among other numbers, they are a row of data.
            headed = {role(cell) for line in rows[:i] for cell in line[1:]} & _HEADS
            alone = all(is_date(cell, YEARS) for cell in row if is_number(cell))
            below = sum(any(map(is_date, line)) for line in rows[i + 1 :])
            if alone and below < 3 and (dates > 1) + named + (not headed) >= 2:
                first = not is_date(cells[i, 0], YEARS)
                table = (cells if first else np.roll(cells, -labels, axis=1))[i:].T.astype(object)
                titles = np.full((min(i, 1), table.shape[1]), "", object)
                titles[:, 0] = "\n".join(str(cell) for line in rows[:i] for cell in line)
                return np.vstack([titles, table])
        if sum(map(is_number, row)) > 1:
            break
    return None


def _with_whole_dates(cells: Cells) -> Cells:
    """Join a row of years to the "December 31," that an annual report prints above them."""
    for i, (above, row) in enumerate(pairwise(cells[:_TOP].tolist())):
        years = [j for j, cell in enumerate(row) if re.fullmatch(r"(19|20)\d\d", str(cell).strip())]
        days = {j: str(cell) for j, cell in enumerate(above) if _DAY.fullmatch(str(cell).strip())}
        if years and days and len(years) == sum(map(is_number, row)):
            cells = cells.astype(object)
            for j in years:
                day = days[max((k for k in days if k <= j), default=min(days))]
                cells[i + 1, j] = f"{day} {row[j]}" if is_date(f"{day} {row[j]}") else row[j]
            cells[i, list(days)] = ""
    return cells


def melted(cells: Cells) -> Cells | None:
    """Give a row to each bank and year, if headers read like "Total liabilities th USD 2030"."""
    for top, row in enumerate(cells[:_TOP].tolist()):
        found = {j: _DATED_HEADER.fullmatch(str(cell).strip()) for j, cell in enumerate(row)}
        parts = {j: ((m[1] or m[4]).strip(" \n_("), m[2] or m[3]) for j, m in found.items() if m}
        items = list(dict.fromkeys(item for item, _ in parts.values() if role(item) in _AMOUNTS))
        periods = list(dict.fromkeys(period for _, period in parts.values()))
        has_dates = len(periods) < 2 and any(role(cell) in ("date", "year") for cell in row)
        if not items or has_dates or sum(cell != "" for cell in row) < 2:
            continue
        names = [j for j, cell in enumerate(row) if role(cell) in ("ticker", "id", "unit")]
        names = names or [j for j in range(len(row)) if j not in parts][:1]
        # A figure with no year, such as the shares, stands for every year.
        spare = set(_AMOUNTS) - set(map(role, items))
        names += [
            j for j, cell in enumerate(row) if j not in (*parts, *names) and role(cell) in spare
        ]
        body = cells[top + 1 :]
        body = body[[any(is_number(line[j]) for j in parts) for line in body]]
        long = np.full((len(periods), len(body), 1 + len(names) + len(items)), "", object)
        long[..., 0], long[..., 1 : 1 + len(names)] = np.c_[periods], body[:, names]
        for j, (item, period) in parts.items():
            if item in items:
                long[periods.index(period), :, 1 + len(names) + items.index(item)] = body[:, j]
        header = ["year", *(row[j] if role(row[j]) else "name" for j in names), *items]
        return np.vstack([np.array([header], object), *long])
    return None


def with_one_date(cells: Cells) -> Cells | None:
    """Add a column of nominal dates to a table that has one row, or one column, for each bank."""

    def known(line: Cells) -> int:
        return len({role(cell) for cell in line[:3000]} & {*_AMOUNTS, "volatility", "ticker"})

    cells = cells.astype(object)
    if known(cells[:, 0]) > (most := max(map(known, cells[:_TOP]))) or (
        most == 1
        and any(role(row[0]) in _AMOUNTS and any(map(is_number, row)) for row in cells[:300])
    ):
        cells = cells.T
    top = max(range(min(_TOP, len(cells))), key=lambda i: known(cells[i]))
    heads = (meaning(str(cell)) for cell in cells[top])
    if not known(cells[top]) or any(h.role in ("date", "year") and h.rank < GUESSED for h in heads):
        return None
    dates = ["1970-01-01" if any(map(is_number, row)) else "" for row in cells[top + 1 :]]
    return np.column_stack([cells, np.array([*[""] * top, "date", *dates], object)])
