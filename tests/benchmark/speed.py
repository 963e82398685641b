"""The cost of real points, in the unit R, with no operator on disk.

`wallflow-benchmark speed` starts this. It fails if a target is missed. R is the whole-process time
of the singlet's v_w on one thread in version 0.1, whose program $WALLFLOW_RELEASED names. Without
that, R is taken as 2 LU, which it is on an AMD EPYC.
"""
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from race import Finished, execute
from scipy.linalg import lu_factor

MODELS = Path(__file__).resolve().parents[3] / "shared" / "models"
PLASMA = """
species = { top = {}, gluon = {}, light_quarks = {} }
process = { tt_gg = {}, tg_tg = {}, tq_tq = {} }
strategy.FS.plugin = "full"
model.plugin = "singlet"
"""


class Bench:
    def __init__(self, program: str, folder: Path) -> None:
        self.program, self.folder, self.met = program, folder, True
        self.singlet = self.recipe("singlet", PLASMA + "plasma.temperature = 100")

    def recipe(self, name: str, text: str) -> Path:
        (self.folder / f"{name}.toml").write_text(text)
        return self.folder / f"{name}.toml"

    def run(self, *arguments: object, program: str = "", runs: int = 3) -> Finished:
        """The quickest, since a shared machine only ever adds time."""
        return min((execute(program or self.program, *arguments, "--out", self.folder / "out",
                            "--threads", 1) for _ in range(runs)), key=lambda one: one.seconds)

    def elapsed(self, threads: int) -> float:
        start = time.perf_counter()
        execute(self.program, "velocity", self.singlet, "--out", self.folder / "out", "--threads",
                threads)
        return time.perf_counter() - start

    def unit(self) -> float:
        if released := os.environ.get("WALLFLOW_RELEASED"):
            return self.run("velocity", self.singlet, program=released, runs=5).seconds
        matrix = np.asfortranarray(np.random.default_rng(1).normal(size=(2900, 2900)))
        start = time.process_time()
        lu_factor(matrix, overwrite_a=True, check_finite=False)
        return 2 * (time.process_time() - start)

    def row(self, work: str, value: float, unit: str, target: float, least: bool = False) -> None:
        met = value >= target if least else value <= target
        print(f"{work:58} {value:8.3g} {unit:5}  {'at least' if least else 'at most':8} "
              f"{target:<5.3g} {'met' if met else 'MISSED'}", flush=True)
        self.met = self.met and met

    def cost(self, work: str, done: Finished, r: float, target: float) -> None:
        self.row(work, done.seconds / r, "R", target)
        self.row("  memory", done.megabytes, "MB", 250)


def singlet(bench: Bench, r: float) -> None:
    one = bench.run("velocity", bench.singlet, runs=5)
    bench.cost("the singlet's v_w, tanh", one, r, 1 / 3)
    on_one, on_two = np.min([[bench.elapsed(1), bench.elapsed(2)] for _ in range(7)], axis=0)
    bench.row("  speed on two threads", on_one / on_two, "times", 1.6, least=True)
    bench.row("  its budget", bench.run("velocity", bench.singlet, "--budget").seconds
              / one.seconds, "times", 8)
    bench.cost("from the potential to the spectrum",
               bench.run("transition", bench.recipe("transition", PLASMA)), r, 2)


def others(bench: Bench, r: float) -> None:
    for name, target in ("inert_doublet", 15), ("light_higgs_wallgo", 3):
        done = bench.run("velocity", MODELS / f"{name}.toml", runs=2)
        bench.cost(f"{name}.toml", done, r, target)


def scan(bench: Bench, r: float) -> None:
    with open(MODELS / "singlet_scan.tsv", encoding="utf-8") as table:
        points = list(csv.DictReader(table, delimiter="\t"))
    (bench.folder / "points.tsv").write_text(
        "model.m_s\tmodel.lambda_hs\tplasma.temperature\n" + "".join(
            f"{point['m_s']}\t{point['lambda_hs']}\t{point['T_n']}\n"
            for point in points[::len(points) // 200][:200]))
    child = subprocess.Popen(
        [bench.program, "scan", bench.singlet, bench.folder / "points.tsv", "--set",
         "model.scheme=on_shell", "--threads", "1", "--out", bench.folder / "scan"],
        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    megabytes = os.wait4(child.pid, 0)[2].ru_maxrss / 1024
    journal = (bench.folder / "scan" / "scan-state" / "points.journal").read_text()
    records = [json.loads(line[17:]) for line in journal.splitlines()]
    seconds = [record["seconds"] for record in records]
    bench.row("200 points of the singlet scan: the median", median(seconds) / r, "R", 0.7)
    bench.row("  the worst", max(seconds) / r, "R", 4)
    bench.row("  memory", megabytes, "MB", 250)
    bench.row("  failures", sum(record["status"] != "ok" for record in records), "", 2)


if __name__ == "__main__":
    os.environ["WALLFLOW_CACHE"] = "off"
    with tempfile.TemporaryDirectory() as scratch:
        timed = Bench(sys.argv[1], Path(scratch))
        for part in singlet, others, scan:
            if part is not singlet and not MODELS.exists():
                print(f"  SKIPPED: {MODELS} is not there")
            elif part.__name__ in sys.argv[2:] or len(sys.argv) == 2:
                unit = timed.unit()
                print(f"speed, with 1 R = {unit:.3f} s")
                part(timed, unit)
    sys.exit(0 if timed.met else 1)
