import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import norm

import bankput as bp
from bankput.models.implied import implied_assets
from tests import oracles

ANY_RATIO = pytest.mark.filterwarnings("ignore:equity / liabilities")
GRID = [x.ravel() for x in np.meshgrid(np.geomspace(1e-4, 100, 150), np.geomspace(0.01, 5, 150))]


def test_lehman_on_its_last_day():
    assert 1e4 * bp.ronn_verma(2.5, 1.80, 613).premium == approx(335.9, abs=0.05)


def test_hulls_example():
    fit = bp.ronn_verma(3, 0.8, 10, rate=0.05)
    assert fit.assets == approx(12.40, abs=0.005)
    assert fit.asset_volatility == approx(0.2123, abs=5e-5)
    assert fit.default_probability == approx(0.127, abs=5e-4)


@ANY_RATIO
@pytest.mark.parametrize("t", [0.05, 1, 10])
def test_no_failure_and_tiny_residuals_over_the_whole_range(t):
    equity, sigma_e = GRID
    fit = bp.ronn_verma(equity, sigma_e, 1, t)
    terms = fit.assets, 1, fit.asset_volatility, t
    assert np.abs(oracles.call(*terms) / equity - 1).max() < 1e-9
    implied = fit.asset_volatility * fit.assets * norm.cdf(oracles.d1(*terms)) / equity
    assert np.abs(implied / sigma_e - 1).max() < 1e-9


@ANY_RATIO
@pytest.mark.parametrize("unit", [1e-3, 1e9])
def test_the_unit_of_money_does_not_matter(unit):
    equity, sigma_e = GRID
    one, other = bp.ronn_verma(equity, sigma_e, 1), bp.ronn_verma(unit * equity, sigma_e, unit)
    np.testing.assert_allclose(other.assets, unit * one.assets, rtol=1e-10)
    np.testing.assert_allclose(other.asset_volatility, one.asset_volatility, rtol=1e-10)
    np.testing.assert_allclose(other.premium, one.premium, rtol=1e-9, atol=1e-100)


def test_forbearance_moves_the_equity_strike_and_dividends_the_guarantee():
    fit = bp.ronn_verma(6, 0.7, 100, maturity=2, rate=0.03, forbearance=0.97, dividend_yield=0.01)
    owed = 100 * np.exp(-0.06)
    assets, sigma = oracles.ronn_verma(6, 0.7, 0.97 * owed, 2)
    assert (fit.assets, fit.asset_volatility) == approx((assets, sigma))
    backing = assets * np.exp(-0.02)
    assert fit.premium == approx(oracles.put(backing, owed, sigma, 2) / owed)
    fails = oracles.expectation(lambda a: a < owed, backing, sigma, 2, kinks=[owed])
    assert fit.default_probability == approx(fails)


def test_an_audit_today_finds_equity_plus_liabilities():
    fit = bp.ronn_verma(2, 0.5, 100, maturity=0, forbearance=0.97)
    assert (fit.assets, fit.premium, fit.default_probability) == approx((99, 0.01, 1))


@ANY_RATIO
def test_absurd_input_is_refused_rather_than_answered():
    with pytest.raises(ValueError, match="No assets fit"):
        bp.ronn_verma(1e-320, 0.5, 1)


def test_implied_assets_invert_the_call():
    random = np.random.default_rng(2)
    equity, sigma = 10 ** random.uniform(-6, 2, 3000), 10 ** random.uniform(-3, 0.3, 3000)
    assets = implied_assets(equity, 1, sigma, maturity=2, rate=0.03)
    np.testing.assert_allclose(oracles.call(assets, 1, sigma, 2, 0.03), equity, rtol=1e-9)
    assert implied_assets(5, 95, 0) == approx(100)


def test_volatility_against_pandas_and_against_the_truth():
    prices = pd.Series(bp.simulate_assets(volatility=0.3, maturity=100, steps=5200)[:, 0])
    wanted = np.log(prices).diff().rolling(90).std() * np.sqrt(52)
    pd.testing.assert_series_equal(bp.rolling_volatility(prices, 90, 52), wanted)
    assert bp.equity_volatility(prices, 90, 52) == approx(wanted.iloc[-1])
    assert bp.equity_volatility(prices, periods_per_year=52) == approx(0.3, rel=0.03)


def test_monthly_estimates_average_the_inputs_before_solving():
    bank = bp.simulate_bank(days=300, seed=4)
    fit = bp.rolling_ronn_verma(bank.equity, 92, monthly=True, forbearance=0.97)
    volatility = np.log(bank.equity).diff().rolling(90).std() * np.sqrt(252)
    wanted = oracles.ronn_verma(bank.equity["2030-10"].mean(), volatility["2030-10"].mean(), 89.24)
    assert (fit.assets["2030-10-31"], fit.asset_volatility["2030-10-31"]) == approx(wanted)
    with pytest.raises(ValueError, match="needs dates"):
        bp.rolling_ronn_verma(bank.equity.to_numpy(), 92, monthly=True)


def test_daily_estimates_take_volatility_from_prices_when_given():
    bank = bp.simulate_bank(days=120)
    issued = bank.equity * np.where(np.arange(120) < 100, 0.5, 1)
    fit = bp.rolling_ronn_verma(issued, 92, prices=bank.equity)
    assert fit.premium.index.equals(bank.index[90:])
    sigma_e = np.log(bank.equity).diff()[-90:].std() * np.sqrt(252)
    assert fit.assets.iloc[-1] == approx(oracles.ronn_verma(issued.iloc[-1], sigma_e, 92)[0])
