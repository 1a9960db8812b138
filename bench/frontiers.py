#!/usr/bin/env python3
"""Time the whole frontier beside 21 warm HiGHS solves on an even grid of budgets.

The plan is HiGHS's optimum for a cost of 0, and change is the sum of the columns' moves. HiGHS gets
the model with two deviations for each column and one row for the budget, and each of its optima
must lie on the curve. With --flags=alone the grid is left out. Times are the best of the repeats.
"""

import argparse
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import circuitlp
import numpy as np
from methods import PEER_OPTIMUM
from scipy import sparse
from versus_highs import (
    NotComparable,
    parse_arguments,
    print_geometric_means,
    quiet_highs,
    read_lp,
    run_to_optimum,
    tabulate,
)

GRID = 21


@dataclass
class Row:
    seconds: float
    grid_seconds: float
    corners: int


def feasible_plan(lp: Any, time_limit: float) -> Any:
    highs = quiet_highs(time_limit)
    highs.passModel(lp)
    highs.changeColsCost(lp.num_col_, np.arange(lp.num_col_), np.zeros(lp.num_col_))
    run_to_optimum(highs, "search for a plan")
    return np.array(highs.getSolution().col_value)


def solve_grid(lp: Any, curve: circuitlp.Frontier, time_limit: float) -> float:
    n = lp.num_col_
    highs = quiet_highs(time_limit)
    highs.passModel(lp)
    highs.addVars(2 * n, np.zeros(2 * n), np.full(2 * n, math.inf))
    ties = sparse.hstack([sparse.eye(n), -sparse.eye(n), sparse.eye(n)], format="csr")
    highs.addRows(n, curve.plan, curve.plan, ties.nnz, ties.indptr, ties.indices, ties.data)
    highs.addRow(-math.inf, 0, 2 * n, np.arange(n, 3 * n), np.ones(2 * n))
    seconds = 0.0
    for budget in np.linspace(curve.changes[0], curve.changes[-1], GRID):
        highs.changeRowBounds(lp.num_row_ + n, -math.inf, budget)
        seconds += run_to_optimum(highs, "solve for a budget")
        on_curve = np.interp(budget, curve.changes, curve.objectives)
        gap = abs(highs.getInfo().objective_function_value - on_curve)
        if gap > PEER_OPTIMUM * (1 + abs(curve.objectives).max()):
            raise NotComparable(f"at the budget {budget}, HiGHS is {gap} off the curve")
    return seconds


def measure(path: Path, args: argparse.Namespace) -> Row:
    lp, model = read_lp(path), circuitlp.read_model(path)
    plan = feasible_plan(lp, args.time_limit)
    row = Row(math.inf, math.inf, 0)
    for _ in range(args.repeats):
        curve = circuitlp.frontier(model, plan, time_limit=args.time_limit)
        if curve.status != "optimal":
            raise NotComparable(f"circuitlp: {curve.status}")
        row.seconds = min(row.seconds, curve.seconds.start + curve.seconds.descent)
        row.corners = curve.changes.size
        if args.flags != "alone":
            row.grid_seconds = min(row.grid_seconds, solve_grid(lp, curve, args.time_limit))
    return row


def main() -> int:
    args = parse_arguments(__doc__, time_limit=120)
    headings = f"{'ours s':>11}{'grid s':>11}{'corners':>11}"
    rows = tabulate(
        args,
        Row,
        headings,
        measure,
        lambda r: f"{r.seconds:11.4f}{r.grid_seconds:11.4f}{r.corners:11}",
    )
    print(f"\nFinished {len(rows)} of {len(args.models)} models. Geometric means:")
    print_geometric_means(
        {
            "time / the grid's": [row.seconds / row.grid_seconds for row in rows],
            "corners": [row.corners for row in rows],
        }
    )
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
