"""solve, Solver and steepest_direction."""

import math
import typing

import circuitlp
import numpy as np
import pytest
from circuitlp import Bound, Model, Solver, read_model, solve, steepest_direction
from numpy.testing import assert_allclose, assert_equal
from support import EXAMPLES

BAKERY = read_model(EXAMPLES / "bakery.mps")
POLYGON = read_model(EXAMPLES / "polygon.mps")
TILTED = POLYGON.replace(cost=[-3, -2])  # so that one circuit is the steepest
BEST_PROFIT = pytest.approx(1545.436046511628)


def choices(*options):
    hints = typing.get_type_hints(circuitlp._solve.Options, vars(circuitlp._solve))
    return [{option: value} for option in options for value in typing.get_args(hints[option])]


@pytest.mark.parametrize("options", choices("method", "oracle", "directions"), ids=str)
def test_every_method_and_oracle_proves_the_optimum(options):
    result = solve(BAKERY, **options)
    assert (result.status, result.feasible, result.objective) == ("optimal", True, BEST_PROFIT)
    reduced = BAKERY.cost - BAKERY.matrix.T @ result.row_duals
    assert_allclose(result.reduced_costs, reduced, atol=1e-9)
    assert bool(result.phases) == (options.get("method", "steepest") != "steepest")
    assert result.ray is result.farkas is result.exact_objective is None


def test_proofs_that_there_is_no_optimum():
    infeasible = solve(POLYGON.replace(column_lower=5))
    assert (infeasible.status, infeasible.x, infeasible.objective) == ("infeasible", None, None)
    assert 5 * (-infeasible.farkas @ POLYGON.matrix).sum() > -infeasible.farkas @ POLYGON.row_upper
    unbounded = solve(Model([-1, 1]))
    assert (unbounded.status, unbounded.feasible) == ("unbounded", True)
    assert unbounded.ray[0] > unbounded.ray[1] >= 0


def test_a_step():
    steps = []
    result = solve(TILTED, start={"x": 1, "y": 1}, callback=steps.append)
    first = steps[0]
    assert (first.number, first.blocked_by) == (1, (Bound("row", 2, "upper"),))
    assert_allclose(first.direction, [2 / 14, 1 / 14])
    assert_allclose(first.x, 1 + first.length * first.direction)
    assert (first.steepness, first.objective) == pytest.approx((-4 / 7, -71 / 3))
    assert (len(steps), first.circuit) == (result.steps, None)


def test_limits_keep_a_feasible_point():
    stopped = solve(BAKERY, max_steps=2)
    assert (stopped.status, stopped.steps, stopped.row_duals) == ("step_limit", 2, None)
    assert solve(BAKERY, start=stopped.x, time_limit=0).status == "time_limit"
    assert solve(BAKERY, start=stopped.x, max_steps=1e6).objective == BEST_PROFIT


def test_only_true_stops():
    assert solve(BAKERY, callback=lambda step: 7).status == "optimal"
    stopped = solve(BAKERY, callback=lambda step: step.x.sum() > 0)
    assert (stopped.status, stopped.steps) == ("interrupted", 1)


@pytest.mark.parametrize("error", [ValueError("the start is mine"), KeyError(1), SystemExit(5)])
def test_an_exception_in_the_callback_reaches_the_caller(error):
    def fail(step):
        if step.number == 2:
            raise error

    solver = Solver(BAKERY)
    for call in (lambda: solve(BAKERY, callback=fail), lambda: solver.solve(fail)):
        with pytest.raises(type(error)) as caught:
            call()
        assert caught.value is error
    kept = solver.stop()
    assert (kept.status, kept.steps, kept.feasible) == ("interrupted", 2, True)
    assert solver.solve().objective == BEST_PROFIT


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("method", "newton"),
        ("oracle", None),
        ("directions", 3),
        ("start", [1, 2, 3]),
        ("start", [1, np.nan]),
        ("start", [9, 9]),
        ("start", {"z": 1}),
        ("time_limit", np.nan),
        ("time_limit", "1"),
        ("max_steps", -1),
        ("max_steps", 1.5),
    ],
    ids=str,
)
def test_a_bad_option_is_named(option, value):
    with pytest.raises(ValueError, match=rf"^(the )?{option}\b"):
        solve(POLYGON, **{option: value})
    with pytest.raises(ValueError, match=rf"^(the )?{option}\b"):
        Solver(POLYGON, **{option: value}).solve()


def test_the_wrong_kind_of_argument():
    with pytest.raises(TypeError, match="model must be"):
        solve("polygon.mps")
    with pytest.raises(TypeError, match="callback must be"):
        solve(POLYGON, callback=[])
    with pytest.raises(TypeError, match="no option 'maxiter'"):
        Solver(POLYGON, maxiter=3)


def test_lazy_steps_are_those_of_solve():
    eager, solver = [], Solver(BAKERY)
    solve(BAKERY, callback=eager.append)
    assert_equal([step.x for step in solver.steps()], [step.x for step in eager])
    result = solver.solve()
    assert (result.status, result.steps) == ("optimal", len(eager))

    solver = Solver(BAKERY)
    first = next(solver.steps())
    assert next(solver.steps()).number == 2
    stopped = solver.stop()
    assert (stopped.status, stopped.steps) == ("interrupted", 2)
    assert_equal(first.x, eager[0].x)
    assert Solver(BAKERY).stop().feasible


def test_a_solver_stays_warm():
    model = circuitlp.generate("transport", 12, 12)
    solver = Solver(model)
    solver.solve()
    assert solver.solve().steps == 0
    cost = model.cost + np.arange(model.columns) % 7
    solver.set_cost(cost)
    warm, cold = solver.solve(), solve(model.replace(cost=cost))
    assert warm.objective == pytest.approx(cold.objective)
    assert 0 < warm.pivots < cold.pivots
    assert solver.model == model.replace(cost=cost)


def test_changes_of_bounds_and_options():
    solver = Solver(POLYGON, start=[1, 1], max_steps=1)
    assert solver.solve().status == "step_limit"
    solver.set_options(max_steps=None)
    solver.set_column_bounds(0, [None, 1])
    assert_allclose(solver.solve().x, [6.5, 1])
    solver.set_row_bounds(None, [8, 17, 3, 12])
    assert_allclose(solver.solve().x, [2, 1])
    with pytest.raises(ValueError, match=r"^upper must have 4"):
        solver.set_row_bounds(None, [1])
    with pytest.raises(ValueError, match=r"^cost\[1\] is nan"):
        solver.set_cost([1, math.nan])
    assert solver.model == POLYGON.replace(column_upper=[None, 1], row_upper=[8, 17, 3, 12])


def test_a_refused_start_can_be_replaced():
    solver = Solver(POLYGON, start=[9, 9])
    with pytest.raises(ValueError, match="infeasible"):
        next(solver.steps())
    solver.set_options(start=[1, 1])
    assert solver.solve().objective == pytest.approx(-22)


def test_the_steepest_direction():
    move = steepest_direction(TILTED, [1, 1])
    assert_allclose(move.direction, [2 / 14, 1 / 14])
    assert (move.length, move.steepness) == pytest.approx((98 / 3, -4 / 7))
    assert steepest_direction(POLYGON, [5, 4]) is None
    with pytest.raises(ValueError, match=r"^x is infeasible.*"):
        steepest_direction(POLYGON, [9, 9])


def test_the_steepest_direction_may_be_a_ray_or_a_line():
    ray = steepest_direction(
        Model([3, 0], [[1, -2]], row_lower=0, row_upper=0, sense="maximize"), [0, 0]
    )
    assert_allclose(ray.direction, [2 / 3, 1 / 3])
    assert (ray.length, ray.steepness) == (math.inf, pytest.approx(2))
    line = steepest_direction(Model.from_polyhedron(None, None, [[0.1, -0.3]], [1], [1, 0]), [0, 0])
    assert_allclose(line.direction, [-1, -1 / 3])
    assert (line.length, line.steepness) == (math.inf, -math.inf)
    # The model is unbounded along the first column, but the second is steeper.
    finite = steepest_direction(Model([-1, -9], column_upper=[None, 1]), [0, 0])
    assert_allclose(finite.length * finite.direction, [0, 1])


def test_near_steepest_steps():
    steps = []
    result = solve(BAKERY, steepness=0.5, callback=steps.append)
    assert (result.steepness_share, result.objective) == (
        0.5,
        pytest.approx(solve(BAKERY).objective),
    )
    assert min(step.steepness / step.steepest_possible for step in steps) >= 0.5 - 1e-9
    assert next(Solver(BAKERY).steps()).steepest_possible is None
    with pytest.raises(ValueError, match="steepness must be above 0"):
        circuitlp.linprog([1], options={"steepness": 2})
