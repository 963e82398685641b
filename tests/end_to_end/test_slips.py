"""What is valid but most likely a mistake gets a warning, and a correct recipe gets none."""
import math
import re
import tomllib

import pytest
from conftest import CONFIGS, friction, refusal, run, shared_file, wallflow, write
from pytest import approx

TOP = """\
[wall]
plugin = "tanh"
velocity = 0.4
[species.top]
[species.gluon]
[species.light_quarks]
[process.tt_gg]
[strategy.full]
"""
W = '[species.W]\nplugin = "w_boson"\n'
PAIR = "u*t*(1/(t - 0.25)^2 + 1/(u - 0.25)^2)"

pytestmark = pytest.mark.usefixtures("no_drawing")


def process(label, legs, amplitude):
    return (f'[process.{label}]\nplugin = "formula"\nlegs = {legs.split()}\n'
            f'amplitude2 = "{amplitude}"\n')


def fermion(label, states):
    return (f'[species.{label}]\nplugin = "formula"\nstatistics = "fermion"\nstates = {states}\n'
            'mass2 = "phi^2/2"\n' + process(label, f"{label} {label} gluon gluon", PAIR))


def warnings(recipe, *settings):
    path = write("recipe.toml", recipe) if isinstance(recipe, str) else recipe
    said = wallflow("check", path, *(f"--set={setting}" for setting in settings)).stderr
    return [line for line in said.splitlines() if line.startswith("warning")]


@pytest.mark.parametrize("more, settings, words", [
    ('[process.again]\nplugin = "tt_gg"\n', [], "recipe.toml:9: process.again: top top → gluon"),
    (process("back", "gluon gluon top top", PAIR), [], "is in the process 'tt_gg' too"),
    ("[species.w_boson]\n", [], "recipe.toml:9: species.w_boson: it is perturbed but in no"),
    ("[species.w_boson]\n[process.ww_qq]\nscale = 0\n", [], "perturbed but in no process"),
    (process("odd", "top gluon gluon gluon", "10"), [], "odd number of fermion legs"),
    (process("odd", "top top light_quarks gluon", "10"), [], "odd number of fermion legs"),
    (W + "perturbed = false\n[species.w_boson]\n[process.ww_qq]\n", [], "counted twice"),
    (fermion("t", 12), [], "species.t: it has the states and mass of 'top'"),
    ("", ["wall.width=0.05"], "width of 0.05/T, but the Boltzmann equation needs L·T ≫ 1"),
    ("", ['wall.fields=["s", "h"]', "wall.vev=[50, 150]"], "reads the first field, 's'"),
    ("", ["process.tt_gg.mq2=2500"], "must be in T², not in GeV²"),
])
def test_a_likely_slip_is_named(more, settings, words):
    [warning] = warnings(TOP + more, *settings)
    assert words in warning


@pytest.mark.parametrize("more, settings", [
    (fermion("left", 6) + fermion("right", 6), []),
    (process("a", "top gluon top gluon", "-s*u/(u - 0.25)^2")
     + process("b", "top gluon top gluon", "(s^2 + u^2)/(t - 3)^2"), []),
    ('[process.again]\nplugin = "tt_gg"\nenabled = false\n', []),
    ("[species.w_boson]\n", ["process.tt_gg.enabled=false"]),
    ("", ['wall.fields=["phi", "s"]', "wall.vev=[150, 50]", "wall.width=[5, 0.1]"]),
])
def test_what_only_looks_like_one_is_not(more, settings):
    assert warnings(TOP + more, *settings) == []


@pytest.mark.parametrize("recipe", sorted(CONFIGS.glob("*.toml")), ids=lambda path: path.name)
def test_no_shipped_recipe_gets_a_warning(recipe):
    assert warnings(recipe) == []


def test_nor_do_other_groups_models():
    recipes = sorted(shared_file("models").glob("*.toml"))
    assert recipes
    for recipe in recipes:  # what the reader of their files says is no slip in the recipe
        assert [line for line in warnings(recipe) if recipe.name in line] == []


def test_the_advice_on_a_renamed_species_counts_it_once():
    recipe = TOP + W + "[process.ww_qq]\n"
    [(old, new)] = re.findall(r"rename (\S+) to (\S+)", refusal(recipe))
    assert friction(run(recipe.replace(old, new))) == approx(0.0285, rel=3e-3)


def test_a_thermal_mass_is_a_recorded_key():
    checked = wallflow("check", write("recipe.toml", TOP)).stdout
    assert tomllib.loads(checked)["process"]["tt_gg"]["mq2"] == "g_s^2/6"
    assert friction(run(TOP)) == approx(0.021133, rel=1e-4)
    written = process("a", "top top gluon gluon", "64/9*g_s^4*" + PAIR.replace("0.25", "g_s^2/3"))
    expected = friction(run(TOP.replace("[process.tt_gg]\n", written)))
    for value in ('"g_s^2/3"', 4 * math.pi * 0.12 / 3):
        changed = TOP.replace("[process.tt_gg]\n", f"[process.tt_gg]\nmq2 = {value}\n")
        assert friction(run(changed)) == approx(expected, rel=1e-6)
    assert "tt_gg.mq2: must be above 0" in refusal(TOP, "--set", "process.tt_gg.mq2=-1")
    assert "did you mean 'g_s'" in refusal(TOP, "--set", "process.tt_gg.mq2=gs^2")
