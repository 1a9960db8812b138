"""With warm_start=True, a solve that is stopped should end no worse than the feasible
Variable.value.
"""

import cvxpy as cp
import numpy as np
from circuitlp.cvxpy import CircuitLP

x = cp.Variable(3, bounds=[0, 10])
problem = cp.Problem(cp.Maximize([2, 3, 1] @ x), [x[0] + x[1] <= 8, x[1] + x[2] <= 9])
x.value = np.array([4.0, 4.0, 4.0])  # feasible, and worth 24
problem.solve(solver=CircuitLP(), warm_start=True, max_steps=0)
assert problem.value >= 24 - 1e-9, problem.value
