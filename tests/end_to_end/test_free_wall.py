"""[wall] plugin = "free": the field equations at every z."""
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from conftest import CONFIGS, SOURCE, plugin_folder, read_table, refusal, wallflow, write
from pytest import approx
from scipy.interpolate import CubicSpline
from scipy.optimize import curve_fit
from walls import Template, failure, only, shape, wall, warnings

FREE = "wall.plugin=free"
LTE = 'strategy.LTE.plugin = "equilibrium"\n'


def across():
    """The columns of wall.tsv."""
    rows = read_table("out/wall.tsv")
    return {name: np.array([float(row[name]) for row in rows]) for name in list(rows[0])[2:]}


@pytest.mark.parametrize("model", [Template(0.01, 0.975), Template(0.05, 0.9), Template(0.6, 0.2),
                                   Template(2.5, 0.1), Template(0.05, 0.882, 1 / 3, 1 / 4)])
def test_with_no_friction_the_wall_makes_no_entropy(model):
    found = wall(model.recipe(), FREE)
    assert found["v_w"] == approx(found["v_lte"], abs=1e-5) and found["v_w"] < 1
    assert found["tanh_shift"] is None and warnings() == []
    # That holds at each z only if the fields solve their equations.
    columns = across()
    gamma_t = columns["T"] / np.sqrt(1 - columns["v"]**2)
    assert np.ptp(gamma_t) < 1e-3 * np.ptp(columns["T"])
    tanh = wall(model.recipe(), "wall.plugin=tanh")
    assert tanh["tanh_shift"] == approx(found["v_w"] - tanh["v_w"], abs=1e-5)


def test_an_exact_kink_that_is_no_tanh():
    """φ″ = V′ with V = k φ² (1 − φ²)² has φ² = (1 + tanh(√(2k) z))/2."""
    found = wall(LTE + """plasma.temperature = 1
        [model]
        plugin = "formula"
        outside = 0
        inside = 1
        potential = "-30*T^4 + 0.08*phi^2*(1 - phi^2)^2 + 1e-3*(T - 1.00001)*phi^2*(2 - phi^2)"
        """, FREE)
    columns = across()
    z, phi = columns["z"], columns["field_1"]
    core = (phi > 0.1) & (phi < 0.9)
    centre = np.interp(math.sqrt(0.5), phi[core], z[core])
    assert phi == approx(np.sqrt((1 + np.tanh(0.4 * (z - centre))) / 2), abs=1e-4)
    assert found["tanh_residual"] < 1e-3


class Scalars:
    """A Higgs h and two more scalars, seen in any basis and from any origin."""
    POTENTIAL = ("-11.8*T**4 + (0.2*T**2 - 3900)*h**2/2 + 0.0323*h**4 + (0.1*T**2 - 2760)*s**2/2"
                 " + 0.035*s**4 + 0.098*h**2*s**2 + 4000*(x - 0.002*h*s)**2")

    def __init__(self, seed=None):
        random = np.random.default_rng(seed)
        self.turn = np.linalg.qr(random.normal(size=(3, 3)))[0] if seed else np.eye(3)
        self.origin = random.uniform(-200, 200, 3) if seed else np.zeros(3)

    def formula(self, text):
        for name, row, shift in zip("hsx", self.turn, self.origin):
            terms = " + ".join(f"({factor})*{field}" for factor, field in zip(row, "abc"))
            text = re.sub(rf"\b{name}\b", f"({terms} + ({shift}))", text)
        return text

    def recipe(self, strategy, t=100):
        outside, inside = (((np.array(phase) - self.origin) @ self.turn).tolist()
                           for phase in ([0, 110, 0], [120, 0, 0]))
        return f"""
            plasma.temperature = {t}
            wall.plugin = "free"
            strategy.S.plugin = "{strategy}"
            species.gluon = {{}}
            process.tt_gg = {{}}
            [species.top]
            plugin = "formula"
            statistics = "fermion"
            states = 12
            mass2 = "{self.formula('h^2/2')}"
            [model]
            plugin = "formula"
            fields = ["a", "b", "c"]
            outside = {outside}
            inside = {inside}
            potential = "{self.formula(self.POTENTIAL).replace('**', '^')}"
            """

    def residual(self, t_n):
        """Of wall.tsv: the largest R over the largest φ″."""
        columns = across()
        assert np.all(np.diff(columns["z"]) > 0)
        fields, drags = (np.array([columns[f"{name}_{i}"] for i in (1, 2, 3)])
                         for name in ("field", "drag"))
        curvature = CubicSpline(columns["z"] / t_n, fields, axis=1)(columns["z"] / t_n, 2)
        slopes = np.array([
            eval(self.formula(self.POTENTIAL), {"T": columns["T"], **dict(zip("abc", moved))}).imag
            for moved in fields + 1e-20j * np.eye(3)[:, :, None]]) / 1e-20
        return np.abs(slopes + drags - curvature).max() / np.abs(curvature).max()


@pytest.mark.parametrize("strategy, t, outcome", [
    ("full", 100, "deflagration"), ("full", 98, "hybrid"), ("old", 100, "deflagration"),
    ("new", 106, "deflagration"), ("equilibrium", 106, "hybrid")])
def test_the_profile_solves_its_equations_in_any_basis(strategy, t, outcome):
    found = []
    for model in (Scalars(), Scalars(seed=t)):
        found.append(wall(model.recipe(strategy, t)))
        assert found[-1]["outcome"] == outcome and model.residual(t) < 0.01
    plain, turned = found
    assert abs(turned["v_w"] - plain["v_w"]) < min(plain["error"], turned["error"], 1e-3)


def test_a_detonation_solves_its_equations():
    model = Scalars(seed=1)
    found = wall(model.recipe("scripted", 85), f"plugin_path={plugin_folder('scripted')}",
                 "strategy.S.friction=0.2*(1 + tanh((v - 0.9)/0.03))")
    assert found["outcome"] == "detonation" and model.residual(85) < 0.01


def test_the_singlet_in_two_bases_and_its_page():
    wallflow("velocity", CONFIGS / "singlet.toml", "--out", "page",
             *(f"--set={setting}" for setting in only("FS", "LTE")))
    summary = json.loads(Path("page/summary.json").read_text())
    plain, lte = summary["walls"]
    assert summary["warnings"] == [] and lte["v_w"] == approx(lte["v_lte"], abs=1e-5)
    assert list(read_table("page/wall.tsv")[0]) == (
        "case strategy z T v field_1 field_2 drag_1 drag_2".split())
    assert {path.stem for path in Path("page/figures").glob("*.svg")} == {
        "pressure", "wall", "drag", "path", "flow"}
    turned = wall(SOURCE / "tests/data/velocity/rotated_singlet.toml", FREE)
    assert abs(turned["v_w"] - plain["v_w"]) < min(plain["error"], turned["error"])


def test_the_widths_are_those_of_the_nearest_tanh():
    found = wall(Scalars().recipe("equilibrium", 106))
    columns = across()
    z = np.linspace(-150, 150, 6001)
    fits = []
    for i, field in enumerate(found["fields"][:2], 1):
        values = CubicSpline(columns["z"], columns[f"field_{i}"])(z)
        step = (values - field["outside"]) / (field["inside"] - field["outside"])
        fits.append(curve_fit(lambda z, width, centre: (1 + np.tanh((z - centre) / width)) / 2,
                              z, step, (5, 0))[0])
    assert shape(found)[:3] == approx([fits[0][0], fits[1][0], fits[1][1] - fits[0][1]], abs=0.01)
    assert found["fields"][2]["width"] is None


def test_two_stable_walls_are_both_listed():
    recipe = write("two.toml", Template(0.01, 0.9999).recipe(
        "1 + 20*(v - 0.3)*(v - 0.5)*(v - 0.85)"))
    printed = wallflow("velocity", recipe, "--set", FREE, "--out", "out", env={"PATH": ""}).stdout
    for text in (printed, Path("out/report.html").read_text()):
        assert re.search(r"a deflagration at 0\.(29|30)\d* and a detonation at 0\.8[45]", text)
        assert "early history decides" in text
    assert "2411.16580" in Path("out/citations.bib").read_text()


def test_a_wall_that_parts_in_two_says_so():
    """The middle phase has the outside's entropy, so nothing holds its own front back."""
    message = failure(LTE + """plasma.temperature = 1
        [model]
        plugin = "formula"
        outside = 0
        inside = 2
        potential = '''-10*T^4 + 0.05*phi^2*(phi - 1)^2*(phi - 2)^2 - 1e-3*(1 + tanh(8*(phi - 0.5)))
                       + 0.05*(T^4 - 1.04)*(1 + tanh(8*(phi - 1.5)))'''
        """, FREE)
    assert message.startswith("no_wall_shape") and "parts into two" in message
    assert re.search(r"lower minimum at phi = (0\.99|1\.0)", message)


def test_recipes_name_a_shape_or_get_the_tanh():
    text = Template(0.6, 0.2).recipe()
    assert wall(text)["v_w"] == wall(text, "wall.plugin=tanh")["v_w"]
    assert 'plugin = "free"' in warnings()[0]
    assert "remove this key" in refusal(text, "--set", FREE, "--set=wall.width=3",
                                        command="velocity")
    assert "did you mean 'free'" in refusal(text, "--set=wall.plugin=fre", command="velocity")
    assert "needs a [model]" in refusal(CONFIGS / "paper.toml", "--set", FREE)
