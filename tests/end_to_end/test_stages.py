"""A stage and its columns reach every file and command with no other code. The stage is
tests/tiny_stage/stage.cpp, in a program of its own."""
import json
import subprocess
from pathlib import Path

import h5py
from conftest import BUILD, CONFIGS, SOURCE, linux_only, read_table, wallflow, write
from pytest import approx

TINY = "plasma.temperature = 2\n[tiny]\nsize = 3\n"


def tiny(*arguments, status=0):
    done = subprocess.run([BUILD / "bin" / "wallflow-tiny", *map(str, arguments)], text=True,
                          capture_output=True, timeout=120)
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


def test_a_new_stage_is_a_command_with_every_file():
    assert "Square some numbers" in tiny("--help") and "its perimeter" in tiny("columns")
    printed = tiny("tiny", write("r.toml", TINY), "--out", "out")
    assert "rim (1/T)" in printed and "area (1/GeV²)" in printed
    assert [list(row.values()) for row in read_table("out/tiny.tsv")] == [
        ["default", str(n), f"{n * n / 4:g}", str(4 * n), "ok"] for n in (1, 2, 3)]
    summary = json.loads(Path("out/summary.json").read_text())
    assert [row["rim"] for row in summary["squares"]] == [4, 8, 12]
    assert {"name": "rim", "type": "number", "unit": "1/T", "help": "its perimeter"} in summary[
        "columns"]["squares"]
    with h5py.File("out/results.h5") as stored:
        assert list(stored["squares/rim"]) == [4, 8, 12]
        assert stored["squares/area"].attrs["unit"] == b"1/GeV^2"
        assert b"its perimeter" in list(stored["columns/squares/help"])
    assert "rim (1/T)" in Path("out/report.html").read_text()
    assert "3\t2.25" in Path("out/figures/tiny.dat").read_text()
    assert tiny("report", "out").startswith(printed[:printed.index("info:")])
    assert "size = 3" in tiny("check", "out/recipe.toml")
    assert "r.toml:3: tiny.size" in tiny("tiny", write("r.toml", TINY.replace("3", "0")), status=2)
    assert "no stage 'tiny'" in wallflow("report", "out", status=2).stderr


def test_its_jobs_fail_as_all_others_do():
    said = tiny("tiny", write("r.toml", TINY), "--set=tiny.size=14", "--out", "out", status=1)
    assert "side = 13: unlucky: no square has this side" in said
    *_, failed, last = read_table("out/tiny.tsv")
    assert [failed["status"], failed["rim"], last["area"]] == ["unlucky", "nan", "49"]


@linux_only
def test_it_is_scanned_and_compared():
    write("p.tsv", "id\ttiny.size\na\t1\nb\t2\nc\t99\n")
    for out, t in ("cold", 2), ("hot", 4):
        tiny("tiny", write("r.toml", TINY), f"--set=plasma.temperature={t}", "--out", out)
        tiny("scan", "r.toml", "p.tsv", f"--set=plasma.temperature={t}", "--out", f"{out}-scan",
             status=1)
    rows = read_table("cold-scan/scan.tsv")
    assert [(row["id"], row["area"], row["status"]) for row in rows] == [
        ("a", "0.25", "ok"), ("b", "0.25", "ok"), ("b", "1", "ok"), ("c", "nan", "invalid_input")]
    with h5py.File("cold-scan/scan.h5") as stored:
        assert list(stored["scan/rim"][:3]) == [4, 4, 8]
    assert tiny("compare", "cold", "hot", "--out", "page").count("-75%") == 3
    assert tiny("compare", "cold-scan", "hot-scan").count("-75%") == 3
    assert "-75%" in Path("page/report.html").read_text()


@linux_only
def test_one_recipe_serves_several_stages(no_drawing):
    both = write("r.toml", (CONFIGS / "formula_model.toml").read_text() + "[tiny]\nsize = 1\n")
    tiny("velocity", both, "--out", "out")
    assert "size = 1" in Path("out/recipe.toml").read_text()
    write("p.tsv", "plasma.temperature\n8\n")
    tiny("scan", both, "p.tsv", "--out", "squares")
    tiny("scan", both, "p.tsv", "--stage", "velocity", "--out", "walls")
    assert float(read_table("squares/scan.tsv")[0]["area"]) == approx(1 / 64)
    assert read_table("walls/scan.tsv")[0]["v_w"] == read_table("out/velocity.tsv")[0]["v_w"]
    assert "one of `tiny`" in tiny("scan", both, "p.tsv", "--stage=velocity", "--out", "squares",
                                   status=2)
    assert "cannot be compared" in tiny("compare", "squares", "walls", status=2)


def test_every_column_of_a_wall_is_in_every_file_with_its_unit(no_drawing):
    wallflow("velocity", CONFIGS / "formula_model.toml", "--set=wall.plugin=tanh", "--out", "out")
    [row] = read_table("out/velocity.tsv")
    summary = json.loads(Path("out/summary.json").read_text())
    units = {column["name"]: column["unit"] for column in summary["columns"]["walls"]}
    page = Path("out/report.html").read_text()
    with h5py.File("out/results.h5") as stored:
        attributes = stored["walls/0"].attrs
        for name in row.keys() - {"case", "strategy", "outcome", "width_1", "v_jouguet"}:
            assert summary["walls"][0][name] == attributes[name] == approx(float(row[name]))
            assert attributes.get(f"{name}_unit", b"").decode() == units[name]
            if name not in ("v_w", "error"):  # the first table has those, to fewer digits
                assert f">{float(row[name]):.5g}<" in page, name
    assert all(heading in page for heading in ("T₊ (GeV)", "width 1 (1/T)",
                                               "driving pressure (T⁴)"))


def test_the_manual_has_the_declared_columns():
    assert wallflow("columns", "--markdown").stdout == (SOURCE / "docs/columns.md").read_text()
