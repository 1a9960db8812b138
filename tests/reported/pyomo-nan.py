"""A NaN coefficient should be refused in the names of the Pyomo model."""

import circuitlp.pyomo  # noqa: F401
import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.coal, m.wind = pyo.Var(bounds=(0, 9)), pyo.Var(bounds=(0, 9))
m.cost = pyo.Objective(expr=m.coal)
m.morning = pyo.Constraint(expr=m.coal + 0.4 * m.wind >= 5)
m.evening = pyo.Constraint(expr=m.coal + float("nan") * m.wind >= 6)
try:
    pyo.SolverFactory("circuitlp").solve(m)
except ValueError as error:
    assert "evening" in str(error), str(error)
else:
    raise AssertionError("NaN was accepted")
