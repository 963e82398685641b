"""What a call returns."""
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError

_LABELS = {"case", "strategy", "species", "status", "outcome", "level", "message"}
_IDS = {"id", "label", "name"}
_CONTROLS = {code: f"\\x{code:02x}" for code in [*range(32), 127]} | {
    9: "\\t", 10: "\\n", 13: "\\r"}


def _unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    return cell[1:] if re.match(r"""'+ *[-=+@"#]""", cell) else cell


def _column(name: str, cells: list[str], given: list[Any]) -> NDArray[Any]:
    """Numbers wherever that loses nothing: an id such as 007 stays text, as does one given so."""
    texts = {value.strip(" \t\n\r\f\v\xa0").translate(_CONTROLS): value
             for value in given if isinstance(value, str)}
    if texts and "." not in name:
        return np.array([texts.get(cell, cell) for cell in cells], dtype=str)
    lossy = r"-?0\d|\d{16,}$|.*_" + (r"|\+|.*[a-zA-Z]|.*\.\d+0$" if name.lower() in _IDS else "")
    if name not in _LABELS and not any(re.match(lossy, cell) for cell in cells):
        try:
            return np.array([float(cell or "nan") for cell in cells])
        except ValueError:
            pass
    return np.array(cells, dtype=str)


def read_table(text: str, given: Mapping[str, list[Any]]) -> NDArray[np.void]:
    """One of wallflow's .tsv files, as a structured array. `given` are a scan's first columns."""
    header, *rows = ([_unguarded(cell) for cell in line.split("\t")]
                     for line in text.rstrip("\n").split("\n"))
    names = [name or f"column_{n + 1}" for n, name in enumerate(header)]
    inputs = dict(enumerate(given.values()))
    columns = [_column(name, [row[n] for row in rows], inputs.get(n, []))
               for n, name in enumerate(header)]
    table = np.empty(len(rows), [(name, column.dtype) for name, column in zip(names, columns)])
    for name, column in zip(names, columns):
        table[name] = column
    return table


def _matches(value: Any, wanted: Any) -> Any:
    if isinstance(wanted, str):
        return value == wanted
    return np.isclose(value, wanted, rtol=1e-9, atol=0)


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

    @staticmethod
    def _parse(table: str, summary: str, recipe: str, warnings: list[str], errors: list[str],
               samples: list[dict[str, Any]]) -> "Results":
        return Results(read_table(table, {}), json.loads(summary), recipe, warnings, errors,
                       samples)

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


def read_scan(folder: Path, given: Mapping[str, list[Any]]) -> Results:
    if not (folder / "scan.tsv").exists():
        raise InputError(f"{folder}: the scan is unfinished; run it again, or merge its shards")
    try:
        table, summary, recipe, messages = (
            (folder / name).read_text(encoding="utf-8", errors="replace")
            for name in ("scan.tsv", "summary.json", "recipe.toml", "messages.tsv"))
        said = read_table(messages, {})
        warnings, errors = ([f"line {line:.0f}: {message}" for line, level, message in said
                             if level == wanted] for wanted in ("warning", "error"))
        results = Results(read_table(table, given), json.loads(summary), recipe, warnings, errors,
                          [])
        newer = results.summary["format"] > _core.results_format
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(f"{folder}: the scan's files are damaged ({error})") from error
    if newer:
        raise InputError(f"{folder}: this scan is from a newer wallflow")
    return results
