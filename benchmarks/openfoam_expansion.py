"""The baseline behind a step: OpenFOAM's simpleFoam on cases/benchmark/expansion.toml, without its heating.

It uses SST, resolved to the wall on 16 600 cells, and SIMPLEC with GAMG; the relaxation was the fastest of three
settings. The time counts up to the iteration after which the pressure on the axis at the inlet stays within 0.5 % of
its final value.
"""
import dataclasses
import itertools
import math

from wedge import CALCULATED, Block, Case, both_ends, every, field, fixed, graded_widths, schemes, solved

NARROW, WIDE, STEP, LENGTH = 2e-3, 5e-3, 0.06, 0.26
DENSITY, NU, REYNOLDS = 996.7, 8.57e-7, 4e4  # Water at 300 K and 5 bar.
INTENSITY, LENGTH_SCALE = 0.1, 0.07  # microtube's defaults.
ITERATIONS, WRITE_EVERY = 1600, 50
TO_WALL, STRETCHING = 0.01, 150
FEED = Block((0, STEP), (0, NARROW / 2), 100, 40, both_ends(10, 0.01), TO_WALL)
JET = Block((STEP, LENGTH), FEED.r, 180, FEED.rings, STRETCHING, TO_WALL)
BUBBLE = Block(JET.x, (NARROW / 2, WIDE / 2), JET.columns, 30, STRETCHING, both_ends(60, 0.02))

SETTINGS = {
    "system/fvSchemes": schemes("div((nuEff*dev2(T(grad(U))))) Gauss linear;"),
    "system/fvSolution": """
        solvers {
          p { solver GAMG; smoother DIC; tolerance 1e-14; relTol 0.1; maxIter 20; }
          "(U|k|omega)" { solver PBiCGStab; preconditioner DILU; tolerance 1e-14; relTol 0.1; } }
        SIMPLE { nNonOrthogonalCorrectors 0; consistent yes; }
        relaxationFactors { equations { U 0.99; "(k|omega)" 0.95; } }""",
    "constant/turbulenceProperties": "simulationType RAS; RAS { RASModel kOmegaSST; turbulence on; }",
    "constant/transportProperties": f"transportModel Newtonian; nu {NU};",
}


@dataclasses.dataclass
class Timing:
    cpu_seconds: float
    iterations: int
    pressure_drop: float


def starting_fields() -> dict[str, str]:
    u = REYNOLDS * NU / NARROW
    k = 1.5 * (INTENSITY * u) ** 2
    omega = math.sqrt(k) / (0.09**0.25 * LENGTH_SCALE * NARROW)
    return {
        "0/U": field("0 1 -1 0", f"uniform ({u} 0 0)", fixed(f"({u} 0 0)"), "zeroGradient", "noSlip"),
        "0/p": field("0 2 -2 0", "uniform 0", "zeroGradient", fixed(0), "zeroGradient"),
        "0/k": field("0 2 -2 0", f"uniform {k}", fixed(k), "zeroGradient", fixed(1e-12)),
        "0/omega": field("0 0 -1 0", f"uniform {omega}", fixed(omega), "zeroGradient",
                         f"omegaWallFunction; value uniform {omega}"),
        "0/nut": field("0 2 -1 0", "uniform 0", CALCULATED, CALCULATED, "nutLowReWallFunction; value uniform 0"),
    }


def inlet_pressures(kinematic: str) -> list[float]:
    """In Pa above the outlet, from the axis outward. The feed's cells come first, ring by ring."""
    cells = kinematic.split("(")[1].split()
    return [DENSITY * float(cells[ring * FEED.columns]) for ring in range(FEED.rings)]


def inlet_mean(values: list[float]) -> float:
    radii = [0.0, *itertools.accumulate(graded_widths(FEED.rings, TO_WALL))]
    return sum(value * (outer**2 - inner**2) for value, inner, outer in zip(values, radii, radii[1:])) / radii[-1]**2


def time_expansion() -> Timing:
    case = Case("simpleFoam", [FEED, JET, BUBBLE], every(WRITE_EVERY, ITERATIONS), SETTINGS | starting_fields())
    with solved(case) as run:
        pressures = {n: inlet_pressures(run.read("p", n)) for n in run.outputs}
    seconds, iterations = run.settling({n: rings[:1] for n, rings in pressures.items()}, 5e-3)
    return Timing(seconds, iterations, inlet_mean(pressures[run.outputs[-1]]))
