"""The pressure drop, the hold-up and segments.csv, against Poiseuille's law."""
import csv
import math

import pytest
from conftest import ROOT

EXPANSION = ROOT / "cases/steps/expansion.toml"
LENGTHS = [(250e-6, 3), (50e-6, 0.03), (150e-6, 1)]
CHAIN = {"geometry.diameter": "[[0,250e-6],[3,250e-6],[3,50e-6],[3.03,50e-6],[3.03,150e-6],[4.03,150e-6]]",
         "geometry.length": 4.03, "inlet.mass_flow": 1e-7, "grid.nx": 90, "grid.nr": 12}


def segments_of(microtube):
    with open(microtube.folder / "out/segments.csv") as file:
        return list(csv.DictReader(file))


def test_each_segment_of_a_liquid_chain_has_its_own_drop_hold_up_and_heat(microtube):
    summary = microtube.json("run", EXPANSION, "-o", "out", settings=CHAIN | {"wall.heat_flux": 1})
    rows = segments_of(microtube)
    assert [row["regime"] for row in rows] == ["laminar"] * 3
    for row, (diameter, length) in zip(rows, LENGTHS):
        expected = {"diameter": diameter, "Re": 4e-7 / (math.pi * diameter * 1e-3),
                    "pressure_drop": 128e-3 * length * 1e-10 / (math.pi * diameter**4),
                    "residence_time": math.pi / 4 * diameter**2 * length / 1e-10,
                    "heat_rate": math.pi * diameter * length}
        assert {name: float(row[name]) for name in expected} == pytest.approx(expected, rel=5e-3)
        assert float(row["x_end"]) - float(row["x_start"]) == pytest.approx(length)
    for name in ("pressure_drop", "residence_time", "heat_rate"):
        assert sum(float(row[name]) for row in rows) == pytest.approx(summary[name], rel=1e-5)
    volume = sum(math.pi / 4 * d * d * length for d, length in LENGTHS)
    assert summary["volume"] == pytest.approx(volume, rel=1e-12, abs=0)


def test_the_hold_up_time_of_a_gas_has_james_and_martins_factor(microtube):
    column = {"geometry.diameter": 250e-6, "geometry.length": 30, "wall.temperature": 300, "inlet.p_stg": 3e5,
              "fluid.name": "ideal", "fluid.viscosity": 2e-5, "turbulence.model": "laminar", "grid.nr": 12}
    summary = microtube.json("run", microtube.case7, "-o", "out", settings=column)
    exact = 128 * 2e-5 * 30**2 / (3 * 250e-6**2) * (3e5**3 - 1e5**3) / (3e5**2 - 1e5**2) ** 2
    assert summary["residence_time"] == pytest.approx(exact, rel=1e-3)
    assert summary["pressure_drop"] == pytest.approx(2e5)
    assert not (microtube.folder / "out/segments.csv").exists()


def test_the_volume_of_a_taper_with_a_rod(microtube):
    summary = microtube.json("run", ROOT / "cases/bore/taper.toml", settings={"geometry.rod_diameter": 50e-6})
    assert summary["volume"] == pytest.approx(math.pi * 0.4 * (7e-8 / 12 - 25e-10 / 4), rel=1e-12, abs=0)


def test_a_vacuum_counts_as_no_pressure(microtube):
    leak = {"inlet.mass_flow": 1e-6, "outlet.pressure": 0, "wall.heat_flux": 0, "grid.nx": 60, "grid.nr": 12}
    summary = microtube.json("run", microtube.case7, settings=leak | {"turbulence.model": "laminar"})
    assert summary["pressure_drop"] == summary["p_stg"]
