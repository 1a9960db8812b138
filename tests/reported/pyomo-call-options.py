"""A limit that is given to one call holds for that call alone, and report_timing works."""

import circuitlp.pyomo  # noqa: F401
import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.x = pyo.Var(bounds=(0, 9))
m.gain = pyo.Objective(expr=3 * m.x, sense=pyo.maximize)
m.cap = pyo.Constraint(expr=2 * m.x <= 8)
solver = pyo.SolverFactory("circuitlp")
solver.solve(m, timelimit=0, load_solutions=False)
assert (
    solver.solve(m, load_solutions=False).solver.termination_condition
    == pyo.TerminationCondition.optimal
)
solver.solve(m, report_timing=True)
