"""Exact optima beside QSopt-ex's, and walks to them checked without the product, on Netlib.

CIRCUITLP_EXACT_PROBLEMS sets how many problems are tried, from the fewest nonzeros up.
"""

import gzip
import json
import math
import os
import re
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest
from support import shared_problems, shared_tool, some


def nonzeros(problem):
    return int(problem.values[1]["nonzeros"]) if problem.values[1] else 0


COUNT = int(os.environ.get("CIRCUITLP_EXACT_PROBLEMS", 40))
PROBLEMS = some(sorted(shared_problems("netlib"), key=nonzeros)[:COUNT], 2)


def optimum_by_qsopt(folder, path):
    """Without the objective's constant. QSopt-ex cannot read names that have spaces in them."""
    lines = gzip.decompress(path.read_bytes()).decode().splitlines()
    if path.name.startswith("forplan"):
        for k, line in enumerate(lines):
            for start in (4, 14, 39) if line.startswith(" ") else ():
                name = line[start : start + 8].rstrip().replace(" ", "_")
                line = lines[k] = line[:start] + name + line[start + len(name) :]
    (folder / "peer.mps").write_text("\n".join(lines) + "\n")
    command = ["esolver", "-O", "peer.sol", "peer.mps"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return Fraction(re.search(r"Value = (\S+)", (folder / "peer.sol").read_text())[1])


@pytest.mark.skipif(not shutil.which("esolver"), reason="QSopt-ex is not installed")
@pytest.mark.parametrize(("path", "expected"), PROBLEMS)
def test_exact_optimum_equals_that_of_qsopt(circuitlp, tmp_path, path, expected):
    done = circuitlp("solve", path, "--exact", "--time-limit", 120, "--json", "-")
    result = json.loads(done.stdout)
    constant = Fraction(str(shared_tool("mps").read(path).offset))
    assert Fraction(result["exact_objective"]) == optimum_by_qsopt(tmp_path, path) + constant


@pytest.mark.parametrize(("path", "expected"), PROBLEMS[: len(PROBLEMS) // 2 or 1])
def test_each_traced_step_has_its_circuit(circuitlp, tmp_path, path, expected):
    circuitlp.solve(path, "--exact")
    for step in circuitlp.trace()[1:]:
        circuit = {name: int(value) for name, value in step["circuit"].items()}
        assert math.gcd(*circuit.values()) == 1
        scales = [Fraction(step["direction"][name]) / circuit[name] for name in circuit]
        assert min(scales) > 0 and max(scales) / min(scales) - 1 <= 1e-14
    circuitlp.verify(path)


@pytest.mark.parametrize(("path", "expected"), PROBLEMS)
def test_walk_from_the_start_to_the_optimum(circuitlp, tmp_path, path, expected):
    tool = shared_tool("check_walk")
    model = shared_tool("mps").read(path)
    checker = tool.Checker(model)
    circuitlp("solve", path, "--max-steps", 0, "--json", "start.json", status=(0, 3))
    circuitlp("solve", path, "--json", "optimum.json")
    points = ("--from", "start.json", "--to", "optimum.json")
    allowed = (0, 4) if path.name.startswith("pilot") else 0  # they are badly conditioned
    done = circuitlp("walk", path, *points, "--json", "result.json", status=allowed)
    if done.returncode != 0:
        assert "the decomposition failed its check" in done.stderr
        pytest.xfail("rounding error defeats the walk, and it says so")
    x, end = (
        tool.dense(json.loads((tmp_path / name).read_text())["x"], model.columns)
        for name in ("start.json", "optimum.json")
    )
    steps = circuitlp.result()["steps"]
    assert [step["steepness"] for step in steps] == sorted(step["steepness"] for step in steps)

    size = 1 + checker.magnitude @ (abs(x) + abs(end))
    whole = checker.stacked @ (end - x)
    bounded = np.isfinite(model.lower) | np.isfinite(model.upper)
    travel = np.zeros(len(whole))
    for number, step in enumerate(steps):
        g = tool.dense(step["direction"], model.columns)
        change = checker.stacked @ g
        assert model.weight @ abs(change) == pytest.approx(1, rel=1e-6)
        assert number % 16 != 0 or checker.is_circuit(g)
        x = x + step["length"] * g
        assert checker.violation(x) <= tool.FEASIBLE
        travel += step["length"] * abs(change)
    assert np.all(abs(checker.stacked @ (end - x)) <= 1e-6 * size)
    assert np.all((travel - abs(whole) <= 1e-6 * size)[bounded]), (
        "a constraint moves back and forth"
    )

    n = len(model.columns)
    equalities = model.matrix[checker.fixed[n:]][:, ~checker.fixed[:n]].toarray()
    rank = np.linalg.matrix_rank(equalities) if equalities.size else 0
    assert len(steps) <= equalities.shape[1] - rank
