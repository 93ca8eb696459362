"""Profiles and contours of a run's two-dimensional fields."""
from typing import Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from .._stored import Run
from . import relevance, style
from .display_units import radius_of, temperature_of
from .quantities import MA, Quantity
from .style import Array
from .tube_axis import TubeAxis

COLOUR_MAPS = {"T": "inferno", "Ma": "viridis", "u": "viridis"}
Block = tuple[Array, Array, Array]  # The x, the radius and the value of each node.


def radii(group: dict[str, Array]) -> Array:
    """Of every cell."""
    return group.get("radius", np.broadcast_to(group["r"], (group["x"].size, group["r"].size)))


def profile(run: Run, i: int) -> tuple[Array, Array]:
    """Radius and axial velocity; in a tube, mirrored so that the line reaches the axis."""
    r, u = radii(run.fields)[i], run.fields["u"][i]
    return (r, u) if run.is_annulus else (np.r_[-r[0], r], np.r_[u[0], u])


def profile_columns(run: Run) -> list[int]:
    axis = TubeAxis(run)
    segments = axis.joints.size - 1
    middles = (np.arange(segments) + 0.5) / segments
    shares = [*middles[::1 + segments // 7], 1] if axis.is_divided else [0.01, 0.25, 0.5, 0.75, 1]
    return sorted({int(np.abs(run.fields["x"] - x).argmin()) for x in axis.stations(np.array(shares))})


def velocity_profiles(run: Run) -> Figure:
    """The speeds in a chain may differ a hundredfold, so there each profile is scaled by its own mean and radius."""
    figure, (axes,) = style.panels()
    radius, chosen = radius_of(run), profile_columns(run)
    means, x = run.axial["u_mean"][chosen], run.fields["x"][chosen]
    scaled = bool(run.steps) and np.abs(means).max() > 4 * np.abs(means).min() > 0
    for index, (i, place) in enumerate(zip(chosen, TubeAxis(run).labels(x))):
        r, u = profile(run, i)
        label = f"$x$ = {place}"
        if scaled:
            axes.plot(u / means[index], r / np.interp(x[index], *run.bore.T), **style.line(index),
                      label=rf"{label}, $\bar u$ = {float(f'{means[index]:.3g}'):g} m/s")
        else:
            axes.plot(u, radius.shown(r), label=label, **style.line(index))
    if scaled:
        axes.set(xlabel=r"$u\,/\,\bar u$", ylabel=r"$r\,/\,R$", ylim=(0, 1))
    else:
        axes.set(xlabel="$u$ (m/s)", ylabel=radius.label,
                 ylim=radius.shown(np.array([run.r_faces[0], run.bore[:, 1].max()])))
    style.legend_beside(axes)
    return figure


def stress_profiles(run: Run) -> Optional[Figure]:
    if "uu" not in run.fields:
        return None
    figure, (axes,) = style.panels()
    i = int(np.abs(run.fields["x"] - 0.75 * run.length).argmin())
    friction_velocity_squared = run.axial["f_f"][i] / 8 * run.axial["u_mean"][i]**2
    radius = radius_of(run)
    for index, name in enumerate(("uu", "vv", "ww", "uv")):
        axes.plot(radius.shown(radii(run.fields)[i]), run.fields[name][i] / friction_velocity_squared,
                  label=rf"$\overline{{{name}}}$", **style.line(index))
    axes.set(xlabel=radius.label, ylabel=r"stress / $u_\tau^2$",
             xlim=radius.shown(np.array([run.r_faces[0], np.interp(run.fields["x"][i], *run.bore.T)])))
    style.legend_beside(axes)
    return figure


def varies(run: Run, name: str) -> bool:
    values = run.fields[name]
    values = values[np.isfinite(radii(run.fields))]
    return bool(np.isfinite(values).all() and np.ptp(values) > 1e-9 * np.abs(values).max())


def filled_outward(values: Array) -> Array:
    """Beside a step a column has fewer rings, and its last one stands in for the rest."""
    last = np.maximum(np.isfinite(values).sum(axis=1) - 1, 0)
    return np.where(np.isfinite(values), values, values[np.arange(len(values)), last][:, None])


def blocks_of(run: Run, name: str, in_wall: bool = False) -> list[Block]:
    """One for each length between steps. The outermost cells' values are carried to the boundaries."""
    group, blocks = run.solid if in_wall else run.fields, []
    for bore in np.split(run.bore, np.flatnonzero(np.diff(run.bore[:, 0]) == 0) + 1):
        inside = (group["x"] > bore[0, 0]) & (group["x"] < bore[-1, 0])
        x = np.r_[bore[0, 0], group["x"][inside], bore[-1, 0]]
        wall = np.interp(x, *bore.T)
        inner, outer = (wall, np.full_like(x, run.outer_radius)) if in_wall else (np.full_like(x, run.r_faces[0]), wall)
        r = np.pad(filled_outward(radii(group)[inside]), ((1, 1), (0, 0)), mode="edge")
        r = np.column_stack([inner, np.clip(r, inner[:, None], outer[:, None]), outer])
        values = np.pad(filled_outward(group[name][inside]), 1, mode="edge")
        if not (run.is_annulus or run.solid):  # A plain tube is mirrored about its axis.
            r, values = np.hstack([-r[:, :0:-1], r]), np.hstack([values[:, :0:-1], values])
        blocks.append((np.broadcast_to(x[:, None], r.shape), r, values))
    return blocks


def quantity_of_field(run: Run, name: str) -> Quantity:
    return temperature_of(run) if name == "T" else Quantity(MA) if name == "Ma" else Quantity("$u$", "m/s")


def contour_levels(run: Run, name: str, extremes: Array) -> tuple[Array, Optional[LogNorm]]:
    """On an even scale, the fastest segment of a chain would leave all the others in one colour."""
    if name != "T" and run.steps and style.spans_decades(mean := run.axial["u_mean" if name == "u" else name], 100):
        return np.geomspace(np.nanmin(mean) / 3, extremes[1], 25), LogNorm()
    return MaxNLocator(24).tick_values(*extremes), None


def draw_contours(axes: Axes, run: Run, name: str) -> None:
    axis, radius, quantity = TubeAxis(run), radius_of(run), quantity_of_field(run, name)
    blocks = blocks_of(run, name)
    if name in run.solid:
        blocks += blocks_of(run, name, in_wall=True)
        axes.plot(axis.quantity.shown(run.bore[:, 0]), radius.shown(run.bore[:, 1]), color="white", linewidth=0.8,
                  linestyle="--")
        axes.text(0.01, 0.97, "wall", transform=axes.transAxes, va="top", bbox={"color": "white", "pad": 1})
    extremes = np.array([min(block[2].min() for block in blocks), max(block[2].max() for block in blocks)])
    levels, norm = contour_levels(run, name, quantity.shown(extremes))
    for x, r, values in blocks:
        filled = axes.contourf(axis.quantity.shown(x), radius.shown(r), np.maximum(quantity.shown(values), levels[0]),
                               levels, cmap=COLOUR_MAPS[name], norm=norm)
    for x, r, mach in blocks_of(run, "Ma") if run.varies or run.jet else ():
        if mach.min() < 1 < mach.max():
            axes.contour(axis.quantity.shown(x), radius.shown(r), mach, [1], colors="white", linewidths=1)
    style.as_picture(axes)
    axes.set(ylabel=radius.label, facecolor=style.WALL)
    axis.apply(axes)
    axes.figure.colorbar(filled, ax=axes, label=quantity.label, pad=0.02, aspect=12,
                         ticks=LogLocator() if norm else MaxNLocator(5))


def contours(run: Run) -> Optional[Figure]:
    names = ["T"] * relevance.changes_temperature(run) + ["Ma" if relevance.is_compressible(run) else "u"]
    names = [name for name in names if varies(run, name)]
    if not names:
        return None
    figure, all_axes = style.panels(len(names), size=(6.5, 0.7 + 1.9 * len(names)), sharex=True)
    for axes, name in zip(all_axes, names):
        draw_contours(axes, run, name)
    for axes in all_axes[:-1]:
        axes.set_xlabel("")
    return figure
