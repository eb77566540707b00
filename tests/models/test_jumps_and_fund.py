import numpy as np
import pytest
from pytest import approx

import bankput as bp
from bankput.models.fund import simulate_fund
from tests import oracles


def test_the_jump_put_against_simulation():
    random, n = np.random.default_rng(0), 1_000_000
    jumps = random.poisson(0.4 * 2, n)
    log_jumps = random.normal(jumps * (np.log(0.9) - 0.08**2 / 2), np.sqrt(jumps) * 0.08)
    log_rest = random.normal((0.03 + 0.4 * 0.1 - 0.05**2 / 2) * 2, 0.05 * np.sqrt(2), n)
    assets = 100 * np.exp(log_jumps + log_rest - 0.06)
    assert assets.mean() == approx(100, rel=1e-3)
    paid = np.maximum(95 * np.exp(-0.06) - assets, 0)
    jump = {"jump_frequency": 0.4, "jump_size": -0.1, "jump_volatility": 0.08}
    assert bp.jump_put(100, 95, 0.05, 2, 0.03, **jump) == approx(
        paid.mean(), abs=3 * paid.std() / 1e3
    )


def test_without_jumps_it_is_the_plain_put():
    values = bp.jump_put(100, 95, 0.05, jump_frequency=[0, 300], jump_size=[-0.5, 0])
    assert values == approx(oracles.put(100, 95, 0.05))
    with pytest.raises(ValueError, match="jump_size.*-0.1 for a 10% fall"):
        bp.jump_put(100, 95, 0.05, jump_frequency=1, jump_size=-10)


def test_correlation_leaves_the_average_loss_and_widens_the_spread():
    fair = oracles.cost(0.95, 0.05**2)
    square = oracles.expectation(lambda a: max(1 - a / 95, 0) ** 2, 100, 0.05, kinks=[95])
    alone = np.sqrt(square - fair**2)
    apart, half, together = (simulate_fund(0.95, 0.05, c, 25, 40_000) for c in (0, 0.5, 1))
    for losses in (apart, half, together):
        assert losses.mean() == approx(fair, abs=3 * losses.std() / 200)
    assert (apart.std(), together.std()) == approx((alone / 5, alone), rel=0.03)
    assert apart.std() < half.std() < together.std()
