"""Take banks from their figures to their prices. One bank's fault never stops another."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from bankput.pricing.estimates import Assumptions, from_history, from_window
from bankput.pricing.extras import Extras
from bankput.pricing.figures import Figures
from bankput.pricing.history import Choices, Prepared, prepare
from bankput.pricing.remarks import Remarks
from bankput.pricing.report import printable
from bankput.pricing.results import BankPrice, Ranking

# Reads one bank. A row that gives its own volatility has no history to prepare.
Job: TypeAlias = Callable[[Remarks], Figures | Prepared]


@dataclass(frozen=True)
class Terms:
    """All that the user chose, which holds for every bank."""

    choices: Choices
    assumed: Assumptions
    extras: Extras


def price_batch(
    jobs: Mapping[str, Job], terms: Terms
) -> tuple[dict[str, BankPrice], dict[str, ValueError]]:
    """Return the banks that could be priced, and the refusal of each other one.

    All take a step before any takes the next. That keeps the step's code in the processor's
    cache, and saves about a fifth of the time.
    """
    remarks = {name: Remarks() for name in jobs}
    refusals: dict[str, ValueError] = {}

    def each(step: Callable[[str], Any]) -> dict[str, Any]:
        results = {}
        for name in (name for name in jobs if name not in refusals):
            try:
                results[name] = step(name)
            except ValueError as error:
                refusals[name] = error
        return results

    def prepared(name: str) -> Prepared:
        ready = isinstance(read[name], Prepared)
        return read[name] if ready else prepare(read[name], terms.choices, remarks[name])

    def priced(name: str) -> BankPrice:
        bank = BankPrice(
            name=name,
            **recent[name],
            duan=fitted[name],
            readings=remarks[name].readings,
            notes=tuple(remarks[name].notes),
            warnings=tuple(remarks[name].warnings),
            assumptions=terms.assumed,
            data=data[name],
            extras={},
        )
        answers = terms.extras.answers(bank.inputs, bank.ronn_verma, terms.assumed)
        return replace(bank, extras=answers)

    read = each(lambda name: jobs[name](remarks[name]))
    data = each(prepared)
    recent = each(lambda name: from_window(data[name], terms.assumed))
    fitted = each(lambda name: from_history(data[name], terms.assumed))
    return each(priced), {name: refusals[name] for name in jobs if name in refusals}


def rank(jobs: Mapping[str, Job], terms: Terms, progress: bool, same_day: bool) -> Ranking:
    """Price many banks. With `same_day`, warn of any whose prices stop before the others'."""
    names, size = list(jobs), 1 + len(jobs) // 50
    banks: dict[str, BankPrice] = {}
    failures: dict[str, str] = {}
    for done in range(0, len(names), size):
        if progress:
            doing = f"Pricing {done + 1} of {len(names)}: {printable(names[done])}"
            print(doing, file=sys.stderr, flush=True)
        priced, refused = price_batch({it: jobs[it] for it in names[done : done + size]}, terms)
        banks |= priced
        failures |= {name: str(error) for name, error in refused.items()}
    if not banks:
        name, reason = next(iter(failures.items()))
        raise ValueError(f"No bank could be priced. For {name!r}: {reason}")
    latest = max(bank.date for bank in banks.values())
    for name, bank in banks.items():
        if same_day and (latest - bank.date).days > 10:
            stale = f"Its prices stop on {bank.date.date()}; others run to {latest.date()}."
            banks[name] = replace(bank, warnings=(*bank.warnings, stale))
    order = sorted(banks, key=lambda name: -(banks[name].ronn_verma.premium or 0))
    return Ranking({name: banks[name] for name in order}, failures)
