"""Seeded random models get the outcome that a separate solver finds, or a reason that is true.
WALLFLOW_MODELS=500 tries more of each kind."""
import json
import math
import os
import random
import re
from pathlib import Path

import entropy_solver as separate
import pytest
from conftest import wallflow, write
from pytest import approx

COUNT = int(os.environ.get("WALLFLOW_MODELS", 20))


def spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def bag(rng):
    alpha = spread(rng, 1e-4, 3) if rng.random() < 0.75 else spread(rng, 3, 1e8)
    ratio = 1 - min(3 * alpha, 0.9) * rng.uniform(-0.3, 1.05)
    speeds = [rng.uniform(0.25, 1 / 3) for _ in "oi"] if rng.random() < 0.3 else [1 / 3, 1 / 3]
    return separate.Bag(alpha, ratio, *speeds, barrier=rng.uniform(6, 30))


def quartic(rng):
    d, lam = rng.uniform(0.05, 0.5), spread(rng, 0.01, 0.3)
    e = math.sqrt(lam * d * spread(rng, 0.01, 0.5))
    radiation = max(spread(rng, 3, 15), 8 * d * (e / lam)**2)  # more than the wall releases
    return separate.Quartic(radiation, d, e, lam, rng.uniform(0.02, 0.95))


def conformal(rng):
    g = rng.uniform(0.4, 1.3)
    mass = spread(rng, 3.2, 12) if rng.random() < 0.6 else spread(rng, 12, 1200)
    return separate.Conformal(spread(rng, 10, 110), g, mass / g)


@pytest.mark.parametrize("seed", range(COUNT))
@pytest.mark.parametrize("kind", [bag, quartic, conformal])
def test_a_random_model(kind, seed):
    rng = random.Random(seed)
    model = kind(rng)
    unit = spread(rng, 1e-3, 1e9)
    potential = re.sub(r"\b(phi|T)\b", rf"(\1/{unit})", model.potential)
    done = wallflow("velocity", write("model.toml", f"""
        plasma.temperature = {unit}
        strategy.LTE.plugin = "equilibrium"
        [model]
        plugin = "formula"
        outside = {model.guesses[0] * unit}
        inside = {model.guesses[1] * unit}
        potential = "{unit}^4*({potential})"
        """), "--out", "out", "--threads", 1, status=None, env={**os.environ, "PATH": ""})
    summary = json.loads(Path("out/summary.json").read_text())
    [found] = summary["walls"]
    v_lte, v_jouguet = separate.equilibrium_speed(model), separate.jouguet(model)

    if done.returncode != 0:
        assert found["outcome"] == "phase_ends", found["message"]
        name, t = re.search(r"the (\w+) phase ends at T = (\S+) GeV", found["message"]).groups()
        assert float(t) / unit == approx(getattr(model, name).end, rel=1e-3)
        assert v_lte == 1 and (name == "outside" or v_jouguet is None)
        return
    assert found["alpha_pseudotrace"] == approx(separate.alpha(model), rel=1e-4)
    assert found["v_lte"] == approx(v_lte, abs=2e-5)
    assert not [warning for warning in summary["warnings"] if "an ansatz" not in warning]
    if v_lte in (0, 1):
        assert (found["outcome"], found["v_w"]) == (["no_transition", "runaway"][v_lte], v_lte)
    else:
        assert found["outcome"] in ("deflagration", "hybrid")
        # The wall is a tanh, which is close unless the run says otherwise.
        warned = any("its true shape would" in warning for warning in summary["warnings"])
        assert found["v_w"] == approx(v_lte, abs=0.03 if warned else 1.02e-3)
    if v_lte > 0 and v_jouguet:
        assert found["v_jouguet"] == approx(v_jouguet, abs=2e-5)
