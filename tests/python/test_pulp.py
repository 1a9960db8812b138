"""The solver for PuLP, beside one of PuLP's own in the same process. It serves PuLP 3 and 4."""

import copy
import math

import circuitlp
import pulp
import pytest
from circuitlp.pulp import CircuitLP, to_model

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def status_of(problem, **options):
    """Optimal is 1, infeasible -1 and unbounded -2 in both versions."""
    outcome = problem.solve(CircuitLP(msg=False, **options))
    return getattr(outcome, "status", outcome)


def blend(sense=pulp.LpMinimize, category=pulp.LpContinuous):
    problem = pulp.LpProblem("blend", sense)
    x, y = problem.add_variable("x", 0, 4, category), problem.add_variable("y", -1)
    z, w = problem.add_variable("z"), problem.add_variable("w", 0)
    problem += sense * (-3 * x + 2 * y + z + 5 * w) + 7
    problem += x + y + z + w == 10, "total"
    problem += z - 2 * y <= 1.5, "ratio"
    problem += x + 3 * y >= 2, "floor"
    problem += y + z <= 20, "room"
    return problem


def values(problem):
    rows = problem.constraints()
    columns = problem.variables()
    return {
        "x": [pulp.value(problem.objective), *(variable.varValue for variable in columns)],
        "duals": [*(row.pi for row in rows), *(variable.dj for variable in columns)],
    }


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_values_and_duals_are_those_of_highs(sense):
    # PuLP 3's HiGHS negates an objective to maximise, and leaves its duals negated.
    ours, theirs = blend(sense), blend()
    assert status_of(ours) == 1
    theirs.solve(pulp.HiGHS(msg=False))
    assert values(ours)["x"][1:] == pytest.approx(values(theirs)["x"][1:])
    assert values(ours)["x"][0] - 7 == pytest.approx(sense * (values(theirs)["x"][0] - 7))
    assert values(ours)["duals"] == pytest.approx([sense * y for y in values(theirs)["duals"]])
    assert [row.slack for row in ours.constraints()] == pytest.approx([0, 0, -6.5, 14])


def test_statuses():
    problem = blend()
    assert status_of(problem) == 1
    problem += problem.variables()[1] + 0 >= 1000
    problem += pulp.lpSum(problem.variables()) >= 11
    assert status_of(problem) == -1
    assert problem.solverModel.farkas is not None
    left = [variable.varValue for variable in problem.variables()] + values(problem)["duals"]
    assert all(value is None or math.isnan(value) for value in left)
    assert status_of(problem, warmStart=True) == -1

    problem = pulp.LpProblem("open", pulp.LpMaximize)
    x = problem.add_variable("x", 0)
    problem += x >= 3
    assert (status_of(problem), x.varValue >= 3) == (1, True)  # with no objective
    problem.setObjective(2 * x)
    assert status_of(problem) == -2


def test_a_limit_keeps_a_feasible_point_to_go_on_from():
    problem = blend()
    assert status_of(problem, max_steps=0) not in (1, -1, -2)
    assert problem.valid(1e-9)
    assert status_of(problem, warmStart=True) == 1
    assert problem.solverModel.steps > 0
    assert (status_of(problem, warmStart=True), problem.solverModel.steps) == (1, 0)
    problem.variables()[0].varValue = 99
    assert status_of(problem, warmStart=True) == 1
    assert "violated" in problem.solverModel.warnings[0]


def test_the_hybrid_takes_the_values_as_a_guess():
    problem = blend()
    assert status_of(problem, warmStart=True, method="hybrid", threads=0) == 1
    best = problem.solverModel.objective
    problem.variables()[0].varValue = 99
    assert status_of(problem, warmStart=True, method="hybrid", threads=2) == 1
    assert problem.solverModel.objective == pytest.approx(best)
    assert not problem.solverModel.warnings


def test_integers_are_relaxed_only_on_request():
    with pytest.raises(pulp.PulpSolverError, match="mip=False"):
        status_of(blend(category=pulp.LpInteger))
    assert status_of(blend(category=pulp.LpInteger), mip=False) == 1


def test_a_copy_keeps_the_options(capsys):
    blend().solve(CircuitLP(max_steps=0).copy())
    assert "step_limit" in capsys.readouterr().out


def test_a_shallow_copy_has_options_of_its_own():
    solver = CircuitLP(max_steps=0)
    copy.copy(solver).optionsDict["max_steps"] = 5
    assert solver.optionsDict["max_steps"] == 0


def test_special_ordered_sets_are_refused_however_they_are_kept():
    problem = blend()
    weights = dict(zip(problem.variables()[:2], (1, 2), strict=True))
    if hasattr(problem, "sos1"):
        problem.sos1[0] = weights
    else:
        problem.add_sos_group(pulp._rustcore.SosKind.Sos1, "set", weights)
    with pytest.raises(pulp.PulpSolverError, match="mip=False"):
        status_of(problem)
    assert status_of(problem, mip=False) == 1


def named_problem(least):
    problem = pulp.LpProblem("shop", pulp.LpMinimize)
    x, y = (problem.add_variable(name, 0, 4) for name in ("tea", "jam"))
    problem += x + 2 * y
    problem += x + y >= least, "demand"
    problem += x - y >= -9
    return problem


def test_pulps_own_options_and_a_round_trip_through_a_dict(tmp_path):
    solver = CircuitLP(
        msg=False, threads=2, logPath=str(tmp_path / "log"), options=["method hybrid"]
    )
    problem = named_problem(5)
    problem.solve(pulp.getSolverFromDict(solver.toDict()))
    assert problem.solverModel.phases
    assert "optimal" in (tmp_path / "log").read_text()
    with pytest.warns(UserWarning, match="ignores these options: cuts"):
        CircuitLP(options=["cuts on"])


def test_a_limit_before_feasibility_claims_nothing():
    problem = named_problem(5)
    outcome = problem.solve(CircuitLP(msg=False, timeLimit=0))
    if isinstance(outcome, int):
        assert pulp.LpSolution[problem.sol_status] == "No Solution Found"
    else:
        assert not outcome.has_solution


def test_to_model_keeps_the_names():
    assert circuitlp.conflict(to_model(named_problem(9))).names[0] == ("row", "demand", "lower")
    curve = circuitlp.frontier(to_model(named_problem(5)), {"tea": 1, "jam": 4})
    assert curve.by_name() == {"jam": 1, "tea": 4}


def test_to_model_keeps_the_integers():
    assert to_model(blend(category=pulp.LpInteger)).integer.any()
    assert not to_model(blend()).integer.any()


def test_the_keywords_of_a_call_hold_for_it_alone(capsys):
    solver, problem = CircuitLP(msg=False), blend()
    problem.solve(solver, max_steps=0, msg=True)
    assert "step_limit" in capsys.readouterr().out
    problem.solve(solver, timeLimit=0)
    assert problem.solverModel.status == "time_limit"
    with pytest.warns(UserWarning, match="ignores these options: use_mps"):
        problem.solve(solver, use_mps=False, callback=None)
    assert problem.solverModel.status == "optimal"
    assert not capsys.readouterr().out
