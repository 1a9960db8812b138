"""The labels of pandas decide where they are names, and are never ignored in silence."""

import io
import pickle
import subprocess
import sys
from fractions import Fraction

import circuitlp
import numpy as np
import pytest
from circuitlp import Model, Solver, frontier, solve_many
from pandas import DataFrame, MultiIndex, Series, read_csv

pytestmark = pytest.mark.filterwarnings("error")

MATRIX = [[1, 2, 3], [4, 5, 6]]
NAMES = {"column_names": list("abc"), "row_names": ["p", "q"]}
BOUNDS = {"column_upper": [7, 8, 9], "row_upper": [100, 200]}
MODEL = Model([-1, -2, -3], MATRIX, **BOUNDS, **NAMES)
POINT = Series({"c": 3, "a": 1, "b": 2})  # not its own inverse, as a swap would be
TABLE = DataFrame(MATRIX, ["p", "q"], list("abc")).loc[["q", "p"], ["c", "a", "b"]]


def read(plan, names="abc"):
    model = Model([1, 1, 1], column_names=names) if not isinstance(names, Model) else names
    return frontier(model, plan, max_steps=0).plan.tolist()


def start_set_later(x):
    solver = Solver(MODEL)
    solver.set_options(start=x, max_steps=0)
    return solver.solve().x


USES = {
    "plan": lambda x: frontier(MODEL, x).plan,
    "weights": lambda x: frontier(MODEL, [0, 1, 5], weights=x).changes,
    "start": lambda x: circuitlp.solve(MODEL, start=x, max_steps=0).x,
    "Solver": lambda x: Solver(MODEL, start=x).stop().x,
    "set_options": start_set_later,
    "many starts": lambda x: solve_many([MODEL], start=x, max_steps=0)[0].x,
    "many plans": lambda x: solve_many(MODEL, plans=[x])[0].plan,
    "direction": lambda x: [circuitlp.steepest_direction(MODEL, x).length],
    "walk": lambda x: circuitlp.walk(MODEL, x, [0, 0, 0]).start,
    "exact walk": lambda x: [*circuitlp.walk(MODEL, [0, 0, 0], x, exact=True).points()][-1],
    "decompose": lambda x: [*circuitlp.decompose(MODEL, x).points()][-1],
    "cost": lambda x: Model(x, column_names="abc").cost,
    "replace": lambda x: MODEL.replace(column_lower=x).column_lower,
}


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_names_decide_wherever_a_vector_is_taken(use):
    wanted = list(use([1, 2, 3]))
    assert wanted != list(use([3, 1, 2]))
    for given in (POINT, POINT.to_frame("plan"), POINT.to_frame().T, Series([1, 2, 3])):
        assert list(use(given)) == wanted


def test_circuits_by_name():
    assert circuitlp.is_circuit(MODEL, Series({"b": -1, "a": 2, "c": 0}))
    assert not circuitlp.is_circuit(MODEL, Series({"a": -1, "b": 4, "c": 0}))
    at = Series({"c": 9, "a": 0, "b": 0})
    found = circuitlp.enumerate_circuits(MODEL, at)
    assert list(found) == list(circuitlp.enumerate_circuits(MODEL, [0, 0, 9]))


def test_only_a_point_may_leave_names_out():
    assert read(Series({"c": 3, "a": 1})) == [1, 0, 3]
    assert read(DataFrame({"b": [2]})) == read(DataFrame({"plan": {"b": 2}})) == [0, 2, 0]
    with pytest.raises(ValueError, match="cost has no label for the column 'b'"):
        MODEL.replace(cost=Series({"c": 3, "a": 1}))


@pytest.mark.parametrize(
    ("index", "names", "cause"),
    [
        (["a", "b", "C"], "abc", "partly match .* 'C' is not"),
        (["a", "b", None], "abc", "partly match"),
        (["a", "b", "a"], "abc", "the label 'a' twice"),
        (["x2", "x1", "y"], None, "partly match .* 'y' is not"),
        ([2, 0, 1], "123", "partly match .* 0 is not"),
        ([1, "1", 2], "123", "the label '1' twice"),
    ],
)
def test_labels_that_partly_match_are_refused(index, names, cause):
    with pytest.raises(ValueError, match=cause):
        read(Series([1, 2, 3], index), names)


@pytest.mark.parametrize(
    ("index", "names"),
    [
        ([0, 1, 2], "123"),
        ([1, 2, 3], "abc"),
        ([0, 4, 9], "abc"),
        ([0, 4, 9], None),
        (["x0", "x1", "x2"], None),
    ],
)
def test_an_index_in_order_keeps_its_meaning(index, names):
    assert read(Series([1, 2, 3], index), names) == [1, 2, 3]


@pytest.mark.parametrize(
    ("index", "names"),
    [
        ([2, 0, 1], "abc"),
        ([9, 0, 4], None),
        ([0, 1, 0], "abc"),
        (["C", "A", "B"], "abc"),
        (["c", "a", "b"], None),
        ([0, 1, 2], "201"),
    ],
)
def test_doubtful_labels_are_read_by_position_with_a_warning(index, names):
    with pytest.warns(UserWarning, match="plan .*read by position") as caught:
        assert read(Series([1, 2, 3], index), names) == [1, 2, 3]
    assert [warning.filename for warning in caught] == [__file__]


def test_names_that_look_like_numbers():
    table = read_csv(io.StringIO("name,value\n30,3\n007,1\n2,2\n"), index_col="name")
    assert read(table, ["007", "2", "30"]) == [1, 2, 3]
    assert read(Series([3, 1, 2], [3.0, 1.0, 2.0]), "123") == [1, 2, 3]
    assert read(Series([3, 1, 2], [2, 0, 1]), "012") == [1, 2, 3]
    assert read(Series([3, 1, 2], MultiIndex.from_arrays([list("cab")]))) == [1, 2, 3]


def test_a_model_is_built_by_its_names():
    upper = {"column_upper": POINT + 6, "row_upper": Series({"q": 200, "p": 100})}
    assert Model(-POINT, TABLE, **upper, **NAMES) == MODEL
    assert MODEL.replace(matrix=TABLE, **upper) == MODEL
    assert MODEL.replace(column_names=iter("cab"), cost=POINT).cost.tolist() == [3, 1, 2]
    with pytest.raises(ValueError, match="transposed"):
        Model(-POINT, TABLE.T, **NAMES)


def test_fractions_follow_their_labels():
    cost = Series({"b": Fraction(1, 7), "a": Fraction(1, 3)})
    model = Model(cost, column_lower=[1, 0], column_names="ab")
    assert circuitlp.solve(model, exact=True).exact_objective == Fraction(1, 3)


def test_a_model_without_names_remembers_its_labels():
    assert read(Series({"x3": 3, "x1": 1, "x2": 2}), None) == [1, 2, 3]
    model = Model(-POINT.sort_index(), TABLE, row_upper=Series({"p": 100, "q": 200}))
    assert model == Model([-1, -2, -3], MATRIX[::-1], row_upper=[200, 100])
    solver = Solver(model)
    solver.add_columns(Series({"d": 1}))
    solver.remove_columns([3])
    polyhedron = Model.from_polyhedron(None, None, TABLE, [200, 100], POINT.sort_index())
    assert polyhedron.matrix.toarray().tolist() == MATRIX[::-1]
    for kept in (pickle.loads(pickle.dumps(model)), model.replace(offset=1), solver.model):
        assert read(POINT, kept) == read(POINT, polyhedron) == [1, 2, 3]


def test_labels_that_are_the_made_up_names_in_another_order():
    data = Series({"x3": 1, "x1": 2, "x2": 3})
    assert read(data, Model(data)) == [1, 2, 3]
    with pytest.warns(UserWarning, match="column_names"):
        assert read(data.sort_index(), Model(data)) == [2, 3, 1]


def test_the_edits_of_a_solver():
    ours, plain = Solver(MODEL), Solver(MODEL)
    ours.set_cost(POINT)
    plain.set_cost([1, 2, 3])
    ours.set_column_bounds(-POINT, POINT)
    plain.set_column_bounds([-1, -2, -3], [1, 2, 3])
    ours.set_row_bounds(None, Series({"q": 2, "p": 1}))
    plain.set_row_bounds(None, [1, 2])
    ours.add_rows(TABLE.rename(index=str.upper), upper=Series({"Q": 6, "P": 5}), names="PQ")
    plain.add_rows(MATRIX, upper=[5, 6], names="PQ")
    new = DataFrame({"e": [8, 7, 6, 5], "d": [4, 3, 2, 1]}, list("QPqp"))
    ours.add_columns(Series({"e": 2, "d": 1}), new, upper=Series({"e": 4, "d": 3}), names="de")
    plain.add_columns([1, 2], [[1, 5], [2, 6], [3, 7], [4, 8]], upper=[3, 4], names="de")
    assert ours.model == plain.model
    with pytest.raises(ValueError, match="mask"):
        ours.remove_rows(Series([False, True]))


def test_a_table_of_plans_has_one_in_each_row():
    assert [curve.plan.tolist() for curve in solve_many(MODEL, plans=TABLE)] == MATRIX[::-1]
    square = DataFrame(np.eye(3), list("cab"))
    assert ["each row" in str(error) for error in solve_many(MODEL, plans=square)] == [True] * 3


def test_linprog_reads_by_position_as_scipy_does():
    assert circuitlp.linprog(-POINT, TABLE, Series({"q": 4, "p": 9})).x.tolist() == pytest.approx(
        circuitlp.linprog([-3, -1, -2], TABLE.to_numpy(), [4, 9]).x
    )
    with pytest.warns(UserWarning, match="c and A_ub are read by position"):
        circuitlp.linprog(POINT.sort_index(), TABLE, [4, 9])


def test_pandas_is_not_imported():
    code = "import sys, circuitlp as c; c.solve(c.Model([1]), start=[1]); print(*sys.modules)"
    assert "pandas" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()
