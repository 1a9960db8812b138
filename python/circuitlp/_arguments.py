"""Turns arguments into what the extension takes. Every refusal names the argument."""

from __future__ import annotations

import math
import numbers
import operator
import reprlib
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray


class Sparse(Protocol):
    """A SciPy sparse matrix or array."""

    def tocoo(self) -> Any: ...


Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]
Number: TypeAlias = float | Fraction | Decimal
Vector: TypeAlias = ArrayLike | Number | Sequence[Number | None]
Matrix: TypeAlias = ArrayLike | Sparse | Sequence[Sequence[Number]]
Point: TypeAlias = Vector | Mapping[Any, Any]

LARGEST_COUNT = 2**63 - 1
LARGEST_INDEX = 2**31 - 1
EXACT_INTEGERS = 2**53  # below this, a float holds every integer


class Entries(NamedTuple):
    """A matrix as a list of entries. Those at one place are to be summed."""

    rows: int
    row: Indices
    column: Indices
    value: Floats

    def times(self, x: Floats) -> Floats:
        products = np.bincount(self.row, self.value * x[self.column], self.rows)
        return products.astype(np.float64, copy=False)

    def over(self, below: Entries) -> Entries:
        return Entries(
            self.rows + below.rows,
            np.concatenate((self.row, below.row + self.rows)),
            np.concatenate((self.column, below.column)),
            np.concatenate((self.value, below.value)),
        )


NO_ROWS = Entries(0, np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))


def floats(name: str, values: Any, none: float | Sequence[float] = math.nan) -> Floats:
    """An array of any shape, in which None has become `none`."""
    try:
        array = np.asarray(values.toarray() if hasattr(values, "toarray") else values)
        if array.dtype.kind == "O":
            array = np.where(np.equal(array, np.array(None)), none, array)
        elif array.dtype.kind not in "biuf":
            raise TypeError
        return array.astype(np.float64, order="C", copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be an array of real numbers{_flaw(values)}") from None


def _flaw(values: Any) -> str:
    """Why these are no array of numbers, as the end of a sentence."""
    if isinstance(values, Mapping):
        return ", not a mapping: Solver.update changes values by name"
    waiting = [(values, 0)]
    while waiting:
        item, depth = waiting.pop()
        if hasattr(item, "toarray") or hasattr(item, "__array__"):
            item = np.asarray(item.toarray() if hasattr(item, "toarray") else item).tolist()
        if isinstance(item, Sequence) and not isinstance(item, str | bytes):
            if depth > 2:
                return ", with at most two dimensions"
            waiting += ((part, depth + 1) for part in reversed(item))
        elif item is not None and not isinstance(item, numbers.Real | Decimal):
            return f", but {'holds' if depth else 'is'} {reprlib.repr(item)}"
        elif isinstance(item, int | Fraction) and abs(int(item)) > sys.float_info.max:
            return ", but holds one that is too large for a float"
    return ", with rows of one length"


def require_finite(name: str, array: Floats, allowed: float | None = None) -> None:
    """Refuses NaN, and any infinity but `allowed`."""
    good = np.isfinite(array)
    if allowed is not None:
        good |= array == allowed
    if not good.all():
        place = np.argwhere(~good)[0]
        raise ValueError(f"{name}[{', '.join(map(str, place))}] is {array[tuple(place)]}")


def flat(name: str, array: Floats, size: int | None) -> Floats:
    if sum(length != 1 for length in array.shape) > 1:
        raise ValueError(f"{name} must be a vector, but has the shape {array.shape}")
    if size is not None and array.size != size:
        raise ValueError(f"{name} must have {size} entries, but has {array.size}")
    return array.reshape(-1)


def vector(name: str, values: Vector | None, size: int | None = None) -> Floats:
    """Finite numbers. None is the empty vector, and a row or a column will do."""
    array = flat(name, floats(name, () if values is None else values), size)
    require_finite(name, array)
    return array


def bounds(name: str, values: Vector | None, size: int, absent: float) -> Floats:
    """One side of some bounds, where one number stands for all and None for `absent`."""
    if values is None or (isinstance(values, float | int) and abs(values) < EXACT_INTEGERS):
        same = np.empty(size)  # the usual case, for which the checks below are most of the time
        same.fill(absent if values is None else values)
        return same
    array = floats(name, values, none=absent)
    array = np.full(size, array) if array.ndim == 0 else flat(name, array, size)
    require_finite(name, array, allowed=absent)
    return array


def marked(name: str, values: Vector | None, size: int) -> list[int]:
    """The positions that are True or 1, where one value stands for all and None for False."""
    array = floats(name, values, none=0)
    array = np.full(size, array) if array.ndim == 0 else flat(name, array, size)
    if (others := np.flatnonzero((array != 0) & (array != 1))).size:
        raise ValueError(f"{name}[{others[0]}] must be True or False, not {array[others[0]]:g}")
    return [int(k) for k in np.flatnonzero(array)]


def entries(name: str, matrix: Any, columns: int) -> Entries:
    """A dense or sparse matrix of finite numbers. None and [] have no rows."""
    if matrix is None:
        return NO_ROWS
    is_sparse = hasattr(matrix, "tocoo")
    if not is_sparse:
        matrix = floats(name, matrix)
    if matrix.shape in ((0,), (0, 0)):
        return NO_ROWS
    if len(matrix.shape) != 2 or matrix.shape[1] != columns:
        raise ValueError(
            f"{name} must be a matrix with {columns} columns, but has the shape {matrix.shape}"
        )
    if max(matrix.shape) > LARGEST_INDEX:
        raise ValueError(f"{name} is too large, with the shape {matrix.shape}")

    if not is_sparse:
        row, column = matrix.nonzero()
        value = matrix[row, column]
    elif matrix.format in ("csr", "csc"):  # several times as fast as tocoo() on a small matrix
        starts = matrix.indptr
        if starts.size == 2:
            major = np.zeros(starts[1], np.int32)
        else:
            major = np.arange(starts.size - 1).repeat(starts[1:] - starts[:-1])
        minor, value = matrix.indices[: major.size], matrix.data[: major.size]
        row, column = (major, minor) if matrix.format == "csr" else (minor, major)
    else:
        triplets = matrix.tocoo()
        row, column, value = triplets.row, triplets.col, triplets.data
    value = floats(name, value)
    if not (good := np.isfinite(value)).all():
        k = good.argmin()
        raise ValueError(f"{name}[{row[k]}, {column[k]}] is {value[k]}")
    return Entries(matrix.shape[0], row.astype(np.int32), column.astype(np.int32), value)


def beyond_floats(values: Any, rounded: Floats) -> list[tuple[int, Fraction]]:
    """The flat positions and values of the Fractions, Decimals and large integers that exact work
    would not recover from `rounded`, where it reads each float as its shortest decimal."""
    if np.asarray(values).dtype.kind != "O":
        sizes = np.abs(rounded[np.isfinite(rounded)])
        if sizes.max(initial=0) < EXACT_INTEGERS:
            return []
    found = []
    for k, value in enumerate(np.asarray(values, dtype=object).flat):
        if isinstance(value, numbers.Rational | Decimal) and math.isfinite(value):
            exact = Fraction(str(value)) if isinstance(value, np.integer) else Fraction(value)
            if exact != Fraction(repr(float(value))):
                found.append((k, exact))
    return found


def number(name: str, value: float) -> float:
    if not isinstance(value, numbers.Real):
        raise ValueError(f"{name} must be a number, not {value!r}")
    return float(value)


def seconds(name: str, value: float | None) -> float:
    """A time limit, where None is no limit."""
    if value is None:
        return math.inf
    if not isinstance(value, numbers.Real) or not value >= 0:
        raise ValueError(f"{name} must be a number of seconds, at least 0, not {value!r}")
    return float(value)


def count(name: str, value: float | None) -> int:
    """A limit on a count, where None is no limit. A whole float such as 1e6 will do."""
    if value is None or value == math.inf:
        return LARGEST_COUNT
    if not isinstance(value, numbers.Real) or not value >= 0 or value != int(value):
        raise ValueError(f"{name} must be a whole number, at least 0, not {value!r}")
    return min(int(value), LARGEST_COUNT)


def threads(name: str, value: float) -> int:
    if not isinstance(value, numbers.Real) or not 1 <= float(value) < math.inf or value % 1 != 0:
        raise ValueError(f"{name} must be a whole number, at least 1, not {value!r}")
    return min(int(value), LARGEST_INDEX)


def integer(name: str, value: int, beyond: int) -> int:
    try:
        if 0 <= operator.index(value) < beyond:
            return operator.index(value)
    except TypeError:
        pass
    raise ValueError(f"{name} must be an integer from 0 to {beyond - 1}, not {value!r}")


def signal_poll() -> Callable[[], bool] | None:
    """What the extension needs to heed Ctrl-C, which only the main thread receives."""
    return (lambda: False) if threading.current_thread() is threading.main_thread() else None
