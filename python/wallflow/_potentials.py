"""Calls a user's potential on many points at once, and knows the habits of other codes."""
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np


def on_arrays(function: Callable[..., Any], flat: Any, count: int,
              keywords: dict[str, Any]) -> bytes:
    """V at `count` points, each listed as its fields and T. Empty if the function cannot do that.

    A fault that matters shows again when the function is called on the single point.
    """
    points = flat.reshape(count, -1)
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(function(points[:, :-1].copy(), points[:, -1].copy(), **keywords))
    except Exception:
        return b""
    fits = values.shape in ((count,), (count, 1)) and values.dtype == np.float64
    return values.tobytes() if fits else b""


def warn_of_missing_radiation(function: Callable[..., Any]) -> None:
    """CosmoTransitions leaves it out unless it is told the numbers of states."""
    model = getattr(function, "__self__", None)
    unset = [name for name in ("num_boson_dof", "num_fermion_dof")
             if getattr(model, name, 0) is None]
    if unset:
        warnings.warn(
            f"the model has no {' or '.join(unset)}, so its Vtot leaves out those light states' "
            "radiation, on which the wall's speed depends. Set each to the whole plasma's count: "
            "the Standard Model has 28 bosons and 90 fermions, and your particles add to those",
            stacklevel=4)
