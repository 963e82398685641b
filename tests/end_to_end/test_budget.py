"""--budget: each row is what a separate run with that change gives."""
import json
import math
from pathlib import Path

import pytest
from conftest import friction, read_table, refusal, run, wallflow, write
from recipes import OLD, SINGLET

THEORY = """
wall = { plugin = "tanh", velocity = 0.4 }
theory = { plugin = "qcd", flavours = 6 }
collisions.splitting = false
species.top = {}
strategy.OF.plugin = "old"
"""
CUBIC = """
model.plugin = "formula"
model.potential = "0.2*(T^2 - 100^2)*phi^2 - 0.04*T*phi^3 + 0.05*phi^4/4 - 100*pi^2*T^4/90"
transition.velocity = 0.5
"""


def sources(folder="out", **where):
    return {row["source"]: row for row in read_table(Path(folder) / "budget.tsv")
            if all(row[key] == value for key, value in where.items())}


def span(row):
    return float(row["low"]), float(row["high"])


def test_the_singlets_rows_are_separate_runs():
    recipe = write("r.toml", SINGLET)
    printed = wallflow("velocity", recipe, "--budget", "--out", "out").stdout
    rows = sources(quantity="v_w")
    assert list(read_table("out/budget.tsv")[0])[:7] == (
        "case strategy quantity source central low high".split())
    assert list(rows) == "numerical rates kinematics species shape scale total".split()
    [line] = [line for line in printed.splitlines() if "(numerical)" in line]
    assert "0.455" in line and "total" in line

    def alone(*changes):
        wallflow("velocity", recipe, "--out", "one", *(f"--set={one}" for one in changes))
        [wall] = read_table("one/velocity.tsv")
        return pytest.approx(float(wall["v_w"]), abs=float(wall["error"]))
    assert span(rows["rates"]) == tuple(
        alone(*(f"process.{name}.scale={factor}" for name in ("tt_gg", "tg_tg", "tq_tq")))
        for factor in (0.5, 2))
    assert span(rows["rates"]) == pytest.approx((0.392, 0.523), abs=1e-3)
    assert span(rows["kinematics"])[0] == alone("collisions.kinematics=massive")
    assert span(rows["shape"])[1] == alone("wall.plugin=free")
    assert span(rows["scale"]) in [(alone("model.mu=62.5"), alone("model.mu=250"))[::order]
                                   for order in (1, -1)]
    assert span(rows["species"])[0] == pytest.approx(0.440, abs=1e-3)
    assert "light_quarks" in rows["species"]["reason"]
    assert span(rows["total"]) == (min(span(row)[0] for row in rows.values()),
                                   max(span(row)[1] for row in rows.values()))

    assert "kinematics" in Path("out/figures/budget.svg").read_text()
    assert line in wallflow("report", "out").stdout
    assert len(json.loads(Path("out/summary.json").read_text())["budget"]) == len(rows)
    assert wallflow("velocity", recipe, "--out", "out").stdout.count("--budget") == 1
    assert not Path("out/budget.tsv").exists()


@pytest.mark.usefixtures("no_drawing")
def test_a_recipes_own_sources_and_those_that_cannot_be_tried():
    recipe = OLD + """
        [[uncertainty.width]]
        wall.width = 4
        [[uncertainty.width]]
        wall.width = 7
        [uncertainty.strong]
        couplings.alpha_s = 0.1
        """
    central = friction(run(recipe, "--budget"), v=0.4)
    rows = sources(v="0.4")

    def alone(change):
        return friction(run(OLD, "--set", change, out="one"), v=0.4)
    assert span(rows["width"]) == pytest.approx(sorted(alone(f"wall.width={w}") for w in (4, 7)))
    assert span(rows["strong"]) == pytest.approx(sorted([central, alone("couplings.alpha_s=0.1")]))
    for source in "shape", "scale":
        assert rows[source]["low"] == "nan" and "no [model]" in rows[source]["reason"]
    run(Path("out/recipe.toml"), out="again")
    assert read_table("again/budget.tsv") == read_table("out/budget.tsv")


@pytest.mark.parametrize("table, cause", [
    ("[uncertainty.a]\nwall.widht = 4", "did you mean"),
    ("[uncertainty.a]\ncouplings.alpha_z = 4", "alpha_z"),
    ("[uncertainty.a]\nwall.width = -4", "width"),
    ("[uncertainty.a]", "changes no key"),
    ("[uncertainty.total]\nwall.width = 4", "already"),
    ("[[uncertainty.a]]\nwall.width = 4\n" * 51, "at most 50")])
def test_a_wrong_source_is_refused_before_any_solve(table, cause):
    for message in refusal(OLD + table, "--budget"), refusal(OLD + table, command="check"):
        assert cause in message and "recipe.toml:" in message


@pytest.mark.usefixtures("no_drawing")
def test_a_theory_varies_its_scale_and_its_screening():
    def alone(change):
        return friction(run(THEORY, "--set", change, out="one"))
    run(THEORY, "--budget")
    tried = [alone(f"theory.{key}={factor}") for key in ("scale", "screening")
             for factor in (0.5, 2)]
    assert len(set(tried)) == 4
    assert span(sources()["rates"]) == pytest.approx((min(tried), max(tried)))
    # One loop with six flavours: 1/α grows by 7/2π in an e-fold.
    start = friction(run(THEORY, "--set=couplings.alpha_s=0.1", "--set=theory.scale=2", out="one"))
    assert start == pytest.approx(
        alone(f"couplings.alpha_s={1 / (10 + 7 * math.log(2) / (2 * math.pi))}"), rel=1e-8)


@pytest.mark.usefixtures("no_drawing")
def test_the_singlets_running_cancels_most_of_the_loops_scale():
    def driving(*changes):
        recipe = write("r.toml", SINGLET.split("species")[0] + "[strategy.equilibrium]")
        wallflow("velocity", recipe, "--out", "one", *(f"--set={one}" for one in changes))
        return float(read_table("one/velocity.tsv")[0]["driving_pressure"])
    # With fixed couplings the top's loop alone would move it by 12 m_t⁴ ln(1.1²)/64π² T⁴.
    top = 12 * (173 * 195 / 246 / 100)**4 * math.log(1.1**2) / (64 * math.pi**2)
    assert 0 < abs(driving("model.mu=137.5") - driving()) < top
    assert "on shell" in refusal(SINGLET, "--set=model.scheme=on_shell", "--set=model.mu=100",
                                 command="check")


def test_a_transition_has_a_band():
    recipe = write("r.toml", CUBIC + "[uncertainty.speed]\ntransition.velocity = 0.4")
    wallflow("transition", recipe, "--budget", "--out", "out")
    wallflow("transition", recipe, "--set", "transition.velocity=0.4", "--out", "one")
    [central], [other] = read_table("out/transition.tsv"), read_table("one/transition.tsv")
    for quantity in "T_p", "v_w", "omega_peak", "f_peak", "snr":
        rows = sources(quantity=quantity)
        assert span(rows["speed"]) == pytest.approx(
            sorted(float(row[quantity]) for row in (central, other)))
        assert span(rows["numerical"]) == pytest.approx([float(central[quantity])] * 2, rel=0.05)
    assert "filledcurves" in Path("out/figures/spectrum.gp").read_text()
    assert "band" in Path("out/report.html").read_text()


@pytest.mark.usefixtures("no_drawing")
def test_a_scans_budget_is_that_of_its_points():
    arguments = "scan", write("r.toml", OLD), write("p.tsv", "wall.width\n4\n-1\n6\n"), "--budget"
    for shard in "12":
        wallflow(*arguments, "--shard", shard + "/2", "--out", "scan", status=None)
    wallflow("merge", "scan", status=1)
    run(OLD, "--set", "wall.width=6", "--budget")
    assert [row for row in read_table("scan/budget.tsv") if row.pop("wall.width") == "6"] == (
        read_table("out/budget.tsv"))
    wallflow(*arguments[:-1], "--out", "scan", status=2)  # half a budget would mislead
