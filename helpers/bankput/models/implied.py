"""The assets implied by the market value of equity, for a given asset volatility."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from bankput.models.inputs import POSITIVE, RATE, VOLATILITY, Array, Values, checked


def implied_assets(
    equity: ArrayLike,
    liabilities: ArrayLike,
    asset_volatility: ArrayLike,
    maturity: ArrayLike = 1,
    rate: ArrayLike = 0,
) -> Values:
    """The assets at which a call struck at `liabilities` is worth `equity`.

    >>> round(implied_assets(equity=5.3863, liabilities=95, asset_volatility=0.05), 3)
    100.0
    """
    (market, owed, sigma, t, r), layout = checked(
        equity=(equity, POSITIVE),
        liabilities=(liabilities, POSITIVE),
        asset_volatility=(asset_volatility, VOLATILITY),
        maturity=(maturity, POSITIVE),
        rate=(rate, RATE),
    )
    strike = owed * np.exp(-r * t)
    cover = implied_cover(market / strike, np.maximum(sigma * np.sqrt(t), 1e-100))
    return layout.restore(strike * np.exp(cover))


def implied_cover(e: Values, s: Values, guess: Array | None = None) -> Array:
    """Return ln(A/K), given e = E/K and s = σ√T, with K the discounted strike. Unchecked.

    >>> round(float(np.exp(implied_cover(0.05, 0.001))), 6)
    1.05
    """
    # The logarithm of a call is concave in ln A, so after one step Newton's method climbs to the
    # root from below. The floor, from N(d1) > e / (1 + e), keeps that step from underflowing.
    half = s / 2
    floor = np.maximum(np.log(e), -s * (np.sqrt(2 * np.log1p(1 / e)) + half))
    x = np.log1p(e) if guess is None else np.minimum(np.maximum(guess, floor), np.log1p(e))
    for _ in range(100):
        d1 = x / s + half
        # The call in its two parts, since the first is also the slope that Newton needs.
        holding = np.exp(x) * ndtr(d1)
        call = holding - ndtr(d1 - s)
        miss = np.log(call / e)
        x = np.maximum(x - miss * call / holding, floor)
        if np.abs(miss).max(initial=0) < 1e-6:  # the step just taken squares this error
            return x
    raise ValueError("No assets fit this equity. Check that equity and liabilities share a unit.")
