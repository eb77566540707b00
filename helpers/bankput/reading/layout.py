"""Find the table in a grid: its column of dates, its header and its first row of data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from bankput.reading.dates import COUNTS, WRITTEN, YEARS, ends_a_month, is_date
from bankput.reading.grid import Cells
from bankput.reading.headers import (
    CONSOLIDATED,
    PREFERRED,
    PRICES,
    Meaning,
    declared,
    meaning,
    role,
)
from bankput.reading.money import plain, stated
from bankput.reading.numbers import is_missing, is_number

_SAMPLE = 300  # rows, from the top and again from the rest, that show what each column holds
_OF_A_UNIT = "note all figures amounts values are stated expressed unit units currency"  # its words


@dataclass(frozen=True)
class Column:
    """One column, with what its header means. `bank` is set when a header row says whose it is."""

    position: int
    name: str
    role: str
    unit: float
    bank: str
    numeric: bool
    dates: int  # the position of the column that dates it
    currency: str = ""
    rank: int = 0
    codes: tuple[str, ...] = ()  # its names in other header rows
    item: int | None = None  # if items are stacked, its code in the column that names them

    @property
    def preferred(self) -> str:
        """If it says on what basis a row is drawn up, the lower-case value of the rows to keep."""
        return (
            CONSOLIDATED
            if self.role == "basis"
            else PREFERRED.get("".join(plain(self.name)), "").lower()
        )

    def measured_in(self, given: Meaning) -> "Column":
        """Fill in, from a title or another cell, a unit or currency that the header leaves out."""
        # "In millions" never applies to a price, and "in pence" only to a price.
        is_price = self.role in PRICES
        fits = given.unit < 1 if is_price else given.unit > 1 or not self.role
        unit = given.unit if self.unit == 1 and fits else self.unit
        return replace(self, unit=unit, currency=self.currency or given.currency)


@dataclass(frozen=True)
class Layout:
    """Where the data starts, which rows above it are the header, and what the columns are."""

    start: int
    header: range
    columns: list[Column]
    form: int  # of the dates
    titles: dict[str, Meaning]  # the units that the lines above the data declare


def cell_at(row: Any, position: int) -> str:
    """Return a cell as trimmed text, which is empty beyond the end of a short row."""
    return str(row[position]).strip() if position < len(row) else ""


def sample(cells: Cells) -> list[list[Any]]:
    """Return the top rows, and as many again spread over the rest."""
    return cells[:_SAMPLE].tolist() + cells[_SAMPLE :: 1 + len(cells) // _SAMPLE].tolist()


def find_layout(cells: Cells) -> Layout | None:
    """Find the table under any titles, or return None if no column holds dates."""
    dated = _date_columns(sample(cells))
    if not dated:
        return None
    when, form = next(iter(dated.items()))
    start = _first_data_row(cells, when, form)
    body = [row for row in sample(cells[start:]) if is_date(row[when], form)]
    values = list(zip(*body, strict=True))
    numeric = [i for i, column in enumerate(values) if i not in dated and _holds_numbers(column)]
    rows = cells[:start].tolist()
    header, names, banks, others = _header(rows, when, numeric)
    width = max(i for i, column in enumerate(values) if any(cell != "" for cell in column))
    unnamed = when == 0 and width > 0 and names and names[width - 1] and not names[width]
    if unnamed and role(names[0]) not in ("", "date", "year", "ticker", "item"):
        names = ["", *names]  # R writes no header for its row names
    above = [cell for row in rows[: header.start] for cell in row]
    blank = [
        j for j, column in enumerate(values) if not any(column) and not role(cell_at(names, j))
    ]
    above += [rows[i][j] for i in header for j in sorted({0, when, *blank} - set(numeric))]
    footnotes = (str(cell) for cell in cells[start:][-5:, 0] if " " in str(cell))
    above += [text for text in footnotes if set(stated(text)[2]) <= set(_OF_A_UNIT.split())]
    titles = declared("\n".join(cell for cell in above[:2000] if isinstance(cell, str)))
    # Tables side by side each repeat the header of the dates.
    own_dates = [i for i in dated if cell_at(names, i) == cell_at(names, when)]
    columns, holds_numbers = [], set(numeric)
    for i in range(len(values)):
        title, codes = cell_at(names, i), tuple(cell_at(row, i) for row in others)
        found = _merged(meaning(title), codes)
        if not found.role and any(
            str(cell).strip().lower() == CONSOLIDATED for cell in values[i][:50]
        ):
            found = Meaning("basis")
        column = Column(
            position=i,
            name=" ".join(title.split()) or f"column {i + 1}",
            role="date" if i in dated and found.role not in ("filed", "id") else found.role,
            unit=found.unit,
            bank=cell_at(banks, i),
            numeric=i in holds_numbers,
            dates=max((j for j in own_dates if j <= i), default=when),
            currency=found.currency,
            rank=found.rank,
            codes=codes,
        )
        columns.append(titled(column, titles))
    return Layout(start, header, columns, form, titles)


def titled(column: Column, titles: dict[str, Meaning]) -> Column:
    """Give a column the unit that the file's title declares for its kind."""
    if column.role in ("volume", "volatility", "split"):
        return column
    return column.measured_in(
        titles.get("shares" if column.role == "shares" else "money", Meaning())
    )


def _merged(own: Meaning, others: Sequence[str]) -> Meaning:
    """Other header rows may give the column's code, its description or just its unit."""
    for text in others:
        other = meaning(text)
        if other.role and own.role in ("", other.role):
            own = own._replace(role=other.role, rank=min(own.rank, other.rank))
        else:
            other = declared(text).get("money", Meaning())
        unit = other.unit if own.unit == 1 else own.unit
        own = own._replace(unit=unit, currency=own.currency or other.currency)
    return own


def _holds_numbers(cells: Sequence[Any]) -> bool:
    present = {cell: count for cell, count in Counter(cells).items() if not is_missing(cell)}
    numbers = sum(count for cell, count in present.items() if is_number(cell))
    return bool(present) and 2 * numbers >= sum(present.values())


def _date_columns(rows: list[list[Any]]) -> dict[int, int]:
    """Return the columns of dates, with the one that dates the rows first, and their forms."""
    found = {}
    for i, cells in enumerate(zip(*rows, strict=True)):
        heads = [meaning(str(c)) for c in dict.fromkeys(cells[:50]) if not is_number(c)]
        head = next((h for h in heads if h.role in ("date", "year", "filed")), Meaning())
        if not head.role and any(h.role == "founded" for h in heads):
            continue
        # Only a column headed as dates is worth a long look, or may hold them as bare numbers.
        if i and not head.role and not any(map(is_date, cells[:50] + cells[50::10])):
            continue
        forms = [WRITTEN, COUNTS, YEARS] if head.role else [WRITTEN] if i else [WRITTEN, YEARS]
        counts = {form: sum(is_date(cell, form) for cell in cells) for form in forms}
        # A stray number in a title or a note does not change how the dates are written.
        form = next(form for form in forms if counts[form] >= 0.9 * max(counts.values()))
        dates = [cell for cell in cells if is_date(cell, form)]
        others = sum(is_number(cell) and not is_date(cell, form) for cell in cells)
        if len(dates) > others and (head.role or form == WRITTEN or not others):
            found[i] = head, form, dates
    most = max((len(dates) for *_, dates in found.values()), default=0)
    varied = max((len(set(d)) for head, _, d in found.values() if head.role == "date"), default=0)

    def faults(i: int) -> tuple[int, ...]:
        head, form, dates = found[i]
        sparse, repeated = 2 * len(dates) <= most, 2 * len(set(dates)) <= varied
        timed = bool(re.search(r"[1-9]\d?:\d\d:", str(dates[0])))  # perhaps in another time zone
        named = head.role == "filed", form, not head.role
        mid_month = not all(ends_a_month(cell, form) for cell in dates)
        return sparse, *named, repeated, timed, head.rank, mid_month

    kept = [i for i, (head, _, dates) in found.items() if head.role or 2 * len(dates) > most]
    return {i: found[i][1] for i in sorted(kept, key=faults)}


def _first_data_row(cells: Cells, when: int, form: int) -> int:
    dated: list[int] = []
    column = cells[:, when]
    for i, cell in enumerate(column):
        if is_date(cell, form):
            dated.append(i)
            if len(dated) > 2:
                break
        elif role(cell) in ("date", "year") and not any(map(is_number, cells[i])):
            # A date above the header, such as that of the download, belongs to the title.
            earlier = any(role(above) == "date" for above in column[:i] if dated)
            later = any(is_date(below, form) for below in column[i : i + 20])
            dated = [] if later and not earlier else dated
    return dated[0]


def _header(
    rows: list[list[Any]], when: int, numeric: list[int]
) -> tuple[range, list[Any], list[Any], list[list[Any]]]:
    """Return the header's rows, the one that names the columns, any of banks, and the others."""
    start = len(rows)
    lines = {i: [cell_at(rows[i], j) for j in numeric] for i in range(max(0, start - 12), start)}
    lines = {
        i: line
        for i, line in lines.items()
        if any(line) and (role(rows[i][when]) or not any(map(is_number, line)))
    }
    if not lines:
        return range(start, start), [], [], []

    def merit(i: int) -> tuple[bool, ...]:
        label, filled = role(rows[i][when]), list(filter(None, lines[i]))
        full, named = 2 * len(filled) > len(numeric), any(set(map(role, filled)) - {"", "unit"})
        # Over a row of descriptions, which may repeat, a regulator puts a row of codes.
        coded = all(re.fullmatch(r"[A-Z]{4}\w\d{3}", cell) for cell in filled if role(cell) != "id")
        return full, named, coded, label == "date", cell_at(rows[i], when) == "Name"

    best = max(reversed(lines), key=merit)
    beside = [i for i in lines if abs(i - best) == 1]
    labelled = [i for i in beside if role(rows[i][when]) == "ticker" and lines[i][-1]]
    repeated = len(set(lines[best])) < len(numeric)
    owners = labelled or [i for i in beside if repeated and len(set(lines[i]) - {""}) > 1]
    if not owners or not any(map(role, lines[best])):
        others = [i for i in lines if i > best or (i == best - 1 and all(lines[i]))]
        return range(min([best, *others]), start), rows[best], [], [rows[i] for i in others]
    # A merged cell names a bank once, over the first of its columns.
    owner = (cell_at(rows[owners[0]], j) for j in range(len(rows[best])))
    banks = list(accumulate(owner, lambda left, cell: cell or left, initial=""))[1:]
    others = [i for i in lines if i > best and i != owners[0]]
    return range(min(best, owners[0]), start), rows[best], banks, [rows[i] for i in others]
