"""Split a file into rows of cells, without interpreting them."""

import csv
import gzip
import io
import re
import sys
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable
from itertools import chain, islice
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bankput.arguments import choice
from bankput.reading import sources
from bankput.reading.records import binary_cells, json_cells
from bankput.reading.sources import Source, decode, load, refuse_beyond_limit
from bankput.reading.workbooks import damaged, refuse_huge_sheets, sheet_cells

# Rows by columns.
Cells: TypeAlias = NDArray[Any]

MAX_CELLS = 45_000_000

_LONG = 20_000_000  # bytes, from which reading takes long enough to report
_DATED = re.compile(r"\s*(\d{8}|\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}|\w+\.? \w+\.?,? \d{4})([ T].*)?")


class Grid(NamedTuple):
    """A file's cells, untrimmed. Text also has its separator, and the length of each row."""

    cells: Cells
    separator: str = ""
    lengths: NDArray[np.int32] | None = None
    quoted: bool = False  # whether any cell could hold the separator


def read_grid(
    source: Source, sheet: str | int | None = None, *, encoding: str | None = None
) -> list[list[Any]]:
    """Read a table of text, or a workbook, as rows of equal length.

    `source` is a path, bytes, an open file or an upload. Text is trimmed and an empty cell is "".
    A workbook's numbers and dates keep their types. Blank rows stay, so that `grid[i]` is the
    row that a spreadsheet numbers i + 1. `sheet` is a name, or a position from 0.

    >>> read_grid("name;mark\\n Zoë ;7,5\\nAl".encode("cp1252"))
    [['name', 'mark'], ['Zoë', '7,5'], ['Al', '']]
    """
    rows = split(*load(source), sheet, encoding).cells.tolist()
    return [[cell.strip() if isinstance(cell, str) else cell for cell in row] for row in rows]


def split(
    name: str,
    data: bytes,
    sheet: str | int | None,
    encoding: str | None,
    argument: str = "sheet",
    progress: bool = True,
) -> Grid:
    """Split a file of any format, known by its contents. `argument` is what chooses a sheet."""
    data, size, is_workbook = _unpacked(name, data, sheet, argument)
    if progress := progress and size > _LONG:
        print(f"Reading {name!r}: {size / 1e6:,.0f} MB", file=sys.stderr, flush=True)
    if is_workbook:
        grid = Grid(sheet_cells(name, data, sheet, argument))
    elif (cells := binary_cells(name, data)) is not None:
        grid = Grid(cells)
    else:
        if encoding or not data.isascii() or b"\0" in data or len(data) < _LONG:
            data = decode(name, data, encoding).encode()
        is_json = re.match(rb'\s*\[?\s*\{\s*"', data)
        grid = Grid(json_cells(name, data)) if is_json else _text(name, data, progress)
    if not any(str(cell).strip() for row in grid.cells for cell in row):
        raise ValueError(f"{name} is empty. Export or download it again.")
    return grid


def distinct(column: Cells) -> tuple[NDArray[np.int32], list[Any]]:
    """Return a code for each cell, and the cell for each code, using little memory."""
    seen: dict[Any, int] = {}
    codes = np.empty(len(column), np.int32)
    for start in range(0, len(column), 200_000):
        block = slice(start, start + 200_000)
        own, cells = pd.factorize(column[block].astype(object), use_na_sentinel=False)
        codes[block] = np.array([seen.setdefault(cell, len(seen)) for cell in cells])[own]
        if len(seen) > 2_000_000:
            raise ValueError("There are over 2,000,000 dates or names. Export one row a day.")
    return codes, list(seen)


def _unpacked(
    name: str, data: bytes, sheet: str | int | None, argument: str
) -> tuple[bytes, int, bool]:
    """Take a file out of an archive. Also give its full size, and say if it is a workbook."""
    try:
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(sources.MAX_BYTES + 1)
            refuse_beyond_limit(f"{name}, unpacked,", len(data))
        for _ in range(2):  # a workbook may itself be in an archive
            if not data.startswith(b"PK\x03\x04"):
                break
            archive = zipfile.ZipFile(io.BytesIO(data))
            # zipfile never unpacks more than the size declared here.
            size = sum(part.file_size for part in archive.infolist())
            refuse_beyond_limit(f"{name}, unpacked,", size)
            if {"[Content_Types].xml", "content.xml"} & set(parts := archive.namelist()):
                refuse_huge_sheets(name, archive)
                return data, size, True
            parts = [p for p in parts if not re.search(r"(?i)/$|^__MACOSX|readme|\[DES\]|pdf$", p)]
            if len(parts) != 1 and sheet not in parts:
                raise choice(argument, f"{name} is an archive of {len(parts)} files", parts)
            data = archive.read(str(sheet) if sheet in parts else parts[0])
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError):
        raise damaged(name) from None
    return data, len(data), data.startswith(b"\xd0\xcf\x11\xe0")


def _text(name: str, data: bytes, progress: bool) -> Grid:
    head = data[:500_000].decode(errors="replace")
    if hint := re.match(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', head):  # Excel's own
        separator, data = hint[1], data[len(hint[0].encode()) :]
    else:
        separator = _separator([line[:20_000] for line in head.splitlines()[:300]])
    most = data.count(b"\n") + data.count(b"\r") - data.count(b"\r\n") + 1

    def lines() -> Iterable[str]:
        return io.TextIOWrapper(io.BytesIO(data), "utf-8")

    cells = _blank(most, 0)
    reader, sizes, done, line = _reader(lines(), separator), [np.zeros(0, np.int32)], 0, 0
    try:
        while rows := list(islice(reader, 500)):
            sizes.append(lengths := np.fromiter(map(len, rows), np.int32))
            width = int(lengths.max())
            if width > cells.shape[1]:
                cells = _widened(name, cells, width, done)
            if lengths.min() < width:
                rows = [row + [""] * (width - len(row)) for row in rows]
            flat = np.fromiter(chain.from_iterable(rows), object, len(rows) * width)
            cells[done : done + len(rows), :width] = flat.reshape(len(rows), width)
            done += len(rows)
            if progress and done % 1_000_000 == 0:
                print(f"Read {done:,} of {most:,} rows", file=sys.stderr, flush=True)
        if reader.line_num > done:  # a cell spans lines: by design, or by a stray quote?
            reader = _reader(lines(), separator, strict=True)
            for _ in reader:
                line = reader.line_num
    except csv.Error:
        where = f"on line {line + 1}" if line else f"by line {reader.line_num}"
        raise ValueError(
            f"{name} has a quotation mark that is never closed, or an enormous cell, {where}. "
            "Remove it, or export the file again."
        ) from None
    return Grid(cells[:done], separator, np.concatenate(sizes), b'"' in data)


def _blank(rows: int, width: int) -> Cells:
    """NumPy's own strings take a quarter of the room, but older versions garble them."""
    if np.lib.NumpyVersion(np.__version__) < "2.4.0":
        return np.full((rows, width), "", object)
    return np.zeros((rows, width), np.dtypes.StringDType())


def _widened(name: str, cells: Cells, width: int, done: int) -> Cells:
    if (len(cells) - 1) * width > MAX_CELLS:
        raise ValueError(
            f"{name} has more than the limit of {MAX_CELLS:,} cells. "
            "Export only the rows and columns that you need."
        )
    wider = _blank(len(cells), width)
    wider[:done, : cells.shape[1]] = cells[:done]
    return wider


def _reader(lines: Iterable[str], separator: str, strict: bool = False) -> Any:
    # The Federal Reserve's files, which carets separate, use a quotation mark as any other letter.
    quoting: Any = csv.QUOTE_NONE if separator == "^" else csv.QUOTE_MINIMAL
    return csv.reader(
        lines, delimiter=separator, skipinitialspace=True, strict=strict, quoting=quoting
    )


def _separator(lines: list[str]) -> str:
    """Choose the separator that sets dates apart, or else that splits most lines alike.

    csv.Sniffer is misled by titles, and by decimal commas.
    """
    lines = [line for line in lines if line.strip()]

    def score(separator: str) -> tuple[int, int]:
        rows = [row for line in lines for row in _reader([line], separator) if len(row) > 1]
        dated = sum(
            any(_DATED.fullmatch(cell) and not re.search("[\t;|^]", cell) for cell in row)
            for row in rows
        )
        return dated, max(Counter(map(len, rows)).values(), default=0)

    best = max("\t;|,^", key=score)
    dated, alike = score(best)
    if not dated and any(re.match(r"\s*\d+[-/.]\d+[-/.]\d+ +\d", line) for line in lines):
        return " "
    # Under a header with no comma, "Smith, Jo" is one name and not two cells.
    names = best == "," and alike and "," not in lines[0] and not re.search(r",\S", "".join(lines))
    return "\t" if names and not re.search(r"\d", "".join(lines[1:])) else best
