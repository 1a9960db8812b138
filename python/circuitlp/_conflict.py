"""Why a model is infeasible."""

from __future__ import annotations

from dataclasses import dataclass

from . import _arguments, _core
from ._arguments import signal_poll
from ._model import Model, native_model
from ._names import MOST_SHOWN, listed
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

    @property
    def groups(self) -> list[tuple[str, str, list[str]]]:
        """The members whose names differ only in their indices, as (kind, pattern, names).

        The rows come first, and the smallest groups first, since those usually show the cause.
        """
        if (system := self.model) is None:
            return []
        return [
            (kind, pattern, [names[k] for k in members])
            for kind, names in (("row", system.row_names), ("column", system.column_names))
            for pattern, members in _core.name_groups(native_model(system), kind == "row")
        ]

    def _facts(self) -> list[str]:
        if not self.members:
            return ["no conflict", *super()._facts()]
        if len(self.members) <= MOST_SHOWN:
            parts = [f"{kind} {name!r} ({side})" for kind, name, side in self.names]
        else:
            parts = [
                f"{len(names)} {kind}s {pattern!r}" if len(names) > 1 else f"{kind} {pattern!r}"
                for kind, pattern, names in self.groups
            ]
        shown = listed(parts, len(parts))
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
