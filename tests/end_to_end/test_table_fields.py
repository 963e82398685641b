"""A potential's table with two fields."""
import itertools
import random

import numpy as np
import pytest
from conftest import refusal, write
from pytest import approx
from walls import failure, shape, wall

V = ("(0.4*T**2 - 7812.5)*h**2/2 + 0.129*h**4/4 + (0.4*T**2 - 12800)*s**2/2 + s**4/4"
     " + 0.9*h**2*s**2/4 - 11.82*T**4 + 1e-7*h**6")
START = """\
plasma.temperature = 106
strategy.LTE.plugin = "equilibrium"
[model]
fields = ["h", "s"]
outside = [0, 90]
inside = [160, 0]
"""
TABLE = START + 'plugin = "table"\nfile = "v.csv"\n'


def rows(s_max=130):
    code = compile(V, "V", "eval")
    grid = itertools.product(np.linspace(0, 240, 31), np.linspace(0, s_max, 12),
                             np.geomspace(90, 140, 8))
    return [f"{T},{s},{eval(code, {'h': h, 's': s, 'T': T})},{h / 1e3}\n" for h, s, T in grid]


def save(lines, header="T,s,V,h (TeV)\n"):
    write("v.csv", header + "".join(lines))


def test_it_gives_its_formulas_wall_in_any_order_of_rows_and_columns():
    lines = rows()
    random.Random(1).shuffle(lines)
    save(lines)
    found, expected = wall(TABLE), wall(START + f'plugin = "formula"\npotential = "{V}"\n')
    assert 0 < expected["v_w"] < 1 and found["v_w"] == approx(expected["v_w"], abs=1e-5)
    assert shape(found) == approx(shape(expected), rel=1e-3)


def test_it_says_which_field_is_too_short():
    save(rows(s_max=80))
    assert "up to s = 80 GeV" in failure(TABLE)


@pytest.mark.parametrize("lines, recipe, cause", [
    (rows()[1:], TABLE, "none for h = 0, s = 0, T = 90"),
    (rows(), TABLE.replace('"s"]', '"x"]'), "'x'"),
    (rows(), TABLE.replace(', "s"]', "]").replace(", 90]", "]").replace(", 0]", "]"),
     "further field"),
], ids=["a hole", "no such column", "a field left out"])
def test_a_faulty_one_is_refused(lines, recipe, cause):
    save(lines)
    assert cause in refusal(recipe, command="velocity")
