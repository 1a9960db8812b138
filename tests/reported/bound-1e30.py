"""1e30 and the largest double mean no bound in a file. In code they give an optimum of -1e30
with no word, or a failure.
"""

import sys

import circuitlp

for far in (1e30, sys.float_info.max):
    result = circuitlp.solve(circuitlp.Model([-1, -1], [[1, -1]], row_upper=1, column_upper=far))
    assert result.status == "unbounded" or (result.status == "optimal" and result.warnings)
