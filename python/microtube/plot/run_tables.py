"""The text of a run's report: what matters for its kind of case, the correlations, and the whole summary."""
from .._stored import Overview, Run
from .._units import unit_of_result
from . import relevance
from .display_units import readable
from .report import Report, cell_text

# For a result that was stored without an overview: each line's keys, with their labels and measures.
PLAIN_OVERVIEW = {
    "flow": (("mass_flow", "mass flow", "mass flow"), ("regime", "regime", ""), ("choked", "choked", ""),
             ("Re", "Re at the inlet", ""), ("Ma_in", "Ma at the inlet", ""), ("Ma_out", "Ma at the outlet", "")),
    "pressure": (("p_stg", "stagnation", "pressure"), ("p_exit", "at the exit", "pressure")),
    "heat": (("heat_rate", "into the fluid", "power"), ("T_wall_out", "wall at the outlet", "temperature"),
             ("T_total_out", "total temperature at the outlet", "temperature")),
}


def plain_text(value: object, measure: str) -> str:
    return readable("", measure, value).text(value, 5) if isinstance(value, float) else cell_text(value)


def add_plain_overview(report: Report, run: Run) -> None:
    report.highlights((title, [(label, plain_text(run.summary[key], measure)) for key, label, measure in items
                               if run.summary.get(key) is not None])
                      for title, items in PLAIN_OVERVIEW.items() if title != "heat" or relevance.exchanges_heat(run))


def titled_lines(overview: Overview) -> list[tuple[str, list[tuple[str, str]]]]:
    """A line without a title continues the one before it."""
    lines: list[tuple[str, list[tuple[str, str]]]] = []
    for line in overview.lines:
        if line["title"] or not lines:
            lines.append((line["title"], []))
        lines[-1][1].extend((item["label"], item["text"]) for item in line["items"])
    return lines


def add_overview(report: Report, run: Run) -> None:
    if not run.overview:
        add_plain_overview(report, run)
        return
    report.highlights(titled_lines(run.overview))
    if run.overview.segments["rows"]:
        report.table(run.overview.segments["header"], run.overview.segments["rows"])
    for note in run.overview.notes:
        report.paragraph(note)


def add_correlations(report: Report, run: Run) -> None:
    meaningful = {"f": relevance.has_wall_friction(run), "Nu": relevance.exchanges_heat(run)}
    predictions = [prediction for prediction in run.predictions if meaningful[prediction.gives]]
    if not predictions:
        return
    report.heading("Correlations")
    report.paragraph("Those whose range holds this case, beside the solution at mid-length. They assume slow flow, "
                     "so they are compared with f_f and with Nu on the adiabatic-wall temperature.")
    middle = abs(run.axial["x"] - run.length / 2).argmin()
    computed = {"f": run.summary["f_f_mid"], "Nu": float(run.axial["Nu_adiabatic_wall"][middle])}
    rows = []
    for prediction in sorted(predictions, key=lambda prediction: prediction.gives != "f"):
        value = computed[prediction.gives]
        compared = (value, f"{value / prediction.value:.3f}") if value and value > 0 else (None, None)
        rows.append((prediction.name, prediction.gives, prediction.value, *compared, prediction.source,
                     prediction.range))
    report.table(("correlation", "gives", "value", "computed", "ratio", "source", "range"), rows)


def add_summary(report: Report, run: Run) -> None:
    report.heading("All results, in SI")
    report.paragraph("These are the defined values of summary.json, whether or not they matter for this case.")
    units = {key: unit_of_result(key) for key, value in run.summary.items() if value is not None and key != "warnings"}
    report.table(("result", "value", "unit"),
                 [(key, run.summary[key], "" if unit == "1" else unit) for key, unit in units.items()])
