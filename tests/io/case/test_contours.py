"""A bore's contour, as generators and CAD programs write it. Each form must give the points that were written."""
import csv
import json
import math

import h5py
import numpy as np
import openpyxl
import pytest
from conftest import needs_extension

# x from the throat and the radius, in mm. The convergent is at 60 degrees.
CONTOUR = np.array([[-4, 2], [-1.5, 2], [-1, 2 - math.sqrt(3) / 2], [0, 1], [5, 1.2]])
CASE = """
fluid = {name = "liquid", density = 1000, specific_heat = 4000, viscosity = 1e-3, conductivity = 0.6}
inlet = {reynolds = 5, T_stg = 300}
outlet = {pressure = "1 bar"}
wall = {heat_flux = 0}
grid = {nx = 40, nr = 6}
[geometry]
"""


def table(header, row, scale=(1, 1)):
    return header + "".join(row.format(*point) + "\n" for point in (CONTOUR * scale).tolist())


IN_MM = table("x [mm],radius [mm]\n", "{},{}")
IN_INCHES = table("", "{}\t{}\t0", 1 / 25.4)


@pytest.fixture
def run(microtube):
    def solve(geometry, text=IN_MM, *more, command="run", status=0, **settings):
        (microtube.folder / "bore.txt").write_text(text)
        (microtube.folder / "case.toml").write_text(CASE + geometry)
        done = microtube(command, "case.toml", "-o", "out", *more, settings=settings, status=status)
        return done.stderr if status or command != "run" else json.loads(read("summary.json"))

    def read(name):
        return (microtube.folder / "out" / name).read_text()

    solve.read = read
    return solve


def solved_wall(microtube):
    """x and the radius at each face, in mm."""
    with h5py.File(microtube.folder / "out/result.h5") as file:
        return 1e3 * file["restart/x_faces"][()], 1e3 * file["restart/bore"][()]


def assert_whole_contour(microtube):
    x, radius = solved_wall(microtube)
    assert (x[0], x[-1]) == (0, pytest.approx(9))
    assert radius == pytest.approx(np.interp(x - 4, *CONTOUR.T), rel=0.01)


def warns(summary, words):
    return any(words in warning for warning in summary["warnings"])


RADIUS, DIAMETER = 'radius = "bore.txt"\n', 'diameter = "bore.txt"\n'
FORMS = {
    "x from the throat": (DIAMETER + 'length = "9 mm"', IN_MM),
    "no length": (DIAMETER, IN_MM),
    "diameters under the radius key": (RADIUS, table("x [mm],D [mm]\n", "{},{}", (1, 2))),
    "y": (RADIUS, table("x_m,y_m\n", "{},{}", 1e-3)),
    "x, y and z": (RADIUS + 'unit = "mm"', table("# X Y Z\n", "{} {} 0")),
    "z and y": (RADIUS + 'unit = "mm"', table("y,z\n", "{1},{0}")),
    "inches": (RADIUS + 'unit = "in"', IN_INCHES),
    "a title": (RADIUS + 'unit = "mm"', table("Wall of nozzle 7\n# x from the throat\n", "  {}   {}")),
    "a remark on the first row": (RADIUS + 'unit = "mm"', table("", "{},{},0").replace("\n", ",inlet\n", 1)),
    "decimal commas": (RADIUS + 'unit = "mm"', table("", "{:.6f} {:.6f}").replace(".", ",")),
    "a unit in each cell": (RADIUS, table("", "{}mm,{}mm,0mm")),
    "the table's own unit": (RADIUS + 'unit = "in"', IN_MM),
    "metres that fit the length": (RADIUS + 'length = "9 mm"', table("", "{},{}", 1e-3)),
    "a list": (f'radius = {CONTOUR.tolist()}\nunit = "mm"', ""),
    "x from a far origin": (f'radius = {(CONTOUR + [104, 0]).tolist()}\nunit = "mm"', ""),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_whole_contour_and_says_that_it_was_moved(microtube, run, form):
    summary = run(*FORMS[form])
    assert_whole_contour(microtube)
    assert summary["x_throat"] == pytest.approx(4e-3)
    assert warns(summary, "is taken as the inlet") and not warns(summary, "geometry.length")
    assert microtube.json("post", "out/result.h5", "-o", "again") == summary


def test_a_workbook_needs_no_header_either(microtube, run):
    book = openpyxl.Workbook()
    for point in CONTOUR.tolist():
        book.active.append([None, *point])
    book.save(microtube.folder / "bore.xlsx")
    run('radius = "bore.xlsx"\nunit = "mm"')
    assert_whole_contour(microtube)


def test_the_stored_case_runs_again_without_its_table(microtube, run):
    first = run(RADIUS + 'unit = "in"', IN_INCHES)
    with h5py.File(microtube.folder / "out/result.h5") as file:
        (microtube.folder / "stored.toml").write_bytes(file["case"][()])
    (microtube.folder / "bore.txt").unlink()
    again = microtube.json("run", "stored.toml")
    assert (again["p_stg"], again["warnings"]) == (first["p_stg"], first["warnings"])


@pytest.mark.parametrize("geometry, text, cause", [
    (DIAMETER, table("x_m,y_m\n", "{},{}", 1e-3), "geometry.radius"),
    (DIAMETER + 'unit = "in"', IN_INCHES, "geometry.radius"),
    (RADIUS, IN_INCHES, "geometry.unit"),
    (RADIUS + 'length = "9 mm"', IN_INCHES, "geometry.unit"),
    (DIAMETER, table("x,r\n", "{},{}"), "geometry.unit"),
    (RADIUS, table("x [mm],y\n", "{},{}"), "geometry.unit"),
    (RADIUS + 'unit = "mm"', table("wall,axial\n", "{1},{0}"), "no column gives"),
    (RADIUS + 'unit = "mm"', "0 1\n2 1\n1 2\n", "bore.txt:3: x falls"),
    (RADIUS + 'unit = "mm"', "nan,1\n2,1\n3,2\n", 'bore.txt:1: column "x"'),
    (RADIUS + 'unit = "mm"', ",1,0\n2,1,0\n3,2,0\n", "the cell is empty"),
    (RADIUS + 'unit = "kPa"', IN_MM, "not a unit of length"),
    (RADIUS + DIAMETER, IN_MM, "give only one"),
    ('radius = 0.1\nlength = 2\nunit = "in"', "", "geometry.unit: has no effect"),
    ('radius = "1 mm"', "", "geometry.length: missing"),
])
def test_an_ambiguous_contour_is_refused_with_the_key_that_settles_it(run, geometry, text, cause):
    assert cause in run(geometry, text, status=2)


@pytest.mark.parametrize("length, words", [(7, "its last 0.002 m are left out"), (12, "last 0.003 m are a straight")])
def test_a_length_that_differs_from_the_span_is_reported(microtube, run, length, words):
    assert warns(run(DIAMETER + f'length = "{length} mm"'), words)
    x, radius = solved_wall(microtube)
    assert (x[-1], radius[-1]) == pytest.approx((length, np.interp(length - 4, *CONTOUR.T)))


def test_a_step_that_the_move_takes_off_the_tube_is_reported(run):
    assert warns(run('radius = [[-2, 1], [9, 1], [9, 2], [10, 2]]\nunit = "mm"\nlength = "10 mm"'), "cuts the bore")


def test_a_third_coordinate_that_varies_is_reported(microtube, run):
    run(RADIUS + 'unit = "mm"', table("", "{0} {1} {1}"))
    assert "third coordinate varies" in microtube("run", "case.toml").stderr


def test_wall_profiles_are_measured_from_the_inlet(run):
    summary = run(DIAMETER, **{"wall.temperature": "[[0,300],[9mm,318]]"})
    assert summary["T_wall_mid"] == pytest.approx(309, abs=0.01)


@pytest.mark.parametrize("before, after", [(0.007000000000000001, 0.007), (0.007, 0.007000000000000001)])
def test_round_off_at_a_step_leaves_a_step(run, before, after):
    def chain(first, second):
        return run(f"diameter = [[0, 2e-4], [{first}, 2e-4], [{second}, 1e-4], [0.02, 1e-4]]")["p_stg"] - 1e5

    flow = 5 * math.pi * 2e-4 * 1e-3 / 4 / 1000
    assert chain(before, after) == pytest.approx(chain(0.007, 0.007), rel=1e-6)
    poiseuille = 128e-3 * flow / math.pi * (0.007 / 2e-4**4 + 0.013 / 1e-4**4)
    assert chain(before, after) == pytest.approx(poiseuille, rel=0.05)


def cone(angle, points, height=1):
    x = np.linspace(0, height / math.tan(math.radians(angle)), points)
    wall = np.column_stack([2 + x, np.linspace(1 + height, 1, points)])
    return f'radius = {[[0, 1 + height], *wall.tolist(), [6, 1]]}\nunit = "mm"'


@pytest.mark.parametrize("points", [2, 500])
def test_a_wall_may_slope_at_60_degrees_however_finely_it_is_given(run, points):
    assert not warns(run(cone(60, points)), "slopes")
    assert "slopes at 62°" in run(cone(62, points), status=2)


def test_a_low_segment_that_is_too_steep_is_reported(run):
    assert warns(run(cone(80, 2, height=0.03)), "slopes at 80°")


def test_a_measured_profile_may_scatter(run):
    x = np.linspace(0, 10, 5000)
    radius = 1 + np.random.default_rng(1).uniform(-0.005, 0.005, x.size)
    rough = run(RADIUS + 'unit = "mm"', "".join(f"{a} {b}\n" for a, b in zip(x, radius)))
    assert rough["p_stg"] - 1e5 == pytest.approx(run('radius = "1 mm"\nlength = "10 mm"')["p_stg"] - 1e5, rel=0.03)


def test_a_sweep_varies_the_unit_and_replaces_the_contour(run):
    run(RADIUS + 'unit = "in"', table("", "{} {}"), "--vary", "geometry.unit=mm,cm", command="sweep")
    throats = [json.loads(run.read(f"case_000{n}/summary.json"))["x_throat"] for n in (1, 2)]
    assert throats == pytest.approx([4e-3, 4e-2])
    straight = run(RADIUS + 'unit = "in"', IN_INCHES, **{"geometry.diameter": "1mm", "geometry.length": "1cm"})
    assert straight["mass_flow"] == pytest.approx(5 * math.pi * 1e-3 * 1e-3 / 4, rel=1e-6)


def test_the_radius_is_differentiated_fitted_and_read_in_a_rig(microtube):
    """Poiseuille's flow goes as the fourth power of the radius."""
    tube = 'geometry = {radius = "50 um", length = 0.5}\n' + CASE.split("inlet")[0]
    (microtube.folder / "rig.toml").write_text(tube)
    (microtube.folder / "tube.toml").write_text(tube + 'inlet = {p_stg = "2 bar", T_stg = 300}\noutlet.pressure = 1e5\n'
                                                'wall.heat_flux = 0\ngrid = {nx = 20, nr = 30}')

    def flow(radius):
        return 1000 * math.pi * radius**4 * 1e5 / (8 * 1e-3 * 0.5)

    found = microtube.json("sensitivity", "tube.toml", "--by", "geometry.radius")["derivatives"]
    assert found["mass_flow"]["geometry.radius"] == pytest.approx(4 * flow(50e-6) / 50e-6, rel=0.01)
    (microtube.folder / "flow.csv").write_text(f"inlet.p_stg,mass_flow\n2e5,{flow(55e-6)}\n3e5,{2 * flow(55e-6)}")
    fit = microtube.json("fit", "tube.toml", "flow.csv", "--free", "geometry.radius")
    assert fit["parameters"]["geometry.radius"]["value"] == pytest.approx(55e-6, rel=0.002)
    (microtube.folder / "runs.csv").write_text(f"dp,mass_flow,T_in\n1e5,{flow(50e-6)},300")
    row = next(csv.DictReader(microtube("reduce", "friction", "rig.toml", "runs.csv").stdout.splitlines()))
    assert float(row["fRe"]) == pytest.approx(64, rel=1e-5)


def test_an_omitted_length_has_a_derivative(microtube, run):
    run('radius = [[-5, 1], [45, 1]]\nunit = "mm"')
    found = microtube.json("sensitivity", "case.toml", "--by", "geometry.length")["derivatives"]
    velocity = 5 * 1e-3 / 1000 / 2e-3
    assert found["p_stg"]["geometry.length"] == pytest.approx(8 * 1e-3 * velocity / 1e-3**2, rel=0.05)


@needs_extension
@pytest.mark.parametrize("form", ["array", "numbered", "bare", "with units"])
def test_a_python_table_takes_the_unit_unless_it_states_its_own(microtube, form):
    import microtube as mt
    import pandas

    inches = np.column_stack([CONTOUR / 25.4, np.zeros(len(CONTOUR))])
    contour = {"array": inches, "numbered": pandas.DataFrame(inches),
               "bare": pandas.DataFrame(inches, columns=["x", "y", "z"]),
               "with units": pandas.DataFrame(CONTOUR, columns=["x [mm]", "y [mm]"])}[form]
    (microtube.folder / "case.toml").write_text(CASE + 'unit = "in"')
    with pytest.warns(mt.SolverWarning) as said:
        result = mt.solve(microtube.folder / "case.toml", {"geometry.radius": contour})
    assert any("is taken as the inlet" in str(warning.message) for warning in said)
    assert result.summary["x_throat"] == pytest.approx(4e-3)
    assert result.axial["diameter"][0] == pytest.approx(4e-3)
    assert "radius" in result.to_xarray().coords
