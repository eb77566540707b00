"""Lesson 06: the likelihood, what data can teach, a race of estimators, and Asia before 1997."""

import numpy as np
import pandas as pd

from bankput.data.published import load_table
from bankput.explorers.controls import Choice, Slider, percent
from bankput.explorers.explorer import Explorer
from bankput.explorers.parts import bar, shade
from bankput.explorers.picture import Picture
from bankput.explorers.style import (
    ASSETS,
    DEPOSITS,
    DUAN,
    EQUITY,
    GUARANTEE,
    TRUTH,
    VARIANT,
    date_axis,
    dot,
    note,
    panels,
    styled,
)
from bankput.models.duan import duan
from bankput.models.likelihood import sample
from bankput.models.options import call_delta, call_value
from bankput.models.volatility import equity_volatility

_OUTCOMES = {
    "cost of recapitalising (% of GDP)": "recapitalisation_pct_gdp",
    "peak bad loans (% of loans)": "peak_bad_loans",
}
_INDICATORS = {
    "guarantee (% of deposits)": "guarantee_pct",
    "book capital (% of assets)": "capital_ratio",
    "asset growth (% a year)": "asset_growth",
    "market cap (% of assets)": "market_cap_ratio",
    "adjusted market cap (% of assets)": "adjusted_market_cap_ratio",
}


@styled
def moving_target(bank: pd.DataFrame) -> Picture:
    """A simulated bank's true equity volatility, beside the one number that Ronn–Verma uses.

    >>> from bankput import simulate_bank
    >>> picture = moving_target(simulate_bank())
    """
    figure, (left, right) = panels("Simulated equity", "Its volatility is never constant")
    sigma = bank.asset_volatility
    delta = call_delta(np.log(bank.assets / bank.liabilities), sigma)
    left.plot(bank.equity, color=EQUITY, lw=1.6)
    right.plot(100 * sigma * bank.assets * delta / bank.equity, color=TRUTH, lw=1.4, label="True")
    measured = 100 * equity_volatility(bank.equity)
    right.axhline(measured, color=GUARANTEE, ls="--", label="Measured over the year")
    left.set(ylim=(0, None), ylabel="$m")
    right.set(ylim=(0, None), ylabel="Equity volatility (% a year)")
    for ax in (left, right):
        date_axis(ax, bank.index)
    return Picture(
        figure, "Equity volatility rises whenever equity falls, and crosses its own average."
    )


@styled
def change_of_variable() -> Picture:
    """Two equally likely slices of assets become unequal slices of equity.

    >>> picture = change_of_variable()
    """
    titles = "Equal slices of assets, unequal slices of equity", "Same area, different height"
    figure, (left, right) = panels(*titles, sharey=True, width_ratios=[3, 2])
    x = np.linspace(86, 106, 101)
    left.plot(x, call_value(x, 95, 0.05), color=EQUITY, label="Equity, the call")
    for start, color, label in ((90, VARIANT, "Weak bank"), (101, ASSETS, "Sound bank")):
        slice_ = np.linspace(start, start + 2, 9)
        equity = call_value(slice_, 95, 0.05)
        shade(left, slice_, equity, color, alpha=0.25)
        left.fill_betweenx(equity, slice_, 106, color=color, alpha=0.55, lw=0, label=label)
        height = 2 / np.ptp(equity)
        bar(right, height / 2, np.ptp(equity), color, equity[0], width=height, alpha=0.55)
        note(right, height, equity.mean(), f"× {height:.1f}", dx=6)
    left.set(xlim=(86, 106), ylim=(0, 11.5), xlabel="Assets ($m)", ylabel="Equity ($m)")
    right.set(xlim=(0, 6), xlabel="Density of equity ÷ density of assets")
    alt = (
        "Where the call is flat, a slice of assets is squeezed into a thin, dense slice of equity."
    )
    return Picture(figure, alt)


@styled
def likelihood(bank: pd.DataFrame) -> Explorer:
    """A trial volatility moves the implied asset path and a point on the likelihood curve.

    >>> from bankput import simulate_bank
    >>> print(likelihood(simulate_bank(liabilities=97)).reading)
    Assuming σ = 9.0% gives a path whose own volatility is 6.05%. The full log-likelihood is 31.7
    below its peak, which is at 4.09%.
    """
    figure, (left, right) = panels("Assets implied by simulated equity", "How well σ fits")
    left.plot(bank.assets, color=TRUTH, lw=1, label="True assets")
    left.plot(bank.liabilities, color=DEPOSITS, ls="--", lw=1.4, label="Liabilities")
    date_axis(left, bank.index)
    grid, dates = np.arange(20, 121) / 1000, bank.index.to_numpy()
    curves = {}
    for kind in ("full", "printed"):
        days = sample(bank.equity, bank.liabilities, likelihood=kind)
        fit, trials = (
            duan(bank.equity, bank.liabilities, likelihood=kind),
            days.trial(grid[:, None]),
        )
        curves[kind] = trials.log_likelihood - fit.log_likelihood, fit.asset_volatility
    paths = np.exp(trials.cover + days.log_strike)
    left.set(ylim=(paths.min() - 1, paths.max() + 1), ylabel="$m")
    right.axvline(100 * bank.asset_volatility.iloc[-1], color=TRUTH, lw=1, ls=":", label="True σ")
    right.set(xlim=(2, 12), ylim=(-40, 2), xlabel="Trial volatility σ (% a year)")
    right.set_ylabel("Log-likelihood, less its peak")

    def draw(volatility: float, kind: str) -> str:
        (curve, best), i = curves[kind], np.abs(grid - volatility).argmin()
        left.plot(dates, paths[i], color=DUAN, lw=1.8, label="At the trial σ")
        right.plot(100 * grid[curve > -40], curve[curve > -40], color=DUAN, gid="curve")
        dot(right, 100 * grid[i], max(curve[i], -40), DUAN, "o" if curve[i] > -40 else "v")
        moved = np.diff(np.log(paths[i])).std() * np.sqrt(252)
        return (
            f"Assuming σ = {volatility:.1%} gives a path whose own volatility is {moved:.2%}. The "
            f"{kind} log-likelihood is {-curve[i]:.1f} below its peak, which is at {best:.2%}."
        )

    return Explorer(
        figure,
        draw,
        "An implied asset path beside the true one, and a point on a hill-shaped likelihood curve.",
        volatility=percent("Trial volatility σ (% a year)", 2, 12, start=9, step=0.1),
        kind=Choice("Likelihood", ["full", "printed"], start="full"),
    )


@styled
def learning() -> Explorer:
    """How far estimates of volatility and of drift stray, even if the assets could be seen.

    >>> print(learning().reading)
    The standard errors are 1.02 points for σ and 5.00 for μ.
    """
    figure, axes = panels("Estimates of volatility", "Estimates of drift", height=3.7)
    z = np.linspace(-2.8, 2.8, 101)
    for ax in axes:
        ax.axvline(5, color=TRUTH, ls=":", lw=1.2, label="Truth: 5%")
        ax.set(xlim=(-10, 20), ylim=(0, 1.08), yticks=[], xlabel="% a year", ylabel="How likely")
    per_year = {"monthly": 12, "weekly": 52, "daily": 252}

    def draw(years: int, sampling: str) -> str:
        errors = 5 / np.sqrt(2 * years * per_year[sampling]), 5 / np.sqrt(years)
        for ax, error in zip(axes, errors, strict=True):
            shade(ax, 5 + error * z, np.exp(-z * z / 2), DUAN, alpha=0.8)
        return f"The standard errors are {errors[0]:.2f} points for σ and {errors[1]:.2f} for μ."

    return Explorer(
        figure,
        draw,
        "A narrow bell for estimates of volatility, and a very wide one for estimates of drift.",
        years=Slider("Years of data", 1, 25, start=1, step=1),
        sampling=Choice("Observations", list(per_year), start="monthly", slide=True),
    )


@styled
def race(estimates: pd.DataFrame, truth: float) -> Picture:
    """Three columns of volatility estimates from simulated years, against the truth.

    >>> picture = race(pd.DataFrame({"a": [0.03, 0.07], "b": 0.05, "c": 0.05}), truth=0.05)
    """
    figure, (ax,) = panels(
        f"Asset volatility estimated in {len(estimates)} simulated years", height=3.8
    )
    jitter = np.random.default_rng(0).uniform(-0.25, 0.25, len(estimates))
    for row, (name, color) in enumerate(zip(estimates, (GUARANTEE, VARIANT, DUAN), strict=True)):
        ax.plot(100 * estimates[name], jitter - row, "o", color=color, ms=4, alpha=0.6)
    ax.axvline(100 * truth, color=TRUTH, ls=":", label="Truth")
    ax.set_yticks([0, -1, -2], list(estimates))
    ax.set(xlim=(0, None), xlabel="Estimate (% a year)")
    return Picture(
        figure, "Three rows of estimates. Ronn–Verma's are far more scattered than the others."
    )


@styled
def asian_banks() -> Explorer:
    """Kaplan-Appio's published estimates: every bank in one year, and one bank in every year.

    >>> print(asian_banks().reading)
    In 1996, 60 banks run from 1.1% to 34.5%. Pusan Bank: 7.6%, with a standard error of 0.6.
    """
    titles = "Every bank, with 95% intervals", "The chosen bank"
    figure, (left, right) = panels(*titles, height=4.3, sharey=True, width_ratios=[3, 1.2])
    table = load_table("kaplan_appio_banks")
    banks = table.drop_duplicates("bank").reset_index(drop=True)
    place = banks.index + 3 * pd.factorize(banks.country)[0]
    table["x"] = table.bank.map(dict(zip(banks.bank, place, strict=True)))
    middles = pd.Series(place).groupby(banks.country, sort=False).mean()
    left.set_xticks(middles, middles.index)
    left.set(xlim=(-2, place.max() + 3), ylim=(-4, 66), ylabel="Guarantee (% of deposits)")
    left.grid(False, axis="x")
    right.set(xlim=(1990.3, 1996.7), xticks=[1991, 1993, 1995])
    for ax in (left, right):
        ax.axhline(0, color=DEPOSITS, lw=1)
    years, names, x, value, error = (
        table[name].to_numpy()
        for name in ("year", "bank", "x", "guarantee_pct", "standard_error_pct")
    )

    def draw(year: int, bank: str) -> str:
        now, own = years == year, names == bank
        for ax, at, rows, color in (
            (left, x, now, DUAN),
            (right, years, own, VARIANT),
            (left, x, now & own, VARIANT),
        ):
            whiskers = value[rows, None] + error[rows, None] * [-1.96, 1.96, np.nan]
            ax.plot(np.repeat(at[rows], 3), whiskers.ravel(), color=color, lw=1.6)
            ax.plot(at[rows], value[rows], "o", color=color, ms=5)
        chosen = f"{bank} has no estimate."
        if (now & own).any():
            chosen = (
                f"{bank}: {value[now & own][0]}%, with a standard error of {error[now & own][0]}."
            )
        span = f"from {value[now].min()}% to {value[now].max()}%"
        return f"In {year}, {now.sum()} banks run {span}. {chosen}"

    return Explorer(
        figure,
        draw,
        "Estimates with error bars for banks in five countries. Singapore's are the lowest.",
        year=Slider("Year", 1991, 1996, start=1996, step=1),
        bank=Choice("Bank", sorted(banks.bank), start="Pusan Bank"),
    )


@styled
def early_warning() -> Explorer:
    """Each pre-crisis indicator against the severity of the crisis, for five countries.

    >>> print(early_warning().reading)
    The rank correlation of guarantee (% of deposits) with peak bad loans (% of loans) is +1.00.
    """
    figure, (ax,) = panels("Which indicator ranked the crisis?")
    ax.set(xlim=(-5, 40), ylim=(-5, 78), xlabel="The indicator, before 1997 (%)")
    ax.set_ylabel("The outcome, afterwards (%)")
    table = load_table("kaplan_appio_countries")
    ranks = table.drop(columns="country").corr("spearman")

    def draw(indicator: str, outcome: str) -> str:
        x, y = table[_INDICATORS[indicator]].to_numpy(), table[_OUTCOMES[outcome]].to_numpy()
        ax.plot(x, y, "o", color=DUAN, ms=11, mec=TRUTH, mew=0.6)
        for country, across, up in zip(table.country, x, y, strict=True):
            note(ax, across, up, country, dx=-9 if country == "Malaysia" else 9)
        agreement = ranks.loc[_INDICATORS[indicator], _OUTCOMES[outcome]]
        return f"The rank correlation of {indicator} with {outcome} is {agreement:+.2f}."

    return Explorer(
        figure,
        draw,
        "Five countries plotted by an indicator and an outcome. With the guarantee they line up.",
        indicator=Choice("Indicator", list(_INDICATORS), start="guarantee (% of deposits)"),
        outcome=Choice("Outcome", list(_OUTCOMES), start="peak bad loans (% of loans)"),
    )
