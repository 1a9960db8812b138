"""A model remembers its integer columns, and each answer says that they were relaxed."""

import copy
import pickle
import warnings

import circuitlp
import highspy
import pandas as pd
import pytest

MARKS = [True, False, True, True, True]


def depots():
    """The integer columns have each kind of bounds."""
    return circuitlp.Model(
        [-3, -1, 1, 1, -1],
        [[2, 1, 0, 0, 0], [0, 0, 2, 0, 0], [0, 0, 0, 2, 0], [0, 0, 0, 0, 2]],
        row_lower=[None, -5, -9, None],
        row_upper=[7, None, None, 11],
        column_lower=[0, 0, None, None, 2],
        column_upper=[None, None, None, 4, None],
        column_names=["a", "b", "c", "d", "e"],
        row_names=["p", "q", "r", "s"],
        integer=MARKS,
    )


def relaxations(result):
    return [warning for warning in result.warnings if "LP relaxation" in warning]


def test_each_answer_warns_once():
    model = depots()
    closed = model.replace(column_lower=9, column_upper=None)
    crossed = model.replace(column_lower=9)
    solver = circuitlp.Solver(model, method="hybrid")
    answers = [solver.solve(), solver.solve(), copy.copy(solver).solve(), solver.stop()]
    for each in (model, closed, crossed):
        answers += [circuitlp.solve(each, method=m) for m in ("steepest", "hybrid", "simplex")]
        answers += [circuitlp.solve(each, exact=True), circuitlp.solve(each, max_steps=0)]
        answers += [circuitlp.frontier(each, {}), circuitlp.conflict(each)]
        answers += [*circuitlp.solve_many([each]), *circuitlp.solve_many(each, plans=[{}])]
    assert [len(relaxations(answer)) for answer in answers] == [1] * len(answers)
    assert answers[0].objective == pytest.approx(-23)
    assert "4 integer columns" in answers[0].warnings[0]
    assert not circuitlp.solve(model.replace(integer=None)).warnings


def test_the_marks_follow_their_columns():
    model = depots()
    for twin in (pickle.loads(pickle.dumps(model)), model.replace(cost=[0] * 5)):
        assert twin.integer.tolist() == MARKS
    by_name = pd.Series({"e": 0, "d": 0, "c": 0, "b": 1, "a": 0})
    assert model.replace(integer=by_name).integer.tolist() == [not mark for mark in MARKS]
    assert model.replace(integer=True).integer.all()

    solver = circuitlp.Solver(model)
    solver.add_columns([1])
    solver.add_rows([[1] * 6], upper=99)
    solver.remove_columns(["a", "c"])
    solver.update(cost={"b": 2})
    assert solver.model.integer.tolist() == [False, True, True, False]
    solver.remove_columns(["d", "e"])
    assert not relaxations(solver.solve())

    system = circuitlp.conflict(model.replace(column_lower=[4, 0, 0, 0, 0])).model
    assert (system.column_names, system.integer.tolist()) == (("a", "b"), [True, False])


@pytest.mark.parametrize(
    ("marks", "message"),
    [([1, 0], "integer must have 5 entries"), ([0, 2, 0, 0, 0], r"integer\[1\] must be True or")],
)
def test_bad_marks_are_refused(marks, message):
    with pytest.raises(ValueError, match=message):
        depots().replace(integer=marks)


@pytest.mark.parametrize("name", ["depots.mps", "depots.lp"])
@pytest.mark.parametrize(("keep", "optimum"), [(False, -23), (True, -21)])
def test_integers_are_written_on_request(tmp_path, name, keep, optimum):
    model = depots()
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        circuitlp.write_model(tmp_path / name, model, keep_integers=keep)
        back = circuitlp.read_model(tmp_path / name)
    (warning,) = said
    assert f"4 integer columns are {'read' if keep else 'written'} as" in str(warning.message)
    assert back == model
    assert back.integer.tolist() == [keep and mark for mark in MARKS]

    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(tmp_path / name)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(optimum)
