"""The model, and the ways to get one."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _arguments, _core
from ._arguments import Floats, Matrix, Number, Point, Vector
from ._labels import Axis, arrange_matrix
from ._names import UNNAMED, Names
from ._pickling import Versioned
from ._polyhedron import polyhedron_of
from ._records import to_text
from ._tables import by_name

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from scipy.sparse import csc_array

BOUND_FIELDS = ("column_lower", "column_upper", "row_lower", "row_upper")
NAME_FIELDS = ("column_names", "row_names")
ARGUMENTS = ("cost", "matrix", *BOUND_FIELDS, "sense", "offset", "name", *NAME_FIELDS, "integer")
NATIVE_FIELDS = (*(a for a in ARGUMENTS if a != "matrix"), "start", "index", "value", "literals")


class Model(Versioned):
    """Optimise ``cost @ x + offset`` over ``column_lower <= x <= column_upper`` and
    ``row_lower <= matrix @ x <= row_upper``.

    `matrix` is dense or SciPy sparse. Each bound is a vector, or one number for all, and None is
    no bound, as is a size of 1e30 or more. Columns are named x1, x2, ... and rows r1, r2, ...
    unless names are given. Exact work uses Fractions, Decimals and large integers as they are, and
    a float as its shortest decimal.

    `integer` is True or False for each column, or for all. Every answer is that of the relaxation,
    with a warning that says so, and a model is equal to its relaxation.

    The labels of a pandas Series or DataFrame are matched to the names or, without names, to the
    first labels given.

    A model never changes: see `replace` and `Solver`. Bad input raises ValueError.
    """

    _native: _core.Model
    _labels = UNNAMED  # of the data that it was built from, where it has no names

    def __init__(
        self,
        cost: Vector,
        matrix: Matrix | None = None,
        *,
        row_lower: Vector | None = None,
        row_upper: Vector | None = None,
        column_lower: Vector | None = 0,
        column_upper: Vector | None = None,
        sense: Literal["minimize", "maximize"] = "minimize",
        offset: Number = 0,
        name: str = "",
        column_names: Iterable[str] | None = None,
        row_names: Iterable[str] | None = None,
        integer: Vector | None = None,
    ) -> None:
        given = {argument: value for argument, value in locals().items() if argument in ARGUMENTS}
        given, self._labels = _arranged(given, Axis("column"), Axis("row"))
        fields = _converted(given, columns=None, rows=None)
        self._native = _core.Model(**fields)

    @classmethod
    def _wrap(cls, native: _core.Model, labels: Names = UNNAMED) -> Model:
        model = cls.__new__(cls)
        model._native, model._labels = native, labels
        return model

    @classmethod
    def from_polyhedron(
        cls,
        A: Matrix | None = None,
        b: Vector | None = None,
        B: Matrix | None = None,
        d: Vector | None = None,
        c: Vector | None = None,
    ) -> Model:
        """Minimise ``c @ x`` over ``A @ x == b`` and ``B @ x <= d``, where either may be left out.

        Without `c`, the cost is 0. The columns are free. The rows are those of A, and then those
        of B.
        """
        columns, rows_of_a, rows_of_b = Axis("column"), Axis("row"), Axis("row")
        c = columns.arrange("c", c)
        A, b = arrange_matrix("A", A, rows_of_a, columns), rows_of_a.arrange("b", b)
        B, d = arrange_matrix("B", B, rows_of_b, columns), rows_of_b.arrange("d", d)
        cost = np.zeros(_width(A=A, B=B)) if c is None else _arguments.vector("c", c)
        equalities = _arguments.entries("A", A, cost.size)
        inequalities = _arguments.entries("B", B, cost.size)
        fixed = _arguments.vector("b", b, equalities.rows)
        upper = _arguments.bounds("d", () if d is None else d, inequalities.rows, math.inf)
        stacked = equalities.over(inequalities)
        free = np.full(cost.size, math.inf)
        native = _core.Model(
            cost,
            *_core.compress(stacked.rows, cost.size, *stacked[1:]),
            column_lower=-free,
            column_upper=free,
            row_lower=np.concatenate((fixed, np.full(upper.size, -math.inf))),
            row_upper=np.concatenate((fixed, upper)),
            literals=[
                *_literals("cost", c, cost),
                *_matrix_literals(A, equalities, cost.size),
                *_matrix_literals(B, inequalities, cost.size, first_row=fixed.size),
                *_literals("row_lower", b, fixed),
                *_literals("row_upper", b, fixed),
                *_literals("row_upper", d, upper, first=fixed.size),
            ],
        )
        row_labels = rows_of_a.labels + rows_of_b.labels
        labels = Names(columns.labels, row_labels if len(row_labels) == stacked.rows else ())
        return cls._wrap(native, labels)

    def polyhedron(self, *, exact: bool = False) -> tuple[Any, NDArray[Any], Any, NDArray[Any]]:
        """The A, b, B and d of ``A @ x == b`` and ``B @ x <= d``, to which circuits refer.

        Two equal bounds make a row of A, and any other finite bound a row of B. The model's rows
        come before its columns, and a lower bound before an upper one. A and B are SciPy sparse.
        With `exact`, all four are dense arrays of Fractions.
        """
        return polyhedron_of(self._native, exact)

    def replace(self, **changes: Any) -> Model:
        """A copy of the same size, with other values for some of the constructor's arguments."""
        if unknown := sorted(changes.keys() - ARGUMENTS):
            raise TypeError(f"replace() got an unexpected keyword argument {unknown[0]!r}")
        fields = self._native_fields()
        changes, labels = _arranged(changes, self._axis("column"), self._axis("row"))
        changed = _converted(changes, self.columns, self.rows)
        changed["literals"] += [kept for kept in fields["literals"] if kept[0] not in changes]
        return self._wrap(_core.Model(**fields | changed), labels)

    @property
    def columns(self) -> int:
        """The number of variables."""
        return self._native.cost.size

    @property
    def rows(self) -> int:
        """The number of constraints, not counting the bounds of the columns."""
        return self._native.row_lower.size

    @property
    def cost(self) -> Floats:
        """The objective's coefficients. Like the bounds, this array is read-only."""
        return self._native.cost

    @property
    def matrix(self) -> csc_array:
        """A copy of the rows' coefficients."""
        from scipy.sparse import csc_array

        arrays = (self._native.value, self._native.index, self._native.start)
        return csc_array(arrays, shape=(self.rows, self.columns), copy=True)

    @property
    def column_lower(self) -> Floats:
        """The lower bounds of x, with -inf for none."""
        return self._native.column_lower

    @property
    def column_upper(self) -> Floats:
        """The upper bounds of x, with inf for none."""
        return self._native.column_upper

    @property
    def row_lower(self) -> Floats:
        """The lower bounds of ``matrix @ x``, with -inf for none."""
        return self._native.row_lower

    @property
    def row_upper(self) -> Floats:
        """The upper bounds of ``matrix @ x``, with inf for none."""
        return self._native.row_upper

    @property
    def integer(self) -> NDArray[np.bool_]:
        """Whether each column should be whole, which no solve enforces."""
        marks = np.zeros(self.columns, dtype=bool)
        marks[self._native.integer] = True
        marks.flags.writeable = False
        return marks

    @property
    def sense(self) -> Literal["minimize", "maximize"]:
        """Which way the objective is to go."""
        return self._native.sense

    @property
    def offset(self) -> float:
        """The objective's constant."""
        return self._native.offset

    @property
    def name(self) -> str:
        """The model's name, which may be empty."""
        return self._native.name

    @property
    def column_names(self) -> tuple[str, ...]:
        """The name of each column."""
        return self._names[0]

    @property
    def row_names(self) -> tuple[str, ...]:
        """The name of each row."""
        return self._names[1]

    @cached_property
    def _given_names(self) -> Names:
        return Names(tuple(self._native.column_names), tuple(self._native.row_names))

    @cached_property
    def _names(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return (
            tuple(self._given_names.of("column", j) for j in range(self.columns)),
            tuple(self._given_names.of("row", i) for i in range(self.rows)),
        )

    def _axis(self, kind: str) -> Axis:
        if kind == "row":
            return Axis(kind, self._given_names.rows, self._labels.rows, self.rows)
        return Axis(kind, self._given_names.columns, self._labels.columns, self.columns)

    def _by_column(self, argument: str, point: Point, is_place: bool = True) -> Vector:
        """The values of a point, which may be given by name. A column that is left out is 0, but
        a fixed one has its value if the point `is_place`, and not a direction or weights."""
        point = by_name(self, argument, point, "plan" if is_place else "direction")
        is_fixed = (self.column_lower == self.column_upper) & is_place
        absent = np.where(is_fixed, self.column_lower, 0)
        if not isinstance(point, Mapping):
            arranged: Vector = self._axis("column").arrange(argument, point, absent)
            return arranged
        if unknown := point.keys() - set(self.column_names):
            raise ValueError(f"{argument} names {min(unknown, key=str)!r}, which is not a column")
        pairs = zip(self.column_names, absent.tolist(), strict=True)
        return [point.get(name, value or 0) for name, value in pairs]

    def _point(self, argument: str, point: Point, is_place: bool = True) -> Floats:
        values = self._by_column(argument, point, is_place)
        return _arguments.vector(argument, values, self.columns)

    def _beyond_floats(self, argument: str, point: Point) -> list[str] | None:
        """The point as text, if it holds a number that no float stands for."""
        given, rounded = self._by_column(argument, point), self._point(argument, point)
        if not (found := dict(_arguments.beyond_floats(given, rounded))):
            return None
        return [
            to_text(found[j]) if j in found else repr(x) for j, x in enumerate(rounded.tolist())
        ]

    def _native_fields(self) -> dict[str, Any]:
        return {field: getattr(self._native, field) for field in NATIVE_FIELDS}

    def _fields(self) -> dict[str, Any]:
        fields = self._native_fields()
        if not fields["integer"]:  # so that earlier releases can read the pickle of an LP
            del fields["integer"]
        return fields | ({} if self._labels == UNNAMED else {"labels": self._labels})

    def _restore(self, fields: dict[str, Any]) -> None:
        self._labels = fields.pop("labels", UNNAMED)
        self._native = _core.Model(**fields)

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Model) else NotImplemented

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        size = f"{self.rows} rows, {self.columns} columns, {self._native.value.size} nonzeros"
        return f"<circuitlp.Model{name}: {self.sense}, {size}>"


def native_model(model: Model) -> _core.Model:
    if not isinstance(model, Model):
        raise TypeError(f"model must be a circuitlp.Model, not {type(model).__name__}")
    return model._native


def _width(**matrices: Any) -> int:
    """The number of columns of the first matrix that has any."""
    for name, matrix in matrices.items():
        if matrix is not None:
            shape = (matrix if hasattr(matrix, "tocoo") else _arguments.floats(name, matrix)).shape
            if len(shape) == 2 and shape[1] > 0:
                return int(shape[1])
    raise ValueError("without c, A or B must be a matrix, which tells the number of columns")


def _arranged(given: dict[str, Any], columns: Axis, rows: Axis) -> tuple[dict[str, Any], Names]:
    """Some of Model's arguments in the order of its names, and the labels that stand in for any."""
    given = dict(given)
    for field, axis in zip(NAME_FIELDS, (columns, rows), strict=True):
        if given.get(field) is not None:
            given[field] = checked_names(field, given[field], axis.size)
            axis.rename(given[field])
    for field in ("cost", "matrix", *BOUND_FIELDS, "integer"):
        if field == "matrix" and field in given:
            given[field] = arrange_matrix(field, given[field], rows, columns)
        elif field in given:
            given[field] = (rows if "row" in field else columns).arrange(field, given[field])
    return given, Names(columns.labels, rows.labels)


def _converted(given: dict[str, Any], columns: int | None, rows: int | None) -> dict[str, Any]:
    """The extension's arguments for some of Model's. Sizes that are None are found on the way."""
    fields: dict[str, Any] = {"literals": []}
    if "cost" in given:
        fields["cost"] = _arguments.vector("cost", given["cost"], columns)
        columns = fields["cost"].size
    assert columns is not None
    if "matrix" in given:
        matrix = _arguments.entries("matrix", given["matrix"], columns)
        if rows not in (None, matrix.rows):
            raise ValueError(f"matrix must have {rows} rows, but has {matrix.rows}")
        rows = matrix.rows
        compressed = _core.compress(rows, columns, *matrix[1:])
        fields |= zip(("start", "index", "value"), compressed, strict=True)
        fields["literals"] += _matrix_literals(given["matrix"], matrix, columns)
    assert rows is not None

    for field, value in given.items():
        size = rows if field.startswith("row") else columns
        if field in BOUND_FIELDS:
            absent = -math.inf if field.endswith("lower") else math.inf
            fields[field] = _arguments.bounds(field, value, size, absent)
        elif field in NAME_FIELDS:
            fields[field] = [] if value is None else checked_names(field, value, size)
        elif field == "offset":
            fields[field] = _arguments.vector(field, value, 1).item()
        elif field == "name":
            fields[field] = checked_names(field, [value], 1)[0]
        elif field == "integer":
            fields[field] = _arguments.marked(field, value, size)
        elif field == "sense":
            fields[field] = value
        if field in ("cost", "offset", *BOUND_FIELDS):
            fields["literals"] += _literals(field, value, np.atleast_1d(fields[field]))
    return fields


def checked_names(argument: str, names: Iterable[str], size: int | None) -> list[str]:
    listed = list(names)
    if size not in (None, len(listed)):
        raise ValueError(f"{argument} must have {size} entries, but has {len(listed)}")
    for name in listed:
        if not isinstance(name, str):
            raise ValueError(f"{argument} must be text, not {name!r}")
    return listed


def _literals(field: str, values: Any, rounded: Floats, first: int = 0) -> list[_core._Literal]:
    """The numbers of a vector that exact work needs beside its floats."""
    found = _arguments.beyond_floats(values, rounded)
    if found and np.ndim(values) == 0:
        found = [(k, found[0][1]) for k in range(rounded.size)]
    if field.startswith("row"):
        return [(field, first + k, 0, [str(exact)]) for k, exact in found]
    return [(field, 0, k, [str(exact)]) for k, exact in found]


def _matrix_literals(
    matrix: Any, rounded: _arguments.Entries, columns: int, first_row: int = 0
) -> list[_core._Literal]:
    if hasattr(matrix, "tocoo"):
        if matrix.dtype.kind == "f":
            return []
        triplets = matrix.tocoo(copy=True)
        triplets.sum_duplicates()
        found = _arguments.beyond_floats(triplets.data, triplets.data.astype(np.float64))
        places = [(int(triplets.row[k]), int(triplets.col[k])) for k, _ in found]
    else:
        found = _arguments.beyond_floats(matrix, rounded.value)
        places = [divmod(k, columns) for k, _ in found]
    return [
        ("matrix", first_row + i, j, [str(exact)])
        for (i, j), (_, exact) in zip(places, found, strict=True)
    ]


def warn_of(messages: Iterable[str], stacklevel: int = 3) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=stacklevel)


def read_model(
    path: str | os.PathLike[str], *, exact: bool = False, keep_free_rows: bool = False
) -> Model:
    """Read MPS, LP, DIMACS or .ine, plain or as gzip, bzip2, xz or zip, told apart by content.

    With `exact`, numbers of more digits than a float holds are kept for exact work, as those of an
    .ine file always are. With `keep_free_rows`, an MPS file's further N rows stay, for `then` and
    `against`. Whatever had to be assumed is a UserWarning. Raises OSError if there is
    no such file, and ValueError with the line and the cause if it is not a model.
    """
    os.stat(path)
    native, messages = _core.read_model(file_name(path), bool(exact), bool(keep_free_rows))
    warn_of(messages)
    return Model._wrap(native)


def read_point(path: str | os.PathLike[str], model: Model, *, weights: bool = False) -> Floats:
    """Read a value for each column from a table, a workbook, JSON or a solver's solution file.

    A column left out is 0, or its value if it is fixed. With `weights` it is always 0, and a
    table's column headed "weight" is preferred to one headed "value". What had to be assumed is a
    UserWarning. Raises OSError if the file cannot be found, and ValueError with the line and the
    cause if it is not a point of the model.
    """
    os.stat(path)
    values, messages = _core.read_point(file_name(path), native_model(model), bool(weights))
    warn_of(messages)
    return values


def write_model(path: str | os.PathLike[str], model: Model, *, keep_integers: bool = False) -> None:
    """Write the LP format for .lp, cdd's and lrs's for .ine and otherwise MPS, gzipped for .gz.

    A file is replaced whole or not at all. It holds the relaxation, unless `keep_integers` is set.
    Relaxed columns, rounded fractions and names that the format cannot hold are a UserWarning.
    Raises OSError if the file cannot be written, and ValueError for bounds that it cannot hold.
    """
    name, native = file_name(path), native_model(model)
    warn_of(written(lambda: _core.write_model(name, native, bool(keep_integers))))


def written(write: Callable[[], list[str]]) -> list[str]:
    """The warnings of a writer, whose failure to write becomes an OSError."""
    try:
        return write()
    except ValueError as error:
        if str(error).startswith("cannot write"):
            raise OSError(str(error)) from None
        raise


def file_name(path: str | os.PathLike[str]) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("path holds a null character")
    return b"./-" if name == b"-" else name  # to the library, "-" is a standard stream


def generate(family: str, *sizes: int, seed: int = 1, max_cost: int = 100) -> Model:
    """A feasible, bounded model with integer data, which is the same on every platform.

    The families and their sizes are partition (items, clusters), spindle (dimension, facets of each
    cone, pairs of parallel facets), assignment (workers), transport (sources, sinks), circulation
    (nodes, arcs), klee-minty (dimension), geometric-assignment (workers, grid) and
    geometric-transport (sources, sinks, grid). Sizes that are left out take defaults.
    """
    checked = [_arguments.integer("sizes", size, 2**63) for size in sizes]
    native = _core.generate(
        str(family),
        np.array(checked, dtype=np.int64),
        _arguments.integer("seed", seed, 2**64),
        _arguments.integer("max_cost", max_cost, 2**63),
    )
    return Model._wrap(native)
