"""European puts and calls (Black and Scholes; equations 2 and 4 of Merton 1977)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, ndtr

from bankput.models.inputs import (
    NON_NEGATIVE,
    POSITIVE,
    RATE,
    VOLATILITY,
    Array,
    Layout,
    Values,
    checked,
)


def put_value(
    assets: ArrayLike,
    strike: ArrayLike,
    volatility: ArrayLike,
    maturity: ArrayLike = 1,
    rate: ArrayLike = 0,
    dividend_yield: ArrayLike = 0,
) -> Values:
    """Value today of the right to sell `assets` for `strike` in `maturity` years.

    With the bank's liabilities as the strike, this is the value of guaranteeing them.

    >>> round(put_value(1_000_000, 500_000, volatility=0.40, rate=0.03), 2)
    3840.4
    """
    terms, layout = checked_option(assets, strike, volatility, maturity, rate, dividend_yield)
    a, k, sigma, t, r, q = terms
    cover = log_ratio(a, k) + (r - q) * t
    return layout.restore(k * np.exp(-r * t) * unit_put(cover, sigma * np.sqrt(t)))


def call_value(
    assets: ArrayLike,
    strike: ArrayLike,
    volatility: ArrayLike,
    maturity: ArrayLike = 1,
    rate: ArrayLike = 0,
    dividend_yield: ArrayLike = 0,
) -> Values:
    """Value today of the right to buy `assets` for `strike` in `maturity` years.

    With the bank's liabilities as the strike, this is the value of its equity.

    >>> round(call_value(100, 95, volatility=0.05), 4)
    5.3863
    """
    terms, layout = checked_option(assets, strike, volatility, maturity, rate, dividend_yield)
    a, k, sigma, t, r, q = terms
    cover = log_ratio(a, k) + (r - q) * t
    # The right to buy the assets for the strike is the right to sell the strike for the assets.
    return layout.restore(a * np.exp(-q * t) * unit_put(-cover, sigma * np.sqrt(t)))


def checked_option(
    assets: ArrayLike,
    strike: ArrayLike,
    volatility: ArrayLike,
    maturity: ArrayLike,
    rate: ArrayLike,
    dividend_yield: ArrayLike,
) -> tuple[list[Array], Layout]:
    """Check the six terms that every option shares, and return them as arrays, in order.

    >>> checked_option([100, 110], 95, 0.05, 1, 0, 0)[1].shape
    (2,)
    """
    return checked(
        assets=(assets, POSITIVE),
        strike=(strike, POSITIVE),
        volatility=(volatility, VOLATILITY),
        maturity=(maturity, NON_NEGATIVE),
        rate=(rate, RATE),
        dividend_yield=(dividend_yield, RATE),
    )


def log_ratio(top: Values, bottom: Values) -> Array:
    """Return ln(top / bottom), keeping every digit when the two are close.

    >>> round(float(log_ratio(100.0, 95.0)), 6)
    0.051293
    """
    gap = top - bottom
    return np.copysign(np.log1p(np.abs(gap) / np.minimum(top, bottom)), gap)


def distance(cover: Values, deviation: Values) -> Array:
    """Return d2, whose N(-d2) is the chance that the assets end below the strike. Unchecked.

    `cover` is ln(expected assets at maturity / strike) and `deviation` is σ√T.

    >>> round(float(distance(np.log(2) + 0.03, 0.4)), 4)
    1.6079
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        d2 = np.divide(cover, deviation) - deviation / 2
    # With no risk, assets that exactly equal the strike pay it in full.
    return np.where((cover == 0) & (deviation == 0), np.inf, d2)


def call_delta(cover: Values, deviation: Values) -> Values:
    """Return N(d1), what a call gains per unit of assets. Unchecked; see `distance`.

    >>> round(float(call_delta(np.log(100 / 95), 0.05)), 4)
    0.8533
    """
    return ndtr(distance(cover, deviation) + deviation)


def normal_density(z: Values) -> Array:
    """Return the height of the standard normal bell curve. Unchecked.

    >>> round(float(normal_density(0.0)), 4)
    0.3989
    """
    return np.exp(-z * z / 2) / np.sqrt(2 * np.pi)


def unit_put(cover: Values, deviation: Values) -> Array:
    """Return a put's value per unit of its discounted strike. Unchecked; see `distance`.

    This is N(-d2) - exp(cover) N(-d1), the one option formula behind every model here.

    >>> round(float(unit_put(-np.log(0.95), np.sqrt(0.003))), 5)
    0.00528
    """
    # In the money, a put is its sure part plus a mirrored put that is out of the money.
    # Both are positive, so nothing cancels.
    short = np.minimum(cover, 0)
    return np.exp(short) * _out_of_the_money(np.abs(cover), deviation) - np.expm1(short)


def _out_of_the_money(cover: Values, s: Values) -> Array:
    """Use φ(d2) [M(d2) - M(d1)], with M the Mills ratio.

    For a sound bank the textbook terms are tiny and almost equal. Taking out their common factor
    leaves two numbers of ordinary size, so a premium of 1e-30 keeps its digits.
    """
    d2 = np.minimum(distance(cover, s), 40)  # φ(40) is zero in floating point
    safe = np.maximum(d2, -30)  # below it M overflows, and the put is worth the whole strike
    gap = _mills(safe) - _mills(d2 + s)
    if np.count_nonzero(s < 1e-3):
        # Even the two ratios cancel here, so expand their difference about the midpoint.
        m = d2 + s / 2
        slope = 1 - m * _mills(m)
        gap = np.where(s < 1e-3, s * (slope + s * s * ((m * m + 3) * slope - 1) / 24), gap)
    value = normal_density(safe) * gap
    return np.where(d2 < -8, ndtr(-d2), value) if np.count_nonzero(d2 < -8) else value


def _mills(z: Array) -> Array:
    return np.sqrt(np.pi / 2) * erfcx(z / np.sqrt(2))
