"""Chooses the unit of an axis: the one that the case was written in, or else one that suits the values."""
import re
from dataclasses import replace
from typing import Optional, Sequence, Union

import numpy as np

from .._stored import Overview, Run
from .._values import Array, Json
from .quantities import UNITS, Quantity

Values = Union[float, Array]

LENGTHS = {"µm": 1e-6, "mm": 1e-3, "m": 1}
# The units of each measure, in rising order, with their sizes in SI.
LADDERS: dict[str, dict[str, float]] = {
    "length": LENGTHS, "diameter": LENGTHS, "small length": LENGTHS,
    "pressure": {"Pa": 1, "kPa": 1e3, "MPa": 1e6},
    "mass flow": {"pg/s": 1e-15, "ng/s": 1e-12, "µg/s": 1e-9, "mg/s": 1e-6, "g/s": 1e-3, "kg/s": 1},
    "power": {"µW": 1e-6, "mW": 1e-3, "W": 1, "kW": 1e3}, "force": {"nN": 1e-9, "µN": 1e-6, "mN": 1e-3, "N": 1},
    "time": {"µs": 1e-6, "ms": 1e-3, "s": 1},
}
SPELLINGS = {"um": "µm", "micron": "µm", "degC": "°C", "C": "°C", "degF": "°F", "F": "°F"}


def readable(symbol: str, measure: str, values: Values) -> Quantity:
    """In the largest unit in which the largest value is at least 1."""
    if measure not in LADDERS:
        return Quantity(symbol, *UNITS.get(measure, ("", 1)))
    largest = np.abs(np.nan_to_num(values)).max(initial=0) or 1
    ladder = LADDERS[measure]
    name = [name for index, (name, size) in enumerate(ladder.items()) if index == 0 or size <= largest][-1]
    return Quantity(symbol, name, 1 / ladder[name])


def agree(first: Json, second: Optional[Json]) -> bool:
    return second is not None and all(np.isclose(first[key], second[key], rtol=1e-9, atol=0)
                                      for key in ("factor", "offset"))


class DisplayUnits:
    def __init__(self, overviews: Sequence[Optional[Overview]] = ()):
        """A stated unit serves only if it is the same in every run. The mass in 1 sccm depends on the gas."""
        stated = [overview.units for overview in overviews if overview] or [{}]
        self.stated = {measure: unit for measure, unit in stated[0].items()
                       if all(agree(unit, other.get(measure)) for other in stated)}

    def quantity(self, symbol: str, measure: str, values: Values) -> Quantity:
        if measure not in self.stated:
            return readable(symbol, measure, values)
        unit = self.stated[measure]
        name = SPELLINGS.get(unit["name"], unit["name"]).replace("/m2", "/m²").replace("/cm2", "/cm²")
        return Quantity(symbol, name, 1 / unit["factor"], unit["offset"])

    def pressure_difference(self, symbol: str, values: Values) -> Quantity:
        """A difference of gauge pressures has no offset, and its unit loses the gauge's mark."""
        quantity = self.quantity(symbol, "pressure", values)
        if not quantity.zero:
            return quantity
        return replace(quantity, zero=0, unit=re.sub(r" *(\(g\)|\(gauge\)|gauge|g)$", "", quantity.unit, flags=re.I))


def in_units_of(run: Run, symbol: str, measure: str, values: Values) -> Quantity:
    return DisplayUnits([run.overview]).quantity(symbol, measure, values)


def radius_of(run: Run) -> Quantity:
    return in_units_of(run, "$r$", "diameter", run.bore[:, 1])


def temperature_of(run: Run) -> Quantity:
    return in_units_of(run, "$T$", "temperature", run.axial["T_bulk"])
