"""What each explorer draws, away from its starting point, against arithmetic done here."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import trapezoid
from scipy.stats import lognorm, norm

import bankput as bp
from tests import oracles
from tests.lesson_runs import LESSONS, run_lesson

CHECKS = {}


def at(lesson, **settings):
    """Register a check of the explorer that has the function's name, at these settings."""

    def register(check):
        CHECKS[lesson, check.__name__] = settings, check
        return check

    return register


def lines(ax):
    return [line.get_xydata().T for line in ax.lines if line.get_animated()]


def labelled(ax, label):
    return next(line.get_xydata().T for line in ax.lines if line.get_label() == label)


def dots(ax):
    return np.array([xy[:, 0] for xy in lines(ax) if xy.shape[1] == 1])


def tops(ax):
    return [patch.get_xy()[2, 1] for patch in ax.patches if patch.get_animated()]


def check_curve(xy, formula, **tolerance):
    assert xy.shape[1] > 2
    assert xy[1] == approx(formula(xy[0]), **{"rel": 1e-6, "abs": 1e-9, **tolerance})


def bell_curve(x, a, sigma, growth=0):
    return lognorm.pdf(x, sigma, scale=a * np.exp(growth - sigma**2 / 2))


def put_2(face, sigma=0.4):
    return oracles.put(1000, face, sigma, r=0.03)


@at(0, volatility=10)
def whole_idea(left, right):
    check_curve(lines(left)[0], lambda x: bell_curve(x, 100, 0.1) / bell_curve(x, 100, 0.1).max())
    check_curve(right.lines[0].get_xydata().T, lambda s: 1e4 * oracles.cost(0.95, (s / 100) ** 2))
    assert dots(right)[0] == approx([10, 1e4 * oracles.cost(0.95, 0.01)])


@at(1, leverage=90, assets=80, guarantee="yes")
def payoffs(shareholders, depositors, guarantor):
    check_curve(lines(shareholders)[0], lambda a: np.maximum(a - 90, 0))
    check_curve(lines(depositors)[0], lambda a: np.full(3, 90))
    check_curve(lines(guarantor)[0], lambda a: np.minimum(a - 90, 0))
    assert dots(guarantor)[0] == approx([80, -10])


@at(1, leverage=92, volatility=8, maturity=2)
def paths(left, right):
    exact = 1e4 * oracles.cost(0.92, 2 * 0.08**2)
    assert labelled(right, "Formula")[1] == approx(exact)
    assert lines(right)[0][1, -1] == approx(exact, rel=0.04)
    x, y = labelled(left, "Fails")
    assert (y[x == 1] < 92).all() and y[x == 0] == approx(100)


@at(1, drift=-4)
def hedge(left, right):
    assets, pot = lines(left)[0]
    assert np.abs(pot - np.maximum(95 - assets, 0)).mean() < 0.1
    expected = oracles.expectation(lambda a: max(95 - a, 0), 100, 0.05, 1, -0.04, [95])
    assert tops(right) == approx([expected])


@at(1, leverage=90, volatility=8, maturity=3)
def audit(left, right):
    check_curve(lines(right)[0][:, 1:], lambda t: 1e4 * oracles.cost(0.9, 0.08**2 * t))
    assert dots(right)[0] == approx([3, 1e4 * oracles.cost(0.9, 3 * 0.08**2)])


@at(2, face=700, drift=20)
def two_probabilities(left, right):
    for ax, growth in ((left, 0.03), (right, 0.2)):
        x, y = lines(ax)[0]
        area = trapezoid(y[x <= 700], x[x <= 700]) * bell_curve(x, 1000, 0.4, 0.03).max()
        assert area == approx(norm.cdf(0.4 - oracles.d1(1000, 700, 0.4, 1, growth)), rel=1e-3)


@at(2, first=600, second=900)
def who_pays(ax):
    flat = (put_2(600) + put_2(900)) / 2
    assert tops(ax) == approx([put_2(600), flat, put_2(900), flat])


@at(2, volatility=60, face=700)
def risk_shifting(left, right):
    check_curve(lines(left)[0], lambda sigma: put_2(700, sigma / 100) - put_2(500))
    check_curve(lines(right)[0], lambda face: put_2(face, 0.6) - put_2(500))


@at(2, rounds=1)
def unravelling(left, right):
    (faces, fair), (gone, _), (_, flat) = lines(left)
    safe = np.exp(-0.03) / 1e4
    assert fair == approx(put_2(faces) / faces / safe)
    assert flat == approx(put_2(faces).sum() / faces.sum() / safe)
    everyone = np.append(gone, faces)
    first_rate = put_2(everyone).sum() / everyone.sum()
    assert (put_2(gone) / gone).max() < first_rate < (put_2(faces) / faces).min()


@at(3, d=0.9, tau=0.006)
def cost_map(left, right):
    check_curve(lines(right)[0], lambda d: 1e4 * oracles.cost(d, 0.006))
    assert dots(right)[0] == approx([0.9, 32.6], abs=0.05)  # as printed in Table 1


@at(3, d=0.92, tau=0.005)
def slopes(left, right):
    for ax, nudge in ((left, (1e-7, 0)), (right, (0, 1e-7))):
        rise = 1e4 * (oracles.cost(*np.add((0.92, 0.005), nudge)) - oracles.cost(0.92, 0.005))
        assert np.polyfit(*labelled(ax, "Tangent"), 1)[0] == approx(rise / 1e-7, rel=1e-4)
    check_curve(lines(left)[0], lambda d: 1e4 * oracles.cost(d, 0.005))


@at(3, leverage=80, volatility=30)
def loan_guarantee(left, right):
    check_curve(lines(left)[0], lambda t: -100 * np.log(1 - oracles.cost(0.8, 0.09 * t)) / t)
    check_curve(lines(right)[0], lambda t: 100 * oracles.cost(0.8, 0.09 * t))


@at(3, flat_rate=25)
def fair_capital(ax):
    sigma, capital = lines(ax)[0] / 100
    assert oracles.cost(1 - capital, sigma**2) == approx(0.0025)


@at(4, equity=4, equity_volatility=110)
def crossing(ax):
    sigma, assets = labelled(ax, "Right value of equity")
    assert oracles.call(assets, 95, sigma / 100) == approx(4)
    sigma, assets = labelled(ax, "Right volatility of equity")
    assert sigma * assets * norm.cdf(oracles.d1(assets, 95, sigma / 100)) / 4 == approx(110)
    assert dots(ax)[0][::-1] / [1, 100] == approx(oracles.ronn_verma(4, 1.1, 95))


@at(4, window=30)
def through_time(left, right):
    equity = run_lesson(4).names["stormy"].equity
    sigma_e = (np.log(equity).diff().rolling(30).std() * np.sqrt(252))["2032-03"].mean()
    assets, sigma = oracles.ronn_verma(equity["2032-03"].mean(), sigma_e, 92)
    march = 25  # months after February 2030, the first with a full window
    assert lines(left)[0][1, march] == approx(100 * sigma)
    assert lines(right)[0][1, march] == approx(1e4 * oracles.put(assets, 92, sigma) / 92)


@at(4, forbearance=0.95, dividend_yield=1, maturity=2)
def assumptions(*axes):
    def premium(rho=0.95, q=1, t=2):
        assets, sigma = oracles.ronn_verma(141.5, 0.61, rho * 1648, t)
        return 1e4 * oracles.put(assets * np.exp(-q / 100 * t), 1648, sigma, t) / 1648

    for ax, name in zip(axes, ("rho", "q", "t"), strict=True):
        x, y = lines(ax)[0][:, 7]
        assert (y, dots(ax)[0, 1]) == approx((premium(**{name: x}), premium()))


@at(5, rating="BBB", capital=6)
def four_steps(first, second, third, fourth):
    distance = dots(first)[0, 1]
    assert distance == approx(4.468, abs=0.001)
    chance, adjusted, premium = oracles.braun(1, 0.06 / distance, 0.94)
    assert dots(second)[0] == approx([distance, 100 * chance])
    assert dots(third)[1] == approx([100 * adjusted, 100 * chance])
    assert tops(fourth) == approx([1e4 * premium])


@at(5, leverage=90)
def both_premiums(ax):
    check_curve(labelled(ax, "Standard"), lambda s: 1e4 * oracles.cost(0.9, (s / 100) ** 2))
    modified = labelled(ax, "Modified")[:, ::40]
    check_curve(modified, lambda x: [1e4 * oracles.braun(1, s / 100, 0.9)[2] for s in x])


@at(5, curve="as printed", shift=0.2, distance=5.2)
def refit(left, right):
    chance, _, premium = oracles.braun(1, 0.08 / 5, 0.92)
    assert (dots(left)[0, 1], dots(right)[0, 1]) == approx((100 * chance, 1e4 * premium))


@at(5, bank="C")
def swiss_banks(left, right):
    october_1998 = 15
    assert lines(left)[0][1, october_1998] == approx(145.261)
    assert lines(right)[0][1, october_1998] == approx(2731.770)


@at(6, volatility=7)
def likelihood(left, right):
    names = run_lesson(6).names
    assert oracles.call(lines(left)[0][1], 95, 0.07) == approx(names["E"])
    score = names["log_likelihood"]  # the lesson's own few lines
    assert dots(right)[0] == approx([7, score(0.07) - score(names["fit"].asset_volatility)])


@at(6, years=4, sampling="weekly")
def learning(left, right):
    assets = bp.simulate_assets(1, 0.05, maturity=4, steps=208, paths=4000)
    returns = np.diff(np.log(assets), axis=0)
    for ax, estimates in ((left, returns.std(0) * 52**0.5), (right, returns.mean(0) * 52)):
        x = ax.collections[0].get_paths()[0].vertices[:, 0]
        assert np.ptp(x) / 5.6 == approx(100 * estimates.std(), rel=0.04)


@at(6, year=1994, bank="Bank Bali")
def asian_banks(left, right):
    whiskers, points = lines(right)
    assert points.tolist() == [[1993, 1994, 1995, 1996], [8.9, 12.6, 29.5, 11.4]]
    assert whiskers[1, :2] == approx([8.9 - 1.96, 8.9 + 1.96])
    assert lines(left)[1][1].max() == 53.9


@at(6, indicator="asset growth (% a year)", outcome="cost of recapitalising (% of GDP)")
def early_warning(ax):
    assert lines(ax)[0].tolist() == [[31, 32, 20, 17, 20.5], [42, 11, 0, 10, 26]]


@at(7, bail_in=4, cap=6, leverage=90, volatility=15)
def layers(left, right):
    wanted = [
        oracles.expectation(lambda a, k=k, cap=cap: np.clip(k - a, 0, cap), 100, 0.15, kinks=kinks)
        for k, cap, kinks in ((90, 4, [86, 90]), (86, 6, [80, 86]), (80, 80, [80]))
    ]
    assert tops(right) == approx(1e4 * np.array(wanted) / 90)
    ceilings = [band.get_paths()[0].vertices[:, 1].max() for band in left.collections]
    assert ceilings == approx([10, 14, 20, 40])


@at(7, rate=8, dividend_yield=2)
def early_exercise(ax):
    check_curve(
        labelled(ax, "European"), lambda a: oracles.put(a * np.exp(-0.02), 100, 0.2, 1, 0.08)
    )
    american = labelled(ax, "American")[:, ::12]
    check_curve(american, lambda a: bp.american_put(a, 100, 0.2, 1, 0.08, 0.02), abs=0.005)


@at(7, volatility=15)
def figure_2(left, right):
    check_curve(labelled(left, "CDS"), lambda a: oracles.put(a, 95, 0.15))
    price, _, payoff, _ = lines(right)
    check_curve(price, lambda a: np.minimum(oracles.put(a, 87, 0.15), 5), abs=0.05)
    check_curve(payoff, lambda a: oracles.put(a, 87, 0.15) - oracles.put(a, 82, 0.15))


@at(7, riskiest=2000, size=1.4)
def fallacies(left, right):
    (cds, line), over, under = lines(left)
    for banks in (over, under):
        check_curve(banks, lambda x: np.clip(x - 840, 0, 525))
    assert (over[1] > np.interp(over[0], cds, line)).all()
    assert (np.clip(cds - 840, 0, 525) - line) @ np.vander(cds, 2) == approx([0, 0], abs=1e-4)
    assert lines(right)[1][1] == approx([1150 - 840, 1350 - 1120])


@at(7, bail_in=6, cap=4)
def figure_5(ax):
    benchmark, (cds, fund) = lines(ax)
    check_curve(benchmark, lambda x: np.clip(x - 6, 0, 4))
    assert fund[np.isclose(cds, 6)] == approx([0, 1, 2, 3, 4])


@at(7, steps=5000)
def tree_steps(ax):
    exact = 2000 * oracles.put(1539.99 * np.exp(-0.002), 1374 - 0.08 * 1629, 0.09619, 0.5)
    assert dots(ax)[0] == approx([5000, exact], rel=0.003)
    assert labelled(ax, "Limit")[1] == approx(exact, rel=0.001)


@at(7, riskiest=9)
def shares(ax):
    values, factors = oracles.put(100, 87, np.arange(5, 10) / 100), np.linspace(0.8, 1.5, 5)
    assert tops(ax)[::2] == approx(100 * factors / factors.sum())
    assert tops(ax)[1::2] == approx(100 * values / values.sum())


@at(8, size=10, frequency=5)
def jumps(ax):
    lessons_own = np.vectorize(run_lesson(8).names["jump_put"])
    capital, premium = labelled(ax, "With jumps")
    d = 1 - capital / 100
    assert premium == approx(1e4 * lessons_own(1, d, 0.015, 0.05, -0.1) / d)
    assert lines(ax)[0][1] == approx(1e4 * oracles.cost(d, 0.015**2 + 0.05 * np.log(0.9) ** 2))


@at(8, withdrawn=40, discount=20)
def run(ax):
    assets, sigma = oracles.ronn_verma(15.8, 0.6, 195)
    assert dots(ax)[0] == approx([40, 1e4 * oracles.put(assets - 78 / 0.8, 117, sigma) / 195])


@at(8, correlation=1, reserve=100)
def fund(left, right):
    # With a correlation of one, the fund is a single bank.
    exceeded = lines(right)[0][:, :150]
    check_curve(
        exceeded,
        lambda x: 100 * lognorm.cdf(0.92 * (1 - x / 1e4), 0.05, scale=np.exp(-0.00125)),
        abs=0.4,
    )
    assert lines(left)[1][1] == approx(100 + 1e4 * oracles.cost(0.92, 0.0025))


@at(9, window=60, forbearance=0.95, maturity=1)
def what_if(ax):
    example = run_lesson(9).names["example"]
    prices = pd.Series(bp.read_series(example.prices))
    sigma_e = np.log(prices).diff()[-60:].std() * np.sqrt(252)
    assets, sigma = oracles.ronn_verma(40 * prices.iloc[-1], sigma_e, 0.95 * 9500)
    wanted = oracles.put(assets, 9500, sigma) / 9500, oracles.braun(assets, sigma, 9500)[2]
    assert dots(ax)[:2, 0] == approx(1e4 * np.array(wanted))


@at(9, fault="liabilities in quarterly steps")
def traps(left, right):
    day, returns = lines(left)[0]
    assert sorted(day[returns.argsort()[-4:]]) == [63, 126, 189, 252]
    assert tops(right)[0] > returns.std() * np.sqrt(252) > 2 * 4  # the truth is 4%


@pytest.mark.parametrize(("lesson", "name"), CHECKS)
def test_what_is_drawn(lesson, name):
    settings, check = CHECKS[lesson, name]
    explorer = run_lesson(lesson).explorers[name]
    try:
        check(*explorer.set(**settings).figure.axes)
    finally:
        explorer.reset()


def test_no_explorer_goes_unchecked():
    assert set(CHECKS) == {(n, name) for n in LESSONS for name in run_lesson(n).explorers}
