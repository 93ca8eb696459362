"""Reads result.h5."""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import h5py
import numpy as np

from ._errors import InputError
from ._files import reading
from ._values import Array, Json

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Prediction:
    """A correlation's value for the conditions at mid-length."""
    name: str
    gives: str
    value: float
    source: str
    range: str


def read_predictions(path: Path) -> list[Prediction]:
    with reading(path, "run"), h5py.File(path, "r") as file:
        return [Prediction(name, *(group.attrs[key] for key in ("gives", "value", "source", "range")))
                for name, group in file["correlations"].items()]


@dataclass(frozen=True)
class Overview:
    """What the solver found to matter in a case, as text, and the units that the case was written in."""
    kind: str
    lines: list[Json]
    segments: Json
    notes: list[str]
    units: Json

    @property
    def keys(self) -> set[str]:
        return {item["key"] for line in self.lines for item in line["items"]}


def overview_in(file: h5py.File) -> Optional[Overview]:
    """Results of release 0.4 and earlier have none."""
    if "overview" not in file:
        return None
    content = json.loads(file["overview"][()])
    return Overview(*(content[key] for key in ("kind", "lines", "segments", "notes", "units")))


def read_overview(path: Path) -> Optional[Overview]:
    with reading(path, "run"), h5py.File(path, "r") as file:
        return overview_in(file)


def read_outline(restart: h5py.Group) -> Array:
    """The x and the radius of each face of the wall, from the mouth to the exit. The jet's columns are left out."""
    x = restart["x_faces"][()]
    bore = restart["bore"][()] if "bore" in restart else np.full_like(x, restart["r_faces"][-1])
    exit_plane = x[-1 - int(restart.attrs.get("jet_columns", 0))]
    return np.column_stack([x, bore])[:int(np.searchsorted(x, exit_plane)) + 1]


def read_arrays(file: h5py.File, group: str) -> dict[str, Array]:
    return {name: dataset[()] for name, dataset in file[group].items()}


def read_attributes(file: h5py.File, group: str) -> dict[str, dict[str, str]]:
    return {name: {key: dataset.attrs[key] for key in ("units", "long_name")} for name, dataset in file[group].items()}


class Run:
    def __init__(self, path: Path):
        with reading(path, "run"), h5py.File(path, "r") as file:
            if file.attrs["format_version"] > FORMAT_VERSION:
                raise InputError(f"{path}: this result has a newer format; use a newer microtube")
            self.case: str = file["case"][()].decode(errors="replace")
            self.summary: dict[str, Any] = json.loads(file["summary"][()])
            self.overview = overview_in(file)
            self.fields = read_arrays(file, "fields")
            self.axial = read_arrays(file, "axial")
            self.convergence = read_arrays(file, "convergence")
            self.solid = read_arrays(file, "solid") if "solid" in file else {}
            self.mouth = read_arrays(file, "mouth") if "mouth" in file else {}
            self.jet = read_arrays(file, "jet") if "jet" in file else {}
            self.corners = {name.removesuffix("_corners"): array[..., :2]
                            for name, array in read_arrays(file, "paraview").items() if name.endswith("_corners")}
            self.attributes = {group: read_attributes(file, group) for group in ("fields", "axial", "solid")
                               if group in file}
            self.r_faces: Array = file["restart/r_faces"][()]
            self.outline = read_outline(file["restart"])
            self.length = float(self.outline[-1, 0])
            self.bore: Array = self.outline[int(np.searchsorted(self.outline[:, 0], 0, side="right")) - 1:]
            self.outer_radius = float(file["restart/solid_faces"][-1] if self.solid else self.r_faces[-1])
        self.predictions = read_predictions(path)

    @property
    def is_annulus(self) -> bool:
        return bool(self.r_faces[0] > 0)

    @property
    def varies(self) -> bool:
        return "radius" in self.fields

    @property
    def steps(self) -> list[float]:
        return [float(x) for x in self.bore[1:, 0][np.diff(self.bore[:, 0]) == 0]]

    def defines(self, column: str) -> bool:
        return column in self.axial and bool(np.isfinite(self.axial[column]).any())
