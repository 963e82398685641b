"""The one_loop model and the singlet's schemes, against potentials that are written out in full."""
import json
import math
import random
from pathlib import Path

import pytest
from conftest import CONFIGS, read_table, refusal, shared_file, wallflow, write
from pytest import approx
from walls import shape, wall

pytestmark = pytest.mark.usefixtures("no_drawing")

LTE = '[strategy.LTE]\nplugin = "equilibrium"\n'
OLD = '[strategy.OF]\nplugin = "old"\n'
QCD = "[species.gluon]\n[species.light_quarks]\n[process.tt_gg]\n[process.tg_tg]\n[process.tq_tq]\n"
COMPILED = 'plasma.temperature = 100\n[model]\nplugin = "singlet"\n'
SINGLET = """\
plasma.temperature = 100
[model]
plugin = "one_loop"
fields = ["h", "s"]
multiplets = { h = 4 }
tree = "lam*(h^2 - v^2)^2/4 + 120^2*s^2/2 + s^4/4 + 0.9*(h^2 - v^2)*s^2/4"
mu = 125
vacuum = ["v", 0]
light_bosons = 12
light_fermions = 78
outside = [0, 105]
inside = [195, 0]
[model.particles]
W = { spin = 1, states = 6, mass2 = "g^2*h^2/4", thermal_mass2 = "11/6*g^2*T^2" }
top = { spin = 0.5, states = 12, mass2 = "(173*h/v)^2" }
[model.particles.Z]
spin = 1
states = 3
mass2 = [["g^2*h^2/4", "-g*g1*h^2/4"], ["-g*g1*h^2/4", "g1^2*h^2/4"]]
thermal_mass2 = ["11/6*g^2*T^2", "11/6*g1^2*T^2"]
[model.parameters]
v = 246
lam = "125^2/(2*v^2)"
g = "2*80.379/v"
g1 = "2*sqrt(91.1876^2 - 80.379^2)/v"
"""
# One field, a vector, a fermion and a heavy scalar.
SIMPLE = """\
plasma.temperature = {t}
[model]
plugin = "one_loop"
multiplets.phi = 2
tree = "lam*(phi^2 - v^2)^2/4"
parameters = {{ lam = 0.02, v = {v}, g = 0.8 }}
particles.A = {{ spin = 1, states = 3, mass2 = "g^2*phi^2", thermal_mass2 = "g^2*T^2/3" }}
particles.f = {{ spin = 0.5, states = 4, mass2 = "0.1*phi^2" }}
particles.X = {{ spin = 0, states = 2, mass2 = "0.01*v^2 + 0.3*phi^2", thermal_mass2 = "0.2*T^2" }}
light_bosons = 9
light_fermions = 16
mu = "0.7*v"
vacuum = "v"
outside = [0]
inside = [{v}]
"""
THERMODYNAMICS = ("v_lte", "driving_pressure", "alpha_trace", "cs2_outside", "cs2_inside")


def assert_same(one, other, shapes=True):
    assert one["outcome"] == other["outcome"] and 0 < one["v_w"] < 1
    for key in THERMODYNAMICS:
        assert one[key] == approx(other[key], rel=2e-6), key
    if shapes:
        assert one["v_w"] == approx(other["v_w"], abs=1e-5)
        assert shape(one) == approx(shape(other), rel=1e-3)


def warnings():
    return "\n".join(json.loads(Path("out/summary.json").read_text())["warnings"])


def simple_in_full(scheme, resummation, t):
    """SIMPLE as a `formula`, with each mass and thermal mass worked out by hand."""
    thermal = "(4*0.02 + 3*0.64 + 2*0.1 + 2*0.3)*T^2/12"
    states = [(1, "0.02*({phi}^2*3 - 100^2)", thermal, 1.5, None),
              (1, "0.02*({phi}^2 - 100^2)", thermal, 1.5, "70^2"),
              (2, "0.64*{phi}^2", "0", 5 / 6, None), (1, "0.64*{phi}^2", "0.64*T^2/3", 5 / 6, None),
              (-4, "0.1*{phi}^2", "0", 1.5, None), (2, "100 + 0.3*{phi}^2", "0.2*T^2", 1.5, None)]
    terms = ["0.02*(phi^2 - 100^2)^2/4 - 23*pi^2*T^4/90"]
    for n, mass, pi, c, scale in states:
        bare, m0 = (f"({mass.format(phi=phi)})" for phi in ("phi", "100"))
        m2 = f"({bare} + {pi})" if resummation == "parwani" else bare
        cold = (f"{m2}^2*(log(abs({m2})/70^2) - {c})" if scheme == "msbar" else
                f"{m2}^2*(log(abs({m2})/{scale or m0}) - 1.5) + 2*{m0}*{m2}")
        hot = f"J{'b' if n > 0 else 'f'}({m2}/T^2)"
        terms.append(f"({n})*(({cold})/(64*pi^2) + T^4/(2*pi^2)*{hot})")
        if resummation == "arnold_espinosa":
            terms.append(f"({-n})*T/(12*pi)*(max(0, {bare} + {pi})^1.5 - max(0, {bare})^1.5)")
    return (f'plasma.temperature = {t}\n[model]\nplugin = "formula"\noutside = [0]\n'
            f'inside = [100]\npotential = "{" + ".join(terms)}"\n')


@pytest.mark.parametrize("scheme, t", [("msbar", 37), ("on_shell", 31)])
@pytest.mark.parametrize("resummation", ["none", "parwani", "arnold_espinosa"])
def test_each_scheme_and_resummation_is_its_formula(scheme, resummation, t):
    assert_same(wall(SIMPLE.format(t=t, v=100) + LTE, f"model.scheme={scheme}",
                     f"model.resummation={resummation}"),
                wall(simple_in_full(scheme, resummation, t) + LTE))


@pytest.mark.parametrize("scheme, t", [("msbar", 100), ("on_shell", 116)])
@pytest.mark.parametrize("resummation", ["none", "parwani", "arnold_espinosa"])
def test_the_singlet_by_its_masses_is_the_compiled_one(scheme, resummation, t):
    keys = f"model.scheme={scheme}", f"model.resummation={resummation}", f"plasma.temperature={t}"
    assert_same(wall(SINGLET + LTE, *keys), wall(COMPILED + LTE, *keys))


def test_so_is_the_worked_recipe():
    assert_same(wall(CONFIGS / "singlet_one_loop.toml", "strategy.FS.enabled=false",
                     "wall.plugin=tanh"), wall(COMPILED + LTE))


def test_no_answer_depends_on_the_unit_of_energy():
    keys = "model.scheme=on_shell", "model.resummation=parwani"
    expected = wall(SIMPLE.format(t=31, v=100) + LTE, *keys)
    for k in 1e-5, 1e11:
        assert_same(wall(SIMPLE.format(t=31 * k, v=100 * k) + LTE, *keys), expected)


@pytest.mark.parametrize("seed", range(2))
def test_no_speed_depends_on_the_basis_of_three_fields(seed):
    def recipe(angles):
        x = ["a", "b", "c"]
        guesses = [[231, -137, 0], [286, 382, 0]]
        for (i, j), angle in zip(((0, 1), (1, 2)), angles):  # the old fields, from the new
            cos, sin = math.cos(angle), math.sin(angle)
            x[i], x[j] = f"({cos}*{x[i]} + {sin}*{x[j]})", f"({-sin}*{x[i]} + {cos}*{x[j]})"
        for (i, j), angle in reversed(list(zip(((0, 1), (1, 2)), angles))):
            cos, sin = math.cos(angle), math.sin(angle)
            for y in guesses:
                y[i], y[j] = cos * y[i] - sin * y[j], sin * y[i] + cos * y[j]
        return f"""
            plasma.temperature = 100
            [model]
            plugin = "one_loop"
            fields = ["a", "b", "c"]
            parameters = {{ p = "{x[0]}", q = "{x[1]}", r = "{x[2]}", v2 = "246^2" }}
            tree = "0.03*(p^2 - v2)^2 + 0.005*(q^2 - v2)^2 - 625*p*q + r^2*(4000 + 0.01*p^2)"
            particles.X.spin = 0
            particles.X.states = 30
            particles.X.mass2 = "0.1*(p^2 + q^2) + 0.15*p*q"
            particles.X.thermal_mass2 = 0
            resummation = "parwani"
            mu = 246
            light_bosons = 20
            light_fermions = 0
            outside = {guesses[0]}
            inside = {guesses[1]}
            """ + LTE
    draw = random.Random(seed).uniform
    assert_same(wall(recipe([draw(-1, 1), draw(-1, 1)])), wall(recipe([0, 0])), shapes=False)


def test_a_tree_with_a_logarithm_has_a_symmetric_phase():
    logarithm = SIMPLE.format(t=37, v=100).replace('vacuum = "v"\n', "").replace(
        '^2/4"', '^2/4 + 1e-4*phi^4*log(phi^2/v^2{})"') + LTE
    assert_same(wall(logarithm.replace("{}", "")), wall(logarithm.replace("{}", " + 1e-12")))


def test_a_particle_is_perturbed_by_its_name():
    expected = wall(COMPILED + "[species.top]\n" + QCD + OLD)
    assert wall(SINGLET + "[species.top]\n" + QCD + OLD)["v_w"] == approx(expected["v_w"], abs=1e-5)
    assert "species" not in warnings()
    resolved = wallflow("check", "recipe.toml").stdout
    assert wall(resolved)["v_w"] == approx(expected["v_w"], abs=1e-5)


def test_an_eigenstate_and_a_share_of_the_states():
    by_hand = '[species.Z]\nstatistics = "boson"\nstates = 2\nmass2 = "(91.1876*h/v)^2"\n'
    expected = wall(SINGLET + by_hand + LTE)["limiting_friction"]
    for table in "[species.Z_2]\n", '[species.w_boson]\nparticle = "Z_2"\n':
        found = wall(SINGLET + table + "states = 2\n" + LTE)
        assert found["limiting_friction"] == approx(expected, rel=1e-9) and warnings() == ""


def test_the_order_of_the_fields_changes_nothing():
    turned = ('model.fields=["s", "h"]', 'model.vacuum=[0, "v"]', "model.outside=[105, 0]",
              "model.inside=[0, 195]")
    recipe = SINGLET.replace("= 100", "= 116") + "[species.top]\n" + LTE
    found = wall(recipe, "model.scheme=on_shell", *turned)
    assert warnings() == ""
    expected = wall(recipe, "model.scheme=on_shell")
    assert_same(found, expected, shapes=False)
    assert found["limiting_friction"] == approx(expected["limiting_friction"], rel=1e-6)


@pytest.mark.parametrize("old, new, line, causes", [
    ('["-g*g1*h^2/4", "g1', '["g*g1*h^2/4", "g1', 19,
     ["particles.Z.mass2", "not symmetric", "'-g*g1*h^2/4'", "row 2, column 1"]),
    (', "g1^2*h^2/4"]]', "]]", 19, ["square matrix"]),
    ('"g1^2*h^2/4"]]', '"g2^2"]]', 19, ["row 2, column 2", "unknown name 'g2'"]),
    ('["v", 0]', "[200, 0]", 8, ["no minimum", "there is one at h = 246 GeV"]),
    ('["v", 0]', "[0, 0]", 8, ["no minimum", "m² = -1.283e+04"]),
    ('["v", 0]', "[100, 0]", 8, ["no minimum"]),
    ("+ 120^2*s^2/2", "- 50^2*s^2/2", 8, ["no minimum", "m² = -2500"]),
    ('["v", 0]', '["v"]', 8, ["one value for each"]),
    ('vacuum = ["v", 0]', "", 2, ["model.vacuum", "needs this key"]),
    ("(173*h/v)^2", "h^2 - 300^2", 15, ["'top' has m² = -2.948e+04"]),
    ("s^4/4", "s^4/4 + 1e-9*h^3", 6, ["only through h^2"]),
    ("173*h/v", "5 + 173*h/v", 13, ["only through h^2"]),
    ("{ h = 4 }", "{ H = 4 }", 5, ["no such field"]),
    ("{ h = 4 }", "{ h = 1.5 }", 5, ["real components"]),
    ("spin = 0.5", "spin = 2", 15, ["particles.top.spin", "0, 0.5 or 1"]),
    ("states = 12", "sates = 12", 15, ["did you mean 'states'"]),
    ("states = 6", "states = 4", 14, ["multiple of 3"]),
    (', thermal_mass2 = "11/6*g^2*T^2"', "", 14, ["particles.W.thermal_mass2", "needs this key"]),
    ('"11/6*g^2*T^2" }', '"11/6*g^2" }', 14, ["multiply it by T^2"]),
    ("top = ", "s = ", 15, ["'s' already names a particle"]),
    ("light_fermions = 78", "", 2, ["light_fermions", "required"]),
    ("[strategy", "[species.h]\n[strategy", 26, ["no particle 'h'", "scalar_1"]),
    ("[strategy", "[species.Z]\n[strategy", 26, ["species.Z", "Z_1, Z_2"]),
    ("[strategy", "[species.tpo]\n[strategy", 26, ["did you mean 'top'"]),
])
def test_bad_input_names_the_expression_and_the_cause(old, new, line, causes):
    assert old in SINGLET + LTE
    message = refusal((SINGLET + LTE).replace(old, new), "--set=model.scheme=on_shell",
                      "--set=model.resummation=parwani", command="velocity")
    assert f"recipe.toml:{line}: " in message and all(cause in message for cause in causes), message


def test_msbar_needs_its_scale():
    assert "model.mu" in refusal(SINGLET.replace("mu = 125", "") + LTE, command="velocity")


@pytest.mark.parametrize("old, new, cause", [
    ("s^4/4", "s^4/4 + 0.1*T^2*h^2", "`tree` depends on T"),
    ("top = ", 'G = { spin = 0, states = 3, mass2 = "lam*(h^2 - v^2) + 0.45*s^2" }\ntop = ',
     "'G' has the mass of a scalar that `tree` already gives"),
    ("[strategy", '[species.t]\nplugin = "top"\n[strategy', "none of the model's particles"),
])
def test_what_may_be_counted_wrongly_gets_a_warning(old, new, cause):
    write("recipe.toml", (SINGLET + LTE).replace(old, new))
    assert cause in wallflow("check", "recipe.toml").stderr


def test_the_two_scalars_are_the_formula_that_was_written_out():
    assert_same(wall(CONFIGS / "two_scalars.toml", "wall.plugin=tanh"),
                wall(shared_file("models/two_scalars.toml")))


@pytest.mark.parametrize("name", ["inert_doublet", "higgs_sextic"])
def test_the_worked_models_have_a_wall(name):
    wallflow("velocity", CONFIGS / f"{name}.toml", "--out", "out")
    rows = read_table("out/velocity.tsv")
    assert rows and all(0 < float(row["v_w"]) <= float(row["v_lte"]) + 1e-4 for row in rows)


def test_the_conformal_model_has_its_minimum_where_it_says():
    found = wall(CONFIGS / "dark_u1.toml", "plasma.temperature=30")
    assert found["fields"][0]["inside"] == approx(1000, rel=1e-3)
    assert found["outcome"] == "runaway" and found["limiting_friction"] > 0


def test_the_singlet_on_shell_meets_wallgos_scan():
    rows = [row for row in read_table(shared_file("models/singlet_scan.tsv"))
            if float(row["alpha"]) < 0.02 and 0 < float(row["wallgo_v_lte"]) < 1][::10]
    write("points.tsv", "model.m_s\tmodel.lambda_hs\tplasma.temperature\n" + "".join(
        f"{row['m_s']}\t{row['lambda_hs']}\t{row['T_n']}\n" for row in rows))
    write("recipe.toml", COMPILED + 'scheme = "on_shell"\n' + LTE)
    wallflow("scan", "recipe.toml", "points.tsv", "--out", "out", status=None)
    near = [abs(float(ours["v_lte"]) - float(theirs["wallgo_v_lte"])) < 1e-3
            for ours, theirs in zip(read_table("out/scan.tsv"), rows, strict=True)]
    assert len(near) > 60 and sum(near) >= 0.95 * len(near)
