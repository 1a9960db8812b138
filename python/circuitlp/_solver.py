"""Solving a step at a time, and again after a change."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _arguments, _core
from ._arguments import Floats, Matrix, Vector, signal_poll
from ._model import Model, checked_names, native_model
from ._names import Names
from ._records import Result, Step, result_fields, to_step
from ._solve import Callback, Options, native_callback, native_options

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Solver:
    """A model that can be solved one step at a time, and solved again after a change.

    It takes the options of `solve`, apart from `exact` and `callback`. Each solve begins from the
    point and the basis that the last one left, so `start` serves only the next one. The limits
    apply to each solve. A change drops any solve that is under way, keeping its point. One that
    is invalid raises ValueError, and changes nothing.

    While a Solver is working, using it from its callback or another thread raises RuntimeError.
    """

    def __init__(self, model: Model, **options: Unpack[Options]) -> None:
        self._native = _core.Solver(native_model(model), native_options(model, options))
        self._options = {**options, "start": None}
        self._rows, self._columns, self._names = model.rows, model.columns, model._given_names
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
            yield to_step(fields, self._names)

    def solve(self, callback: Callback | None = None) -> Result:
        """Take the steps that are left, and end the solve. `callback` is as in `solve`."""
        return self._result(
            self._native.solve(native_callback(callback, self._names), signal_poll())
        )

    def stop(self) -> Result:
        """End the solve where it stands, as "interrupted" if steps may be left.

        After Ctrl-C or an exception in a callback, this is the result of the solve that it ended.
        """
        return self._result(self._native.stop(signal_poll()))

    def set_cost(self, cost: Vector) -> None:
        """Replace the objective's coefficients."""
        self._native.set_cost(_arguments.vector("cost", cost, self._columns))
        self._model = None

    def set_column_bounds(self, lower: Vector | None, upper: Vector | None) -> None:
        """Replace the bounds of the columns. Each side is given as in `Model`."""
        self._set_bounds(lower, upper, of_rows=False)

    def set_row_bounds(self, lower: Vector | None, upper: Vector | None) -> None:
        """Replace the bounds of the rows. Each side is given as in `Model`."""
        self._set_bounds(lower, upper, of_rows=True)

    def add_columns(
        self,
        cost: Vector,
        matrix: Matrix | None = None,
        *,
        lower: Vector | None = 0,
        upper: Vector | None = None,
        names: Iterable[str] | None = None,
    ) -> None:
        """Add columns after the last. `matrix` has a row for each of the model's rows.

        Each starts as near to 0 as its bounds allow, so the point stays feasible if they allow 0.
        """
        costs = _arguments.vector("cost", cost)
        entries = _arguments.entries("matrix", matrix, costs.size)
        if matrix is not None and entries.rows != self._rows:
            raise ValueError(f"matrix must have {self._rows} rows, but has {entries.rows}")
        free = np.full(self._rows, math.inf)
        part = _core.Model(
            costs,
            *_core.compress(self._rows, costs.size, *entries[1:]),
            *_sides(lower, upper, costs.size),
            -free,
            free,
            column_names=[] if names is None else checked_names("names", names, costs.size),
        )
        self._native.add_columns(part)
        self._reshape()

    def add_rows(
        self,
        matrix: Matrix,
        *,
        lower: Vector | None = None,
        upper: Vector | None = None,
        names: Iterable[str] | None = None,
    ) -> None:
        """Add rows after the last. If they cut the point off, the next solve repairs it."""
        entries = _arguments.entries("matrix", matrix, self._columns)
        zeros = np.zeros(self._columns)
        part = _core.Model(
            zeros,
            *_core.compress(entries.rows, self._columns, *entries[1:]),
            zeros,
            zeros,
            *_sides(lower, upper, entries.rows),
            row_names=[] if names is None else checked_names("names", names, entries.rows),
        )
        self._native.add_rows(part)
        self._reshape()

    def remove_columns(self, columns: Iterable[int | str]) -> None:
        """Remove columns, by position or by name. The others close up, and keep their names."""
        self._remove("column", columns, self._columns)

    def remove_rows(self, rows: Iterable[int | str]) -> None:
        """Remove rows, by position or by name. The others close up, and keep their names."""
        self._remove("row", rows, self._rows)

    def set_options(self, **options: Unpack[Options]) -> None:
        """Change these options, and keep the others apart from `start`."""
        merged = {**self._options, **options}
        model = None if merged["start"] is None else self.model
        self._native.set_options(native_options(model, merged))
        self._options = {**merged, "start": None}

    def _result(self, fields: dict[str, Any]) -> Result:
        return Result(**result_fields(fields, self._names))

    def _remove(self, kind: str, items: Iterable[int | str], size: int) -> None:
        chosen = [items] if isinstance(items, str) else list(items)
        has_names = any(isinstance(item, str) for item in chosen)
        place_of = {self._names.of(kind, k): k for k in range(size if has_names else 0)}
        places = []
        for item in chosen:
            if not isinstance(item, str):
                places.append(_arguments.integer(f"a {kind}'s position", item, size))
            elif item in place_of:
                places.append(place_of[item])
            else:
                raise ValueError(f"the model has no {kind} {item!r}")
        self._native.remove(kind == "row", np.array(places, dtype=np.int32))
        self._reshape()

    def _reshape(self) -> None:
        self._rows, self._columns = self._native.shape()
        self._names = Names(*map(tuple, self._native.names()))
        self._model = None

    def _set_bounds(self, lower: Vector | None, upper: Vector | None, of_rows: bool) -> None:
        size = self._rows if of_rows else self._columns
        self._native.set_bounds(of_rows, *_sides(lower, upper, size))
        self._model = None


def _sides(lower: Vector | None, upper: Vector | None, size: int) -> tuple[Floats, Floats]:
    return (
        _arguments.bounds("lower", lower, size, -math.inf),
        _arguments.bounds("upper", upper, size, math.inf),
    )
