"""A bound of size 1e30 or more is infinite in code, as it is in a file."""

import math
import sys

import circuitlp
import pytest

pytestmark = pytest.mark.parametrize("huge", [1e30, sys.float_info.max, 10**30 + 1])


def test_a_model_has_no_huge_bound(huge):
    model = circuitlp.Model(
        [1, 1],
        [[1, -1]],
        row_lower=-huge,
        row_upper=huge,
        column_lower=-huge,
        column_upper=[huge, 9e29],
    )
    plain = circuitlp.Model([1, 1], [[1, -1]], column_lower=None, column_upper=[None, 9e29])
    assert model == plain
    result = circuitlp.solve(model, exact=True)
    assert (result.status, result.warnings) == ("unbounded", ())
    assert circuitlp.Model.from_polyhedron(None, None, [[1]], [huge], [1]).row_upper[0] == math.inf


def test_each_edit_opens_a_huge_bound(huge):
    for edit in (
        lambda solver: solver.update(row_upper={0: huge}),
        lambda solver: solver.update(row_lower={0: -huge}, column_lower={0: -huge}, cost={0: 1}),
        lambda solver: solver.set_row_bounds(0, huge),
        lambda solver: solver.add_columns([-1], upper=huge),
        lambda solver: (solver.add_rows([[1]], upper=huge), solver.remove_rows([0])),
        lambda solver: (solver.set_column_bounds(0, huge), solver.remove_rows([0])),
    ):
        solver = circuitlp.Solver(circuitlp.Model([-1], [[1]], row_lower=0, row_upper=4))
        assert solver.solve().objective == -4
        edit(solver)
        assert solver.solve().status == "unbounded"


def test_a_huge_bound_on_the_wrong_side_is_refused(huge):
    with pytest.raises(ValueError, match=r"lower bound of column x1 is .*counts as infinite"):
        circuitlp.Model([1], column_lower=huge)
    solver = circuitlp.Solver(circuitlp.Model([1], [[1]], row_upper=4))
    with pytest.raises(ValueError, match=r"row_upper\[0\] is .*counts as infinite"):
        solver.update(row_upper={0: -huge})
    assert solver.model.row_upper[0] == 4
