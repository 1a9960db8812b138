#!/usr/bin/env python3
"""Time circuitlp beside HiGHS's primal simplex, from the same feasible point, on one thread.

HiGHS solves each model with a zero objective, and that point is the start for both. HiGHS's primal
simplex, warm from that basis, is then timed against circuitlp's `seconds.descent`. Each time is
the best of the repeats. The exit status is 1 if any model could not be compared.
"""

import argparse
import contextlib
import csv
import json
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, TypeVar

import highspy
import numpy as np

DEFAULT_COMMAND = Path(__file__).resolve().parents[1] / "build" / "bin" / "circuitlp"
MODEL_SUFFIXES = (".mps", ".mps.gz", ".lp", ".lp.gz")
PRIMAL_SIMPLEX = 4  # as a value of HiGHS's simplex_strategy
SAME_OPTIMUM = 1e-7  # over 1 + |objective|
LONG_RUN = 5.0  # seconds; the clock's noise is small beside a run this long, so it is not repeated

Row = TypeVar("Row")


class NotComparable(Exception):
    """One of the solvers gave no optimum, or the two disagree."""


@dataclass
class Simplex:
    """What HiGHS did, and the point that it began from."""

    start: dict[str, float]
    seconds: float
    pivots: int
    objective: float


@dataclass
class Comparison:
    seconds: float
    highs_seconds: float
    ratio: float
    first_direction_ratio: float
    steps: int
    pivots: int
    highs_pivots: int
    microseconds_per_pivot: float
    peak_megabytes: float


HEADINGS = ("ours ms", "HiGHS ms", "ratio", "first", "steps", "pivots", "HiGHS", "us/pivot", "MB")


def find_models(paths: list[Path]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir():
            yield from sorted(p for p in path.iterdir() if p.name.lower().endswith(MODEL_SUFFIXES))
        else:
            yield path


def quiet_highs(time_limit: float) -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("solver", "simplex")
    highs.setOptionValue("time_limit", time_limit)
    return highs


def run_to_optimum(highs: Any, task: str) -> float:
    """Returns the seconds taken."""
    begin = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - begin
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise NotComparable(f"HiGHS's {task}: {highs.modelStatusToString(status)}")
    return seconds


def read_lp(model: Path) -> Any:
    highs = quiet_highs(float("inf"))
    if highs.readModel(str(model)) == highspy.HighsStatus.kError:
        raise NotComparable("HiGHS cannot read it")
    lp = highs.getLp()
    lp.integrality_ = []
    return lp


def run_highs(model: Path, time_limit: float) -> Simplex:
    lp = read_lp(model)
    highs = quiet_highs(time_limit)
    highs.passModel(lp)
    columns = np.arange(lp.num_col_, dtype=np.int32)
    highs.changeColsCost(len(columns), columns, np.zeros(len(columns)))
    run_to_optimum(highs, "search for a start")
    start = dict(zip(lp.col_names_, highs.getSolution().col_value, strict=True))

    highs.changeColsCost(len(columns), columns, np.array(lp.col_cost_))
    highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
    seconds = run_to_optimum(highs, "primal simplex")
    info = highs.getInfo()
    return Simplex(start, seconds, info.simplex_iteration_count, info.objective_function_value)


def run_command(
    model: Path, start: dict[str, float] | None, args: argparse.Namespace, *flags: str
) -> tuple[Any, float]:
    """Returns the result and the peak memory in megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        point, memory = Path(folder, "start.json"), Path(folder, "memory")
        # A child of this process would inherit its peak memory, so GNU time stands between.
        command = ["time", "--format=%M", f"--output={memory}", args.command, "solve", model]
        command += ["--time-limit", str(args.time_limit), "--json", "-", "--quiet"]
        command += [*flags, *shlex.split(args.flags)]
        if start is not None:
            point.write_text(json.dumps(start))
            command += ["--start", point]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if not done.stdout:
            raise NotComparable(done.stderr.strip() or f"exit status {done.returncode}")
        return json.loads(done.stdout), int(memory.read_text().split()[-1]) * 1024 / 1e6


def run_ours(
    model: Path, start: dict[str, float] | None, args: argparse.Namespace, *flags: str
) -> tuple[Any, float]:
    """The same, for a run that must reach the optimum."""
    result, megabytes = run_command(model, start, args, *flags)
    if result["status"] != "optimal":
        raise NotComparable(f"circuitlp: {result['status']}")
    return result, megabytes


def require_same_optimum(objective: float, of_highs: float, within: float = SAME_OPTIMUM) -> None:
    if abs(objective - of_highs) > within * (1 + abs(of_highs)):
        raise NotComparable(f"the optima differ: {objective}, HiGHS {of_highs}")


def compare(model: Path, args: argparse.Namespace) -> Comparison:
    highs_seconds = seconds = first_direction = float("inf")
    for _ in range(args.repeats):
        simplex = run_highs(model, args.time_limit)
        highs_seconds = min(highs_seconds, simplex.seconds)
        if LONG_RUN < seconds < float("inf"):
            continue
        result, megabytes = run_ours(model, simplex.start, args)
        seconds = min(seconds, result["seconds"]["descent"])
        first_direction = min(first_direction, result["seconds"]["first_direction"])
    require_same_optimum(result["objective"], simplex.objective)
    return Comparison(
        seconds=seconds,
        highs_seconds=highs_seconds,
        ratio=seconds / highs_seconds,
        first_direction_ratio=first_direction / highs_seconds,
        steps=result["steps"],
        pivots=result["pivots"],
        highs_pivots=simplex.pivots,
        microseconds_per_pivot=1e6 * seconds / result["pivots"] if result["pivots"] else 0.0,
        peak_megabytes=megabytes,
    )


def cells(row: Comparison) -> str:
    return (
        f"{1e3 * row.seconds:10.2f}{1e3 * row.highs_seconds:10.2f}{row.ratio:10.2f}"
        f"{row.first_direction_ratio:10.2f}{row.steps:10}{row.pivots:10}{row.highs_pivots:10}"
        f"{row.microseconds_per_pivot:10.1f}{row.peak_megabytes:10.1f}"
    )


def print_geometric_means(figures: dict[str, list[float]]) -> None:
    for label, values in figures.items():
        if positive := [value for value in values if value > 0]:
            print(f"  {label:32}{statistics.geometric_mean(positive):8.2f}  (of {len(positive)})")


def print_against_highs(rows: list[Any], names: Iterable[str], time_limit: float) -> None:
    """Each name is a field of the rows, in seconds, as `highs` is."""
    print(f"  {'':10}{'solved':>8}{'geometric mean':>16}{'worst':>8}")
    for name in names:
        ratios = [max(getattr(row, name), 1e-6) / row.highs for row in rows]
        solved = sum(getattr(row, name) < time_limit for row in rows)
        print(f"  {name:10}{solved:8}{statistics.geometric_mean(ratios):16.2f}{max(ratios):8.2f}")


def print_means(rows: list[Comparison], total: int) -> None:
    print(f"\nCompared {len(rows)} of {total} models. Geometric means:")
    figures = {
        "time / HiGHS's": [row.ratio for row in rows],
        "first direction / HiGHS's time": [row.first_direction_ratio for row in rows],
        "pivots / HiGHS's": [row.pivots / row.highs_pivots for row in rows if row.highs_pivots],
        "microseconds per pivot": [row.microseconds_per_pivot for row in rows],
    }
    print_geometric_means(figures)
    if rows:
        print(f"Largest peak memory: {max(row.peak_megabytes for row in rows):.1f} MB")


def parse_arguments(description: str, time_limit: float = 300) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("paths", type=Path, nargs="+", help="models, or folders of models")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each solver (default 3)")
    parser.add_argument(
        "--time-limit", type=float, default=time_limit, help="(default %(default)s s)"
    )
    parser.add_argument("--csv", type=Path, help="also write the table here, row by row")
    parser.add_argument("--command", type=Path, default=DEFAULT_COMMAND, help="circuitlp's path")
    parser.add_argument("--flags", default="", help="more for circuitlp solve, as --flags='...'")
    args = parser.parse_args()
    args.command = args.command.absolute()
    if missing := [path for path in args.paths if not path.exists()]:
        parser.error(f"{missing[0]} does not exist")
    args.models = list(find_models(args.paths))
    if not args.models:
        parser.error(f"found no file that ends in {', '.join(MODEL_SUFFIXES)}")
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    if not args.command.is_file():
        parser.error(f"{args.command} does not exist: run make")
    if shutil.which("time") is None:
        parser.error("GNU time is needed to measure memory (Debian's package `time`)")
    return args


def tabulate(
    args: argparse.Namespace,
    kind: Any,
    headings: str,
    measure: Callable[[Path, argparse.Namespace], Row],
    show: Callable[[Row], str],
) -> list[Row]:
    """Measures each model, and prints and saves its row, a dataclass of this kind, at once."""
    width = max(len("model"), *(len(model.name) for model in args.models))
    rows = []
    with contextlib.ExitStack() as stack:
        table = None
        if args.csv:
            file = stack.enter_context(args.csv.open("w", newline="", buffering=1))
            table = csv.DictWriter(file, ["model", *(f.name for f in fields(kind)), "error"])
            table.writeheader()
        print("model".ljust(width) + headings)
        for model in args.models:
            try:
                rows.append(measure(model, args))
                record, text = vars(rows[-1]), show(rows[-1])
            except NotComparable as error:
                record, text = {"error": str(error)}, f"  not compared: {error}"
            print(model.name.ljust(width) + text, flush=True)
            if table:
                # An apostrophe keeps a spreadsheet from taking the name for a formula.
                mark = "'" * model.name.lstrip("' ").startswith(tuple("=+-@"))
                table.writerow({"model": mark + model.name, **record})
    return rows


def main() -> int:
    args = parse_arguments(__doc__)
    headings = "".join(f"{heading:>10}" for heading in HEADINGS)
    rows = tabulate(args, Comparison, headings, compare, cells)
    print_means(rows, len(args.models))
    return 0 if len(rows) == len(args.models) else 1


if __name__ == "__main__":
    sys.exit(main())
