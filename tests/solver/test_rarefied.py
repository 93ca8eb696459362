"""Kinetic slip near the free-molecular limit: cones, partial accommodation, thermal creep, steps and mouths."""
import math

import numpy as np
import pytest
from conftest import ROOT

TUBE = ROOT / "cases/vacuum/short_tube.toml"
SPEED = math.sqrt(2 * 208.1 * 300)
VISCOSITY = 2.08e-5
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
