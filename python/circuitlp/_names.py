"""The names that records carry, to show their vectors by."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arguments import Floats
from ._pickling import Versioned

MOST_SHOWN = 8


@dataclass(frozen=True)
class Names(Versioned):
    """Those of a model. Where it has none, they are made up when asked for."""

    columns: tuple[str, ...] = ()
    rows: tuple[str, ...] = ()

    def of(self, kind: str, index: int) -> str:
        given, letter = (self.rows, "r") if kind == "row" else (self.columns, "x")
        return given[index] if given else f"{letter}{index + 1}"

    def show(self, kind: str, vector: Floats) -> str:
        """The first nonzeros."""
        places = np.flatnonzero(vector)
        pairs = (f"{self.of(kind, k)!r}: {vector[k]:.6g}" for k in map(int, places))
        return f"{{{listed(pairs, places.size)}}}"

    def label(self, record: object, vector: str, kinds: dict[str, str]) -> dict[str, Any]:
        """One of a record's vectors as a dictionary. `kinds` tells which are by row."""
        if vector not in kinds:
            raise ValueError(f"vector must be one of {', '.join(kinds)}, not {vector!r}")
        if (values := getattr(record, vector)) is None:
            raise ValueError(f"this {type(record).__name__} has no {vector}")
        entries = [tuple(v) if isinstance(v, list) else v for v in values.tolist()]
        return {self.of(kinds[vector], k): value for k, value in enumerate(entries)}


UNNAMED = Names()


def listed(items: Iterable[str], count: int) -> str:
    more = f", and {count - MOST_SHOWN} more" if count > MOST_SHOWN else ""
    return ", ".join(itertools.islice(items, MOST_SHOWN)) + more
