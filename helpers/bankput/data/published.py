"""Published tables and bank snapshots, each a CSV file whose opening `#` lines give its credit."""

from importlib.resources import files
from io import StringIO

import pandas as pd


def load_table(name: str) -> pd.DataFrame:
    """Load a table that ships with the course. Its credit and units are in `.attrs["source"]`.

    An unknown name gives an error that lists the tables.

    >>> load_table("merton_table_1").shape
    (42, 3)
    """
    tables = {
        path.name.removesuffix(".csv"): path
        for path in (files("bankput.data") / "tables").iterdir()
        if path.name.endswith(".csv")
    }
    if name not in tables:
        raise ValueError(f"There is no table {name!r}. Choose from: {', '.join(sorted(tables))}.")
    lines = tables[name].read_text(encoding="utf-8").splitlines()
    table = pd.read_csv(StringIO("\n".join(line for line in lines if not line.startswith("#"))))
    if "date" in table:
        table["date"] = pd.to_datetime(table["date"])
    table.attrs["source"] = " ".join(line[1:].strip() for line in lines if line.startswith("#"))
    return table
