"""Written against release 0.3. Never edit it: every later release must pass it.

Its argument is the folder of stored files.
"""

import copy
import pickle
import sys
import warnings
from pathlib import Path

import circuitlp
import circuitlp.pyomo
import numpy as np
import pyomo.environ as pyo
from pyomo.contrib.solver.common.factory import SolverFactory

stored = Path(sys.argv[1])
warnings.simplefilter("ignore", UserWarning)
METHODS = ("steepest", "hybrid", "simplex")


def near(values, wanted):
    return np.shape(values) == np.shape(wanted) and np.allclose(values, wanted, 0, 1e-8)


def is_optimum(result, objective, **x):
    found = result.by_name()
    return (
        (result.status, list(found)) == ("optimal", list(x))
        and near(result.objective, objective)
        and near(list(found.values()), list(x.values()))
    )


def is_refused(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except ValueError:
        return True
    return False


shop, changed, whole = (
    circuitlp.read_model(stored / f"{name}.lp") for name in ("shop", "changed", "whole")
)
old = pickle.loads((stored / "answers.pickle").read_bytes())
assert old["model"] == shop and old["whole"] == whole

new = circuitlp.solve(shop, method="hybrid", threads=2)
for result in (new, old["result"]):
    assert is_optimum(result, 25, x=7, y=2) and near(result.row_activities, [9, 12, 13])
    assert isinstance(result.basis, circuitlp.Basis) and result.phases[-1].route
    assert list(result.basis.columns) == ["basic", "basic"]
    assert list(result.basis.rows) == ["upper", "upper", "basic"]
circuitlp.write_basis("new.bas", shop, old["result"])
circuitlp.write_basis("new.highs", shop, new)
files = [stored / name for name in ("hybrid.json", "shop.bas", "shop.highs", "rough.txt")]
for guess in (new, old["result"], [40, np.nan], {"y": -3}, "new.bas", "new.highs", *files):
    for method in METHODS:
        assert is_optimum(circuitlp.solve(changed, method=method, guess=guess), 14.5, x=3.5, y=5.5)
assert len(circuitlp.solve(shop, guess={"x": 1, "gone": 2}).warnings) == 1
assert is_refused(circuitlp.solve, shop, guess=[1, 1], start=[1, 1])
assert is_refused(circuitlp.solve, shop, threads=0)
both = circuitlp.solve_many([shop, changed], method="hybrid", guess=new)
assert near([result.objective for result in both], [25, 14.5])
light = circuitlp.solve(shop, row_weight=0.25)
assert is_optimum(light, 25, x=7, y=2) and light.row_weight == 0.25

for solver in (*(circuitlp.Solver(shop, method=method) for method in METHODS), old["solver"]):
    assert is_optimum(solver.solve(), 25, x=7, y=2)
    twin = copy.copy(solver)
    solver.update(cost={"x": 1})
    assert is_optimum(solver.solve(), 14.5, x=3.5, y=5.5)
    solver.update(column_upper={1: 4}, row_upper={"labour": None})
    assert is_optimum(solver.solve(), 13, x=5, y=4)
    solver.update(row_lower={"wood": 2}, column_lower={"y": 1}, sense="minimize")
    assert is_optimum(pickle.loads(pickle.dumps(solver)).solve(), 3, x=1, y=1)
    assert is_refused(solver.update, cost={"x": 9, "absent": 1}) and solver.model.cost[0] == 1
    assert is_optimum(twin.solve(), 25, x=7, y=2)

plan = circuitlp.read_point(stored / "plan.csv", shop)
falls = circuitlp.read_point(stored / "falls.txt", shop, weights=True)
for curve in (circuitlp.frontier(shop, plan, weights_down=falls), old["frontier"]):
    assert near(curve.corners, [(0, 18), (3, 21.5), (17, 25)]) and near(curve.at(10), [5.25, 3.75])
assert near(circuitlp.frontier(shop, plan, weights={"wood": 1}).corners[-1], (1, 25))

# A model with integer columns is solved and written as its relaxation.
for path in ("new.lp", "new.mps"):
    circuitlp.write_model(path, whole)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert circuitlp.read_model(path) == whole
assert is_optimum(circuitlp.solve(whole), 143 / 6, x=41 / 6, y=5 / 3)

m = pyo.ConcreteModel()
m.x, m.y = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
m.profit = pyo.Objective(expr=3 * m.x + 2 * m.y, sense=pyo.maximize)
m.wood = pyo.Constraint(expr=m.x + m.y <= 9)
m.labour = pyo.Constraint(expr=2 * m.x - m.y <= 12)
m.dual, m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
found = pyo.SolverFactory("circuitlp").solve(m, options={"method": "hybrid"}, timelimit=60)
assert pyo.check_optimal_termination(found) and near([m.x.value, m.y.value], [7, 2])
assert near([m.dual[m.wood], m.dual[m.labour], m.rc[m.x]], [7 / 3, 1 / 3, 0])
m.x.value, m.y.value = 4, 4
found = pyo.SolverFactory("circuitlp").solve(m, warmstart=True, options={"max_steps": 0})
assert not pyo.check_optimal_termination(found) and near([m.x.value, m.y.value], [4, 4])
found = SolverFactory("circuitlp").solve(m, solver_options={"threads": 2})
assert near(found.incumbent_objective, 25) and found.extra_info.result.status == "optimal"
assert is_optimum(circuitlp.solve(circuitlp.pyomo.to_model(m)), 25, x=7, y=2)
m.rush = pyo.Constraint(expr=m.x >= 8)
found = pyo.SolverFactory("circuitlp").solve(m)
assert found.solver.termination_condition == pyo.TerminationCondition.infeasible
