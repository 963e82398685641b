"""Turns what a user passes into the plain values that the framework takes."""
import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError

_DEEPEST = 16


def plain(value: Any, key: str, depth: int = 0) -> Any:
    """Only dicts, lists, texts, floats and booleans. `key` is for messages."""
    if depth > _DEEPEST:
        raise InputError(f"{key}: nested more than {_DEEPEST} deep")
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, (bool, str)):
        return value
    if isinstance(value, numbers.Real):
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
    if value is None:
        return '""'
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return str(value)  # as a float, a long id would lose digits
    value = plain(value, f"points.{column}")
    if isinstance(value, (float, bool)):
        return _toml(value)
    return '"' + (value if isinstance(value, str) else _toml(value)).replace('"', '""') + '"'


def points_text(points: Any) -> str:
    """Columns by name, a structured array or a list of rows, as a table with tabs."""
    if isinstance(points, np.ndarray) and points.dtype.names:
        points = {name: points[name] for name in points.dtype.names}
    elif isinstance(points, (list, tuple)) and all(isinstance(row, Mapping) for row in points):
        names = dict.fromkeys(name for row in points for name in row)
        points = {name: [row.get(name) for row in points] for name in names}
    if not hasattr(points, "items"):
        raise InputError("points: expected a path, a dict of columns or a list of dicts")
    columns = []
    for name, values in points.items():
        if isinstance(values, (str, Mapping)) or not isinstance(values, Iterable):
            raise InputError(f"points.{name}: expected a value for each point")
        columns.append([_cell(str(name), name)] + [_cell(value, name) for value in values])
    if len({len(column) for column in columns}) > 1:
        raise InputError("points: the columns differ in length")
    return "".join("\t".join(row) + "\n" for row in zip(*columns))
