"""Where the course's files are: inside the package after a wheel install, else in the checkout."""

from pathlib import Path

FOLDERS = ("notebooks", "course", "docs")


def course_root() -> Path:
    """Return the folder that holds `notebooks`, `course` and `docs`.

    >>> (course_root() / "notebooks").is_dir()
    True
    """
    package = Path(__file__).resolve().parent
    return package / "_course" if (package / "_course").is_dir() else package.parents[1]


def lesson_paths() -> list[Path]:
    """Return the lessons' notebooks in order.

    >>> lesson_paths()[0].name
    '00_start_here.ipynb'
    """
    return sorted((course_root() / "notebooks").glob("[0-9][0-9]_*.ipynb"))


def find_lesson(number: int | str) -> Path:
    """Return the notebook of a lesson given as 3, "03" or by its file name.

    >>> find_lesson(3).stem
    '03_merton_cost_table'
    """
    paths = lesson_paths()
    for path in paths:
        if str(number).zfill(2) in (path.name[:2], path.stem, path.name):
            return path
    raise ValueError(f"There is no lesson {number}. Give a number from 0 to {len(paths) - 1}.")
