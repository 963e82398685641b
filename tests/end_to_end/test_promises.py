"""What version 0.1 wrote or took still works. See tests/stored/README.md."""
import json
import shutil
from pathlib import Path

import pytest
from conftest import BUILD, SOURCE, cmake_build, friction, read_table, run, wallflow, write


@pytest.fixture(autouse=True)
def release(own_folder):
    shutil.copytree(SOURCE / "tests/stored/0.1", ".", dirs_exist_ok=True)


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


def assert_same_walls(old, new):
    assert len(old) == len(new)
    for before, now in zip(old, new):
        assert list(now)[:len(before)] == list(before)
        assert [now["strategy"], now["outcome"]] == [before["strategy"], before["outcome"]]
        assert float(now["v_w"]) == pytest.approx(
            float(before["v_w"]), abs=float(before["error"]) + float(now["error"]))
        for column in ("v_lte", "v_jouguet", "T_plus", "width_1", "kappa", "alpha_trace"):
            assert float(now[column]) == pytest.approx(float(before[column]), rel=5e-3)


def test_its_velocity_folder_opens_and_its_recipes_run(monkeypatch):
    monkeypatch.chdir("velocity")
    stored = read_table("folder/velocity.tsv")
    keys = set(json.loads(Path("folder/summary.json").read_text())["walls"][0])
    printed = wallflow("report", "folder").stdout
    assert all(f"{float(row['v_w']):.5g}" in printed for row in stored)
    assert "Velocities kept from" in Path("folder/report.html").read_text()
    assert {path.stem for path in Path("folder/figures").glob("*.dat")} >= {
        "pressure", "wall", "flow"}
    wallflow("velocity", "folder/recipe.toml", "--out", "out")
    assert_same_walls(stored, read_table("out/velocity.tsv"))
    assert keys <= set(json.loads(Path("out/summary.json").read_text())["walls"][0])
    assert "LTE" in wallflow("compare", "folder", "out").stdout


def test_its_half_finished_velocity_scan_resumes(monkeypatch):
    monkeypatch.chdir("velocity")
    done = wallflow("scan", "recipe.toml", "points.tsv", "--out", "scan", status=1)
    assert "3 of 6 points are done already" in done.stderr
    rows = read_table("scan/scan.tsv")
    assert [(row["id"], row["outcome"]) for row in rows[::2]] == [
        ("a", "deflagration"), ("b", "deflagration"), ("c", "one_minimum"), ("d", "no_transition"),
        ("e", "hybrid"), ("f", "deflagration")]
    # The stored point a is the stored folder's, digit for digit.
    for before, now in zip(read_table("folder/velocity.tsv"), rows):
        assert before.items() <= now.items()
    messages = [(row["line"], row["level"]) for row in read_table("scan/messages.tsv")]
    assert ("4", "error") in messages and ("6", "warning") in messages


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
