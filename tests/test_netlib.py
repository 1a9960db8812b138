"""Netlib's problems, judged by known optima and by a checker that shares no code with the product.

CIRCUITLP_SAMPLE sets how many steps of each walk are compared with the direction LP, and
CIRCUITLP_LARGE_SECONDS the time limit on each large problem.
"""

import math
import os

import numpy as np
import pytest
from support import shared_problems, shared_tool, some

SAMPLE = int(os.environ.get("CIRCUITLP_SAMPLE", 2))
LARGE_SECONDS = os.environ.get("CIRCUITLP_LARGE_SECONDS", 2)


def assert_optimum(result, expected):
    assert result["status"] == "optimal"
    assert result["objective"] == pytest.approx(float(expected["objective"]), rel=1e-7)


def checker_faults(model, folder, *, walk):
    trace = folder / "trace.jsonl" if walk else None
    return shared_tool("check_walk").check(model, folder / "result.json", trace, sample=SAMPLE)


def disguised(model, seed):
    """The same LP as MPS text, with rows and columns shuffled and rows scaled by powers of ten."""
    random = np.random.default_rng(seed)
    m, n = model.matrix.shape
    scale = 10.0 ** random.integers(-3, 4, m)
    rows, right_sides, ranges = [" N cost"], [f" rhs cost {-model.offset:.17g}"], []
    for i in random.permutation(m):
        lower, upper = scale[i] * model.lower[n + i], scale[i] * model.upper[n + i]
        kind = "E" if lower == upper else "L" if math.isinf(lower) else "G"
        rows.append(f" {kind} r{i}")
        right_sides.append(f" rhs r{i} {upper if kind == 'L' else lower:.17g}")
        if 0 < upper - lower < math.inf:
            ranges.append(f" range r{i} {upper - lower:.17g}")
    columns, bounds, matrix = [], [], model.matrix.tocsc()
    for j in random.permutation(n):
        columns.append(f" x{j} cost {model.cost[j]:.17g}")
        for k in range(matrix.indptr[j], matrix.indptr[j + 1]):
            i = matrix.indices[k]
            columns.append(f" x{j} r{i} {scale[i] * matrix.data[k]:.17g}")
        lower, upper = model.lower[j], model.upper[j]
        bounds.append(f" MI set x{j}" if math.isinf(lower) else f" LO set x{j} {lower:.17g}")
        if math.isfinite(upper):
            bounds.append(f" UP set x{j} {upper:.17g}")
    lines = ["NAME disguised", "ROWS", *rows, "COLUMNS", *columns, "RHS", *right_sides]
    return "\n".join([*lines, "RANGES", *ranges, "BOUNDS", *bounds, "ENDATA\n"])


@pytest.mark.parametrize(("model", "expected"), shared_problems("netlib"))
def test_optimum_is_reached_by_steepest_steps(circuitlp, tmp_path, model, expected):
    assert_optimum(circuitlp.solve(model), expected)
    assert checker_faults(model, tmp_path, walk=True) == []
    circuitlp.verify(model)
    (tmp_path / "trace.jsonl").unlink()


@pytest.mark.parametrize(("model", "expected"), some(shared_problems("netlib"), 3))
def test_optimum_survives_shuffling_and_scaling(circuitlp, tmp_path, model, expected):
    copy = tmp_path / "disguised.mps"
    copy.write_text(disguised(shared_tool("mps").read(model), seed=list(model.name.encode())))
    circuitlp("solve", copy, "--json", "result.json")
    assert_optimum(circuitlp.result(), expected)
    assert checker_faults(copy, tmp_path, walk=False) == []


@pytest.mark.parametrize(("model", "expected"), shared_problems("infeasible"))
def test_infeasibility_is_proved(circuitlp, tmp_path, model, expected):
    assert circuitlp.solve(model)["status"] == expected["status"]
    assert checker_faults(model, tmp_path, walk=False) == []
    circuitlp.verify(model)


@pytest.mark.parametrize(("model", "expected"), shared_problems("netlib-large"))
def test_large_problem_is_solved_or_stopped_feasible(circuitlp, tmp_path, model, expected):
    # Stopping at step 0 first keeps a slow machine from spending the limit on the start.
    circuitlp("solve", model, "--max-steps", 0, "--json", "start.json", status=(0, 3))
    limits = ["--start", "start.json", "--time-limit", LARGE_SECONDS]
    circuitlp("solve", model, *limits, "--json", "result.json", status=(0, 3))
    result = circuitlp.result()
    if result["status"] != "time_limit":
        assert_optimum(result, expected)
    assert result["feasible"]
    assert checker_faults(model, tmp_path, walk=False) == []
