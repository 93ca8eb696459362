"""fluid.coolprop, and the built-in gases, against the real CoolProp of the Python that $COOLPROP_PYTHON names."""
import json
import os
import subprocess

import pytest

from test_gases import TOLERANCES, flow, props, rows_of, tube

PYTHON = os.environ.get("COOLPROP_PYTHON")
needs_coolprop = pytest.mark.skipif(not PYTHON, reason="COOLPROP_PYTHON is not set; `.ci/run coolprop` sets it")
REFERENCE = """
import json, sys
from CoolProp.CoolProp import PropsSI

def value(key, *state):
    try:
        return PropsSI(key, *state)
    except ValueError:
        return None

def row(fluid, T, p):
    p = p or min(2e6, (value("P", "T", T, "Q", 1, fluid) or 4e6) / 2)
    return [p, *(value(key, "T", T, "P", p, fluid) for key in "DACVL")]

print(json.dumps([row(*state) for state in json.load(sys.stdin)]))
"""


def reference(states):
    """The pressure and the properties of each. A pressure of None is 20 bar, or half the vapour pressure."""
    printed = subprocess.run([PYTHON, "-c", REFERENCE], input=json.dumps(states), text=True, capture_output=True,
                             check=True).stdout
    return [(p, dict(zip(TOLERANCES, values))) for p, *values in json.loads(printed)]


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """A file that gains a line whenever the program starts CoolProp's Python."""
    log, wrapper = tmp_path / "calls", tmp_path / "python"
    wrapper.write_text(f'#!/bin/sh\necho >> "{log}"\nexec "{PYTHON}" "$@"\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("MICROTUBE_PYTHON", str(wrapper))
    return log


def test_without_coolprop_the_message_says_how_to_install_it(microtube, monkeypatch):
    monkeypatch.setenv("MICROTUBE_PYTHON", "false")
    assert "pip install CoolProp" in microtube("run", tube(microtube, 'coolprop = "R134a"'), status=2).stderr


@needs_coolprop
def test_the_built_in_gases_at_the_edge_of_their_stated_accuracy(microtube):
    gases = {"Oxygen": 95, "Methane": 115, "Ethane": 185, "Propane": 230, "Neon": 55, "Krypton": 125, "Xenon": 170,
             "CarbonMonoxide": 85, "NitrousOxide": 190, "Ammonia": 240, "SulfurHexafluoride": 230, "Deuterium": 60}
    names = {"CarbonMonoxide": "CO", "NitrousOxide": "N2O", "SulfurHexafluoride": "SF6"}
    states = [(gas, coldest * (670 / coldest)**(n / 11), None) for gas, coldest in gases.items() for n in range(12)]
    for (gas, T, _), (p, expected) in zip(states, reference(states)):
        found = props(microtube, names.get(gas, gas), T, p)
        for name, value in expected.items():
            assert value is None or found[name] == pytest.approx(value, rel=TOLERANCES[name]), (gas, T, p, name)


@needs_coolprop
def test_the_samples_follow_coolprop(microtube, calls):
    states = [("R134a", 300, 6.9e5), ("R134a", 300, 7.2e5), ("R410A", 390, 8e6), ("INCOMP::MEG-30%", 281, 3e5)]
    for (fluid, T, _), (p, expected) in zip(states, reference(states)):
        found = props(microtube, f"coolprop:{fluid}", T, p)
        for name, value in expected.items():
            assert value is None or found[name] == pytest.approx(value, rel=0.005), (fluid, T, p, name)


@needs_coolprop
def test_a_sweep_samples_once_and_its_results_need_no_coolprop(microtube, calls):
    case = tube(microtube, 'coolprop = "Nitrogen"')
    microtube("sweep", case, "--vary", "inlet.p_stg=1.5bar,2bar,3bar", "-o", "sweep")
    swept = float(rows_of(microtube.folder / "sweep" / "sweep.csv")[1]["mass_flow"])
    assert microtube.json("post", "sweep/case_0002/result.h5")["mass_flow"] == pytest.approx(swept)
    again = microtube.json("run", case, "--restart", "sweep/case_0002/result.h5", "-o", "again")
    assert again["mass_flow"] == pytest.approx(swept)
    assert calls.read_text() == "\n"
    assert swept == pytest.approx(flow(microtube, 'name = "nitrogen"'), rel=1e-3)


@needs_coolprop
@pytest.mark.parametrize("fluid, settings, cause", [
    ("R134a'); print('x", {}, "CoolProp cannot give \"R134a'); print('x\""),
    ("Neon", {}, "Viscosity model is not available"),
    ("R134a", {"wall.temperature": 250}, "would condense"),
])
def test_a_refusal_names_the_cause(microtube, calls, fluid, settings, cause):
    assert cause in microtube("run", tube(microtube, f'coolprop = "{fluid}"'), settings=settings, status=2).stderr
