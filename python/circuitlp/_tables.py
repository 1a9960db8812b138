"""Turns a point that is given by its indices, as a grid or by tuples, into one by names.

The values are laid out as the cells of a sheet, which the reader of files then matches.
"""

from __future__ import annotations

import numbers
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np

from . import _core
from ._labels import is_plain, labels_of, warn

if TYPE_CHECKING:
    from ._model import Model

Purpose: TypeAlias = Literal["plan", "direction", "weights", "guess"]
MOST_KEYS = 32


class Matched(dict[str, Any]):
    """Values by the model's names, with "row:" before a row's. Nothing is left to warn of."""

    warnings: tuple[str, ...] = ()


class Frame(NamedTuple):
    """With `keys`, each row is so many labels and then a value, and there is no heading."""

    name: str
    rows: Sequence[Sequence[Any]]
    keys: int = 0

    def native(self) -> _core._Frame:
        if not self.keys:
            return self.name, [[_cell(value) for value in row] for row in self.rows], 0
        return self.name, [[*map(_label, row[:-1]), _cell(row[-1])] for row in self.rows], self.keys


def by_name(
    model: Model, argument: str, values: Any, purpose: Purpose, ignore_unknown: bool = False
) -> Any:
    """The values as `Matched` if their labels are indices of the names, and otherwise as they are,
    but with names for variables. A guess's warnings are left for its caller to give."""
    if isinstance(values, Matched) or not (isinstance(values, Mapping) or labels_of(values)):
        return values
    values = _with_names_for_variables(argument, values)
    if not model._given_names.columns:
        return values
    names = {*model.column_names, *(model.row_names if purpose == "weights" else ())}
    if isinstance(values, Mapping) and names.issuperset(values):
        frames = []
    else:
        frames = _frames(model, values, names)
    try:
        found = frames and _core.match_frames(
            model._native,
            argument,
            [frame.native() for frame in frames],
            purpose == "guess",
            purpose in ("weights", "direction"),
            purpose == "weights",
            ignore_unknown,
        )
    except ValueError:
        if _may_be_by_position(model, values):
            return values
        raise
    if not found or (_may_be_by_position(model, values) and len(found[0]) < model.columns):
        if purpose == "plan":
            _warn_of_gap(model, argument, values)
        return values
    spelled = [*model.column_names, *(f"row:{name}" for name in model.row_names)]
    matched = Matched((spelled[j], frames[k].rows[r][c]) for j, k, r, c in found[0])
    if purpose == "weights":  # a column's bare name would warn if a row has it too
        rows = set(model.row_names)
        matched = Matched((f"column:{n}" if n in rows else n, v) for n, v in matched.items())
    matched.warnings = tuple(found[1])
    for message in () if purpose == "guess" else matched.warnings:
        warn(message)
    return matched


def _variable_name(key: Any) -> Any:
    """PuLP's and Pyomo's variables, and Pyomo's families of them, are known by their names."""
    is_of_a_tool = type(key).__module__.partition(".")[0] in ("pulp", "pyomo")
    return key.name if is_of_a_tool and isinstance(getattr(key, "name", None), str) else key


def _with_names_for_variables(argument: str, values: Any) -> Any:
    if isinstance(values, Mapping):
        pairs = list(values.items())
    elif hasattr(values, "iloc") and values.ndim == 1 and values.index.dtype == object:
        pairs = list(zip(values.index, values, strict=True))
    else:
        return values
    if all(_variable_name(key) is key for key, _ in pairs):
        return values
    named: dict[Any, Any] = {}
    for key, value in pairs:
        if _variable_name(key) in named:
            raise ValueError(f"{argument} names {_variable_name(key)!r} twice")
        named[_variable_name(key)] = value
    return named


def _frames(model: Model, values: Any, names: set[str]) -> list[Frame]:
    """None where the rules for vectors apply."""
    if isinstance(values, Mapping):
        return _keyed("", list(_flattened((), values)))
    axes, columns = labels_of(values), model._axis("column")
    is_vector = sum(length != 1 for length in values.shape) <= 1
    if is_vector:
        along = [a for a, n in zip(axes, values.shape, strict=True) if n != 1 or values.size == 1]
        if all(labels is None or is_plain(labels) for labels in along):
            return []
        if any(columns.is_named_by(labels) or names.intersection(labels or ()) for labels in along):
            return []
    if hasattr(values, "to_series"):  # xarray
        values = values.to_series()
    if values.ndim == 1:
        name = _variable_name(values.name)
        return _keyed(name if isinstance(name, str) else "", list(_flattened((), values)))
    return [_laid_out(values)]


def _parts(label: Any) -> tuple[Any, ...]:
    return label if isinstance(label, tuple) else (label,)


def _flattened(path: tuple[Any, ...], values: Any) -> Iterator[tuple[Any, ...]]:
    """Each value after its keys, through mappings of mappings and of tables."""
    if len(path) > MOST_KEYS:
        raise ValueError(f"a value may have at most {MOST_KEYS} keys")
    if isinstance(values, Mapping) or hasattr(values, "iloc"):
        is_table = getattr(values, "ndim", 1) == 2
        for key, inner in (values.T if is_table else values).items():
            yield from _flattened((*path, *_parts(_variable_name(key))), inner)
    else:
        yield (*path, values)


def _keyed(name: str, rows: list[tuple[Any, ...]]) -> list[Frame]:
    """One for each number of keys, since each is of other families."""
    sizes = sorted({len(row) for row in rows})
    return [Frame(name, [row for row in rows if len(row) == size], size - 1) for size in sizes]


def _laid_out(table: Any) -> Frame:
    """As a sheet would show it, with the index on the left."""
    levels = table.columns.nlevels
    corner = ["" if name is None else str(name) for name in table.index.names]
    heading = [
        [
            *(corner if k + 1 == levels else [""] * len(corner)),
            *(_Label(_parts(label)[k] if levels > 1 else label) for label in table.columns),
        ]
        for k in range(levels)
    ]
    index = [_parts(label) if len(corner) > 1 else (label,) for label in table.index]
    body = [
        [*map(_Label, labels), *row]
        for labels, row in zip(index, table.to_numpy(dtype=object).tolist(), strict=True)
    ]
    name = table.columns.name
    return Frame(name if isinstance(name, str) else "", heading + body)


class _Label(NamedTuple):
    """Keeps a label from being taken for a value, which True would be."""

    label: Any


def _label(label: Any) -> str:
    return str(_variable_name(label))


def _cell(value: Any) -> str | float:
    """What is missing, as None, NaN or pandas.NA, is an empty cell."""
    if isinstance(value, _Label):
        return _label(value.label)
    if isinstance(value, numbers.Real | Decimal | np.bool_):
        try:
            number = float(value)
        except OverflowError:
            return "inf"
        return "" if number != number else number
    return "" if value is None or str(value) in ("<NA>", "NaT") else _label(value)


def _may_be_by_position(model: Model, values: Any) -> bool:
    """A whole vector with numbers for labels, unless they are just those of the names."""
    if isinstance(values, Mapping) or values.size != model.columns:
        return False
    along = [a for a, n in zip(labels_of(values), values.shape, strict=True) if n != 1]
    return len(along) == 1 and all(isinstance(label, numbers.Real) for label in along[0] or ())


def _warn_of_gap(model: Model, argument: str, values: Any) -> None:
    axes = [values] if isinstance(values, Mapping) else labels_of(values)
    given = {label for labels in axes for label in labels or ()}
    named = np.array([name in given for name in model.column_names], dtype=bool)
    if not named.all() and (message := _core.warning_of_a_gap(model._native, named)):
        warn(f"{argument}: {message}")
