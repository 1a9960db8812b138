"""A model as the polyhedron ``A @ x == b``, ``B @ x <= d``."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

MOST_FRACTIONS = 10_000_000


def polyhedron_of(model: _core.Model, exact: bool) -> tuple[Any, NDArray[Any], Any, NDArray[Any]]:
    from scipy.sparse import csc_array, csr_array, identity, vstack

    rows, columns = model.row_lower.size, model.cost.size
    matrix = csc_array((model.value, model.index, model.start), shape=(rows, columns))
    forms = csr_array(vstack((matrix, identity(columns))))  # the rows, and then the columns
    lower = np.concatenate((model.row_lower, model.column_lower))
    upper = np.concatenate((model.row_upper, model.column_upper))
    bounds: NDArray[Any] = np.column_stack((lower, upper))
    is_finite = np.isfinite(bounds)
    if exact:
        if forms.shape[0] * columns > MOST_FRACTIONS:
            raise ValueError(
                f"an exact polyhedron is dense, and limited to {MOST_FRACTIONS} numbers"
            )
        forms, bounds = _in_fractions(forms.toarray()), _in_fractions(bounds)
        _apply_literals(model, forms, bounds)

    is_fixed = bounds[:, 0] == bounds[:, 1]
    fixed = np.flatnonzero(is_fixed)
    form, is_upper = np.nonzero(is_finite & ~is_fixed[:, np.newaxis])
    signs = 2 * is_upper - 1
    inequalities = forms[form]
    if exact:
        inequalities[signs < 0] *= -1
    else:
        inequalities.data *= signs.repeat(np.diff(inequalities.indptr))
    limits = np.where(signs > 0, bounds[form, 1], 0 - bounds[form, 0])
    return forms[fixed], bounds[fixed, 0], inequalities, limits


def _in_fractions(values: NDArray[np.float64]) -> NDArray[np.object_]:
    distinct, places = np.unique(values, return_inverse=True)
    exact = [Fraction(repr(x)) if math.isfinite(x) else x for x in distinct.tolist()]
    return np.array(exact, dtype=object)[places].reshape(values.shape)


def _apply_literals(model: _core.Model, forms: NDArray[Any], bounds: NDArray[Any]) -> None:
    for field, row, column, terms in model.literals:
        number = sum(map(_parsed, terms))
        if field == "matrix":
            forms[row, column] = number
        elif field.endswith(("lower", "upper")):
            form = row if field.startswith("row") else model.row_lower.size + column
            bounds[form, int(field.endswith("upper"))] = number


def _parsed(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))
