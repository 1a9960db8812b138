"""The trade-off between the objective and the change from a plan."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _arguments, _core
from ._arguments import Floats, Indices, Point, signal_poll
from ._model import Model, native_model
from ._records import Result, result_fields
from ._solve import Callback, native_callback

Weights: TypeAlias = Literal["columns", "paper"] | Point
ROUNDING = 1e-9  # of the least change, which at() forgives


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Frontier(Result):
    """A `Result` with the curve of the best objective against the change from a plan.

    "optimal" means that `x` is proved the best within the budget. The curve is linear between its
    corners, which run from the least change that is feasible to `x`.

    Attributes:
        changes: Of each corner.
        objectives: Of each corner.
        price: What one more unit of change would gain at `x`.
        budget: As given.
        plan: As given, by position.
    """

    changes: Floats
    objectives: Floats
    price: float
    budget: float | None
    plan: Floats
    # The moves that lead to corner k end at _ends[k], and the first ones lead from 0.
    _ends: Indices
    _columns: Indices
    _moves: Floats

    @property
    def corners(self) -> list[tuple[float, float]]:
        """The pairs (change, objective)."""
        return list(zip(self.changes.tolist(), self.objectives.tolist(), strict=True))

    def at(self, change: float) -> Floats:
        """The best plan within this change, as far as the corners go.

        Raises ValueError for less than the least change that is feasible.
        """
        change = _arguments.number("change", change)
        if self.changes.size == 0:
            raise ValueError(f"the frontier has no plan: its status is {self.status!r}")
        least = self.changes[0]
        if not change >= least - ROUNDING * (1 + least):
            raise ValueError(
                f"no plan is feasible within a change of {change}: the least is {least:.10g}"
            )
        passed = max(1, int(self.changes.searchsorted(change, side="right")))
        if passed == self.changes.size and self.x is not None:
            return self.x.copy()
        moves = self._moves[: self._ends[min(passed, self.changes.size - 1)]].copy()
        if passed < self.changes.size:
            begin, end = self.changes[passed - 1 : passed + 1]
            moves[self._ends[passed - 1] :] *= (change - begin) / (end - begin) * (change > begin)
        return np.bincount(self._columns[: moves.size], moves, self.plan.size).astype(np.float64)

    def _facts(self) -> list[str]:
        if self.changes.size == 0:
            return super()._facts()
        return [
            *super()._facts(),
            f"{self.changes.size} corners, from {self.objectives[0]:.10g} at a change of "
            f"{self.changes[0]:.6g} to {self.objectives[-1]:.10g} at {self.changes[-1]:.6g}",
        ]


def frontier(
    model: Model,
    plan: Point,
    *,
    weights: Weights = "columns",
    budget: float | None = None,
    time_limit: float | None = None,
    max_steps: int | None = None,
    callback: Callback | None = None,
) -> Frontier:
    """Trace the best objective against the change from a plan, which need not be feasible.

    Args:
        model: The linear program.
        plan: By position or by name.
        weights: "columns" sums the columns' moves, and "paper" is ``||Bg||_1``. Or give what a unit
            of each column's move counts, by position or by name. 0 makes it free to change.
        budget: Stop at the best plan within this change.
        time_limit: In seconds. A limit keeps the curve so far, and its last plan.
        max_steps: The most segments.
        callback: As in `solve`. Each `Step` is a segment, whose length is the change that it adds.

    Raises:
        ValueError: For a bad argument, such as a budget below the least change that is feasible.
    """
    options = {"weights": weights, "budget": budget, "time_limit": time_limit}
    return run_frontier(model, plan, {**options, "max_steps": max_steps}, callback, signal_poll())


def frontier_settings(options: Mapping[str, Any]) -> tuple[float, float, int]:
    """The checked options that do not depend on the model."""
    known = ("weights", "budget", "time_limit", "max_steps")
    if unknown := sorted(options.keys() - set(known)):
        raise TypeError(f"a frontier has no option {unknown[0]!r}: they are {', '.join(known)}")
    budget = options.get("budget")
    return (
        math.inf if budget is None else _arguments.number("budget", budget),
        _arguments.seconds("time_limit", options.get("time_limit")),
        _arguments.count("max_steps", options.get("max_steps")),
    )


def run_frontier(
    model: Model,
    plan: Point,
    options: Mapping[str, Any],
    callback: Callback | None,
    poll: Callable[[], bool] | None,
) -> Frontier:
    native = native_model(model)
    weights = options.get("weights", "columns")
    is_named = isinstance(weights, str)
    point = model._point("plan", plan).copy()
    fields = _core.frontier(
        native,
        point,
        weights if is_named else "columns",
        None if is_named else model._point("weights", weights),
        *frontier_settings(options),
        native_callback(callback, model._given_names),
        poll,
    )
    curve = fields.pop("frontier")
    return Frontier(
        **result_fields(fields, model._given_names),
        **curve,
        budget=options.get("budget"),
        plan=point,
    )
