"""wallflow run: the result files, failed points, reproducibility, and the care of --out."""
import json
import math
import os
import pty
import resource
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import (PROGRAM, friction, linux_only, plugin_folder, read_table, refusal, run,
                      wallflow, write)
from recipes import MOODY, TOP
from scipy.integrate import trapezoid

ALL = TOP + """[process.tq_tq]
[strategy.FS]
plugin = "full"
[strategy.OF]
plugin = "old"
[strategy.NF]
plugin = "new"
"""


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*")
            if path.is_file() and ".wallflow-staging" not in path.parts}


def start_hanging(*arguments):
    """A run into out/ that has reached its solve, and stays there."""
    process = subprocess.Popen(
        [PROGRAM, "run", write("hang.toml", MOODY + 'mood = "hang"'), "--out", "out", *arguments],
        env={**os.environ, "MOODY_LOG": "started"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    while not Path("started").exists():
        assert process.poll() is None
        time.sleep(0.01)
    return process


def test_every_file_holds_the_same_numbers():
    rows = run(MOODY + "[species.w_boson]")
    assert list(rows[0]) == "case strategy species v friction error status".split()
    assert [row["species"] for row in rows] == ["top", "w_boson", "total"] * 2
    w_boson = 0.4 * math.pi / 30 * 1.5**2
    assert friction(rows, "w_boson", v=0.4) == pytest.approx(w_boson)
    total = friction(rows, v=0.4)
    assert total == pytest.approx(0.45 + w_boson)

    summary = json.loads(Path("out/summary.json").read_text())
    assert summary["format"] == 1 and summary["points"][1]["friction"] == pytest.approx(total)
    assert all(Path(plugin["file"]).is_file() for plugin in summary["plugins"])
    with h5py.File("out/results.h5") as file:
        assert file["points/friction"][1] == pytest.approx(total)
        assert list(file["species/point"]) == [0, 0, 1, 1]
        density = file["species/F"]
        assert density.attrs["unit"] == b"T^5"
        # Here F = v (m²)′, which tests the numerical derivative against the closed form.
        x = file["cases/0/z"][:] / 5
        exact = 0.4 * 1.5**2 * (1 + np.tanh(x)) / (20 * np.cosh(x)**2)
        assert density[2] == pytest.approx(exact, rel=1e-7, abs=1e-13)
    z, density = np.array([(row["z"], row["F"]) for row in read_table("out/profiles.tsv")
                           if (row["species"], row["v"]) == ("total", "0.4")], float).T
    assert trapezoid(density, z) == pytest.approx(total, rel=1e-5)
    assert "2201.08220" in Path("out/citations.bib").read_text()


def test_a_mass_that_ends_where_its_field_does_has_a_slope():
    rows = run(MOODY + '[species.x]\nplugin = "formula"\nstatistics = "fermion"\nstates = 1\n'
               'mass2 = "phi^1.5 * T^0.5"')
    z, density = np.array([(row["z"], row["F"]) for row in read_table("out/profiles.tsv")
                           if (row["species"], row["v"]) == ("x", "0.4")], float).T
    assert trapezoid(density, z) == pytest.approx(friction(rows, "x", v=0.4), rel=1e-5)


def test_threads_the_written_recipe_and_units_change_nothing():
    rows = run(ALL, "--threads", "1")
    run(Path("out/recipe.toml"), "--threads", "3", out="again")
    for name in "friction.tsv", "profiles.tsv", "recipe.toml":
        assert Path("out", name).read_bytes() == Path("again", name).read_bytes()
    scaled = run(ALL, "--set", "plasma.temperature=1e13", "--set", "wall.vev=1.5e13")
    assert [float(row["friction"]) for row in scaled] == pytest.approx(
        [float(row["friction"]) for row in rows], rel=1e-8)


def test_the_order_of_tables_changes_no_number():
    tables = ["[species.top]", "[species.gluon]\nperturbed = true", "[species.light_quarks]",
              "[process.tt_gg]", "[process.gq_gq]", "[process.tq_tq]",
              '[strategy.OF]\nplugin = "old"', '[wall]\nplugin = "tanh"\nvelocity = 0.4']
    rows = run("\n".join(tables))
    assert [row["species"] for row in rows] == ["top", "gluon", "total"]
    assert run("\n".join(reversed(tables))) == [rows[1], rows[0], rows[2]]


@pytest.mark.parametrize("mood, status", [
    ("throw", "plugin_error"), ("throw_int", "plugin_error"), ("null", "plugin_error"),
    ("nan", "not_finite"), ("diverge", "diverged")])
def test_a_failed_point_is_nan_everywhere_and_the_others_stand(mood, status):
    done = wallflow("run", write("r.toml", MOODY + f'mood = "{mood}"\nabove = 0.3'), status=1)
    assert "plugin 'moody'" in done.stderr and "v = 0.4" in done.stderr
    rows = read_table("results/r/friction.tsv")
    assert friction(rows, v=0.2, status="ok") == pytest.approx(0.225)
    assert [(row["friction"], row["error"], row["status"]) for row in rows[2:]] == [
        ("nan", "nan", status)] * 2
    assert {(row["F"], row["status"]) for row in read_table("results/r/profiles.tsv")
            if row["v"] == "0.4"} == {("nan", status)}
    point = json.loads(Path("results/r/summary.json").read_text())["points"][1]
    assert (point["friction"], point["status"]) == (None, status)
    assert point["history"] == ([1, 2, 4] if mood == "diverge" else [])
    with h5py.File("results/r/results.h5") as file:
        assert math.isnan(file["points/friction"][1])
        assert file["points/status"][1].decode() == status


@pytest.mark.parametrize("change, culprit", [
    ("species.sulky.limit = 100", "species plugin 'sulky' threw: too strong a field"),
    ("process.touchy = {}", "amplitude plugin 'touchy' threw: do not ask"),
    ('strategy.moody.mood = "unprepared"', "strategy plugin 'moody' threw: not today")])
def test_a_plugin_that_throws_fails_its_case_by_name(change, culprit, monkeypatch):
    monkeypatch.setenv("WALLFLOW_PLUGIN_PATH",
                       f"{plugin_folder('sulky')}:{plugin_folder('touchy')}")
    recipe = write("r.toml", MOODY + "[species.gluon]\n[process.tt_gg]\n[strategy.old]\n"
                   f"[case.bad]\n{change}\n[case.good]")
    assert culprit in wallflow("run", recipe, status=1).stderr
    rows = read_table("results/r/friction.tsv")
    assert {row["case"] for row in rows if row["status"] == "plugin_error"} == {"bad"}
    assert {row["status"] for row in rows if row["case"] == "good"} == {"ok"}
    assert "gluon" not in {row["species"] for row in rows}


def test_integrals_are_not_shared_by_plugins_that_read_their_labels():
    rows = run(f'plugin_path = "{plugin_folder("named")}"\n' + TOP + "[strategy.old]\n"
               '[case.long.process.abc]\nplugin = "named"\n'
               '[case.scaled.process.a]\nplugin = "named"\nscale = 3')
    assert friction(rows, case="long", v=0.4) == pytest.approx(friction(rows, case="scaled", v=0.4))


def test_a_large_perturbation_is_measured_and_warned_of_once():
    assert "doubtful" not in wallflow("run", write("r.toml", MOODY + "size = 0.29")).stderr
    assert wallflow("run", write("r.toml", MOODY + "size = -0.5")).stderr.count("doubtful") == 1
    points = json.loads(Path("results/r/summary.json").read_text())["points"]
    assert [point["perturbation"] for point in points] == pytest.approx([0.5, 0.5])


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_the_earlier_results(stop):
    run(MOODY)
    before = contents("out")
    process = start_hanging()
    try:
        assert "in use" in refusal(MOODY, "--out", "out")
    finally:
        process.send_signal(stop)
    assert process.wait(timeout=30) == -stop
    assert contents("out") == before
    assert friction(run(MOODY, "--set", "wall.vev=100"), v=0.4) == pytest.approx(0.2)


@linux_only
def test_one_thread_means_one_and_the_default_is_all_cores():
    process = start_hanging("--threads", "1")
    try:
        assert len(os.listdir(f"/proc/{process.pid}/task")) == 1
        assert os.sched_getaffinity(process.pid) == os.sched_getaffinity(0)
    finally:
        process.kill()
        process.wait()
    run(MOODY)
    assert json.loads(Path("out/summary.json").read_text())["threads"] == len(
        os.sched_getaffinity(0))


def test_a_full_disk_or_a_wrong_recipe_leaves_the_earlier_results():
    run(MOODY)
    before = contents("out")
    done = wallflow("run", "recipe.toml", "--out", "out", "--set", "wall.vev=100", status=1,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
    assert "cannot write" in done.stderr
    refusal(MOODY, "--out", "out", "--set", "wall.velocity=2")
    assert contents("out") == before and not Path("out/.wallflow-staging").exists()


def test_out_never_loses_a_file_of_the_users():
    mine = [write("out/notes.txt", "mine"), write("out/figures/sketch.svg", "mine")]
    run(MOODY)
    write("out/citations.bib", "edited")
    run(MOODY)
    assert [path.read_text() for path in mine] == ["mine", "mine"]
    assert Path("out/citations.bib.kept").read_text() == "edited"
    assert "recipe.toml that wallflow did not write" in refusal(MOODY, "--out", ".")
    assert Path("recipe.toml").read_text() == MOODY
    assert "cannot write results" in refusal(MOODY, "--out", "recipe.toml")


def test_a_read_only_folder_is_refused_before_any_solve():
    Path("out").mkdir(mode=0o555)
    # Root may write anywhere, unless it gives up that power.
    plain = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if subprocess.run([*plain, "sh", "-c", "! touch out/probe"], capture_output=True).returncode:
        pytest.skip("no folder can be made read-only here")
    done = subprocess.run([*plain, PROGRAM, "run", write("r.toml", MOODY + 'mood = "hang"'),
                           "--out", "out"], capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and "Permission denied" in done.stderr


def test_a_closed_pipe_costs_no_results():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([PROGRAM, "run", write("r.toml", MOODY)], stdout=writer, stderr=writer)
    assert done.returncode == 0
    assert friction(read_table("results/r/friction.tsv"), v=0.4) == pytest.approx(0.45)


def test_a_full_standard_output_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([PROGRAM, "check", write("r.toml", MOODY)], stdout=full,
                              stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "No space left" in done.stderr


def test_only_a_terminal_gets_a_progress_bar():
    assert "1/2" not in wallflow("run", write("r.toml", MOODY)).stderr
    screen, terminal = pty.openpty()
    subprocess.run([PROGRAM, "run", "r.toml"], stderr=terminal, check=True)
    assert b"] 1/2" in os.read(screen, 4096)


def test_labels_stay_text_in_the_tables():
    rows = run(MOODY + '[case."=1+1"]\n[case."a\\tb\\nc"]\n[case."\\"q"]\n[case."../up"]')
    assert [row["case"] for row in rows[::4]] == ["'=1+1", "a\\tb\\nc", "'\"q", "../up"]
    assert run(Path("out/recipe.toml"), out="again") == rows


def test_a_damaged_or_newer_folder_is_refused():
    run(MOODY)
    whole = Path("out/results.h5").read_bytes()
    with h5py.File("out/results.h5", "r+") as file:
        value = file["points/friction"][1].tobytes()
        file.attrs["format"] = 99
    assert "newer wallflow" in wallflow("report", "out", status=2).stderr
    for damaged in b"", whole[:len(whole) // 2], whole.replace(value, bytes(8)):
        Path("out/results.h5").write_bytes(damaged)
        message = wallflow("report", "out", status=2).stderr
        assert "damaged" in message and "HDF5" not in message
