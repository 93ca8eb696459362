"""The report of a sweep."""
import math
from pathlib import Path
from typing import Iterator, Sequence

from .._stored import Run, read_overview, read_predictions
from .._values import Json, nulls_as_nan
from . import style, sweep_figures
from .catalogue import Catalogue
from .quantities import Quantity
from .report import Report
from .sweep_figures import Predicted
from .sweep_results import SweepResults
from .sweep_table import Row, SweepTable, number, read_sweep_table


def stored_runs(folder: Path, table: SweepTable) -> list[tuple[Row, Path]]:
    """A sweep that kept only its summaries has none."""
    return [(row, path) for row in table.converged if (path := folder / row["folder"] / "result.h5").exists()]


def gather_predictions(folder: Path, table: SweepTable) -> Predicted:
    predicted: Predicted = {}
    for row, path in stored_runs(folder, table):
        for prediction in read_predictions(path):
            predicted.setdefault(prediction.name, []).append((number(row["Re_mid"]), prediction))
    return predicted


def figures_of(results: SweepResults, predicted: Predicted) -> Iterator[style.Captioned]:
    for key in results.table.varied:
        yield f"against-{key}", sweep_figures.against(results, key), f"Results against {key}."
    if results.has_tubes:
        yield ("moody", sweep_figures.moody_chart(results.table, predicted, results.catalogue),
               "Moody chart at mid-length. f_d includes the acceleration of the gas, and f_f does not.")
    if results.has_tubes and results.has_nusselt_number:
        yield ("nusselt", sweep_figures.nusselt_chart(results.table, predicted),
               "Nusselt number on the bulk temperature at mid-length. In a fast gas it falls below the "
               "correlations, because the wall recovers the dynamic temperature.")


def figures_of_runs(runs: Sequence[tuple[Json, Run]], catalogue: Catalogue) -> Iterator[style.Captioned]:
    """Each converged run comes with the values of the varied keys."""
    rows = [{**point, **nulls_as_nan(run.summary), "status": "converged"} for point, run in runs]
    predicted: Predicted = {}
    for _, run in runs:
        for prediction in run.predictions:
            predicted.setdefault(prediction.name, []).append((run.summary["Re_mid"], prediction))
    if rows:
        table = SweepTable(list(rows[0]), [[str(cell) for cell in row.values()] for row in rows])
        yield from figures_of(SweepResults(table, [run.overview for _, run in runs], catalogue), predicted)


def add_figures(report: Report, results: SweepResults) -> None:
    report.heading("Figures")
    predicted = gather_predictions(report.folder, results.table)
    for captioned in figures_of(results, predicted):
        report.figure(*captioned)
    charted = {gives for gives, chart in (("f", "moody"), ("Nu", "nusselt")) if chart in report.figures}
    sources = results.catalogue.sources() if "f" in charted else []
    sources += [(name, first.source, first.range) for name, ((_, first), *_) in predicted.items()
                if first.gives in charted]
    if sources:
        report.heading("Correlations")
        report.table(("correlation", "source", "range"), dict.fromkeys(sources))


def add_cases(report: Report, results: SweepResults) -> None:
    def shown(name: str, cell: str) -> object:
        if name in quantities and math.isfinite(number(cell)):
            return quantities[name].shown(number(cell))
        return cell or None

    table = results.table
    quantities = {key: results.quantity_of_key(key) for key in table.inputs if "." in key}  # The others are labels.
    quantities.update({name: results.quantity(name) for name in results.names})
    states = [name for name in ("regime", "choked") if len({row.get(name) for row in table.converged}) > 1]
    names = ["folder", *table.inputs, *results.names, *states, "status"]
    report.heading("Cases")
    report.table([Quantity(name, quantities[name].unit).label if name in quantities else name for name in names],
                 [[shown(name, row.get(name, "")) for name in names] for row in table.rows],
                 [row["status"] != "converged" for row in table.rows])
    report.paragraph("Results that do not vary, or mean nothing for these cases, are left out. sweep.csv has every "
                     "result, in SI.")


def add_remarks(report: Report, table: SweepTable) -> None:
    """Cases that say the same share a row."""
    folders: dict[str, list[str]] = {}
    for row in table.rows:
        if message := row["error"] or row.get("warnings"):
            folders.setdefault(message, []).append(row["folder"])
    if folders:
        report.heading("Errors and warnings")
        report.table(("folders", "message"), [(", ".join(names), message) for message, names in folders.items()])


def report_sweep(path: Path, catalogue: Catalogue) -> Report:
    table = read_sweep_table(path)
    report = Report(path.parent, "Sweep")
    report.paragraph(f"{len(table.rows)} cases over {', '.join(table.inputs)}.")
    if len(table.converged) < len(table.rows):
        report.alert(f"{len(table.rows) - len(table.converged)} of {len(table.rows)} cases have no converged result, "
                     "and are left out of the figures.")
    results = SweepResults(table, [read_overview(run) for _, run in stored_runs(path.parent, table)], catalogue)
    if table.converged:
        add_figures(report, results)
    add_cases(report, results)
    add_remarks(report, table)
    return report
