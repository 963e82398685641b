"""The collision files for WallGo, read as WallGo reads them and integrated on its grid."""
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import refusal, wallflow, write

RECIPE = """
wall.plugin = "tanh"
species = { top = {}, gluon = {}, light_quarks = {} }
process = { tt_gg = {}, tq_tq = {} }
"""
N = 31
GRID_Z = 2 * np.arctanh(-np.cos(np.pi * np.arange(1, N) / N))
GRID_PERP = -np.log((1 + np.cos(np.pi * np.arange(N - 1) / (N - 1))) / 2)


def products(p_z, p_perp):
    """WallGo's basis functions in each of the two momenta."""
    along = np.polynomial.chebyshev.chebvander(np.tanh(p_z / 2), N)
    across = np.polynomial.chebyshev.chebvander(1 - 2 * np.exp(-p_perp), N - 1)
    return along[:, 2:] - along[:, np.arange(2, N + 1) % 2], across[:, 1:] - 1


def expand(values):
    along, across = products(GRID_Z, GRID_PERP)
    return np.linalg.solve(along, np.linalg.solve(across, values.T).T)


def weak_form(folder, a, b, psi, chi):
    """∫ d³p/(2π)³ ψ C of species a, for a fermion b with δf = w χ. Both take p and p_z."""
    with h5py.File(Path(folder) / f"collisions_{a}_{b}.hdf5") as file:
        assert file["metadata"].attrs["Basis Size"] == N
        assert file["metadata"].attrs["Basis Type"] == b"Chebyshev"
        tensor = file[f"{a}, {b}"][:]
    p = np.hypot(GRID_Z[:, None], GRID_PERP)
    on_grid = np.tensordot(tensor, expand(chi(p, GRID_Z[:, None]) / (2 * np.cosh(p / 2))**2))

    x, weight = np.polynomial.legendre.leggauss(200)
    p_z, p_perp = 20 * x, 10 * (x + 1)
    along, across = products(p_z, p_perp)
    p = np.hypot(p_z[:, None], p_perp)
    integrand = psi(p, p_z[:, None]) * (along @ expand(on_grid) @ across.T) * p_perp / p
    return 200 * weight @ integrand @ weight / (4 * np.pi**2)


def one(p, p_z):
    return 1


def energy(p, p_z):
    return p


def momentum(p, p_z):
    return p_z


def test_the_files_hold_the_operator():
    recipe = write("r.toml", RECIPE + "case.alone = {}\ncase.both.species.gluon.perturbed = true\n"
                                      "case.both.process = { tq_tq.enabled = false, gq_gq = {} }")
    listed = wallflow("export-wallgo", recipe, "--basis", N, "--out", "out").stdout.split()
    assert sorted(listed) == sorted(map(str, Path("out").glob("*/*.hdf5"))) and len(listed) == 5

    # From a separate solver that shares no code with wallflow. The tolerance is the grid's.
    for psi, chi, rate in [(one, one, 0.0012771), (one, energy, 0.0030261),
                           (energy, energy, 0.0086194 + 0.0019513),
                           (momentum, momentum, (0.0045411 + 0.0093565) / 3)]:
        assert weak_form("out/alone", "top", "top", psi, chi) == pytest.approx(rate, rel=0.02)

    # The momentum that the tops lose, the gluons gain.
    lost, gained = (states * weak_form("out/both", name, "top", momentum, momentum)
                    for name, states in [("top", 12), ("gluon", 16)])
    assert gained == pytest.approx(-lost, rel=0.02)


def test_nothing_of_the_users_is_lost_and_labels_stay_inside():
    recipe = write("r.toml", """wall.plugin = "tanh"
species = { "../t".plugin = "top", gluon = {} }
process.a = { plugin = "formula", legs = ["../t", "../t", "gluon", "gluon"], amplitude2 = "1" }""")
    folder = Path("results/r/CollisionOutput_N3")
    write(folder / "collisions____t____t.hdf5", "an hour of Monte Carlo")
    assert "'___t'" in wallflow("export-wallgo", recipe, "--basis", 3).stderr
    assert (folder / "collisions____t____t.hdf5.kept").read_text() == "an hour of Monte Carlo"
    with h5py.File(folder / "collisions____t____t.hdf5") as file:
        assert file["___t, ___t"].shape == (2, 2, 2, 2)


@pytest.mark.parametrize("arguments, words", [
    (["--basis", "10"], "odd"), (["--basis", "1001"], "--basis"),
    (["--set", "collisions.kinematics=massive"], "massive"),
    (["--set", "species.top.perturbed=false"], "perturbed")])
def test_refusals(arguments, words):
    assert words in refusal(RECIPE, *arguments, command="export-wallgo")
