"""Puts labelled values, such as a pandas Series or DataFrame, in the model's order."""

from __future__ import annotations

import inspect
import itertools
import numbers
import warnings
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from typing import Any, TypeAlias

import numpy as np

from ._names import UNNAMED

Labels: TypeAlias = list[Any] | None
ADVICE = "Pass .to_numpy() if the order is right"


def labels_of(values: Any) -> list[Labels]:
    """The labels along each dimension, or [] for values that have none."""
    if hasattr(values, "iloc"):  # first, since pandas looks for other attributes among its labels
        axes = values.axes
    elif hasattr(values, "dims") and hasattr(values, "indexes"):  # xarray
        axes = [values.indexes.get(dimension) for dimension in values.dims]
    else:
        return []
    return [None if axis is None else [_unwrapped(label) for label in axis] for axis in axes]


class Axis:
    """The columns or the rows of a model, which decide what some labels mean.

    Args:
        kind: "column" or "row".
        names: The model's own, if it has any.
        labels: Those of the data that a model without names was built from.
        size: None while the model is being built. Without names, the first labels then set the
            order of the others.
    """

    def __init__(
        self,
        kind: str,
        names: Sequence[str] = (),
        labels: Sequence[str] = (),
        size: int | None = None,
    ) -> None:
        self.kind, self.names, self.labels, self.size = kind, names, tuple(labels), size

    def rename(self, names: Sequence[str]) -> None:
        self.names, self.labels = names, ()

    def arrange(self, argument: str, values: Any, absent: Any = None) -> Any:
        """A vector in this order. Names may be left out only if `absent` has values for them."""
        axes = labels_of(values)
        if not axes or sum(length != 1 for length in values.shape) > 1:
            return values
        longest = [
            labels
            for labels, length in zip(axes, values.shape, strict=True)
            if length != 1 or values.size == 1
        ]
        labels = longest[0] if len(longest) == 1 else max(longest, key=self.is_named_by)
        places = self.places(argument, labels, may_leave_out=absent is not None)
        flat = np.asarray(values).reshape(-1)
        if places is None:
            return flat
        arranged = np.zeros(len(self.names) or self.size or flat.size, flat.dtype)
        if absent is not None and absent.any():
            arranged = absent.astype(float if flat.dtype.kind == "f" else object)
        arranged[places] = flat
        return arranged

    def is_named_by(self, labels: Labels) -> bool:
        """Whether any label is one of the names, or stands for one."""
        if labels is None or is_plain(labels):
            return False
        return any(place is not None for place in find(labels, [*self._names(), *self.labels]))

    def places(
        self, argument: str, labels: Labels, *, may_leave_out: bool = False
    ) -> list[int] | None:
        """Where each label belongs, or None if the values are to be read by position."""
        if labels is None:
            return None
        if is_plain(labels):
            found = find(labels, self.names) if len(labels) == len(self.names) else labels
            if None not in found and found != labels:
                warn(
                    f"{argument} has the index 0, 1, ..., so it is read by position, though the "
                    f"{self.kind}s have those numbers as names in another order. Make its labels "
                    f"text if they are names. {ADVICE}"
                )
            return None

        are_numbers = all(isinstance(label, numbers.Real) for label in labels)
        names = self._names()
        found = find(labels, names)
        if not are_numbers and (self.labels or not self.names):
            texts = tuple(map(str, labels))
            if self.size is None and not self.labels:
                self.labels = texts
            if texts == self.labels or (not self.labels and self._count_from_zero(texts)):
                return None
            known = find(texts, self.labels)
            if None not in known and len(set(self.labels)) == len(self.labels):
                if None in found or found == known:
                    return self._checked(argument, labels, known, self.labels, may_leave_out)
                warn(
                    f"{argument} is read by the model's names, which the data that it was built "
                    f"from had in another order. Give the model {self.kind}_names to settle it"
                )
        if any(place is not None for place in found):
            return self._checked(argument, labels, found, names, may_leave_out)
        if not are_numbers:
            warn(
                f"{argument} is read by position, since its labels, such as {labels[0]!r}, are not "
                f"the names of the {self.kind}s. {ADVICE}"
            )
        elif any(later <= earlier for earlier, later in itertools.pairwise(labels)):
            warn(
                f"{argument} is read by position, though its index is out of order. {ADVICE}, "
                "and .sort_index() if the index is"
            )
        return None

    def _names(self) -> Sequence[str]:
        return self.names or [UNNAMED.of(self.kind, k) for k in range(self.size or 0)]

    def _count_from_zero(self, texts: Sequence[str]) -> bool:
        """x0, x1, ... are the user's own labels, and meet the made-up names only by chance."""
        return all(text == UNNAMED.of(self.kind, k - 1) for k, text in enumerate(texts))

    def _checked(
        self,
        argument: str,
        labels: list[Any],
        found: list[int | None],
        names: Sequence[str],
        may_leave_out: bool,
    ) -> list[int]:
        places = [place for place in found if place is not None]
        if None in found:
            raise ValueError(
                f"the labels of {argument} only partly match the model: {names[places[0]]!r} is a "
                f"{self.kind}, but {labels[found.index(None)]!r} is not"
            )
        uses = Counter(places)
        if len(uses) < len(places):
            raise ValueError(f"{argument} has the label {names[uses.most_common(1)[0][0]]!r} twice")
        if len(places) < len(names) and not may_leave_out:
            absent = next(name for k, name in enumerate(names) if k not in uses)
            raise ValueError(f"{argument} has no label for the {self.kind} {absent!r}")
        return places


def arrange_matrix(argument: str, matrix: Any, rows: Axis, columns: Axis) -> Any:
    """A matrix with its rows and its columns in these orders."""
    axes = labels_of(matrix)
    if len(axes) != 2:
        return matrix
    if not (rows.is_named_by(axes[0]) or columns.is_named_by(axes[1])) and (
        rows.is_named_by(axes[1]) and columns.is_named_by(axes[0])
    ):
        raise ValueError(f"{argument} is transposed: its rows have the names of the columns")
    array = np.asarray(matrix)
    for dimension, (axis, labels) in enumerate(zip((rows, columns), axes, strict=True)):
        if (places := axis.places(argument, labels)) is not None:
            array = array.take(np.argsort(places), dimension)
    return array


def warn_if_orders_differ(**arguments: Sequence[Labels]) -> None:
    """For arguments that are read by position whatever their labels, along one axis."""
    given = [(name, labels) for name, axes in arguments.items() for labels in axes if labels]
    for (name, labels), (other, others) in itertools.combinations(given, 2):
        if labels != others and Counter(labels) == Counter(others):
            warn(f"{name} and {other} are read by position, but their labels are in other orders")
            return


def _unwrapped(label: Any) -> Any:
    """The label of a MultiIndex of one level is a tuple."""
    return label[0] if isinstance(label, tuple) and len(label) == 1 else label


def is_plain(labels: list[Any]) -> bool:
    return all(isinstance(label, numbers.Real) and label == k for k, label in enumerate(labels))


def find(labels: Sequence[Any], names: Sequence[str]) -> list[int | None]:
    """A number finds the name that spells it, since reading a table turns "007" into 7."""
    by_text = {name: k for k, name in enumerate(names)}
    found = [by_text.get(label if isinstance(label, str) else str(label)) for label in labels]
    if None in found and any(isinstance(label, numbers.Real) for label in labels):
        spelled = [_number(name) for name in names]
        uses = Counter(spelled)
        by_value = {v: k for k, v in enumerate(spelled) if v is not None and uses[v] == 1}
        for k, label in enumerate(labels):
            value = _number(str(label)) if isinstance(label, numbers.Real) else None
            if found[k] is None and value is not None:
                found[k] = by_value.get(value)
    return found


def _number(text: str) -> Decimal | None:
    try:
        value = Decimal(text)
    except InvalidOperation:
        return None
    return value if value.is_finite() else None


def warn(message: str) -> None:
    """Blames the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
