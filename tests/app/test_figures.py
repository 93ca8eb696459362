"""What the figures of a run and of a sweep show, read back from matplotlib's objects."""
import json
import shutil

import h5py
import numpy as np
import pytest
from conftest import ROOT, Program, needs_extension

import microtube as mt
from microtube._stored import Run
from microtube._units import unit_of_result
from microtube.plot.display_units import DisplayUnits
from microtube.plot.near_field import windows

pytestmark = pytest.mark.filterwarnings("ignore::microtube.SolverWarning")

COARSE = {"grid.nx": 30, "grid.nr": 24}
PINHOLE = ROOT / "cases/exits/pinhole.toml"
COLUMN = """
[geometry]
diameter = [["0 m", "0.25 mm"], ["30 m", "0.25 mm"], ["30 m", "0.5 mm"], ["30.002 m", "0.5 mm"],
            ["30.002 m", "0.1 mm"], ["30.172 m", "0.1 mm"]]
[fluid]
name = "helium"
[inlet]
mass_flow = "1.2 sccm"
T_stg = "100 degC"
[outlet]
pressure = "1 bar"
[wall]
heat_flux = 0
[grid]
nx = 80
nr = 16
"""
WARMED_CAPILLARY = """
geometry = { diameter = "100 um", length = "50 mm" }
fluid = { name = "nitrogen" }
inlet = { p_stg = "2 bar", T_stg = "300 K" }
outlet = { pressure = "1 atm" }
wall = { temperature = "320 K" }
grid = { nx = 200, nr = 12 }
"""
GAUGE_UNITS = {"length": {"name": "in", "factor": 0.0254, "offset": 0},
               "pressure": {"name": "barg", "factor": 1e5, "offset": 101325},
               "temperature": {"name": "degC", "factor": 1, "offset": 273.15}}


def solved(folder, case, settings=None):
    Program(folder)("run", case, "-o", "out", settings=settings)
    return folder / "out"


@pytest.fixture(scope="module")
def column(tmp_path_factory):
    folder = tmp_path_factory.mktemp("column")
    (folder / "case.toml").write_text(COLUMN)
    return solved(folder, "case.toml")


@pytest.fixture(scope="module")
def pinhole(tmp_path_factory):
    return solved(tmp_path_factory.mktemp("pinhole"), PINHOLE, {"inlet.p_stg": "16bar", "grid.nx": 70, "grid.nr": 16})


def with_units(folder, units):
    """A result of the first release, as if its case had been written in these units."""
    path = shutil.copy(ROOT / "tests/data/release-0.1.0/result.h5", folder)
    with h5py.File(path, "r+") as file:
        file["overview"] = json.dumps({"kind": "heated tube", "lines": [], "segments": {"header": [], "rows": []},
                                       "notes": [], "units": units})
    return folder / "result.h5"


def shares_of_width(axes, x):
    points = axes.transData.transform([(value, 0) for value in x])
    return axes.transAxes.inverted().transform(points)[:, 0]


def test_each_segment_of_a_chain_gets_its_share_of_the_page(column):
    figures = mt.load(column).figures()
    for axes in (figures["mach-pressure"].axes[1], figures["friction"].axes[0], figures["contours"].axes[0]):
        assert shares_of_width(axes, [0, 15, 30, 30.002, 30.172]) == pytest.approx([0, 1 / 6, 1 / 3, 2 / 3, 1])
    labels = [label.get_text() for label in figures["friction"].axes[0].get_xticklabels()]
    assert {"30", "30.002", "30.172"} <= set(labels) and len(set(labels)) == len(labels)


def test_the_two_steps_of_a_union_share_a_readable_panel(column):
    union = windows(Run(column / "result.h5"))[0]
    assert union.start < 30 and union.end > 30.002 and union.aspect > 1 / 7
    assert union.title == "steps from 30 to 30.002 m"


def test_the_peaks_at_steps_do_not_set_the_axis_of_friction(column):
    result = mt.load(column)
    low, high = result.figures()["friction"].axes[0].get_ylim()
    assert np.nanmax(np.abs(result.axial["f_d"] * result.axial["Re"])) > 200
    assert 0 <= low < 64 < high < 100


def test_an_adiabatic_tube_has_no_figures_of_heat_transfer(column):
    assert not {"nusselt", "zeta"} & set(mt.load(column).figures())


def test_the_pole_of_nu_does_not_set_its_axis(tmp_path):
    """The wall passes the gas's total temperature, which rises above it as the gas expands and cools."""
    (tmp_path / "case.toml").write_text(WARMED_CAPILLARY)
    result = mt.load(solved(tmp_path, "case.toml"))
    low, high = result.figures()["nusselt"].axes[0].get_ylim()
    Nu = result.axial["Nu_total"][result.axial["x"] > 2e-3]
    assert Nu.min() < low and Nu.max() > high and -5 < low < 3.66 < high < 10


def test_the_tube_ends_at_the_exit_and_the_jet_begins_there(pinhole):
    run, result = Run(pinhole / "result.h5"), mt.load(pinhole)
    assert run.length == pytest.approx(50e-6) and run.bore[:, 1] == pytest.approx(50e-6) and not run.steps
    assert result.mouth["x"].max() < 0 < result.fields["x"].max() < run.length < result.jet["x"].min()
    centreline = np.genfromtxt(pinhole / "jet.csv", delimiter=",", names=True)
    assert result.jet["Ma"][:, 0].max() == pytest.approx(centreline["Ma_centre"].max(), rel=0.02)


def test_the_jet_is_drawn_to_scale_with_its_mach_disk(pinhole):
    result = mt.load(pinhole)
    figures = result.figures()
    assert not {"friction", "nusselt", "zeta"} & set(figures)
    picture, mach, _ = figures["jet"].axes
    disk = result.summary["x_mach_disk"] * 1e6
    start, end = picture.get_xlim()
    assert picture.get_aspect() == 1 and start < -50 and end > 2 * disk
    assert picture.lines[-1].get_xdata() == pytest.approx([disk, disk])
    x, Ma = mach.lines[0].get_data()
    assert Ma.max() > 2 and 0 < x[Ma.argmax()] < disk


@needs_extension
def test_a_result_in_memory_has_its_jet():
    assert mt.solve(PINHOLE, {"grid.nx": 40, "grid.nr": 12}).jet["u"].max() > 200
    assert mt.solve(Program.case7, COARSE).jet == {}


def test_axes_are_in_the_units_of_the_case(tmp_path):
    result = mt.load(with_units(tmp_path, GAUGE_UNITS))
    figures = result.figures()
    pressure, temperature = figures["mach-pressure"].axes[1], figures["temperatures"].axes[0]
    assert (pressure.get_xlabel(), pressure.get_ylabel()) == ("$x$ (in)", "$p$ (barg)")
    assert pressure.lines[0].get_xdata() == pytest.approx(result.axial["x"] / 0.0254)
    assert pressure.lines[0].get_ydata() == pytest.approx((result.axial["p"] - 101325) / 1e5)
    assert temperature.get_ylabel() == "$T$ (°C)"
    assert temperature.lines[0].get_ydata() == pytest.approx(result.axial["T_wall"] - 273.15)


def test_a_difference_of_gauge_pressures_has_no_offset(tmp_path):
    units = DisplayUnits([Run(with_units(tmp_path, GAUGE_UNITS)).overview])
    assert units.pressure_difference("", 2e5).text(2e5) == "2 bar"


def test_a_unit_whose_size_differs_between_runs_is_not_used(tmp_path):
    overviews = [Run(with_units(tmp_path, {"mass flow": {"name": "sccm", "factor": factor, "offset": 0}})).overview
                 for factor in (3e-9, 2e-8)]
    assert DisplayUnits(overviews[:1]).quantity("", "mass flow", 6e-9).text(6e-9) == "2 sccm"
    assert DisplayUnits(overviews).quantity("", "mass flow", 6e-9).text(6e-9) == "6 µg/s"


@pytest.mark.parametrize("name, expected", [("chain", {"near-field", "friction", "nusselt"}), ("nozzle", set())])
def test_shaped_results_of_an_earlier_release_get_the_figures_that_fit(name, expected):
    figures = mt.load(ROOT / f"tests/data/release-0.4.0/{name}.h5").figures()
    assert {"contours", "mach-pressure"} <= set(figures)
    assert set(figures) & {"near-field", "friction", "nusselt", "jet"} == expected


def test_results_of_jets_and_chains_have_units():
    names = ("thrust", "specific_impulse", "x_mach_disk", "pressure_drop", "volume", "residence_time",
             "thrust_coefficient")
    assert [unit_of_result(name) for name in names] == ["N", "s", "m", "Pa", "m3", "s", "1"]
