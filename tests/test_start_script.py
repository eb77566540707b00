"""The real start.py, venv and pip, in a clone whose course and one dependency are tiny.

No test here uses a package index. test_installation.py does the same with the real course.
"""

import json
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from bankput.lessons import course_root
from bootstrap.link import write_wheel
from bootstrap.packages import python_in
from tests.servers import free_port

FOLDER = "Zoë's course"
PROJECT = {"name": "bankput", "version": "1.0.0", "scripts": {"bankput": "bankput.cli:main"}}
PYPROJECT = """[project]
name = "bankput"
version = "1.0.0"
scripts = {bankput = "bankput.cli:main"}
"""
CLI = """import json, os, sys, tiny
def main():
    print(json.dumps({
        "words": sys.argv[1:], "file": __file__, "tiny": tiny.VERSION, "tiny_file": tiny.__file__,
        "python": sys.version_info[:2], "home": os.path.realpath(sys.base_prefix),
        "pip": {name: value for name, value in os.environ.items() if name.startswith("PIP_")},
    }))
"""


class Clone:
    def __init__(self, root, wheels):
        self.root, self.wheels = root, wheels
        self.python = python_in(root / ".venv")

    def run(self, *command, **variables):
        """Run a command as a user whose only source of packages is `self.wheels`."""
        env = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
        env |= {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": self.wheels}
        env = {name: str(value) for name, value in (env | variables).items() if value is not None}
        return subprocess.run(
            command, cwd=self.root, env=env, capture_output=True, text=True, errors="replace"
        )

    def start(self, *words, python=sys.executable, **variables):
        return self.run(python, "start.py", *words, **variables)

    def pin(self, text):
        (self.root / "requirements.txt").write_text(text)


def report(done):
    """What the tiny course says about where it ran."""
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def offline():
    """An index on this machine that refuses every connection."""
    index = f"http://127.0.0.1:{free_port()}/simple"
    unset = dict.fromkeys(["PIP_NO_INDEX", "PIP_FIND_LINKS"])
    return unset | {"PIP_INDEX_URL": index, "PIP_RETRIES": "0", "no_proxy": "127.0.0.1"}


@cache
def other_pythons():
    """Pythons on the path, or installed beside this one as pyenv and uv do, by version and home."""
    found = {}
    names = ["python2", "python3"]
    beside = [
        path
        for pattern in ("*/bin/python", "*/python.exe")
        for path in Path(sys.base_prefix).parent.glob(pattern)
    ]
    script = (
        "import os, sys; sys.stdout.write(os.path.realpath(sys.prefix)); "
        f"sys.version_info[:2] == {sys.version_info[:2]} or __import__('ensurepip'); "
        "sys.stderr.write('%d %d' % sys.version_info[:2])"
    )
    on_path = [shutil.which(name, path=folder) for folder in os.get_exec_path() for name in names]
    for path in [*beside, *filter(None, on_path)]:
        done = subprocess.run([path, "-c", script], capture_output=True, text=True)
        if done.returncode == 0 and done.stdout not in (sys.prefix, home()):
            found.setdefault((tuple(map(int, done.stderr.split())), done.stdout), path)
    return found


def home():
    return os.path.realpath(sys.base_prefix)


def pythons_where(wanted):
    found = [(*key, path) for key, path in other_pythons().items() if wanted(key[0])]
    return sorted(found) or pytest.skip("This needs another Python, and none was found.")


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheels")
    for version in "12":
        project = {"name": "tiny", "version": version, "scripts": {"tiny": "tiny:main"}}
        code = f"import sys\nVERSION = {version}\ndef main(): print(ascii(sys.prefix))"
        write_wheel(folder, project, {"tiny.py": code})
    return folder.as_uri()


def new_clone(root, wheels):
    shutil.copytree(course_root() / "bootstrap", root / "bootstrap")
    shutil.copy(course_root() / "start.py", root)
    files = {
        "pyproject.toml": PYPROJECT,
        "requirements.txt": "tiny==1",
        "requirements-dev.txt": "",
        "helpers/bankput/__init__.py": "",
        "helpers/bankput/__main__.py": "from bankput.cli import main; main()",
        "helpers/bankput/cli.py": CLI,
        "helpers/bankput/commands/lecture.py": "",
        "tests/planted_faults.py": "from bankput.cli import main; main()",
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return Clone(root, wheels)


@pytest.fixture(scope="module")
def installed(tmp_path_factory, wheels):
    clone = new_clone(tmp_path_factory.mktemp("first").resolve() / FOLDER, wheels)
    assert report(clone.start(PIP_USER="1"))["words"] == ["start"]
    # Nothing may lean on the place where it was installed.
    return clone.root.rename(clone.root.with_name("stored"))


@pytest.fixture
def unmoved(installed, wheels):
    """A clone in the folder where it was set up, which therefore needs no new link."""
    root = shutil.copytree(installed, installed.with_name(FOLDER), symlinks=True)
    yield Clone(root, wheels)
    shutil.rmtree(root)


@pytest.fixture
def clone(installed, tmp_path, wheels):
    """A clone that was set up in another folder and has been moved here."""
    root = tmp_path.resolve() / FOLDER
    return Clone(shutil.copytree(installed, root, symlinks=True), wheels)


def test_a_moved_folder_starts_offline_and_its_commands_work(clone):
    assert report(clone.run(clone.python, "-m", "bankput"))["tiny"] == 1  # as an editor would
    done = clone.start("lecture", "3", **offline())
    assert report(done)["words"] == ["lecture", "3"] and "Installing" not in done.stdout
    command = clone.python.with_stem
    assert Path(report(clone.run(command("bankput")))["file"]).is_relative_to(clone.root)
    assert clone.run(command("tiny")).stdout.strip() == ascii(str(clone.root / ".venv"))
    assert "bankput==1.0.0\ntiny==1" in clone.run(command("pip"), "freeze").stdout
    assert "Zoë" in clone.python.with_name("activate").read_text(encoding="utf-8")


def test_a_second_start_installs_nothing_and_sees_edits_and_new_pins(unmoved):
    (unmoved.root / "helpers/bankput/cli.py").write_text(CLI.replace('"words"', '"edited"'))
    (unmoved.root / "json.py").write_text("raise SystemExit('a stray file was imported')")
    for python in (sys.executable, unmoved.python):
        done = unmoved.run(python, "-P", "start.py", "--no-browser", **offline())
        assert report(done)["edited"] == ["start", "--no-browser"]
        assert len(done.stdout.splitlines()) == 1 and done.stderr == ""
    (unmoved.root / "json.py").unlink()
    unmoved.pin("tiny==2")
    assert report(unmoved.start("plant", "-x"))["tiny"] == 2


def test_neither_the_locale_nor_a_pth_file_matters_and_a_lost_link_comes_back(clone):
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert report(clone.start(**ascii_only))["tiny"] == 1
    (stand_in,) = clone.root.glob(".venv/**/site-packages/bankput")
    for path in stand_in.parent.glob("*.pth"):  # as Python treats one that iCloud has hidden
        path.unlink()
    assert report(clone.run(clone.python.with_stem("bankput"), **ascii_only))["tiny"] == 1
    shutil.rmtree(stand_in)
    assert report(clone.start(**offline()))["tiny"] == 1


def test_an_environment_of_the_first_release_is_repaired_offline(clone, tmp_path):
    """It had an editable install, and one stamp. Its pins are no longer quite today's."""
    files = {"_editable_impl_bankput.pth": "/gone/helpers", "bankput/_course/docs/a.md": ""}
    wheel = write_wheel(tmp_path, PROJECT, files)
    clone.run(clone.python, "-m", "pip", "install", "--force-reinstall", wheel)
    for stamp in clone.root.glob(".venv/*.installed"):
        stamp.unlink()
    (clone.root / ".venv/requirements.txt.installed").write_text("0" * 64)
    clone.pin("tiny==2")
    assert "No module named bankput.__main__" in clone.run(clone.python, "-m", "bankput").stderr
    done = clone.start(**offline())
    assert report(done)["tiny"] == 1 and "internet connection" in done.stdout
    assert not list(clone.root.glob(".venv/**/_editable*"))
    assert report(clone.start())["tiny"] == 2


@pytest.mark.parametrize("place", ["variables", "file"])
def test_settings_for_another_python_do_not_divert_the_install(clone, tmp_path, place):
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()
    write_wheel(tmp_path, {"name": "tiny", "version": "2", "scripts": {}}, {"tiny.py": "VERSION=0"})
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), elsewhere, "zip")
    before = sorted(elsewhere.rglob("*"))
    settings = dict.fromkeys(["target", "prefix", "root"], elsewhere)
    settings |= {"user": "1", "dry-run": "1", "no-binary": ":all:", "find-links": clone.wheels}
    if place == "file":
        lines = [f"{name} = {value}" for name, value in settings.items()]
        text = "\n".join(["[global]", "no-index = 1", "quiet = 1", "[install]", *lines])
        (tmp_path / "pip.conf").write_text(text)
        unset = dict.fromkeys(["PIP_NO_INDEX", "PIP_FIND_LINKS"])
        variables = unset | {"PIP_CONFIG_FILE": tmp_path / "pip.conf"}
    else:
        variables = {f"PIP_{k.upper().replace('-', '_')}": v for k, v in settings.items()}
    clone.pin("tiny==2")
    seen = report(clone.start(**variables, PYTHONPATH=elsewhere, PYTHONHOME=sys.base_prefix))
    assert seen["tiny"] == 2 and Path(seen["tiny_file"]).is_relative_to(clone.root / ".venv")
    assert sorted(elsewhere.rglob("*")) == before
    # What pip would be given in a cell.
    assert seen["pip"]["PIP_FIND_LINKS"] == clone.wheels and "PIP_TARGET" not in seen["pip"]
    assert seen["pip"]["PIP_CONFIG_FILE"] == os.devnull


def test_a_failed_install_names_its_cause_compiles_nothing_and_resumes(unmoved, tmp_path):
    (unmoved.root / ".venv/requirements.txt.installed").unlink()  # as on a first run
    unmoved.pin("tiny==2")
    done = unmoved.start(**offline())
    assert done.returncode == 1 and "internet connection" in done.stderr

    source = tmp_path / "source/tiny-2"
    source.mkdir(parents=True)
    (source / "setup.py").write_text(f"open({str(tmp_path / 'compiled')!r}, 'w')")
    shutil.make_archive(source, "gztar", source.parent, source.name)
    done = unmoved.start(PIP_FIND_LINKS=source.parent.as_uri())
    assert done.returncode == 1 and "no wheel (ready-built package) of tiny==2" in done.stderr
    assert "internet" not in done.stderr and not (tmp_path / "compiled").exists()

    assert report(unmoved.start())["tiny"] == 2


def test_another_python_takes_effect_but_never_costs_the_working_one(unmoved):
    mine = sys.version_info[:2]
    version, _, python = pythons_where(lambda v: (3, 11) <= v <= (3, 15) and v != mine)[-1]
    done = unmoved.start(python=python, **offline())
    assert tuple(report(done)["python"]) == mine and "already here" in done.stdout
    assert unmoved.start("plant", python=python, **offline()).returncode == 1
    assert tuple(report(unmoved.start(python=python))["python"]) == version
    assert tuple(report(unmoved.run(unmoved.python.with_stem("bankput")))["python"]) == version
    assert [path.name for path in unmoved.root.glob(".venv*")] == [".venv"]


def test_another_copy_of_the_same_python_takes_effect_without_a_download(clone):
    _, other_home, python = pythons_where(lambda version: version == sys.version_info[:2])[0]
    done = clone.start(python=python, **offline())
    assert report(done)["home"] == other_home and "Installing" not in done.stdout


def test_the_packages_outlive_a_python_that_an_upgrade_removed(clone):
    clone.python.unlink()
    done = clone.start(**offline())
    assert report(done)["home"] == home() and "Installing" not in done.stdout


def test_an_old_python_gets_a_sentence(tmp_path, wheels):
    clone = new_clone(tmp_path / "course", wheels)
    for _, _, python in pythons_where(lambda version: version < (3, 11)):
        done = clone.start(python=python)
        assert done.returncode == 1 and done.stderr.startswith("This course needs Python 3.11")


@pytest.mark.parametrize(
    ("pretence", "advice"),
    [
        ("sys.version_info = (3, 16, 0)", "to 3.15, from python.org"),
        ("sys.maxsize = 2**31 - 1", "64-bit Python"),
        ("sys.modules['ensurepip'] = None", "apt install python3-venv"),
    ],
)
def test_a_python_that_will_not_do_is_told_so_before_anything_is_made(
    tmp_path, wheels, pretence, advice
):
    clone = new_clone(tmp_path / "course", wheels)
    script = f"import runpy, sys; {pretence}; runpy.run_path('start.py', run_name='__main__')"
    done = clone.run(sys.executable, "-c", script)
    assert done.returncode == 1 and advice in done.stderr and "Traceback" not in done.stderr
    assert not (clone.root / ".venv").exists()
