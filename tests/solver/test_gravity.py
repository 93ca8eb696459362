"""What `validate gravity` leaves: the other direction, energy, refusals and warnings."""
import math

import pytest
from conftest import ROOT

DRAINING = ROOT / "cases/gravity/draining.toml"
COARSE = {"grid.nx": 40, "grid.nr": 12}
WEIGHT = 1000 * 9.80665 * 0.5


def test_a_liquid_rises_on_what_its_weight_leaves_of_the_pressure(microtube):
    down = microtube.json("run", DRAINING, settings=COARSE)
    lifted = {"geometry.direction": "upward", "inlet.p_stg": 1e5 + 2 * WEIGHT}
    up = microtube.json("run", DRAINING, settings=COARSE | lifted)
    assert up["mass_flow"] == pytest.approx(down["mass_flow"], rel=1e-6)
    assert up["f_d_mid"] == pytest.approx(64 / up["Re"], rel=1e-3)


def test_a_falling_liquid_gains_its_potential_energy(microtube):
    summary = microtube.json("run", DRAINING, settings=COARSE)
    assert summary["h_total_rise"] == pytest.approx(9.80665 * 0.5, rel=1e-4)
    assert summary["Q_h"] == pytest.approx(0, abs=1e-4 * summary["mass_flow"] * 9.80665 * 0.5)


def test_a_draining_flow_has_its_derivative_by_pressure(microtube):
    found = microtube.json("sensitivity", DRAINING, "--by", "inlet.p_stg", settings=COARSE)
    poiseuille = math.pi * 1000 * 0.2e-3**4 / (128 * 1e-3 * 0.5)
    assert found["derivatives"]["mass_flow"]["inlet.p_stg"] == pytest.approx(poiseuille, rel=5e-3)


def test_a_reduction_refuses_a_vertical_rig(microtube):
    rig = microtube.folder / "rig.toml"
    rig.write_text((ROOT / "cases/rigs/hong2022.toml").read_text().replace(
        "[geometry]", '[geometry]\ndirection = "upward"'))
    assert "weight" in microtube("reduce", "enthalpy", rig, ROOT / "cases/rigs/hong2022.csv", status=2).stderr


@pytest.mark.parametrize("settings, cause", [
    ({"geometry.direction": "upward", "inlet.p_stg": 1e5 + WEIGHT / 2}, "weight"),
    ({"inlet.p_stg": 1e5 - 2 * WEIGHT}, "weight"),
    ({"geometry.direction": "horizontal"}, "nothing would flow"),
    ({"geometry.direction": "sideways"}, "upward"),
])
def test_a_flow_that_cannot_go_forward_is_refused(microtube, settings, cause):
    assert cause in microtube("run", DRAINING, settings=settings, status=2).stderr


@pytest.mark.parametrize("settings, words", [
    ({"wall.heat_flux": 0.15}, "reverses the flow"),
    ({"wall.heat_flux": 0.15, "geometry.inlet_diameter": 0.151, "geometry.outlet_diameter": 0.15}, "reverses the flow"),
    ({"wall.heat_flux": 0.15, "geometry.direction": "horizontal"}, "raise Nu by"),
])
def test_buoyancy_is_flagged_where_the_solution_does_not_hold(microtube, settings, words):
    summary = microtube.json("run", ROOT / "cases/gravity/heated_upflow.toml", settings=COARSE | settings)
    assert words in " ".join(summary["warnings"])


def test_an_orifice_states_the_same_error_whether_weight_or_pressure_drives_it(microtube):
    plate = {"geometry.diameter": "[[0,0.02],[0.1,0.02],[0.1,0.01],[0.105,0.01],[0.105,0.02],[0.5,0.02]]",
             "fluid.viscosity": 0.2}
    pushed = {"geometry.direction": "horizontal", "inlet.p_stg": 1e5 + WEIGHT}
    errors = [microtube.json("run", DRAINING, settings=plate | drive)["grid_error_mass_flow"] for drive in ({}, pushed)]
    assert errors[0] == pytest.approx(errors[1], rel=0.05)
