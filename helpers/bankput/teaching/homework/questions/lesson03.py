"""Homework on Merton's cost per dollar of deposits."""

from bankput.models.merton import implied_d, merton_cost, merton_sensitivities
from bankput.teaching.homework.drawing import Draw, Problem


def _audits(draw: Draw) -> Problem:
    a = draw(300, 900, 5)
    deposits, sigma = round(a * draw(0.91, 0.95, 0.001)), draw(0.045, 0.075, 0.001)
    d, tau = deposits / a, sigma**2
    year, half, quarter, *unsquared = 1e4 * merton_cost(
        d, [tau, tau / 2, tau / 4, sigma, sigma / 2]
    )
    return Problem(
        "Twice as many audits",
        f"Gorse Bank has assets of ${a}m, with a volatility of {sigma:.1%}, and deposits worth "
        f"${deposits}m today. Its guarantor moves from one audit a year to one every six months, "
        "and makes the bank restore today's leverage at each. By how much does the cost of a "
        "full year's cover fall? Add the two half-years' premiums without discounting.",
        "basis points of deposits",
        f"d, tau = {deposits} / {a}, {sigma}**2\n"
        "1e4 * (bp.merton_cost(d, tau) - 2 * bp.merton_cost(d, tau / 2))",
        year - 2 * half,
        {
            "You compared a year's cover with six months'. A year takes two premiums.": year - half,
            "You halved the volatility. Half the time halves the variance.": year - 2 * quarter,
            "You used σ for τ, which is the variance σ²T.": unsquared[0] - 2 * unsquared[1],
            "That is the new cost, not the fall in cost.": 2 * half,
        },
        within=(4, 40),
    )


def _slope(draw: Draw) -> Problem:
    d, sigma = draw(0.90, 0.94, 0.001), draw(0.045, 0.075, 0.001)
    later = round(d + draw(0.012, 0.025, 0.001), 3)
    tau, move = sigma**2, 1e4 * (later - d)
    slope, unsquared = merton_sensitivities(d, [tau, sigma]).to_d
    return Problem(
        "A supervisor's rule of thumb",
        f"Hazel Bank is audited yearly, and its assets have a volatility of {sigma:.1%}. Loan "
        f"losses raise its leverage d from {d:.3f} to {later:.3f}. A supervisor estimates the "
        "rise in the fair premium as the slope of the cost at the *old* leverage, times the change "
        "in leverage. What is that estimate?",
        "basis points of deposits",
        f"slope = bp.merton_sensitivities({d}, tau={sigma}**2).to_d\n1e4 * slope * ({later} - {d})",
        slope * move,
        {
            "That is the exact rise. The question asks for the estimate along the tangent, which "
            "is lower.": 1e4 * (merton_cost(later, tau) - merton_cost(d, tau)),
            "You took the slope at the new leverage.": merton_sensitivities(later, tau).to_d * move,
            "The slope is N(h1) / d², and you left out the d².": slope * d**2 * move,
            "You used σ for τ, which is the variance σ²T.": unsquared * move,
        },
        within=(4, 60),
    )


def _new_capital(draw: Draw) -> Problem:
    a = draw(400, 990, 5)
    deposits, sigma = round(a * draw(0.94, 0.965, 0.001)), draw(0.05, 0.07, 0.001)
    rate = draw(6, 15, 1)
    fair, unsquared = implied_d(rate / 1e4, [sigma**2, sigma])
    return Problem(
        "Raising capital",
        f"Ivy Bank has assets of ${a}m, with a volatility of {sigma:.1%}, and deposits worth "
        f"${deposits}m today. It is audited yearly and pays a flat {rate} bp. Its supervisor "
        "orders it to sell new shares and to put the money into more of the same assets, until "
        "the flat rate is fair. Its deposits do not change. How much must it raise?",
        "millions of dollars",
        f"d = bp.implied_d(cost={rate} / 1e4, tau={sigma}**2)\n"
        f"{deposits} / d - {a}  # the assets that it needs, less those that it has",
        deposits / fair - a,
        {
            "You held the assets fixed, as if the money repaid deposits. Here the assets grow.": (
                deposits - fair * a
            ),
            "That is all the capital that it needs. It has some already.": (
                deposits / fair - deposits
            ),
            "You used σ for τ, which is the variance σ²T.": deposits / unsquared - a,
        },
        within=(10, 120),
    )


QUESTIONS = {"a": _audits, "b": _slope, "c": _new_capital}
