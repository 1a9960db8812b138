#!/usr/bin/env python3
"""Time the hybrid on hard models beside the best of HiGHS, and see what it has when it is stopped.

`highs` is the best of HiGHS's simplex method and its interior point methods with crossover, IPX and
HiPO, on one thread. HiPO needs `pip install 'highspy[extras]'`, and is named as failing without it.
`to_gap` is the hybrid's time to a proved gap of 1%. `plan` and `bound` are their relative distances
from the optimum when it is stopped at half of its time, or inf if it has none by then.

Reading is never timed. Times are seconds, the best of the repeats. A run that fails, is stopped or
misses the optimum is named, and counts as the time limit.
"""

import argparse
import functools
import math
import multiprocessing
import statistics
import sys
from collections.abc import Callable
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any

from methods import PEER_OPTIMUM, best_time
from peers import Timing, solve_with_highs
from versus_highs import (
    NotComparable,
    parse_arguments,
    print_against_highs,
    read_lp,
    require_same_optimum,
    run_command,
    run_ours,
    tabulate,
)

READING = 10  # seconds that a peer's process is given beyond the time limit
PEERS = ("ipx", "simplex", "hipo")
GAP = 0.01


@dataclass
class Row:
    hybrid: float
    highs: float
    to_gap: float
    plan: float
    bound: float
    megabytes: float
    route: str  # that won
    method: str  # the best one of HiGHS


def run_peer(model: Path, peer: str, time_limit: float) -> Timing:
    return solve_with_highs(read_lp(model), time_limit, peer)


def in_a_process(model: Path, peer: str, time_limit: float) -> Timing:
    """An interior point method may overrun its limit."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(run_peer, (model, peer, time_limit)).get(time_limit + READING)
        except multiprocessing.TimeoutError:
            raise NotComparable("it did not stop at its limit") from None


def seconds_of(result: Any) -> float:
    return float(result["seconds"]["start"] + result["seconds"]["descent"])


def measure(model: Path, args: argparse.Namespace) -> Row:
    megabytes, route = math.nan, "-"
    optima: list[float] = []

    def ours() -> Timing:
        nonlocal megabytes, route
        result, megabytes = run_ours(model, None, args, "--method=hybrid")
        route = result["phases"][-1].get("route") or "walk"
        return Timing(seconds_of(result), result["objective"])

    def timed(name: str, run: Callable[[], Timing]) -> float:
        try:
            timing = best_time(run, args.repeats)
            optima.append(timing.objective)
            require_same_optimum(timing.objective, optima[0], PEER_OPTIMUM)
            return float(min(timing.seconds, args.time_limit))
        except NotComparable as error:
            print(f"{model.name}, {name}: {error}", file=sys.stderr)
            return float(args.time_limit)

    hybrid = timed("hybrid", ours)
    best = (float(args.time_limit), "-")
    for peer in PEERS:  # none gets longer than the best before it has needed
        best = min(best, (timed(peer, functools.partial(in_a_process, model, peer, best[0])), peer))
    to_gap = seconds_of(run_command(model, None, args, "--method=hybrid", f"--gap={GAP}")[0])
    half = argparse.Namespace(**{**vars(args), "time_limit": hybrid / 2})
    early = run_command(model, None, half, "--method=hybrid")[0]
    plan, bound = (
        abs(early[key] - optima[0]) / max(1, abs(optima[0]))
        if key in early and optima
        else math.inf
        for key in ("objective", "bound")
    )
    return Row(hybrid, best[0], to_gap, plan, bound, megabytes, route, best[1])


def cells(row: Row) -> str:
    return "".join(f"{v:>14}" if isinstance(v, str) else f"{v:14.3g}" for v in astuple(row))


def main() -> int:
    args = parse_arguments(__doc__, time_limit=40)
    headings = "".join(f"{field.name:>14}" for field in fields(Row))
    rows = tabulate(args, Row, headings, measure, cells)
    if not rows:
        return 1
    print(f"\nOver the best of HiGHS, on {len(rows)} models:")
    print_against_highs(rows, ("hybrid", "highs"), args.time_limit)
    to_gap = statistics.geometric_mean(max(row.to_gap / row.hybrid, 1e-6) for row in rows)
    print(f"Time to a gap of {GAP:.0%}, over that to the optimum: {to_gap:.2f}")
    print(
        f"At half time: {sum(row.plan < math.inf for row in rows)} plans,"
        f" {sum(row.plan <= 0.05 for row in rows)} of them within 5%,"
        f" and {sum(row.bound < math.inf for row in rows)} bounds"
    )
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
