"""What version 0.2 wrote or took still works. See tests/stored/README.md."""
import shutil
from pathlib import Path

import pytest
from conftest import BUILD, SOURCE, cmake_build, read_table, wallflow


@pytest.fixture(autouse=True)
def release(own_folder):
    shutil.copytree(SOURCE / "tests/stored/0.2", ".", dirs_exist_ok=True)


def assert_agree(old, new):
    """Errors may change, and the rest by about as much as they allow."""
    assert len(old) == len(new) > 0
    for before, now in zip(old, new):
        for column in before.keys() - {"changes", "tanh_residual"}:
            if "error" not in column and now[column] != before[column]:
                assert float(now[column]) == pytest.approx(float(before[column]), rel=1e-2), column


@pytest.mark.parametrize("command, table, column, digits", [
    ("transition", "transition", "T_p", 6), ("transition", "budget", "central", 5),
    ("velocity", "velocity", "v_w", 5), ("viscosity", "viscosity", "eta", 5),
    ("theory", "thermal_masses", "mass2", 5)])
def test_its_folders_open_and_its_recipes_run(command, table, column, digits):
    stored = read_table(f"{command}/{table}.tsv")
    assert f"{float(stored[0][column]):.{digits}g}"[:-1] in wallflow("report", command).stdout
    assert "kept from 0.2" in Path(command, "report.html").read_text()
    for recipe in f"{command}.toml", f"{command}/recipe.toml":
        wallflow(command, recipe, "--out", "out")
        assert_agree(stored, read_table(f"out/{table}.tsv"))
    wallflow("compare", command, "out")


def test_its_half_finished_scan_resumes_with_its_budget():
    done = wallflow("scan", "transition.toml", "points.tsv", "--out", "scan")
    assert "2 of 4 points are done already" in done.stderr
    # The stored point a is the stored folder's, digit for digit.
    for table, stored in ("scan", "transition"), ("budget", "budget"):
        rows = read_table(f"scan/{table}.tsv")
        assert {row["id"] for row in rows} == set("abcd")
        for before, now in zip(read_table(f"transition/{stored}.tsv"), rows):
            assert before.items() <= now.items()


def test_its_plugins_build_and_run():
    cmake_build("plugins", f"-DCMAKE_PREFIX_PATH={BUILD}")
    for kind, command, table, column in [
            ("shape", "velocity", "velocity", "v_w"), ("theory", "run", "friction", "friction"),
            *((kind, "transition", "transition", "snr")
              for kind in ("bounce", "spectrum", "detector"))]:
        wallflow(command, f"plugins/{kind}.toml", "--out", kind)
        assert f"kept_{kind}.so" in Path(kind, "summary.json").read_text()
        assert all(float(row[column]) > 0 for row in read_table(f"{kind}/{table}.tsv"))
