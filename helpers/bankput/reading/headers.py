"""What a header means: the quantity in its column, its unit and currency, and how sure that is."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from bankput.reading.money import plain, stated

# Role, unit, currency, and the headers that have them, less their spaces and punctuation. Of two
# columns with one role, that in the earlier row is taken. A unit is given only for a database's
# field that has a fixed one: CRSP, Compustat, CSMAR, Tushare, FR Y-9C, call reports and the FDIC.
_HEADERS: tuple[tuple[str, float, str, str], ...] = (
    ("date", 1, "", "tradedate tradingdate pricedate chtimestamp trddt dlycaldt caldt datadate "
     "periodend periodending quarterend end enddate fiscaldateending ddate accper repdte risdate "
     "rssd9999 traddt statdate stichtag bilanzstichtag 決算期 "
     "交易日期 截止日期 统计截止日期 报告期 报告日"),
    ("date", 1, "", "yyyymm yyyymmdd "
     "date dates day period quarter month observationdate asof asofdate reportdate "
     "datum fecha data dato tarih päivämäärä tanggal ngày дата "
     "ημερομηνία التاريخ 日期 日付 날짜 일자"),
    ("date", 1, "", "datetime timestamp time"),
    ("year", 1, "", "year fiscalyear financialyear fy fyear fyearq calendaryear jahr année año ano "
     "anno jaar rok år yıl tahun год 年 年度 年份 연도"),
    ("trailing", 1, "", "ttm ltm"),  # heads the latest figures, with no date
    ("filed", 1, "", "rdq anndate fanndate declaredate noticedate 公告日期"),
    ("id", 1, "", "permno gvkey cert cik rssd9001 rssdid idrssd stkcd"),
    ("ticker", 1, "", "ticker tic symbol ric isin code bank bankname name conm comnam company "
     "companyname firm security instrument institution entityname rssd9017 tscode chsymbol "
     "tckrsymb coid 证券代码 股票代码"),
    ("item", 1, "", "item lineitem field variable indicator metric concept tag account"),
    ("value", 1, "", "value val amount"),
    ("unit", 1, "", "currency ccy curcd curcdd curcdq reportedcurrency unit units uom währung "
     "币种"),
    ("close", 1, "", "close closelast closing closeprice closingprice prc dlyprc prccd prccq "
     "prccm pxlast clsprc schluss schlusskurs clôture coursdeclôture cierre preciodecierre "
     "chiusura fechamento slot slotkoers zamknięcie slutkurs stängningskurs kapanış закрытие "
     "clspric closep closeclosepriceadjustedforsplits "
     "ценазакрытия إغلاق الإغلاق 收盘 收盘价 收盤價 終値 종가"),
    ("price", 1, "", "price shareprice stockprice last lastprice unadjustedprice kurs zuletzt "
     "letzter cours dernier prix precio último prezzo preço koers цена trdprc1 şimdi terakhir "
     "ltp ostatnio lầncuối"),
    ("market_cap", 1, "", "marketcap marketcapitalisation marketcapitalization marketvalue mktcap "
     "mcap cap mv mkvalt curmktcap historicalmarketcap marketequity marketvalueofequity "
     "companymarketcap marketvalueofcommonequity "
     "marktkapitalisierung börsenwert capitalisation capitalisationboursière capitalización "
     "capitalizaciónbursátil capitalizzazione 总市值 時価総額 시가총액"),
    ("market_cap", 1e3, "", "dlycap dsmvtll"),
    ("market_cap", 1e4, "", "totalmv"),
    ("market_cap", 1e6, "", "mkvaltq"),
    ("part_cap", 1, "", "circmv dsmvosd 流通市值"),  # of the free float, or with debt
    ("equity", 1, "", "equity equityvalue"),  # by the market or by the books: the numbers must say
    ("volatility", 1, "", "equityvolatility equityvol sigmae sigmaequity volatility "
     "annualisedvolatility annualizedvolatility"),
    ("shares", 1, "", "entitycommonstocksharesoutstanding"),
    ("shares", 1, "", "shares sharesoutstanding outstandingshares commonsharesoutstanding "
     "commonstocksharesoutstanding totalcommonsharesoutstanding sharecount numberofshares "
     "noofshares noofequityshares ordinarysharesnumber cshoc nosh eqyshout bsshout aktien actions "
     "totalshares totalsharesoutstanding ordinarysharesoutstanding "
     "acciones 总股本"),
    ("shares", 1e3, "", "shrout"),
    ("shares", 1e6, "", "csho cshoq"),
    ("shares", 1, "", "sharesissued shareissued issuedshares sharesinissue "
     "ordinarysharesinissue"),  # with any that the bank holds
    ("liabilities", 1e3, "USD", "bhck2948 rcfd2948"),
    ("liabilities", 1, "CNY", "a002000000"),
    ("liabilities", 1, "", "totalliabilities totalliabilitiesnetminorityinterest totalliab "
     "bstotliab2 summeverbindlichkeiten totaldesdettes totalpassif totaldupassif totalpasivo "
     "pasivototal totalpasivos totalepassività passivototal zobowiązaniarazem итогообязательств "
     "负债合计 负债总计 负债总额 总负债 "
     "負債合計 負債總額 負債總計 負債の部合計 부채총계"),
    ("liabilities", 1e6, "", "lt ltq"),
    ("liabilities", 1e3, "", "liab rcon2948"),
    ("liabilities", 1, "", "liabilities verbindlichkeiten passif dettes pasivo pasivos passività "
     "passivo zobowiązania обязательства"),
    ("assets", 1e3, "USD", "bhck2170 rcfd2170"),
    ("assets", 1, "CNY", "a001000000"),
    ("assets", 1, "", "totalassets bstotasset bilanzsumme summeaktiva totalactif totalactivo "
     "activototal ativototal totaleattivo aktywarazem "
     "资产总计 资产合计 总资产 資產總額 資産合計 자산총계"),
    ("assets", 1e6, "", "at atq"),
    ("assets", 1e3, "", "asset rcon2170"),
    ("assets", 1, "", "assets aktiva actif activo activos ativo attivo aktywa активы"),
    ("assets", 1, "", "passiva summepassiva summederpassiva pasywarazem 负债和所有者权益总计 "
     "负债及股东权益总计 负债和股东权益总计 負債及權益總計 負債純資産合計 부채와자본총계"),
    ("book_equity", 1, "", "totalequity totalequitygrossminorityinterest a003000000 "
     "stockholdersequityincludingportionattributabletononcontrollinginterest 所有者权益合计"),
    ("book_equity", 1e6, "", "seq seqq"),
    ("book_equity", 1e3, "", "eq eqtot bhck3210 rcfd3210"),
    ("book_equity", 1, "", "bookequity bookvalue shareholdersequity stockholdersequity networth "
     "totalshareholdersequity totalstockholdersequity totalshareholderequity shareholdersfunds "
     "totalshareholdersfunds patrimôniolíquido "
     "capitalandreserves equitycapitalandreserves eigenkapital capitauxpropres patrimonioneto"),
    ("book_equity", 1e6, "", "ceq ceqq"),
    ("book_equity", 1, "", "totcommoneqy commonstockequity"),
    ("part", 1, "", "dep depdom dltt dlttq dlc dlcq dptc dptcq lct lctq einlagen kundeneinlagen "
     "dépôts depósitos deuda a002100000 吸收存款 流动负债合计 預金"),
    ("adjusted", 1, "", "adjusted adjclose closeadj adjustedclose adjprice adjustedprice "
     "adjprcwd adjprcnd 复权收盘价 調整後終値 수정종가"),
    ("total_return", 1, "", "ri totreturnind totalreturnindex totreturnindexgrossdvds"),
    ("split", 1, "", "stocksplits split splits splitratio splitfactor splitcoefficient"),
    ("volume", 1, "", "volume vol dlyvol pxvolume volumen wolumen hacim объем "
     "ttltradgvol 成交量 出来高 거래량"),
    ("intraday", 1, "", "open high low eröffnung hoch tief ouverture apertura abertura máximo "
     "mínimo otwarcie najwyższy najniższy открытие 开盘 开盘价 最高 最低 始値 高値 安値 시가"),
)  # fmt: skip
# A header ranks by its row above, or as one of those with a bank's name in front, or as a guess.
NAMED, GUESSED = len(_HEADERS), len(_HEADERS) + 1
_NOT_TOTAL = (
    "debt deposit deposits borrowing borrowings loans bonds current noncurrent other trading "
    "derivative financial subordinated bearing contingent deferred lease term"
)
_DERIVED = "change chg growth ratio return returns yoy pct per to"
_ALTERING = (  # words before a known header that make it something else
    f"{_DERIVED} {_NOT_TOTAL.replace('financial', '')} average avg weighted diluted preferred "
    "preference treasury float circulating negotiable net prior previous pre prev target and less"
)
_A_NAME = re.compile(  # a ticker, or a company
    r"(?!TOT|VIE)[A-Z]{2,5}\b|Bank of |.* (Bank|Banco|Bancorp|Bancshares|Financial|Group|Holdings?|"
    r"Corp|Corporation|Inc|Ltd|[Pp]lc|PLC|AG|SA|NV)\b"
)
_ASIDE = re.compile(  # words that change nothing
    r"\b(quarterly|annual|yearly|(financial year|fiscal year|fy)(?! end)|fq|mrq|consolidated|group"
    r"|(as )?reported|ifrs|gaap|(at )?(end of period|period end)|(?<=outstanding )shares)\b"
)
# For any other header: the first role for which it has a word of each group, and none of the last.
# A plus sign joins two words that stand together.
_GUESSES = (
    ("filed", ["filed filing filling announcement announced publish published publication pub "
               "release released accepted updated download downloaded restated veroffentlichung "
               "publicacion publicacao pubblicazione"], "total close price"),
    ("founded", ["ipo founded established incorporated listing listed"], "price shares"),
    ("unit", ["currency"], "total close price liabilities deposits translation foreign "
                           "dividend original"),
    ("total_return", ["total tot", "return", "index ind price"], ""),
    ("adjusted", ["duzeltilmis justerad justert justeret скорр скорректированная chinh"], ""),
    ("adjusted", ["close closing price schlusskurs schluss kurs cours cloture cierre precio "
                  "chiusura prezzo fechamento preco slotkoers koers zamkniecie 收盘 收盘价",
                  "adj adjusted adjustment ajustado ajustada ajuste ajustee bereinigt bereinigter "
                  "rettificata rettificato aangepast aangepaste skorygowane skorygowany qfq hfq "
                  "前复权 后复权"], "nicht non no"),
    ("shares", ["shares", "outstanding"],
     f"average diluted preferred preference treasury {_DERIVED}"),
    ("part_cap", ["float enterprise circulating negotiable"], ""),
    ("market_cap", ["market", "cap capitalisation capitalization equity"], f"book {_DERIVED}"),
    ("price", ["close closing"], "pre prev previous prior yesterday lag bid ask date time index "
                                 f"benchmark 500 100 ftse dax nikkei stoxx nifty kbw {_DERIVED}"),
    ("date", ["period quarter fiscal year trade trading balance", "end ended ending date"],
     "total"),
    ("assets", ["liabilities pasivo passivo passif",
                "equity capital funds worth surplus se patrimonio capitaux"],
     f"ex excl excluding less before non {_DERIVED}"),
    ("volatility", ["volatility"], "asset assets daily weekly monthly"),
    ("volume", ["quantity qty turnover"], "price"),
    ("liabilities", ["total+liabilities"], f"assets average excl excluding less {_DERIVED}"),
    ("part", [_NOT_TOTAL], ""),
    ("liabilities", ["total", "liabilities"], f"assets average {_DERIVED}"),
    ("assets", ["total", "assets"], f"average net {_DERIVED}"),
    ("part", ["reserves revenue income profit"], ""),
)  # fmt: skip
# Where a file repeats a date, the rows to keep: consolidated accounts, and ordinary shares.
PREFERRED = {
    "typrep": "A",
    "reporttype": "1",
    "consol": "C",
    "indfmt": "INDL",
    "series": "EQ",
    "sctysrs": "EQ",
}
CONSOLIDATED = "consolidated"  # in a column of any other name
PRICES = ("close", "price", "adjusted")


class Meaning(NamedTuple):
    """`role` is "" if it is not known. `currency` holds each code that the header may stand for."""

    role: str = ""
    unit: float = 1.0
    currency: str = ""
    rank: int = GUESSED  # the lowest is preferred


_KNOWN = {
    "".join(plain(word)): Meaning(name, unit, currency, rank)
    for rank, (name, unit, currency, words) in enumerate(_HEADERS)
    for word in words.split()
}


def role(header: Any) -> str:
    """Say what a header names, such as "close" or "liabilities", or "" if it is not known."""
    return meaning(str(header)).role


@lru_cache(maxsize=20_000)
def meaning(header: str) -> Meaning:
    """Read a header.

    >>> meaning("Total liabilities (₹ crore)")[:3], meaning("Close (GBp)")[:3]
    (('liabilities', 10000000.0, 'INR'), ('close', 0.01, 'GBP'))
    """
    # Datastream writes "HARBOUR BANK - MARKET VALUE"; others, "Liabilities - USD m".
    before, _, last = header.rpartition(" - ")
    unit, currency, rest = stated(last)
    if before and not rest:
        last = header
        unit, currency, rest = stated(header)
    bare = _ASIDE.sub("", " ".join(rest)).split()
    spellings = ("".join(words) for words in (plain(last), rest, bare))
    found = next(filter(None, map(_KNOWN.get, spellings)), None) or _guess(bare, rest, last)
    return Meaning(
        found.role, found.unit if unit == 1 else unit, currency or found.currency, found.rank
    )


def declared(title: str) -> dict[str, Meaning]:
    """Read the units that a title gives to "money" and to "shares", and any word on "prices".

    >>> {what: found.unit for what, found in declared("shares in Thousands, $ in Millions").items()}
    {'shares': 1000.0, 'money': 1000000.0}
    """
    found: dict[str, Meaning] = {}
    if re.search("[前后後]复权", title):
        found["prices"] = Meaning("adjusted")
    title = re.sub(r"(?i)except[^)\n]*|(dividends|turnover|volume|face value)[^),;\n]*", "", title)
    for clause in re.split(r"[,;] |\n", title):
        unit, currency, rest = stated("pence" if clause == "p" else clause)
        words = set(plain(clause))
        # A lone letter, or a word that happens to be a currency's code, is no declaration.
        said = (
            not rest or words & {"in", "en", "currency", "unit", "单位"} or (unit != 1 and currency)
        )
        if (unit != 1 or currency) and (said or words & {"thousands", "millions", "billions"}):
            what = "shares" if "shares" in rest and not currency else "money"
            old = found.get(what, Meaning())
            found[what] = Meaning("", unit if old.unit == 1 else old.unit, old.currency or currency)
    return found


def _guess(bare: list[str], every: list[str], header: str) -> Meaning:
    for cut in range(1, len(bare) - 1):  # "Alder Bank total liabilities", or "Insurance total…"
        known = _KNOWN.get("".join(bare[cut:]), Meaning())
        altered = set(bare[:cut]) & set(_ALTERING.split()) or re.search("[/%]| & ", header)
        if not altered and known.role in ("liabilities", "assets", "shares", "market_cap"):
            return Meaning(known.role, rank=NAMED if _A_NAME.match(header) else GUESSED)
    words = {*every, *map("+".join, pairwise(every))}
    for name, groups, against in _GUESSES:
        if all(words & set(group.split()) for group in groups) and not words & set(against.split()):
            # A period's end outranks a plain date. A year's end may only say which year it is in.
            return Meaning(name, rank=0 if name == "date" and "year" not in words else GUESSED)
    return Meaning()
