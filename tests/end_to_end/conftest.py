"""What the end-to-end tests share. Each test runs in an empty folder of its own."""
import csv
import os
import re
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("WALLFLOW_BUILD", SOURCE / "build"))
PROGRAM = BUILD / "bin" / "wallflow"
CONFIGS = SOURCE / "configs"
SHARED = SOURCE.parent / "shared"
# Open MPI never frees what it starts with. Other MPIs pass these over.
UNDER_MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
             "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_btl": "self,vader",
             "LSAN_OPTIONS": "detect_leaks=0"}
# What a sanitized build needs in a Python process, and no other process should inherit.
FOR_PYTHON = {name: os.environ.pop(name) for name in ("LD_PRELOAD", "ASAN_OPTIONS")
              if name in os.environ}
# Tests share their operators with each other, and never with the user.
os.environ["WALLFLOW_CACHE"] = str(BUILD / "tests" / "operators")


def wallflow(*arguments, status=0, timeout=1200, **options):
    """Runs the program and checks its exit status, unless that is None."""
    done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True,
                          errors="replace", timeout=timeout, **options)
    assert status is None or done.returncode == status, done.stderr
    return done


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def read_table(path):
    """The rows of a .tsv file, as dicts of text."""
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def run(recipe, *arguments, out="out", status=0):
    """Runs a recipe, given as text or as a Path, and returns the rows of friction.tsv."""
    path = recipe if isinstance(recipe, Path) else write("recipe.toml", recipe)
    wallflow("run", path, "--out", out, *arguments, status=status)
    return read_table(Path(out) / "friction.tsv")


def friction(rows, species="total", **where):
    """The friction of the one row that matches, as in friction(rows, strategy="FS", v=0.4)."""
    def matches(row):
        return all(type(value)(row[column]) == value for column, value in where.items())
    [row] = [row for row in rows if row["species"] == species and matches(row)]
    return float(row["friction"])


def refusal(recipe, *arguments, command="run"):
    """The message with which a recipe is refused."""
    path = recipe if isinstance(recipe, Path) else write("recipe.toml", recipe)
    return wallflow(command, path, *arguments, status=2, timeout=60).stderr


def plugin_folder(name):
    """The folder that holds tests/plugins/NAME.cpp, built."""
    return BUILD / "tests" / "plugins" / name


def build_settings():
    """The variables of this build's CMakeCache.txt."""
    return dict(re.findall(r"^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.M))


linux_only = pytest.mark.skipif("WALLFLOW_PORTABLE" in build_settings()["CMAKE_CXX_FLAGS"],
                                reason="built with the fallbacks for other systems")


def cmake_build(source, *options):
    """Builds another project into ./build, with the compiler and flags of this build."""
    same = [f"-D{name}={build_settings()[name]}"
            for name in ("CMAKE_CXX_COMPILER", "CMAKE_CXX_FLAGS")]
    subprocess.run(["cmake", "-S", source, "-B", "build", "-G", "Unix Makefiles", *same, *options],
                   check=True)
    subprocess.run(["cmake", "--build", "build"], check=True)


def shared_file(name):
    """A data file that is kept outside the project. The test is skipped without it."""
    if not (SHARED / name).exists():
        pytest.skip(f"{SHARED / name} is not there")
    return SHARED / name


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("WALLFLOW_PLUGIN_PATH", raising=False)


@pytest.fixture
def no_drawing(monkeypatch):
    """Without gnuplot a run is several times quicker."""
    monkeypatch.setenv("PATH", os.devnull)


def pytest_sessionfinish(session, exitstatus):
    """Lets CTest show a skip, which it would otherwise count as a pass."""
    skipped = session.config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped")
    if exitstatus in (0, pytest.ExitCode.NO_TESTS_COLLECTED) and skipped:
        session.exitstatus = int(os.environ.get("WALLFLOW_SKIP_STATUS", 0))
