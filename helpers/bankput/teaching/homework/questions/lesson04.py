"""Homework on inferring a bank's assets from its shares."""

from math import log, sqrt

from bankput.models.options import call_delta, call_value, put_value
from bankput.models.ronn_verma import ronn_verma
from bankput.teaching.homework.drawing import Draw, Problem


def _magnified(draw: Draw) -> Problem:
    a = draw(300, 900, 5)
    owed, sigma = round(a * draw(0.94, 0.965, 0.001)), draw(0.04, 0.06, 0.001)
    equity = call_value(a, owed, sigma)
    delta = call_delta(log(a / owed), sigma)
    moves = 100 * sigma * a
    return Problem(
        "What the stock market would see",
        f"Juniper Bank has assets worth ${a}m, with a volatility of {sigma:.1%}, and liabilities "
        f"of ${owed}m. The audit is in a year, and there is no forbearance. If the model is "
        "right, what is the volatility of its shares?",
        "percent a year",
        f"d1 = (np.log({a} / {owed}) + {sigma}**2 / 2) / {sigma}\n"
        f"E = bp.call_value({a}, {owed}, {sigma})\n"
        f"100 * {sigma} * {a} * N(d1) / E",
        moves * delta / equity,
        {
            "You left out the delta, N(d1): part of each move falls on the guarantor.": (
                moves / equity
            ),
            "You used A - L for the equity. Its market value is the call, which is more.": (
                moves * delta / (a - owed)
            ),
            "That is the short cut for a very sound bank, with E = A - L and a delta of 1. This "
            "bank is too weak for it.": moves / (a - owed),
        },
        within=(50, 110),
    )


def _dividends(draw: Draw) -> Problem:
    owed = draw(200, 900, 5)
    equity, daily = round(owed * draw(0.05, 0.09, 0.001), 1), draw(0.034, 0.046, 0.0001)
    q, yearly = draw(0.004, 0.009, 0.001), daily * sqrt(252)
    fit = ronn_verma(
        equity, [yearly, yearly, daily * sqrt(365)], owed, dividend_yield=[q, 0, q]
    ).premium
    return Problem(
        "From daily returns to a premium",
        f"Larch Bank has a market capitalisation of ${equity}bn and liabilities of ${owed}bn. "
        f"The daily log returns on its shares have a standard deviation of {daily:.2%}. It pays "
        f"dividends of {q:.1%} of its assets a year. With a yearly audit and no forbearance, what "
        "is its fair premium?",
        "basis points of liabilities",
        f"sigma_E = {daily} * np.sqrt(252)\n"
        f"1e4 * bp.ronn_verma({equity}, sigma_E, {owed}, dividend_yield={q}).premium",
        1e4 * fit[0],
        {
            "You left out the dividends, which take assets from behind the guarantee.": 1e4
            * fit[1],
            "You scaled by 365 days. A year has about 252 trading days.": 1e4 * fit[2],
            "You gave the assets the volatility of the shares. Solve the two equations first.": (
                1e4 * put_value(equity + owed, owed, yearly, dividend_yield=q) / owed
            ),
        },
        within=(5, 80),
    )


def _hole(draw: Draw) -> Problem:
    owed = draw(200, 900, 5)
    equity, sigma_e = round(owed * draw(0.004, 0.009, 0.001), 1), draw(1.35, 1.70, 0.01)
    rho = draw(0.95, 0.98, 0.01)
    fit = ronn_verma(equity, sigma_e, owed, forbearance=[rho, 1])
    return Problem(
        "The hole in the balance sheet",
        f"Maple Bank owes ${owed}bn. Its shares are worth only ${equity}bn and have a "
        f"volatility of {sigma_e:.0%}. Investors believe that the supervisor will close it at next "
        f"year's audit only if its assets are below {rho:.0%} of its liabilities. By how much do "
        "the assets implied by the share price fall short of the full liabilities today?",
        "billions of dollars",
        f"{owed} - bp.ronn_verma({equity}, {sigma_e}, {owed}, forbearance={rho}).assets",
        owed - fit.assets[0],
        {
            "You left out the forbearance, which lowers the strike of the shares.": (
                owed - fit.assets[1]
            ),
            "That is the short cut for a very sound bank, A = E + ρL. These shares are mostly "
            "option value, so solve both equations.": owed - equity - rho * owed,
        },
        within=(3, 70),
    )


QUESTIONS = {"a": _magnified, "b": _dividends, "c": _hole}
