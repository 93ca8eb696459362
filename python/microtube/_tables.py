"""pandas' and NumPy's tables as rows for the solver's table reader. Neither pandas nor xarray is imported."""
from __future__ import annotations

import math
from typing import Any, Mapping, Sequence, Union

import numpy as np

from ._errors import InputError
from ._extension import core
from ._values import as_list, as_typed, is_gap, is_number

Cell = Union[str, float]
Columns = list[tuple[Any, list[Any]]]


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "index")


def is_series(value: object) -> bool:
    return hasattr(value, "to_frame") and hasattr(value, "items")


def has_fields(value: object) -> bool:
    return isinstance(value, (np.ndarray, np.void)) and value.dtype.names is not None


def is_row(value: Any) -> bool:
    """A series of named values, or one record of an array."""
    if is_series(value):
        return all(isinstance(name, (str, tuple)) for name in value.index)
    return has_fields(value) and value.ndim == 0


def index_columns(frame: Any) -> Columns:
    """A nameless index counts only if it holds labels, of which one may be "Mean"."""
    levels = [(name, list(frame.index.get_level_values(n))) for n, name in enumerate(frame.index.names)]
    return [("" if name is None else name, values) for name, values in levels
            if (any(isinstance(value, str) for value in values) if name is None else name not in frame.columns)]


def columns_of(data: Any) -> Columns:
    if hasattr(data, "to_dataframe"):
        data = data.to_dataframe()
    if is_series(data):
        data = data.to_frame().T if is_row(data) else data.to_frame()
    if is_frame(data):
        return index_columns(data) + [(name, list(values)) for name, values in data.items()]
    if has_fields(data):
        return [(name, list(np.ma.ravel(data[name]))) for name in data.dtype.names]
    if isinstance(data, Sequence) and data and all(isinstance(row, Mapping) for row in data):
        data = {name: [row.get(name) for row in data] for name in dict.fromkeys(key for row in data for key in row)}
    if not hasattr(data, "items"):
        raise InputError("the data must be the path of a table, a DataFrame, or a dict of columns")
    return [(name, as_list(name, values)) for name, values in data.items()]


def as_cell(value: Any) -> Cell:
    """A date or any other object is passed on as its text, and is refused only if its column is used."""
    if is_gap(value):
        return ""
    if is_number(value) and math.isfinite(value):
        return float(value)
    try:
        return str(value) if isinstance(value, (np.datetime64, np.timedelta64)) else as_typed("", value)
    except InputError:
        return str(value)


def rows_of(columns: Columns) -> list[list[Cell]]:
    """A heading of several levels, such as a name and its unit, takes a row for each."""
    lengths = {name: len(values) for name, values in columns}
    if len(set(lengths.values())) > 1:
        raise InputError(f"the data's columns differ in length: {lengths}; fill the gaps with None")
    names = [name if isinstance(name, tuple) else (name,) for name, _ in columns]
    depth = max(map(len, names), default=0)
    headings: list[list[Cell]] = [
        ["" if str(part).startswith("Unnamed: ") else str(part) for part in (*name, *[""] * depth)[:depth]]
        for name in names]
    cells = [heading + [as_cell(value) for value in values] for heading, (_, values) in zip(headings, columns)]
    return [list(row) for row in zip(*cells)]


def as_profile(key: str, value: Any) -> Any:
    """A table, or a series over x, as pairs that the solver reads. Any other value is returned as it is."""
    if is_series(value) and (value.index.name is not None or value.index.dtype.kind == "f"):
        index = "x" if value.index.name is None else value.index.name
        value = value.rename_axis(index).to_frame("value" if value.name is None else value.name)
    if not is_frame(value) and not has_fields(value):
        return value
    if is_frame(value) and list(value.columns) in ([0, 1], [0, 1, 2]):
        return value.to_numpy()
    return core.profile(key, rows_of(columns_of(value)))
