"""Circuits as objects in their own right: sums of them, walks along them, and all of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arguments import Floats, Indices, Point, Vector, signal_poll
from ._model import Model, native_model, warn_of
from ._pickling import Versioned
from ._records import Move, spread_integers, to_fraction, to_fractions, to_integer, to_text

MAX_CIRCUITS = 2_000_000
MAX_POINTS = 200_000_000


class LimitError(RuntimeError):
    """A decomposition, an enumeration or a search reached its limit, so it has nothing to give."""


@dataclass(frozen=True, eq=False)
class Decomposition(Versioned):
    """A sum of at most dim(P) circuits, each of which changes every inequality the way that the
    sum does, or not at all. This was checked on the model as it was given. A shortest walk has the
    same form, but any number of terms, which may undo each other's changes.

    Attributes:
        terms: The most improving first, or in the order of a shortest walk.
        start: The first point of a walk, after any repair, and 0 for a direction. In exact work it
            is an array of Fractions.
    """

    terms: tuple[Move, ...]
    start: NDArray[Any]

    def points(self) -> Iterator[NDArray[Any]]:
        """Yield `start`, and then the point after each term. In exact work they hold Fractions."""
        point = self.start.copy()
        yield point.copy()
        for term in self.terms:
            if term.multiple is None:
                point[term._columns] += term.length * term._values
            else:
                point[term._columns] += [term.multiple * entry for entry in term._integers]
            yield point.copy()


@dataclass(frozen=True, eq=False)
class Circuits(Versioned, Sequence[tuple[int, ...]]):
    """A sequence of circuits, each a tuple of coprime integers by column.

    Attributes:
        steepness: At a point, ``cost @ g / ||Bg||_1`` for each circuit g.
        step_bound: At a point, a number of steps that no steepest-descent walk can exceed. It is
            None if it was not wanted, or the whole polyhedron's circuits are beyond the limits.
    """

    steepness: Floats | None
    step_bound: int | None
    # There may be millions, so they are kept as compressed sparse rows.
    _size: int
    _start: NDArray[np.int64]
    _column: Indices
    _value: NDArray[np.int64]
    _large: dict[int, int]  # by position, the entries that do not fit in _value

    def __len__(self) -> int:
        return self._start.size - 1

    @overload
    def __getitem__(self, index: int) -> tuple[int, ...]: ...
    @overload
    def __getitem__(self, index: slice) -> list[tuple[int, ...]]: ...
    def __getitem__(self, index: int | slice) -> tuple[int, ...] | list[tuple[int, ...]]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        begin, end = self._start[chosen : chosen + 2].tolist()
        stored = enumerate(self._value[begin:end].tolist(), begin)
        values = (value or self._large[k] for k, value in stored)
        return spread_integers(self._size, self._column[begin:end].tolist(), values)

    def __repr__(self) -> str:
        return f"<circuitlp.Circuits: {len(self)} circuits of {self._size} columns>"


def _require_complete(fields: dict[str, Any], stacklevel: int) -> None:
    warn_of(fields["warnings"], stacklevel + 2)
    if fields["outcome"] != "complete":
        raise (LimitError if fields["outcome"] == "limit" else RuntimeError)(fields["message"])


def _exact_text(model: Model, argument: str, given: Vector) -> list[str] | None:
    """The point as text, if it is all integers and Fractions or holds one that no float does."""
    values = np.asarray(given, dtype=object)
    if values.shape == (model.columns,) and all(isinstance(v, int | Fraction) for v in values):
        return [to_text(Fraction(value)) for value in values]
    return model._beyond_floats(argument, given)


def _native_points(model: Model, exact: bool, **points: Point) -> list[_core._Point]:
    """The points in one form: as text if exact work needs that of any, and otherwise as floats."""
    directions = ("direction", "vector")
    given = {
        name: model._by_column(name, point, name not in directions)
        for name, point in points.items()
    }
    texts = {name: exact and _exact_text(model, name, point) for name, point in given.items()}
    if not any(texts.values()):
        return [model._point(name, point) for name, point in given.items()]
    return [
        texts[name] or [repr(x) for x in model._point(name, point).tolist()]
        for name, point in given.items()
    ]


def _split(model: Model, exact: bool, time_limit: float | None, **points: Point) -> Decomposition:
    native, seconds = native_model(model), _arguments.seconds("time_limit", time_limit)
    *_, start, end = None, *_native_points(model, exact, **points)
    assert end is not None
    fields = _core.split(native, start, end, bool(exact), seconds, signal_poll())
    _require_complete(fields, stacklevel=3)
    if start is None:
        return _decomposition(fields, np.full(model.columns, Fraction(0) if exact else 0.0))
    return _decomposition(fields, to_fractions(fields["exact_start"]) if exact else fields["start"])


def _decomposition(fields: dict[str, Any], start: NDArray[Any]) -> Decomposition:
    terms = []
    for columns, g, length, slope, circuit, *texts in fields["terms"]:
        multiple, exact_length, exact_slope = map(to_fraction, texts)
        integers = tuple(map(to_integer, circuit))
        exact: dict[str, Any] = {"exact_length": exact_length, "exact_steepness": exact_slope}
        terms.append(Move(length, slope, multiple, start.size, columns, g, integers, **exact))
    return Decomposition(tuple(terms), start)


def decompose(
    model: Model, direction: Point, *, exact: bool = False, time_limit: float | None = None
) -> Decomposition:
    """Split a direction that keeps the model's equalities into a conformal sum of circuits.

    With `exact`, the work is in rational arithmetic and each term has a `circuit` and a `multiple`.
    Raises ValueError for any other direction, and LimitError at the time limit.
    """
    return _split(model, exact, time_limit, direction=direction)


def walk(
    model: Model, start: Point, end: Point, *, exact: bool = False, time_limit: float | None = None
) -> Decomposition:
    """A circuit walk between two feasible points, on which no constraint moves back and forth.

    It is the decomposition of ``end - start``, and every one of its `points()` is feasible.
    Raises ValueError for a point that is not feasible, and LimitError at the time limit.
    """
    return _split(model, exact, time_limit, start=start, end=end)


def enumerate_circuits(
    model: Model,
    at: Point | None = None,
    *,
    max_circuits: int | None = MAX_CIRCUITS,
    time_limit: float | None = None,
    step_bound: bool = True,
) -> Circuits:
    """All circuits of the model, each pair g, -g given by the one whose first nonzero is positive.

    With `at`, those that are strictly feasible at that point instead, the most improving first.
    They are found without the others, which only the `step_bound` needs: turn it off to save time.
    Raises LimitError if there are more than `max_circuits` or the time runs out, and ValueError if
    the polyhedron contains a line.
    """
    fields = _core.enumerate_circuits(
        native_model(model),
        None if at is None else _native_points(model, True, at=at)[0],
        _arguments.count("max_circuits", max_circuits),
        _arguments.seconds("time_limit", time_limit),
        bool(step_bound),
        signal_poll(),
    )
    _require_complete(fields, stacklevel=2)
    return Circuits(
        None if at is None else fields["steepness"],
        None if at is None or fields["step_bound"] < 0 else fields["step_bound"],
        model.columns,
        fields["start"],
        fields["column"],
        fields["value"],
        {k: to_integer(text) for k, text in fields["large"].items()},
    )


def is_circuit(model: Model, vector: Point) -> bool:
    """Whether the vector is a multiple of a circuit.

    Integers and Fractions are judged exactly, and floats are allowed the rounding error of a
    computed direction. Raises ValueError if the polyhedron contains a line.
    """
    return _core.is_circuit(native_model(model), _native_points(model, True, vector=vector)[0])


def _limits(circuits: int | None, points: int | None, time: float | None) -> tuple[int, int, float]:
    return (
        _arguments.count("max_circuits", circuits),
        _arguments.count("max_points", points),
        _arguments.seconds("time_limit", time),
    )


def shortest_walk(
    model: Model,
    start: Point,
    end: Point,
    *,
    max_circuits: int | None = MAX_CIRCUITS,
    max_points: int | None = MAX_POINTS,
    time_limit: float | None = None,
) -> Decomposition:
    """A walk of the fewest circuit steps, each of which goes as far as the polyhedron allows.

    It is exact, and ``len(walk.terms)`` is the circuit distance, which may differ on the way back.
    Raises LimitError if the polyhedron has more than `max_circuits`, the search tries more than
    `max_points` or needs over 1 GiB, or the time runs out. Raises ValueError if a point is not
    feasible, if `end` is proved to be out of reach, which no vertex is, or if there is a line.
    """
    native, limits = native_model(model), _limits(max_circuits, max_points, time_limit)
    first, last = _native_points(model, True, start=start, end=end)
    fields = _core.shortest_walk(native, first, last, limits, signal_poll())
    _require_complete(fields, stacklevel=2)
    return _decomposition(fields, to_fractions(fields["exact_start"]))


def circuit_diameter(
    model: Model,
    *,
    max_circuits: int | None = MAX_CIRCUITS,
    max_points: int | None = MAX_POINTS,
    time_limit: float | None = None,
) -> Decomposition:
    """The longest `shortest_walk` from one vertex to another. ``len(walk.terms)`` is the diameter.

    The limits are those of `shortest_walk`, for all pairs together. Raises ValueError if the
    polyhedron is empty or contains a line.
    """
    limits = _limits(max_circuits, max_points, time_limit)
    fields = _core.circuit_diameter(native_model(model), limits, signal_poll())
    _require_complete(fields, stacklevel=2)
    return _decomposition(fields, to_fractions(fields["exact_start"]))


def circuit_imbalance(
    model: Model, *, max_circuits: int | None = MAX_CIRCUITS, time_limit: float | None = None
) -> Fraction:
    """The largest ratio of the sizes of two nonzeros of ``B @ g``, over all circuits g.

    B is that of `Model.polyhedron`. It is 1 if there are no circuits. The errors are those of
    `enumerate_circuits`.
    """
    limits = _limits(max_circuits, None, time_limit)
    fields = _core.circuit_imbalance(native_model(model), limits, signal_poll())
    _require_complete(fields, stacklevel=2)
    return Fraction(*map(to_integer, fields["ratio"].split("/")))
