"""What a learner has done, and where to go on."""

import json
import os
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import quote

from bankput.exercises import record
from bankput.exercises.names import labels_in
from bankput.lessons import lesson_paths


@dataclass(frozen=True, repr=False)
class Progress:
    """The exercises done and to do, by each lesson's file name. `next` is None when all are."""

    done: dict[str, list[str]]
    to_do: dict[str, list[str]]
    next: str | None
    problem: str = ""
    folder: str = "."  # where the lessons are, from the notebook that shows this

    def __repr__(self) -> str:
        rows = (f"{_title(name):<30}{self._count(name):>9}" for name in self.done)
        return "\n".join([self._summary(), *rows])

    def _repr_html_(self) -> str:
        left = 'style="text-align:left"'
        rows = "".join(
            f'<tr><td {left}><a href="{quote(f"{self.folder}/{name}")}">{_title(name)}</a></td>'
            f"<td>{self._count(name)}</td><td {left}>{self._left(name)}</td></tr>"
            for name in self.done
        )
        head = f"<tr><th {left}>Lesson</th><th>Done</th><th {left}>To do</th></tr>"
        return f"<p>{escape(self._summary())}</p><table>{head}{rows}</table>"

    def _count(self, name: str) -> str:
        return f"{len(self.done[name])} of {len(self.done[name]) + len(self.to_do[name])}"

    def _left(self, name: str) -> str:
        return (", ".join(self.to_do[name]) or "Nothing") if self.done[name] else "All"

    def _summary(self) -> str:
        lesson = next((name for name, labels in self.to_do.items() if self.next in labels), None)
        if lesson is None:
            return f"You have done every exercise. {self.problem}".strip()
        verb = "Go on" if any(self.done.values()) else "Start"
        return f"{verb} with exercise {self.next}, in lesson {lesson[:2]}. {self.problem}".strip()


def progress() -> Progress:
    """Show the exercises that you have got right, and the next one after where you stopped."""
    path, statuses, problem = None, {}, ""
    try:
        statuses = record.read(path := record.record_path())
        if path is None:
            problem = "Nothing is recorded outside a notebook or your copy of the course."
        elif not os.access(path.parent, os.W_OK):
            problem = "This folder is read-only, so new answers are not recorded."
    except record.NewerFormat:
        problem = "A later version of the course wrote your record. Update the course to read it."
    except (OSError, ValueError, RecursionError):
        problem = f"Your record, {record.NAME}, cannot be read. Run your lessons to rebuild it."
    labels = {file.name: _labels(file) for file in lesson_paths()}
    done = {name: [x for x in its if statuses.get(x) == "right"] for name, its in labels.items()}
    to_do = {name: [x for x in its if x not in done[name]] for name, its in labels.items()}
    # Go on in the lesson last worked in, then in the later ones, and only then go back.
    names = list(labels)
    last = next((i for x in reversed(statuses) for i, n in enumerate(names) if x in labels[n]), 0)
    ahead = [label for name in names[last:] + names[:last] for label in to_do[name]]
    lessons = path.parent / "notebooks" if path else Path()
    folder = Path(os.path.relpath(lessons)).as_posix() if lessons.is_dir() else "."
    return Progress(done, to_do, next(iter(ahead), None), problem, folder)


def _labels(lesson: Path) -> list[str]:
    """Read a lesson's labels from its cells. Loading its exercises would work out every answer."""
    cells = json.loads(lesson.read_bytes())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    return labels_in(code)


def _title(name: str) -> str:
    return name.removesuffix(".ipynb").replace("_", " ")
