"""Read returned notebooks as data. Nothing in them is ever run."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bankput.teaching.homework.recording import CODE, is_newer, read_lines

MAX_BYTES = 100_000_000
_CLUTTER = ("__MACOSX", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Returned:
    """What a file holds.

    `codes` are the sheet codes in it, the most telling first. `lines` are its recorded answers,
    in the order that they were run. `edited` are the questions whose `...` is gone. A file that
    cannot be marked has a `fault` and the `reason` for it.
    """

    path: Path
    codes: list[str] = field(default_factory=list)
    lines: list[tuple[str, str, float | None]] = field(default_factory=list)
    edited: set[str] = field(default_factory=set)
    fault: str = ""
    reason: str = ""

    def numbers(self, code: str) -> dict[str, list[float]]:
        """Return the numbers recorded on one sheet for each question, the latest last."""
        numbers: dict[str, list[float]] = {}
        for sheet, label, number in self.lines:
            if sheet == code and number is not None:
                numbers.setdefault(label, []).append(number)
        return numbers


def files_in(folder: Path) -> Iterator[Path]:
    """Yield the files in a folder and its subfolders, without checkpoints and other clutter.

    >>> Path(__file__) in files_in(Path(__file__).parent)
    True
    """
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        if path.is_file() and not any(p.startswith(".") or p in _CLUTTER for p in parts):
            yield path


def read_returned(path: Path) -> Returned:
    """Read a file, whatever it holds and whatever it is called.

    >>> read_returned(Path(__file__)).fault
    'not a notebook'
    """
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        return Returned(path, fault="corrupt", reason=f"It cannot be read: {error.strerror}.")
    if len(data) > MAX_BYTES:
        return Returned(path, fault="corrupt", reason=f"It is over {MAX_BYTES / 1e6:g} MB.")
    try:
        returned = _parsed(path, json.loads(data))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        fault, reason = "not a notebook", "Only the .ipynb file itself can be marked."
        if path.suffix.lower() == ".ipynb":
            fault, reason = "corrupt", "It is damaged or cut short, and must be handed in again."
        # What is left may still say whose it is. A file with many codes is a key or a list.
        codes = set(_codes(data.decode(errors="replace")))
        return Returned(path, list(codes) if len(codes) == 1 else [], fault=fault, reason=reason)
    if any(map(is_newer, returned.codes)):
        reason = "A later version of bankput wrote it, and is needed to mark it."
        return Returned(path, returned.codes, fault="newer format", reason=reason)
    return returned


def _parsed(path: Path, notebook: dict[str, Any]) -> Returned:
    cells = notebook["cells"]
    source = "\n".join("".join(cell.get("source", "")) for cell in cells)
    lines = []
    for cell in sorted(cells, key=lambda cell: cell.get("execution_count") or 0):
        # Jupyter may split what a cell prints into several outputs, even in mid-line.
        printed = [out["text"] for out in cell.get("outputs", []) if out.get("name") == "stdout"]
        lines += read_lines("".join(map("".join, printed)))
    codes = _codes(f"{notebook.get('metadata')} {source}") + [line[0] for line in lines]
    edited = re.findall(r"^q(\d[a-z]) *= *(?!\.\.\.)[^\s#]", source, re.MULTILINE)
    return Returned(path, codes, lines, {f"Q{label}" for label in edited})


def _codes(text: str) -> list[str]:
    return [found[0] for found in CODE.finditer(text)]
