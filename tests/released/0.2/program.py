"""Written against release 0.2. Never edit it: every later release must pass it.

Its argument is the folder of stored files.
"""

import math
import pickle
import sys
from pathlib import Path

import circuitlp
import numpy as np

stored = Path(sys.argv[1])
CORNERS = [(0, 5), (5.5, 21.5), (7, 25)]
MEMBERS = {("row", "wood", "upper"), ("row", "order", "lower"), ("column", "y", "lower")}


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


shop, rush = (circuitlp.read_model(stored / name) for name in ("shop.lp", "rush.lp"))
old = pickle.loads((stored / "answers.pickle").read_bytes())
assert old["model"] == shop and is_optimum(circuitlp.solve(old["model"]), 25, x=7, y=2)
assert near(list(old["step"].by_name().values()), [6.5, 1])

segments = []
new = circuitlp.frontier(shop, {"x": 1, "y": 1}, callback=segments.append, time_limit=60)
assert near(sum(segment.length for segment in segments), 7)
for curve in (new, old["frontier"]):
    assert isinstance(curve, circuitlp.Frontier) and isinstance(curve, circuitlp.Result)
    assert is_optimum(curve, 25, x=7, y=2) and near(curve.corners, CORNERS)
    assert near(curve.changes, [0, 5.5, 7]) and near(curve.objectives, [5, 21.5, 25])
    assert near(curve.at(4), [5, 1]) and near(curve.plan, [1, 1]) and curve.budget is None
for weights in ([3, 1], {"y": 1, "x": 3}):
    within = circuitlp.frontier(shop, [1, 1], weights=weights, budget=2, max_steps=9)
    assert is_optimum(within, 9, x=1, y=3) and near([within.price, within.budget], [2, 2])
assert is_optimum(circuitlp.frontier(shop, [1, 1], weights="paper"), 25, x=7, y=2)
assert near(circuitlp.frontier(shop, [8, 3]).corners, [(2, 25)])
assert is_refused(circuitlp.frontier, shop, [8, 3], budget=1)
for plans in ([[1, 1], {"x": 2}], np.array([[1, 1], [2, 0]])):
    curves = circuitlp.solve_many(shop, plans=plans, weights="columns", budget=1)
    assert near([curve.objective for curve in curves], [8, 9])

for found in (circuitlp.conflict(rush, time_limit=60), old["conflict"]):
    assert isinstance(found, circuitlp.Conflict) and found.status == "infeasible"
    assert found.irreducible and set(found.names) == MEMBERS
    assert circuitlp.Bound("row", 0, "upper") in found.members
    assert found.by_name("farkas")["order"] > 0
    assert found.model.rows == 2 and circuitlp.solve(found.model).status == "infeasible"
assert circuitlp.conflict(shop).members == ()

assert is_refused(circuitlp.solve, shop, start=[8, 3])
new = circuitlp.solve(shop, start=[8, 3], repair=True, ranging=True, steepness=0.5)
for result in (new, old["ranging"]):
    assert is_optimum(result, 25, x=7, y=2) and result.steepness_share == 0.5
    assert near(result.by_name("row_duals")["wood"], 7 / 3)
    assert isinstance(result.ranging, circuitlp.Ranging)
    assert near(result.ranging.cost, [(2, math.inf), (-1.5, 3)])
    assert near(result.ranging.by_name("rows")["wood"], (6, 12))
    assert np.isnan(result.ranging.rows[2]).all() and np.isnan(result.ranging.columns).all()

for method in ("steepest", "hybrid", "simplex"):
    solver = circuitlp.Solver(shop, **circuitlp.Options(method=method))
    assert is_optimum(solver.solve(), 25, x=7, y=2)
    solver.add_columns([4], [[1], [0], [0]], lower=0, upper=3, names=["z"])
    assert is_optimum(solver.solve(), 30, x=6, y=0, z=3)
    solver.add_rows([[1, 0, 0]], lower=None, upper=[4], names=["cap"])
    assert is_optimum(solver.solve(), 28, x=4, y=2, z=3)
    solver.remove_columns(["z"])
    assert is_optimum(solver.solve(), 22, x=4, y=5)
    assert is_refused(solver.remove_rows, ["absent"]) and solver.model.row_names[3] == "cap"
    solver.remove_rows([3])
    assert is_optimum(solver.solve(), 25, x=7, y=2) and solver.model.rows == 3
