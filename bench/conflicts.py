#!/usr/bin/env python3
"""Time the conflict of each infeasible model beside HiGHS's getIis, and count the rows of each.

Both begin from the unsolved model, and HiGHS is asked for an irreducible set. Times are the best of
the repeats. A count of 0 means that HiGHS gave no set.
"""

import argparse
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import circuitlp
import highspy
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
    rows: int = 0
    highs_rows: int = 0


def measure(path: Path, args: argparse.Namespace) -> Row:
    lp, model, row = read_lp(path), circuitlp.read_model(path), Row()
    for _ in range(args.repeats):
        begin = time.perf_counter()
        found = circuitlp.conflict(model, time_limit=args.time_limit)
        row.seconds = min(row.seconds, time.perf_counter() - begin)
        if not found.irreducible:
            raise NotComparable(f"circuitlp found no irreducible conflict: {found.status}")
        row.rows = len({member.index for member in found.members if member.kind == "row"})

        highs = quiet_highs(args.time_limit)
        strategy = highspy.IisStrategy
        wanted = int(strategy.kIisStrategyFromLp) | int(strategy.kIisStrategyIrreducible)
        highs.setOptionValue("iis_strategy", wanted)
        highs.setOptionValue("iis_time_limit", args.time_limit)
        highs.passModel(lp)
        begin = time.perf_counter()
        _, iis = highs.getIis()
        row.highs_seconds = min(row.highs_seconds, time.perf_counter() - begin)
        row.highs_rows = len(iis.row_index_) if iis.valid_ else 0
    return row


def cells(row: Row) -> str:
    return (
        f"{1e3 * row.seconds:11.2f}{1e3 * row.highs_seconds:11.2f}{row.rows:11}{row.highs_rows:11}"
    )


def main() -> int:
    args = parse_arguments(__doc__, time_limit=30)
    headings = "".join(f"{heading:>11}" for heading in ("ours ms", "HiGHS ms", "rows", "HiGHS"))
    rows = tabulate(args, Row, headings, measure, cells)
    print(f"\nExplained {len(rows)} of {len(args.models)} models. Geometric means:")
    both = [row for row in rows if row.highs_rows]
    print_geometric_means(
        {
            "time / HiGHS's": [row.seconds / row.highs_seconds for row in both],
            "rows / HiGHS's": [row.rows / row.highs_rows for row in both],
        }
    )
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
