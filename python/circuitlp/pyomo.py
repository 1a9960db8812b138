"""A solver for Pyomo: importing this module registers ``SolverFactory("circuitlp")``.

It needs ``circuitlp[pyomo]``.
"""

from __future__ import annotations

import copy
import datetime
import math
import time
from collections.abc import Callable, Container, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.expr.visitor import identify_variables
from pyomo.core.kernel.base import ICategorizedObject
from pyomo.core.staleflag import StaleFlagManager
from pyomo.network import Port
from pyomo.repn import generate_standard_repn
from pyomo.repn.util import categorize_valid_components
from scipy.sparse import coo_array

from . import Model, Result, __version__, _core, solve
from ._arguments import Floats, floats
from ._guess import warm_start
from ._status import READINGS

__all__ = ["CircuitLP", "to_model"]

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
    """Solves a linear program, and gives values, duals, reduced costs and slacks.

    It heeds Pyomo's `time_limit`, `threads` and `tee`. `solver_options` are the options of `solve`.
    With ``warmstart=True`` it starts from the variables' values, or from the nearest feasible
    point. ``results.extra_info.result`` is the `Result`, with any ray or proof of infeasibility.

    What is given to one call holds for that call alone. A solve that stops at a limit keeps any
    feasible point. The suffix `slack` gets each constraint's nearer bound less its body. A variable
    whose coefficients are all 0 gets the allowed value that is nearest to its own, or to 0.

    Integer variables, nonlinear terms, SOS constraints, disjunctions and models of `pyomo.kernel`
    raise IncompatibleModelError. The transformation ``core.relax_integer_vars`` relaxes integers.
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
        timer = config.timer or HierarchicalTimer()
        timer.start("read")
        program = _program_of(model, is_named=config.symbolic_solver_labels)
        timer.stop("read")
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
        timer.start("solve")
        result = solve(program.model, **options)
        timer.stop("solve")

        results = _results_of(result, program)
        results.solution_loader = _Loader(model, program, result)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config = config
        results.timing_info.start_timestamp, results.timing_info.timer = began, timer
        results.timing_info.wall_time = time.perf_counter() - clock
        for stream in config.tee:
            stream.write(results.solver_log)
        if not READINGS[result.status].is_solved and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if not result.feasible:
                raise util.NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        return results


class _LegacyCircuitLP(LegacySolverWrapper, CircuitLP):  # type: ignore[misc]
    """What pyomo.environ.SolverFactory gives. As with its other solvers, a model with no solution
    is a termination condition and no exception."""

    _log_path: str | None = None

    def warm_start_capable(self) -> bool:
        return True

    def solve(self, model: Any, *arguments: Any, **settings: Any) -> Any:
        # Pyomo writes a call's settings into the solver, so each call gets a solver of its own.
        call = copy.copy(self)
        object.__setattr__(call, "config", self.config(preserve_implicit=True))
        call.config.warmstart = settings.pop("warmstart", self.config.warmstart)
        return LegacySolverWrapper.solve(call, model, *arguments, **settings)

    def _map_config(self, **settings: Any) -> None:
        # Suffixes are filled whenever the model declares them, and _solution_handler loads.
        settings.pop("suffixes", None)
        self._log_path = settings.pop("logfile", None)
        for key in settings.keys() & {"options", "solver_options"}:
            settings[key] = self.config.solver_options.value() | dict(settings[key])
        super()._map_config(**settings | {"load_solutions": False})

    def _solution_handler(
        self, load: bool, model: Any, results: Any, legacy_results: Any, solution: Any
    ) -> Any:
        if self._log_path is not None:
            Path(self._log_path).write_text(results.solver_log, errors="backslashreplace")
        loader = results.solution_loader
        legacy_results._smap_id = None
        legacy_results.timing_info = results.timing_info.value()
        if load:
            if loader.get_number_of_solutions():
                loader.load_vars()
            loader.load_import_suffixes()
        elif loader.get_number_of_solutions():
            _keep_for_later(loader, model, solution)
            legacy_results.solution.insert(solution)
            legacy_results._smap, legacy_results._smap_id = (
                solution.symbol_map,
                id(solution.symbol_map),
            )
        return legacy_results


def _keep_for_later(loader: _Loader, model: Any, solution: Any) -> None:
    """Fills in a solution of the older interface, for ``model.solutions.load_from``."""
    symbols = solution.symbol_map = SymbolMap(pyo.NumericLabeler("x"))
    suffixes = model.component_objects(pyo.Suffix, active=True)
    wanted = {suffix.local_name for suffix in suffixes if suffix.import_enabled()}
    for name, values in {"value": loader.get_vars(), **loader.suffix_values(wanted)}.items():
        entries = solution.variable if name in ("value", "rc") else solution.constraint
        for owner, value in values.items():
            entries.setdefault(symbols.getSymbol(owner), {})[name.capitalize()] = value


SolverFactory.register("circuitlp", doc="Steepest-descent circuit augmentation for LPs")(
    CircuitLP, _LegacyCircuitLP
)


def to_model(model: Any) -> Model:
    """The model in its own names, for `frontier` and `conflict`, which relax its integers.

    Every variable is a column, so that a plan may name it. What a fixed one adds to a row is in
    that row's bounds.
    """
    return _program_of(model, is_named=True, has_every_variable=True).model


class _Program(NamedTuple):
    model: Model
    variables: list[Any]
    constraints: list[Any]
    has_objective: bool
    idle: list[Any]  # variables that are no columns, as each of their coefficients is 0


def _linear(owner: Any, expression: Any) -> Any:
    terms = generate_standard_repn(expression, quadratic=False)
    if not terms.is_linear():
        raise util.IncompatibleModelError(
            f"circuitlp solves only linear programs, and {owner.name} is not linear"
        )
    return terms


def _require_linear_components(block: Any) -> None:
    if isinstance(block, ICategorizedObject):
        raise util.IncompatibleModelError(
            "circuitlp reads no models of pyomo.kernel: build a ConcreteModel of pyomo.environ"
        )
    if not block.is_constructed():
        raise ValueError(
            f"the model {block.name} is not constructed: solve what its create_instance() returns"
        )
    _, others = categorize_valid_components(block, active=True, valid=set(LINEAR_COMPONENTS))
    for kind, components in others.items():
        raise util.IncompatibleModelError(
            f"circuitlp solves only linear programs, and {components[0].name} is an active "
            f"{kind.__name__}"
        )


def _program_of(block: Any, is_named: bool, has_every_variable: bool = False) -> _Program:
    _require_linear_components(block)
    variables: list[Any] = []
    columns: dict[int, int] = {}

    def column_of(variable: Any) -> int:
        if (j := columns.setdefault(id(variable), len(variables))) == len(variables):
            variables.append(variable)
        return j

    if has_every_variable:
        for variable in block.component_data_objects(pyo.Var, active=True):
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
    idle = _idle_variables(block, columns, constraints + ([] if objective is None else [objective]))
    for variable in idle:
        if _resting_value(variable) is None:  # its bounds make the model infeasible
            column_of(variable)
    bounds = [(v.value, v.value) if v.fixed else v.bounds for v in variables]
    matrix = coo_array((values, (rows, places)), shape=(len(constraints), len(variables)))
    numbers: dict[str, Any] = {
        "cost": [cost.get(j, 0) for j in range(len(variables))],
        "offset": goal.constant,
        "row_lower": [lower for lower, _ in sides],
        "row_upper": [upper for _, upper in sides],
        "column_lower": [lower for lower, _ in bounds],
        "column_upper": [upper for _, upper in bounds],
    }
    try:
        model = Model(
            matrix=matrix,
            **numbers,
            sense="minimize" if objective is None or objective.is_minimizing() else "maximize",
            name=block.name or "",
            column_names=_names(variables) if is_named else None,
            row_names=_names(constraints) if is_named else None,
            integer=[variable.is_integer() for variable in variables],
        )
    except ValueError as error:
        raise _fault_by_name(numbers, matrix, variables, constraints) or error from None
    idle = [variable for variable in idle if id(variable) not in columns]
    return _Program(model, variables, constraints, objective is not None, idle)


def _fault_by_name(
    numbers: dict[str, Any], matrix: Any, variables: list[Any], constraints: list[Any]
) -> ValueError | None:
    """`Model` tells a bad number by its position, and the extension by the names that it has."""
    fields: dict[str, Any] = {
        key: floats(key, values, none=-math.inf if key.endswith("lower") else math.inf)
        for key, values in numbers.items()
    }
    entries = (matrix.row.astype(np.int32), matrix.col.astype(np.int32), matrix.data.astype(float))
    fields |= zip(
        ("start", "index", "value"),
        _core.compress(len(constraints), len(variables), *entries),
        strict=True,
    )
    fields["offset"] = fields["offset"].item()
    try:
        _core.Model(
            **fields, column_names=_names(variables) or (), row_names=_names(constraints) or ()
        )
    except ValueError as error:
        return error
    return None


def _idle_variables(block: Any, columns: Container[int], owners: list[Any]) -> list[Any]:
    """Those that stand in the owners' expressions, but are not among the columns."""
    every = block.model().component_data_objects(pyo.Var)
    if all(variable.fixed or id(variable) in columns for variable in every):
        return []  # as is usual, and a second pass over the expressions is slow
    found = (v for owner in owners for v in identify_variables(owner.expr, include_fixed=False))
    return list({id(v): v for v in found if id(v) not in columns}.values())


def _resting_value(variable: Any) -> float | None:
    """The allowed value that is nearest to the variable's own, or to 0. None if none is allowed."""
    lower, upper = floats("bounds", variable.bounds, none=[-math.inf, math.inf])
    value = variable.value if variable.value is not None and math.isfinite(variable.value) else 0
    if variable.is_integer():
        lower, value, upper = np.ceil(lower), round(value), np.floor(upper)
    return float(min(max(lower, value), upper)) if lower <= upper else None


def _names(components: list[Any]) -> list[str] | None:
    names = [component.name for component in components]
    return names if len(set(names)) == len(names) else None


def _results_of(result: Result, program: _Program) -> Any:
    results = Results()
    reading = READINGS[result.status]
    results.termination_condition = TerminationCondition[reading.pyomo]
    if result.feasible:
        results.solution_status = (
            SolutionStatus.optimal if reading.is_solved else SolutionStatus.feasible
        )
    if result.feasible and program.has_objective:
        no_bound = -math.inf if program.model.sense == "minimize" else math.inf
        results.incumbent_objective = result.objective
        bound = result.objective if result.status == "optimal" else result.bound
        results.objective_bound = no_bound if bound is None else bound
    lines = [f"circuitlp: {result.status} after {result.steps} steps", *result.warnings]
    results.solver_log = "\n".join(lines) + "\n"
    results.extra_info.declare("result", ConfigValue()).set_value(result)
    return results


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(self, block: Any, program: _Program, result: Result) -> None:
        self._pyomo_model, self._program, self._result = block, program, result
        self._resting = [_resting_value(variable) for variable in program.idle]

    def get_number_of_solutions(self) -> int:
        return int(self._result.feasible)

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if self._result.x is None:
            raise util.NoSolutionError()
        return self._by_variable(self._result.x, self._resting, vars_to_load)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        if self._result.row_duals is None:
            raise util.NoDualsError()
        return dict(_chosen(self._program.constraints, self._result.row_duals, cons_to_load))

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if self._result.reduced_costs is None:
            raise util.NoReducedCostsError()
        return self._by_variable(self._result.reduced_costs, [0] * len(self._resting), vars_to_load)

    def suffix_values(self, names: Container[str]) -> dict[str, Any]:
        """For each of these suffixes that the result can fill. Only an optimum has prices."""
        sources: dict[str, Callable[[], Any]] = {}
        if self._result.feasible:
            sources["slack"] = self._slacks
        if self._result.row_duals is not None:
            sources |= {"dual": self.get_duals, "rc": self.get_reduced_costs}
        return {name: source() for name, source in sources.items() if name in names}

    def load_import_suffixes(self) -> None:
        """Nothing is left from an earlier solve."""
        suffixes = self._collect_and_clear_import_suffixes()
        for name, values in self.suffix_values(suffixes).items():
            suffixes[name].update(values)

    def _slacks(self) -> Any:
        """Each constraint's nearer bound, less its body."""
        model, body = self._program.model, self._result.row_activities
        assert body is not None
        below, above = model.row_lower - body, model.row_upper - body
        return _chosen(self._program.constraints, np.where(-below < above, below, above), None)

    def _by_variable(self, values: Floats, of_idle: list[Any], wanted: Iterable[Any] | None) -> Any:
        variables = self._program.variables + self._program.idle
        return _chosen(variables, np.concatenate((values, of_idle)), wanted)


def _chosen(owners: list[Any], values: Floats, wanted: Iterable[Any] | None) -> Any:
    """One that is wanted but had no part in the solve is left out."""
    every = ComponentMap(zip(owners, values.tolist(), strict=True))
    return every if wanted is None else ComponentMap((k, every[k]) for k in wanted if k in every)
