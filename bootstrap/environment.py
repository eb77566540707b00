"""Make `.venv`, and keep it in step with the pins, the folder's place and the Python in use.

Each step writes its stamp last, so an interrupted run resumes.
"""

import hashlib
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from bootstrap.machines import refusal, this_machine
from bootstrap.packages import SetupError, ask, install, python_in, variables

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
VENV = ROOT / ".venv"
NEXT = ROOT / ".venv-next"

# Pythons of one kind can use the same compiled packages.
KIND = (
    "import platform, sysconfig; print(sysconfig.get_config_var('EXT_SUFFIX'), platform.machine())"
)
HOME = "import os, sys; print(ascii(os.path.realpath(sys.base_prefix)))"
SOURCE = "import bankput, importlib.metadata as m; m.version('bankput'); print(bankput.__file__)"
PIP = "import pip, importlib.metadata as m; print(m.version('pip'))"  # pip itself is slow to start


def prepare(requirements: list[str], make_do: bool) -> None:
    """Get `.venv` ready. With `make_do`, one that worked before will do if it cannot be renewed."""
    try:
        _renew(requirements)
    except (SetupError, OSError) as error:
        problem = error if isinstance(error, SetupError) else _cannot_write(error)
        version = ask(VENV, "-V")
        if not (make_do and version and _stamp(VENV, requirements[0])):
            raise problem from None
        print(f"\n{problem}\nFor now, using the packages already here, on {version}.", flush=True)
    _link()


def _renew(requirements: list[str]) -> None:
    kind, home = _identity(sys.executable)
    if _kind(VENV) in ("", kind):
        _build(VENV, kind, home, requirements)
        return
    # Built aside, so that a failed download leaves the working environment as it was.
    _build(NEXT, kind, home, requirements)
    with TemporaryDirectory(prefix=".venv-old-", dir=ROOT, ignore_cleanup_errors=True) as trash:
        old = VENV.rename(Path(trash, VENV.name))
        try:
            NEXT.rename(VENV)
        except BaseException:
            old.rename(VENV)
            raise


def _build(venv: Path, kind: str, home: str, requirements: list[str]) -> None:
    if _identity(python_in(venv)) != (kind, home):
        _refuse_unsupported()
        _make(venv, afresh=_kind(venv) != kind)
    _write_stamp(venv, "python", kind)
    for name in requirements:
        state = _hash((ROOT / name).read_bytes())
        if _stamp(venv, name) != state:
            _refuse_unsupported()
            _ensure_pip(venv)
            install(venv, ROOT / name)
            _write_stamp(venv, name, state)


def _make(venv: Path, afresh: bool) -> None:
    """Base `venv` on this Python. Unless `afresh` its packages stay, so this needs no network."""
    if not find_spec("venv") or (afresh and not find_spec("ensurepip")):
        raise SetupError(
            "This Python lacks its venv module. On Debian or Ubuntu, run: sudo apt install "
            "python3-venv. Elsewhere, install Python from python.org. Then run this again."
        )
    print(f"Setting up a private Python {sys.version.split()[0]} in {venv.name}", flush=True)
    for path in python_in(venv).parent.glob("python*"):
        if path.is_symlink():  # venv would leave it pointing at the old Python
            path.unlink()
    command = [sys.executable, "-P", "-m", "venv", "--without-pip", *["--clear"] * afresh]
    if subprocess.call([*command, str(venv)], env=variables()):
        raise _cannot_write("the reason is above")


def _ensure_pip(venv: Path) -> None:
    command = [str(python_in(venv)), "-I", "-m", "ensurepip", "--default-pip"]
    if not ask(venv, "-c", PIP) and subprocess.call(
        command, env=variables(), stdout=subprocess.DEVNULL
    ):
        raise _cannot_write("pip could not be put in it")


def _link() -> None:
    """Put the course and the commands in `.venv`, if they are missing or the folder has moved."""
    inputs = (ROOT / "pyproject.toml", HERE / "link.py", HERE / "stand_in.py")
    state = _hash(b"".join([os.fsencode(ROOT), *(path.read_bytes() for path in inputs)]))
    command = python_in(VENV).with_stem("bankput")
    if _stamp(VENV, "bankput") == state and command.is_file() and ask(VENV, "-c", SOURCE):
        return
    _ensure_pip(VENV)
    if subprocess.call([python_in(VENV), "-I", "-X", "utf8", HERE / "link.py"], env=variables()):
        raise _cannot_write("the reason is above")
    _write_stamp(VENV, "bankput", state)


def _identity(python: str | Path) -> tuple[str, str]:
    """Return a Python's kind and where it is installed, or blanks if it does not run."""
    try:
        done = subprocess.run([python, "-I", "-c", f"{KIND}; {HOME}"], capture_output=True)
        kind, home = done.stdout.decode("ascii").splitlines()
    except (OSError, ValueError):
        return "", ""
    return kind, home


def _kind(venv: Path) -> str:
    """The stamp still says what the packages were built for when that Python has gone."""
    return _stamp(venv, "python") or _identity(python_in(venv))[0]


def _refuse_unsupported() -> None:
    if reason := refusal(this_machine()):
        raise SetupError(reason)


def _cannot_write(reason: object) -> SetupError:
    return SetupError(
        f"Could not set up {VENV}: {reason}. Check that you may write to this folder, close any "
        "JupyterLab that is using it, and run this again."
    )


def _stamp(venv: Path, name: str) -> str:
    path = venv / f"{name}.installed"
    return path.read_text(encoding="ascii", errors="replace") if path.is_file() else ""


def _write_stamp(venv: Path, name: str, state: str) -> None:
    if _stamp(venv, name) != state:
        (venv / f"{name}.installed").write_text(state, encoding="ascii")


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
