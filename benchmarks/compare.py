#!/usr/bin/env python3
"""Times whole runs of microtube, output included, against OpenFOAM and against each other.

The two sides of each ratio take turns, so that a busy spell slows both. A figure is the median over the pairs, with
the lowest and highest in brackets.
"""
import argparse
import csv
import dataclasses
import functools
import json
import os
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from openfoam import Tube, time_openfoam
from openfoam_expansion import time_expansion

CASES = Path(__file__).resolve().parents[1] / "cases" / "hong2012"
RIGS = CASES.parent / "benchmark"
RIG_REPEATS = 3
LARGE = ["grid.nx=640", "grid.nr=125"]
ACCURATE = ["solver.accuracy=0.1%"]
UNION = Tube(diameter=2e-4, length=0.02, step=0.004, p_stg=105e3, heat_flux=2e3, nx=280, nr=35, iterations=2400)


@dataclasses.dataclass
class Cost:
    cpu: float
    wall: float
    megabytes: float


def spread(values: Sequence[float]) -> str:
    return f"{statistics.median(values):.4g} [{min(values):.4g}, {max(values):.4g}]"


def show(label: str, values: Sequence[float]) -> None:
    print(f"  {label:<58}{spread(values)}", flush=True)


class Benchmark:
    def __init__(self, program: str, folder: Path, repeats: int) -> None:
        self.program, self.output, self.repeats = program, folder / "out", repeats
        self.no_grid = folder / "no-grid.toml"
        self.no_grid.write_text(re.sub(r"\[grid\][^[]*", "", (CASES / "case7.toml").read_text()))

    def cost(self, *arguments: str) -> Cost:
        shutil.rmtree(self.output, ignore_errors=True)
        memory = self.output.with_name("memory")
        # A child's own peak memory starts from its parent's, so a small parent has to stand between.
        command = ["/usr/bin/time", "-f", "%M", "-o", str(memory), self.program, *arguments, "-o", str(self.output)]
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        if status:
            raise SystemExit(f"this failed: {' '.join(command[5:])}")
        return Cost(usage.ru_utime + usage.ru_stime, wall, int(memory.read_text()) * 1024 / 1e6)

    def run(self, settings: Sequence[str] = (), case: Path = CASES / "case7.toml",
            threads: int = 1) -> Callable[[], Cost]:
        changes = [word for setting in settings for word in ("--set", setting)]
        return lambda: self.cost("run", str(case), "--threads", str(threads), *changes)

    def sweep(self, count: int, threads: int, *more: str, pressures: str = "299kPa:301kPa") -> Callable[[], Cost]:
        return lambda: self.cost("sweep", str(CASES / "case7.toml"), "--threads", str(threads),
                                 "--vary", f"inlet.p_stg={pressures}:{count}", *more)

    def pairs(self, top: Callable[[], Cost], bottom: Callable[[], Cost], repeats: int = 0) -> list[tuple[Cost, Cost]]:
        return [(top(), bottom()) for _ in range(repeats or self.repeats)]

    def against_case_7(self, label: str, run: Callable[[], Cost]) -> None:
        show(f"CPU time of {label} / case 7", [a.cpu / b.cpu for a, b in self.pairs(run, self.run())])

    def peer(self) -> None:
        runs = {"case 7": self.run(), "case 7 to 0.1 %": self.run(ACCURATE),
                "case 7 with no grid": self.run(case=self.no_grid)}

        def ours() -> dict[str, float]:
            return {label: statistics.median(run().cpu for _ in range(self.repeats)) for label, run in runs.items()}

        rounds, theirs = [ours()], []
        for _ in range(3):
            theirs.append(time_openfoam(Tube()).cpu_seconds)
            rounds.append(ours())
        show("OpenFOAM, case 7, CPU seconds", theirs)
        for label in runs:
            around = [(before[label] + after[label]) / 2 for before, after in zip(rounds, rounds[1:])]
            show(f"microtube, {label}, CPU seconds", around)
            show(f"OpenFOAM / microtube, {label}", [a / b for a, b in zip(theirs, around)])

    def separated(self) -> None:
        run = self.run(case=CASES.parent / "steps" / "union.toml")
        before = [run().cpu for _ in range(3)]
        theirs = time_openfoam(UNION)
        ours = [*before, *(run().cpu for _ in range(3))]
        summary = json.loads((self.output / "summary.json").read_text())
        show("OpenFOAM, a union, CPU seconds", [theirs.cpu_seconds])
        show("OpenFOAM / microtube, a union", [theirs.cpu_seconds / seconds for seconds in ours])
        print(f"  Re is {summary['Re']:.1f}, and OpenFOAM's {theirs.reynolds:.1f}; the jet reattaches at x = "
              f"{summary['x_reattachment']:.4g} m, and OpenFOAM's at {theirs.reattachment:.4g} m")

    def expansion(self) -> None:
        run = self.run(case=RIGS / "expansion.toml")
        before = [run().cpu for _ in range(RIG_REPEATS)]
        theirs = time_expansion()
        ours = [*before, *(run().cpu for _ in range(RIG_REPEATS))]
        summary = json.loads((self.output / "summary.json").read_text())
        show("OpenFOAM, an expansion, CPU seconds", [theirs.cpu_seconds])
        show("microtube, an expansion, CPU seconds", ours)
        show("OpenFOAM / microtube, an expansion", [theirs.cpu_seconds / seconds for seconds in ours])
        print(f"  the pressure drops by {summary['p_in'] - summary['p_exit']:.0f} Pa with "
              f"{summary['turbulence_model']}, and OpenFOAM's by {theirs.pressure_drop:.0f} Pa with SST")

    def rigs(self) -> None:
        units, megabytes = {}, {}
        for rig in sorted(RIGS.glob("*.toml")):
            pairs = self.pairs(self.run(case=rig), self.run(), RIG_REPEATS)
            ratios, peaks = [ours.cpu / unit.cpu for ours, unit in pairs], [ours.megabytes for ours, _ in pairs]
            show(f"CPU time of {rig.stem} / case 7", ratios)
            show("  its peak MB", peaks)
            units[rig], megabytes[rig] = statistics.median(ratios), statistics.median(peaks)
        slowest, largest = max(units, key=units.__getitem__), max(megabytes, key=megabytes.__getitem__)
        show(f"CPU time / case 7, geometric mean of {len(units)} rigs", [statistics.geometric_mean(units.values())])
        show(f"CPU time / case 7, the largest: {slowest.stem}", [units[slowest]])
        show("peak MB, geometric mean", [statistics.geometric_mean(megabytes.values())])
        show(f"peak MB, the largest: {largest.stem}", [megabytes[largest]])
        self.against_machine_limit(f"speed-up on two threads, {slowest.stem}", self.run(case=slowest),
                                   self.run(case=slowest, threads=2), RIG_REPEATS)

    def exits(self) -> None:
        runs = {"a choked pinhole": self.run(case=CASES.parent / "exits" / "pinhole.toml"),
                "the same from 4 bar": self.run(["inlet.p_stg=4bar"], case=CASES.parent / "exits" / "pinhole.toml"),
                "an over-expanded nozzle": self.run(case=CASES.parent / "exits" / "overexpanded.toml")}
        for label, run in runs.items():
            show(f"CPU time of {label} / case 7", [a.cpu / b.cpu for a, b in self.pairs(run, self.run(), RIG_REPEATS)])

    def design(self) -> None:
        """Each against a run of the case that it designs."""
        questions = {
            "the bore for a flow": (self.no_grid, "geometry.diameter", "mass_flow=1e-4"),
            "the heater for a temperature": (self.no_grid, "wall.heat_flux", "T_total_out=380K"),
            "the throat for a thrust": (RIGS / "thruster.toml", "geometry.diameter_scale", "thrust=1N"),
            "pressure and heater": (self.no_grid, "inlet.p_stg wall.heat_flux", "mass_flow=5e-5 T_total_out=350K")}
        designed = self.output.with_name("designed.toml")
        for label, (case, free, targets) in questions.items():
            words = ("design", str(case), "--threads", "1", "--free", *free.split(), "--target", *targets.split())
            self.cost(*words)
            shutil.copy(self.output / "case.toml", designed)
            pairs = self.pairs(functools.partial(self.cost, *words), self.run(case=designed), RIG_REPEATS)
            show(f"CPU time of {label} / one run", [whole.cpu / single.cpu for whole, single in pairs])

    def defaults(self) -> None:
        self.against_case_7("case 7 with no grid", self.run(case=self.no_grid))
        self.against_case_7("case 7 to 0.1 %", self.run(ACCURATE))
        for diameters in (2, 5, 20):
            for model, pressure in (("laminar", "101kPa"), ("auto", "150kPa"), ("sst", "150kPa")):
                tube = [f"geometry.length={400 * diameters}um", f"inlet.p_stg={pressure}", f"turbulence.model={model}",
                        "inlet.length_scale=0.07"]
                self.against_case_7(f"{diameters} diameters, {model}, no grid", self.run(tube, case=self.no_grid))

    def cases(self) -> None:
        for case in (1, 2, 3, 4, 5, 6, 8, 9):
            self.against_case_7(f"case {case}", self.run(case=CASES / f"case{case}.toml"))
        for pressure in ("500kPa", "1MPa", "3MPa"):
            self.against_case_7(f"choked flow from {pressure}", self.run([f"inlet.p_stg={pressure}"]))

    def physics(self) -> None:
        self.against_case_7("real nitrogen", self.run(["fluid.name=nitrogen"]))
        for fluid in ("fluid.name=oxygen", "fluid.mixture=N2=0.95,H2=0.05"):
            pairs = self.pairs(self.run([fluid]), self.run(["fluid.name=nitrogen"]))
            show(f"CPU time of {fluid} / nitrogen", [ours.cpu / nitrogen.cpu for ours, nitrogen in pairs])
        for name, conductivity in (("steel", 16), ("copper", 398)):
            wall = ["geometry.outer_diameter=800um", f"wall.conductivity={conductivity}", "wall.heat_flux=5e3"]
            self.against_case_7(f"a {name} wall", self.run(wall))
        for model in ("auto", "launder-sharma", "sst", "reynolds-stress"):
            self.against_case_7(model, self.run([f"turbulence.model={model}", "inlet.length_scale=0.07"]))

    def shapes(self) -> None:
        self.against_case_7("a taper", self.run(["geometry.inlet_diameter=440um", "geometry.outlet_diameter=360um"]))
        self.against_case_7("a nozzle", self.run(["grid.nr=40"], case=CASES.parent / "bore" / "nozzle.toml"))
        self.against_case_7("a sharp mouth", self.run(["inlet.mouth=sharp"]))

    def size(self) -> None:
        pairs = self.pairs(self.run(LARGE), self.run())
        show("200 x 40, CPU seconds", [small.cpu for _, small in pairs])
        show("200 x 40, peak MB", [small.megabytes for _, small in pairs])
        show("CPU time of 640 x 125 / 200 x 40", [large.cpu / small.cpu for large, small in pairs])
        show("memory of 640 x 125 / 200 x 40", [large.megabytes / small.megabytes for large, small in pairs])
        self.against_case_7("2000 x 40", self.run(["grid.nx=2000"]))
        self.against_case_7("200 x 400", self.run(["grid.nr=400"]))
        huge = self.run(["grid.nx=2000", "grid.nr=400"], threads=2)()
        show("2000 x 400 on two threads, seconds", [huge.wall])
        show("2000 x 400, peak MB", [huge.megabytes])

    def threads(self) -> None:
        for label, grid in (("640 x 125", LARGE), ("200 x 40", list[str]())):
            pairs = self.pairs(self.run(grid), self.run(grid, threads=2))
            show(f"speed-up on two threads at {label}", [one.wall / two.wall for one, two in pairs])
        pairs = self.pairs(self.run(LARGE, threads=4 * (os.cpu_count() or 1)), self.run(LARGE))
        show("time with four threads a core / one thread, 640 x 125", [many.wall / one.wall for many, one in pairs])

    def machine_limit(self) -> float:
        def seconds(programs: int) -> float:
            start = time.perf_counter()
            children = [subprocess.Popen([self.program, "sweep", str(CASES / "case7.toml"), "--threads", "1", "--vary",
                                          "inlet.p_stg=299kPa:301kPa:20",
                                          "-o", tempfile.mkdtemp(dir=self.output.parent)],
                                         stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for _ in range(programs)]
            if any(child.wait() for child in children):
                raise SystemExit("a sweep failed")
            return time.perf_counter() - start

        return 2 * seconds(1) / seconds(2)

    def against_machine_limit(self, label: str, one: Callable[[], Cost], two: Callable[[], Cost], repeats: int) -> None:
        rounds = [(one().wall / two().wall, self.machine_limit()) for _ in range(repeats)]
        show(label, [threads for threads, _ in rounds])
        show("the same for two separate programs, the machine's limit", [programs for _, programs in rounds])

    def seconds_in_python(self) -> float:
        """The mean of ten cases, after a first one."""
        case = str(CASES / "case7.toml")
        script = (f"import microtube, time\nsolve = lambda: microtube.solve({case!r})\n"
                  "solve()\nstart = time.process_time()\nfor _ in range(10): solve()\n"
                  "print((time.process_time() - start) / 10)")
        settings = {"PYTHONPATH": str(Path(self.program).parent / "python"), "OMP_NUM_THREADS": "1"}
        return float(subprocess.check_output(["/usr/bin/python3", "-c", script], env=os.environ | settings))

    def sweeps(self) -> None:
        self.against_machine_limit("throughput on two threads / one, 40 cases", self.sweep(40, 1), self.sweep(40, 2),
                                   self.repeats)
        pairs = self.pairs(self.sweep(10, 1), self.run())
        show("CPU time of a case in a sweep / a single run", [ten.cpu / 10 / single.cpu for ten, single in pairs])
        show("CPU time of a case in Python / a single run",
             [self.seconds_in_python() / self.run()().cpu for _ in range(self.repeats)])
        coarse = ("--set", "grid.nx=50", "--set", "grid.nr=20", "--summary-only")
        pairs = self.pairs(self.sweep(1000, 2, *coarse), self.sweep(100, 2, *coarse), 1)
        show("memory of 1000 cases / 100, at 50 x 20", [many.megabytes / few.megabytes for many, few in pairs])

    def inference(self) -> None:
        case = str(CASES / "case7.toml")
        keys = ["geometry.diameter", "geometry.length", "fluid.gamma", "fluid.viscosity", "fluid.conductivity",
                "inlet.p_stg", "inlet.T_stg", "inlet.loss_coefficient", "outlet.pressure", "wall.heat_flux"]
        self.against_case_7("ten derivatives", lambda: self.cost("sensitivity", case, "--threads", "1", "--by", *keys))
        self.sweep(10, 2, "--set", "inlet.loss_coefficient=0.5", "--set", "geometry.diameter=408um",
                   pressures="200kPa:500kPa")()
        data = self.output.with_name("flows.csv")
        with open(self.output / "sweep.csv", newline="") as table:
            rows = [f"{row['p_stg']},{row['mass_flow']}" for row in csv.DictReader(table)]
        data.write_text("\n".join(["inlet.p_stg,mass_flow", *rows]))
        fit = ("fit", case, str(data), "--free", "geometry.diameter", "inlet.loss_coefficient")
        pairs = self.pairs(lambda: self.cost(*fit), self.run(), 3)
        show("a fit of two unknowns to ten rows, seconds", [whole.wall for whole, _ in pairs])
        show("its CPU time / case 7", [whole.cpu / single.cpu for whole, single in pairs])


def main() -> None:
    parts = ["peer", "separated", "expansion", "rigs", "exits", "defaults", "cases", "physics", "shapes", "size",
             "threads", "sweeps", "inference", "design"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument("--repeats", type=int, default=7)
    arguments = parser.parse_args()
    if set(arguments.parts) - set(parts):
        parser.error(f"choose parts from {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(arguments.program, Path(folder), arguments.repeats)
        for part in arguments.parts or parts:
            print(part, flush=True)
            getattr(benchmark, part)()


if __name__ == "__main__":
    main()
