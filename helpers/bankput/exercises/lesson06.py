"""Checks for lesson 06: standard errors, a test, and one round of the KMV iteration."""

from bankput.data.simulated import simulate_bank
from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.implied import implied_assets
from bankput.models.inputs import Array
from bankput.models.volatility import equity_volatility


def _next_guess(equity: Array, liabilities: float, sigma: float) -> float:
    return equity_volatility(implied_assets(equity, liabilities, sigma))


EXERCISES: dict[str, Exercise] = {
    "6.1": Number(
        0.04 / (2 * 800) ** 0.5,
        "Four times the data would halve it.",
        {
            "That is the rule for a mean. For a volatility, divide by √(2n).": 0.04 / 800**0.5,
            "That is the error of the drift, which counts years.": 0.04 / (800 / 252) ** 0.5,
        },
    ),
    "6.2": Number(
        (4.7 - 0.1) / 0.6,
        "That is far beyond 1.645.",
        {
            "That tests against zero. Subtract the 0.1 paid, which is in percent too.": 4.7 / 0.6,
            "Divide the gap by the standard error.": 4.7 - 0.1,
        },
        tolerance=0.008,
    ),
    "6.3": Function(
        _next_guess,
        [
            (simulate_bank(100, owed, 0.05, seed=2).equity.to_numpy(), owed, guess)
            for owed, guess in ((95, 0.09), (99, 0.03))
        ],
        "Repeating that is the whole method.",
        {
            "That is the volatility of the equity. Imply the assets first.": (
                lambda equity, *_: equity_volatility(equity)
            ),
            "That is daily. Multiply by √252.": lambda *case: _next_guess(*case) / 252**0.5,
        },
        tolerance=0.005,  # dividing by n or by n - 1 is equally good
    ),
    "6.4": Judgement(
        "c",
        {
            "a": "The likelihood takes the bell curve, the horizon and the liabilities as given.",
            "b": "The likelihood is built on normal returns, so it cannot allow for fat tails.",
            "c": "Errors in the model come on top of it.",
        },
    ),
}
