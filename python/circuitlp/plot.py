"""Pictures of walks and frontiers, drawn with Matplotlib. They need ``circuitlp[plot]``.

A walk is the steps of a solve, what `circuitlp.walk` returned, or its points from first to last.
Each function draws on `ax`, or on a new figure, and returns the axes. Walks that share axes are
told apart in a legend by their `label`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from . import Decomposition, Frontier, Model, Step, solve
from ._arguments import Floats, Point

__all__ = ["frontier", "objective", "path"]

Steps: TypeAlias = Iterable[Step] | Iterable[Point] | Decomposition
MOST_MARKERS = 100
WALK, REGION = "circuitlp-walk", "circuitlp-region"  # mark what was drawn on axes


def objective(
    model: Model, steps: Steps, *, ax: Axes | None = None, label: str | None = None
) -> Axes:
    """Plot the objective against the number of steps."""
    values = [model.cost @ x + model.offset for x in _points(model, steps)]
    ax = ax or _new_axes()
    ax.plot(values, marker="o" if len(values) <= MOST_MARKERS else "", label=_plain(label))
    if label:
        ax.legend()
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="step", ylabel="objective", title=model.name)
    return ax


def frontier(curve: Frontier, *, ax: Axes | None = None) -> Axes:
    """Plot the best objective against the change from the plan."""
    ax = ax or _new_axes()
    ax.plot(curve.changes, curve.objectives, marker="o" if curve.steps <= MOST_MARKERS else "")
    ax.set(xlabel="change from the plan", ylabel="best objective")
    return ax


def path(
    model: Model,
    steps: Steps,
    columns: tuple[int | str, int | str] = (0, 1),
    *,
    ax: Axes | None = None,
    label: str | None = None,
) -> Axes:
    """Plot the walk in the plane of two columns, given by position or by name.

    If the model has no other columns, its feasible region is shaded.
    """
    pair = [_position(model, column) for column in columns]
    if len(pair) != 2 or pair[0] == pair[1]:
        raise ValueError(f"columns must be two different columns, not {columns!r}")
    points = np.array([x[pair] for x in _points(model, steps)]).reshape(-1, 2)
    ax = ax or _new_axes()
    is_first = not any(line.get_gid() == WALK for line in ax.lines)
    marker = "o" if len(points) <= MOST_MARKERS else ""
    (line,) = ax.plot(*points.T, marker=marker, label=_plain(label), gid=WALK)
    if model.columns == 2:
        _shade(ax, model, pair)
    color = line.get_color()
    start, end = ("start", "end") if is_first else (None, None)
    ax.plot(*points[:1].T, "o", color=color, markerfacecolor="white", markersize=9, label=start)
    ax.plot(*points[-1:].T, "*", color=color, markersize=15, label=end)
    across, up = (model.column_names[j] for j in pair)
    ax.set(xlabel=across, ylabel=up, title=model.name)
    handles, _ = ax.get_legend_handles_labels()
    ax.legend(handles=sorted(handles, key=lambda handle: handle.get_label() in ("start", "end")))
    return ax


def _new_axes() -> Axes:
    import matplotlib.pyplot as plt  # not above, as it chooses a backend

    return plt.subplots()[1]


def _position(model: Model, column: int | str) -> int:
    choices = model.column_names if isinstance(column, str) else range(model.columns)
    if column not in choices:
        raise ValueError(f"columns holds {column!r}, which is not a column of the model")
    return model.column_names.index(column) if isinstance(column, str) else column


def _plain(label: str | None) -> str | None:
    """Matplotlib hides a label that begins with an underscore."""
    return f" {label}" if label and str(label).startswith("_") else label


def _points(model: Model, steps: Steps) -> Iterator[Floats]:
    for k, step in enumerate(steps.points() if isinstance(steps, Decomposition) else steps):
        if not isinstance(step, Step):
            yield model._point(f"steps[{k}]", step)
            continue
        if k == 0:
            yield step.x - step.length * step.direction
        yield step.x


def _shade(ax: Axes, model: Model, pair: list[int]) -> None:
    """Draws the region anew, so that it holds every walk on the axes."""
    for patch in [patch for patch in ax.patches if patch.get_gid() == REGION]:
        patch.remove()
    points = np.vstack([line.get_xydata() for line in ax.lines if line.get_gid() == WALK])
    if len(corners := _region(model, points[:, pair])):
        ax.fill(*corners[:, pair].T, facecolor="0.93", edgecolor="0.6", zorder=0, gid=REGION)


def _region(model: Model, points: Floats) -> Floats:
    """The corners of a model of two columns, cut off beyond the points where it is unbounded."""
    extremes = [solve(model.replace(cost=cost)) for cost in (*np.eye(2), *-np.eye(2))]
    seen = np.array([*points, *(end.x for end in extremes if end.x is not None)])
    if not all(end.feasible for end in extremes):
        return np.empty((0, 2))
    spans = np.ptp(seen, axis=0)
    margin = np.where(spans > 0, spans / 2, 1.0)
    low, high = seen.min(axis=0) - margin, seen.max(axis=0) + margin
    corners = [low, np.array((high[0], low[1])), high, np.array((low[0], high[1]))]
    normals = np.vstack((np.eye(2), model.matrix.toarray()))
    lower = np.concatenate((model.column_lower, model.row_lower))
    upper = np.concatenate((model.column_upper, model.row_upper))
    for normal, limit in (*zip(normals, upper, strict=True), *zip(-normals, -lower, strict=True)):
        if np.isfinite(limit):
            corners = _clipped(corners, normal, limit)
    return np.array(corners).reshape(-1, 2)


def _clipped(corners: list[Floats], normal: Floats, limit: float) -> list[Floats]:
    """The part of a convex polygon where normal @ x <= limit."""
    kept = []
    for here, there in zip(corners, corners[1:] + corners[:1], strict=True):
        over_here, over_there = normal @ here - limit, normal @ there - limit
        if over_here <= 0:
            kept.append(here)
        if over_here * over_there < 0:
            kept.append(here + (there - here) * over_here / (over_here - over_there))
    return kept
