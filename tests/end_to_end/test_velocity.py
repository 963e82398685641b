"""`wallflow velocity`. The reference values are from a separate solver that shares no code with
wallflow; its v_w are good to 2e-4."""
import json
import math
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import (CONFIGS, SOURCE, friction, read_table, refusal, run, shared_file, wallflow,
                      write)
from pytest import approx
from scipy.integrate import solve_ivp, trapezoid
from scipy.optimize import brentq
from walls import Template, failure, only, shape, wall, walls, warnings

SINGLET = CONFIGS / "singlet.toml"
TANH = "wall.plugin=tanh"  # which the reference values assume
DATA = SOURCE / "tests/data/velocity"
YUKAWA = CONFIGS / "formula_model.toml"


def test_the_singlet_and_its_files():
    printed = wallflow("velocity", SINGLET, "--set", TANH, "--out", "out").stdout
    rows = read_table("out/velocity.tsv")
    assert list(rows[0])[:12] == ("case strategy outcome v_w error v_lte v_jouguet T_plus T_minus "
                                  "width_1 width_2 centre_2").split()
    assert [(row["strategy"], row["outcome"]) for row in rows] == [
        ("FS", "deflagration"), ("OF1", "deflagration"), ("NF", "deflagration"), ("LTE", "hybrid")]
    assert all(float(row["error"]) < 1e-3 for row in rows)
    full, _, _, lte = json.loads(Path("out/summary.json").read_text())["walls"]
    assert [lte["v_jouguet"], lte["v_lte"], lte["v_w"]] == approx([0.64423, 0.62032, 0.62016],
                                                                  abs=2e-4)
    assert shape(lte) == approx([3.846, 2.984, 1.664], rel=1e-2)
    assert [lte["cs2_outside"], lte["cs2_inside"]] == approx([0.333060, 0.323521], abs=2e-6)
    assert abs(full["v_w"] - 0.4552) < full["error"] + 2e-4
    assert shape(full) == approx([4.604, 3.185, 1.734], rel=1e-2)
    assert [full["T_plus"], full["T_minus"]] == approx([101.592, 100.030], abs=0.01)

    assert {path.stem for path in Path("out/figures").glob("*.svg")} == {
        "pressure", "wall", "drag", "path", "flow"}
    assert wallflow("report", "out").stdout == printed
    assert wallflow("compare", "out", "out").stdout.count(" 0%") == 4

    tight = wall(Path("out/recipe.toml").rename("again.toml"), *only("FS"),
                 "strategy.FS.tolerance=2e-4")
    assert abs(tight["v_w"] - full["v_w"]) <= full["error"]


def singlet_at(m_s, lambda_hs, t_n, *labels):
    return [SINGLET, TANH, *only(*labels), f"model.m_s={m_s}", f"model.lambda_hs={lambda_hs}",
            f"plasma.temperature={t_n}"]


@pytest.mark.parametrize("point", [(152.5, 1.3571, 76.25), (81.2, 0.5005, 128.79),
                                   (185, 1.707, 79.77)])
def test_a_small_drive_beside_a_kink_of_the_potential(point):
    found = wall(*singlet_at(*point, "LTE"))
    assert found["outcome"] == "deflagration" and found["error"] < 2e-4
    # A wall of the true shape makes no entropy, and so moves at v_lte.
    gap = found["v_lte"] - found["v_w"]
    assert found["tanh_shift"] == approx(gap)
    assert ("its true shape would" in Path("out/summary.json").read_text()) == (gap > 1e-3)


def test_a_tanh_with_friction_makes_no_claim():
    found = wall(DATA / "rotated_singlet.toml")
    assert found["v_w"] == approx(0.4469, abs=5e-4) and found["tanh_shift"] is None
    assert 'plugin = "free"' in warnings()[0]


def test_a_weak_wall_that_friction_widens_several_times():
    found = walls(*singlet_at(70.6, 0.5608, 112.97, "OF1", "LTE"))
    assert found["OF1"]["outcome"] == "deflagration"
    assert found["OF1"]["v_w"] < found["LTE"]["v_w"]
    assert shape(found["OF1"])[0] > 3 * shape(found["LTE"])[0]


def test_a_phase_that_ends_at_a_kink_of_the_potential():
    """The singlet's own m² passes through zero just beyond, at s = 55 GeV."""
    message = failure(*singlet_at(155.9, 1.1028, 119.37, "LTE"))
    assert message.startswith("phase_ends") and "s = 58." in message


def test_the_light_higgs():
    found = walls(CONFIGS / "light_higgs.toml", TANH)
    assert found["LTE"]["v_jouguet"] is None
    assert found["LTE"]["v_lte"] == approx(0.49797, abs=2e-4)
    assert found["FS"]["v_w"] == approx(0.1150, abs=1e-3)
    assert found["FS"]["error"] < 1e-3
    assert shape(found["FS"]) == approx([28.9], rel=1e-2)
    assert "no v_J (a phase ends first)" in Path("out/report.html").read_text()


def test_a_formula_needs_no_scale():
    plain = wall(YUKAWA)
    assert plain["v_lte"] == approx(0.43452, abs=2e-4) and plain["v_jouguet"] is None
    for k in (1e11, 1e-6):
        text = YUKAWA.read_text().replace("(1 + (lam", f"({k * k} + (lam")
        scaled = wall(text, f"plasma.temperature={8 * k}", f"model.parameters.g={-1.2 * k}",
                      f"model.parameters.mf={0.3 * k}", f"model.outside={0.4 * k}",
                      f"model.inside={27 * k}")
        assert [scaled["v_w"], *shape(scaled)] == approx([plain["v_w"], *shape(plain)], rel=1e-5)
    rough = wall(YUKAWA, "model.outside=-4", "model.inside=90")
    assert rough["v_w"] == approx(plain["v_w"], abs=1e-6)


def test_the_speed_is_smooth_in_the_temperature():
    a, b, c = (wall(SINGLET, *only("LTE"), f"plasma.temperature={t}")["v_w"]
               for t in (103, 103.01, 103.02))
    assert a > b > c and abs(a - 2 * b + c) < 0.05 * (a - c)


def yukawa(phi, t):
    return (-4.5 * math.pi**2 * t**4 / 90 + (-1.2 + 4 * 0.55 * 0.3) * t**2 * phi / 24
            + (1 + (0.1 + 4 * 0.55**2) * t**2 / 24) * phi**2 / 2 - 0.2 * phi**3 + phi**4 / 240)


def tabulated(phis, temperatures, potential=yukawa, guesses=(0.4, 27), t_n=8):
    write("v.csv", "phi,T,V\n" + "".join(f"{phi},{t},{potential(phi, t)}\n"
                                         for t in temperatures for phi in phis))
    return (f'plasma.temperature = {t_n}\nstrategy.LTE.plugin = "equilibrium"\n[model]\n'
            f'plugin = "table"\nfile = "v.csv"\noutside = {guesses[0]}\ninside = {guesses[1]}\n')


def test_a_table_gives_its_formulas_answer_or_says_what_it_lacks():
    phis, temperatures = np.linspace(0, 35, 36), np.linspace(7, 12, 21)
    for form in (TANH, "wall.plugin=free"):
        assert wall(tabulated(phis, temperatures), form)["v_w"] == approx(wall(YUKAWA, form)["v_w"],
                                                                          abs=1e-5)
    cold = failure(tabulated(phis, np.linspace(7, 8.3, 14)))
    assert cold.startswith("table_too_short") and "needs T from about" in cold
    narrow = failure(tabulated(phis[:25], temperatures))
    assert narrow.startswith("table_too_short") and "up to phi = 24 GeV" in narrow
    assert "needs a range" in refusal(tabulated(phis, temperatures + 2), command="velocity")
    recipe = tabulated(phis, temperatures)
    write("v.csv", "".join(Path("v.csv").read_text().splitlines(True)[:-1]))
    assert "none for phi = 35, T = 12" in refusal(recipe, command="velocity")


def test_a_table_may_start_at_its_symmetric_phase():
    text = "-12*T^4 + 0.2*(T^2 - 90^2)*phi^2 - 0.06*T*phi^3 + 0.025*phi^4"

    def potential(phi, t):
        return eval(text.replace("^", "**"), {"phi": phi, "T": t})
    recipe = tabulated(np.linspace(0, 200, 41), np.linspace(90, 115, 26), potential, (0, 130), 98)
    formula = recipe.replace('"table"\nfile = "v.csv"', f'"formula"\npotential = "{text}"')
    assert wall(recipe)["v_w"] == approx(wall(formula)["v_w"], abs=1e-5)


def discriminant(t):
    a, b, c, d = 0.1 / 6, -0.6, 1 + 1.31 / 24 * t * t, -0.54 / 24 * t * t
    return 18 * a * b * c * d - 4 * b**3 * d + b * b * c * c - 4 * a * c**3 - 27 * a * a * d * d


T_END = brentq(discriminant, 9, 9.5)  # of the inside phase


@pytest.mark.parametrize("t", [8, 9, T_END - 1e-3])
def test_sound_speeds_against_the_closed_form(t):
    thermal = (0.1 + 4 * 0.55**2) / 24
    linear = (-1.2 + 4 * 0.55 * 0.3) / 24
    phis = np.sort(np.roots([0.1 / 6, -0.6, 1 + thermal * t * t, linear * t * t]))
    assert np.isreal(phis).all()
    found = wall(YUKAWA, f"plasma.temperature={t}")
    for key, phi in (("cs2_outside", phis[0]), ("cs2_inside", phis[2])):
        v_t = -0.2 * math.pi**2 * t**3 + 2 * linear * t * phi + thermal * t * phi**2
        v_tt = -0.6 * math.pi**2 * t**2 + 2 * linear * phi + thermal * phi**2
        v_pt = 2 * linear * t + 2 * thermal * t * phi
        v_pp = 1 + thermal * t * t - 1.2 * phi + 0.05 * phi**2
        assert found[key] == approx(v_t / (t * (v_tt - v_pt**2 / v_pp)), rel=1e-4)


def boost(xi, u):
    return (xi - u) / (1 - xi * u)


def wave(xi, u, w, c2, shock):
    """Follows the flow in u, with w in place of T. Returns ξ, u, w and ∫ w γ² u² ξ² dξ."""
    def slopes(u, y):
        mu, gamma2 = boost(y[0], u), 1 / (1 - u * u)
        d_xi = gamma2 * (1 - u * y[0]) * (mu * mu / c2 - 1) * y[0] / (2 * u)
        return [d_xi, y[1] * (1 + 1 / c2) * gamma2 * mu, y[1] * gamma2 * (u * y[0])**2 * d_xi]

    def front(u, y):
        return boost(y[0], u) * y[0] - c2 if shock else 1
    front.terminal = True
    path = solve_ivp(slopes, [u, 1e-9 * u], [xi, w, 0], events=front, rtol=1e-10, atol=1e-14)
    return path.y[0, -1], path.t[-1], path.y[1, -1], abs(path.y[2, -1])


LATE = "3*(1 + tanh((v - 0.92)/0.02))"


@pytest.mark.parametrize("model, friction, outcome", [
    (Template(1e-3, 1 - 2e-3), "3*v", "deflagration"),
    (Template(1e-3, 1 - 1e-5), LATE, "detonation"),
    (Template(0.03, 0.97), "1.5*v", "deflagration"),
    (Template(0.05, 0.9), "0", "hybrid"),
    (Template(0.3, 0.5), "3*v", "deflagration"),
    (Template(0.3, 0.6), "0", "hybrid"),
    (Template(0.3, 0.98), LATE, "detonation"),
    (Template(0.05, 0.882, 1 / 3, 1 / 4), "0", "hybrid"),
    (Template(0.05, 0.98, 1 / 4, 1 / 3), "1.3*v", "deflagration"),
])
def test_the_flow_with_constant_sound_speeds(model, friction, outcome):
    found = wall(model.recipe(friction))
    assert found["outcome"] == outcome
    v_w, v_p, v_m = found["v_w"], found["v_plus"], found["v_minus"]
    if model.c2_in != model.c2_out:
        assert 1 / 4 < v_w**2 < 1 / 3
    alpha, c2 = model.alpha, model.c2_in
    assert found["alpha_pseudotrace"] == approx(alpha, rel=1e-5)
    assert found["v_jouguet"] == approx(
        math.sqrt(c2) * (1 + math.sqrt(3 * alpha * (1 - c2 + 3 * c2 * alpha)))
        / (1 + 3 * c2 * alpha), abs=1e-6)
    (w_p, p_p), (w_m, p_m) = model.outside(found["T_plus"]), model.inside(found["T_minus"])
    flux = w_p * v_p / (1 - v_p**2)
    assert w_m * v_m / (1 - v_m**2) == approx(flux, rel=1e-6)
    assert flux * v_m + p_m == approx(flux * v_p + p_p, abs=1e-4 * alpha)

    kinetic = 0
    if outcome == "detonation":
        assert (v_p, found["T_plus"]) == (v_w, 1) and v_m**2 > c2
    else:
        assert v_m == approx(min(v_w, math.sqrt(c2)), abs=1e-6)
        xi, u, w, kinetic = wave(v_w, boost(v_w, v_p), w_p, model.c2_out, shock=True)
        mu = boost(xi, u)
        assert w * mu / (1 - mu**2) == approx(xi / (1 - xi**2), abs=1e-4 * alpha)
    if outcome != "deflagration":
        kinetic += wave(v_w, boost(v_w, v_m), w_m, c2, shock=False)[3]
    assert found["kappa"] == approx(4 * kinetic / (alpha * v_w**3), rel=1e-4)


WEAK = Template(0.01, 0.9999)


def test_a_runaway_in_equilibrium_is_stopped_by_friction():
    free = wall(WEAK.recipe())
    assert (free["outcome"], free["v_w"], free["v_lte"]) == ("runaway", 1, 1)
    assert free["driving_pressure"] == approx(WEAK.drive)
    assert "Transition radiation" in free["message"]
    # One boson whose m² goes from 0 to T²: m² T²/24, less the change in its free energy.
    x = np.linspace(1e-6, 40, 400_001)
    thermal = trapezoid(x * x * np.log(-np.expm1(-np.hypot(x, 1))), x) / (2 * math.pi**2)
    assert free["limiting_friction"] == approx(1 / 24 - thermal - math.pi**2 / 90, rel=1e-4)
    held = wall(WEAK.recipe("2.5*v"))
    assert (held["v_w"], held["v_lte"]) == (approx(0.4, abs=5e-3), 1)


def test_no_transition():
    found = wall(SINGLET, *only("LTE"), "plasma.temperature=108.22")
    assert (found["outcome"], found["v_w"], found["v_lte"]) == ("no_transition", 0, 0)
    assert 0 < wall(SINGLET, *only("LTE"), "plasma.temperature=108.21")["v_w"] < 0.1


TOP = """
plasma.temperature = 100
species = { top = {}, gluon = {} }
process.tt_gg = {}
strategy.FS.plugin = "full"
"""
FAINT = """
[model]
plugin = "formula"
outside = 0
inside = 150
potential = "-1e3*T^4 + 1e8*(phi/150)^2*(0.2*(1 - phi/150)^2 - 0.02*(3 - 2*phi/150))"
"""


def given_wall(found):
    return (f'[wall]\nplugin = "tanh"\nvev = 150\nwidth = {shape(found)[0]}\n'
            f'velocity = {found["v_w"]}\n')


def test_a_stable_detonation_with_real_friction():
    """The phases have one enthalpy and the transition is weak, so T and v hardly change in the
    wall. The friction on a given wall of that width and speed must then be the drive."""
    found = wall(TOP + FAINT, "process.tt_gg.scale=10")
    [zero] = found["zeros"]
    assert (found["outcome"], zero["stable"], found["v_lte"]) == ("detonation", True, 1)
    assert found["v_w"] > found["v_jouguet"] and found["T_plus"] == 100
    given = run(TOP + given_wall(found), "--set=process.tt_gg.scale=10", out="given")
    assert friction(given) == approx(0.02, rel=3e-3)


def test_a_singlet_with_a_slow_wall_and_a_stable_detonation():
    found = wall(shared_file("models/singlet_on_shell.toml"), "strategy.LTE.enabled=false",
                 "model.parameters.ms=158.97304", "model.parameters.lhs=1.1855548",
                 "plasma.temperature=133.574654")
    assert [(zero["regime"], zero["stable"]) for zero in found["zeros"]] == [
        ("deflagration", True), ("detonation", False), ("detonation", True)]


def test_delta_f_on_the_wall_that_is_found():
    """It is that of `run` on such a wall, as far as T and v are constant."""
    cut = "[delta_f.cut]\nz = 0.5\np_perp = 1\np_z = { from = -3, to = 3 }\n"
    found = wall(TOP + FAINT + cut)
    run(TOP + given_wall(found) + cut, out="given")
    with h5py.File("out/results.h5") as own, h5py.File("given/results.h5") as given:
        a, b = (file["samples/0/arrays/delta_f"][:].ravel() for file in (own, given))
    assert np.median(np.abs(a - b)) < 0.01 * np.abs(b).max()
    assert Path("out/figures/delta_f_cut.dat").exists()
    assert "remove this key" in refusal(Path("out/recipe.toml"), "--set=delta_f.cut.velocity=0.3",
                                        command="velocity")


def test_the_first_stable_zero_is_the_answer():
    found = wall(WEAK.recipe("1 + 20*(v - 0.3)*(v - 0.5)*(v - 0.85)"))
    assert [zero["v_w"] for zero in found["zeros"]] == approx([0.3, 0.5, 0.85], abs=0.01)
    assert [zero["stable"] for zero in found["zeros"]] == [True, False, True]
    assert found["v_w"] == found["zeros"][0]["v_w"]
    bump = wall(WEAK.recipe("1 - 30*(v - 0.4)*(v - 0.47)"))
    assert [zero["v_w"] for zero in bump["zeros"]] == approx([0.4, 0.47], abs=0.01)


def broken(where, friction):
    return WEAK.recipe(f"({where}) ? sqrt(-1 - v) : {friction}")


@pytest.mark.parametrize("where", ["v < 0.12", "v < 0.37", "abs(v - 0.2) < 0.11",
                                   "abs(v - 0.39) < 0.004", "abs(v - 0.45) < 0.04", "v > 0.41",
                                   "abs(v - 0.404) < 0.002"])
def test_a_speed_that_fails_costs_only_itself(where):
    clean = wall(WEAK.recipe("2.5*v + 3*(v - 0.4)^2"))
    found = wall(broken(where, "2.5*v + 3*(v - 0.4)^2"))
    assert found["v_w"] == approx(clean["v_w"], abs=1e-5)
    assert all("could not be searched" in line and "not finite" in line
               for line in warnings() if "an ansatz" not in line)


def test_a_zero_among_speeds_that_fail_is_not_passed_over():
    assert failure(broken("abs(v - 0.4) < 0.03", "2.5*v")).startswith("not_finite")
    assert failure(broken("v < 0.45", "2.5*v")).startswith("not_finite")
    peak = broken("abs(v - 0.35) < 0.06", "1.05 - 30*(v - 0.35)^2")
    assert failure(peak).startswith("not_finite")
    assert failure(broken("v > 0.8", "0.1*v")).startswith("not_finite")
    assert wall(broken("v > 0.97", "0.1*v"))["outcome"] == "runaway"
    assert "could not be searched for zeros, from v_w = 0.97" in warnings()[0]


def test_a_sign_that_decides_a_runaway_needs_no_accurate_friction():
    assert wall(DATA / "heavy_boson.toml")["outcome"] == "runaway"


def test_a_clean_zero_above_slow_walls_that_fail():
    found = wall(DATA / "clean_zero.toml")
    assert (found["outcome"], found["v_w"]) == ("deflagration", approx(0.24, abs=0.005))


def test_what_is_no_zero_is_a_named_failure():
    assert failure(WEAK.recipe("v < 0.33 ? 0.5 : 1.5")).startswith("pressure_jump")
    noisy = failure(WEAK.recipe("3*v + 0.1*sin(1e13*v)"))
    assert noisy.startswith(("pressure_jump", "not_converged"))
    assert failure(WEAK.recipe("2*v"), "strategy.S.stress=0.02").startswith("no_temperature")


def test_a_model_with_no_wall_says_why():
    assert failure(YUKAWA, "plasma.temperature=12").startswith("one_minimum")
    assert failure(SINGLET, *only("LTE"), "plasma.temperature=300").startswith("one_minimum")
    text = YUKAWA.read_text()
    nan = failure(text.replace("g*phi^3/6", "g*phi^3/6 + 0*sqrt(abs(phi - 12) - 3)"))
    assert nan.startswith("not_finite") and "NaN at phi" in nan
    assert failure(text.replace("-4.5*pi^2*T^4/90", "0")).startswith("sound_speed")
    assert failure(text.replace("-4.5*pi^2*T^4/90", "-900*T^1.5")).startswith("sound_speed")
    assert failure(text.replace("+ lam*phi^4", "- lam*phi^4")).startswith("no_minimum")
    # The barrier, and with it the outside phase, goes as the wave ahead of the wall heats it.
    ended = failure(WEAK.recipe().replace("0.08*phi^2", "0.08*(1.01 - T)/0.01*phi^2"))
    assert ended.startswith("phase_ends") and "outside phase ends at T = 1.00" in ended


def test_input_that_does_not_fit_a_velocity():
    assert "needs a [model]" in refusal(CONFIGS / "paper.toml", command="velocity")
    assert "wallflow velocity" in refusal(YUKAWA)
    assert "y_t" in refusal(SINGLET, "--set=couplings.y_t=1", command="velocity")
    assert "constant T and v" in refusal(SINGLET, "--set=collisions.kinematics=paper",
                                         command="velocity")
    negative = WEAK.recipe().replace('mass2 = "', 'mass2 = "0.5 - ')
    assert "m² of 'x' is negative" in refusal(negative, command="velocity")
