"""The jet behind the exit, with its shocks, and the state along its centreline."""
from typing import Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._stored import Run
from . import relevance, style
from .display_units import in_units_of
from .quantities import MA
from .style import Array
from .to_scale import Field, Picture, Window, is_finite, mach, speed

WIDTH = 6.4  # Of the picture, in inches.


def jet_window(run: Run) -> Window:
    """From the inlet, or the last diameters of a long tube, to the end of the first shock cells or of the core."""
    diameter = 2 * float(run.bore[-1, 1])
    core = max(diameter / 2, 2 * float(run.bore[:, 1].min()))  # A separated jet is narrower than its nozzle.
    reach = max(6 * core, 2.5 * (run.summary.get("x_mach_disk") or 0))
    end = min(run.length + reach, float(run.jet["x"][-1]))
    is_short = run.length < reach
    start = max(-0.7 * diameter, run.outline[0, 0]) if is_short else run.length - 0.25 * reach
    supersonic = (run.jet["Ma"] > 1) & (run.jet["x"] < end)[:, None]
    widest = max(run.bore[run.bore[:, 0] >= start, 1].max(), run.jet["radius"][supersonic].max(initial=0))
    return Window("", run.length, start, end, max(1.25 * widest, 0.15 * (end - start)))


def along_centreline(picture: Picture, field: Field) -> Array:
    """Around a rod, the fastest ring of each column stands for the axis."""
    values = picture.gathered(field)
    rings = picture.gathered(speed).argmax(axis=1) if picture.run.is_annulus else 0
    return np.asarray(values[np.arange(len(values)), rings])


def draw_centreline(axes: Axes, picture: Picture, values: Array, label: str) -> None:
    first, last = np.searchsorted(picture.x, [picture.window.start, picture.window.end])
    shown = slice(max(first - 1, 0), last + 1)
    axes.plot(picture.along.shown(picture.x[shown]), values[shown], **style.line(0))
    axes.axvline(0, color=style.GREY, linewidth=0.5)
    axes.set_ylabel(label)


def mark_mach_disk(all_axes: list[Axes], picture: Picture) -> None:
    distance = picture.run.summary.get("x_mach_disk")
    if distance:
        for axes in all_axes:
            axes.axvline(picture.radius.shown(distance), color=style.COLOURS[1], linestyle="--", linewidth=1,
                         label=f"Mach disk at {picture.radius.text(distance, 3)}")
        all_axes[1].legend()


def jet(run: Run) -> Optional[Figure]:
    if not run.jet or not is_finite(run):
        return None
    window = jet_window(run)
    # With height to spare the picture takes the full width, and so lines up with the curves below it.
    heights = [1.12 * WIDTH * window.aspect, 1.4, 1.4]
    figure, all_axes = style.panels(3, size=(WIDTH + 1.6, sum(heights) + 0.8), sharex=True,
                                    gridspec_kw={"height_ratios": heights})
    picture = Picture(all_axes[0], run, window)
    field, label = (mach, MA) if relevance.is_fast(run) else (speed, "speed (m/s)")
    picture.fill(field, label, "viridis")
    picture.sonic_line("white")
    picture.finish("$x$ from the exit")
    p = along_centreline(picture, lambda group: group["p"])
    pressure = in_units_of(run, "$p$", "pressure", p)
    draw_centreline(all_axes[1], picture, along_centreline(picture, field), f"centreline {label}")
    draw_centreline(all_axes[2], picture, pressure.shown(p), f"centreline {pressure.label}")
    mark_mach_disk(all_axes, picture)
    all_axes[2].set_xlabel(all_axes[0].get_xlabel())
    all_axes[0].set(xlabel="", anchor="S")
    return figure
