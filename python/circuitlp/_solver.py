"""Solving a step at a time, and again after a change."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _arguments, _core
from ._arguments import Entries, Floats, Matrix, Number, Vector, signal_poll
from ._guess import Guess, arranged
from ._labels import Axis, arrange_matrix, labels_of
from ._model import Model, checked_names, native_model
from ._names import Names
from ._pickling import Versioned
from ._records import Result, Step, to_step
from ._solve import Callback, Options, has_own_weights, native_callback, native_options, to_result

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
    __slots__ = ("_labels", "_model", "_native", "_options", "_places", "_seen_names", "_warnings")

    def __init__(self, model: Model, **options: Unpack[Options]) -> None:
        native = native_model(model)
        guess = arranged(model, options.get("guess"))
        self._native = _core.Solver(native, native_options(model, options, guess))
        self._options = {**options, "start": None, "guess": None}
        self._warnings = guess.warnings if guess else ()  # for the result of the solve that uses it
        self._labels = {"column": list(model._labels.columns), "row": list(model._labels.rows)}
        # These three are dropped by a change, and read from the extension again when needed.
        self._model: Model | None = model
        self._seen_names: Names | None = model._given_names
        self._places: dict[str, dict[str, int]] = {}  # of the names, by kind

    @property
    def model(self) -> Model:
        """The model, with the changes so far."""
        if self._model is None:
            labels = Names(tuple(self._labels["column"]), tuple(self._labels["row"]))
            self._model = Model._wrap(self._native.model(), labels)
        return self._model

    def steps(self) -> Iterator[Step]:
        """Yield the steps that are left, finding each only when it is asked for.

        Afterwards, or after leaving the loop early, `solve` or `stop` gives the result.
        """
        while (fields := self._native.next_step(signal_poll())) is not None:
            yield to_step(fields, self._names)

    def solve(self, callback: Callback | None = None) -> Result:
        """Take the steps that are left, and end the solve. `callback` is as in `solve`."""
        on_step = native_callback(callback, self._names)
        return self._result(self._native.solve(on_step, signal_poll()))

    def stop(self) -> Result:
        """End the solve where it stands, as "interrupted" if steps may be left.

        After Ctrl-C or an exception in a callback, this is the result of the solve that it ended.
        """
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
        matrix: Mapping[tuple[Any, Any], Number] | None = None,
    ) -> None:
        """Change a few numbers, or the sense, in time that does not grow with the model.

        Costs and bounds map names or positions to new values, where None is no bound. `matrix` maps
        pairs of a row and a column to coefficients, where 0 removes the entry. A pandas Series will
        do. Whatever is not named stays as it is.

        After a change of `matrix`, the next solve keeps the basis but has to factorise it again.
        """
        parts: list[Any] = [
            self._pairs("cost", cost, "column", None),
            self._pairs("column_lower", column_lower, "column", -math.inf),
            self._pairs("column_upper", column_upper, "column", math.inf),
            self._pairs("row_lower", row_lower, "row", -math.inf),
            self._pairs("row_upper", row_upper, "row", math.inf),
            self._pairs("matrix", matrix, "entry", None),
        ]
        self._native.update(parts, sense)
        self._model = None

    def set_cost(self, cost: Vector) -> None:
        """Replace all the objective's coefficients. `update` changes a few."""
        cost = self._axis("column").arrange("cost", cost)
        self._native.set_cost(_arguments.vector("cost", cost, self._size("column")))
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
        if labels_of(matrix):
            matrix = arrange_matrix("matrix", matrix, self._axis("row"), new)
        entries = _arguments.entries("matrix", matrix, costs.size)
        if matrix is not None and entries.rows != (rows := self._size("row")):
            raise ValueError(f"matrix must have {rows} rows, but has {entries.rows}")
        self._add(new, costs, entries, _sides(new, lower, upper, costs.size), names is not None)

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
        if labels_of(matrix):
            matrix = arrange_matrix("matrix", matrix, new, self._axis("column"))
        entries = _arguments.entries("matrix", matrix, self._size("column"))
        self._add(new, None, entries, _sides(new, lower, upper, entries.rows), names is not None)

    def remove_columns(self, columns: Iterable[int | str]) -> None:
        """Remove columns, by position or by name. The others close up, and keep their names."""
        self._remove("column", columns)

    def remove_rows(self, rows: Iterable[int | str]) -> None:
        """Remove rows, by position or by name. The others close up, and keep their names."""
        self._remove("row", rows)

    def set_options(self, **options: Unpack[Options]) -> None:
        """Change these options, and keep the others apart from `start` and `guess`."""
        merged = {**self._present_options(), **options}
        guess = None if merged["guess"] is None else arranged(self.model, options.get("guess"))
        model = self.model if merged["start"] is not None or has_own_weights(merged) else None
        self._native.set_options(native_options(model, merged, guess))
        self._options = {**merged, "start": None, "guess": None}
        self._warnings = guess.warnings if guess else ()

    def _present_options(self) -> dict[str, Any]:
        """Own weights have followed the edits since they were given."""
        if not has_own_weights(self._options):
            return self._options
        return {**self._options, "weights": self._native.own_weights()}

    def _fields(self) -> dict[str, Any]:
        start, guess, last, is_near_optimum = self._native.memory()
        return {
            "model": self.model,
            "options": {**self._present_options(), "start": start},
            "point": last and last[0],
            "guess": guess and tuple(Guess.from_native(self.model, guess, self._warnings)),
            "last": tuple(Guess.from_native(self.model, last))
            if last and is_near_optimum
            else None,
            "attributes": dict(vars(self)),
        }

    def _restore(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields["attributes"])
        guess, last = (fields.get(key) and Guess(*fields[key]) for key in ("guess", "last"))
        Solver.__init__(self, fields["model"], **fields["options"] | {"guess": guess})
        if fields["point"] is not None:
            # In a pickle of release 0.3, `last` may be from before rows or columns came or went.
            known = arranged(self.model, last) or Guess(self._names)
            self._native.resume(known._replace(x=fields["point"]).native(), last is not None)

    def _result(self, fields: dict[str, Any]) -> Result:
        warnings, self._warnings = self._warnings, ()
        return to_result(fields, self._names, warnings)

    @property
    def _names(self) -> Names:
        if self._seen_names is None:
            self._seen_names = Names(*map(tuple, self._native.names()))
        return self._seen_names

    def _size(self, kind: str) -> int:
        return self._native.shape()[kind == "column"]

    def _place(self, kind: str, key: Any) -> int:
        size = self._size(kind)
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

    def _entry(self, key: Any) -> tuple[int, int]:
        if not isinstance(key, tuple) or len(key) != 2:
            raise ValueError(f"{key!r} is not a pair of a row and a column")
        return self._place("row", key[0]), self._place("column", key[1])

    def _pairs(
        self, argument: str, changes: Changes | None, kind: str, no_bound: float | None
    ) -> list[tuple[Any, float]]:
        """Each change's place and value. The place of an "entry" is a row and a column."""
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
                place = self._entry(key) if kind == "entry" else self._place(kind, key)
            except ValueError as error:
                raise ValueError(f"{argument}: {error}") from None
            pairs.append((place, number))
        return pairs

    def _remove(self, kind: str, items: Iterable[int | str]) -> None:
        places = [
            self._place(kind, item) for item in ([items] if isinstance(items, str) else items)
        ]
        self._native.remove(kind == "row", np.array(places, dtype=np.int32))
        if labels := self._labels[kind]:
            gone = set(places)
            labels[:] = (label for k, label in enumerate(labels) if k not in gone)
        self._places.pop(kind, None)
        self._model = self._seen_names = None

    def _add(
        self,
        new: Axis,
        cost: Floats | None,
        entries: Entries,
        sides: tuple[Floats, Floats],
        is_named: bool,
    ) -> None:
        kind, had, count = new.kind, self._size(new.kind), sides[0].size
        names = checked_names("names", new.names, count) if is_named else []
        self._native.add(cost, *entries[1:], *sides, names)
        self._labels[kind] += names or new.labels
        if len(self._labels[kind]) != had + count:
            self._labels[kind].clear()
        if names and kind in self._places:
            self._places[kind].update(zip(names, range(had, had + count), strict=True))
        else:
            self._places.pop(kind, None)
        self._model = self._seen_names = None

    def _axis(self, kind: str) -> Axis:
        names = self._names.rows if kind == "row" else self._names.columns
        return Axis(kind, names, self._labels[kind], self._size(kind))

    def _set_bounds(self, lower: Vector | None, upper: Vector | None, of_rows: bool) -> None:
        size = self._size("row" if of_rows else "column")
        axis = self._axis("row" if of_rows else "column")
        self._native.set_bounds(of_rows, *_sides(axis, lower, upper, size))
        self._model = None


def _sides(
    axis: Axis, lower: Vector | None, upper: Vector | None, size: int
) -> tuple[Floats, Floats]:
    return (
        _arguments.bounds("lower", axis.arrange("lower", lower), size, -math.inf),
        _arguments.bounds("upper", axis.arrange("upper", upper), size, math.inf),
    )
