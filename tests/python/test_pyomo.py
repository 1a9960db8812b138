"""The solver for Pyomo, through its old interface and its new one."""

import math

import circuitlp
import pyomo.environ as pyo
import pyomo.kernel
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


def test_to_model_keeps_the_integers():
    m = blend()
    m.z.domain, m.idle.domain = pyo.Integers, pyo.Binary
    assert to_model(m).integer.tolist() == [False, False, True, False, True]


@pytest.mark.parametrize("use", [to_model, CircuitLP().solve, pyo.SolverFactory("circuitlp").solve])
def test_what_is_no_concrete_model_is_refused(use):
    with pytest.raises(ValueError, match="create_instance"):
        use(pyo.AbstractModel())
    with pytest.raises(util.IncompatibleModelError, match=r"pyomo\.kernel"):
        use(pyomo.kernel.block())


def test_the_settings_of_a_call_hold_for_it_alone(tmp_path, capsys):
    m, log = blend(), tmp_path / "log"
    solver = pyo.SolverFactory("circuitlp", options={"max_steps": 0})
    solver.solve(m, options={"threads": 1}, logfile=log, report_timing=True)
    assert "step_limit" in log.read_text()
    assert "solve" in capsys.readouterr().out
    del solver.options["max_steps"]
    solver.solve(m, options={"max_steps": 0})
    solver.solve(m, timelimit=0)
    pyo.assert_optimal_termination(solver.solve(m))
    assert "step_limit" in log.read_text()
    assert not capsys.readouterr().out
    solver.options["max_steps"] = 0
    assert not pyo.check_optimal_termination(solver.solve(m))


@pytest.mark.parametrize("later", [False, True])
@pytest.mark.parametrize("steps", [0, None])
def test_slacks_come_with_any_point_and_prices_with_an_optimum(later, steps):
    m = blend()
    m.slack = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.roof, m.floor = pyo.Constraint(expr=m.z + 1 <= 50), pyo.Constraint(expr=m.z >= -50)
    solver = pyo.SolverFactory("circuitlp")
    results = solver.solve(m, load_solutions=not later, options={"max_steps": steps})
    if later:
        m.solutions.load_from(results)
    slacks = [m.slack[row] for row in (m.total, m.roof, m.floor, m.band)]
    nearer = min(m.band.uslack(), -m.band.lslack(), key=abs)
    assert slacks == pytest.approx([0, 49 - m.z.value, -50 - m.z.value, nearer])
    assert (len(m.dual), len(m.rc)) == ((4, 3) if steps is None else (0, 0))


def test_a_point_with_no_objective_can_be_loaded_later():
    m = blend()
    m.cost.deactivate()
    m.solutions.load_from(pyo.SolverFactory("circuitlp").solve(m, load_solutions=False))
    assert pyo.value(m.total.body) == pytest.approx(11)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda m: m.rate.fix(math.nan), "(row band|column rate) is nan"),
        (lambda m: m.band.set_value(math.inf * m.z <= 1), "column z in row band is inf"),
        (lambda m: m.cost.set_value(math.nan * m.z), "cost of column z is nan"),
        (lambda m: m.cost.set_value(m.z + math.nan), "constant is nan"),
        (lambda m: m.z.setlb(1e30), "lower bound of column z"),
    ],
)
def test_a_bad_number_is_refused_by_name(spoil, message):
    m = blend()
    spoil(m)
    for use in (CircuitLP().solve, to_model):
        with pytest.raises(ValueError, match=message):
            use(m)


def test_a_variable_with_only_zero_coefficients_gets_a_value():
    m = blend()
    m.price = pyo.Param(initialize=0, mutable=True)
    m.a, m.b = pyo.Var(bounds=(1, 2), initialize=1.5), pyo.Var(within=pyo.Integers, bounds=(0.5, 3))
    m.c = pyo.Var(bounds=(None, -2))
    m.extra = pyo.Constraint(expr=m.price * (m.a + m.b) + m.c - m.c + m.z <= 50)
    solver = pyo.SolverFactory("circuitlp")
    pyo.assert_optimal_termination(solver.solve(m))
    assert [v.value for v in (m.a, m.b, m.c, m.idle)] == [1.5, 1, -2, None]
    assert m.rc[m.a] == 0
    m.a.setlb(3)
    assert solver.solve(m).solver.termination_condition == pyo.TerminationCondition.infeasible
