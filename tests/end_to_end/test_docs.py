"""Runs every command and snippet of README.md and docs/, a page at a time, in the page's order.

A page runs in an empty folder, with the program on the PATH. Only installing.md has a build/ there.
  - A block whose first line is a comment with a file's name is saved as that file, or added to it
    after "NAME, continued".
  - A sh block is run, less the commands in NOT_RUN, and a python block too.
  - A toml block with no name is laid over a small recipe, which is then checked.
  - An output block has lines that the command before it prints, to the last digit but one.
  - A text block with no name is a formula or a fragment, and is only shown.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from conftest import BUILD, FOR_PYTHON, SOURCE, UNDER_MPI, build_settings

PAGES = [*SOURCE.glob("README.md"), *sorted(SOURCE.glob("docs/*.md"))]
# These build or test the project itself, which is what is running now, or change the machine, or
# take minutes. Whatever they name in the source tree must exist.
NOT_RUN = re.compile(r"\./quickstart\.sh|\.ci/|cmake --(build --)?preset|cmake -S \. |ctest "
                     r"|cmake --build build\b|cpack |sudo |git clone|.*pip install"
                     r"|.*wallflow-benchmark|conda |rattler-build |.*packaging/")
BASE = {"plasma": {"temperature": 100},
        "wall": {"plugin": "tanh", "velocity": [0.2, 0.4]},
        "species": {"top": {}, "gluon": {}, "light_quarks": {}},
        "process": {"tt_gg": {}, "tg_tg": {}, "tq_tq": {}},
        "strategy": {"FS": {"plugin": "full"}}}


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)} = {as_toml(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def completed(fragment):
    recipe = {**BASE, **fragment}
    for table in "species", "process", "strategy":
        recipe[table] = {**BASE[table], **fragment.get(table, {})}
    wall = {"plugin": "tanh"} if "model" in recipe else BASE["wall"]
    recipe["wall"] = {**wall, **fragment.get("wall", {})}
    return "".join(f"{key} = {as_toml(value)}\n" for key, value in recipe.items())


def script_of(page):
    """The whole page as one shell script, since a block may rely on an earlier `cd` or file."""
    steps = ["set -ex"]
    python = ""
    outputs = []
    in_source = True
    for language, text in re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.S | re.M):
        named = re.match(r"(?:#|//) ([\w/-]+\.\w+)(, continued)?\n", text)
        if named:
            body = text[named.end():] if language == "text" else text
            steps.append(f"mkdir -p {Path(named[1]).parent}; printf %s {shlex.quote(body)} "
                         f"{'>>' if named[2] else '>'} {named[1]}")
        elif language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                in_source = in_source and not line.startswith("cd ")
                if not (NOT_RUN.match(line) and in_source):
                    steps.append(line)
                elif line.startswith("."):
                    assert os.access(SOURCE / line.split()[0], os.X_OK), line
        elif language == "output":
            steps[-1] = f"({steps[-1]}\n) > printed{len(outputs)}"
            outputs.append(text)
        elif language == "python":
            python += text
        elif language == "toml":
            steps.append(f"printf %s {shlex.quote(completed(tomllib.loads(text)))} > fragment.toml")
            steps.append("wallflow check fragment.toml")
        else:
            assert language == "text", f"a {language or 'plain'} block that nothing runs:\n{text}"
    last = ["env", *map("=".join, FOR_PYTHON.items()), sys.executable, "-c", python]
    return "\n".join([*steps, shlex.join(last)]), outputs


def same_word(shown, printed):
    """Errors, which have two digits, may differ by half."""
    shown, printed = (word.replace("−", "-").strip("(),%") for word in (shown, printed))
    try:
        digits = len(re.sub(r"e.*|\D", "", shown).lstrip("0"))
        return float(printed) == pytest.approx(float(shown), rel=max(50 / 10**digits, 2e-3))
    except ValueError:
        return shown == printed


def is_printed(line, printed):
    return any(len(line.split()) == len(other.split())
               and all(map(same_word, line.split(), other.split()))
               for other in printed.splitlines())


def test_a_wrong_number_is_seen():
    assert is_printed("FS 0.4551 ± 0.00034", "x\n  FS  0.45518 ± 0.00029")
    assert not is_printed("FS 0.4551 ± 0.00034", "FS 0.4598 ± 0.00034")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_runs(page):
    script, outputs = script_of(page)
    if "mpirun" in script and not (BUILD / "lib/wallflow/mpi.so").exists():
        pytest.skip("built without MPI")
    if "import wallflow" in script and not (BUILD / "lib/python3").exists():
        pytest.skip("built without Python")
    if page.name == "installing.md":
        Path("build").symlink_to(BUILD)
    settings = build_settings()
    environment = {**os.environ, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}",
                   "PYTHONPATH": str(BUILD / "lib/python3/dist-packages"),
                   "CXX": settings["CMAKE_CXX_COMPILER"], "CXXFLAGS": settings["CMAKE_CXX_FLAGS"],
                   **(UNDER_MPI if "mpirun" in script else {})}
    done = subprocess.run(["sh", "-c", script], env=environment, text=True, timeout=1200,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    assert done.returncode == 0, done.stderr[-3000:]
    for n, shown in enumerate(outputs):
        printed = Path(f"printed{n}").read_text()
        for line in shown.splitlines():
            assert is_printed(line, printed), f"{line}\nis not in\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_pages_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```$|`[^`\n]*`", "", page.read_text(), flags=re.S | re.M)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
                              for text in headings], f"{path}#{anchor}"
