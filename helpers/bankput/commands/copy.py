"""Copy the course to a folder of your own.

A file that you changed is never overwritten. A file that you did not change is brought up to
date, and a deleted one comes back.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from bankput.folders import course_files, destination, is_recorded, theirs, write_recorded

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
    folder, files = destination(folder), course_files()
    record = folder / RECORD
    kept = {name: files.pop(name) for name in theirs(record, files)}
    written = write_recorded(record, files)
    report = [f"The course is in {folder} ({written} files written; your changes are kept)."]
    report += [
        f"Kept your {name}. The course's version differs: rename yours and copy again to get it."
        for name, content in kept.items()
        if not ((folder / name).is_symlink() or (folder / name).is_dir())
        and not is_recorded(record, name, content)
    ]
    return "\n".join(report)
