"""Checks for lesson 03: equation 6, its slope, its inverse and loan guarantees."""

from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.merton import implied_tau, loan_guarantee_cost, merton_cost
from bankput.models.merton import merton_sensitivities as slopes

EXERCISES: dict[str, Exercise] = {
    "3.1": Number(
        1e4 * merton_cost(230 / 250, 0.08**2 * 0.5),
        "Here d is 0.92 and τ is 0.0032.",
        {
            "You used σ for σ²: τ is a variance.": 1e4 * merton_cost(0.92, 0.08 * 0.5),
            "That is for a whole year. Multiply σ² by T = 0.5.": 1e4 * merton_cost(0.92, 0.08**2),
            "d is deposits over assets, not the reverse.": 1e4 * merton_cost(250 / 230, 0.0032),
        },
    ),
    "3.2": Number(
        400 * loan_guarantee_cost(0.03, 10),
        "That is over a quarter of the loan.",
        {
            "That is for one year. The spread runs for ten.": 400 * loan_guarantee_cost(0.03),
            "Spread times years is only an approximation. Use equation 4′.": 400 * 0.03 * 10,
            "Rates here are continuously compounded: use exp.": 400 * (1 - 1.03**-10),
            "That is the fraction. Multiply by the money raised.": loan_guarantee_cost(0.03, 10),
        },
    ),
    "3.3": Function(
        lambda d, sigma, T: slopes(d, sigma**2 * T).to_tau * 2 * sigma * T,
        [(0.95, 0.05, 2), (0.9, 0.08, 0.5), (1.0, 0.03, 1)],
        "Option traders call this slope vega.",
        {
            "That is the slope in τ. Multiply by 2σT.": lambda d, s, t: slopes(d, s * s * t).to_tau,
            "The slope of σ²T in σ is 2σT: the T is missing.": (
                lambda d, s, t: slopes(d, s * s * t).to_tau * 2 * s
            ),
        },
        tolerance=0.005,  # a numerical slope is a fair answer too
    ),
    "3.4": Number(
        implied_tau(0.001, 0.94) ** 0.5,
        "Any riskier, and the other banks pay for it.",
        {
            "That is the variance τ. Take its square root.": implied_tau(0.001, 0.94),
            "10 bp is 0.001, not 0.1.": implied_tau(0.1, 0.94) ** 0.5,
            "d is deposits over assets: 1 less the capital.": implied_tau(0.001, 0.06) ** 0.5,
        },
    ),
    "3.5": Judgement(
        "c",
        {
            "a": "It cancels only if d is unchanged. What do higher rates do to long bonds?",
            "b": "The deposits also grow faster, which cancels that. Look at the assets.",
            "c": "The assets fall and the deposits do not, so d rises.",
        },
    ),
}
