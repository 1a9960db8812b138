"""What the plots draw."""

import numpy as np
import pytest
from circuitlp import Model, Solver, frontier, plot, read_model, walk
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from support import EXAMPLES

POLYGON = read_model(EXAMPLES / "polygon.mps")
CORNERS = {(0, 0), (6, 0), (7, 2), (5, 4), (2, 5), (0, 4)}


def corners(ax):
    return {tuple(corner) for corner in ax.patches[0].get_xy().round(9)}


def test_the_path_lies_in_the_region():
    steps = list(Solver(POLYGON, start=[1, 1]).steps())
    ax = plot.path(POLYGON, steps, ax=Figure().subplots())
    assert_allclose(ax.lines[0].get_xydata(), [[1, 1], *(step.x for step in steps)])
    assert corners(ax) == CORNERS
    turned = plot.path(POLYGON, steps, ("y", "x"), ax=Figure().subplots())
    assert (corners(turned), turned.get_xlabel()) == ({(y, x) for x, y in CORNERS}, "y")
    with pytest.raises(ValueError, match=r"^columns"):
        plot.path(POLYGON, steps, ("x", "z"))


def test_regions_with_no_end_or_no_point():
    assert (0, 0) in corners(plot.path(Model([1, 1]), [], ax=Figure().subplots()))
    assert not plot.path(POLYGON.replace(column_lower=9), [], ax=Figure().subplots()).patches


def test_the_objective_of_a_solve_and_of_a_walk():
    for steps in (Solver(POLYGON, start=[0, 0]).steps(), walk(POLYGON, [0, 0], [5, 4], exact=True)):
        values = plot.objective(POLYGON, steps, ax=Figure().subplots()).lines[0].get_ydata()
        assert_allclose(values[[0, -1]], [0, -22], atol=1e-12)
        assert (np.diff(values) < 0).all()


def test_a_frontier_is_drawn_through_its_corners():
    curve = frontier(Model([-2, -1], column_upper=1), [0, 0])
    assert plot.frontier(curve).lines[0].get_xydata().tolist() == [[0, 0], [1, -2], [2, -3]]


def test_walks_of_plain_points_share_one_picture():
    quadrant, ax = Model([1, 1]), Figure().subplots()
    plot.path(quadrant, [[1, 1], {"x1": 2}], ax=ax, label="near")
    plot.path(quadrant, np.array([[1, 1], [9, 9]]), ax=ax, label="_far")
    labels = [text.get_text().strip() for text in ax.get_legend().get_texts()]
    assert sorted(labels) == ["_far", "end", "near", "start"]
    assert ax.lines[0].get_xydata().tolist() == [[1, 1], [2, 0]]
    assert len(ax.patches) == 1 and max(corners(ax)) > (9, 9)

    ax = plot.objective(quadrant, [(1, 1), (0, 0.5)], ax=Figure().subplots(), label="mine")
    assert ax.lines[0].get_ydata().tolist() == [2, 0.5]
    assert ax.get_legend().get_texts()[0].get_text() == "mine"
    with pytest.raises(ValueError, match=r"^steps\[1\] must have 2 entries"):
        plot.objective(quadrant, [(1, 1), (1, 2, 3)], ax=ax)
