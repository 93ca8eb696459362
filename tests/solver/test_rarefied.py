"""Kinetic slip near the free-molecular limit: cones, partial accommodation, thermal creep, steps and mouths."""
import math

import numpy as np
import pytest
from conftest import ROOT

TUBE = ROOT / "cases/vacuum/short_tube.toml"
SPEED = math.sqrt(2 * 208.1 * 300)
GRID = {"grid.nx": 100, "grid.nr": 10}


def cosine_directions(random, count):
    """Along the surface's normal, and two tangents."""
    sine, turn = np.sqrt(random.random(count)), 2 * np.pi * random.random(count)
    return np.sqrt(1 - sine**2), sine * np.cos(turn), sine * np.sin(turn)


def clausing_factor(length, slope, count=100_000):
    """By test particles, for a cone that widens from a radius of 1. Each is turned about the axis to z = 0."""
    random = np.random.default_rng(1)
    x, r = np.zeros(count), np.sqrt(random.random(count))
    u, v, w = cosine_directions(random, count)
    passed = 0
    while x.size:
        wall = 1 + slope * x
        a, b, c = v**2 + w**2 - (slope * u)**2, r * v - slope * u * wall, r**2 - wall**2
        flight = (np.sqrt(np.maximum(b**2 - a * c, 0)) - b) / a
        x = x + u * np.where(flight > 0, flight, np.inf)
        passed += np.count_nonzero(x >= length)
        x = x[(x > 0) & (x < length)]
        r = 1 + slope * x
        normal, along, w = cosine_directions(random, x.size)
        u, v = (slope * normal + along) / math.hypot(1, slope), (slope * along - normal) / math.hypot(1, slope)
    return passed / count


def effusion(radius, pressure):
    return math.sqrt(math.pi) * radius**2 * pressure / SPEED


def cone(widens, degrees=5, length=5e-3):
    narrow, wide = 1e-4, 1e-4 + 2 * length * math.tan(math.radians(degrees))
    ends = (narrow, wide) if widens else (wide, narrow)
    return {"geometry.diameter": str([[0, ends[0]], [length, ends[1]]]), "geometry.length": length, "inlet.p_stg": 0.15}


@pytest.mark.parametrize("widens", [True, False])
def test_molecules_pass_a_cone_alike_in_both_directions(microtube, widens):
    expected = clausing_factor(100, math.tan(math.radians(5))) * effusion(5e-5, 0.15)
    assert microtube.json("run", TUBE, settings=cone(widens))["mass_flow"] == pytest.approx(expected, rel=0.05, abs=0)


@pytest.mark.parametrize("accommodation", [1, 0.8, 0.6])
def test_free_molecular_creep_rises_as_the_wall_turns_specular(microtube, accommodation):
    """With next to no difference in pressure, the flow is G_T π R³ p (dT/dx) / (T √(2 R_gas T))."""
    settings = GRID | {"geometry.length": 1, "inlet.p_stg": 0.00100001, "outlet.pressure": 0.001,
                       "wall.temperature": "[[0, 300], [1, 306]]", "wall.momentum_accommodation": accommodation}
    rate = 0.752 * (2 - accommodation) / accommodation
    expected = rate * math.pi * 0.5e-3**3 * 0.001 * 6 / 303 / (SPEED * math.sqrt(1.01))
    assert microtube.json("run", TUBE, settings=settings)["mass_flow"] == pytest.approx(expected, rel=0.03, abs=0)


APERTURE = "[[0, 76e-3], [0.1, 76e-3], [0.1, 28e-3], [0.102, 28e-3], [0.102, 76e-3], [0.202, 76e-3]]"
STEPPED_CONE = "[[0, 2.1e-3], [1e-3, 1e-4], [1e-3, 1.000001e-4], [1.2e-3, 1.000001e-4]]"


@pytest.mark.parametrize("settings, cause", [
    ({"geometry.diameter": APERTURE, "geometry.length": 0.202}, "the step at x = 0.1 m"),
    ({"inlet.mouth": 0}, "inlet.mouth"),
    (cone(False, 45, 1e-3), "slopes at 45°"),
    ({"geometry.diameter": STEPPED_CONE, "geometry.length": 1.2e-3}, "slopes at 45°")])
def test_molecular_flow_past_an_opening_or_a_steep_wall_is_refused(microtube, settings, cause):
    message = microtube("run", TUBE, settings=settings | {"inlet.p_stg": 1e-3}, status=2).stderr
    assert cause in message and "Knudsen number" in message


@pytest.mark.parametrize("length, is_checked", [(2.5e-3, True), (0.5e-3, False)])
def test_the_warning_claims_no_more_than_has_been_checked(microtube, length, is_checked):
    summary = microtube.json("run", TUBE, settings=GRID | {"geometry.length": length, "inlet.p_stg": 1.47})
    warning, = (text for text in summary["warnings"] if "has been checked" in text)
    assert ("which this is not" in warning) != is_checked
