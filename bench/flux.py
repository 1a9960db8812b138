#!/usr/bin/env python3
"""Time flux variability by `Solver.update`, beside highspy's warm solves.

The objective is held within a tenth of its optimum, and then each column is minimised and
maximised in turn. The clock covers the changes and the solves, from Python. Times are the best of
the repeats. HiGHS runs by its default, the dual simplex method, and by the primal one.
"""

import argparse
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import circuitlp
import highspy
import numpy as np
from versus_highs import (
    NotComparable,
    parse_arguments,
    print_geometric_means,
    quiet_highs,
    read_lp,
    tabulate,
)

DUAL, PRIMAL = 1, 4  # HiGHS's simplex_strategy
SAME_RANGE = 1e-4  # HiGHS's tolerance of 1e-7 is magnified by small coefficients


@dataclass
class Row:
    ours: float = math.inf
    highs_dual: float = math.inf
    highs_primal: float = math.inf


def near_its_optimum(model: circuitlp.Model) -> circuitlp.Model:
    """The model with no cost, and with a row that keeps the objective near its optimum."""
    solver = circuitlp.Solver(model, method="hybrid")
    if (result := solver.solve()).status != "optimal":
        raise NotComparable(f"it is {result.status}")
    cost = model.cost if model.sense == "maximize" else -model.cost
    best = float(np.dot(cost, np.asarray(result.x)))
    solver.add_rows([cost], lower=best - 0.1 * abs(best))
    return solver.model.replace(cost=np.zeros(model.columns), offset=0)


def ranges_by_update(model: circuitlp.Model, time_limit: float) -> tuple[float, list[Any]]:
    solver = circuitlp.Solver(model, method="hybrid", time_limit=time_limit)
    solver.solve()
    ends = []
    begin = time.perf_counter()
    for sense in ("minimize", "maximize"):
        for j in range(model.columns):
            solver.update(cost={j: 1}, sense=sense)
            result = solver.solve()
            ends.append(result.objective if result.status == "optimal" else math.nan)
            solver.update(cost={j: 0})
    return time.perf_counter() - begin, ends


def ranges_by_highs(lp: Any, strategy: int, time_limit: float) -> tuple[float, list[Any]]:
    highs = quiet_highs(time_limit)
    highs.setOptionValue("simplex_strategy", strategy)
    highs.passModel(lp)
    highs.run()
    ends = []
    begin = time.perf_counter()
    for sense in (highspy.ObjSense.kMinimize, highspy.ObjSense.kMaximize):
        highs.changeObjectiveSense(sense)
        for j in range(lp.num_col_):
            highs.changeColCost(j, 1)
            highs.run()
            is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            ends.append(highs.getObjectiveValue() if is_optimal else math.nan)
            highs.changeColCost(j, 0)
    return time.perf_counter() - begin, ends


def measure(path: Path, args: argparse.Namespace) -> Row:
    model = near_its_optimum(circuitlp.read_model(path))
    with TemporaryDirectory() as folder:
        circuitlp.write_model(Path(folder, "held.mps"), model)
        lp = read_lp(Path(folder, "held.mps"))
    runs = []
    for _ in range(args.repeats):
        seconds, ours = ranges_by_update(model, args.time_limit)
        runs.append([seconds])
        for strategy in (DUAL, PRIMAL):
            seconds, theirs = ranges_by_highs(lp, strategy, args.time_limit)
            runs[-1].append(seconds)
            same = np.isclose(ours, theirs, rtol=SAME_RANGE, atol=SAME_RANGE, equal_nan=True)
            if not same.all():
                k = int(same.argmin())
                name = model.column_names[k % model.columns]
                raise NotComparable(f"{name} reaches {ours[k]}, and in HiGHS {theirs[k]}")
    return Row(*np.min(runs, axis=0))


def main() -> int:
    args = parse_arguments(__doc__, time_limit=600)
    rows = tabulate(
        args,
        Row,
        f"{'ours':>10}{'HiGHS dual':>14}{'HiGHS primal':>14}  (s)",
        measure,
        lambda row: f"{row.ours:10.3f}{row.highs_dual:14.3f}{row.highs_primal:14.3f}",
    )
    print(f"\nCompared {len(rows)} of {len(args.models)} models. Geometric means over highspy:")
    print_geometric_means(
        {
            "its default, the dual method": [row.ours / row.highs_dual for row in rows],
            "its better method": [row.ours / min(row.highs_dual, row.highs_primal) for row in rows],
        }
    )
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
