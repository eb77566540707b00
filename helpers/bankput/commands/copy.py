"""Copy the course to a folder of your own.

A file that you changed is never overwritten. A file that you did not change is brought up to
date, and a deleted one comes back.
"""

import json
from argparse import ArgumentParser, Namespace
from hashlib import sha256
from pathlib import Path

from bankput.lessons import FOLDERS, course_root

RECORD = ".bankput-copy.json"  # what each file held when it was copied


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="where the copy goes")


def run(args: Namespace) -> int:
    print(copy_course(args.folder))
    return 0


def copy_course(folder: Path) -> str:
    """Copy the course into `folder`, keeping changed files, and return a report.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     copy_course(Path(folder)).startswith("The course is in")
    True
    """
    root, folder = course_root(), folder.expanduser().resolve()
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give the name of a folder.")
    if folder == root or any(folder.is_relative_to(root / name) for name in FOLDERS):
        raise ValueError(f"{folder} holds the course's originals. Give another folder.")
    copied, written, outdated = _read_record(folder), 0, []
    for source in _course_files(root):
        name = source.relative_to(root).as_posix()
        target, content = folder / name, source.read_bytes()
        new = sha256(content).hexdigest()
        if target.is_symlink() or target.is_dir():
            continue
        present = sha256(target.read_bytes()).hexdigest() if target.exists() else None
        if present not in (None, new, copied.get(name)):
            outdated += [name] * (copied.get(name) != new)
            continue
        if present != new:
            _write(target, content)
            written += 1
        copied[name] = new
    _write(folder / RECORD, json.dumps({"format": 1, "files": copied}, indent=1).encode())
    report = [f"The course is in {folder} ({written} files written; your changes are kept)."]
    report += [
        f"Kept your {name}. The course's version differs: rename yours and copy again to get it."
        for name in outdated
    ]
    return "\n".join(report)


def _course_files(root: Path) -> list[Path]:
    return [
        path
        for name in FOLDERS
        for path in sorted((root / name).rglob("*"))
        if path.is_file() and not any(p.startswith(".") for p in path.relative_to(root).parts)
    ]


def _read_record(folder: Path) -> dict[str, str]:
    """With no readable record, every file that differs counts as the learner's."""
    try:
        return dict(json.loads((folder / RECORD).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _write(path: Path, content: bytes) -> None:
    """Write whole or not at all: half a file would later pass for the learner's work."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    partial.replace(path)
