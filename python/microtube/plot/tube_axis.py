"""The axis along the tube. Where a segment of a chain would be a sliver, every segment gets the same width."""
import numpy as np
from matplotlib.axes import Axes

from .._stored import Run
from . import style
from .display_units import in_units_of
from .style import Array

LEAST_SHARE = 0.1  # Of the length. A shorter segment cannot be read on a linear axis.
SLENDER = 30  # In diameters. A shorter piece, such as a nozzle, keeps its shape unless it has steps.
MOST_CONES = 12  # A bore with more kinks is a contour, not a chain.


def joints(run: Run) -> Array:
    """The inlet, each step, and the exit. In a slender tube, also each place where a straight length meets a cone."""
    x, radius = run.bore.T
    straight = np.abs(np.diff(radius)) <= 1e-12 * radius[1:]
    kinks = np.setdiff1d(x[1:-1][straight[:-1] != straight[1:]], run.steps)
    has_cones = run.length > SLENDER * 2 * radius.max() and kinks.size <= MOST_CONES
    return np.array(sorted({0.0, *run.steps, *(kinks.tolist() if has_cones else []), run.length}))


def distinct_labels(values: Array) -> list[str]:
    """With enough digits to give each gap between neighbours to a few per cent."""
    gaps = np.diff(values)
    tolerances = 0.02 * np.minimum(np.r_[np.inf, gaps], np.r_[gaps, np.inf])
    return [next(text for digits in range(4, 18) if abs(float(text := f"{value:.{digits}g}") - value) <= tolerance)
            for value, tolerance in zip(values, tolerances)]


def continued(x: Array, knots: Array, values: Array) -> Array:
    """Piecewise linear, and continued past both ends, since a scale must be invertible everywhere."""
    piece = np.clip(np.searchsorted(knots, x) - 1, 0, knots.size - 2)
    result: Array = values[piece] + (x - knots[piece]) * (np.diff(values) / np.diff(knots))[piece]
    return result


def round_middle(start: float, end: float) -> float:
    step = 10**np.floor(np.log10((end - start) / 4))
    return float(np.round((start + end) / 2 / step) * step)


class TubeAxis:
    """Curves keep their true x, in the unit of `quantity`. Only the scale of the axis is piecewise."""

    def __init__(self, run: Run):
        self.quantity = in_units_of(run, "$x$", "length", run.length)
        self.joints = joints(run)
        self.is_divided = bool(np.diff(self.joints).min() < LEAST_SHARE * run.length)

    def stations(self, shares: Array) -> Array:
        """The x, in SI, that lie at these shares of the axis's width."""
        knots = self.joints if self.is_divided else self.joints[[0, -1]]
        return np.interp(shares, np.linspace(0, 1, knots.size), knots)

    def labels(self, x: Array) -> list[str]:
        """Of places given in SI, with enough digits to tell them from each other and from the joints."""
        places = np.union1d(x, self.joints[1:-1])
        texts = distinct_labels(self.quantity.shown(places))
        return [f"{texts[index]} {self.quantity.unit}" for index in np.searchsorted(places, x)]

    def apply(self, axes: Axes) -> None:
        knots = self.quantity.shown(self.joints)
        axes.set_xlabel(self.quantity.label + (", each segment to its own scale" if self.is_divided else ""))
        if self.is_divided:
            even = np.linspace(0, 1, knots.size)
            axes.set_xscale("function", functions=(lambda x: continued(x, knots, even),
                                                   lambda share: continued(share, even, knots)))
            self._mark(axes, knots)
        axes.set_xlim(knots[0], knots[-1])

    @staticmethod
    def _mark(axes: Axes, knots: Array) -> None:
        middles = list(map(round_middle, knots[:-1], knots[1:])) if knots.size <= 5 else []
        ticks = np.sort([*knots[::1 + knots.size // 24], *middles])
        labels = distinct_labels(ticks)
        crowded = len(labels) * (max(map(len, labels)) + 1) > 56
        axes.set_xticks(ticks, labels, **({"rotation": 45, "ha": "right"} if crowded else {}))
        for joint in knots[1:-1]:
            axes.axvline(joint, color=style.GREY, linewidth=0.5, zorder=0.9)
