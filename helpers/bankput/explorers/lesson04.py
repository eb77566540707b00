"""Lesson 04: two curves that cross, estimates through time, assumptions and real banks."""

from typing import Any

import numpy as np
import pandas as pd

from bankput.explorers.controls import Slider, percent
from bankput.explorers.explorer import Explorer
from bankput.explorers.parts import FORBEARANCE, LOG_PREMIUM_AXIS, MATURITY, PREMIUM_AXIS
from bankput.explorers.picture import Picture
from bankput.explorers.style import (
    ASSETS,
    DEPOSITS,
    EQUITY,
    GUARANTEE,
    TRUTH,
    VARIANT,
    date_axis,
    dot,
    log_axis,
    panels,
    styled,
)
from bankput.models.implied import implied_assets
from bankput.models.inputs import Array
from bankput.models.options import call_delta
from bankput.models.results import bp_text
from bankput.models.rolling import rolling_ronn_verma
from bankput.models.ronn_verma import ronn_verma
from bankput.models.roots import bisect


@styled
def seen_and_unseen(bank: pd.DataFrame) -> Picture:
    """A simulated bank's assets and equity, each as a percentage of its first day.

    >>> from bankput import simulate_bank
    >>> picture = seen_and_unseen(simulate_bank())
    """
    figure, axes = panels("Unseen: simulated assets", "Seen: their equity", height=3.6, sharey=True)
    for ax, values, color in zip(axes, (bank.assets, bank.equity), (ASSETS, EQUITY), strict=True):
        ax.plot(100 * values / values.iloc[0], color=color, lw=1.6)
        date_axis(ax, bank.index)
    axes[0].set_ylabel("% of the first day's value")
    return Picture(
        figure, "A nearly flat line of assets, beside equity that magnifies each wiggle."
    )


@styled
def crossing() -> Explorer:
    """The pairs that fit each of the two equations, and the one pair that fits both.

    >>> print(crossing().reading)
    The curves cross at assets of $100.02m and a volatility of 4.99%. The fair premium is 40.2 bp.
    """
    figure, (ax,) = panels("Only one bank fits both observations", height=4.4)
    ax.set(xlim=(0, 20), ylim=(75, 115), xlabel="Asset volatility (% a year)", ylabel="Assets ($m)")
    ax.axhline(95, color=DEPOSITS, ls="--", lw=1.4, label="Liabilities")

    def draw(equity: float, equity_volatility: float) -> str:
        bank = ronn_verma(equity, equity_volatility, 95)
        # A wild bank's crossing lies beyond the usual axes, which widen to follow the curves.
        right, bottom = (0.2, 75) if bank.asset_volatility < 0.15 else (0.4, 55)
        # Near a sound bank the second curve is almost vertical, so crowd points around it.
        near = bank.asset_volatility * np.linspace(0.6, 1.1, 250)
        s = np.union1d(np.geomspace(0.0005, right, 160), near[near < right])

        def excess_risk(assets: Array) -> Array:
            delta = call_delta(np.log(assets / 95), s)
            return s * assets * delta - equity_volatility * equity

        curves = (
            (implied_assets(equity, 95, s), EQUITY, "-", "Right value of equity"),
            (bisect(excess_risk, 1, 1e3), VARIANT, "-.", "Right volatility of equity"),
        )
        for assets, color, style, label in curves:
            inside = (assets >= bottom) & (assets <= 115)
            ax.plot(100 * s[inside], assets[inside], color=color, ls=style, label=label)
        dot(ax, 100 * bank.asset_volatility, bank.assets, ASSETS)
        return (
            f"The curves cross at assets of ${bank.assets:.2f}m and a volatility of "
            f"{bank.asset_volatility:.2%}. The fair premium is {bp_text(bank.premium)}."
        )

    return Explorer(
        figure,
        draw,
        "A gently falling curve and a steep one cross at the bank's assets and asset volatility.",
        equity=Slider("Market value of equity ($m)", 1, 12, start=5.4, step=0.1),
        equity_volatility=percent("Equity volatility (% a year)", 10, 150, start=79, step=1),
    )


@styled
def through_time(bank: pd.DataFrame) -> Explorer:
    """Monthly estimates for a simulated bank against its truth, for each volatility window.

    >>> from bankput import simulate_bank
    >>> print(through_time(simulate_bank(days=500)).reading)
    With a 90-day window the estimate peaks at 30.1 bp in November 2031.
    """
    figure, (left, right) = panels("Asset volatility, simulated bank", "Premium, simulated bank")
    left.plot(100 * bank.asset_volatility, color=TRUTH, lw=1.2, label="Truth, daily")
    right.plot(1e4 * bank.premium, color=TRUTH, lw=0.8)
    left.set(ylim=(0, 160 * bank.asset_volatility.max()), ylabel="% a year")
    right.set(ylim=(0, 1.5e4 * bank.premium.max()), ylabel=PREMIUM_AXIS)
    for ax in (left, right):
        date_axis(ax, bank.index)
    equity, owed = bank.equity, bank.liabilities

    def draw(window: int) -> str:
        fit = rolling_ronn_verma(equity, owed, window, monthly=True)
        months = fit.premium.index - pd.Timedelta(days=15)
        x = np.clip(months.to_numpy(), bank.index.to_numpy()[0], bank.index.to_numpy()[-1])
        look: dict[str, Any] = {"color": GUARANTEE, "marker": "o", "ms": 4}
        left.plot(x, 100 * fit.asset_volatility.to_numpy(), label="Ronn–Verma, monthly", **look)
        right.plot(x, 1e4 * fit.premium.to_numpy(), **look)
        return (
            f"With a {window}-day window the estimate peaks at {bp_text(fit.premium.max())} in "
            f"{fit.premium.idxmax():%B %Y}."
        )

    alt = "Estimated volatility and premium follow the truth, late with a long window."
    window = Slider("Volatility window (trading days)", 10, 250, start=90, step=10)
    return Explorer(figure, draw, alt, window=window)


@styled
def assumptions(equity: float, equity_volatility: float, liabilities: float) -> Explorer:
    """One bank's premium against forbearance, dividends and the horizon.

    >>> print(assumptions(141.5, 0.61, 1648).reading)
    The premium is 12.5 bp. With no forbearance, no dividends and a one-year horizon it is 12.5 bp.
    """
    figure, axes = panels("Forbearance", "Dividends", "Horizon", sharey=True)
    grids = {
        "forbearance": (np.linspace(0.9, 1, 41), 1, "Closure point ρ"),
        "dividend_yield": (np.linspace(0, 0.02, 41), 100, "Dividends q (% of assets)"),
        "maturity": (np.linspace(0.25, 5, 39), 1, "Time to audit T (years)"),
    }
    for ax, (grid, scale, label) in zip(axes, grids.values(), strict=True):
        ax.set(xlim=(scale * grid[0], scale * grid[-1]), xlabel=label)
    log_axis(axes[0], 0.01, 3000)
    axes[0].set_ylabel(LOG_PREMIUM_AXIS)
    plain = ronn_verma(equity, equity_volatility, liabilities).premium

    def draw(**chosen: Any) -> str:
        premium = ronn_verma(equity, equity_volatility, liabilities, **chosen).premium
        for ax, (name, (grid, scale, _)) in zip(axes, grids.items(), strict=True):
            varied = ronn_verma(equity, equity_volatility, liabilities, **{**chosen, name: grid})
            ax.plot(scale * grid, 1e4 * varied.premium, color=GUARANTEE)
            dot(ax, scale * chosen[name], 1e4 * premium, GUARANTEE)
        return (
            f"The premium is {bp_text(premium)}. With no forbearance, no dividends and a one-year "
            f"horizon it is {bp_text(plain)}."
        )

    return Explorer(
        figure,
        draw,
        "The premium rises with more forbearance, higher dividends and a later audit.",
        forbearance=FORBEARANCE,
        dividend_yield=percent("Dividends q (% of assets a year)", 0, 2, start=0, step=0.1),
        maturity=MATURITY,
    )


@styled
def premiums(by_bank: pd.Series, title: str) -> Picture:
    """Bars of premiums, given as a series indexed by bank.

    >>> picture = premiums(pd.Series({"Harbour Bank": 0.0041}), "One fictional bank")
    """
    figure, (ax,) = panels(title, height=3.5)
    points = 1e4 * by_bank.sort_values()
    bars = ax.barh(points.index, points, color=GUARANTEE, height=0.65)
    ax.bar_label(bars, [bp_text(value / 1e4) for value in points], padding=5)
    ax.set(xlim=(0, 1.15 * points.max()), xlabel=PREMIUM_AXIS)
    ax.grid(False, axis="y")
    return Picture(figure, f"Bars of fair premiums by bank. The longest is {points.index[-1]}.")
