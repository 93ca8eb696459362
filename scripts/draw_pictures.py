#!/usr/bin/python3
"""Draws the pictures of the README and the gallery into docs/images, from the gallery's commands.

It needs the built program and package: PATH=build:$PATH PYTHONPATH=build/python.
"""
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from microtube._stored import Run
from microtube.plot import style
from microtube.plot.axial_figures import draw_pressure
from microtube.plot.field_figures import draw_contours
from microtube.plot.jet import jet_window
from microtube.plot.near_field import draw_near_field, windows
from microtube.plot.to_scale import Picture, mach

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs/images"


def run_gallery(folder: Path) -> None:
    page = (ROOT / "docs/gallery.md").read_text()
    shutil.copytree(ROOT / "cases/gallery", folder, dirs_exist_ok=True)
    subprocess.run(["sh", "-ec", "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))], cwd=folder, check=True)
    for example, figure in re.findall(r"\(images/(\w+)-(\S+)\)", page):
        shutil.copy(folder / example / figure, IMAGES / f"{example}-{figure}")


def draw_hero(folder: Path) -> None:
    rig, restrictor, thruster = (Run(folder / name / "result.h5") for name in ("rig", "restrictor", "thruster"))
    with style.applied():
        figure, (entry, along, hole, nozzle) = style.panels(2, 2, size=(11, 4.8))
        draw_near_field(entry, rig, windows(rig)[-1])
        draw_pressure(along, rig)
        along.set_xlabel("$x$ (mm)")
        jet = Picture(hole, restrictor, jet_window(restrictor))
        jet.fill(mach, "Ma", "viridis")
        jet.sonic_line("white")
        jet.finish("$x$")
        draw_contours(nozzle, thruster, "Ma")
        for axes, title in ((entry, "a test rig: from the feed line into a microtube"),
                            (along, "the pressure along that rig"), (hole, "a pinhole and its jet"),
                            (nozzle, "a cold-gas thruster")):
            axes.set_title(title)
        figure.savefig(IMAGES / "hero.png", dpi=140)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run_gallery(Path(scratch))
        draw_hero(Path(scratch))
