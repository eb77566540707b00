"""Lesson 09: a priced bank through time and under other assumptions, and the traps in data."""

from dataclasses import replace

import numpy as np

from bankput.data.pricing import BankPrice
from bankput.data.pricing.estimating import METHODS, estimate
from bankput.data.simulated import simulate_bank
from bankput.explorers.controls import Choice, Slider
from bankput.explorers.explorer import Explorer
from bankput.explorers.parts import FORBEARANCE, LOG_PREMIUM_AXIS, MATURITY, bar
from bankput.explorers.picture import Picture
from bankput.explorers.style import (
    ASSETS,
    BRAUN,
    CONTEXT,
    DUAN,
    EQUITY,
    GUARANTEE,
    TRUTH,
    date_axis,
    dot,
    log_axis,
    panels,
    styled,
)
from bankput.models.duan import duan
from bankput.models.inputs import Array
from bankput.models.results import bp_text

_NAMES = ["Ronn–Verma", "Braun", "Duan"]


@styled
def through_time(result: BankPrice) -> Picture:
    """A priced bank's equity and premiums on each day.

    >>> from bankput import price_bank, simulate_bank
    >>> picture = through_time(price_bank(simulate_bank().equity, 92))
    """
    figure, (left, right) = panels("Equity", "The premium through time", width_ratios=[2, 3])
    days, whole = result.history, result.data.days
    left.plot(100 * whole.equity / whole.liabilities, color=EQUITY, lw=1.6)
    left.set(ylim=(0, None), ylabel="% of liabilities")
    points = (1e4 * days[["ronn_verma", "braun"]]).clip(lower=1e-3)
    right.plot(points.ronn_verma, color=GUARANTEE, lw=1.8, label="Ronn–Verma")
    right.plot(points.braun, color=BRAUN, lw=1.8, ls="--", label="Braun (gaps: outside its range)")
    last = [] if result.duan.premium is None else [max(1e4 * result.duan.premium, 1e-3)]
    log_axis(right, min(points.min().min(), *last, 1) / 2, 2e4)
    for premium in last:
        dot(right, result.date, premium, DUAN, label="Duan, on the last day")
    right.set_ylabel("Premium (bp, log scale, floor 0.001)")
    for ax in (left, right):  # with a margin, since the last day is often the one that matters
        date_axis(ax, [whole.index[0], result.date + (result.date - whole.index[0]) / 30])
    return Picture(figure, "The bank's equity over time, beside its daily premiums on a log scale.")


@styled
def what_if(result: BankPrice) -> Explorer:
    """The three methods with their 95% intervals, as the assumptions change.

    >>> from bankput import price_bank, simulate_bank
    >>> print(what_if(price_bank(simulate_bank().equity, 92)).reading)
    Ronn–Verma 5.0 bp. Braun 386.7 bp. Duan 3.5 bp.
    """
    figure, (ax,) = panels("Three methods, each with its 95% interval", height=3.4)
    log_axis(ax, 0.01, 1e4, axis="x")
    ax.set(ylim=(-2.6, 0.6), xlabel=LOG_PREMIUM_AXIS)
    ax.set_yticks([0, -1, -2], _NAMES)
    for row, found in enumerate((result.ronn_verma, result.braun, result.duan)):
        if found.premium is not None:
            mark = max(1e4 * found.premium, 0.01)
            ax.plot(mark, -row, "|", color=TRUTH, ms=22, mew=1.2, label="As first priced")

    def draw(window: int, forbearance: float, maturity: float) -> str:
        assumed = replace(result.assumptions, forbearance=forbearance, maturity=maturity)
        found, words = estimate(replace(result.data, window=window), assumed), []
        for row, (method, color) in enumerate(zip(METHODS, (GUARANTEE, BRAUN, DUAN), strict=True)):
            one = found[method]
            if one.premium is None:
                words.append(f"{_NAMES[row]} does not apply.")
                continue
            ends = np.maximum(1e4 * np.array([one.low or 0, one.high or 1]), 0.01)
            ax.plot(ends, [-row, -row], color=color, lw=5, solid_capstyle="butt")
            sunk = one.premium < 1e-6
            dot(ax, max(1e4 * one.premium, 0.01), -row, color, "<" if sunk else "o", ms=14)
            words.append(f"{_NAMES[row]} {bp_text(one.premium)}.")
        return " ".join(words)

    start, assumed = result.data.window, result.assumptions
    longest = min(max(250, start), len(result.data.days) - 1)
    return Explorer(
        figure,
        draw,
        "Three dots with error bars on a log scale: the premium by each method.",
        window=Slider("Volatility window (returns)", min(29, start), longest, start=start, step=1),
        forbearance=FORBEARANCE.starting_at(assumed.forbearance),
        maturity=MATURITY.starting_at(assumed.maturity),
    )


def _spoilt(equity: Array, owed: Array) -> dict[str, tuple[Array, Array]]:
    """The same bank's history, with each trap in turn."""
    day = np.arange(equity.size)
    return {
        "none": (equity, owed),
        "liabilities in quarterly steps": (equity, owed[day // 63 * 63]),
        "a share issue, read as a return": (equity * np.where(day < 150, 0.6, 1), owed),
        "a split, not adjusted for": (equity * np.where(day < 150, 2, 1), owed),
        "dividend-adjusted prices": (equity * 2 / 3, owed),
        "weekly prices, taken as daily": (equity[2::5], owed[2::5]),
        "prices frozen by a halt": (equity[np.minimum(day, 150)], owed),
    }


@styled
def traps() -> Explorer:
    """What each fault in the data does to an unguarded estimate, for a simulated growing bank.

    >>> print(traps().reading)
    Duan's method gives σ = 4.0% and a premium of 10.1 bp. The clean data gives 10.1 bp.
    """
    figure, (left, right) = panels(
        "The asset returns that the method sees", "Its estimate of σ", width_ratios=[3, 1.2]
    )
    bank = simulate_bank(100, np.geomspace(93, 115, 253), 0.04, drift=0.21, days=253, seed=2)
    cases = _spoilt(bank.equity.to_numpy(), bank.liabilities.to_numpy())
    left.set(xlim=(0, 252), ylim=(-8, 8), xlabel="Day of a simulated year", ylabel="Log return (%)")
    right.set(xlim=(-0.6, 1.6), ylim=(0, 18), ylabel="% a year")
    right.set_xticks([0, 1], ["Clean", "As given"])
    right.grid(False, axis="x")
    clean = duan(*cases["none"])
    bar(right, 0, 100 * clean.asset_volatility, CONTEXT)

    def draw(fault: str) -> str:
        fit = duan(*cases[fault])
        returns = 100 * np.diff(np.log(fit.assets))
        left.plot(np.linspace(1, 252, returns.size), returns, color=ASSETS, lw=1.3)
        bar(right, 1, 100 * fit.asset_volatility, DUAN)
        return (
            f"Duan's method gives σ = {fit.asset_volatility:.1%} and a premium of "
            f"{bp_text(fit.premium)}. The clean data gives {bp_text(clean.premium)}."
        )

    alt = (
        "Daily asset returns, in which a fault shows as spikes or gaps, and the estimate they give."
    )
    return Explorer(figure, draw, alt, fault=Choice("Fault in the data", list(cases), start="none"))
