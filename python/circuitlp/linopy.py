"""A solver for linopy and PyPSA: ``optimize(solver_name="circuitlp")``.

Importing this module registers it. It needs ``circuitlp[linopy]``.
"""

from __future__ import annotations

import inspect
import itertools
import threading
import time
import warnings
from pathlib import Path
from typing import Any

import linopy
import numpy as np
from linopy import constants, solvers
from scipy.sparse import csr_array

from . import Model, Result, solve, write_basis, write_result
from ._arguments import Floats
from ._guess import Guess
from ._status import READINGS

__all__ = ["CircuitLP", "to_model"]

NAME = "circuitlp"
# PyPSA makes a new linopy model for each solve, so the last solve cannot be kept with the model.
_last = threading.local()


class CircuitLP(solvers.Solver):  # type: ignore[misc]
    """Solves a linear program in memory, whatever the `io_api`.

    The solver options are those of `circuitlp.solve`, and the method is "hybrid" unless they give
    another. Options of other solvers are ignored, with a warning.

    If the last model that this thread solved had the same variables, its result is the guess. That
    may change which of several optima is found, and ``guess=None`` starts afresh. `warmstart_fn`
    names a file to use instead, such as an earlier `basis_fn`.

    A solve that stops early has the status "ok" only if it has a feasible point, and its duals are
    then NaN, with a warning. ``model.solver.result`` is the `Result`.
    """

    display_name = NAME
    result: Result | None = None

    @classmethod
    def is_available(cls) -> bool:
        return True

    def _build_direct(self, **_: Any) -> None:
        if names := [*self.model.binaries, *self.model.integers]:
            raise ValueError(
                f"circuitlp solves no integer programs, but {names[0]} is integer: relax it, as "
                "PyPSA's linearized_unit_commitment does, or choose another solver"
            )
        matrices = self.model.matrices
        self._lp = _model_of(
            self.model,
            matrices,
            [f"x{label}" for label in matrices.vlabels.tolist()],
            [f"c{label}" for label in matrices.clabels.tolist()],
        )
        self.io_api, self.sense = "direct", self.model.sense
        self._cache_model_labels(self.model)

    def _build_file(self, problem_fn: Path | None = None, **_: Any) -> None:
        self._problem_fn = problem_fn  # which linopy has made, and removes
        self._build_direct()

    def _run_direct(
        self,
        solution_fn: Path | None = None,
        log_fn: Path | None = None,
        warmstart_fn: Path | None = None,
        basis_fn: Path | None = None,
        **_: Any,
    ) -> Any:
        options = _known({"method": "hybrid", **self.options})
        variables = [(name, variable.shape) for name, variable in self.model.variables.items()]
        known, guess = getattr(_last, "solve", ([], None))
        if options.get("start") is None:
            is_alike = variables[: len(known)] == known
            options.setdefault("guess", warmstart_fn or (guess if is_alike else None))
        began = time.perf_counter()
        self.result = result = solve(self._lp, **options)
        report = constants.SolverReport(
            runtime=time.perf_counter() - began, simplex_iterations=result.pivots
        )
        if result.feasible:
            _last.solve = variables, Guess.of(result)

        if basis_fn is not None and result.basis is not None:
            write_basis(basis_fn, self._lp, result)
        if solution_fn is not None:  # linopy names one only if files are wanted
            if self._problem_fn is not None:
                self.model.to_file(self._problem_fn)
            write_result(solution_fn, self._lp, result)
        lines = [f"circuitlp: {result.status} after {result.steps} steps", *result.warnings]
        if self.options.get("log_to_console"):
            print(*lines, sep="\n")
        if log_fn is not None:
            Path(log_fn).write_text("\n".join(lines) + "\n")
        # Without a `solver_model`, since PyPSA refuses to copy a network that has one.
        return self._make_result(*self._outcome(result), report=report)

    def _outcome(self, result: Result) -> tuple[Any, Any]:
        status = constants.Status.from_termination_condition(READINGS[result.status].linopy)
        status.legacy_status = result.status
        if status.is_ok and not result.feasible:
            status.status = constants.SolverStatus.aborted
        if not status.is_ok:
            return status, constants.Solution()
        if result.row_duals is None:
            warnings.warn(
                f"circuitlp ended as {result.status}, so it has no prices: "
                "any that PyPSA shows are 0, or of an earlier solve",
                stacklevel=5,
            )
        return status, constants.Solution(
            _by_label(result.x, self._vlabels, self._n_vars),
            _by_label(result.row_duals, self._clabels, self._n_cons),
            result.objective,
        )


def to_model(model: Any) -> Model:
    """A linopy model, such as PyPSA's ``network.model``, for `frontier` and `conflict`.

    It has names such as ``Generator-p[3,gas]``, the model's own units, and its integer columns.
    The columns are in the order of ``model.matrices.sol``, which is therefore a plan.
    """
    if not isinstance(model, linopy.Model):
        raise TypeError(f"model must be a linopy.Model, not {type(model).__name__}")
    unfit = {
        "a quadratic objective": model.is_quadratic,
        "semi-continuous variables": model.variables.semi_continuous,
        "SOS constraints": model.variables.sos,
        "indicator constraints": model.indicator_constraints,
    }
    for what, is_there in unfit.items():
        if is_there:
            raise ValueError(f"circuitlp solves only linear programs, but the model has {what}")
    matrices = model.matrices
    scaled = _model_of(
        model,
        matrices,
        _names(model.variables, matrices.vlabels),
        _names(model.constraints, matrices.clabels),
    )
    by_label = np.ones(model._cCounter + 1)  # the last is for the label -1, of what is masked
    for _, constraint in model.constraints.items():
        by_label[constraint.labels.values] = constraint.scaling.values
    by_row, by_column = by_label[matrices.clabels], matrices.var_scaling
    return scaled.replace(
        cost=scaled.cost * by_column / model.objective.scaling,
        matrix=scaled.matrix.multiply(by_column).multiply(1 / by_row[:, np.newaxis]),
        column_lower=scaled.column_lower / by_column,
        column_upper=scaled.column_upper / by_column,
        row_lower=scaled.row_lower / by_row,
        row_upper=scaled.row_upper / by_row,
        integer=matrices.vtypes != "C",
    )


def _model_of(
    model: Any, matrices: Any, column_names: list[str] | None, row_names: list[str] | None
) -> Model:
    """In the units that linopy gives a solver, which the model's `scaling` may have changed."""
    return Model(
        matrices.c,
        csr_array((0, matrices.c.size)) if matrices.A is None else matrices.A,
        row_lower=np.where(matrices.sense == "<", -np.inf, matrices.b),
        row_upper=np.where(matrices.sense == ">", np.inf, matrices.b),
        column_lower=matrices.lb,
        column_upper=matrices.ub,
        sense="maximize" if model.sense == "max" else "minimize",
        column_names=column_names,
        row_names=row_names,
    )


def _names(arrays: Any, labels: Any) -> list[str] | None:
    """Of linopy's variables or constraints, or None if two would be the same."""
    by_label: dict[int, str] = {}
    for name, array in arrays.items():
        grid = array.labels
        places = itertools.product(*(map(str, grid.get_index(axis)) for axis in grid.dims))
        names = (f"{name}[{','.join(place)}]" if place else name for place in places)
        by_label.update(zip(grid.values.ravel().tolist(), names, strict=True))
    found = [by_label[label] for label in labels.tolist()]
    return found if len(set(found)) == len(found) else None


def _by_label(values: Floats | None, labels: Any, size: int) -> Floats:
    spread = np.full(size, np.nan)
    if values is not None:
        spread[labels] = values
    return spread


def _known(options: dict[str, Any]) -> dict[str, Any]:
    known = inspect.signature(solve).parameters.keys() - {"model"}
    if unknown := sorted(options.keys() - known - {"log_to_console"}):
        warnings.warn(f"circuitlp ignores these options: {', '.join(unknown)}", stacklevel=5)
    return {name: value for name, value in options.items() if name in known}


def _register() -> None:
    """linopy has no public way to add a solver: it finds one by a member of a closed enum."""
    try:
        names, order = solvers.SolverName, solvers._SOLVER_PROBE_ORDER
        lists = (solvers.available_solvers.refresh, solvers.licensed_solvers.refresh)
        features = solvers.SolverFeature
        CircuitLP.features = frozenset({features.DIRECT_API, features.SOLUTION_FILE_NOT_NEEDED})
        for hook in ("_build_direct", "_build_file", "_run_direct", "_cache_model_labels"):
            getattr(solvers.Solver, hook)
        tables = (names._member_map_, names._value2member_map_, names._member_names_)
    except AttributeError as error:
        raise ImportError(
            f"circuitlp.linopy fits linopy 0.10, but not this linopy {linopy.__version__}: {error}"
        ) from None
    solvers.CircuitLP = CircuitLP
    if NAME not in order:
        member = object.__new__(names)
        member._name_, member._value_ = CircuitLP.__name__, NAME
        tables[0][member.name] = tables[1][NAME] = member
        tables[2].append(member.name)
        solvers._SOLVER_PROBE_ORDER = (*order, NAME)  # last, so that the default stays
    for refresh in lists:
        refresh()


_register()
