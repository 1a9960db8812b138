"""The four oracles that solve the paper's direction LP with Clp."""

import pytest
from support import shared_problems, shared_tool

ORACLES = ["dual", "primal", "interior", "cold"]
# Between them: free columns, ranges, degenerate vertices and nearly parallel columns.
SMALL = {"afiro", "boeing2", "kb2", "scsd1", "share2b", "vtp_base"}
PROBLEMS = [
    problem
    for problem in shared_problems("netlib")
    if problem.marks or problem.id.removesuffix(".mps.gz") in SMALL
]

TIED = """Maximize
 x + y + z
Subject To
Bounds
 x <= 1
 y <= 1
 z <= 1
End
"""


@pytest.mark.parametrize("oracle", ORACLES)
@pytest.mark.parametrize(("model", "expected"), PROBLEMS)
def test_optimum_is_reached_by_steepest_steps(circuitlp, tmp_path, oracle, model, expected):
    result = circuitlp.solve(model, "--oracle", oracle)
    assert result["status"] == "optimal"
    assert result["objective"] == pytest.approx(float(expected["objective"]), rel=1e-7)
    files = model, tmp_path / "result.json", tmp_path / "trace.jsonl"
    assert shared_tool("check_walk").check(*files, sample=3, circuits=oracle != "interior") == []
    circuitlp.verify(model)


@pytest.mark.parametrize("oracle", ORACLES)
def test_only_the_barrier_follows_equally_steep_circuits_at_once(circuitlp, tmp_path, oracle):
    (tmp_path / "cube.lp").write_text(TIED)
    (tmp_path / "origin.txt").write_text("x 0\n")
    result = circuitlp.solve("cube.lp", "--oracle", oracle, "--start", "origin.txt")
    assert result["objective"] == 3
    moved = [len(step["direction"]) for step in circuitlp.trace()[1:]]
    assert moved == ([3] if oracle == "interior" else [1, 1, 1])


@pytest.mark.parametrize("oracle", ORACLES)
def test_clp_prints_nothing(circuitlp, oracle):
    circuitlp("generate", "transport", 6, 7, "--seed", 1, "--output", "model.mps")
    done = circuitlp("solve", "model.mps", "--oracle", oracle, "--quiet", "--json", "result.json")
    default = circuitlp("solve", "model.mps", "--quiet", "--json", "default.json")
    assert circuitlp.result()["steps"] > 0
    assert (len(done.stdout.splitlines()), done.stderr) == (len(default.stdout.splitlines()), "")
