#!/usr/bin/env python3
"""Walk each model by the ratio-greedy rule to a proved gap of 1e-6, beside steepest descent.

Both begin at the same point. `near` is the first step of steepest descent that is as near the
optimum, which it cannot prove, and `all` its last. `alone` is 1 if the rule needed no help,
`unbound` counts the steps with no bound, and `untrue` those whose bound is better than the optimum.
Seconds are processor time.
"""

import argparse
import sys
import time
from dataclasses import astuple, dataclass, fields
from pathlib import Path

import circuitlp
from versus_highs import NotComparable, parse_arguments, print_geometric_means, tabulate

GAP = 1e-6


@dataclass
class Row:
    alone: int = 0
    steps: int = 0
    near: int = 0
    all: int = 0
    unbound: int = 0
    untrue: int = 0
    seconds: float = 0


def measure(path: Path, args: argparse.Namespace) -> Row:
    model, objectives = circuitlp.read_model(path), list[float]()
    start = circuitlp.solve(model, max_steps=0).x
    steepest = circuitlp.solve(
        model, start=start, callback=lambda s: objectives.append(s.objective)
    )
    if steepest.status != "optimal" or (best := steepest.objective) is None:
        raise NotComparable(f"steepest descent ended as {steepest.status}")
    size, sign = max(1, abs(best)), 1 if model.sense == "minimize" else -1
    row = Row(all=steepest.steps)
    row.near = min(row.all, 1 + sum(abs(value - best) > GAP * size for value in objectives))

    begin = time.process_time()

    def look(step: circuitlp.Step) -> bool:
        row.unbound += step.bound is None
        row.untrue += step.bound is not None and sign * (step.bound - best) > 1e-9 * size
        return bool(time.process_time() - begin > args.time_limit)

    result = circuitlp.solve(model, start=start, rule="ratio-greedy", gap=GAP, callback=look)
    row.seconds, row.steps = time.process_time() - begin, result.steps
    row.alone = int(result.gap is not None and result.gap <= GAP and not result.phases)
    return row


def main() -> int:
    args = parse_arguments(__doc__, time_limit=30)
    headings = "".join(f"{field.name:>10}" for field in fields(Row))
    rows = tabulate(
        args, Row, headings, measure, lambda r: "".join(f"{v:10.4g}" for v in astuple(r))
    )
    proved = [row for row in rows if row.alone]
    print(f"\nThe rule alone proved the gap on {len(proved)} of {len(args.models)}. On those:")
    names = ("steps", "near", "all")
    print_geometric_means({n: [max(1, getattr(row, n)) for row in proved] for n in names})
    return int(any(row.untrue for row in rows))


if __name__ == "__main__":
    sys.exit(main())
