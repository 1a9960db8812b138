#!/usr/bin/env python3
"""Time `relax` on each infeasible model beside HiGHS's feasibilityRelaxation, and compare totals.

Each row counts 1, and the columns' bounds hold. Ours goes on to the best plan and its prices, which
HiGHS does not. Times are the best of the repeats, in processor time.
"""

import argparse
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import circuitlp
import numpy as np
from versus_highs import (
    NotComparable,
    parse_arguments,
    print_geometric_means,
    quiet_highs,
    read_lp,
    tabulate,
)


@dataclass
class Row:
    seconds: float = math.inf
    highs_seconds: float = math.inf
    total: float = 0
    highs_total: float = 0


def measure(path: Path, args: argparse.Namespace) -> Row:
    lp, model, row = read_lp(path), circuitlp.read_model(path), Row()
    for _ in range(args.repeats):
        begin = time.process_time()
        found = circuitlp.relax(model, time_limit=args.time_limit)
        row.seconds = min(row.seconds, time.process_time() - begin)
        if found.total is None or found.duals is None:
            raise NotComparable(f"circuitlp proved no least loosening: {found.status}")
        row.total = found.total

        highs = quiet_highs(args.time_limit)
        highs.passModel(lp)
        begin = time.process_time()
        highs.feasibilityRelaxation(-1, -1, 1)
        row.highs_seconds = min(row.highs_seconds, time.process_time() - begin)
        z = model.matrix @ np.array(highs.getSolution().col_value)
        row.highs_total = float(abs(z - np.clip(z, model.row_lower, model.row_upper)).sum())
    return row


def cells(row: Row) -> str:
    times = f"{1e3 * row.seconds:16.2f}{1e3 * row.highs_seconds:16.2f}"
    return f"{times}{row.total:16.9g}{row.highs_total:16.9g}"


def main() -> int:
    args = parse_arguments(__doc__, time_limit=60)
    headings = "".join(f"{text:>16}" for text in ("ours ms", "HiGHS ms", "total", "HiGHS's"))
    rows = tabulate(args, Row, headings, measure, cells)
    worse = sum(row.total > row.highs_total + 1e-6 * (1 + row.total) for row in rows)
    print(f"\nMended {len(rows)} of {len(args.models)} models, {worse} with a larger total.")
    print_geometric_means({"time / HiGHS's": [row.seconds / row.highs_seconds for row in rows]})
    return int(len(rows) < len(args.models) or worse > 0)


if __name__ == "__main__":
    sys.exit(main())
