"""A case that gives no grid is extrapolated, and states its error."""
import h5py
import numpy as np
import pytest
from conftest import ROOT

PIPE = ROOT / "cases/exact/pipe.toml"
RESULTS = ["mass_flow", "f_f_mid", "Nu_mid", "heat_rate"]
LAMINAR = {"inlet.reynolds": 50, "wall.heat_flux": 100, "solver.accuracy": "0.02 %"}


@pytest.fixture
def no_grid(microtube):
    """Case 7, with the default closure."""
    text = microtube.case7.read_text().split("[turbulence]")[0].replace('dissipation = "hong"', "")
    (microtube.folder / "tube.toml").write_text(text)
    return "tube.toml"


def arrays(path, group):
    with h5py.File(path / "result.h5") as file:
        return {name: dataset[()] for name, dataset in file[group].items()}


def run_tube(microtube, settings, **grid):
    settings = settings | {f"grid.{name}": count for name, count in grid.items()}
    return microtube.json("run", microtube.root / "cases/exact/fanno.toml", settings=settings)


def limit_of_three_grids(microtube, tube, result, nx, nr):
    """Free of errors of first and second order. The finest grid has nx x nr cells."""
    def value(n):
        wall = {"n_solid": nr // n // 4} if "wall.conductivity" in tube else {}
        return run_tube(microtube, tube, nx=nx // n, nr=nr // n, **wall)[result]

    coarse, medium, fine = map(value, (4, 2, 1))
    return (8 * fine - 6 * medium + coarse) / 3


def assert_agrees_with_finer_grids(microtube, tube, result):
    """Within the two stated errors. A given grid would resolve the entrance less well than those of a request."""
    usual, fine = run_tube(microtube, tube), run_tube(microtube, tube | {"solver.accuracy": "0.02 %"})
    stated = sum(run[f"grid_error_{result}"] for run in (usual, fine))
    assert usual[result] == pytest.approx(fine[result], rel=stated)


def test_developed_laminar_flow_is_within_the_stated_error_of_the_exact_solution(microtube):
    summary = microtube.json("run", PIPE, settings=LAMINAR)
    assert abs(summary["Nu_mid"] * 11 / 48 - 1) <= max(summary["grid_error_Nu_mid"], 1e-5) <= 2e-4


def test_summary_columns_and_fields_are_those_of_a_far_finer_grid(microtube, no_grid):
    """Its own error is a sixty-fourth of that of 200 x 40, which is 0.7 % in f and 20 % in k next to the wall."""
    fine = microtube.json("run", no_grid, "-o", "fine", settings={"grid.nx": 800, "grid.nr": 320})
    for name, settings in (("default", {}), ("request", {"solver.accuracy": "0.1 %"})):
        summary = microtube.json("run", no_grid, "-o", name, settings=settings)
        assert summary["warnings"] == [] and max(summary["mass_imbalance"], summary["energy_imbalance"]) < 1e-8
        for result in RESULTS:
            assert summary[f"grid_error_{result}"] <= 1e-3
            assert summary[result] == pytest.approx(fine[result], rel=max(2 * summary[f"grid_error_{result}"], 2e-4))

    ours, theirs = (arrays(microtube.folder / name, "axial") for name in ("default", "fine"))
    inside = (ours["x"] > 0.006) & (ours["x"] < 0.076)
    for name in ("p", "f_f", "f_d", "Ma", "Nu_adiabatic_wall", "T_dynamic", "h_total"):
        assert ours[name][inside] == pytest.approx(np.interp(ours["x"], theirs["x"], theirs[name])[inside], rel=1.5e-3)

    ours, theirs = (arrays(microtube.folder / name, "fields") for name in ("default", "fine"))
    assert ours["u"].shape == (200, 40)
    for name, tolerance in (("u", 1e-3), ("k", 5e-3), ("mu_t", 5e-3)):
        column = [np.interp(ours["x"][100], theirs["x"], ring) for ring in theirs[name].T]
        expected = np.interp(ours["r"], theirs["r"], column)
        assert ours[name][100] == pytest.approx(expected, abs=tolerance * expected.max()), name


def test_post_and_a_sweep_give_the_same_numbers(microtube, no_grid):
    summary = microtube.json("run", no_grid, "-o", "out")
    assert microtube.json("post", "out/result.h5", "-o", "again") == pytest.approx(summary, rel=1e-9, abs=1e-9)
    columns = (microtube.folder / "out/axial.csv").read_text()
    assert (microtube.folder / "again/axial.csv").read_text() == columns
    microtube("sweep", no_grid, "--vary", "inlet.p_stg=300kPa", "-o", "sweep")
    assert (microtube.folder / "sweep/case_0001/axial.csv").read_text() == columns


def test_a_derivative_is_that_of_the_extrapolated_result(microtube, no_grid):
    report = microtube.json("sensitivity", no_grid, "--by", "inlet.p_stg")
    low, middle, high = (microtube.json("run", no_grid, settings={"inlet.p_stg": p}) for p in (297e3, 300e3, 303e3))
    for name in ("mass_flow", "f_f_mid", "Nu_mid"):
        assert report["results"][name] == middle[name]
        assert report["derivatives"][name]["inlet.p_stg"] == pytest.approx((high[name] - low[name]) / 6e3, rel=0.003)


def test_a_given_grid_is_solved_alone_and_states_no_error(microtube, no_grid):
    given, default = (microtube.json("run", no_grid, settings=grid) for grid in ({"grid.nr": 40}, {}))
    assert given["grid_error_mass_flow"] is None and given["f_f_mid"] > 1.005 * default["f_f_mid"]


def test_the_first_order_of_sst_is_removed_too(microtube, no_grid):
    def friction(settings):
        return microtube.json("run", no_grid, settings={"turbulence.model": "sst", **settings})["f_f_mid"]

    assert friction({}) == pytest.approx(2 * friction({"grid.nr": 1000}) - friction({"grid.nr": 500}), rel=1e-3)


def test_a_pole_of_nu_is_no_failure_of_the_grid(microtube, no_grid):
    """At this flux, cooling just cancels the recovered dynamic temperature near mid-length."""
    summary = microtube.json("run", no_grid, settings={"wall.heat_flux": -1.3e4})
    assert abs(summary["Nu_mid"]) > 100 and summary["grid_error_Nu_mid"] < 1e-3 and summary["warnings"] == []


def test_a_request_honours_a_restart(microtube, no_grid):
    request = {"solver.accuracy": "0.1 %"}
    cut = microtube.json("run", no_grid, "-o", "first", settings=request)
    again = microtube("run", no_grid, "--restart", "first/result.h5", "-o", "again", settings=request)
    assert again.stderr == ""
    history = [arrays(microtube.folder / name, "convergence")["u"] for name in ("first", "again")]
    assert list(history[0]) == list(history[1]) and len(history[0]) == cut["steps"] + 1
    near = microtube.json("run", no_grid, "--restart", "first/result.h5", settings={**request, "inlet.p_stg": 300.1e3})
    assert near["steps"] < cut["steps"]


def test_an_accuracy_that_cannot_be_met_says_so(microtube, no_grid):
    settings = {"geometry.length": "0.2 mm", "inlet.p_stg": "102 kPa", "wall.temperature": 320}
    for request, start in (({}, "the default accuracy of"), ({"solver.accuracy": "0.1 %"}, "solver.accuracy =")):
        warning, = microtube.json("run", no_grid, settings={**settings, **request})["warnings"]
        assert warning.startswith(start + " 0.1 % is not met") and "singular corner" in warning


def test_it_cannot_be_given_beside_a_grid(microtube):
    done = microtube("run", microtube.case7, settings={"solver.accuracy": "1 %", "grid.nx": 50}, status=2)
    assert "solver.accuracy" in done.stderr and "grid.nx" in done.stderr


def test_a_wall_of_one_ring_is_refined_too(microtube, no_grid):
    wall = {"geometry.outer_diameter": 4e-3, "wall.conductivity": 0.2, "wall.heated": "[20mm,41mm]",
            "wall.heat_flux": 500, "inlet.p_stg": 110e3}
    one, many = (microtube.json("run", no_grid, settings=wall | {"grid.n_solid": n}) for n in (1, 32))
    assert one["Nu_mid"] == pytest.approx(many["Nu_mid"], rel=1e-3)


def test_a_request_keeps_uniform_columns(microtube, no_grid):
    microtube("run", no_grid, "-o", "out", settings={"solver.accuracy": "1 %", "grid.uniform": "true"})
    assert np.ptp(np.diff(arrays(microtube.folder / "out", "axial")["x"])) < 1e-12


def test_a_fit_states_the_errors_of_its_answer_and_not_of_its_start(microtube, no_grid):
    heater = {"wall.heated": "[40mm,70mm]"}
    flow = microtube.json("run", no_grid, settings=heater | {"geometry.length": 0.1})["mass_flow"]
    (microtube.folder / "flow.csv").write_text(f"inlet.p_stg,mass_flow\n300e3,{flow}")
    found = microtube.json("fit", no_grid, "flow.csv", "--free", "geometry.length", settings=heater)
    assert found["parameters"]["geometry.length"]["value"] == pytest.approx(0.1, rel=1e-5)
    assert not any("Nu_mid" in warning for warning in found["warnings"])


def test_a_choked_exit_does_not_hide_the_error_of_the_heat_rate(microtube):
    """It needs 80 rings, and columns in proportion. The reference adds the limits of refining each direction alone."""
    tube = {"fluid.name": "nitrogen", "geometry.diameter": 1.7722e-5, "geometry.length": 3.71105e-3,
            "inlet.p_stg": 5668521, "outlet.pressure": 852325, "wall.temperature": 296.3148, "turbulence.model": "auto"}
    grids = [(200, 40), (800, 40), (200, 160)]
    base, long, wide = (run_tube(microtube, tube, nx=nx, nr=nr)["heat_rate"] for nx, nr in grids)
    reference = base + 16 / 15 * (long - base + wide - base)
    summary = run_tube(microtube, tube)
    assert summary["heat_rate"] == pytest.approx(reference, rel=2 * summary["grid_error_heat_rate"])


@pytest.mark.parametrize("tube", [
    {"geometry.diameter": 1.16362e-3, "geometry.length": 0.114328, "geometry.roughness": 7.8136e-6,
     "inlet.p_stg": 1777296, "outlet.pressure": 38034, "wall.temperature": 445.76},
    {"geometry.diameter": 0.0115225, "geometry.length": 0.423118, "geometry.roughness": 2.99293e-4,
     "fluid.name": "argon", "inlet.p_stg": 422906.8, "outlet.pressure": 422448.8, "wall.heat_flux": 9097},
])
def test_the_first_order_of_a_rough_wall_is_removed(microtube, tube):
    """Second-order extrapolation is 0.15 % off from four grids in the first tube, and from three in the second."""
    summary = run_tube(microtube, tube)
    assert summary["f_f_mid"] == pytest.approx(limit_of_three_grids(microtube, tube, "f_f_mid", 400, 320), rel=1e-3)
    assert summary["grid_error_f_f_mid"] <= 1e-3


def test_the_edge_of_a_held_temperature_does_not_hide_the_error_of_the_heat_rate(microtube):
    """The heat flux into the wall is singular there. Second-order extrapolation from three grids is 0.3 % off."""
    tube = {"fluid.name": "water", "geometry.diameter": 8.5e-5, "geometry.length": 2.65e-3, "inlet.p_stg": 290e3,
            "outlet.pressure": 100e3, "geometry.outer_diameter": 2.5e-4, "wall.conductivity": 2,
            "wall.heated": "[0.53mm,1.85mm]", "wall.temperature": 289}
    summary = run_tube(microtube, tube)
    assert summary["heat_rate"] == pytest.approx(limit_of_three_grids(microtube, tube, "heat_rate", 400, 160), rel=1e-3)


def test_the_corner_of_a_conducting_wall_does_not_hide_the_error_of_a_small_heat_rate(microtube):
    """Three grids seem to confirm second order here, and are 0.11 % off."""
    tube = {"fluid.name": "air", "geometry.diameter": 1.98853e-3, "geometry.length": 0.0759376, "inlet.p_stg": 17019.5,
            "outlet.pressure": 11876.5, "geometry.outer_diameter": 2.68151e-3, "wall.conductivity": 1.27533,
            "wall.outside.temperature": 297.398, "wall.outside.natural_convection": "air", "wall.slip": "kinetic",
            "turbulence.model": "auto"}
    assert_agrees_with_finer_grids(microtube, tube, "heat_rate")


def test_an_estimate_that_barely_meets_the_accuracy_is_checked_on_a_finer_grid(microtube):
    """Three grids put the largest error at 0.095 %, and state 0.05 % for Nu, which is about twice that off."""
    tube = {"fluid.name": "air", "geometry.diameter": 1.85975e-3, "geometry.length": 0.116613, "inlet.p_stg": 124520.6,
            "outlet.pressure": 122301.9, "wall.temperature": 460.295, "wall.slip": "true", "turbulence.model": "auto"}
    assert_agrees_with_finer_grids(microtube, tube, "Nu_mid")
    # Under a step limit the check is left out, since it could end the run unfinished.
    assert run_tube(microtube, tube | {"solver.max_steps": 50})["grid_error_heat_rate"] > 8e-4


def test_the_stated_error_covers_a_nusselt_number_that_viscous_heating_makes_sensitive(microtube):
    """The cooled wall is nearly at the bulk temperature, so the choked exit's small error in the velocity counts."""
    tube = {"fluid.name": "helium", "geometry.diameter": 1.31834e-4, "geometry.length": 0.0129904,
            "inlet.p_stg": 8553776, "outlet.pressure": 108047, "geometry.outer_diameter": 4.38365e-4,
            "wall.conductivity": 19.05, "wall.heated": "[2.598mm,9.093mm]", "wall.heat_flux": -317497,
            "turbulence.model": "auto"}
    summary = run_tube(microtube, tube)
    reference = limit_of_three_grids(microtube, tube, "Nu_mid", 800, 160)
    assert summary["Nu_mid"] == pytest.approx(reference, rel=summary["grid_error_Nu_mid"])


def test_coarse_grids_that_mimic_an_error_of_first_order_are_not_believed(microtube):
    """On 20 rings this annulus is over 10 % off. Removing a first order from 28, 40 and 80 rings leaves 0.7 %."""
    tube = {"fluid.name": "carbon-dioxide", "geometry.diameter": 7.8909e-3, "geometry.rod_diameter": 1.3205e-3,
            "geometry.length": 10.377, "inlet.p_stg": 685221, "outlet.pressure": 12228, "turbulence.model": "auto",
            "wall.outside.temperature": 549.76, "wall.outside.natural_convection": "air"}
    summary = run_tube(microtube, tube)
    assert summary["f_f_mid"] == pytest.approx(limit_of_three_grids(microtube, tube, "f_f_mid", 200, 320), rel=2e-3)


def test_three_grids_do_not_suffice_for_the_reynolds_stresses(microtube):
    """They agree on second order here, and are 0.14 % off."""
    tube = {"fluid.name": "argon", "geometry.diameter": 0.0105593, "geometry.rod_diameter": 8.429e-3,
            "geometry.length": 172.14, "inlet.p_stg": 1458623, "outlet.pressure": 527436, "wall.temperature": 303.9,
            "turbulence.model": "reynolds-stress"}
    summary = run_tube(microtube, tube)
    assert summary["f_f_mid"] == pytest.approx(limit_of_three_grids(microtube, tube, "f_f_mid", 200, 320), rel=1e-3)


def test_a_published_closure_may_spend_more_to_meet_the_accuracy(microtube):
    tube = {"fluid.name": "helium", "geometry.diameter": 7.85331e-3, "geometry.length": 187.966, "inlet.p_stg": 1459240,
            "outlet.pressure": 774740, "wall.heat_flux": 311.97, "turbulence.model": "launder-sharma"}
    assert run_tube(microtube, tube)["grid_error_f_f_mid"] <= 1e-3


def test_the_stated_error_of_an_orifice_covers_what_only_finer_grids_show(microtube):
    """The three default grids agree on second order, but finer ones resolve the layer that leaves the edge."""
    plate = {"fluid.name": "water", "outlet.pressure": 513806, "inlet.reynolds": 4580, "geometry.length": 0.0495255,
             "geometry.diameter": "[[0,1.77889e-3],[7.92528e-3,1.77889e-3],[7.92528e-3,1.04366e-3],"
                                  "[8.88579e-3,1.04366e-3],[8.88579e-3,1.77889e-3],[0.0495255,1.77889e-3]]",
             "wall.temperature": 306.6}
    coarse, fine = (run_tube(microtube, plate, nx=nr * 15 // 2, nr=nr)["discharge_coefficient"] for nr in (36, 52))
    summary = run_tube(microtube, plate)
    reference = fine + (fine - coarse) / ((52 / 36) ** 2 - 1)
    assert summary["discharge_coefficient"] == pytest.approx(reference, rel=2 * summary["grid_error_mass_flow"])
