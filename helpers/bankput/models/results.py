"""Frozen results that show as a small labelled table, in a notebook and in a terminal."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd


def bp_text(premium: float) -> str:
    """Write a fraction in basis points, without rounding a small premium to zero.

    >>> bp_text(0.03359), bp_text(0.000052), bp_text(3e-12)
    ('335.9 bp', '0.52 bp', '3.0e-08 bp')
    """
    points = premium * 1e4
    if abs(points) >= 1 or points == 0:
        return f"{points:,.1f} bp"
    if abs(points) >= 1e-7:
        return f"{np.format_float_positional(points, 2, fractional=False, trim='-')} bp"
    return f"{points:.1e} bp"


def percent_text(fraction: float) -> str:
    """Write a fraction as a percentage, without rounding a small one to zero.

    >>> percent_text(0.0539), percent_text(0.00007)
    ('5.39%', '0.007%')
    """
    return f"{fraction:.2%}" if abs(fraction) >= 1e-3 or not fraction else f"{fraction * 100:.2g}%"


def money_text(amount: float) -> str:
    """Write an amount of money in whatever unit it came in.

    >>> money_text(481382.371), money_text(0.0038643)
    ('481,382.37', '0.00386')
    """
    return f"{amount:,.2f}" if abs(amount) >= 1 else f"{amount:.3g}"


def number_text(number: float) -> str:
    """Write a pure number to four significant digits.

    >>> number_text(4.38208)
    '4.382'
    """
    return f"{number:.4g}"


def html_text(text: str) -> str:
    """Escape `text`, and part its dollar signs so that MathJax does not pair them up.

    >>> html_text("$5 < $6")
    '<span>$</span>5 &lt; <span>$</span>6'
    """
    return escape(text).replace("$", "<span>$</span>")


def shown(text: Callable[[float], str], meaning: str) -> Any:
    """Declare a field of a `Result`: how to write its value, and what it means, with its unit.

    >>> @dataclass(frozen=True, repr=False, eq=False)
    ... class Quote(Result):
    ...     premium: float = shown(bp_text, "of liabilities")
    >>> print(Quote(0.0053))
    premium  53.0 bp  of liabilities
    """
    return field(metadata={"text": text, "meaning": meaning})


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Base of every model's result. Subclasses declare their fields with `shown`."""

    def to_frame(self) -> "pd.DataFrame":
        """Return the fields as columns, unrounded, with one row per bank or day."""
        import pandas as pd

        columns = {f.name: getattr(self, f.name) for f in fields(self) if f.metadata}
        index = next((v.index for v in columns.values() if isinstance(v, pd.Series)), None)
        arrays = np.broadcast_arrays(*map(np.asarray, columns.values()))
        return pd.DataFrame(dict(zip(columns, map(np.ravel, arrays), strict=True)), index=index)

    def _rows(self) -> list[tuple[str, str, str]]:
        return [
            (f.name, _summary(getattr(self, f.name), f.metadata["text"]), f.metadata["meaning"])
            for f in fields(self)
            if f.metadata
        ]

    def __repr__(self) -> str:
        rows = self._rows()
        left, middle = (max(len(row[i]) for row in rows) for i in (0, 1))
        return "\n".join(f"{name:<{left}}  {text:>{middle}}  {note}" for name, text, note in rows)

    def _repr_html_(self) -> str:
        left = 'style="text-align:left"'
        rows = "".join(
            f"<tr><th {left}>{name}</th><td>{escape(text)}</td><td {left}>{escape(note)}</td></tr>"
            for name, text, note in self._rows()
        )
        return f"<table><tbody>{rows}</tbody></table>"


def _summary(values: Any, text: Callable[[float], str]) -> str:
    flat = np.ravel(values)
    ends = flat if flat.size <= 3 else flat[[0, -1]]
    words = ["n/a" if np.isnan(value) else text(value) for value in ends]
    return (
        " | ".join(words) if flat.size <= 3 else f"{words[0]} ... {words[1]} ({flat.size:,} values)"
    )
