"""Closing one column makes each model plainly infeasible. The search for a start must not keep
the proof waiting.
"""

import pathlib

import circuitlp

netlib = pathlib.Path(__file__).resolve().parents[3] / "shared" / "data" / "netlib"
for name, column in (("pilotnov", "XELE08"), ("perold", "PGFP01")):
    solver = circuitlp.Solver(
        circuitlp.read_model(netlib / f"{name}.mps.gz"), method="hybrid", time_limit=5
    )
    solver.solve()
    solver.update(column_lower={column: 0}, column_upper={column: 0})
    assert solver.solve().status == "infeasible"
    for method in ("hybrid", "steepest"):
        assert circuitlp.solve(solver.model, method=method, time_limit=5).status == "infeasible"
