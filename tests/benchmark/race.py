"""Races wallflow against a WallGo checkout, on the same physics and one thread each.

`wallflow-benchmark --wallgo CHECKOUT` starts this. It fails if a target is missed.
"""
import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

HERE = Path(__file__).resolve().parent
SINGLET = HERE.parents[1] / "configs" / "singlet.toml"
VELOCITIES = [0.2, 0.4, 0.6, 0.8]
# The first strategy pays for the collision integrals, which the second then has in hand.
RECIPE = f"""
wall = {{ plugin = "tanh", vev = 150, width = 5, velocity = {VELOCITIES} }}
species = {{ top = {{}}, gluon = {{}}, light_quarks = {{}} }}
process = {{ tt_gg = {{}}, tg_tg = {{}}, tq_tq = {{}} }}
strategy = {{ first.plugin = "full", timed.plugin = "full" }}
"""


@dataclass
class Finished:
    output: str
    seconds: float  # of CPU time, children included
    megabytes: float


@dataclass
class Entry:
    name: str
    seconds: float
    megabytes: float
    values: list[float]


def execute(*command: object) -> Finished:
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        child = subprocess.Popen(list(map(str, command)), stdout=output, stderr=errors,
                                 env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode != 0:
            sys.exit(f"{errors.read()}this failed: {' '.join(map(str, command))}")
        return Finished(output.read(), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def column(file: Path, name: str, **where: str) -> list[float]:
    with open(file, encoding="utf-8") as table:
        return [float(row[name]) for row in csv.DictReader(table, delimiter="\t")
                if all(row[key] == value for key, value in where.items())]


def distances(entry: Entry, converged: list[float]) -> list[float]:
    return [100 * (value / exact - 1) for value, exact in zip(entry.values, converged)]


def show(title: str, entries: list[Entry], converged: list[float]) -> None:
    """The first entry is wallflow's."""
    print(f"\n{title}\n  {'':24}{'seconds':>9}{'ratio':>8}{'MB':>7}  from the converged value")
    for entry in entries:
        off = distances(entry, converged)
        span = f"{min(off):+.3f}%" + (f" to {max(off):+.3f}%" if len(off) > 1 else "")
        print(f"  {entry.name:24}{entry.seconds:9.3f}{entry.seconds / entries[0].seconds:8.0f}"
              f"{entry.megabytes:7.0f}  {span}", flush=True)


class Race:
    def __init__(self, program: Path, checkout: Path, scratch: Path):
        self.program, self.checkout, self.scratch = program, checkout, scratch

    def wallflow(self, command: str, recipe: Path, out: str, *more: object) -> Finished:
        return execute(self.program, command, recipe, "--threads", 1, "--out", self.scratch / out,
                       *more)

    def wallgo(self, recipe: Path, basis: int, *job: object) -> Entry:
        folder = f"{recipe.stem}-{basis}"
        export = self.wallflow("export-wallgo", recipe, folder, "--basis", basis)
        print(f"export-wallgo at N = {basis} took {export.seconds:.1f} s", flush=True)
        done = execute(sys.executable, HERE / "wallgo_runner.py", self.checkout,
                       self.scratch / folder, basis, *job)
        results = json.loads(done.output.splitlines()[-1])
        return Entry(f"WallGo, N = {basis}, M = 30", mean(one["seconds"] for one in results),
                     done.megabytes, [one["value"] for one in results])

    def friction(self) -> dict[str, bool]:
        recipe = self.scratch / "top.toml"
        recipe.write_text(RECIPE, encoding="utf-8")

        def frictions(out: str) -> list[float]:
            return column(self.scratch / out / "friction.tsv", "friction", strategy="timed",
                          species="total")

        self.wallflow("run", recipe, "tight", "--set", "strategy.first.enabled=false",
                      "--set", "strategy.timed.tolerance=1e-4")
        converged = frictions("tight")
        done = self.wallflow("run", recipe, "usual")
        points = json.loads((self.scratch / "usual" / "summary.json").read_text("utf-8"))["points"]
        ours = Entry("wallflow", mean(one["seconds"] for one in points
                                      if one["strategy"] == "timed"),
                     done.megabytes, frictions("usual"))
        small, large = (self.wallgo(recipe, basis, "friction", *VELOCITIES) for basis in (11, 15))
        show("One friction, with collisions in hand", [ours, small, large], converged)
        off_small, off_large = (distances(entry, converged) for entry in (small, large))
        return {
            "WallGo is within 3% at N = 11": max(map(abs, off_small)) < 3,
            "and nearer at N = 15": all(abs(a) < abs(b) for a, b in zip(off_large, off_small)),
            "100 times its speed at N = 15": large.seconds >= 100 * ours.seconds}

    def velocity(self) -> dict[str, bool]:
        # WallGo has a tanh for each field.
        only_full = ["--set", "wall.plugin=tanh"]
        only_full += [word for label in ("OF1", "NF", "LTE")
                      for word in ("--set", f"strategy.{label}.enabled=false")]
        self.wallflow("velocity", SINGLET, "tight_v", *only_full,
                      "--set", "strategy.FS.tolerance=1e-4")
        done = self.wallflow("velocity", SINGLET, "usual_v", *only_full)
        converged, usual = (column(self.scratch / out / "velocity.tsv", "v_w")
                            for out in ("tight_v", "usual_v"))
        ours = Entry("wallflow", done.seconds, done.megabytes, usual)
        theirs = self.wallgo(SINGLET, 11, "velocity")
        show(f"The singlet's v_w = {converged[0]:.4f}: wallflow's whole process, and WallGo with "
             "collisions in hand", [ours, theirs], converged)
        return {"20 times its speed on v_w": theirs.seconds >= 20 * ours.seconds}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the wallflow to run")
    parser.add_argument("checkout", type=Path, help="the folder that holds src/WallGo")
    parser.add_argument("--only", choices=["friction", "velocity"])
    given = parser.parse_args()
    if not (given.checkout / "src" / "WallGo").is_dir():
        parser.error(f"{given.checkout} is no WallGo checkout, as it has no src/WallGo")
    targets: dict[str, bool] = {}
    with tempfile.TemporaryDirectory() as scratch:
        race = Race(given.program, given.checkout.resolve(), Path(scratch))
        if given.only != "velocity":
            targets |= race.friction()
        if given.only != "friction":
            targets |= race.velocity()
    print()
    for target, met in targets.items():
        print(f"  {'met' if met else 'MISSED':8}{target}")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
