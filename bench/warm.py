#!/usr/bin/env python3
"""Time ten warm solves by the hybrid and by the walk, beside highspy's.

`costs`: before each solve, every cost moves by up to 5% of its first value. `cuts`: before each,
two upper bounds are lowered to cut the last optimum off. Changes that leave no optimum are drawn
again. The clock covers the change and the solve, from Python. Times are the best of the repeats.
"""

import argparse
import math
import sys
import time
from collections.abc import Callable
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any, Literal, NamedTuple

import circuitlp
import numpy as np
from methods import PEER_OPTIMUM
from versus_highs import (
    NotComparable,
    parse_arguments,
    print_geometric_means,
    quiet_highs,
    read_lp,
    require_same_optimum,
    run_to_optimum,
    tabulate,
)

SOLVES = 10
MOST_DRAWS = 100


@dataclass
class Row:
    costs_highs: float = math.nan
    costs_hybrid: float = math.nan
    costs_walk: float = math.nan
    cuts_highs: float = math.nan
    cuts_hybrid: float = math.nan
    cuts_walk: float = math.nan


class Change(NamedTuple):
    values: Any  # the costs, or the upper bounds
    optimum: float


def solved_highs(lp: Any, time_limit: float) -> Any:
    highs = quiet_highs(time_limit)
    highs.passModel(lp)
    run_to_optimum(highs, "first solve")
    return highs


def changer(highs: Any, lp: Any, kind: str) -> Callable[[Any], object]:
    columns, lower = np.arange(lp.num_col_, dtype=np.int32), np.array(lp.col_lower_)
    if kind == "costs":
        return lambda cost: highs.changeColsCost(columns.size, columns, cost)
    return lambda upper: highs.changeColsBounds(columns.size, columns, lower, upper)


def draw_changes(lp: Any, kind: str, time_limit: float) -> list[Change]:
    random = np.random.default_rng(1)
    highs = solved_highs(lp, time_limit)
    apply = changer(highs, lp, kind)
    x, upper = np.array(highs.getSolution().col_value), np.array(lp.col_upper_)
    changes: list[Change] = []
    for _ in range(MOST_DRAWS):
        values = np.array(lp.col_cost_) * random.uniform(0.95, 1.05, x.size)
        if kind == "cuts":
            room = np.minimum(x - lp.col_lower_, np.maximum(abs(x), 1))
            cut = random.permutation(np.flatnonzero(room > 1e-4))[:2]
            values = upper.copy()
            values[cut] = x[cut] - 0.1 * room[cut]
        apply(values)
        try:
            run_to_optimum(highs, "solve")
        except NotComparable:
            continue
        x, upper = np.array(highs.getSolution().col_value), values
        changes.append(Change(values, highs.getInfo().objective_function_value))
        if len(changes) == SOLVES:
            break
    return changes


def time_highs(lp: Any, kind: str, changes: list[Change], time_limit: float) -> float:
    highs = solved_highs(lp, time_limit)
    apply = changer(highs, lp, kind)
    begin = time.perf_counter()
    for change in changes:
        apply(change.values)
        highs.run()
    return time.perf_counter() - begin


def time_ours(
    model: circuitlp.Model,
    kind: str,
    changes: list[Change],
    method: Literal["hybrid", "steepest"],
    time_limit: float,
) -> float:
    solver = circuitlp.Solver(model, method="hybrid", time_limit=time_limit)
    solver.solve()
    solver.set_options(method=method)
    begin = time.perf_counter()
    for change in changes:
        if kind == "costs":
            solver.set_cost(change.values)
        else:
            solver.set_column_bounds(model.column_lower, change.values)
        result = solver.solve()
        if result.status != "optimal" or result.objective is None:
            raise NotComparable(f"circuitlp's {method}, {kind}: {result.status}")
        require_same_optimum(result.objective, change.optimum, PEER_OPTIMUM)
    return time.perf_counter() - begin


def measure(path: Path, args: argparse.Namespace) -> Row:
    lp, model, limit = read_lp(path), circuitlp.read_model(path), args.time_limit
    seconds: list[float] = []
    for kind in ("costs", "cuts"):
        changes = draw_changes(lp, kind, limit)
        runs = [
            (
                time_highs(lp, kind, changes, limit),
                time_ours(model, kind, changes, "hybrid", limit),
                time_ours(model, kind, changes, "steepest", limit),
            )
            for _ in range(args.repeats if changes else 0)
        ]
        seconds += list(np.min(runs, axis=0)) if runs else [math.nan] * 3
    return Row(*seconds)


def main() -> int:
    args = parse_arguments(__doc__, time_limit=60)
    headings = "".join(f"{field.name:>14}" for field in fields(Row)) + "  (ms)"
    rows = tabulate(
        args, Row, headings, measure, lambda row: "".join(f"{1e3 * s:14.2f}" for s in astuple(row))
    )
    print(f"\nCompared {len(rows)} of {len(args.models)} models. Geometric means over highspy:")
    print_geometric_means(
        {
            f"{kind}, {method}": [
                getattr(row, f"{kind}_{method}") / getattr(row, f"{kind}_highs") for row in rows
            ]
            for kind in ("costs", "cuts")
            for method in ("hybrid", "walk")
        }
    )
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
