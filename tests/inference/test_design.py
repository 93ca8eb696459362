"""`design` against Poiseuille's law and the balance of energy, and its refusals."""
import json
import math
import re

import pytest
from conftest import needs_extension

CAPILLARY = """
[geometry]
diameter = "100 um"
length = "2 m"
[fluid]
name = "liquid"
density = 1000
viscosity = 1e-3
specific_heat = 4000
conductivity = 0.6
[inlet]
p_stg = "2 bar"
T_stg = "20 degC"
[outlet]
pressure = "1 bar"
[wall]
power = 0
"""
CHOKING = {"wall.heat_flux": 0, "inlet.p_stg": "8 bar", "grid.nx": 60, "grid.nr": 20}


@pytest.fixture
def design(microtube):
    (microtube.folder / "tube.toml").write_text(CAPILLARY)
    return lambda free, *targets, case="tube.toml", **options: microtube(
        "design", case, "--free", *free.split(), "--target", *targets, "-o", "out", **options)


def found(done):
    return json.loads(done.stdout)["design"]


def poiseuille_bore(mass_flow):
    return (128 * 1e-3 * 2 * mass_flow / (math.pi * 1000 * 1e5)) ** 0.25


@pytest.mark.parametrize("ml_per_min", [1e-5, 0.5])
def test_the_bore_for_a_flow_is_poiseuilles_from_a_far_start(microtube, design, ml_per_min):
    mass_flow = ml_per_min * 1e-3 / 60
    values = found(design("geometry.diameter", f"mass_flow={ml_per_min}ml/min", "--json"))
    assert values["geometry.diameter"] == pytest.approx(poiseuille_bore(mass_flow), rel=5e-4)
    stored = json.loads((microtube.folder / "out/summary.json").read_text())
    assert stored["mass_flow"] == pytest.approx(mass_flow, rel=1e-4)
    assert microtube.json("run", "out/case.toml")["mass_flow"] == stored["mass_flow"]


def test_two_targets_give_the_pressure_and_the_heater(design):
    values = found(design("inlet.p_stg wall.power", "mass_flow=1e-6", "T_total_out=50degC", "--json"))
    drop = 128 * 1e-3 * 2 * 1e-6 / (math.pi * 1000 * 1e-4**4)
    assert values["inlet.p_stg"] - 1e5 == pytest.approx(drop, rel=1e-3)
    assert values["wall.power"] == pytest.approx(1e-6 * (4000 * 30 - drop / 1000), rel=1e-3)


def test_the_answer_is_printed_in_the_cases_units(design):
    printed = design("geometry.length", "residence_time=10s").stdout
    length = math.sqrt(10 * 1e5 * 1e-4**2 / (32 * 1e-3))
    assert float(re.match(r"geometry.length = (\S+) m\n", printed)[1]) == pytest.approx(length, rel=1e-3)


def test_the_throat_for_a_thrust(microtube, design):
    (microtube.folder / "thruster.toml").write_text(microtube("new", "thruster").stdout)
    done = design("geometry.diameter_scale", "thrust=8mN", "--json", case="thruster.toml",
                  settings={"grid.nx": 60, "grid.nr": 16})
    summary = json.loads(done.stdout)
    throat = math.pi / 4 * (200e-6 * summary["design"]["geometry.diameter_scale"]) ** 2
    assert summary["thrust_coefficient"] * 1e5 * throat == pytest.approx(8e-3, rel=2e-4)


def test_a_flow_past_choking_is_refused_with_the_most_that_can_pass(microtube, design):
    choked = microtube.json("run", microtube.case7, settings=CHOKING)
    message = design("outlet.pressure", "mass_flow=1", case=microtube.case7, status=2,
                     settings=CHOKING | {"outlet.pressure": "7 bar"}).stderr
    assert choked["choked"] and "choked" in message and not (microtube.folder / "out").exists()
    assert float(re.search(r"nearest is mass_flow (\S+),", message)[1]) == pytest.approx(choked["mass_flow"], rel=1e-3)


def test_a_back_pressure_is_found_from_a_choked_start(microtube, design):
    wanted = microtube.json("run", microtube.case7, settings=CHOKING | {"outlet.pressure": "6 bar"})["mass_flow"]
    done = design("outlet.pressure", f"mass_flow={wanted}", "--json", case=microtube.case7, settings=CHOKING)
    assert found(done)["outlet.pressure"] == pytest.approx(6e5, rel=1e-3)


def test_a_bound_is_named_with_the_result_on_it(design):
    message = design("geometry.diameter=50um:200um", "mass_flow=1e-4", status=2).stderr
    assert "geometry.diameter is at the end of its range" in message and "geometry.diameter = 200 um" in message
    nearest = float(re.search(r"nearest is mass_flow (\S+),", message)[1])
    assert poiseuille_bore(nearest) == pytest.approx(200e-6, rel=1e-3)


def test_a_heater_that_would_boil_the_water_is_refused(design):
    water = {"fluid.name": "water", "inlet.mass_flow": 1e-6}
    assert "boil" in design("wall.power", "T_total_out=150degC", settings=water, status=2).stderr


@pytest.mark.parametrize("free, targets, cause", [
    ("geometry.diameter", ["mass_flow=1e-6", "Re=10"], "as many free keys as targets"),
    ("geometry.diameter", ["massflow"], "RESULT=VALUE"),
    ("geometry.diameter", ["mas_flow=1e-6"], "mass_flow"),
    ("geometry.diameter", ["mass_flow=1 bar"], "not a unit of this quantity"),
    ("geometry.diameter", ["p_stg=3bar"], "the case prescribes p_stg"),
    ("geometry.diameter", ["Nu_rod_mid=3"], "this case has no Nu_rod_mid"),
    ("grid.nx", ["mass_flow=1e-6"], "setting of the method"),
    ("fluid.conductivity", ["volume=1ml"], "does not change with the free keys"),
])
def test_a_bad_question_is_refused(design, free, targets, cause):
    assert cause in design(free, *targets, status=2).stderr


def test_the_case_file_is_not_replaced(microtube):
    (microtube.folder / "case.toml").write_text(CAPILLARY)
    done = microtube("design", "case.toml", "--free", "geometry.diameter", "--target", "Re=5", "-o", ".", status=2)
    assert "would replace" in done.stderr and (microtube.folder / "case.toml").read_text() == CAPILLARY


@needs_extension
def test_python_designs_too(tmp_path):
    import microtube as mt
    (tmp_path / "tube.toml").write_text(CAPILLARY)
    sized = mt.design(tmp_path / "tube.toml", "geometry.diameter", {"mass_flow": 1e-6})
    assert sized.values["geometry.diameter"] == pytest.approx(poiseuille_bore(1e-6), rel=5e-4)
    sized.write(tmp_path / "out")
    assert mt.solve(tmp_path / "out/case.toml").summary["mass_flow"] == sized.summary["mass_flow"]
    with pytest.raises(mt.InputError, match="cannot be reached"):
        mt.design(tmp_path / "tube.toml", {"geometry.diameter": ("50 um", "120 um")}, {"mass_flow": 1e-4})


def test_a_flow_of_zero_is_no_target(design):
    assert "above 0" in design("geometry.diameter", "mass_flow=0", status=2).stderr
