"""Which figures and results mean something for a case."""
import numpy as np

from .._stored import Run
from .tube_axis import joints

RESTRICTIONS = ("orifice", "nozzle")  # The kinds of case whose flow is set by a throat, not by wall friction.
UNHEATED = ("tube", "expansion")  # Any heat that these exchange comes from the flow itself.
LEAST_WARMING = 0.01  # In kelvin. No rig resolves less.
LEAST_HEAT = 1e-3  # In J/kg, which warms any fluid by about a microkelvin. Less is round-off.
LEAST_DISCHARGE = 0.55  # Wall friction keeps a tube's discharge coefficient below a sharp orifice's 0.6.
SHORTEST_TUBE = 10  # In diameters.
SLOW_FLOW = 0.1  # Below this Mach number the dynamic temperature is a fraction of a kelvin.


def has_wall_friction(run: Run) -> bool:
    """A friction factor describes a length of tube, which an orifice and a nozzle lack."""
    if run.overview and run.overview.kind in RESTRICTIONS:
        return False
    ends = joints(run)
    hydraulic_diameters = 2 * (np.interp((ends[1:] + ends[:-1]) / 2, *run.bore.T) - run.r_faces[0])
    return run.defines("f_f") and bool((np.diff(ends) >= SHORTEST_TUBE * hydraulic_diameters).any())


def exchanges_heat(run: Run) -> bool:
    """Whether a surface heats or cools the fluid, and differs measurably from it in temperature."""
    if run.overview and (run.overview.kind in UNHEATED or "heat_rate" not in run.overview.keys):
        return False
    return any(run.defines(nusselt) and np.nanmax(np.abs(run.axial[surface] - run.axial["T_bulk"])) > LEAST_WARMING
               for nusselt, surface in (("Nu", "T_wall"), ("Nu_rod", "T_rod")))


def changes_temperature(run: Run) -> bool:
    values = np.concatenate([run.fields["T"].ravel(), run.axial["T_wall"]])
    values = values[np.isfinite(values)]
    return bool(values.size and np.ptp(values) > LEAST_WARMING)


def is_fast(run: Run) -> bool:
    return run.defines("Ma") and bool(np.nanmax(run.axial["Ma"]) > SLOW_FLOW)


def is_compressible(run: Run) -> bool:
    """Otherwise the Mach number says nothing. Only a gas has a Knudsen number."""
    return is_fast(run) or run.defines("Kn") and bool(np.nanmax(run.axial["Ma"]) > 0)
