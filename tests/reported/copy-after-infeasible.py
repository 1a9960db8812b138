"""A copy of a hybrid Solver takes the last optimum as a guess, with no repair, even after an
infeasible solve.
"""

import copy

import circuitlp

solver = circuitlp.Solver(
    circuitlp.Model([-1, -1], [[1, 1]], row_lower=1, row_upper=4, column_upper=3), method="hybrid"
)
solver.solve()
solver.update(column_upper={0: 0, 1: 0})
assert solver.solve().status == "infeasible"
solver.update(column_upper={0: 1, 1: 1})
assert not copy.copy(solver).solve().warnings
