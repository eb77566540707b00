"""Lesson 07: the layers of a loss, trees, Naszodi's figures and the sharing of the bill."""

from itertools import islice

import numpy as np
import pandas as pd

from bankput.explorers.controls import Choice, Slider, percent
from bankput.explorers.explorer import Explorer
from bankput.explorers.parts import bar, shade
from bankput.explorers.picture import Picture
from bankput.explorers.style import (
    CONTEXT,
    DEPOSITS,
    EQUITY,
    FEE,
    GUARANTEE,
    TRUTH,
    VARIANT,
    dot,
    log_axis,
    note,
    panels,
    styled,
)
from bankput.models.contributions import allocate
from bankput.models.inputs import Values
from bankput.models.options import put_value
from bankput.models.results import bp_text
from bankput.models.srf import calibrate_to_spread, srf_capped_payoff, srf_losses, srf_value
from bankput.models.trees import american_put, tree_layers

_BAIL_IN = percent("Bail-in (% of balance sheet)", 0, 15, start=8, step=1)
_CAP = percent("Cap (% of balance sheet)", 0, 15, start=5, step=1)


@styled
def layers() -> Explorer:
    """Who bears each euro of loss, and what each layer of the debt's risk is worth today.

    >>> print(layers().reading)
    The fund pays for losses from €13bn to €18bn. Its layer is worth 28.1 bp, out of 198.7 bp for a
    full guarantee.
    """
    figure, (left, right) = panels(
        "Who bears the loss", "Each layer's value today", width_ratios=[3, 2]
    )
    left.set(
        xlim=(0, 40), ylim=(0, 40), xlabel="Loss on assets of €100bn (€bn)", ylabel="Borne (€bn)"
    )
    right.set(xlim=(-0.6, 2.6), ylim=(0, 400), ylabel="bp of debt")
    right.set_xticks([0, 1, 2], ["Bail-in", "Fund", "Beyond"])
    right.grid(False, axis="x")
    loss = np.linspace(0, 40, 81)
    looks = (DEPOSITS, "Creditors, bailed in"), (VARIANT, "The fund"), (CONTEXT, "Creditors again")

    def draw(bail_in: float, cap: float, leverage: float, volatility: float) -> str:
        debt = 100 * leverage
        split, floor = srf_losses(100 - loss, debt, 100, bail_in, cap), np.minimum(loss, 100 - debt)
        shade(left, loss, floor, EQUITY, alpha=0.85, label="Shareholders")
        puts = put_value(100, debt - 100 * np.array([0, bail_in, bail_in + cap]), volatility) / debt
        values = -np.diff(puts, append=0)
        for i, layer in enumerate((split.bailed_in, split.fund, split.beyond_cap)):
            shade(left, loss, floor + layer, looks[i][0], floor, alpha=0.85, label=looks[i][1])
            bar(right, i, 1e4 * values[i], looks[i][0])
            floor = floor + layer
        start = 100 - debt + 100 * bail_in
        return (
            f"The fund pays for losses from €{start:.3g}bn to €{start + 100 * cap:.3g}bn. Its "
            f"layer is worth {bp_text(abs(values[1]))}, out of {bp_text(puts[0])} for a full "
            "guarantee."
        )

    return Explorer(
        figure,
        draw,
        "Stacked bands show losses falling on shareholders, creditors, the fund, then creditors.",
        bail_in=_BAIL_IN,
        cap=_CAP,
        leverage=percent("Leverage d (debt, % of assets)", 80, 100, start=95, step=0.5),
        volatility=percent("Asset volatility σ (% a year)", 2, 20, start=10, step=0.5),
    )


@styled
def tree(assets: float, strike: float, volatility: float, rate: float, steps: int = 4) -> Picture:
    """A one-year tree of up to five steps, with the assets and the American put at each node.

    >>> picture = tree(100, 100, 0.2, rate=0.05)
    """
    american_put(assets, strike, volatility, rate=rate, steps=steps)  # refuses a bad tree by name
    if steps > 5:
        raise ValueError(f"steps is {steps}, but only five or fewer fit in the picture.")
    figure, (ax,) = panels(
        "Each node shows the assets and, below them, the put's value", height=4.8
    )
    values = list(tree_layers(assets, strike, volatility, 1, rate, 0, steps))[::-1]
    for date, layer in enumerate(values):
        for level, value in zip(range(-date, date + 1, 2), layer, strict=True):
            here = assets * np.exp(level * volatility / np.sqrt(steps))
            if date < steps:
                ax.plot(
                    [date + 1, date, date + 1], [level + 1, level, level - 1], color=CONTEXT, lw=1.2
                )
            early = date < steps and value > 0 and rate > 0 and np.isclose(value, strike - here)
            box = {"boxstyle": "round", "fc": VARIANT if early else "white", "ec": DEPOSITS}
            text = f"{here:.1f}\n{value:.2f}"
            ax.text(date, level, text, ha="center", va="center", bbox=box, c="w" if early else "k")
    ax.plot([], [], "s", color=VARIANT, ms=11, label="Exercised early")
    ax.set(
        xlim=(-0.4, steps + 0.4), ylim=(-steps - 1, steps + 1), yticks=[], xlabel="Years from now"
    )
    ax.set_xticks(range(steps + 1), [f"{date / steps:.2g}" for date in range(steps + 1)])
    ax.spines["left"].set_visible(False)
    ax.grid(False)
    return Picture(
        figure, f"A binomial tree of {steps} steps, whose first node is worth {values[0][0]:.2f}."
    )


@styled
def early_exercise() -> Explorer:
    """The American and the European put, as the interest rate and dividends change.

    >>> print(early_exercise().reading)
    With assets of 100, the American put is worth 6.09 and the European one 5.57.
    """
    figure, (ax,) = panels("Early exercise pays only when the strike can earn interest")
    ax.plot([70, 100, 128], [30, 0, 0], color=TRUTH, lw=1, label="Exercise now")
    ax.set(xlim=(70, 129), ylim=(0, 38), xlabel="Assets today, with a strike of 100", ylabel="Put")
    # A tree that starts some steps in the past holds today's values at many levels of assets.
    steps, extra = 1000, 56
    x = 100 * np.exp(np.arange(-extra, extra + 1, 2) * 0.2 / np.sqrt(steps))
    shown = (x >= 70) & (x <= 129)

    def draw(rate: float, dividend_yield: float) -> str:
        layers = tree_layers(100, 100, 0.2, 1 + extra / steps, rate, dividend_yield, steps + extra)
        european = put_value(x, 100, 0.2, 1, rate, dividend_yield)
        # The tree's own small error must not make the American put look the cheaper.
        american = np.maximum(next(islice(layers, steps, None)), european)
        ax.plot(x[shown], american[shown], color=VARIANT, lw=3.5, label="American")
        ax.plot(x[shown], european[shown], color=GUARANTEE, ls="--", label="European")
        return (
            f"With assets of 100, the American put is worth {american[extra // 2]:.2f} and the "
            f"European one {european[extra // 2]:.2f}."
        )

    return Explorer(
        figure,
        draw,
        "Two put curves over the payoff line. The European one dips below it; the American cannot.",
        rate=percent("Riskless rate r (% a year)", 0, 10, start=5, step=0.5),
        dividend_yield=percent("Dividends q (% of assets a year)", 0, 10, start=0, step=0.5),
    )


@styled
def figure_2() -> Explorer:
    """Naszodi's Figure 2, with the value of the capped payoff added.

    >>> print(figure_2().reading)
    With assets of €100bn, the capped price is €2.65bn and the capped payoff is worth €1.15bn.
    """
    figure, (left, right) = panels("The CDS: a plain put", "The fund: a capped one")
    x = np.arange(50, 141, 2.0)
    ends = np.array([50, 82, 87, 95, 140.0])
    left.plot(ends, np.maximum(95 - ends, 0), color=TRUTH, lw=1, label="At maturity")
    right.plot(ends, srf_losses(ends, 95, 100).fund, color=TRUTH, lw=1)
    for ax, top in ((left, 48), (right, 6)):
        ax.set(xlim=(50, 140), ylim=(0, top), xlabel="Assets (€bn)", ylabel="Value (€bn)")

    def draw(assets: float, volatility: float) -> str:
        here = int(assets - 50) // 2
        price = srf_value(x, 95, 100, volatility, steps=30)
        payoff = srf_capped_payoff(x, 95, 100, volatility)
        for ax, values, color, style, label in (
            (left, put_value(x, 95, volatility), GUARANTEE, "-", "CDS"),
            (right, price, VARIANT, "-", "Capped price"),
            (right, payoff, VARIANT, "--", "Capped payoff at maturity"),
        ):
            ax.plot(x, values, color=color, ls=style, label=label)
            dot(ax, assets, values[here], color)
        return (
            f"With assets of €{assets:g}bn, the capped price is €{price[here]:.2f}bn and the "
            f"capped payoff is worth €{payoff[here]:.2f}bn."
        )

    return Explorer(
        figure,
        draw,
        "The CDS's value falls smoothly as assets rise. The fund's is flat at the cap, then falls.",
        assets=Slider("Assets (€bn)", 50, 140, start=100, step=2),
        volatility=percent("Asset volatility σ (% a year)", 2, 30, start=20, step=1),
    )


def _fair_fee(
    cds_bp: Values, size: float = 1.05, bail_in: float = 0.08, cap: float = 0.05
) -> Values:
    """Equation 18, in bp of debt. `size` is the balance sheet over the debt."""
    return srf_losses(1e4 - np.asarray(cds_bp), 1e4, 1e4 * size, bail_in, cap).fund


@styled
def fallacies() -> Explorer:
    """Naszodi's Figures 3 and 4: regressions that mislead although every fee is fair.

    >>> print(fallacies().reading)
    Every fee is fair, yet the line calls 8 of 14 banks overcharged. On the right, the bank with the
    dearer CDS pays 510 bp and the other 310 bp.
    """
    figure, (left, right) = panels(
        "Figure 3: one W / L for all", "Figure 4: two banks", sharey=True
    )
    x = np.linspace(0, 2400, 241)
    for ax in (left, right):
        ax.plot(x, _fair_fee(x), color=VARIANT, lw=1.6, label="Fair fee")
        ax.set(xlim=(0, 2400), ylim=(-200, 800), xlabel="CDS at maturity (bp of debt)")
    left.set_ylabel("Fee to the fund (bp of debt)")

    def draw(riskiest: float, size: float) -> str:
        cds = np.linspace(0.05, 1, 14) * riskiest
        fee = _fair_fee(cds)
        line = np.polyval(np.polyfit(cds, fee, 1), cds)
        over = fee > line + 1e-6
        left.plot(cds, line, color=FEE, ls="--", label="Regression")
        left.plot(cds[over], fee[over], "s", color=TRUTH, label="“Overcharged”")
        left.plot(cds[~over], fee[~over], "o", color=TRUTH, mfc="white", label="“Undercharged”")
        pair = np.array([_fair_fee(1150), _fair_fee(1350, size)])
        right.plot(
            x, _fair_fee(x, size), color=VARIANT, lw=1.6, ls=":", label="Fair fee, second bank"
        )
        right.plot([1150, 1350], pair, color=FEE, ls="--", marker="D", mfc=TRUTH, mec=TRUTH)
        return (
            f"Every fee is fair, yet the line calls {over.sum()} of 14 banks overcharged. On the "
            f"right, the bank with the dearer CDS pays {pair[1]:.0f} bp and the other "
            f"{pair[0]:.0f} bp."
        )

    return Explorer(
        figure,
        draw,
        "A straight line misses a kinked fee schedule. Two banks on different schedules.",
        riskiest=Slider("Left: riskiest bank's CDS (bp)", 1000, 2400, start=1800, step=100),
        size=Slider("Right: second bank's W / L", 1.05, 1.5, start=1.05, step=0.05),
    )


@styled
def figure_5() -> Explorer:
    """Naszodi's Figure 5: the fund's payoff against a CDS that does or does not allow for it.

    >>> print(figure_5().reading)
    In the extended model, a CDS payoff of €8bn fits any payment by the fund from nothing to €5bn.
    """
    figure, (ax,) = panels("With the fund, the ramp becomes a cliff", height=3.8)
    ax.set(
        xlim=(0, 35), ylim=(-0.5, 16), xlabel="CDS payoff (€bn)", ylabel="The fund's payoff (€bn)"
    )
    shortfall = np.arange(0, 36.0)

    def draw(bail_in: float, cap: float) -> str:
        fund = srf_losses(95 - shortfall, 95, 100, bail_in, cap).fund
        ax.plot(shortfall, fund, color=GUARANTEE, label="Benchmark: the CDS ignores the fund")
        ax.plot(
            np.append(shortfall - fund, 35),
            np.append(fund, fund[-1]),
            color=VARIANT,
            ls="--",
            label="Extended: it allows for it",
        )
        return (
            f"In the extended model, a CDS payoff of €{100 * bail_in:.0f}bn fits any payment by "
            f"the fund from nothing to €{100 * cap:.0f}bn."
        )

    alt = "In the benchmark the fund's payoff climbs a ramp. In the extended model it is a cliff."
    return Explorer(figure, draw, alt, bail_in=_BAIL_IN, cap=_CAP)


@styled
def tree_steps() -> Explorer:
    """The Deutsche Bank example on trees of every size.

    >>> print(tree_steps().reading)
    A tree of 30 steps gives €36.5m a year. The limit is €48.0m.
    """
    figure, (ax,) = panels("The printed figure is what a coarse tree can give")
    bank = calibrate_to_spread(29.86e-4, 31.07, 1374, 1561, 0.5, 0.004)

    def yearly(steps: int | None) -> float:
        terms = bank.assets, 1374, 1629, bank.asset_volatility, 0.5, 0, 0.004
        return 1000 * srf_value(*terms, steps=steps) / 0.5

    counts = [*range(10, 101), 120, 150, 200, 300, 500, 700, 1000, 2000, 5000]
    values, limit = {steps: yearly(steps) for steps in counts}, yearly(None)
    ax.plot(counts, list(values.values()), color=VARIANT, lw=1.2, marker=".", label="Tree")
    ax.axhline(33, color=TRUTH, ls=":", label="Printed")
    ax.axhline(limit, color=GUARANTEE, ls="--", lw=1.5, label="Limit")
    log_axis(ax, 9, 5500, axis="x")
    ax.set(
        ylim=(-1, 55),
        xlabel="Steps in the tree (log scale)",
        ylabel="Fair contribution (€m a year)",
    )

    def draw(steps: int) -> str:
        dot(ax, steps, values[steps], VARIANT, ms=13)
        return (
            f"A tree of {steps:,} steps gives €{values[steps]:.1f}m a year. "
            f"The limit is €{limit:.1f}m."
        )

    alt = "A saw-toothed line crosses the printed 33 and then settles near 48."
    return Explorer(
        figure, draw, alt, steps=Choice("Steps in the tree", counts, start=30, slide=True)
    )


@styled
def regressions(banks: pd.DataFrame) -> Picture:
    """The levies in `naszodi_table_1` against spreads without and with the fund.

    >>> from bankput import load_table
    >>> picture = regressions(load_table("naszodi_table_1"))
    """
    figure, axes = panels(
        "Without the fund (equation 22)", "With the fund (equation 23)", sharey=True
    )
    bail_in = 800 * banks.total_liabilities_eur_bn / banks.debt_eur_bn
    for ax, spread in zip(axes, (banks.counterfactual_bp, banks.cds_2015_bp), strict=True):
        x = spread - bail_in
        ends = np.array([x.min() - 10, x.max() + 10])
        ax.plot(ends, np.polyval(np.polyfit(x, banks.levy_bp, 1), ends), color=FEE, ls="--")
        ax.plot(x, banks.levy_bp, "o", color=TRUTH, ms=7)
        for name, across, up in zip(banks.bank, x, banks.levy_bp, strict=True):
            short = name.split()[0]
            note(ax, across, up, short, dy=-7 if short in ("Deutsche", "BNP") else 7)
        ax.set(xlim=(-830, -610), ylim=(0, 10.5), xlabel="Spread less the bail-in (bp)")
    axes[0].set_ylabel("Levy paid in 2016 (bp)")
    return Picture(
        figure, "Five banks around a rising line on the left, and a flat one on the right."
    )


@styled
def shares() -> Explorer:
    """Five fictional banks' shares of the bill, by the Regulation and by option value.

    >>> print(shares().reading)
    The riskiest bank pays 26.1% of the bill for 29.6% of the cover. The safest pays 13.9% for
    11.9%.
    """
    figure, (ax,) = panels("The Regulation's tilt ignores how much the risks differ")
    ax.set(xlim=(-0.6, 4.6), ylim=(0, 100), ylabel="Share of the bill (%)")
    ax.set_xticks(range(5), ["Safest", "Second", "Third", "Fourth", "Riskiest"])
    ax.grid(False, axis="x")

    def draw(riskiest: float) -> str:
        sigma = np.linspace(0.05, riskiest, 5)
        value = srf_value(100, 95, 100, sigma)
        fair, rule = 100 * value / value.sum(), allocate(100, np.full(5, 95), sigma)
        for i in range(5):
            bar(ax, i - 0.19, rule[i], FEE, width=0.36, hatch="/", ec="white", label="Regulation")
            bar(ax, i + 0.19, fair[i], VARIANT, width=0.36, label="Option value")
        return (
            f"The riskiest bank pays {rule[-1]:.1f}% of the bill for {fair[-1]:.1f}% of the cover. "
            f"The safest pays {rule[0]:.1f}% for {fair[0]:.1f}%."
        )

    alt = "Bars for five banks. The Regulation's rise gently; the option values rise steeply."
    riskiest = percent("Riskiest bank's σ (% a year)", 5, 15, start=5.5, step=0.5)
    return Explorer(figure, draw, alt, riskiest=riskiest)
