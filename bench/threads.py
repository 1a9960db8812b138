#!/usr/bin/env python3
"""Time the hybrid on two threads beside one. Nothing else should be running.

Times are seconds, the best of the repeats, and a run that is stopped counts as the time limit.
"""

import argparse
import sys
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from hard import seconds_of
from versus_highs import parse_arguments, print_geometric_means, run_command, tabulate


@dataclass
class Row:
    one: float
    two: float
    megabytes_two: float


def measure(model: Path, args: argparse.Namespace) -> Row:
    def best(threads: int) -> tuple[float, float]:
        flags = ("--method=hybrid", f"--threads={threads}")
        runs = [run_command(model, None, args, *flags) for _ in range(args.repeats)]
        return min((seconds_of(result), megabytes) for result, megabytes in runs)

    return Row(best(1)[0], *best(2))


def main() -> int:
    args = parse_arguments(__doc__, time_limit=40)
    headings = "".join(f"{field.name:>14}" for field in fields(Row))
    rows = tabulate(
        args, Row, headings, measure, lambda r: "".join(f"{v:14.3g}" for v in astuple(r))
    )
    print_geometric_means({"two threads over one": [row.two / row.one for row in rows if row.one]})
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
