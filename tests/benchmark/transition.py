"""Times wallflow transition, beside CosmoTransitions on the same potentials if it is installed.

`wallflow-benchmark transition` starts this. It fails if a target is missed. CosmoTransitions is
sought in $WALLFLOW_PEER_PYTHON, and then where `.ci/numpy` installs it.
"""
import csv
import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Optional

import numpy as np
from race import execute
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

HERE = Path(__file__).resolve().parent
SCAN = HERE.parents[2] / "shared" / "models" / "singlet_scan.tsv"
ASSUMED = "\n[transition]\nvelocity = 1\n"
SINGLET = '[model]\nplugin = "singlet"\n'
CUBIC = ('[model]\nplugin = "formula"\npotential = "0.2*(T^2 - 100^2)*phi^2 - 0.04*T*phi^3'
         ' + 0.05*phi^4/4 - 100*pi^2*T^4/90"\n')
Row = dict[str, str]


def rows_of(file: Path) -> list[Row]:
    with open(file, encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def peer_python() -> Optional[str]:
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "wallflow"
    for python in (os.environ.get("WALLFLOW_PEER_PYTHON"), sys.executable,
                   *map(str, cache.glob("*-cosmotransitions/bin/python"))):
        if python and subprocess.run([python, "-c", "import cosmoTransitions"],
                                     capture_output=True).returncode == 0:
            return python
    return None


def cpu_seconds(program: str, *arguments: object) -> float:
    return execute("/usr/bin/env", "PATH=" + os.devnull, program, *arguments, "--threads",
                   1).seconds


def solve(program: str, folder: Path, recipe: str) -> tuple[float, list[Row]]:
    """The CPU time of a whole run with its files, and the action of its last step."""
    (folder / "recipe.toml").write_text(recipe + ASSUMED)
    seconds = cpu_seconds(program, "transition", folder / "recipe.toml", "--out", folder / "out")
    rows = rows_of(folder / "out" / "action.tsv")
    return seconds, [row for row in rows if row["step"] == rows[-1]["step"]]


def point_seconds(program: str, folder: Path, name: str) -> float:
    """Of the last recipe as a scan's point, which has T_n and all the rest but no curves."""
    (folder / "same.tsv").write_text("transition.velocity\n" + "1\n" * 10)
    return cpu_seconds(program, "scan", folder / "recipe.toml", folder / "same.tsv", "--out",
                       folder / name) / 10


def shot(t: float) -> float:
    """The cubic potential's S₃/T by plain shooting."""
    m2 = 0.4 * (1 - 100**2 / t**2)
    high = (0.12 + math.sqrt(0.12**2 - 0.2 * m2)) / 0.1
    low = high / 3

    def slopes(r: float, y: list[float]) -> list[float]:
        return [y[1], (m2 - 0.12 * y[0] + 0.05 * y[0]**2) * y[0] - 2 * y[1] / r, (r * y[1])**2]

    def ends(r: float, y: list[float]) -> float:
        return min(y[0], -y[1]) if r > 1 else 1
    setattr(ends, "terminal", True)
    for _ in range(45):
        start = (low + high) / 2
        field, slope, total = solve_ivp(slopes, (1e-6, 1e3), [start, 0, 0], "DOP853", events=ends,
                                        rtol=1e-11, atol=1e-14).y[:, -1]
        low, high = (low, start) if field < -slope else (start, high)
    return float(4 * math.pi / 3 * total)


def beside_the_peer(program: str, folder: Path) -> bool:
    python = peer_python()
    peer = json.loads(execute(python, HERE / "cosmo_runner.py").output) if python else {}
    met = True
    example = (HERE.parents[1] / "configs" / "two_scalars.toml").read_text()
    bare = "\n".join(line for line in example.split("[strategy")[0].splitlines()
                     if not line.startswith(("plasma", "outside", "inside")))
    for name, recipe in ("two scalars", bare), ("singlet", SINGLET):
        whole, rows = solve(program, folder, recipe)
        seconds = point_seconds(program, folder, name)
        t = CubicSpline([-math.log(float(row["action"])) for row in rows],
                        [float(row["T"]) for row in rows])(-math.log(140))
        print(f"  {name}: {seconds:.3f} s, or {whole:.3f} s with every curve and file. "
              f"S₃/T = 140 at {t:.4f} GeV")
        if peer:
            ratio = peer[name]["seconds"] / seconds
            print(f"    CosmoTransitions: {peer[name]['seconds']:.1f} s, at {peer[name]['T']:.4f} "
                  f"GeV. That is {ratio:.0f} times as long, and the target is 50")
            met = met and ratio >= 50
    if not peer:
        print("  SKIPPED: CosmoTransitions is not installed")
        return met
    rows = solve(program, folder, CUBIC)[1][::-1]
    curve = CubicSpline([float(row["T"]) for row in rows],
                        [math.log(float(row["action"])) for row in rows])
    exact = {t: shot(float(t)) for t in peer["cubic"]}
    ours = max(abs(math.exp(curve(float(t))) / exact[t] - 1) for t in exact)
    theirs = max(abs(peer["cubic"][t] / exact[t] - 1) for t in exact)
    print(f"  a cubic potential's action is within {ours:.1e} of shooting, "
          f"and CosmoTransitions' within {theirs:.1e}")
    return met and ours < theirs


def over_the_scan(program: str, folder: Path) -> bool:
    if not SCAN.exists():
        print(f"  SKIPPED: {SCAN} is not there")
        return True
    points = rows_of(SCAN)
    points = points[::len(points) // 200][:200]
    (folder / "points.tsv").write_text("id\tmodel.m_s\tmodel.lambda_hs\n" + "".join(
        f"{point['id']}\t{point['m_s']}\t{point['lambda_hs']}\n" for point in points))
    (folder / "recipe.toml").write_text(SINGLET + 'scheme = "on_shell"' + ASSUMED)
    subprocess.run([program, "scan", folder / "recipe.toml", folder / "points.tsv", "--threads",
                    "1", "--out", folder / "scan"], capture_output=True)
    last = {row["id"]: row for row in rows_of(folder / "scan" / "scan.tsv")}
    answered = [point for point in points if last[point["id"]]["outcome"] in (
        "completes", "incomplete", "no_nucleation", "continuous")]
    print(f"  {len(answered)} of {len(points)} points of the singlet scan have an outcome")
    met = len(answered) >= 0.99 * len(points)
    weak = [point for point in answered if float(point["alpha"]) < 0.05]
    for key, sample, limit in ("T_c", answered, 1e-3), ("T_n", weak, 1e-2):
        gaps = np.nan_to_num([abs(float(last[point["id"]][key]) / float(point[key]) - 1)
                              for point in sample], nan=1)
        print(f"    {key} is within {limit:g} at {sum(gaps < limit)} of {len(gaps)}: "
              f"the median is {median(gaps):.1e} and the largest {max(gaps):.1e}")
        met = met and median(gaps) < limit
    return met


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        parts = [part(sys.argv[1], Path(scratch)) for part in (beside_the_peer, over_the_scan)
                 if part.__name__ in sys.argv[2:] or len(sys.argv) == 2]
    sys.exit(0 if all(parts) else 1)
