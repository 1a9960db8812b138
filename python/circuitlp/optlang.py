"""A solver for cobrapy and optlang: ``model.solver = circuitlp.optlang``.

It needs ``circuitlp[optlang]``. All the solves of a model share one warm `Solver`.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Mapping
from functools import partial
from types import MappingProxyType
from typing import Any, Literal

from optlang import interface, symbolics
from optlang.container import Container
from optlang.exceptions import ContainerAlreadyContains
from scipy.sparse import coo_array

from . import _arguments, _model
from ._keyed import OBJECTIVE, KeyedLp
from ._reactions import with_net_fluxes
from ._solve import has_own_weights, native_options
from ._status import READINGS

__all__ = ["Configuration", "Constraint", "Model", "Objective", "Variable", "to_model"]

SENSES: dict[str, Literal["minimize", "maximize"]] = {"min": "minimize", "max": "maximize"}
INFINITE = 1e30  # the size from which a bound is none


class Variable(interface.Variable):  # type: ignore[misc]
    """optlang's variable. Its `primal` and `dual` are NaN if the last solve gave none."""

    def __init__(self, name: str, lb: Any = None, ub: Any = None, *args: Any, **more: Any) -> None:
        super().__init__(name, lb, ub, *args, **more)
        _bounds(name, lb, ub)

    def _set_lb(self, value: Any) -> None:
        _bounds(self.name, value, None)
        interface.Variable.lb.fset(self, value)

    def _set_ub(self, value: Any) -> None:
        _bounds(self.name, None, value)
        interface.Variable.ub.fset(self, value)

    def _set_type(self, value: str) -> None:
        interface.Variable.type.fset(self, value)
        if self.problem is not None:
            self.problem._note(self)

    lb = interface.Variable.lb.setter(_set_lb)
    ub = interface.Variable.ub.setter(_set_ub)
    type = interface.Variable.type.setter(_set_type)

    def set_bounds(self, lb: Any, ub: Any) -> None:
        _bounds(self.name, lb, ub)
        super().set_bounds(lb, ub)

    @property
    def primal(self) -> float | None:
        return _value(self, "x")

    @property
    def dual(self) -> float | None:
        return _value(self, "reduced_costs")


class _Linear(interface.OptimizationExpression):  # type: ignore[misc]
    """While it is in a model, that holds its terms, and `_expression` is only a cache of them."""

    _expression: Any
    _constant = 0.0

    def _get_expression(self) -> Any:
        if self._expression is None:
            model = self.problem
            terms = model._lp.terms[model._key(self)].items()
            products = [symbolics.mul((symbolics.Real(c), model._members[j])) for j, c in terms]
            self._expression = symbolics.add(products) + (self._constant or 0)
        return self._expression

    def get_linear_coefficients(self, variables: Iterable[Any]) -> dict[Any, float]:
        model = self._model()
        terms = model._lp.terms[model._key(self)]
        return {variable: terms.get(model._column(variable), 0.0) for variable in variables}

    def set_linear_coefficients(self, coefficients: Mapping[Any, Any]) -> None:
        model = self._model()
        terms = {model._column(v): _coefficient(v, c) for v, c in coefficients.items()}
        model._lp.set_terms(model._key(self), terms)
        self._expression = None

    def _model(self) -> Any:
        if (model := self.problem) is not None:
            model.update()
        if self.problem is None:
            raise ValueError(f"the {type(self).__name__} {self.name} is not in a model")
        return model

    def _rewritten(self, expression: Any) -> Any:
        if self.problem is None:
            _parsed(expression)
        else:
            self._model()._write(self, expression)
        self._expression = expression
        return self

    def __iadd__(self, other: Any) -> Any:
        return self._rewritten(self.expression + other)

    def __isub__(self, other: Any) -> Any:
        return self._rewritten(self.expression - other)

    def __imul__(self, other: Any) -> Any:
        return self._rewritten(self.expression * other)

    def __itruediv__(self, other: Any) -> Any:
        return self._rewritten(self.expression / other)


class Constraint(_Linear, interface.Constraint):  # type: ignore[misc]
    """optlang's constraint, which must be linear. `primal` and `dual` are as a `Variable`'s."""

    _INDICATOR_CONSTRAINT_SUPPORT = False

    def __init__(self, expression: Any, *args: Any, **keywords: Any) -> None:
        super().__init__(expression, *args, **keywords)
        _parsed(self._expression)

    def _set_lb(self, value: Any) -> None:
        _bounds(getattr(self, "name", "a constraint"), value, None)
        interface.Constraint.lb.fset(self, value)
        if self.problem is not None:
            self.problem._note(self)

    def _set_ub(self, value: Any) -> None:
        _bounds(getattr(self, "name", "a constraint"), None, value)
        interface.Constraint.ub.fset(self, value)
        if self.problem is not None:
            self.problem._note(self)

    lb = interface.Constraint.lb.setter(_set_lb)
    ub = interface.Constraint.ub.setter(_set_ub)

    @property
    def primal(self) -> float | None:
        activity = _value(self, "row_activities")
        return None if activity is None else activity + self._constant

    @property
    def dual(self) -> float | None:
        return _value(self, "row_duals")


class Objective(_Linear, interface.Objective):  # type: ignore[misc]
    """optlang's objective, which must be linear. Its `value` is NaN without a feasible point."""

    def __init__(self, expression: Any, *args: Any, **keywords: Any) -> None:
        super().__init__(expression, *args, **keywords)
        self.direction = self._direction
        _parsed(self._expression)

    @property
    def value(self) -> float | None:
        if self.problem is None or (result := self.problem._lp.result) is None:
            return None
        return math.nan if result.objective is None else float(result.objective + self._constant)


class Configuration(interface.MathematicalProgrammingConfiguration):  # type: ignore[misc]
    """The settings of a model, which its copies and pickles keep.

    Attributes:
        options: Those of `circuitlp.solve` that name no rows or columns. The method is "hybrid"
            unless they give another. To change them, assign a new dictionary.
        timeout: The time limit of each solve, in seconds.
        verbosity: If it is above 0, the outcome of each solve is printed.
        presolve, tolerances: Kept for cobrapy and for the next solver. They change no solve.
    """

    presolve: Any = False
    verbosity = 0

    def __init__(self, problem: Any = None, **settings: Any) -> None:
        self._tolerances = {"feasibility": 1e-7, "integrality": 1e-7, "optimality": 1e-7}
        super().__init__(problem)
        self._tolerances |= settings.get("tolerances", {})
        self.presolve = settings.get("presolve", False)
        self.verbosity = settings.get("verbosity", 0)
        self.timeout = settings.get("timeout")
        self.options = settings.get("options", {})

    @classmethod
    def clone(cls, config: Any, problem: Any = None, **_: Any) -> Configuration:
        return cls(problem, **_settings(config))

    @property
    def timeout(self) -> float | None:
        return self._timeout

    @timeout.setter
    def timeout(self, seconds: float | None) -> None:
        if seconds is not None:
            _arguments.seconds("timeout", seconds)
        self._timeout = seconds

    @property
    def options(self) -> Mapping[str, Any]:
        return MappingProxyType(self._options)

    @options.setter
    def options(self, options: Mapping[str, Any]) -> None:
        names_any = any(options.get(key) is not None for key in ("start", "guess", "then"))
        if names_any or has_own_weights(options) or callable(options.get("rule")):
            raise ValueError("options that name rows or columns need the model from to_model")
        native_options(None, {"method": "hybrid", **options})
        self._options = {"method": "hybrid", **options}

    def _tolerance_functions(self) -> dict[str, Any]:
        kept = self._tolerances
        return {name: (partial(kept.get, name), partial(kept.__setitem__, name)) for name in kept}

    def __getstate__(self) -> dict[str, Any]:
        return _settings(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        Configuration.__init__(self, **state)


class Model(interface.Model):  # type: ignore[misc]
    """optlang's model. Each solve goes on from the last, and so does the first solve of a copy.

    `optimize` raises ValueError if a variable is integer or binary.
    """

    _objective: Objective
    _variables: Any
    _constraints: Any

    def _initialize_problem(self) -> None:
        self._lp = KeyedLp()
        self._members: dict[int, Any] = {}  # the variables and the constraints, by key
        self._keys: dict[int, int] = {}  # by their id, since symbols may be equal by name alone
        self._integers: set[int] = set()

    @property
    def objective(self) -> Objective:
        return self._objective

    @objective.setter
    def objective(self, value: Any) -> None:
        self.update()
        if not isinstance(value, Objective) or value.problem not in (None, self):
            value = Objective(value.expression, name=value.name, direction=value.direction)
        self._objective._get_expression()  # which it keeps when it leaves
        self._write(value, value.expression)
        self._objective.problem = None
        self._objective, value.problem = value, self

    @property
    def is_integer(self) -> bool:
        self.update()
        return bool(self._integers)

    def optimize(self) -> str:
        # Not optlang's SolverError, which cobrapy's deletions would report as no growth.
        if self.is_integer:
            first = self._members[min(self._integers)]
            raise ValueError(
                f"circuitlp solves no integer programs, but {first.name} is {first.type}: "
                "choose another solver for this analysis"
            )
        self._status = None
        options = {"time_limit": self.configuration.timeout, **self.configuration.options}
        result = self._lp.solve(SENSES[self._objective.direction], options)
        if self.configuration.verbosity > 0:
            summary = f"circuitlp: {result.status} after {result.steps} steps"
            print(summary, *result.warnings, sep="\n")
        self._status = status = READINGS[result.status].optlang
        return status

    def _get_primal_values(self) -> list[float]:
        return self._lp.values("x", self._lp.columns)

    def _get_reduced_costs(self) -> list[float]:
        return self._lp.values("reduced_costs", self._lp.columns)

    def _get_shadow_prices(self) -> list[float]:
        return self._lp.values("row_duals", self._lp.rows)

    def _key(self, member: Any) -> int:
        return OBJECTIVE if isinstance(member, Objective) else self._keys[id(member)]

    def _column(self, variable: Any) -> int:
        if (own := self._variables.get(variable.name)) is None:
            raise ValueError(f"the variable {variable.name} is not in the model")
        return self._keys[id(own)]

    def _note(self, member: Any) -> None:
        """Passes on its bounds and its type, if it has joined the model."""
        if (key := self._keys.get(id(member))) is None:
            return
        lower, upper = _bounds(member.name, member.lb, member.ub)
        constant = member._constant if isinstance(member, Constraint) else 0
        self._lp.set_bounds(key, (lower - constant, upper - constant))
        is_integer = isinstance(member, Variable) and member.type != "continuous"
        (self._integers.add if is_integer else self._integers.discard)(key)

    def _set_variable_bounds_on_problem(self, var_lb: list[Any], var_ub: list[Any]) -> None:
        for variable, _ in var_lb + var_ub:
            self._note(variable)

    def _write(self, linear: Any, expression: Any, by_name: bool = False) -> None:
        """Gives a constraint or the objective these terms, and adds the variables that are new."""
        constant, terms = _parsed(expression)
        new = [
            variable
            for variable, _ in terms
            if variable.name not in self._variables or not (by_name or variable.problem is self)
        ]
        self._add_variables(sorted(new, key=lambda variable: variable.name))
        key = self._key(linear)
        cleared = dict.fromkeys(self._lp.terms[key], 0.0)
        self._lp.set_terms(key, cleared | {self._column(v): c for v, c in terms})
        linear._constant = constant
        self._note(linear)

    def _join(self, member: Any, key: int) -> None:
        self._members[key], self._keys[id(member)], member.problem = member, key, self
        if isinstance(member, Constraint):
            self._constraints.append(member)
        else:
            self._variables.append(member)
            self._variables_to_constraints_mapping[member.name] = set()  # optlang renames this

    def _add_variables(self, variables: list[Any]) -> None:
        for variable in variables:
            if not isinstance(variable, Variable):
                raise TypeError(f"{variable.name} is not a circuitlp.optlang.Variable")
            _require_new(variable, self._variables)
            self._join(variable, self._lp.add(False, (0, 0)))
            self._note(variable)

    def _add_constraints(self, constraints: list[Any], sloppy: bool = False) -> None:
        for constraint in constraints:
            _require_new(constraint, self._constraints)
            expression = constraint.expression
            self._join(constraint, self._lp.add(True, (0, 0)))
            self._write(constraint, expression, by_name=sloppy)

    def _leave(self, members: list[Any], container: Any) -> tuple[set[int], Any]:
        """Returns their keys, and the container without them."""
        for member in members:
            if id(member) not in self._keys:
                raise LookupError(f"{member.name} is not in the model")
        keys = {self._keys[id(member)] for member in members}
        for key in keys:
            member = self._members[key]
            if isinstance(member, Constraint):
                member._get_expression()  # which it keeps when it leaves
            else:
                del self._variables_to_constraints_mapping[member.name]
            del self._members[key], self._keys[id(member)]
            member.problem = None
        return keys, Container(member for member in container if id(member) in self._keys)

    def _remove_variables(self, variables: list[Any]) -> None:
        keys, self._variables = self._leave(variables, self._variables)
        self._integers -= keys
        for row in self._lp.remove_columns(keys):
            (self._objective if row == OBJECTIVE else self._members[row])._expression = None

    def _remove_constraints(self, constraints: list[Any]) -> None:
        keys, self._constraints = self._leave(constraints, self._constraints)
        self._lp.remove_rows(keys)

    def __copy__(self) -> Model:
        return copy.deepcopy(self)

    def __getstate__(self) -> dict[str, Any]:
        objective = self._objective
        return {
            "name": self.name,
            "variables": [(v.name, v.lb, v.ub, v.type) for v in self.variables],
            "constraints": [(c.name, c.lb, c.ub, c._constant) for c in self.constraints],
            "objective": (objective.name, objective.direction, objective._constant),
            "lp": self._lp,
            "status": self._status,
            "configuration": _settings(self.configuration),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__init__(name=state["name"])
        self._lp, self._status = state["lp"], state["status"]
        self.configuration = Configuration(self, **state["configuration"])
        for key, (name, lb, ub, kind) in zip(self._lp.columns, state["variables"], strict=True):
            self._join(Variable(name, lb, ub, kind), key)
            if kind != "continuous":
                self._integers.add(key)
        for key, (name, lb, ub, constant) in zip(self._lp.rows, state["constraints"], strict=True):
            constraint = Constraint(symbolics.Zero, lb, ub, name=name, sloppy=True)
            constraint._expression, constraint._constant = None, constant
            self._join(constraint, key)
        objective = self._objective
        objective.name, objective.direction, objective._constant = state["objective"]
        objective._expression = None


def to_model(model: Any) -> _model.Model:
    """A model of cobrapy or of optlang, with any solver, in its own names.

    Each of cobrapy's reactions is one column, its net flux. So ``solution.fluxes`` is a plan for
    `frontier`, and the circuits at 0 are the flux modes. If a constraint or the objective counts
    the two directions of a reaction apart, as pFBA does, this raises ValueError.
    """
    if hasattr(model, "reactions"):
        return with_net_fluxes(to_model(model.solver), model.reactions)
    if not isinstance(model, interface.Model):
        raise TypeError(f"model must be of cobrapy or of optlang, not {type(model).__name__}")
    variables, constraints = list(model.variables), list(model.constraints)
    places = {variable.name: j for j, variable in enumerate(variables)}
    offset, terms = _parsed(model.objective.expression)
    cost = {variable.name: coefficient for variable, coefficient in terms}
    rows, columns, values, row_lower, row_upper = [], [], [], [], []
    for i, constraint in enumerate(constraints):
        if constraint.indicator_variable is not None:
            raise ValueError(f"circuitlp solves only linear programs: {constraint} is not linear")
        constant, terms = _parsed(constraint.expression)
        rows += [i] * len(terms)
        columns += [places[variable.name] for variable, _ in terms]
        values += [coefficient for _, coefficient in terms]
        lower, upper = _bounds(constraint.name, constraint.lb, constraint.ub)
        row_lower.append(lower - constant)
        row_upper.append(upper - constant)
    bounds = [_bounds(variable.name, variable.lb, variable.ub) for variable in variables]
    return _model.Model(
        [cost.get(name, 0.0) for name in places],
        coo_array((values, (rows, columns)), shape=(len(constraints), len(variables))),
        row_lower=row_lower,
        row_upper=row_upper,
        column_lower=[lower for lower, _ in bounds],
        column_upper=[upper for _, upper in bounds],
        sense=SENSES[model.objective.direction],
        offset=offset,
        name=str(model.name or ""),
        column_names=places,
        row_names=[constraint.name for constraint in constraints],
        integer=[variable.type != "continuous" for variable in variables],
    )


def _parsed(expression: Any) -> tuple[float, list[tuple[Any, float]]]:
    """The constant, and each variable with its coefficient."""
    expression = symbolics.sympify(expression)
    parts = expression.as_coefficients_dict()
    if not all(part.is_Symbol or part.is_Number for part in parts):
        parts = expression.expand().as_coefficients_dict()
    constant, terms = 0.0, []
    for part, factor in parts.items():
        if part.is_Symbol:
            terms.append((part, _coefficient(part, factor)))
        elif part.is_Number and math.isfinite(number := float(part * factor)):
            constant += number
        else:
            raise ValueError(
                f"circuitlp solves only linear programs, and cannot take the term {part * factor}"
            )
    return constant, terms


def _coefficient(variable: Any, value: Any) -> float:
    if not math.isfinite(number := float(value)):
        raise ValueError(f"the coefficient of {variable.name} cannot be {value}")
    return number


def _bounds(name: str, lb: Any, ub: Any) -> tuple[float, float]:
    try:
        lower, upper = -math.inf if lb is None else float(lb), math.inf if ub is None else float(ub)
    except ValueError:
        raise TypeError(f"the bounds of {name} must be numbers or None") from None
    if not lower < INFINITE:
        raise ValueError(f"the lower bound of {name} cannot be {lb}")
    if not upper > -INFINITE:
        raise ValueError(f"the upper bound of {name} cannot be {ub}")
    return lower, upper


def _require_new(member: Any, container: Any) -> None:
    if member.name in container:
        kind = type(member).__name__.lower()
        raise ContainerAlreadyContains(f"the model already has a {kind} named {member.name}")


def _value(member: Any, vector: str) -> float | None:
    if (model := member.problem) is None or model._lp.result is None:
        return None
    return float(model._lp.values(vector, [model._keys.get(id(member))])[0])


def _settings(configuration: Any) -> dict[str, Any]:
    """Those of any solver's configuration that `Configuration` has too."""
    settings = {name: getattr(configuration, name) for name in ("presolve", "verbosity", "timeout")}
    options = configuration.options if isinstance(configuration, Configuration) else {}
    return {**settings, "options": dict(options), "tolerances": configuration.tolerances.to_dict()}
