"""What to loosen in an infeasible model."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

from . import _arguments, _core
from ._arguments import Floats, Point, signal_poll
from ._model import Model, native_model
from ._names import listed
from ._plans import walk_weights
from ._records import Bound, Result, result_fields


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Relaxation(Result):
    """A loosening of bounds, with the `Result` of the model that is so loosened.

    "infeasible" means that no allowed loosening will do.

    Attributes:
        total: The sum of each amount times its weight, if a loosening was found.
        duals: By row, the proof that no smaller total will do, if that is proved.
        model: The loosened model, if there is one.
    """

    total: float | None
    duals: Floats | None
    model: Model | None
    _moves: tuple[tuple[Bound, float, int], ...]
    _weights: Floats

    @property
    def relaxation(self) -> list[dict[str, Any]]:
        """Each bound that moves, by cause, as `pandas.DataFrame` takes them.

        It has its "kind", "name" and "side", a positive "amount", and the number of its "cause".
        """
        return [
            {
                "kind": bound.kind,
                "name": self._names.of(bound.kind, bound.index),
                "side": bound.side,
                "amount": amount,
                "cause": cause,
            }
            for bound, amount, cause in self._moves
        ]

    def _facts(self) -> list[str]:
        if not self._moves:
            return super()._facts()
        moves = (f"{m['name']!r} ({m['side']}) by {m['amount']:.6g}" for m in self.relaxation)
        return [f"objective {self.objective:.10g}", f"loosen {listed(moves, len(self._moves))}"]


def relax(
    model: Model,
    *,
    weights: Point | str | os.PathLike[str] | None = None,
    time_limit: float | None = None,
) -> Relaxation:
    """Find the least loosening of bounds that makes the model feasible, and the best plan under it.

    Args:
        model: The linear program. If it is feasible, nothing is loosened.
        weights: The rows and columns that may give way, each with what a unit counts, which is
            positive. They are given as in `frontier`, or as the path of a file. What is left out,
            or is NaN in a vector, holds. By default each row counts 1, and columns' bounds hold.
        time_limit: In seconds. A limit leaves the smallest loosening so far, if there is one.
    """
    native = native_model(model)
    if isinstance(weights, str):
        os.stat(weights)
    given = None if weights is None else walk_weights(model, weights)
    fields = _core.relax(native, given, _arguments.seconds("time_limit", time_limit), signal_poll())
    found, loosened = fields.pop("relaxation"), fields.pop("model")
    found["_moves"] = tuple((Bound(*bound), *rest) for bound, *rest in found["_moves"])
    if loosened is None:
        found["total"] = None
    return Relaxation(
        **result_fields(fields, model._given_names),
        **found,
        model=None if loosened is None else Model._wrap(loosened, model._labels),
    )
