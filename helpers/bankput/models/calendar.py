"""The one rule for dates: whether labels are dates, their trading week and their frequency."""

from __future__ import annotations

import re
import warnings
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Dates: TypeAlias = NDArray[np.datetime64]

_RECENT = 30  # dates that show today's frequency
_SPACINGS = {"weekly": 52, "fortnightly": 26, "monthly": 12, "quarterly": 4, "yearly": 1}
_LOOKS_DATED = re.compile(
    r"\d+[-/.年년] ?\d+|(19|20)\d\d(\d{4}$|\d\d$|-?Q[1-4])|.*[A-Za-z]{3}.*\d{4}"
    r"|(\d+[- ]?)?[A-Za-z]{3}[- ]?\d\d$"
)
# Those that pandas does not infer, or takes for something else.
_FORMATS = ("%d %b %y", "%d-%b-%y", "%d%b%y", "%d%b%Y", "%b-%y", "%b %y", "%Y%m")


class _Unstated(int):
    """A number that a caller has not chosen, so that dates may overrule it."""


TRADING_DAYS: int = _Unstated(252)


def dates_in(index: Any) -> Dates | None:
    """Return a pandas index as local dates and times, or None if it is not made of dates."""
    import pandas as pd

    if isinstance(index, pd.MultiIndex):
        levels = (dates_in(index.get_level_values(i)) for i in range(index.nlevels))
        return next((dates for dates in levels if dates is not None), None)
    if isinstance(index, pd.PeriodIndex):
        index = index.end_time
    if index.dtype.kind == "M":
        return pd.DatetimeIndex(index).tz_localize(None).to_numpy()
    if index.dtype.kind == "f" or not all(_LOOKS_DATED.match(str(x)) for x in index[[0, -1]]):
        return None
    text = index.astype(str).str.replace(r"(?<=:\d\d)(Z|[-+]\d\d:?\d\d)$", "", regex=True)
    text = text.str.replace(r"[年月년월] ?(?=\d)", "-", regex=True).str.rstrip("月日월일")
    ways: list[dict[str, Any]] = [{"dayfirst": False}, {"dayfirst": True}]
    readings = []
    with warnings.catch_warnings(action="ignore"):  # pandas remarks on the formats that it infers
        for way in ways + [{"format": form} for form in _FORMATS]:
            if "format" in way and pd.isna(pd.to_datetime(text[0], errors="coerce", **way)):
                continue  # without trying it on every other label
            if not (found := pd.to_datetime(text, errors="coerce", **way)).hasnans:
                readings.append(found)

    def disorder(dates: Any) -> tuple[bool, float]:
        in_order = dates.is_monotonic_increasing or dates.is_monotonic_decreasing
        return not in_order, np.abs(gaps(dates.to_numpy())).sum()

    # Where a label can be read in several ways, believe the way that is in order.
    return min(readings, key=disorder).to_numpy() if readings else None


def gaps(dates: Dates) -> NDArray[np.float64]:
    """Return the days from each date to the next."""
    return (dates[1:] - dates[:-1]) / np.timedelta64(1, "D")


def longest_break(usual: float) -> float:
    """Return the most days between two dates that is no hole, given their `usual` spacing."""
    return max(11, 2.5 * usual)  # a long public holiday closes some exchanges for ten days


def weekdays(dates: Dates) -> NDArray[np.int64]:
    """Number the days of the week, from 0 for Monday."""
    return (dates.astype("M8[D]").astype(np.int64) + 3) % 7


def frequency(dates: Dates) -> tuple[str, float]:
    """Describe the spacing of the latest dates, and give the periods in a year.

    It is the number of trading days in a week that counts, and not which days they are.

    >>> frequency(np.busday_offset("2030-01-05", range(40), weekmask="Sat Sun Mon Tue Wed"))
    ('daily', 252)
    """
    recent = dates[-_RECENT:]
    gap, per_year = float(np.median(gaps(recent))), 365 / float(gaps(recent).mean())
    if gap < 0.5:
        return "several times a day", round(per_year, 2)
    if gap >= 2:
        regular = ((name, n) for name, n in _SPACINGS.items() if abs(gap * n / 365 - 1) < 0.1)
        return next(regular, ("irregular", round(per_year, 2)))
    # Holidays shorten a week and special sessions lengthen one, so take the typical week.
    days = recent.astype("M8[D]")
    ends = np.searchsorted(days, days + np.timedelta64(7, "D"))
    weeks = (ends - np.arange(len(days)))[ends < len(days)]
    typical = int(np.median(weeks)) if weeks.size else 5
    if typical >= 7:
        return "for all seven days of the week", 365.0
    count = 6 if typical == 6 else min(5, len(set(weekdays(days).tolist())))
    if count == 5 or weeks.size < 10:
        return "daily", int(TRADING_DAYS)
    return f"for {count} days a week", round(TRADING_DAYS * count / 5)
