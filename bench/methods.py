#!/usr/bin/env python3
"""Time each of circuitlp's methods beside HiGHS, Clp and GLPK, on one thread.

From HiGHS's feasible point, as in versus_highs.py: the steepest method beside HiGHS's primal
simplex (`primal`), the same with `--steepness` 0.9 and 0.5, and its steps with circuit and with
face directions. From nothing, each with its own search for a start: the three methods, and each
peer's default solve.

Reading is never timed. Each time is the best of the repeats, in seconds in the CSV and in
milliseconds on the screen. A run that fails, or misses HiGHS's optimum, is named and leaves a gap.
The exit status is 1 if that happened to circuitlp or to HiGHS.
"""

import argparse
import functools
import math
import sys
from collections.abc import Callable
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any

from peers import Timing, solve_with_clp, solve_with_glpk, solve_with_highs
from versus_highs import (
    LONG_RUN,
    NotComparable,
    compare,
    parse_arguments,
    print_geometric_means,
    read_lp,
    require_same_optimum,
    run_highs,
    run_ours,
    tabulate,
)

PEER_OPTIMUM = 1e-6  # over 1 + |objective|: Clp and GLPK stop at their own, looser, tolerances


@dataclass
class Row:
    """NaN marks a run that failed."""

    descent: float = math.nan
    first: float = math.nan
    share_09: float = math.nan
    share_05: float = math.nan
    primal: float = math.nan
    steps: float = math.nan
    face_steps: float = math.nan
    steepest: float = math.nan
    simplex: float = math.nan
    hybrid: float = math.nan
    highs: float = math.nan
    clp: float = math.nan
    glpk: float = math.nan


def best_time(run: Callable[[], Timing], repeats: int) -> Timing:
    best = run()
    for _ in range(repeats - 1):
        if best.seconds <= LONG_RUN:
            best = min(best, run(), key=lambda timing: timing.seconds)
    return best


def solve_with_method(model: Path, method: str, args: argparse.Namespace) -> Timing:
    result, _ = run_ours(model, None, args, "--method", method)
    return Timing(result["seconds"]["start"] + result["seconds"]["descent"], result["objective"])


def measure(model: Path, args: argparse.Namespace) -> Row:
    lp = read_lp(model)
    highs = best_time(lambda: solve_with_highs(lp, args.time_limit), args.repeats)

    def walk() -> dict[str, Any]:
        both = compare(model, args)
        first = both.first_direction_ratio * both.highs_seconds
        return dict(descent=both.seconds, first=first, primal=both.highs_seconds, steps=both.steps)

    start = functools.cache(lambda: run_highs(model, args.time_limit).start)

    def near_steepest(name: str, share: str) -> dict[str, Any]:
        def run() -> Timing:
            result, _ = run_ours(model, start(), args, "--steepness", share)
            require_same_optimum(result["objective"], highs.objective)
            return Timing(result["seconds"]["descent"], result["objective"])

        return {name: best_time(run, args.repeats).seconds}

    def face_walk() -> dict[str, Any]:
        result, _ = run_ours(model, start(), args, "--directions", "face")
        require_same_optimum(result["objective"], highs.objective)
        return {"face_steps": result["steps"]}

    def whole_solve(name: str) -> dict[str, Any]:
        if peer := {"clp": solve_with_clp, "glpk": solve_with_glpk}.get(name):
            timing = best_time(lambda: peer(lp, args.time_limit), args.repeats)
            require_same_optimum(timing.objective, highs.objective, PEER_OPTIMUM)
        else:
            timing = best_time(lambda: solve_with_method(model, name, args), args.repeats)
            require_same_optimum(timing.objective, highs.objective)
        return {name: timing.seconds}

    tasks: dict[str, Callable[[], dict[str, Any]]] = {"descent": walk, "face_steps": face_walk}
    for name, share in (("share_09", "0.9"), ("share_05", "0.5")):
        tasks[name] = functools.partial(near_steepest, name, share)
    for name in ("steepest", "simplex", "hybrid", "clp", "glpk"):
        tasks[name] = functools.partial(whole_solve, name)
    values = {"highs": highs.seconds}
    for name, task in tasks.items():
        try:
            values |= task()
        except NotComparable as error:
            print(f"{model.name}, {name}: {error}", file=sys.stderr)
    return Row(**values)


def cells(row: Row) -> str:
    return "".join(
        f"{value:11.0f}" if field.name.endswith("steps") else f"{1e3 * value:11.2f}"
        for field, value in zip(fields(Row), astuple(row), strict=True)
    )


def print_summary(rows: list[Row], total: int) -> None:
    print(f"\nGeometric means, each over those of the {total} models that have both numbers:")
    ratios = {
        "descent / HiGHS's primal simplex": ("descent", "primal"),
        "steepness 0.9 / the same": ("share_09", "primal"),
        "steepness 0.5 / the same": ("share_05", "primal"),
        "first direction / the same": ("first", "primal"),
        "face steps / circuit steps": ("face_steps", "steps"),
        "hybrid / HiGHS's default": ("hybrid", "highs"),
        "hybrid / Clp's default": ("hybrid", "clp"),
        "hybrid / GLPK's default": ("hybrid", "glpk"),
        "hybrid / steepest": ("hybrid", "steepest"),
        "hybrid / simplex": ("hybrid", "simplex"),
    }
    print_geometric_means(
        {
            label: [getattr(row, top) / getattr(row, under) for row in rows if getattr(row, under)]
            for label, (top, under) in ratios.items()
        }
    )
    wins = sum(row.hybrid < row.steepest and row.hybrid < row.simplex for row in rows)
    print(f"hybrid beats both steepest and simplex on {wins} of {total}")
    for name in ("descent", "steepest", "hybrid", "highs"):
        if times := [t for row in rows if not math.isnan(t := getattr(row, name))]:
            print(f"Longest {name}: {max(times):.2f} s")


def main() -> int:
    args = parse_arguments(__doc__)
    headings = "".join(f"{field.name:>11}" for field in fields(Row))
    rows = tabulate(args, Row, headings, measure, cells)
    print_summary(rows, len(args.models))
    ours = [(row.descent, row.face_steps, row.steepest, row.simplex, row.hybrid) for row in rows]
    ours += [(row.share_09, row.share_05, 0, 0, 0) for row in rows]
    complete = len(rows) == len(args.models) and not math.isnan(sum(map(sum, ours)))
    return 0 if complete else 1


if __name__ == "__main__":
    sys.exit(main())
