"""Results as xarray's datasets."""
from __future__ import annotations

import json
from typing import Any, Mapping

from numpy.typing import NDArray
from xarray import Dataset

from ._extension import core
from ._stored import Run
from ._units import MEASURES, unit_of_result
from ._values import Json


def dataset_of_run(run: Run) -> Dataset:
    variables = {}
    for name, values in run.fields.items():
        variables[name] = (("x", "r") if values.ndim == 2 else (name,), values, run.attributes["fields"][name])
    for name in sorted(run.axial.keys() - {"x"}):
        variables[f"{name}_mean" if name in run.fields else name] = (
            ("x",), run.axial[name], run.attributes["axial"][name])
    if run.solid:
        variables["r_solid"] = (("r_solid",), run.solid["r"], run.attributes["solid"]["r"])
        variables["T_solid"] = (("x", "r_solid"), run.solid["T"], run.attributes["solid"]["T"])
        if "radius" in run.solid:
            variables["radius_solid"] = (("x", "r_solid"), run.solid["radius"], run.attributes["solid"]["radius"])
    # NetCDF's attributes can be neither true, false nor null.
    summary = {name: int(value) if isinstance(value, bool) else value for name, value in run.summary.items()
               if value is not None}
    dataset = Dataset(variables, attrs={**summary, "warnings": "\n".join(summary["warnings"]), "case": run.case})
    return dataset.set_coords([name for name in ("radius", "radius_solid") if name in variables])


def dataset_of_sweep(inputs: Mapping[str, NDArray[Any]], results: Mapping[str, NDArray[Any]]) -> Dataset:
    measures = json.loads(core.plot_catalogue())["keys"]
    variables: Json = {}
    for key, values in inputs.items():
        unit = MEASURES.get(measures.get(key)) if values.dtype.kind == "f" else None
        variables[key] = ((key,), values, {"units": unit} if unit else {})
    for name, values in results.items():
        units = {"units": unit_of_result(name)} if values.dtype.kind in "fi" else {}
        variables[name] = (tuple(inputs), values, units)
    return Dataset(variables)
