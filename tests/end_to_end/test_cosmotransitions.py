"""The worked models against CosmoTransitions, which `.ci/numpy` installs."""
import importlib
import sys
import tomllib

import numpy as np
import pytest
from conftest import BUILD, CONFIGS
from pytest import approx

pytest.importorskip("cosmoTransitions")
sys.path.insert(0, str(BUILD / "lib" / "python3" / "dist-packages"))
wallflow = pytest.importorskip("wallflow")
theirs = importlib.import_module("cosmo_models")
example = importlib.import_module("cosmoTransitions.examples.testModel1")


def two_scalars():
    model = example.model1()
    model.num_boson_dof, model.num_fermion_dof = 32, 0
    return model


@pytest.mark.parametrize("name, make, t", [
    ("inert_doublet", theirs.InertDoublet, None), ("higgs_sextic", theirs.HiggsSextic, None),
    ("dark_u1", theirs.DarkU1, None), ("dark_u1", theirs.DarkU1, 380),
    ("two_scalars", two_scalars, None)])
def test_a_worked_model_is_that_of_cosmotransitions(name, make, t):
    model = make()
    recipe = tomllib.loads((CONFIGS / f"{name}.toml").read_text())
    t = recipe["plasma"]["temperature"] = t or recipe["plasma"]["temperature"]
    recipe = {key: recipe[key] for key in ("plasma", "model", "wall")}
    recipe["strategy"] = {"LTE": {"plugin": "equilibrium"}}
    [ours] = wallflow.velocity(recipe).summary["walls"]

    # Their own minimiser, and their V at its minima.
    phases = [model.findMinimum(np.array(recipe["model"][key], dtype=float), t)
              for key in ("outside", "inside")]
    behind = model.findMinimum(phases[1], ours["T_minus"] or t)
    assert [field["inside"] for field in ours["fields"]] == approx(behind, rel=1e-3)
    assert ours["driving_pressure"] * t**4 == approx(
        model.Vtot(phases[0], t) - model.Vtot(phases[1], t), rel=1e-3)

    # Their V all along the wall, and at the flow's temperatures.
    calls = []

    def counted(X, T):
        calls.append(T)
        return model.Vtot(X, T)
    recipe["model"] = {key: value for key, value in recipe["model"].items()
                       if key in ("fields", "outside", "inside")}
    [found] = wallflow.velocity(recipe, potential=counted).summary["walls"]
    assert found["outcome"] == ours["outcome"] and len(calls) < 1000
    for key in "v_w", "v_lte", "alpha_trace", "cs2_outside", "cs2_inside":
        assert found[key] == approx(ours[key], rel=1e-3), key
    assert found["fields"][0]["width"] == approx(ours["fields"][0]["width"], rel=1e-2)
