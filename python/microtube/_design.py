"""Finding the inputs that give target results."""
from __future__ import annotations

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, Mapping, Sequence, Union

from ._case import Case, Changes, as_keys, open_case
from ._errors import warn
from ._files import write_atomically
from ._fit import bounded
from ._result import Result, result_of
from ._values import PathLike, as_typed, keys_with_options


@dataclass(frozen=True, eq=False)
class Design(Result):
    """The run of the designed case. `values` holds the free keys in SI, and `case` is the text of its case file."""

    values: dict[str, float]
    case: str = field(repr=False)

    def write(self, folder: PathLike) -> None:
        """Writes the files that `microtube design` does."""
        super().write(folder)
        write_atomically(Path(folder) / "case.toml", self.case.encode())


def design(case: Case, free: Union[str, Sequence[str], Mapping[str, Any]], target: Mapping[str, Any],
           changes: Changes = None) -> Design:
    """Finds the free keys that give as many targets, such as {"mass_flow": "500 sccm"}. A dict of keys gives bounds.

    A target that cannot be reached raises InputError, with the cause and the nearest value that can.
    """
    keys = [bounded(key, bounds) for key, bounds in keys_with_options(free)]
    targets = [f"{name}={as_typed(name, value)}" for name, value in target.items()]
    solved, values, text = open_case(case, as_keys(changes)).design(keys, targets)
    run = result_of(solved)
    warn(run.summary["warnings"])
    return Design(**{part.name: getattr(run, part.name) for part in fields(run)}, values=dict(values), case=text)
