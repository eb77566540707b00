"""Set up the course and open it.

    python start.py                 open the course in JupyterLab
    python start.py test            run every test, and every notebook under strict nbval
    python start.py benchmark       measure speed, beside other packages
    python start.py plant           confirm that the tests catch planted faults
    python start.py COMMAND ...     run a bankput command, such as: python start.py lecture 3

The first run makes a .venv folder here and installs what the course needs into it.
"""

# Standard library only, in syntax that an old Python 3 can read far enough to be told so.
import hashlib
import os
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CHECKS = {"test": "pytest", "benchmark": "tests.benchmarks", "plant": "tests.planted_faults"}


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            f"This course needs Python 3.11 or later, and this is {sys.version.split()[0]}. "
            "Install a newer one from python.org, then run start.py with it."
        )
    if words[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    install("requirements.txt", "--editable", ".")
    if words and words[0] in CHECKS:
        install("requirements-dev.txt")
        os.chdir(ROOT)
        return hand_over(CHECKS[words[0]], *words[1:])
    named = bool(words) and (ROOT / "helpers/bankput/commands" / f"{words[0]}.py").is_file()
    return hand_over("bankput", *(words if named else ["start", *words]))


def install(requirements: str, *package: str) -> None:
    """Install unless nothing has changed. The stamp is written last, so a broken run resumes."""
    stamp = VENV / f"{requirements}.installed"
    inputs = [(ROOT / name).read_bytes() for name in (requirements, "pyproject.toml")]
    state = hashlib.sha256(b"".join([*inputs, os.fsencode(ROOT)])).hexdigest()
    if stamp.is_file() and stamp.read_text(encoding="ascii") == state and works("-c", "pass"):
        return
    if not works("-m", "pip", "--version"):
        make_venv()
    print(f"Installing {requirements}. The first time takes a few minutes.", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--requirement", requirements, *package], cwd=ROOT):
        sys.exit(
            "\nThe installation failed; pip's reason is above. Check your internet connection and "
            "free disk space, then run this again: it carries on where it stopped. On Windows, an "
            "error about long paths means moving this folder somewhere short, such as C:\\bankput. "
            "If it still fails, delete the .venv folder and try once more."
        )
    stamp.write_text(state, encoding="ascii")


def make_venv() -> None:
    if not (find_spec("venv") and find_spec("ensurepip")):
        sys.exit(
            "This Python lacks its venv module. On Debian or Ubuntu, run: sudo apt install "
            "python3-venv. Elsewhere, install Python from python.org. Then run this again."
        )
    print("Making a private Python environment in .venv", flush=True)
    # An environment whose Python still runs lacks only pip, so what it holds is kept.
    afresh = [] if works("-c", "pass") else ["--clear"]
    if subprocess.call([sys.executable, "-m", "venv", *afresh, str(VENV)]):
        sys.exit(
            f"Could not make {VENV}; the reason is above. Check that you may write to this folder, "
            "close any JupyterLab that is using it, and run this again."
        )


def works(*arguments: str) -> bool:
    try:
        return subprocess.run([str(PYTHON), *arguments], capture_output=True).returncode == 0
    except OSError:
        return False


def hand_over(*command: str) -> int:
    """Run a module in the environment, and let it alone answer Ctrl+C."""
    line = [str(PYTHON), "-m", *command]
    if os.name != "nt":
        os.execv(line[0], line)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(line)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run this again to carry on.")
