#!/usr/bin/env python3
"""Measure what circuitlp.linprog adds to the solver's own time, beside SciPy's linprog.

The overhead is the whole call less the solver's own clock for the same model, so it covers the
checks of the arguments, the building of the model, the call into C++ and the result. Each time is
the median of the repeats. The exit status is 1 if the two linprogs disagree on any model.
"""

import argparse
import math
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import circuitlp
import numpy as np
import scipy.optimize
import scipy.sparse
from versus_highs import SAME_OPTIMUM, find_models

HEADINGS = ("linprog ms", "solver ms", "overhead ms", "SciPy ms", "ratio")
FORMS: dict[str, Callable[[Any], Any]] = {
    "sparse": lambda matrix: matrix,
    "array": lambda matrix: matrix.toarray(),
    "list": lambda matrix: matrix.toarray().tolist(),
}
MATRICES = ("A_ub", "A_eq")
LARGEST_DENSE = 10**7  # entries


def linprog_arguments(model: circuitlp.Model) -> dict[str, Any]:
    matrix, lower, upper = model.matrix.tocsr(), model.row_lower, model.row_upper
    equal = lower == upper
    below, above = ~equal & np.isfinite(upper), ~equal & np.isfinite(lower)
    return {
        "c": model.cost if model.sense == "minimize" else -model.cost,
        "A_ub": scipy.sparse.vstack((matrix[below], -matrix[above]), format="csr"),
        "b_ub": np.concatenate((upper[below], -lower[above])),
        "A_eq": matrix[equal],
        "b_eq": upper[equal],
        "bounds": np.column_stack((model.column_lower, model.column_upper)),
    }


def model_of(arguments: dict[str, Any]) -> circuitlp.Model:
    """The model that linprog makes of these arguments."""
    limits, values = arguments["b_ub"], arguments["b_eq"]
    return circuitlp.Model(
        arguments["c"],
        scipy.sparse.vstack((arguments["A_ub"], arguments["A_eq"])),
        row_lower=np.concatenate((np.full(limits.size, -math.inf), values)),
        row_upper=np.concatenate((limits, values)),
        column_lower=arguments["bounds"][:, 0],
        column_upper=arguments["bounds"][:, 1],
    )


def timed(linprog: Callable[..., Any], arguments: dict[str, Any]) -> float:
    begin = time.perf_counter()
    linprog(**arguments)
    return time.perf_counter() - begin


def measure(model: circuitlp.Model, arguments: dict[str, Any], repeats: int) -> list[float]:
    samples = []
    for _ in range(repeats):
        own = circuitlp.solve(model).seconds
        samples.append((timed(circuitlp.linprog, arguments), own.start + own.descent))
    whole, solver = (statistics.median(column) for column in zip(*samples, strict=True))
    peer = statistics.median(timed(scipy.optimize.linprog, arguments) for _ in range(repeats))
    return [1e3 * whole, 1e3 * solver, 1e3 * (whole - solver), 1e3 * peer, whole / peer]


def agree(arguments: dict[str, Any]) -> bool:
    ours, theirs = circuitlp.linprog(**arguments), scipy.optimize.linprog(**arguments)
    if ours.status != 0 or theirs.status != 0:
        return bool(ours.status == theirs.status)
    return bool(abs(ours.fun - theirs.fun) <= SAME_OPTIMUM * (1 + abs(theirs.fun)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help="model files, or folders of them")
    parser.add_argument("--repeats", type=int, default=500)
    flags = parser.parse_args()
    if flags.repeats < 1:
        parser.error("--repeats must be at least 1")

    status = 0
    print(f"{'model':<20}{'input':<8}" + "".join(f"{heading:>13}" for heading in HEADINGS))
    for path in find_models(flags.models):
        try:
            sparse = linprog_arguments(circuitlp.read_model(path))
        except (OSError, ValueError) as error:
            sys.exit(str(error))
        if not agree(sparse):
            print(f"{path.name}: the two linprogs disagree", file=sys.stderr)
            status = 1
            continue
        model = model_of(sparse)
        for form, convert in FORMS.items():
            if form == "sparse" or model.rows * model.columns <= LARGEST_DENSE:
                matrices = {k: convert(sparse[k]) if sparse[k].shape[0] else None for k in MATRICES}
                figures = measure(model, sparse | matrices, flags.repeats)
                print(f"{path.name:<20}{form:<8}" + "".join(f"{x:13.3f}" for x in figures))
    return status


if __name__ == "__main__":
    sys.exit(main())
