"""A run's results along the tube, and its convergence. A figure that means nothing for the run is None."""
from typing import Optional, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .._stored import Run
from . import relevance, style
from .display_units import in_units_of, temperature_of
from .quantities import MA, NU, RE
from .style import Array
from .tube_axis import TubeAxis

FRICTION = {"f_f": "$f_f$, wall shear", "f_d": "$f_d$, pressure gradient", "f_f_wall": "$f_f$ of the bore",
            "f_f_rod": "$f_f$ of the rod"}
TEMPERATURES = {"T_wall": "$T_w$, wall", "T_bulk": "$T_b$, bulk", "T_total": "$T_T$, total",
                "T_wall_incompressible": "$T_w$, incompressible", "T_outer": "outer surface", "T_rod": "rod"}
NUSSELT = {"Nu": "on $T_w - T_b$", "Nu_total": "on $T_w - T_T$", "Nu_adiabatic_wall": "on $T_w - T_{aw}$",
           "Nu_rod": "of the rod"}
ZETA = {"zeta_total": r"from $T_\mathrm{stg}$", "zeta": r"from $T_\mathrm{in}$"}
EQUATIONS = {"u": "axial momentum", "v": "radial momentum", "p": "mass", "T": "energy", "k": "$k$",
             "scale": r"$\varepsilon$ or $\omega$", "vv": "$vv$", "ww": "$ww$", "uv": "$uv$", "alpha": "α",
             "ends": "inlet and outlet"}


def shade_transition(axes: Axes, run: Run) -> None:
    start, end = run.summary.get("x_transition_start"), run.summary.get("x_transition_end")
    if start is not None and end is not None and not relevance.is_restriction(run):
        axes.axvspan(*TubeAxis(run).quantity.shown(np.array([start, end])), color=style.COLOURS[4], alpha=0.15,
                     linewidth=0, label="transition")


def columns(run: Run, labels: dict[str, str]) -> dict[str, Array]:
    return {label: run.axial[name] for name, label in labels.items() if run.defines(name)}


def draw_curves(axes: Axes, run: Run, curves: dict[str, Array], y_label: str) -> list[Array]:
    axis = TubeAxis(run)
    for index, (label, curve) in enumerate(curves.items()):
        axes.plot(axis.quantity.shown(run.axial["x"]), curve, label=label, **style.line(index))
    axes.set_ylabel(y_label)
    style.keep_constant_flat(axes)
    axis.apply(axes)
    shade_transition(axes, run)
    return list(curves.values())


def draw_columns(axes: Axes, run: Run, labels: dict[str, str], y_label: str,
                 factor: Optional[Array] = None) -> list[Array]:
    """In SI, times the factor."""
    curves = {label: curve * (1 if factor is None else factor) for label, curve in columns(run, labels).items()}
    return draw_curves(axes, run, curves, y_label)


def draw_predictions(axes: Axes, run: Run, gives: str, factor: float = 1) -> list[float]:
    predictions = [prediction for prediction in run.predictions if prediction.gives == gives]
    for index, prediction in enumerate(predictions):
        axes.plot(TubeAxis(run).quantity.shown(run.length / 2), prediction.value * factor,
                  label=prediction.name.title(), **{**style.points(index), "color": "black"})
    return [prediction.value * factor for prediction in predictions]


def across_page(run: Run, curve: Array) -> Array:
    """Sampled evenly along the axis, so that the fine cells at a singular place count for little."""
    return np.interp(TubeAxis(run).stations(np.linspace(0.02, 0.995, 200)), run.axial["x"], curve)


def frame_without_poles(axes: Axes, run: Run, curves: list[Array], also: Sequence[float] = ()) -> None:
    style.frame_typical_values(axes, [across_page(run, curve) for curve in curves], also)


def draw_pressure(axes: Axes, run: Run) -> None:
    """Where the stream is far from uniform, as behind a shock, the wall's pressure is what a tapping reads."""
    mean = run.axial["p"]
    curves = {"section mean": mean}
    differs = across_page(run, np.abs(run.axial.get("p_wall", mean) - mean)) > 0.03 * np.ptp(mean)
    if differs.mean() > 0.03:
        curves["wall"] = run.axial["p_wall"]
    pressure = in_units_of(run, "$p$", "pressure", mean)
    draw_curves(axes, run, {label: pressure.shown(curve) for label, curve in curves.items()}, pressure.label)
    if len(curves) > 1:
        axes.legend()


def mach_and_pressure(run: Run) -> Figure:
    if not run.axial["Re"].any():  # A closed tube has no mean flow.
        figure, (axes,) = style.panels()
        draw_pressure(axes, run)
        return figure
    figure, (upper, lower) = style.panels(2, size=(6.5, 4.4), sharex=True)
    if relevance.is_compressible(run):
        draw_columns(upper, run, {"Ma": MA}, MA)
        if run.steps and style.spans_decades(run.axial["Ma"], 100):
            upper.set_yscale("log")
    else:
        draw_columns(upper, run, {"Re": RE}, RE)
    upper.set_xlabel("")
    draw_pressure(lower, run)
    return figure


def friction(run: Run) -> Optional[Figure]:
    if not relevance.has_wall_friction(run):
        return None
    figure, (axes,) = style.panels()
    curves = draw_columns(axes, run, FRICTION, r"$f \cdot \mathrm{Re}$", run.axial["Re"])
    # In an eddy or a short fitting, f is many times a tube's, and of either sign.
    like_a_tube = relevance.in_long_segment(run) & (run.axial["f_f"] * run.axial["Re"] > 0)
    curves = [np.where(like_a_tube, curve, np.nan) for curve in curves]
    frame_without_poles(axes, run, curves, draw_predictions(axes, run, "f", run.summary["Re_mid"] or np.nan))
    style.legend_beside(axes)
    return figure


def temperatures(run: Run) -> Optional[Figure]:
    if not relevance.changes_temperature(run):
        return None
    labels = dict(TEMPERATURES)
    if not relevance.exchanges_heat(run):
        del labels["T_wall_incompressible"]
    figure, (axes,) = style.panels()
    temperature = temperature_of(run)
    curves = {label: temperature.shown(curve) for label, curve in columns(run, labels).items()}
    draw_curves(axes, run, curves, temperature.label)
    style.legend_beside(axes)
    return figure


def broken_at_poles(Nu: Array) -> Array:
    """Nu passes through infinity where its temperature difference changes sign, and no line should join the two."""
    jumps = (Nu[:-1] * Nu[1:] < 0) & (np.abs(np.diff(Nu)) > np.nanmedian(np.abs(Nu)))
    return np.where(np.r_[jumps, False], np.nan, Nu)


def nusselt_curves(run: Run) -> dict[str, Array]:
    """Where the fluid has reached the wall's temperature, Nu is a ratio of two round-off errors, and is left out."""
    curves = {}
    for name in filter(run.defines, NUSSELT if relevance.is_fast(run) else ("Nu", "Nu_rod")):
        excess = np.abs(run.axial["T_rod" if name == "Nu_rod" else "T_wall"] - run.axial["T_bulk"])
        if np.nanmax(excess) > relevance.ROUND_OFF:
            resolved = excess > 1e-3 * np.nanmax(excess)
            curves[NUSSELT[name]] = np.where(resolved, broken_at_poles(run.axial[name]), np.nan)
    return curves


def peak_at_reattachment(run: Run) -> list[float]:
    """Behind an expansion Nu has a true maximum, which the axis should hold, unless Nu has a pole there."""
    start, end = run.summary.get("x_separation"), run.summary.get("x_reattachment")
    if not start or not end:
        return []
    Nu = run.axial["Nu"][np.abs(run.axial["x"] - end) < (end - start) / 2]
    return [float(Nu.max())] if Nu.size and 0 < Nu.max() < 5 * Nu.min() else []


def nusselt(run: Run) -> Optional[Figure]:
    if not relevance.exchanges_heat(run):
        return None
    labelled = nusselt_curves(run)
    if run.steps and all(np.isfinite(across_page(run, curve)).mean() < 0.1 for curve in labelled.values()):
        return None  # The fluid follows the walls of this chain, and the few spikes at its joints say nothing.
    figure, (axes,) = style.panels()
    curves = draw_curves(axes, run, labelled, NU)
    frame_without_poles(axes, run, curves, draw_predictions(axes, run, "Nu") + peak_at_reattachment(run))
    style.legend_beside(axes)
    return figure


def zeta(run: Run) -> Optional[Figure]:
    if not (run.defines("zeta") and relevance.exchanges_heat(run) and relevance.is_fast(run)):
        return None
    figure, (axes,) = style.panels(size=(6.5, 3.2))
    curves = draw_columns(axes, run, ZETA, r"$\zeta = (T_{w,\mathrm{incomp}} - T_w)\,/\,T_k$")
    frame_without_poles(axes, run, curves)
    style.legend_beside(axes)
    return figure


def convergence(run: Run) -> Optional[Figure]:
    history = run.convergence
    names = [name for name in EQUATIONS if name in history and (history[name] > 0).any()]
    if not names:
        return None
    figure, (axes,) = style.panels(size=(6.5, 3.6))
    for index, name in enumerate(names):
        axes.semilogy(history["step"], np.where(history[name] > 0, history[name], np.nan), label=EQUATIONS[name],
                      marker=style.points(index)["marker"] if history["step"].size < 40 else None, markersize=3,
                      **style.line(index))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="step", ylabel="scaled residual")
    style.legend_beside(axes)
    return figure
