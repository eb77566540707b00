"""One invented bank, in the many forms that real files take. Each must give its one premium."""

import io
import json
import re
import sys
import zipfile
from types import SimpleNamespace

import nbformat
import numpy as np
import pandas as pd
import pytest

import bankput as bp
from bankput.cli import main
from bankput.lessons import course_root
from tests.data.alder import CLOSE, DAYS, END, OWED, SHARES, by_hand, check, facts, priced

COUNT = facts("EntityCommonStockSharesOutstanding", "shares", ("2030-10-30", SHARES, "2030-11-05"))
TOTALS = (
    facts("Liabilities", "USD", (END, OWED, "2031-05-06"), (END, 9e9, "2031-02-20"))
    | facts("LiabilitiesAndStockholdersEquity", "USD", (END, 11.2e9, "2031-02-20"))
    | facts("OtherLiabilities", "USD", (END, 1e8, "2031-02-20"))
)
COMPANY_FACTS = {"cik": 1, "entityName": "Alder", "facts": {"dei": COUNT, "us-gaap": TOTALS}}
ACCOUNTS = [
    "Date,Total liabilities (Rs. in Crores)|2030-12-31,1000",
    "Date,Liabilities (₹ lakh)|2030-12-31,100000",
    "Date,Total liabilities - USD m|2030-12-31,10000",
    "Date,Total liabilities (US$'000)|2030-12-31,10000000",
    "Datum;Verbindlichkeiten in TEUR|31.12.2030;10.000.000",
    "Date;Total des dettes (Md€)|31/12/2030;10,0",
    "报告期,负债合计(亿元)|2030-12-31,100",
    "单位：万元|日期,负债合计|2030-12-31,1000000",
    "日付,負債合計（百万円）|2030/12/31,10000",
    "Alder Bank|(₹ in crore)||Date,Total liabilities|2030-12-31,1000",
    "Date,Total liabilities|,EUR million|2030-12-31,10000",
    "Date,Total liabilities,Unit|2030-12-31,10,billions",
    'Date,Total liabilities|2030-12-31,"₹1,000 Cr"',
    'Sheets - USD ($) $ in Millions,"Dec. 31, 2030"|Liabilities,|Total liabilities,"10,000"',
    "Date,Total assets,Equity|2030-12-31,11.2e9,1.2e9",
    "Date,Total liabilities and equity,Total equity|2030-12-31,11.2e9,1.2e9",
    "Date,Total Debt,Total Deposits,Total Liabilities|2030-12-31,1e9,8e9,1e10",
    "Filing date,Period end,Liabilities|2030-11-05,2030-09-30,9e9|2031-02-20,2030-12-31,1e10",
    "Date,Period ending,Liabilities|2030-11-05,2030-09-30,9e9|2031-02-20,2030-12-31,1e10",
    "ts_code,ann_date,end_date,report_type,total_liab|1.SZ,20310301,20301231,1,1e10|"
    "1.SZ,20310401,20301231,6,8e9",
    "Stkcd,Accper,Typrep,A002000000|1,2030-12-31,B,8e9|1,2030-12-31,A,1e10",
    "RSSD9001^RSSD9999^RSSD9017^BHCK2170^BHCK2948^BHCK0010^BHCK0081|"
    "^REPORT DATE^LEGAL NAME^TOTAL ASSETS^TOTAL LIABILITIES^CASH^CASH|"
    '9^20301231^"ALDER^11200000^10000000^1^2',
    "symbol,fiscalDateEnding,reportedCurrency,totalAssets,totalLiabilities,totalCurrentLiabilities|"
    "A,2030-12-31,USD,11.2e9,1e10,9e9",
    "Item,Q3 2030,Q4 2030|Total liabilities,9e9,1e10",
    '(in millions),"December 31,",|,2030,2029|Total liabilities,"10,000","9,000"',
    ",Dec. 31,Sep. 30|,2030,2030|Total liabilities,1e10,9e9|Total liabilities,1e10,9e9",
    "Item,3Q30,4Q30|Total liabilities,9e9,1e10",
    "Item,Dec-29,Dec-30|Total liabilities,9e9,1e10",
    "Fiscal Year,FY 2030,FY 2029|Period Ending,Dec 31 2030,Dec 31 2029|Total liabilities,1e10,9e9",
    "date,field,amount|2030-12-31,Deposits,8e9|2030-12-31,Total liabilities,1e10",
    "ticker,total liabilities|ALDR,1e10",
    "Total assets,11.2e9|Total liabilities,1e10",
    'Date,"Total liabilities (RMB 10,000)"|2030-12-31,1000000',
    "Date,Total liabilities (ten thousand yuan)|2030-12-31,1000000",
    "Date,Total liabilities (Rs 10 million)|2030-12-31,1000",
    "Date,Total liabilities (US$ 000'000)|2030-12-31,10000",
    "Date,Total liabilities (RM'000)|2030-12-31,10000000",
    "Date,Total liabilities ($ mil)|2030-12-31,10000",
    "Data;Total liabilities (R$ mil)|31/12/2030;10000000",
    "(Unit: 100 million yen)|,2030-09-30,2030-12-31|Total liabilities,98,100",
    "(除特别注明外，金额单位均为人民币百万元)|项目,2030-12-31,2030-09-30|负债合计,10000,9800",
    "报告期,*资产合计,*负债合计|2030-12-31,112.00亿,100.00亿",
    "決算期,負債合計(百万円)|2030年9月期,9800|2030年12月期,10000",
    "Period,Alder Financial Group Total Liabilities (Quarterly)|2030-12-31,1e10",
    "Date,Total liabilities (Financial Year)|2030-12-31,1e10",
    "Period,Total liabilities|H1 2030,9e9|H2 2030,1e10",
    ",Dec-31-2029,Dec-31-2030 (unaudited)|Total Liabilities,9e9,1e10",
    "Julkaistu,Kausi,Liabilities|2030-11-05,2030-09-30,9e9|2031-02-20,2030-12-31,1e10",
    "Fiscal Year End,Date,Liabilities|2030-03-31,2030-03-31,9e9|2031-03-31,2030-12-31,1e10",
    "Date,Scope,Liabilities,Filed|2030-12-31,Consolidated ,1e10,2031-02-01|"
    "2030-12-31,Standalone,8e9,2031-02-05",
    "Date,Total assets,Total equity,Total liabilities held for sale|2030-12-31,11.2e9,1.2e9,2e9",
    "Date,Total equity,Deposits,Other,Total liabilities|2030-12-31,1.2e9,8e9,2e9,1e10",
    "Ticker,IPO Date,Fiscal year end,Total liabilities|ALDR,1994-05-02,December,1e10",
    "M&T Bank: Form 10-K (in thousands)|Date,Total liabilities|2030-12-31,10000000",
    '"Amounts in $ millions (1,000,000)"|Date,Total liabilities|2030-12-31,10000',
    "Date,Bank total liabilities,Total liabilities (Group)|2030-12-31,7e9,1e10",
    "Date,Bank of Alder total liabilities (IFRS)|2030-12-31,1e10",
    "Date,Deposits,Hybrid capital,Technical reserves,Total liabilities|2030-12-31,9e9,6e8,4e8,1e10",
    "Date,Return on equity,Deposits,Other,Total liabilities|2030-12-31,12.1,9e9,1e9,1e10",
    "Date,Total assets,Total liabilities,Total equity|2030-12-31,10003e6,1e10,3e6",
    "Date,Assets,Liabilities,Minority interest,Book equity|2030-12-31,11.3e9,1e10,5e8,8e8",
    "Breakdown,TTM,12/31/2030,12/31/2029|Total liabilities,1.1e10,1e10,9e9",
    "0,Item,2030-12-31,2030-09-30|1,Cash,1,1|2,Loans,2,2|3,Total liabilities,1e10,9e9",
    "Date,Metric,Value,Value_USD|2030-12-31,Total liabilities,1e10,1.4e9",
    json.dumps(COMPANY_FACTS),
    json.dumps([{"date": "2030-12-31", "totalLiabilities": OWED, "totalDebt": 1e9}]),
]
YEARLY = [
    "Year,Total liabilities|2029,9e9|2030,1e10",
    "FY,Total liabilities|FY29,9e9|FY30,1e10",
    "fyear,lt,filed|2029,9000,2030-02-01|2030,10000,2031-02-01",
    ",2030,2029|Total assets,11.2e9,1e10|Total liabilities,1e10,9e9",
    "USD millions,FY2029,FY2030|Loans,2000,2010|Total liabilities,9000,10000",
    "Alder|In ₹ crore||,Note,2030,2029|Deposits,7,800,700|Total liabilities,,1000,900",
    "2029,2030,Item|9e9,1e10,Total liabilities",
    "Item;2029;2030|(in millions);;|Loans;$ 7,000;$ 8,000|Total liabilities;9,000;10,000",
    "Item,2030|Total liabilities,1e10",
    "Bank,Item,2029A,2030A|ALDR,Total assets,1e10,11.2e9|ALDR,Total liabilities,9e9,1e10",
    'Name,Country,"Total liabilities|m USD 2030","Total liabilities|m USD 2029"|ALDR,US,10000,n.a.',
    "Year,Quarter,Total liabilities|2030,3,9e9|2030,4,1e10",
]


@pytest.mark.parametrize("accounts", ACCOUNTS, ids=lambda text: ascii(text)[:40])
def test_accounts(accounts):
    check(priced(liabilities=accounts))


@pytest.mark.parametrize("accounts", YEARLY, ids=lambda text: text[:30])
def test_accounts_by_year_say_which_day_was_assumed(accounts):
    check(priced(liabilities=accounts), "is taken as 2030-12-31")


def test_a_year_that_spans_two_ends_in_march():
    result = priced(liabilities="Year,Liabilities|2028-29,9e9|2029-30,1e10|2030-31,2e10")
    check(result, "'2030-31' is taken as 2031-03-31")


@pytest.mark.parametrize(
    ("accounts", "message"),
    [
        ("RISDATE,ASSET|20301231,11200000", "'ASSET' but no liabilities"),
        ("Date,Long-term debt|2030-12-31,1e10", "no liabilities in total"),
        ("Date,Total deposits,Total assets|2030-12-31,8e9,1e10", "no liabilities in total"),
        ("Date,Total current liabilities|2030-12-31,1e10", "no liabilities in total"),
        ("Date,Total liabilities & shareholders' equity|2030-12-31,1e10", "no liabilities"),
        ("Datum;Summe Passiva|31.12.2030;10000000000", "no liabilities"),
        ("Fecha;Total pasivo y patrimonio neto|31/12/2030;10000000000", "no liabilities"),
        ("Date,Total passif,Total actif|2030-12-31,1e10,1e10", "whole balance sheet"),
        ("Date,Capital,Reserves,Deposits,Total Liabilities|2030-12-31,1e8,9e8,9e9,1e10", "whole"),
        ("Date,Loans,Deposits,Net worth,Total liabilities|2030-12-31,7e9,9e9,1e9,1e10", "whole"),
        (
            "Item,Dec-30|Capital,2|Reserves,10|Net Worth,12|Deposits,80|Borrowings,15|"
            "Total Debt,95|Other,5|Total Liabilities,112",
            "whole",
        ),
        ("Date,Total Liabilities and Net Worth|2030-12-31,1e10", "no liabilities"),
        ("Date,Total assets,Book value|2030-12-31,11.2e9,48", "for one share"),
        ("Date,Total assets (bn),Equity (%)|2030-12-31,11.2,10.7", "a ratio"),
    ],
)
def test_what_is_not_total_liabilities_is_refused(accounts, message):
    with pytest.raises(ValueError, match=message) as caught:
        priced(liabilities=accounts)
    assert caught.value.argument == "liabilities_column"


def test_an_unknown_name_or_a_chosen_part_is_warned_of():
    check(priced(liabilities="Date,Skuld|2030-12-31,1e10"), "not a name that is known")
    check(priced(liabilities="Date,Skuld|2030-12-31,1e10", liabilities_column="Skuld"))
    check(priced(liabilities="Date,Debt|2030-12-31,1e10", liabilities_column="Debt"), "not total")
    with pytest.raises(ValueError, match="'Total assets' but no share count"):
        priced(shares="Date,Total assets|2030-12-31,25e6")


@pytest.mark.parametrize(
    ("accounts", "warning"),
    [
        ("Date,Total operating liabilities|2030-12-31,1e10", "not a name that is known"),
        ("Date,Total liabilities (incl. deposits)|2030-12-31,1e10", "not a name that is known"),
        ("Date,Segment total liabilities|2030-12-31,1e10", "not a name that is known"),
        ("Date,Assets,Liabilities,Total equity|2030-12-31,14e9,1e10,1.2e9", "by 20% of the assets"),
        ("Date,Equity,Reserves,Total assets|2030-12-31,2e8,1e9,1.02e10", "include 'Reserves'"),
        ("Date,Assets,Minority interest,Book equity|2030-12-31,11e9,1e8,1e9", "include 'Minority"),
        ("Date,Total assets,Total equity|2030-12-31,10015e6,15e6", "very small"),
        ("Period,Total liabilities|Q3 FY2030,9e9|Q4 FY2030,1e10", "year ends on another day"),
    ],
)
def test_what_is_only_assumed_about_the_liabilities_is_warned_of(accounts, warning):
    check(priced(liabilities=accounts), warning)


def test_a_sum_of_names_that_hold_signs():
    sheet = "Date,Deposits - home,Deposits - abroad,Other +|2030-12-31,7e9,2e9,1e9"
    check(
        priced(
            liabilities=sheet, liabilities_column="Deposits - home + Deposits - abroad + Other +"
        )
    )


@pytest.mark.parametrize(
    "terms", ["Deposits+Long-term debt", ["Deposits", "Long-term debt"], "Total - Capital"]
)
def test_liabilities_as_a_sum(terms):
    sheet = "Date,Deposits,Long-term debt,Capital,Total|2030-12-31,8e9,2e9,1e9,11e9"
    check(priced(liabilities=sheet, liabilities_column=terms))


def test_several_units_are_offered_and_the_right_one_works():
    with pytest.raises(ValueError, match="1000000 for millions.*10000000 for crores") as caught:
        priced(liabilities=1000)
    check(priced(liabilities=1000, **{caught.value.argument: 1e7}))


PENCE, POUNDS = CLOSE * 100, "Date,Total liabilities (£m)|2030-12-31,10000"


@pytest.mark.parametrize(
    "prices",
    [
        *(PENCE.rename(name) for name in ("Close (GBX)", "Close GBp", "Price (p)", "Close, pence")),
        PENCE.to_frame().assign(Currency="GBp"),
        PENCE.map("{:.0f}p".format),
        "Currency in GBp|" + PENCE.to_csv(),
    ],
)
def test_pence(prices):
    check(priced(prices, POUNDS))
    check(priced(prices, OWED, liabilities_unit=100))


def test_pence_that_nothing_labels():
    check(priced(PENCE, POUNDS), "taken to be in pence")
    check(priced(PENCE.to_frame().assign(Ticker="ALDR.L")), "taken to be in pence")
    assert "price_unit=0.01" in priced(PENCE).warnings[0]
    check(priced(PENCE, price_unit=0.01))
    check(priced(CLOSE, POUNDS))


@pytest.mark.parametrize(
    "prices",
    [CLOSE.rename("Close (EUR)"), CLOSE.map("${}".format), CLOSE.to_frame().assign(curcdd="CHF")],
)
def test_two_currencies_are_refused_unless_a_rate_is_given(prices):
    with pytest.raises(ValueError, match="liabilities are in GBP"):
        priced(prices, POUNDS)
    check(priced(prices, POUNDS, liabilities_unit=1.25e6), wanted=by_hand(owed=1.25e10))


@pytest.mark.parametrize(
    "accounts",
    [
        "Date,currencyCode,Liabilities|2030-12-31,USD,1e10",
        "Date,Liabilities,Unit,Reporting Currency|2030-12-31,10000,millions,COP",
        "All figures in millions of U.S. Dollars|Date,Liabilities|2030-12-31,10000",
        "(in millions of Swiss francs)|,2030-12-31,2030-09-30|Total liabilities,10000,9800",
        "Date,Liabilities|2030-12-31,1e10||All figures in USD",
        "Date,负债合计(百万元)|2030-12-31,10000",
    ],
)
def test_a_currency_is_seen_wherever_it_is_stated(accounts):
    with pytest.raises(ValueError, match="prices are in HKD but the liabilities are in"):
        priced(CLOSE.rename("Close (HKD)"), accounts)


def test_names_and_remarks_are_not_currencies():
    prices = (
        CLOSE.rename("Sterling Bancorp Close").to_frame().assign(**{"Dividend currency": "EUR"})
    )
    accounts = "Date,Liabilities (USD)|2030-12-31,1e10"
    check(priced("Dividends in cents|" + prices.to_csv(), accounts))
    remark = "Date,Liabilities|2030-12-31,1e10||Note: in 2030 it issued €500 million of bonds"
    check(priced(CLOSE.rename("Close (USD)"), remark))


def test_a_power_of_ten_is_no_exchange_rate():
    dollars = "Date,Liabilities (USD)|2030-12-31,1e10"
    with pytest.raises(ValueError, match="GBP but the liabilities are in USD"):
        priced(PENCE.rename("Close (GBX)"), dollars, price_unit=0.01)
    check(priced(CLOSE.rename("Close (EUR)"), dollars, liabilities_unit=1), "are in USD")
    london = PENCE.to_frame().assign(Ticker="ALDR.L")
    check(priced(london, dollars, price_unit=0.01), "probably in GBP")
    check(priced((PENCE / 1.25).rename("Close (GBX)"), dollars, price_unit=0.0125))


def test_equity_is_book_or_market_as_its_numbers_show():
    frame = CLOSE.to_frame().assign(liabilities=OWED)
    for book in (1.2e9, np.linspace(1.1e9, 1.2e9, 60)):
        check(priced(frame.assign(equity=book, shares=SHARES), None, None))
        with pytest.raises(ValueError, match="no share count"):
            priced(frame.assign(equity=book), None, None)
    check(priced(frame.assign(equity=CLOSE * SHARES), None, None))
    books = pd.DataFrame({"equity": CLOSE, "liabilities": 400, "assets": 400 + CLOSE})
    with pytest.raises(ValueError, match="book equity"):
        priced(books, None, None)


def test_the_trading_date_is_the_one_used():
    utc = DAYS.tz_localize("Asia/Kolkata").tz_convert("UTC").strftime("%Y-%m-%dT%H:%M:%S.000Z")
    stamped = pd.DataFrame({"Close": CLOSE.to_numpy()}, utc.rename("timestamp"))
    for prices in (stamped, stamped.assign(day=DAYS), stamped.assign(date=DAYS, updated=DAYS[-1])):
        assert bp.read_series(prices.to_csv().encode()).index.tolist() == DAYS.tolist()
    merged = CLOSE.to_frame().assign(quarter_end=DAYS + pd.offsets.QuarterEnd(-1))
    check(priced(merged.assign(pre_close=CLOSE.shift())))


@pytest.mark.parametrize(
    ("week", "periods"),
    [
        ("Sat Sun Mon Tue Wed", 252),
        ("Sun Mon Tue Wed Thu", 252),
        ("Mon Tue Wed Thu Fri Sat", 302),
        ("Mon Tue Wed Thu", 202),
        ("Mon Tue Wed Thu Fri Sat Sun", 365),
    ],
)
def test_trading_weeks(week, periods):
    prices = CLOSE.set_axis(pd.bdate_range(end=DAYS[-1], periods=60, freq="C", weekmask=week))
    check(priced(prices), "all seven days" if periods == 365 else None, by_hand(periods=periods))
    if periods == 252:
        check(priced(prices.asfreq("D").ffill()))
        check(priced(prices, periods_per_year=245), wanted=by_hand(periods=245))


@pytest.mark.parametrize(("quoted", "reported"), [("USD", None), ("GBp", "GBP"), ("GBp", "USD")])
def test_lesson_09s_recipe_with_a_stand_in_for_yfinance(quoted, reported, tmp_path, monkeypatch):
    days = DAYS.tz_localize("America/New_York").rename("Date")
    prices = pd.DataFrame({"Close": CLOSE.to_numpy(), "Adj Close": 19.0, "Volume": 900}, days)
    rows = {
        "Treasury Shares Number": 11e6,
        "Ordinary Shares Number": SHARES,
        "Share Issued": 36e6,
        "Total Debt": 1e9,
        "Total Equity Gross Minority Interest": 1.2e9,
        "Total Liabilities Net Minority Interest": OWED,
        "Total Assets": 11.2e9,
    }
    sheet = pd.DataFrame({DAYS[-1]: rows, pd.Timestamp("2030-09-30"): rows, DAYS[0]: np.nan})
    check(bp.price_bank(prices, sheet))
    prices = prices.assign(Close=prices.Close * (100 if quoted == "GBp" else 1))
    bank = SimpleNamespace(
        history=lambda period, auto_adjust: prices.assign(**{"Stock Splits": 0.0}),
        history_metadata={"currency": quoted},
        quarterly_balance_sheet=sheet,
        info={"financialCurrency": reported},
    )
    monkeypatch.setitem(sys.modules, "yfinance", SimpleNamespace(Ticker=lambda _: bank))
    lesson = nbformat.read(course_root() / "notebooks/09_price_your_own_bank.ipynb", 4)
    text = "\n".join(cell.source for cell in lesson.cells)
    monkeypatch.chdir(tmp_path)
    exec(re.findall(r"```python\n(import yfinance.*?)```", text, re.S)[0], {})
    if reported == "USD":
        with pytest.raises(ValueError, match="GBP but the liabilities are in USD"):
            bp.price_bank("prices.csv", "accounts.csv")
    else:
        check(bp.price_bank("prices.csv", "accounts.csv"))


def test_company_facts_give_the_shares_and_the_latest_filing():
    result = priced(liabilities=json.dumps(COMPANY_FACTS), shares=None)
    check(result)
    assert "latest filing wins" in " ".join(result.notes)


@pytest.mark.parametrize("tag", ["Liabilities", "EntityCommonStockSharesOutstanding"])
def test_a_tag_that_the_filer_gave_up_yields_to_current_ones(tag):
    tags = facts(tag, "USD", ("2022-12-31", 5e7, "2023-02-01"))
    current = {
        "Assets": 11.2e9,
        "StockholdersEquity": 1.2e9,
        "CommonStockSharesOutstanding": SHARES,
    }
    for name, value in current.items():
        tags |= facts(name, "USD", (END, value, "2031-02-20"))
    check(priced(liabilities=json.dumps({"facts": {"us-gaap": tags}}), shares=None))


def test_periods_and_series_by_ticker():
    fiscal = pd.Series([9e9, OWED], pd.period_range(end=END, periods=2, freq="Q-MAR"))
    check(bp.price_bank(CLOSE, fiscal, SHARES))
    weekly = CLOSE.set_axis(pd.period_range(end=END, periods=60, freq="W"))
    assert bp.price_bank(weekly, OWED, SHARES).inputs["periods_per_year"] == 52
    prices, owed = pd.DataFrame({"A": CLOSE, "B": CLOSE}), pd.Series({"A": OWED, "B": 3e10})
    ranking = bp.price_bank(prices, owed, owed * 0 + SHARES, progress=False)
    check(ranking.banks["B"], wanted=by_hand(owed=3e10))


def test_a_large_ranking_prices_each_bank_as_if_alone_and_sets_faults_aside():
    prices = pd.DataFrame({f"B{i}": CLOSE for i in range(101)})
    prices["B4"] = prices.B4.where(DAYS[50] < DAYS)
    owed = {f"B{i}": OWED + 1e7 * i for i in range(101) if i != 5}
    ranking = bp.price_bank(prices, owed, dict.fromkeys(prices, SHARES), progress=False)
    assert list(ranking.failures) == ["B4", "B5"] and len(ranking.banks) == 99
    assert "too few days" in ranking.failures["B4"] and "no entry" in ranking.failures["B5"]
    for name, bank in ranking.banks.items():
        check(bank, wanted=by_hand(owed=owed[name]))


def test_a_bank_is_found_in_a_regulators_download():
    rows = [{"data": {"CERT": c, "REPDTE": "20301231", "LIAB": x}} for c, x in ((7, 1e7), (8, 2e6))]
    fdic, named = json.dumps({"meta": {}, "data": rows}), CLOSE.to_frame().assign(ticker="ALDR")
    for prices, argument in [(CLOSE, "ticker"), (named, "ticker"), (named, "liabilities_ticker")]:
        check(priced(prices, fdic, **{argument: 7}), "holding company")
    with zipfile.ZipFile(y9c := io.BytesIO(), "w") as archive:
        text = "RSSD9001^RSSD9999^BHCK2948\n----^----^----\n7^20301231^10000000\n8^20301231^"
        archive.writestr("BHCF20301231.txt", text)
    check(priced(liabilities=y9c, ticker="7"))


def test_stata_and_its_quarters():
    CLOSE.reset_index().to_stata(prices := io.BytesIO(), write_index=False)
    reports = pd.DataFrame({"q": pd.to_datetime(["2030-07-01", "2030-10-01"]), "lt": [9e3, 1e4]})
    reports.to_stata(
        owed := io.BytesIO(), convert_dates={"q": "tq"}, write_index=False, version=118
    )
    check(priced(prices, owed))
    assert bp.read_series(owed).index[-1] == DAYS[-1]


def test_parquet_is_read_or_its_reader_is_named():
    try:
        check(priced(CLOSE.to_frame().to_parquet()))
    except ImportError:
        with pytest.raises(ValueError, match="needs pyarrow"):
            priced(b"PAR1")


@pytest.mark.parametrize(
    "table",
    [
        "ticker,shares,liabilities|A,25e6,1e10|B,25e6,3e10",
        "Lender,Shares (m),Total liabilities (bn)|A,25,10|B,25,30",
        "Ticker,Shares,Total liabilities 2030-12-31|A,25e6,1e10|B,25e6,3e10",
        "Item,A,B|Shares outstanding,25e6,25e6|Total liabilities,1e10,3e10",
    ],
)
def test_one_row_for_each_bank(table):
    for prices in (
        pd.DataFrame({"A": CLOSE, "B": CLOSE}),
        pd.concat({"A": CLOSE, "B": CLOSE}, names=["ticker"]),
    ):
        banks = priced(prices, table, None).banks
        check(banks["A"])
        check(banks["B"], wanted=by_hand(owed=3e10))


@pytest.mark.parametrize(
    "table",
    [
        "bank,date,equity,equity_volatility,liabilities|"
        "A,2030-12-31,500,0.6,1e4|B,2030-12-31,2000,0.4,3e4",
        "bank,market cap (m),volatility (%),liabilities (bn)|A,500,60,10|B,2000,40,30",
        "bank,date,price,shares,sigma_E,liabilities|A,2029Q4,5,100,60%,1e4|A,2030Q4,20,100,40%,3e4",
        "equity,equity_vol,liabilities|500,0.6,1e4|2000,0.4,3e4",
    ],
)
def test_a_ready_table_is_priced_row_by_row(table):
    result = priced(table, None, None, forbearance=0.98)
    wanted = bp.ronn_verma([500, 2000], [0.6, 0.4], [1e4, 3e4], forbearance=0.98).premium
    assert result.to_frame().ronn_verma.tolist() == pytest.approx(wanted)
    first = json.loads(result.to_json())["banks"][0]
    assert first["ronn_verma"]["low"] is None and "history" in first["duan"]["reason"]
    assert repr(result).count("needs a history") == 1


def test_a_bad_row_of_a_ready_table_is_set_aside():
    table = "bank,equity,volatility,liabilities|A,500,0.6,1e4|B,500,60,1e4|C,500,,1e4"
    failures = priced(table, None, None).failures
    assert "percentage" in failures["B"] and "no usable numbers" in failures["C"]


def test_a_ready_table_takes_the_markets_equity_and_doubts_a_months_volatility():
    table = "Market value of common equity,Equity,Volatility (Month),Liabilities|500,1200,0.6,1e4"
    check(
        priced(table, None, None),
        "scaled to a year",
        pytest.approx(bp.ronn_verma(500, 0.6, 1e4).premium),
    )


def test_days_with_no_year_are_not_read_as_months():
    with pytest.raises(ValueError, match="have no year"):
        priced(CLOSE.set_axis(DAYS.strftime("%b-%d")))


def test_the_command_names_flags_and_leaves_the_users_words_alone(tmp_path, capsys):
    CLOSE.rename("sheet=2").to_frame().assign(other=1).to_csv(path := tmp_path / "a.csv")
    assert main(["price", str(path), "--liabilities", "1e10"]) == 1
    assert "with --column, from 'sheet=2'" in capsys.readouterr().err


def test_accounts_whose_dates_cannot_be_read_are_not_taken_as_undated():
    with pytest.raises(ValueError, match="no dates"):
        priced(liabilities="Date,Total liabilities|last spring,1e10")
    with pytest.raises(ValueError, match="2 sets of figures, and no dates that can be read"):
        priced(liabilities="Item,last spring,last winter|Total liabilities,1e10,9e9")


def test_headers_that_only_look_like_units_or_a_ready_table():
    check(priced(CLOSE.rename("Close B"), "Date,Liabilities ($m)|2030-12-31,10000"))
    check(
        priced(
            "Turnover in EUR|" + CLOSE.rename("p").to_csv(), "Date,Liabilities ($)|2030-12-31,1e10"
        )
    )
    check(priced(CLOSE.rename("Close (000 VND)"), 1000 * OWED))
    both = CLOSE.to_frame().assign(volatility=0.1, liabilities=OWED)
    check(bp.price_bank(both, both, SHARES))
