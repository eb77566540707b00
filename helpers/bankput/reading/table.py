"""Open a file as a dated table, and find a bank's rows and a quantity's column in it."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bankput.arguments import choice, listing, option, refusal
from bankput.models.calendar import Dates
from bankput.reading.dates import YEARS, read_dates
from bankput.reading.grid import Cells, Grid, distinct, split
from bankput.reading.headers import PRICES, meaning, role
from bankput.reading.layout import Column, Layout, find_layout, sample, titled
from bankput.reading.money import plain
from bankput.reading.numbers import evident_mark, is_missing, is_number
from bankput.reading.records import frame_cells
from bankput.reading.shapes import melted, turned, with_one_date
from bankput.reading.sources import Source, load

Positions: TypeAlias = NDArray[np.intp]


@dataclass(frozen=True, repr=False, eq=False)
class Table:
    """A file's cells and columns. Its dates are read; its numbers are read when asked for."""

    name: str
    cells: Cells
    layout: Layout
    columns: list[Column]
    dated: bool  # False if the file has no dates, and `dates` are nominal
    dates: dict[int, Dates]  # for each column of dates, one for every row
    assumed: str  # about the dates
    stacked: dict[str, Positions]  # each bank's rows, if a column names the banks
    aliases: dict[str, list[str]]  # each bank's tickers, names and codes
    items: NDArray[np.int32] | None  # each row's item, if a column names them
    decimal: str | None
    likely_decimal: str
    short: NDArray[np.bool_]  # rows with fewer cells than is usual in this file
    undated: dict[tuple[int, int], dict[int, str]] = field(default_factory=dict)  # a cache

    @property
    def banks(self) -> list[str]:
        """The banks that the file names, in a column or in a header row."""
        return list(self.aliases)

    def owners(self, ticker: Any) -> list[str]:
        """Return the banks that go by a ticker, name or code."""
        return self._owners.get(_key(ticker), [])

    def bank(self, ticker: Any, argument: str = "ticker") -> str:
        """Return the bank that `ticker` means, or the only one, or "" if the file names none."""
        if ticker is None:
            if (count := len(self.aliases)) > 1:
                problem = f"{self.name} holds {count} tickers"
                if not self.dated:
                    problem = (
                        f"{self.name} has {count} sets of figures, and no dates that can be read"
                    )
                raise choice(argument, problem, self.banks)
            return "".join(self.aliases)
        if not self.aliases:
            problem = f"{self.name} names no banks, so has no {ticker!r}."
            raise refusal(argument, f"{problem} Leave out {option(argument)}.")
        if len(found := [ticker] if ticker in self.aliases else self.owners(ticker)) != 1:
            problem = f"has {'several firms with the' if found else 'no'} ticker {ticker!r}"
            raise choice(argument, f"{self.name} {problem}", found or self.banks)
        return found[0]

    def rows(self, bank: str, column: Column) -> Positions:
        """Return the dated rows that hold a bank's values of a column."""
        dates = self.dates[column.dates]
        at = self.stacked[bank] if self.stacked else np.flatnonzero(~np.isnat(dates))
        return (
            at if column.item is None or self.items is None else at[self.items[at] == column.item]
        )

    def own(self, bank: str) -> list[Column]:
        """Return a bank's columns, and those that every bank shares."""
        return self._by_bank[""] + (self._by_bank.get(bank, []) if bank else [])

    def numeric(self, bank: str) -> list[Column]:
        """Return the columns that hold a bank's numbers."""
        return [c for c in self.own(bank) if c.numeric and c.role not in ("id", "ticker")]

    def find(self, bank: str, *roles: str, argument: str = "column") -> Column | None:
        """Return the best column for the first of these roles to be present, if any is."""
        for wanted in roles:
            found = [column for column in self.numeric(bank) if column.role == wanted]
            if len(found) > 1:  # a regulator's file has columns that only some banks fill in
                found = [column for column in found if self._is_filled(bank, column)] or found
            if found:
                best = min(column.rank for column in found)
                return self._only([column for column in found if column.rank == best], argument)
        return None

    def called(self, bank: str, name: Any) -> list[Column]:
        """Return the columns that go by a name."""
        own, words = self.own(bank), plain(name)
        return (
            [column for column in own if column.name == name]
            or [column for column in own if words in map(plain, (column.name, *column.codes))]
            or [column for column in own if f"column {column.position + 1}" == name]
            or [c for c in own if c.numeric and plain(c.name.rpartition(" - ")[0]) == words]
        )

    def choose(self, bank: str, name: Any, *roles: str, argument: str = "column") -> Column:
        """Return the column called `name`, else one with a role, else the only numeric one."""
        if name is None:
            # An empty close must be refused, not passed over for the volume beside it.
            spoilt = [column for column in self.own(bank) if column.role in roles]
            found_by_role = self.find(bank, *roles, argument=argument)
            return found_by_role or self._only(spoilt or self.numeric(bank), argument)
        if not (found := self.called(bank, name)):
            names = (column.name for column in self.numeric(bank))
            raise choice(argument, f"{self.name} has no column {name!r}", names)
        return self._only(found, argument)

    @cached_property
    def details(self) -> dict[str, Column]:
        """The columns that qualify a row: when it was "filed", and its "basis"."""
        filed = [("filed", c) for c in self.columns if c.role == "filed" and not c.numeric]
        return dict(filed[:1] + [("basis", c) for c in self.columns if c.preferred][:1])

    @cached_property
    def units(self) -> list[Column]:
        """The columns that give a row's unit or currency."""
        return [column for column in self.columns if column.role == "unit" and not column.numeric]

    @cached_property
    def _owners(self) -> dict[str, list[str]]:
        owners: dict[str, list[str]] = {}
        for bank, names in self.aliases.items():
            for key in set(map(_key, names)):
                owners.setdefault(key, []).append(bank)
        return owners

    @cached_property
    def _by_bank(self) -> dict[str, list[Column]]:
        groups: dict[str, list[Column]] = {"": []}
        for column in self.columns:
            groups.setdefault(column.bank, []).append(column)
        return groups

    def _is_filled(self, bank: str, column: Column) -> bool:
        return not all(map(is_missing, self.cells[self.rows(bank, column), column.position]))

    def _only(self, found: list[Column], argument: str) -> Column:
        if not found:
            raise ValueError(f"{self.name} has dates but no column of numbers. Export it again.")
        first = found[0]
        # A balance sheet may print a total twice.
        twins = (c.name == first.name and c.item == first.item for c in found)
        cells = (self.cells[:, c.position] == self.cells[:, first.position] for c in found[1:])
        if not (all(twins) and all(same.all() for same in cells)):
            counts = Counter(column.name for column in found)
            names = [c.name if counts[c.name] == 1 else f"column {c.position + 1}" for c in found]
            raise choice(argument, f"{self.name} has several columns that could be meant", names)
        return first


def open_table(
    source: Source,
    *,
    sheet: str | int | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    insist: bool = True,
    argument: str = "sheet",
    progress: bool = True,
) -> Table:
    """Open a file or a pandas object, once, to read several series from it.

    Unless `insist` is true, `dayfirst` and `decimal` apply only where the file leaves them open,
    and a table with one row for each bank needs no dates.
    """
    if decimal not in (None, ".", ","):
        raise refusal("decimal", f"decimal must be '.' or ',', but it is {decimal!r}.")
    if dayfirst not in (None, True, False):
        raise refusal("dayfirst", f"dayfirst must be True or False, but it is {dayfirst!r}.")
    try:
        if isinstance(source, pd.Series | pd.DataFrame):
            name, grid = f"the {type(source).__name__}", Grid(frame_cells(source))
        else:
            name, data = load(source)
            grid = split(name, data, sheet, encoding, argument, progress)
            del data
        return _table(name, grid, dayfirst, decimal, insist)
    except MemoryError:
        raise ValueError(
            "The file is too large for this computer's memory. "
            "Export only the banks, dates and columns that you need."
        ) from None


def no_dates(name: str, cells: Cells) -> ValueError:
    """Return the refusal of a table that should be a history."""
    top = max(([cell for cell in row if cell != ""] for row in cells[:20].tolist()), key=len)
    return ValueError(
        f"{name} has no dates in any column, so it is not a history. One of its first rows reads "
        f"{listing(top, 8)}. Export one row per day, with dates such as 2023-03-09."
    )


def _table(
    name: str, grid: Grid, dayfirst: bool | None, decimal: str | None, insist: bool
) -> Table:
    cells, lengths = grid.cells, grid.lengths
    if (long := turned(cells)) is not None or (long := melted(cells)) is not None:
        name, cells, lengths = f"{name} (turned on its side)", long, None
    layout, dated = find_layout(cells), True
    bare = not (insist or (layout and any(column.numeric for column in layout.columns)))
    if bare and len(cells) < 100_000 and (nominal := with_one_date(cells)) is not None:
        cells, layout, dated = nominal, find_layout(nominal), False
    if not layout:
        raise no_dates(name, grid.cells)
    columns, when = layout.columns, layout.columns[0].dates

    def read(j: int) -> tuple[Dates, str]:
        labels = _with_quarters(cells, layout, j)[layout.start :]
        days, assumed = read_dates(
            labels, lambda i: f"row {layout.start + i + 1} of {name}", dayfirst, layout.form, insist
        )
        return np.append(np.full(layout.start, np.datetime64("NaT", "s")), days), assumed

    found = {j: read(j) for j in {column.dates for column in columns}}
    days, assumed = found[when]
    has_date = ~np.isnat(days)
    if not has_date.any():
        raise no_dates(name, grid.cells)
    _refuse_second_table(name, cells, layout.header, when, has_date)
    short = np.zeros(len(cells), bool)
    if lengths is not None and dated:
        short = _short_rows(name, cells, lengths, layout, has_date)
    columns, items = _by_item(cells, layout, has_date)
    stacked, aliases = _stacked(cells, columns, days, dated, items is None)
    aliases = aliases or {c.bank: [c.bank] for c in columns if c.numeric and c.bank}
    numeric = [column.position for column in layout.columns if column.numeric]
    likely = evident_mark({row[j] for row in sample(cells[layout.start :]) for j in numeric})
    if decimal and not insist:
        likely, decimal = (likely if len(likely) == 1 else decimal), None
    # Where commas separate the cells, a point is a decimal point. A comma in a price stays open,
    # but accounts are not kept to three decimal places.
    if not likely and grid.separator == ",":
        accounts = any(c.role in ("liabilities", "assets", "shares") for c in columns)
        commas = ("," in str(cell) for j in numeric for cell in cells[layout.start :, j])
        likely = "" if grid.quoted and not accounts and any(commas) else "."
    dates = {j: days for j, (days, _) in found.items()}
    banks = stacked, aliases
    return Table(
        name, cells, layout, columns, dated, dates, assumed, *banks, items, decimal, likely, short
    )


def _key(name: Any) -> str:
    """A spreadsheet drops a code's leading zeros."""
    return re.sub(r"^0+(?=\d+$)|(?<=\d)\.0$", "", str(name).strip().casefold())


def _with_quarters(cells: Cells, layout: Layout, when: int) -> Cells:
    """Join a column of years to any column of quarters or months beside it."""
    forms = dict.fromkeys(("quarter", "qtr", "fqtr", "period", "fp"), "{}Q{}") | {
        "month": "{}-{:0>2}"
    }
    for column in layout.columns if layout.form == YEARS else ():
        if column.position != when and (form := forms.get(column.name.lower())):
            parts = (
                str(cell).strip().upper().replace("FY", "4").lstrip("Q")
                for cell in cells[:, column.position]
            )
            return np.array([*map(form.format, map(_key, cells[:, when]), parts)], object)
    return cells[:, when]


def _refuse_second_table(
    name: str, cells: Cells, header: range, when: int, dated: NDArray[np.bool_]
) -> None:
    headers = [[str(cell).strip() for cell in cells[i]] for i in header]
    inside = np.maximum.accumulate(dated) & np.maximum.accumulate(dated[::-1])[::-1]
    for i in np.flatnonzero(inside & ~dated):
        heads = role(cells[i, when]) == "date" or bool(
            {"close", "price"} & set(map(role, cells[i, 1:]))
        )
        if heads and [str(cell).strip() for cell in cells[i]] not in headers:
            raise ValueError(
                f"{name} has a second table, with another header, at row {i + 1}. "
                "Put each table in a file of its own."
            )


def _short_rows(
    name: str, cells: Cells, lengths: NDArray[np.int32], layout: Layout, dated: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Mark rows that lack cells, and refuse any with too many: their numbers may be split."""
    usual, columns = int(np.bincount(lengths[dated], minlength=1).argmax()), layout.columns
    named = [c.position + 1 for c in columns if c.name != f"column {c.position + 1}"]
    width = max(named) if layout.header and named else usual
    for i in np.flatnonzero(dated & (cells[:, width:] != "").any(axis=1)):
        extra = [cell for cell in cells[i, width:] if cell.strip()]
        # A remark after the last number pushes nothing out of its column.
        if extra and (is_number(extra[0]) or usual > width or not columns[width - 1].numeric):
            raise ValueError(
                f"Row {i + 1} of {name} has {lengths[i]} cells where {width} are expected, so a "
                "separator may have split a number such as 1,234. Put such numbers in quotation "
                "marks, and give every column a header."
            )
    return lengths < min(usual, width)


def _by_item(
    cells: Cells, layout: Layout, dated: NDArray[np.bool_]
) -> tuple[list[Column], NDArray[np.int32] | None]:
    """Where one column holds the values and another names them, make a column of each name."""
    numeric = [c for c in layout.columns if c.numeric and c.role in ("value", "", *PRICES)]
    values = [column for column in numeric if column.role == "value"]
    # Beside "Value", "Value USD" is a conversion.
    values = [column for column in values if not column.currency] or values or numeric
    if len(values) != 1 or values[0].role in PRICES:
        return layout.columns, None
    for column in layout.columns:
        if column.numeric or column.role not in ("item", "", "ticker"):
            continue
        codes, names = distinct(cells[:, column.position])
        found = {
            code: " ".join(str(names[code]).split()) for code in np.unique(codes[dated]).tolist()
        }
        # A ticker can be as short as a database's field: LT is a firm, too.
        long = (name for name in found.values() if len(name) > 4 or column.role == "item")
        if set(map(role, long)) & {"liabilities", "assets", "shares", "market_cap", *PRICES}:
            own = meaning(values[0].name)
            items = [
                replace(values[0], name=name, item=code, **meaning(name)._asdict()).measured_in(own)
                for code, name in found.items()
            ]
            rest = [c for c in layout.columns if c is not column and c is not values[0]]
            return rest + [titled(item, layout.titles) for item in items], codes
    return layout.columns, None


def _stacked(
    cells: Cells, columns: list[Column], days: Dates, dated: bool, guess: bool
) -> tuple[dict[str, Positions], dict[str, list[str]]]:
    """Group the dated rows by firm. A permanent code outranks a ticker, which can change."""
    at = np.flatnonzero(~np.isnat(days))

    def labels(column: Column) -> tuple[NDArray[Any], list[str]]:
        codes, names = distinct(cells[:, column.position])
        same, texts = pd.factorize(np.array(["", *(str(name).strip() for name in names)], object))
        codes = same[1:].astype(np.int32)[codes[at]]
        if not codes.all():  # a grouped report names a firm on its first row only
            codes = codes[np.maximum.accumulate(np.where(codes, np.arange(len(codes)), 0))]
        return codes, list(texts)

    named = [c for c in columns if c.role in ("id", "ticker") and not c.bank]
    named.sort(key=lambda c: (not c.name.lower().startswith(("tic", "symbol")), c.role == "id"))
    found = [(column, *its) for column in named if (its := labels(column))[0].any()]
    repeats = not found and guess and 2 * len(np.unique(days[at])) <= len(at) + 1 > 2 + dated
    if repeats and not any(c.role == "filed" or c.preferred for c in columns):
        # Whatever its header, a column of text that tells repeated dates apart names the firms.
        for column in (c for c in columns if not c.numeric and c.role not in ("date", "unit")):
            codes, texts = labels(column)
            apart = not pd.MultiIndex.from_arrays([codes, days[at]]).has_duplicates
            if not found and apart and (not dated or 2 * len(np.unique(codes)) <= len(at)):
                found = [(column, codes, texts)]
    if not found:
        rows = {f"row {i + 1}": np.array([i]) for i in at} if len(at) > 1 and not dated else {}
        return rows, {name: [name] for name in rows}
    _, key, codes_in_words = next((its for its in found if its[0].role == "id"), found[0])
    order = np.argsort(key, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(key[order])) + 1)
    _, first, names = found[0]
    latest = [names[first[group[days[at[group]].argmax()]]] for group in groups]
    shared, stacked, aliases = Counter(latest), {}, {}
    for group, name in zip(groups, latest, strict=True):
        label = name if shared[name] == 1 else f"{name} ({codes_in_words[key[group[0]]]})"
        stacked[label] = at[group]
        every = (texts[code] for _, codes, texts in found for code in np.unique(codes[group]))
        aliases[label] = [label, *filter(None, every)]
    return stacked, aliases
