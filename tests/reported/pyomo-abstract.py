"""An AbstractModel that was never given its data is no model, and must not be called optimal."""

import circuitlp.pyomo  # noqa: F401
import pyomo.environ as pyo

m = pyo.AbstractModel()
m.x = pyo.Var(bounds=(2, 9))
m.cost = pyo.Objective(rule=lambda m: 3 * m.x)
try:
    pyo.SolverFactory("circuitlp").solve(m)
except Exception as error:
    assert "construct" in str(error)
else:
    raise AssertionError("solved")
