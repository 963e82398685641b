"""What an earlier release wrote or took still works. See tests/stored/README.md."""
import shutil
from pathlib import Path

import pytest
from conftest import BUILD, SOURCE, cmake_build, friction, read_table, run, wallflow, write


@pytest.fixture(params=sorted(SOURCE.glob("tests/stored/[0-9]*")), ids=lambda path: path.name,
                autouse=True)
def release(request, own_folder):
    shutil.copytree(request.param, ".", dirs_exist_ok=True)


def assert_agree(old, new):
    """Within the two errors, since a later solver may give other digits."""
    assert len(old) == len(new)
    for before, now in zip(old, new):
        for column in before.keys() - {"friction", "error"}:
            assert now[column] == before[column]
        assert float(now["friction"]) == pytest.approx(
            float(before["friction"]), abs=float(before["error"]) + float(now["error"]))


def test_its_result_folder_opens_and_its_recipes_run():
    stored = read_table("folder/friction.tsv")
    printed = wallflow("report", "folder").stdout
    assert all(f"{float(row['friction']):.5g}" in printed for row in stored)
    assert "Kept from" in Path("folder/report.html").read_text()
    assert_agree(stored, run(Path("recipe.toml")))
    wallflow("compare", "folder", "out")
    assert_agree(stored, run(Path("folder/recipe.toml"), out="folder"))


def test_its_half_finished_scan_resumes():
    done = wallflow("scan", "recipe.toml", "points.tsv", "--out", "scan")
    assert "2 of 4 points are done already" in done.stderr
    rows = read_table("scan/scan.tsv")
    assert [row["id"] for row in rows[::8]] == list("abcd")
    # The stored point c is the stored folder's, digit for digit.
    stored = read_table("folder/friction.tsv")
    assert [row["friction"] for row in rows[16:24]] == [row["friction"] for row in stored]


def test_its_plugins_build_and_run():
    cmake_build("plugins", f"-DCMAKE_PREFIX_PATH={BUILD}")
    rows = run(write("kept.toml", """
        plugin_path = ["build"]
        wall = { plugin = "kept_profile", velocity = 0.4 }
        species = { top = {}, kept_species = {}, light_quarks = {} }
        [process.kept_amplitude]
        [strategy.kept_strategy]
        [strategy.full]"""))
    # The two have the same mass, and 12 and 4 states. The second is in no process, so under `full`
    # it has a third of the top's closed form.
    assert friction(rows, "top", strategy="kept_strategy") == pytest.approx(
        3 * friction(rows, "kept_species", strategy="kept_strategy"))
    assert friction(rows, "kept_species", strategy="full") == pytest.approx(0.0342306 / 3, rel=1e-3)
    wallflow("velocity", write("model.toml", """
        plugin_path = ["build"]
        plasma.temperature = 102
        model.plugin = "kept_model"
        [strategy.equilibrium]"""), "--out", "speed")
    [wall] = read_table("speed/velocity.tsv")
    assert float(wall["v_w"]) == pytest.approx(float(wall["v_lte"]), abs=2e-3)
