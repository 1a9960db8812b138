"""A solve can end early, with a plan and a proved bound."""

import json
import pickle

import cvxpy as cp
import pulp
import pyomo.environ as pyo
import pytest
from circuitlp import generate, linprog, solve, write_model
from circuitlp.cvxpy import CircuitLP as ForCvxpy
from circuitlp.pulp import CircuitLP as ForPulp
from circuitlp.pyomo import CircuitLP as ForPyomo

GAINS = list(range(300, 0, -1))
MOST = sum(GAINS[:200])  # of 200 items


def test_the_result_has_the_bound_and_its_proof():
    model = generate("transport", 40, 60)
    optimum, near = solve(model), solve(model, gap=0.2)
    assert (optimum.bound, optimum.bound_duals) == (pytest.approx(optimum.objective), None)
    assert near.status == "within_gap" and near.row_duals is None
    assert near.bound <= optimum.objective <= near.objective
    assert near.gap == pytest.approx((near.objective - near.bound) / near.objective)
    assert len(near.by_name("bound_duals")) == model.rows
    assert pickle.loads(pickle.dumps(near)).bound == near.bound
    with pytest.raises(ValueError, match="gap"):
        solve(model, gap=-1)


def test_the_command_shows_and_verifies_the_bound(circuitlp, tmp_path):
    write_model(tmp_path / "m.mps", generate("transport", 40, 60))
    result = circuitlp.solve("m.mps", "--gap", 0.2, "--report", "r.html")
    assert result["status"] == "within_gap" and result["gap"] <= 0.2
    assert "Proved bound" in (tmp_path / "r.html").read_text()
    assert "no point is better" in circuitlp.verify("m.mps").stdout
    assert "Bound" in circuitlp("solve", "m.mps", "--max-steps", 3, status=3).stdout
    (tmp_path / "result.json").write_text(json.dumps(result | {"bound_duals": {}}))
    assert "bound" in circuitlp.verify("m.mps", status=1).stdout


def test_linprog():
    costs, row = [-gain for gain in GAINS], [[1] * len(GAINS)]
    answer = linprog(costs, row, [200], bounds=(0, 1), options={"gap": 0.9})
    assert answer.success and "gap" in answer.message and -MOST < answer.fun < -MOST / 2


def test_cvxpy():
    x = cp.Variable(len(GAINS), bounds=[0, 1])
    problem = cp.Problem(cp.Maximize(GAINS @ x), [cp.sum(x) <= 200])
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=ForCvxpy(gap=0.9))
    assert problem.status == "optimal_inaccurate" and MOST / 2 < problem.value < MOST


def test_pulp_heeds_gap_and_not_its_own_gap_rel():
    problem = pulp.LpProblem("items", pulp.LpMaximize)
    x = [problem.add_variable(f"x{j}", 0, 1) for j in range(len(GAINS))]
    problem += pulp.lpDot(GAINS, x)
    problem += pulp.lpSum(x) <= 200
    for option, status in (("gap", "within_gap"), ("gapRel", "optimal")):
        problem.solve(ForPulp(msg=False, **{option: 0.9}))
        assert problem.solverModel.status == status


def test_pyomo():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(len(GAINS)), bounds=(0, 1))
    m.gain = pyo.Objective(expr=sum(g * m.x[j] for j, g in enumerate(GAINS)), sense=pyo.maximize)
    m.room = pyo.Constraint(expr=sum(m.x.values()) <= 200)
    results = ForPyomo().solve(m, solver_options={"gap": 0.9})
    assert results.incumbent_objective < MOST <= results.objective_bound + 1e-6 < 2 * MOST
