"""Small random models, and SciPy's answer to an LP."""

import circuitlp
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from support import ROOT

FOLDER = ROOT / "tests" / "questions"


def draw(rng, feasible=True, boxed=False, integer=False):
    """Small whole numbers make many ties. If it is `feasible`, it is so at a whole point."""
    n, m = rng.integers(2, 7), rng.integers(2, 6)
    matrix = rng.integers(-3, 4, (m, n)) * (rng.random((m, n)) < 0.7)
    x = rng.integers(0, 4, n)
    z = matrix @ x + (0 if feasible else rng.integers(-6, 7, m))
    room = [0, 1, 2, 5] + [np.inf] * (not boxed)
    model = circuitlp.Model(
        rng.integers(-2, 3, n) * (rng.random(n) < 0.7),
        matrix,
        column_lower=x - rng.choice(room, n),
        column_upper=x + rng.choice(room, n),
        row_lower=z - rng.choice([0, 2, np.inf, np.inf], m),
        row_upper=z + rng.choice([0, 3, 7, np.inf], m),
        sense=str(rng.choice(["minimize", "maximize"])),
        offset=float(rng.integers(-3, 4)),
        integer=rng.random(n) < 0.4 if integer else None,
    )
    return (model, x.astype(float)) if feasible else model


def least(cost, matrix, row_lower, row_upper, lower, upper):
    """inf if the LP is infeasible, and -inf if it is unbounded."""

    def solved(cost):
        rows = LinearConstraint(np.asarray(matrix), row_lower, row_upper)
        return milp(
            cost, constraints=rows, bounds=Bounds(lower, upper), options={"presolve": False}
        )

    if (answer := solved(cost)).status == 0:
        return answer.fun
    return -np.inf if solved(0 * cost).status == 0 else np.inf


def least_of(model, cost, extra=()):
    """Over the model, and each further constraint (entries, upper bound)."""
    matrix = np.vstack([model.matrix.toarray(), *(entries for entries, _ in extra)])
    low = np.append(model.row_lower, [-np.inf] * len(extra))
    up = np.append(model.row_upper, [cap for _, cap in extra])
    return least(cost, matrix, low, up, model.column_lower, model.column_upper)


def sign_of(model):
    return 1 if model.sense == "minimize" else -1
