#!/usr/bin/env python3
"""Time dense transport between two clouds of points beside POT's `emd`, a network simplex method.

The costs are squared distances. The clock covers the solve call alone, from Python. Times are
seconds, the best of the repeats.
"""

import argparse
import functools
import sys
import time
from typing import Any

import circuitlp
import numpy as np
import ot
from methods import best_time
from peers import Timing
from versus_highs import NotComparable, require_same_optimum


def by_pot(model: circuitlp.Model, side: int) -> Timing:
    amounts = np.abs(model.row_upper)
    cost = np.array(model.cost).reshape(side, side)
    begin = time.perf_counter()
    plan = ot.emd(amounts[:side], amounts[side:], cost, numItermax=10**9)
    return Timing(time.perf_counter() - begin, float((plan * cost).sum()))


def by_ours(model: circuitlp.Model, **options: Any) -> Timing:
    begin = time.perf_counter()
    result = circuitlp.solve(model, **options)
    if result.status != "optimal" or result.objective is None:
        raise NotComparable(f"circuitlp: {result.status}")
    return Timing(time.perf_counter() - begin, result.objective)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--side", type=int, default=700, help="points in each cloud (default 700)")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each solver (default 3)")
    args = parser.parse_args()
    print("| Model | POT | Hybrid | Over POT | Share 0.5 | Over POT |\n|---" + "|--:" * 5 + "|")
    for family, count in (("geometric-assignment", 1), ("geometric-transport", 2)):
        model = circuitlp.generate(family, *[args.side] * count)
        pot = best_time(functools.partial(by_pot, model, args.side), args.repeats)
        cells = [pot.seconds]
        ways: tuple[dict[str, Any], ...] = ({"method": "hybrid"}, {"steepness": 0.5})
        for options in ways:
            ours = best_time(functools.partial(by_ours, model, **options), args.repeats)
            require_same_optimum(ours.objective, pot.objective)
            cells += [ours.seconds, ours.seconds / pot.seconds]
        print(f"| {family} |", " | ".join(f"{cell:.3g}" for cell in cells), "|", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
