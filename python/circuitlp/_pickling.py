"""Pickles carry a format, so that a later version can read them or an earlier one refuse them."""

import dataclasses
import pickle
from typing import Any

FORMAT = 1


class Versioned:
    """Pickles as a dictionary of named fields, which are the attributes unless overridden."""

    def _fields(self) -> dict[str, Any]:
        return vars(self)

    def _restore(self, fields: dict[str, Any]) -> None:
        # A field that is newer than the pickle takes its default.
        for name, field in getattr(self, "__dataclass_fields__", {}).items():
            if field.default is not dataclasses.MISSING:
                vars(self)[name] = field.default
        vars(self).update(fields)

    def __getstate__(self) -> dict[str, Any]:
        return {"format": FORMAT, **self._fields()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        fields = dict(state)
        if (found := fields.pop("format", None)) != FORMAT:
            raise pickle.UnpicklingError(
                f"this {type(self).__name__} was pickled in format {found}, "
                f"but this version of circuitlp reads format {FORMAT}"
            )
        self._restore(fields)
