"""A stop at a limit, with load_solutions=False and a dual suffix, must give the feasible point."""

import circuitlp.pyomo  # noqa: F401
import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.rye, m.oat = pyo.Var(bounds=(0, 4)), pyo.Var(bounds=(0, 5))
m.gain = pyo.Objective(expr=3 * m.rye + 4 * m.oat, sense=pyo.maximize)
m.oven = pyo.Constraint(expr=m.rye + 2 * m.oat <= 12)
m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
found = pyo.SolverFactory("circuitlp").solve(m, load_solutions=False, options={"max_steps": 0})
assert found.solver.termination_condition == pyo.TerminationCondition.maxIterations
m.solutions.load_from(found)
assert m.rye.value + 2 * m.oat.value <= 12
assert len(m.dual) == 0
