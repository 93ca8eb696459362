"""The properties of a fluid."""
import json
import math
from typing import Any

import numpy as np

from ._errors import InputError
from ._extension import core
from ._values import PathLike, as_typed, is_gap, nulls_as_nan


def as_objects(values: Any) -> Any:
    """Objects keep texts apart from numbers, and None takes the place of what is masked."""
    return np.array(values.tolist() if hasattr(values, "tolist") else values, dtype=object)


def props(fluid: PathLike, T: Any, p: Any) -> dict[str, Any]:
    """What `microtube props --json` prints, for a built-in fluid, "Ar=0.95,H2=0.05", "coolprop:R134a" or a table.

    Arrays of `T` and `p` are broadcast, and give arrays. A gap in one gives NaN.
    """
    try:
        both = np.broadcast(as_objects(T), as_objects(p))
    except ValueError:
        raise InputError(f"T and p have the shapes {np.shape(T)} and {np.shape(p)}, which do not match") from None
    states = {n: (as_typed("T", temperature), as_typed("p", pressure)) for n, (temperature, pressure) in enumerate(both)
              if not both.shape or not (is_gap(temperature) or is_gap(pressure))}
    if not states:
        raise InputError("T and p hold no state")
    texts = core.properties_json(as_typed("fluid", fluid), list(states.values()))
    found = [nulls_as_nan(json.loads(text)) for text in texts]
    if not both.shape:
        return found[0]
    arrays = {name: np.full(both.shape, math.nan) for name in found[0]}
    for name, array in arrays.items():
        array.flat[list(states)] = [state[name] for state in found]
    return arrays
