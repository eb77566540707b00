"""Checks for lesson 09: units, frequency, pricing an earlier date and reporting."""

from bankput.data.examples import harbour_bank
from bankput.data.pricing import price_bank
from bankput.data.simulated import simulate_assets
from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.volatility import equity_volatility


def _example(end: str, method: str) -> float:
    bank = harbour_bank()
    result = price_bank(bank.prices, bank.liabilities, bank.shares, end=end)
    return 1e4 * getattr(result, method).premium


_PRICES = simulate_assets(volatility=0.3, steps=240)[:, 0]

EXERCISES: dict[str, Exercise] = {
    "9.1": Number(
        25 * 80_000 / 24_000_000,
        "That is a plausible figure for a bank.",
        {
            "The share count is in thousands too.": 25 * 80_000 / 24_000_000e3,
            "That is liabilities over equity. Turn it over.": 24_000_000 / (25 * 80_000),
        },
    ),
    "9.2": Function(
        lambda prices, per_year: equity_volatility(prices, periods_per_year=per_year),
        [(_PRICES, 12), (_PRICES, 52)],
        "The frequency of the data is an input like any other.",
        {
            "That takes the prices as daily. Use per_year.": lambda p, n: equity_volatility(p),
            "Multiply by the square root of per_year.": (
                lambda p, n: equity_volatility(p, periods_per_year=n * n)
            ),
        },
        tolerance=0.005,  # dividing by n or by n - 1 is equally good
    ),
    "9.3": Number(
        _example("2030-12-31", "duan"),
        "Only prices up to that day are used.",
        {
            "That is the end of 2031. Give end=.": _example("2031-12-31", "duan"),
            "That is Ronn–Verma's premium. Take .duan.": _example("2030-12-31", "ronn_verma"),
        },
        tolerance=0.01,
    ),
    "9.4": Judgement(
        "c",
        {
            "a": "The decimal promises a precision that the data cannot give.",
            "b": "That average is almost all Braun's figure, which has no data behind it here.",
            "c": "It gives the reader the number and the means to doubt it.",
        },
    ),
}
