"""A species with one count of states in its processes, and another in the friction."""
import h5py
import pytest
from conftest import friction, run, shared_file, wallflow, write
from pytest import approx
from walls import wall

pytestmark = pytest.mark.usefixtures("no_drawing")

PLASMA = """\
[species.top]
[species.W]
statistics = "boson"
mass2 = "0.1*phi^2 + 0.3*T^2"
{states}
[species.gluon]
[process.tt_gg]
[process.tg_tg]
[process.tw]
plugin = "formula"
legs = ["W", "top", "W", "top"]
amplitude2 = "30*(s^2 + u^2)/(t - 1)^2"
"""
WALL = '[wall]\nplugin = "tanh"\nvelocity = 0.4\n'
BOTH = "states = 9\ncollision_states = 6"


@pytest.mark.parametrize("strategy", ["old", "full"])
def test_delta_f_is_that_of_one_count_and_the_friction_that_of_the_other(strategy):
    def rows(states):
        return run(WALL + PLASMA.format(states=states) + f"[strategy.{strategy}]\n")
    six, nine, both = rows("states = 6"), rows("states = 9"), rows(BOTH)
    assert friction(both, "top") == friction(six, "top") != approx(friction(nine, "top"), rel=1e-3)
    assert friction(both, "W") == approx(1.5 * friction(six, "W"), rel=1e-8)


def test_on_a_wall_the_extra_states_drag_as_the_others_do():
    # With a bath for its only partner, a species' rates do not depend on its own count.
    recipe = ('plasma.temperature = 105\nmodel.plugin = "singlet"\n[strategy.old]\n'
              + PLASMA.replace("[species.top]", "[species.top]\nperturbed = false"))
    nine, both = wall(recipe.format(states="states = 9")), wall(recipe.format(states=BOTH))
    assert both["v_w"] == approx(nine["v_w"], abs=1e-5) and nine["v_w"] < nine["v_lte"] - 1e-3
    assert both["limiting_friction"] == nine["limiting_friction"]


def test_wallgos_files_have_the_collisions_count():
    arrays = []
    for states in "states = 6", BOTH:
        recipe = write("r.toml", WALL + PLASMA.format(states=states))
        wallflow("export-wallgo", recipe, "--basis", 3, "--out", len(arrays))
        with h5py.File(f"{len(arrays)}/collisions_W_top.hdf5") as file:
            arrays.append(file["W, top"][()])
    assert (arrays[0] == arrays[1]).all() and arrays[0].any()


def test_the_sides_of_wallgos_electroweak_file_agree_with_six_w_states():
    def disagreements(*settings):
        said = wallflow("check", shared_file("models/light_higgs_wallgo.toml"), *settings).stderr
        return "".join(line for line in said.splitlines() if "disagree" in line)
    assert "W (by 33.3%)" in disagreements()
    assert disagreements("--set=species.W.collision_states=6") == ""
