"""A bore that varies: exact flows, what it works with, and its refusals."""
import math

import h5py
import numpy as np
import pytest
from conftest import ROOT

TAPER = ROOT / "cases/bore/taper.toml"
NOZZLE = ROOT / "cases/bore/nozzle.toml"
COARSE = {"grid.nx": 60, "grid.nr": 20}


def taper_flow(inlet, outlet):
    """Lubrication theory, for the liquid and the pressures of TAPER."""
    resistance = 0.4 * (inlet**2 + inlet * outlet + outlet**2) / (3 * inlet**3 * outlet**3)
    return 1000 * math.pi * 1e4 / (128 * 1e-3 * resistance)


def test_a_pinched_liquid_flows_as_lubrication_theory_says(microtube):
    bore = "[[0,2e-4],[0.19,2e-4],[0.2,5e-5],[0.21,2e-4],[0.4,2e-4]]"
    summary = microtube.json("run", TAPER, settings={"geometry.diameter": bore, "grid.nr": 12})
    in_series = 0.95 / taper_flow(2e-4, 2e-4) + 0.05 / taper_flow(2e-4, 5e-5)
    assert summary["mass_flow"] == pytest.approx(1 / in_series, rel=3e-3)
    assert summary["x_throat"] == pytest.approx(0.2)


def test_a_rod_in_a_taper(microtube):
    summary = microtube.json("run", TAPER, settings={"geometry.rod_diameter": 50e-6})
    a, b = np.linspace(100e-6, 50e-6, 20001), 25e-6
    conductance = math.pi / 8e-3 * (a**4 - b**4 - (a**2 - b**2)**2 / np.log(a / b))
    assert summary["mass_flow"] == pytest.approx(1000 * 1e4 / (0.4 * np.mean(1 / conductance)), rel=3e-3)


def test_a_conducting_wall_passes_its_heat_through_the_local_thickness(microtube):
    wall = {"geometry.outer_diameter": 1e-3, "wall.conductivity": 0.01, "wall.heat_flux": 2}
    summary = microtube.json("run", TAPER, "-o", "out", settings=wall | COARSE)
    assert summary["heat_supplied"] == pytest.approx(2 * math.pi * 1e-3 * 0.4)
    with h5py.File(microtube.folder / "out/result.h5") as file:
        across = file["axial/T_outer"][()] - file["axial/T_wall"][()]
        exact = 2 * 0.5e-3 / 0.01 * np.log(1e-3 / file["axial/diameter"][()])
    assert across[15:45] == pytest.approx(exact[15:45], rel=2e-3)


def test_the_derivatives_by_a_tapers_ends(microtube):
    keys = ["geometry.inlet_diameter", "geometry.outlet_diameter"]
    found = microtube.json("sensitivity", TAPER, "--by", *keys, settings=COARSE)
    exact = (taper_flow(2e-4, 1.001e-4) - taper_flow(2e-4, 0.999e-4)) / 0.002e-4
    assert found["derivatives"]["mass_flow"][keys[1]] == pytest.approx(exact, rel=5e-3)


def test_sale_reaches_the_same_steady_state(microtube):
    short = {"geometry.length": 1e-3, "inlet.p_stg": 100.1e3, "grid.nx": 12, "grid.nr": 8}
    implicit = microtube.json("run", TAPER, settings=short)
    sale = microtube.json("run", TAPER, settings=short | {"solver.method": "sale"})
    assert sale["mass_flow"] == pytest.approx(implicit["mass_flow"], rel=1e-6)


def test_a_nozzle_restarts_and_is_post_processed_to_the_same_numbers(microtube):
    whole = microtube.json("run", NOZZLE, "-o", "whole", settings=COARSE)
    microtube("run", NOZZLE, "-o", "part", settings=COARSE | {"solver.max_steps": 1}, status=3)
    resumed = microtube.json("run", NOZZLE, "--restart", "part/result.h5", settings=COARSE)
    again = microtube.json("post", "whole/result.h5", "-o", "again")
    assert whole["choked"] and whole["Ma_out"] > 1.5
    assert resumed["mass_flow"] == pytest.approx(whole["mass_flow"], rel=1e-7) and again == whole


@pytest.mark.parametrize("model", ["auto", "lam-bremhorst", "launder-sharma"])
def test_a_turbulent_nozzle_chokes_just_below_the_ideal_flow(microtube, model):
    """The inviscid flow is 0.996 of the ideal one, and at Re 10^6 the layer on the wall takes under 1.5 % more."""
    (microtube.folder / "nozzle.toml").write_text(microtube("new", "nozzle").stdout)
    settings = {"inlet.p_stg": 1e7, "turbulence.model": model, "wall.slip": "false", "grid.nx": 100}
    summary = microtube.json("run", "nozzle.toml", settings=settings)
    assert 0.98 < summary["discharge_coefficient"] < 0.995


def test_a_turbulent_nozzle_is_extrapolated_without_coarse_rings(microtube):
    (microtube.folder / "nozzle.toml").write_text(microtube("new", "nozzle").stdout)
    settings = {"inlet.p_stg": 1e7, "turbulence.model": "auto", "wall.slip": "false"}
    summary = microtube.json("run", "nozzle.toml", settings=settings)
    assert 0.98 < summary["discharge_coefficient"] < 0.995
    assert summary["grid_error_mass_flow"] < 1e-3


def test_a_shock_that_is_left_out_is_named_and_leaves_the_flow_choked(microtube):
    free = microtube.json("run", NOZZLE, settings=COARSE | {"inlet.p_stg": 1e5})
    summary = microtube.json("run", NOZZLE, settings=COARSE | {"inlet.p_stg": 1e5, "outlet.pressure": 6e4,
                                                               "outlet.reservoir": "false"})
    assert summary["mass_flow"] == pytest.approx(free["mass_flow"], rel=1e-3)
    assert any("which this solution leaves out" in warning for warning in summary["warnings"])


@pytest.mark.parametrize("rows, settings, cause", [
    ("0,200\n200,0\n400,100", {}, "bore.csv:3"),
    ("0,200\n300,150\n200,120\n400,100", {}, "bore.csv:4"),
    ("0,200\n200,40\n400,100", {"geometry.rod_diameter": 50e-6}, "bore.csv:3: a bore of 4e-05 m meets the rod"),
    ("0,200\n200,900\n400,100", {"geometry.outer_diameter": 8e-4, "wall.conductivity": 1}, "meets the outer surface"),
    ("0,200\n200,200\n200.01,100\n400,100", {}, "may slope at 60"),
    ("0,200\n400,100", {"turbulence.model": "reynolds-stress"}, "reynolds-stress"),
])
def test_an_impossible_bore_is_refused(microtube, rows, settings, cause):
    (microtube.folder / "bore.csv").write_text("x [mm],diameter [um]\n" + rows)
    assert cause in microtube("run", TAPER, settings={"geometry.diameter": "bore.csv"} | settings, status=2).stderr


def test_a_bare_diameter_beside_an_x_in_millimetres_is_not_taken_for_metres(microtube):
    (microtube.folder / "bore.csv").write_text("x [mm],diameter\n0,0.3\n400,0.25")
    assert "0.3 has no unit" in microtube("run", TAPER, settings={"geometry.diameter": "bore.csv"}, status=2).stderr
