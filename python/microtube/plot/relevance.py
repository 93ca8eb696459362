"""Which figures and results mean something for a case."""
import numpy as np
from numpy.typing import NDArray

from .._stored import Run
from .tube_axis import joints

RESTRICTIONS = ("orifice", "nozzle")  # The kinds of case whose flow is set by a throat, not by wall friction.
UNHEATED = ("tube", "expansion")  # Any heat that these exchange comes from the flow itself.
LEAST_WARMING = 0.1  # In kelvin. Less is not worth a figure, unless heating is the point of the case.
ROUND_OFF = 1e-6  # In kelvin.
LEAST_HEAT = 1e-3  # In J/kg, which warms any fluid by about a microkelvin. Less is round-off.
LEAST_DISCHARGE = 0.55  # Wall friction keeps a tube's discharge coefficient below a sharp orifice's 0.6.
SHORTEST_TUBE = 10  # In diameters.
SLOW_FLOW = 0.1  # Below this Mach number the dynamic temperature is a fraction of a kelvin.


def is_restriction(run: Run) -> bool:
    return run.overview is not None and run.overview.kind in RESTRICTIONS


def in_long_segment(run: Run) -> NDArray[np.bool_]:
    """Of each column."""
    ends = joints(run)
    hydraulic_diameters = 2 * (np.interp((ends[1:] + ends[:-1]) / 2, *run.bore.T) - run.r_faces[0])
    is_long = np.diff(ends) >= SHORTEST_TUBE * hydraulic_diameters
    return np.asarray(is_long[np.searchsorted(ends[1:-1], run.axial["x"])])


def has_wall_friction(run: Run) -> bool:
    """A friction factor describes a length of tube, which an orifice and a nozzle lack."""
    return not is_restriction(run) and run.defines("f_f") and bool(in_long_segment(run).any())


def exchanges_heat(run: Run) -> bool:
    """Whether a surface heats or cools the fluid, and differs from it in temperature."""
    least = ROUND_OFF
    if run.overview and run.overview.kind != "heated tube":
        if run.overview.kind in UNHEATED or "heat_rate" not in run.overview.keys:
            return False
        least = LEAST_WARMING
    return any(run.defines(nusselt) and np.nanmax(np.abs(run.axial[surface] - run.axial["T_bulk"])) > least
               for nusselt, surface in (("Nu", "T_wall"), ("Nu_rod", "T_rod")))


def changes_temperature(run: Run) -> bool:
    values = np.concatenate([run.fields["T"].ravel(), run.axial["T_wall"]])
    values = values[np.isfinite(values)]
    return exchanges_heat(run) or bool(values.size and np.ptp(values) > LEAST_WARMING)


def is_fast(run: Run) -> bool:
    return run.defines("Ma") and bool(np.nanmax(run.axial["Ma"]) > SLOW_FLOW)


def is_compressible(run: Run) -> bool:
    """Otherwise the Mach number says nothing. Only a gas has a Knudsen number."""
    return is_fast(run) or run.defines("Kn") and bool(np.nanmax(run.axial["Ma"]) > 0)
