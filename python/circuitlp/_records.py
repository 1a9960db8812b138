"""What a solve gives back."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._arguments import Floats, Indices
from ._names import UNNAMED, Names
from ._pickling import Versioned
from ._status import Status

BASIS_STATUSES = ("basic", "lower", "upper", "between")
VECTORS = {
    "x": "column",
    "row_activities": "row",
    "row_duals": "row",
    "reduced_costs": "column",
    "ray": "column",
    "farkas": "row",
    "column_weights": "column",
    "row_weights": "row",
    "bound_duals": "row",
    "held": "column",
}


def spread(size: int, columns: Indices, values: Floats) -> Floats:
    vector = np.zeros(size)
    vector[columns] = values
    return vector


def spread_integers(size: int, columns: Iterable[int], values: Iterable[int]) -> tuple[int, ...]:
    vector = [0] * size
    for j, value in zip(columns, values, strict=True):
        vector[j] = value
    return tuple(vector)


# Exact values cross as text. They go through Decimal, as int() and str() refuse over 4300 digits.
def to_integer(text: str) -> int:
    return int(Decimal(text))


def to_text(value: Fraction) -> str:
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"


def to_fraction(text: str) -> Fraction | None:
    return Fraction(*map(to_integer, text.split("/"))) if text else None


def to_fractions(texts: list[str]) -> NDArray[np.object_]:
    known = {text: to_fraction(text) for text in set(texts)}
    return np.array([known[text] for text in texts], dtype=object)


@dataclass(frozen=True)
class Bound(Versioned):
    """One side of a column's or a row's bounds."""

    kind: Literal["column", "row"]
    index: int
    side: Literal["lower", "upper"]


@dataclass(frozen=True, eq=False, repr=False)
class Step(Versioned):
    """One maximal step of a solve. Its arrays are its own.

    Attributes:
        number: Counts from 1.
        x: The feasible point after the step.
        objective: That of `x`.
        direction: g, by column, with ``||Bg||_1 = 1``.
        length: The step was ``length * direction``, apart from any correction of rounding error.
        steepness: ``cost @ direction``, so it is positive when maximising.
        blocked_by: The bounds that stopped the step.
        pivots: Spent on this step.
        seconds: Spent on this step.
        circuit: In exact work, the direction in coprime integers if it is proved a circuit.
        steepest_possible: With a `steepness` option under 1, the proved limit on steepness.
        bound: No feasible point is better than this, if the walk's prices so far prove a bound.
        exact_x: In exact work, `x` as Fractions. It is exactly feasible and follows exactly from
            the point before, or else it is None and the result has a warning.
        exact_length: With it, `length` as a Fraction.
        exact_steepness: With it, `steepness` as a Fraction.
    """

    number: int
    x: Floats
    objective: float
    direction: Floats
    length: float
    steepness: float
    blocked_by: tuple[Bound, ...]
    pivots: int
    seconds: float
    circuit: tuple[int, ...] | None
    steepest_possible: float | None = None
    _names: Names = UNNAMED
    bound: float | None = field(default=None, kw_only=True)
    exact_x: NDArray[np.object_] | None = field(default=None, kw_only=True)
    exact_length: Fraction | None = field(default=None, kw_only=True)
    exact_steepness: Fraction | None = field(default=None, kw_only=True)

    def by_name(self, vector: Literal["x", "direction"] = "x") -> dict[str, float]:
        """One of the vectors, as a dictionary from the columns' names."""
        return self._names.label(self, vector, {"x": "column", "direction": "column"})

    def __repr__(self) -> str:
        return (
            f"<circuitlp.Step {self.number}: objective {self.objective:.10g}, "
            f"steepness {self.steepness:.6g}, length {self.length:.6g} "
            f"along {self._names.show('column', self.direction)}>"
        )


def to_step(fields: dict[str, Any], names: Names) -> Step:
    size, columns = fields["x"].size, fields.pop("columns")
    fields["direction"] = spread(size, columns, fields["direction"])
    fields["blocked_by"] = tuple(Bound(*bound) for bound in fields["blocked_by"])
    integers = [to_integer(text) for text in fields["circuit"]]
    fields["circuit"] = spread_integers(size, columns, integers) if integers else None
    if "exact" in fields:
        x, length, steepness = fields.pop("exact")
        fields["exact_x"] = to_fractions(x)
        fields["exact_length"] = to_fraction(length)
        fields["exact_steepness"] = to_fraction(steepness)
    return Step(**fields, _names=names)


@dataclass(frozen=True, eq=False)
class Move(Versioned):
    """A direction and how far it goes: the steepest at a point, or a term of a `Decomposition`.

    Attributes:
        length: The move is ``length * direction``.
        steepness: ``cost @ direction``, so an improving move has a positive one when maximising.
        multiple: In an exact decomposition, the move is ``multiple * circuit``.
        exact_x: From an exact `steepest_direction`, the point after the move, as Fractions.
        exact_length: In exact work, `length` as a Fraction.
        exact_steepness: In exact work, `steepness` as a Fraction.
    """

    length: float
    steepness: float
    multiple: Fraction | None
    # A decomposition may have as many terms as columns, so each keeps only its nonzeros.
    _size: int
    _columns: Indices
    _values: Floats
    _integers: tuple[int, ...]
    exact_x: NDArray[np.object_] | None = field(default=None, kw_only=True)
    exact_length: Fraction | None = field(default=None, kw_only=True)
    exact_steepness: Fraction | None = field(default=None, kw_only=True)

    @property
    def direction(self) -> Floats:
        """g, by column, with ``||Bg||_1 = 1``."""
        return spread(self._size, self._columns, self._values)

    @property
    def circuit(self) -> tuple[int, ...] | None:
        """In exact work, the direction in coprime integers."""
        if not self._integers:
            return None
        return spread_integers(self._size, self._columns, self._integers)

    def __repr__(self) -> str:
        size = f"length={self.length}, steepness={self.steepness}"
        exact = f", circuit={self.circuit}, multiple={self.multiple!r}" if self._integers else ""
        return f"Move(direction={self.direction!r}, {size}{exact})"


@dataclass(frozen=True)
class Residuals(Versioned):
    """Relative errors of a result on the unscaled model: in x, in the duals, and between them."""

    primal: float
    dual: float
    gap: float


@dataclass(frozen=True)
class Seconds(Versioned):
    """The time to find a feasible point, the time after that, and the first direction's part."""

    start: float
    descent: float
    first_direction: float


@dataclass(frozen=True)
class Phase(Versioned):
    """One part of a solve that is not a walk alone. `objective` is that of the best feasible point
    that was known at its end, or 0 if none was.

    `route` is the way to the optimum that it is part of: "walk", "primal", "dual", "sifting",
    "estimate", "polish", "barrier", "guess" or "start". Routes take turns, and the one that gave
    the result comes last.
    """

    name: str  # a rule, "near-steepest", "start", "estimate", "barrier", "vertex", "simplex", ...
    pivots: int
    seconds: float
    objective: float
    route: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Basis(Versioned):
    """Where each column and each row stands at an optimum. As many are basic as there are rows.

    Each is "basic", or nonbasic on its "lower" or "upper" bound, or nonbasic and "between" them:
    it is free, or the optimum is not a vertex.
    """

    _codes: NDArray[np.uint8]  # of the columns and then the rows, as places in BASIS_STATUSES
    _columns: int
    _names: Names = UNNAMED

    @property
    def columns(self) -> NDArray[np.str_]:
        """The status of each column."""
        return np.array(BASIS_STATUSES).take(self._codes[: self._columns])

    @property
    def rows(self) -> NDArray[np.str_]:
        """The status of each row."""
        return np.array(BASIS_STATUSES).take(self._codes[self._columns :])

    def by_name(self, vector: Literal["columns", "rows"] = "columns") -> dict[str, str]:
        """One of the two arrays as a dictionary."""
        return self._names.label(self, vector, {"columns": "column", "rows": "row"})

    def __repr__(self) -> str:
        basic = np.count_nonzero(self.columns == "basic")
        return f"<circuitlp.Basis: {basic} of {self._columns} columns are basic>"


@dataclass(frozen=True, eq=False)
class Ranging(Versioned):
    """How far one number of the model can move. Each array has a row (lowest, highest) for each.

    Attributes:
        cost: By column, the costs for which `x` stays optimal.
        columns: The values of a tight bound for which its price holds, or NaN if none is tight.
        rows: The same for the rows.
    """

    cost: Floats
    columns: Floats
    rows: Floats
    _names: Names = field(default=UNNAMED, repr=False)

    def by_name(
        self, vector: Literal["cost", "columns", "rows"] = "cost"
    ) -> dict[str, tuple[float, float]]:
        """One of the arrays as a dictionary, without the bounds that are not tight."""
        kinds = {"cost": "column", "columns": "column", "rows": "row"}
        ranges = self._names.label(self, vector, kinds)
        return {name: pair for name, pair in ranges.items() if not math.isnan(pair[0])}


@dataclass(frozen=True, eq=False)
class NextObjective(Versioned):
    """What became of one row of the option `then`.

    Attributes:
        row: Its name.
        index: Its position.
        status: "optimal" if its value at `x` is the least, and "unbounded" if it has none.
        row_duals: They prove it least over the optima of all before it.
        ray: Along which it falls for ever, through those optima.
    """

    row: str
    index: int
    status: Status
    row_duals: Floats | None = field(repr=False)
    ray: Floats | None = field(repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Result(Versioned):
    """The end of a solve. Its certificate was checked on the model as it was given.

    Whatever the status does not call for is None.

    Attributes:
        status: "optimal", "infeasible" and "unbounded" are proved. The others are "time_limit",
            "step_limit", "interrupted", "numerical_failure", and "within_gap" for the option `gap`.
        objective: That of `x`, in the model's own sense and with its constant.
        x: A feasible point, whatever the status, if one was found.
        row_duals: If optimal, y: the objective's rate of change with each row's tight bound.
        reduced_costs: If optimal, ``cost - matrix.T @ y``: the same for the columns' bounds.
        ray: If unbounded, a direction along which the objective improves for ever from `x`.
        farkas: If infeasible, row multipliers that prove it; a positive one belongs to a lower
            bound. Crossed bounds are named in `warnings` instead.
        exact_objective: In exact work, the optimum if it was proved in rational arithmetic.
        steps: Steepest-descent steps.
        pivots: All pivots after the feasible start.
        residuals: The errors that the check found.
        seconds: Where the time went.
        phases: Those of the hybrid method.
        warnings: What was repaired, or could not be proved.
        steepness_share: The share of the best steepness that each step is proved to have.
        ranging: If optimal, and if it was asked for.
        row_weight: What the rows' weights were multiplied by in the norm of the steps.
        row_activities: ``matrix @ x``, if there is an `x`.
        basis: Of an optimum of `solve` or a `Solver`. It makes the result the best guess of all.
        column_weights: Each column's weight in the norm of the steps, unless that is the paper's.
        row_weights: The same for the rows, with `row_weight` included.
        bound: No feasible point is better than this, whatever the status, if one was proved.
        bound_duals: The row multipliers that prove it, unless it is optimal and `row_duals` do.
        gap: ``abs(objective - bound) / max(1, abs(objective))``, if there are both.
        rule: The one that chose the steps, which is "own" for a function.
        held: With `hold_integers`, each integer column's value, and 0 for the others. All else is
            then about the model with those columns fixed.
        then: Of an optimum, what became of each row of the option `then`.
    """

    status: Status
    objective: float | None
    x: Floats | None
    row_duals: Floats | None
    reduced_costs: Floats | None
    ray: Floats | None
    farkas: Floats | None
    exact_objective: Fraction | None
    steps: int
    pivots: int
    residuals: Residuals
    seconds: Seconds
    phases: tuple[Phase, ...]
    warnings: tuple[str, ...]
    steepness_share: float = 1.0
    ranging: Ranging | None = None
    _names: Names = UNNAMED
    row_weight: float = 1.0
    row_activities: Floats | None = field(default=None, kw_only=True)
    basis: Basis | None = field(default=None, kw_only=True)
    column_weights: Floats | None = field(default=None, kw_only=True)
    row_weights: Floats | None = field(default=None, kw_only=True)
    bound: float | None = field(default=None, kw_only=True)
    bound_duals: Floats | None = field(default=None, kw_only=True)
    gap: float | None = field(default=None, kw_only=True)
    rule: str = field(default="steepest", kw_only=True)
    held: Floats | None = field(default=None, kw_only=True)
    then: tuple[NextObjective, ...] = field(default=(), kw_only=True)

    @property
    def feasible(self) -> bool:
        """Whether there is an `x`."""
        return self.x is not None

    def by_name(self, vector: str = "x") -> dict[str, float]:
        """A vector, such as `x`, `row_activities` or `row_duals`, as a dictionary from names."""
        return self._names.label(self, vector, VECTORS)

    def _facts(self) -> list[str]:
        facts = [] if self.objective is None else [f"objective {self.objective:.10g}"]
        if self.bound is not None and self.status != "optimal":
            facts.append(f"bound {self.bound:.10g}")
        facts.append(f"{self.steps} step{'s' * (self.steps != 1)}")
        for vector in ("x", "ray", "farkas"):
            if (values := getattr(self, vector)) is not None:
                facts.append(f"{vector} {self._names.show(VECTORS[vector], values)}")
        return facts

    def __repr__(self) -> str:
        facts = [self.status, *self._facts(), *(f"warning {text!r}" for text in self.warnings)]
        return f"<circuitlp.{type(self).__name__}: {', '.join(facts)}>"


def result_fields(fields: dict[str, Any], names: Names) -> dict[str, Any]:
    """The arguments of a Result, from what the extension gave."""
    if "ranging" in fields:
        cost, columns, rows = (flat.reshape(-1, 2) for flat in fields["ranging"])
        fields["ranging"] = Ranging(cost, columns, rows, names)
    if "basis" in fields:
        fields["basis"] = Basis(fields["basis"], fields["x"].size, names)
    fields["exact_objective"] = to_fraction(fields["exact_objective"])
    fields["residuals"] = Residuals(*fields["residuals"])
    fields["seconds"] = Seconds(*fields["seconds"])
    fields["phases"] = tuple(Phase(*phase) for phase in fields["phases"])
    fields["then"] = tuple(NextObjective(*outcome) for outcome in fields["then"])
    fields["warnings"] = tuple(fields["warnings"])
    return {**fields, "_names": names}
