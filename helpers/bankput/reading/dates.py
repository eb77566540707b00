"""Read a column of dates, settling day and month from the whole column."""

import re
from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bankput.arguments import option, refusal
from bankput.models.calendar import Dates, weekdays
from bankput.reading.grid import Cells, distinct
from bankput.reading.money import plain

# English, German, French, Spanish, Italian, Portuguese and Dutch. Any clear start of one will do.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_FILLER = re.compile(r"de|of|st|nd|rd|th|er|as|at|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_TIME = re.compile(
    r"(?:T|,? +|(?<=\d{4}):)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([AP]M)?"
    r" ?(?:[A-Z]{1,4})? ?(?:[-+]\d\d(?::?\d\d)?)?$",
    re.I,
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/. 年년] ?(\d\d?)[-/. 月월] ?(\d\d?)[.日일]?")
_COMPACT = re.compile(r"((?:18|19|20|21)\d\d)(0[1-9]|1[012])([0-3]\d)(?:\.0+)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_QUARTER = re.compile(
    r"(?:[FC]Y ?)?(\d{4})[- ]?Q([1-4])|(?:F?Q([1-4])|([1-4])Q)[- /']*(?:[FC]Y ?)?(\d{4}|\d\d)", re.I
)
_HALF = re.compile(r"(?:H([12])|([12])H)[- ']*(\d{4}|\d\d)")
_STATUS = re.compile(r"\(?((un)?audited|restated|reclassified|press release)\)?", re.I)
_MONTH = re.compile(r"(\d{4})[-/M年] ?(0[1-9]|1[012]|\d(?=月))月?期?|(\d\d?)[-/](\d{4})")
_YEAR = re.compile(
    r"(?:FY[- ']?)?((?:19|20)\d\d)(?:\.0|[-/]((?:19|20)?\d\d)|\.?(0[1-9]|1[012]))?"
    r" ?(?:A|FY|Y|年度?)?"
    r"|FY[- ']?(\d\d)",
    re.I,
)
# How a column writes its dates. Bare numbers are dates only under a header that says so.
WRITTEN, COUNTS, YEARS = range(3)


class _Parts(NamedTuple):
    year: int
    first: int  # the month, unless `open`
    second: int  # the day, unless `open`; 0 for the end of the month
    open: bool = False  # which of the two is the day is for the column to say
    seconds: int = 0


def is_date(cell: Any, form: int = WRITTEN) -> bool:
    """Say whether a cell is a date. `COUNTS` admits Excel's and Unix's counts, `YEARS` years."""
    return _parts(cell, form) is not None


def ends_a_month(cell: Any, form: int) -> bool:
    """Say whether a date is in the last days of a month, as that of a balance sheet is."""
    _, first, second, *_ = _parts(cell, form) or (0, 1, 1)
    return second == 0 or max(first, second) >= 28


def read_dates(
    cells: Cells,
    where: Callable[[int], str],
    dayfirst: bool | None,
    form: int = WRITTEN,
    insist: bool = True,
) -> tuple[Dates, str]:
    """Read cells as local dates and times, with NaT for any that is not one.

    A month, quarter or year stands for its last day, and the second answer then says so. `where`
    names a position for messages. Unless `insist`, the column's own evidence outranks `dayfirst`.
    """
    codes, labels = distinct(cells)
    blank = _Parts(1970, 0, 1)
    parts = chain.from_iterable(_parts(cell, form) or blank for cell in labels)
    year, first, second, open_, seconds = np.fromiter(parts, np.int64).reshape(-1, 5).T
    open_ = open_.astype(bool)

    def quote(chosen: NDArray[np.generic]) -> str:
        position = int(np.argmax(chosen[codes]))
        return f"{str(cells[position]).strip()!r} in {where(position)}"

    by_month = _assemble(year, first, second)
    by_day = np.where(open_, _assemble(year, second, first), by_month)
    only_day, only_month = (
        np.isnat(one) & ~np.isnat(other) for one, other in ((by_month, by_day), (by_day, by_month))
    )
    if only_day.any() and only_month.any():
        raise ValueError(
            f"The dates mix two orders: {quote(only_day)} has the day first, but "
            f"{quote(only_month)} has the month first. Rewrite them as year-month-day."
        )
    if not insist and (only_day | only_month).any() and dayfirst is not None:
        dayfirst = bool(only_day.any())
    against = only_month if dayfirst else only_day
    if dayfirst is not None and against.any():
        problem = f"{quote(against)} does not fit {option('dayfirst', dayfirst)}. Leave it out."
        raise refusal("dayfirst", problem)
    either = f"{option('dayfirst', True)} or {option('dayfirst', False)}"
    differ = open_ & (by_day != by_month) & ~np.isnat(by_day)
    if dayfirst is None and differ.any() and not (only_day | only_month).any():
        raise refusal(
            "dayfirst",
            f"The dates are ambiguous: {quote(differ)} may have the day or the month first, and no "
            f"other row settles it. Say which, with {either}.",
        )
    days = by_day if dayfirst or only_day.any() else by_month
    typed = np.array([isinstance(cell, date) for cell in labels] if open_.any() else [False])
    if typed.any() and second[typed].max() <= 12 and not differ[~only_day].any():
        raise ValueError(
            f"A spreadsheet has converted only the dates that it could, such as {quote(typed)}, "
            "and has probably swapped their day and month. Use the file as it was downloaded."
        )
    if (
        dayfirst is None
        and open_.sum() > 2
        and not re.search(r"\d{4}", str(labels[open_.argmax()]))
    ):
        backwards = _assemble(2000 + first, second, year % 100)[open_]
        if not np.isnat(backwards).any() and 20 * _step(backwards) < _step(days[open_]):
            raise refusal(
                "dayfirst",
                f"The dates are ambiguous: {quote(open_)} may start with the year. If it does, "
                f"write years in four digits. If not, give {either}.",
            )
    if (odd := _swapped(days)).any():
        raise ValueError(
            f"Day and month seem to be swapped wherever the day is 12 or less: {quote(odd)} falls "
            "on a weekday with no other trading. Export the file again, or correct those dates."
        )
    ends, assumed = (second == 0) & ~np.isnat(days), ""
    if ends.any():
        # "Mar-28, Mar-29, Apr-01" are days with no year, and not March of 2028 and 2029.
        same_month = np.diff(first[ends]) == 0
        if ends.sum() > 20 and 0.8 < same_month.mean() < 1 and np.ptp(year[ends]) > 25:
            raise ValueError(f"Dates such as {quote(ends)} have no year. Write them in full.")
        i = np.flatnonzero(ends)[days[ends].argmax()]
        assumed = f"{str(labels[i]).strip()!r} is taken as {days[i]}, and the others likewise."
    moments = days + seconds.astype("m8[s]")
    if _is_midnight_further_east(moments, labels):
        moments = (days + np.timedelta64(1, "D")).astype("M8[s]")
        assumed = "The times are local midnights written in UTC, so each is taken as the next day."
    return moments[codes], assumed


def _swapped(days: Dates) -> NDArray[np.bool_]:
    """Mark dates outside the trading week, if swapping day and month brings every date into it."""
    months, known = days.astype("M8[M]"), ~np.isnat(days)
    count, day = months.astype(np.int64), (days - months).astype(np.int64) + 1
    week, small = np.unique(weekdays(days[known & (day > 12)])), known & (day <= 12)
    odd = small & ~np.isin(weekdays(days), week)
    if odd.sum() < 3 or (known & ~small).sum() < 15 or small.sum() < 12:
        return np.zeros_like(odd)
    other = _assemble(1970 + count[small] // 12, day[small], count[small] % 12 + 1)
    return odd & np.isin(weekdays(other), week).all()


def _is_midnight_further_east(moments: Dates, labels: list[Any]) -> bool:
    """Tell 18:30 UTC from Sunday to Thursday, which is Monday to Friday in India."""
    known = ~np.isnat(moments)
    if known.sum() < 5 or not re.search(
        r"(Z|UTC|GMT|\+00:?00|^\d{9,})$", str(labels[known.argmax()])
    ):
        return False
    seconds, week = moments[known].astype(np.int64) % 86_400, weekdays(moments[known])
    late = (seconds >= 11 * 3600) & (seconds % 900 == 0)
    # Markets that do open from Sunday to Thursday have shut by 16:00 UTC.
    surely = 4 not in week and 6 in week and seconds.max() >= 15 * 3600 and len(set(seconds)) < 3
    return bool(late.all() and surely)


def _step(days: Dates) -> float:
    return float(np.median(np.abs(np.diff(days).astype(float))))


def _assemble(year: NDArray[Any], month: NDArray[Any], day: NDArray[Any]) -> Dates:
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    one = np.timedelta64(1, "M")
    days = np.where(day == 0, months + one, months).astype("M8[D]") + (day - 1).astype("m8[D]")
    real = (month >= 1) & (month <= 12) & (days.astype("M8[M]") == months)
    return np.where(real, days, np.datetime64("NaT", "D"))


def _parts(cell: Any, form: int) -> tuple[int, ...] | None:
    if isinstance(cell, datetime):
        return cell.year, cell.month, cell.day, False, _seconds(cell)
    text = str(cell).strip(" \t\xa0'=\"\u200b\u200e")
    if len(text) > 60:
        return None
    if (colon := text.find(":")) > 0 and (time := _TIME.search(text, max(0, colon - 5))):
        hour = int(time[1]) % 12 + 12 * (time[4].upper() == "PM") if time[4] else int(time[1])
        seconds = 3600 * (hour % 24) + 60 * int(time[2]) + int(time[3] or 0)
        day = _day(text[: time.start()].rstrip(" ,"), WRITTEN)
        return day and _Parts(*day[:4], seconds)
    return _day(text, form)


@lru_cache(maxsize=1000)
def _day(text: str, form: int) -> _Parts | None:
    if form == YEARS and (found := _YEAR.fullmatch(text)):
        year = _year(found[1] or found[4])
        if not found[2]:
            return _Parts(year, int(found[3] or 12), 0)
        if int(found[2]) % 100 == (year + 1) % 100:  # "2029-30", as in India and Japan
            return _Parts(year + 1, 3, 0)
    if found := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        return _Parts(int(found[1]), int(found[2]), int(found[3]) or 99)
    if found := _YEAR_LAST.fullmatch(text):
        return _Parts(_year(found[4]), int(found[1]) or 99, int(found[3]) or 99, True)
    if found := _QUARTER.fullmatch(text):
        return _Parts(_year(found[1] or found[5]), 3 * int(found[2] or found[3] or found[4]), 0)
    if found := _MONTH.fullmatch(text):
        return _Parts(int(found[1] or found[4]), int(found[2] or found[3]), 0)
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return _from_count(float(text)) if form == COUNTS else None
    if found := _HALF.fullmatch(text):
        return _Parts(_year(found[3]), 6 * int(found[1] or found[2]), 0)
    if (bare := _STATUS.sub("", text).strip()) != text:
        return _day(bare, form)
    return _with_month_name(text)


def _year(digits: str) -> int:
    return int(digits) + (0 if len(digits) == 4 else 1900 if int(digits) >= 69 else 2000)


def _from_count(count: float) -> _Parts | None:
    if 10_000 < count < 80_000:
        moment = datetime(1899, 12, 30) + timedelta(days=count)
    elif 1e8 < count < 4e9 or 1e11 < count < 4e12:
        moment = datetime(1970, 1, 1) + timedelta(seconds=count if count < 4e9 else count / 1e3)
    else:
        return None
    return _Parts(moment.year, moment.month, moment.day, False, _seconds(moment))


def _seconds(moment: datetime) -> int:
    return 3600 * moment.hour + 60 * moment.minute + moment.second


def _with_month_name(text: str) -> _Parts | None:
    pieces = re.findall(r"\d+|[^\d ]+", " ".join(plain(text.lower())))
    digits = [piece for piece in pieces if piece.isdecimal()]
    names = [piece for piece in pieces if not (piece.isdecimal() or _FILLER.fullmatch(piece))]
    if len(names) != 1 or not (month := _MONTHS.get(names[0])):
        return None
    match [len(number) for number in digits]:
        case [4] | [2] if len(digits[0]) == 4 or (pieces[0] == names[0] and text[-1] != ","):
            return _Parts(_year(digits[0]), month, 0)
        case [4, 1 | 2]:
            return _Parts(int(digits[0]), month, int(digits[1]))
        case [1 | 2, 2 | 4]:
            return _Parts(_year(digits[1]), month, int(digits[0]))
    return None
