"""Turns what a user passes into the plain values that the framework takes."""
import json
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from ._errors import InputError

_DEEPEST = 16


# A pandas Series is a list of values, except under these keys, which take names too.
_TABLES = ("parameters", "particles", "couplings")


def table(value: Any, key: str) -> dict[str, Any]:
    """From a mapping, a pandas Series or one row of a structured array."""
    if isinstance(value, np.void) and value.dtype.names:
        value = {name: value[name] for name in value.dtype.names}
    if not hasattr(value, "items"):
        raise InputError(f"{key}: expected a dict, but found a {type(value).__name__}")
    items = list(value.items())
    if len(dict(items)) < len(items):
        raise InputError(f"{key}: a key is there twice")
    return dict(plain(dict(items), key))


def plain(value: Any, key: str, depth: int = 0) -> Any:
    """Only dicts, lists, texts, floats and booleans. `key` is for messages."""
    if depth > _DEEPEST:
        raise InputError(f"{key}: nested more than {_DEEPEST} deep")
    if key.endswith(_TABLES) and hasattr(value, "items"):
        value = dict(value.items())
    elif hasattr(value, "tolist"):  # NumPy's and pandas' arrays and numbers
        value = value.tolist()
    if isinstance(value, (bool, str)):
        return value
    if isinstance(value, (numbers.Real, Decimal)):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        if not all(isinstance(name, str) for name in value):
            raise InputError(f"{key}: every key must be a text")
        return {name: plain(item, f"{key}.{name}", depth + 1) for name, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(item, key, depth + 1) for item in value]
    hint = "; pass a function as potential=" if callable(value) else ""
    raise InputError(f"{key}: a recipe cannot hold a {type(value).__name__}{hint}")


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def _cell(value: Any, column: str) -> str:
    if value is None or type(value).__name__ == "NAType":  # pandas' missing value
        return '""'
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return str(value)  # as a float, a long id would lose digits
    value = plain(value, f"points.{column}")
    if isinstance(value, (float, bool)):
        return _toml(value)
    return '"' + (value if isinstance(value, str) else _toml(value)).replace('"', '""') + '"'


def columns_of(points: Any) -> dict[str, list[Any]]:
    """From columns by name, a DataFrame, a structured array or a list of rows."""
    if hasattr(points, "columns") and any(getattr(getattr(points, "index", None), "names", [])):
        points = points.reset_index()  # an index with a name is a column too
    if isinstance(points, np.ndarray) and points.dtype.names:
        points = {name: points[name] for name in points.dtype.names}
    elif isinstance(points, (list, tuple)) and all(isinstance(row, Mapping) for row in points):
        names = dict.fromkeys(name for row in points for name in row)
        points = {name: [row.get(name) for row in points] for name in names}
    if not hasattr(points, "items"):
        raise InputError("points: expected a path, a dict of columns or a list of dicts")
    columns: dict[str, list[Any]] = {}
    for name, values in points.items():
        if isinstance(values, (str, Mapping)) or not isinstance(values, Iterable):
            raise InputError(f"points.{name}: expected a value for each point")
        if str(name) in columns:
            raise InputError(f"points: two columns are named {name!r}")
        columns[str(name)] = list(values)
    if len({len(column) for column in columns.values()}) > 1:
        raise InputError("points: the columns differ in length")
    return columns


def points_text(columns: dict[str, list[Any]]) -> str:
    """As a table with tabs."""
    cells = [[_cell(value, name) for value in [name, *values]] for name, values in columns.items()]
    rows = list(zip(*cells))
    for number, row in enumerate(rows[1:], 1):
        if not any(cell.strip('" ') for cell in row):  # the reader would skip it
            raise InputError(f"points: point {number} has no values")
    return "".join("\t".join(row) + "\n" for row in rows)
