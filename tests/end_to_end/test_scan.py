"""wallflow scan and merge: the same numbers however a scan is run, and nothing lost."""
import json
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import (BUILD, CONFIGS, PROGRAM, UNDER_MPI, plugin_folder, read_table, run, wallflow,
                      write)
from recipes import MOODY, OLD

PHYSICS = ("id\twall.velocity\tcouplings.alpha_s\tprocess.tt_gg.scale\tspecies.top.perturbed\n"
           "007\t0.3\t0.12\t1\ttrue\n=b\t0.5\t0.1\t1\tTRUE\nc\t0.3\t0.12\t2\ttrue\n")
# A point that is slow enough to be killed in, and a velocity that names it in MOODY_LOG.
SLOW = MOODY + "sleep = 0.01\n"
MANY = "wall.velocity\n" + "".join(f"{(n + 1) / 100}\n" for n in range(60))


def command(recipe, points, *arguments):
    return ["scan", write("r.toml", recipe), write("p.tsv", points), *arguments]


def scan(recipe, points, *arguments, out="out", **options):
    wallflow(*command(recipe, points, "--out", out, *arguments), **options)
    return read_table(Path(out) / "scan.tsv")


def refused(recipe, points, *arguments):
    return wallflow(*command(recipe, points, "--out", "out", *arguments), status=2).stderr


def check_many(folder="out"):
    rows = read_table(Path(folder) / "scan.tsv")[1::2]
    assert [float(row["friction"]) for row in rows] == pytest.approx(
        [1.125 * (n + 1) / 100 for n in range(60)])


def stored_velocities():
    """Of the points whose line in the journal is whole."""
    journal = Path("out/scan-state/points.journal")
    lines = journal.read_text().split("\n")[:-1] if journal.exists() else []
    return {f"{(json.loads(line[17:])['row'] + 1) / 100:f}" for line in lines if line.endswith("}")}


def start(*arguments, log):
    process = subprocess.Popen([PROGRAM, *arguments], env={**os.environ, "MOODY_LOG": log},
                               start_new_session=True,
                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    while not Path(log).exists():
        assert process.poll() is None
        time.sleep(0.002)
    return process


def mpirun(ranks, *arguments, launcher="mpirun"):
    if not shutil.which(launcher):
        pytest.skip(f"there is no {launcher}")
    return subprocess.run([launcher, "-n", str(ranks), PROGRAM, *arguments], capture_output=True,
                          text=True, timeout=120, env={**os.environ, **UNDER_MPI})


def test_a_scan_equals_single_runs_for_any_threads_and_shards():
    recipe = OLD + '[strategy.FS]\nplugin = "full"\n'
    done = wallflow(*command(recipe, PHYSICS))
    assert "'id'" in done.stderr and "3 points, 0 failed" in done.stdout
    rows = read_table("results/r-p/scan.tsv")
    names, *points = [line.split("\t") for line in PHYSICS.splitlines()]
    assert list(rows[0]) == names + "case strategy species v friction error status".split()
    assert [row["id"] for row in rows[::4]] == ["007", "'=b", "c"]
    singles = []
    for point in points:
        singles += run(recipe, *(f"--set={name}={cell.lower()}"
                                 for name, cell in zip(names[1:], point[1:])), out="single")
    assert [{name: row[name] for name in singles[0]} for row in rows] == singles
    assert scan(recipe, PHYSICS, "--threads", "1") == rows
    for shard in "012":
        wallflow(*command(recipe, PHYSICS, "--shard", shard + "/3", "--out", "part" + shard))
    assert "1 of its 3 points are missing" in wallflow("merge", "part1", "part2", status=2).stderr
    wallflow("merge", "part2", "part0", "part1", "--out", "all")
    assert read_table("all/scan.tsv") == rows
    assert "<svg" in Path("all/figures/scan.svg").read_text()
    Path("all/report.html").unlink()
    wallflow("report", "all")
    assert "3 points" in Path("all/report.html").read_text()


def test_a_recipe_with_a_model_gives_velocities():
    recipe = '[plasma]\ntemperature = 100\n[model]\nplugin = "singlet"\n[strategy.equilibrium]\n'
    rows = scan(recipe, "model.m_s,plasma.temperature\n120,101\n-1,100\n", status=1)
    wallflow("velocity", "r.toml", "--set", "plasma.temperature=101", "--out", "single")
    [single] = read_table("single/velocity.tsv")
    assert rows[0] == {"model.m_s": "120", "plasma.temperature": "101", **single}
    assert list(rows[0])[2:] == list(single)
    assert (rows[1]["outcome"], rows[1]["v_w"], rows[1]["width_2"]) == (
        "invalid_input", "nan", "nan")


def test_the_slurm_script_runs_shards_side_by_side():
    files = command(SLOW, MANY)[1:]
    environment = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}",
                   "SLURM_ARRAY_TASK_COUNT": "4", "MOODY_LOG": "log"}
    tasks = [subprocess.Popen(["sh", CONFIGS / "scan.slurm", *files, "out"],
                              env={**environment, "SLURM_ARRAY_TASK_ID": n}) for n in "1234"]
    assert [task.wait(timeout=120) for task in tasks] == [0] * 4
    wallflow("merge", "out")
    check_many()
    assert len(Path("log").read_text().split()) == 60


def tasks(count, *arguments, launcher=("SLURM_STEP_NUM_TASKS", "SLURM_PROCID")):
    """Starts them as srun does. "{}" in an argument is a task's rank."""
    started = [subprocess.Popen([PROGRAM, *(str(word).format(rank) for word in arguments)],
                                stdout=subprocess.PIPE, text=True,
                                env={**os.environ, launcher[0]: str(count), launcher[1]: str(rank),
                                     "MOODY_LOG": f"log{rank}"}) for rank in range(count)]
    printed = "".join(task.communicate(timeout=120)[0] for task in started)
    assert [task.returncode for task in started] == [0] * count
    return printed


def solved():
    return [len(log.read_text().split()) for log in Path().glob("log?")]


def test_tasks_with_no_mpi_share_the_points_through_the_folder():
    assert "60 points, 0 failed" in tasks(3, *command(MOODY + "sleep = 0.05", MANY, "--out", "out"))
    check_many()
    assert sum(solved()) == 60 and len(solved()) > 1


def test_tasks_that_scan_apart_each_do_all_that_they_were_told():
    tasks(2, *command(MOODY, MANY, "--out", "apart{}"))
    check_many("apart0")
    check_many("apart1")
    tasks(2, *command(MOODY, MANY, "--out", "out", "--shard", "{}/2"))
    wallflow("merge", "out")
    check_many()
    assert solved() == [90, 90]


def test_a_batch_script_is_one_process_whatever_its_tasks():
    scan(MOODY, MANY, env={**os.environ, "SLURM_NTASKS": "4", "SLURM_PROCID": "0"})
    check_many()
    assert [file.name for file in Path("out/scan-state").glob("*.journal")] == ["points.journal"]


def test_mpichs_launcher_shares_the_points_whichever_mpi_was_built_in(monkeypatch):
    monkeypatch.setenv("MOODY_LOG", "log")
    done = mpirun(3, *command(SLOW, MANY, "--out", "out"), launcher="mpiexec.hydra")
    assert done.returncode == 0 and "60 points" in done.stdout, done.stderr
    check_many()
    assert len(Path("log").read_text().split()) == 60


@pytest.mark.skipif(not (BUILD / "lib/wallflow/mpi.so").exists(), reason="built without MPI")
def test_ranks_share_the_points_and_contain_a_crash(monkeypatch):
    monkeypatch.setenv("MOODY_LOG", "log")
    done = mpirun(3, *command(SLOW, MANY, "--out", "out"))
    assert done.returncode == 0 and done.stdout.count("60 points") == 1, done.stderr
    check_many()
    assert len(Path("log").read_text().split()) == 60

    assert mpirun(2, *command(OLD, PHYSICS, "--out", "ranks")).returncode == 0
    assert read_table("ranks/scan.tsv") == scan(OLD, PHYSICS, out="alone")
    crashing = command(SLOW + 'mood = "crash"\nabove = 0.555', MANY, "--out", "crashes")
    assert mpirun(2, *crashing).returncode == 1
    assert [row["status"] for row in read_table("crashes/scan.tsv")] == (
        ["ok"] * 110 + ["crashed"] * 10)
    done = mpirun(3, *command(MOODY, "wall.velocty\n0.3\n"))
    assert done.returncode == 2 and done.stderr.count("did you mean") == 1


def test_killed_at_random_moments_it_redoes_nothing():
    generator = random.Random(6)
    arguments = command(SLOW, MANY, "--out", "out", "--threads", "2")
    for n, stop in enumerate([signal.SIGKILL, signal.SIGINT, signal.SIGTERM, signal.SIGKILL]):
        before = stored_velocities()
        process = start(*arguments, log=f"log{n}")
        time.sleep(generator.uniform(0.01, 0.04))
        os.killpg(process.pid, stop)
        process.wait(timeout=30)
        assert not before & set(Path(f"log{n}").read_text().split())
        if len(stored_velocities()) > 40:
            break
    before = stored_velocities()
    Path("last").touch()
    wallflow(*arguments, env={**os.environ, "MOODY_LOG": "last"})
    assert before and len(Path("last").read_text().split()) == 60 - len(before)
    check_many()


def test_after_a_full_disk_it_carries_on():
    arguments = command(MOODY, MANY, "--out", "out")
    done = wallflow(*arguments, status=1,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert "cannot write" in done.stderr
    before = stored_velocities()
    assert 0 < len(before) < 60
    wallflow(*arguments, env={**os.environ, "MOODY_LOG": "log"})
    assert len(Path("log").read_text().split()) == 60 - len(before)
    check_many()
    wallflow(*arguments, env={**os.environ, "MOODY_LOG": "nothing"})
    assert not Path("nothing").exists()


def test_a_damaged_record_is_redone_and_a_damaged_or_newer_scan_refused():
    scan(MOODY, MANY)
    journal = Path("out/scan-state/points.journal")
    journal.write_text(journal.read_text().replace(",0.3,", ",0.9,"))
    scan(MOODY, MANY, env={**os.environ, "MOODY_LOG": "log"})
    assert Path("log").read_text() == "0.300000\n"
    check_many()
    head = Path("out/scan-state/scan")
    whole = head.read_text()
    head.write_text(whole.replace("format 2", "format 3"))
    assert "newer wallflow" in refused(MOODY, MANY)
    head.write_text(whole[:100])
    assert "damaged" in refused(MOODY, MANY)


def test_a_point_that_fails_hangs_or_crashes_costs_only_itself():
    moods = ["fine", "throw", "crash", "chatter", "hang", "exit", "unprepared", "fine"]
    points = "strategy.moody.mood,wall.width\n" + "".join(f"{mood},5\n" for mood in moods)
    rows = scan(MOODY, points + "fine,-1\n", "--time-limit", "2", status=1)
    assert [row["status"] for row in rows[::4]] == [
        "ok", "plugin_error", "crashed", "ok", "timeout", "crashed", "plugin_error", "ok",
        "invalid_input"]
    assert [row["v"] for row in rows] == ["0.2", "0.2", "0.4", "0.4"] * 9
    assert all((row["friction"] == "nan") == (row["status"] != "ok") for row in rows)
    messages = {row["line"]: row["message"] for row in read_table("out/messages.tsv")}
    assert "a tantrum" in messages["3"] and "wall.width: must be above 0" in messages["10"]


def test_failed_points_are_redone_only_on_request():
    arguments = [MOODY + "sleep = 0.4", "wall.velocity\n0.3\n"]
    assert scan(*arguments, "--time-limit", "0.1", status=1)[0]["status"] == "timeout"
    assert scan(*arguments, status=1)[0]["status"] == "timeout"
    assert scan(*arguments, "--retry-failed")[0]["status"] == "ok"


def test_it_refuses_another_scan_and_a_folder_in_use():
    rows = scan(MOODY, "wall.vev\n100\n")
    assert scan("# a comment\n" + MOODY, "wall.vev\r\n100\r\n") == rows
    assert "another scan" in refused(MOODY, "wall.vev\n101\n")
    assert "another scan" in refused(MOODY, "wall.vev\n100\n", "--set", "wall.width=3")
    assert "holds a scan" in wallflow("run", "r.toml", "--out", "out", status=2).stderr
    assert read_table("out/scan.tsv") == rows
    shutil.rmtree("out")

    hanging = MOODY + 'mood = "hang"'
    for own, other in ("1/1", "1/1"), ("1/1", "2/2"), ("1/2", "1/2"), ("1/2", "1/1"):
        Path("log").unlink(missing_ok=True)
        process = start(*command(hanging, MANY, "--out", "out", "--shard", own), log="log")
        try:
            assert "in use" in refused(hanging, MANY, "--shard", other)
        finally:
            process.kill()
            process.wait()


def test_a_changed_input_file_makes_another_scan():
    recipe = MOODY.replace('"tanh"\nvev = 150', '"table"\nfile = "wall.csv"')
    for vev, status in (100, 0), (120, 2):
        rows = "".join(f"{z},{vev / (1 + 2.0**-z)}\n" for z in range(-40, 41))
        write("wall.csv", "z,phi\n" + rows)
        wallflow(*command(recipe, "wall.velocity\n0.3\n"), status=status)


def test_so_does_a_changed_file_that_only_a_cell_names():
    recipe = MOODY.replace('"tanh"\nvev = 150', '"table"')
    points = "wall.file\na.csv\nb.csv\n"

    def save(name, vev):
        write(name, "z,phi\n" + "".join(f"{z},{vev / (1 + 2.0**-z)}\n" for z in range(-40, 41)))
    save("a.csv", 100)
    scan(recipe, points, status=1)
    save("b.csv", 120)  # supplying one that was missing is no change
    assert {row["status"] for row in scan(recipe, points, "--retry-failed")} == {"ok"}
    scan(recipe, points, out="second")
    save("b.csv", 130)
    assert "other content in 'b.csv'" in wallflow(
        *command(recipe, points, "--out", "second"), status=2).stderr


def test_a_plugin_that_was_built_again_gets_a_warning():
    shutil.copytree(plugin_folder("moody"), "mine")
    arguments = command(MOODY.replace(str(plugin_folder("moody")), "mine"), "wall.vev\n100\n")
    wallflow(*arguments)
    assert "another build" not in wallflow(*arguments).stderr
    with open("mine/test_moody.so", "ab") as library:
        library.write(b"changed")
    assert "another build of the plugin 'moody'" in wallflow(*arguments).stderr


@pytest.mark.parametrize("points, cause", [
    ("wall.velocty\n0.3", "p.tsv:1: wall.velocty: unknown key; did you mean 'velocity'"),
    ("wal.width\n3", "did you mean 'wall.width'"),
    ("wall.vev,velocity\n1,0.3", "p.tsv:1: the column 'velocity' is no recipe key"),
    ("wall.vev,top.perturbed\n1,true", "did you mean 'species.top.perturbed'"),
    ("wall.vev,wall..width\n1,3", "not a key"),
    ("wall.vev,v\n1,0.3", "did you mean 'wall.velocity'"),
    ("wall.vev,wall_width\n1,3", "did you mean 'wall.width'"),
    ("wall.vev,alpha_s\n1,0.3", "did you mean 'couplings.alpha_s'"),
    ("wall.vev,vw\n1,0.3", "did you mean 'wall.velocity'"),
    ("wall.vev,$v_{w}$\n1,0.3", "did you mean 'wall.velocity'"),
    ("wall.vev,L_w (1/T)\n1,3", "did you mean 'wall.width'"),
    ("wall.vev,Tnuc/GeV\n1,90", "did you mean 'plasma.temperature'"),
    ("wall.vev (TeV)\n0.1", "p.tsv:1: column 'wall.vev (TeV)' must be in GeV, but is in 'TeV'"),
    ("wall.vev wall.width\n# GeV 1/GeV\n100 0.05", "p.tsv:2: column 'wall.width' must be in 1/T"),
    ("wall.velocity [km/s]\n0.1", "is in 'km/s'"),
    ("id,wall.vev,wall.width\n#1,high,3\nb,100,3", "p.tsv:2: wall.vev: expected a number"),
    ("couplings.alphas\n0.1", "did you mean 'alpha_s'"),
    ("wall.vev,Wall.Vev\n1,2", "two columns"),
    ("id,n\n1,2", "no column is a recipe key"),
    ("wall.vev,id\n1,a\n2,b\nhigh,c", "p.tsv:4: wall.vev: expected a number"),
    ("wall.velocity\n1.5\n2", "p.tsv:2: wall.velocity: must be above 0 and below 1"),
    ("process.tt_gg.scale\n1\n2", "'gluon' is not a declared species"),
])
def test_a_table_that_is_wrong_throughout_is_refused_at_once(points, cause):
    assert cause in refused(MOODY, points + "\n")
    assert not Path("out").exists()


def test_points_as_people_save_them():
    recipe = MOODY.replace("velocity = [0.2, 0.4]", "")
    clean = scan(recipe, "id\twall.velocity\twall.vev\né\t0.25\t150\nb\t0.5\t100\n")
    for n, (text, encoding) in enumerate([
            ('My scan\r\n\r\nid;Wall.Velocity;WALL.VEV\r\n"é";0,25;150\r\nb;0,5;100\r\n', "cp1252"),
            ("# id wall.velocity wall.vev\né 2.5D-1 150\nb 5.*^-1 100\n", "utf-16")]):
        Path("saved.csv").write_bytes(text.encode(encoding))
        wallflow("scan", "r.toml", "saved.csv", "--out", n)
        assert read_table(f"{n}/scan.tsv") == clean


def test_a_column_overrides_set_and_cases_and_keeps_clear_of_the_results():
    rows = scan(MOODY + "[case.a]\nwall.vev = 10\n[case.b]", "status,wall.vev\nmine,100\n",
                "--set", "wall.vev=20", "--set", "wall.velocity=0.4")
    assert [(row["input_status"], row["status"], row["friction"]) for row in rows] == [
        ("mine", "ok", "0.2")] * 4


@pytest.mark.parametrize("points", [
    "wall.vev (GeV),plasma.temperature [GeV],wall.velocity (c)\n100,100,2/5",
    "wall.vev/GeV wall.velocity vw\n100 0.4 0.9",
    "id,wall.vev,wall.velocity\n,GeV,-\na,100,0.4",
    "# id wall.vev wall.velocity\n#- GeV -\na 100 0.4"])
def test_a_keys_own_unit_may_be_stated(points):
    assert [row["friction"] for row in scan(MOODY, points + "\n")] == ["0.2"] * 2


@pytest.mark.parametrize("between", ",\t ")
def test_no_row_vanishes_in_silence(between):
    def points(text):
        done = wallflow(*command(MOODY, text.replace(",", between), "--out", "out"))
        velocities = [row["v"] for row in read_table("out/scan.tsv")[::2]]
        shutil.rmtree("out")
        return velocities, done.stderr

    found, said = points("id,wall.velocity\n#1,0.2\n#2,0.4\n# 3,0.3\n#a remark\nBM3,0.5\n%4,0.6\n")
    assert found == ["0.2", "0.4", "0.5"]
    assert "makes one a comment): 2, 3\n" in said and re.search(r"skipped: 4, (5, )?7\n", said)
    assert points("#id,wall.velocity\n#a,0.2\n#b,0.4\n")[0] == ["0.2", "0.4"]
    found, said = points("wall.velocity,id\n#0.2,a\n0.4,b\n")
    assert found == ["0.4"] and "skipped: 2\n" in said


def test_the_advice_on_another_groups_table_can_be_followed():
    recipe = '[plasma]\ntemperature = 90\n[model]\nplugin = "singlet"\n[strategy.equilibrium]\n'
    header, row = "id\tmS\tT_c\tT_n (GeV)\talpha\tv_w\tv_J\n", "7\t120\t108\t101\t0.005\t0.5\t0.6\n"
    advice = re.findall(r"column '(.*?)' is no recipe key; did you mean '(.*?)'",
                        refused(recipe, header + row))
    assert advice == [("mS", "model.m_s"), ("T_n (GeV)", "plasma.temperature")]
    for old, new in advice:
        header = header.replace(old, new)
    [point] = scan(recipe, header + row)
    assert (point["input_v_w"], point["alpha"], point["model.m_s"]) == ("0.5", "0.005", "120")
    [kept] = scan(recipe, "plasma.temperature\tgiven_mS\n101\t1\n", out="kept")
    assert kept["v_w"] == point["v_w"]
