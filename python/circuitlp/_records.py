"""What a solve gives back."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np

from ._arguments import Floats, Indices
from ._pickling import Versioned

Status: TypeAlias = Literal[
    "optimal",
    "infeasible",
    "unbounded",
    "time_limit",
    "step_limit",
    "interrupted",
    "numerical_failure",
]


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


@dataclass(frozen=True)
class Bound(Versioned):
    """One side of a column's or a row's bounds."""

    kind: Literal["column", "row"]
    index: int
    side: Literal["lower", "upper"]


@dataclass(frozen=True, eq=False)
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


def to_step(fields: dict[str, Any]) -> Step:
    size, columns = fields["x"].size, fields.pop("columns")
    fields["direction"] = spread(size, columns, fields["direction"])
    fields["blocked_by"] = tuple(Bound(*bound) for bound in fields["blocked_by"])
    integers = [to_integer(text) for text in fields["circuit"]]
    fields["circuit"] = spread_integers(size, columns, integers) if integers else None
    return Step(**fields)


@dataclass(frozen=True, eq=False)
class Move(Versioned):
    """A direction and how far it goes: the steepest at a point, or a term of a `Decomposition`.

    Attributes:
        length: The move is ``length * direction``.
        steepness: ``cost @ direction``, so an improving move has a positive one when maximising.
        multiple: In an exact decomposition, the move is ``multiple * circuit``.
    """

    length: float
    steepness: float
    multiple: Fraction | None
    # A decomposition may have as many terms as columns, so each keeps only its nonzeros.
    _size: int
    _columns: Indices
    _values: Floats
    _integers: tuple[int, ...]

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
    """One part of a hybrid solve, and the objective at its end."""

    name: Literal["steepest", "vertex", "simplex"]
    pivots: int
    seconds: float
    objective: float


@dataclass(frozen=True, eq=False)
class Result(Versioned):
    """The end of a solve. Its certificate was checked on the model as it was given.

    Whatever the status does not call for is None.

    Attributes:
        status: "optimal", "infeasible" and "unbounded" are proved. The others are "time_limit",
            "step_limit", "interrupted" and "numerical_failure".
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

    @property
    def feasible(self) -> bool:
        """Whether there is an `x`."""
        return self.x is not None


def to_result(fields: dict[str, Any]) -> Result:
    fields["exact_objective"] = to_fraction(fields["exact_objective"])
    fields["residuals"] = Residuals(*fields["residuals"])
    fields["seconds"] = Seconds(*fields["seconds"])
    fields["phases"] = tuple(Phase(*phase) for phase in fields["phases"])
    fields["warnings"] = tuple(fields["warnings"])
    return Result(**fields)
