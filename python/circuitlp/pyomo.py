"""A solver for Pyomo: importing this module registers ``SolverFactory("circuitlp")``.

It needs ``circuitlp[pyomo]``.
"""

from __future__ import annotations

import datetime
import math
import time
from collections.abc import Iterable
from typing import Any, NamedTuple

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core.staleflag import StaleFlagManager
from pyomo.network import Port
from pyomo.repn import generate_standard_repn
from pyomo.repn.util import categorize_valid_components
from scipy.sparse import coo_array

from . import Model, Result, __version__, solve
from ._arguments import Floats
from ._guess import warm_start

__all__ = ["CircuitLP", "to_model"]

TERMINATIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "step_limit": TerminationCondition.iterationLimit,
    "interrupted": TerminationCondition.interrupted,
    "numerical_failure": TerminationCondition.error,
}
LINEAR_COMPONENTS = {
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression),
    *(pyo.Set, pyo.RangeSet, pyo.Suffix, pyo.ExternalFunction, Port),
}


def _configuration() -> Any:
    config = SolverConfig()
    text = "Start from the variables' values, which need not be feasible or complete."
    config.declare("warmstart", ConfigValue(default=False, domain=Bool, description=text))
    return config


class CircuitLP(SolverBase):  # type: ignore[misc]
    """Solves a linear program, and gives values, duals and reduced costs.

    It heeds Pyomo's `time_limit`, `threads` and `tee`. `solver_options` are the options of `solve`.
    With ``warmstart=True`` it starts from the variables' values, or from the nearest feasible
    point. ``results.extra_info.result`` is the `Result`, with any ray or proof of infeasibility.
    """

    CONFIG = _configuration()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in __version__.split(".") if part.isdigit())

    def solve(self, model: Any, **settings: Any) -> Any:
        """Raises IncompatibleModelError unless the model is linear and has no integer variable."""
        began, clock = datetime.datetime.now(datetime.timezone.utc), time.perf_counter()
        config = self.config(value=settings, preserve_implicit=True)
        StaleFlagManager.mark_all_as_stale()
        program = _program_of(model, is_named=config.symbolic_solver_labels)
        for variable in program.variables:
            if not variable.is_continuous():
                raise util.IncompatibleModelError(
                    f"circuitlp solves no integer programs, and {variable.name} is not continuous: "
                    "apply the transformation core.relax_integer_vars to solve the relaxation"
                )
        options = {"time_limit": config.time_limit, "threads": config.threads or 1}
        options |= config.solver_options.value()
        if config.warmstart:
            options |= warm_start([variable.value for variable in program.variables], options)
        result = solve(program.model, **options)

        results = _results_of(result, program)
        results.solution_loader = _Loader(model, program, result)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config = config
        results.timing_info.start_timestamp = began
        results.timing_info.wall_time = time.perf_counter() - clock
        for stream in config.tee:
            stream.write(results.solver_log)
        if result.status != "optimal" and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if not result.feasible:
                raise util.NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        return results


class _LegacyCircuitLP(LegacySolverWrapper, CircuitLP):  # type: ignore[misc]
    """What pyomo.environ.SolverFactory gives. As with its other solvers, a model with no solution
    is a termination condition and no exception."""

    def warm_start_capable(self) -> bool:
        return True

    def solve(self, model: Any, *arguments: Any, **settings: Any) -> Any:
        kept = self.config.warmstart
        self.config.warmstart = settings.pop("warmstart", kept)
        try:
            return super().solve(model, *arguments, **settings)
        finally:
            self.config.warmstart = kept

    def _map_config(self, **settings: Any) -> None:
        # Suffixes are filled whenever the model declares them, and _solution_handler loads.
        settings.pop("suffixes", None)
        super()._map_config(**settings | {"load_solutions": False})

    def _solution_handler(self, load: bool, model: Any, results: Any, *legacy: Any) -> Any:
        if load and results.solution_loader.get_number_of_solutions():
            results.solution_loader.load_vars()
        return super()._solution_handler(load, model, results, *legacy)


SolverFactory.register("circuitlp", doc="Steepest-descent circuit augmentation for LPs")(
    CircuitLP, _LegacyCircuitLP
)


def to_model(model: Any) -> Model:
    """The model's linear relaxation in its own names, for `frontier` and `conflict`.

    Every variable is a column, so that a plan may name it. What a fixed one adds to a row is in
    that row's bounds.
    """
    return _program_of(model, True, model.component_data_objects(pyo.Var, active=True)).model


class _Program(NamedTuple):
    model: Model
    variables: list[Any]
    constraints: list[Any]
    has_objective: bool


def _linear(owner: Any, expression: Any) -> Any:
    terms = generate_standard_repn(expression, quadratic=False)
    if not terms.is_linear():
        raise util.IncompatibleModelError(
            f"circuitlp solves only linear programs, and {owner.name} is not linear"
        )
    return terms


def _program_of(block: Any, is_named: bool, first_variables: Iterable[Any] = ()) -> _Program:
    _, others = categorize_valid_components(block, active=True, valid=set(LINEAR_COMPONENTS))
    for kind, components in others.items():
        raise util.IncompatibleModelError(
            f"circuitlp solves only linear programs, and {components[0].name} is an active "
            f"{kind.__name__}"
        )
    variables: list[Any] = []
    columns: dict[int, int] = {}

    def column_of(variable: Any) -> int:
        if (j := columns.setdefault(id(variable), len(variables))) == len(variables):
            variables.append(variable)
        return j

    for variable in first_variables:
        column_of(variable)
    objective = util.get_objective(block)
    goal = _linear(objective, 0 if objective is None else objective.expr)
    cost = dict(zip(map(column_of, goal.linear_vars), goal.linear_coefs, strict=True))
    constraints = list(block.component_data_objects(pyo.Constraint, active=True))
    rows: list[int] = []
    places: list[int] = []
    values: list[float] = []
    sides = []
    for i, constraint in enumerate(constraints):
        lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
        terms = _linear(constraint, body)
        rows += [i] * len(terms.linear_vars)
        places += map(column_of, terms.linear_vars)
        values += map(float, terms.linear_coefs)
        sides.append([None if side is None else side - terms.constant for side in (lower, upper)])
    bounds = [(v.value, v.value) if v.fixed else v.bounds for v in variables]
    model = Model(
        [cost.get(j, 0) for j in range(len(variables))],
        coo_array((values, (rows, places)), shape=(len(constraints), len(variables))),
        row_lower=[lower for lower, _ in sides],
        row_upper=[upper for _, upper in sides],
        column_lower=[lower for lower, _ in bounds],
        column_upper=[upper for _, upper in bounds],
        sense="minimize" if objective is None or objective.is_minimizing() else "maximize",
        offset=goal.constant,
        name=block.name or "",
        column_names=_names(variables) if is_named else None,
        row_names=_names(constraints) if is_named else None,
    )
    return _Program(model, variables, constraints, objective is not None)


def _names(components: list[Any]) -> list[str] | None:
    names = [component.name for component in components]
    return names if len(set(names)) == len(names) else None


def _results_of(result: Result, program: _Program) -> Any:
    results = Results()
    results.termination_condition = TERMINATIONS[result.status]
    if result.feasible:
        is_optimal = result.status == "optimal"
        results.solution_status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
    if result.feasible and program.has_objective:
        no_bound = -math.inf if program.model.sense == "minimize" else math.inf
        results.incumbent_objective = result.objective
        results.objective_bound = result.objective if result.status == "optimal" else no_bound
    lines = [f"circuitlp: {result.status} after {result.steps} steps", *result.warnings]
    results.solver_log = "\n".join(lines) + "\n"
    results.extra_info.declare("result", ConfigValue()).set_value(result)
    return results


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(self, block: Any, program: _Program, result: Result) -> None:
        self._pyomo_model, self._program, self._result = block, program, result

    def get_number_of_solutions(self) -> int:
        return int(self._result.feasible)

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if self._result.x is None:
            raise util.NoSolutionError()
        return _chosen(self._program.variables, self._result.x, vars_to_load)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        if self._result.row_duals is None:
            raise util.NoDualsError()
        return dict(_chosen(self._program.constraints, self._result.row_duals, cons_to_load))

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if self._result.reduced_costs is None:
            raise util.NoReducedCostsError()
        return _chosen(self._program.variables, self._result.reduced_costs, vars_to_load)

    def load_import_suffixes(self) -> None:
        """With no optimum there are no prices, and none may be left from an earlier solve."""
        if self._result.status == "optimal":
            super().load_import_suffixes()
        else:
            self._collect_and_clear_import_suffixes()


def _chosen(owners: list[Any], values: Floats, wanted: Iterable[Any] | None) -> Any:
    """One that is wanted but had no part in the solve is left out."""
    every = ComponentMap(zip(owners, values.tolist(), strict=True))
    return every if wanted is None else ComponentMap((k, every[k]) for k in wanted if k in every)
