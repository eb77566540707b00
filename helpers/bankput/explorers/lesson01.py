"""Lesson 01: payoffs, simulated paths, the hedge and the audit date."""

import numpy as np

from bankput.data.simulated import simulate_assets
from bankput.explorers.controls import Choice, Slider, percent
from bankput.explorers.explorer import Explorer
from bankput.explorers.parts import (
    LEVERAGE,
    MATURITY,
    PREMIUM_AXIS,
    VOLATILITY,
    bar,
    bell,
    cost_words,
    likelihood_axis,
)
from bankput.explorers.picture import Picture
from bankput.explorers.style import (
    ASSETS,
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
from bankput.models.merton import merton_cost
from bankput.models.options import call_delta, put_value
from bankput.models.results import bp_text


@styled
def balance_sheet() -> Picture:
    """Harbour Bank today, and after a good and a bad year.

    >>> picture = balance_sheet()
    """
    figure, axes = panels("Today", "After a good year", "After a bad year", sharey=True)
    for ax, assets in zip(axes, (100, 108, 88), strict=True):
        gap = assets - 95
        blocks = [(0, 0, assets, "Assets", ASSETS), (1, 0, 95, "Deposits", DEPOSITS)]
        for x, bottom, height, name, color in blocks:
            bar(ax, x, height, color, bottom, width=0.9)
            ax.text(x, 45, f"{name}\n{height}", color="white", ha="center", va="center")
        x, name, color = (1, "Equity", EQUITY) if gap > 0 else (0, "Shortfall", GUARANTEE)
        bar(ax, x, abs(gap), color, min(assets, 95), width=0.9)
        note(ax, x, max(assets, 95), f"{name} {abs(gap)}", dy=3, color=color, weight="bold")
        ax.set(xticks=[0, 1], xticklabels=["Owns", "Funded by"], xlim=(-0.6, 1.6), ylim=(0, 120))
        ax.grid(False)
    axes[0].set_ylabel("$m")
    return Picture(
        figure,
        "Three balance sheets with deposits of 95. Assets of 100 leave equity of 5, assets of 108 "
        "leave 13, and assets of 88 leave a shortfall of 7.",
    )


@styled
def payoffs() -> Explorer:
    """What each party receives at the audit, with and without a guarantee.

    >>> print(payoffs().reading)
    With assets of $88m, shareholders receive $0m and depositors $88m. The guarantor pays $0m.
    """
    figure, axes = panels("Shareholders receive", "Depositors receive", "The guarantor receives")
    for ax, floor in zip(axes, (-5, 65, -35), strict=True):
        ax.set(xlim=(70, 120), ylim=(floor, floor + 48), xlabel="Assets at the audit ($m)")
    axes[0].set_ylabel("$m")

    def draw(assets: float, leverage: float, guarantee: str) -> str:
        owed = 100 * leverage
        x = np.array([70, owed, 120, assets])
        paid = np.maximum(owed - x, 0) * (guarantee == "yes")
        shares = np.maximum(x - owed, 0), np.minimum(x, owed) + paid, -paid
        for ax, share, color in zip(axes, shares, (EQUITY, DEPOSITS, GUARANTEE), strict=True):
            ax.plot(x[:3], share[:3], color=color, lw=3)
            dot(ax, assets, share[3], color)
        return (
            f"With assets of ${assets:g}m, shareholders receive ${shares[0][3]:.3g}m and "
            f"depositors ${shares[1][3]:.3g}m. The guarantor pays ${paid[3]:.3g}m."
        )

    return Explorer(
        figure,
        draw,
        "Three payoff lines against assets at the audit, which bend where assets equal deposits.",
        assets=Slider("Assets at the audit ($m)", 70, 120, start=88, step=1),
        leverage=LEVERAGE,
        guarantee=Choice("Deposits guaranteed", ["no", "yes"], start="no"),
    )


@styled
def paths() -> Explorer:
    """Simulated futures, and their average shortfall settling on the formula.

    >>> print(paths().reading)
    In 20,000 simulated futures the bank fails 15.7% of the time. The average shortfall is 40.6 bp;
    the formula gives 40.7 bp.
    """
    figure, (left, right) = panels(
        "The first 40 simulated futures", "The average shortfall settles"
    )
    left.set(xlim=(0, 1), ylim=(75, 130), xlabel="Fraction of the way to the audit")
    left.set_ylabel("Assets ($m)")
    log_axis(right, 30, 20_000, axis="x")
    right.set(ylim=(0, 200), xlabel="Futures averaged", ylabel="Shortfall (bp of deposits)")
    # Standard Brownian paths, drawn once, so that a slider stretches the same futures.
    time = np.linspace(0, 1, 26)
    wander = np.log(simulate_assets(1, 1, drift=0.5, steps=25, paths=20_000, seed=12))
    counts = np.unique(np.geomspace(30, 20_000, 120).round().astype(int))

    def draw(leverage: float, volatility: float, maturity: float) -> str:
        owed, s = 100 * leverage, volatility * np.sqrt(maturity)
        shown = 100 * np.exp(s * wander[:, :40] - s * s * time[:, None] / 2)
        ends = 100 * np.exp(s * wander[-1] - s * s / 2)
        fails = shown[-1] < owed
        for group, color, label in ((~fails, ASSETS, "Survives"), (fails, GUARANTEE, "Fails")):
            y = np.vstack([shown[:, group], np.full(group.sum(), np.nan)]).T.ravel()
            x = np.tile(np.append(time, np.nan), group.sum())
            left.plot(x, y, color=color, lw=1, alpha=0.75, label=label)
        left.plot([0, 1], [owed, owed], color=DEPOSITS, ls="--", lw=1.6, label="Owed")
        average = np.maximum(1 - ends / owed, 0).cumsum()[counts - 1] / counts
        exact = merton_cost(leverage, s * s)
        right.plot(counts, 1e4 * average, color=GUARANTEE, gid="average")
        right.plot([30, 20_000], [1e4 * exact] * 2, color=TRUTH, ls=":", label="Formula")
        return (
            f"In 20,000 simulated futures the bank fails {np.mean(ends < owed):.1%} of the time. "
            f"The average shortfall is {bp_text(average[-1])}; the formula gives {bp_text(exact)}."
        )

    alt = "A fan of simulated asset paths, and a running average that settles on the formula."
    return Explorer(figure, draw, alt, leverage=LEVERAGE, volatility=VOLATILITY, maturity=MATURITY)


@styled
def hedge() -> Explorer:
    """A guarantor who hedges daily can pay in every future, whatever the expected return.

    >>> print(hedge().reading)
    The guarantor expects to pay $0.108m. A hedge that starts with $0.386m meets the bill, with an
    average error of $0.04m.
    """
    figure, (left, right) = panels(
        "The hedge pays the bill in 200 simulated futures",
        "Forecast and price",
        width_ratios=[3, 2],
    )
    left.plot([75, 95, 130], [20, 0, 0], color=TRUTH, lw=1.2, label="What the guarantor must pay")
    left.set(xlim=(75, 130), ylim=(-1, 20), xlabel="Assets at the audit ($m)", ylabel="$m")
    right.set(xlim=(-0.6, 1.6), ylim=(0, 2.4), ylabel="$m")
    right.set_xticks([0, 1], ["Expected\npayout", "Cost of\nthe hedge"])
    right.grid(False, axis="x")
    price, time = put_value(100, 95, 0.05), np.linspace(0, 1, 253)[:, None]
    level, s = simulate_assets(paths=200, seed=1), 0.05 * np.sqrt(1 - time[:-1])
    bar(right, 1, price, GUARANTEE)
    note(right, 1, price, f"{price:.3f}", dy=3)

    def draw(drift: float) -> str:
        assets = level * np.exp(drift * time)
        sold_short = 1 - call_delta(np.log(assets[:-1] / 95), s)
        pot = price - (sold_short * np.diff(assets, axis=0)).sum(axis=0)
        left.plot(
            assets[-1], pot, "o", color=GUARANTEE, ms=5, alpha=0.6, label="What the hedge holds"
        )
        expected = put_value(100 * np.exp(drift), 95, 0.05)
        bar(right, 0, expected, VARIANT)
        note(right, 0, expected, f"{expected:.3f}", dy=3)
        miss = np.abs(pot - np.maximum(95 - assets[-1], 0)).mean()
        return (
            f"The guarantor expects to pay ${expected:.3f}m. A hedge that starts with "
            f"${price:.3f}m meets the bill, with an average error of ${miss:.2f}m."
        )

    alt = "Dots for the hedge's final value lie along the put's payoff, beside two bars."
    drift = percent("Expected return μ (% a year)", -5, 8, start=3, step=0.5)
    return Explorer(figure, draw, alt, drift=drift)


@styled
def audit() -> Explorer:
    """The premium against the time until the audit.

    >>> print(audit().reading)
    The guarantee costs 40.7 bp: $4.1m on $1bn of deposits. That is 40.7 bp per year of cover.
    """
    figure, (left, right) = panels("Where the assets may end", "A later audit costs more")
    likelihood_axis(left, 65, 140, "Assets at the audit ($m)")
    right.set(xlim=(0, 5), ylim=(0, 300), xlabel="Time to audit (years)", ylabel=PREMIUM_AXIS)
    years = 5 * np.linspace(0, 1, 80) ** 2

    def draw(leverage: float, volatility: float, maturity: float) -> str:
        bell(left, 100, 100 * leverage, volatility * np.sqrt(maturity))
        right.plot(years, 1e4 * merton_cost(leverage, volatility**2 * years), color=GUARANTEE)
        premium = merton_cost(leverage, volatility**2 * maturity)
        dot(right, maturity, 1e4 * premium, GUARANTEE)
        return f"{cost_words(premium)} That is {bp_text(premium / maturity)} per year of cover."

    alt = "A bell curve of assets at the audit, beside a premium that rises with time to the audit."
    return Explorer(figure, draw, alt, leverage=LEVERAGE, volatility=VOLATILITY, maturity=MATURITY)
