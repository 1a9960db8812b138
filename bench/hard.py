#!/usr/bin/env python3
"""Time the hybrid on hard models, on one thread and on two, beside the best of HiGHS.

`highs` is the better of HiGHS's interior point method, with crossover, and its simplex method, on
one thread. `highs_two` is that method with two threads, and `barrier` is Clp's. `distance` is how
far our objective is from the optimum, relatively, when `one` is stopped at a quarter of its time;
it is inf if we have no feasible point by then.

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

from methods import PEER_OPTIMUM, best_time
from peers import Timing, solve_with_clp, solve_with_highs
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
TIMES = ("one", "two", "highs", "highs_two", "barrier")


@dataclass
class Row:
    one: float
    two: float
    highs: float
    highs_two: float
    barrier: float
    megabytes: float
    megabytes_two: float
    distance: float
    route: str  # that won on one thread
    method: str  # the better one of HiGHS


def run_peer(model: Path, peer: str, threads: int, time_limit: float) -> Timing:
    lp = read_lp(model)
    if peer == "barrier":
        return solve_with_clp(lp, time_limit, by_barrier=True)
    return solve_with_highs(lp, time_limit, "ipm" if peer == "interior" else peer, threads)


def in_a_process(model: Path, peer: str, threads: int, time_limit: float) -> Timing:
    """HiGHS keeps its first number of threads for good, and a barrier may overrun its limit."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(run_peer, (model, peer, threads, time_limit)).get(
                time_limit + READING
            )
        except multiprocessing.TimeoutError:
            raise NotComparable("it did not stop at its limit") from None


def measure(model: Path, args: argparse.Namespace) -> Row:
    megabytes = {1: math.nan, 2: math.nan}
    routes = {1: "-"}
    optima: list[float] = []

    def ours(threads: int) -> Timing:
        flags = ("--method=hybrid", f"--threads={threads}")
        result, megabytes[threads] = run_ours(model, None, args, *flags)
        routes[threads] = result["phases"][-1].get("route") or "walk"
        seconds = result["seconds"]
        return Timing(seconds["start"] + seconds["descent"], result["objective"])

    def timed(name: str, run: Callable[[], Timing]) -> float:
        try:
            timing = best_time(run, args.repeats)
            optima.append(timing.objective)
            require_same_optimum(timing.objective, optima[0], PEER_OPTIMUM)
            return float(min(timing.seconds, args.time_limit))
        except NotComparable as error:
            print(f"{model.name}, {name}: {error}", file=sys.stderr)
            return float(args.time_limit)

    def peer(name: str, threads: int = 1, limit: float = args.time_limit) -> float:
        return timed(name, functools.partial(in_a_process, model, name, threads, limit))

    one, two = timed("one", lambda: ours(1)), timed("two", lambda: ours(2))
    interior = peer("interior")
    highs, method = min((interior, "interior"), (peer("simplex", limit=interior), "simplex"))
    highs_two, barrier = peer(method, 2), peer("barrier")
    quarter = argparse.Namespace(**{**vars(args), "time_limit": one / 4})
    early = run_command(model, None, quarter, "--method=hybrid")[0].get("objective")
    distance = math.inf
    if early is not None and optima:
        distance = abs(early - optima[0]) / max(1, abs(optima[0]))
    times = (one, two, highs, highs_two, barrier)
    return Row(*times, megabytes[1], megabytes[2], distance, routes[1], method)


def cells(row: Row) -> str:
    return "".join(f"{v:>14}" if isinstance(v, str) else f"{v:14.3g}" for v in astuple(row))


def main() -> int:
    args = parse_arguments(__doc__, time_limit=40)
    headings = "".join(f"{field.name:>14}" for field in fields(Row))
    rows = tabulate(args, Row, headings, measure, cells)
    if not rows:
        return 1
    print(f"\nOver the better of HiGHS's two methods on one thread, on {len(rows)} models:")
    print_against_highs(rows, TIMES, args.time_limit)
    print(f"Median distance: {statistics.median(row.distance for row in rows):.2g}")
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
