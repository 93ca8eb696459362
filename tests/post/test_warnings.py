"""The warnings for what the physics of a rig leaves out."""
import re

import pytest


def warnings_of(microtube, case, settings):
    return " ".join(microtube.json("run", microtube.root / "cases" / case, "-o", "out", settings=settings)["warnings"])


@pytest.mark.parametrize("heat_flux, warns", [(0, False), (1e4, True)])
def test_heat_transfer_on_a_rough_wall_is_flagged(microtube, heat_flux, warns):
    assert ("overstate Nu" in warnings_of(microtube, "roughness/pipe.toml", {"wall.heat_flux": heat_flux})) == warns


@pytest.mark.parametrize("heat_flux, warns", [(1e4, False), (1e6, True)])
def test_a_bath_that_would_boil_is_flagged(microtube, heat_flux, warns):
    bath = {"wall.outside.heat_flux": heat_flux, "wall.outside.natural_convection": "water"}
    assert ("would boil" in warnings_of(microtube, "conduction/heat_loss.toml", bath)) == warns


@pytest.mark.parametrize("case, settings, words", [
    ("turbulent/glycol.toml", {"turbulence.model": "lam-bremhorst"}, "Prandtl number is 104"),
    ("turbulent/liquid_metal.toml", {"turbulence.model": "sst"}, "Prandtl number is 0.0226"),
    ("turbulent/warming_water.toml", {"turbulence.model": "laminar"}, "Re reaches 5"),
    ("exact/pipe.toml", {"turbulence.model": "sst", "inlet.reynolds": 2200}, "stays turbulent down to Re 2200"),
    ("turbulent/cooled_gas.toml", {}, "in transition from x = 0.00"),
    ("exact/pipe.toml", {"geometry.roughness": "0.3mm"}, "Colebrook"),
])
def test_a_closure_says_when_it_is_out_of_its_range(microtube, case, settings, words):
    assert words in warnings_of(microtube, case, settings)


@pytest.mark.parametrize("heat_flux, warns", [(2e5, False), (2.6e5, True)])
def test_a_wall_far_hotter_than_its_gas_is_flagged(microtube, heat_flux, warns):
    settings = {"wall.heat_flux": heat_flux, "grid.nr": 30}
    assert ("times the gas's" in warnings_of(microtube, "turbulent/heated_gas.toml", settings)) == warns


@pytest.mark.parametrize("lead_in, warns", [(0, True), (2e-3, False)])
def test_a_short_steep_cone_right_behind_the_ideal_inlet_is_flagged(microtube, lead_in, warns):
    bore = [[0, 1.44e-3]] * (lead_in > 0) + [[lead_in, 1.44e-3], [lead_in + 0.2e-3, 1e-3], [lead_in + 0.7e-3, 1e-3]]
    settings = {"geometry.diameter": str(bore), "geometry.length": bore[-1][0], "grid.nx": 60, "grid.nr": 14}
    assert ("changes so soon" in warnings_of(microtube, "../tests/data/hard/cone.toml", settings)) == warns


def test_that_warning_does_not_count_the_stress_of_a_heated_gas(microtube):
    """The stress grows without limit as the columns get shorter, and does not act on the flow."""
    cone = {"geometry.diameter": "[[0,1e-3],[2e-3,1.3e-3]]", "geometry.length": 2e-3, "inlet.p_stg": 100000.1,
            "outlet.pressure": 1e5, "wall.temperature": 450, "turbulence.model": "laminar", "grid.nr": 12}
    coarse, fine = (float(re.search(r"off by (\S+) %", warnings_of(microtube, "exact/fanno.toml",
                                                                   cone | {"grid.nx": nx}))[1]) for nx in (200, 400))
    assert fine == pytest.approx(coarse, rel=0.15)


def test_the_warning_of_slip_gives_what_it_adds_to_the_flow(microtube):
    leak = {"grid.nx": 60, "grid.nr": 12, "outlet.pressure": 5000}
    case = microtube.root / "cases/vacuum/leak.toml"
    plain, slipping = (microtube.json("run", case, settings=leak | {"wall.slip": to}) for to in ("false", "kinetic"))
    stated = float(re.search(r"add about (\S+) %", " ".join(plain["warnings"]))[1])
    assert stated == pytest.approx(100 * (slipping["mass_flow"] / plain["mass_flow"] - 1), rel=0.1)


@pytest.mark.parametrize("case", ["glycol", "liquid_metal", "hot_wall"])
def test_the_default_closure_needs_no_excuse(microtube, case):
    assert warnings_of(microtube, f"turbulent/{case}.toml", {}) == ""
