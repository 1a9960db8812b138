"""Puts a plan and its weights, which may name more than the columns, in the model's order."""

from __future__ import annotations

import math
import os
from collections.abc import Container, Mapping, Sized
from typing import Any

import numpy as np

from . import _arguments, _core
from ._arguments import Floats, Point
from ._labels import labels_of
from ._model import Model, file_name, warn_of
from ._names import listed
from ._tables import Matched, by_name


def plan_of(model: Model, plan: Point, ignore_unknown: bool) -> Floats:
    if ignore_unknown:
        plan = by_name(model, "plan", plan, "plan", ignore_unknown)
        if (named := _as_mapping("plan", plan, set(model.column_names))) is not None:
            plan = Matched(_known("plan", named, set(model.column_names)))
    return model._point("plan", plan).copy()


def weights_of(
    model: Model, argument: str, weights: Point, ignore_unknown: bool, absent: float = 0
) -> Floats:
    """By column, and then by row, with `absent` for each that is left out."""
    size = model.columns + model.rows
    places = _places(model)
    weights = by_name(model, argument, weights, "weights", ignore_unknown)
    # Labels that name no row are left to the rules for points, which know more spellings.
    telling = places.keys() - (() if ignore_unknown else model.column_names)
    named = _as_mapping(argument, weights, telling)
    if named is None:
        if not labels_of(weights) and isinstance(weights, Sized) and len(weights) == size:
            return _numbers(argument, weights, size, absent)
        by_column = model._axis("column").arrange(argument, weights, np.full(model.columns, absent))
        return np.append(
            _numbers(argument, by_column, model.columns, absent), np.full(model.rows, absent)
        )

    if ignore_unknown:
        named = _known(argument, named, places)
    if unknown := named.keys() - places.keys():
        first = min(unknown, key=str)
        raise ValueError(f"{argument} names {first!r}, which is not a column or a row")
    for name in named:
        if places[name] < model.columns and f"row:{name}" in places:
            message = (
                f"{name!r} in {argument} names both a column and a row, and is read as the column: "
                f"write 'column:{name}' or 'row:{name}'"
            )
            warn_of([message], stacklevel=5)
            break
    by_place: dict[int, Any] = {}
    for name, value in named.items():
        if places[name] in by_place:
            raise ValueError(f"{argument} names {name!r} twice, in two spellings")
        by_place[places[name]] = value
    given = _arguments.vector(argument, [by_place.get(k, 0) for k in range(size)], size)
    return np.where([k in by_place for k in range(size)], given, absent)


def _numbers(argument: str, values: Any, size: int, absent: float) -> Floats:
    """If NaN stands for what is left out, then NaN and None may be given."""
    if not math.isnan(absent):
        return _arguments.vector(argument, values, size)
    return _arguments.flat(argument, _arguments.floats(argument, values), size)


def walk_weights(model: Model, weights: Point | str | os.PathLike[str]) -> Floats:
    """Those of a file or of a vector, with NaN for each that keeps the paper's weight."""
    if not isinstance(weights, str | os.PathLike):
        return weights_of(model, "weights", weights, ignore_unknown=False, absent=math.nan)
    if isinstance(weights, str) and not os.path.exists(weights):
        raise ValueError(f"weights must be 'paper', 'balanced', a file or numbers, not {weights!r}")
    os.stat(weights)
    values, messages = _core.read_weights(file_name(weights), model._native)
    warn_of(messages, stacklevel=6)
    return values


def _places(model: Model) -> dict[str, int]:
    """A later spelling takes the place of an earlier one."""
    columns = {name: j for j, name in enumerate(model.column_names)}
    rows = {name: i for i, name in enumerate(model.row_names, model.columns)}
    return {
        **{f"column:{name}": columns[name] for name in rows.keys() & columns.keys()},
        **{f"row:{name}": i for name, i in rows.items()},
        **rows,
        **columns,
    }


def _as_mapping(argument: str, values: Any, telling: Container[str]) -> Mapping[Any, Any] | None:
    """A mapping, or a labelled vector as one if it has a label that is `telling`."""
    if isinstance(values, Mapping):
        return values
    for labels in labels_of(values):
        if labels and len(labels) == values.size and any(label in telling for label in labels):
            if len(set(labels)) < len(labels):
                twice = next(label for label in labels if labels.count(label) > 1)
                raise ValueError(f"{argument} has the label {twice!r} twice")
            return dict(zip(labels, np.asarray(values).reshape(-1), strict=True))
    return None


def _known(argument: str, named: Mapping[Any, Any], names: Container[str]) -> Mapping[Any, Any]:
    unknown = [name for name in named if name not in names]
    if unknown and len(unknown) == len(named):
        raise ValueError(f"the model has none of the names in {argument}, such as {unknown[0]!r}")
    if unknown:
        names_text = listed(map(repr, unknown), len(unknown))
        warn_of(
            [f"{argument} has names that the model lacks, which are ignored: {names_text}"],
            stacklevel=6,
        )
    return {name: value for name, value in named.items() if name in names}
