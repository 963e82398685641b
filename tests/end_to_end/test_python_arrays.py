"""A Python potential that takes arrays is called on them, and gives the same wall."""
import importlib
import sys

import numpy as np
import pytest
from conftest import BUILD

PACKAGES = BUILD / "lib" / "python3" / "dist-packages"
sys.path.insert(0, str(PACKAGES))
if not PACKAGES.exists():
    pytest.skip("built without Python", allow_module_level=True)
wallflow = importlib.import_module("wallflow")


def recipe(t=107, outside=(0,), inside=(170,)):
    return {"plasma": {"temperature": t}, "strategy": {"LTE": {"plugin": "equilibrium"}},
            "model": {"fields": ["h", "s"][:len(inside)], "outside": outside, "inside": inside}}


def quartic(phi, T):
    return (0.2 * (T**2 - 100**2) * phi**2 - 0.04 * T * abs(phi)**3 + 0.05 * phi**4 / 4
            - 100 * np.pi**2 * T**4 / 90)


def solve(function, given=None, **keys):
    """The row of results, and how many calls were on single points and on arrays."""
    calls = [0, 0]

    def counted(fields, T):
        calls[np.ndim(T)] += 1
        return function(fields, T)
    [row] = wallflow.velocity(given or recipe(), potential=counted, **keys).table
    return row, *calls


def singly(function, given=None):
    row, _, on_arrays = solve(function, given, set={"model.arrays": False})
    assert on_arrays == 0 and 0 < row["v_w"] < 1
    return row


def two_step(X, T):
    h, s = X[..., 0], X[..., 1]
    return ((0.4 * T**2 - 7812.5) * h**2 / 2 + 0.129 * h**4 / 4 + (0.4 * T**2 - 12800) * s**2 / 2
            + s**4 / 4 + 0.9 * h**2 * s**2 / 4 - 107.75 * np.pi**2 * T**4 / 90)


def kinked(X, T):
    """A boson's m² passes through zero right beside the inside phase."""
    m2 = np.maximum(X[..., 0]**2 - 160**2, 0)
    return quartic(X[..., 0], T) - 2e-4 * T * m2**1.5


@pytest.mark.parametrize("function, given, most_singles", [
    (lambda X, T: quartic(X[..., 0], T), recipe(), 1000),
    (lambda X, T: quartic(X[..., 0] - 5000, T), recipe(107, [5000], [5170]), 10**5),
    (lambda X, T: quartic(X[..., 0] * 1e9, T * 1e9) / 1e36, recipe(107e-9, [0], [170e-9]), 1000),
    (two_step, recipe(106, [0, 90], [160, 0]), 1000),
    (kinked, recipe(), 10**5),
])
def test_arrays_give_the_speed_of_single_points_within_the_error(function, given, most_singles):
    row, singles, on_arrays = solve(function, given)
    expected = singly(function, given)
    assert 3 < on_arrays < 500 and singles < most_singles
    assert abs(row["v_w"] - expected["v_w"]) < row["error"] + expected["error"] < 5e-4
    assert row["v_lte"] == pytest.approx(expected["v_lte"], abs=3e-5)


@pytest.mark.parametrize("function", [
    lambda X, T: quartic(X[0], T),  # the right shape on arrays, and the wrong values
    lambda X, T: quartic(np.linalg.norm(X), T),
    lambda X, T: quartic(X.item(), T),
    lambda X, T: quartic(X[..., 0], T) * (1 + 1e-8 * np.sin(1e9 * (X[..., 0] + T))),
])
def test_a_function_that_fails_the_probe_is_called_point_by_point(function):
    row = solve(function)[0]
    assert row["v_w"] == singly(function)["v_w"]


def test_single_points_take_over_where_arrays_fail():
    def function(X, T):
        if np.ndim(T) and np.any(X > 185):
            raise ValueError
        return quartic(X[..., 0], T)
    given = recipe(inside=[130])
    row, singles, on_arrays = solve(function, given)
    assert singles > 1000 and on_arrays > 3
    assert row["v_w"] == pytest.approx(singly(function, given)["v_w"], abs=row["error"])


def test_threads_change_nothing():
    def function(X, T):
        return quartic(X[..., 0], T)
    given = recipe()
    given["strategy"]["again"] = {"plugin": "equilibrium"}
    speeds = wallflow.velocity(given, potential=function, threads=2)["v_w"]
    assert list(speeds) == [solve(function)[0]["v_w"]] * 2


def test_missing_radiation_is_named_with_its_cure():
    class Model:
        num_boson_dof, num_fermion_dof = None, 90

        def Vtot(self, X, T):
            return quartic(X[..., 0], T) + 100 * np.pi**2 * T**4 / 90
    with pytest.warns(UserWarning, match="no num_boson_dof, so"):
        with pytest.raises(wallflow.Failure, match="radiation.*Add that term"):
            wallflow.velocity(recipe(), potential=Model().Vtot)
