"""Building, reading, writing and pickling."""

import copy
import dataclasses
import gc
import pickle
from fractions import Fraction
from pathlib import Path

import circuitlp
import numpy as np
import pytest
import scipy.sparse
from circuitlp import Model, read_model, solve, write_model
from numpy.testing import assert_allclose, assert_equal
from support import EXAMPLES

PICKLE = Path(__file__).parents[1] / "released" / "stored" / "format1.pickle"


def test_a_built_model_is_the_one_in_the_file():
    built = Model(
        [-2, -3],
        [[-1, 2], [1, 3], [1, 1], [2, -1]],
        row_upper=[8, 17, 9, 12],
        name="polygon",
        column_names="xy",
        row_names=["left", "top", "corner", "right"],
    )
    assert built == read_model(EXAMPLES / "polygon.mps")
    assert built != built.replace(offset=1)
    assert (built.rows, built.columns, built.sense) == (4, 2, "minimize")
    assert built.matrix.toarray().tolist() == [[-1, 2], [1, 3], [1, 1], [2, -1]]
    assert repr(built) == "<circuitlp.Model 'polygon': minimize, 4 rows, 2 columns, 8 nonzeros>"


def test_bounds_may_be_one_number_or_none():
    model = Model([1, 1], np.eye(2), row_lower=2, column_lower=[None, 1], column_upper=None)
    assert_equal(model.row_lower, [2, 2])
    assert_equal(model.column_lower, [-np.inf, 1])
    assert_equal(np.hstack((model.row_upper, model.column_upper)), np.inf)
    assert (model.column_names, model.row_names) == (("x1", "x2"), ("r1", "r2"))
    assert solve(Model([])).objective == 0


def test_from_polyhedron():
    model = Model.from_polyhedron([[1, 1]], [4], scipy.sparse.eye(2), [3, 2], [-1, 0])
    assert_equal(model.row_lower, [4, -np.inf, -np.inf])
    assert_equal(model.column_lower, -np.inf)
    assert_allclose(solve(model).x, [3, 1])
    assert solve(Model.from_polyhedron(None, None, [[1]], [2], [-1])).objective == -2
    with pytest.raises(ValueError, match=r"^d must have 1 entries"):
        Model.from_polyhedron(None, None, [[1]], [2, 3], [-1])


def test_a_model_never_changes():
    cost = np.array([1.0, 2.0])
    model = Model(cost, [[1, 1]], row_lower=1)
    cost[0] = 9
    model.matrix.data[:] = 9
    with pytest.raises(ValueError, match="read-only"):
        model.cost[0] = 9
    other = model.replace(cost=[3, 2], matrix=[[1, 2]])
    assert (solve(model).objective, solve(other).objective) == (1, 1)
    assert_allclose(solve(other).x, [0, 0.5])
    view = model.cost
    del model
    gc.collect()
    assert_equal(view, [1, 2])


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        ("cost", [1, np.inf]),
        ("matrix", [[1, np.nan]]),
        ("matrix", [[1, 2, 3]]),
        ("row_lower", [1, 2]),
        ("row_upper", np.nan),
        ("column_lower", np.inf),
        ("column_upper", [0, -np.inf]),
        ("offset", np.nan),
        ("sense", "max"),
        ("name", 3),
        ("column_names", ["a"]),
        ("row_names", [1]),
    ],
    ids=str,
)
def test_a_bad_argument_is_named(argument, value):
    good = {"cost": [1, 2], "matrix": [[1, 1]]}
    with pytest.raises(ValueError, match=rf"^{argument}\b"):
        Model(**good | {argument: value})
    with pytest.raises(ValueError, match=rf"^{argument}\b"):
        Model(**good).replace(**{argument: value})


def test_files(tmp_path):
    model = read_model(EXAMPLES / "bakery.mps")
    write_model(tmp_path / "copy.mps.gz", model)
    assert solve(read_model(tmp_path / "copy.mps.gz")).objective == pytest.approx(
        solve(model).objective
    )
    with pytest.warns(UserWarning, match="name"):
        write_model(tmp_path / "odd.lp", Model([1], column_names=["a b"]))
    with pytest.raises(OSError, match="cannot write"):
        write_model(tmp_path / "absent" / "copy.mps", model)
    with pytest.raises(FileNotFoundError):
        read_model(tmp_path / "absent.mps")
    (tmp_path / "bad.mps").write_text("NAME\nROWS\n N cost\nCOLUMNS\n x typo 1\nENDATA\n")
    with pytest.raises(ValueError, match=r"bad\.mps:5: .*typo"):
        read_model(tmp_path / "bad.mps")


def test_any_name_survives():
    model = Model([1, 2], column_names=["größe", "\udce9"])
    assert pickle.loads(pickle.dumps(model)).column_names == ("größe", "\udce9")
    with pytest.raises(ValueError, match="two columns are named größe"):
        model.replace(column_names=["größe"] * 2)


def test_generate():
    model = circuitlp.generate("assignment", 4, seed=2)
    assert (model.rows, model.columns) == (8, 16)
    assert (
        model == circuitlp.generate("assignment", 4, seed=2) != circuitlp.generate("assignment", 4)
    )
    with pytest.raises(ValueError, match="sudoku"):
        circuitlp.generate("sudoku")
    with pytest.raises(ValueError, match=r"^seed"):
        circuitlp.generate("assignment", seed=-1)


def pickled_things():
    """What format1.pickle holds."""
    model = Model([Fraction(1, 3), 1], [[1, 2]], row_lower=1, column_upper=1, column_names="ab")
    steps = []
    result = solve(model, start=[1, 1], exact=True, callback=steps.append)
    walk = circuitlp.walk(model, [1, 1], [0, 0.5], exact=True)
    return model, result, steps[0], walk, circuitlp.enumerate_circuits(model, [1, 1])


def test_pickles_and_copies_lose_nothing():
    things = pickled_things()
    for model, *records in (pickle.loads(pickle.dumps(things)), copy.deepcopy(things)):
        assert model == things[0]
        for record, original in zip(records, things[1:], strict=True):
            assert_equal(dataclasses.asdict(record), dataclasses.asdict(original))


def test_a_pickle_of_format_1_stays_readable():
    stored = pickle.loads(PICKLE.read_bytes())
    model, result, step, walk, circuits = stored
    assert model == pickled_things()[0]
    assert (result.status, result.exact_objective) == ("optimal", Fraction(1, 3))
    assert_allclose(result.x, [1, 0], atol=1e-12)
    assert step.number == 1
    assert [*walk.points()][-1].tolist() == [0, Fraction(1, 2)]
    assert sorted(circuits) == [(-1, 0), (0, -1)]
    for record in stored[1:]:
        assert vars(record).keys() == {field.name for field in dataclasses.fields(record)}


def test_a_later_format_is_refused(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr("circuitlp._pickling.FORMAT", 2)
        pickles = [pickle.dumps(thing) for thing in (Model([1]), solve(Model([1])))]
    for data in pickles:
        with pytest.raises(pickle.UnpicklingError, match="format 2"):
            pickle.loads(data)
