"""An LP that a modelling tool edits piece by piece, and the one Solver that follows it."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import Any, Literal

import numpy as np
from scipy.sparse import coo_array

from ._model import Model
from ._records import Result
from ._solve import DEFAULTS
from ._solver import Solver

OBJECTIVE = 0  # the key of the objective's terms


class KeyedLp:
    """Rows and columns are known by keys, which stay the same while others come and go.

    Edits are only noted. A solve hands the Solver those since the last one, so its time does not
    grow with the model unless the matrix has changed. All numbers must be valid.
    """

    def __init__(self) -> None:
        self.columns: dict[int, tuple[float, float]] = {}  # the bounds
        self.rows: dict[int, tuple[float, float]] = {}
        self.terms: dict[int, dict[int, float]] = {OBJECTIVE: {}}  # by row and then by column
        self.result: Result | None = None
        self._last_key = OBJECTIVE
        self._solver: Solver | None = None
        self._options: Mapping[str, Any] = {}
        # The positions in the Solver, and so in the result.
        self._column_places: dict[int, int] = {}
        self._row_places: dict[int, int] = {}
        # What the Solver has not been told.
        self._is_resized = False
        self._new_bounds: set[int] = set()
        self._new_terms: set[tuple[int, int]] = set()

    def add(self, is_row: bool, bounds: tuple[float, float]) -> int:
        """Returns the key of the new row or column, which has no terms."""
        self._last_key = key = self._last_key + 1
        (self.rows if is_row else self.columns)[key] = bounds
        if is_row:
            self.terms[key] = {}
        self._is_resized = True
        self._new_bounds.add(key)
        return key

    def remove_rows(self, keys: Collection[int]) -> None:
        for key in keys:
            del self.rows[key], self.terms[key]
        self._is_resized = True

    def remove_columns(self, keys: set[int]) -> list[int]:
        """Returns the rows that have lost a term, and OBJECTIVE if that has."""
        for key in keys:
            del self.columns[key]
        self._is_resized = True
        changed = [row for row, terms in self.terms.items() if not terms.keys().isdisjoint(keys)]
        for row in changed:
            for key in keys.intersection(self.terms[row]):
                del self.terms[row][key]
        return changed

    def set_bounds(self, key: int, bounds: tuple[float, float]) -> None:
        (self.rows if key in self.rows else self.columns)[key] = bounds
        self._new_bounds.add(key)

    def set_terms(self, row: int, coefficients: Mapping[int, float]) -> None:
        """The columns that are left out keep their coefficients."""
        terms = self.terms[row]
        for column, value in coefficients.items():
            if terms.get(column, 0) == value:
                continue
            self._new_terms.add((row, column))
            if value:
                terms[column] = value
            else:
                del terms[column]

    def solve(self, sense: Literal["minimize", "maximize"], options: Mapping[str, Any]) -> Result:
        # If Ctrl-C leaves the Solver half told, the next solve makes a new one.
        solver, self._solver, self.result = self._solver, None, None
        if solver is None:
            solver = self._new_solver()
        if self._is_resized:
            self._resize(solver)
        self._update(solver, sense)
        if options != self._options:
            solver.set_options(**{**DEFAULTS, **options})
            self._options = options
        self._solver = solver
        self.result = solver.solve()
        return self.result

    def values(self, vector: str, keys: Collection[int]) -> list[float]:
        """Entries of one of the last result's vectors, with NaN for any that it lacks."""
        values = getattr(self.result, vector, None)
        places = self._row_places if vector.startswith("row") else self._column_places
        if values is None:
            return [math.nan] * len(keys)
        return [values.item(places[key]) if key in places else math.nan for key in keys]

    def _new_solver(self) -> Solver:
        self._options, self._column_places, self._row_places = {}, {}, {}
        self._is_resized = True
        self._new_bounds = {*self.columns, *self.rows}
        self._new_terms = {(row, column) for row, terms in self.terms.items() for column in terms}
        return Solver(Model([]))

    def _resize(self, solver: Solver) -> None:
        """A new row or column is empty and free, until the update."""
        columns, rows = self._column_places, self._row_places
        if gone := [place for key, place in columns.items() if key not in self.columns]:
            solver.remove_columns(gone)
        if gone := [place for key, place in rows.items() if key not in self.rows]:
            solver.remove_rows(gone)
        if count := len(self.columns.keys() - columns.keys()):
            solver.add_columns(np.zeros(count), lower=None)
        if count := len(self.rows.keys() - rows.keys()):
            solver.add_rows(coo_array((count, len(self.columns))))
        self._column_places = {key: place for place, key in enumerate(self.columns)}
        self._row_places = {key: place for place, key in enumerate(self.rows)}
        self._is_resized = False

    def _update(self, solver: Solver, sense: Literal["minimize", "maximize"]) -> None:
        columns, rows = self._column_places, self._row_places
        changes: dict[str, dict[Any, float]] = {}
        for key in self._new_bounds:
            kind, places, bounds = (
                ("row", rows, self.rows) if key in rows else ("column", columns, self.columns)
            )
            if key in places:
                for side, value in zip(("lower", "upper"), bounds[key], strict=True):
                    changes.setdefault(f"{kind}_{side}", {})[places[key]] = value
        for row, column in self._new_terms:
            if column not in columns or row not in self.terms:
                continue
            value = self.terms[row].get(column, 0)
            if row == OBJECTIVE:
                changes.setdefault("cost", {})[columns[column]] = value
            else:
                changes.setdefault("matrix", {})[rows[row], columns[column]] = value
        solver.update(sense=sense, **changes)
        self._new_bounds.clear()
        self._new_terms.clear()
