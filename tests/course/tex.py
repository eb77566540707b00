"""Evaluate the little TeX that the formula sheet uses, so that the page itself is tested."""

import re

import numpy as np
from scipy.stats import norm

FUNCTIONS = {
    "N": norm.cdf,
    "N'": norm.pdf,
    r"\ln": np.log,
    r"\sqrt": np.sqrt,
    r"\min": min,
    r"\max": max,
    **dict.fromkeys([r"\sum_t", r"\sum_i", r"\sum_n"], np.sum),
}
BRACKETS = {"(": ")", "[": "]", "{": "}"}


def evaluate(tex, symbols):
    """Work out `tex`. `symbols` maps each symbol, as it is typed, to a value or a function."""
    known = {**FUNCTIONS, "e": np.e, r"\pi": np.pi, **symbols}
    names = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    bare = re.sub(r"\\left|\\right|\\[, ]", " ", tex)
    tokens = re.findall(rf"{names}|\\[a-z]+|[\d.]+|\S", bare) + ["end"]

    def take(token):
        return tokens[0] == token and tokens.pop(0)

    def total():
        value = 0 if tokens[0] == "-" else product()
        while sign := take("+") or take("-"):
            value = value + product() * (1 if sign == "+" else -1)
        return value

    def product():
        value = power()
        while tokens[0] not in ("+", "-", ",", "end", *BRACKETS.values()):
            value = value / power() if take("/") else value * power()
        return value

    def power():
        value = atom()
        return value ** atom() if take("^") else value

    def atom():
        token = tokens.pop(0)
        if token in BRACKETS:
            values = [total()]
            while take(","):
                values.append(total())
            assert take(BRACKETS[token]), f"{token} is not closed in {tex}"
            return values if len(values) > 1 else values[0]
        if token == r"\frac":
            return atom() / atom()
        value = float(token) if token[0].isdigit() else known[token]
        return value(atom()) if callable(value) else value

    value = total()
    assert tokens == ["end"], f"{tokens} is left over in {tex}"
    return value
