"""Solving a model all at once."""

from __future__ import annotations

import inspect
import math
import numbers
import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np

from . import _arguments, _core
from ._arguments import Floats, Point, signal_poll
from ._guess import Guess, GuessLike, arranged
from ._model import Model, file_name, native_model, warn_of, written
from ._names import Names
from ._plans import walk_weights
from ._records import Move, Result, Step, result_fields, to_step

Method: TypeAlias = Literal["steepest", "hybrid", "simplex"]
Oracle: TypeAlias = Literal["parametric", "dual", "primal", "interior", "cold"]
Directions: TypeAlias = Literal["circuit", "face"]
Weights: TypeAlias = Point | str | os.PathLike[str] | None
Rule: TypeAlias = (
    Literal["steepest", "ratio-greedy", "deepest", "dantzig"] | Callable[[Floats], Point | None]
)
Rows: TypeAlias = str | int | Iterable[str | int] | None
Callback: TypeAlias = Callable[[Step], object]
SPECIAL_NUMBERS: dict[str, Callable[[str, Any], float]] = {
    "time_limit": _arguments.seconds,
    "max_steps": _arguments.count,
    "threads": _arguments.threads,
}


class Options(TypedDict, total=False):
    """The keyword arguments that `Solver` and `solve_many` share with `solve`."""

    method: Method
    oracle: Oracle
    directions: Directions
    start: Point | None
    time_limit: float | None
    max_steps: int | None
    steepness: float
    repair: bool
    ranging: bool
    row_weight: float
    guess: GuessLike | None
    threads: int
    weights: Weights
    gap: float
    hold_integers: bool
    then: Rows
    rule: Rule


def require_known(options: Mapping[str, Any]) -> None:
    if unknown := sorted(options.keys() - Options.__optional_keys__):
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"there is no option {unknown[0]!r}: the options are {known}")


def native_options(
    model: Model | None, options: Mapping[str, Any], guess: Guess | None = None
) -> _core.Options:
    """The model is needed only for a start or own weights. `guess` is theirs, once arranged."""
    require_known(options)
    start = options.get("start")
    if start is not None and options.get("guess") is not None:
        raise ValueError("guess and start exclude each other")
    values = {
        name: _checked(name, value)
        for name, value in options.items()
        if name not in ("start", "guess", "weights", "then", "rule")
        and not (value is None and DEFAULTS[name] is None)
    }
    if start is not None and model is not None:
        values["start"] = model._point("start", start)
        values["exact_start"] = model._beyond_floats("start", start) or []
    if guess is not None:
        values["guess"] = guess.native()
    if not has_own_weights(options):
        values["weights"] = options.get("weights") or "paper"
    elif model is not None:
        values["own_weights"] = walk_weights(model, options["weights"])
    if not callable(rule := options.get("rule", "steepest")):
        values["rule"] = rule
    elif model is not None:
        values["own_rule"] = _native_rule(model, rule)
    if (rows := options.get("then")) is not None and model is not None:
        is_one = isinstance(rows, str) or not isinstance(rows, Iterable)
        values["then"] = [row_name(model, "then", row) for row in ([rows] if is_one else rows)]
    return _core.Options(values)


def row_name(model: Model, argument: str, row: object) -> str:
    """Of a row that is given by its name or its position."""
    if isinstance(row, str):
        return row
    if not isinstance(row, numbers.Integral) or isinstance(row, bool):
        raise TypeError(f"{argument} takes a row's name or position, not {type(row).__name__}")
    if not 0 <= int(row) < model.rows:
        raise ValueError(f"{argument} has the position {row}, but the model has {model.rows} rows")
    return model.row_names[int(row)]


def _native_rule(
    model: Model, rule: Callable[[Floats], Point | None]
) -> Callable[[Floats], Floats | None]:
    def direction_at(x: Floats) -> Floats | None:
        if (answer := rule(x)) is None:
            return None
        name = "the rule's direction"
        direction = answer.direction if isinstance(answer, Move) else answer
        return _arguments.vector(name, model._by_column(name, direction, False), x.size)

    return direction_at


def has_own_weights(options: Mapping[str, Any]) -> bool:
    weights = options.get("weights")
    return weights is not None and not (
        isinstance(weights, str) and weights in ("paper", "balanced")
    )


def _checked(name: str, value: Any) -> Any:
    """An option is a number, unless its default is a flag, or a word that the extension checks."""
    if isinstance(DEFAULTS[name], bool):
        return bool(value)
    if isinstance(DEFAULTS[name], str):
        return value
    return SPECIAL_NUMBERS.get(name, _arguments.number)(name, value)


def asks_to_stop(callback: Callable[[Any], object], state: object) -> bool:
    try:
        answer = callback(state)
    except StopIteration:
        return True
    # Not any true value, or `lambda step: file.write(...)` would stop the solve.
    return answer is True or answer is np.True_


def native_callback(
    callback: Callback | None, names: Names
) -> Callable[[dict[str, Any]], bool] | None:
    if callback is None:
        return None
    if not callable(callback):
        raise TypeError(f"callback must be callable, not {type(callback).__name__}")
    return lambda fields: asks_to_stop(callback, to_step(fields, names))


def run(
    model: Model,
    options: Mapping[str, Any],
    exact: bool,
    callback: Callback | None,
    poll: Callable[[], bool] | None,
    start_name: str = "the start",
    on_pivot: Callable[[Floats], bool] | None = None,
) -> Result:
    """`on_pivot` is for the method "simplex", in place of `callback`."""
    native = native_model(model)
    guess = arranged(model, options.get("guess"))
    settings = native_options(model, options, guess)
    names = model._given_names
    on_step = native_callback(callback, names)
    try:
        if on_pivot is None:
            fields = _core.solve(native, settings, bool(exact), on_step, poll)
        else:
            fields = _core.solve_by_pivots(native, settings, on_pivot, poll)
    except ValueError as error:
        if error.__traceback__ and error.__traceback__.tb_next:  # it came from the callback
            raise
        raise ValueError(re.sub("^the start", start_name, str(error))) from None
    return to_result(fields, names, guess.warnings if guess else ())


def to_result(fields: dict[str, Any], names: Names, earlier_warnings: tuple[str, ...]) -> Result:
    fields["warnings"][:0] = earlier_warnings
    return Result(**result_fields(fields, names))


def solve(
    model: Model,
    *,
    method: Method = "steepest",
    oracle: Oracle = "parametric",
    directions: Directions = "circuit",
    start: Point | None = None,
    time_limit: float | None = None,
    max_steps: int | None = None,
    steepness: float = 1,
    weights: Weights = "paper",
    row_weight: float = 1,
    repair: bool = False,
    ranging: bool = False,
    guess: GuessLike | None = None,
    threads: int = 1,
    gap: float = 0,
    hold_integers: bool = False,
    then: Rows = None,
    rule: Rule = "steepest",
    exact: bool = False,
    callback: Callback | None = None,
) -> Result:
    """Solve the model, without the GIL. The same model and options give the same walk.

    Args:
        model: The linear program.
        method: "steepest" takes steepest-descent steps alone, "hybrid" ends with the simplex
            method, and "simplex" takes no steps.
        oracle: How each direction is found. "parametric" is much the fastest.
        directions: With "face", equally steep circuits in a row make one step.
        start: Any feasible point, by position or by name. It is searched for if this is None.
        time_limit: In seconds, the search for a start included.
        max_steps: With 0, find a feasible point and stop there.
        steepness: Each step has at least this share of the best steepness. 0.5 is much faster.
        weights: Those of the walk's norm: "paper", or "balanced", which ignores the model's units.
            Or give your own, all positive, as in `frontier` or as the path of a file. One that is
            left out, or is NaN in a vector, keeps the paper's weight.
        row_weight: Multiplies the rows' weight in the walk's norm. 1 / 64 is often faster.
        repair: Move a start that is not feasible to the nearest point that is.
        ranging: Fill `Result.ranging`.
        guess: Any point, feasible or not, an earlier `Result`, or the path of a point, a result or
            a basis file. Names may be missing or extra, and NaN is a value that is not known. It
            changes the time, and never the status or the optimal value. It excludes `start`.
        threads: How many threads "hybrid" may use.
        gap: End as "within_gap" once the point is proved to be within this share of the optimum.
        hold_integers: Integer columns keep their values in `start`, which must be whole, and the
            rest is solved as an LP. No other whole values are tried.
        then: A row or a list of them, by name or position. Of all optima, find one with the least
            of the first; of all those, one with the least of the second; and so on.
        rule: How each circuit is chosen. "ratio-greedy" proves a bound at each step. "deepest"
            takes the most gain in one step, and "dantzig" the best cost in coprime integers; both
            need a small model. Or give a function from a point to a direction that is feasible and
            improves, or to None to give up.
        exact: Also prove `Step.circuit`, `Step.exact_x` and `Result.exact_objective` in fractions.
        callback: Called with each `Step`. It may return True or raise StopIteration to end the
            solve as "interrupted". Any other exception reaches the caller.

    Raises:
        ValueError: For a bad argument, such as a start that is not feasible. The outcome of the
            solve is never an exception, but `Result.status`.
    """
    options = {name: value for name, value in locals().items() if name in DEFAULTS}
    return run(model, options, exact, callback, signal_poll())


DEFAULTS = {
    name: inspect.signature(solve).parameters[name].default for name in Options.__annotations__
}


def write_basis(path: str | os.PathLike[str], model: Model, result: Result) -> None:
    """Write an optimal basis in the MPS basis format, or in HiGHS's if `path` ends in .highs.

    If `result` is not at a vertex, the basis is that of an optimal vertex near it. The file is
    written as by `write_model`. Raises ValueError unless `result` is an optimum of this model.
    """
    native = native_model(model)
    if not isinstance(result, Result):
        raise TypeError(f"result must be a circuitlp.Result, not {type(result).__name__}")
    if (basis := result.basis) is None:
        raise ValueError(f"the {type(result).__name__} has no basis: its status is {result.status}")
    if (basis.columns.size, basis.rows.size) != (model.columns, model.rows):
        raise ValueError("the result is not of this model")
    if not _core.is_of_a_vertex(native, basis._codes):
        if result.held is None:
            vertex = solve(model, method="hybrid", guess=result)
        else:
            vertex = solve(model, method="hybrid", start=result.x, hold_integers=True)
        if (basis := vertex.basis) is None:
            raise ValueError(f"the search for an optimal vertex ended as {vertex.status}")
    warn_of(written(lambda: _core.write_basis(file_name(path), native, basis._codes)))


def steepest_direction(
    model: Model,
    x: Point,
    *,
    oracle: Oracle = "parametric",
    exact: bool = False,
    weights: Weights = "paper",
) -> Move | None:
    """The steepest improving direction at the feasible point `x`, or None if `x` is optimal.

    Its `length` is that of the maximal step, and is infinite along a ray. A line in the polyhedron
    has ``||Bg||_1 = 0``, so it is given with the largest entry 1 and an infinite steepness. With
    `exact`, a direction that some bound stops also has its `circuit`, and its `exact_x` can be the
    next `x`. `weights` is as in `solve`.

    Raises ValueError if `x` is not feasible, and RuntimeError for a numerical failure.
    """
    native = native_model(model)
    steps: list[Step] = []

    def keep_and_stop(step: Step) -> bool:
        steps.append(step)
        return True

    model._point("x", x)  # so that an error names x
    options = Options(oracle=oracle, weights=weights, start=x)
    result = run(model, options, exact, keep_and_stop, signal_poll(), start_name="x")
    circuit, fractions = None, {}
    if steps:
        step = steps[0]
        fractions = {name: value for name, value in vars(step).items() if name.startswith("exact_")}
        g, length, steepness, circuit = step.direction, step.length, step.steepness, step.circuit
    elif result.ray is not None:
        parts = [part for part in (result.column_weights, result.row_weights) if part is not None]
        g, steepness = _core.normalize_ray(
            native, result.ray, np.concatenate(parts) if parts else None
        )
        length = math.inf
    elif result.status == "optimal":
        return None
    else:
        raise RuntimeError(f"no direction was found: {'; '.join(result.warnings)}")
    columns = np.arange(g.size, dtype=np.int32)
    return Move(length, steepness, None, g.size, columns, g, circuit or (), **fractions)
