"""A copy or a pickle of a Solver stands alone, and goes on from the same point."""

import copy
import pickle

import numpy as np
import pytest
from circuitlp import Model, Solver

MODEL = Model([-3, -2], [[1, 1], [2, -1]], row_upper=[9, 12], column_names="xy")


@pytest.fixture(
    params=[copy.copy, copy.deepcopy, lambda solver: pickle.loads(pickle.dumps(solver))],
    ids=["copy", "deepcopy", "pickle"],
)
def twin(request):
    return request.param


@pytest.mark.parametrize("method", ["steepest", "hybrid", "simplex"])
def test_neither_sees_the_changes_of_the_other(twin, method):
    first = Solver(MODEL, method=method, ranging=True)
    first.solve()
    second = twin(first)
    again = twin(second).solve()
    assert (again.steps, again.warnings) == (0, ()) and again.ranging is not None
    second.add_rows([[1, 0]], upper=4)
    first.set_cost([-1, -5])
    first.set_options(ranging=False)
    assert (first.model.rows, second.model.cost.tolist()) == (2, [-3, -2])
    assert first.solve().x == pytest.approx([0, 9])
    result = second.solve()
    assert result.x == pytest.approx([4, 5]) and result.ranging is not None


def test_a_walk_under_way_is_left_alone(twin):
    solver = Solver(MODEL)
    step = next(solver.steps())
    reached, step.x[:] = step.x.copy(), -1
    assert twin(solver).stop().x == pytest.approx(reached)
    assert twin(solver).solve().objective == pytest.approx(-25)
    assert next(solver.steps()).number == 2


def test_the_point_follows_the_columns(twin):
    solver = Solver(MODEL)
    solver.solve()
    solver.add_columns([1], lower=2)
    solver.remove_columns(["x"])
    assert twin(solver).stop().by_name() == pytest.approx({"y": 2, "x3": 2})


def test_a_start_follows_edits_that_wait(twin):
    solver = Solver(MODEL, start=[1, 2])
    solver.add_columns([1], lower=3, names=["z"])
    solver.add_rows([[1, 1, 1]], upper=20)
    solver.remove_columns([0])
    assert twin(solver).stop().by_name() == solver.stop().by_name() == {"y": 2, "z": 3}


def test_a_copy_of_the_hybrid_has_the_basis_after_edits(twin):
    solver = Solver(MODEL, method="hybrid")
    solver.solve()
    solver.add_rows([[1, 0]], upper=100)
    result = twin(solver).solve()
    assert (result.objective, result.steps, result.pivots) == (pytest.approx(-25), 0, 0)


def test_a_start_serves_one_solve(twin):
    start = np.array([1.0, 2.0])
    solver = Solver(MODEL, start=start)
    start[:] = 0
    assert twin(solver).stop().x.tolist() == [1, 2]
    solver.solve()
    assert twin(solver).stop().x == pytest.approx([7, 2])
    solver.set_options(start={"y": 1})
    assert twin(solver).stop().x.tolist() == [0, 1]


def test_a_copy_repairs_no_start_that_the_original_would_refuse(twin):
    solver = Solver(MODEL)
    solver.solve()
    other = twin(solver)
    other.solve()
    other.set_options(start=[50, 50])
    with pytest.raises(ValueError, match="start"):
        twin(other).solve()


def test_a_working_solver_is_not_copied_but_keeps_its_point(twin):
    solver = Solver(MODEL)
    with pytest.raises(RuntimeError, match="already working"):
        solver.solve(lambda step: twin(solver))
    assert twin(solver).stop().x.tolist() == solver.stop().x.tolist() != [0, 0]


class Tagged(Solver):
    def __init__(self, tag):
        super().__init__(MODEL)
        self.tag = tag


def test_a_subclass_keeps_its_attributes(twin):
    other = twin(Tagged("spring"))
    assert (type(other), other.tag, other.model) == (Tagged, "spring", MODEL)


@pytest.mark.parametrize(
    ("change", "status"),
    [({"row_lower": {0: 7}}, "infeasible"), ({"row_upper": {0: None}}, "unbounded")],
)
def test_a_copy_of_the_hybrid_guesses_after_a_solve_with_no_optimum(change, status):
    model = Model([-2, -1], [[1, 1]], row_lower=1, row_upper=4, column_upper=[3, None])
    solver = Solver(model, method="hybrid")
    solver.solve()
    solver.update(**change)
    assert [solver.solve().status, solver.solve().status] == [status] * 2
    solver.update(row_lower={0: 0}, row_upper={0: 0.5})
    for twin in (copy.copy(solver), copy.copy(copy.copy(solver))):
        result = twin.solve()
        assert (result.objective, result.warnings) == (-1, ())
