"""A sweep's results against what was varied, and against the Reynolds number."""
import math
from typing import Any, Optional, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._stored import Prediction
from . import style
from .catalogue import Catalogue
from .quantities import NU, RE
from .sweep_results import LEAST_CHANGE, SweepResults
from .sweep_table import Row, SweepTable, column, number

MOST_SERIES = 12  # A longer legend cannot be read.

# By correlation: a case's Reynolds number, and the prediction for it.
Predicted = dict[str, list[tuple[float, Prediction]]]
Series = list[tuple[Sequence[Row], dict[str, Any]]]  # The rows of each line, and its look.


def setting_label(results: SweepResults, key: str, cell: str) -> str:
    quantity = results.quantity_of_key(key)
    if math.isfinite(number(cell)):
        return f"{quantity.symbol} = {quantity.text(number(cell), 6)}"
    return f"{quantity.symbol} = {style.literal(cell)}"


def styled_series(results: SweepResults, key: str) -> Series:
    groups = results.table.series(key)
    if len(groups) > MOST_SERIES:
        return [([row for rows in groups.values() for row in rows], style.points(0))]
    joined = {"linestyle": "-" if results.table.is_numeric(key) else "none", "linewidth": 1}
    return [(rows, {**style.points(index), **joined,
                    "label": ", ".join(setting_label(results, *setting) for setting in others)})
            for index, (others, rows) in enumerate(groups.items())]


def draw_result(axes: Axes, results: SweepResults, name: str, key: str, series: Series) -> None:
    table, abscissa, ordinate = results.table, results.quantity_of_key(key), results.quantity(name)
    categories = [] if table.is_numeric(key) else list(dict.fromkeys(row[key] for row in table.converged if row[key]))
    for rows, look in series:
        x = [categories.index(row[key]) for row in rows] if categories else abscissa.shown(column(rows, key))
        axes.plot(x, ordinate.shown(column(rows, name)), **look)
    if categories:
        axes.set_xticks(range(len(categories)), map(style.literal, categories), rotation=25, ha="right")
        axes.margins(x=0.2)
    elif not abscissa.zero and style.spans_decades(results.values(key)):
        axes.set_xscale("log")
    if not ordinate.zero and style.spans_decades(results.values(name)):
        axes.set_yscale("log")
    style.keep_constant_flat(axes, LEAST_CHANGE)
    axes.set(xlabel=abscissa.label, ylabel=ordinate.label)


def against(results: SweepResults, key: str) -> Figure:
    names, series = results.names, styled_series(results, key)
    columns = 2 if len(names) in (1, 2, 4) else 3
    rows_of_panels = math.ceil(len(names) / columns)
    legend_height = 0.22 * math.ceil(len(series) / 2) + 0.1 if len(series) > 1 else 0
    height = 6.6 / columns * rows_of_panels + legend_height
    figure, all_axes = style.panels(rows_of_panels, columns, (8.5, height))
    for axes, name in zip(all_axes, names):
        draw_result(axes, results, name, key, series)
    for axes in all_axes[len(names):]:
        axes.remove()
    if len(series) > 1:
        figure.get_layout_engine().set(rect=(0, 0, 1, 1 - legend_height / height))
        figure.legend(*all_axes[0].get_legend_handles_labels(), loc="upper center", ncol=2)
    return figure


def draw_predicted(axes: Axes, predicted: Predicted, gives: str) -> None:
    chosen = [(name, pairs) for name, pairs in predicted.items() if pairs[0][1].gives == gives]
    for index, (name, pairs) in enumerate(chosen):
        pairs = sorted(pairs, key=lambda pair: pair[0])
        axes.plot([reynolds for reynolds, _ in pairs], [prediction.value for _, prediction in pairs],
                  marker="x+1234"[index % 6], markersize=4, label=name.title(), **style.reference(index))


def positive_rows(table: SweepTable, name: str) -> list[Row]:
    return [row for row in table.converged if number(row.get(name, "")) > 0 and number(row["Re_mid"]) > 0]


def moody_chart(table: SweepTable, predicted: Predicted, catalogue: Catalogue) -> Optional[Figure]:
    if not positive_rows(table, "f_f_mid"):
        return None
    figure, (axes,) = style.panels(size=(7.5, 4.2))
    for index, (name, label) in enumerate({"f_f_mid": "$f_f$", "f_d_mid": "$f_d$"}.items()):
        rows = positive_rows(table, name)
        axes.plot(column(rows, "Re_mid"), column(rows, name), label=label, **style.points(index))
    draw_predicted(axes, {name: pairs for name, pairs in predicted.items() if "annulus" in name}, "f")
    catalogue.complete_moody_chart(axes, with_rough_walls=True)
    return figure


def nusselt_chart(table: SweepTable, predicted: Predicted) -> Optional[Figure]:
    rows = positive_rows(table, "Nu_mid")
    if not rows:
        return None
    figure, (axes,) = style.panels(size=(7.5, 4.2))
    axes.loglog(column(rows, "Re_mid"), column(rows, "Nu_mid"), label="computed, on $T_w - T_b$", **style.points(0))
    recovered = positive_rows(table, "Nu_adiabatic_wall_mid")
    if recovered and column(rows, "Ma_out").max() > 0.3:
        axes.loglog(column(recovered, "Re_mid"), column(recovered, "Nu_adiabatic_wall_mid"),
                    label="computed, on $T_w - T_{aw}$", **style.points(1))
    draw_predicted(axes, predicted, "Nu")
    axes.set(xlabel=RE, ylabel=NU)
    style.plain_log_ticks(axes.xaxis)
    style.plain_log_ticks(axes.yaxis)
    style.legend_beside(axes)
    return figure
