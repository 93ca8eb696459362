"""A nozzle's thrust, and a gas that is supersaturated behind its throat."""
import csv
import math
import re

import numpy as np
import pytest

CHAMBER, THROAT, EXIT = 1e-3, 0.2e-3, 0.6e-3
NOZZLE = f"""
[geometry]
diameter = [[0, {CHAMBER}], [1e-3, {CHAMBER}], [2.4e-3, {THROAT}], [2.5e-3, {THROAT}], [4e-3, {EXIT}]]
[fluid]
name = "nitrogen"
[inlet]
p_stg = 1e5
T_stg = 300
[outlet]
pressure = 200
[wall]
heat_flux = 0
[turbulence]
model = "laminar"
[grid]
nx = 120
nr = 16
"""


def run(microtube, settings=None, status=0):
    (microtube.folder / "nozzle.toml").write_text(NOZZLE)
    if status:
        return microtube("run", "nozzle.toml", "-o", "out", settings=settings, status=status).stderr
    return microtube.json("run", "nozzle.toml", "-o", "out", settings=settings)


def axial(microtube):
    rows = list(csv.DictReader((microtube.folder / "out" / "axial.csv").open()))
    return {name: np.array([float(row[name] or "nan") for row in rows]) for name in rows[0]}


def test_the_thrust_is_the_force_on_the_walls(microtube):
    summary, along = run(microtube, {"grid.nx": 200}), axial(microtube)
    area = math.pi / 4 * along["diameter"]**2
    mass_flow = summary["mass_flow"]
    shear = along["f_f"] / 8 * mass_flow / area * along["u_mean"]
    force = (mass_flow * along["u_mean"][0] + (along["p"][0] - 200) * area[0] + np.trapz(along["p_wall"] - 200, area)
             - np.trapz(shear * math.pi * along["diameter"], along["x"]))
    # The force is the small difference of pressure forces that are 17 times as large.
    assert summary["thrust"] == pytest.approx(force, rel=0.01)
    assert summary["specific_impulse"] == pytest.approx(force / (mass_flow * 9.80665), rel=0.01)
    assert summary["thrust_coefficient"] == pytest.approx(force / (1e5 * math.pi / 4 * THROAT**2), rel=0.01)
    assert summary["Re_throat"] == pytest.approx(np.interp(2.4e-3, along["x"], along["Re"]), rel=0.01)


def test_a_laminar_jet_carries_four_thirds_of_the_mean_momentum(microtube):
    settings = {"geometry.diameter": THROAT, "geometry.length": 0.05, "fluid.name": "water", "outlet.pressure": 8e4}
    summary = run(microtube, settings | {"grid.nr": 30})
    assert summary["thrust"] == pytest.approx(
        4 / 3 * summary["mass_flow"]**2 / (996.5 * math.pi / 4 * THROAT**2), rel=0.005)


@pytest.mark.parametrize("fluid", [{"fluid.name": "carbon-dioxide"}, {"fluid.mixture": "air=0.9995,H2O=0.0005"}])
def test_a_gas_goes_on_supersaturated_behind_the_throat(microtube, fluid):
    summary = run(microtube, fluid)
    warning, = (text for text in summary["warnings"] if "supersaturated" in text)
    x, supercooling, T, p = map(float, re.search(r"x = (\S+) m, by up to (\S+) K.* at (\S+) K and (\S+) Pa",
                                                 warning).groups())
    assert 2.4e-3 < x < 4e-3
    for margin, status in ((1, 0), (-1, 2)):
        microtube("props", *fluid.values(), "--T", T + supercooling + margin, "--p", p, status=status)


def test_supersaturation_leaves_the_flow_that_of_the_dry_gas(microtube):
    dry, moist = (run(microtube, {"fluid.mixture": f"N2={1 - water},H2O={water}"}) for water in (0, 1e-4))
    assert [any("supersaturated" in text for text in each["warnings"]) for each in (dry, moist)] == [False, True]
    for name in ("mass_flow", "thrust"):
        assert moist[name] == pytest.approx(dry[name], rel=2e-3)


def test_condensation_ahead_of_the_throat_is_refused(microtube):
    message = run(microtube, {"fluid.name": "water", "inlet.T_stg": 380}, status=2)
    assert "would condense" in message
    assert float(re.search(r"x = (\S+) m", message).group(1)) < 2.4e-3


def test_air_goes_on_below_the_range_of_its_properties(microtube):
    cold = {"inlet.T_stg": 160, "inlet.p_stg": "0.1 bar", "outlet.pressure": 0}
    air, nitrogen = (run(microtube, cold | {"fluid.name": name}) for name in ("air", "nitrogen"))
    assert any("colder than the range" in text for text in air["warnings"])
    assert air["thrust"] == pytest.approx(nitrogen["thrust"], rel=0.005)
