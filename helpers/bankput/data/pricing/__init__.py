"""Price a real bank's guarantee from its files, by three methods, with the usual traps guarded."""

from bankput.data.pricing.call import price_bank
from bankput.data.pricing.results import BankPrice, Ranking

__all__ = ["BankPrice", "Ranking", "price_bank"]
