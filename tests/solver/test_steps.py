"""Steps and mouths: exact and published flows, what they work with, and their refusals."""
import math

import h5py
import numpy as np
import pytest
from conftest import ROOT

EXPANSION = ROOT / "cases/steps/expansion.toml"
MOUTH = ROOT / "cases/steps/mouth.toml"
CASE7 = ROOT / "cases/hong2012/case7.toml"
COARSE = {"grid.nx": 80, "grid.nr": 12}


def chain(*lengths):
    """Settings for capillaries, each a diameter and a length."""
    points, x = [], 0
    for diameter, length in lengths:
        points += [[x, diameter], [x + length, diameter]]
        x += length
    return {"geometry.diameter": str(points), "geometry.length": x}


def axial(microtube, name):
    with h5py.File(microtube.folder / "out/result.h5") as file:
        return file["axial"][name][()]


def test_capillaries_in_series_resist_as_their_sum(microtube):
    lengths = [(250e-6, 30), (25e-6, 0.03), (150e-6, 2)]
    summary = microtube.json("run", EXPANSION, settings=chain(*lengths) | COARSE | {"inlet.p_stg": 1.01e7})
    resistance = sum(128e-3 * length / (math.pi * diameter**4) for diameter, length in lengths)
    assert summary["mass_flow"] == pytest.approx(1000 * 1e5 / resistance, rel=3e-3)


def test_a_laminar_jet_reattaches_where_macagno_and_hung_found(microtube):
    summary = microtube.json("run", EXPANSION, "-o", "out", settings={"grid.nx": 130, "grid.nr": 20})
    assert summary["x_reattachment"] - 5e-3 == pytest.approx(4.4e-3, rel=0.05)
    assert (axial(microtube, "f_f") < 0).any()
    with h5py.File(microtube.folder / "out/result.h5") as file:
        blocked = np.isnan(file["fields/u"][()])
    assert blocked.shape == (summary["nx"], summary["nr"]) and blocked[0, 20:].all() and not blocked[-1].any()


def test_a_creeping_mouth_resists_as_half_of_sampsons_orifice(microtube):
    tube = {"geometry.length": 1e-3, "inlet.mass_flow": 1e-9, "outlet.pressure": 1e5, "grid.nx": 40, "grid.nr": 20}
    summary = microtube.json("run", MOUTH, "-o", "out", settings=tube | {"outlet.reservoir": "false"})
    assert (summary["p_stg"] - 1e5) * 0.5e-3**3 / 1e-15 == pytest.approx(16 / math.pi + 1.5, rel=0.015)
    assert axial(microtube, "x").min() > 0


def test_a_very_long_tube_with_a_rounded_mouth_flows_as_poiseuille_says(microtube):
    tube = {"geometry.diameter": 50e-6, "geometry.length": 2.76, "inlet.mouth": 32e-6, "inlet.p_stg": 2e5,
            "outlet.pressure": 1e5, "grid.nx": 120, "grid.nr": 40, "solver.max_steps": 10}
    summary = microtube.json("run", MOUTH, settings=tube)
    assert summary["mass_flow"] == pytest.approx(1000 * math.pi * 50e-6**4 * 1e5 / (128e-3 * 2.76), rel=1e-3, abs=0)


def test_the_entrance_loss_gives_the_same_flow_without_the_mouth(microtube):
    grid = {"grid.nx": 100, "grid.nr": 20}
    real = microtube.json("run", CASE7, settings=grid | {"inlet.mouth": "sharp"})
    ideal = microtube.json("run", CASE7, settings=grid | {"inlet.loss_coefficient": real["entrance_loss"]})
    assert 0.4 < real["entrance_loss"] < 0.6
    assert ideal["mass_flow"] == pytest.approx(real["mass_flow"], rel=5e-4)


def test_the_face_of_a_step_takes_the_walls_heat_flux(microtube):
    summary = microtube.json("run", EXPANSION, settings=COARSE | {"wall.heat_flux": 1000})
    area = math.pi * (1e-3 * 5e-3 + (1e-6 - 0.25e-6) + 2e-3 * 55e-3)
    assert summary["heat_rate"] == pytest.approx(1000 * area, rel=1e-6)


def test_a_conducting_wall_a_rod_and_slip_conserve_energy_over_steps(microtube):
    rig = {"geometry.outer_diameter": 8e-4, "wall.conductivity": 15, "geometry.rod_diameter": 1e-4, "wall.slip": "true",
           "rod.power": 0.01, "wall.power": 0.02, "inlet.p_stg": 1.1e5, "inlet.mouth": 4e-5, "turbulence.model": "auto"}
    summary = microtube.json("run", CASE7, settings=chain((4e-4, 0.02), (2e-4, 0.01), (3e-4, 0.02)) | rig | COARSE)
    assert summary["Q_h"] == pytest.approx(0.03, rel=2e-3)


def test_a_gas_that_chokes_at_a_step_passes_what_the_narrow_length_alone_does(microtube):
    choked = {"inlet.p_stg": 1e6, "turbulence.model": "auto", "grid.nx": 100, "grid.nr": 20}
    alone = microtube.json("run", CASE7, settings=choked | {"geometry.diameter": 2e-4, "geometry.length": 0.02})
    summary = microtube.json("run", CASE7, settings=choked | chain((2e-4, 0.02), (4e-4, 0.06)))
    assert summary["choked"]
    assert summary["mass_flow"] == pytest.approx(alone["mass_flow"], rel=0.01)


def test_a_jet_stays_turbulent_in_a_tube_whose_own_flow_is_laminar(microtube):
    jet = {"inlet.reynolds": 5000, "inlet.profile": "uniform", "grid.nx": 90, "grid.nr": 20}
    microtube("run", EXPANSION, "-o", "out", settings=jet | chain((1e-3, 0.01), (3e-3, 0.15)))
    assert np.interp([0.015, 0.14], axial(microtube, "x"), axial(microtube, "turbulent_fraction")).tolist() == [1, 0]


def test_a_bubble_that_reaches_the_outlet_gets_a_reservoir_or_else_a_warning(microtube):
    short = COARSE | {"geometry.length": 8e-3}
    plane = microtube.json("run", EXPANSION, "-o", "plane", settings=short | {"outlet.reservoir": "false"})
    assert any("runs backward at the outlet" in warning for warning in plane["warnings"])
    default = microtube.json("run", EXPANSION, "-o", "jet", settings=short)
    assert not any("runs backward" in warning for warning in default["warnings"])
    assert (microtube.folder / "jet/jet.csv").exists() and not (microtube.folder / "plane/jet.csv").exists()


def test_steps_are_restarted_post_processed_differentiated_and_drawn(microtube):
    case = COARSE | {"inlet.mouth": "sharp", "inlet.p_stg": 1.00001e7}
    whole = microtube.json("run", EXPANSION, "-o", "out", settings=case)
    microtube("run", EXPANSION, "-o", "part", settings=case | {"solver.max_steps": 1}, status=3)
    resumed = microtube.json("run", EXPANSION, "--restart", "part/result.h5", settings=case)
    assert resumed["mass_flow"] == pytest.approx(whole["mass_flow"], rel=1e-7)
    assert microtube.json("post", "out/result.h5", "-o", "again") == whole

    key = "geometry.diameter_scale"
    wider = microtube.json("run", EXPANSION, settings=case | {key: 1.001})
    found = microtube.json("sensitivity", EXPANSION, "--by", key, settings=case)["derivatives"]["mass_flow"][key]
    assert found == pytest.approx((wider["mass_flow"] - whole["mass_flow"]) / 0.001, rel=0.01)
    microtube("plot", "out")
    assert list((microtube.folder / "out").rglob("near-field.png"))


@pytest.mark.parametrize("settings, cause", [
    (chain((1e-4, 0.01), (2e-3, 0.05)), "may be 1:10;"),
    (chain((2e-3, 0.05), (1e-5, 0.01)), "may be 1:100;"),
    ({"geometry.diameter": "[[0,2e-3],[0,1e-3],[0.06,1e-3]]"}, "set inlet.mouth"),
    (chain(*[(1e-3 * (1 + n % 2), 1e-3) for n in range(52)]), "51 steps"),
    ({"geometry.diameter": "[[0,2e-3],[0.01,2e-3],[0.01,1e-3],[0.01,2e-3],[0.06,2e-3]]"}, "three diameters"),
    ({"solver.method": "sale"}, "takes no step"),
    ({"geometry.length": 4e-3}, "off the tube"),
    ({"inlet.mouth": "rounded"}, "radius of a rounded edge"),
    ({"inlet.mouth": 50}, "check its unit"),
    ({"inlet.mouth": "sharp", "inlet.loss_coefficient": 0.5}, "inlet.mouth"),
    ({"grid.nx": 5}, "three cells"),
])
def test_what_cannot_be_solved_is_refused(microtube, settings, cause):
    assert cause in microtube("run", EXPANSION, settings=settings, status=2).stderr


def test_a_heater_may_begin_just_behind_a_step(microtube):
    def heat_rate(start, **wall):
        settings = {"wall.heated": f"[{start},60mm]"} | {f"wall.{key}": value for key, value in wall.items()}
        return microtube.json("run", EXPANSION, settings=settings)["heat_rate"]

    assert heat_rate("5.001mm", heat_flux=1e3) == pytest.approx(1e3 * math.pi * 2e-3 * 54.999e-3, rel=1e-7)
    assert heat_rate("5.001mm", temperature=320) == pytest.approx(heat_rate("5.03mm", temperature=320), rel=5e-3)
