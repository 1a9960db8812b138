"""logfile= should write the log, as PuLP's logPath does."""

import pathlib
import tempfile

import circuitlp.pyomo  # noqa: F401
import pyomo.environ as pyo

m = pyo.ConcreteModel()
m.x = pyo.Var(bounds=(2, 9))
m.cost = pyo.Objective(expr=3 * m.x)
with tempfile.TemporaryDirectory() as folder:
    log = pathlib.Path(folder, "run.log")
    pyo.SolverFactory("circuitlp").solve(m, logfile=str(log))
    assert "optimal" in log.read_text().lower()
assert m.cost() == 6
