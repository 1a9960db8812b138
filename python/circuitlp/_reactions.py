"""A cobrapy model with one column for each reaction, in place of its two halves."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.sparse import csc_array, vstack

from ._model import Model


def with_net_fluxes(split: Model, reactions: Iterable[Any]) -> Model:
    """The reactions come first, in their order, and then the model's other columns."""
    places = {name: j for j, name in enumerate(split.column_names)}
    pairs = [(places[reaction.id], places[reaction.reverse_id]) for reaction in reactions]
    forward, reverse = np.array(pairs, dtype=int).reshape(-1, 2).T
    others = np.setdiff1d(np.arange(split.columns), pairs)
    lower, upper = split.column_lower, split.column_upper
    entries = csc_array(vstack([csc_array([split.cost]), split.matrix]))

    # A half that is closed may have any coefficients.
    is_open = (lower != 0) | (upper != 0)
    differs = abs(entries[:, forward] + entries[:, reverse]).sum(axis=0) != 0
    if (unfit := forward[differs & is_open[forward] & is_open[reverse]]).size:
        raise ValueError(
            f"the reaction {split.column_names[unfit[0]]!r} cannot be one column, since a "
            "constraint or the objective counts its two directions apart: "
            "to_model(model.solver) keeps both"
        )
    kept = np.concatenate((forward, others))
    source = np.concatenate((np.where(is_open[forward], forward, reverse), others))
    entries = csc_array(entries[:, source].multiply(np.where(source == kept, 1.0, -1.0)))
    return Model(
        entries[:1].toarray()[0],
        entries[1:],
        row_lower=split.row_lower,
        row_upper=split.row_upper,
        column_lower=np.concatenate((lower[forward] - upper[reverse], lower[others])),
        column_upper=np.concatenate((upper[forward] - lower[reverse], upper[others])),
        sense=split.sense,
        offset=split.offset,
        name=split.name,
        column_names=[split.column_names[j] for j in kept],
        row_names=split.row_names,
        integer=split.integer[kept],
    )
