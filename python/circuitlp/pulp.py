"""A solver for PuLP: ``problem.solve(CircuitLP())``. It needs ``circuitlp[pulp]``."""

from __future__ import annotations

import copy
import inspect
import math
import re
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pulp
from scipy.sparse import coo_array

from . import Model, Result, solve
from ._guess import warm_start
from ._status import READINGS

__all__ = ["CircuitLP", "to_model"]

# PuLP 4's changes came one by one over its pre-releases, so each is looked for by itself.
RETURNS_STATS = hasattr(pulp.LpSolver, "buildStats")
HAS_HANDLES = hasattr(pulp.LpVariable, "id")  # many objects may stand for one variable
# PuLP's own options. A solve has no gap, and writes no files but the log.
PULP_OPTIONS = ("warmStart", "logPath", "threads", "gapRel", "gapAbs", "keepFiles", "timeMode")


class CircuitLP(pulp.LpSolver):  # type: ignore[misc]
    """Solves a linear program, and sets `varValue`, `dj`, `pi` and `slack`.

    Afterwards ``problem.solverModel`` is the `Result`, with any ray or proof of infeasibility.
    A value that a solve does not give becomes None. PuLP 4 cannot reset a value to None, so there
    an earlier value becomes NaN.

    Args:
        mip: Integer variables raise PulpSolverError, unless this is False: then they are relaxed.
        msg: Print the outcome.
        timeLimit: In seconds. A solve that stops early keeps its feasible point.
        warmStart: Start from the variables' values, with 0 for any that has none. If that point is
            not feasible, the solve starts from the nearest one that is. The method "hybrid" takes
            them as a guess instead, which is faster, unless it has a limit or a callback.
        logPath: Write the outcome to this file.
        options: More settings, as a dictionary or as texts such as "method=hybrid".
        settings: The options of `solve`, such as `threads`. `gapRel` and `gapAbs` change nothing:
            give `gap`. Those of other solvers are ignored, with a warning.
    """

    name = "CircuitLP"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        warmStart: bool = False,
        *,
        options: Mapping[str, Any] | Iterable[str] | None = None,
        **settings: Any,
    ) -> None:
        settings = {**_parsed(options or {}), **settings}
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, warmStart=warmStart, **settings)

    def available(self) -> bool:
        return True

    def copy(self) -> CircuitLP:
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def __copy__(self) -> CircuitLP:
        twin: CircuitLP = object.__new__(type(self))
        twin.__dict__.update(vars(self))
        twin.options, twin.optionsDict = copy.copy(self.options), dict(self.optionsDict)
        return twin

    def actualSolve(self, lp: Any, **settings: Any) -> Any:
        """The keywords of ``problem.solve`` are the constructor's, and hold for this call alone."""
        solver = copy.copy(self)
        solver.mip, solver.msg = settings.pop("mip", self.mip), settings.pop("msg", self.msg)
        if "timeLimit" in settings:
            settings["time_limit"] = settings.pop("timeLimit")
        listed = _parsed(settings.pop("options", None) or {})
        solver.optionsDict |= listed | _parsed(settings)
        return solver._solve_problem(lp)

    def _solve_problem(self, lp: Any) -> Any:
        began = pulp.apis.core.clocks() if RETURNS_STATS else None
        has_sets = lp.has_sos() if hasattr(lp, "has_sos") else lp.sos1 or lp.sos2
        if self.mip and (lp.isMIP() or has_sets):
            raise pulp.PulpSolverError(
                "circuitlp solves no integer programs: pass mip=False to solve the relaxation"
            )
        variables, constraints = lp.variables(), _constraints_of(lp)
        model = _model_of(lp, variables, constraints)
        lp.solverModel = result = self._solve(model, variables)
        _store(result, model, variables, constraints)
        lines = [f"circuitlp: {result.status} after {result.steps} steps", *result.warnings]
        if self.msg:
            print(*lines, sep="\n")
        if log := self.optionsDict.get("logPath"):
            Path(log).write_text("\n".join(lines) + "\n", errors="backslashreplace")

        reading = READINGS[result.status]
        if RETURNS_STATS:
            status = pulp.LpSolveStatus[reading.pulp_4]
            return self.buildStats(lp, status, result.feasible, start=began)
        status = getattr(pulp, f"LpStatus{reading.pulp_3}")
        found = (
            pulp.LpSolutionIntegerFeasible if result.feasible else pulp.LpSolutionNoSolutionFound
        )
        lp.assignStatus(status, None if reading.is_proved else found)
        return status

    def _solve(self, model: Model, variables: list[Any]) -> Result:
        options = {key: value for key, value in self.optionsDict.items() if key not in PULP_OPTIONS}
        options = {"time_limit": self.timeLimit, **options}
        if self.optionsDict.get("warmStart"):
            options |= warm_start([variable.varValue for variable in variables], options)
        return solve(model, threads=_threads(self.optionsDict.get("threads")), **options)


# For getSolver() and getSolverFromDict(), as PuLP has no public way to add a solver.
getattr(pulp.apis, "_all_solvers", []).append(CircuitLP)


def to_model(problem: Any) -> Model:
    """The problem in its own names, for `frontier` and `conflict`, which relax its integers."""
    return _model_of(problem, problem.variables(), _constraints_of(problem))


def _parsed(options: Mapping[str, Any] | Iterable[str]) -> dict[str, Any]:
    """Options meant for another solver are a UserWarning."""
    if isinstance(options, Mapping):
        settings = dict(options)
    else:
        settings = dict(map(_setting, [options] if isinstance(options, str) else options))
    known = {*PULP_OPTIONS, *inspect.signature(solve).parameters} - {"model"}
    if unknown := sorted(settings.keys() - known):
        warnings.warn(f"circuitlp ignores these options: {', '.join(unknown)}", stacklevel=3)
    return {key: value for key, value in settings.items() if key in known}


def _setting(text: str) -> tuple[str, Any]:
    key, value, *_ = *re.split(r"[\s=]+", text.strip().lstrip("-"), maxsplit=1), "true"
    try:
        return key.replace("-", "_"), float(value)
    except ValueError:
        return key.replace("-", "_"), {"true": True, "false": False}.get(value.lower(), value)


def _threads(setting: Any) -> int:
    """To other solvers, None, 0, -1 and "auto" leave the number open."""
    try:
        return max(1, int(float(setting)))
    except (TypeError, ValueError):
        return 1


def _constraints_of(lp: Any) -> list[Any]:
    return list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())


def _row_names(lp: Any, constraints: list[Any]) -> list[str]:
    """Before PuLP 4, only the problem knows the name that it made up for a constraint."""
    if HAS_HANDLES:
        return [constraint.name for constraint in constraints]
    return list(lp._constraints if hasattr(lp, "_constraints") else lp.constraints)


def _names(names: list[str]) -> list[str] | None:
    return names if len(set(names)) == len(names) else None


def _model_of(lp: Any, variables: list[Any], constraints: list[Any]) -> Model:
    def key(variable: Any) -> int:
        return int(variable.id) if HAS_HANDLES else id(variable)

    objective = pulp.lpSum([]) if lp.objective is None else lp.objective
    column_of = {key(variable): j for j, variable in enumerate(variables)}
    cost = [0.0] * len(variables)
    for variable, coefficient in objective.items():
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
        offset=objective.constant,
        name=str(lp.name),
        column_names=_names([variable.name for variable in variables]),
        row_names=_names(_row_names(lp, constraints)),
        integer=[variable.cat in (pulp.LpInteger, pulp.LpBinary) for variable in variables],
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
            if values is None and getattr(owner, attribute) is not None:
                setattr(owner, attribute, math.nan)  # PuLP 4 ignores None
