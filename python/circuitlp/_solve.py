"""Solving: all at once, a step at a time, and again after a change."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

import numpy as np

from . import _arguments, _core
from ._arguments import Point, Vector, signal_poll
from ._model import Model, native_model
from ._records import Move, Result, Step, to_result, to_step

if TYPE_CHECKING:
    from typing_extensions import Unpack

Method: TypeAlias = Literal["steepest", "hybrid", "simplex"]
Oracle: TypeAlias = Literal["parametric", "dual", "primal", "interior", "cold"]
Directions: TypeAlias = Literal["circuit", "face"]
Callback: TypeAlias = Callable[[Step], object]


class Options(TypedDict, total=False):
    """The keyword arguments that `Solver` and `solve_many` share with `solve`."""

    method: Method
    oracle: Oracle
    directions: Directions
    start: Point | None
    time_limit: float | None
    max_steps: int | None
    steepness: float


def require_known(options: Mapping[str, Any]) -> None:
    if unknown := sorted(options.keys() - Options.__optional_keys__):
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"there is no option {unknown[0]!r}: the options are {known}")


def native_options(model: Model, options: Mapping[str, Any]) -> _core.Options:
    require_known(options)
    start = options.get("start")
    return _core.Options(
        options.get("method", "steepest"),
        options.get("oracle", "parametric"),
        options.get("directions", "circuit"),
        None if start is None else model._point("start", start),
        _arguments.seconds("time_limit", options.get("time_limit")),
        _arguments.count("max_steps", options.get("max_steps")),
        _arguments.number("steepness", options.get("steepness", 1)),
    )


def native_callback(callback: Callback | None) -> Callable[[dict[str, Any]], bool] | None:
    if callback is None:
        return None
    if not callable(callback):
        raise TypeError(f"callback must be callable, not {type(callback).__name__}")

    def should_stop(fields: dict[str, Any]) -> bool:
        try:
            answer = callback(to_step(fields))
        except StopIteration:
            return True
        # Not any true value, or `lambda step: file.write(...)` would stop the solve.
        return answer is True or answer is np.True_

    return should_stop


def run(
    model: Model,
    options: Mapping[str, Any],
    exact: bool,
    callback: Callback | None,
    poll: Callable[[], bool] | None,
    start_name: str = "the start",
) -> Result:
    native = native_model(model)
    settings = native_options(model, options)
    try:
        fields = _core.solve(native, settings, bool(exact), native_callback(callback), poll)
    except ValueError as error:
        if error.__traceback__ and error.__traceback__.tb_next:  # it came from the callback
            raise
        raise ValueError(re.sub("^the start", start_name, str(error))) from None
    return to_result(fields)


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
        exact: Also prove `Step.circuit` and `Result.exact_objective` in rational arithmetic.
        callback: Called with each `Step`. It may return True or raise StopIteration to end the
            solve as "interrupted". Any other exception reaches the caller.

    Raises:
        ValueError: For a bad argument, such as a start that is not feasible. The outcome of the
            solve is never an exception, but `Result.status`.
    """
    options = Options(
        method=method,
        oracle=oracle,
        directions=directions,
        start=start,
        time_limit=time_limit,
        max_steps=max_steps,
        steepness=steepness,
    )
    return run(model, options, exact, callback, signal_poll())


def steepest_direction(
    model: Model, x: Point, *, oracle: Oracle = "parametric", exact: bool = False
) -> Move | None:
    """The steepest improving direction at the feasible point `x`, or None if `x` is optimal.

    Its `length` is that of the maximal step, and is infinite along a ray. A line in the polyhedron
    has ``||Bg||_1 = 0``, so it is given with the largest entry 1 and an infinite steepness. With
    `exact`, a direction that some bound stops also has its `circuit`.

    Raises ValueError if `x` is not feasible, and RuntimeError for a numerical failure.
    """
    native = native_model(model)
    steps: list[Step] = []

    def keep_and_stop(step: Step) -> bool:
        steps.append(step)
        return True

    options = Options(oracle=oracle, start=model._point("x", x))
    result = run(model, options, exact, keep_and_stop, signal_poll(), start_name="x")
    circuit = None
    if steps:
        step = steps[0]
        g, length, steepness, circuit = step.direction, step.length, step.steepness, step.circuit
    elif result.ray is not None:
        (g, steepness), length = _core.normalize_ray(native, result.ray), math.inf
    elif result.status == "optimal":
        return None
    else:
        raise RuntimeError(f"no direction was found: {'; '.join(result.warnings)}")
    columns = np.arange(g.size, dtype=np.int32)
    return Move(length, steepness, None, g.size, columns, g, circuit or ())


class Solver:
    """A model that can be solved one step at a time, and solved again after a change.

    It takes the options of `solve`, apart from `exact` and `callback`. Each solve begins from the
    point and the basis that the last one left, so `start` serves only the next one. The limits
    apply to each solve. A change drops any solve that is under way, keeping its point.

    While a Solver is working, using it from its callback or another thread raises RuntimeError.
    """

    def __init__(self, model: Model, **options: Unpack[Options]) -> None:
        self._native = _core.Solver(native_model(model), native_options(model, options))
        self._options = {**options, "start": None}
        self._original = model  # for its sizes and names, which never change
        self._model: Model | None = model

    @property
    def model(self) -> Model:
        """The model, with the changes so far."""
        if self._model is None:
            self._model = Model._wrap(self._native.model())
        return self._model

    def steps(self) -> Iterator[Step]:
        """Yield the steps that are left, finding each only when it is asked for.

        Afterwards, or after leaving the loop early, `solve` or `stop` gives the result.
        """
        while (fields := self._native.next_step(signal_poll())) is not None:
            yield to_step(fields)

    def solve(self, callback: Callback | None = None) -> Result:
        """Take the steps that are left, and end the solve. `callback` is as in `solve`."""
        return to_result(self._native.solve(native_callback(callback), signal_poll()))

    def stop(self) -> Result:
        """End the solve where it stands, as "interrupted" if steps may be left.

        After Ctrl-C or an exception in a callback, this is the result of the solve that it ended.
        """
        return to_result(self._native.stop(signal_poll()))

    def set_cost(self, cost: Vector) -> None:
        """Replace the objective's coefficients."""
        self._native.set_cost(_arguments.vector("cost", cost, self._original.columns))
        self._model = None

    def set_column_bounds(self, lower: Vector | None, upper: Vector | None) -> None:
        """Replace the bounds of the columns. Each side is given as in `Model`."""
        self._set_bounds(lower, upper, of_rows=False)

    def set_row_bounds(self, lower: Vector | None, upper: Vector | None) -> None:
        """Replace the bounds of the rows. Each side is given as in `Model`."""
        self._set_bounds(lower, upper, of_rows=True)

    def set_options(self, **options: Unpack[Options]) -> None:
        """Change these options, and keep the others apart from `start`."""
        merged = {**self._options, **options}
        self._native.set_options(native_options(self._original, merged))
        self._options = {**merged, "start": None}

    def _set_bounds(self, lower: Vector | None, upper: Vector | None, of_rows: bool) -> None:
        size = self._original.rows if of_rows else self._original.columns
        self._native.set_bounds(
            of_rows,
            _arguments.bounds("lower", lower, size, -math.inf),
            _arguments.bounds("upper", upper, size, math.inf),
        )
        self._model = None
