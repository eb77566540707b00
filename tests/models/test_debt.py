import numpy as np
from pytest import approx

import bankput as bp
from tests import oracles


def test_the_class_problem_as_printed():
    banks = bp.risky_debt(1_000_000, [500_000, 800_000], 0.4, rate=0.03, drift=0.15)
    printed = bp.load_table("two_banks").drop(columns="bank")
    for name in printed:
        scale = 1 if name in ("debt", "put") else 100
        assert (scale * getattr(banks, name)).round(2).tolist() == printed[name].tolist()
    assert banks.put.mean() == approx(29_781.14, abs=0.005)
    assert banks.put.mean() - banks.put[0] == approx(25_940.74, abs=0.005)
    assert banks.debt + banks.equity == approx(1_000_000)


def test_debt_and_real_default_probability_by_integration():
    bank = bp.risky_debt(100, 120, 0.3, maturity=4, rate=0.02, drift=0.08)
    paid = oracles.expectation(lambda a: min(a, 120), 100, 0.3, 4, 0.02, [120])
    assert bank.debt == approx(np.exp(-0.08) * paid)
    assert bank.debt * np.exp(4 * bank.yield_to_maturity) == approx(120)
    fails = oracles.expectation(lambda a: a < 120, 100, 0.3, 4, 0.08, [120])
    assert bank.real_default_probability == approx(fails)


def test_limits():
    assert np.isnan(bp.risky_debt(100, 95, 0.05).real_default_probability)
    due = bp.risky_debt([100, 95, 90], 95, 0.05, maturity=0)
    assert due.debt == approx([95, 95, 90])
    assert due.spread.tolist() == [0, 0, np.inf]
    assert 0 < bp.risky_debt(100, 50, 0.05).spread < 1e-40
    assert bp.risky_debt(1e-20, 1, 0.05).spread == approx(np.log(1e20))
