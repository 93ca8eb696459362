"""`run`, `post`, `refine` and `validate`, as users call them."""
import csv
import json
import math
import os
import re
import resource
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest
from conftest import on_a_terminal

SMALL = {"grid.nx": 40, "grid.nr": 24}
SLOW = {**SMALL, "solver.method": "sale", "solver.end_time": "3ms", "solver.start": "guess"}
OUTPUTS = ["axial.csv", "result.h5", "result.xmf", "summary.json"]
COLUMNS = ("x,p,Re,Ma,f_d,f_f,q_wall,T_wall,T_bulk,T_dynamic,T_total,Nu,X_star,T_wall_incompressible,zeta,"
           "y_plus").split(",")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def axial(folder):
    with open(folder / "axial.csv") as file:
        return list(csv.DictReader(file))


def state(path):
    with h5py.File(path) as file:
        return file["restart/state"][:]


def wait_for(path):
    deadline = time.monotonic() + 60
    while not path.exists():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def earlier(microtube, tmp_path):
    microtube("run", microtube.case7, "-o", "out", settings=SMALL)
    return contents(tmp_path / "out")


def test_a_run_writes_its_four_files_with_the_papers_definitions(microtube, tmp_path):
    summary = microtube.json("run", microtube.case7, "-o", "out")
    assert sorted(os.listdir(tmp_path / "out")) == OUTPUTS
    assert summary == json.loads((tmp_path / "out/summary.json").read_text())
    assert summary["converged"] and summary["regime"] == "turbulent" and summary["warnings"] == []
    cp, D, q, k = 1.399 * 296.7 / 0.399, 400e-6, 1e4, 0.026
    assert summary["Re"] == pytest.approx(4 * summary["mass_flow"] / (math.pi * D * 1.787e-5))
    assert summary["T_total_out"] == pytest.approx(300 + q * math.pi * D * 0.08 / (summary["mass_flow"] * cp))

    rows = axial(tmp_path / "out")
    assert len(rows) == 200 and list(rows[0])[:16] == COLUMNS
    row = {name: float(value) for name, value in rows[150].items()}
    Pr = 1.787e-5 * cp / k
    T_in = 300 / (1 + 0.399 / 2 * summary["Ma_in"] ** 2)
    assert row["Nu"] == pytest.approx(q * D / (k * (row["T_wall"] - row["T_bulk"])))
    assert row["Nu_total"] == pytest.approx(q * D / (k * (row["T_wall"] - row["T_total"])))
    assert row["T_total"] == pytest.approx(row["T_bulk"] + row["T_dynamic"])
    assert row["X_star"] == pytest.approx(row["x"] / (D * row["Re"] * Pr))
    equation_28 = (4 * row["X_star"] + 1 / (0.022 * row["Re"] ** 0.8 * Pr ** 0.5)) * q * D / k + T_in
    assert row["T_wall_incompressible"] == pytest.approx(equation_28)
    assert row["zeta"] == pytest.approx((equation_28 - row["T_wall"]) / row["T_dynamic"], rel=1e-4)


def test_undefined_values_are_empty_or_null(microtube, tmp_path):
    microtube("run", microtube.case7, "-o", "adiabatic", settings={**SMALL, "wall.heat_flux": 0})
    assert {row["Nu"] for row in axial(tmp_path / "adiabatic")} == {""}
    assert microtube.json("run", microtube.case7, settings={**SMALL, "wall.temperature": 350})["zeta_out"] is None


@pytest.mark.parametrize("settings, words", [
    ({"inlet.turbulence_intensity": 0}, "laminar solution"),
    ({"grid.nr": 6}, "y+"),
    ({"inlet.T_stg": 80}, "Celsius"),
    ({"geometry.diameter": "10um", "geometry.length": "2mm", "turbulence.model": "laminar"}, "Knudsen"),
])
def test_warnings(microtube, settings, words):
    done = microtube("run", microtube.case7, "--json", settings={**SMALL, **settings})
    assert words in done.stderr and any(words in warning for warning in json.loads(done.stdout)["warnings"])


@pytest.mark.parametrize("old, new, words", [
    ("diameter =", "diamter =", "diameter"),
    ('"400 um"', '"400 kPa"', "kPa"),
    ("heat_flux = 1e4", "heat_flux = nan", "heat_flux"),
    ('"80 mm"', '"-80 mm"', "length"),
    ('"100 kPa"', '"300 kPa"', "p_stg"),
    ("heat_flux = 1e4", "heat_flux = 1e4\ntemperature = 350", "temperature"),
    ('T_stg =', 'reynolds = 100\nT_stg =', "reynolds"),
    ("nx = 200", "nx = 2000000000", "nx"),
])
def test_bad_input_names_its_line_and_leaves_results_alone(microtube, tmp_path, earlier, old, new, words):
    (tmp_path / "bad.toml").write_text(microtube.case7.read_text().replace(old, new))
    message = microtube("run", "bad.toml", "-o", "out", status=2).stderr
    assert words in message and message.split("bad.toml:")[1][0].isdigit()
    assert contents(tmp_path / "out") == earlier


def test_an_unconverged_run_says_so_everywhere(microtube, tmp_path):
    done = microtube("run", microtube.case7, "-o", "out", settings={**SMALL, "solver.max_steps": 1}, status=3)
    assert "not converged" in done.stderr and " at x = " in done.stderr and "NOT CONVERGED" in done.stdout
    assert json.loads((tmp_path / "out/summary.json").read_text())["converged"] is False
    with h5py.File(tmp_path / "out/result.h5") as file:
        assert file.attrs["converged"] == 0
        assert all(np.isfinite(field[:]).all() for field in file["fields"].values())


def test_a_terminal_gets_live_progress(microtube, tmp_path):
    shown = on_a_terminal(microtube.command("run", microtube.case7, settings=SMALL), tmp_path, with_stdout=True)
    assert "\r\033[Kgrid 40 x 24   step 1 " in shown and "Converged" in shown


def test_post_repeats_the_runs_tables(microtube, tmp_path, earlier):
    microtube("post", "out/result.h5", "-o", "again")
    assert contents(tmp_path / "again") == {name: earlier[name] for name in ("axial.csv", "summary.json")}


def test_damaged_and_foreign_files_are_refused(microtube, tmp_path, earlier):
    (tmp_path / "truncated.h5").write_bytes(earlier["result.h5"][:50000])
    (tmp_path / "text.h5").write_text("x,p\n")
    h5py.File(tmp_path / "foreign.h5", "w").close()
    for name in ("later.h5", "short.h5"):
        (tmp_path / name).write_bytes(earlier["result.h5"])
    with h5py.File(tmp_path / "later.h5", "r+") as file:
        file.attrs["format_version"] = 99
    with h5py.File(tmp_path / "short.h5", "r+") as file:
        del file["restart/state"]
        file["restart/state"] = np.zeros(10)
    for name, words in [("truncated", "truncated"), ("text", "not an HDF5 file"), ("foreign", "not a microtube"),
                        ("later", "newer microtube"), ("short", "does not fit"), ("missing", "no such file")]:
        assert words in microtube("post", f"{name}.h5", status=2).stderr
        assert words in microtube("run", microtube.case7, "--restart", f"{name}.h5", status=2).stderr


def test_a_full_disk_leaves_the_earlier_result(microtube, tmp_path, earlier):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))

    microtube("run", microtube.case7, "-o", "out", settings=SMALL, status=1, preexec_fn=limit_file_size)
    assert contents(tmp_path / "out") == earlier


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_run_loses_nothing_and_continues_exactly(microtube, tmp_path, earlier, stop):
    command = microtube.command("run", microtube.case7, "-o", "out", "--checkpoint-every", 0, settings=SLOW)
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        wait_for(tmp_path / "out/checkpoint.h5")
        run.send_signal(stop)
        assert run.wait() == (-stop if stop == signal.SIGKILL else 3)
    assert (tmp_path / "out/result.h5").read_bytes() == earlier["result.h5"]

    steps = microtube.json("post", "out/checkpoint.h5", "-o", "so-far", status=3)["steps"]
    microtube("run", microtube.case7, "-o", "continued", "--restart", "out/checkpoint.h5", status=3,
              settings={**SLOW, "solver.max_steps": 20})
    microtube("run", microtube.case7, "-o", "unbroken", settings={**SLOW, "solver.max_steps": steps + 20}, status=3)
    assert np.array_equal(state(tmp_path / "continued/result.h5"), state(tmp_path / "unbroken/result.h5"))


def test_an_extended_transient_adds_to_its_snapshots(microtube, tmp_path):
    case = microtube.root / "cases/exact/startup.toml"
    microtube("run", case, "-o", "out", settings={"solver.snapshots": 2})
    microtube("run", case, "-o", "out", "--restart", "out/result.h5",
              settings={"solver.snapshots": 2, "solver.end_time": "20ms"})
    listed = re.findall(r'Time Value="(.*?)"', (tmp_path / "out/snapshots.xmf").read_text())
    assert [float(time) for time in listed] == [0, 0.005, 0.01, 0.02]
    with h5py.File(tmp_path / "out/snapshots/0001.h5") as file:
        assert file["restart"].attrs["time"] == 0.005


def test_refine_finds_second_order_and_the_exact_limit(microtube):
    found = microtube.json("refine", microtube.root / "cases/exact/laminar.toml",
                           settings={"grid.nx": 60, "grid.nr": 16})
    assert found["Nu"]["asymptotic"] and found["Nu"]["order"] == pytest.approx(2, abs=0.3)
    # Dissipation and the work of expansion add mu U^2 / k to the wall's excess temperature in Poiseuille flow.
    viscosity, density, diameter, heat_flux = 1.79e-5, 1e6 / (296.8 * 300), 2e-3, 1
    speed = 300 * viscosity / (density * diameter)
    exact = 1 / (11 / 48 + viscosity * speed**2 / (heat_flux * diameter))
    assert found["Nu"]["extrapolated"] == pytest.approx(exact, rel=1e-4)
    assert abs(found["Nu"]["values"][2] / exact - 1) < found["Nu"]["gci"]


def test_the_stresses_are_stored_and_restart_but_sale_is_refused(microtube, tmp_path):
    stresses = {**SMALL, "turbulence.model": "reynolds-stress"}
    first = microtube.json("run", microtube.case7, "-o", "out", settings=stresses)
    with h5py.File(tmp_path / "out/result.h5") as file:
        uu, vv, ww = (file["fields"][name][:] for name in ("uu", "vv", "ww"))
        assert (uu[20] > ww[20]).all() and (file["fields/uv"][20] > 0).all()
        assert vv[20, 0] == pytest.approx(ww[20, 0], rel=0.01)
    assert 'Name="uv"' in (tmp_path / "out/result.xmf").read_text()
    assert microtube.json("run", microtube.case7, "--restart", "out/result.h5", settings=stresses)["Re"] == first["Re"]
    refusal = microtube("run", microtube.case7, settings={**stresses, "solver.method": "sale"}, status=2)
    assert "implicit marcher only" in refusal.stderr


def test_every_template_runs(microtube, tmp_path):
    listing = microtube("new", "--help").stdout.split("Templates:\n")[1].split("\n\n")[0]
    names = [line.split()[0] for line in listing.splitlines()]
    assert len(names) > 3
    for name in names:
        (tmp_path / "case.toml").write_text(microtube("new", name).stdout)
        summary = microtube.json("run", "case.toml")
        assert summary["converged"] and summary["warnings"] == [], name


def test_every_command_has_help_with_examples(microtube):
    assert microtube("--version").stdout.startswith("microtube ")
    for command in ("run", "sweep", "post", "refine", "plot", "validate", "props", "reduce", "new", "design"):
        assert command in microtube("--help").stdout
        assert f" microtube {command} " in microtube(command, "--help").stdout.split("Example")[1]
    microtube("run", "--no-such-option", status=2)


def test_a_transient_says_when_its_clock_starts_again(microtube):
    first = {**SLOW, "solver.end_time": "1us"}
    microtube("run", microtube.case7, "-o", "out", settings=first)
    for change, restarts in [({}, False), ({"wall.heat_flux": 123}, True)]:
        done = microtube("run", microtube.case7, "--restart", "out/result.h5", "-o", "next",
                         settings={**first, "solver.end_time": "2us", **change})
        assert ("starts at time zero" in done.stderr) == restarts
