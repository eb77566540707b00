from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar
from scipy.stats import lognorm, norm

import bankput as bp
from bankput.models.duan import kmv_iteration
from bankput.models.likelihood import sample
from tests import oracles

DTD = Path(__file__).parent / "dtd"
pytestmark = pytest.mark.filterwarnings("ignore:equity / liabilities")


def history(name):
    days = pd.read_csv(DTD / f"simulated_{name}.csv")
    return {"equity": days.equity, "liabilities": days.liabilities, "rate": days.rate}


def log_likelihood(equity, strike, sigma, mu, maturity=1):
    """The density of each day's equity given the day before, written out with SciPy."""
    t = np.broadcast_to(maturity, len(equity))
    a = np.array([oracles.assets(e, strike, sigma, x) for e, x in zip(equity, t, strict=True)])
    median = a[:-1] * np.exp((mu - sigma**2 / 2) / 252)
    density = lognorm.logpdf(a[1:], sigma / np.sqrt(252), scale=median)
    return np.sum(density - norm.logcdf(oracles.d1(a, strike, sigma, t))[1:])


@pytest.mark.parametrize("row", list(pd.read_csv(DTD / "dtd_fits.csv").itertuples()))
def test_against_the_r_package_dtd(row):
    fit = {"mle": bp.duan, "iterative": kmv_iteration}[row.method](**history(row.series))
    assert fit.asset_volatility == approx(row.asset_volatility, rel=1e-5)
    assert fit.drift == approx(row.drift, abs=1e-5)


def test_the_printed_likelihood_differs_for_a_weak_bank_only():
    weak, healthy = (bp.duan(**history(name), likelihood="printed") for name in ("weak", "healthy"))
    assert weak.asset_volatility == approx(0.054759, abs=5e-7)
    assert healthy.asset_volatility == approx(0.028814, abs=5e-7)


def test_standard_errors_against_the_full_hessian_and_note_22():
    equity = bp.simulate_bank(100, 97, 0.05, days=40, seed=3).equity.to_numpy()
    fit = bp.duan(equity, 100, forbearance=0.97)
    best, steps = np.array([fit.asset_volatility, fit.drift]), np.diag([2e-5, 1e-3])

    def at(point):
        return log_likelihood(equity, 97, *point)

    assert fit.log_likelihood == approx(at(best))
    hessian = [
        [
            (at(best + i + j) - at(best + i - j) - at(best - i + j) + at(best - i - j))
            / (4 * i.sum() * j.sum())
            for i in steps
        ]
        for j in steps
    ]
    errors = np.sqrt(np.diag(np.linalg.inv(-np.array(hessian))))
    assert (fit.asset_volatility_se, fit.drift_se) == approx(errors, rel=1e-3)
    sigma, a = best[0], fit.assets[-1]
    x, y = oracles.d1(a, 97, sigma), oracles.d1(a, 100, sigma)
    assets_slope = -97 * norm.pdf(x - sigma) / norm.cdf(x)
    slope = -norm.cdf(-y) / 100 * assets_slope + norm.pdf(y - sigma)
    assert fit.assets_se[-1] == approx(-assets_slope * errors[0], rel=1e-3)
    assert fit.premium_se == approx(slope * errors[0], rel=1e-3)
    assert fit.premium == approx(oracles.put(a, 100, sigma) / 100)
    assert fit.p_value(0.01) == approx(norm.sf(fit.premium, 0.01, fit.premium_se))


def test_a_fixed_audit_date_shortens_the_option_each_day():
    left = 1 + np.arange(39, -1, -1) / 252
    equity = oracles.call(bp.simulate_assets(maturity=39 / 252, steps=39)[:, 0], 98, 0.05, left)
    fit = bp.duan(equity, 98, fixed_audit=True)
    best = minimize_scalar(
        lambda sigma: -log_likelihood(equity, 98, sigma, fit.drift, left),
        bounds=(0.02, 0.1),
        options={"xatol": 1e-8},
    )
    assert fit.asset_volatility == approx(best.x, rel=1e-5)


def test_distressed_banks_reach_the_true_optimum_in_any_unit():
    random, grid = np.random.default_rng(5), np.geomspace(1e-3, 10, 120)[:, None]
    for seed in range(60):
        owed, sigma, drift = random.uniform([95, 0.04, -0.15], [108, 0.2, 0])
        equity = bp.simulate_bank(100, owed, sigma, drift, seed=seed).equity
        fit = bp.duan(equity, owed)
        assert fit.log_likelihood >= sample(equity, owed).trial(grid).log_likelihood.max() - 1e-7
        for unit in (1e-3, 1e9):
            scaled = bp.duan(unit * equity, unit * owed)
            assert scaled.asset_volatility == approx(fit.asset_volatility, rel=1e-7)


def test_95_percent_intervals_cover_the_truth():
    paths = bp.simulate_assets(100, 0.05, 0.02, 249 / 252, steps=249, paths=1000)
    equity = oracles.call(paths, 95, 0.05)
    truths = oracles.put(paths[-1], 95, 0.05) / 95
    covered = []
    for year, premium in zip(equity.T, truths, strict=True):
        fit = bp.duan(year, 95)
        (low, high), (cheap, dear) = fit.volatility_interval(), fit.interval()
        plain = abs(fit.asset_volatility - 0.05) < 1.96 * fit.asset_volatility_se
        covered.append([low < 0.05 < high, plain, cheap < premium < dear])
    assert np.mean(covered, axis=0) == approx([0.95] * 3, abs=0.02)


def test_quarterly_steps_warn_and_the_index_comes_back():
    owed = np.geomspace(93, 115, 250)
    bank = bp.simulate_bank(100, owed, 0.04, drift=0.21, seed=2)
    smooth = bp.duan(bank.equity, owed)
    assert smooth.assets.index.equals(bank.index) and smooth.to_frame().index.equals(bank.index)
    with pytest.warns(bp.InputWarning, match="moves in steps.*Interpolate"):
        stepped = bp.duan(bank.equity, owed[np.arange(250) // 63 * 63])
    assert stepped.asset_volatility > 3 * smooth.asset_volatility


@pytest.mark.parametrize(
    ("equity", "extra", "message"),
    [
        (np.linspace(5, 6, 29), {}, "too few days"),
        (np.full(50, 5.0), {}, "constant"),
        (np.geomspace(5, 6, 50), {}, "constant rate"),
        (np.linspace(5, 6, 50), {"likelihood": "other"}, "'full' or 'printed'"),
        (np.linspace(5, 6, 50), {"rate": np.zeros(49)}, "rate has 49 values"),
    ],
)
def test_a_history_that_cannot_be_fitted_is_refused(equity, extra, message):
    with pytest.raises(ValueError, match=message):
        bp.duan(equity, 95, **extra)
