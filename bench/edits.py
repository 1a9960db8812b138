#!/usr/bin/env python3
"""Time 5,000 rows, or columns, that a Solver is given one at a time, beside the same at once.

The model is a packing problem with a few entries in each new row or column, all of them named. The
clock covers the adding and one solve by the hybrid, in processor time, and the times are the best
of three. bench/edits.cpp does the same in C++: this script compiles it with the library in build/.
"""

import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import circuitlp
import numpy as np
import scipy.sparse as sp
from versus_highs import require_same_optimum

ADDED, ACROSS, ENTRIES = 5000, 1000, 5
ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("clp", "gmpxx", "fmt", "zlib", "liblzma", "minizip", "expat")


def vectors() -> Any:
    """One in each row."""
    random = np.random.default_rng(1)
    places = [random.choice(ACROSS, ENTRIES, replace=False) for _ in range(ADDED)]
    values = random.uniform(1, 9, ADDED * ENTRIES)
    starts = ENTRIES * np.arange(ADDED + 1)
    return sp.csr_array((values, np.concatenate(places), starts), shape=(ADDED, ACROSS))


def time_python(by_rows: bool, batch: int) -> tuple[float, float, float]:
    """The seconds in all, those of the adding, and the optimum."""
    whole, gains = vectors(), np.random.default_rng(2).uniform(1, 9, ADDED)
    parts = [
        (whole[k : k + batch], gains[k : k + batch], [f"new{k + n}" for n in range(batch)])
        for k in range(0, ADDED, batch)
    ]
    if by_rows:
        model = circuitlp.Model(gains[:ACROSS], column_upper=10, sense="maximize")
    else:
        model = circuitlp.Model(np.ones(ACROSS), sp.eye(ACROSS), row_upper=10, sense="maximize")
        parts = [(matrix.T, cost, names) for matrix, cost, names in parts]
    solver = circuitlp.Solver(model, method="hybrid")
    begin = time.process_time()
    for matrix, cost, names in parts:
        if by_rows:
            solver.add_rows(matrix, upper=10, names=names)
        else:
            solver.add_columns(10 * cost, matrix, names=names)
    adding = time.process_time() - begin
    result = solver.solve()
    assert result.status == "optimal"
    assert result.objective is not None
    return time.process_time() - begin, adding, result.objective


def compiled(folder: str) -> str:
    program = f"{folder}/edits"
    sources = [str(ROOT / "bench/edits.cpp"), str(ROOT / "build/libcircuitlp.a")]
    libraries = subprocess.check_output(["pkg-config", "--libs", *PACKAGES], text=True).split()
    flags = ["-std=c++20", "-O2", f"-I{ROOT / 'include'}", "-o", program]
    subprocess.run(["c++", *flags, *sources, *libraries, "-lbz2", "-pthread"], check=True)
    return program


def time_cpp(program: str, by_rows: bool, batch: int) -> tuple[float, float, float]:
    sizes = map(str, (ADDED, ACROSS, ENTRIES, batch))
    output = subprocess.check_output([program, "rows" if by_rows else "columns", *sizes])
    seconds, adding, objective = map(float, output.split())
    return seconds, adding, objective


def main() -> None:
    print(f"{'':16}{'at once ms':>12}{'singly ms':>12}{'of it adding':>14}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        program = compiled(folder)
        for language in ("C++", "Python"):
            for by_rows in (True, False):
                once, singly = (
                    min(
                        time_cpp(program, by_rows, batch)
                        if language == "C++"
                        else time_python(by_rows, batch)
                        for _ in range(3)
                    )
                    for batch in (ADDED, 1)
                )
                require_same_optimum(singly[2], once[2])
                label = f"{language} {'rows' if by_rows else 'columns'}"
                times = f"{1e3 * once[0]:12.0f}{1e3 * singly[0]:12.0f}{1e3 * singly[1]:14.0f}"
                print(f"{label:16}{times}{singly[0] / once[0]:8.2f}", flush=True)


if __name__ == "__main__":
    main()
