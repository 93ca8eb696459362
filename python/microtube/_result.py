"""One solved case."""
from __future__ import annotations

import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Union

import numpy as np

from ._case import Case, Changes, as_keys, open_case
from ._errors import InputError, warn
from ._extension import core
from ._files import Files
from ._values import Array, Json, PathLike, nulls_as_nan

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from xarray import Dataset

    from ._stored import Run


@dataclass(frozen=True, eq=False)
class Result:
    """The names are those of summary.json, axial.csv and result.h5. An undefined number is NaN.

    `fields`, `solid`, `mouth` and `jet` hold the coordinates "x" and "r", and arrays of shape (x, r).
    """

    summary: Json
    axial: dict[str, Array] = field(repr=False)
    fields: dict[str, Array] = field(repr=False)
    solid: dict[str, Array] = field(repr=False)
    _source: Union[core.SolvedCase, Files, Run] = field(repr=False)

    @property
    def converged(self) -> bool:
        return bool(self.summary["converged"])

    @property
    def mouth(self) -> dict[str, Array]:
        """The fields ahead of the inlet, with each cell's "radius". It is empty without a mouth, and needs h5py."""
        return self._stored.mouth

    @property
    def jet(self) -> dict[str, Array]:
        """The same behind the exit, with x from the inlet. It is empty unless the jet was solved."""
        return self._stored.jet

    def write(self, folder: PathLike) -> None:
        """Writes the files that `microtube run` does."""
        if not hasattr(self._source, "write"):
            raise InputError("this result was loaded from files; copy those")
        self._source.write(folder)
        if self.converged:
            (Path(folder) / "checkpoint.h5").unlink(missing_ok=True)

    def to_xarray(self) -> Dataset:
        """The fields and the axial columns, with units. The mean pressure is "p_mean", and so on where names clash."""
        from ._datasets import dataset_of_run
        return dataset_of_run(self._stored)

    def figures(self) -> dict[str, Figure]:
        """Those of `microtube plot`, by name."""
        from .plot import run, style
        return style.by_name(run.figures_of(self._stored))

    def __getstate__(self) -> Json:
        """Without the cache, which would make whoever unpickles it import h5py."""
        return {name: value for name, value in vars(self).items() if name != "_stored"}

    @cached_property
    def _stored(self) -> Run:
        from ._stored import Run
        if isinstance(self._source, Run):
            return self._source
        with TemporaryDirectory() as folder:
            self.write(folder)
            return Run(Path(folder) / "result.h5")


def arrays_of(solved: core.SolvedCase, x: Array, names: dict[str, str]) -> dict[str, Array]:
    arrays = {}
    for name, exported in names.items():
        r, values = map(np.frombuffer, solved.field(exported))
        arrays.update({"x": x, "r": r, name: values.reshape(x.size, r.size)})
    return arrays


def result_of(solved: core.SolvedCase) -> Result:
    axial = {name: np.frombuffer(solved.axial(name)) for name in solved.axial_names()}
    for column in axial.values():
        column[np.isinf(column)] = np.nan
    fluid = {name: name for name in solved.field_names()}
    solid = {name: fluid.pop(f"{name}_solid") for name in ("T", "radius") if f"{name}_solid" in fluid}
    return Result(nulls_as_nan(json.loads(solved.summary_json())), axial, arrays_of(solved, axial["x"], fluid),
                  arrays_of(solved, axial["x"], solid), solved)


def solve(case: Case, changes: Changes = None) -> Result:
    """Solves a case file or a dict of tables. `changes`, such as {"inlet.p_stg": "350 kPa"}, act as --set does.
    They may be a row of a DataFrame.

    Bad input raises InputError. Failing to converge gives a SolverWarning, so ask `converged`.
    """
    result = result_of(open_case(case, as_keys(changes)).solve())
    warn(result.summary["warnings"])
    return result


def load(path: PathLike) -> Result:
    """Reads a result.h5, or the folder of a run."""
    from ._stored import Run
    file = Path(path) / "result.h5" if Path(path).is_dir() else Path(path)
    if not file.exists():
        raise InputError(f"{file}: there is no such file; name the result.h5 of a run, or its folder")
    stored = Run(file)
    warn(stored.summary["warnings"])
    return Result(nulls_as_nan(stored.summary), stored.axial, stored.fields, stored.solid, stored)
