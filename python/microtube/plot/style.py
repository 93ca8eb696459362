"""The look of every figure. Series differ in dash or marker as well as in colour, so that they survive grey print."""
from contextlib import contextmanager
from typing import Any, Iterable, Iterator, Optional, Sequence

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from .._values import Array as Array

Captioned = tuple[str, Optional[Figure], str]  # A name, the figure if it has anything to show, and its caption.

# Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "os^Dv<P>X"
DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)))
GREY = "#555555"
WALL = "#BBBBBB"

SETTINGS = {
    "font.family": ["STIXGeneral", "DejaVu Sans"], "mathtext.fontset": "stix", "font.size": 11,
    "axes.titlesize": 11, "legend.fontsize": 9.5, "legend.frameon": False,
    "axes.formatter.useoffset": False, "axes.formatter.limits": (-4, 6), "axes.axisbelow": True,
    "axes.grid": True, "grid.color": "#E6E6E6", "grid.linewidth": 0.5, "lines.linewidth": 1.5,
    "lines.markersize": 5, "xtick.direction": "in", "ytick.direction": "in", "xtick.top": True,
    "ytick.right": True, "pdf.fonttype": 42, "savefig.dpi": 200}


@contextmanager
def applied() -> Iterator[None]:
    """The caller's own settings come back afterwards."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(SETTINGS)
        yield


def panels(rows: int = 1, columns: int = 1, size: tuple[float, float] = (6.5, 4.0),
           **options: Any) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=size, constrained_layout=True)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def marked(figure: Figure, converged: bool) -> Figure:
    if not converged:
        figure.suptitle("NOT CONVERGED", color=COLOURS[1], fontweight="bold")
    return figure


def by_name(figures: Iterable[Captioned]) -> dict[str, Figure]:
    """Give it a generator, which then draws in this style."""
    with applied():
        return {name: figure for name, figure, _ in figures if figure is not None}


def line(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def points(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)], "linestyle": "none",
            "markerfacecolor": "none"}


def reference(index: int) -> dict[str, Any]:
    """For what a result is compared with."""
    return {"color": GREY, "linestyle": DASHES[(index + 1) % len(DASHES)], "linewidth": 0.9}


def literal(text: str) -> str:
    """Users' text as a label: matplotlib reads dollar signs as TeX, and hides what starts with an underscore."""
    shown = " ".join(text.split())
    shown = shown if len(shown) <= 40 else f"{shown[:18]}…{shown[-20:]}"
    return (" " if shown.startswith("_") else "") + shown.replace("$", r"\$")


def as_picture(axes: Axes) -> None:
    """A grid and inward ticks would lie over a field."""
    axes.grid(False)
    axes.tick_params(direction="out", top=False, right=False)


def legend_beside(axes: Axes) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), borderaxespad=0)


def spans_decades(values: Array, ratio: float = 30) -> bool:
    values = values[np.isfinite(values)]
    return bool(values.size and values.min() > 0 and values.max() > ratio * values.min())


def plain_log_ticks(axis: Any) -> None:
    """Powers of ten alone would leave a short logarithmic axis almost without numbers."""
    low, high = axis.get_view_interval()
    if high / low < 300:
        steps = (1, 2, 5) if high / low > 8 else (1, 1.5, 2, 3, 4, 5, 6, 8) if high / low > 2 else range(1, 10)
        axis.set_major_locator(LogLocator(subs=tuple(steps)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())


def keep_constant_flat(axes: Axes, tolerance: float = 1e-7) -> None:
    """Left to itself, the ordinate would magnify the solver's tolerance."""
    low, high = axes.dataLim.intervaly
    if 0 <= high - low < tolerance * abs(high):
        axes.set_ylim(low - 0.05 * abs(low), high + 0.05 * abs(high))


def typical_range(values: Array) -> tuple[float, float]:
    """From the quartiles outward to the last values that are not far from them."""
    lower, median, upper = np.percentile(values, [25, 50, 75])
    reach = max(2 * (upper - lower), 1.5 * abs(median))
    near = values[(values >= lower - reach) & (values <= upper + reach)]
    return float(near.min()), float(near.max())


def frame_typical_values(axes: Axes, samples: Iterable[Array], also: Sequence[float] = ()) -> None:
    """Limits the ordinate to the bulk of each curve.

    f and Nu are singular where a boundary layer starts, f_d at a step or a choked exit, and Nu wherever the wall passes
    the fluid's temperature.
    """
    ends = [end for values in samples if np.isfinite(values).any()
            for end in typical_range(values[np.isfinite(values)])]
    if ends:
        low, high = np.nanmin([*ends, *also]), np.nanmax([*ends, *also])
        margin = 0.15 * (high - low) + 0.02 * abs(high) or 1
        axes.set_ylim(max(low - margin, 0) if low >= 0 else low - margin, high + margin)
