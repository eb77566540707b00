import mpmath as mp
import numpy as np
import pytest
from pytest import approx

import bankput as bp

TABLE = bp.load_table("merton_table_1")


def exact(d, tau):
    h1 = (mp.log(d) - tau / 2) / mp.sqrt(tau)
    return mp.ncdf(h1 + mp.sqrt(tau)) - mp.ncdf(h1) / d


def test_all_42_printed_rows():
    assert len(TABLE) == 42
    assert bp.merton_cost(TABLE.d, TABLE.tau).round(5).tolist() == TABLE.cost.tolist()


def test_the_rows_are_the_grid_points_above_one_basis_point():
    grid = {(d, tau) for d in TABLE.d for tau in TABLE.tau if bp.merton_cost(d, tau) > 1e-4}
    assert grid == set(zip(TABLE.d, TABLE.tau, strict=True))


@pytest.mark.parametrize(("d", "tau"), [(0.95, 0.003), (1, 1e-5), (1.2, 0.1), (0.85, 0.0002)])
def test_cost_and_both_derivatives_against_mpmath(d, tau):
    with mp.workdps(80):
        point = mp.mpf(d), mp.mpf(tau)
        wanted = [float(mp.diff(exact, point, order)) for order in [(0, 0), (1, 0), (0, 1)]]
    slopes = bp.merton_sensitivities(d, tau)
    assert [bp.merton_cost(d, tau), slopes.to_d, slopes.to_tau] == approx(wanted, rel=1e-9, abs=0)


def test_slopes_with_no_variance():
    slopes = bp.merton_sensitivities([0.9, 1, 1.25], 0)
    assert slopes.to_d == approx([0, 0.5, 0.64])
    assert slopes.to_tau.tolist() == [0, np.inf, 0]


def test_inverses_recover_their_inputs_even_far_in_the_tail():
    random = np.random.default_rng(1)
    d, tau = random.uniform(0.7, 1.02, 500), 10 ** random.uniform(-3.3, 0, 500)
    cost = bp.merton_cost(d, tau)
    assert cost.min() < 1e-30
    assert bp.implied_d(cost, tau) == approx(d, rel=1e-10)
    assert bp.implied_tau(cost, d) == approx(tau, rel=1e-8)


def test_no_variance_makes_an_insolvent_bank_cheap():
    with pytest.raises(ValueError, match="at least 1 - 1/d"):
        bp.implied_tau(0.01, 1.25)


def test_the_loan_guarantee_form_agrees_with_equation_6():
    spread = bp.risky_debt(100, 120, 0.25, maturity=10, rate=0.04).spread
    assert bp.loan_guarantee_cost(spread, 10) == approx(float(exact(1.2 * np.exp(-0.4), 0.625)))
