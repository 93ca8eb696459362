"""Streamlines around a mouth, each step and any other separation, at their true aspect."""
from collections import Counter
from dataclasses import replace
from typing import Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._stored import Run
from . import style
from .style import Array
from .to_scale import Group, Picture, Window, is_finite, joined, regions, speed
from .tube_axis import TubeAxis, distinct_labels

MOST_PANELS = 6
LONGEST_WINDOW = 7  # In diameters. A longer picture would be too flat to read.
NEIGHBOURS = 4.5  # Places within so many diameters of the first share its panel.
WIDTH = 6.4  # Of a picture, in inches.
Place = tuple[str, float]


def stream_function(group: Group, corners: Array) -> tuple[Array, Array]:
    """The radii of the faces through the columns' centres, and the flow inside each, over π."""
    rings = np.isfinite(group["u"]).sum(axis=1)
    r = (corners[:-1, :, 1] + corners[1:, :, 1]) / 2
    for i in np.flatnonzero(np.diff(rings)):  # Where a face is the other side's, the column's own one serves.
        r[i], r[i + 1] = corners[i, :, 1], corners[i + 2, :, 1]
    flow = np.nan_to_num(group["rho"] * group["u"] * np.diff(r**2, axis=1))
    return r, np.column_stack([np.zeros(len(r)), flow.cumsum(axis=1)])


def flow_shares(run: Run) -> tuple[Array, Array]:
    """The stream function over the tube's flow. What a jet entrains is left out."""
    parts = {name: stream_function(group, run.corners[name]) for name, group in regions(run).items()}
    shares = [np.minimum(inside / parts["fields"][1][-1, -1], 1) if name == "jet" else inside / inside[:, -1:]
              for name, (_, inside) in parts.items()]
    return joined([r for r, _ in parts.values()]), joined(shares)


def radii_between(run: Run, start: float, end: float) -> Array:
    """Of the bore, on both sides of a step that lies at an end."""
    x, radius = run.bore.T
    return np.append(radius[(x >= start) & (x <= end)], np.interp([start, end], x, radius))


def places(run: Run) -> list[Place]:
    found = [("mouth", 0.0)] * bool(run.mouth) + [("step", x) for x in run.steps]
    separation = run.summary.get("x_separation")
    if not (run.varies and separation):
        return found
    bubble = (run.summary.get("x_reattachment") or run.length) - separation
    is_shown = any(window.start <= separation <= window.end for window in (around(run, [place]) for place in found))
    if bubble > run.bore[:, 1].min() and not is_shown:  # Any corner holds a tiny eddy.
        found.append(("separation", separation))
    return sorted(found, key=lambda place: place[1])


def neighbourhoods(run: Run) -> list[list[Place]]:
    groups: list[list[Place]] = []
    for place in places(run):
        first = groups[-1][0][1] if groups else np.nan
        if groups and place[1] - first <= NEIGHBOURS * 2 * radii_between(run, first, place[1]).max():
            groups[-1].append(place)
        else:
            groups.append([place])
    return groups


def title_of(run: Run, group: list[Place]) -> str:
    along = TubeAxis(run).quantity
    inner = [place for place in group if place[0] != "mouth"]
    labels = distinct_labels(along.shown(np.array([x for _, x in inner])))
    kinds = " and ".join(kind + "s" * (count > 1) for kind, count in Counter(kind for kind, _ in group).items())
    if not inner:
        return kinds
    return f"{kinds} {f'from {labels[0]} to {labels[-1]}' if len(inner) > 1 else f'at {labels[0]}'} {along.unit}"


def around(run: Run, group: list[Place]) -> Window:
    """From a little ahead of the places to past the bubble behind them."""
    first, last = group[0][1], group[-1][1]
    diameter = 2 * float(radii_between(run, first, last).max())
    x = run.axial["x"]
    backward = x[(run.axial["f_f"] < 0) & (x > last) & (x < last + 2 * LONGEST_WINDOW * diameter)]
    start = max(first - (1 if group[0][0] == "mouth" else 0.7) * diameter, run.outline[0, 0])
    bubble = (run.length if run.jet and group[-1][0] == "separation" else backward.max(initial=last)) - last
    end = min(last + max(1.5 * diameter, 1.15 * bubble), start + LONGEST_WINDOW * diameter,
              run.length + diameter * bool(run.jet))
    widest = max(radii_between(run, start, end).max(), 1.5 * run.bore[0, 1] if group[0][0] == "mouth" else 0)
    origin = first if first > 30 * (end - start) else 0  # Far from the inlet, the ticks would need many digits.
    return Window(title_of(run, group), origin, start, end, 1.12 * widest)


def close_up(run: Run, group: list[Place], whole: Window) -> list[Window]:
    """A narrow bore is a few pixels beside a wide one, so its entry gets a panel of its own."""
    entries = [x for kind, x in group if kind == "step" and np.diff(run.bore[run.bore[:, 0] == x, 1])[0] < 0]
    if not entries:
        return []
    radius, entry = min((float(radii_between(run, x, x).min()), x) for x in entries)
    if 2 * radius > 0.08 * (whole.end - whole.start):
        return []
    end = min(entry + 10 * radius, run.length + 8 * radius * bool(run.jet))
    return [replace(whole, title="the entry of the narrow bore, enlarged", start=max(entry - 2.5 * radius, 0), end=end,
                    height=2 * radius)]


def windows(run: Run) -> list[Window]:
    """Close-ups give way to further places when there are too many panels."""
    wholes = [(group, around(run, group)) for group in neighbourhoods(run)]
    found = [window for group, whole in wholes for window in (whole, *close_up(run, group, whole))]
    return found if len(found) <= MOST_PANELS else [whole for _, whole in wholes[:MOST_PANELS]]


def draw_near_field(axes: Axes, run: Run, window: Window) -> None:
    picture = Picture(axes, run, window)
    picture.fill(speed, "speed (m/s)", "YlGnBu")
    r, share = flow_shares(run)
    strongest = share[(picture.x > window.start) & (picture.x < min(window.end, run.length))].max(initial=1)
    eddies = 1 + (strongest - 1) * np.array([0.02, 0.3, 0.6, 0.9]) if strongest > 1 + 1e-4 else []
    picture.lines(r, share, np.array([*np.linspace(0.25, 0.98, 5)**2, *eddies]), colors="black", linewidths=0.45)
    picture.sonic_line(style.COLOURS[1])
    picture.finish(f"distance from $x$ = {TubeAxis(run).quantity.text(window.origin, 6)}" if window.origin else "$x$")


def near_field(run: Run) -> Optional[Figure]:
    shown = windows(run)
    if not shown or not np.isfinite(run.summary["mass_flow"] or np.nan) or not is_finite(run):
        return None
    heights = [min(WIDTH * window.aspect, 3) for window in shown]
    figure, all_axes = style.panels(len(shown), size=(WIDTH + 1.6, sum(heights) + 0.85 * len(shown)),
                                    gridspec_kw={"height_ratios": heights})
    for axes, window in zip(all_axes, shown):
        draw_near_field(axes, run, window)
    return figure
