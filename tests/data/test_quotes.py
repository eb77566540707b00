"""Wrong prices, splits, adjustments and look-alike columns in an invented bank's quotes."""

import numpy as np
import pandas as pd
import pytest

from tests.data.alder import CLOSE, DAYS, SHARES, by_hand, check, priced

ACCOUNTS = "Date,Liabilities,Shares outstanding|2030-12-31,1e10,25e6"
TRADED = np.random.default_rng(0).integers(4e6, 6e6, 60)


@pytest.mark.parametrize(("days", "factor"), [(1, 0.01), (1, 100), (1, 1000), (1, 0.1), (4, 0.01)])
def test_stray_prices_are_named_and_dropped(days, factor):
    wrong = CLOSE.copy()
    wrong.iloc[40 : 40 + days] *= factor
    check(priced(wrong), str(DAYS[40].date()), by_hand(CLOSE.drop(DAYS[40 : 40 + days])))


@pytest.mark.parametrize("first", [20, 59])
def test_a_lasting_change_from_pence_to_pounds_is_refused(first):
    with pytest.raises(ValueError, match=f"{DAYS[first].date()}, so its unit probably changes"):
        priced(CLOSE.where(DAYS[first] <= DAYS, CLOSE * 100))


def test_a_crash_with_a_rebound_stays():
    wild = CLOSE * np.append(np.ones(55), [0.7, 0.25, 0.5, 0.3, 0.35])
    check(priced(wild), wanted=by_hand(wild))


def test_adjusted_prices_are_noticed_in_any_language():
    frame = pd.DataFrame(dict.fromkeys(["Açılış", "Yüksek", "Düşük", "Kapanış"], CLOSE * 0.91357))
    assert "probably adjusted" in priced(frame).warnings[0]


def test_a_later_split():
    later = pd.Series([4.02, 3.98], pd.bdate_range("2031-01-02", periods=2))
    prices = pd.concat([CLOSE / 5, later]).to_frame("Close").assign(splits=[0] * 61 + [5])
    counts = "Date,Shares|2030-09-30,{}|2031-03-31,125e6"
    for before in (SHARES, 5 * SHARES):
        check(priced(prices, shares=counts.format(before), end="2030"))
    check(priced(prices, shares="Date,Shares|2030-09-30,25e6", end="2030"), "restated already")
    check(priced(prices, shares=5 * SHARES, end="2030"), "must be that after it")
    unmarked = priced(prices.Close, shares=counts.format(SHARES), end="2030")
    assert "multiplied by 5" in unmarked.warnings[0]


def test_a_split_that_the_file_shows_is_undone():
    ratio = np.where(DAYS[30] > DAYS, 2, 1)
    check(priced((CLOSE * ratio).to_frame().assign(splitFactor=1 + (DAYS[30] == DAYS))))


@pytest.mark.parametrize(
    ("where", "factor", "day"),
    [
        (slice(30), 2.5, 30),
        (slice(30), 1.4, 30),
        (slice(1), 0.12, 1),
        (slice(30, 31), 1.33, 30),
        (slice(30, 33), 0.5, 30),
    ],
)
def test_a_jump_that_decides_the_volatility_is_named(where, factor, day):
    wrong = CLOSE.copy()
    wrong.iloc[where] *= factor
    check(priced(wrong), str(DAYS[day].date()), by_hand(wrong))


def test_a_confirmed_jump_and_a_crash_on_the_last_day_are_not_warned_of():
    fallen = CLOSE * np.where(DAYS[30] > DAYS, 2.5, 1)
    check(priced(fallen, splits={DAYS[30]: 1}), wanted=by_hand(fallen))
    crash = CLOSE * np.append(np.ones(59), 0.4)
    check(result := priced(crash), wanted=by_hand(crash))
    assert "taken as real" in " ".join(result.notes)
    day = {"Open": CLOSE, "High": CLOSE + 0.1, "Low": CLOSE - 0.1, "Close": crash.round(2)}
    check(priced(pd.DataFrame(day)), "outside that day's range", by_hand(crash))
    check(priced(pd.DataFrame(day | {"Low": crash - 0.1})), wanted=by_hand(crash))


def test_a_last_market_capitalisation_that_leaps_without_the_price():
    frame = CLOSE.to_frame().assign(cap=CLOSE * SHARES * np.append(np.ones(59), 0.1))
    assert "-90% on 2030-12-31" in priced(frame, shares=None).warnings[0]


@pytest.mark.parametrize("ratio", [1.25, 4 / 3, 2.5, 0.1])
def test_an_adjusted_close_shows_a_split(ratio):
    raw = CLOSE * np.where(DAYS[30] > DAYS, ratio, 1)
    check(priced(pd.DataFrame({"Close": raw, "Adj Close": 0.9 * CLOSE})))


@pytest.mark.parametrize(("header", "before"), [("splitFactor", 1.05), ("Stock Splits", 1)])
def test_a_small_stock_dividend_follows_the_sources_habit(header, before):
    frame = (CLOSE * np.where(DAYS[30] > DAYS, before, 1)).to_frame()
    frame = frame.assign(**{header: np.where(DAYS[30] == DAYS, 1.05, 1), "Adj Close": CLOSE})
    check(priced(frame))


@pytest.mark.parametrize("row", ["2031-01-03,10.1,2:1", "2031-01-03,2:1 Stock Splits,"])
def test_a_later_split_in_words(row):
    prices = (CLOSE / 2).to_frame().assign(Splits="").to_csv() + f"{row}|2031-01-06,10,"
    result = priced(prices, ACCOUNTS, None, end="2030")
    check(result, "adjusted for a split of 2 for 1 on 2031-01-03")


@pytest.mark.parametrize("header", ["No.of Shares", "Number of Shares"])
def test_the_number_of_shares_traded_is_not_the_number_that_exist(header):
    quotes = CLOSE.to_frame().assign(**{header: TRADED})
    check(priced(quotes, ACCOUNTS, None))
    check(priced(quotes.assign(**{header: SHARES}), shares=None))
    with pytest.raises(ValueError, match="no share count was found"):
        priced(quotes, shares=None)


def test_issued_shares_beside_treasury_shares_are_doubted():
    sheet = "Date,Liabilities,Share Issued,Treasury Shares Number|2030-12-31,1e10,25e6,1e6"
    check(priced(liabilities=sheet, shares=None), "holds itself")


@pytest.mark.parametrize(
    ("ours", "other"), [("Share price", "Index close"), ("Last Price", "Official close")]
)
def test_a_known_price_outranks_a_guess(ours, other):
    check(priced(pd.DataFrame({other: CLOSE.shift().bfill(), ours: CLOSE})))


@pytest.mark.parametrize(
    "header", ["Total Traded Quantity", "流通市值", "Free float market cap", "Enterprise Value"]
)
def test_what_is_no_price_is_refused(header):
    with pytest.raises(ValueError, match="not a share price"):
        priced(CLOSE.rename(header))


def test_a_market_capitalisation_with_the_banks_name_is_not_multiplied_by_shares():
    check(priced((CLOSE * 25).rename("ALDR Market Cap (USD m)"), ACCOUNTS, None))
    check(priced((CLOSE * 25).rename("Market cap (close, $m)"), ACCOUNTS, None), "not a name")


def test_the_value_of_something_else_does_not_outrank_price_times_shares():
    frame = CLOSE.to_frame().assign(**{"Sector market cap": CLOSE * 1e8, "Shares": SHARES})
    check(priced(frame, shares=None))
    classes = "Date,Liabilities,H shares outstanding,Total shares|2030-12-31,1e10,6e6,25e6"
    check(priced(liabilities=classes, shares=None))


def test_a_dropped_price_can_be_put_back():
    real = CLOSE * np.where(DAYS[40] == DAYS, 0.3, 1)
    check(priced(real, splits={DAYS[40]: 1}), wanted=by_hand(real))


def test_a_split_that_may_be_a_dividend_is_warned_of_when_it_changes_the_count():
    frame = pd.DataFrame({"Close": CLOSE * np.where(DAYS[30] > DAYS, 1.25, 1), "Adj Close": CLOSE})
    counts = "Date,Shares|2030-09-30,{}"
    check(priced(frame, shares=counts.format(20e6)), "If it was a dividend")
    kept = priced(frame, shares=counts.format(SHARES), splits={DAYS[30]: 1})
    check(kept, wanted=by_hand(frame.Close))


@pytest.mark.parametrize("sort", [False, True])
def test_dates_that_a_spreadsheet_swapped_are_refused(sort):
    swapped = CLOSE.set_axis([f"{d:%Y-%d-%m}" if d.day <= 12 else f"{d:%Y-%m-%d}" for d in DAYS])
    with pytest.raises(ValueError, match="swapped"):
        priced(swapped.sort_index() if sort else swapped)
    saturdays = pd.Series(20.0, pd.to_datetime(["2030-10-12", "2030-11-02", "2030-11-09"]))
    assert priced(pd.concat([CLOSE, saturdays])).inputs["window"] == 62


@pytest.mark.parametrize(
    "prices",
    [
        *map(CLOSE.rename, ["adjclose", "close_qfq", "收盘价(前复权)", "Düzeltilmiş Kapanış"]),
        "600000 日线 前复权|" + CLOSE.to_csv(),
        (CLOSE * 0.91357).astype("float32").astype(float),  # as yfinance gives it
    ],
    ids=range(6),
)
def test_adjusted_prices_are_warned_of(prices):
    assert "adjusted for later dividends" in priced(prices).warnings[0]


def test_a_total_return_index_is_refused():
    with pytest.raises(ValueError, match="total return index"):
        priced(CLOSE.rename("TOT_RETURN_INDEX_NET_DVDS"))
