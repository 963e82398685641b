"""What a call returns."""
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray


def _label(value: Any) -> str:
    return "" if value is None or type(value).__name__ == "NAType" else str(value)


def _matches(value: Any, wanted: Any) -> Any:
    if isinstance(wanted, str):
        return value == wanted
    return np.isclose(value, wanted, rtol=1e-9, atol=0)


_Columns = Sequence[tuple[str, str, str, Any]]


def _table(columns: _Columns, points: Sequence[int],
           given: Mapping[str, list[Any]]) -> NDArray[np.void]:
    """`given` are a scan's own columns, and `points` the row of those for each result."""
    arrays = [values if isinstance(values, np.ndarray) else np.array(values, dtype=str)
              for *_, values in columns]
    for n, (name, values) in enumerate(given.items()):
        if "." not in name and any(isinstance(value, str) for value in values):
            # A label comes back as it went in, even if it looks like a number.
            arrays[n] = np.array([_label(values[point]) for point in points], dtype=str)
    names = [column[0] for column in columns]
    table = np.empty(len(arrays[0]), [(name, one.dtype) for name, one in zip(names, arrays)])
    for name, array in zip(names, arrays):
        table[name] = array
    return table


@dataclass(frozen=True, eq=False)
class Results:
    """`results["friction"]` is a column of `table`."""

    table: NDArray[np.void]
    """The rows of friction.tsv, velocity.tsv or scan.tsv, as a structured array."""
    summary: dict[str, Any] = field(repr=False)
    """All of summary.json."""
    recipe: str = field(repr=False)
    """TOML, with every default filled in."""
    warnings: list[str]
    errors: list[str]
    """Why each point that failed did so."""
    _samples: list[dict[str, Any]] = field(repr=False)
    units: dict[str, str] = field(repr=False, default_factory=dict)
    """Of each column of `table`; empty where it has none."""
    meanings: dict[str, str] = field(repr=False, default_factory=dict)
    """What each column of `table` holds."""
    budget: Optional[NDArray[np.void]] = field(repr=False, default=None)
    """The rows of budget.tsv, if a budget was asked for."""

    @staticmethod
    def _make(columns: _Columns, summary: str, recipe: str, warnings: list[str], errors: list[str],
              samples: list[dict[str, Any]], points: Sequence[int] = (), budget: _Columns = (),
              budget_points: Sequence[int] = (),
              given: Optional[Mapping[str, list[Any]]] = None) -> "Results":
        return Results(_table(columns, points, given or {}), json.loads(summary), recipe, warnings,
                       errors, samples, {name: unit for name, unit, *_ in columns},
                       {name: meaning for name, _, meaning, _ in columns},
                       _table(budget, budget_points, given or {}) if budget else None)

    @property
    def ok(self) -> bool:
        """Whether every point succeeded."""
        return not self.errors

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self.table[column]

    def where(self, **wanted: Any) -> NDArray[np.void]:
        """The rows with these values, as in `where(strategy="FS", species="total")`."""
        keep = np.ones(len(self.table), dtype=bool)
        for column, value in wanted.items():
            keep &= _matches(self.table[column], value)
        return self.table[keep]

    def samples(self, kind: str, **wanted: Any) -> list[dict[str, Any]]:
        """Arrays with their labels, as in `samples("profile", strategy="FS", v=0.4)`."""
        return [sample for sample in self._samples
                if all(key in sample and np.all(_matches(sample[key], value))
                       for key, value in {"kind": kind, **wanted}.items())]
