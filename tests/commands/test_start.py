import subprocess
import sys
from pathlib import Path

import pytest
from jupyterlab.labapp import LabApp

import bankput as bp
import start
from bankput.cli import main


@pytest.mark.parametrize(
    "words",
    [["mine", "--no-browser", "--port", "8899"], ["--no-browser", "mine", "--port", "8899"]],
)
def test_flags_pass_through_to_jupyterlab(words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    launched = []
    monkeypatch.setattr(LabApp, "launch_instance", lambda argv: launched.extend(argv))
    assert main(["start", *words]) == 0
    assert launched[-3:] == ["--no-browser", "--port", "8899"]
    assert "--ServerApp.ip=localhost" in launched
    assert Path.cwd() == (tmp_path / "mine").resolve()


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """start.py in an empty clone, with its subprocesses recorded instead of run."""
    for name in ("requirements.txt", "requirements-dev.txt", "pyproject.toml"):
        (tmp_path / name).write_text("")
    (tmp_path / "helpers/bankput/commands").mkdir(parents=True)
    (tmp_path / "helpers/bankput/commands/lecture.py").write_text("")
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(start, "works", lambda *_: start.VENV.exists())
    monkeypatch.chdir(tmp_path)

    class Machine:
        steps, failing = [], None

    def call(line, **_):
        Machine.steps.append(line[2])
        start.VENV.mkdir(exist_ok=True)
        return int(line[2] == Machine.failing)

    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(start, "hand_over", lambda *words: Machine.steps.append(" ".join(words)))
    return Machine


def test_set_up_runs_once_and_again_when_the_pins_change(machine):
    start.main([])
    start.main(["lecture", "3"])
    (start.ROOT / "requirements.txt").write_text("numpy")
    start.main(["--no-browser"])
    start.main(["test", "-x"])
    assert machine.steps == [
        *["venv", "pip", "bankput start"],
        "bankput lecture 3",
        *["pip", "bankput start --no-browser"],
        *["pip", "pytest -x"],
    ]


def test_a_failed_install_says_what_to_do_and_is_resumed(machine):
    machine.failing = "pip"
    with pytest.raises(SystemExit, match="internet connection"):
        start.main([])
    machine.failing = None
    start.main([])
    assert machine.steps == ["venv", "pip", "pip", "bankput start"]


def test_an_old_python_or_a_missing_venv_module_gets_a_sentence(machine, monkeypatch):
    monkeypatch.setattr(start, "find_spec", lambda name: None)
    with pytest.raises(SystemExit, match="apt install python3-venv"):
        start.main([])
    with monkeypatch.context() as old, pytest.raises(SystemExit, match="3.11 or later"):
        old.setattr(sys, "version_info", (3, 10, 9))
        start.main([])


def test_the_set_up_check_names_an_old_package_and_the_cure(monkeypatch, capsys):
    monkeypatch.setattr(
        "bankput.setup_check.version", lambda n: "7.6.5" if n == "ipywidgets" else "99"
    )
    bp.check_setup()
    problem, cure = capsys.readouterr().out.splitlines()
    assert problem.startswith("ipywidgets is 7.6.5") and "python start.py" in cure
