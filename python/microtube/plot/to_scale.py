"""Draws the flow at its true aspect, from the mouth through the tube into the jet, mirrored about the axis."""
from dataclasses import dataclass, replace
from typing import Any, Callable, Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .._stored import Run
from . import style
from .display_units import radius_of
from .field_figures import Block, filled_outward, radii
from .style import Array

Group = dict[str, Array]
Field = Callable[[Group], Array]


@dataclass(frozen=True)
class Window:
    """In SI. The picture's x is measured from `origin`, and it reaches `height` to each side of the axis."""
    title: str
    origin: float
    start: float
    end: float
    height: float

    @property
    def aspect(self) -> float:
        return 2 * self.height / (self.end - self.start)


def speed(group: Group) -> Array:
    return np.asarray(np.hypot(group["u"], group["v"]))


def mach(group: Group) -> Array:
    return group["Ma"]


def regions(run: Run) -> dict[str, Group]:
    return {name: group for name, group in (("mouth", run.mouth), ("fields", run.fields), ("jet", run.jet)) if group}


def is_finite(run: Run) -> bool:
    """A run that diverged has nothing to draw."""
    return all(np.isfinite(filled_outward(speed(group))).all() for group in regions(run).values())


def joined(arrays: list[Array]) -> Array:
    """The regions differ in their number of rings, so the last ring of each stands in for those that it lacks."""
    rings = max(array.shape[1] for array in arrays)
    return np.vstack([np.pad(filled_outward(array), ((0, 0), (0, rings - array.shape[1])), mode="edge")
                      for array in arrays])


def stretches(run: Run, window: Window) -> Iterator[tuple[list[int], float, float]]:
    """Of each length between changes of section that the window shows: its columns, and the x of its two ends."""
    x = np.concatenate([group["x"] for group in regions(run).values()])
    first, last = min(run.outline[0, 0], window.start), max(x[-1], window.end, run.length)
    ends = np.unique([first, 0, *run.steps, run.length, last])
    for start, end in zip(ends[:-1], ends[1:]):
        inside = np.flatnonzero((x > start) & (x < end))
        if inside.size and start < window.end and end > window.start:
            yield inside.tolist(), start, end


class Picture:
    def __init__(self, axes: Axes, run: Run, window: Window):
        self.axes, self.run, self.window = axes, run, window
        self.radius = radius_of(run)
        self.along = replace(self.radius, symbol="$x$", zero=window.origin)
        self.x = np.concatenate([group["x"] for group in regions(run).values()])
        self.r = self.gathered(radii)

    def gathered(self, field: Field) -> Array:
        return joined([field(group) for group in regions(self.run).values()])

    def visible(self, values: Array) -> Array:
        columns = (self.x > self.window.start) & (self.x < self.window.end)
        shown: Array = values[columns[:, None] & (self.r < self.window.height)]
        return shown if shown.size else values

    def on_face(self, r: Array, values: Array, column: int, neighbour: int, x: float) -> Array:
        """Between the column and its neighbour across a change of section. Against a wall, it is the column's own."""
        if not 0 <= neighbour < self.x.size:
            return np.asarray(values[column])
        weight = (x - self.x[column]) / (self.x[neighbour] - self.x[column]) * (r[column] <= self.r[neighbour, -1])
        return np.asarray(values[column] + weight * (np.interp(r[column], r[neighbour], values[neighbour])
                                                     - values[column]))

    def blocks(self, r: Array, values: Array) -> Iterator[Block]:
        """In the units shown, one for each length between changes of section."""
        for inside, start, end in stretches(self.run, self.window):
            first, last = inside[0], inside[-1]
            block = np.vstack([self.on_face(r, values, first, first - 1, start), values[inside],
                               self.on_face(r, values, last, last + 1, end)])
            x = np.broadcast_to(np.r_[start, self.x[inside], end][:, None], block.shape)
            yield self.along.shown(x), self.radius.shown(r[[first, *inside, last]]), block

    def fill(self, field: Field, label: str, colours: str) -> None:
        """The last ring is carried on under the wall, which is drawn over it."""
        values = self.gathered(field)
        levels = MaxNLocator(40).tick_values(0, self.visible(values).max() or 1)
        values = np.pad(np.minimum(values, levels[-1]), ((0, 0), (1, 1)), mode="edge")
        outside = np.maximum(self.r[:, -1], self.window.height)
        nodes = np.column_stack([np.full_like(outside, self.run.r_faces[0]), self.r, outside])
        for x, r, block in self.blocks(nodes, values):
            filled = self.axes.contourf(np.hstack([x, x]), np.hstack([-r[:, ::-1], r]),
                                        np.hstack([block[:, ::-1], block]), levels, cmap=colours)
        self.axes.figure.colorbar(filled, cax=self.axes.inset_axes((1.02, 0, 0.02, 1)), label=label,
                                  ticks=MaxNLocator(5))

    def lines(self, r: Array, values: Array, levels: Array, **look: Any) -> None:
        for x, radius, block in self.blocks(r, values):
            crossed = levels[(levels > block.min()) & (levels < block.max())]
            for side in (1, -1) if crossed.size else ():
                self.axes.contour(x, side * radius, block, crossed, linestyles="solid", **look)

    def sonic_line(self, colour: str) -> None:
        r = np.column_stack([np.full_like(self.x, self.run.r_faces[0]), self.r])
        self.lines(r, np.pad(self.gathered(mach), ((0, 0), (1, 0)), mode="edge"), np.ones(1), colors=colour,
                   linewidths=0.9)

    def finish(self, x_label: str) -> None:
        """Draws the walls, and frames the window."""
        x, wall = self.along.shown(self.run.outline[:, 0]), self.radius.shown(self.run.outline[:, 1])
        top, rod = self.radius.shown(self.window.height), self.radius.shown(float(self.run.r_faces[0]))
        for side in (1, -1):
            self.axes.fill_between(x, side * wall, side * max(top, wall.max()), color=style.WALL, linewidth=0, zorder=3)
        if rod:
            self.axes.axhspan(-rod, rod, color=style.WALL, linewidth=0, zorder=3)
        self.axes.set(xlim=(self.along.shown(self.window.start), self.along.shown(self.window.end)), ylim=(-top, top),
                      aspect="equal", title=self.window.title, xlabel=f"{x_label} ({self.along.unit})",
                      ylabel=self.radius.label)
        style.as_picture(self.axes)
