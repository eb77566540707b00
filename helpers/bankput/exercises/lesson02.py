"""Checks for lesson 02: the seven questions of the class problem, and two more."""

import numpy as np

from bankput.exercises.kinds import Exercise, Function, Judgement, Number
from bankput.models.debt import risky_debt
from bankput.models.options import put_value

_FACE = np.array([500_000, 800_000])
_BANKS = risky_debt(1e6, _FACE, 0.4, rate=0.03, drift=0.15)
_SAFE = _BANKS.debt + _BANKS.put
_NOT_THE_PUT = {
    "That is the call, the value of the equity. You want the put.": _BANKS.equity,
    "That is per dollar of deposits. Give dollars.": _BANKS.put / _SAFE,
    "That leaves out the interest rate.": put_value(1e6, _FACE, 0.4),
    "That uses μ. A price uses the riskless rate r.": put_value(1e6, _FACE, 0.4, rate=0.15),
    "That is the payment in a default, without the assets that are recovered.": (
        _SAFE * _BANKS.default_probability
    ),
}

EXERCISES: dict[str, Exercise] = {
    "2.1": Number(
        _BANKS.debt,
        "Each is a safe deposit less a put.",
        {
            "Those are safe deposits. Subtract the put.": _SAFE,
            "Discount the face value before you subtract the put.": _FACE - _BANKS.put,
            "Subtract the put: the depositors have sold it.": _SAFE + _BANKS.put,
        },
        tolerance=2e-4,
    ),
    "2.2": Number(_BANKS.put, "Leverage alone makes that difference.", _NOT_THE_PUT, 0.01),
    "2.3a": Number(
        _BANKS.default_probability,
        "These are the probabilities inside the price.",
        {
            "Those are the real probabilities. Use r, not μ.": _BANKS.real_default_probability,
            "Those are the chances of surviving. Use N(-d2).": 1 - _BANKS.default_probability,
        },
    ),
    "2.3b": Number(
        _BANKS.real_default_probability,
        "Assets that grow faster fail less often.",
        {
            "Those are the risk-neutral ones. Replace r with μ.": _BANKS.default_probability,
            "Log assets grow at μ − σ²/2, not at μ.": (
                risky_debt(1e6, _FACE, 0.4, drift=0.15 + 0.4**2 / 2).real_default_probability
            ),
        },
    ),
    "2.4a": Number(
        _BANKS.yield_to_maturity,
        "These are promised returns, not expected ones.",
        {
            "That is a simple return. Take the logarithm.": _FACE / _BANKS.debt - 1,
            "Those are the spreads. The yield includes r.": _BANKS.spread,
        },
    ),
    "2.4b": Number(
        _BANKS.spread,
        "Depositors charge Bank 2 over nine times as much for risk.",
        {"Those are the yields. Subtract r.": _BANKS.yield_to_maturity},
    ),
    "2.5": Number(_BANKS.put, "The fair premium is the value of the put.", _NOT_THE_PUT, 0.01),
    "2.6": Number(
        np.log(_FACE[1] / _SAFE[1]),
        "Both banks now borrow at the riskless rate.",
        {
            "That is the uninsured yield. Who bears the loss now?": _BANKS.yield_to_maturity[1],
            "Rates here are continuously compounded. Take the logarithm.": np.expm1(0.03),
            "That is the spread. Safe deposits still earn interest.": 0,
        },
    ),
    "2.7": Number(
        _BANKS.put.mean() - _BANKS.put[0],
        "Bank 2 underpays by the same amount.",
        {
            "That is the flat premium. Subtract what Bank 1 should pay.": _BANKS.put.mean(),
            "That is the gap between the fair premiums. Bank 1 pays half of it.": np.ptp(
                _BANKS.put
            ),
        },
    ),
    "2.8": Function(
        lambda face_value, volatility, fee: put_value(1e6, face_value, volatility, 1, 0.03) - fee,
        [(500_000, 0.4, 30_000), (800_000, 0.6, 30_000), (900_000, 0.2, 0)],
        "The solution below shows how to put it on sliders.",
        {
            "Subtract the fee.": lambda face, s, fee: put_value(1e6, face, s, 1, 0.03),
            "That leaves out the interest rate.": lambda face, s, fee: (
                put_value(1e6, face, s) - fee
            ),
        },
    ),
    "2.9": Judgement(
        "b",
        {
            "a": "The fee is below the market value of the put, so the owners gain the difference.",
            "b": "Breaking even on average is not the same as charging the market price of risk.",
            "c": "The fee equals the real average payout, so on average the fund loses nothing.",
        },
    ),
}
