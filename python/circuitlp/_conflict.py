"""Why a model is infeasible."""

from __future__ import annotations

from dataclasses import dataclass

from . import _arguments, _core
from ._arguments import signal_poll
from ._model import Model, native_model
from ._names import listed
from ._records import Bound, Result, result_fields


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Conflict(Result):
    """A `Result` with bounds of rows and columns that cannot hold together.

    Attributes:
        members: The rows first. `farkas` needs no others. Empty unless the status is "infeasible".
        irreducible: Whether dropping any one member was shown to leave a feasible system.
        model: The members as a model of their own, with no objective, for `write_model`.
    """

    members: tuple[Bound, ...]
    irreducible: bool
    model: Model | None

    @property
    def names(self) -> list[tuple[str, str, str]]:
        """The kind, the name and the side of each member."""
        return [(m.kind, self._names.of(m.kind, m.index), m.side) for m in self.members]

    def _facts(self) -> list[str]:
        if not self.members:
            return ["no conflict", *super()._facts()]
        sides = (f"{kind} {name!r} ({side})" for kind, name, side in self.names)
        shown = listed(sides, len(self.members))
        return [f"{'irreducible' if self.irreducible else 'not irreducible'}: {shown}"]


def conflict(model: Model, *, time_limit: float | None = None) -> Conflict:
    """Explain an infeasible model by few rows and bounds that cannot hold together.

    A time limit leaves the smallest conflict so far, which is not marked irreducible. A feasible
    model has no members, and gets the result of the hybrid method.
    """
    native = native_model(model)
    fields = _core.conflict(native, _arguments.seconds("time_limit", time_limit), signal_poll())
    found, irreducible = fields.pop("conflict", ((), False))
    members = tuple(Bound(*member) for member in found)
    sides = [(member.kind == "row", member.index, member.side == "upper") for member in members]
    return Conflict(
        **result_fields(fields, model._given_names),
        members=members,
        irreducible=irreducible,
        model=Model._wrap(_core.conflict_model(native, sides)) if members else None,
    )
