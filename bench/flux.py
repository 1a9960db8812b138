#!/usr/bin/env python3
"""Time flux variability by `Solver.update`, beside highspy's warm solves.

The objective is held within a tenth of its optimum, and then each column is minimised and
maximised in turn. The clock covers the changes and the solves, from Python. HiGHS runs by its
default, the dual simplex method, and by the primal one. The three take turns with a hundred columns
each, so that a machine whose speed varies treats them alike. Times are the best of the repeats.
"""

import argparse
import itertools
import math
import sys
import time
from collections.abc import Iterator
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
TURN = 100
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


def ends_by_update(model: circuitlp.Model, time_limit: float) -> Iterator[Any]:
    """Yields None once it is set up, and then the end of each range."""
    solver = circuitlp.Solver(model, method="hybrid", time_limit=time_limit)
    solver.solve()
    yield None
    for sense in ("minimize", "maximize"):
        for j in range(model.columns):
            solver.update(cost={j: 1}, sense=sense)
            result = solver.solve()
            yield result.objective if result.status == "optimal" else math.nan
            solver.update(cost={j: 0})


def ends_by_highs(lp: Any, strategy: int, time_limit: float) -> Iterator[Any]:
    highs = quiet_highs(time_limit)
    highs.setOptionValue("simplex_strategy", strategy)
    highs.passModel(lp)
    highs.run()
    yield None
    for sense in (highspy.ObjSense.kMinimize, highspy.ObjSense.kMaximize):
        highs.changeObjectiveSense(sense)
        for j in range(lp.num_col_):
            highs.changeColCost(j, 1)
            highs.run()
            is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            yield highs.getObjectiveValue() if is_optimal else math.nan
            highs.changeColCost(j, 0)


def in_turns(solvers: list[Iterator[Any]], count: int) -> tuple[list[float], list[list[Any]]]:
    """The seconds that each took for `count` ends, and those ends."""
    seconds = [0.0] * len(solvers)
    ends: list[list[Any]] = [[] for _ in solvers]
    for solver in solvers:
        next(solver)
    for _ in range(0, count, TURN):
        for k, solver in enumerate(solvers):
            begin = time.perf_counter()
            ends[k].extend(itertools.islice(solver, TURN))
            seconds[k] += time.perf_counter() - begin
    return seconds, ends


def measure(path: Path, args: argparse.Namespace) -> Row:
    model = near_its_optimum(circuitlp.read_model(path))
    with TemporaryDirectory() as folder:
        circuitlp.write_model(Path(folder, "held.mps"), model)
        lp = read_lp(Path(folder, "held.mps"))
    runs = []
    for _ in range(args.repeats):
        solvers = [ends_by_update(model, args.time_limit)]
        solvers += [ends_by_highs(lp, strategy, args.time_limit) for strategy in (DUAL, PRIMAL)]
        seconds, (ours, *peers) = in_turns(solvers, 2 * model.columns)
        runs.append(seconds)
        for theirs in peers:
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
