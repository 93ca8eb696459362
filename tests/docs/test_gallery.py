"""The gallery's examples, against the measurements and theories that it cites."""
import csv
import json
import math
import re
import shutil

import pytest
from conftest import ROOT
from manual import blocks, run_commands

FILES = ROOT / "cases/gallery"
PAGE = (ROOT / "docs/gallery.md").read_text()
SECTIONS = {text.split("\n")[0]: text for text in PAGE.split("\n## ")[1:]}


@pytest.fixture
def example(microtube):
    """Runs a section, and gives a reader of the JSON files that it wrote."""
    def run(title):
        shutil.copytree(FILES, microtube.folder, dirs_exist_ok=True)
        run_commands(microtube, SECTIONS[title])
        folder, figure = re.search(r"\(images/(\w+)-(\S+)\)", SECTIONS[title]).groups()
        assert (microtube.folder / folder / figure).is_file()
        return lambda name: json.loads((microtube.folder / name).read_text())
    return run


def test_the_page_shows_the_shipped_files():
    shipped = [path.read_text() for path in FILES.iterdir() if path.is_file()]
    shown = blocks(PAGE, "(?:toml|csv)")
    assert shown and all(any(block in text for text in shipped) for block in shown)


def test_the_rig_passes_the_measured_flow(microtube, example):
    summary = example("A rig from its drawing")("rig/summary.json")
    assert summary["mass_flow"] == pytest.approx(6.732e-5, rel=0.04) and not summary["warnings"]
    feed_line, _ = csv.DictReader((microtube.folder / "rig/segments.csv").open())
    assert float(feed_line["pressure_drop"]) < 1e-3 * summary["pressure_drop"]


def test_the_restrictor_has_perrys_discharge_coefficient(example):
    summary = example("A restrictor")("restrictor/summary.json")
    assert summary["mass_flow"] == pytest.approx(20e-3 / 60 * 1.293, rel=2e-3)
    assert summary["discharge_coefficient"] == pytest.approx(0.8279, rel=0.03) and not summary["warnings"]


def test_the_thruster_has_kuluva_and_hosacks_discharge_coefficient(microtube, example):
    summary = example("A thruster")("thruster/summary.json")
    expected = (2.05 / 2.75)**0.019 * (1 - 2.1**0.21 * (0.97 + 0.86 * 1.4) / math.sqrt(2643))
    assert summary["discharge_coefficient"] == pytest.approx(expected, rel=0.02)
    impulses = [float(row["specific_impulse"])
                for row in csv.DictReader((microtube.folder / "throttled/sweep.csv").open())]
    assert impulses == sorted(impulses) and len(impulses) == 3


def test_the_chromatograph_obeys_poiseuilles_law(example):
    def squares(viscosity, T, length, diameter):
        return 256 * viscosity * 2077 * T * 3.570e-9 * length / (math.pi * diameter**4)

    expected = math.sqrt(squares(23.16e-6, 373.15, 30, 0.25e-3) + squares(30.43e-6, 553.15, 0.17, 0.1e-3))
    assert example("A chromatograph's inlet")("no-slip/summary.json")["p_stg"] == pytest.approx(expected, rel=0.005)


def test_the_fit_finds_the_bore_that_was_weighed(example):
    fit = example("A fit")("fit/fit.json")
    assert fit["parameters"]["geometry.diameter"]["value"] == pytest.approx(524e-6, rel=0.015)
    assert any("trend" in warning and "inlet.p_stg" in warning for warning in fit["warnings"])
