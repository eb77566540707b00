"""Run and record lessons on every core, and remember the results until their code changes."""

import gc
import json
import os
import signal
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from platformdirs import user_cache_path
from tqdm import tqdm

from bankput.teaching.frames import Recording, record
from bankput.teaching.running import code_of, read_notebook, run_notebook
from bankput.writing import digest, replace_all

KEPT = 60  # recordings, each of a few megabytes
_shared: dict[str, Any] = {}  # in a worker: how much is done, and whether to stop


@dataclass(frozen=True)
class Lesson:
    """A notebook, with what each of its cells shows when it is run."""

    path: Path
    cells: list[NotebookNode]
    outputs: list[list[dict[str, Any]]]
    explorers: list[Recording]


def lesson_of(
    path: Path, notebook: NotebookNode, outputs: list[Any], explorers: list[Recording]
) -> Lesson:
    """Pair a notebook's cells with the outputs of those that are code."""
    rest = iter(outputs)
    shown: list[Any] = [next(rest) if cell.cell_type == "code" else [] for cell in notebook.cells]
    return Lesson(path, notebook.cells, shown, explorers)


def recorded(paths: Sequence[Path], frames: int) -> list[Lesson]:
    """Return the lessons with about `frames` settings of each explorer recorded."""
    notebooks = {path: read_notebook(path) for path in paths}
    code = {path: code_of(notebook) for path, notebook in notebooks.items()}
    folder = Path(os.environ.get("BANKPUT_CACHE") or user_cache_path("bankput", False))
    files = {path: folder / f"{_key(path, code[path], frames)}.recording" for path in paths}
    results = {path: _remembered(file) for path, file in files.items()}

    def keep(path: Path, result: dict[str, Any]) -> None:
        results[path] = result
        with suppress(OSError):  # without a cache it is only slower
            replace_all({files[path]: json.dumps(result).encode()})
            for old in sorted(folder.glob("*.recording"), key=os.path.getmtime)[:-KEPT]:
                old.unlink()

    if missing := {path: code[path] for path in paths if not results[path]}:
        _in_workers(missing, frames, keep)
    return [
        lesson_of(path, notebooks[path], it["outputs"], [Recording(**x) for x in it["explorers"]])
        for path, it in results.items()
    ]


def is_current(read: dict[str, str]) -> bool:
    """Say whether the files that a run read still have the hashes that `stamps` gave."""
    return stamps({Path(name) for name in read}) == read


def stamps(files: set[Path]) -> dict[str, str]:
    return {str(file): digest(file.read_bytes()) for file in files if file.is_file()}


def _key(path: Path, code: list[Any], frames: int) -> str:
    # Comments are left out, since a slide's mark is one.
    bare = [([x for x in text.splitlines() if not x.startswith("#")], tags) for text, tags in code]
    quoted = [text for text, _ in code if '"""' in text or "'''" in text]
    return digest(json.dumps([str(path.parent), bare, quoted, frames, _package()]).encode())


@cache
def _package() -> list[str]:
    """Identify everything of ours, and every library, that decides what a lesson shows."""
    here = Path(__file__).parent
    layers = [here.parent / name for name in ("models", "data", "explorers")]
    files = [file for layer in layers for file in layer.rglob("*") if file.suffix != ".pyc"]
    files += [here / f"{name}.py" for name in ("frames", "recording", "running", "stops")]
    hashes = [digest(file.read_bytes()) for file in sorted(files) if file.is_file()]
    return hashes + [version(name) for name in ("matplotlib", "numpy", "pandas", "scipy")]


def _remembered(file: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, KeyError, TypeError):
        if is_current((result := json.loads(file.read_bytes()))["read"]):
            with suppress(OSError):
                file.touch()
            return result
    return {}


def _in_workers(code: dict[Path, Any], frames: int, keep: Callable[[Path, Any], None]) -> None:
    context = get_context("spawn")
    done, stop = context.Value("d", 0), context.Event()
    look = "{desc} {percentage:3.0f}%|{bar}| {elapsed}, about {remaining} to go"
    doing = f"{'Recording' if frames else 'Running'} {len(code)} lesson{'s' * (len(code) > 1)}"
    pause = 0.1 if sys.stderr.isatty() else 10  # seconds, so as not to fill a log
    cores = min(len(code), os.cpu_count() or 1, 8)
    with (
        ProcessPoolExecutor(cores, context, _begin, (done, stop)) as pool,
        tqdm(desc=doing, total=len(code), bar_format=look, smoothing=0, mininterval=pause) as bar,
    ):
        longest_first = sorted(code, key=lambda path: -str(code[path]).count("show."))
        jobs = {pool.submit(_record, path, code[path], frames): path for path in longest_first}
        try:
            while jobs:
                for job in wait(jobs, 0.5, FIRST_EXCEPTION).done:
                    keep(jobs.pop(job), job.result())
                bar.update(min(done.value, len(code)) - bar.n)
        except BrokenProcessPool:
            raise ValueError("Python stopped while running a lesson. Try it in Jupyter.") from None
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)


def _begin(done: Any, stop: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends a worker without a traceback
    gc.set_threshold(50_000)  # by default it would search every figure for garbage, many times
    _shared.update(done=done, stop=stop)


def _advance(lessons: float) -> None:
    if _shared["stop"].is_set():
        raise InterruptedError
    with _shared["done"].get_lock():
        _shared["done"].value += lessons


def _record(path: Path, code: list[Any], frames: int) -> dict[str, Any]:
    _advance(0)
    run = run_notebook(path, code)
    share = 1 / (len(run.explorers) + 1)
    _advance(share)
    drawn = [record(it, frames, lambda part: _advance(part * share)) for it in run.explorers]
    return {"outputs": run.outputs, "explorers": [*map(asdict, drawn)], "read": stamps(run.read)}
