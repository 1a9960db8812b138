"""The interface of scipy.optimize.linprog."""

from __future__ import annotations

import dataclasses
import math
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _arguments, _core
from ._arguments import LARGEST_COUNT, Floats, Matrix, Vector, signal_poll
from ._labels import labels_of, warn_if_orders_differ
from ._model import Model
from ._records import Result
from ._solve import DEFAULTS, asks_to_stop, run
from ._status import READINGS

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex")
NO_BOUND = 1e20  # SciPy's default method takes a bound this far out to be no bound
# The options of `solve` that linprog spells in SciPy's way, or has no use for.
NOT_OPTIONS = ("method", "start", "max_steps", "ranging", "guess", "threads")


def linprog(
    c: Vector,
    A_ub: Matrix | None = None,
    b_ub: Vector | None = None,
    A_eq: Matrix | None = None,
    b_eq: Vector | None = None,
    bounds: Any = (0, None),
    method: str = "steepest",
    callback: Callable[[OptimizeResult], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: Vector | None = None,
    integrality: Vector | None = None,
) -> OptimizeResult:
    """Minimise ``c @ x`` over ``A_ub @ x <= b_ub``, ``A_eq @ x == b_eq`` and `bounds`, with the
    arguments and the result of `scipy.optimize.linprog`.

    Args:
        c: The costs.
        A_ub: A list of rows, a NumPy array or a SciPy sparse matrix.
        b_ub: The upper bounds of its rows.
        A_eq: Like `A_ub`.
        b_eq: The values of its rows.
        bounds: A pair (lower, upper) for all variables or for each, where None or NaN is
            no bound.
        method: "steepest", "hybrid" or "simplex". SciPy's others mean "steepest", with a warning.
        callback: Called after each step, or each pivot of "simplex", with `x`, `fun`, `slack`,
            `con`, `nit`, `phase`, `status`, `success`, `complete` and `message`. It may return True
            or raise StopIteration to stop.
        options: `maxiter`, `time_limit` and `disp`, and as in `solve`: `oracle`, `directions`,
            `steepness`, `weights`, `row_weight` and `repair`.
        x0: Any feasible point to start from. It need not be a vertex. With `repair`, any point.
        integrality: Must be None or all 0.

    Returns:
        `status` is 0 if optimal, 1 if stopped early, 2 if infeasible, 3 if unbounded and 4 for a
        numerical failure. `x`, `fun`, `slack` and `con` are of a feasible point, whatever the
        status, or None. `ineqlin`, `eqlin`, `lower` and `upper` each have a `residual`, and
        `marginals` if optimal. There are also `success`, `message` and `nit`, and two proofs:
        `ray` if unbounded, and `farkas`, by the rows of `A_ub` and then `A_eq`, if infeasible.

    Raises:
        ValueError: For a bad shape, a NaN outside `bounds`, or an `x0` that is not feasible.
    """
    from scipy.optimize import OptimizeResult  # not above, as it takes longer than most solves

    problem = _Problem(c, A_ub, b_ub, A_eq, b_eq, bounds)
    upper, equal = labels_of(A_ub), labels_of(A_eq)
    warn_if_orders_differ(A_ub=upper[:1], b_ub=labels_of(b_ub))
    warn_if_orders_differ(A_eq=equal[:1], b_eq=labels_of(b_eq))
    warn_if_orders_differ(
        c=labels_of(c), A_ub=upper[1:], A_eq=equal[1:], bounds=labels_of(bounds), x0=labels_of(x0)
    )
    if integrality is not None and _arguments.vector("integrality", integrality).any():
        raise ValueError("integrality must be 0: circuitlp solves no integer programs")
    settings = _settings(method, options or {})
    if x0 is not None:
        settings["start"] = _arguments.vector("x0", x0, problem.model.columns)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be callable, not {type(callback).__name__}")

    answer = OptimizeResult(_solve(problem, settings, callback))
    for part in ("ineqlin", "eqlin", "lower", "upper"):
        answer[part] = OptimizeResult(answer[part])
    if options and options.get("disp"):
        print(f"{answer.message} Objective: {answer.fun}. Iterations: {answer.nit}.")
    return answer


def _solve(
    problem: _Problem, settings: dict[str, Any], callback: Callable[[OptimizeResult], object] | None
) -> dict[str, Any]:
    from scipy.optimize import OptimizeResult

    method, limit = settings["method"], settings["max_steps"]
    iterations, was_asked = 0, False

    def report(x: Floats) -> bool:
        nonlocal iterations, was_asked
        iterations += 1
        if callback is not None:
            slack, con = problem.slacks(x)
            state = OptimizeResult(x=x, fun=float(problem.model.cost @ x), slack=slack, con=con)
            state.update(nit=iterations, phase=2, status=0, message="")
            state.update(success=False, complete=False)
            was_asked = asks_to_stop(callback, state)
        return was_asked or (method == "simplex" and iterations >= limit)

    by_pivots = method == "simplex" and (callback is not None or limit < LARGEST_COUNT)
    if by_pivots and limit == 0:  # a walk of no steps finds the same start, and stops there
        settings, by_pivots = {**settings, "method": "steepest"}, False
    on_step = None if callback is None else lambda step: report(step.x)
    on_pivot = report if by_pivots else None
    result = run(problem.model, settings, False, on_step, signal_poll(), "x0", on_pivot)
    if result.status == "interrupted" and not was_asked:
        result = dataclasses.replace(result, status="step_limit")
    answer = problem.answer(result, method)
    return {**answer, "nit": iterations} if by_pivots or limit == 0 else answer


def _warn(message: str) -> None:
    from scipy.optimize import OptimizeWarning

    warnings.warn(message, OptimizeWarning, stacklevel=4)


def _settings(method: str, options: Mapping[str, Any]) -> dict[str, Any]:
    method = str(method).lower()
    if method in SCIPY_METHODS:
        _warn(f"circuitlp has no method {method!r}, and uses 'steepest'")
        method = "steepest"
    settings = {key: options[key] for key in DEFAULTS if key in options and key not in NOT_OPTIONS}
    if unknown := options.keys() - {*settings, "maxiter", "disp"}:
        _warn(f"Unrecognized options are ignored: {', '.join(sorted(map(str, unknown)))}")
    steps = _arguments.count("maxiter", options.get("maxiter"))
    return {**settings, "method": method, "max_steps": steps}


def _column_bounds(bounds: Any, columns: int) -> tuple[Floats, Floats]:
    if bounds is None:
        bounds = (0, math.inf)
    try:
        pairs = np.asarray(bounds)
    except ValueError:
        raise ValueError("bounds must be one pair, or a pair for each variable") from None
    if pairs.size == 0:
        pairs = np.array((0, math.inf))
    if pairs.shape in ((2,), (1, 2), (2, 1)):
        pairs = pairs.reshape(1, 2)
    elif pairs.shape != (columns, 2):
        raise ValueError(f"bounds must be one pair or {columns}, but has the shape {pairs.shape}")
    pairs = _arguments.floats("bounds", pairs, none=(-math.inf, math.inf))
    pairs = np.where(np.isnan(pairs), (-math.inf, math.inf), pairs)  # an array of None holds NaN
    lower, upper = np.empty(columns), np.empty(columns)
    lower[:], upper[:] = pairs.T
    # As in SciPy, x >= inf or x <= -inf makes the problem infeasible.
    if (impossible := (lower == math.inf) | (upper == -math.inf)).any():
        lower[impossible], upper[impossible] = 1, 0
    lower[lower <= -NO_BOUND], upper[upper >= NO_BOUND] = -math.inf, math.inf
    return lower, upper


class _Problem:
    """The arguments as a model, whose rows are those of A_ub and then those of A_eq."""

    def __init__(
        self,
        c: Vector,
        A_ub: Matrix | None,
        b_ub: Vector | None,
        A_eq: Matrix | None,
        b_eq: Vector | None,
        bounds: Any,
    ) -> None:
        cost = _arguments.vector("c", c)
        if cost.size == 0:
            raise ValueError("c must have at least one entry")
        inequalities = _arguments.entries("A_ub", A_ub, cost.size)
        equalities = _arguments.entries("A_eq", A_eq, cost.size)
        limits = _arguments.vector("b_ub", b_ub, inequalities.rows)
        values = _arguments.vector("b_eq", b_eq, equalities.rows)
        self.inequalities = inequalities.rows
        self.matrix = inequalities.over(equalities)
        self.lower, self.upper = _column_bounds(bounds, cost.size)
        self.right_side = np.concatenate((limits, values))
        row_lower = np.concatenate((np.full(limits.size, -math.inf), values))
        row_upper = np.concatenate((np.where(limits < NO_BOUND, limits, math.inf), values))
        compressed = _core.compress(self.matrix.rows, cost.size, *self.matrix[1:])
        self.model = Model._wrap(
            _core.Model(cost, *compressed, self.lower, self.upper, row_lower, row_upper)
        )

    def split(self, by_row: Floats) -> tuple[Floats, Floats]:
        return by_row[: self.inequalities], by_row[self.inequalities :]

    def slacks(self, x: Floats) -> tuple[Floats, Floats]:
        return self.split(self.right_side - self.matrix.times(x))

    def answer(self, result: Result, method: str) -> dict[str, Any]:
        residuals: tuple[Floats | None, ...] = (None,) * 4
        marginals: tuple[Floats | None, ...] = (None,) * 4
        if (x := result.x) is not None:
            residuals = (*self.slacks(x), x - self.lower, self.upper - x)
        if result.row_duals is not None and (reduced := result.reduced_costs) is not None:
            marginals = (
                *self.split(result.row_duals),
                np.where((reduced > 0) & (self.lower > -math.inf), reduced, 0.0),
                np.where((reduced < 0) & (self.upper < math.inf), reduced, 0.0),
            )
        later_pivots = sum(phase.pivots for phase in result.phases if phase.name != "steepest")
        status, message = READINGS[result.status].linprog, READINGS[result.status].message
        parts = zip(("ineqlin", "eqlin", "lower", "upper"), residuals, marginals, strict=True)
        return {
            "message": f"{message} ({'; '.join(result.warnings)})" if result.warnings else message,
            "success": status == 0,
            "status": status,
            "fun": result.objective,
            "x": x,
            "nit": result.pivots if method == "simplex" else result.steps + later_pivots,
            "crossover_nit": 0,
            "slack": residuals[0],
            "con": residuals[1],
            **{name: {"residual": left, "marginals": price} for name, left, price in parts},
            "ray": result.ray,
            "farkas": result.farkas,
        }
