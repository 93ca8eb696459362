#!/usr/bin/env python3
"""The speed baseline: OpenFOAM's rhoSimpleFoam on a heated microtube, by default case 7 of Hong et al. (2012).

OpenFOAM offers Lam-Bremhorst only to its incompressible solvers, so Launder-Sharma stands in. Transonic SIMPLEC with
GAMG was the fastest of a dozen settings; plain SIMPLE oscillates or diverges. The run starts from isothermal
one-dimensional flow, and its time counts up to the iteration after which inflow and outflow stay within 0.1 % of the
final mass flow. Meshing is not counted.
"""
import argparse
import dataclasses
import json
import math
import re

from wedge import CALCULATED, HALF_ANGLE, Block, Case, both_ends, every, field, fixed, graded_widths, schemes, solved

R, GAMMA, MU, LAMBDA, T_STG = 296.7, 1.399, 1.787e-5, 0.026, 300.0
CP = GAMMA * R / (GAMMA - 1)
WRITE_EVERY = 20
BOTH_ENDS, TO_WALL, STRETCHING = both_ends(10, 0.1), 0.1, 30


@dataclasses.dataclass
class Tube:
    diameter: float = 4e-4
    length: float = 0.08
    p_stg: float = 3e5
    p_out: float = 1e5
    heat_flux: float = 1e4
    nx: int = 200
    nr: int = 40
    iterations: int = 1000
    step: float = 0.0  # Where the bore doubles. Such a tube is laminar, and has as many rings again behind it.

    @property
    def columns(self) -> list[int]:
        """Of each length."""
        return [self.nx // 3, self.nx - self.nx // 3] if self.step else [self.nx]


@dataclasses.dataclass
class Timing:
    cpu_seconds: float
    iterations: int
    reynolds: float
    reattachment: float | None


def blocks(tube: Tube) -> list[Block]:
    radius = tube.diameter / 2
    first = Block((0, tube.step or tube.length), (0, radius), tube.columns[0], tube.nr, BOTH_ENDS, TO_WALL)
    if not tube.step:
        return [first]
    jet = Block((tube.step, tube.length), first.r, tube.columns[1], tube.nr, STRETCHING, TO_WALL)
    return [first, jet, dataclasses.replace(jet, r=(radius, 2 * radius), across=BOTH_ENDS)]


def settings(tube: Tube) -> dict[str, str]:
    closure = "laminar;" if tube.step else "RAS; RAS { RASModel LaunderSharmaKE; turbulence on; }"
    return {
        "system/fvSchemes": schemes("div(phid,p) Gauss upwind; div(((rho*nuEff)*dev2(T(grad(U))))) Gauss linear;"),
        "system/fvSolution": f"""
            solvers {{
              p {{ solver GAMG; smoother DILU; tolerance 1e-14; relTol 0.1; maxIter 20; nCellsInCoarsestLevel 50; }}
              "(U|h|k|epsilon)" {{ solver PBiCGStab; preconditioner DILU; tolerance 1e-14; relTol 0.1; }} }}
            SIMPLE {{ nNonOrthogonalCorrectors 0; consistent yes; transonic yes;
              pMin {0.3 * tube.p_out}; pMax {1.2 * tube.p_stg}; }}
            relaxationFactors {{ fields {{ p 1; rho 1; }} equations {{ p 1; U 0.95; h 0.95; "(k|epsilon)" 0.9; }} }}""",
        "constant/turbulenceProperties": f"simulationType {closure}",
        "constant/thermophysicalProperties": f"""
            thermoType {{ type hePsiThermo; mixture pureMixture; transport const; thermo hConst;
              equationOfState perfectGas; specie specie; energy sensibleEnthalpy; }}
            mixture {{ specie {{ molWeight {8314.47 / R}; }} thermodynamics {{ Cp {CP}; Hf 0; }}
              transport {{ mu {MU}; Pr {MU * CP / LAMBDA}; }} }}""",
    }


def isothermal_pressure(tube: Tube) -> str:
    if tube.step:
        narrow = [tube.p_stg + (tube.p_out - tube.p_stg) * (i + 0.5) / tube.columns[0] for i in range(tube.columns[0])]
        values = narrow * tube.nr + [tube.p_out] * (tube.nx - len(narrow)) * 2 * tube.nr
        return f"nonuniform List<scalar> {len(values)} ({' '.join(map(str, values))})"
    half = graded_widths(tube.nx // 2, 10)
    widths = half + half[::-1]
    centres = [(sum(widths[:i]) + width / 2) / sum(widths) for i, width in enumerate(widths)]
    row = " ".join(f"{math.sqrt(tube.p_stg**2 - (tube.p_stg**2 - tube.p_out**2) * x):.8g}" for x in centres)
    return f"nonuniform List<scalar> {tube.nx * tube.nr} ({' '.join([row] * tube.nr)})"


def starting_fields(tube: Tube) -> dict[str, str]:
    resistance = 0.038 * tube.length / tube.diameter + 2 * math.log(tube.p_stg / tube.p_out)
    u = math.sqrt((tube.p_stg**2 - tube.p_out**2) * R * T_STG / resistance) / tube.p_stg
    if tube.step:
        u = (tube.p_stg - tube.p_out) * tube.diameter**2 / (32 * MU * tube.step) / 8  # Roughly, behind the step.
    k = 1.5 * (0.06 * u) ** 2
    epsilon = 0.09**0.75 * k**1.5 / (0.07 * tube.diameter)
    return {
        "0/U": field("0 1 -1 0", f"uniform ({u} 0 0)", f"pressureInletVelocity; value uniform ({u} 0 0)",
                     "zeroGradient", "noSlip"),
        "0/p": field("1 -1 -2 0", isothermal_pressure(tube), f"totalPressure; psi thermo:psi; gamma {GAMMA}; "
                     f"p0 uniform {tube.p_stg}; value uniform {tube.p_stg}", fixed(tube.p_out), "zeroGradient"),
        "0/T": field("0 0 0 1", f"uniform {T_STG}",
                     f"totalTemperature; gamma {GAMMA}; T0 uniform {T_STG}; value uniform {T_STG}", "zeroGradient",
                     f"fixedGradient; gradient uniform {tube.heat_flux / LAMBDA}"),
        "0/k": field("0 2 -2 0", f"uniform {k}", fixed(k), "zeroGradient", fixed(1e-12)),
        "0/epsilon": field("0 2 -3 0", f"uniform {epsilon}", fixed(epsilon), "zeroGradient", fixed(1e-12)),
        "0/nut": field("0 2 -1 0", "uniform 0", CALCULATED, CALCULATED, fixed(0)),
        "0/alphat": field("1 -1 -1 0", "uniform 0", CALCULATED, CALCULATED, fixed(0)),
    }


def mass_flows(fluxes: str) -> list[float]:
    """Through the inlet and the outlet of the whole tube."""
    patches = re.findall(r"(?:inlet|outlet)\s*\{[^(]*\(([^)]*)\)", fluxes)
    return [abs(sum(map(float, values.split()))) * math.pi / HALF_ANGLE for values in patches]


def reattachment(tube: Tube, velocities: str) -> float:
    """Where the flow turns forward again in the outermost ring, whose cells come last."""
    columns = tube.columns[-1]
    cells = re.findall(r"\((\S+) \S+ \S+\)", velocities.split("boundaryField")[0])
    u = [float(value) for value in cells[-columns:]]
    widths = graded_widths(columns, STRETCHING)
    i = max(i for i in range(columns - 1) if u[i] < 0)
    place = sum(widths[:i]) + widths[i] / 2 + (widths[i] + widths[i + 1]) / 2 * u[i] / (u[i] - u[i + 1])
    return tube.step + (tube.length - tube.step) * float(place / sum(widths))


def time_openfoam(tube: Tube) -> Timing:
    case = Case("rhoSimpleFoam", blocks(tube), every(WRITE_EVERY, tube.iterations),
                settings(tube) | starting_fields(tube))
    with solved(case) as run:
        last = run.outputs[-1]
        flows = {n: mass_flows(run.read("phi", n)) for n in run.outputs}
        bubble_end = reattachment(tube, run.read("U", last)) if tube.step else None
    seconds, iterations = run.settling(flows, 1e-3)
    return Timing(seconds, iterations, 4 * flows[last][0] / (math.pi * tube.diameter * MU), bubble_end)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name, value in dataclasses.asdict(Tube()).items():
        parser.add_argument("--" + name.replace("_", "-"), type=type(value), default=value, help=f"default {value}")
    print(json.dumps(dataclasses.asdict(time_openfoam(Tube(**vars(parser.parse_args()))))))


if __name__ == "__main__":
    main()
