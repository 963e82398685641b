"""The installed SDK: moved, with plugins and programs built against it."""
import os
import re
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, SOURCE, cmake_build, friction, read_table, wallflow, write
from recipes import OLD


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    first = tmp_path_factory.mktemp("install") / "first"
    subprocess.run(["cmake", "--install", BUILD, "--prefix", first], check=True,
                   stdout=subprocess.DEVNULL)
    return first.rename(first.with_name("moved hère"))


def test_the_installation_knows_nothing_of_the_source_or_build_tree(prefix):
    trees = [str(SOURCE), str(BUILD), str(prefix.with_name("first"))]
    for file in (prefix / "lib/cmake").rglob("*.cmake"):
        assert not any(tree in file.read_text() for tree in trees), file
    for file in [prefix / "bin/wallflow", *prefix.rglob("*.so")]:
        linked = subprocess.run(["ldd", file], capture_output=True, text=True, check=True).stdout
        assert "not found" not in linked and f"{BUILD}/" not in linked, file
    assert (prefix / "share/wallflow/configs/paper.toml").is_file()


def test_nothing_internal_is_installed(prefix):
    assert (prefix / "include/wallflow/plugin.hpp").is_file()
    assert [*prefix.rglob("internal"), *prefix.rglob("*.a")] == []


def test_the_program_finds_its_plugins_from_the_search_path(prefix):
    Path("links").mkdir()
    Path("links/speed").symlink_to(prefix / "bin/wallflow")
    printed = subprocess.run(["speed", "plugins", "top"], env={"PATH": str(Path.cwd() / "links")},
                             capture_output=True, text=True, check=True).stdout
    assert f"file: {prefix}/lib/wallflow/plugins/species_top.so" in printed


@pytest.mark.parametrize("kind", ["species", "amplitude", "profile", "strategy", "model", "shape",
                                  "theory", "bounce", "spectrum", "detector"])
def test_a_new_plugin_builds_loads_and_runs(prefix, kind):
    program = prefix / "bin/wallflow"
    subprocess.run([program, "new-plugin", kind, "dark_photon"], check=True)
    os.chdir("dark_photon")
    cmake_build(".")
    [command] = re.findall(r"^wallflow (\w+) recipe", Path("README.md").read_text(), re.M)
    subprocess.run([program, command, "recipe.toml", "--out", "out"], check=True)
    # Neither the compiler's record of what it read, nor wallflow's, names the source tree.
    records = [*Path("build").rglob("*.o.d"), Path("out/summary.json")]
    assert len(records) == 2
    for record in records:
        text = record.read_text().replace(str(SOURCE / "build-env"), "")  # a compiler may be there
        assert "moved" in text and str(SOURCE) + "/" not in text
    assert f"{kind}_dark_photon.so" in records[1].read_text()
    if command == "velocity":
        speeds = [float(row["v_w"]) for row in read_table("out/velocity.tsv")]
        assert 0 < speeds[0] < speeds[1] < 1
    elif command == "transition":
        assert all(float(row["snr"]) > 0 for row in read_table("out/transition.tsv"))
    else:
        assert all(float(row["friction"]) > 0 for row in read_table("out/friction.tsv"))


def test_a_new_plugin_needs_a_kind_a_free_name_and_a_free_folder():
    assert "amplitude" in wallflow("new-plugin", "process", "x", status=2).stderr
    assert "already taken" in wallflow("new-plugin", "species", "top", status=2).stderr
    assert "cannot name" in wallflow("new-plugin", "species", "../x", status=2).stderr
    write("x/x.cpp", "mine")
    assert "there already" in wallflow("new-plugin", "species", "x", status=2).stderr
    assert Path("x/x.cpp").read_text() == "mine"


def test_a_program_runs_a_recipe_through_the_library(prefix):
    cmake_build(SOURCE / "tests/stored/program", f"-DCMAKE_PREFIX_PATH={prefix}")
    printed = subprocess.run(["build/program", write("r.toml", OLD), "out"], check=True,
                             capture_output=True, text=True).stdout
    [solved, loaded] = map(float, re.findall(r"total 0.3 (\S+) ok", printed))
    assert solved == loaded == pytest.approx(friction(read_table("out/friction.tsv")), rel=1e-5)
    done = subprocess.run(["build/program", "absent.toml", "out"], capture_output=True, text=True)
    assert done.returncode == 2 and "absent.toml" in done.stderr
