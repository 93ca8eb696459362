"""Chooses which of a sweep's results are shown, and in which units."""
from functools import cached_property
from typing import Optional, Sequence

import numpy as np

from .._stored import Overview
from .catalogue import Catalogue
from .display_units import DisplayUnits
from .quantities import Quantity, of_result
from .relevance import LEAST_DISCHARGE, LEAST_HEAT, RESTRICTIONS, SLOW_FLOW, UNHEATED
from .style import Array
from .sweep_table import SweepTable, column

# The results that may be shown, in their order, with their measures.
MEASURES = {
    "mass_flow": "mass flow", "discharge_coefficient": "", "thrust": "force", "specific_impulse": "time",
    "thrust_coefficient": "", "pressure_drop": "pressure", "p_stg": "pressure", "p_exit": "pressure", "Re": "",
    "Re_throat": "", "Ma_out": "", "x_mach_disk": "diameter", "x_separation": "length", "x_reattachment": "length",
    "residence_time": "time", "f_f_mid": "", "heat_rate": "power", "Nu_mid": "", "zeta_total_out": "", "zeta_out": "",
    "T_wall_out": "temperature", "T_total_out": "temperature", "T_total_expanded": "temperature",
}
OF_A_RESTRICTION = {"discharge_coefficient", "thrust", "Re_throat"}
OF_A_NOZZLE = {"specific_impulse", "thrust_coefficient", "x_separation"}
OF_A_TUBE = {"f_f_mid", "residence_time"}
OF_HEATING = {"heat_rate", "Nu_mid", "zeta_total_out", "zeta_out", "T_wall_out", "T_total_out"}
OF_FAST_FLOW = {"Ma_out", "zeta_total_out", "zeta_out"}
INPUTS = {"mass_flow": "inlet.mass_flow", "p_stg": "inlet.p_stg", "p_exit": "outlet.pressure",
          "Re": "inlet.reynolds"}

LEAST_CHANGE = 1e-4  # Relative. A smaller one is within the error of the grids.


def changes(values: Array) -> bool:
    values = values[np.isfinite(values)]
    return bool(values.size and np.ptp(values) > LEAST_CHANGE * np.abs(values).max())


class SweepResults:
    def __init__(self, table: SweepTable, overviews: Sequence[Optional[Overview]], catalogue: Catalogue):
        self.table, self.catalogue = table, catalogue
        self.units = DisplayUnits(overviews)
        self.kinds = {overview.kind for overview in overviews if overview} or {self._likely_kind()}
        self.headlines = {key for overview in overviews if overview for key in overview.keys}

    def values(self, name: str) -> Array:
        return column(self.table.converged, name)

    @property
    def has_tubes(self) -> bool:
        return not self.kinds <= set(RESTRICTIONS)

    @property
    def is_heated(self) -> bool:
        flow = np.abs(self.values("mass_flow"))
        return bool(flow.any() and (np.abs(self.values("heat_rate")) > LEAST_HEAT * flow).any())

    @property
    def has_nusselt_number(self) -> bool:
        return self.is_heated and not (self.headlines and self.kinds <= set(UNHEATED))

    @cached_property
    def names(self) -> list[str]:
        """The flow and a restriction's discharge coefficient stay even if constant, since that shows choking."""
        defined = [name for name in MEASURES if np.isfinite(self.values(name)).any() and name not in self._idle()]
        shown = {name for name in defined if changes(self.values(name)) and not self._is_given(name)}
        if not shown & {"pressure_drop", "p_stg"}:  # Otherwise the flow was given, and the pressure is the answer.
            shown.add("mass_flow")
        return [name for name in defined if name in shown or name == "discharge_coefficient"]

    def quantity(self, name: str) -> Quantity:
        symbol = of_result(name).symbol
        if name == "pressure_drop":
            return self.units.pressure_difference(symbol, self.values(name))
        return self.units.quantity(symbol, MEASURES[name], self.values(name))

    def quantity_of_key(self, key: str) -> Quantity:
        measure = self.catalogue.measures.get(key, "")
        if measure == "length" and key != "geometry.length":
            measure = "diameter" if key.endswith(("diameter", "radius")) else "small length"
        return self.units.quantity(self.catalogue.quantity(key).symbol, measure, column(self.table.rows, key))

    def _idle(self) -> set[str]:
        """The results that mean nothing for these cases."""
        unless = [(OF_A_RESTRICTION, not self.kinds.isdisjoint(RESTRICTIONS)), (OF_A_NOZZLE, "nozzle" in self.kinds),
                  (OF_A_TUBE, self.has_tubes), ({"T_total_expanded"}, "expansion" in self.kinds),
                  ({"Nu_mid"}, self.has_nusselt_number), (OF_FAST_FLOW, (self.values("Ma_out") > SLOW_FLOW).any())]
        idle = {name for names, matter in unless if not matter for name in names}
        if not self.has_tubes and np.isfinite(self.values("Re_throat")).all():
            idle.add("Re")
        idle -= self.headlines & (OF_A_RESTRICTION | OF_A_NOZZLE | {"T_total_expanded"})
        return idle if self.is_heated else idle | OF_HEATING

    def _is_given(self, name: str) -> bool:
        """Whether the result only repeats what was varied."""
        if name == "pressure_drop":
            return self._is_given("p_stg") or not changes(self.values("p_stg"))
        return name in INPUTS and bool(np.allclose(self.values(name), self.values(INPUTS[name]), rtol=1e-3, atol=0))

    def _likely_kind(self) -> str:
        """For a sweep that kept only its summaries."""
        discharge = self.values("discharge_coefficient")
        if not (discharge > LEAST_DISCHARGE).any():
            return "tube"
        return "nozzle" if (self.values("Ma_out") > 1.2).any() else "orifice"
