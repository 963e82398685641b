"""What becomes of a scan: scan.h5, a page while it is unfinished, more rows, and comparisons."""
import os
import shutil
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import PROGRAM, SOURCE, read_table, wallflow, write
from recipes import MOODY

POINTS = "id\twall.velocity\tv\tm/T\n007\t0.2\t1\t\n=b\t0.40\t2\t3\n"

pytestmark = pytest.mark.usefixtures("no_drawing")


def scan(recipe, points, *arguments, out="out", status=0):
    """What it says, and the velocities that it solved."""
    Path("log").write_text("")
    done = wallflow("scan", write("r.toml", recipe), write("p.tsv", points), "--out", out,
                    *arguments, status=status, env={**os.environ, "MOODY_LOG": "log"})
    return done.stderr, sorted(map(float, Path("log").read_text().split()))


def test_scan_h5_has_the_table_with_its_types_and_units():
    scan(MOODY, POINTS + "".join(f"p{n}\t0.5\t0\t0\n" for n in range(600)))  # over one block
    rows = read_table("out/scan.tsv")
    with h5py.File("out/scan.h5") as stored:
        table = stored["scan"]
        names = [name.decode() for name in stored["columns/scan/name"]]
        assert names == list(rows[0]) and stored.attrs["command"] == b"run"
        assert list(table["id"][:3]) == [b"007", b"007", b"=b"]
        assert [text.decode() for text in table["species"]] == [row["species"] for row in rows]
        for name in ("wall.velocity", "input_v", "v", "friction", "error"):
            assert table[name][:] == pytest.approx([float(row[name]) for row in rows], rel=1e-9)
        assert np.isnan(table["m∕T"][0]) and table["friction"].attrs["unit"] == b"T^4"
    assert rows[2]["wall.velocity"] == "0.40"


def test_more_rows_and_a_new_title_continue_in_the_same_folder():
    scan('title = "First"\n' + MOODY, POINTS)
    before = read_table("out/scan.tsv")
    said, solved = scan('title = "Second"\n' + MOODY,
                        POINTS.replace("0.40", "0.4") + "c\t0.6\t\t\n")
    assert "2 of 3 points are done already" in said and solved == [0.6]
    rows = read_table("out/scan.tsv")
    assert [row["friction"] for row in rows[:4]] == [row["friction"] for row in before]
    assert rows[5]["id"] == "c" and "Second" in Path("out/report.html").read_text()
    assert scan(MOODY, POINTS + "c\t0.6\t\t\n", "--set", "title=Third")[1] == []


@pytest.mark.parametrize("recipe, points, cause", [
    (MOODY.replace("150", "140"), POINTS, "wall.vev was '150' and is now '140'"),
    (MOODY + "sleep = 0\n", POINTS, "strategy.moody.sleep was not given and is now '0'"),
    (MOODY, POINTS.replace("0.40", "0.5"), "row 2 has wall.velocity = '0.40', and line 3 of p.tsv"),
    (MOODY, POINTS.replace("id", "label"), "its columns are id,"),
    (MOODY, POINTS[:POINTS.index("=b")], "it has 2 rows, and p.tsv only 1"),
])
def test_a_refusal_says_what_differs_and_loses_nothing(recipe, points, cause):
    scan(MOODY, POINTS)
    assert cause in scan(recipe, points, status=2)[0]
    assert scan(MOODY, POINTS)[1] == []


@pytest.mark.parametrize("folder, status, more", [("", 0, "e\t0.6\t120\n"),
                                                  ("velocity", 1, "g\t300\t0.9\n")])
def test_a_scan_of_format_1_is_shown_compared_and_continued(folder, status, more):
    shutil.copytree(SOURCE / "tests/stored/0.1" / folder, ".", dirs_exist_ok=True)
    recipe, points = Path("recipe.toml").read_text(), Path("points.tsv").read_text()
    head = Path("scan/scan-state/scan").read_bytes()
    assert "unfinished" in wallflow("report", "scan").stderr
    assert " 0%" in wallflow("compare", "scan", "scan").stdout
    assert "plasma.temperature" in scan(recipe, points.replace("plasma.temperature", "model.m_s"),
                                        "--set=plasma.temperature=90", out="scan", status=2)[0]
    assert Path("scan/scan-state/scan").read_bytes() == head
    retitled = recipe.replace('title = "', 'title = "Still ')
    said, _ = scan(retitled, points + more, "--shard=1/2", out="scan", status=status)
    assert "points are done already" in said
    said, _ = scan(retitled, points + more, out="scan", status=status)
    assert read_table("scan/scan.tsv")[-1]["id"] == more[0]


def test_shards_merge_after_one_has_gained_rows():
    longer = POINTS + "c\t0.6\t\t\n"
    scan(MOODY, POINTS, "--shard=2/2", out="two")
    scan(MOODY, longer, "--shard=1/2", out="one")
    wallflow("merge", "two", "one", "--out", "out")
    assert [row["v"] for row in read_table("out/scan.tsv")[::2]] == ["0.2", "0.4", "0.6"]


def test_the_report_of_a_running_scan_is_marked_unfinished():
    points = "wall.velocity,strategy.moody.mood\n0.3,fine\n0.4,hang\n"
    arguments = ["scan", write("r.toml", MOODY), write("p.tsv", points), "--out=out", "--threads=1"]
    journal = Path("out/scan-state/points.journal")
    with subprocess.Popen([PROGRAM, *arguments]) as running:
        try:
            while running.poll() is None and not (journal.exists() and journal.read_text()):
                time.sleep(0.02)
            assert "1 of its 2 points are missing" in wallflow("report", "out").stderr
        finally:
            running.kill()
    page = Path("out/report.html").read_text()
    assert "This scan is unfinished" in page and "0.3375" in page
    assert not Path("out/scan.tsv").exists()
    wallflow(*arguments, "--time-limit=0.2", status=1)
    assert "unfinished" not in Path("out/report.html").read_text()


def test_scans_are_compared_row_by_row():
    scan(MOODY, "wall.velocity\n0.2\n0.4\n", out="a")
    scan(MOODY.replace("150", "300"), "wall.velocity\n0.4\n0.7\n0.2\n", out="b")
    printed = wallflow("compare", "a", "b", "--out", "page").stdout
    lines = [line.split() for line in printed.splitlines()[2:7]]
    assert [(line[0], line[1], line[-1].endswith("%")) for line in lines] == [
        ("a", "0.2", False), ("b", "0.2", True), ("a", "0.4", False), ("b", "0.4", True),
        ("b", "0.7", False)]
    assert printed.count("+300%") == 2 and "b has 2 to compare" in printed
    assert "+300%" in Path("page/report.html").read_text()
    assert "b: moody" in Path("page/figures/comparison.dat").read_text()
    wallflow("compare", "a", "b", "--out", "one.html")
    assert "+300%" in Path("one.html").read_text() and not Path("figures").exists()
    assert "their own page" in wallflow("compare", "a", "b", "--out", "b", status=2).stderr
    wallflow("run", "r.toml", "--out", "run")
    assert "cannot be compared" in wallflow("compare", "a", "run", status=2).stderr
