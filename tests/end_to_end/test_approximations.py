"""The old and new formalisms, through the command line."""
import random

import h5py
import numpy as np
import pytest
from conftest import SOURCE, friction, read_table, refusal, run
from scipy.integrate import trapezoid

TOP = """
wall = { plugin = "tanh", vev = 150, width = 5, velocity = 0.4 }
species = { top = {}, gluon = {}, light_quarks = {} }
process = { tt_gg = {}, tg_tg = {}, tq_tq = {} }
"""
FORMALISMS = """
strategy.OF1 = { plugin = "old", order = 1 }
strategy.OF2 = { plugin = "old", order = 2 }
strategy.OF3 = { plugin = "old", order = 3 }
strategy.NF = { plugin = "new" }
"""
LABELS = ["OF1", "OF2", "OF3", "NF"]
CASES = """
case.annihilation.process = { tg_tg.enabled = false, tq_tq.enabled = false }
case.scattering = {}
"""

VELOCITIES = [0.05, 0.2, 0.4, 0.6, 0.8, 0.95]
REFERENCE = [row for row in read_table(SOURCE / "tests" / "data" / "friction.tsv")
             if row["strategy"] != "full"]


def sets(**keys):
    """--set arguments, with __ for a dot."""
    return [word for key, value in keys.items()
            for word in ("--set", f"{key.replace('__', '.')}={value}")]


def totals(rows):
    return [row for row in rows if row["species"] == "total"]


def test_reference_values_and_the_integral_of_the_profile():
    rows = run(TOP + FORMALISMS + CASES, *sets(wall__velocity=VELOCITIES))
    profiles = totals(read_table("out/profiles.tsv"))
    assert len(REFERENCE) == 46
    for known in REFERENCE:
        case, v = known["setup"], float(known["v"])
        strategy = known["strategy"].replace("old", "OF").replace("new", "NF")
        found = friction(rows, case=case, strategy=strategy, v=v)
        assert found == pytest.approx(float(known["friction"]), rel=1e-4)
        z, density = np.array([(float(row["z"]), float(row["F"])) for row in profiles if (
            row["case"], row["strategy"], float(row["v"])) == (case, strategy, v)]).T
        assert trapezoid(density, z) == pytest.approx(found, rel=1e-4)


def test_peaks_lie_at_the_zeros_of_legendre_polynomials():
    rows = totals(run(TOP + FORMALISMS, *sets(
        process__tg_tg__enabled="false", process__tq_tq__enabled="false",
        strategy__NF__enabled="false", wall__velocity="{from=0.25,to=0.95,step=0.0025}")))
    for strategy, zeros in [("OF1", [0.577]), ("OF2", [0.577, 0.775]),
                            ("OF3", [0.340, 0.577, 0.775, 0.861])]:
        v, p = np.array([(float(row["v"]), float(row["friction"]))
                         for row in rows if row["strategy"] == strategy]).T
        peaks = v[1:-1][(p[1:-1] > p[:-2]) & (p[1:-1] > p[2:])]
        assert list(peaks) == pytest.approx(zeros, abs=0.005)


def test_friction_is_continuous_where_streaming_is_singular():
    zeros = [zero for degree in (2, 3, 4)
             for zero in np.polynomial.legendre.leggauss(degree)[0] if zero > 0.1]
    speeds = [float(zero) + step for zero in zeros for step in (-1e-9, 0, 1e-9)]
    rows = run(TOP + FORMALISMS + CASES, *sets(wall__velocity=speeds))
    values = np.array([float(row["friction"]) for row in totals(rows)]).reshape(-1, 3)
    assert len(values) == 2 * len(LABELS) * len(zeros)
    assert np.all(np.ptp(values, axis=1) < 1e-6 * values[:, 1])


def test_errors_cover_a_tighter_solve():
    draw = random.Random(3)
    recipe = TOP + "".join(
        f'strategy.{name}_{tolerance} = {{ {keys}, tolerance = 1e-{tolerance} }}\n'
        for name, keys in [("OF1", 'plugin = "old"'), ("OF4", 'plugin = "old", order = 4'),
                           ("NF", 'plugin = "new"')] for tolerance in (3, 5))
    for n in range(8):
        scales = "".join(f"process.{name}.scale = {10 ** draw.uniform(-2, 2)}\n"
                         for name in ("tt_gg", "tg_tg", "tq_tq"))
        recipe += (f"[case.c{n}]\n{scales}wall.width = {10 ** draw.uniform(0, 2)}\n"
                   f"wall.vev = {10 ** draw.uniform(1, 2.7)}\n"
                   f"wall.velocity = [{10 ** draw.uniform(-3, -1)}, {draw.uniform(0.1, 0.8)}]\n")
    recipe += "[case.fast]\nwall.velocity = 0.95\n"
    rows = totals(run(recipe))
    for row in rows:
        if row["strategy"].endswith("3"):
            tighter = row["strategy"][:-1] + "5"
            tight = friction(rows, case=row["case"], v=row["v"], strategy=tighter)
            assert abs(float(row["friction"]) - tight) <= float(row["error"]) <= 1e-3 * abs(tight)


def test_no_annihilation_is_the_limit_of_a_weak_one():
    rows = run(TOP + FORMALISMS + "case.weak.process.tt_gg.scale = 1e-9\n"
               "case.none.process.tt_gg.enabled = false\n", *sets(wall__velocity=[0.05, 0.4, 0.9]))
    for row in totals(rows):
        weak = friction(rows, case="weak", strategy=row["strategy"], v=row["v"])
        assert float(row["friction"]) == pytest.approx(weak, rel=1e-5)


def test_two_coupled_halves_make_one_species():
    whole = run(TOP + FORMALISMS, *sets(process__tg_tg__enabled="false",
                                        process__tq_tq__enabled="false"))
    recipe = TOP.split("species")[0] + FORMALISMS + "species.gluon = {}\n"
    for half in "ab":
        recipe += (f'species.{half} = {{ plugin = "formula", statistics = "fermion", states = 6, '
                   'mass2 = "phi^2/2" }\n')
    for a, b in ("aa", "ab", "bb"):
        recipe += (f'process.{a}{b} = {{ plugin = "formula", legs = ["{a}", "{b}", "gluon", '
                   '"gluon"], amplitude2 = "32/9*g_s^4*u*t*(1/(t-g_s^2/6)^2+1/(u-g_s^2/6)^2)" }\n')
    halves = run(recipe, out="halves")
    for label in LABELS:
        assert friction(halves, "a", strategy=label) == pytest.approx(
            friction(whole, strategy=label) / 2, rel=1e-4)


def test_a_high_order_meets_the_full_solution_where_the_mass_is_small():
    """The gluon is perturbed too, so this checks the coupling of a fermion to a boson."""
    rows = run(TOP + 'strategy.FS.plugin = "full"\nstrategy.OF = { plugin = "old", order = 12 }\n'
               "case.bath = {}\ncase.both.species.gluon.perturbed = true\n",
               *sets(wall__vev=10, wall__width=100, strategy__FS__tolerance=2e-4))
    full, old = ([friction(rows, strategy=label, case=case) for case in ("bath", "both")]
                 for label in ("FS", "OF"))
    assert old == pytest.approx(full, rel=0.02)
    assert old[1] - old[0] == pytest.approx(full[1] - full[0], rel=0.02)


def test_a_narrow_bump_far_from_the_wall_is_not_missed():
    """Two features a long way apart each give their own friction."""
    recipe = TOP.replace("top = {}", 'top = { plugin = "formula", statistics = "fermion", '
                         'states = 12, mass2 = "(h^2 + s*(200 - s))/2" }') + FORMALISMS
    both, wall, bump = (run(recipe, *sets(wall__fields='["h","s"]', wall__vev=vev,
                                          wall__width=[5, 0.1], wall__offset=[0, 20000]))
                        for vev in ([150, 200], [150, 0], [0, 200]))
    for label in LABELS:
        parts = [friction(rows, strategy=label) for rows in (wall, bump)]
        assert abs(parts[1]) > 1e-3 * parts[0]
        assert friction(both, strategy=label) == pytest.approx(sum(parts), rel=1e-5)


@pytest.mark.parametrize("change, status", [(["--set", "species.w_boson={}"], "needs_collisions"),
                                            (sets(collisions__kinematics="massive"),
                                             "needs_massless")])
def test_named_failures(change, status):
    rows = run(TOP + FORMALISMS + 'strategy.LTE.plugin = "equilibrium"\n', *change, status=1)
    assert {(row["status"], row["friction"]) for row in rows if row["strategy"] != "LTE"} == {
        (status, "nan")}
    assert friction(rows, strategy="LTE") == 0
    with h5py.File("out/results.h5") as file:
        assert file["points/status"][0].decode() == status


def test_refusals():
    assert "order" in refusal(TOP + FORMALISMS, *sets(strategy__OF1__order=13))
    assert "wall.vev" in refusal(TOP + FORMALISMS, *sets(wall__fields='["h","s"]'))
    assert "wall.width" in refusal(TOP + FORMALISMS, *sets(wall__width=[1, 2]))
