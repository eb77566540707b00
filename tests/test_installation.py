"""Install into a new environment outside the checkout, and use every command there.

This downloads the dependencies, so it runs only for the sources named in BANKPUT_TEST_INSTALL:
"wheel", "git" (which installs the last commit), or "wheel,git".
"""

import json
import os
import subprocess
import sys
import urllib.request

import pytest

from bankput.lessons import course_root
from tests.browser.driving import served


def run(*command, cwd):
    env = {**os.environ, "PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_every_command_works_after_pip_install(source, tmp_path):
    if source not in os.environ.get("BANKPUT_TEST_INSTALL", ""):
        pytest.skip(f"Set BANKPUT_TEST_INSTALL={source} to install into a new environment.")
    root, home = course_root(), tmp_path / "Zoë's cours d'été"
    home.mkdir()
    run(sys.executable, "-m", "venv", "env", cwd=home)
    scripts = home / "env" / ("Scripts" if os.name == "nt" else "bin")
    python, bankput = scripts / "python", scripts / "bankput"
    if source == "wheel":
        run(python, "-m", "pip", "wheel", "--no-deps", root, cwd=home)
        address = next(home.glob("bankput-*.whl")).as_uri()
    else:
        address = f"git+{root.as_uri()}"
    pins = (root / "requirements.txt").read_text(encoding="utf-8").splitlines()
    (home / "pins.txt").write_text("\n".join(pin for pin in pins if "==" in pin))
    install = [python, "-m", "pip", "install", "--constraint", "pins.txt"]

    run(*install, f"bankput @ {address}", cwd=home)
    for words in (["lecture", "1"], ["slides"], ["site", "site"]):
        refused = subprocess.run([bankput, *words], cwd=home, capture_output=True)
        assert b"Traceback" not in refused.stderr and b"'teach' extra" in refused.stderr
    run(*install, f"bankput[teach,test] @ {address}", cwd=home)

    run(bankput, "copy", "ma copie", cwd=home)
    assert "passed" in run(python, "-m", "pytest", "--nbval", "notebooks", cwd=home / "ma copie")
    assert json.loads(run(bankput, "price", "--example", "--json", cwd=home))["duan"]["premium"] > 0
    assert "00_start_here" in run(bankput, "refresh", "0", cwd=home)
    run(bankput, "slides", "1", cwd=home)
    run(bankput, "site", "site", cwd=home)
    assert list(home.glob("slides/01_*.html")) and (home / "site/index.html").is_file()
    (home / "roster.csv").write_text("Name\nZoë Fictional\n", encoding="utf-8")
    run(bankput, "homework", "roster.csv", "--seed", "a long enough secret", cwd=home)
    run(bankput, "grade", "homework/handout", cwd=home)
    assert "Zoë" in (home / "marks/gradebook.csv").read_text(encoding="utf-8")

    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with served(home, "start", "--allow-root", "--IdentityProvider.token=t", python=python) as (
        port,
        _,
    ):
        assert (
            b"00_start_here"
            in fetch(f"http://localhost:{port}/api/contents/notebooks?token=t").read()
        )
    with served(home, "lecture", "0", python=python) as (port, _):
        assert b"The whole idea" in fetch(f"http://localhost:{port}/").read()
