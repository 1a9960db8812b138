"""Puts a guess, which may be of another model, in a model's order."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _arguments, _core
from ._arguments import Floats, Point
from ._labels import find, is_plain, labels_of, warn
from ._model import Model, file_name
from ._names import Names
from ._records import BASIS_STATUSES, Basis, Result
from ._tables import Matched, by_name

GuessLike: TypeAlias = Point | Result | str | os.PathLike[str]
BASIC, BETWEEN = BASIS_STATUSES.index("basic"), BASIS_STATUSES.index("between")


class Guess(NamedTuple):
    """The parts of a Result that a solve can use, with NaN for a value that is not known."""

    names: Names
    x: Floats | None = None
    row_duals: Floats | None = None
    basis: Basis | None = None
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, result: Result) -> Guess:
        return cls(result._names, result.x, result.row_duals, result.basis)

    @classmethod
    def from_native(cls, model: Model, parts: _core._Guess, warnings: Sequence[str] = ()) -> Guess:
        x, duals, codes = parts
        basis = None if codes is None else Basis(codes, model.columns)
        return cls(model._given_names, x, duals, basis, tuple(warnings))

    def native(self) -> _core._Guess:
        return self.x, self.row_duals, None if self.basis is None else self.basis._codes


def arranged(model: Model, guess: GuessLike | Guess | None) -> Guess | None:
    """Whatever had to be ignored is a UserWarning, and is kept for the result as well."""
    if guess is None:
        return None
    if isinstance(guess, Guess):  # a Solver's own, which has been warned of
        return _moved(model, guess)._replace(warnings=guess.warnings)
    if isinstance(guess, Result):
        found = _moved(model, Guess.of(guess))
    elif isinstance(guess, str | os.PathLike):
        found = _read(model, guess)
    else:
        found = _of_point(model, guess)
    for message in found.warnings:
        warn(message)
    return found if any(part is not None for part in found.native()) else None


def may_stop(options: Mapping[str, Any]) -> bool:
    return any(options.get(key) is not None for key in ("time_limit", "max_steps", "callback"))


def warm_start(values: list[float | None], options: dict[str, Any]) -> dict[str, Any]:
    """The options that start from a modelling tool's values. A guess is faster, but a solve that
    may be stopped needs a start, so that it ends no worse than the values."""
    if options.get("guess") is not None:
        return {}
    point = [math.nan if value is None else float(value) for value in values]
    if options.get("method") == "hybrid" and not may_stop(options):
        return {"start": None, "guess": None if all(map(math.isnan, point)) else point}
    return {"start": [0.0 if math.isnan(value) else value for value in point], "repair": True}


def _read(model: Model, path: str | os.PathLike[str]) -> Guess:
    os.stat(path)
    x, duals, codes, messages = _core.read_guess(file_name(path), model._native)
    parts: Any = tuple(part if part.size else None for part in (x, duals, codes))
    return Guess.from_native(model, parts, messages)


def _of_point(model: Model, point: Any) -> Guess:
    point = by_name(model, "guess", point, "guess")
    warnings = point.warnings if isinstance(point, Matched) else ()
    labels: list[Any] | None = None
    if isinstance(point, Mapping):
        labels, point = list(point), list(point.values())
    elif axes := labels_of(point):
        along = zip(axes, point.shape, strict=True)
        axis = max(along, key=lambda pair: (pair[1], model._axis("column").is_named_by(pair[0])))[0]
        labels = None if axis is None or is_plain(axis) else axis
    values = _arguments.flat("guess", _arguments.floats("guess", point), None)
    if (infinite := np.flatnonzero(np.isinf(values))).size:
        k = int(infinite[0])
        raise ValueError(f"guess[{k if labels is None else labels[k]!r}] is {values[k]}")
    if labels is None:
        return Guess(model._given_names, _arguments.flat("guess", values, model.columns).copy())
    if len(labels) != values.size:
        raise ValueError("guess must have one number for each name")
    choices = (_places(labels, names) for names in (model._labels.columns, model.column_names))
    places = max(choices, key=lambda found: np.count_nonzero(found >= 0))
    known = places[places >= 0]
    if (uses := np.bincount(known)).max(initial=0) > 1:
        raise ValueError(f"guess names the column {model.column_names[uses.argmax()]!r} twice")
    x = _scattered(values, places, model.columns, math.nan) if known.size else None
    return Guess(model._given_names, x, warnings=warnings + _ignored(_unknown(labels, places)))


def _moved(model: Model, guess: Guess) -> Guess:
    """By name. A new column is nonbasic, and a new row is basic."""
    own, basis = model._given_names, guess.basis
    columns = basis._columns if basis else 0 if guess.x is None else guess.x.size
    rows = (
        basis._codes.size - columns
        if basis
        else 0
        if guess.row_duals is None
        else guess.row_duals.size
    )
    has_rows = basis is not None or guess.row_duals is not None
    if guess.names == own and columns == model.columns and (not has_rows or rows == model.rows):
        return guess
    column_names = [guess.names.of("column", j) for j in range(columns)]
    row_names = [guess.names.of("row", i) for i in range(rows)]
    to_column = _places(column_names, model.column_names)
    to_row = _places(row_names, model.row_names)
    moved = Guess(
        own, warnings=_ignored(_unknown(column_names, to_column) + _unknown(row_names, to_row))
    )
    if guess.x is not None and (to_column >= 0).any():
        moved = moved._replace(x=_scattered(guess.x, to_column, model.columns, math.nan))
    # Names that were made up are positions, which mean nothing once some have been taken out.
    is_by_position = (columns > model.columns and not own.columns) or (
        len(row_names) > model.rows and not own.rows
    )
    if is_by_position or any(2 * (to < 0).sum() > to.size for to in (to_column, to_row)):
        return moved
    if guess.row_duals is not None:
        moved = moved._replace(row_duals=_scattered(guess.row_duals, to_row, model.rows, 0))
    if basis is not None:
        of_columns = _scattered(basis._codes[:columns], to_column, model.columns, BETWEEN)
        of_rows = _scattered(basis._codes[columns:], to_row, model.rows, BASIC)
        moved = moved._replace(basis=Basis(np.concatenate((of_columns, of_rows)), model.columns))
    return moved


def _places(labels: Sequence[Any], names: Sequence[str]) -> Any:
    """Where each label is among the names, or -1."""
    return np.array([-1 if k is None else k for k in find(labels, names)], dtype=np.intp)


def _scattered(values: Any, places: Any, size: int, absent: float) -> Any:
    there = np.full(size, absent, values.dtype)
    there[places[places >= 0]] = values[places >= 0]
    return there


def _unknown(labels: Sequence[Any], places: Any) -> list[Any]:
    return [labels[k] for k in np.flatnonzero(places < 0).tolist()]


def _ignored(names: Sequence[Any]) -> tuple[str, ...]:
    if len(names) <= 1:
        return tuple(f"1 name of the guess is not in the model, and ignored: {n!r}" for n in names)
    count, first = len(names), names[0]
    return (
        f"{count} names of the guess are not in the model, and ignored: {first!r} is the first",
    )
