"""Homework on the put option analogy."""

from math import exp

from bankput.models.options import call_value, put_value
from bankput.teaching.homework.drawing import Draw, Problem


def _hedge(draw: Draw) -> Problem:
    a = draw(300, 900, 5)
    owed, up = round(a * draw(0.91, 0.95, 0.001)), round(a * draw(1.05, 1.10, 0.001))
    down = round(a * draw(0.80, 0.87, 0.001))
    fraction = (owed - down) / (up - down)
    return Problem(
        "The hedge",
        f"Alder Bank has loans worth ${a}m and will owe its depositors ${owed}m at the audit. "
        f"By then the loans will be worth either ${up}m or ${down}m. The riskless rate is zero. "
        "The guarantor hedges by selling short part of an identical loan portfolio, so that it "
        "holds exactly what it owes in either case. How much does that short sale raise today?",
        "millions of dollars",
        f"fraction = ({owed} - {down}) / ({up} - {down})  # gap in payouts over gap in assets\n"
        f"fraction * {a}",
        fraction * a,
        {
            "That is the value of the guarantee, which is the guarantor's own money in the hedge. "
            "The question asks for the short sale.": fraction * (up - a),
            "That is all the cash that the hedge holds. The loans are sold at today's value, not "
            "at their value in the good year.": fraction * up,
            "That is the fraction sold short. Multiply it by today's value of the loans.": fraction,
        },
        within=(30, 600),
    )


def _parity(draw: Draw) -> Problem:
    a, r, t = draw(400, 950, 5), draw(0.015, 0.03, 0.001), 2
    owed = round(a * draw(0.96, 0.99, 0.001))
    equity = round(call_value(a, owed, draw(0.05, 0.08, 0.001), t, r), 1)
    safe = owed * exp(-r * t)
    return Problem(
        "The asset that no accountant records",
        f"Birch Bank has assets worth ${a}m. Its deposits are guaranteed, and it will owe "
        f"${owed}m on them at the audit in {t} years. The riskless rate is {r:.1%}, and the "
        f"stock market values its shares at ${equity}m. You are not told the volatility of the "
        "assets. What is the guarantee worth today?",
        "millions of dollars",
        f"D = {owed} * np.exp(-{r} * {t})\nD + {equity} - {a}  # parity: A + G = D + E",
        safe + equity - a,
        {
            "Parity needs the deposits' value today, so discount what is owed.": owed + equity - a,
            "You discounted for one year, but the audit is two years away.": (
                owed * exp(-r) + equity - a
            ),
            "You compounded once a year. The course discounts with exp(-r T).": (
                owed / (1 + r) ** t + equity - a
            ),
        },
        within=(2, 30),
    )


def _riskier_loans(draw: Draw) -> Problem:
    a = draw(500, 990, 5)
    owed, r = round(a * draw(0.94, 0.97, 0.001)), draw(0.01, 0.025, 0.001)
    calm, wild = draw(0.04, 0.055, 0.001), draw(0.08, 0.11, 0.001)
    before, after = put_value(a, owed, [calm, wild], 1, r)
    return Problem(
        "Riskier loans",
        f"Cedar Bank has assets of ${a}m and will owe ${owed}m at the audit in a year. The "
        f"riskless rate is {r:.1%}. Having paid for its guarantee, it swaps its loans for others "
        f"of the same value, which raises the volatility of its assets from {calm:.1%} to "
        f"{wild:.1%}. By how much does the value of its shares rise?",
        "millions of dollars",
        f"before = bp.call_value({a}, {owed}, {calm}, maturity=1, rate={r})\n"
        f"after = bp.call_value({a}, {owed}, {wild}, maturity=1, rate={r})\n"
        "after - before  # by parity, the same as the rise in the guarantee",
        after - before,
        {
            "That is the whole guarantee after the swap. Subtract its value before.": after,
            "That is the whole equity after the swap. Subtract its value before.": (
                call_value(a, owed, wild, 1, r)
            ),
            "You left out the riskless rate.": put_value(a, owed, wild) - put_value(a, owed, calm),
            "An option's value is not proportional to volatility. Price it twice.": (
                before * (wild / calm - 1)
            ),
        },
        within=(2, 30),
    )


QUESTIONS = {"a": _hedge, "b": _parity, "c": _riskier_loans}
