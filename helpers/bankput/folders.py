"""Write files into somebody's folder, and tell our earlier output from their own work.

A record in the folder holds a hash of each file as we wrote it. A file that matches neither the
record nor what we would write now is theirs.
"""

import json
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path

from bankput.lessons import FOLDERS, course_root


def destination(folder: Path) -> Path:
    """Return `folder` in full, refusing a file and the folders that hold the course's originals.

    >>> destination(course_root() / "slides").name
    'slides'
    """
    root, folder = course_root(), folder.expanduser().resolve()
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give the name of a folder.")
    if folder == root or any(folder.is_relative_to(root / name) for name in FOLDERS):
        raise ValueError(f"{folder} holds the course's originals. Give another folder.")
    return folder


def theirs(record: Path, files: Mapping[str, bytes]) -> list[str]:
    """Name those of `files` whose place beside `record` is taken by something not ours.

    >>> theirs(course_root() / "no-record.json", {"notebooks": b"", "new.txt": b""})
    ['notebooks']
    """
    hashes, names = _read(record), []
    for name, content in files.items():
        path = record.parent / name
        ours = (_hash(content), hashes.get(name))
        changed = path.is_file() and _hash(path.read_bytes()) not in ours
        if changed or path.is_symlink() or path.is_dir():
            names.append(name)
    return names


def is_recorded(record: Path, name: str, content: bytes) -> bool:
    """Say whether `content` is what we last wrote under `name`.

    >>> is_recorded(Path("no-record.json"), "index.html", b"")
    False
    """
    return _read(record).get(name) == _hash(content)


def write_recorded(record: Path, files: Mapping[str, bytes]) -> int:
    """Write `files` beside `record`, over whatever is there, and return how many changed.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     [write_recorded(Path(folder, "record.json"), {"a/b.txt": b"hello"}) for _ in "12"]
    [1, 0]
    """
    hashes, written = _read(record), 0
    for name, content in files.items():
        path = record.parent / name
        if not path.is_file() or path.read_bytes() != content:
            _write(path, content)
            written += 1
        hashes[name] = _hash(content)
    _write(record, json.dumps({"format": 1, "files": hashes}, indent=1).encode())
    return written


def _hash(content: bytes) -> str:
    return sha256(content).hexdigest()


def _read(record: Path) -> dict[str, str]:
    """With no readable record, every file that differs counts as theirs."""
    try:
        return dict(json.loads(record.read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _write(path: Path, content: bytes) -> None:
    """Write whole or not at all: half a file would later pass for their work."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    partial.replace(path)


def course_files() -> dict[str, bytes]:
    """Return the course's files, by their paths from its root. Hidden files are left out.

    >>> "notebooks/00_start_here.ipynb" in course_files()
    True
    """
    root = course_root()
    return {
        path.relative_to(root).as_posix(): path.read_bytes()
        for name in FOLDERS
        for path in sorted((root / name).rglob("*"))
        if path.is_file() and not any(p.startswith(".") for p in path.relative_to(root).parts)
    }
