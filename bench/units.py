#!/usr/bin/env python3
"""Set the balanced walk beside the paper's, and each model beside a twin in other units.

The twin has every row and column multiplied by a random power of two from 2^-16 to 2^16. Times are
processor seconds of a whole solve, from Python, and the best of the repeats. A ratio leaves out the
models on which either side found no optimum in time. Of the flags, only --steepness=SHARE counts.
"""

import argparse
import math
import time
import warnings
from typing import Any, NamedTuple

import circuitlp
import numpy as np
import scipy.sparse as sp
from versus_highs import parse_arguments, require_same_optimum

SPREAD = 16
RATIOS = {
    "balanced / paper": ("balanced", "paper"),
    "balanced: twin / model": ("twin balanced", "balanced"),
    "hybrid: twin / model": ("twin hybrid", "hybrid"),
}


class Cost(NamedTuple):
    seconds: float
    steps: int
    pivots: int
    objective: float


def twin_of(model: circuitlp.Model) -> circuitlp.Model:
    random = np.random.default_rng(1)
    sizes = (model.rows, model.columns)
    rows, columns = (2.0 ** random.integers(-SPREAD, SPREAD + 1, size) for size in sizes)
    return model.replace(
        cost=model.cost * columns,
        matrix=sp.diags(rows) @ model.matrix @ sp.diags(columns),
        row_lower=model.row_lower * rows,
        row_upper=model.row_upper * rows,
        column_lower=model.column_lower / columns,
        column_upper=model.column_upper / columns,
    )


def cost_of(model: circuitlp.Model, args: argparse.Namespace, **options: Any) -> Cost | None:
    costs = []
    for _ in range(args.repeats):
        begin = time.process_time()
        result = circuitlp.solve(model, time_limit=args.time_limit, **options)
        if result.status != "optimal" or result.objective is None:
            return None
        seconds = time.process_time() - begin
        costs.append(Cost(seconds, max(result.steps, 1), max(result.pivots, 1), result.objective))
    return min(costs)


def measure(model: circuitlp.Model, args: argparse.Namespace) -> dict[str, Cost | None]:
    twin, share = twin_of(model), float(args.flags.removeprefix("--steepness=") or 1)
    costs = {
        "paper": cost_of(model, args, steepness=share),
        "balanced": cost_of(model, args, steepness=share, weights="balanced"),
        "twin balanced": cost_of(twin, args, steepness=share, weights="balanced"),
        "hybrid": cost_of(model, args, method="hybrid"),
        "twin hybrid": cost_of(twin, args, method="hybrid"),
    }
    optima = [cost.objective for cost in costs.values() if cost]
    for optimum in optima[1:]:
        require_same_optimum(optimum, optima[0])
    return costs


def main() -> None:
    args = parse_arguments(__doc__, time_limit=60)
    warnings.simplefilter("ignore")
    rows = []
    for path in args.models:
        rows.append(measure(circuitlp.read_model(path), args))
        times = (
            f"{kind} {cost.seconds if cost else math.inf:.4f}" for kind, cost in rows[-1].items()
        )
        print(f"{path.name:22}", *times, sep="  ", flush=True)
    print(f"{'Geometric means':26}{'models':>8}{'time':>8}{'steps':>8}{'pivots':>8}")
    for label, (upper, lower) in RATIOS.items():
        pairs = [(a, b) for row in rows if (a := row[upper]) and (b := row[lower])]
        logs = [np.log(np.divide(a[:3], b[:3])) for a, b in pairs]
        means = np.exp(np.mean(logs, axis=0)) if logs else []
        print(f"{label:26}{len(pairs):8}", *(f"{mean:8.2f}" for mean in means), sep="")


if __name__ == "__main__":
    main()
