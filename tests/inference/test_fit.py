"""Fits to data from the law of Hagen and Poiseuille, in a tube so long that its entrance does not count."""
import math
import random

import pytest

CASE = """
geometry = {diameter = "100 um", length = "1 m"}
fluid = {name = "liquid", density = 1000, specific_heat = 4180, viscosity = 1e-3, conductivity = 0.6}
inlet = {p_stg = "2 bar", T_stg = 300}
outlet = {pressure = "1 bar"}
wall = {heat_flux = 0}
grid = {nx = 20, nr = 8}
"""
BORE = 107e-6


def flow(kilopascals):
    return 1000 * math.pi * BORE**4 * (1e3 * kilopascals - 1e5) / (128 * 1e-3)


@pytest.fixture
def fit(microtube):
    def run(*free, rows=(), bias=lambda p: 1, status=0, percent=0.5):
        (microtube.folder / "tube.toml").write_text(CASE)
        lines = [f"{p},{1e6 * flow(p) * bias(p)},{percent}" for p in range(150, 550, 50)]
        (microtube.folder / "data.csv").write_text(
            "\n".join(["inlet.p_stg [kPa],mass_flow [mg/s],u_mass_flow [%]", *lines, *rows]))
        arguments = ["fit", "tube.toml", "data.csv", "-o", "fit", "--free", *free]
        return microtube(*arguments, status=status).stderr if status else microtube.json(*arguments)
    return run


def warns(found, words):
    return any(words in warning for warning in found["warnings"])


def test_it_finds_the_bore_with_its_error_and_writes_a_case_that_runs(microtube, fit):
    found = fit("geometry.diameter")
    bore = found["parameters"]["geometry.diameter"]
    assert bore["value"] == pytest.approx(BORE, rel=1e-4)
    assert len(found["warnings"]) == 1 and warns(found, "all rows share")  # These data have no scatter.
    assert bore["standard_error"] == pytest.approx(BORE * 0.005 / 4 / math.sqrt(8), rel=0.01)
    assert microtube.json("run", "fit/fitted.toml")["mass_flow"] == pytest.approx(flow(200), rel=1e-3)
    assert len((microtube.folder / "fit/residuals.csv").read_text().splitlines()) == 9


def test_it_says_when_two_unknowns_cannot_be_told_apart(fit):
    assert warns(fit("geometry.diameter", "fluid.viscosity"), "cannot tell geometry.diameter from fluid.viscosity")


def test_it_says_when_nothing_depends_on_an_unknown(fit):
    found = fit("geometry.diameter", "fluid.conductivity")
    assert warns(found, "do not determine fluid.conductivity")
    assert found["parameters"]["geometry.diameter"]["value"] == pytest.approx(BORE, rel=1e-4)


def test_it_says_when_a_value_rests_on_a_bound(fit):
    found = fit("geometry.diameter=90um:105um")
    assert found["parameters"]["geometry.diameter"]["value"] == pytest.approx(105e-6) and warns(found, "on its bound")


def test_it_says_when_the_model_does_not_fit(fit):
    found = fit("geometry.diameter", bias=lambda p: 1 + p / 3000)
    assert warns(found, "times the stated uncertainties") and warns(found, "trend in inlet.p_stg")


def test_bad_rows_are_named_and_left_out(fit):
    found = fit("geometry.diameter", rows=["50,1,1", "200,broken,1", "200,1,0"])
    assert [warning.split(":")[1] for warning in found["warnings"][:-1]] == ["10", "11", "12"]
    assert "nothing would flow" in found["warnings"][0] and found["degrees_of_freedom"] == 7


def test_a_trial_without_a_solution_does_not_end_the_fit(microtube):
    # The first step towards this flow asks for a bore wider than the outside.
    (microtube.folder / "tube.toml").write_text(CASE)
    (microtube.folder / "data.csv").write_text(f"inlet.p_stg,mass_flow\n2e5,{flow(200)}\n3e5,{flow(300)}")
    settings = {"geometry.diameter": "80 um", "geometry.outer_diameter": "110 um", "wall.conductivity": 1}
    found = microtube.json("fit", "tube.toml", "data.csv", "--free", "geometry.diameter", settings=settings)
    assert found["parameters"]["geometry.diameter"]["value"] == pytest.approx(BORE, rel=1e-4)


def test_a_gap_in_the_uncertainties_neither_drops_the_row_nor_hides_a_misfit(fit):
    found = fit("geometry.diameter", bias=lambda p: 1 + 0.02 * (-1) ** (p // 50), rows=[f"200,{1e6 * flow(200)},"])
    assert found["degrees_of_freedom"] == 8 and warns(found, "times the stated uncertainties")


def test_what_the_case_prescribes_is_no_measurement(microtube):
    (microtube.folder / "data.csv").write_text("p_stg,mass_flow\n2e5,1e-5")
    done = microtube("fit", microtube.case7, "data.csv", "--free", "geometry.diameter", status=2)
    assert "inlet.p_stg" in done.stderr


def test_a_condition_cannot_be_fitted(fit):
    assert "column of the data" in fit("inlet.p_stg", status=2)


def bore_of(found):
    return found["parameters"]["geometry.diameter"]


def test_scatter_as_stated_gives_no_warning(fit):
    draws = random.Random(1)
    assert not fit("geometry.diameter", bias=lambda p: draws.gauss(1, 0.005))["warnings"]


def test_biases_do_not_average_out(fit):
    """The bore goes with the fourth root of the flow and of the length."""
    plain = fit("geometry.diameter")
    found = fit("geometry.diameter", "--bias", "mass_flow=1%", "geometry.length=2cm")
    assert bore_of(found)["value"] == bore_of(plain)["value"] and not found["warnings"]
    error = BORE / 4 * math.sqrt(0.005**2 / 8 + 0.01**2 + 0.02**2)
    assert bore_of(found)["standard_error"] == pytest.approx(error, rel=0.01)
    assert bore_of(found)["interval_95"][1] - BORE == pytest.approx(1.96 * error, rel=0.01)
    assert found["biases"]["geometry.length"]["geometry.diameter"] == pytest.approx(BORE * 0.005, rel=0.01)


def test_an_offset_within_its_bias_is_no_misfit(fit):
    def offset(p):
        return (p - 100 + 5) / (p - 100)
    assert warns(fit("geometry.diameter", bias=offset), "does not fit")
    found = fit("geometry.diameter", "--bias", "inlet.p_stg=5kPa", bias=offset)
    assert not warns(found, "does not fit") and found["chi_squared"] == pytest.approx(1, rel=0.1)
    assert abs(bore_of(found)["value"] - BORE) == pytest.approx(bore_of(found)["standard_error"], rel=0.1)


@pytest.mark.parametrize("words, cause", [
    (["geometry.diameter=1%"], "is fitted"), (["Re=1%"], "not measured"), (["mass_flow"], "give its size"),
    (["mass_flow=1kPa"], "not a unit"), (["mass_flow=1%", "mass_flow=2%"], "twice"), (["grid.nx=1"], "setting")])
def test_a_bias_that_means_nothing_is_refused(fit, words, cause):
    assert cause in fit("geometry.diameter", "--bias", *words, status=2)


def test_a_step_that_overshoots_to_a_sharp_mouth_does_not_end_the_fit(microtube):
    """The flow depends so little on the edge that the first step from 20 um would take it below zero."""
    (microtube.folder / "chain.toml").write_text("""
        geometry = {diameter = [[0, 1e-4], [0.004, 1e-4], [0.004, 2e-4], [0.012, 2e-4]]}
        fluid = {name = "ideal"}
        inlet = {T_stg = 300, p_stg = 1.2e5, mouth = "20 um"}
        outlet = {pressure = 1e5}
        wall = {heat_flux = 0}
        grid = {nx = 100, nr = 14}""")
    truth = {"geometry.diameter_scale": 1.03, "inlet.mouth": 10e-6}
    flows = {p: microtube.json("run", "chain.toml", settings={**truth, "inlet.p_stg": p})["mass_flow"]
             for p in (1.05e5, 1.1e5, 1.3e5, 1.6e5)}
    (microtube.folder / "data.csv").write_text("inlet.p_stg,mass_flow" + "".join(f"\n{p},{flows[p]}" for p in flows))
    found = microtube.json("fit", "chain.toml", "data.csv", "--free", *truth)["parameters"]
    assert {key: found[key]["value"] for key in truth} == pytest.approx(truth, rel=1e-3)
