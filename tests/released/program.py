"""Written against release 0.1. Never edit it: every later release must pass it.

Its argument is the folder of stored files.
"""

import pickle
import sys
from fractions import Fraction
from pathlib import Path

import circuitlp
import numpy as np

stored = Path(sys.argv[1])

seen = []
answer = circuitlp.linprog(
    [-2, -1],
    [[1, 1]],
    [4],
    bounds=[(0, 3), (0, None)],
    method="steepest",
    callback=lambda state: seen.append((state.nit, state.fun)),
    options={"maxiter": 9, "time_limit": 60, "oracle": "dual", "directions": "face"},
    x0=[1, 1],
)
assert answer.status == 0 and np.allclose(answer.x, [3, 1]) and np.isclose(seen[-1][1], -7)
assert np.allclose(answer.ineqlin.marginals, [-1])

model = circuitlp.read_model(stored / "sample.lp")
built = circuitlp.Model([-2, -1], [[1, 1]], row_upper=4, column_upper=[3, None])
steps = []
result = circuitlp.solve(model, start={"x": 1}, exact=True, callback=steps.append, max_steps=9)
assert (result.status, result.exact_objective, result.steps) == ("optimal", -7, len(steps))
assert np.allclose(result.row_duals, [-1]) and result.residuals.gap < 1e-9
assert steps[0].steepness < 0 < steps[0].length and steps[0].circuit == (1, 0)
for method in ("hybrid", "simplex"):
    assert np.isclose(circuitlp.solve(built, method=method, time_limit=60).objective, -7)
assert [each.status for each in circuitlp.solve_many([model, built])] == ["optimal"] * 2

solver = circuitlp.Solver(model)
assert next(solver.steps()).number == 1 and solver.stop().feasible
solver.set_cost([-1, -2])
solver.set_column_bounds(0, [3, 2])
solver.set_row_bounds(None, 3)
solver.set_options(method="hybrid")
assert np.isclose(solver.solve().objective, -5)

assert circuitlp.steepest_direction(model, [3, 1]) is None
assert len(circuitlp.enumerate_circuits(model)) == 3 and circuitlp.is_circuit(model, [1, -1])
assert len(circuitlp.walk(model, [0, 0], [3, 1], exact=True).terms) == 2
assert len(circuitlp.decompose(model, [1, 0]).terms) == 1
circuitlp.write_model("jobs.mps", circuitlp.generate("assignment", 3, seed=1))
assert len(circuitlp.read_model("jobs.mps").cost) == 9

_, old, step, *_ = pickle.loads((stored / "format1.pickle").read_bytes())
assert (old.exact_objective, step.number) == (Fraction(1, 3), 1)
