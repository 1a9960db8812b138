"""Circuits, with exact values as Python integers and Fractions."""

import warnings
from decimal import Decimal
from fractions import Fraction

import circuitlp
import numpy as np
import pytest
import scipy.sparse
from circuitlp import Model, decompose, enumerate_circuits, is_circuit, read_model, solve, walk
from numpy.testing import assert_allclose
from support import EXAMPLES

POLYGON = read_model(EXAMPLES / "polygon.mps").replace(cost=[-3, -2])
# In the plane, the circuits are the directions of the edges.
EDGES = {(0, 1), (1, 0), (2, 1), (3, -1), (1, -1), (1, 2)}
BIG = 2**80 + 1


def test_an_exact_solve():
    steps = []
    result = solve(POLYGON.replace(offset=0.1), start=[1, 1], exact=True, callback=steps.append)
    assert result.exact_objective == Fraction(-249, 10)
    assert steps[0].circuit == (2, 1)
    assert {type(entry) for entry in steps[0].circuit} == {int}
    assert circuitlp.steepest_direction(POLYGON, [1, 1], exact=True).circuit == (2, 1)


@pytest.mark.parametrize("number", [Fraction(1, 3), Decimal("0.1234567890123456789"), 2**53 + 1])
def test_exact_numbers_go_in_exactly(number):
    exact = Fraction(number)
    models = [
        Model([0.5, number], column_lower=[0, 1]),
        Model([0, 1], column_lower=number),
        Model([0], offset=number),
        Model([0, 1], [[0, 0], [0, 1]], row_lower=[None, number]).replace(name="kept"),
        Model([0, 1], [[-number, 1]], row_lower=0, column_lower=[1, 0]),
        Model.from_polyhedron([[1, 0]], [1], [[number, -1]], [0], [0, 1]),
        Model.from_polyhedron([[1, 0]], [1], [[0, -1]], [-number], [0, 1]),
        Model.from_polyhedron([[1]], [number], None, None, [1]),
    ]
    assert [solve(model, exact=True).exact_objective for model in models] == [exact] * len(models)
    assert solve(models[0].replace(cost=[1, 2]), exact=True).exact_objective == 2


def test_a_file_read_for_exact_work_keeps_its_digits(tmp_path):
    (tmp_path / "long.lp").write_text("min\n x\nst\n x >= 0.12345678901234567890123\nend\n")
    result = solve(read_model(tmp_path / "long.lp", exact=True), exact=True)
    assert result.exact_objective == Fraction("0.12345678901234567890123")


def test_enumeration():
    circuits = enumerate_circuits(POLYGON)
    assert (len(circuits), set(circuits), circuits.steepness) == (6, EDGES, None)
    assert circuits[-1] == circuits[5:][0] == [*circuits][5]
    with pytest.raises(IndexError):
        circuits[6]
    at_origin = enumerate_circuits(POLYGON, {})
    assert set(at_origin) == {(0, 1), (1, 0), (2, 1), (1, 2)}
    assert (at_origin[0], at_origin.steepness[0]) == ((2, 1), pytest.approx(-4 / 7))
    assert at_origin.step_bound >= solve(POLYGON).steps
    with pytest.raises(circuitlp.LimitError):
        enumerate_circuits(POLYGON, max_circuits=5)
    with pytest.raises(ValueError, match="line"):
        enumerate_circuits(Model([1], column_lower=None))


def test_integers_of_any_size():
    line = {"row_lower": 0, "row_upper": 0}
    assert [*enumerate_circuits(Model([0, 0], [[BIG, -(3**50)]], **line))] == [(3**50, BIG)]
    sparse = scipy.sparse.csr_array(np.array([[2**62 + 1, -2]]))
    assert [*enumerate_circuits(Model([0, 0], sparse, **line))] == [(2, 2**62 + 1)]
    # Each column is 10**300 times the one before, which takes int() past its limit of digits.
    chain = Model([0] * 17, 1e300 * np.eye(16, 17) - np.eye(16, 17, 1), **line)
    (circuit,) = enumerate_circuits(chain)
    assert circuit[-1] == 10**4800
    assert is_circuit(chain, circuit)


def test_is_circuit():
    assert is_circuit(POLYGON, [2 * BIG, BIG])
    assert not is_circuit(POLYGON, [2 * BIG + 1, BIG])
    assert is_circuit(POLYGON, {"x": Fraction(1, 7), "y": Fraction(2, 7)})
    assert is_circuit(POLYGON, np.array([1, -1 / 3]))
    assert not is_circuit(POLYGON, np.array([5, 1]))
    with pytest.raises(ValueError, match=r"^vector"):
        is_circuit(POLYGON, [1])


def test_a_walk_is_feasible_and_arrives():
    points = np.array([*walk(POLYGON, [0, 0], {"x": 5, "y": 4}).points()])
    assert_allclose(points[[0, -1]], [[0, 0], [5, 4]])
    assert len(points) == 3
    assert (POLYGON.matrix @ points[1] <= POLYGON.row_upper + 1e-12).all()
    with pytest.raises(ValueError, match="infeasible"):
        walk(POLYGON, [0, 0], [9, 9])
    with pytest.raises(ValueError, match=r"^end must have 2"):
        walk(POLYGON, [0, 0], [9])


def test_an_exact_walk():
    exact = walk(POLYGON, [0.1, 0], [5, 4], exact=True)
    points = [point.tolist() for point in exact.points()]
    assert (points[0], points[-1]) == ([Fraction(1, 10), 0], [5, 4])
    assert {type(value) for point in points for value in point} == {Fraction}
    assert {term.circuit for term in exact.terms} <= EDGES


def test_points_may_hold_fractions():
    on_edge = [Fraction(1, 3), Fraction(25, 6)]  # -x + 2y = 8
    *_, end = walk(POLYGON, np.zeros(2), on_edge, exact=True).points()
    assert end.tolist() == on_edge
    *_, end = decompose(POLYGON, [0.1, Fraction(1, 7)], exact=True).points()
    assert end.tolist() == [Fraction(1, 10), Fraction(1, 7)]
    assert {(2, 1), (-2, -1), (0, 1)} & {*enumerate_circuits(POLYGON, on_edge)} == {
        (2, 1),
        (-2, -1),
    }


def test_decompose():
    terms = decompose(POLYGON, [5, 4], exact=True).terms
    assert {(term.multiple, term.circuit) for term in terms} == {(2, (2, 1)), (1, (1, 2))}
    terms = decompose(POLYGON, [5, 4]).terms
    assert_allclose(sum(term.length * term.direction for term in terms), [5, 4])
    assert terms[0].circuit is terms[0].multiple is None
    with pytest.raises(circuitlp.LimitError):
        decompose(POLYGON, [5, 4], time_limit=0)


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
@pytest.mark.parametrize("number", [Fraction(1, 3), Decimal("0.1234567890123456789"), 2**53 + 1])
def test_a_written_model_tells_of_rounding(tmp_path, name, number):
    half = circuitlp.Model([Fraction(1, 2)], [[Decimal("0.1")]], row_upper=3)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        circuitlp.write_model(tmp_path / name, half)
    for change in ({"cost": [number]}, {"matrix": [[number]]}, {"row_upper": number}):
        with pytest.warns(UserWarning, match=f"1 exact number is rounded: .{Fraction(number)}"):
            circuitlp.write_model(tmp_path / name, half.replace(**change))
