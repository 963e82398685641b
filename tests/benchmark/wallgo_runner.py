"""Runs one job in WallGo and prints its result as JSON. race.py starts it, one process a job.

    wallgo_runner.py CHECKOUT COLLISIONS N friction V...
    wallgo_runner.py CHECKOUT COLLISIONS N velocity
"""
import argparse
import importlib
import json
import logging
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

POSITIONS = 30  # WallGo's M
VEV = 1.5       # the paper's wall, with T = 1
WIDTH = 5.0
MEAN_FREE_PATH = 50.0


def friction(wallgo: Any, collisions: Path, basis: int, v: float) -> dict[str, float]:
    """The top's friction in T⁴. WallGo has the bubble at z < 0 and the plasma moving left."""
    gamma = 1 / np.sqrt(1 - v * v)
    # Its own wall solver centres the grid where the force peaks, and sets these tails.
    grid = importlib.import_module("WallGo.grid3Scales").Grid3Scales(
        POSITIONS, basis, MEAN_FREE_PATH * gamma, MEAN_FREE_PATH / gamma, WIDTH, 1.0,
        wallCenter=-WIDTH * np.log(2) / 2)
    z = grid.getCoordinates(endpoints=True)[0]
    phi = VEV / 2 * (1 - np.tanh(z / WIDTH))
    top = wallgo.Particle("top", 0, lambda fields: fields.getField(0) ** 2 / 2,
                          lambda fields: fields, "Fermion", 12)
    solver = wallgo.BoltzmannSolver(grid)
    solver.updateParticleList([top])
    solver.loadCollisions(collisions)
    solver.setBackground(wallgo.BoltzmannBackground(
        -v, np.full_like(z, -v), wallgo.Fields(phi[:, None]), np.ones_like(z)))

    start = time.process_time()
    moment = solver.getDeltas().Deltas.Delta00
    seconds = time.process_time() - start

    mass2_slope = phi[1:-1] * VEV / (2 * WIDTH) / np.cosh(np.clip(z[1:-1] / WIDTH, -300, 300)) ** 2
    jacobian = grid.getCompactificationDerivatives()[0]
    total = moment.integrate(1, (12 / 2 * mass2_slope * jacobian)[None, :]).coefficients[0]
    return {"v": v, "value": float(total), "seconds": seconds}


def velocity(wallgo: Any, checkout: Path, collisions: Path, basis: int) -> dict[str, float]:
    """The checkout's own singlet example, at its own point and with its own settings."""
    folder = checkout / "Models" / "SingletStandardModel_Z2"
    sys.path.insert(0, str(folder))
    example = importlib.import_module("singletStandardModelZ2")
    [point] = example.SingletStandardModelExample().getBenchmarkPoints()
    model = example.SingletSMZ2()
    model.updateModel(point.inputParameters)
    manager = wallgo.WallGoManager()
    manager.setVerbosity(logging.ERROR)
    manager.config.loadConfigFromFile(folder / "singletStandardModelZ2Config.ini")
    manager.config.configGrid.momentumGridSize = basis
    manager.registerModel(model)
    manager.setPathToCollisionData(collisions)

    start = time.process_time()
    manager.setupThermodynamicsHydrodynamics(point.phaseInfo, point.veffDerivativeScales)
    found = manager.solveWall(point.wallSolverSettings)
    return {"value": float(found.wallVelocity), "error": float(found.wallVelocityError),
            "seconds": time.process_time() - start}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("collisions", type=Path)
    parser.add_argument("basis", type=int)
    parser.add_argument("job", choices=["friction", "velocity"])
    parser.add_argument("v", type=float, nargs="*")
    given = parser.parse_args()
    sys.dont_write_bytecode = True  # the checkout stays as it is
    sys.path.insert(0, str(given.checkout / "src"))
    wallgo = importlib.import_module("WallGo")
    if given.job == "friction":
        results = [friction(wallgo, given.collisions, given.basis, v) for v in given.v]
    else:
        results = [velocity(wallgo, given.checkout, given.collisions, given.basis)]
    print(json.dumps(results))


if __name__ == "__main__":
    main()
