"""A solver for CVXPY: ``problem.solve(solver=CircuitLP())``. It needs ``circuitlp[cvxpy]``."""

from __future__ import annotations

from typing import Any

import cvxpy.settings as keys
import numpy as np
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from . import Model, Result, Solver

__all__ = ["CircuitLP"]

STATUSES = {
    "optimal": keys.OPTIMAL,
    "infeasible": keys.INFEASIBLE,
    "unbounded": keys.UNBOUNDED,
    "numerical_failure": keys.SOLVER_ERROR,
}
CITATION = """@misc{borgwardt2019steepest,
  author = {Borgwardt, Steffen and Viss, Charles},
  title = {An implementation of steepest-descent augmentation for linear programs},
  year = {2019},
  eprint = {1911.08636},
  archivePrefix = {arXiv}
}"""


class CircuitLP(ConicSolver):  # type: ignore[misc]
    """Solves any problem that CVXPY can reduce to a linear program.

    Give `method`, `oracle`, `directions`, `time_limit`, `max_steps` and `callback` to
    ``problem.solve``. A solve that stops early at a feasible point has the status "user_limit". The
    dual values of an infeasible problem prove it so. With `warm_start`, a solve goes on from the
    last one if only costs and bounds have changed. ``solver_stats.extra_stats`` is the `Result`.
    """

    BOUNDED_VARIABLES = True

    def name(self) -> str:
        return "CIRCUITLP"

    def import_solver(self) -> None:
        """This module has imported it already."""

    def cite(self, data: dict[str, Any]) -> str:
        return CITATION

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Result:
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}
        callback = options.pop("callback", None)
        model = _model_of(data, equalities=data[self.DIMS].zero)
        cache = {} if solver_cache is None else solver_cache
        last: _Last | None = cache.get(self.name())
        if warm_start and last is not None and last.fits(model, options):
            solver = last.solver
            solver.set_cost(model.cost)
            solver.set_column_bounds(model.column_lower, model.column_upper)
            solver.set_row_bounds(model.row_lower, model.row_upper)
        else:
            solver = Solver(model, **options)
            cache[self.name()] = _Last(solver, model, options)
        result: Result = solver.solve(callback)
        if verbose:
            summary = f"circuitlp: {result.status} after {result.steps} steps"
            print(summary, *result.warnings, sep="\n")
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        stopped = keys.USER_LIMIT if solution.feasible else keys.SOLVER_ERROR
        status = STATUSES.get(solution.status, stopped)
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
            value = solution.objective + inverse_data[keys.OFFSET]
            return Solution(
                status, value, {inverse_data[self.VAR_ID]: solution.x}, duals, statistics
            )
        failure = failure_solution(status, statistics)
        failure.dual_vars = duals or {}
        return failure


class _Last:
    """The solver of a problem's last solve. A copy or a pickle of the problem starts cold."""

    def __init__(self, solver: Solver, model: Model, options: dict[str, Any]) -> None:
        self.solver, self.matrix, self.options = solver, model.matrix, options

    def fits(self, model: Model, options: dict[str, Any]) -> bool:
        if "start" in options or options != self.options:
            return False
        matrix = model.matrix
        return bool(matrix.shape == self.matrix.shape and (matrix != self.matrix).nnz == 0)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()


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
