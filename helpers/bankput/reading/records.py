"""Turn what is not a grid into one: pandas objects, Stata and Parquet files, and JSON."""

import io
import json
import re
import warnings
from datetime import date
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bankput.reading.headers import NAMED, meaning, role
from bankput.reading.workbooks import MAX_CELLS

_FACTS = ("liabilities", "assets", "book_equity", "equity", "shares")


def frame_cells(source: pd.Series | pd.DataFrame) -> NDArray[Any]:
    """Return a pandas object's header rows, and then its rows with their index."""
    frame = source.to_frame(source.name or "value") if source.ndim == 1 else source
    if isinstance(frame.index, pd.MultiIndex):
        frame = frame.reset_index()
    index, levels = frame.index, frame.columns.nlevels
    columns = [[*map(str, frame.columns.get_level_values(level))] for level in range(levels)]
    values = [column for _, column in frame.items()]
    counted = pd.api.types.is_integer_dtype(index) and not index.isin(range(1900, 2100)).all()
    if index.name is not None or not counted:
        corner = [str(index.name or "") if levels == 1 else "", *["ticker"] * (levels - 1)]
        columns = [[first, *row] for first, row in zip(corner, columns, strict=True)]
        values.insert(0, index)
    cells = np.empty((levels + len(frame), len(values)), object)
    cells[:levels] = columns
    for j, column in enumerate(values):
        codes, distinct = pd.factorize(column)  # a missing value has the code -1
        # A week's label is no date, and a fiscal year's does not say when it ends.
        if isinstance(distinct, pd.PeriodIndex) and re.search("-(?!DEC)", distinct.freqstr):
            distinct = distinct.end_time.normalize()
        cells[levels:, j] = np.append(np.asarray(distinct.astype(object)), np.array([""], object))[
            codes
        ]
    return cells


def binary_cells(name: str, data: bytes) -> NDArray[Any] | None:
    """Return the cells of a Stata or Parquet file, or None if it is neither."""
    stata = data.startswith(b"<stata_dta>") or data[1:4] in (b"\1\1\0", b"\2\1\0")
    if not (stata or data.startswith(b"PAR1")):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            frame = _stata(data) if stata else pd.read_parquet(io.BytesIO(data))
    except ImportError:
        raise ValueError(
            f"{name} is a Parquet file, which needs pyarrow. Install it, or save the data as CSV."
        ) from None
    except Exception as error:  # the readers have no error of their own for a damaged file
        raise ValueError(f"{name} is damaged or too large ({error}). Export it again.") from None
    if frame.size > MAX_CELLS:
        raise ValueError(f"{name} has more than {MAX_CELLS:,} cells. Export fewer, or save as CSV.")
    return frame_cells(frame)


def json_cells(name: str, text: bytes) -> NDArray[Any]:
    """Return the SEC's company facts, or else the longest list of records, as rows."""
    try:
        document = json.loads(text)
        facts = isinstance(document, dict) and {"facts", "units"} & set(document)
        records = _facts(document) if facts else _records(document)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise ValueError(
            f"{name} is JSON, but is damaged or cut short. Download it again."
        ) from None
    if not records:
        raise ValueError(
            f"{name} is JSON with no table of prices or accounts; it may be an error message. It "
            f"starts {str(document)[:100]!r}. Download it again, as CSV if you can."
        )
    return frame_cells(pd.DataFrame(records, dtype=object))


def _stata(data: bytes) -> pd.DataFrame:
    frame, raw = (pd.read_stata(io.BytesIO(data), convert_dates=d) for d in (True, False))
    # pandas dates a year, quarter or month by its first day. Stata's own counts show which it is.
    for column in frame.select_dtypes("datetime"):
        days, counts = frame[column].dropna().dt, raw[column].dropna()
        years = days.year - 1960
        kinds = {
            "Y": days.year,
            "Q": 4 * years + days.quarter - 1,
            "M": 12 * years + days.month - 1,
        }
        for kind in [kind for kind, count in kinds.items() if (count == counts).all()][:1]:
            frame[column] = frame[column].dt.to_period(kind)
    return frame


def _facts(document: dict[str, Any]) -> list[dict[str, Any]]:
    groups = document["facts"].values() if "facts" in document else [{document["tag"]: document}]
    records = []
    for tag, concept in (pair for group in groups for pair in group.items()):
        found = meaning(tag)
        # Among hundreds of tags, only one that is known by name can be trusted.
        if found.role in _FACTS and found.rank < NAMED and concept["units"]:
            # A foreign filer may add a few figures translated into dollars.
            unit, facts = max(concept["units"].items(), key=lambda pair: len(pair[1]))
            shared = {"name": document.get("entityName"), "cik": document.get("cik"), "unit": unit}
            records += [
                {**shared, "item": tag, "end": f["end"], "value": f["val"], "filed": f.get("filed")}
                for f in facts
            ]
    return _without_abandoned_tags(records)


def _without_abandoned_tags(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Drop a tag that the filer stopped using over a year ago, if other tags give its figure."""
    last = {record["item"]: record["end"] for record in sorted(records, key=itemgetter("end"))}
    ends = {tag: date.fromisoformat(day) for tag, day in last.items()}
    old = {tag for tag, day in ends.items() if (max(ends.values()) - day).days > 400}
    given = {role(tag) for tag in ends if tag not in old}
    given |= {"liabilities"} if {"assets", "book_equity"} <= given else set()
    return [it for it in records if not (it["item"] in old and role(it["item"]) in given)]


def _records(document: Any) -> list[dict[str, Any]]:
    if isinstance(document, dict):
        return max(map(_records, document.values()), key=len, default=[])
    if not isinstance(document, list):
        return []
    # The FDIC wraps each record in another.
    rows = (row.get("data", row) for row in document if isinstance(row, dict))
    return [{k: v for k, v in row.items() if not isinstance(v, dict | list)} for row in rows]
