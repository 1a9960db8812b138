"""The suffix slack should be filled. Solvers differ on its sign, so only its size is checked."""

import circuitlp.pyomo  # noqa: F401
import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.x, m.y = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
m.gain = pyo.Objective(expr=3 * m.x + m.y, sense=pyo.maximize)
m.wood = pyo.Constraint(expr=m.x + 2 * m.y <= 4)
m.glue = pyo.Constraint(expr=m.x + m.y <= 9)
m.slack = pyo.Suffix(direction=pyo.Suffix.IMPORT)
pyo.SolverFactory("circuitlp").solve(m)
assert abs(m.slack[m.wood]) < 1e-9 and abs(abs(m.slack[m.glue]) - 5) < 1e-9
