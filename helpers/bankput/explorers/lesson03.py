"""Lesson 03: Merton's cost function as a table, a map, two slopes and a capital rule."""

import numpy as np

from bankput.data.published import load_table
from bankput.explorers.controls import Slider, percent
from bankput.explorers.explorer import Explorer
from bankput.explorers.parts import LOG_PREMIUM_AXIS, PREMIUM_AXIS, VOLATILITY, cost_words
from bankput.explorers.picture import Picture
from bankput.explorers.style import (
    DEPOSITS,
    EQUITY,
    GUARANTEE,
    TRUTH,
    VARIANT,
    dot,
    log_axis,
    note,
    panels,
    styled,
)
from bankput.models.debt import risky_debt
from bankput.models.merton import implied_d, loan_guarantee_cost, merton_cost, merton_sensitivities
from bankput.models.results import bp_text

_D = Slider("Deposits over assets, d", 0.8, 1, start=0.95, step=0.005)
_TAU = Slider("Variance to the audit, τ", 0.0001, 0.01, start=0.003, step=0.0001)
_D_AXIS, _TAU_AXIS = "Deposits over assets, d", "Variance to the audit, τ"


@styled
def table_1() -> Picture:
    """Merton's printed rows on top of equation 6.

    >>> picture = table_1()
    """
    figure, (ax,) = panels("All 42 printed rows lie on equation 6")
    tau = 0.006 * np.linspace(0.01, 1, 200) ** 2
    table = load_table("merton_table_1")
    for d in table.d.unique():
        cost = 1e4 * merton_cost(d, tau)
        ax.plot(tau, cost, color=GUARANTEE, label="Equation 6")
        note(ax, tau[-1], cost[-1], f"d = {d:.2f}", dx=9)
    ax.plot(table.tau, 1e4 * table.cost, "o", color=TRUTH, ms=5, label="Table 1, as printed")
    ax.axhline(1, color=DEPOSITS, ls="--", lw=1.2, label="Merton's cut-off, 1 bp")
    log_axis(ax, 0.3, 500)
    ax.set(xlim=(-0.0001, 0.0068), xlabel=_TAU_AXIS, ylabel=LOG_PREMIUM_AXIS)
    return Picture(
        figure, "Four rising curves of cost against variance, with a dot on each printed row."
    )


@styled
def cost_map() -> Explorer:
    """The cost at every d and τ, with a slice through the chosen point.

    >>> print(cost_map().reading)
    The guarantee costs 52.8 bp: $5.3m on $1bn of deposits. This τ is one year at a volatility of
    5.5%.
    """
    figure, (left, right) = panels("Lines of equal cost (bp)", "The slice at your τ", height=4.4)
    d, tau = np.linspace(0.8, 1, 101), np.linspace(0.00001, 0.01, 101)
    cost, levels = 1e4 * merton_cost(d, tau[:, None]), [0.01, 1, 10, 50, 100, 200]
    left.contourf(d, tau, cost, [0, *levels, 500], colors=GUARANTEE, alpha=np.linspace(0, 0.6, 7))
    left.contour(d, tau, cost, levels, colors=GUARANTEE, linewidths=1)
    for level, height in zip(levels, (0.002, 0.0052, 0.0078, 0.0088, 0.0088, 0.0088), strict=True):
        note(left, implied_d(level / 1e4, height), height, f"{level:g}")
    table = load_table("merton_table_1")
    left.plot(table.d, table.tau, ".", color=TRUTH, ms=4, clip_on=False, label="Rows of Table 1")
    left.set(xlim=(0.8, 1), ylim=(0, 0.01), xlabel=_D_AXIS, ylabel=_TAU_AXIS)
    left.grid(False)
    right.set(xlim=(0.8, 1), ylim=(0, 420), xlabel=_D_AXIS, ylabel=PREMIUM_AXIS)
    ratios = d

    def draw(d: float, tau: float) -> str:
        premium = merton_cost(d, tau)
        left.plot([0.8, 1], [tau, tau], color=DEPOSITS, lw=1, ls="--", label="Your τ")
        dot(left, d, tau, GUARANTEE)
        right.plot(ratios, 1e4 * merton_cost(ratios, tau), color=GUARANTEE)
        dot(right, d, 1e4 * premium, GUARANTEE)
        return f"{cost_words(premium)} This τ is one year at a volatility of {tau**0.5:.1%}."

    alt = "A contour map on which cost rises towards high d and high τ, beside one slice of it."
    return Explorer(figure, draw, alt, d=_D, tau=_TAU)


@styled
def slopes() -> Explorer:
    """Both derivatives, as tangents to the cost curve.

    >>> print(slopes().reading)
    The cost is 52.8 bp. Along the tangents, 0.01 more d adds 18.6 bp and 0.001 more τ adds 24.1 bp.
    """
    figure, (left, right) = panels("The slope in d", "The slope in τ", sharey=True)
    ratios, variances = np.linspace(0.8, 1, 101), 0.01 * np.linspace(0, 1, 101) ** 2
    left.set(xlim=(0.8, 1), ylim=(0, 420), xlabel=_D_AXIS, ylabel=PREMIUM_AXIS)
    right.set(xlim=(0, 0.01), xlabel=_TAU_AXIS)

    def draw(d: float, tau: float) -> str:
        cost, slope = 1e4 * merton_cost(d, tau), merton_sensitivities(d, tau)
        views = (
            (left, ratios, merton_cost(ratios, tau), d, slope.to_d),
            (right, variances, merton_cost(d, variances), tau, slope.to_tau),
        )
        for ax, x, curve, here, rise in views:
            tangent = cost + 1e4 * rise * (x - here)
            inside = (tangent >= 0) & (tangent <= 420)
            ax.plot(x, 1e4 * curve, color=GUARANTEE, label="Equation 6")
            ax.plot(x[inside], tangent[inside], color=TRUTH, lw=1.3, ls="--", label="Tangent")
            dot(ax, here, cost, GUARANTEE)
        return (
            f"The cost is {bp_text(cost / 1e4)}. Along the tangents, 0.01 more d adds "
            f"{bp_text(0.01 * slope.to_d)} and 0.001 more τ adds {bp_text(0.001 * slope.to_tau)}."
        )

    return Explorer(
        figure, draw, "Cost against d and against τ, each with a tangent.", d=_D, tau=_TAU
    )


@styled
def interest_rate() -> Picture:
    """The premium against the interest rate, holding fixed either today's deposits or the promise.

    >>> picture = interest_rate()
    """
    figure, (ax,) = panels("The interest rate matters only if it changes d", height=3.7)
    r = np.linspace(0, 0.08, 81)
    for face, color, style, label in (
        (95 * np.exp(r), GUARANTEE, "-", "Deposits of 95 today, earning r"),
        (95, VARIANT, "--", "A fixed promise of 95 at the audit"),
    ):
        put = risky_debt(100, face, 0.05, rate=r).put
        ax.plot(100 * r, 1e4 * put / (face * np.exp(-r)), color=color, ls=style, label=label)
    ax.set(xlim=(0, 8), ylim=(0, 50), xlabel="Riskless rate (% a year)", ylabel=PREMIUM_AXIS)
    return Picture(
        figure, "A flat line for deposits that earn interest; a falling one for a fixed promise."
    )


@styled
def loan_guarantee() -> Explorer:
    """A firm's credit spread, and the cost of guaranteeing its loan, at each maturity.

    >>> print(loan_guarantee().reading)
    Without a guarantee, a 1-year loan pays a spread of 1.03% a year. Guaranteeing it costs 1.0% of
    the money raised.
    """
    figure, (left, right) = panels("The spread without a guarantee", "The cost of the guarantee")
    left.set(xlim=(0, 20), ylim=(0, 8), xlabel="Maturity (years)", ylabel="Spread (% a year)")
    right.set(xlim=(0, 20), ylim=(0, 60), xlabel="Maturity (years)", ylabel="% of the money raised")
    years = np.arange(1, 81) / 4

    def draw(leverage: float, volatility: float, maturity: int) -> str:
        spread = risky_debt(1, leverage, volatility, years).spread
        cost, i = loan_guarantee_cost(spread, years), 4 * maturity - 1
        for ax, values, color in ((left, spread, DEPOSITS), (right, cost, GUARANTEE)):
            ax.plot(years, 100 * values, color=color)
            dot(ax, maturity, 100 * values[i], color)
        return (
            f"Without a guarantee, a {maturity}-year loan pays a spread of {spread[i]:.2%} a year. "
            f"Guaranteeing it costs {cost[i]:.1%} of the money raised."
        )

    return Explorer(
        figure,
        draw,
        "A humped curve of credit spreads by maturity, beside a guarantee cost that keeps rising.",
        leverage=percent("Leverage d (debt, % of assets)", 30, 90, start=70, step=5),
        volatility=percent("Asset volatility σ (% a year)", 10, 40, start=25, step=1),
        maturity=Slider("Maturity T (years)", 1, 20, start=1, step=1),
    )


@styled
def fair_capital() -> Explorer:
    """The capital at which a flat rate is the fair one.

    >>> print(fair_capital().reading)
    At a volatility of 5.0%, a flat 10.0 bp is fair for a bank with capital of 8.1% of assets.
    """
    figure, (ax,) = panels("The capital that makes a flat rate fair")
    ax.set(xlim=(1, 15), ylim=(-1, 40), xlabel="Asset volatility (% a year)")
    ax.set_ylabel("Capital, 1 − d (% of assets)")
    sigmas = np.arange(2, 31) / 200
    note(ax, 1.3, 37, "Banks above the line overpay", dx=1)
    note(ax, 14.7, 2, "Banks below it are subsidised", dx=-1)

    def draw(flat_rate: float, volatility: float) -> str:
        capital = 100 * (1 - implied_d(flat_rate, sigmas**2))
        here = float(np.interp(volatility, sigmas, capital))
        ax.plot(100 * sigmas, capital, color=EQUITY)
        dot(ax, 100 * volatility, here, EQUITY)
        opening = f"At a volatility of {volatility:.1%}, a flat {bp_text(flat_rate)}"
        if here < 0.05:
            return f"{opening} is enough even for a bank with no capital."
        return f"{opening} is fair for a bank with capital of {here:.1f}% of assets."

    alt = "A line of required capital that rises almost in proportion to asset volatility."
    rate = Slider("Flat rate (bp a year)", 1, 50, start=10, step=1, scale=1e-4)
    return Explorer(figure, draw, alt, flat_rate=rate, volatility=VOLATILITY)
