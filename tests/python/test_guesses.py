"""A guess in any form is matched by name, saves pivots, and never changes the answer."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from circuitlp import Model, Solver, solve, solve_many, write_basis

RANDOM = np.random.default_rng(3)
MODEL = Model(
    -RANDOM.uniform(1, 2, 30),
    RANDOM.uniform(0, 1, (20, 30)),
    row_upper=1,
    column_names=[f"make{j}" for j in range(30)],
    row_names=[f"cap{i}" for i in range(20)],
)


@pytest.fixture(scope="module")
def cold():
    return solve(MODEL, method="hybrid")


def part(columns, rows):
    return Model(
        MODEL.cost[columns],
        MODEL.matrix.toarray()[np.ix_(rows, columns)],
        row_upper=1,
        column_names=[MODEL.column_names[j] for j in columns],
        row_names=[MODEL.row_names[i] for i in rows],
    )


def test_the_basis_agrees_with_the_point(cold):
    basis = pickle.loads(pickle.dumps(cold)).basis
    assert (basis.columns == "basic").tolist() == (cold.x > 0).tolist()
    assert (basis.rows == "upper").tolist() == (cold.row_duals != 0).tolist()
    assert basis.by_name("rows") == dict(zip(MODEL.row_names, basis.rows, strict=True))
    assert all(phase.route for phase in cold.phases)
    assert solve(MODEL, max_steps=1).basis is None


def test_every_form_saves_pivots(cold, tmp_path):
    write_basis(tmp_path / "b.bas", MODEL, cold)
    named = cold.by_name()
    nonzeros = {name: value for name, value in named.items() if value}
    series = pd.Series(named)[::-1]
    for guess in (cold, tmp_path / "b.bas", cold.x, nonzeros, series, series.to_frame().T):
        result = solve(MODEL, method="hybrid", guess=guess, threads=1)
        assert result.objective == pytest.approx(cold.objective)
        assert result.pivots < cold.pivots and not result.warnings


def test_a_result_of_another_model_is_matched_by_its_names(cold):
    unused, loose = int(np.flatnonzero(cold.x == 0)[0]), int(np.flatnonzero(cold.row_duals == 0)[0])
    smaller = part(np.delete(np.arange(30), unused)[::-1], np.delete(np.arange(20), loose)[::-1])
    with pytest.warns(UserWarning, match="2 names of the guess are not in the model") as caught:
        there = solve(smaller, method="hybrid", guess=cold)
    assert (there.pivots, len(caught), len(there.warnings)) == (0, 1, 1)
    back = solve(MODEL, method="hybrid", guess=there)
    assert (back.pivots, back.warnings, back.objective) == (0, (), pytest.approx(cold.objective))


@pytest.mark.filterwarnings("ignore:.*not in the model")
@pytest.mark.parametrize("method", ["steepest", "hybrid", "simplex"])
def test_a_useless_guess_gives_the_same_answer(cold, method):
    foreign, infeasible = solve(Model([1, 1], [[1, 2]])), solve(MODEL.replace(row_upper=-1))
    for guess in (foreign, infeasible, {}, {"other": 1, "make0": None}, [np.nan] * 30, [-9] * 30):
        result = solve(MODEL, method=method, guess=guess)
        assert result.objective == pytest.approx(cold.objective)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"guess": [1, 2]}, "guess must have 30 entries"),
        ({"guess": {"make1": np.inf}}, r"guess\['make1'\] is inf"),
        ({"guess": {"make1": [1, 2]}}, "one number for each name"),
        ({"guess": pd.Series([1, 2], ["make1", "make1"])}, "'make1' twice"),
        ({"guess": {}, "start": {}}, "exclude each other"),
        ({"threads": 0}, "threads must be a whole number"),
        ({"threads": 1.5}, "threads must be a whole number"),
    ],
)
def test_bad_arguments(options, message):
    for call in (solve, Solver):
        with pytest.raises(ValueError, match=message):
            call(MODEL, **options)


def test_one_guess_serves_a_sweep(cold):
    scenarios = [MODEL.replace(cost=MODEL.cost * scale) for scale in (1, 2)]
    results = solve_many(scenarios, method="hybrid", guess=cold)
    assert [result.pivots for result in results] == [0, 0]
    assert results[1].objective == pytest.approx(2 * cold.objective)


def test_a_solver_and_its_copies_keep_the_guess_and_the_basis(cold):
    solver = Solver(MODEL, method="hybrid", guess=cold)
    solver.add_columns([1], names=["dear"])
    for _ in ("from the guess", "from the last result"):
        for twin in (copy.copy(solver), pickle.loads(pickle.dumps(solver)), solver):
            result = twin.solve()
            assert (result.pivots, result.objective) == (0, pytest.approx(cold.objective))
        solver.remove_rows([int(np.flatnonzero(result.row_duals == 0)[0])])


def test_a_basis_file_needs_an_optimum_of_the_model(cold, tmp_path):
    path = tmp_path / "b.bas"
    with pytest.raises(ValueError, match="status is step_limit"):
        write_basis(path, MODEL, solve(MODEL, max_steps=1))
    flat = Model([-1, -1], [[1, 1]], row_upper=4)
    with pytest.raises(ValueError, match="not of this model"):
        write_basis(path, flat, cold)
    with pytest.raises(OSError, match="cannot write"):
        write_basis(tmp_path / "absent" / "b.bas", MODEL, cold)
    write_basis(path, flat, solve(flat, start=[1, 3]))
    assert " XU x" in path.read_text()
