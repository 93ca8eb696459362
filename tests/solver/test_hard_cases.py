"""Tubes that are very long, very short, near transition, or open to a vacuum."""
import math

import h5py
import numpy as np
import pytest
from conftest import ROOT

HARD = ROOT / "tests/data/hard"
LEAK = ROOT / "cases/vacuum/leak.toml"


@pytest.mark.parametrize("case", sorted(path.stem for path in HARD.glob("*.toml") if "blocked" not in path.stem))
def test_it_converges_at_the_defaults(microtube, case):
    summary = microtube.json("run", HARD / f"{case}.toml", "-o", "out")
    # Each grid balances to 1e-8, and the sizes of Richardson's weights add up to less than 4.
    assert summary["energy_imbalance"] < 4e-8
    assert microtube.json("post", "out/result.h5")["energy_imbalance"] == summary["energy_imbalance"]


@pytest.mark.parametrize("case, flow", [("molecular", 1.18e-12), ("restrictor", 2.65e-6), ("launder_sharma", None)])
def test_a_case_that_its_own_guess_does_not_solve_converges(microtube, case, flow):
    """The first flow is by Clausing's factor, and the second that of other grids."""
    summary = microtube.json("run", HARD / "stalls" / f"{case}.toml", settings={"grid.nx": 200})
    assert summary["converged"] and (flow is None or summary["mass_flow"] == pytest.approx(flow, rel=0.03, abs=0))


def test_a_shock_that_cycles_is_settled_by_the_fallback(microtube):
    summary = microtube.json("run", HARD / "stalls/separated_nozzle.toml", settings={"grid.nx": 80, "grid.nr": 16})
    assert summary["converged"] and 0.95 < summary["discharge_coefficient"] < 1


def test_launder_sharma_converges_ahead_of_a_plate_without_the_fallback(microtube):
    """Lichtarowicz et al. give 0.81 for a hole of 1.5 diameters, without the recovery of pressure in a pipe."""
    settings = {"grid.nx": 96, "grid.nr": 12, "solver.max_steps": 60}
    summary = microtube.json("run", HARD / "stalls/launder_sharma_orifice.toml", settings=settings)
    assert summary["converged"] and summary["discharge_coefficient"] == pytest.approx(0.81, rel=0.1)


def test_a_slow_front_is_followed_to_the_outlet(microtube):
    summary = microtube.json("run", HARD / "stalls/slow_front.toml")
    assert summary["converged"] and not any("did not converge" in warning for warning in summary["warnings"])


def test_no_cell_beside_a_supersonic_jet_heats_up_without_limit(microtube):
    assert microtube.json("run", HARD / "stalls/hot_helium_orifice.toml", "-o", "out")["converged"]
    with h5py.File(microtube.folder / "out/result.h5") as file:
        assert np.nanmax(file["fields/T"][:]) < 444.5 + 10  # The wall's temperature, and a shock's overshoot.


@pytest.mark.parametrize("case", ["blocked_air", "blocked_helium"])
def test_heat_that_blocks_the_flow_is_refused_with_the_pressure_that_it_needs(microtube, case):
    message = microtube("run", HARD / f"{case}.toml", status=2).stderr
    needed = float(message.split("difference of about ")[1].split()[0])
    outlet = float((HARD / f"{case}.toml").read_text().split("\npressure = ")[1].split()[0])
    assert microtube.json("run", HARD / f"{case}.toml", settings={"inlet.p_stg": outlet + 1.05 * needed})["converged"]


@pytest.mark.parametrize("slip, flow", [("false", 1.15e-10), ("true", 1.17e-10)])
@pytest.mark.parametrize("vacuum", [0, "1e-6 Torr"])
def test_a_leak_feels_no_vacuum(microtube, slip, flow, vacuum):
    summary = microtube.json("run", LEAK, settings={"wall.slip": slip, "outlet.pressure": vacuum})
    assert summary["mass_flow"] == pytest.approx(flow, rel=0.01) and summary["choked"]
    assert "% of the tube's length" in summary["warnings"][0] and "mass flow" in summary["warnings"][0]


@pytest.mark.parametrize("drive", [{"inlet.mass_flow": 1.15e-10}, {"inlet.reynolds": 0.1995}])
def test_a_given_flow_into_vacuum_finds_its_pressure(microtube, drive):
    summary = microtube.json("run", LEAK, settings={"outlet.pressure": 0, **drive})
    assert summary["p_stg"] == pytest.approx(1e5, rel=0.01)


def test_a_liquid_cannot_flow_into_vacuum(microtube):
    message = microtube("run", ROOT / "cases/exact/pipe.toml", settings={"outlet.pressure": 0}, status=2).stderr
    assert "only a gas" in message


def test_a_run_that_cannot_converge_stops_early_and_says_why_last(microtube):
    settings = {"solver.tolerance": 1e-17, "grid.nx": 40, "grid.nr": 6}
    done = microtube("run", microtube.case7, settings=settings, status=3)
    *warnings, last = done.stderr.splitlines()
    assert warnings and all(line.startswith("warning") for line in warnings)
    assert "stalled" in last and "tolerance of 1e-17" in last and "try" in last
    assert int(last.split("after ")[1].split()[0]) < 100


SHORT_WALLED = {"inlet.p_stg": 100.5e3, "grid.nx": 200, "grid.nr": 40, "solver.max_steps": 8}


@pytest.mark.parametrize("settings, outer_diameter, length", [
    ({"fluid.name": "liquid", "fluid.density": 1000, "fluid.specific_heat": 2000, "fluid.viscosity": 8e-3,
      "fluid.conductivity": 0.13, "inlet.p_stg": 195e3}, 2.8e-3, 3.8e-3),
    ({"geometry.diameter": "[[0,3.4e-4],[9e-5,2.1e-4],[8e-4,2.1e-4]]"}, 7e-4, 8e-4),
    ({"geometry.rod_diameter": 13.6e-6, "geometry.diameter": "[[0,14.7e-6],[1.1e-3,15.2e-6],[2.8e-3,15.1e-6]]",
      "inlet.p_stg": 2.8e6}, 40e-6, 2.8e-3),
], ids=["fast liquid", "steep bore", "thin gap"])
def test_a_wall_much_thicker_than_the_columns_are_long_needs_no_rescue(microtube, settings, outer_diameter, length):
    wall = {"geometry.outer_diameter": outer_diameter, "geometry.length": length, "wall.conductivity": 1.5,
            "wall.heat_flux": 30}
    summary = microtube.json("run", ROOT / "cases/exact/fanno.toml", settings=SHORT_WALLED | wall | settings)
    assert summary["heat_rate"] == pytest.approx(30 * math.pi * outer_diameter * length, rel=1e-3)


CREEPING_HEATED = {"geometry.diameter": 1e-3, "geometry.length": 0.02, "fluid.gas_constant": 297,
                   "fluid.viscosity": 1.8e-5, "outlet.pressure": 1e5, "wall.temperature": 450,
                   "turbulence.model": "laminar", "grid.nr": 12}


def flow_over_poiseuille(microtube, drop, settings):
    """The gas is at the wall's temperature almost throughout."""
    settings = CREEPING_HEATED | {"inlet.p_stg": 1e5 + drop} | settings
    poiseuille = 1e5 / (297 * 450) * math.pi * 1e-3**4 * drop / (128 * 1.8e-5 * 0.02)
    return microtube.json("run", ROOT / "cases/exact/fanno.toml", settings=settings)["mass_flow"] / poiseuille


def test_a_creeping_gas_that_is_heated_at_the_inlet_follows_poiseuille_on_short_columns(microtube):
    """At Re 0.04 the entrance changes the length of 20 diameters by less than one."""
    for columns in (100, 800):
        assert flow_over_poiseuille(microtube, 0.01, {"grid.nx": columns}) == pytest.approx(1, rel=1 / 20)


def test_a_transient_of_that_gas_ends_at_the_steady_flow(microtube):
    """Its slowest time scale is R²/(5.78 ν), or about 1.8 ms."""
    from_rest = {"grid.nx": 100, "solver.method": "sale", "solver.start": "rest", "solver.end_time": "30 ms"}
    steady = flow_over_poiseuille(microtube, 1, {"grid.nx": 100})
    assert flow_over_poiseuille(microtube, 1, from_rest) == pytest.approx(steady, rel=1e-4)
