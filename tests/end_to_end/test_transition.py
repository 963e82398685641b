"""wallflow transition, against closed forms, published actions and separate solvers."""
import json
import math
import os
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import BUILD, CONFIGS, cmake_build, read_table, refusal, wallflow, write
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.interpolate import CubicSpline

pytestmark = pytest.mark.usefixtures("no_drawing")

SEARCH_PATH = os.environ["PATH"]
RADIATION = " - 100*pi^2*T^4/90"
CUBIC = "0.2*(T^2 - 100^2)*phi^2 - 0.04*T*phi^3 + 0.05*phi^4/4" + RADIATION
CONFORMAL = ("3*(g*phi)^4*(log(phi^2/1000^2 + 1e-300) - 0.5)/(64*pi^2)"
             " + 3*T^4*Jb(g^2*phi^2/T^2)/(2*pi^2)" + RADIATION)
TWO_STEP = ("(0.4*T^2 - 7812)*h^2/2 + 0.129*h^4/4 + (0.4*T^2 - m2)*s^2/2 + s^4/4 + k*h^2*s^2/4"
            + RADIATION)
SINGLET = '[model]\nplugin = "singlet"\n'


def model(potential, fields=("phi",), **parameters):
    listed = ", ".join(f"{name} = {value!r}" for name, value in parameters.items())
    return (f'[model]\nplugin = "formula"\nfields = {json.dumps(fields)}\n'
            f'potential = "{potential}"\nparameters = {{ {listed} }}\n')


def numeric(row):
    def read(text):
        try:
            return float(text)
        except ValueError:
            return text
    return {key: read(text) for key, text in row.items()}


def table(name):
    return [numeric(row) for row in read_table(f"out/{name}.tsv")]


def steps(recipe, speed=None, status=0, command="transition"):
    assumed = f"[transition]\nvelocity = {speed}\n" if speed else ""
    wallflow(command, write("recipe.toml", recipe + assumed), "--out", "out", "--threads", 1,
             status=status, timeout=120)
    return table(command)


def summary():
    return json.loads(Path("out/summary.json").read_text())


def action_at(t):
    rows = table("action")[::-1]
    assert rows[0]["T"] <= t <= rows[-1]["T"]
    return math.exp(CubicSpline([row["T"] for row in rows],
                                [math.log(row["action"]) for row in rows])(t))


@pytest.mark.parametrize("recipe, speed, temperatures, rest", [
    (model(CUBIC), 0.3, (109.1089, 106.832, 106.533, 106.500), (114.84, 8081, 1.6012e-4, 0.00966)),
    (SINGLET, 0.5, (108.2157, 96.976, 95.938, 95.791), (123.07, 1660, 1.2983e-3, 0.013117)),
    (model(CONFORMAL, g=0.9), 1, (280.548, 85.808, 78.111, 75.999),
     (136.17, 92.02, 0.046329, 1.2351))], ids=["cubic", "singlet", "conformal"])
def test_the_history_is_that_of_a_separate_solver(recipe, speed, temperatures, rest):
    *earlier, row = steps(recipe, speed)
    assert [one["outcome"] for one in earlier] == ["continuous"] * (recipe == SINGLET)
    assert (row["outcome"], row["strategy"], row["v_w"]) == ("completes", "assumed", speed)
    assert row["T_c"] == approx(temperatures[0], rel=3e-6)
    assert [row[key] for key in ("T_n", "T_p", "T_f")] == approx(temperatures[1:], rel=2e-4)
    assert [row[key] for key in ("action", "beta_over_H", "HR", "alpha")] == approx(rest, rel=2e-3)
    front = max(speed, 3**-0.5)
    assert row["HR_final"] == approx((8 * math.pi)**(1 / 3) * front / row["beta_over_H"], rel=0.1)
    if recipe == SINGLET:
        assert [action_at(t) for t in (100, 98, 96)] == approx([241.55, 168.03, 124.16], rel=1e-3)


def shoot(force, low, high):
    """S₃ of one field by plain shooting, from Derrick's identity."""
    def overshoots(r, y):
        return y[0]

    def turns(r, y):
        return y[1]
    overshoots.terminal = turns.terminal = True
    for _ in range(36):
        start = (low + high) / 2
        path = solve_ivp(lambda r, y: [y[1], force(y[0]) - 2 * y[1] / r, (r * y[1])**2],
                         (1e-5, 1e3), [start, force(start) * 1e-5 / 3, 0], "DOP853",
                         events=(overshoots, turns), rtol=1e-9, atol=1e-12)
        low, high = (low, start) if path.t_events[0].size else (start, high)
    return 4 * math.pi / 3 * path.y[2, -1]


def test_the_action_from_a_thin_wall_to_a_thick_one():
    steps(model(CUBIC), 1)
    rows = table("action")
    assert all(row["error"] < 1e-4 * row["action"] for row in rows)

    def quartic(t):
        """V = m² φ²/2 − 0.04 φ³ + 0.05 φ⁴/4 in units of T, and its deeper minimum."""
        m2 = 0.4 * (1 - 100**2 / t**2)
        return m2, (0.12 + math.sqrt(0.12**2 - 0.2 * m2)) / 0.1

    thick = rows[-1]
    m2, inside = quartic(thick["T"])
    assert thick["action"] == approx(
        shoot(lambda x: m2 * x - 0.12 * x**2 + 0.05 * x**3, inside / 2, inside), rel=1e-4)

    # With V = λ (x² − a²)²/4 − εx, the action is 16πσ³/3ΔV² up to the second order in ε.
    thin = rows[0]
    assert thin["T"] == approx(109.1089 * (1 - 1e-4), rel=1e-6)
    m2, _ = quartic(thin["T"])
    centre = 0.04 / 0.05
    a = math.sqrt(3 * centre**2 - m2 / 0.05)
    drop = 2 * a * (2 * 0.05 * centre**3 - m2 * centre)
    tension = 4 / 3 * math.sqrt(0.05 / 2) * a**3
    assert thin["action"] == approx(16 * math.pi * tension**3 / (3 * drop**2), rel=1e-4)


def test_supercooling_by_over_ten_thousand():
    [row] = steps(model(CONFORMAL, g=0.54), 1)
    assert 0 < row["T_f"] < row["T_p"] < 1e-4 * row["T_c"]
    assert row["K"] == approx(0.6, rel=1e-3)
    t, g = row["T_p"], 0.54
    p, weights = np.polynomial.legendre.leggauss(60)
    p, weights = 10 * (p + 1)**2, 20 * (p + 1) * weights

    def force(x):
        energy = np.hypot(p, g * x)
        thermal = 3 * g * g * x / (2 * math.pi**2) * weights @ (p * p / energy / np.expm1(energy))
        return thermal + 3 * g**4 * x**3 * math.log((x * t / 1000)**2) / (16 * math.pi**2)
    assert row["action"] == approx(shoot(force, 0.5, 30), rel=1e-4)


# Table 1 of arXiv:1901.03714, which gives three digits.
@pytest.mark.parametrize("c, published", [
    ((0.684373, 0.181928, 0.295089, 0.284821), 22.0),
    ((0.534808, 0.77023, 0.838912, 0.00517238, 0.258889), 55.9),
    ((0.5233, 0.34234, 0.4747, 0.234808, 0.57023, 0.138912, 0.517238, 0.65889), 36.7)])
def test_published_actions_of_many_fields(c, published):
    fields = [f"x{i}" for i in range(len(c) - 1)]
    bowl = " + ".join(f"{k}*({x} - 1)^2" for k, x in zip(c, fields))
    square = " + ".join(f"{x}^2" for x in fields)
    # At T = 1 this is their V over 100, which makes the action ten times theirs.
    steps(model(f"({bowl} - {c[-1]} + (T^2 - 1))*({square})/100" + RADIATION, fields), 1)
    assert action_at(1) == approx(10 * published, rel=3e-3)


@pytest.mark.parametrize("unit", [1e-5, 1e11])
def test_no_scale_is_special(unit):
    steps(model(CUBIC), 0.5)
    expected = action_at(107.5)
    [row] = steps(model(CUBIC.replace("100^2", f"({100 * unit})^2")), 0.5)
    assert row["outcome"] == "completes" and row["T_c"] == approx(109.10895 * unit, rel=1e-6)
    assert action_at(107.5 * unit) == approx(expected, rel=1e-4)


def test_the_fields_basis_changes_nothing():
    plain = steps(model(TWO_STEP, ("h", "s"), m2=13000, k=0.85), 0.5)
    assert [row["outcome"] for row in plain] == ["continuous", "completes"]
    assert plain[0]["T_c"] == approx(math.sqrt(13000 / 0.4), rel=1e-4)
    root = math.sqrt(0.129)  # the phases are level where μ_h⁴/λ_h = μ_s⁴/λ_s
    assert plain[1]["T_c"] == approx(math.sqrt((7812 - root * 13000) / (0.4 * (1 - root))))
    assert {row["phase"] for row in table("phases")} == {1, 2, 3}
    for angle, a, b in np.random.default_rng(1).uniform(-1, 1, (2, 3)):
        cos, sin = math.cos(angle), math.sin(angle)
        mixed = steps(model(TWO_STEP, ("x", "y"), m2=13000, k=0.85,
                            h=f"{cos}*x + {sin}*y + {50 * a}",
                            s=f"{cos}*y - {sin}*x + {50 * b}"), 0.5)
        assert [row["outcome"] for row in mixed] == ["continuous", "completes"]
        for key in "T_c", "T_n", "T_p", "beta_over_H", "K", "snr":
            assert mixed[1][key] == approx(plain[1][key], rel=1e-3), key


def test_flat_directions_change_nothing():
    [plain] = steps(model(CUBIC), 0.5)
    [ring] = steps(model(CUBIC + " + 0*z", ("x", "y", "z"), phi="sqrt(x^2 + y^2)"), 0.5)
    for key in "T_c", "T_n", "T_p", "beta_over_H", "K":
        assert ring[key] == approx(plain[key], rel=2e-4), key


def test_two_first_order_steps_follow_one_another():
    second = CUBIC.replace("phi", "chi").replace("100^2", "60^2").replace(RADIATION, "")
    [alone] = steps(model(CUBIC), 0.5)
    first, last = steps(model(f"{CUBIC} + {second}", ("chi", "phi")), 0.5)
    assert (first["step"], last["step"], last["outcome"]) == (1, 2, "completes")
    assert first["T_p"] == approx(alone["T_p"], rel=1e-5)
    assert last["T_c"] == approx(0.6 * alone["T_c"], rel=1e-6)
    assert last["T_n"] == approx(0.6 * alone["T_n"], rel=1e-3)


def test_a_phase_that_is_born_deeper_has_no_critical_temperature():
    """A ridge grows on the way to the vacuum, beyond the bubble's centre, and dams a new phase."""
    strong = CUBIC.replace("0.05", "0.01")
    [alone] = steps(model(strong), 1)
    ridge = " + 5e8*exp(-((phi - 1000)/60)^2)/(1 + (T/160)^20)"
    row = steps(model(strong + ridge), 1)[0]
    assert row["outcome"] == "completes" and math.isnan(row["T_c"])
    assert row["T_n"] == approx(alone["T_n"], rel=1e-4)
    assert 800 < summary()["steps"][0]["fields"][0]["inside"] < 1000


@pytest.mark.parametrize("potential, outcome, t_c", [
    ("0.2*(T^2 - 100^2)*phi^2 + 0.05*phi^4", "continuous", approx(100, rel=1e-4)),
    ("0.2*(T^2 - 100^2)*phi^2 + 0.05*phi^4 - 2000*phi", "continuous", approx(100, rel=0.03)),
    ("(T^2 + 100^2)*phi^2 + phi^4", "no_transition", approx(math.nan, nan_ok=True))])
def test_steps_with_no_bubbles(potential, outcome, t_c):
    [row] = steps(model(potential + RADIATION))
    assert (row["outcome"], row["T_c"]) == (outcome, t_c) and math.isnan(row["T_n"])


def test_no_nucleation_and_no_completion_are_outcomes():
    barrier = "(0.1*T^2 + m2)*phi^2 - 40*phi^3 + 0.05*phi^4" + RADIATION
    [row] = steps(model(barrier, m2=6000), 1)
    assert row["outcome"] == "no_nucleation" and row["T_c"] == approx(math.sqrt(20000))
    least = min(table("action"), key=lambda one: one["action"])
    assert row["least_action"] == approx(least["action"], rel=1e-3)
    assert row["T_least_action"] == approx(least["T"], rel=0.05)

    # A factor on V divides the action by its root, which here leaves too few bubbles.
    factor = (row["least_action"] / 138)**2
    [row] = steps(model(f"{factor}*({barrier})", m2=6000), 0.01)
    assert row["outcome"] == "incomplete" and row["T_n"] > 0 and math.isnan(row["T_f"])


@pytest.mark.parametrize("potential, failure", [
    (CUBIC.replace("+ 0.05", "- 0.05"), "unbounded"),
    (CUBIC + " - phi^6/10^7/2", "unbounded"),
    (CUBIC + " + 1e-9*sqrt(120 - phi)", "not_finite"),
    (CUBIC + " + 1e-9*sqrt(T - 108)", "not_finite"),
    (CUBIC + " + 1e-9*sqrt(abs(phi - 80) - 5)", "not_finite"),
    (CUBIC.replace(RADIATION, ""), "no_radiation")])
def test_a_bad_potential_fails_by_name(potential, failure):
    assert steps(model(potential), 0.5, status=1)[-1]["outcome"] == failure


def test_the_speed_is_solved_with_the_history():
    recipe = CONFIGS / "singlet_transition.toml"
    cheap = ("--set", "strategy.FS.plugin=old", "--set", "strategy.FS.order=1",
             "--set", "wall.plugin=tanh", "--set", "model.lambda_hs=0.85", "--threads", 1)
    wallflow("transition", recipe, "--out", "out", *cheap)
    rows = [row for row in table("transition") if row["outcome"] == "completes"]
    assert [row["strategy"] for row in rows] == ["FS", "LTE"]
    assert rows[0]["v_w"] < rows[1]["v_w"] and rows[0]["T_p"] < rows[1]["T_p"]
    assert rows[0]["T_n"] == rows[1]["T_n"]
    wallflow("velocity", recipe, "--out", "out", *cheap,
             "--set", f"plasma.temperature={rows[0]['T_p']}")
    wall = table("velocity")[0]
    assert rows[0]["v_w"] == approx(wall["v_w"], abs=rows[0]["error"] + wall["error"])
    assert rows[0]["wall"] == wall["outcome"]
    assert rows[0]["alpha"] == approx(wall["alpha_trace"], rel=1e-5)
    assert rows[0]["K"] == approx(0.6 * wall["kappa"] * wall["alpha_pseudotrace"]
                                  / (1 + wall["alpha_trace"]), rel=1e-2)


def test_with_no_strategy_the_speed_is_an_upper_bound():
    [row] = steps(model(CUBIC))
    assert row["strategy"] == "equilibrium" and "upper bound" in summary()["warnings"][0]
    [wall] = steps(f"plasma.temperature = {row['T_p']}\n" + model(CUBIC)
                   + '[strategy.LTE]\nplugin = "equilibrium"\n', command="velocity")
    assert row["v_w"] == approx(wall["v_lte"], rel=1e-4)


def test_velocity_finds_what_the_recipe_leaves_out():
    strategy = '[strategy.LTE]\nplugin = "equilibrium"\n'
    [found] = steps(SINGLET + strategy, command="velocity")
    assert found["T_nucleation"] == approx(96.976, rel=1e-4)
    [found] = steps(model(CUBIC) + strategy, command="velocity")
    assert found["T_nucleation"] == approx(106.832, rel=1e-4)
    [given] = steps(f"plasma.temperature = {found['T_nucleation']}\n" + model(CUBIC)
                    + "outside = 0\ninside = 200\n" + strategy, command="velocity")
    assert found["v_w"] == approx(given["v_w"], rel=1e-5)
    for t, guesses, status in (130, "", 1), (90, "outside = 0\ninside = 200\n", 1), (110, "", 0):
        steps(f"plasma.temperature = {t}\n" + model(CUBIC) + guesses + strategy,
              command="velocity", status=status)
        assert "to 109.109 GeV" in summary()["walls"][0]["message"]


def test_a_decoupled_sector_shares_only_the_expansion():
    """H is as if the model had all 100 + 2⁴ × 50 states, but its flow is its own."""
    [shared] = steps(model(CUBIC.replace("100*pi", "900*pi")), 0.9)
    [alone] = steps(model(CUBIC), 0.9)
    [dark] = steps("plasma = { decoupled_states = 50, decoupled_ratio = 2 }\n" + model(CUBIC), 0.9)
    assert dark["T_n"] == approx(shared["T_n"], rel=1e-6) and dark["T_n"] < alone["T_n"] - 0.01
    assert dark["HR"] == approx(shared["HR"], rel=1e-3) and dark["g_star"] == approx(100)
    assert dark["alpha"] == approx(9 * shared["alpha"], rel=1e-3)
    assert dark["K"] == approx(alone["K"] / 9, rel=0.03)
    assert "needs both" in refusal("plasma.decoupled_states = 50\n" + model(CUBIC),
                                   command="transition")


def lisa(f):
    strain = 10 / 3 * (5.76e-48 * (1 + (4e-4 / f)**2) / (2 * math.pi * f)**4 + 3.6e-41)
    return 4 * math.pi**2 * f**3 * strain * (1 + (f / 0.025)**2) / (3 * (100 / 3.08568e19)**2)


def test_the_spectra_and_the_detectors():
    write("noise.csv", "f (mHz),omega,note\n" + "".join(
        f"{1e3 * f},{lisa(f)},x\n" for f in np.geomspace(1e-6, 1, 600)))
    [row] = steps(model(CONFORMAL, g=0.9) + """
        [spectrum]
        sound = {}
        eddies = { plugin = "turbulence", fraction = 0.2 }
        bubble_collisions = {}
        [detector]
        lisa = {}
        mine = { plugin = "table", file = "noise.csv", years = 1 }
        """, 1)
    curves = {}
    for line in table("spectrum"):
        curves.setdefault(line["source"], []).append((line["f"], line["omega"]))
    f = np.array(curves["total"])[:, 0]
    omega = {source: np.array(curve)[:, 1] for source, curve in curves.items()}
    assert np.all(f[1:] / f[:-1] < 10**(1 / 20))
    assert all(max(one[0], one[-1]) < 1e-4 * one.max() for one in omega.values())

    # The inside's vectors are heavy, and Espinosa et al.'s fit for κ is good to a few per cent.
    alpha, k, hr = row["alpha"], row["K"], row["HR_final"]
    assert k == approx(0.6 * alpha**2 / (0.73 + 0.083 * alpha**0.5 + alpha) / (1 + alpha), rel=0.05)
    assert row["shell"] == approx(1 - 3**-0.5, rel=0.01)
    assert row["T_reheat"] == approx(row["T_p"] * (1.03 * (1 + alpha))**0.25, rel=0.01)
    dilution, hubble = 1.64e-5, 1.65e-5 * row["T_reheat"] / 100

    def broken(f, f1, f2, n3, a1, a2):
        return (f / f1)**3 * (1 + (f / f1)**a1)**(-2 / a1) * (1 + (f / f2)**a2)**((n3 - 1) / a2)

    def sound(f):
        f1, f2 = 0.2 * hubble / hr, 0.5 * hubble / hr / row["shell"]
        area = quad(lambda x: broken(f1 * math.exp(x), f1, f2, -3, 2, 4), -15, 15)[0]
        power = 0.11 * dilution * k * k * min(1, hr / math.sqrt(0.75 * k)) * hr
        return power * broken(f, f1, f2, -3, 2, 4) / area

    def eddies(f):
        # The paper's constant is 3 × 2.2 × 0.085/4π² × 2^(−11/3a₂).
        breaks = math.sqrt(0.6 * k) * hubble / (4 * hr), 2.2 * hubble / hr, -8 / 3, 4, 2.15
        height = 3 * 2.2 * 0.085 / (4 * math.pi**2) * 2**(-11 / 6.45) * dilution * (0.2 * k * hr)**2
        return height * broken(f, *breaks) / broken(breaks[1], *breaks)

    def collisions(f):
        x = f / (0.11 * hubble * row["beta_over_H"])
        peak = 0.05 * dilution * (alpha / (1 + alpha) / row["beta_over_H"])**2
        return peak * 16 / (x**-0.6 + x**0.6)**4

    for source, expected in ("sound", sound), ("eddies", eddies), ("bubble_collisions", collisions):
        assert omega[source] == approx(expected(f), rel=1e-2, abs=0), source
    assert omega["total"] == approx(sum(omega[name] for name in omega if name != "total"), abs=0,
                                    rel=1e-8)
    assert row["omega_peak"] == approx(omega["total"].max(), rel=1e-2, abs=0)
    assert row["f_peak"] == approx(f[omega["total"].argmax()], rel=0.06)
    integrand = f * (omega["total"] / lisa(f))**2
    assert row["snr"] == approx(math.sqrt(4 * 3.15576e7 * integrand.sum() * math.log(f[1] / f[0])),
                                rel=1e-3)
    assert row["snr_2"] == approx(row["snr"] / 2, rel=1e-3)


def test_a_speed_with_no_flow_still_has_its_temperatures():
    [row] = steps(model(CONFORMAL, g=0.8), 0.3)
    assert (row["outcome"], row["wall"]) == ("completes", "no_flow") and row["T_f"] > 0
    assert math.isnan(row["K"]) and math.isnan(row["snr"])


@pytest.mark.parametrize("more, message", [
    ("[transition]\nvelocity = 1.5\n", "recipe.toml:7: transition.velocity"),
    ("[spectrum.sond]\n", "did you mean 'sound'"),
    ("inside = 200\n", "model.outside"),
    ('[detector.table]\nfile = "noise.tsv"\n', "noise.tsv:3: f and h²Ω_noise must be above 0")])
def test_bad_input_is_refused(more, message):
    write("noise.tsv", "f\tomega\n0.001\t1e-12\n0.01\t-11\n")
    assert message in refusal(model(CUBIC) + more, command="transition")


def test_a_scan_is_smooth_and_has_its_page():
    write("line.tsv", "model.lambda_hs\tT_n\n" + "".join(
        f"{0.9 + 1e-4 * i}\t97\n" for i in range(12)))
    wallflow("scan", write("recipe.toml", SINGLET + "[transition]\nvelocity = 0.5\n"), "line.tsv",
             "--out", "out", "--threads", 1)
    beta = np.array([row["beta_over_H"] for row in table("scan") if row["outcome"] == "completes"])
    assert len(beta) == 12 and np.all(np.diff(beta) < 0)
    assert np.abs(np.diff(beta, 2)).max() < 5e-4 * beta[0]
    assert "lc palette" in Path("out/figures/strength.gp").read_text()


def test_results_are_stored_reported_and_compared():
    steps(model(CUBIC), 0.3)
    page = Path("out/report.html").read_text()
    places = [page.index(f">{heading}<") for heading in (
        "Phases", "Nucleation", "The false vacuum", "The wall", "Gravitational waves")]
    assert places == sorted(places)
    spectrum = Path("out/figures/spectrum.dat").read_text()
    wallflow("report", "out")
    assert Path("out/figures/spectrum.dat").read_text() == spectrum
    wallflow("transition", "out/recipe.toml", "--set", "transition.velocity=0.9", "--out", "fast")
    assert "completes" in wallflow("compare", "out", "fast").stdout


@pytest.mark.parametrize("kind", ["bounce", "spectrum", "detector"])
def test_a_new_plugin_builds_and_changes_the_result(kind, monkeypatch):
    [usual] = steps(model(CUBIC), 0.5)
    monkeypatch.setenv("PATH", SEARCH_PATH)
    wallflow("new-plugin", kind, "mine", "--out", "mine")
    cmake_build("mine")
    monkeypatch.setenv("PATH", os.devnull)
    Path("mine/recipe.toml").rename("recipe.toml")
    wallflow("transition", "recipe.toml", "--out", "out")
    [row] = table("transition")
    assert row["T_p"] == approx(usual["T_p"], rel=5e-3) and row["snr"] > 0
    assert row["snr"] != approx(usual["snr"], rel=1e-3, abs=0)


def test_python_takes_a_function_and_nothing_else():
    sys.path.insert(0, str(BUILD / "lib" / "python3" / "dist-packages"))
    package = pytest.importorskip("wallflow")

    def cubic(fields, t):
        phi = float(fields[0])
        return (0.2 * (t * t - 1e4) * phi**2 - 0.04 * t * phi**3 + 0.05 * phi**4 / 4
                - 100 * math.pi**2 * t**4 / 90 + 0 * math.sqrt(1e4 - t))
    results = package.transition({"transition": {"velocity": 0.3}}, potential=cubic)
    assert results["T_p"] == approx([106.533], rel=1e-5)
    [total] = results.samples("spectrum", source="total")
    assert total["omega"].max() == approx(results["omega_peak"][0], rel=1e-2, abs=0)
