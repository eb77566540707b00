"""Run an environment's Python and pip, out of reach of settings meant for another Python."""

import ast
import os
import re
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

OTHER_PYTHON = {"PYTHONHOME", "PYTHONPATH", "PYTHONPLATLIBDIR", "PYTHONEXECUTABLE"}
# These make pip install elsewhere, or something else, or nothing. The user's index, proxy,
# certificates and constraints are kept.
DIVERSIONS = {
    *("PIP_USER", "PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_PYTHON", "PIP_DRY_RUN"),
    *("PIP_PLATFORM", "PIP_PYTHON_VERSION", "PIP_IMPLEMENTATION", "PIP_ABI", "PIP_NO_BINARY"),
}


class SetupError(Exception):
    """What went wrong and what to do, in words for a learner."""


def python_in(venv: Path) -> Path:
    return venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def variables() -> dict[str, str]:
    return {k: v for k, v in os.environ.items() if k.upper() not in OTHER_PYTHON | DIVERSIONS}


def ask(venv: Path, *arguments: str) -> str:
    """Return what the environment's Python prints, or nothing if it fails."""
    settings = variables() | {"PYTHONIOENCODING": "utf-8", "PIP_QUIET": "0"}
    try:
        done = subprocess.run(
            [python_in(venv), "-P", *arguments], env=settings, capture_output=True
        )
    except OSError:
        return ""
    return "" if done.returncode else done.stdout.decode(errors="replace").strip()


@cache
def pip_variables(venv: Path) -> dict[str, str]:
    """Return the variables under which pip installs into `venv`.

    Nothing can unset `target` or `prefix` in a pip.conf. So if there is such a line, the files are
    switched off and their other settings are given as variables.
    """
    listing = ask(venv, "-m", "pip", "config", "list")
    filed = {
        f"PIP_{name.upper().replace('-', '_')}": ast.literal_eval(value)
        for section in ("global", "install")
        for name, value in re.findall(rf"^{section}\.([\w-]+)=(.*)$", listing, re.MULTILINE)
    }
    if DIVERSIONS.isdisjoint(filed):
        return variables()
    kept = {name: value for name, value in filed.items() if name not in DIVERSIONS}
    return kept | variables() | {"PIP_CONFIG_FILE": os.devnull}


def install(venv: Path, requirements: Path) -> None:
    """Install from wheels alone, since a learner has no compiler."""
    print(f"Installing {requirements.name}. The first time takes a few minutes.", flush=True)
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        log = Path(scratch, "pip.log")
        log.touch()
        pip = [str(python_in(venv)), "-P", "-m", "pip", "install", "--disable-pip-version-check"]
        flags = ["--only-binary", ":all:", "--log", str(log), "--requirement", requirements.name]
        if subprocess.call([*pip, *flags], cwd=requirements.parent, env=pip_variables(venv)):
            raise SetupError(_diagnosis(log.read_text(encoding="utf-8", errors="replace")))


def _diagnosis(log: str) -> str:
    """Pip ends on the same words with no network as with no wheel. Only its log tells which."""
    missing = re.search(r"No matching distribution found for ([\w.=-]+)", log)
    if re.search(r"Could not fetch URL \S+ (?!404)|Max retries exceeded|Read timed out", log):
        return (
            "pip could not reach its package index. Check your internet connection, and any proxy "
            "or certificate that your network needs. Then run this again."
        )
    if missing:
        return (
            f"pip found no wheel (ready-built package) of {missing[1]} for this Python on this "
            "computer. Run start.py with a Python that docs/setup.md lists. If you did, pip is "
            "set to use an index that lacks it: python -m pip config list shows which."
        )
    return (
        "The installation failed; pip's reason is above. Check your free disk space, then run "
        "this again: it carries on where it stopped. On Windows, an error about long paths means "
        "moving this folder somewhere short, such as C:\\bankput. If it still fails, delete the "
        ".venv folder and try once more."
    )
