"""Homework on risky deposits, the two default probabilities and flat premiums."""

from math import exp

from bankput.models.debt import risky_debt
from bankput.models.options import put_value
from bankput.teaching.homework.drawing import Draw, Problem


def _forecast(draw: Draw) -> Problem:
    banks, owed, sigma = draw(400, 900, 10), draw(74, 84, 1), draw(0.15, 0.24, 0.005)
    mu, r = draw(0.07, 0.11, 0.005), draw(0.02, 0.04, 0.005)
    bank = risky_debt(100, owed, sigma, 1, r, [mu, mu + sigma**2 / 2, mu + sigma**2])
    real, no_half, with_d1 = banks * bank.real_default_probability
    return Problem(
        "How many will fail?",
        f"A supervisor oversees {banks} banks. For every $100 of assets, each has promised its "
        f"depositors ${owed} in a year. The assets have a volatility of {sigma:.1%} and an "
        f"expected return of {mu:.1%}, and the riskless rate is {r:.1%}. To plan its staffing, "
        "the supervisor wants a forecast. What is the expected number of failures?",
        "banks, not rounded to a whole number",
        f"z = (np.log(100 / {owed}) + {mu} - {sigma}**2 / 2) / {sigma}  # a forecast uses mu\n"
        f"{banks} * N(-z)",
        real,
        {
            "That uses the risk-neutral probability, which is for pricing. A forecast lets the "
            "assets grow at their expected return.": banks * bank.default_probability[0],
            "You left out the -σ²/2 in the growth of log assets.": no_half,
            "You added σ²/2, as in d1. The chance of failing subtracts it, as in d2.": with_d1,
        },
        within=(5, 150),
    )


def _loss_given_default(draw: Draw) -> Problem:
    a = draw(200, 800, 5)
    owed, sigma = round(a * draw(0.72, 0.86, 0.001)), draw(0.20, 0.32, 0.005)
    mu, r = draw(0.09, 0.13, 0.005), draw(0.03, 0.05, 0.005)
    bank = risky_debt(a, owed, sigma, 1, r, mu)
    premium = 100 * bank.put / (owed * exp(-r))
    loss = premium / bank.default_probability
    return Problem(
        "What a failure costs",
        f"Damson Bank has no insurance. It has assets of ${a}m, with a volatility of "
        f"{sigma:.1%} and an expected return of {mu:.1%}, and has promised its depositors "
        f"${owed}m in a year. The riskless rate is {r:.1%}. What loss given default is built "
        "into the price of its deposits?",
        "percent of the amount promised",
        f"bank = bp.risky_debt({a}, {owed}, {sigma}, maturity=1, rate={r})\n"
        f"D = {owed} * np.exp(-{r})\n"
        "100 * bank.put / D / bank.default_probability",
        loss,
        {
            "That is the premium, which averages over survival too. Divide it by the chance of "
            "default.": premium,
            "You divided by the real probability. A price contains the risk-neutral one.": (
                premium / bank.real_default_probability
            ),
            "The put is a value today, so compare it with the discounted promise.": loss * exp(-r),
            "That is the share recovered, not the share lost.": 100 - loss,
        },
        within=(5, 25),
    )


def _pool(draw: Draw) -> Problem:
    small, large = draw(200, 350, 5), draw(600, 950, 5)
    risky, safe = round(small * draw(0.82, 0.90, 0.001)), round(large * draw(0.62, 0.72, 0.001))
    sigma = draw(0.20, 0.28, 0.005)
    g_safe, g_risky = put_value([large, small], [safe, risky], sigma)
    bill = (g_safe + g_risky) * safe / (safe + risky)
    return Problem(
        "One rate for two banks",
        f"Elm Bank has assets of ${large}m and owes ${safe}m in a year. Fir Bank has assets of "
        f"${small}m and owes ${risky}m. Both banks' assets have a volatility of {sigma:.1%}, "
        "and the riskless rate is zero. An insurer charges both the same rate *per dollar of "
        "deposits*, set so that its income equals the value of the two guarantees. How much more "
        "than its fair premium does Elm Bank pay?",
        "millions of dollars",
        f"elm, fir = bp.put_value([{large}, {small}], [{safe}, {risky}], {sigma})\n"
        f"rate = (elm + fir) / ({safe} + {risky})\n"
        f"rate * {safe} - elm",
        bill - g_safe,
        {
            "You charged both banks the same number of dollars. Here they pay the same rate, so "
            "the larger bank pays more.": (g_risky - g_safe) / 2,
            "You took a simple average of the two fair rates. To break even, weight them by "
            "deposits.": (g_risky / risky * safe - g_safe) / 2,
            "That is Elm Bank's whole bill. Subtract its fair premium.": bill,
        },
        within=(2, 20),
    )


QUESTIONS = {"a": _forecast, "b": _loss_given_default, "c": _pool}
