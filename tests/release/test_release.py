"""What was written against a release, or stored by it, still works. Each release wrote its folder in tests/data."""
import csv
import json
import os
import re
import shutil
import subprocess
import sys

import h5py
import pytest
from conftest import PACKAGES, ROOT, needs_extension

STORED = ROOT / "tests/data/release-0.1.0"
SECOND = ROOT / "tests/data/release-0.2.0"
THIRD = ROOT / "tests/data/release-0.4.0"
INTERFACES = {folder.name: json.loads((folder / "interface.json").read_text()) for folder in (STORED, SECOND, THIRD)}
INTERFACE, SECOND_INTERFACE = INTERFACES[STORED.name], INTERFACES[SECOND.name]
each_interface = pytest.mark.parametrize("interface", INTERFACES.values(), ids=INTERFACES)
# The bore of below-zero.h5 began ahead of x = 0, which release 0.4.0 left out. That of steep-segment.h5 has 84 degrees.
SHAPED = [THIRD / f"{name}.h5" for name in ("chain", "nozzle", "extrapolated", "below-zero", "steep-segment")]
TUBE = STORED / "tube.toml"

# Between them these cases give every released key a value that it acts on.
SOLID = {"geometry.outer_diameter": "300um", "wall.conductivity": 15}
ROD = {"geometry.rod_diameter": "50um"}
CASES = [
    {"geometry.diameter": "0.2mm", "geometry.length": "1cm", "geometry.roughness": "1um", "turbulence.model": "sst",
     "fluid.name": "ideal", "fluid.gas_constant": 287, "fluid.gamma": 1.4, "fluid.viscosity": 1.8e-5,
     "fluid.conductivity": 0.026, "fluid.viscous_dissipation": "false", "inlet.p_stg": "2.5bar", "inlet.T_stg": 300,
     "inlet.turbulence_intensity": 0.1, "inlet.length_scale": 0.1, "outlet.pressure": "1atm", "wall.heat_flux": 10,
     "grid.nx": 12, "grid.nr": 20, "grid.uniform": "true", "solver.tolerance": 1e-6, "solver.max_steps": 200},
    {"fluid.name": "liquid", "fluid.density": 1000, "fluid.specific_heat": 4000, "fluid.viscosity": 1e-3,
     "fluid.conductivity": 0.6, "inlet.mass_flow": "1ml/min", "inlet.profile": "developed", "wall.power": "0.1W",
     "wall.heated": "[2mm,8mm]", **ROD, "rod.heat_flux": 10, "rod.heated": "[2mm,8mm]"},
    {"inlet.reynolds": 100, "inlet.dissipation": "hong", "wall.temperature": 310, "wall.slip": "true",
     "wall.momentum_accommodation": 0.9, "wall.thermal_accommodation": 0.9, **ROD, "rod.temperature": 305},
    {"inlet.reynolds": 100, **SOLID, "grid.n_solid": 3, "wall.end_temperature": 300, "wall.outside.temperature": 290,
     "wall.outside.h": 5, "wall.outside.emissivity": 0.3, "wall.outside.natural_convection": "air",
     "wall.outside.pressure": "1atm", "wall.outside.power": "1mW", **ROD, "rod.power": "1mW"},
    {"inlet.reynolds": 100, "wall.outside.boiling_coefficient": 40, "wall.outside.boiling_exponent": 2,
     "wall.outside.saturation_temperature": 299, "wall.outside.heat_flux": 100,
     "fluid.table": ROOT / "tests/data/properties/nitrogen.csv"},
    {"inlet.reynolds": 100, **SOLID, "wall.density": 7900, "wall.specific_heat": 500, "wall.inlet_end_temperature": 300,
     "wall.outlet_end_temperature": 301, "solver.method": "sale", "solver.end_time": "1us", "solver.time_step": "0.1us",
     "solver.start": "guess", "solver.snapshots": 1},
    {"fluid.name": "nitrogen", "fluid.phase": "gas", "inlet.mass_flow": "900sccm", "outlet.pressure": "0barg",
     "inlet.loss_coefficient": 0.5, "turbulence.prandtl": 0.9, "turbulence.transition_reynolds": 3000,
     "units.standard_temperature": 293, "units.standard_pressure": "1bar", "units.atmosphere": "0.98bar"},
    {"inlet.reynolds": 100, "solver.accuracy": "1%"},
    {"inlet.reynolds": 100, "geometry.inlet_diameter": "0.2mm", "geometry.outlet_diameter": "0.15mm",
     "geometry.diameter_scale": 1.1, "geometry.direction": "upward", "geometry.gravity": 1.62, "wall.slip": "kinetic",
     "wall.thermal_creep": 1},
    {"inlet.reynolds": 100, "inlet.mouth": "20um", "geometry.length": 0.01, "grid.nx": 40,
     "geometry.diameter": "[[0,2e-4],[5e-3,2e-4],[5e-3,3e-4],[0.01,3e-4]]"},
]


def rows_of(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def stored_summary(path):
    with h5py.File(path) as file:
        return json.loads(file["summary"][()])


def stored_case(microtube, path):
    with h5py.File(path) as file:
        (microtube.folder / "case.toml").write_bytes(file["case"][()])
    return "case.toml"


def test_every_case_key_is_still_taken(microtube):
    released = {key for interface in INTERFACES.values() for key in interface["case_keys"]}
    assert {key for case in CASES for key in case} == released
    for case in CASES:
        assert microtube.json("run", TUBE, settings=case)["converged"]


@each_interface
def test_every_flag_is_still_there(microtube, interface):
    for command, flags in interface["flags"].items():
        options = microtube(command, "--help").stdout.split("Options")[-1]
        assert set(flags) <= set(re.findall(r"(?<!\S)--?[\w-]+", options)), command


@each_interface
def test_every_template_and_study_keeps_its_name(microtube, interface):
    for command, names in (("new", interface["templates"]), ("validate", interface["studies"])):
        assert set(names) <= set(re.findall(r"^  (\S+)", microtube(command, "--help").stdout, re.MULTILINE))


@each_interface
def test_summary_names_and_axial_columns_keep_their_places(microtube, interface):
    summary = microtube.json("run", TUBE, "-o", "out", settings={"inlet.reynolds": 100, **SOLID, **ROD})
    columns = rows_of(microtube.folder / "out/axial.csv")[0]
    for names, released in ((summary, interface["summary"]), (columns, interface["axial_columns"])):
        assert list(names)[:len(released)] == released


@pytest.mark.parametrize("job", SECOND_INTERFACE["props"])
def test_props_keep_their_names_and_values(microtube, job):
    fluid, T, p = job.split()
    now, then = microtube.json("props", fluid, "--T", T, "--p", p), SECOND_INTERFACE["props"][job]
    assert {name: now[name] for name in then} == pytest.approx(then, rel=1e-9)


@pytest.mark.parametrize("rig", sorted(SECOND.glob("rigs/*.toml")), ids=lambda path: path.stem)
def test_rig_keys_keep_their_meaning(microtube, rig):
    """Between them the rigs have every released key."""
    microtube("reduce", rig.name.split(".")[0], rig, rig.with_suffix(".csv"), "-o", "out.csv")
    for now, then in zip(rows_of(microtube.folder / "out.csv"), rows_of(rig.with_suffix(".reduced")), strict=True):
        numbers = {name: float(cell) for name, cell in then.items() if re.fullmatch(r"-?\d[\d.e+-]*", cell)}
        assert {name: float(now[name]) for name in numbers} == pytest.approx(numbers, rel=1e-5)


@needs_extension
def test_a_script_gets_the_same_answers_from_the_python_package(tmp_path):
    done = subprocess.run([sys.executable, "-B", SECOND / "script.py", SECOND], cwd=tmp_path, capture_output=True,
                          env={**os.environ, "PYTHONPATH": str(PACKAGES)}, text=True, timeout=200)
    assert done.returncode == 0, done.stderr
    now = json.loads(done.stdout)
    for topic, answers in json.loads((SECOND / "script.json").read_text()).items():
        assert now[topic] == [pytest.approx(x, rel=2e-3) if isinstance(x, float) else x for x in answers], topic


@pytest.mark.parametrize("job", INTERFACE["reduce_columns"])
def test_reductions_keep_their_columns(microtube, job):
    method, rig = job.split()
    microtube("reduce", method, ROOT / f"cases/rigs/{rig}.toml", ROOT / f"cases/rigs/{rig}.csv", "-o", "out.csv")
    released = INTERFACE["reduce_columns"][job]
    assert [name for name in rows_of(microtube.folder / "out.csv")[0] if name in released] == released


@pytest.mark.parametrize("path, status", [
    (STORED / "result.h5", 0), (STORED / "checkpoint.h5", 3), (STORED / "snapshot.h5", 3),
    (SECOND / "auto.h5", 0), (SECOND / "reynolds-stress.h5", 0), (SECOND / "accuracy.h5", 0),
    *((path, 0) for path in SHAPED),
], ids=lambda value: getattr(value, "name", ""))
def test_a_stored_state_opens_whole(microtube, path, status):
    now = microtube.json("post", path, "-o", "out", status=status)
    for key, then in stored_summary(path).items():
        if key in ("residual", "mass_imbalance", "energy_imbalance"):
            assert now[key] == pytest.approx(then, rel=1e-6, abs=1e-10), key
        elif key != "warnings":
            assert now[key] == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then), key


def test_a_result_and_a_checkpoint_restart(microtube):
    result = STORED / "result.h5"
    restarted = microtube.json("run", stored_case(microtube, result), "--restart", result)
    assert restarted["Re"] == pytest.approx(stored_summary(result)["Re"], rel=0.01)
    assert restarted["steps"] <= stored_summary(result)["steps"]

    published = {"turbulence.model": "lam-bremhorst"}
    continued = microtube.json("run", TUBE, "--restart", STORED / "checkpoint.h5", settings=published)
    with h5py.File(microtube.folder / "results/tube/result.h5") as now, h5py.File(STORED / "checkpoint.h5") as then:
        assert list(now["convergence/u"][:2]) == list(then["convergence/u"])
    assert continued["Re"] == pytest.approx(float(rows_of(STORED / "sweep/sweep.csv")[1]["Re"]), rel=1e-6)


@pytest.mark.parametrize("name", ["auto.h5", "reynolds-stress.h5", "accuracy.h5"])
def test_a_stored_case_runs_again_from_its_result(microtube, name):
    then = stored_summary(SECOND / name)
    now = microtube.json("run", stored_case(microtube, SECOND / name), "--restart", SECOND / name)
    assert now["turbulence_model"] == then["turbulence_model"]
    assert now["mass_flow"] == pytest.approx(then["mass_flow"], rel=0.02)


@pytest.mark.parametrize("path", SHAPED, ids=lambda path: path.name)
def test_a_shaped_or_extrapolated_result_gives_its_stored_columns_and_restarts(microtube, path):
    microtube("post", path, "-o", "out")
    rows = rows_of(microtube.folder / "out/axial.csv")
    with h5py.File(path) as file:
        for name, then in file["axial"].items():
            assert [float(row[name] or "nan") for row in rows] == pytest.approx(then[()], rel=1e-9, nan_ok=True), name
    assert microtube.json("run", stored_case(microtube, path), "--restart", path)["converged"]


def test_a_bore_that_a_release_cut_at_zero_is_named_and_runs_again_whole(microtube):
    path = THIRD / "below-zero.h5"
    assert "ahead of x = 0, are left out" in microtube("post", path, "-o", "out").stderr
    again = microtube.json("run", stored_case(microtube, path), "--restart", path, settings={"geometry.length": "3mm"})
    assert again["x_throat"] == pytest.approx(1.5e-3)


def test_a_transient_goes_on_from_its_snapshot(microtube):
    snapshot = STORED / "snapshot.h5"
    later = microtube.json("run", stored_case(microtube, snapshot), "--restart", snapshot,
                           settings={"solver.end_time": 2.1e-5})
    assert later["time"] == 2.1e-5
    assert 0 < later["steps"] - stored_summary(snapshot)["steps"] < 100


@pytest.fixture
def sweep(microtube):
    shutil.copytree(STORED / "sweep", microtube.folder / "sweep")
    return lambda *more, **options: microtube("sweep", TUBE, "--vary", "inlet.p_stg=110kPa,250kPa", "--summary-only",
                                              "-o", "sweep", *more, **options)


def test_a_stored_sweep_is_gathered_whole(microtube, sweep):
    assert "answers of microtube 0.1.0" in sweep("--gather").stderr
    gathered, stored = (rows_of(folder / "sweep/sweep.csv") for folder in (microtube.folder, STORED))
    for now, then in zip(gathered, stored, strict=True):
        assert {name: now[name] for name in then} == then


def test_a_sweep_of_the_second_release_is_gathered_whole(microtube):
    shutil.copytree(SECOND / "sweep", microtube.folder / "sweep")
    microtube("sweep", SECOND / "tube.toml", "--vary", "inlet.p_stg=110kPa,250kPa", "-o", "sweep", "--gather",
              settings={"grid.nx": 8, "grid.nr": 10})
    for now, then in zip(*(rows_of(folder / "sweep/sweep.csv") for folder in (microtube.folder, SECOND)), strict=True):
        assert {name: now[name] for name in then} == then


def test_a_resumed_sweep_never_mixes_two_versions(microtube, sweep):
    assert "solved: 1; kept from before: 0" in sweep("--shard", "1/2").stdout
    sweep("--gather", status=3)
    assert [row["status"] for row in rows_of(microtube.folder / "sweep/sweep.csv")] == ["missing", "converged"]
    assert "solved: 1; kept from before: 1" in sweep().stdout
