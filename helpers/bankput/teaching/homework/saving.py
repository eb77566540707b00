"""Write a set of files: all of them, or none."""

from collections.abc import Mapping
from pathlib import Path
from shutil import rmtree
from tempfile import mkdtemp


def save_all(folder: Path, files: Mapping[str, bytes], force: bool) -> list[str]:
    """Write `files` under `folder`, and return the names of other files found in their subfolders.

    Existing files are replaced only with `force`. If any write fails, they are all put back.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     save_all(Path(folder), {"feedback/al.txt": b"Well done."}, force=False)
    []
    """
    targets = {folder / name: content for name, content in files.items()}
    subfolders = {target.parent for target in targets} - {folder}
    for path in (folder, *subfolders):
        if path.exists() and not path.is_dir():
            raise ValueError(f"{path} is a file, where a folder is needed. Give another --output.")
    for target in targets:
        if target.is_dir():
            raise ValueError(f"{target} is a folder, where a file goes. Give another --output.")
        if target.exists() and not force:
            raise ValueError(
                f"{target} already exists, so nothing was written. "
                "Give another --output, or add --force to replace it."
            )
    folder.mkdir(parents=True, exist_ok=True)
    _swap_in(targets, Path(mkdtemp(prefix=".partial-", dir=folder)))
    # Compared as files, not as names, which some systems respell.
    ours = {target.stat().st_ino for target in targets}
    return sorted(
        path.relative_to(folder).as_posix()
        for subfolder in subfolders
        for path in subfolder.glob("[!.]*")
        if path.lstat().st_ino not in ours
    )


def _swap_in(targets: Mapping[Path, bytes], staging: Path) -> None:
    moves: list[tuple[Path, Path]] = []
    try:
        for number, content in enumerate(targets.values()):
            (staging / f"new{number}").write_bytes(content)
        for number, target in enumerate(targets):
            target.parent.mkdir(exist_ok=True)
            aside = [(target, staging / f"old{number}")] if target.exists() else []
            for source, destination in [*aside, (staging / f"new{number}", target)]:
                source.replace(destination)
                moves.append((source, destination))
    except BaseException as error:  # Ctrl-C too
        for source, destination in reversed(moves):
            destination.replace(source)
        rmtree(staging)
        if isinstance(error, OSError):
            raise ValueError(
                f"Nothing was changed, because a file could not be written ({error}). "
                "If a spreadsheet has it open, close it and try again."
            ) from None
        raise
    rmtree(staging)
