"""Put equity and liabilities in one currency and one unit, or refuse to."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from bankput.arguments import option, refusal
from bankput.models.inputs import Array
from bankput.pricing.remarks import Measure, Remarks

_TYPICAL = 0.1  # equity / liabilities; listed banks mostly lie between 0.02 and 0.5
_USUAL, _POSSIBLE = (0.008, 0.7), (0.001, 15)
_UNITS = {
    1e2: "prices in pence or cents", 1e3: "thousands", 1e4: "ten thousands", 1e5: "lakhs",
    1e6: "millions", 1e7: "crores", 1e8: "hundred millions", 1e9: "billions",
}  # fmt: skip
# London, Johannesburg and Tel Aviv quote in hundredths, and most files do not say so.
_IN_HUNDREDTHS = {
    "GBP": re.compile(r"\.(L|UK)\b|\bLN Equity|^LON:", re.I),
    "ZAR": re.compile(r"\.JO\b|\bSJ Equity|^JSE:", re.I),
    "ILS": re.compile(r"\.TA\b|\bIT Equity|^TLV:", re.I),
}


class Measures(NamedTuple):
    """Those of one bank's figures. `size` is of its share count, or its market capitalisation."""

    price: Measure | None = None  # None if a market capitalisation sets the level of equity
    size: Measure = Measure()
    liabilities: Measure = Measure()
    label: str = ""  # the bank's ticker and file, which may name its exchange


def factors(
    ratio: Array, found: Measures, price_unit: float | None, given: float | None, remarks: Remarks
) -> tuple[float, float]:
    """Return the numbers by which to multiply the prices and the liabilities.

    `ratio` is equity over liabilities as they came. The user's `price_unit`, and factor for the
    liabilities, `given`, are always obeyed.
    """
    price = found.price or Measure(1, found.size.currency)
    quoted, owed = price.currency, found.liabilities.currency
    listed = next((code for code, form in _IN_HUNDREDTHS.items() if form.search(found.label)), "")
    _check_currencies(quoted, listed, owed, price_unit, given, remarks)
    # A failing bank's ratio falls as far as a slip of units takes it, so judge by better days.
    level = float(np.sort(ratio)[int(0.9 * (len(ratio) - 1))])
    # A factor such as 100 or 100,000 has already allowed for pence.
    allowed = given is not None and np.isclose(np.log10(given) % 3, 2)
    per_price = price_unit or (1 if allowed else min(price.unit, 1))
    if per_price != 1 and not price_unit:
        remarks.notes.append(f"The prices were multiplied by {per_price:,g}, as their unit says.")
    level *= per_price
    # Dong are quoted in thousands; but the B of "Close B" is a class of share, not a billion.
    in_thousands = price.unit == 1e3 and price.currency and not price_unit
    declared = found.liabilities.unit / found.size.unit / (1e3 if in_thousands else 1)
    # A typed share count has no unit, and may be in the millions that the accounts are in.
    factor = given or min((1.0, declared), key=lambda f: abs(np.log(level / f / _TYPICAL)))
    hundredths = _IN_HUNDREDTHS.keys() & {*owed.split(), *quoted.split(), listed}
    if hundredths and found.price and per_price == 1 and not (price_unit or allowed):
        pence = given or min((1.0, declared), key=lambda f: abs(np.log(level / 100 / f / _TYPICAL)))
        if level / factor > _USUAL[1] and _USUAL[0] / 2 < level / 100 / pence < _USUAL[1]:
            per_price, level, factor = 0.01, level / 100, pence
            remarks.warnings.append(
                "The prices are taken to be in pence, cents or agorot, as their exchange quotes "
                "them, since equity would otherwise be too large for a bank. Confirm it with "
                f"{option('price_unit', 0.01)}, or overrule it with {option('price_unit', 1)}."
            )
        elif 0.2 < level / factor <= _USUAL[1] and not quoted:
            remarks.warnings.append(
                "This exchange quotes in hundredths, but the prices are taken to be in whole "
                f"units. Say which, with {option('price_unit', 0.01)} or {option('price_unit', 1)}."
            )
    if not given and declared != 1:
        _say_which(factor, declared, found, remarks)
    _check_level(level, factor, given is not None, remarks)
    return per_price, factor


def check_steady(name: str, reports: pd.Series) -> None:
    """Refuse a series whose unit changes part of the way through."""
    # A share can lose 99.8% in a day, so only a step close to a power of 1,000 counts.
    values = reports.to_numpy()
    steps = np.abs(np.diff(np.log10(values))) / 3
    for i in np.flatnonzero((steps > 0.5) & (np.abs(steps - steps.round()) < 0.04))[:1]:
        raise ValueError(
            f"The {name} go from {values[i]:,.10g} to {values[i + 1]:,.10g} on "
            f"{reports.index[i + 1].date()}, so the unit probably changes there. "
            "Use one unit throughout."
        )


def _check_currencies(
    quoted: str,
    listed: str,
    owed: str,
    price_unit: float | None,
    given: float | None,
    remarks: Remarks,
) -> None:
    """`quoted` is the prices' currency by their file, and `listed` by their exchange."""
    prices_in = quoted or listed
    if not (prices_in and owed) or set(prices_in.split()) & set(owed.split()):
        return
    # A power of ten is a change of unit, and no exchange rate.
    if any(x and not np.isclose(np.log10(x), round(np.log10(x))) for x in (price_unit, given)):
        return
    message = (
        f"The prices are {'in' if quoted else 'probably in'} {prices_in.replace(' ', '/')} but the "
        f"liabilities are in {owed.replace(' ', '/')}. Use figures in one currency, or give "
        f"{option('liabilities_unit')} as the exchange rate times any difference of unit."
    )
    if quoted and not given:
        raise refusal("liabilities_unit", message)
    remarks.warn(message)


def _say_which(factor: float, declared: float, found: Measures, remarks: Remarks) -> None:
    if factor != 1:
        remarks.notes.append(
            f"The headers show different units, so liabilities were multiplied by {factor:,.10g} "
            "to match equity."
        )
        return
    # Shares in thousands or millions are common. In crores, a slip of ten would go unseen.
    usual = 1 in (found.size.unit, found.liabilities.unit) and np.isclose(np.log10(declared) % 3, 0)
    (remarks.notes if usual else remarks.warnings).append(
        f"By the headers alone, liabilities would be multiplied by {declared:,.10g}. They are "
        f"taken to be in the unit of equity already; if not, give {option('liabilities_unit')}."
    )


def _check_level(level: float, factor: float, obeyed: bool, remarks: Remarks) -> None:
    if _USUAL[0] < level / factor < _USUAL[1]:
        return
    message = (
        f"Equity is {level / factor:.3g} times liabilities, where a bank's is about 0.02 to 0.5. "
        "Check that the two are in the same unit and currency."
    )
    if obeyed or _POSSIBLE[0] < level / factor < _POSSIBLE[1]:
        pence = f" For prices in pence or cents, give {option('price_unit', 0.01)}."
        remarks.warnings.append(message + (pence if level > factor else ""))
        return
    powers = np.arange(np.ceil(np.log10(level / 1.5)), np.log10(level / 0.005))
    fits = [float(f"1e{power:.0f}") for power in powers]
    names = {f: f" for {_UNITS[f]}" if f in _UNITS else "" for f in fits}
    offers = "; ".join(
        f"{option('liabilities_unit', f)}{names[f]} gives {level / f:.2g}" for f in fits
    )
    raise refusal(
        "liabilities_unit",
        f"{message} Look up the unit in the accounts, because several would make the ratio a "
        f"bank's: {offers}. A factor of 1 keeps them as they are.",
    )
