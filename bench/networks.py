"""LEMON's minimum-cost flow algorithms, on the models that are networks with whole data."""

import functools
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from peers import Timing, maximizes
from versus_highs import NotComparable


def as_dimacs(lp: Any) -> str | None:
    """The model as a minimum-cost flow problem, or None if it is not one."""
    matrix = lp.a_matrix_
    if maximizes(lp) or (np.diff(matrix.start_) != 2).any():
        return None
    ends, signs = (np.reshape(values, (-1, 2)) for values in (matrix.index_, matrix.value_))
    supply, lower, upper = map(np.array, (lp.row_lower_, lp.col_lower_, lp.col_upper_))
    if (np.sort(signs) != (-1, 1)).any() or (supply != lp.row_upper_).any():
        return None
    upper = np.where(np.isinf(upper), lower - 1, upper)  # which LEMON reads as no limit
    numbers = np.concatenate([supply, lower, upper, lp.col_cost_])
    if not np.isfinite(numbers).all() or (numbers != np.round(numbers)).any():
        return None
    arcs = np.column_stack([ends[signs > 0] + 1, ends[signs < 0] + 1, lower, upper, lp.col_cost_])
    lines = [f"p min {lp.num_row_} {lp.num_col_}"]
    lines += [f"n {node} {amount:.0f}" for node, amount in enumerate(supply, 1) if amount]
    lines += ["a " + " ".join(f"{number:.0f}" for number in arc) for arc in arcs]
    return "\n".join(lines) + "\n"


@functools.cache
def built_program() -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory()
    source = Path(__file__).with_name("lemon_flow.cpp")
    command = ["g++", "-std=c++17", "-O2", "-w", str(source), "-llemon", "-o", "lemon_flow"]
    subprocess.run(command, cwd=folder.name, check=True)
    return folder


def solve_with_lemon(dimacs: str, algorithm: str, offset: float, time_limit: float) -> Timing:
    command = [str(Path(built_program().name, "lemon_flow")), algorithm]
    try:
        done = subprocess.run(
            command, input=dimacs, capture_output=True, text=True, timeout=time_limit, check=True
        )
    except subprocess.SubprocessError as error:
        raise NotComparable(f"LEMON: {type(error).__name__}") from None
    seconds, cost = map(float, done.stdout.split())
    return Timing(seconds, cost + offset)
