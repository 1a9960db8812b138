"""to_model relaxes integer variables, so the answer needs the warning that a file's would get."""

import circuitlp
import pulp
from circuitlp.pulp import to_model

problem = pulp.LpProblem("depots", pulp.LpMinimize)
opened, sent = problem.add_variable("opened", cat="Binary"), problem.add_variable("sent", 0)
problem += 100 * opened + sent
problem += sent >= 3, "demand"
problem += sent <= 10 * opened, "capacity"
curve = circuitlp.frontier(to_model(problem), {"opened": 1, "sent": 3})
assert any("integer" in warning for warning in curve.warnings)
