"""The account that is kept while a bank's data is prepared."""

from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from bankput.arguments import option
from bankput.models.inputs import POSITIVE, checked
from bankput.reading.headers import GUESSED
from bankput.reading.layout import Column
from bankput.reading.series import Reading, read_column
from bankput.reading.table import Table


class Measure(NamedTuple):
    """What a figure is measured in, as far as its file says."""

    unit: float = 1
    currency: str = ""  # each code that its sign may stand for


@dataclass(frozen=True)
class Remarks:
    """What was read, what was corrected (`notes`), and what was assumed or needs checking."""

    readings: dict[str, Reading] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def warn(self, text: str) -> None:
        """Add a warning, once."""
        if text not in self.warnings:
            self.warnings.append(text)

    def read(self, what: str, table: Table, bank: str, column: Column) -> tuple[pd.Series, Measure]:
        """Read a column, with one value a day, and take over the reader's remarks."""
        reading = self.readings[what] = read_column(table, bank, column)
        self.notes.extend(text for text in reading.notes if text not in self.notes)
        for text in reading.warnings:
            self.warn(text)
        series = reading.series
        if what in ("prices", "shares", "liabilities") and series.to_numpy().min() <= 0:
            checked(**{what: (series, POSITIVE)})
        if ((days := series.index.values) != days.astype("M8[D]")).any():
            self.notes.append(f"The {what} have several times a day; each day's last is used.")
            series = series.groupby(series.index.normalize()).last()
        return series, Measure(reading.column.unit, reading.column.currency)

    def doubt_name(self, table: Table, column: Column, what: str, argument: str) -> None:
        """Warn that a column was taken on a guess at its header, or because it is the only one."""
        nameless = not table.layout.header or (table.name, column.name) == ("the Series", "value")
        if (column.role != what or column.rank == GUESSED) and not nameless:
            self.warn(
                f"{column.name!r} in {table.name} is not a name that is known, and is taken to be "
                f"total {what}. Confirm it with {option(argument, column.name)}."
            )
