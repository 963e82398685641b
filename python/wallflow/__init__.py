"""From a model to its bubble wall's speed and its gravitational waves.

A recipe is the path of a TOML file, or a dict of the same shape. `set` overrides its keys, as in
`{"wall.velocity": 0.4}`. With `out`, the result folder is written too. With `budget`, the
results also say what the physics leaves uncertain.
"""
import os
import tempfile
import warnings
from collections.abc import Callable, Mapping
from typing import Any, Optional, Protocol, Union

from . import _core
from ._errors import Failure, InputError
from ._inputs import columns_of, plain, points_text, table
from ._potentials import warn_of_missing_radiation
from ._results import Results

__all__ = ["Failure", "InputError", "Results", "load", "run", "scan", "transition", "velocity"]
__version__: str = _core.version

_Path = Union[str, "os.PathLike[str]"]
_Recipe = Union[_Path, Mapping[str, Any]]
_Overrides = Optional[Mapping[str, Any]]
_Potential = Optional[Callable[..., Any]]


def _call(recipe: _Recipe, overrides: _Overrides, potential: _Potential,
          threads: Optional[int], stage: str, budget: bool) -> _core.Call:
    if threads is not None and not 1 <= threads <= 1024:
        raise InputError(f"threads must be from 1 to 1024, but is {threads}")
    changes = {} if overrides is None else table(overrides, "set")
    if budget:
        changes = {**changes, "budget": True}
    if potential is not None:
        if not callable(potential):
            raise InputError("potential must be a function of the fields and T")
        warn_of_missing_radiation(potential)
        changes = {"model.plugin": "python", **changes}
        threads = threads or 1  # few such functions are safe to call from several
    source = plain(recipe, "recipe") if isinstance(recipe, Mapping) else os.fsencode(recipe)
    return _core.Call(source, changes, potential, threads or 0, stage)


def _conclude(results: Results, check: bool) -> Results:
    for message in results.warnings[:10]:
        warnings.warn(message, stacklevel=3)
    if check and results.errors:
        more = f" (and {len(results.errors) - 1} more)" if len(results.errors) > 1 else ""
        raise Failure(results.errors[0] + more, "points_failed", results)
    return results


def scan(recipe: _Recipe, points: Any, *, potential: _Potential = None, set: _Overrides = None,
         out: Optional[_Path] = None, threads: Optional[int] = None, time_limit: float = 600,
         retry_failed: bool = False, check: bool = False, stage: str = "",
         budget: bool = False) -> Results:
    """A recipe at every row of `points`: a path, columns by name, or a list of dicts.

    With `out`, finished points are kept there, and the same call carries on after an interruption.
    """
    if not time_limit > 0:
        raise InputError("time_limit must be above 0 seconds")
    call = _call(recipe, set, potential, threads, stage, budget)
    is_path = isinstance(points, (str, os.PathLike))
    columns = {} if is_path else columns_of(points)
    source = os.fsencode(points) if is_path else points_text(columns).encode()
    with tempfile.TemporaryDirectory(prefix="wallflow-") as scratch:
        call.scan(source, is_path, os.fsencode(out or scratch), time_limit, retry_failed)
        found = _core.load(os.fsencode(out or scratch))
        return _conclude(Results._make(**found, given=columns), check)


def load(folder: _Path) -> Results:
    """The results in a folder that `run`, `velocity`, `transition` or `scan` wrote."""
    return Results._make(**_core.load(os.fsencode(folder)))


class _StageCall(Protocol):
    def __call__(self, recipe: _Recipe, *, potential: _Potential = None, set: _Overrides = None,
                 out: Optional[_Path] = None, threads: Optional[int] = None,
                 check: bool = True, budget: bool = False) -> Results: ...


def _stage_call(stage: str, summary: str) -> _StageCall:
    def call(recipe: _Recipe, *, potential: _Potential = None, set: _Overrides = None,
             out: Optional[_Path] = None, threads: Optional[int] = None,
             check: bool = True, budget: bool = False) -> Results:
        found = _call(recipe, set, potential, threads, stage, budget).solve(
            os.fsencode(out) if out else None)
        return _conclude(Results._make(**found), check)
    call.__name__ = call.__qualname__ = stage.replace("-", "_")  # so that it can be pickled
    call.__doc__ = summary + ". With `check`, a failed point raises Failure."
    return call


# Each stage is a call of its command's name. These are spelt out for type checkers.
_calls = {stage.replace("-", "_"): _stage_call(stage, summary)
          for stage, summary in _core.stages().items()}
run, velocity, transition = _calls["run"], _calls["velocity"], _calls["transition"]
globals().update(_calls)
__all__ += sorted(_calls.keys() - set(__all__))
