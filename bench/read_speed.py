#!/usr/bin/env python3
"""Time reading a generated MPS file beside HiGHS, or a plan's grid, and one a tenth the size.

Times are processor seconds, the best of the repeats. HiGHS's is that of readModel. circuitlp's is
that of a whole process, which is made to stop after reading by a start that it refuses.
A grid's is that of read_point, which includes indexing the model's names.
"""

import argparse
import csv
import math
import resource
import subprocess
import tempfile
import time
from pathlib import Path

import highspy
import numpy as np

DEFAULT_COMMAND = Path(__file__).resolve().parents[1] / "build" / "bin" / "circuitlp"
COLUMN_LENGTH = 10
COLUMNS_PER_ROW = 5


def generate(path: Path, nonzeros: int) -> None:
    """Each column has its entries in rows drawn at random, which is the worst case for caches."""
    random = np.random.default_rng(1)
    columns = nonzeros // COLUMN_LENGTH
    rows = max(columns // COLUMNS_PER_ROW, COLUMN_LENGTH)
    with path.open("w") as file:
        file.write("NAME          GENERATED\nROWS\n N  COST\n")
        file.writelines(f" {'LGE'[row % 3]}  R{row:07}\n" for row in range(rows))
        file.write("COLUMNS\n")
        for column in range(columns):
            places = random.choice(rows, COLUMN_LENGTH, replace=False).tolist()
            values = random.uniform(0.1, 100, COLUMN_LENGTH).tolist()
            pairs = [f"R{row:07}  {value:12.6f}" for row, value in zip(places, values, strict=True)]
            file.write(f"    C{column:07}  COST      {column % 97 + 1:12}\n")
            for first in range(0, COLUMN_LENGTH, 2):
                file.write(f"    C{column:07}  {pairs[first]}   {pairs[first + 1]}\n")
        file.write("RHS\n")
        file.writelines(f"    RHS       R{row:07}  {row % 89 + 1:12}\n" for row in range(rows))
        file.write("BOUNDS\n")
        file.writelines(f" UP BND       C{column:07}  {10:12}\n" for column in range(0, columns, 2))
        file.write("ENDATA\n")


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_circuitlp(command: Path, model: Path) -> float:
    before = children_seconds()
    done = subprocess.run(
        [str(command), "solve", str(model), "--start", "-"],
        input="absent 1\n",
        capture_output=True,
        text=True,
        check=False,
    )
    if "no column 'absent'" not in done.stderr:
        raise SystemExit(f"circuitlp did not read {model}: {done.stderr}")
    return children_seconds() - before


def time_highs(model: Path) -> float:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    before = time.process_time()
    if highs.readModel(str(model)) != highspy.HighsStatus.kOk:
        raise SystemExit(f"HiGHS did not read {model}")
    return time.process_time() - before


def time_grids(cells: int, repeats: int) -> None:
    """Plants by shops, with PuLP's names, as CSV and as a workbook."""
    import circuitlp
    import openpyxl  # type: ignore[import-untyped]

    print(f"{'cells':>10} {'CSV':>8} {'.xlsx':>8}")
    times = []
    for side in (math.isqrt(cells // 10), math.isqrt(cells)):
        values = np.random.default_rng(1).integers(0, 4000, (side, side)) / 4
        names = [f"ship_Plant_{i}_Shop_{j}" for i in range(side) for j in range(side)]
        model = circuitlp.Model(np.zeros(values.size), column_names=names)
        rows = [["Plant", *(f"Shop {j}" for j in range(side))]]
        rows += ([f"Plant {i}", *row] for i, row in enumerate(values.tolist()))
        with tempfile.TemporaryDirectory() as folder:
            text, workbook = Path(folder, "plan.csv"), Path(folder, "plan.xlsx")
            with text.open("w", newline="") as file:
                csv.writer(file).writerows(rows)
            book = openpyxl.Workbook(write_only=True)
            sheet = book.create_sheet("Plan")
            for row in rows:
                sheet.append(row)
            book.save(workbook)
            best = [math.inf, math.inf]
            for k, path in list(enumerate((text, workbook))) * repeats:
                before = time.process_time()
                point = circuitlp.read_point(path, model)
                best[k] = min(best[k], time.process_time() - before)
                if not np.array_equal(point, values.reshape(-1)):
                    raise SystemExit(f"circuitlp misread {path.name}")
        print(f"{values.size:10} {best[0]:8.3f} {best[1]:8.3f}")
        times.append(np.array(best))
    print("Ten times the cells take {:.1f} and {:.1f} times as long.".format(*times[1] / times[0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nonzeros", type=int, default=5_000_000, help="of the larger file")
    parser.add_argument(
        "--grid", type=int, metavar="CELLS", help="time a plan of this size instead"
    )
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--command", type=Path, default=DEFAULT_COMMAND)
    arguments = parser.parse_args()
    if arguments.nonzeros < 1000 or arguments.repeats < 1:
        parser.error("--nonzeros must be at least 1000, and --repeats at least 1")
    if arguments.grid is not None:
        if arguments.grid < 100:
            parser.error("--grid must be at least 100")
        return time_grids(arguments.grid, arguments.repeats)
    if not arguments.command.is_file():
        parser.error(f"{arguments.command} does not exist: run make")

    print(f"{'nonzeros':>10} {'MB':>7} {'circuitlp':>10} {'HiGHS':>8} {'ratio':>6}")
    times = []
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "generated.mps"
        for nonzeros in (arguments.nonzeros // 10, arguments.nonzeros):
            generate(model, nonzeros)
            ours = min(time_circuitlp(arguments.command, model) for _ in range(arguments.repeats))
            theirs = min(time_highs(model) for _ in range(arguments.repeats))
            size = model.stat().st_size / 1e6
            print(f"{nonzeros:10} {size:7.1f} {ours:10.3f} {theirs:8.3f} {ours / theirs:6.2f}")
            times.append(ours)
    print(f"Ten times the nonzeros take {times[1] / times[0]:.1f} times as long.")


if __name__ == "__main__":
    main()
