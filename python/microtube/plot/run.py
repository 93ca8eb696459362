"""The report of one run."""
from pathlib import Path
from typing import Iterator

from .._stored import Run
from . import axial_figures, field_figures, jet, near_field, run_tables, style
from .catalogue import Catalogue
from .report import Report

FIGURES = (
    ("jet", jet.jet, "The jet behind the exit, to scale, and the state along its centreline. Where the flow is "
                     "supersonic, a white line marks Mach 1."),
    ("contours", field_figures.contours, "The fields inside the tube; the radius is not to scale. Behind a throat, a "
                                         "white line marks Mach 1."),
    ("near-field", near_field.near_field, "Speed and streamlines near a mouth, a step or a bubble, to scale. Where the "
                                          "flow is supersonic, an orange line marks Mach 1."),
    ("velocity-profiles", field_figures.velocity_profiles, "Profiles of the axial velocity."),
    ("stresses", field_figures.stress_profiles, "The Reynolds stresses at three quarters of the length."),
    ("mach-pressure", axial_figures.mach_and_pressure, "Section means along the tube."),
    ("friction", axial_figures.friction, "Friction factor times Reynolds number; symbols are correlations."),
    ("temperatures", axial_figures.temperatures, "Wall and mean temperatures."),
    ("nusselt", axial_figures.nusselt, "Local Nusselt numbers; symbols are correlations for developed or mean values."),
    ("zeta", axial_figures.zeta, "The share of the dynamic temperature by which the wall is cooler than in "
                                 "incompressible flow."),
    ("convergence", axial_figures.convergence, "The residual of each equation."),
)


def figures_of(run: Run) -> Iterator[style.Captioned]:
    for name, draw, caption in FIGURES:
        figure = draw(run)
        if figure is not None:
            yield name, style.marked(figure, run.summary["converged"]), caption


def report_run(path: Path, _: Catalogue) -> Report:
    run = Run(path)
    report = Report(path.parent, run.overview.kind.capitalize() if run.overview else "Run")
    if not run.summary["converged"]:
        report.alert("This run has not converged, so its values are those of its last step.")
    run_tables.add_overview(report, run)
    for warning in run.summary["warnings"]:
        report.alert(warning)
    report.heading("Figures")
    for name, figure, caption in figures_of(run):
        report.figure(name, figure, caption)
    run_tables.add_correlations(report, run)
    run_tables.add_summary(report, run)
    report.heading("Case, in SI")
    report.listing(run.case)
    return report
