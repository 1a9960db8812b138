"""The trade-off between the objective and the change from a plan."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arguments import Floats, Indices, Point, signal_poll
from ._model import Model, native_model
from ._plans import plan_of, weights_of
from ._records import Result, result_fields
from ._solve import Callback, native_callback, row_name

Weights: TypeAlias = Literal["columns", "paper"] | Point


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Frontier(Result):
    """A `Result` with the curve of the best objective against the change from a plan.

    "optimal" means that `x` is proved the best within the budget. The curve is linear between its
    corners, which run from the least change that is feasible to `x`.

    Attributes:
        changes: Of each corner. Against a row, they are its values.
        objectives: Of each corner.
        price: What one more unit of change would gain at `x`, or None if that is not known.
        budget: As given.
        plan: As given, by position. Against a row, a point at which that is least.
        whole: By corner, whether every integer column is whole there, if the model has any.
        gap: Of a coarse curve, the most by which it is worse than the true one: as a share of the
            objective, or of the whole gain if that is less.
    """

    changes: Floats
    objectives: Floats
    price: float | None
    budget: float | None
    plan: Floats
    # The moves that lead to corner k end at _ends[k], and the first ones lead from 0.
    _ends: Indices
    _columns: Indices
    _moves: Floats
    whole: NDArray[np.bool_] | None = None
    # What `verify` needs.
    _weights: Floats | None = None
    _weights_down: Floats | None = None
    _budget: float = math.inf
    _against: int | None = None
    _least_duals: Floats | None = None
    _tangents: tuple[tuple[float, Floats], ...] = ()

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
        if change >= self.changes[-1] and self.x is not None:
            return self.x.copy()
        return _core.frontier_at(self, change)

    def moves(self, change: float | None = None) -> list[dict[str, Any]]:
        """The columns that move from the plan to the best one within this change, or to `x`.

        Each has its "name", "plan", "new" and "move", the largest move first, as `pandas.DataFrame`
        takes them. Raises ValueError as `at` does, and for a frontier against a row.
        """
        if self._against is not None:
            raise ValueError("a frontier against a row has no plan to move from: use at()")
        x = self.at(math.inf if change is None else change)
        return [
            {
                "name": self._names.of("column", j),
                "plan": float(self.plan[j]),
                "new": float(x[j]),
                "move": float(x[j] - self.plan[j]),
            }
            for j in _core.moved_columns(self.plan, x).tolist()
        ]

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
    plan: Point | None = None,
    *,
    against: str | int | None = None,
    gap: float = 0,
    hold_integers: bool = False,
    weights: Weights = "columns",
    weights_down: Point | None = None,
    ignore_unknown: bool = False,
    budget: float | None = None,
    time_limit: float | None = None,
    max_steps: int | None = None,
    callback: Callback | None = None,
) -> Frontier:
    """Trace the best objective against the change from a plan, which need not be feasible.

    Args:
        model: The linear program.
        plan: By position or by name.
        against: In place of a plan and weights, a row whose signed value stands for the change.
            The curve begins at its least value, and `budget` caps it.
        gap: If above 0, give a coarse curve that is proved to be within this share of the true
            one, as "within_gap". At a limit it still covers the whole range.
        hold_integers: Integer columns keep the plan's values, which must be whole.
        weights: "columns" sums the columns' moves, and "paper" is ``||Bg||_1``. Or give what a unit
            of each move counts: by the names of columns and rows, or by position, with the rows
            after the columns if any counts. 0, or being left out, makes a move free. Where a
            column and a row share a name, write "column:NAME" or "row:NAME".
        weights_down: The same for each fall. `weights` then counts the rises alone.
        ignore_unknown: Pass over the names in the plan and the weights that the model lacks, with
            a warning.
        budget: Stop at the best plan within this change.
        time_limit: In seconds. A limit keeps the curve so far, and its last plan.
        max_steps: The most segments.
        callback: As in `solve`. Each `Step` is a segment, whose length is the change that it adds.

    Raises:
        ValueError: For a bad argument, such as a budget below the least change that is feasible.
    """
    options = {
        "weights": weights,
        "weights_down": weights_down,
        "ignore_unknown": ignore_unknown,
        "budget": budget,
        "time_limit": time_limit,
        "max_steps": max_steps,
        "against": against,
        "gap": gap,
        "hold_integers": hold_integers,
    }
    return run_frontier(model, plan, options, callback, signal_poll())


def frontier_settings(options: Mapping[str, Any]) -> tuple[float, float, int, bool, float]:
    """The checked options that do not depend on the model."""
    known = ["weights", "weights_down", "ignore_unknown", "budget", "time_limit", "max_steps"]
    known += ["against", "gap", "hold_integers"]
    if unknown := sorted(options.keys() - set(known)):
        raise TypeError(f"a frontier has no option {unknown[0]!r}: they are {', '.join(known)}")
    budget = options.get("budget")
    return (
        math.inf if budget is None else _arguments.number("budget", budget),
        _arguments.seconds("time_limit", options.get("time_limit")),
        _arguments.count("max_steps", options.get("max_steps")),
        bool(options.get("hold_integers")),
        _arguments.number("gap", options.get("gap", 0)),
    )


def run_frontier(
    model: Model,
    plan: Point | None,
    options: Mapping[str, Any],
    callback: Callback | None,
    poll: Callable[[], bool] | None,
) -> Frontier:
    native = native_model(model)
    weights = options.get("weights", "columns")
    is_named = isinstance(weights, str)
    down, ignore_unknown = options.get("weights_down"), bool(options.get("ignore_unknown"))
    against = options.get("against")
    if (plan is None) == (against is None):
        raise TypeError("a frontier takes either a plan or a row to trace against")
    point = np.empty(0) if plan is None else plan_of(model, plan, ignore_unknown)
    fields = _core.frontier(
        native,
        point,
        weights if is_named else "columns",
        None if is_named else weights_of(model, "weights", weights, ignore_unknown),
        None if down is None else weights_of(model, "weights_down", down, ignore_unknown),
        *frontier_settings(options),
        None if against is None else row_name(model, "against", against),
        native_callback(callback, model._given_names),
        poll,
    )
    curve = fields.pop("frontier")
    return Frontier(
        **result_fields(fields, model._given_names),
        **curve,
        budget=options.get("budget"),
    )
