"""microtube plot: what it writes, what its report says, and how it finds Python."""
import base64
import json
import os
import re
import shutil
from html.parser import HTMLParser

import h5py
import pytest
from conftest import on_a_terminal

COARSE = {"grid.nx": 30, "grid.nr": 24}
MARKUP = r"_<b>&amp; $\nosuch$ é"


class Page(HTMLParser):
    """A report, whose every picture must be embedded and have its PNG and PDF file."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.tags, self.figures, self.rows, self.text = folder, set(), [], [], ""
        self.feed((folder / "report.html").read_text("utf-8"))
        assert not self.tags & {"b", "script", "link", "a"}
        assert sorted(self.figures) == sorted(path.stem for path in folder.glob("*.png"))

    def handle_starttag(self, tag, pairs):
        attributes = dict(pairs)
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag == "figure":
            self.figures.append(attributes["id"])
        elif tag == "img":
            embedded = base64.b64decode(attributes["src"].removeprefix("data:image/png;base64,"))
            assert embedded.startswith(b"\x89PNG")
            assert embedded == (self.folder / f"{self.figures[-1]}.png").read_bytes()
            assert (self.folder / f"{self.figures[-1]}.pdf").read_bytes().startswith(b"%PDF")

    def handle_data(self, data):
        self.text += data
        if self.lasttag == "td" and data.strip():
            self.rows[-1].append(data)

    def row(self, first):
        return next(row for row in self.rows if row[:1] == [first])


def plot(microtube, folder, **options):
    assert microtube("plot", folder, **options).stderr == ""
    return Page(microtube.folder / folder)


@pytest.fixture
def unfit_python(tmp_path):
    """An interpreter without the system's modules."""
    path = tmp_path / "bin" / "python3"
    path.parent.mkdir()
    path.write_text('#!/bin/sh\nexec /usr/bin/python3 -I -S "$@"\n')
    path.chmod(0o755)
    return path


def test_run_with_an_unfit_python_first_on_path(microtube, unfit_python):
    summary = microtube.json("run", microtube.case7, "-o", MARKUP, settings=COARSE)
    page = plot(microtube, MARKUP, env={**os.environ, "PATH": f"{unfit_python.parent}:{os.environ['PATH']}"})
    assert set(page.figures) == {"contours", "velocity-profiles", "mach-pressure", "friction", "temperatures",
                                 "nusselt", "zeta", "convergence"}
    assert MARKUP in page.text
    _, _, value, computed, _, source, validity = page.row("blasius")
    assert float(value) == pytest.approx(0.3164 * summary["Re"] ** -0.25, rel=1e-4)
    assert float(computed) == pytest.approx(summary["f_f_mid"], rel=1e-5)
    assert "Blasius" in source and "Re 3000" in validity


def test_unconverged_annulus_in_a_wall_replaces_an_earlier_report(microtube):
    microtube("run", microtube.case7, "-o", "out", status=3, settings={
        **COARSE, "geometry.rod_diameter": "200um", "geometry.outer_diameter": "600um", "wall.conductivity": 15,
        "inlet.reynolds": 500, "turbulence.model": "laminar", "solver.max_steps": 1})
    (microtube.folder / "out" / "report.html").write_text('<figure id="zeta">')
    (microtube.folder / "out" / "zeta.png").touch()
    page = plot(microtube, "out")
    assert "contours" in page.figures and "zeta" not in page.figures
    assert "not converged" in page.text
    assert page.row("laminar-annulus")


def test_sweep_with_labels_words_and_a_failed_case(microtube):
    (microtube.folder / "cases.csv").write_text(
        "name,inlet.reynolds,turbulence.model,solver.max_steps\n"
        f"{MARKUP},500,laminar,99\nb,1000,laminar,99\nc,5000,auto,99\nd,6000,auto,1\n", "utf-8")
    microtube("sweep", microtube.case7, "--table", "cases.csv", "-o", "out", settings=COARSE, status=3)
    table = microtube.folder / "out" / "sweep.csv"
    table.write_text(table.read_text("utf-8").replace(",auto,", f",{MARKUP},"), "utf-8")  # As a table's path would.
    page = plot(microtube, "out")
    assert set(page.figures) == {"against-inlet.reynolds", "against-turbulence.model", "moody", "nusselt"}
    assert "1 of 4 cases" in page.text
    assert MARKUP in page.row("case_0001") and "unconverged" in page.row("case_0004")
    assert page.row("colebrook") and page.row("gnielinski")


def test_the_report_leads_with_the_overview_and_ends_with_the_summary(microtube):
    summary = microtube.json("run", microtube.root / "cases/steps/union.toml", "-o", "out", settings={
        "inlet.p_stg": "0.2barg", "units.atmosphere": "1bar", "turbulence.model": "laminar", "grid.nx": 60,
        "grid.nr": 16})
    with h5py.File(microtube.folder / "out" / "result.h5", "r+") as file:
        overview = json.loads(file.pop("overview")[()])
        file["overview"] = json.dumps({**overview, "notes": [MARKUP]})
    page = plot(microtube, "out")
    places = [page.text.index(text) for text in ("Chain", "mass flow", "0.2 barg", "p at end", MARKUP, "Figures")]
    assert places == sorted(places)
    assert page.rows[1:3] == overview["segments"]["rows"][:2]
    _, value, unit = page.row("pressure_drop")
    assert (float(value), unit) == (pytest.approx(summary["pressure_drop"], rel=1e-5), "Pa")


def test_a_result_without_an_overview_gets_readable_headlines(microtube):
    shutil.copy(microtube.root / "tests/data/release-0.4.0/nozzle.h5", microtube.folder / "result.h5")
    headlines = plot(microtube, ".").text.partition("Figures")[0]
    assert re.search(r"mass flow[\d.]+ mg/s", headlines) and "30 kPa" in headlines
    assert "into the fluid" not in headlines


@pytest.mark.parametrize("options, pressures", [([], ["1.6", "1.9"]), (["--summary-only"], ["160", "190"])])
def test_the_sweep_of_an_orifice_shows_cd_and_thrust_but_no_round_off(microtube, options, pressures):
    microtube("sweep", microtube.root / "cases/exits/pinhole.toml", "--vary", "outlet.pressure=1.6bar,1.9bar", *options,
              "-o", "out", settings={"grid.nx": 40, "grid.nr": 12})
    page = plot(microtube, "out")
    assert page.figures == ["against-outlet.pressure"]
    assert "thrust (" in page.text and not re.search("heat_rate|Nu_mid|f_f_mid|Correlations", page.text)
    for folder, pressure in zip(("case_0001", "case_0002"), pressures):
        summary = json.loads((microtube.folder / "out" / folder / "summary.json").read_text())
        _, shown, _, discharge, *_ = page.row(folder)
        assert shown == pressure and float(discharge) == pytest.approx(summary["discharge_coefficient"], rel=1e-5)


def test_the_sweep_of_a_given_flow_shows_the_pressure_drop_without_the_gauges_offset(microtube):
    microtube("sweep", microtube.root / "tests/data/release-0.1.0/tube.toml", "--vary", "inlet.reynolds=100,200",
              "-o", "out", settings={"outlet.pressure": "1barg", "units.atmosphere": "1bar", **COARSE})
    page = plot(microtube, "out")
    assert "pressure_drop (bar)" in page.text and "p_stg (barg)" in page.text
    _, _, _, drop, stagnation, *_ = page.row("case_0001")
    assert float(stagnation) == pytest.approx(1 + float(drop), rel=1e-4)


def test_validation_of_hong2012(microtube):
    microtube("validate", "hong2012", "-o", "out")
    page = plot(microtube, "out")
    assert {f"hong2012-figure{n}" for n in range(2, 10)} | {"hong2012-table1", "hong2012-checks"} <= set(page.figures)
    _, verdict, _, published, *_ = page.row("case 7 Re")
    assert (verdict, published) == ("pass", "6541")


def test_any_study_is_drawn_from_its_description(microtube):
    check = {"name": MARKUP, "computed": 9.0, "expected": 1.0, "low": 0.9, "high": 1.1, "verdict": "FAIL", "source": ""}
    undefined = {**check, "name": "lost", "computed": None, "expected": None, "low": None}
    series = [{"label": f"${style}$", "style": style, "x": [1, 2, 3], "y": [1, None, 9]}
              for style in ("line", "dashed", "points")]
    figure = {"name": "a/b", "title": "T", "x_label": "x", "y_label": "y", "log_x": True, "log_y": True,
              "series": series}
    (microtube.folder / "validation.json").write_text(json.dumps({"studies": [
        {"name": "s", "title": "", "passed": False, "checks": [check, undefined], "notes": ["A note."],
         "figures": [figure]}]}))
    page = plot(microtube, ".")
    assert page.figures == ["s-checks", "s-a-b"]
    assert page.row(MARKUP)[1] == "FAIL" and "at most 1.1" in page.row("lost")
    assert "s: FAILED" in page.text and "A note." in page.text


@pytest.mark.parametrize("uncertainty, caption", [(2e-6, "stated uncertainty"), (None, "Relative derivatives")])
def test_sensitivity(microtube, uncertainty, caption):
    (microtube.folder / "sensitivity.json").write_text(json.dumps({
        "converged": True, "results": {"mass_flow": 1e-6, "Nu_mid": None}, "uncertainty": {"mass_flow": 8e-8},
        "derivatives": {"mass_flow": {"geometry.diameter": 0.04}, "Nu_mid": {"geometry.diameter": None}},
        "inputs": {"geometry.diameter": {"value": 1e-4, "uncertainty": uncertainty}}, "warnings": [MARKUP]}))
    page = plot(microtube, ".")
    assert page.figures == ["tornado"] and caption in page.text and MARKUP in page.text
    assert page.row("mass_flow")[1:] == ["1e-06", "8e-08", "0.04"]


def write_fit(folder, names):
    parameter = {"value": 1e-4, "standard_error": None, "interval_95": [None, None], "at_bound": True}
    residuals = [{"line": line, "name": name, "measured": 2, "model": None if line == 3 else 2.5, "residual": 0.5,
                  "uncertainty": 0.1, "conditions": {}} for name in names for line in (2, 3)]
    (folder / "fit.json").write_text(json.dumps({
        "converged": False, "parameters": {"geometry.diameter": parameter}, "correlations": {}, "chi_squared": 50,
        "degrees_of_freedom": 1, "residuals": residuals, "warnings": [MARKUP]}))


def test_fit_with_undefined_values(microtube):
    write_fit(microtube.folder, ["mass_flow", "p_in"])
    page = plot(microtube, ".")
    assert page.figures == ["fit-mass_flow", "fit-p_in", "residuals"] and MARKUP in page.text
    assert page.row("geometry.diameter")[1:] == ["0.0001", "–", "–", "–", "yes"]


def test_a_terminal_sees_progress(microtube):
    write_fit(microtube.folder, ["mass_flow", "p_in", "Re"])
    assert "4 figures drawn" in on_a_terminal(microtube.command("plot", microtube.folder), microtube.folder)


@pytest.mark.parametrize("name", ["result.h5", "sweep.csv", "validation.json", "sensitivity.json", "fit.json",
                                  "other.txt"])
def test_foreign_content_is_refused(microtube, name):
    (microtube.folder / name).write_text("something else\n")
    assert re.fullmatch(r"microtube: .*(damaged|no result.h5).*\n", microtube("plot", ".", status=2).stderr)
    assert not (microtube.folder / "report.html").exists()


def test_missing_folder_and_missing_modules_are_explained(microtube, unfit_python):
    assert "no folder" in microtube("plot", "absent", status=2).stderr
    done = microtube("plot", ".", status=1, env={**os.environ, "MICROTUBE_PYTHON": str(unfit_python)})
    assert "python3-matplotlib python3-h5py" in done.stderr
