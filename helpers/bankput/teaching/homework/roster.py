"""Read a class list as people save it, and decide who is who."""

import re
import unicodedata
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from bankput.data.reading import read_grid
from bankput.data.reading.sources import Source

# Headers without case, accents, spaces or punctuation. The earlier in its list, the better.
_HEADERS = {
    "name": "fullname studentname nameofstudent name names displayname student students nom nombre",
    "first": "firstname firstnames givenname givennames forename forenames first vorname prenom",
    "last": "lastname surname familyname last nachname familienname nomdefamille apellidos",
    "id": "studentid studentnumber studentno idnumber sisuserid matriculationnumber "
    "matrikelnummer registrationnumber candidatenumber orgdefinedid id userid username",
    "email": "email emailaddress studentemail mail",
}
_REMEDY = "Put a header row above the students, with Name (or First name and Last name) and ID."


@dataclass(frozen=True)
class Student:
    """A row of the roster.

    >>> Student("Zoë O'Neill", id="0042").file_stem
    'Zoë-O-Neill-0042-73475c'
    """

    name: str
    id: str = ""
    email: str = ""

    @property
    def identity(self) -> str:
        """What the student's numbers are drawn from: the id, else the email, else the name."""
        # A spreadsheet drops an id's leading zeros when it saves the roster again.
        return (self.id.lstrip("0") or self.id or self.email or self.name).casefold()

    @property
    def file_stem(self) -> str:
        """A file name that is safe on every system and does not depend on who else is listed.

        The ending keeps it apart from CON and NUL, and from names that differ only in case.
        """
        text = f"{self.name[:30]} {(self.id or self.email.split('@')[0])[:20]}"
        words = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()
        return "-".join([*words, sha256(self.identity.encode()).hexdigest()[:6]])


def read_roster(
    source: Source, sheet: str | None = None, encoding: str | None = None
) -> tuple[list[Student], list[str]]:
    """Return the students in a CSV or xlsx file, and remarks on how it was read.

    >>> read_roster(b"SURNAME;First name;ID\\nNg;Al;17")[0]
    [Student(name='Al Ng', id='17', email='')]
    """
    grid = [[_text(cell) for cell in row] for row in read_grid(source, sheet, encoding=encoding)]
    rows = {n: row for n, row in enumerate(grid, 1) if any(map(str.isalnum, "".join(row)))}
    top = max(list(rows)[:20], key=lambda number: len(_headed(rows[number])), default=0)
    header = rows[top] if _headed(rows.get(top, [])) else []
    if columns := _headed(header):
        remarks = [f"Columns used: {', '.join(header[i] for i in sorted(columns.values()))}."]
        rows = {n: row for n, row in rows.items() if n > top and row != header}
    else:
        columns = _guessed(list(rows.values()))
        used = ", ".join(f"{part} in column {i + 1}" for part, i in columns.items())
        remarks = [f"No header was recognised, so every row is a student: {used}."]
    if rows and (blank := max(rows) - min(rows) + 1 - len(rows)):
        remarks.append(f"Blank rows skipped: {blank}.")
    seen: dict[str, tuple[int, Student]] = {}
    for number, row in rows.items():
        cells = {part: row[i] for part, i in columns.items()}
        name = " ".join(filter(None, map(cells.get, ("name", "first", "last"))))
        student = Student(name, cells.get("id", ""), cells.get("email", ""))
        if name == "Points Possible" or not student.identity:  # the first is in Canvas exports
            remarks.append(f"Row {number} names no student and was skipped.")
            continue
        _check(number, student)
        if sum(map(bool, header)) == 1 < sum(map(bool, row)):
            remarks.append(
                f"Warning: row {number} has cells with no header, and is read as {name}."
            )
        earlier, other = seen.setdefault(student.identity, (number, student))
        if earlier != number:
            remarks.append(_repeated(earlier, other, number, student))
        elif "id" in columns and not student.id:
            remarks.append(f"Row {number} ({name}) has no id. Adding one changes their numbers.")
    if not seen:
        raise ValueError("The roster lists no students. Add one row for each, under the header.")
    students = [student for _, student in seen.values()]
    # These signs are in no name, but are what other code pages' letters become in the Western one.
    if odd := [s.name for s in students if re.search("[\xa1-\xb3\xb5\xb6\xb8-\xbf×÷]", s.name)]:
        remarks.append(f"Warning: {odd[0]} looks garbled. Save the roster as xlsx or as CSV UTF-8.")
    return students, remarks


def _text(cell: Any) -> str:
    text = re.sub(r"^(\d+)\.0$", r"\1", str(cell))  # an id that was stored as a float
    # Invisible characters would make two students of one, or turn a name back to front.
    visible = re.sub("[\0-\x08\x0e-\x1b\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e]", "", text)
    return unicodedata.normalize("NFC", " ".join(visible.split()))


def _headed(row: list[str]) -> dict[str, int]:
    """Return the column of each part, or nothing if this row does not head a column of names."""
    keys = [re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", cell).lower()) for cell in row]
    columns = {}
    for part, headers in _HEADERS.items():
        if found := [keys.index(header) for header in headers.split() if header in keys]:
            columns[part] = found[0]
    parts = columns.keys() & {"first", "last"}
    if "name" in columns and parts:
        whole = columns.pop("name")
        if len(parts) == 1 and keys[whole] in ("name", "nom", "nombre"):
            # Beside a surname, "Name" is the first name, and the other way round.
            columns["last" if "first" in parts else "first"] = whole
        elif len(parts) == 1:
            del columns[parts.pop()]
            columns["name"] = whole
    return columns if columns.keys() & {"name", "first", "last"} else {}


def _guessed(rows: list[list[str]]) -> dict[str, int]:
    """With no header, tell the columns by what they hold, and refuse if that is unclear."""
    found: dict[str, list[int]] = {"name": [], "id": [], "email": []}
    for i, column in enumerate(zip(*rows, strict=True)):
        # Row numbers are no identity: they change when the list is sorted.
        if [cell.rstrip(".") for cell in column] == [str(n + 1) for n in range(len(rows))]:
            continue
        kinds = {_kind(cell) for cell in column if cell}
        if len(kinds) > 1:
            raise ValueError(f"It is not clear what column {i + 1} of the roster holds. {_REMEDY}")
        for kind in kinds:
            found[kind].append(i)
    names = found.pop("name")
    if len(names) not in (1, 2) or any(len(columns) > 1 for columns in found.values()):
        raise ValueError(f"It is not clear which of the roster's columns to use. {_REMEDY}")
    parts = ("name",) if len(names) == 1 else ("first", "last")
    return dict(zip(parts, names, strict=True)) | {k: v[0] for k, v in found.items() if v}


def _kind(cell: str) -> str:
    if re.fullmatch(r"[^@ ]+@[^@ ]+", cell):
        return "email"
    return "id" if re.fullmatch(r"[\w./-]*\d[\w./-]*", cell) else "name"


def _check(number: int, student: Student) -> None:
    if not student.name:
        raise ValueError(f"Row {number} of the roster has no name. Fill it in, or delete the row.")
    if "\ufffd" in student.name:
        raise ValueError(
            f"The name in row {number} of the roster has unreadable letters. "
            "Save the roster as xlsx or as CSV UTF-8."
        )
    if re.fullmatch(r"\d[.,]\d+E\+\d+", student.id, re.IGNORECASE):
        raise ValueError(
            f"A spreadsheet has rounded the id in row {number} of the roster to {student.id}. "
            "Export the roster again, with the ids as text."
        )


def _repeated(earlier: int, other: Student, number: int, student: Student) -> str:
    if student == other and (student.id or student.email):
        return f"Row {number} repeats row {earlier} ({student.name}) and was skipped."
    shared = "id" if student.id else "email" if student.email else "name"
    raise ValueError(
        f"Rows {earlier} and {number} of the roster have the same {shared}, "
        f"{getattr(student, shared)!r}. If they are one student, delete a row. "
        "If they are two, give each their own value in a column headed ID."
    )
