"""Textbook formulas and numerical integrals that share no code with the package."""

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import ndtr


def bell(z):
    return np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)


def d1(a, k, sigma, t=1, r=0):
    return (np.log(a / k) + (r + sigma**2 / 2) * t) / (sigma * np.sqrt(t))


def put(a, k, sigma, t=1, r=0):
    x = d1(a, k, sigma, t, r)
    return k * np.exp(-r * t) * ndtr(sigma * np.sqrt(t) - x) - a * ndtr(-x)


def call(a, k, sigma, t=1, r=0):
    x = d1(a, k, sigma, t, r)
    return a * ndtr(x) - k * np.exp(-r * t) * ndtr(x - sigma * np.sqrt(t))


def cost(d, tau):
    return put(1, d, np.sqrt(tau)) / d


def expectation(payoff, a, sigma, t=1, growth=0, kinks=()):
    """The average of a payoff over lognormal assets, by quadrature."""
    s, mean = sigma * np.sqrt(t), np.log(a) + (growth - sigma**2 / 2) * t
    points = [(np.log(kink) - mean) / s for kink in kinks]
    return quad(lambda z: payoff(np.exp(mean + s * z)) * bell(z), -12, 12, points=points)[0]


def assets(equity, k, sigma, t=1):
    return brentq(lambda a: call(a, k, sigma, t) - equity, equity, 1.01 * (equity + k), xtol=1e-13)


def ronn_verma(equity, sigma_e, k, t=1):
    """Assets and their volatility, by one search inside another."""

    def miss(sigma):
        a = assets(equity, k, sigma, t)
        return sigma * a * ndtr(d1(a, k, sigma, t)) - sigma_e * equity

    sigma = brentq(miss, 0.9 * sigma_e * equity / (equity + k), sigma_e, xtol=1e-14)
    return assets(equity, k, sigma, t), sigma


def braun(a, sigma, k):
    """Braun's note 8 and equation 5, with a search in place of the closed form."""
    x = (a - k) / (a * sigma)
    if x >= 4.38208:
        percent = 0.04594783 / (x - 3.90965221) ** 2.21549399
    else:
        percent = 100.00091548 - 44.39572746 * x + 4.9361389 * x**2
    adjusted = brentq(lambda s: ndtr(s - d1(a, k, s)) - percent / 100, 1e-4, 20, xtol=1e-14)
    return percent / 100, adjusted, put(a, k, adjusted) / k
