"""Linear programming by steepest-descent circuit augmentation.

`linprog` stands in for SciPy's. `Model`, `solve` and `Solver` give the walk itself,
`frontier` improves a plan with the least change, `conflict` explains an infeasible model, and
`relax` mends it.
`walk`, `decompose` and `enumerate_circuits` work with circuits. The modules `circuitlp.plot`,
`circuitlp.cvxpy`, `circuitlp.pulp` and `circuitlp.pyomo` need the extras of the same names.
"""

from . import _core
from ._circuits import (
    Circuits,
    Decomposition,
    LimitError,
    circuit_diameter,
    circuit_imbalance,
    decompose,
    enumerate_circuits,
    is_circuit,
    shortest_walk,
    walk,
)
from ._conflict import Conflict, conflict
from ._frontier import Frontier, frontier
from ._linprog import linprog
from ._many import solve_many
from ._model import Model, generate, read_model, read_point, write_model
from ._records import (
    Basis,
    Bound,
    Move,
    NextObjective,
    Phase,
    Ranging,
    Residuals,
    Result,
    Seconds,
    Step,
)
from ._relax import Relaxation, relax
from ._solve import Options, solve, steepest_direction, write_basis
from ._solver import Solver
from ._stored import verify, write_report, write_result

__version__: str = _core.version

__all__ = [
    "Basis",
    "Bound",
    "Circuits",
    "Conflict",
    "Decomposition",
    "Frontier",
    "LimitError",
    "Model",
    "Move",
    "NextObjective",
    "Options",
    "Phase",
    "Ranging",
    "Relaxation",
    "Residuals",
    "Result",
    "Seconds",
    "Solver",
    "Step",
    "circuit_diameter",
    "circuit_imbalance",
    "conflict",
    "decompose",
    "enumerate_circuits",
    "frontier",
    "generate",
    "is_circuit",
    "linprog",
    "read_model",
    "read_point",
    "relax",
    "shortest_walk",
    "solve",
    "solve_many",
    "steepest_direction",
    "verify",
    "walk",
    "write_basis",
    "write_model",
    "write_report",
    "write_result",
]

# Pickles and tracebacks then use the public names, whichever private module holds the code.
for _name in __all__:
    globals()[_name].__module__ = __name__
