#!/usr/bin/env python3
"""Time 100 rounds of column generation, and 100 of added cuts, beside highspy.

The columns are cutting-stock patterns, priced by a knapsack. The cuts are tangents to a ball, at
the last optimum. One run finds them, and then every solver is given the same ones. The clock covers
adding and solving, from Python. Times are the best of three.
"""

import math
import time
from typing import Any, Literal, NamedTuple

import circuitlp
import numpy as np
from versus_highs import quiet_highs, require_same_optimum

ROUNDS = 100
ROLL = 1000


class Growth(NamedTuple):
    model: circuitlp.Model
    vectors: list[Any]  # columns that cost 1, or rows that are at most 1
    by_rows: bool


def add(solver: circuitlp.Solver, vector: Any, by_rows: bool) -> None:
    if by_rows:
        solver.add_rows(vector[None, :], upper=1)
    else:
        solver.add_columns([1], vector[:, None])


def best_pattern(widths: Any, prices: Any) -> Any:
    value, last = np.zeros(ROLL + 1), np.full(ROLL + 1, -1)
    for room in range(int(widths.min()), ROLL + 1):
        gains = np.where(widths <= room, prices + value[np.maximum(room - widths, 0)], -1)
        value[room], last[room] = gains.max(), gains.argmax()
    pattern, room = np.zeros(widths.size), ROLL
    while last[room] >= 0:
        pattern[last[room]] += 1
        room -= widths[last[room]]
    return pattern


def grow(size: int, by_rows: bool) -> Growth:
    random = np.random.default_rng(size)
    widths = random.integers(50, 500, size)
    if by_rows:
        model = circuitlp.Model(random.normal(size=size), column_lower=-1, column_upper=1)
    else:
        demands = random.integers(10, 100, size)
        model = circuitlp.Model(np.ones(size), np.diag(ROLL // widths), row_lower=demands)
    solver, vectors = circuitlp.Solver(model, method="hybrid"), []
    for _ in range(ROUNDS):
        result = solver.solve()
        assert result.x is not None
        tangent = result.x / np.linalg.norm(result.x)
        vectors.append(tangent if by_rows else best_pattern(widths, result.row_duals))
        add(solver, vectors[-1], by_rows)
    return Growth(model, vectors, by_rows)


def time_ours(growth: Growth, method: Literal["hybrid", "steepest"]) -> tuple[float, float]:
    solver = circuitlp.Solver(growth.model, method=method)
    result = solver.solve()
    begin = time.perf_counter()
    for vector in growth.vectors:
        add(solver, vector, growth.by_rows)
        result = solver.solve()
    assert result.status == "optimal"
    assert result.objective is not None
    return time.perf_counter() - begin, result.objective


def time_highs(growth: Growth) -> tuple[float, float]:
    model, highs, rows = growth.model, quiet_highs(math.inf), growth.model.matrix.tocsr()
    highs.addVars(model.columns, model.column_lower, model.column_upper)
    highs.changeColsCost(model.columns, np.arange(model.columns), model.cost)
    sides = model.row_lower, model.row_upper
    highs.addRows(model.rows, *sides, rows.nnz, rows.indptr, rows.indices, rows.data)
    highs.run()
    begin = time.perf_counter()
    for vector in growth.vectors:
        places = np.flatnonzero(vector).astype(np.int32)
        if growth.by_rows:
            highs.addRow(-math.inf, 1, places.size, places, vector[places])
        else:
            highs.addCol(1, 0, math.inf, places.size, places, vector[places])
        highs.run()
        highs.getSolution()
    return time.perf_counter() - begin, highs.getInfo().objective_function_value


def main() -> None:
    print(f"{'':8}{'size':>6}{'highspy ms':>12}{'hybrid /':>10}{'walk /':>10}")
    for name, sizes in (("columns", (50, 100, 300)), ("cuts", (10, 30, 100))):
        for size in sizes:
            growth = grow(size, by_rows=name == "cuts")
            peer, optimum = min(time_highs(growth) for _ in range(3))
            line = f"{name:8}{size:6}{1e3 * peer:12.1f}"
            for method in ("hybrid", "steepest"):
                seconds, objective = min(time_ours(growth, method) for _ in range(3))
                require_same_optimum(objective, optimum)
                line += f"{seconds / peer:10.2f}"
            print(line)


if __name__ == "__main__":
    main()
