"""A price that is 0 today leaves its variable with no value, so the objective cannot be read."""

import circuitlp.pyomo  # noqa: F401
import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.price = pyo.Param(initialize=0, mutable=True)
m.use, m.export = pyo.Var(bounds=(0, 8)), pyo.Var(bounds=(1, 2))
m.gain = pyo.Objective(expr=3 * m.use + m.price * m.export, sense=pyo.maximize)
m.line = pyo.Constraint(expr=m.use <= 6)
pyo.SolverFactory("circuitlp").solve(m)
assert m.export.value is not None and 1 <= m.export.value <= 2, m.export.value
assert abs(pyo.value(m.gain) - 18) < 1e-9
