"""Walks in the balanced norm, and with a user's own weights."""

import copy
import json
import math

import circuitlp as package
import pytest
from support import EXAMPLES, shared_problems, shared_tool
from test_netlib import SAMPLE, assert_optimum
from test_row_weight import CORNER

BAKERY = EXAMPLES / "bakery.mps"
MODEL = package.Model([-3, -2], [[4, 1]], row_upper=4, column_names="xy", row_names=["room"])


@pytest.fixture
def corner(tmp_path):
    (tmp_path / "corner.lp").write_text(CORNER)
    return tmp_path / "corner.lp"


@pytest.mark.parametrize("flags", ["", "--exact", "--method hybrid", "--oracle dual"])
def test_a_file_decides_the_first_step(circuitlp, tmp_path, corner, flags):
    (tmp_path / "weights.txt").write_text("y 9\nroom 0.5\n")
    result = circuitlp.solve(
        corner, "--weights", "weights.txt", "--row-weight", 0.5, *flags.split()
    )
    assert (result["column_weights"], result["row_weights"]) == ({"x": 1, "y": 9}, {"room": 0.25})
    first = circuitlp.trace()[1]
    assert (first["direction"], first["steepness"]) == ({"x": 0.5}, -1.5)
    circuitlp.verify(corner)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x 0", "weights.txt: the weight of column x is 0, but must be positive"),
        ("room -2", "weights.txt: the weight of row room is -2, but must be positive"),
        ("z 1", "no column"),
    ],
)
def test_a_bad_file_is_refused(circuitlp, tmp_path, corner, text, cause):
    (tmp_path / "weights.txt").write_text(text)
    assert cause in circuitlp("solve", corner, "--weights", "weights.txt", status=1).stderr


def test_a_misuse_of_the_flag_is_refused(circuitlp):
    assert (
        "not paper, balanced or a file"
        in circuitlp("solve", BAKERY, "--weights=even", status=1).stderr
    )
    done = circuitlp("solve", BAKERY, "--weights=balanced", "--method=simplex", status=2)
    assert "--weights does not apply" in done.stderr


@pytest.mark.parametrize("share", [1, 0.5])
@pytest.mark.parametrize(("model", "expected"), shared_problems("netlib")[::16])
def test_each_step_has_its_share_in_the_balanced_norm(circuitlp, tmp_path, model, expected, share):
    assert_optimum(circuitlp.solve(model, "--steepness", share, "--weights", "balanced"), expected)
    files = tmp_path / "result.json", tmp_path / "trace.jsonl"
    assert shared_tool("check_walk").check(model, *files, sample=SAMPLE, share=share) == []
    circuitlp.verify(model)


def test_verify_holds_the_trace_to_the_weights_of_the_result(circuitlp, tmp_path):
    result = circuitlp.solve(BAKERY, "--weights", "balanced", "--exact", "--report", "page.html")
    assert "is balanced" in (tmp_path / "page.html").read_text()
    circuitlp.verify(BAKERY)
    doubled = {name: 2 * weight for name, weight in result["column_weights"].items()}
    for weights, cause in ((doubled, "of norm"), ({}, "make no norm")):
        (tmp_path / "result.json").write_text(json.dumps(result | {"column_weights": weights}))
        done = circuitlp.verify(BAKERY, status=1)
        assert cause in done.stdout + done.stderr


def test_bench_has_the_balanced_walk(circuitlp, tmp_path):
    circuitlp("bench", BAKERY, "--variants", "parametric,balanced", "--csv", "runs.csv")
    lines = (tmp_path / "runs.csv").read_text().splitlines()
    assert any("balanced" in line and "optimal" in line for line in lines)


def test_python_takes_each_form(tmp_path):
    (path := tmp_path / "weights.txt").write_text("y 9")
    for weights in ({"y": 9}, [None, 9], [math.nan, 9, 1], path, str(path)):
        result = package.solve(MODEL, weights=weights)
        assert (result.by_name("column_weights"), *result.row_weights) == ({"x": 1, "y": 9}, 1)
        assert package.steepest_direction(
            MODEL, [0, 0], weights=weights
        ).steepness == pytest.approx(-0.6)
    assert package.solve(MODEL).column_weights is None
    assert package.solve_many([MODEL], weights="balanced")[0].column_weights.min() > 0
    for weights, cause in (({"x": 0}, "column x is 0"), ("even", "not 'even'"), ([1], "2 entries")):
        with pytest.raises(ValueError, match=cause):
            package.solve(MODEL, weights=weights)


def test_a_ray_is_measured_by_the_weights():
    move = package.steepest_direction(package.Model([-1]), [0], weights=[4])
    assert (move.direction[0], move.steepness, move.length) == (0.25, -0.25, math.inf)


def test_a_weight_counts_where_there_is_no_bound():
    model = package.Model([-1], [[2]], column_upper=1)
    assert package.steepest_direction(model, [0], weights={"r1": 3}).steepness == -1 / 8
    assert "row r1 has a weight but no bound" in package.solve(model, weights={"r1": 3}).warnings[0]


def test_a_solvers_weights_follow_its_edits():
    solver = package.Solver(MODEL, weights={"x": 5, "y": 9, "room": 3})
    solver.add_columns([1], names=["z"])
    solver.remove_columns(["x"])
    solver.set_options(ranging=True)
    for twin in (copy.copy(solver), solver):
        result = twin.solve()
        assert (result.by_name("column_weights"), *result.row_weights) == ({"y": 9, "z": 1}, 3)
