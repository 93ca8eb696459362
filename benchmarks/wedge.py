"""Meshes, writes and runs an axisymmetric OpenFOAM case, and finds the time that it took to settle."""
import contextlib
import dataclasses
import math
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

HALF_ANGLE = math.radians(1)
CALCULATED = "calculated; value uniform 0"


@dataclasses.dataclass
class Block:
    """One length of the tube and one band of rings. A grading is the last cell over the first, or `both_ends`."""
    x: tuple[float, float]
    r: tuple[float, float]
    columns: int
    rings: int
    along: float | str
    across: float | str


@dataclasses.dataclass
class Case:
    """The fields are written at each of `outputs`. `files` holds all but the mesh and the controls, by path."""
    solver: str
    blocks: Sequence[Block]
    outputs: range
    files: Mapping[str, str]


@dataclasses.dataclass
class Run:
    folder: Path
    outputs: range
    cpu_seconds: list[float]  # Up to the end of each iteration.

    def read(self, name: str, iteration: int) -> str:
        return (self.folder / str(iteration) / name).read_text()

    def settling(self, history: Mapping[int, Sequence[float]], tolerance: float) -> tuple[float, int]:
        """The CPU seconds and iterations after which all values stay close to the first one of the last output."""
        last = self.outputs[-1]
        final = history[last][0]
        unsettled = [n for n, values in history.items() if any(abs(value / final - 1) > tolerance for value in values)]
        settled = max(unsettled, default=0) + self.outputs.step
        if settled > 0.75 * last:
            raise SystemExit(f"OpenFOAM had not settled well before iteration {last}; it needs more iterations")
        return self.cpu_seconds[settled - 1], settled


def both_ends(first_half: float, second_half: float) -> str:
    return f"((0.5 0.5 {first_half}) (0.5 0.5 {second_half}))"


def graded_widths(cells: int, grading: float) -> list[float]:
    """In units of the first."""
    return [grading ** (i / (cells - 1)) for i in range(cells)]


def mesh(blocks: Sequence[Block]) -> str:
    vertices: dict[str, int] = {}

    def corner(x: float, r: float, side: int) -> int:
        point = f"({x} {r * math.cos(HALF_ANGLE)} {side * r * math.sin(HALF_ANGLE) + 0.0})"
        return vertices.setdefault(point, len(vertices))

    hexes = []
    faces = {"inlet": (0, 4, 7, 3), "outlet": (1, 2, 6, 5), "front": (0, 3, 2, 1), "back": (4, 5, 6, 7)}
    patches = dict.fromkeys(faces, "")
    for block in blocks:
        v = [corner(block.x[east], block.r[north], side) for side in (-1, 1)
             for east, north in ((0, 0), (1, 0), (1, 1), (0, 1))]
        hexes.append(f"hex ({' '.join(map(str, v))}) ({block.columns} {block.rings} 1) "
                     f"simpleGrading ({block.along} {block.across} 1)")
        for name, face in faces.items():
            if {"inlet": block.x[0] == blocks[0].x[0], "outlet": block.x[1] == blocks[-1].x[1]}.get(name, True):
                patches[name] += f"({' '.join(str(v[k]) for k in face)})"
    boundary = (f"{name} {{ type {'patch' if 'let' in name else 'wedge'}; faces ({listed}); }}"
                for name, listed in patches.items())
    return f"""vertices ({' '.join(vertices)}); blocks ({' '.join(hexes)});
        defaultPatch {{ name wall; type wall; }} boundary ({' '.join(boundary)});"""


def schemes(divergences: str) -> str:
    """Second order for momentum, and upwind for whatever `divergences` does not name."""
    return f"""
        ddtSchemes {{ default steadyState; }} gradSchemes {{ default Gauss linear; }}
        divSchemes {{ default bounded Gauss upwind; div(phi,U) bounded Gauss linearUpwind grad(U); {divergences} }}
        laplacianSchemes {{ default Gauss linear orthogonal; }} interpolationSchemes {{ default linear; }}
        snGradSchemes {{ default orthogonal; }} wallDist {{ method meshWave; }}"""


def fixed(value: float | str) -> str:
    return f"fixedValue; value uniform {value}"


def field(dimensions: str, inside: str, inlet: str, outlet: str, wall: str) -> str:
    return f"""dimensions [{dimensions} 0 0 0]; internalField {inside};
        boundaryField {{ inlet {{ type {inlet}; }} outlet {{ type {outlet}; }} wall {{ type {wall}; }}
          "(front|back)" {{ type wedge; }} }}"""


def every(interval: int, iterations: int) -> range:
    return range(interval, iterations + 1, interval)


def write_case(folder: Path, case: Case) -> None:
    controls = f"""
        application {case.solver}; startFrom startTime; startTime 0; stopAt endTime; endTime {case.outputs[-1]};
        deltaT 1; writeControl timeStep; writeInterval {case.outputs.step}; writeFormat ascii; writePrecision 10;"""
    for name, body in {"system/blockMeshDict": mesh(case.blocks), "system/controlDict": controls, **case.files}.items():
        kind = "volVectorField" if name == "0/U" else "volScalarField" if name.startswith("0/") else "dictionary"
        path = folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{body}\n")


@contextlib.contextmanager
def solved(case: Case) -> Iterator[Run]:
    """The run's files last as long as the context. Its time leaves out the meshing."""
    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_case(folder, case)
        for program in ("blockMesh", case.solver):
            run = subprocess.run([program], cwd=folder, env=environment, capture_output=True, text=True)
            if run.returncode:
                raise SystemExit(f"{program} failed:\n{run.stderr[:600]}")
        yield Run(folder, case.outputs, [float(time) for time in re.findall(r"ExecutionTime = (\S+)", run.stdout)])
