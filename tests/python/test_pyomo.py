"""The solver for Pyomo, through its old interface and its new one."""

import circuitlp
import pyomo.environ as pyo
import pytest
from circuitlp.pyomo import CircuitLP, to_model
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.gdp import Disjunction


def blend(sense=pyo.minimize):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(["oak", "pine"], bounds=(0, 4))
    m.z, m.rate, m.idle = pyo.Var(), pyo.Var(initialize=2), pyo.Var()
    m.rate.fix()
    m.cost = pyo.Objective(expr=sense * (-3 * m.x["oak"] + m.x["pine"] + m.z) + 7, sense=sense)
    m.total = pyo.Constraint(expr=m.x["oak"] + m.rate * m.x["pine"] + m.z + 1 == 11)
    m.band = pyo.Constraint(expr=(1, m.z - m.x["pine"] + m.rate, 9))
    m.dual, m.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return m


def answer(m):
    values = [v.value for v in (*m.x.values(), m.z)]
    return [*values, m.dual[m.total], m.dual[m.band], m.rc[m.x["oak"]], pyo.value(m.cost)]


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
@pytest.mark.parametrize("factory", [pyo.SolverFactory, SolverFactory])
def test_values_and_prices_are_those_of_highs(factory, sense):
    ours, theirs = blend(sense), blend(sense)
    pyo.assert_optimal_termination(factory("circuitlp").solve(ours))
    SolverFactory("highs").solve(theirs)
    assert answer(ours) == pytest.approx(answer(theirs))
    assert ours.idle.value is None


def test_the_old_interface_reports_an_infeasible_model_and_keeps_no_price():
    m, solver = blend(), pyo.SolverFactory("circuitlp")
    solver.solve(m, options={"method": "hybrid"}, suffixes=["dual"])
    m.z.setub(-50)
    assert solver.solve(m).solver.termination_condition == pyo.TerminationCondition.infeasible
    assert not m.dual
    with pytest.raises(util.NoOptimalSolutionError):
        CircuitLP().solve(m)


def test_the_old_interface_can_load_later():
    m = blend()
    results = pyo.SolverFactory("circuitlp").solve(m, load_solutions=False)
    assert m.z.value is None
    m.solutions.load_from(results)
    assert m.x["oak"].value == 4


def test_a_limit_keeps_a_point_to_start_from(capsys):
    m, solver = blend(), CircuitLP(raise_exception_on_nonoptimal_result=False)
    results = solver.solve(m, solver_options={"max_steps": 0}, tee=True)
    assert results.termination_condition == TerminationCondition.iterationLimit
    assert results.solution_status == SolutionStatus.feasible
    assert results.incumbent_objective == pytest.approx(pyo.value(m.cost))
    assert "step_limit" in capsys.readouterr().out
    assert solver.solve(m, warmstart=True).extra_info.result.steps > 0
    assert solver.solve(m, warmstart=True).extra_info.result.steps == 0
    best, m.z.value = pyo.value(m.cost), 99
    pyo.SolverFactory("circuitlp").solve(m, warmstart=True, options={"method": "hybrid"})
    assert pyo.value(m.cost) == pytest.approx(best)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda m: m.rate.unfix(), "total is not linear"),
        (lambda m: setattr(m.z, "domain", pyo.Integers), "z is not continuous"),
        (lambda m: m.add_component("s", pyo.SOSConstraint(var=m.x, sos=1)), "s is an active SOS"),
        (lambda m: m.add_component("d", Disjunction(expr=[[m.z <= 0], [m.z >= 1]])), "Disjunct"),
    ],
)
def test_what_is_not_linear_is_refused(spoil, message):
    m = blend()
    spoil(m)
    with pytest.raises(util.IncompatibleModelError, match=message):
        CircuitLP().solve(m)


def test_to_model_has_every_name():
    m = blend()
    model = to_model(m)
    assert model.column_names == ("x[oak]", "x[pine]", "z", "rate", "idle")
    assert model.row_names == ("total", "band")
    curve = circuitlp.frontier(model, {"x[pine]": 3, "z": 4})
    assert curve.changes[0] == 0
    assert curve.objective == pytest.approx(CircuitLP().solve(m).incumbent_objective)
