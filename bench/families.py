#!/usr/bin/env python3
"""Time the generated families at three sizes beside HiGHS, on one thread, and print Markdown.

`steepest` and HiGHS's `primal` simplex start from HiGHS's feasible point, as in versus_highs.py;
where that comparison fails, `steepest` starts from its own. `hybrid` and HiGHS's `default` start
from nothing. Times are in seconds, of one run. A second table counts the steps with circuit and
with face directions where many costs are tied.
"""

import argparse
import itertools
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from peers import solve_with_highs
from versus_highs import (
    DEFAULT_COMMAND,
    NotComparable,
    read_lp,
    require_same_optimum,
    run_highs,
    run_ours,
)

# Each size of a sparse family has about ten times the nonzeros of the one before.
SIZES = {
    "assignment": ("32", "101", "320"),
    "transport": ("23 46", "73 146", "230 460"),
    "partition": ("100 10", "1000 10", "10000 10"),
    "circulation": ("200 1000", "2000 10000", "20000 100000"),
    "spindle": ("15", "50", "150"),
    "klee-minty": ("5", "10", "15"),
}
TIED = ("assignment", "partition")
TIED_COSTS = (3, 10)  # the largest cost

Value = TypeVar("Value")


def generate(family: str, sizes: str, folder: Path, command: Path, *flags: str) -> Path:
    model = folder / "model.mps"
    words = [str(command), "generate", family, *sizes.split(), "--output", str(model), *flags]
    subprocess.run(words, check=True, capture_output=True)
    return model


def attempt(label: str, run: Callable[[], Value]) -> Value | None:
    try:
        return run()
    except NotComparable as error:
        print(f"{label}: {error}", file=sys.stderr)
        return None


def print_row(*cells: str | float) -> None:
    """A run that failed or reached the limit, and each ratio that needs it, is a dash."""
    texts = [
        str(cell) if isinstance(cell, str | int) else "-" if math.isnan(cell) else f"{cell:.3g}"
        for cell in cells
    ]
    print("|", " | ".join(texts), "|", flush=True)


def print_headings(*headings: str) -> None:
    print_row(*headings)
    print("|---" + "|--:" * (len(headings) - 1) + "|")


def time_model(label: str, model: Path, args: argparse.Namespace) -> None:
    lp = read_lp(model)
    primal = attempt(label, lambda: run_highs(model, args.time_limit))
    default = attempt(label, lambda: solve_with_highs(lp, args.time_limit))
    walk = attempt(label, lambda: run_ours(model, primal.start if primal else None, args))
    hybrid = attempt(label, lambda: run_ours(model, None, args, "--method", "hybrid"))
    optima = [peer.objective for peer in (primal, default) if peer]
    optima += [run[0]["objective"] for run in (walk, hybrid) if run]
    for optimum in optima[1:]:
        require_same_optimum(optimum, optima[0])

    primal_time, default_time = (peer.seconds if peer else math.nan for peer in (primal, default))
    walk_time = walk[0]["seconds"]["descent"] if walk else math.nan
    hybrid_time = sum(hybrid[0]["seconds"][k] for k in ("start", "descent")) if hybrid else math.nan
    print_row(
        label,
        lp.num_col_,
        *(walk_time, primal_time, walk_time / primal_time),
        *(hybrid_time, default_time, hybrid_time / default_time),
        1e6 * walk_time / max(walk[0]["pivots"], 1) if walk else math.nan,
        walk[1] if walk else math.nan,
    )


def count_steps(label: str, model: Path, args: argparse.Namespace) -> None:
    circuit, face = (run_ours(model, None, args, "--directions", d)[0] for d in ("circuit", "face"))
    require_same_optimum(face["objective"], circuit["objective"])
    print_row(label, circuit["steps"], face["steps"], face["steps"] / circuit["steps"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=SIZES, default=list(SIZES))
    parser.add_argument("--sizes", type=int, choices=(1, 2, 3), default=3, help="how many to run")
    parser.add_argument("--time-limit", type=float, default=120.0, help="seconds (default 120)")
    parser.add_argument("--command", type=Path, default=DEFAULT_COMMAND, help="circuitlp's path")
    parser.set_defaults(flags="")
    args = parser.parse_args()
    if not args.command.is_file():
        parser.error(f"{args.command} does not exist: run make")
    cases = [(family, sizes) for family in args.families for sizes in SIZES[family][: args.sizes]]

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        times = ("steepest", "primal", "ratio", "hybrid", "default", "ratio")
        print_headings("Model", "Columns", *times, "µs a pivot", "MB")
        for family, sizes in cases:
            time_model(f"{family} {sizes}", generate(family, sizes, folder, args.command), args)
        print()
        print_headings("Model", "Circuit steps", "Face steps", "Ratio")
        for (family, sizes), cost in itertools.product(cases, TIED_COSTS):
            if family in TIED:
                model = generate(family, sizes, folder, args.command, f"--max-cost={cost}")
                count_steps(f"{family} {sizes}, costs 1 to {cost}", model, args)
    return 0


if __name__ == "__main__":
    sys.exit(main())
