"""Solving a step at a time, and again after a change."""

from __future__ import annotations

import dataclasses
import math
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _arguments, _core
from ._arguments import Floats, Matrix, Number, Vector, signal_poll
from ._guess import Guess, arranged
from ._labels import Axis, arrange_matrix
from ._model import Model, axis_of, checked_names, native_model
from ._names import Names
from ._pickling import Versioned
from ._records import Result, Step, to_step
from ._solve import Callback, Options, native_callback, native_options, to_result

if TYPE_CHECKING:
    from typing_extensions import Unpack

Changes: TypeAlias = Mapping[Any, Number | None]  # from names or positions
NUMBERS = (float, int, numbers.Real, Decimal)  # those that are quick to test come first


class Solver(Versioned):
    """A model that can be solved one step at a time, and solved again after a change.

    It takes the options of `solve`, apart from `exact` and `callback`. Each solve begins from the
    point and the basis that the last one left, so `start` and `guess` serve only the next one. The
    limits apply to each solve. A change drops any solve that is under way, keeping its point. One
    that is invalid raises ValueError, and changes nothing.

    A copy or a pickle stands alone. It has the model, the options and the last point, from which
    its next solve begins, but not a solve that is under way. The hybrid has the last basis too.

    While a Solver is working, using it from its callback or another thread raises RuntimeError.
    """

    # So that `__dict__` holds only what a user or a subclass has added, which a copy keeps.
    __slots__ = (
        "_columns",
        "_guess",
        "_is_new_copy",
        "_labels",
        "_last",
        "_model",
        "_names",
        "_native",
        "_options",
        "_places",
        "_point",
        "_rows",
        "_start",
    )

    def __init__(self, model: Model, **options: Unpack[Options]) -> None:
        native = native_model(model)
        start = _start(model, options)
        guess = arranged(model, options.get("guess"))
        settings = native_options(model, {**options, "start": start}, guess)
        self._native = _core.Solver(native, settings)
        self._options = {**options, "start": None, "guess": None}
        # For copies: a start or a guess that is not used yet, the last point as of `_catch_up`,
        # and the last answer with a point, unless a solve that was not finished has gone further.
        self._start, self._guess = start, guess
        self._point: Floats | None = None
        self._last: Guess | None = None
        self._is_new_copy = False
        self._rows, self._columns, self._names = model.rows, model.columns, model._given_names
        self._labels = model._labels
        self._places: dict[str, dict[str, int]] = {}  # of the names, by kind, once they are needed
        self._model: Model | None = model

    @property
    def model(self) -> Model:
        """The model, with the changes so far."""
        if self._model is None:
            self._model = Model._wrap(self._native.model(), self._labels)
        return self._model

    def steps(self) -> Iterator[Step]:
        """Yield the steps that are left, finding each only when it is asked for.

        Afterwards, or after leaving the loop early, `solve` or `stop` gives the result.
        """
        self._resume()
        while (fields := self._native.next_step(signal_poll())) is not None:
            self._last = None
            yield to_step(fields, self._names)

    def solve(self, callback: Callback | None = None) -> Result:
        """Take the steps that are left, and end the solve. `callback` is as in `solve`."""
        on_step = native_callback(callback, self._names)
        self._resume()
        return self._result(self._native.solve(on_step, signal_poll()))

    def stop(self) -> Result:
        """End the solve where it stands, as "interrupted" if steps may be left.

        After Ctrl-C or an exception in a callback, this is the result of the solve that it ended.
        """
        self._resume()
        return self._result(self._native.stop(signal_poll()))

    def update(
        self,
        *,
        cost: Changes | None = None,
        column_lower: Changes | None = None,
        column_upper: Changes | None = None,
        row_lower: Changes | None = None,
        row_upper: Changes | None = None,
        sense: Literal["minimize", "maximize"] | None = None,
    ) -> None:
        """Change a few costs or bounds, or the sense, in time that does not grow with the model.

        Each but `sense` maps names or positions to new values, where None is no bound. A pandas
        Series will do. Whatever is not named stays as it is.
        """
        parts = [
            self._pairs("cost", cost, "column", None),
            self._pairs("column_lower", column_lower, "column", -math.inf),
            self._pairs("column_upper", column_upper, "column", math.inf),
            self._pairs("row_lower", row_lower, "row", -math.inf),
            self._pairs("row_upper", row_upper, "row", math.inf),
        ]
        self._native.update(parts, sense)
        self._model = None

    def set_cost(self, cost: Vector) -> None:
        """Replace all the objective's coefficients. `update` changes a few."""
        cost = self._axis("column").arrange("cost", cost)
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
        new = Axis("column", [] if names is None else checked_names("names", names, None))
        costs = _arguments.vector("cost", new.arrange("cost", cost))
        matrix = arrange_matrix("matrix", matrix, self._axis("row"), new)
        entries = _arguments.entries("matrix", matrix, costs.size)
        if matrix is not None and entries.rows != self._rows:
            raise ValueError(f"matrix must have {self._rows} rows, but has {entries.rows}")
        free = np.full(self._rows, math.inf)
        part = _core.Model(
            costs,
            *_core.compress(self._rows, costs.size, *entries[1:]),
            *_sides(new, lower, upper, costs.size),
            -free,
            free,
            column_names=[] if names is None else checked_names("names", new.names, costs.size),
        )
        self._catch_up()
        self._native.add_columns(part)
        entering = np.minimum(np.maximum(0, part.column_lower), part.column_upper)
        self._move_points(lambda x: np.concatenate((x, entering)))
        self._reshape("column", [*self._labels.columns, *(new.names or new.labels)])

    def add_rows(
        self,
        matrix: Matrix,
        *,
        lower: Vector | None = None,
        upper: Vector | None = None,
        names: Iterable[str] | None = None,
    ) -> None:
        """Add rows after the last. If they cut the point off, the next solve repairs it."""
        new = Axis("row", [] if names is None else checked_names("names", names, None))
        matrix = arrange_matrix("matrix", matrix, new, self._axis("column"))
        entries = _arguments.entries("matrix", matrix, self._columns)
        zeros = np.zeros(self._columns)
        part = _core.Model(
            zeros,
            *_core.compress(entries.rows, self._columns, *entries[1:]),
            zeros,
            zeros,
            *_sides(new, lower, upper, entries.rows),
            row_names=[] if names is None else checked_names("names", new.names, entries.rows),
        )
        self._native.add_rows(part)
        self._reshape("row", [*self._labels.rows, *(new.names or new.labels)])

    def remove_columns(self, columns: Iterable[int | str]) -> None:
        """Remove columns, by position or by name. The others close up, and keep their names."""
        self._remove("column", columns)

    def remove_rows(self, rows: Iterable[int | str]) -> None:
        """Remove rows, by position or by name. The others close up, and keep their names."""
        self._remove("row", rows)

    def set_options(self, **options: Unpack[Options]) -> None:
        """Change these options, and keep the others apart from `start` and `guess`."""
        merged = {**self._options, **options}
        start = None if merged["start"] is None else _start(self.model, merged)
        guess = None if merged["guess"] is None else arranged(self.model, options.get("guess"))
        self._catch_up()
        self._send_options({**merged, "start": start}, guess)
        self._options = {**merged, "start": None, "guess": None}
        self._start, self._guess = start, guess

    def _send_options(self, options: dict[str, Any], guess: Guess | None = None) -> None:
        model = None if options["start"] is None else self.model
        self._native.set_options(native_options(model, options, guess))

    def _catch_up(self) -> None:
        if (reached := self._native.take_point()) is not None:
            self._start, self._guess, self._point = None, None, reached

    def _move_points(self, move: Callable[[Floats], Floats]) -> None:
        self._start, self._point = (x if x is None else move(x) for x in (self._start, self._point))

    def _resume(self) -> None:
        """A copy's first solve starts from the original's point, which may have been cut off."""
        if self._is_new_copy and self._start is None and self._guess is None:
            if self._last is not None and self._options.get("method") == "hybrid":
                self._send_options(self._options, arranged(self.model, self._last))
            elif self._point is not None:
                self._send_options({**self._options, "start": self._point, "repair": True})
        self._is_new_copy = False

    def _fields(self) -> dict[str, Any]:
        self._catch_up()
        return {
            "model": self.model,
            "options": {**self._options, "start": self._start},
            "point": self._point,
            "guess": None if self._guess is None else tuple(self._guess),
            "last": None if self._last is None else tuple(self._last),
            "attributes": dict(vars(self)),
        }

    def _restore(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields["attributes"])
        guess, last = (fields.get(key) and Guess(*fields[key]) for key in ("guess", "last"))
        Solver.__init__(self, fields["model"], **fields["options"] | {"guess": guess})
        self._last = last
        self._point, self._is_new_copy = fields["point"], True

    def _result(self, fields: dict[str, Any]) -> Result:
        result = to_result(fields, self._names, self._guess)
        self._guess = None
        if result.feasible:
            self._last = Guess.of(result) if result.status in ("optimal", "unbounded") else None
        return result

    def _place(self, kind: str, key: Any) -> int:
        size = self._rows if kind == "row" else self._columns
        if isinstance(key, bool | np.bool_):
            raise ValueError(f"{kind}s are chosen by position or by name, not by a mask")
        if not isinstance(key, str):
            return _arguments.integer(f"a {kind}'s position", key, size)
        if kind not in self._places:
            labels = {label: k for k, label in enumerate(self._axis(kind).labels)}
            self._places[kind] = labels | {self._names.of(kind, k): k for k in range(size)}
        if key not in self._places[kind]:
            raise ValueError(f"the model has no {kind} {key!r}")
        return self._places[kind][key]

    def _pairs(
        self, argument: str, changes: Changes | None, kind: str, no_bound: float | None
    ) -> list[tuple[int, float]]:
        if changes is None:
            return []
        if not hasattr(changes, "items"):
            form = type(changes).__name__
            raise ValueError(f"{argument} must map names or positions to values, but is a {form}")
        pairs = []
        for key, given in changes.items():
            value = no_bound if given is None else given
            try:
                number = float(value) if isinstance(value, NUMBERS) else math.nan
            except OverflowError:
                number = math.nan
            if not math.isfinite(number) and number != no_bound:
                raise ValueError(f"{argument}[{key!r}] cannot be {given!r}")
            try:
                pairs.append((self._place(kind, key), number))
            except ValueError as error:
                raise ValueError(f"{argument}: {error}") from None
        return pairs

    def _remove(self, kind: str, items: Iterable[int | str]) -> None:
        places = [
            self._place(kind, item) for item in ([items] if isinstance(items, str) else items)
        ]
        self._catch_up()
        self._native.remove(kind == "row", np.array(places, dtype=np.int32))
        if kind == "column":
            self._move_points(lambda x: np.delete(x, places))
        gone = set(places)
        self._reshape(kind, [v for k, v in enumerate(self._axis(kind).labels) if k not in gone])

    def _axis(self, kind: str) -> Axis:
        return axis_of(kind, self._names, self._labels, self._rows, self._columns)

    def _reshape(self, kind: str, labels: Sequence[str]) -> None:
        self._rows, self._columns = self._native.shape()
        self._places = {}
        self._names = Names(*map(tuple, self._native.names()))
        is_whole = len(labels) == (self._rows if kind == "row" else self._columns)
        kept = {f"{kind}s": tuple(labels) if is_whole else ()}
        self._labels = dataclasses.replace(self._labels, **kept)
        self._model = None

    def _set_bounds(self, lower: Vector | None, upper: Vector | None, of_rows: bool) -> None:
        size = self._rows if of_rows else self._columns
        axis = self._axis("row" if of_rows else "column")
        self._native.set_bounds(of_rows, *_sides(axis, lower, upper, size))
        self._model = None


def _start(model: Model, options: Mapping[str, Any]) -> Floats | None:
    start = options.get("start")
    return None if start is None else model._point("start", start).copy()


def _sides(
    axis: Axis, lower: Vector | None, upper: Vector | None, size: int
) -> tuple[Floats, Floats]:
    return (
        _arguments.bounds("lower", axis.arrange("lower", lower), size, -math.inf),
        _arguments.bounds("upper", axis.arrange("upper", upper), size, math.inf),
    )
