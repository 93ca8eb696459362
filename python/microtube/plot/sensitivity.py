"""The report of a sensitivity: which keys matter most to each of the main results."""
import json
import math
from pathlib import Path
from typing import Iterator, Optional

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .._files import reading
from .._values import Json
from . import style
from .catalogue import Catalogue
from .quantities import of_result
from .relevance import LEAST_DISCHARGE, LEAST_HEAT
from .report import Report

MAIN_RESULTS = ("mass_flow", "p_stg", "Re", "Ma_out", "f_f_mid", "Nu_mid", "T_wall_out", "T_total_out", "heat_rate")
THROAT_RESULTS = ("discharge_coefficient", "thrust")
NEGLIGIBLE = 1e-6  # As a relative change; below it lies the solver's tolerance.


def main_results(content: Json) -> list[str]:
    """Without a heat rate of round-off or the friction of an eddy, and with the results that a throat is built for."""
    value = {name: result or 0 for name, result in content["results"].items()}
    matters = {"heat_rate": abs(value.get("heat_rate", 0)) > LEAST_HEAT * abs(value.get("mass_flow", 0)),
               "f_f_mid": value.get("f_f_mid", 0) > 0}
    of_throat = THROAT_RESULTS if value.get("discharge_coefficient", 0) > LEAST_DISCHARGE else ()
    return [name for name in (*MAIN_RESULTS, *of_throat) if matters.get(name, True)]


def uncertainties(content: Json) -> dict[str, float]:
    return {key: entry["uncertainty"] for key, entry in content["inputs"].items() if entry["uncertainty"]}


def effects(content: Json, name: str, steps: dict[str, float]) -> dict[str, float]:
    """The result's relative change for each key's step, the largest first."""
    value, derivatives = content["results"].get(name), content["derivatives"].get(name, {})
    found = {key: float(derivatives[key] * step / abs(value)) for key, step in steps.items()
             if value and derivatives.get(key) is not None}
    return dict(sorted(found.items(), key=lambda pair: -abs(pair[1])))


def draw_bars(axes: Axes, bars: dict[str, float], both_ways: bool) -> None:
    rows = range(len(bars))
    axes.barh(rows, list(bars.values()), 0.65, color=style.COLOURS[0], label="key raised by its uncertainty")
    if both_ways:
        axes.barh(rows, [-bar for bar in bars.values()], 0.65, color="white", edgecolor=style.COLOURS[1],
                  hatch="////", linewidth=0.6, label="key lowered")
    for row, bar in enumerate(bars.values()):
        axes.annotate(f"{bar:+.3g}".replace("-", "−"), (bar, row), (math.copysign(3, bar), 0), fontsize=9,
                      textcoords="offset points", ha="left" if bar >= 0 else "right", va="center")
    reach = 1.8 * max(abs(bar) for bar in bars.values())
    axes.axvline(0, color="black", linewidth=0.6)
    axes.set_yticks(rows, map(style.literal, bars), fontsize=9.5)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.tick_params(axis="y", length=0)
    axes.grid(False, axis="y")
    axes.set(xlim=(-reach, reach), ylim=(len(bars) - 0.4, -0.6))


def tornado(content: Json) -> Optional[Figure]:
    stated = uncertainties(content)
    steps = stated or {key: abs(entry["value"]) for key, entry in content["inputs"].items()}
    found = {name: effects(content, name, steps) for name in main_results(content) if f"inlet.{name}" not in steps}
    shown = {name: bars for name, bars in found.items() if any(abs(bar) > NEGLIGIBLE for bar in bars.values())}
    if not shown:
        return None
    rows = math.ceil(len(shown) / 2)
    figure, all_axes = style.panels(rows, min(2, len(shown)), (8.5, 0.3 + rows * (0.95 + 0.22 * len(steps))))
    for axes, (name, bars) in zip(all_axes, shown.items()):
        scale = 100 if stated else 1
        draw_bars(axes, {key: scale * bar * (abs(bar) > NEGLIGIBLE) + 0.0 for key, bar in bars.items()}, bool(stated))
        axes.set_title(title_of(content, name))
        axes.set_xlabel("change (%)" if stated else "change (%) for 1 % more")
    for axes in all_axes[len(shown):]:
        axes.remove()
    if stated:
        figure.get_layout_engine().set(rect=(0, 0, 1, 1 - 0.35 / figure.get_figheight()))
        figure.legend(*all_axes[0].get_legend_handles_labels(), loc="upper center", ncol=2)
    return figure


def title_of(content: Json, name: str) -> str:
    quantity = of_result(name)
    spread = content["uncertainty"].get(name)
    plus_minus = f" ± {float(f'{spread * quantity.per_si:.2g}'):g}" if spread else ""
    return f"{quantity.symbol} = {content['results'][name] * quantity.per_si:.5g}{plus_minus} {quantity.unit}".rstrip()


def figures_of(content: Json) -> Iterator[style.Captioned]:
    yield "tornado", tornado(content), ("What each stated uncertainty does to the main results, ranked."
                                        if uncertainties(content) else "Relative derivatives, ranked.")


def report_sensitivity(path: Path, _: Catalogue) -> Report:
    report = Report(path.parent, "Sensitivity")
    with reading(path, "sensitivity"):
        content = json.loads(path.read_bytes())
        for warning in content["warnings"]:
            report.alert(warning)
        inputs = content["inputs"]
        report.table(("key", "value, in SI", "uncertainty"),
                     [(key, entry["value"], entry["uncertainty"]) for key, entry in inputs.items()])
        rows = [(name, content["results"][name], content["uncertainty"].get(name), *map(row.get, inputs))
                for name, row in content["derivatives"].items()]
        figures = list(figures_of(content))
    for captioned in figures:
        report.figure(*captioned)
    report.heading("Results and their derivatives, in SI")
    report.table(("result", "value", "uncertainty", *(f"by {key}" for key in inputs)), rows)
    return report
