"""Bores that begin on a slope, features that must act only near themselves, and whole rigs."""
import math
import subprocess

import numpy as np
import pytest
from conftest import ROOT

CONE = ROOT / "tests/data/hard/cone.toml"
RIGS = ROOT / "cases/benchmark"
AIR = {"fluid.name": "air", "inlet.p_stg": "5 bar", "inlet.T_stg": 293.15, "outlet.pressure": "1 bar"}


def bore(*points):
    return {"geometry.diameter": str([list(map(float, point)) for point in points]), "geometry.length": points[-1][0]}


def test_a_cone_at_the_inlet_passes_what_it_does_behind_a_straight_length(microtube):
    at_inlet = microtube.json("run", CONE, settings={"grid.nx": 60, "grid.nr": 20})
    lead_in = bore((0, 1.44e-3), (1.5e-3, 1.44e-3), (1.762e-3, 1e-3), (2.262e-3, 1e-3))
    behind = microtube.json("run", CONE, settings=lead_in | {"grid.nx": 100, "grid.nr": 20})
    assert at_inlet["mass_flow"] == pytest.approx(behind["mass_flow"], rel=0.01)


def test_a_toroidal_venturi_has_the_discharge_coefficient_of_iso_9300(microtube):
    """Its arc has a radius of two throat diameters, and runs from 2.5 diameters into a cone of 4°."""
    start, end = -math.acos(1 - 0.75 / 2), math.radians(4)
    arc = [(2e-3 * (math.sin(a) - math.sin(start)), 1e-3 + 4e-3 * (1 - math.cos(a)))
           for a in [*np.linspace(start, 0, 37), end / 2, end]]
    settings = AIR | bore(*arc, (arc[-1][0] + 4e-3, arc[-1][1] + 8e-3 * math.tan(end)))
    assert microtube.json("run", CONE, settings=settings)["discharge_coefficient"] == pytest.approx(0.985, abs=0.003)


def test_the_eddy_behind_an_annular_expansion_does_not_count_towards_transition(microtube):
    settings = bore((0, 2e-4), (6e-3, 2e-4), (6e-3, 4e-4), (0.02, 4e-4)) | {
        "geometry.rod_diameter": 1e-4, "inlet.reynolds": 1500, "grid.nx": 100, "grid.nr": 20, "wall.heat_flux": 1e4}
    automatic, laminar = (microtube.json("run", CONE, settings=settings | {"turbulence.model": model})
                          for model in ("auto", "laminar"))
    assert automatic["Nu_mid"] == pytest.approx(laminar["Nu_mid"], rel=1e-4)


@pytest.mark.parametrize("p_stg", ["10.1 bar", "20 bar"])
def test_a_step_of_one_part_in_a_million_changes_nothing_beyond_the_stated_error(microtube, p_stg):
    settings = {"inlet.p_stg": p_stg, "wall.heat_flux": 1e4}
    plain = microtube.json("run", CONE, settings=settings | {"geometry.diameter": 5e-4, "geometry.length": 0.05})
    step = bore((0, 5e-4), (0.015, 5e-4), (0.015, 5.000005e-4), (0.05, 5.000005e-4))
    stepped = microtube.json("run", CONE, settings=settings | step)
    for name in ("mass_flow", "f_f_mid", "Nu_mid"):
        assert abs(stepped[name] / plain[name] - 1) < stepped[f"grid_error_{name}"] + plain[f"grid_error_{name}"], name


def test_a_coarse_grid_does_not_freeze_a_gas_that_leaves_choked(microtube):
    settings = {"geometry.diameter": 1e-4, "geometry.length": 0.05, "fluid.name": "argon", "inlet.p_stg": "200 bar",
                "inlet.T_stg": 230, "outlet.pressure": "1.5 bar", "grid.nx": 100, "grid.nr": 20}
    assert microtube.json("run", CONE, settings=settings)["converged"]


@pytest.mark.parametrize("rig", sorted(path.stem for path in RIGS.glob("*.toml")))
def test_a_rig_of_the_benchmark_converges_at_the_defaults(microtube, rig):
    assert microtube.json("run", RIGS / f"{rig}.toml")["converged"]


def test_restarts_with_a_step_limit_get_through_the_whole_sequence(microtube):
    rig, limit = RIGS / "expansion.toml", {"solver.max_steps": 4}
    whole = microtube.json("run", rig)
    restart = []
    for _ in range(25):
        command = microtube.command("run", rig, "-o", "out", *restart, settings=limit)
        if subprocess.run(command, cwd=microtube.folder, capture_output=True).returncode == 0:
            break
        restart = ["--restart", "out/result.h5"]
    pieced = microtube.json("post", "out/result.h5")
    assert restart and pieced["converged"] and pieced["f_f_mid"] == pytest.approx(whole["f_f_mid"], rel=1e-5)


def test_a_long_run_shows_its_progress_through_a_pipe(microtube):
    endless = {"solver.method": "sale", "solver.end_time": 10, "grid.nx": 40, "grid.nr": 24}
    command = microtube.command("run", microtube.case7, settings=endless)
    with subprocess.Popen(command, cwd=microtube.folder, stderr=subprocess.PIPE, text=True) as run:
        line = run.stderr.readline()
        run.kill()
    assert line.startswith("progress: grid 40 x 24")


def test_a_feed_line_forty_times_as_wide_is_a_reservoir_with_a_sharp_mouth(microtube):
    line = {"geometry.diameter": "[[0,0.02],[0.07,0.02],[0.07,524e-6],[0.17,524e-6]]", "geometry.length": 0.17}
    fed, mouth = (microtube.json("run", ROOT / "cases/hong2022/isothermal.toml",
                                 settings=settings | {"wall.heat_flux": 0})
                  for settings in (line, {"inlet.mouth": "sharp"}))
    assert fed["mass_flow"] == pytest.approx(mouth["mass_flow"], rel=0.005)


def drop_behind_capillary(microtube, *points, changes=None):
    """Water leaves a capillary of 0.2 mm. The step limit switches the fallback off."""
    shape = bore((0, 0.2e-3), (5e-3, 0.2e-3), *points)
    settings = shape | {"inlet.reynolds": 500, "outlet.pressure": "5 bar", "solver.max_steps": 25} | (changes or {})
    return microtube.json("run", RIGS / "hplc.toml", settings=settings)["pressure_drop"]


@pytest.mark.parametrize("line", [0.97e-3, 1.03e-3])
def test_a_laminar_jet_passes_a_small_second_step_without_noticing_it(microtube, line):
    plain = drop_behind_capillary(microtube, (5e-3, line), (0.1, line))
    stepped = drop_behind_capillary(microtube, (5e-3, 1e-3), (5.5e-3, 1e-3), (5.5e-3, line), (0.1, line))
    assert stepped == pytest.approx(plain, rel=0.005)


def test_a_jet_forms_at_a_step_that_ends_a_long_slight_taper(microtube):
    straight, tapered = (drop_behind_capillary(microtube, (0.1, end), (0.1, 1e-3), (0.2, 1e-3))
                         for end in (0.2e-3, 0.2001e-3))
    assert tapered == pytest.approx(straight, rel=0.005)


def test_a_jet_just_above_transition_converges_without_the_fallback(microtube):
    """Puffs are still rare there, so the flow is nearly the laminar one."""
    automatic, laminar = (drop_behind_capillary(microtube, (5e-3, 0.6e-3), (0.1, 0.6e-3),
                                                changes={"inlet.reynolds": 2200, "turbulence.model": model})
                          for model in ("auto", "laminar"))
    assert automatic == pytest.approx(laminar, rel=0.1)


def test_an_annular_jet_leaves_a_steep_cone_as_it_leaves_a_step(microtube):
    rod = {"geometry.rod_diameter": 0.08e-3}
    step, cone = (drop_behind_capillary(microtube, (end, 0.8e-3), (0.05, 0.8e-3), changes=rod)
                  for end in (5e-3, 5.5e-3))
    assert cone == pytest.approx(step, rel=0.02)


def test_a_laminar_jet_passes_a_wide_collar_at_the_exit_without_noticing_it(microtube):
    bare, collared = (drop_behind_capillary(microtube, *collar, changes={"outlet.reservoir": "true"})
                      for collar in ([], [(5e-3, 1e-3), (6e-3, 1e-3)]))
    assert collared == pytest.approx(bare, rel=0.01)
