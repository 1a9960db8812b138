"""A pyomo.kernel model should be solved, or refused with a message that names the cause."""

import circuitlp.pyomo  # noqa: F401
import pyomo.kernel as pmo

m = pmo.block()
m.x, m.y = pmo.variable(lb=0, ub=3), pmo.variable(lb=0)
m.room = pmo.constraint(m.x + 2 * m.y <= 7)
m.gain = pmo.objective(m.x + m.y, sense=pmo.maximize)
try:
    pmo.SolverFactory("circuitlp").solve(m)
except Exception as error:
    assert "kernel" in str(error), repr(error)
else:
    assert abs(m.gain() - 5) < 1e-9
