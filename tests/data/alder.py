"""An invented bank, and its one right premium."""

import warnings

import numpy as np
import pandas as pd
import pytest

import bankput as bp

DAYS = pd.bdate_range(end="2030-12-31", periods=60)
MOVES = np.random.default_rng(1).normal(0, 0.035, 60).cumsum()
CLOSE = pd.Series(20 * np.exp(MOVES - MOVES[-1]), DAYS.rename("Date"), name="Close").round(2)
SHARES, OWED, END = 25e6, 1e10, "2030-12-31"


def by_hand(prices=CLOSE, periods=252, owed=OWED):
    sigma = np.diff(np.log(prices)).std(ddof=1) * periods**0.5
    return pytest.approx(bp.ronn_verma(prices.iloc[-1] * SHARES, sigma, owed).premium, rel=1e-6)


def priced(prices=CLOSE, liabilities=OWED, shares=SHARES, **options):
    """Price text, with `|` for a new line, or pandas objects written as CSV."""
    files = [x.to_csv() if hasattr(x, "to_csv") else x for x in (prices, liabilities, shares)]
    files = [x.replace("|", "\n").encode() if isinstance(x, str) else x for x in files]
    with warnings.catch_warnings(action="ignore", category=bp.InputWarning):
        return bp.price_bank(*files, progress=False, **options)


def check(result, warning=None, wanted=None):
    assert result.ronn_verma.premium == (by_hand() if wanted is None else wanted)
    assert warning in " ".join(result.warnings) if warning else not result.warnings


def facts(tag, unit, *rows):
    return {
        tag: {"units": {unit: [dict(zip(("end", "val", "filed"), r, strict=True)) for r in rows]}}
    }
