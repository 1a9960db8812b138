"""A wide model with more free columns than rows takes 60 times the pivots of the same with a
far lower bound.
"""

import circuitlp
import numpy as np
import scipy.sparse as sp

rows, columns, free, rng = 50, 5000, 300, np.random.default_rng(0)
values = rng.integers(1, 6, columns * 5) * rng.choice([-1.0, 1.0], columns * 5)
places = rng.integers(0, rows, columns * 5), np.repeat(np.arange(columns), 5)
matrix = sp.csc_matrix((values, places), shape=(rows, columns))
is_free = np.arange(columns) < free
reduced = rng.integers(1, 10, columns) * ~is_free
need = matrix @ (rng.random(columns) < 0.2)
model = circuitlp.Model(
    matrix.T @ rng.integers(-3, 4, rows) + reduced, matrix, row_lower=need, row_upper=need
)
loose, boxed = (
    circuitlp.solve(model.replace(column_lower=np.where(is_free, low, 0)), method="hybrid")
    for low in (-np.inf, -1000)
)
assert loose.status == "optimal" and loose.pivots <= 5 * boxed.pivots
