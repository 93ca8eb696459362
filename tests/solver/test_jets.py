"""A reservoir behind the exit: when it is used, what it works with, and what it leaves unchanged."""
import csv
import math

import h5py
import numpy as np
import pytest
from conftest import ROOT

PINHOLE = ROOT / "cases/exits/pinhole.toml"
OVEREXPANDED = ROOT / "cases/exits/overexpanded.toml"
COARSE = {"grid.nx": 12, "grid.nr": 10}
SLOW = COARSE | {"inlet.p_stg": "1.01 bar"}
TUBE = {"grid.nx": 40, "grid.nr": 10, "geometry.length": "20 mm", "inlet.p_stg": "130 kPa", "inlet.length_scale": 0.07}


def jet_of(folder):
    with open(folder / "jet.csv") as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


def test_a_choked_pinhole_has_a_jet_that_keeps_its_total_temperature(microtube):
    summary = microtube.json("run", PINHOLE, "-o", "out", settings=COARSE | {"inlet.p_stg": "4 bar"})
    jet = jet_of(microtube.folder / "out")
    assert summary["choked"] and jet["Ma_centre"].max() > 1.3 and jet["x"].min() > 0
    dynamic = 293.15 - jet["T_centre"].min()
    assert jet["T_total_centre"][jet["x"] < 1e-4] == pytest.approx(293.15, abs=0.05 * dynamic)
    assert jet["p_centre"][-1] == pytest.approx(1e5, abs=0.01 * summary["pressure_drop"])
    with h5py.File(microtube.folder / "out/result.h5") as file:
        assert file["axial/x"][-1] < 50e-6 < file["jet/x"][0]


def test_a_long_tube_gets_no_reservoir_by_itself(microtube):
    microtube("run", microtube.case7, "-o", "out", settings=TUBE)
    assert not (microtube.folder / "out/jet.csv").exists()


@pytest.mark.parametrize("settings", [
    {"turbulence.model": "auto"},
    {"turbulence.model": "sst"},
    {"turbulence.model": "lam-bremhorst"},
    {"turbulence.model": "auto", "fluid.name": "water", "inlet.p_stg": "110 kPa"},
    {"turbulence.model": "auto", "fluid.mixture": "Ar=0.9,H2=0.1", "wall.slip": "true"},
    {"turbulence.model": "auto", "geometry.outer_diameter": "0.8 mm", "wall.conductivity": 15},
    {"turbulence.model": "auto", "geometry.rod_diameter": "0.2 mm"},
], ids=lambda settings: "-".join(map(str, settings.values())))
def test_a_reservoir_leaves_the_flow_and_the_heat_of_a_long_tube_as_they_are(microtube, settings):
    """A subsonic jet has the pressure that surrounds it, which is what the outlet plane assumes."""
    plane, reservoir = (microtube.json("run", microtube.case7, settings=TUBE | settings | {"outlet.reservoir": choice})
                        for choice in ("false", "true"))
    assert reservoir["mass_flow"] == pytest.approx(plane["mass_flow"], rel=0.02)
    assert reservoir["Q_h"] == pytest.approx(plane["Q_h"], rel=0.02)


def test_a_jet_is_restarted_and_post_processed_to_the_same_numbers(microtube):
    whole = microtube.json("run", PINHOLE, "-o", "out", settings=SLOW)
    microtube("run", PINHOLE, "-o", "part", settings=SLOW | {"solver.max_steps": 2}, status=3)
    resumed = microtube.json("run", PINHOLE, "--restart", "part/result.h5", settings=SLOW)
    assert resumed["mass_flow"] == pytest.approx(whole["mass_flow"], rel=1e-6)
    assert microtube.json("post", "out/result.h5", "-o", "again") == whole
    assert (microtube.folder / "again/jet.csv").read_text() == (microtube.folder / "out/jet.csv").read_text()


def test_a_hole_is_swept_differentiated_and_fitted(microtube):
    microtube("sweep", PINHOLE, "--vary", "geometry.diameter=100um,101um", "-o", "sweep", settings=SLOW)
    with open(microtube.folder / "sweep/sweep.csv") as file:
        narrow, wide = (float(row["mass_flow"]) for row in csv.DictReader(file))
    found = microtube.json("sensitivity", PINHOLE, "--by", "geometry.diameter", settings=SLOW)
    assert found["derivatives"]["mass_flow"]["geometry.diameter"] == pytest.approx((wide - narrow) / 1e-6, rel=0.02)
    (microtube.folder / "flows.csv").write_text(f"inlet.T_stg,mass_flow\n293.15,{wide}\n")
    fit = microtube.json("fit", PINHOLE, "flows.csv", "--free", "geometry.diameter", settings=SLOW)
    assert fit["parameters"]["geometry.diameter"]["value"] == pytest.approx(101e-6, rel=1e-4)


def test_a_nozzle_in_the_open_air_separates_and_recovers_the_back_pressure(microtube):
    summary = microtube.json("run", OVEREXPANDED, "-o", "out", settings={"grid.nx": 60, "grid.nr": 12})
    assert summary["x_throat"] < summary["x_separation"] < 4e-3
    assert any("neither steady nor symmetric" in warning for warning in summary["warnings"])
    with h5py.File(microtube.folder / "out/result.h5") as file:
        assert file["axial/p_wall"][-1] == pytest.approx(101325, rel=0.05)
    ideal = 4e5 * math.pi / 4 * 1e-6 * math.sqrt(1.4 / (296.8 * 300)) * (2 / 2.4) ** 3
    assert 0.96 < summary["mass_flow"] / ideal < 1


def test_a_tiny_lip_does_not_change_a_nozzles_exit(microtube):
    (microtube.folder / "nozzle.toml").write_text(microtube("new", "nozzle").stdout)
    plain, lipped = (microtube.json("run", "nozzle.toml", settings={"geometry.length": length})
                     for length in ("3000um", "3003um"))
    assert lipped["Ma_out"] == pytest.approx(plain["Ma_out"], rel=0.01)
    assert lipped["thrust"] == pytest.approx(plain["thrust"], rel=0.002)


@pytest.mark.parametrize("settings, cause", [
    ({"outlet.reservoir": "true", "turbulence.model": "reynolds-stress"}, "without a reservoir only"),
    ({"outlet.reservoir": "true", "solver.method": "sale"}, "takes no reservoir"),
    ({"outlet.reservoir": "maybe"}, "auto"),
    ({"outlet.reservoir": "true", "inlet.p_stg": 100, "outlet.pressure": 0, "wall.slip": "kinetic",
      "wall.heat_flux": 0}, "Knudsen number at the exit"),
])
def test_a_reservoir_that_cannot_be_solved_is_refused(microtube, settings, cause):
    assert cause in microtube("run", microtube.case7, settings=settings, status=2).stderr


@pytest.mark.parametrize("wall", [{}, {"wall.temperature": "400 K"}])
def test_the_gas_leaves_a_pinhole_with_the_heat_that_it_took_up(microtube, wall):
    summary = microtube.json("run", PINHOLE, settings=COARSE | wall)
    assert summary["Q_h"] == pytest.approx(summary["heat_rate"], abs=1e-3 * summary["mass_flow"] * 1000)


def test_a_vapour_may_supersaturate_in_a_choked_pinhole(microtube):
    hole = {"geometry.diameter": "0.5 mm", "geometry.length": "0.1 mm", "fluid.name": "CO2", "inlet.p_stg": "14 bar"}
    assert any("supersaturated" in warning for warning in microtube.json("run", PINHOLE, settings=hole)["warnings"])


def test_a_rarefied_flow_keeps_its_outlet_plane_although_it_runs_backward(microtube):
    settings = {"geometry.diameter": "[[0,1e-3],[0.01,1e-3],[0.01,3e-3],[0.0103,3e-3]]", "geometry.length": 0.0103,
                "inlet.p_stg": 30, "outlet.pressure": 5, "wall.slip": "kinetic"}
    summary = microtube.json("run", ROOT / "cases/vacuum/hydrogen_column.toml",
                             settings=settings | {"fluid.name": "nitrogen"})
    assert summary["converged"] and not any("outlet.reservoir" in warning for warning in summary["warnings"])


def test_a_viscous_nozzle_whose_core_stays_supersonic_gets_the_reservoir(microtube):
    """The one-dimensional estimate finds a subsonic exit, and an outlet plane at the back pressure has no solution."""
    nozzle = {"fluid.name": "helium", "inlet.p_stg": 275194, "outlet.pressure": 16250, "geometry.length": 7.93e-5,
              "geometry.diameter": "[[0,4.65e-5],[2.69e-5,1.35e-5],[2.8e-5,1.25e-5],[2.91e-5,1.225e-5],[3e-5,1.247e-5],"
                                   "[7.93e-5,3.6e-5]]", "grid.nx": 80, "grid.nr": 16}
    chosen, forced = (microtube.json("run", ROOT / "cases/exact/fanno.toml", settings=nozzle | outlet)
                      for outlet in ({}, {"outlet.reservoir": "true"}))
    assert chosen["converged"] and chosen["thrust"] == forced["thrust"]
