"""Read a column of numbers, settling the decimal mark from the whole column."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from bankput.arguments import option, refusal
from bankput.models.inputs import Array
from bankput.reading.money import CURRENCY, stated

_CURRENCY = rf"(?:{CURRENCY}|fr|p)\.?"
_MISSING = re.compile(
    r"[-–—−.?*]*|n[./ ]?[adm]\.?|nan|nat|<na>|null|none|nil|missing|k\.a\.|#.*|\$\$er.*", re.I
)
_NUMBER = re.compile(
    rf"(?P<before>[-+(]?) ?(?P<lead>{_CURRENCY})? ?(?P<sign>[-+(]?)"
    r"(?P<digits>\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|[\d.,]*\d\.?)(?P<power>e[-+]?\d+)? ?"
    rf"(?P<scale>%|k|mn?|bn?|t|cr|万亿|[万萬亿億])? ?(?P<trail>{_CURRENCY})?(?P<after>[-)]?)"
    rf"(?: ?(?P<last>{_CURRENCY}))?",
    re.I,
)
_SCALES = {"": 1, "%": 0.01, "t": 1e12}  # those that a header would read otherwise
_WITH_A_POINT = {"$", "us$", "£", "₹", "rs", "rs.", "¥"}
_FORMS = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{group}]\d{{2,3}})*[{group}]\d{{3}})([{mark}]\d*)?")
    for mark, group in (".,", ",.")
}
# A cell's shape keeps all that decides how it is read, and a long column has few shapes.
_SHAPE = str.maketrans("12345678", "9" * 8)
_TIDY = str.maketrans("−–’\xa0\u202f\u2009．，", "--'   .,")


class _Form(NamedTuple):
    start: int
    stop: int
    factor: float
    marks: str  # the decimal marks under which the digits make sense
    ambiguous: bool
    currency: str


def is_missing(cell: Any) -> bool:
    """Say whether a cell is empty or one of the usual marks for a missing value."""
    return bool(_MISSING.fullmatch(str(cell).strip()))


def is_number(cell: Any) -> bool:
    """Say whether a cell is a number under either decimal mark."""
    return _form(str(cell).translate(_SHAPE)) is not None


def currency_sign(cell: Any) -> str:
    """Return the sign or code of a currency that is written with a number, or ""."""
    form = _form(cell.translate(_SHAPE)) if isinstance(cell, str) else None
    return ("p" if re.search(r"GBp", cell) else form.currency) if form else ""


def evident_mark(cells: Iterable[Any]) -> str:
    """Return the decimal marks that some of these cells point to: "", ".", "," or ",."."""
    forms = [f for cell in cells if isinstance(cell, str) and (f := _form(cell.translate(_SHAPE)))]
    insisted = "".join(sorted({form.marks for form in forms if len(form.marks) == 1}))
    return insisted or ("." if any(form.currency in _WITH_A_POINT for form in forms) else "")


def read_numbers(
    cells: Any, where: Callable[[int], str], decimal: str | None = None, likely: str = ""
) -> Array:
    """Read cells as numbers, with NaN for any that is not one.

    `where` names a position for messages. `likely` is the decimal mark of the rest of the file,
    which is used when the column itself does not show one.

    >>> read_numbers(["1.234", "$2.345,5", "n/a", "(7)"], str)
    array([1234. , 2345.5,    nan,   -7. ])
    """
    if (decimal or likely) == "." or not any(isinstance(cell, str) for cell in cells):
        with suppress(ValueError, TypeError, OverflowError):  # most columns are plain numbers
            return _finite(np.asarray(cells).astype(float))
    forms = [_form(cell.translate(_SHAPE)) if isinstance(cell, str) else None for cell in cells]
    kinds = [form for form in dict.fromkeys(forms) if form]

    def quote(form: _Form) -> str:
        position = forms.index(form)
        return f"{cells[position].strip()!r} in {where(position)}"

    priced = {form.currency: form for form in kinds if form.currency}
    if len(priced) > 1:
        one, other, *_ = map(quote, priced.values())
        raise ValueError(f"The currencies differ: {one}, but {other}. Convert them to one.")
    insisted = {form.marks: form for form in reversed(kinds) if len(form.marks) == 1}
    if len(insisted) > 1:
        raise ValueError(
            f"The decimal marks differ: {quote(insisted['.'])}, but {quote(insisted[','])}. "
            "Correct the file so that it uses one."
        )
    if decimal and (clash := insisted.get("." if decimal == "," else ",")):
        problem = f"{quote(clash)} does not fit {option('decimal', decimal)}. Leave it out."
        raise refusal("decimal", problem)
    mark = decimal or "".join(insisted) or likely
    if len(mark) != 1 and (unclear := next((form for form in kinds if form.ambiguous), None)):
        raise refusal(
            "decimal",
            f"{quote(unclear)} is ambiguous: its mark may be a decimal mark or separate thousands. "
            f"Say which is the decimal mark: {option('decimal', '.')} or {option('decimal', ',')}.",
        )
    between = ".,．，' ’\xa0\u202f\u2009"
    clean = str.maketrans({c: "." if c.translate(_TIDY) == mark else None for c in between})
    values = np.array(
        [
            float(cell[form.start : form.stop].translate(clean)) * form.factor
            if form
            else _already_a_number(cell)
            for cell, form in zip(cells, forms, strict=True)
        ]
    )
    return _finite(values)


def _finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)


def _already_a_number(cell: Any) -> float:
    real = isinstance(cell, int | float | np.number) and not isinstance(cell, bool)
    return float(cell) if real else np.nan


@lru_cache(maxsize=20_000)
def _form(shape: str) -> _Form | None:
    # Spreadsheets keep a number as text by writing '12.5 or ="12.5".
    text = shape.translate(_TIDY)
    start = len(text) - len(text.lstrip(" \t'=\"\u200b\u200e"))
    found = _NUMBER.fullmatch(text, start, len(text.rstrip(' \t"\u200b\u200e')))
    if not found:
        return None
    digits = re.sub("[ ']", "", found["digits"])
    marks = "".join(mark for mark, form in _FORMS.items() if form.fullmatch(digits))
    signs = found["before"] + found["sign"] + found["after"]
    if not marks or signs not in ("", "+", "-", "()"):
        return None
    scale = (found["scale"] or "").lower()
    factor = (_SCALES.get(scale) or stated(scale)[0]) * (-1 if signs in ("-", "()") else 1)
    return _Form(
        found.start("digits"),
        found.end("power" if found["power"] else "digits"),
        factor,
        marks,
        len(marks) == 2 and not digits.isdecimal(),
        (found["lead"] or found["trail"] or found["last"] or "").lower(),
    )
