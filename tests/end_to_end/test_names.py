"""Names that are defined once: parameters, couplings, and a model's names in the other tables."""
import json
import math
from pathlib import Path

import pytest
from conftest import friction, refusal, run, wallflow, write
from pytest import approx
from walls import failure, wall

pytestmark = pytest.mark.usefixtures("no_drawing")

LTE = '[strategy.LTE]\nplugin = "equilibrium"\n'
OLD = '[strategy.OF]\nplugin = "old"\n'
WALL = '[wall]\nplugin = "tanh"\nvelocity = 0.4\n'
QCD = "[species.gluon]\n[species.light_quarks]\n[process.tt_gg]\n[process.tg_tg]\n[process.tq_tq]\n"
RADIATION = "- 100*pi^2*T^4/90"
QUARTIC = f"0.2*(T^2 - 100^2)*phi^2 - 0.04*T*phi^3 + 0.05*phi^4/4 {RADIATION}"
NAMED = """\
[plasma]
temperature = 107
[model]
plugin = "formula"
outside = [0]
inside = [170]
potential = "m2*phi^2 - cubic + lam*phi^4/4 - 100*pi^2*T^4/90"
[model.parameters]
m2 = "D*(T^2 - 100^2)"
D = "4*lam"
lam = 0.05
cubic = "0.04*T*phi^3"
"""
CHI = """\
[species.chi]
statistics = "fermion"
states = 12
mass2 = "{mass2}"
[species.bath]
statistics = "fermion"
states = 60
[process.scatter]
plugin = "formula"
legs = ["chi", "bath", "chi", "bath"]
amplitude2 = "{strength} * (s^2 + u^2)/(t - 3)^2"
"""


def model(potential):
    return NAMED[:NAMED.index("potential")] + f'potential = "{potential}"\n'


def warnings():
    return "\n".join(json.loads(Path("out/summary.json").read_text())["warnings"])


def test_parameters_of_the_fields_and_t_are_the_pasted_formula():
    assert wall(NAMED + LTE)["v_w"] == approx(wall(model(QUARTIC) + LTE)["v_w"], abs=1e-6)
    assert warnings() == ""


def test_a_parameter_is_evaluated_once_however_often_it_is_used():
    doubled = "".join(f'x{n + 1} = "(x{n} + x{n})/2"\n' for n in range(80))  # 2⁸⁰ if pasted out
    recipe = NAMED.replace("- cubic", "- x80") + 'x0 = "cubic"\n' + doubled + LTE
    assert wall(recipe)["v_w"] == wall(NAMED + LTE)["v_w"]


def test_a_logarithm_at_zero_takes_its_limit_and_a_pole_does_not():
    term = " - 1e-4*phi^4*log(phi^2/T^2{})"
    assert wall(model(QUARTIC + term.format("")) + LTE)["v_w"] == approx(
        wall(model(QUARTIC + term.format(" + 1e-100")) + LTE)["v_w"], abs=1e-9)
    assert failure(model(QUARTIC + " + phi*(1/phi)") + LTE).startswith("not_finite")


def test_a_species_and_a_process_read_the_models_names():
    pasted = wall(NAMED + CHI.format(mass2="0.1*phi^2", strength=50) + OLD)
    shared = NAMED + 'm2_chi = "2*lam*phi^2"\nk = 50\n' + CHI.format(mass2="m2_chi", strength="k")
    assert wall(shared + OLD)["v_w"] == approx(pasted["v_w"], abs=1e-6)
    assert "no formula uses" not in warnings() and pasted["v_w"] < pasted["v_lte"] - 0.005
    # A table's own parameter does not reach into the model's.
    shadowed = shared.replace('"m2_chi"', '"m2_chi + 0*lam"\nparameters = { lam = 9 }')
    assert wall(shadowed + OLD)["v_w"] == approx(pasted["v_w"], abs=1e-6)
    wall(NAMED + "idle = 1\n" + LTE)
    assert "model: no formula uses the parameter 'idle'" in warnings()


def test_integrals_are_not_reused_when_a_name_of_the_model_changes():
    recipe = NAMED + "k = 50\n" + CHI.format(mass2="0.1*phi^2", strength="k") + OLD
    write("cases.toml", recipe + "[case.a]\n[case.b]\nmodel.parameters.k = 500\n")
    wallflow("velocity", "cases.toml", "--out", "cases")
    weak, strong = json.loads(Path("cases/summary.json").read_text())["walls"]
    assert strong["v_w"] == approx(wall(recipe, "model.parameters.k=500")["v_w"], abs=1e-9)
    assert strong["v_w"] > weak["v_w"] + 0.001


def test_a_coupling_hides_a_models_name_and_says_so():
    recipe = NAMED + "y_t = 0.5\n" + CHI.format(mass2="y_t^2*phi^2/2", strength=50) + LTE
    hidden = wall(recipe)["limiting_friction"]
    assert "'y_t' is here the coupling, 1," in warnings()
    assert hidden == wall(recipe.replace("y_t^2*", ""))["limiting_friction"]
    assert wall(recipe + '[couplings]\ny_t = "y_t"\n')["limiting_friction"] < 0.6 * hidden
    assert warnings() == ""


def test_couplings_may_be_formulas_and_their_resolved_recipe_runs():
    recipe = WALL + "[species.top]\n" + QCD + OLD + "[couplings]\n"
    expected = friction(run(recipe + f"y_t = {math.sqrt(2) * 173 / 246}\nalpha_s = 0.1\n"))
    formulas = 'y_t = "sqrt(2)*m_t/v"\nm_t = 173\nv = "2*123"\nalpha_s = "g_w^2*3/(4*pi)"\n'
    assert friction(run(recipe + formulas)) == approx(expected, rel=1e-9)
    assert friction(run(wallflow("check", "recipe.toml").stdout)) == approx(expected, rel=1e-9)


def test_a_coupling_follows_those_that_a_model_fixes():
    recipe = ('plasma.temperature = 100\n[model]\nplugin = "singlet"\n[couplings]\nk = "y_t^2/2"\n'
              '[species.chi]\nstatistics = "fermion"\nstates = 12\nmass2 = "k*h^2*m_s/120"\n' + LTE)
    top = recipe[:recipe.index("[couplings]")] + "[species.top]\n" + LTE
    assert wall(recipe)["limiting_friction"] == approx(wall(top)["limiting_friction"], rel=1e-12)


def test_a_bath_needs_only_its_statistics_and_states():
    recipe = WALL + "[species.top]\n" + QCD + OLD
    bath = '[species.gluon]\nplugin = "formula"\nstatistics = "boson"\nstates = 16\n'
    assert friction(run(recipe.replace("[species.gluon]\n", bath))) == friction(run(recipe))


@pytest.mark.parametrize("more, line, causes", [
    ('a = "b"\nb = "2*c"\nc = "a + phi"\n', 13, ["model.parameters.a", "a → b → c → a"]),
    ('a = "a + 1"\n', 13, ["'a' is circular"]),
    ('a = "phii"\n', 13, ["parameter 'a'", "did you mean 'phi'"]),
    ('a = "log(lam - 0.05)"\n', 13, ["parameter 'a' is -inf"]),
    ('a = "k"\n[couplings]\nk = "a"\n', 15, ["couplings.k", "circular"]),
    ('[couplings]\nk = "j"\nj = "k"\n', 15, ["j → k → j"]),
    ('[couplings]\nalpha_s = "g_s^2/(4*pi)"\n', 14, ["couplings.alpha_s", "circular"]),
    ('[couplings]\nalpha_s = "lam - 1"\n', 14, ["couplings.alpha_s", "above 0"]),
    ('[couplings]\ny_t = "m2"\n', 14, ["couplings.y_t", "'m2'", "T"]),
    (CHI.format(mass2="phi^2", strength="m2"), 23, ["'m2' depends on T"]),
    ('[species.x]\nstatistics = "boson"\n', 13, ["species.x.states", "required"]),
    ('[species.x]\nstates = 2\n', 13, ["species.x.statistics", "required"]),
    ('[species.x]\nparticle = "W"\n', 14, ["no model with particles"]),
])
def test_a_faulty_definition_is_named_with_its_line(more, line, causes):
    message = refusal(NAMED + more + LTE, command="velocity")
    assert message.count("recipe.toml:") == 1 and f"recipe.toml:{line}: " in message
    assert all(cause in message for cause in causes), message
