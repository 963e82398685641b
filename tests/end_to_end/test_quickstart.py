"""quickstart.sh's choices, on a machine that is made of stand-in commands."""
import os
import shutil
import subprocess
from pathlib import Path

from conftest import SOURCE, write

USER = 'if [ "$1" = -u ]; then echo 1000; else echo users; fi'
WORKS = "mkdir -p build/bin; printf '#!/bin/sh' > build/bin/wallflow; chmod +x build/bin/wallflow"


def start(environment=None, **commands):
    """Returns its status, its errors and the commands that it called."""
    shutil.copy(SOURCE / "quickstart.sh", ".")
    for name, body in {"id": USER, "dpkg-query": "exit 1", "apt-get": "", **commands}.items():
        write(f"bin/{name}", f'#!/bin/sh\necho {name} "$@" >> calls\n{body}\n').chmod(0o755)
    for name in "dirname basename grep sed awk mktemp rm mkdir chmod touch env nproc".split():
        Path("bin", name).symlink_to(shutil.which(name))
    done = subprocess.run(["./quickstart.sh"], capture_output=True, text=True,
                          stdin=subprocess.DEVNULL,
                          env={"PATH": os.path.abspath("bin"), **(environment or {})})
    return done.returncode, done.stderr, Path("calls").read_text()


def test_with_no_root_and_no_conda_it_says_what_to_install_in_one_line():
    status, errors, calls = start(sudo="exit 1")
    assert status == 1 and errors.count("\n") == 1 and "Miniforge" in errors
    assert "apt-get" not in calls


def test_it_uses_what_is_there():
    status, _, calls = start(cmake=WORKS, micromamba="")
    assert status == 0 and "--build" in calls
    assert "apt-get" not in calls and "micromamba" not in calls


def test_an_active_environment_comes_before_apt():
    status, _, calls = start({"CONDA_PREFIX": "/somewhere"}, cmake=WORKS, id="echo 0")
    assert status == 0 and "apt-get" not in calls


def test_root_gets_debians_packages():
    status, _, calls = start(cmake=WORKS, id="echo 0")
    assert status == 0 and "apt-get install" in calls


def test_otherwise_it_makes_the_environment_and_starts_again_in_it():
    status, _, calls = start(micromamba="mkdir -p build-env")
    assert status == 0 and "--file environment.yml" in calls
    assert calls.endswith("build-env ./quickstart.sh run\n")
