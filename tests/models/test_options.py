import itertools
import subprocess
import sys

import mpmath as mp
import numpy as np
import pytest
from pytest import approx

import bankput as bp
from tests import oracles


def exact(a, k, sigma, t, r, q):
    with mp.workdps(120):
        a, k, sigma, t, r, q = (mp.mpf(float(x)) for x in (a, k, sigma, t, r, q))
        s, held, owed = sigma * mp.sqrt(t), a * mp.exp(-q * t), k * mp.exp(-r * t)
        d1 = mp.log(held / owed) / s + s / 2
        put = owed * mp.ncdf(s - d1) - held * mp.ncdf(-d1)
        return float(put), float(held * mp.ncdf(d1) - owed * mp.ncdf(d1 - s))


@pytest.mark.parametrize("sigma", [1e-7, 1e-5, 9e-4, 1.1e-3, 0.01, 0.05, 0.4, 2])
def test_prices_keep_nine_digits_from_deep_in_the_money_to_below_1e_minus_30(sigma):
    premiums = []
    for z, (t, r, q) in itertools.product(np.linspace(-13, 13, 27), [(1, 0, 0), (2, 0.03, 0.01)]):
        if sigma < 1e-5 and r:
            continue  # rounding r·T to a float already moves such a price by more than 1e-9
        a = 100 * np.exp(z * sigma * np.sqrt(t) - (r - q) * t)
        put, call = exact(a, 100, sigma, t, r, q)
        assert bp.put_value(a, 100, sigma, t, r, q) == approx(put, rel=1e-9, abs=0)
        assert bp.call_value(a, 100, sigma, t, r, q) == approx(call, rel=1e-9, abs=0)
        premiums.append(put / 100)
    assert min(premiums) < 1e-30


def test_the_put_is_the_discounted_average_shortfall():
    average = oracles.expectation(lambda a: max(95 - a, 0), 100, 0.2, 2, 0.03 - 0.01, [95])
    assert bp.put_value(100, 95, 0.2, 2, 0.03, 0.01) == approx(np.exp(-0.06) * average)


def test_parity_bounds_and_units_on_random_options():
    random = np.random.default_rng(0)
    a, k = 10 ** random.uniform(-3, 3, (2, 5000))
    sigma, t, r, q = random.uniform([0, 0, -0.05, 0], [2, 900, 0.01, 0.01], (5000, 4)).T
    put, call = (f(a, k, sigma, t, r, q) for f in (bp.put_value, bp.call_value))
    assert put + a * np.exp(-q * t) == approx(call + k * np.exp(-r * t), rel=1e-11)
    assert (put >= 0).all() and (call >= 0).all()
    assert bp.put_value(1e9 * a, 1e9 * k, sigma, t, r, q) == approx(1e9 * put, rel=1e-9)


def test_no_risk_and_no_time_give_the_limit():
    assert bp.put_value([90, 95, 100], 95, 0) == approx([5, 0, 0])
    assert bp.call_value([90, 95, 100], 95, 0.2, maturity=0) == approx([0, 0, 5])
    assert bp.put_value(90, 95, 0, rate=0.02) == approx(95 * np.exp(-0.02) - 90)


def test_pricing_a_put_imports_no_plotting_widgets_or_pandas():
    code = "import sys, bankput as bp; bp.put_value(1, 1, 0.1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in loaded
    assert not {"matplotlib", "ipywidgets", "pandas"} & set(loaded)
