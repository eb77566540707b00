"""Simulated files to practise on. The banks are fictional, so the true answers are known."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from bankput.data.simulated import simulate_bank

_FOLDER = Path(__file__).parent
_DAYS = 522  # the weekdays of 2030 and 2031


@dataclass(frozen=True, eq=False)
class Example:
    """Two files, and the `truth` behind them as `simulate_bank` gives it, in millions."""

    prices: Path
    liabilities: Path
    shares: int | None
    truth: pd.DataFrame


def harbour_bank() -> Example:
    """Return daily prices and quarterly liabilities for the fictional Harbour Bank.

    >>> harbour_bank().prices.name
    'simulated_harbour_prices.csv'
    """
    return Example(
        _FOLDER / "simulated_harbour_prices.csv",
        _FOLDER / "simulated_harbour_liabilities.csv",
        shares=40_000_000,
        truth=_simulate(9_200, 9_500, volatility=0.04, seed=0),
    )


def several_banks() -> Example:
    """Return files of four fictional banks. The last has too short a history to be priced.

    >>> several_banks().truth.index.unique("bank").tolist()
    ['Harbour Bank', 'Granite Bank', 'Meadow Bank', 'Newcomer Bank']
    """
    banks = {
        "Harbour Bank": harbour_bank().truth[-133:],
        "Granite Bank": _simulate(8_700, 8_800, volatility=0.03, seed=1)[-133:],
        "Meadow Bank": _simulate(9_400, 9_600, volatility=0.05, seed=2)[-133:],
        "Newcomer Bank": _simulate(9_000, 9_000, volatility=0.04, seed=3)[-12:],
    }
    return Example(
        _FOLDER / "simulated_banks_prices.csv",
        _FOLDER / "simulated_banks_liabilities.csv",
        shares=None,
        truth=pd.concat(banks, names=["bank"]),
    )


def _simulate(first: float, last: float, volatility: float, seed: int) -> pd.DataFrame:
    owed = np.linspace(first, last, _DAYS)
    return simulate_bank(10_000, owed, volatility, drift=0.015, days=_DAYS, seed=seed)
