"""Surroundings that vary along the tube, and tubes through which nothing flows."""
import math

import h5py
import numpy as np
import pytest
from conftest import ROOT

DRAINING = ROOT / "cases/gravity/draining.toml"
OVEN = """
[geometry]
diameter = "1 mm"
length = "1 m"
[fluid]
name = "liquid"
density = 1000
viscosity = 1e-3
specific_heat = 4000
conductivity = 0.6
[inlet]
mass_flow = 1e-5
T_stg = "300 K"
[outlet]
pressure = "1 bar"
[wall.outside]
temperature = [["0 m", "300 K"], ["0.3 m", "300 K"], ["0.3 m", "350 K"], ["1 m", "380 K"]]
h = [["0 m", 5], ["0.6 m", 5], ["0.6 m", 20], ["1 m", 20]]
"""
CREEP = {"geometry.diameter": 1e-3, "geometry.length": 0.5, "fluid.name": "ideal", "fluid.viscosity": 2e-5,
         "fluid.gas_constant": 296.8, "inlet.mass_flow": 0, "outlet.pressure": 2000, "wall.slip": "true",
         "wall.temperature": "[[0,300],[0.05,300],[0.45,330],[0.5,330]]", "turbulence.model": "laminar"}


def oven_temperature():
    """The bulk's balance of energy. The film inside, with Nu near 4.3, adds under 1 % to the resistance."""
    T, dx = 300, 1e-4
    for x in np.arange(dx / 2, 1, dx):
        ambient = 300 if x < 0.3 else 350 + 30 * (x - 0.3) / 0.7
        conductance = math.pi * 1e-3 / (1 / (5 if x < 0.6 else 20) + 1e-3 / (4.3 * 0.6))
        T += conductance * (ambient - T) * dx / (1e-5 * 4000)
    return T


def test_an_oven_with_profiles_of_temperature_and_h(microtube):
    (microtube.folder / "oven.toml").write_text(OVEN)
    summary = microtube.json("run", "oven.toml", "-o", "out")
    assert summary["T_total_out"] - 300 == pytest.approx(oven_temperature() - 300, rel=3e-3)
    assert microtube.json("post", "out/result.h5") == summary
    (microtube.folder / "h.csv").write_text("x [mm],h [W/(m2 K)]\n0,5\n600,5\n600,20\n1000,20\n")
    assert microtube.json("run", "oven.toml", settings={"wall.outside.h": "h.csv"})["heat_rate"] == summary["heat_rate"]


def test_natural_convection_follows_the_local_surroundings(microtube):
    """A flow that carries next to no heat takes the temperature around it."""
    (microtube.folder / "oven.toml").write_text(OVEN)
    slow = {"wall.outside.natural_convection": "air", "inlet.mass_flow": 1e-8, "grid.nx": 100, "grid.nr": 8}
    microtube("run", "oven.toml", "-o", "out", settings=slow)
    with h5py.File(microtube.folder / "out/result.h5") as file:
        assert np.interp([0.2, 0.65], file["axial/x"], file["axial/T_bulk"]) == pytest.approx([300, 365], abs=0.1)


@pytest.mark.parametrize("direction, sign", [("downward", -1), ("upward", 1)])
def test_a_closed_column_of_liquid_has_its_hydrostatic_pressure(microtube, direction, sign):
    summary = microtube.json("run", DRAINING, settings={"inlet.mass_flow": 0, "geometry.direction": direction})
    assert summary["pressure_drop"] == pytest.approx(sign * 1000 * 9.80665 * 0.5, rel=1e-6)
    assert summary["mass_flow"] == 0 and summary["residence_time"] is None and summary["warnings"] == []


@pytest.mark.parametrize("fluid", ["water", "xenon"])
def test_a_closed_insulated_tube_keeps_the_temperature_of_its_supply(microtube, fluid):
    (microtube.folder / "tube.toml").write_text(microtube("new", "laminar").stdout)
    microtube("run", "tube.toml", "-o", "out", settings={
        "fluid.name": fluid, "inlet.mass_flow": 0, "inlet.T_stg": 310, "wall.heat_flux": 0, "solver.max_steps": 15,
        "geometry.direction": "upward"})
    with h5py.File(microtube.folder / "out/result.h5") as file:
        assert file["fields/T"][:] == pytest.approx(310, abs=1e-6)


def test_creep_builds_maxwells_pressure_in_a_closed_tube(microtube):
    (microtube.folder / "tube.toml").write_text(microtube("new", "laminar").stdout)
    summary = microtube.json("run", "tube.toml", settings=CREEP)
    density = 2000 / (296.8 * 315)
    knudsen = 2e-5 * math.sqrt(math.pi / 2 / (density * 2000)) / 1e-3
    rise = 32 * 1.175 * 2e-5**2 * 30 / (density * 315 * 1e-6 * (1 + 8 * knudsen))
    assert -summary["pressure_drop"] == pytest.approx(rise, rel=5e-3)
    assert summary["mass_flow"] == 0 and summary["warnings"] == []


def test_a_closed_tube_converges_as_fast_as_an_open_one_where_creep_reaches_its_ends(microtube):
    (microtube.folder / "tube.toml").write_text(microtube("new", "laminar").stdout)
    ramp = {"geometry.diameter": 1e-5, "geometry.length": 5e-3, "outlet.pressure": 1e5, "grid.nx": 100, "grid.nr": 20,
            "wall.temperature": "[[0,300],[5e-3,400]]", "solver.max_steps": 15}
    assert microtube.json("run", "tube.toml", settings=CREEP | ramp)["pressure_drop"] < 0


@pytest.mark.parametrize("settings, cause", [
    ({"geometry.direction": "horizontal"}, "nothing would build a pressure"),
    ({"wall.heat_flux": 10}, "nothing carries the heat away"),
    ({"solver.method": "sale"}, "a flow of 0 needs"),
])
def test_a_closed_tube_without_an_answer_is_refused(microtube, settings, cause):
    assert cause in microtube("run", DRAINING, settings={"inlet.mass_flow": 0} | settings, status=2).stderr
