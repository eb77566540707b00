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


DATED = bp.simulate_bank(days=300).equity
INDEXES = {
    "short year": lambda days: days.strftime("%d %b %y"),
    "SAS": lambda days: days.strftime("%d%b%y").str.upper(),
    "Chinese": lambda days: [f"{day.year}年{day.month}月{day.day}日" for day in days],
    "text": lambda days: days.strftime("%Y-%m-%d"),
    "day first": lambda days: days.strftime("%d/%m/%Y"),
    "month names": lambda days: days.strftime("%b %d, %Y"),
    "offsets": lambda days: days.tz_localize("America/New_York").astype(str),
    "whole numbers": lambda days: days.strftime("%Y%m%d").astype(int),
    "dates": lambda days: pd.Index(days.date),
    "periods": lambda days: days.to_period("D"),
    "two levels": lambda days: pd.MultiIndex.from_product([["HB"], days]),
}


@pytest.mark.parametrize("kind", INDEXES)
def test_order_and_frequency_are_read_from_any_index_of_dates(kind):
    equity = DATED.set_axis(INDEXES[kind](DATED.index))
    assert bp.duan(equity, 92).premium == bp.duan(DATED.to_numpy(), 92).premium
    for model in (bp.equity_volatility, lambda x: bp.duan(x, 92)):
        with pytest.raises(ValueError, match="oldest to newest"):
            model(equity.iloc[::-1])
    weekly = equity.iloc[::5]
    with pytest.warns(bp.InputWarning, match="weekly"):
        found = bp.duan(weekly, 92).premium, bp.equity_volatility(weekly)
    assert found[0] == bp.duan(weekly.to_numpy(), 92, periods_per_year=52).premium
    assert found[1] == pytest.approx(np.diff(np.log(weekly)).std(ddof=1) * 52**0.5)


@pytest.mark.parametrize("form", ["%b-%y", "%Y%m", "%Y-%m"])
def test_months_are_known_by_their_labels(form):
    monthly = DATED[:60].set_axis(pd.date_range("2026", periods=60, freq="ME").strftime(form))
    with pytest.warns(bp.InputWarning, match="monthly"):
        found = bp.equity_volatility(monthly)
    assert found == pytest.approx(np.diff(np.log(monthly)).std(ddof=1) * 12**0.5)


def test_a_stated_frequency_is_obeyed_and_doubted_only_if_the_dates_contradict_it():
    weekly = DATED.iloc[::5]
    right = bp.equity_volatility(weekly, periods_per_year=52)
    with pytest.warns(bp.InputWarning, match="periods_per_year is 252, but the rows are weekly"):
        stated = bp.equity_volatility(weekly, periods_per_year=252)
    assert stated == pytest.approx(right * (252 / 52) ** 0.5)


def test_labels_that_are_not_dates_are_left_alone():
    for index in (range(300, 0, -1), [f"day {i}" for i in range(300)]):
        assert bp.equity_volatility(DATED.set_axis(index)) == bp.equity_volatility(DATED)


def test_a_frame_of_one_column_is_a_series():
    frame, sigma = DATED.to_frame(), np.full(300, 0.5)
    wanted = bp.ronn_verma(DATED, sigma, 92).premium
    pd.testing.assert_series_equal(bp.ronn_verma(frame, sigma, 92).premium, wanted)
    assert bp.duan(frame, np.full(300, 92)).premium == bp.duan(DATED, 92).premium
    assert bp.rolling_ronn_verma(frame, 92).premium.shape == (210,)


def test_monthly_averages_take_dates_written_as_text():
    text = DATED.set_axis(INDEXES["text"](DATED.index))
    found, wanted = (bp.rolling_ronn_verma(x, 92, monthly=True).premium for x in (text, DATED))
    assert found.tolist() == wanted.tolist()
