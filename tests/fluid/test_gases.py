"""The gases of the general model, their mixtures, and handbooks' tables."""
import csv
import math
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data" / "gases"
TOLERANCES = {"rho_kg_m3": 0.01, "sound_m_s": 0.01, "cp_J_kgK": 0.02, "mu_Pa_s": 0.03, "lambda_W_mK": 0.05}
MOLAR_GAS_CONSTANT = 8.314462618
TUBE = """
[geometry]
diameter = "50 um"
length = "20 mm"
[fluid]
{fluid}
[inlet]
p_stg = "2 bar"
T_stg = 300
[outlet]
pressure = "1 bar"
[wall]
temperature = 300
[grid]
nx = 24
nr = 12
"""
FORMING_GAS = "mixture = { Ar = 0.95, H2 = 0.05 }"


def rows_of(path):
    return list(csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#")))


def props(microtube, fluid, T=300, p=1e5):
    return microtube.json("props", fluid, "--T", T, "--p", p)


def tube(microtube, fluid):
    (microtube.folder / "tube.toml").write_text(TUBE.format(fluid=fluid))
    return "tube.toml"


def flow(microtube, fluid, settings=None):
    return microtube.json("run", tube(microtube, fluid), "-o", "out", settings=settings)["mass_flow"]


def test_the_properties_are_those_of_the_reference_equations(microtube):
    for row in rows_of(DATA / "more_gases.csv"):
        words = row["fluid"].split()
        fluid = words[0] if len(words) == 1 else ",".join(map("=".join, zip(words[::2], words[1::2])))
        found = props(microtube, fluid, row["T_K"], row["p_Pa"])
        for name, tolerance in TOLERANCES.items():
            if row[name]:
                assert found[name] == pytest.approx(float(row[name]), rel=tolerance), (row, name)


def test_hydrogen_mixtures_are_as_measured(microtube):
    for row in rows_of(DATA / "hydrogen_mixtures.csv"):
        hydrogen = float(row["x_H2"])
        found = props(microtube, f"H2={hydrogen},{row['pair'][3:]}={1 - hydrogen}", row["T_K"])
        name, unit = ("mu_Pa_s", 1e-6) if row["quantity"].startswith("viscosity") else ("lambda_W_mK", 1)
        assert found[name] == pytest.approx(unit * float(row["measured"]), rel=TOLERANCES[name]), row


@pytest.mark.parametrize("gas, temperatures", [("argon", (150, 300, 900)), ("helium", (80, 300, 900))])
def test_a_mixture_of_one_gas_is_its_reference_fluid(microtube, gas, temperatures):
    for T in temperatures:
        general, reference = (props(microtube, fluid, T, 2e6) for fluid in (f"{gas}=1", gas))
        for name, tolerance in TOLERANCES.items():
            assert general[name] == pytest.approx(reference[name], rel=tolerance), (T, name)


@pytest.mark.parametrize("settings", [{}, {"inlet.p_stg": "20 bar", "geometry.diameter": "20 um"}])
def test_air_from_its_parts_flows_as_air(microtube, settings):
    parts = flow(microtube, "mixture = { N2 = 0.7808, O2 = 0.2095, argon = 0.0093, CO2 = 0.0004 }", settings)
    assert parts == pytest.approx(flow(microtube, 'name = "air"', settings), rel=0.01)


@pytest.mark.parametrize("key, fluid, molar_mass", [("name", "Xe", 0.131293), ("mixture", "He=0.5,SF6=0.5", 0.075029)])
def test_a_slipping_gas_follows_arkilic(microtube, key, fluid, molar_mass):
    D, L, high, low = 50e-6, 20e-3, 2e4, 1e4
    viscosity, RT = props(microtube, fluid, p=low)["mu_Pa_s"], MOLAR_GAS_CONSTANT / molar_mass * 300
    path_times_pressure = viscosity * math.sqrt(math.pi * RT / 2)
    exact = (math.pi * D**4 * (high**2 - low**2) / (256 * viscosity * RT * L)
             * (1 + 16 * path_times_pressure / (D * (high + low))))
    settings = {"inlet.p_stg": high, "outlet.pressure": low, "wall.slip": "true", "grid.nr": 30,
                "wall.momentum_accommodation": 1}
    assert flow(microtube, f'{key} = "{fluid}"', settings) == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize("fluid, molar_mass", [
    ('name = "O2"', 0.031999), ("mixture = { air = 0.98, H2O = 0.02 }", 0.98 * 0.028959 + 0.02 * 0.018015)])
def test_standard_volumes(microtube, fluid, molar_mass):
    ideal = 101325 * molar_mass / (MOLAR_GAS_CONSTANT * 273.15) * 1e-6 / 60
    assert flow(microtube, fluid, {"inlet.mass_flow": "1 sccm"}) == pytest.approx(ideal, rel=2e-3)


@pytest.mark.parametrize("fluid, settings", [
    ("mixture = { Ar = 0.6, N2 = 0.2, H2 = 0.2 }", {"fluid.mixture.hydrogen": 0.6}),
    ('mixture = "Ar=75%, N2=25%"', {"fluid.mixture.H2": "60%"}),
    ('name = "nitrogen"', {"fluid.mixture": "Ar=0.3,N2=0.1,H2=0.6"}),
    (FORMING_GAS, {"fluid.mixture": "{Ar=0.75,N2=0.25}", "fluid.mixture.H2": 0.6}),
    ('name = "nitrogen"', {"fluid.mixture.Ar": 0.75, "fluid.mixture.N2": 0.25, "fluid.mixture.H2": 0.6}),
])
def test_a_changed_fraction_scales_the_others(microtube, fluid, settings):
    expected = flow(microtube, "mixture = { Ar = 0.3, N2 = 0.1, H2 = 0.6 }")
    assert flow(microtube, fluid, settings) == pytest.approx(expected, rel=1e-7)
    assert microtube.json("post", "out/result.h5")["mass_flow"] == pytest.approx(expected, rel=1e-7)


def test_a_fraction_is_swept_and_fitted(microtube):
    truth = "mixture = { Ar = 0.4, H2 = 0.6 }"
    flows = {p: flow(microtube, truth, {"inlet.p_stg": p}) for p in (1.5e5, 2e5, 3e5)}
    case = tube(microtube, FORMING_GAS)
    (microtube.folder / "cases.csv").write_text("fluid.mixture.hydrogen\n0\n0.6\n1\n")
    for folder, plan in (("a", ("--vary", "fluid.mixture.H2=0,0.6,1")), ("b", ("--table", "cases.csv"))):
        microtube("sweep", case, *plan, "-o", folder)
        assert float(rows_of(microtube.folder / folder / "sweep.csv")[1]["mass_flow"]) == pytest.approx(flows[2e5])
    (microtube.folder / "flows.csv").write_text("inlet.p_stg,mass_flow\n" + "".join(
        f"{p},{measured}\n" for p, measured in flows.items()))
    fitted = microtube.json("fit", case, "flows.csv", "--free", "fluid.mixture.H2", "-o", "fit")
    assert fitted["parameters"]["fluid.mixture.H2"]["value"] == pytest.approx(0.6, abs=1e-4)


def test_the_derivative_by_a_fraction_though_the_total_is_not_one(microtube):
    fluid = "mixture = { Ar = 0.3992, H2 = 0.6 }"
    less, more = (flow(microtube, fluid, {"fluid.mixture.H2": hydrogen}) for hydrogen in (0.59, 0.61))
    found = microtube.json("sensitivity", "tube.toml", "--by", "fluid.mixture.H2", "-o", "slopes")
    assert found["derivatives"]["mass_flow"]["fluid.mixture.H2"] == pytest.approx((more - less) / 0.02, rel=0.01)


def test_a_rig_takes_a_mixture(microtube):
    measured = flow(microtube, FORMING_GAS, {"grid.nr": 30})
    (microtube.folder / "rig.toml").write_text(TUBE.format(fluid=FORMING_GAS).split("[inlet]")[0])
    (microtube.folder / "runs.csv").write_text(f"mass_flow,p_in,p_out,T_in\n{measured},2e5,1e5,300\n")
    row = next(csv.DictReader(microtube("reduce", "friction", "rig.toml", "runs.csv").stdout.splitlines()))
    assert float(row["f"]) * float(row["Re"]) == pytest.approx(64, rel=0.02)


@pytest.mark.parametrize("fluid, settings, words", [
    ('name = "oxigen"', {}, ['did you mean "oxygen"', "fluid.mixture", "fluid.coolprop", "fluid.table"]),
    ('name = "R134a"', {}, ["xenon", "fluid.coolprop"]),
    ("mixture = { Ar = 0.9, H2 = 0.05 }", {}, ["add up to 0.95"]),
    ("mixture = { Ar = 95, H2 = 5 }", {}, ["fluid.mixture.Ar", "at most 1"]),
    ("mixture = { Ar = 0.5, argon = 0.5 }", {}, ["given twice"]),
    ("mixture = { Ar = 0.5, hydrogn = 0.5 }", {}, ["did you mean fluid.mixture.hydrogen"]),
    (FORMING_GAS + '\nname = "argon"', {}, ["conflicts"]),
    ("mixture = { air = 0.97, H2O = 0.03 }", {}, ["dew point", "fluid.coolprop"]),
    ('name = "propane"', {"inlet.p_stg": "11 bar"}, ["would condense", "fluid.coolprop"]),
    ('name = "xenon"', {"inlet.p_stg": "60 bar"}, ["out of range", "fluid.coolprop"]),
    ('name = "oxygen"\nphase = "liquid"', {}, ["only as a gas", "fluid.coolprop"]),
])
def test_a_refusal_names_the_cause_and_the_way_on(microtube, fluid, settings, words):
    message = microtube("run", tube(microtube, fluid), "-o", "out", settings=settings, status=2).stderr
    assert [word for word in words if word not in message] == [], message


def test_the_dew_point_is_where_the_water_saturates(microtube):
    # IAPWS gives 3536.8 Pa over water at 300 K, and 76.0 Pa over ice at 250 K.
    for T, saturation in ((300, 3536.8), (250, 76.0)):
        for share, status in ((0.98, 0), (1.02, 2)):
            microtube("props", "air=0.999,H2O=0.001", "--T", T, "--p", share * saturation / 0.001, status=status)


@pytest.mark.parametrize("pressure, warns", [("2 bar", False), ("30 bar", True)])
def test_a_mixture_far_from_ideal_has_a_warning(microtube, pressure, warns):
    case = tube(microtube, "mixture = { CO2 = 0.7, He = 0.3 }")
    summary = microtube.json("run", case, "-o", "out", settings={"inlet.p_stg": pressure, "geometry.diameter": "10 um"})
    assert any("unlike molecules" in warning for warning in summary["warnings"]) == warns


@pytest.mark.parametrize("pressure", ["", ",1"])
def test_a_handbook_table_of_a_liquid(microtube, pressure):
    header = "T [degC],density [kg/m3],cp [J/(kg K)],viscosity [cP],conductivity [W/(m K)]"
    rows = ["45,914,3740,1.01,0.36", "35,920,3710,1.26,0.355", "25,926,3680,1.62,0.35", "15,931,3650,2.15,0.35"]
    (microtube.folder / "liquid.csv").write_text(
        "\n".join([header + (pressure and ",p [bar]"), *(row + pressure for row in rows)]))
    cold, warm = (props(microtube, "liquid.csv", T) for T in ("20degC", "40degC"))
    assert warm["h_J_kg"] - cold["h_J_kg"] == pytest.approx(20 * 3695, rel=1e-4)
    settings = {"inlet.T_stg": "25degC", "wall.temperature": "25degC", "grid.nr": 30}
    poiseuille = 926 * math.pi * 50e-6**4 * 1e5 / (128 * 1.62e-3 * 20e-3)
    assert flow(microtube, 'table = "liquid.csv"', settings) == pytest.approx(poiseuille, rel=0.005)


def test_a_table_of_several_pressures_needs_their_column(microtube):
    (microtube.folder / "gas.csv").write_text("T,rho,cp,mu,k\n300,1.1,1040,2e-5,0.03\n300,2.2,1040,2e-5,0.03\n")
    assert "pressure" in microtube("props", "gas.csv", "--T", 300, "--p", 1e5, status=2).stderr


def test_an_oils_viscosity_follows_vogels_law_between_distant_rows(microtube):
    def vogel(T):
        return 6e-5 * math.exp(1100 / (T - 174))

    rows = [f"{T},{1060 - 0.6 * T},{650 + 4.2 * T},{vogel(T)},0.145" for T in range(273, 394, 30)]
    (microtube.folder / "oil.csv").write_text("\n".join(["T,rho,cp,mu,k", *rows]))
    for T in range(280, 393, 16):
        assert props(microtube, "oil.csv", T)["mu_Pa_s"] == pytest.approx(vogel(T), rel=0.02)


def test_a_handbook_table_of_a_liquefied_gas_is_a_liquid(microtube):
    rows = ["273,528.6,2493,1.26e-4,0.106", "283,514.7,2573,1.13e-4,0.101", "293,500.1,2666,1.02e-4,0.096"]
    (microtube.folder / "propane.csv").write_text("\n".join(["T,rho,cp,mu,k", *rows]))
    assert props(microtube, "propane.csv", 283, 10e5)["rho_kg_m3"] == pytest.approx(514.7, rel=0.005)


def test_a_named_gas_fills_what_a_fraction_leaves(microtube):
    assert flow(microtube, 'name = "argon"', {"fluid.mixture.H2": 0.05}) == flow(microtube, FORMING_GAS)


def test_a_flow_in_sccm_is_of_the_mixture_that_is_found(microtube):
    """Hydrogen lowers the mass flow, but raises the flow by volume."""
    half = flow(microtube, "mixture = { N2 = 0.5, H2 = 0.5 }")
    sccm = half / props(microtube, "N2=0.5,H2=0.5", 273.15, 101325)["rho_kg_m3"] * 6e7
    case, key = tube(microtube, "mixture = { N2 = 0.9, H2 = 0.1 }"), "fluid.mixture.H2"
    designed = microtube.json("design", case, "--free", key, "--target", f"mass_flow={sccm}sccm", "-o", "designed")
    assert designed["design"][key] == pytest.approx(0.5, abs=0.005)
    (microtube.folder / "flows.csv").write_text(f"mass_flow [sccm],u_mass_flow [%]\n{sccm},1\n")
    fitted = microtube.json("fit", case, "flows.csv", "--free", key, "-o", "fitted")
    assert fitted["parameters"][key]["value"] == pytest.approx(0.5, abs=0.005)
