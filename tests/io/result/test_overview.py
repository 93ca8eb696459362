"""The printed summary: what it leads with, what it leaves out, and its units."""
import json
import re

import h5py
import pytest
from conftest import ROOT

COARSE = {"grid.nx": 60, "grid.nr": 12}


@pytest.fixture
def printed(microtube):
    def run(template, **settings):
        (microtube.folder / "case.toml").write_text(microtube("new", template).stdout)
        changes = COARSE | {key.replace("__", "."): value for key, value in settings.items()}
        return microtube("run", "case.toml", "-o", "out", settings=changes).stdout
    return run


def kind_of(microtube):
    with h5py.File(microtube.folder / "out/result.h5") as file:
        return json.loads(file["overview"][()])["kind"]


@pytest.mark.parametrize("template, settings, kind, shows, hides", [
    ("water", {}, "heated tube", ["into the fluid 5 W", "Nu ", "mass flow 8 ml/min"], ["Cd", "Ma ", "thrust"]),
    ("taper", {}, "tube", ["pressure drop 0.98675 bar", "residence time"], ["throat", "Cd", "Nu "]),
    ("chain", {}, "chain", ["segments", "250 um", "entrance loss"], ["into the fluid", "Cd", "f_f"]),
    ("pinhole", {"grid__nx": 12, "grid__nr": 10}, "orifice", ["Cd"], ["f_f", "into the fluid", "residence"]),
    ("thruster", {}, "nozzle", ["Cd", "mN", "Isp"], ["f_f", "into the fluid"]),
    ("full", {"fluid__name": "argon", "inlet__p_stg": "50 bar", "wall__heat_flux": 0, "grid__nr": 24}, "expansion",
     ["T at rest behind it", "change -"], ["into the fluid", "Nu "]),
])
def test_each_kind_of_case_shows_what_matters_to_it(microtube, printed, template, settings, kind, shows, hides):
    text = printed(template, **settings)
    assert kind_of(microtube) == kind
    assert [word for word in shows if word not in text] == [] and [word for word in hides if word in text] == []


def test_a_gauge_pressure_stays_one_and_its_differences_do_not(microtube, printed):
    text = printed("taper", units__atmosphere="1 bar", inlet__p_stg="15 psig", outlet__pressure="0 psig",
                   inlet__T_stg="70 degF")
    assert "p_stg 15 psig" in text and "pressure drop 15 psi " in text and "p 0 psig" in text and " degF" in text
    assert microtube("post", "out/result.h5").stdout.splitlines()[1:-1] == text.splitlines()[1:-1]


def test_a_bare_override_keeps_the_files_unit(printed):
    assert "p_stg 2.5 bar" in printed("taper", inlet__p_stg=250000)


def test_the_ends_of_a_bubble_far_down_a_line_are_told_apart(microtube):
    line = {"geometry.diameter": '[[0,"1 mm"],["30 m","1 mm"],["30 m","2 mm"],["30.05 m","2 mm"]]',
            "geometry.length": "30.05 m", "grid.nx": 120, "grid.nr": 12}
    text = microtube("run", ROOT / "cases/steps/expansion.toml", settings=line).stdout
    start, end = map(float, re.search(r"backflow +from x (\S+) m +to (\S+) m", text).groups())
    assert end - start == pytest.approx(4.4e-3, rel=0.15)  # Macagno and Hung's length.


def test_a_negative_nusselt_number_is_explained(printed):
    text = printed("full", wall__heat_flux=-100)
    assert "Nu -" in text and "Nu is negative because" in text
