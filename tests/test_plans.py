"""Frontiers and repairs with large amounts, rounded plans, tiny budgets and lost reactions."""

import csv
import os
import re

import numpy as np
import pytest
from support import ROOT, SHARED

PLANS = ROOT / "tests" / "plans"
with (PLANS / "expected.tsv").open() as lines:
    CASES = list(csv.DictReader(lines, delimiter="\t"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['verb']}-{case['file']}")
def test_a_plan_gets_its_answer(circuitlp, case):
    flags = [PLANS / flag if flag.endswith(".csv") else flag for flag in case["flags"].split()]
    outputs = ("--json", "result.json", "--trace", "trace.jsonl")
    circuitlp(case["verb"], PLANS / case["file"], *flags, *outputs, timeout=60)
    result = circuitlp.result()
    assert result["status"] == "optimal"
    assert result["objective"] == pytest.approx(float(case["objective"]), rel=1e-8, abs=1e-9)
    assert ("ranging" in result) == ("--ranging" in flags)
    circuitlp.verify(PLANS / case["file"])


@pytest.mark.parametrize("name", ["printed-budget", "large-fund", "no-ranges"])
def test_the_least_change_as_printed_is_a_budget(circuitlp, name):
    command = ("frontier", PLANS / f"{name}.lp", "--from", PLANS / f"{name}-plan.csv")
    least = re.search(r"that mends it is (\S+)\.\n", circuitlp(*command).stdout)[1]
    circuitlp(*command, "--budget", least, "--json", "result.json")
    assert circuitlp.result()["frontier"][-1]["change"] == pytest.approx(float(least), rel=1e-7)
    circuitlp("verify", PLANS / f"{name}.lp", "result.json")
    refused = circuitlp(*command, "--budget", float(least) * (1 - 1e-6), status=1)
    assert "too small" in refused.stderr


def test_knockouts_get_their_frontiers():
    """Those that rounding makes hard, or with CIRCUITLP_SWEEP set, every active reaction."""
    import circuitlp

    folder = SHARED / "data" / "flux"
    if not folder.is_dir():
        pytest.skip("../shared/data/flux is absent")
    model = circuitlp.read_model(folder / "iJO1366.mps.gz")
    plan = circuitlp.read_point(folder / "wild-type.txt", model)
    hard = ("NI2tpp", "I2FE2ST", "I4FE4SR", "MN2tpp", "RNTR4c2", "ZN2tpp", "ATPM")
    lost = [model.column_names.index(name) for name in hard]
    for j in np.flatnonzero(plan) if "CIRCUITLP_SWEEP" in os.environ else lost:
        solver = circuitlp.Solver(model, method="hybrid")
        is_kept = np.arange(len(plan)) != j
        solver.set_column_bounds(model.column_lower * is_kept, model.column_upper * is_kept)
        curve, best = circuitlp.frontier(solver.model, plan), solver.solve()
        assert curve.status == best.status != "numerical_failure", model.column_names[j]
        if best.status == "optimal":
            assert curve.objective == pytest.approx(best.objective, abs=1e-6)
            assert curve.price == 0
