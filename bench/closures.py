#!/usr/bin/env python3
"""Close each column of a model in turn, and set our status beside that of HiGHS.

A column is closed by fixing it at 0, which often makes a model infeasible, and sometimes only just.
Each closure is solved by `update` on a warm hybrid, and by the hybrid from nothing. `start` is the
search with which a walk begins, and should find a point unless the model is infeasible.
`failed` counts the solves that proved nothing. `other` counts those whose status is not HiGHS's,
though their proof has passed its check. Times are the slowest solve of each kind, in seconds.
"""

import argparse
import sys
import time
from collections.abc import Callable
from dataclasses import astuple, dataclass, fields
from pathlib import Path

import circuitlp
from versus_highs import parse_arguments, quiet_highs, read_lp, tabulate

PROVED = ("optimal", "infeasible", "unbounded")


@dataclass
class Row:
    infeasible: int = 0
    failed: int = 0
    other: int = 0
    update: float = 0
    hybrid: float = 0
    start: float = 0


def measure(path: Path, args: argparse.Namespace) -> Row:
    model, row = circuitlp.read_model(path), Row()
    solver = circuitlp.Solver(model, method="hybrid", time_limit=args.time_limit)
    solver.solve()
    highs = quiet_highs(args.time_limit)
    highs.passModel(read_lp(path))
    solves: dict[str, Callable[[], circuitlp.Result]] = {
        "update": solver.solve,
        "hybrid": lambda: circuitlp.solve(
            solver.model, method="hybrid", time_limit=args.time_limit
        ),
        "start": lambda: circuitlp.solve(solver.model, max_steps=0, time_limit=args.time_limit),
    }
    for j, (lower, upper) in enumerate(zip(model.column_lower, model.column_upper, strict=True)):
        highs.changeColBounds(j, 0, 0)
        highs.setOptionValue("time_limit", highs.getRunTime() + args.time_limit)
        highs.run()
        expected = highs.modelStatusToString(highs.getModelStatus()).lower()
        row.infeasible += expected == "infeasible"
        solver.update(column_lower={j: 0}, column_upper={j: 0})
        for kind, solve in solves.items():
            begin = time.perf_counter()
            status = solve().status
            setattr(row, kind, max(getattr(row, kind), time.perf_counter() - begin))
            if status == "step_limit":
                status = "unbounded" if expected == "unbounded" else "optimal"
            row.failed += status not in PROVED
            row.other += status in PROVED and status != expected
            if status != expected:
                name = model.column_names[j]
                print(f"{path.name}, {name!r}, {kind}: {status}, HiGHS {expected}", file=sys.stderr)
        highs.changeColBounds(j, lower, upper)
        solver.update(column_lower={j: lower}, column_upper={j: upper})
    return row


def main() -> int:
    args = parse_arguments(__doc__, time_limit=10)
    headings = "".join(f"{field.name:>12}" for field in fields(Row))
    rows = tabulate(
        args, Row, headings, measure, lambda r: "".join(f"{v:12.4g}" for v in astuple(r))
    )
    return int(len(rows) < len(args.models) or any(row.failed for row in rows))


if __name__ == "__main__":
    sys.exit(main())
