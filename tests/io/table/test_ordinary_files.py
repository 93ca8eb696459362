"""Workbooks and logs that mean something else than they store. Each holds laminar flow, with f Re = 64."""
import csv
import datetime
import io
import math
import zipfile
from unittest import mock

import openpyxl
import pytest
import xlsxwriter

TUBE = """
geometry = {diameter = "180 um", length = "199 mm"}
fluid = {name = "liquid", density = 1000, specific_heat = 4180, viscosity = 1e-3, conductivity = 0.6}
"""
CASE = TUBE + """inlet = {p_stg = "2 bar", T_stg = 300}
outlet = {pressure = "1 bar"}
wall = {heat_flux = 0}
grid = {nx = 8, nr = 6}
"""
DP = 128 * 1e-3 * 0.199 * 3e-6 / 60 / (math.pi * 180e-6**4) / 1e3  # kPa at 3 ml/min
HEADER, RUN = ["Q [ml/min]", "dp [kPa]", "T [degC]"], [3, DP, 20]


def book(*rows, merged=()):
    """A tuple is a value and its format."""
    made, packed = openpyxl.Workbook(), io.BytesIO()
    for r, row in enumerate(rows, 1):
        for c, cell in enumerate(row, 1):
            place = made.active.cell(r, c)
            place.value, place.number_format = cell if isinstance(cell, tuple) else (cell, "General")
    for cells in merged:
        made.active.merge_cells(cells)
    made.save(packed)
    return packed.getvalue()


def repacked(data, *changes):
    """With texts replaced in the parts and in their names."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            content = old.read(name).decode()
            for before, after in changes:
                name, content = name.replace(before, after), content.replace(before, after)
            new.writestr(name, content)
    return packed.getvalue()


def as_zip64(data):
    """Every size and offset is in an extra field, as streaming writers put them."""
    with mock.patch.object(zipfile, "ZIP64_LIMIT", 0):
        return repacked(data)


def with_backslashes(data):
    for name in zipfile.ZipFile(io.BytesIO(data)).namelist():
        data = data.replace(name.encode(), name.replace("/", "\\").encode())
    return data


@pytest.fixture
def reduce(microtube):
    def run(data, rig=TUBE, status=0, name="data"):
        (microtube.folder / "rig.toml").write_text(rig, "utf-8")
        (microtube.folder / name.split("#")[0]).write_bytes(data if isinstance(data, bytes) else data.encode())
        done = microtube("reduce", "friction", "rig.toml", name, status=status)
        return list(csv.DictReader(io.StringIO(done.stdout))), done.stderr
    return run


def are_runs(rows, count):
    return [float(row["fRe"] or 0) for row in rows] == pytest.approx([64] * count, rel=1e-6)


READABLE = {
    "thousands": book(["Q [ml/min]", "dp", "T"], [3, (1e3 * DP, '0.0," kPa"'), 293]),
    "thousands without a unit": book(["Q [ml/min]", "dp [Pa]", "T"], [3, (1e3 * DP, "0.0,"), 293]),
    "thousands as k": book(["Q [ml/min]", "dp", "T"], [3, (1e3 * DP, '0.0,"k"'), 293]),
    "thousands under kPa": book(HEADER, [3, (1e3 * DP, "0.0,"), 20]),
    "padding for a euro sign": book(HEADER, [(value, r"_-* #,##0.00\ _€_-;\-* #,##0.00\ _€_-") for value in RUN]),
    "escaped degree sign": book(["Q [ml/min]", "dp [kPa]", "T"], [3, DP, (20, r"0\°\C")]),
    "zip64": as_zip64(book(HEADER, RUN)),
    "backslashes": with_backslashes(book(HEADER, RUN)),
    "condition": book(["Q", "dp", "T"], [(3, '0 "ml/min"'), (DP, '[>=1000]0.0," MPa";0" kPa"'), (20, "0.0°C")]),
    "merged unit": book(["Q", "p_in", "p_out", "T"], ["ml/min", "kPa", None, "degC"], [3, DP + 200, 200, 20],
                        merged=["B2:C2"]),
    "group": book(["Q [ml/min]", "Gauges [kPa]", None, "T [degC]"], [None, "p_in", "p_out"], [3, DP + 200, 200, 20],
                  merged=["A1:A2", "B1:C1", "D1:D2"]),
    "group names": book(["Q [ml/min]", "Inlet", None, "Outlet"], [None, "T [degC]", "p [kPa]", "p [kPa]"],
                        [3, 20, DP + 200, 200], merged=["A1:A2", "B1:C1"]),
    "exported group": f"mass_flow [g/min],Pressure [kPa],,T\n,p_in,p_out,\n3,{DP + 200},200,293",
    "escape": book(["Q_x000D_\n[ml/min]", "dp_x000D_\n[kPa]", "T"], [3, DP, 293]),
    "relationships": repacked(book(HEADER, RUN), ("workbook.xml", "book2.xml"),
                              ('"/xl/worksheets', '"../xl/./worksheets')),
    "unit on the right": f"Q [ml/min],p_in,p_out,Unit,T\n3,{DP + 200},200,kPa,293",
    "footnote": f"Q [ml/min],dp,T\n3,{DP},293\nAll pressures in kPa.",
    "unknown units beside": f"No.,Q,dp,T,RH,Alarm,Out\nNO.,ml/min,kPa,degC,%rF,A1234,A12\n1,3,{DP},20,40,L,L",
    "settings under the header": f"Time,Q,dp,T\nRange,10,500,100\nUnit,ml/min,kPa,degC\n10:00:01,3,{DP},20",
    "settings at the end": f"Time,Q [ml/min],dp [kPa],T\n10:00:01,3,{DP},293\nMaximum range,10,500,400\nEnd of data",
    "text with a format": book(["Q [ml/min]", "dp", "T"], [3, (str(DP), '0" kPa"'), 293]),
    "ruler and full width": f"| Q [ml/min] | dp [kPa] | T |\n|---|---|---|\n| ３．０ | {DP} | 293 |",
    "no unit beside": f"Q,dp,T,T_wall\nml/min,kPa,degC,n/a\n3,{DP},20,20",
    "raw units above": f"Y_Unit_Label,Volts,Volts,degC\nX_Value,Q [ml/min],dp [kPa],T\n0,3,{DP},20",
    "settings among numbers": f"No,Q [ml/min],dp [kPa],T\nSpan,10,500,400\n1,3,{DP},293",
    "japanese": f"Q,dp,T\nml/min,kPa,ﾟC\n3,{DP},20".encode("cp932"),
    "greek": f"Q [μl/min];Δp [kPa];T\n3000;{DP};293".encode("cp1253"),
}


@pytest.mark.parametrize("kind", READABLE)
def test_a_file_means_what_its_user_sees(reduce, kind):
    assert are_runs(reduce(READABLE[kind])[0], 1)


@pytest.mark.parametrize("encoding, label", [
    ("cp1250", "Różnica ciśnień"), ("cp1250", "Przepływ"),
    ("cp1250", "Tlakový rozdíl měřený"), ("cp1253", "Πτώση πίεσης")])
def test_central_european_and_greek_labels(reduce, encoding, label):
    data = f"Q [ml/min],{label},T [°C]\n3,{DP},20".encode(encoding)
    assert are_runs(reduce(data, TUBE + f'columns = {{dp = ["{label}", "kPa"]}}')[0], 1)
    if "ś" not in label:
        assert label in reduce(data, status=2)[1]


def test_a_password_is_named_as_the_cause(reduce):
    """Office wraps the encrypted archive in a compound file, and a zip program flags each entry."""
    compound = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1144) + "EncryptedPackage".encode("utf-16-le") + bytes(96)
    flagged = bytearray(book(HEADER, RUN))
    flagged[flagged.index(b"PK\1\2") + 8] |= 1
    for data in (compound, bytes(flagged)):
        assert "protected by a password" in reduce(data, status=2)[1]


@pytest.mark.parametrize("heading, metres", [("Head loss (m)", 1), ("h_f [in]", 0.0254), ("head_loss_cm", 0.01)])
def test_a_head_is_of_the_flowing_liquid(reduce, heading, metres):
    head = 1e3 * DP / (800 * 9.80665) / metres
    rows, said = reduce(f"Q [ml/min],{heading},T\n3,{head},293", TUBE.replace("1000", "800"))
    assert are_runs(rows, 1) and "of the flowing liquid" in said


def test_a_pressure_drop_in_millimetres_needs_the_rig_to_call_it_a_head(reduce):
    data = f"Q [ml/min],dp [mm],T\n3,{1e3 * DP / 9.80665},293"
    assert "columns.head_loss" in reduce(data, status=2)[1]
    assert are_runs(reduce(data, TUBE + 'columns.head_loss = "dp"')[0], 1)


def test_an_inlet_pressure_goes_before_a_head(reduce):
    rows, said = reduce(f"Q [ml/min],p_in [kPa],p_out [kPa],head_loss [m],T\n3,{DP + 200},200,1,293")
    assert are_runs(rows, 1) and 'does not use "head_loss"' in said


def test_a_head_has_an_uncertainty_and_needs_a_unit_and_a_liquid(reduce):
    row = reduce("Q [ml/min],head_loss [m],u_head_loss [cm],T\n3,2,4,293")[0][0]
    assert float(row["u_f"]) / float(row["f"]) == pytest.approx(0.02, rel=1e-4)
    assert "has no unit" in reduce("Q [ml/min],head_loss,T\n3,2,293", status=2)[1]
    gas = TUBE.split("fluid")[0] + 'fluid.name = "air"'
    assert "mmH2O" in reduce("Q [sccm],head_loss [mm],T\n3,2,293", gas, status=2)[1]


# The factors are the rounded ones of NIST Special Publication 811.
@pytest.mark.parametrize("pressure, pascals, flow, cubic_metres", [
    ("mH2O", 9806.65, "ccm", 1e-6 / 60), ("cmH2O", 98.0665, "gpm", 6.309020e-5),
    ("in H₂O", 249.0889, "GPM", 6.309020e-5), ("inHg", 3386.389, "cfm", 4.719474e-4),
    ("kgf/cm2", 98066.5, "gal/h", 1.051503e-6), ("mm Hg", 133.3224, "cfh", 7.865791e-6)])
@pytest.mark.parametrize("name", ["dp", "head_loss"])
def test_manometers_and_us_flow_meters(reduce, name, pressure, pascals, flow, cubic_metres):
    data = f"Q [{flow}],{name} [{pressure}],T\n{3e-6 / 60 / cubic_metres},{1e3 * DP / pascals},293"
    assert float(reduce(data)[0][0]["fRe"]) == pytest.approx(64, rel=2e-6)


def test_a_merged_value_serves_each_of_its_rows(reduce):
    assert are_runs(reduce(book(HEADER, RUN, RUN[:2], merged=["C2:C3"]))[0], 2)


def test_an_uncertainty_is_a_percentage_or_in_the_unit_of_its_cell(reduce):
    runs = [[3, (DP, '0" kPa"'), 293, uncertainty] for uncertainty in ((0.2, "0%"), DP / 5)]
    rows = reduce(book(["Q [ml/min]", "dp", "T", "u_dp"], *runs))[0]
    assert [float(row["u_f"]) / float(row["f"]) for row in rows] == pytest.approx([0.2, 0.2], rel=1e-4)


@pytest.mark.parametrize("cell, cause", [
    ("#DIV/0!", "#DIV/0!"), ("#ERROR!", "#ERROR!"), ("=A2", "never calculated"), (True, "true"),
    ((datetime.date(2024, 5, 3), "d.m"), "date or time 2024-05-03"), ((3, '0" gph"'), "gph")])
def test_a_cell_without_a_number_spoils_its_row_and_is_named(reduce, cell, cause):
    rows, messages = reduce(book(HEADER, RUN, [cell, DP, 20]))
    assert [row["status"] for row in rows] == ["ok", "error"] and cause in messages


def test_a_cell_that_lost_its_unit_format_is_not_si(reduce):
    rows = reduce(book(["Q [ml/min]", "dp", "T"], [3, (DP, '0" kPa"'), 293], [3, DP, 293]))[0]
    assert "has no unit" in rows[1]["message"]


@pytest.mark.parametrize("result, is_array", [(0, False), (0, True), (20, False)])
def test_a_formula_counts_only_with_a_result(reduce, result, is_array):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed) as made:
        sheet = made.add_worksheet()
        for r, row in enumerate([HEADER, RUN[:2], RUN[:2]]):
            sheet.write_row(r, 0, row)
        for cells in ["C2:C3"] if is_array else ["C2", "C3"]:
            (sheet.write_array_formula if is_array else sheet.write_formula)(cells, "=19+1", None, result)
    rows, messages = reduce(packed.getvalue(), status=0 if result else 2)
    assert are_runs(rows, 2) if result else messages.count("never calculated") == 2


def test_a_sheet_of_any_workbook_can_be_named_even_if_it_is_hidden(reduce):
    hidden = repacked(book(HEADER, RUN), ('state="visible"', 'state="hidden"'))
    assert "data.xlsm#Sheet" in reduce(hidden, name="data.xlsm", status=2)[1]
    assert are_runs(reduce(hidden, name="data.xlsm#Sheet")[0], 1)


@pytest.mark.parametrize("text", [
    "Q [ml/min],dp,T\n,inWC,\n3,1,293", "# dp in inWC\nQ [ml/min],dp,T\n3,1,293", "Q [ml/min],dp,Unit,T\n3,1,inWC,293",
    "Pressure unit,inWC\nQ [ml/min],dp,T\n3,1,293", "Q [inWC/s],dp,T\n3,1,293", "ml/min,inWC,K\nQ,dp,T\n3,1,293"])
def test_an_unknown_unit_is_never_taken_for_si(reduce, text):
    assert "inWC" in reduce(text, status=2)[1]


def test_an_unknown_unit_spoils_only_its_column(reduce):
    rows, messages = reduce(f"Q,dp,T,T_out\nml/min,kPa,K,Grad\n3,{DP},293,20")
    assert are_runs(rows, 1) and '"Grad" is not a known unit' in messages


def test_rows_that_are_left_out_are_named(reduce):
    lines = "".join(f"{run},3,{DP},293\n" for run in (1, "#2", 3, "Mean", "Max"))
    rows, messages = reduce("run,Q [ml/min],dp [kPa],T\n" + lines)
    assert are_runs(rows, 2) and '"#": line 3' in messages and "lines 5, 6" in messages


def test_a_sweep_takes_booleans_and_cases_named_like_statistics(microtube):
    (microtube.folder / "tube.toml").write_text(CASE)
    (microtube.folder / "cases.xlsx").write_bytes(book(["name", "grid.uniform"], ["min", True], ["max", False]))
    microtube("sweep", "tube.toml", "--table", "cases.xlsx", "-o", "out")
    with (microtube.folder / "out/sweep.csv").open() as file:
        assert {row["name"]: row["grid.uniform"] for row in csv.DictReader(file)} == {"min": "true", "max": "false"}


def test_a_word_among_numbers_is_a_case_of_a_sweep(microtube):
    (microtube.folder / "tube.toml").write_text(CASE)
    (microtube.folder / "wall.csv").write_text("x,T\n0,300\n0.1,310")
    (microtube.folder / "cases.csv").write_text("wall.temperature,wall.heat_flux\n300,\nwall.csv,\n,100")
    assert "3 converged" in microtube("sweep", "tube.toml", "--table", "cases.csv", "-o", "out").stdout


def test_an_overload_is_no_number_in_a_fit_or_a_sweep(microtube):
    (microtube.folder / "tube.toml").write_text(CASE)
    (microtube.folder / "flows.csv").write_text("inlet.p_stg,mass_flow\n2e5,1.3e-5\n3e5,9.9E37")
    found = microtube.json("fit", "tube.toml", "flows.csv", "--free", "geometry.diameter")
    assert len(found["residuals"]) == 1 and "overload" in found["warnings"][0]
    (microtube.folder / "cases.csv").write_text("inlet.p_stg\n9.9E37")
    assert "overload" in microtube("sweep", "tube.toml", "--table", "cases.csv", "-o", "out", status=2).stderr


@pytest.mark.parametrize("unit, pascal_cubic_metres", [
    ("mbar l/s", 0.1), ("Pa·m³/s", 1), ("Torr L/s", 101.325 / 760), ("atm cc/s", 0.101325)])
def test_a_leak_rate_is_at_the_temperature_of_its_row(reduce, unit, pascal_cubic_metres):
    rig = 'geometry = {diameter = "100 um", length = "1 m"}\nfluid = {name = "helium"}'
    rows = reduce(f"Q [{unit}],p_in [bar],T\n0.01,2,300\n0.01,2,400", rig)[0]
    expected = [0.01 * pascal_cubic_metres / (2077.26 * T) for T in (300, 400)]
    assert [float(row["mass_flow"]) for row in rows] == pytest.approx(expected, rel=1e-4, abs=0)
    assert "only for a gas" in reduce(f"Q [{unit}],dp,T\n1,1,300", status=2)[1]


def test_a_leak_rate_drives_a_case_and_is_fitted(microtube):
    """Poiseuille's law for a gas has the throughput pi D^4 (p1^2 - p2^2) / (256 mu L), whatever its molar mass."""
    throughput = math.pi * 100e-6**4 * 3e10 / (256 * 2e-5)
    (microtube.folder / "leak.toml").write_text("""
        geometry = {diameter = "100 um", length = "1 m"}
        fluid = {name = "ideal", viscosity = 2e-5}
        inlet = {mass_flow = "RATE mbar l/s", T_stg = 350}
        outlet = {pressure = "1 bar"}
        wall = {temperature = 350}
        grid = {nx = 30, nr = 16}""".replace("RATE", str(10 * throughput)))
    assert microtube.json("run", "leak.toml")["p_stg"] == pytest.approx(2e5, rel=2e-3)
    (microtube.folder / "leaks.csv").write_text(f"inlet.p_stg,mass_flow [Pa m3/s]\n2e5,{1.1**4 * throughput}")
    found = microtube.json("fit", "leak.toml", "leaks.csv", "--free", "geometry.diameter")
    assert found["parameters"]["geometry.diameter"]["value"] == pytest.approx(110e-6, rel=2e-3)


def test_a_failed_run_before_a_repeated_header_is_named(reduce):
    header, run = ",".join(["run", *HEADER]), ",".join(map(str, RUN))
    rows, said = reduce(f"{header}\nA,{run}\nB,lost,lost,lost\n{header}\nC,{run}")
    assert are_runs(rows, 2) and "left out as a note or a setting: line 3" in said
