import dataclasses

import numpy as np
import pandas as pd
import pytest

import bankput as bp

DATES = pd.bdate_range("2008-09-10", periods=4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bp.put_value(-1, 95, 0.05), "assets must be positive, but it is -1"),
        (lambda: bp.put_value(100, np.inf, 0.05), "strike must be positive.*finite"),
        (lambda: bp.put_value(100, 95, [0.1, -0.1]), "volatility.*row 1 is -0.1"),
        (lambda: bp.put_value(100, 95, "5%"), "volatility must be a number.*'5%'"),
        (lambda: bp.put_value(100, 95, None), "volatility must be a number"),
        (lambda: bp.put_value(100, 95, ...), "volatility must be a number"),
        (lambda: bp.put_value([1, 2], [1, 2, 3], 0.1), "strike has 3 values but assets has 2"),
        (lambda: bp.put_value([[1, 1], [1, 0]], 1, 0.1), r"position \(1, 1\)"),
        (lambda: bp.ronn_verma(5, 0.5, 95, forbearance=97), "forbearance.*0.97"),
        (
            lambda: bp.ronn_verma(5, pd.Series([0.5, 0.5, 0.5, np.nan], DATES), 95),
            r"equity_volatility must be positive, but row 3 \(2008-09-15\) is nan.*dropna",
        ),
        (
            lambda: bp.put_value(pd.Series([1, 2]), pd.Series([1, 2], [1, 0]), 0.1),
            "different indexes",
        ),
        (lambda: bp.equity_volatility([5, 5, 5, 5]), "constant"),
        (lambda: bp.equity_volatility([5, 6, 7], window=90), "too few days: 3.*91"),
        (lambda: bp.equity_volatility(pd.Series([4, 5, 6, 7], DATES[::-1])), "oldest to newest"),
        (lambda: bp.rolling_volatility([5, 6, 7, 8], window=2.5), "window must be a whole"),
    ],
)
def test_bad_input_names_the_argument_the_place_and_the_remedy(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bp.ronn_verma(10, 35, 100), "equity_volatility looks like a percentage.*0.35"),
        (lambda: bp.put_value(100, 95, 5), "volatility looks like a percentage.*0.05"),
        (lambda: bp.put_value(100, 95, 0.1, rate=3), "rate looks like a percentage"),
        (lambda: bp.merton_cost(95, 0.003), "d looks like a percentage"),
        (lambda: bp.ronn_verma(8, 0.3, 100_000), "same unit"),
        (lambda: bp.ronn_verma(8_000, 0.3, 100), "same unit"),
    ],
)
def test_a_likely_slip_warns_at_the_callers_line(call, message):
    with pytest.warns(bp.InputWarning, match=message) as caught:
        call()
    assert caught[0].filename == __file__


def test_scalars_give_floats_and_an_index_comes_back():
    assert type(bp.put_value(100, 95, 0.05)) is float
    assert bp.put_value([[100], [110]], [90, 95, 99], 0.05).shape == (2, 3)
    fit = bp.ronn_verma(pd.Series([5, 6, 7, 8], DATES), 0.5, 95)
    assert fit.premium.index.equals(DATES)
    assert fit.to_frame().premium.equals(fit.premium)
    table = pd.DataFrame({"one": [100, 110], "other": [99, 98]})
    assert list(bp.put_value(table, 95, 0.05)) == ["one", "other"]


def test_results_are_frozen_and_show_their_units():
    fit = bp.ronn_verma(2.5, 1.8, 613)
    assert "335.9 bp" in repr(fit) and "335.9 bp" in fit._repr_html_()
    assert fit.to_frame().shape == (1, 4)
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.premium = 0
