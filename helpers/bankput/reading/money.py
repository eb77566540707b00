"""The unit and the currency that a header, a title or a cell states."""

import re
import unicodedata
from functools import lru_cache
from math import prod
from typing import Any

_CODES = (
    "usd eur gbp chf jpy cad aud nzd cny inr sek nok dkk isk pln czk huf ron try brl mxn clp ars "
    "hkd sgd twd krw thb myr idr php vnd pkr bdt lkr rub uah zar ngn kes egp ils sar aed qar kwd "
    "cop pen uyu mad tnd bhd omr jod bgn rsd kzt npr ghs tzs ugx mur bwp xof"
)
# The signs and names for each currency, or for each of several that share them.
_SIGNS = {
    "USD": "us$ 美元", "HKD": "hk$ 港元 港币 港幣", "BRL": "reais", "CAD": "c$", "AUD": "a$",
    "EUR": "€ euro euros", "GBP": "sterling", "GBP EGP": "£ pounds", "JPY CNY": "¥ ￥",
    "JPY": "円 yen", "CNY TWD": "元", "CNY": "rmb yuan renminbi 人民币 人民幣",
    "TWD": "新台幣 新臺幣", "INR": "₹", "INR PKR LKR NPR": "rs rupees", "KRW": "₩ 원 won",
    "RUB": "₽ руб roubles rubles", "TRY": "₺ tl lira", "PLN": "zł zloty", "CHF XOF": "francs",
    "SEK NOK DKK ISK": "kr kronor kroner", "ZAR": "rand", "THB": "baht", "MYR": "ringgit",
    "IDR": "rp rupiah", "NGN": "naira", "ILS": "nis shekels", "SAR QAR": "riyals",
    "AED MAD": "dirhams", "MXN CLP ARS COP PHP UYU": "pesos",
    "USD CAD AUD NZD HKD SGD TWD": "dollars", "USD CAD AUD NZD HKD SGD TWD MXN CLP ARS COP": "$",
}  # fmt: skip
_CURRENCIES = {code: code.upper() for code in _CODES.split()} | {
    sign: codes for codes, signs in _SIGNS.items() for sign in signs.split()
}
_MINOR = {
    "gbx": "GBP",
    "pence": "GBP",
    "zac": "ZAR",
    "ila": "ILS",
    "agorot": "ILS",
    "cents": "",
    "usc": "USD",
}
_SCALES = {
    1e3: "k|th|thous|thousands?|000s?|tsd|tausend|t(?=...$)|milliers?|mil|miles|"
    "migliaia|bin|ribu|tys|тыс|千|仟|천",
    1e4: "万|萬|만",
    1e5: "lakhs?|lacs?",
    1e6: "m|mn|mm|mln|mio|mill|millions?|millionen|millones|milhoes|milioni|milyon|juta|"
    "млн|百万|百萬|백만",
    1e7: "crores?|crs?|千万|千萬",
    1e8: "亿|億|억",
    1e9: "b|bn|bln|mrd|mld|mds?|billions?|milliards?|milliarden|bilhoes|milyar|miliar|"
    "млрд|十亿|十億|십억",
    1e12: "tn|trn|trillions?|万亿|兆|조",
}
_PHRASES = {
    # Names and asides that only look like money: M&T, a 10-K, "(1 crore = 10 million)".
    r"\b\w&\w\b|\b\d+-[A-Z]\b": "named",
    r"\b(Sterling|Rand|Euro|Won|COP|MAD|PEN)(?= (Ban[ck]|Fin|Hold|Merch|Close|Price))": "named",
    r"\([^()]*=[^()]*\)": "",
    r"GBp|\(p\)": " pence ",
    "ZAc": "zac",
    r" \(c\)": " cents",
    r"(?i)\b(u\.?s\.?|united states) (dollars?|\$)": " usd ",
    r"(?i)\b(canadian|cdn|ca) ?(dollars?|\$)": " cad ",
    r"(?i)\baustralian dollars?": " aud ",
    r"(?i)\b(hong kong|hk) (dollars?|\$)": " hkd ",
    r"(?i)\bsingapore dollars?|\bs\$": " sgd ",
    r"(?i)\bus cents?": " usc ",
    r"R\$": " brl ",
    r"NT\$": " twd ",
    r"\bRM(?![A-Z])": " myr ",
    r"\bR(?=m\b|bn\b|'000)": " zar ",
    r"(?=人民[币幣])": " ",
    r"'0000\b": " 万 ",
    r"(?i)\bswiss francs?": " chf ",
    r"(?i)(?<![\d,.])'?000[,.' ]000s?\b": " million ",
}
# "RMB 10,000" and "100 million yen".
_MULTIPLE = re.compile(
    rf"(?<![\d,.])10{{0,2}}(?:[,.' ]?000)+(?![,.]?\d)s?"
    rf"|\b(?:100?|ten|hundred)(?= ?(?:{'|'.join(_SCALES.values())})\b)",
    re.I,
)
CURRENCY = "|".join(map(re.escape, sorted(_CURRENCIES | _MINOR, key=len, reverse=True)))
_SIGN = re.compile(r"(?:us|hk|\b[ca])?\$|[€£¥￥₹₩₽₺]")
_MONEY = {
    size: re.compile(rf"({CURRENCY})?(?:{words})({CURRENCY})?[股株주]?")
    for size, words in ({1.0: ""} | _SCALES).items()
}
_FILLER = {"in", "en", "em", "of", "de", "us", "x", "1", "w", "в", "单位"}


def plain(text: Any) -> list[str]:
    """Split a header into lower-case words without accents or punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(text))
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare).casefold())


@lru_cache(maxsize=20_000)  # a ranking asks about the same headers for every bank
def stated(text: str) -> tuple[float, str, list[str]]:
    """Return the unit that some words state, each code of their currency, and the other words.

    >>> stated("Number of shares (in lakhs)"), stated("100 million yen")
    ((100000.0, '', ['number', 'of', 'shares']), (100000000.0, 'JPY', []))
    """
    for phrase, word in _PHRASES.items():
        text = re.sub(phrase, word, text)
    # "Mil" is a thousand in Spanish and Portuguese, and a million in English.
    if re.search(r"(?i)\b(liabilities|assets|shares|market|equity|in)\b|usd mil", text):
        text = text if " brl " in text.lower() else re.sub(r"(?i)\bmil\b", "million", text)
    multiples = (
        it.lower().replace("ten", "10").replace("hundred", "100") for it in _MULTIPLE.findall(text)
    )
    multiple = prod(10 ** digits.count("0") for digits in multiples)
    sizes, words = set(), [""]  # a word of money leaves a blank
    codes: list[str] = []
    for word in plain(_MULTIPLE.sub(" ", text)):
        size, found = next(
            ((size, found) for size, form in _MONEY.items() if (found := form.fullmatch(word))),
            (1.0, None),
        )
        sizes.add(size)
        codes += filter(None, found.groups() if found else ())
        words.append("" if found else word)
    neighbours = zip(words, words[1:], [*words[2:], ""], strict=False)
    rest = [
        it
        for left, it, right in neighbours
        if it and (it not in _FILLER or (it == "of" and left and right))
    ]
    codes += _SIGN.findall(text.lower())
    if minor := next((code for code in codes if code in _MINOR), None):
        return 0.01, _MINOR[minor], rest
    sizes |= {multiple}  # a set, so that "millions (1,000,000)" counts once
    return prod(sizes, start=1.0), _CURRENCIES[codes[0]] if codes else "", rest
