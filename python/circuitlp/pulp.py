"""A solver for PuLP: ``problem.solve(CircuitLP())``. It needs ``circuitlp[pulp]``."""

from __future__ import annotations

import warnings
from typing import Any

import pulp
from scipy.sparse import coo_array

from . import Model, Result, solve

__all__ = ["CircuitLP"]

IS_PULP_4 = hasattr(pulp.LpSolver, "buildStats")
PULP_4_STATUSES = {
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "time_limit": "TimeLimit",
    "step_limit": "IterationLimit",
    "interrupted": "Interrupted",
    "numerical_failure": "NumericalError",
}
PULP_3_STATUSES = {
    "optimal": "LpStatusOptimal",
    "infeasible": "LpStatusInfeasible",
    "unbounded": "LpStatusUnbounded",
    "numerical_failure": "LpStatusUndefined",
}


class CircuitLP(pulp.LpSolver):  # type: ignore[misc]
    """Solves a linear program, and sets `varValue`, `dj`, `pi` and `slack`.

    Afterwards ``problem.solverModel`` is the `Result`, with any ray or proof of infeasibility.

    Args:
        mip: Integer variables raise PulpSolverError, unless this is False: then they are relaxed.
        msg: Print the outcome.
        timeLimit: In seconds. A solve that stops early keeps its feasible point.
        warmStart: Start from the variables' values, with 0 for any that has none. If that point is
            not feasible, a UserWarning says so and a feasible one is searched for.
        options: `method`, `oracle`, `directions`, `max_steps` and `callback`, as in `solve`.
    """

    name = "CircuitLP"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        warmStart: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, warmStart=warmStart, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> CircuitLP:
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> Any:
        began = pulp.apis.core.clocks() if IS_PULP_4 else None
        has_sets = lp.has_sos() if IS_PULP_4 else lp.sos1 or lp.sos2
        if self.mip and (lp.isMIP() or has_sets):
            raise pulp.PulpSolverError(
                "circuitlp solves no integer programs: pass mip=False to solve the relaxation"
            )
        variables = lp.variables()
        constraints = lp.constraints() if callable(lp.constraints) else [*lp.constraints.values()]
        model = _model_of(lp, variables, constraints)
        lp.solverModel = result = self._solve(model, variables)
        _store(result, model, variables, constraints)
        if self.msg:
            summary = f"circuitlp: {result.status} after {result.steps} steps"
            print(summary, *result.warnings, sep="\n")

        if IS_PULP_4:
            status = pulp.LpSolveStatus[PULP_4_STATUSES[result.status]]
            return self.buildStats(lp, status, result.feasible, start=began)
        status = getattr(pulp, PULP_3_STATUSES.get(result.status, "LpStatusNotSolved"))
        stopped_at_a_point = status == pulp.LpStatusNotSolved and result.feasible
        lp.assignStatus(status, pulp.LpSolutionIntegerFeasible if stopped_at_a_point else None)
        return status

    def _solve(self, model: Model, variables: list[Any]) -> Result:
        options = {"time_limit": self.timeLimit, **self.optionsDict}
        if options.pop("warmStart", False):
            try:
                values = [variable.varValue or 0 for variable in variables]
                options["start"] = solve(model, start=values, max_steps=0).x
            except ValueError as error:
                warnings.warn(f"warmStart is ignored: {error}", stacklevel=2)
        return solve(model, **options)


def _model_of(lp: Any, variables: list[Any], constraints: list[Any]) -> Model:
    def key(variable: Any) -> int:
        return int(variable.id) if IS_PULP_4 else id(variable)

    column_of = {key(variable): j for j, variable in enumerate(variables)}
    cost = [0.0] * len(variables)
    for variable, coefficient in lp.objective.items():
        cost[column_of[key(variable)]] = coefficient
    rows, columns, values = [], [], []
    for i, constraint in enumerate(constraints):
        for variable, coefficient in constraint.items():
            rows.append(i)
            columns.append(column_of[key(variable)])
            values.append(float(coefficient))
    return Model(
        cost,
        coo_array((values, (rows, columns)), shape=(len(constraints), len(variables))),
        row_lower=[constraint.getLb() for constraint in constraints],
        row_upper=[constraint.getUb() for constraint in constraints],
        column_lower=[variable.lowBound for variable in variables],
        column_upper=[variable.upBound for variable in variables],
        sense="maximize" if lp.sense == pulp.LpMaximize else "minimize",
        offset=lp.objective.constant,
    )


def _store(result: Result, model: Model, variables: list[Any], constraints: list[Any]) -> None:
    """Whatever the result lacks becomes None, so that nothing is left from an earlier solve."""
    slacks = None
    if result.x is not None:
        slacks = [-constraint.constant for constraint in constraints] - model.matrix @ result.x
    for owners, attribute, values in (
        (variables, "varValue", result.x),
        (variables, "dj", result.reduced_costs),
        (constraints, "pi", result.row_duals),
        (constraints, "slack", slacks),
    ):
        for k, owner in enumerate(owners):
            setattr(owner, attribute, None if values is None else float(values[k]))
