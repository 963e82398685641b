"""CosmoTransitions' side of transition.py, with its own defaults. It prints JSON."""
import contextlib
import json
import sys
import time
from typing import Any

import numpy as np
from cosmoTransitions.examples.testModel1 import model1
from cosmoTransitions.generic_potential import generic_potential
from cosmoTransitions.transitionFinder import tunnelFromPhase
from cosmoTransitions.tunneling1D import SingleFieldInstanton

V, M_H, M_W, M_Z, M_T, M_S, PORTAL = 246, 125, 80.379, 91.1876, 173, 120, 0.9
LAMBDA = M_H**2 / (2 * V**2)
MU2_H, MU2_S = -M_H**2 / 2, M_S**2 - PORTAL * V**2 / 2


class Singlet(generic_potential):
    """wallflow's `singlet`, at its defaults."""

    def init(self) -> None:
        self.Ndim = 2
        self.renormScaleSq = M_H**2

    def forbidPhaseCrit(self, X: Any) -> Any:
        return (np.array([X]) < -5).any()

    def approxZeroTMin(self) -> Any:
        return [np.array([V, 0.0])]

    def V0(self, X: Any) -> Any:
        h2, s2 = X[..., 0]**2, X[..., 1]**2
        return (MU2_H * h2 + MU2_S * s2) / 2 + (LAMBDA * h2 * h2 + s2 * s2 + PORTAL * h2 * s2) / 4

    def boson_massSq(self, X: Any, T: Any) -> Any:
        h2, s2 = X[..., 0]**2, X[..., 1]**2
        goldstone = MU2_H + LAMBDA * h2 + PORTAL * s2 / 2
        hh, ss = goldstone + 2 * LAMBDA * h2, MU2_S + 3 * s2 + PORTAL * h2 / 2
        split = np.sqrt((hh - ss)**2 / 4 + PORTAL**2 * h2 * s2)
        masses = [(hh + ss) / 2 + split, (hh + ss) / 2 - split, goldstone,
                  M_W**2 * h2 / V**2, M_Z**2 * h2 / V**2]
        return (np.stack(masses, axis=-1), np.array([1, 1, 3, 6, 3]),
                np.array([1.5, 1.5, 1.5, 5 / 6, 5 / 6]))

    def fermion_massSq(self, X: Any) -> Any:
        return (M_T * X[..., :1] / V)**2, np.array([12])


def example() -> dict[str, float]:
    start = time.process_time()
    steps = model1().findAllTransitions()
    return {"seconds": time.process_time() - start,
            "T": min(step["Tnuc"] for step in steps if step["trantype"] == 1)}


def singlet() -> dict[str, float]:
    """Only the last step, since `findAllTransitions` raises an error on the way to it."""
    start = time.process_time()
    model = Singlet()
    phases = model.getPhases()
    outside = next(phase for phase in phases.values()
                   if phase.T[0] < 105 < phase.T[-1] and abs(phase.valAt(105)[0]) < 1)
    step = tunnelFromPhase(phases, outside, model.Vtot, model.gradV, min(outside.T[-1], 120))
    return {"seconds": time.process_time() - start, "T": step["Tnuc"]}


def cubic_action(t: float) -> float:
    m2 = 0.4 * (1 - 100**2 / t**2)
    solver = SingleFieldInstanton((0.12 + np.sqrt(0.12**2 - 0.2 * m2)) / 0.1, 0,
                                  lambda x: m2 * x**2 / 2 - 0.04 * x**3 + 0.05 * x**4 / 4)
    return float(solver.findAction(solver.findProfile()))


with contextlib.redirect_stdout(sys.stderr):
    found = {"two scalars": example(), "singlet": singlet(),
             "cubic": {t: cubic_action(t) for t in (106.5, 107, 107.5)}}
print(json.dumps(found))
