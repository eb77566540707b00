"""Lesson 00: the whole idea on one slider."""

import numpy as np

from bankput.explorers.explorer import Explorer
from bankput.explorers.parts import PREMIUM_AXIS, VOLATILITY, bell, cost_words, likelihood_axis
from bankput.explorers.style import GUARANTEE, dot, panels, styled
from bankput.models.merton import merton_cost


@styled
def whole_idea() -> Explorer:
    """Harbour Bank's chances and its fair premium, as its assets get riskier.

    >>> print(whole_idea().reading)
    The guarantee costs 40.7 bp: $4.1m on $1bn of deposits.
    """
    figure, (left, right) = panels(
        "Where the assets may be in a year", "What the guarantee is worth"
    )
    likelihood_axis(left, 55, 160, "Harbour Bank's assets ($m)")
    sigma = np.linspace(0.01, 0.15, 100)
    right.plot(100 * sigma, 1e4 * merton_cost(0.95, sigma**2), color=GUARANTEE)
    right.set(
        xlim=(0, 15), ylim=(0, 400), xlabel="Asset volatility (% a year)", ylabel=PREMIUM_AXIS
    )

    def draw(volatility: float) -> str:
        premium = merton_cost(0.95, volatility**2)
        bell(left, 100, 95, volatility)
        dot(right, 100 * volatility, 1e4 * premium, GUARANTEE)
        return cost_words(premium)

    alt = (
        "A bell curve of next year's assets, shaded where they fall below the deposits, beside "
        "a premium that rises with volatility."
    )
    return Explorer(figure, draw, alt, volatility=VOLATILITY)
