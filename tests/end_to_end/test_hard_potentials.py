"""Potentials that are supercooled, flat, noisy or crowded. All are in local equilibrium."""
import math
import re

import entropy_solver as separate
import pytest
from conftest import CONFIGS
from pytest import approx
from walls import Template, failure, wall, warnings


def recipe(potential, outside=0, inside=130, t=98, fields=("phi",)):
    return f"""
        plasma.temperature = {t}
        strategy.LTE.plugin = "equilibrium"
        [model]
        plugin = "formula"
        fields = {list(fields)}
        outside = {outside}
        inside = {inside}
        potential = "{potential}"
        """


def quartic(square="phi^2"):
    return f"(-12*T^4 + 0.2*(T^2 - 90^2)*({square}) - 0.06*T*({square})^1.5 + 0.025*({square})^2)"


def conformal(g):
    return (f"(-106.75*pi^2*T^4/90 + 3*({g}*phi)^4/(64*pi^2)*(log(phi^2/1000^2 + 1e-200) - 0.5)"
            f" + 3*T^4*Jb(({g}*phi/T)^2)/(2*pi^2))")


@pytest.mark.parametrize("g, t", [(1, 30), (1, 20), (1, 5), (1, 1), (0.6, 0.7189), (0.6, 0.5)])
@pytest.mark.parametrize("zero_inside", [False, True])
def test_a_supercooled_wall_runs_away(g, t, zero_inside):
    drive = 3 * (1000 * g)**4 / (128 * math.pi**2)
    found = wall(recipe(f"{conformal(g)} + {drive * zero_inside}", 0, 1000, t))
    assert (found["outcome"], found["v_lte"], warnings()) == ("runaway", 1, [])
    alpha = (drive / t**4) / (109.75 * math.pi**2 / 30)
    assert found["alpha_trace"] == approx(alpha, rel=1e-5)
    assert [found["cs2_outside"], found["cs2_inside"]] == approx([1 / 3, 1 / 3], abs=1e-4)
    v_jouguet = separate.jouguet(separate.Conformal(106.75, g, 1000 / t))
    assert 1 - found["v_jouguet"] == approx(1 - v_jouguet, rel=1e-3)


def test_rounding_that_hides_the_radiation_is_named():
    assert "too noisy to have a sound speed" in failure(recipe(conformal(1), 0, 1000, 0.01))


def test_a_strong_bag_has_a_deflagration():
    found = wall(recipe(separate.Bag(0.6, 0.2, barrier=8).potential, 0, 1, 1))
    assert found["outcome"] == "deflagration"
    assert [found["v_w"], found["v_lte"]] == [approx(0.528, abs=1e-3), approx(0.53045, abs=1e-5)]


def test_more_enthalpy_inside():
    found = wall(Template(0.01, 1.012).recipe("2.5*v"))
    assert (found["outcome"], found["v_lte"]) == ("deflagration", 1)
    assert found["v_w"] == approx(0.4, abs=0.01)
    message = failure(recipe(separate.Bag(-0.002, 1.03, barrier=-50).potential, 0, 1, 1))
    assert message.startswith("inverse_transition") and "α = -0.002" in message


@pytest.mark.parametrize("t", [91, 93.5, 95.2, 97, 98, 99])
def test_the_outside_is_only_ever_heated(t):
    found = wall(recipe(quartic(), t=t).replace('potential = "', f'''potential = "
                 0*sqrt(T - {0.9 * t}) +'''.replace("\n", "")))
    assert found["outcome"] in ("deflagration", "hybrid", "no_transition") and warnings() == []


def test_a_phase_that_ends_soon_above_its_wall():
    """The flow at v_lte heats the inside by 3e-5, and it ends at 2e-3."""
    model = separate.Quartic(9.3, 0.152, 0.02564, 0.2639, 0.1)
    found = wall(recipe(model.potential, *model.guesses, 1))
    assert found["v_w"] == approx(separate.equilibrium_speed(model), abs=2e-5)


@pytest.mark.parametrize("square, outside, inside", [
    ("a^2 + b^2", [0, 0], [130, 0]),
    ("a^2 + b^2", [1, -2], [60, -110]),
    ("a^2", [0, 5], [130, 70]),
    ("(0.6*a + 0.8*b)^2", [0, 0], [200, 0]),
    ("a^2 + b^2 + c^2 + d^2", [0, 0, 0, 0], [20, 0, 130, -40]),
])
def test_a_flat_direction_changes_nothing(square, outside, inside):
    found = wall(recipe(quartic(square), outside, inside, 96, "abcd"[:len(inside)]))
    assert found["v_w"] == approx(0.577229, abs=2e-6) and warnings() == []


def test_two_flat_valleys_are_joined_where_they_are_nearest():
    def rings(square, *guesses, fields):
        x = f"(sqrt({square}) - 1)"
        return recipe(separate.Bag(0.03, 0.92).potential.replace("phi", x), *guesses, 1, fields)
    plain = wall(rings("a^2", 1, 2, fields="a"))
    turned = wall(rings("a^2 + b^2", [1, 0], [0.5, 1.9], fields="ab"))
    assert turned["v_w"] == approx(plain["v_w"], abs=1e-5)
    assert turned["fields"][0]["width"] == approx(plain["fields"][0]["width"], rel=1e-3)
    assert failure(recipe(quartic("a^2 + b^2"), [130, 0], [0, 130], 96, "ab")).startswith(
        "one_minimum")


def test_an_inflection_is_no_flat_direction():
    assert failure(recipe(quartic("a^2") + " + 0.01*T*b^3", [0, 0], [130, 0], 96, "ab")).startswith(
        "no_minimum")


NOISES = {
    "white": "{V}*(1 + {e}*sin(1e7*phi + 3e7*T))",
    "in the field": "{V}*(1 + {e}*sin(1e7*phi + 1))",
    "a slow ripple": "{V}*(1 + {e}*sin(3*phi + 5*T))",
    "few digits": "({V} + {e}*3e25) - {e}*3e25",
}


@pytest.mark.parametrize("noise", NOISES)
def test_the_error_covers_the_noise_of_v(noise):
    clean = wall(recipe(quartic()))
    errors = []
    for size in (1e-10, 1e-8, 6e-8):
        found = wall(recipe(NOISES[noise].format(V=quartic(), e=size)))
        assert abs(found["v_w"] - clean["v_w"]) < found["error"] < 3e4 * size
        errors.append(found["error"])
    assert clean["error"] < errors[0] < errors[1] < errors[2]
    for size in (3e-6, 1e-3):
        message = failure(recipe(NOISES[noise].format(V=quartic(), e=size)))
        assert message.startswith("noisy_potential: V is too noisy")


def with_dip(depth, x="phi"):
    return (f"-(T^4/4 - 0.0101)*(1 - ({x}/2)^2*(3 - {x})) - 0.96*T^4/4*({x}/2)^2*(3 - {x})"
            f" + 0.02*{x}^2*({x} - 1)^2*({x} - 2)^2 - {depth}*{x}^2*(2 - {x})^2")


def test_a_deeper_minimum_in_the_way():
    message = failure(recipe(with_dip(0.002), 0, 2, 1))
    assert message.startswith("deeper_minimum")
    where = float(re.search(r"phi = (\S+) GeV", message)[1])
    assert where == approx(1, abs=0.01)
    assert wall(recipe(with_dip(0.002), 0, where, 1))["v_w"] > 0.3  # as it advises
    assert "a = 1.00" in failure(recipe(with_dip(0.002, "a") + " + b^2", [0, 0], [2, 0], 1, "ab"))


def test_a_shallower_minimum_in_the_way():
    wall(recipe(with_dip(2e-5), 0, 2, 1))
    assert any("a third minimum" in warning and "phi = 1.00" in warning for warning in warnings())
    wall(recipe(with_dip(-0.002), 0, 2, 1))
    assert not any("minimum" in warning for warning in warnings())


def test_a_phase_is_followed_across_a_kink_of_its_goldstones():
    """Their m² passes through zero as the wave ahead of the wall heats the outside phase."""
    found = wall(CONFIGS / "singlet.toml", *(f"strategy.{name}.enabled=false"
                                             for name in ("FS", "OF1", "NF")),
                 "model.m_s=117", "model.lambda_hs=1.007", "plasma.temperature=73.9")
    assert found["v_jouguet"] > 0.6 and not any("ends" in warning for warning in warnings())
