"""The solver for CVXPY, beside one of CVXPY's own in the same process."""

import pickle

import cvxpy as cp
import numpy as np
import pytest
from circuitlp.cvxpy import CircuitLP
from numpy.testing import assert_allclose


def random_problem(seed):
    random = np.random.default_rng(seed)
    x = cp.Variable(6, bounds=[-2, 3]) if seed % 2 else cp.Variable(6, nonneg=True)
    A, B, inside = random.normal(size=(2, 6)), random.normal(size=(9, 6)), random.random(6)
    constraints = [A @ x == A @ inside, B @ x <= B @ inside + random.random(9), cp.sum(x) >= 1e-3]
    linear = random.normal(size=6) @ x + 5
    penalty = 3 * cp.norm1(x - random.normal(size=6))
    goal = cp.Minimize(linear + penalty) if seed % 3 else cp.Maximize(linear - penalty)
    return cp.Problem(goal, constraints), x


@pytest.mark.parametrize("seed", range(6))
def test_values_and_duals_are_those_of_highs(seed):
    answers = []
    for solver in (CircuitLP(), cp.HIGHS):
        problem, x = random_problem(seed)
        problem.solve(solver=solver)
        assert problem.status == cp.OPTIMAL
        duals = [constraint.dual_value for constraint in problem.constraints]
        answers.append(np.hstack([problem.value, problem.solution.opt_val, x.value, *duals]))
    assert_allclose(*answers, atol=1e-6)


def test_statuses():
    x = cp.Variable(2)
    unbounded = cp.Problem(cp.Maximize(x[0]), [x[1] <= 1])
    assert (unbounded.solve(solver=CircuitLP()), unbounded.status) == (np.inf, cp.UNBOUNDED)
    assert unbounded.solver_stats.extra_stats.ray is not None
    infeasible = cp.Problem(cp.Minimize(0), [cp.sum(x) <= 1, 2 * cp.sum(x) >= 4])
    assert (infeasible.solve(solver=CircuitLP()), infeasible.status) == (np.inf, cp.INFEASIBLE)
    first, second = (constraint.dual_value for constraint in infeasible.constraints)
    assert first == pytest.approx(2 * second) and first > 0
    boxed = cp.Variable(2, bounds=[1, 2])
    assert cp.Problem(cp.Minimize(cp.sum(boxed))).solve(solver=CircuitLP()) == 2


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_a_limit_keeps_a_feasible_point():
    problem, _ = random_problem(1)
    problem.solve(solver=CircuitLP(), max_steps=1)
    assert (problem.status, problem.solver_stats.num_iters) == (cp.USER_LIMIT, 1)
    assert all(constraint.value() for constraint in problem.constraints)


def test_what_is_not_linear_is_refused():
    x, whole = cp.Variable(2), cp.Variable(integer=True)
    for problem in (
        cp.Problem(cp.Minimize(cp.norm2(x - 1))),
        cp.Problem(cp.Minimize(whole), [whole >= 0]),
    ):
        with pytest.raises(cp.SolverError):
            problem.solve(solver=CircuitLP())


def test_a_parameter_sweep_stays_warm():
    x = cp.Variable(2, nonneg=True)
    price, weight, room = cp.Parameter(value=2), cp.Parameter(value=1), cp.Parameter(value=4)
    problem = cp.Problem(cp.Maximize(price * x[0] + x[1]), [weight * x[0] + x[1] <= room])
    solver = CircuitLP()
    assert problem.solve(solver=solver) == pytest.approx(8)
    price.value = 3
    assert problem.solve(solver=solver) == pytest.approx(12)
    assert problem.solver_stats.num_iters == 0
    problem.solve(solver=solver, warm_start=False)
    assert problem.solver_stats.num_iters > 0
    room.value = 2
    assert problem.solve(solver=solver) == pytest.approx(6)
    weight.value = 2
    assert problem.solve(solver=solver) == pytest.approx(3)
    assert pickle.loads(pickle.dumps(problem)).solve(solver=solver) == pytest.approx(3)


def priced_problem():
    random = np.random.default_rng(1)
    x = cp.Variable(20, nonneg=True)
    rows = [random.uniform(0, 1, (15, 20)) @ x <= 1, cp.sum(x) >= 0.5]
    return cp.Problem(cp.Maximize(random.uniform(1, 2, 20) @ x), rows)


def test_the_method_may_be_given_in_either_place():
    for solver, options in ((CircuitLP(method="hybrid"), {}), (CircuitLP(), {"method": "hybrid"})):
        problem = priced_problem()
        problem.solve(solver=solver, **options)
        assert problem.solver_stats.extra_stats.phases
    with pytest.raises(TypeError, match="no option 'metod'"):
        CircuitLP(metod="hybrid")


def test_a_new_solver_or_limit_stays_warm():
    problem = priced_problem()
    problem.solve(solver=CircuitLP(), time_limit=100)
    assert problem.solver_stats.num_iters > 0
    problem.solve(solver=CircuitLP(), time_limit=200)
    assert problem.solver_stats.num_iters == 0


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
def test_a_limit_before_feasibility_is_a_user_limit():
    problem = priced_problem()
    problem.solve(solver=CircuitLP(), time_limit=0)
    assert problem.status == "user_limit"
    assert np.isnan(problem.variables()[0].value).all()
    problem.solve(solver=CircuitLP())
    assert problem.status == "optimal"


def test_a_parameter_in_the_matrix_stays_warm():
    random = np.random.default_rng(1)
    x, scale = cp.Variable(20, nonneg=True), cp.Parameter(value=1)
    rows = [scale * (random.uniform(0, 1, (15, 20)) @ x) <= 1]
    problem = cp.Problem(cp.Maximize(random.uniform(1, 2, 20) @ x), rows)
    solver = CircuitLP(method="hybrid")
    first = problem.solve(solver=solver)
    assert problem.solver_stats.extra_stats.pivots > 0
    scale.value = 2
    assert problem.solve(solver=solver) == pytest.approx(first / 2)
    assert problem.solver_stats.extra_stats.pivots == 0


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("method", ["steepest", "hybrid"])
def test_a_stopped_solve_ends_no_worse_than_the_values(method):
    x, target = cp.Variable((2, 3), nonneg=True), np.arange(6.0).reshape(2, 3)
    problem = cp.Problem(cp.Minimize(cp.sum(cp.abs(x - target)) + cp.max(x)), [cp.sum(x) <= 14])
    solver = CircuitLP(method=method)
    for share in (0.5, 0.9):
        x.value = share * target
        worth = problem.objective.value
        assert problem.solve(solver=solver, max_steps=0) <= worth + 1e-9
    assert problem.solve(solver=solver) == pytest.approx(5)
    x.value = np.full((2, 3), 1e6)
    assert problem.solve(solver=solver) == pytest.approx(5)
    x.value = 0.5 * target
    problem.solve(solver=CircuitLP(), max_steps=0)
    assert x.value == pytest.approx(0.5 * target)
