"""Single changes, row activities, fixed columns that a plan leaves out, and plain messages."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from circuitlp import (
    Model,
    Solver,
    frontier,
    generate,
    is_circuit,
    read_model,
    read_point,
    solve,
    write_model,
)
from support import SHARED

MODEL = Model(
    [-3, -2, 1],
    [[1, 1, 1], [2, -1, 0]],
    row_upper=[10, 12],
    column_lower=[0, 0, 1],
    column_upper=[None, None, 1],
    column_names=["x", "y", "one"],
    row_names=["room", "mix"],
)


@pytest.mark.parametrize("method", ["steepest", "hybrid"])
def test_updates_agree_with_fresh_models(method):
    random = np.random.default_rng(2)
    model = Model(random.normal(size=8), random.normal(size=(5, 8)), row_upper=2, column_upper=3)
    solver, statuses = Solver(model, method=method), set()
    for _ in range(150):
        field = random.choice(["cost", "column_lower", "column_upper", "row_lower", "row_upper"])
        names = model.row_names if "row" in field else model.column_names
        k, values = int(random.integers(len(names))), getattr(model, field).tolist()
        values[k] = random.normal(-1.5 if "lower" in field else 1.5)
        if field != "cost" and random.random() < 0.4:
            values[k] = None
        sense = str(random.choice(["minimize", "maximize"]))
        solver.update(**{field: {names[k] if k % 2 else k: values[k]}}, sense=sense)
        model = model.replace(**{field: values}, sense=sense)
        warm, cold = solver.solve(), solve(model)
        statuses.add(cold.status)
        assert solver.model == model and warm.status == cold.status
        assert cold.status != "optimal" or warm.objective == pytest.approx(cold.objective)
    assert {"optimal", "unbounded"} <= statuses


def test_a_new_coefficient_keeps_the_basis():
    model = generate("transport", 20, 20, seed=1)
    solver = Solver(model, method="hybrid")
    first, matrix = solver.solve(), model.matrix.toarray()
    used, idle = int(first.x.argmax()), int(first.reduced_costs.argmax())
    (i, _), (k, _) = np.flatnonzero(matrix[:, used]), np.flatnonzero(matrix[:, idle])
    changes = {(i, used): 1.001 * matrix[i, used], (k, idle): 0}
    solver.update(matrix=pd.Series(changes))
    for place, value in changes.items():
        matrix[place] = value
    assert solver.model == model.replace(matrix=matrix)
    warm, cold = solver.solve(), solve(solver.model, method="hybrid")
    assert warm.objective == pytest.approx(cold.objective) and warm.objective != first.objective
    assert warm.steps == 0 and warm.pivots <= 5 < cold.steps + cold.pivots


def test_names_follow_the_edits_and_a_series_will_do():
    solver = Solver(MODEL)
    solver.update(cost={"y": -5})
    solver.remove_columns(["x"])
    solver.update(cost=pd.Series({"one": 7}), column_upper={np.int64(0): np.float32(2)})
    assert (solver.model.cost.tolist(), solver.solve().objective) == ([-5, 7], -3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"row_upper": {"x": 1}}, "row_upper: the model has no row 'x'"),
        ({"row_upper": {2: 1}}, "row_upper: a row's position must be an integer from 0 to 1"),
        ({"row_upper": {True: 1}}, "not by a mask"),
        ({"row_upper": [1, 2]}, "row_upper must map names or positions to values, but is a list"),
        ({"row_upper": {"mix": -math.inf}}, r"row_upper\['mix'\] cannot be -inf"),
        ({"row_lower": {0: "1"}}, r"row_lower\[0\] cannot be '1'"),
        ({"cost": {"x": None}}, r"cost\['x'\] cannot be None"),
        ({"cost": {"x": math.nan}}, r"cost\['x'\] cannot be nan"),
        ({"matrix": {"room": 1}}, "matrix: 'room' is not a pair of a row and a column"),
        ({"matrix": {("x", "room"): 1}}, "matrix: the model has no row 'x'"),
        ({"matrix": {(0, 0): 5, (0, 3): 1}}, "matrix: a column's position must be"),
        ({"matrix": {("room", "x"): math.inf}}, r"matrix\[\('room', 'x'\)\] cannot be inf"),
        ({"sense": "max"}, "sense must be one of"),
    ],
)
def test_a_bad_update_changes_nothing(changes, message):
    solver = Solver(MODEL)
    with pytest.raises(ValueError, match=message):
        solver.update(column_upper={"x": 1}, **changes)
    solver.update()
    assert solver.model == MODEL


@pytest.mark.parametrize(
    ("cost", "ending"),
    [
        ({"a": 1}, ", not a mapping: Solver.update changes values by name"),
        ([1, "two", 3], ", but holds 'two'"),
        (np.array([1j, 2, 3]), ", but holds 1j"),
        ({1}, ", but is {1}"),
        ([1, 10**400, 3], ", but holds one that is too large for a float"),
        ([1, [2, 3], 4], ", with rows of one length"),
    ],
)
def test_no_message_is_numpys(cost, ending):
    with pytest.raises(ValueError) as caught:
        Solver(MODEL).set_cost(cost)
    assert str(caught.value) == "cost must be an array of real numbers" + ending


def test_results_give_row_activities(circuitlp, tmp_path):
    assert solve(MODEL).by_name("row_activities") == pytest.approx({"room": 10, "mix": 12})
    assert solve(MODEL, start=[1, 1, 1], max_steps=0).row_activities.tolist() == [3, 1]
    assert solve(MODEL.replace(row_upper=-1)).row_activities is None
    write_model(tmp_path / "m.lp", MODEL)
    assert circuitlp.solve("m.lp")["row_activities"] == pytest.approx({"room": 10, "mix": 12})


def test_a_fixed_column_that_is_left_out_has_its_value(tmp_path):
    for plan in ({"y": 2}, pd.Series({"y": 2}), pd.Series({"y": 2.0})):
        assert frontier(MODEL, plan).plan.tolist() == [0, 2, 1]
        assert solve(MODEL, start=plan, max_steps=0).x.tolist() == [0, 2, 1]
    assert frontier(MODEL, {"one": 0}).plan.tolist() == [0, 0, 0]
    assert frontier(MODEL, {"one": 0}, weights={"y": 1}).changes[0] == 0
    assert is_circuit(MODEL, {"x": 1})

    path = tmp_path / "plan"
    path.write_text("y,2\n")
    assert read_point(path, MODEL).tolist() == [0, 2, 1]
    assert read_point(path, MODEL, weights=True).tolist() == [0, 2, 0]
    path.write_text(json.dumps({"x": {"y": 2}}))  # a result leaves out what is 0
    assert read_point(path, MODEL).tolist() == [0, 2, 0]


@pytest.mark.parametrize("column", ["E1ENM01", "CAPF07", "KNEA03"])
def test_a_closure_whose_proof_fades_through_many_periods_needs_no_fractions(column):
    path = SHARED / "data" / "netlib" / "perold.mps.gz"
    if not path.is_file():
        pytest.skip("../shared/data/netlib is absent")
    solver = Solver(read_model(path), method="hybrid")
    solver.solve()
    solver.update(column_lower={column: 0}, column_upper={column: 0})
    for result in (
        solver.solve(),
        solve(solver.model),
        solve(solver.model, method="hybrid"),
    ):
        assert (result.status, result.warnings) == ("infeasible", ())
