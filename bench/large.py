#!/usr/bin/env python3
"""Time circuitlp on large models beside HiGHS and Clp, each from nothing and on one thread.

`hybrid` is that method, and `share` is steepest descent with `--steepness 0.5`, unless --flags
gives another. `start` is the part of `share` that finds a feasible point, and `megabytes` the
larger of their peaks. On networks, LEMON's network simplex and minimum-mean cycle cancelling run
too.

Reading is never timed. Times are seconds, the best of the repeats. A run that fails, is stopped or
misses HiGHS's optimum is named, and counts as the time limit.
"""

import argparse
import functools
import math
import sys
from collections.abc import Callable
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from methods import PEER_OPTIMUM, best_time
from networks import as_dimacs, solve_with_lemon
from peers import Timing, solve_with_clp, solve_with_highs
from versus_highs import (
    NotComparable,
    parse_arguments,
    print_against_highs,
    read_lp,
    require_same_optimum,
    run_ours,
    tabulate,
)


@dataclass
class Row:
    highs: float
    clp: float = math.nan
    hybrid: float = math.nan
    share: float = math.nan
    start: float = math.inf
    megabytes: float = 0
    lemon: float = math.nan
    cancelling: float = math.nan


def measure(model: Path, args: argparse.Namespace) -> Row:
    lp = read_lp(model)
    highs = best_time(lambda: solve_with_highs(lp, args.time_limit), args.repeats)
    row = Row(highs.seconds)

    def ours(settings: argparse.Namespace, *flags: str) -> Timing:
        result, megabytes = run_ours(model, None, settings, *flags)
        seconds = result["seconds"]
        row.megabytes = max(row.megabytes, megabytes)
        if "hybrid" not in settings.flags:
            row.start = min(row.start, seconds["start"])
        return Timing(seconds["start"] + seconds["descent"], result["objective"])

    def with_flags(flags: str) -> argparse.Namespace:
        return argparse.Namespace(**{**vars(args), "flags": flags})

    runs: dict[str, Callable[[], Timing]] = {
        "clp": lambda: solve_with_clp(lp, args.time_limit),
        "hybrid": lambda: ours(with_flags("--method hybrid")),
        "share": lambda: ours(with_flags(args.flags or "--steepness 0.5")),
    }
    if dimacs := as_dimacs(lp):
        for name, algorithm in (("lemon", "simplex"), ("cancelling", "cancelling")):
            limit = args.time_limit
            runs[name] = functools.partial(solve_with_lemon, dimacs, algorithm, lp.offset_, limit)
    for name, run in runs.items():
        try:
            timing = best_time(run, args.repeats)
            require_same_optimum(timing.objective, highs.objective, PEER_OPTIMUM)
            setattr(row, name, timing.seconds)
        except NotComparable as error:
            print(f"{model.name}, {name}: {error}", file=sys.stderr)
            setattr(row, name, args.time_limit)
    row.start = min(row.start, args.time_limit)
    return row


def cells(row: Row) -> str:
    return "".join(f"{'' if math.isnan(value) else f'{value:.3f}':>11}" for value in astuple(row))


def main() -> int:
    args = parse_arguments(__doc__, time_limit=30)
    headings = "".join(f"{field.name:>11}" for field in fields(Row))
    rows = tabulate(args, Row, headings, measure, cells)
    if not rows:
        return 1
    print(f"\nOver HiGHS's default, on the {len(rows)} of {len(args.models)} that it solved:")
    print_against_highs(rows, ("clp", "hybrid", "share", "start"), args.time_limit)
    print(f"Largest peak memory: {max(row.megabytes for row in rows):.0f} MB")
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
