"""The hybrid method and the simplex baseline on Netlib's problems, and the benchmark of both."""

import csv
import subprocess
import sys

import pytest
from support import COMMAND, EXAMPLES, ROOT, shared_problems, shared_tool, some
from test_netlib import assert_optimum, checker_faults, disguised

NETLIB = shared_problems("netlib")
LARGE = shared_problems("netlib-large")


@pytest.mark.parametrize(
    ("model", "expected"),
    [p for p in shared_problems("hard") if p.id in ("hard", "spineopt.mps.gz")],
)
def test_a_finish_that_stalls_on_penalty_costs_turns_to_the_dual_method(circuitlp, model, expected):
    result = circuitlp.solve(model, "--method", "hybrid")
    assert_optimum(result, expected)
    assert sum(phase["work"] for phase in result["phases"]) < 5e9


@pytest.mark.parametrize(("model", "expected"), NETLIB + some(LARGE + shared_problems("real"), 2))
def test_hybrid_reaches_the_optimum(circuitlp, tmp_path, model, expected):
    result = circuitlp.solve(model, "--method", "hybrid")
    assert_optimum(result, expected)
    if model.parent.name != "real":  # the checker's reader takes no integer markers
        assert checker_faults(model, tmp_path, walk=False) == []
    circuitlp.verify(model)
    phases = result["phases"]
    assert sum(phase["pivots"] for phase in phases) == result["pivots"]
    assert phases[-1]["objective"] == pytest.approx(result["objective"])
    assert result["steps"] == 0 or phases[0]["name"] == "steepest"


@pytest.mark.parametrize("method", ["hybrid", "simplex"])
@pytest.mark.parametrize(("model", "expected"), NETLIB[::4])
def test_optimum_survives_shuffling_and_scaling(circuitlp, tmp_path, model, expected, method):
    copy = tmp_path / "disguised.mps"
    copy.write_text(disguised(shared_tool("mps").read(model), seed=list(model.name.encode())))
    assert_optimum(circuitlp.solve(copy, "--method", method), expected)
    assert checker_faults(copy, tmp_path, walk=False) == []
    circuitlp.verify(copy)


def test_benchmark_measures_every_method_and_peer(tmp_path):
    table = tmp_path / "table.csv"
    script = [sys.executable, ROOT / "bench" / "methods.py", "--command", COMMAND, "--csv", table]
    models = [EXAMPLES / "bakery.mps", EXAMPLES / "cut-box.mps"]
    done = subprocess.run([*script, *models, "--repeats", "1"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("(of 2)") == 10
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [row["model"] for row in rows] == ["bakery.mps", "cut-box.mps"]
    assert all(float(row[name]) > 0 for row in rows for name in ("hybrid", "clp", "glpk"))


def test_large_benchmark_counts_a_miss_as_the_limit_and_runs_lemon(circuitlp, tmp_path):
    circuitlp("generate", "circulation", 30, "--output", "flow.mps")
    table = tmp_path / "table.csv"
    script = [sys.executable, ROOT / "bench" / "large.py", "--command", COMMAND, "--csv", table]
    flags = ["--repeats", "1", "--time-limit", "20", "--flags=--max-steps 1"]
    models = [tmp_path / "flow.mps", EXAMPLES / "bakery.mps"]
    done = subprocess.run([*script, *models, *flags], capture_output=True, text=True, check=True)
    assert "bakery.mps, share: circuitlp: step_limit" in done.stderr
    flow, bakery = csv.DictReader(table.read_text().splitlines())
    assert (float(bakery["share"]), bakery["lemon"]) == (20, "nan")
    assert all(0 < float(flow[name]) < 20 for name in ("hybrid", "clp", "lemon", "cancelling"))


@pytest.mark.parametrize(("model", "expected"), shared_problems("real")[4::5])
def test_two_threads_give_the_same_optimum_in_every_run(circuitlp, model, expected):
    first, second = (circuitlp.solve(model, "--method", "hybrid", "--threads", 2) for _ in range(2))
    assert_optimum(first, expected)
    circuitlp.verify(model)
    assert all(first[key] == second[key] for key in ("x", "row_duals", "basis", "pivots"))


def test_summary_says_which_route_won_and_what_the_guess_gave(circuitlp, tmp_path):
    circuitlp("generate", "geometric-assignment", 100, "--output", "model.mps")
    hybrid = ("solve", "model.mps", "--method", "hybrid")
    cold = circuitlp(*hybrid, "--json", "old.json").stdout
    assert "sifting gave the proof" in cold
    assert "Guess" not in cold
    assert "led to the proof in" in circuitlp(*hybrid, "--guess", "old.json").stdout
    walk = circuitlp("solve", "model.mps", "--guess", "old.json").stdout
    assert "led the search for a feasible start" in walk
    (tmp_path / "far.txt").write_text("".join(f"x{k}_{k} 1e6\n" for k in range(1, 101)))
    assert "set aside" in circuitlp(*hybrid, "--guess", "far.txt").stdout
