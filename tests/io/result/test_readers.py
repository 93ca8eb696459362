"""The results open in h5py, xarray and ParaView's XDMF reader."""
import csv
import json
import re

import h5py
import numpy as np
import pytest
import xarray
from conftest import ROOT

MANUAL = (ROOT / "docs" / "outputs.md").read_text("utf-8")
NX, NR, N_SOLID = 30, 24, 5
UNITS = {"rho": "kg m-3", "u": "m s-1", "v": "m s-1", "p": "Pa", "T": "K", "k": "m2 s-2", "epsilon": "m2 s-3",
         "mu_t": "Pa s", "Ma": "1"}
WALL = {"geometry.outer_diameter": "600um", "wall.conductivity": 15, "grid.n_solid": N_SOLID}


def solve(microtube, settings=None):
    folder = microtube.folder / "résultat 1"
    microtube("run", microtube.case7, "-o", folder, settings={"grid.nx": NX, "grid.nr": NR, **(settings or {})})
    return folder


def xdmf_module():
    return pytest.importorskip("vtkmodules.vtkIOXdmf2", reason="install python3-paraview in place of python3-vtk9")


def open_xdmf(path):
    reader = xdmf_module().vtkXdmfReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader


def cell_array(block, name):
    array = block.GetCellData().GetArray(name)
    assert array.GetDataTypeAsString() == "double"
    return np.array(memoryview(array))


def assert_block_equals(block, group):
    """Each of VTK's cells lies around the centre that the group gives it, and has the group's values."""
    x, r = np.meshgrid(group["x"], group["r"], indexing="ij")
    assert [cells for cells in block.GetExtent()[1::2] if cells] == [x.shape[1], x.shape[0]]
    assert block.GetPoints().GetData().GetDataTypeAsString() == "double"
    bounds = np.array([block.GetCell(n).GetBounds() for n in range(block.GetNumberOfCells())])
    assert np.all((bounds[:, 0] < x.ravel()) & (x.ravel() < bounds[:, 1]))
    assert np.all((bounds[:, 2] < r.ravel()) & (r.ravel() < bounds[:, 3]))
    for name in set(group) - {"x", "r"}:
        np.testing.assert_array_equal(cell_array(block, name), group[name][()].ravel())


def test_h5py_finds_units_scales_and_the_columns_of_the_csv(microtube):
    folder = solve(microtube, {"wall.heat_flux": 0})
    with h5py.File(folder / "result.h5") as file, open(folder / "axial.csv") as table:
        assert file.attrs["format_version"] == 1
        for name, units in UNITS.items():
            field = file["fields"][name]
            assert (field.shape, field.dtype, field.attrs["units"]) == ((NX, NR), np.float64, units)
            assert [dimension[0].name for dimension in field.dims] == ["/fields/x", "/fields/r"]
        rows = list(csv.DictReader(table))
        assert set(rows[0]) == set(file["axial"])
        for name, column in file["axial"].items():
            np.testing.assert_array_equal(column, [float(row[name] or "nan") for row in rows])


@pytest.mark.parametrize("engine", sorted({"h5netcdf", *xarray.backends.list_engines()} & {"h5netcdf", "netcdf4"}))
def test_xarray_names_the_dimensions(microtube, engine):
    path = solve(microtube, WALL) / "result.h5"
    with xarray.open_dataset(path, group="fields", engine=engine) as fields:
        assert dict(fields.sizes) == {"x": NX, "r": NR}
        assert {name: (field.dims, field.units) for name, field in fields.items()} == \
            {name: (("x", "r"), units) for name, units in UNITS.items()}
        assert fields.x.units == fields.r.units == "m"
    for group, name, dimensions in (("solid", "T", ("x", "r")), ("axial", "Nu", ("x",)),
                                    ("convergence", "u", ("step",))):
        with xarray.open_dataset(path, group=group, engine=engine) as dataset:
            assert dataset[name].dims == dimensions and np.isfinite(dataset[name]).all()
    with xarray.open_dataset(path, engine=engine) as root:
        assert root.attrs["program"] == "microtube"


def test_vtk_reads_the_fields_and_a_velocity_vector(microtube):
    folder = solve(microtube)
    block = open_xdmf(folder / "result.xmf").GetOutputDataObject(0)
    assert block.GetBounds() == pytest.approx((0, 0.08, 0, 200e-6, 0, 0))
    with h5py.File(folder / "result.h5") as file:
        assert_block_equals(block, file["fields"])
        u, v = (file["fields"][name][()].ravel() for name in "uv")
    np.testing.assert_array_equal(cell_array(block, "velocity"), np.column_stack([u, v, 0 * u]))


def test_vtk_reads_the_wall_as_a_second_block(microtube):
    folder = solve(microtube, WALL)
    blocks = open_xdmf(folder / "result.xmf").GetOutputDataObject(0)
    assert blocks.GetNumberOfBlocks() == 2
    assert blocks.GetBlock(1).GetBounds() == pytest.approx((0, 0.08, 200e-6, 300e-6, 0, 0))
    with h5py.File(folder / "result.h5") as file:
        assert_block_equals(blocks.GetBlock(0), file["fields"])
        assert_block_equals(blocks.GetBlock(1), file["solid"])


STEPPED = {"geometry.diameter": "[[0,3e-4],[0.02,3e-4],[0.02,5e-4],[0.05,5e-4],[0.05,4e-4],[0.08,4e-4]]", "grid.nx": 40,
           "grid.nr": 8, "inlet.reynolds": 20, "turbulence.model": "laminar", "wall.heat_flux": 10}


def integrals(block):
    """Those of ParaView's Integrate Variables."""
    integrate = pytest.importorskip("vtkmodules.vtkFiltersParallel").vtkIntegrateAttributes()
    integrate.SetInputData(block)
    integrate.Update()
    data = integrate.GetOutput().GetCellData()
    return {data.GetArrayName(n): data.GetArray(n).GetTuple(0) for n in range(data.GetNumberOfArrays())}


def test_vtk_integrates_over_a_stepped_bore_its_wall_and_its_mouth(microtube):
    folder = solve(microtube, {**STEPPED, **WALL, "inlet.mouth": "50um"})
    blocks = open_xdmf(folder / "result.xmf").GetOutputDataObject(0)
    fluid, solid, mouth = (integrals(blocks.GetBlock(n)) for n in range(3))
    assert all(np.isfinite(value).all() for block in (fluid, solid, mouth) for value in block.values())
    radii, lengths = np.array([1.5e-4, 2.5e-4, 2e-4]), np.array([0.02, 0.03, 0.03])
    assert fluid["Area"][0] == pytest.approx(radii @ lengths, rel=1e-9)
    assert solid["Area"][0] == pytest.approx((3e-4 - radii) @ lengths, rel=1e-9)
    assert fluid["radius"][0] == pytest.approx(radii**2 / 2 @ lengths, rel=0.02)
    assert fluid["velocity"][0] == pytest.approx(fluid["u"][0])
    with h5py.File(folder / "result.h5") as file:
        for n, group in enumerate(("fields", "solid", "mouth")):
            T = file[group]["T"][()]
            np.testing.assert_array_equal(cell_array(blocks.GetBlock(n), "T"), T[np.isfinite(T)])


def test_xarray_takes_the_radius_of_a_varying_bore_as_a_coordinate(microtube):
    path = solve(microtube, {**STEPPED, **WALL, "inlet.mouth": "sharp"}) / "result.h5"
    for group in ("fields", "solid", "mouth"):
        with xarray.open_dataset(path, group=group, engine="h5netcdf") as dataset:
            assert dataset["T"].coords["radius"].dims == ("x", "r")


def test_vtk_plays_the_snapshots(microtube):
    folder = solve(microtube, {"solver.method": "sale", "solver.start": "rest", "solver.end_time": "4us",
                               "solver.snapshots": 4, "turbulence.model": "laminar", "inlet.p_stg": "101kPa"})
    reader = open_xdmf(folder / "snapshots.xmf")
    times = reader.GetOutputInformation(0).Get(reader.GetExecutive().TIME_STEPS())
    paths = sorted((folder / "snapshots").glob("*.h5"))
    assert times == pytest.approx([1e-6 * int(path.stem) for path in paths]) and len(times) >= 4
    for time, path in zip(times, paths):
        reader.UpdateTimeStep(time)
        with h5py.File(path) as file:
            assert file["restart"].attrs["time"] == pytest.approx(time)
            assert_block_equals(reader.GetOutputDataObject(0), file["fields"])


def test_the_manual_names_every_output(microtube):
    folder = solve(microtube, {**WALL, "geometry.rod_diameter": "100um", "inlet.reynolds": 500,
                               "turbulence.model": "laminar"})
    with h5py.File(folder / "result.h5") as file:
        names = {*json.loads(file["summary"][()]), *file["axial"], *file["fields"], *(f"/{name}" for name in file)}
    assert names <= set(re.findall(r"`([^`\n]+)`", MANUAL))


@pytest.mark.parametrize("reader", ["h5py", "xarray", "vtkmodules"])
def test_the_manuals_example_runs(microtube, monkeypatch, capsys, reader):
    if reader == "vtkmodules":
        xdmf_module()
    solve(microtube).rename(microtube.folder / "out")
    monkeypatch.chdir(microtube.folder)
    exec(re.search(rf"```python\n(\w+ {reader}.*?)```", MANUAL, re.DOTALL)[1], {})
    assert re.search(r"\d\.\d", capsys.readouterr().out)
