"""The statuses, and what each means to the tools that the package serves."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

Status: TypeAlias = Literal[
    "optimal",
    "infeasible",
    "unbounded",
    "time_limit",
    "step_limit",
    "interrupted",
    "numerical_failure",
    "within_gap",
]


class Reading(NamedTuple):
    """One way for a solve to end, in each tool's words, which are text so that none is imported."""

    linprog: int
    cvxpy: str
    pulp_3: str  # follows "LpStatus"
    pulp_4: str  # of LpSolveStatus
    pyomo: str  # of TerminationCondition
    optlang: str
    linopy: str  # of TerminationCondition
    message: str

    @property
    def is_solved(self) -> bool:
        """Whether the point is as good as was asked for."""
        return self.linprog == 0

    @property
    def is_proved(self) -> bool:
        """Whether the solve ended with its answer, which may be that there is no optimum."""
        return self.linprog in (0, 2, 3)


def _stopped(pulp_4: str, pyomo: str, optlang: str, linopy: str, message: str) -> Reading:
    return Reading(1, "user_limit", "NotSolved", pulp_4, pyomo, optlang, linopy, message)


READINGS: dict[Status, Reading] = {
    "optimal": Reading(
        0,
        "optimal",
        "Optimal",
        "Optimal",
        "convergenceCriteriaSatisfied",
        "optimal",
        "optimal",
        "Optimization terminated successfully.",
    ),
    "infeasible": Reading(
        2,
        "infeasible",
        "Infeasible",
        "Infeasible",
        "provenInfeasible",
        "infeasible",
        "infeasible",
        "The problem is infeasible.",
    ),
    "unbounded": Reading(
        3,
        "unbounded",
        "Unbounded",
        "Unbounded",
        "unbounded",
        "unbounded",
        "unbounded",
        "The problem is unbounded.",
    ),
    "time_limit": _stopped(
        "TimeLimit", "maxTimeLimit", "time_limit", "time_limit", "Time limit reached."
    ),
    "step_limit": _stopped(
        "IterationLimit",
        "iterationLimit",
        "iteration_limit",
        "iteration_limit",
        "Iteration limit reached.",
    ),
    "interrupted": _stopped(
        "Interrupted", "interrupted", "interrupted", "user_interrupt", "The callback asked to stop."
    ),
    "numerical_failure": Reading(
        4,
        "solver_error",
        "Undefined",
        "NumericalError",
        "error",
        "numeric",
        "internal_solver_error",
        "Numerical difficulties encountered.",
    ),
    "within_gap": Reading(
        0,
        "optimal_inaccurate",
        "Optimal",
        "GapLimit",
        "convergenceCriteriaSatisfied",
        "suboptimal",
        "suboptimal",
        "The point is proved to be within the gap.",
    ),
}
