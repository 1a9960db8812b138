"""A solver for CVXPY: ``problem.solve(solver=CircuitLP())``. It needs ``circuitlp[cvxpy]``."""

from __future__ import annotations

import time
from typing import Any, get_args

import cvxpy.settings as keys
import numpy as np
from cvxpy import Problem
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from . import Model, Result, Solver, solve
from ._arguments import Floats
from ._guess import may_stop, warm_start
from ._solve import DEFAULTS, Method, has_own_weights, native_options
from ._status import READINGS

__all__ = ["CircuitLP"]

METHOD_KEY = "circuitlp_method"
SIZE_KEY = "circuitlp_columns"
CITATION = """@misc{borgwardt2019steepest,
  author = {Borgwardt, Steffen and Viss, Charles},
  title = {An implementation of steepest-descent augmentation for linear programs},
  year = {2019},
  eprint = {1911.08636},
  archivePrefix = {arXiv}
}"""


class CircuitLP(ConicSolver):  # type: ignore[misc]
    """Solves any problem that CVXPY can reduce to a linear program.

    Give the options of `Solver`, and `callback`, here or to ``problem.solve``, which wins. A solve
    that stops early has the status "user_limit", and the values NaN if it has no feasible point.
    The dual values of an infeasible problem prove it so. With `warm_start`, a solve goes on from
    the last one, or from the variables' values if they have been set since.
    ``solver_stats.extra_stats`` is the `Result`.
    """

    BOUNDED_VARIABLES = True

    def __init__(self, **options: Any) -> None:
        super().__init__()
        native_options(None, {key: value for key, value in options.items() if key != "callback"})
        self._options = options

    # CVXPY keeps a problem's compiled form, and its warm start, for as long as the solver is equal.
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CircuitLP) or type(other) is not type(self):
            return NotImplemented
        both = (self._options, other._options)
        has_vector = any(_has_point(options) or has_own_weights(options) for options in both)
        return self is other or (not has_vector and self._options == other._options)

    def __hash__(self) -> int:
        return hash(self.name())

    def name(self) -> str:
        return "CIRCUITLP"

    def import_solver(self) -> None:
        """This module has imported it already."""

    def cite(self, data: dict[str, Any]) -> str:
        return CITATION

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[Any, Any]]:
        data, inverse_data = super().apply(problem)
        inverse_data[SIZE_KEY] = data[keys.C].size
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Result:
        options = {**self._options, **solver_opts}
        options.pop("use_quad_obj", None)
        if METHOD_KEY in options:
            options["method"] = options.pop(METHOD_KEY)
        model = _model_of(data, equalities=data[self.DIMS].zero)
        cache = {} if solver_cache is None else solver_cache
        last: _Last | None = cache.get(self.name())
        values = _values_of(data[keys.PARAM_PROB], model.columns)
        is_new = last is None or not last.goes_on_from(values, model, options)
        if warm_start and is_new and not _has_point(options):
            options |= _starting_at(values, model, options)
        callback = options.pop("callback", None)
        if warm_start and last is not None and last.fits(model):
            solver = last.solver
            solver.set_options(**{**DEFAULTS, **options})
            solver.set_cost(model.cost)
            solver.set_column_bounds(model.column_lower, model.column_upper)
            solver.set_row_bounds(model.row_lower, model.row_upper)
        else:
            kept = last.result if warm_start and last is not None else None
            if not _has_point(options):
                options["guess"] = kept
            last = cache[self.name()] = _Last(Solver(model, **options), model, kept)
        result = last.solver.solve(callback)
        last.values = values
        if result.feasible:
            last.result = result
        if verbose:
            summary = f"circuitlp: {result.status} after {result.steps} steps"
            print(summary, *result.warnings, sep="\n")
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        status = READINGS[solution.status].cvxpy
        statistics = {
            keys.SOLVE_TIME: solution.seconds.start + solution.seconds.descent,
            keys.NUM_ITERS: solution.steps,
            keys.EXTRA_STATS: solution,
        }
        multipliers = solution.farkas if status == keys.INFEASIBLE else solution.row_duals
        duals = None
        if multipliers is not None:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = utilities.get_dual_values(
                -multipliers, utilities.extract_dual_value, constraints
            )
        if status in keys.SOLUTION_PRESENT:
            x, value = solution.x, solution.objective
            if x is None or value is None:  # CVXPY has no status for a limit without a point
                x, value = np.full(inverse_data[SIZE_KEY], np.nan), np.nan
            primal = {inverse_data[self.VAR_ID]: x}
            return Solution(status, value + inverse_data[keys.OFFSET], primal, duals, statistics)
        failure = failure_solution(status, statistics)
        failure.dual_vars = duals or {}
        return failure


class _Last:
    """The solver of a problem's last solve. A copy or a pickle of the problem starts cold."""

    def __init__(self, solver: Solver, model: Model, result: Result | None) -> None:
        self.solver, self.matrix = solver, model.matrix
        self.result = result  # the last that had a point
        self.values = np.full(model.columns, np.nan)  # of the variables, before the last solve

    def goes_on_from(self, values: Floats, model: Model, options: dict[str, Any]) -> bool:
        """Whether the values are those that the last solve left, or those that it improved on."""
        if self.result is None or self.result.x is None or self.result.x.size != values.size:
            return False
        is_old = np.isnan(values) | (values == self.result.x)
        if not may_stop(options) or self.solver.model == model:
            is_old |= values == self.values
        return bool(is_old.all())

    def fits(self, model: Model) -> bool:
        matrix = model.matrix
        return bool(matrix.shape == self.matrix.shape and (matrix != self.matrix).nnz == 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()


def _has_point(options: dict[str, Any]) -> bool:
    return options.get("start") is not None or options.get("guess") is not None


def _values_of(program: Any, columns: int) -> Floats:
    """By column, with NaN for a variable that has no value."""
    values = np.full(columns, np.nan)
    for variable in program.variables:
        if variable.value is not None:
            first = program.var_id_to_col[variable.id]
            values[first : first + variable.size] = np.ravel(variable.value, order="F")
    return np.where(np.isfinite(values), values, np.nan)


def _starting_at(values: Floats, model: Model, options: dict[str, Any]) -> dict[str, Any]:
    """The options that start from the values. A solve that may be stopped must end no worse than
    they are, so the columns that CVXPY adds for an atom such as abs first get their best values."""
    is_unknown = np.isnan(values)
    if is_unknown.all():
        return {}
    if not may_stop(options):
        return {"guess": values}
    began, limit = time.perf_counter(), options.get("time_limit")
    if is_unknown.any():
        held = model.replace(
            column_lower=np.where(is_unknown, model.column_lower, values),
            column_upper=np.where(is_unknown, model.column_upper, values),
        )
        completed = solve(held, method="hybrid", time_limit=limit).x
        values = values if completed is None else completed
        if limit is not None:
            limit = max(0.0, limit - (time.perf_counter() - began))
    return warm_start(values.tolist(), options) | {"time_limit": limit}


def _model_of(data: dict[str, Any], equalities: int) -> Model:
    """CVXPY's form is A x + s = b, where s is 0 in the first rows and at least 0 in the others."""
    upper = data[keys.B]
    lower = np.where(np.arange(upper.size) < equalities, upper, -np.inf)
    return Model(
        data[keys.C],
        data[keys.A],
        row_lower=lower,
        row_upper=upper,
        column_lower=data[keys.PARAM_PROB].lower_bounds,
        column_upper=data[keys.PARAM_PROB].upper_bounds,
    )


def _claim_method(method: str) -> None:
    """CVXPY keeps the keyword `method` for solve functions that are registered with it."""

    def solve_by_method(problem: Any, solver: Any = None, *arguments: Any, **options: Any) -> Any:
        if not isinstance(solver, CircuitLP):
            raise ValueError(f"method={method!r} is circuitlp's, and needs solver=CircuitLP()")
        return problem.solve(solver, *arguments, **options, **{METHOD_KEY: method})

    if method not in Problem.REGISTERED_SOLVE_METHODS:
        Problem.register_solve(method, solve_by_method)


for _method in get_args(Method):
    _claim_method(_method)
