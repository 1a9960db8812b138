"""Frontiers, conflicts, ranging and edits, and how records show themselves."""

import pickle
from concurrent.futures import ProcessPoolExecutor

import circuitlp
import highspy
import numpy as np
import pandas as pd
import pytest
from support import EXAMPLES, shared_problems

WORKSHOP = circuitlp.read_model(EXAMPLES / "workshop.lp")
PLAN = {"mugs": 200, "bowls": 80, "plates": 170, "vases": 20, "teapots": 30}
NETLIB = shared_problems("netlib")


def test_at_gives_the_plan_of_any_budget():
    curve = pickle.loads(pickle.dumps(circuitlp.frontier(WORKSHOP, PLAN)))
    assert curve.corners[0] == pytest.approx((44, 11226))
    for budget in (*curve.changes, 50, 123.4, 1e6):
        best, x = circuitlp.frontier(WORKSHOP, PLAN, budget=budget), curve.at(budget)
        assert WORKSHOP.cost @ x == pytest.approx(best.objective)
        assert abs(x - curve.plan).sum() <= budget + 1e-9
    with pytest.raises(ValueError, match="the least is 44"):
        curve.at(43)


def test_a_column_without_a_weight_is_free_to_change():
    curve = circuitlp.frontier(WORKSHOP, PLAN, weights={"vases": 1}, budget=0)
    assert curve.by_name()["vases"] == 20
    for weights in ({"vases": -1}, {"vases": np.nan}, {"cups": 1}, "rows"):
        with pytest.raises(ValueError, match="weight"):
            circuitlp.frontier(WORKSHOP, PLAN, weights=weights)


@pytest.mark.parametrize("form", [dict, pd.Series, lambda named: [0, 0, 0, 0, named["co2"]]])
def test_a_weight_on_one_row_gives_cost_against_that_row(form):
    power = circuitlp.read_model(EXAMPLES / "power.lp")
    curve = circuitlp.frontier(power, {}, weights=form({"co2": 1}))
    assert curve.changes == pytest.approx([12, 24, 64, 100])
    assert curve.objectives == pytest.approx([6250, 5500, 3500, 2000])
    assert curve.at(44) == pytest.approx([20, 60, 20])


def test_rises_and_falls_count_differently():
    down = {"mugs": 9, "bowls": 9, "plates": 9, "vases": 3, "kiln": 2}
    (curve,) = circuitlp.solve_many(WORKSHOP, plans=[PLAN], weights_down=down)
    assert curve.changes[0] == pytest.approx(2 * 54 + 3 * 16)
    with pytest.raises(ValueError, match="downward weight of row kiln is -1"):
        circuitlp.frontier(WORKSHOP, PLAN, weights_down={"kiln": -1})


def test_a_name_that_a_column_and_a_row_share(tmp_path):
    (tmp_path / "m.lp").write_text("max\n x\nst\n x: 3 x <= 6\nend\n")
    model = circuitlp.read_model(tmp_path / "m.lp")
    with pytest.warns(UserWarning, match="both a column and a row"):
        assert circuitlp.frontier(model, {}, weights={"x": 1}).changes[-1] == pytest.approx(2)
    both = circuitlp.frontier(model, {}, weights={"column:x": 1, "row:x": 10})
    assert both.changes[-1] == pytest.approx(62)


@pytest.mark.parametrize("form", [dict, pd.Series])
def test_a_plan_names_lost_columns_only_on_request(form):
    old = form({"jugs": 12} | PLAN)
    with pytest.raises(ValueError, match="jugs"):
        circuitlp.frontier(WORKSHOP, old)
    with pytest.warns(UserWarning, match="jugs"):
        curve = circuitlp.frontier(WORKSHOP, old, ignore_unknown=True)
    assert curve.corners == circuitlp.frontier(WORKSHOP, PLAN).corners
    with pytest.raises(ValueError, match="jugs"):
        circuitlp.frontier(WORKSHOP, {"jugs": 12}, ignore_unknown=True)


def test_a_large_conflict_is_grouped_by_name(tmp_path):
    rows = [f"co2_need[{t}]: x_{t} >= 1" for t in "abcdefghijkl"]
    rows.append(f"cap: {' + '.join(f'x_{t}' for t in 'abcdefghijkl')} <= 11.5")
    (tmp_path / "m.lp").write_text("\n".join(["min", "x_a", "st", *rows, "end"]))
    found = circuitlp.conflict(circuitlp.read_model(tmp_path / "m.lp"))
    assert [(kind, pattern, len(names)) for kind, pattern, names in found.groups] == [
        ("row", "cap", 1),
        ("row", "co2_need[*]", 12),
    ]
    assert "row 'cap', 12 rows 'co2_need[*]'" in repr(found)


def test_a_callback_stops_a_frontier_at_a_corner():
    curve = circuitlp.frontier(WORKSHOP, PLAN, callback=lambda _: True)
    assert (curve.status, curve.changes.size) == ("interrupted", 2)


def test_solve_many_sweeps_over_plans():
    plans = [{**PLAN, "plates": plates} for plates in (100, 150, 200)] + [{"cups": 1}]
    with ProcessPoolExecutor(1) as pool:
        *curves, error = circuitlp.solve_many(WORKSHOP, pool, plans=plans, budget=90)
    expected = [circuitlp.frontier(WORKSHOP, plan, budget=90).corners for plan in plans[:3]]
    assert [curve.corners for curve in curves] == expected
    assert isinstance(error, ValueError)


def test_conflict():
    found = circuitlp.conflict(circuitlp.read_model(EXAMPLES / "roster.lp"))
    assert found.irreducible
    assert found.names[0] == ("row", "lunch", "lower")
    assert "row 'training' (upper)" in repr(pickle.loads(pickle.dumps(found)))
    assert circuitlp.solve(found.model).status == "infeasible"
    assert circuitlp.conflict(WORKSHOP).members == ()


def test_records_show_their_vectors_by_name():
    steps = []
    result = circuitlp.solve(WORKSHOP, start=PLAN, repair=True, callback=steps.append)
    assert repr(result).startswith("<circuitlp.Result: optimal, objective ")
    assert "'mugs': 60" in repr(result)
    assert result.by_name("row_duals")["kiln"] == result.row_duals[2]
    assert steps[-1].by_name() == pytest.approx(result.by_name())
    assert repr(steps[0]).startswith("<circuitlp.Step 1: ")
    assert len(repr(circuitlp.solve(circuitlp.generate("transport", 30, 30)))) < 300
    with pytest.raises(ValueError, match="has no ray"):
        result.by_name("ray")


@pytest.mark.parametrize("seed", range(30))
def test_ranges_are_those_of_highs_without_degeneracy(tmp_path, seed):
    random = np.random.default_rng(seed)
    model = circuitlp.Model(
        random.uniform(-1, 3, 7),
        random.uniform(0.1, 2, (5, 7)),
        row_upper=random.uniform(5, 10, 5),
        sense="maximize",
    )
    result = circuitlp.solve(model, ranging=True)
    circuitlp.write_model(tmp_path / "m.lp", model)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "m.lp"))
    highs.run()
    _, theirs = highs.getRanging()
    costs = np.c_[theirs.col_cost_dn.value_, theirs.col_cost_up.value_][:7]
    assert result.ranging.cost == pytest.approx(costs)
    tight = result.row_duals > 1e-9
    rows = np.c_[theirs.row_bound_dn.value_, theirs.row_bound_up.value_]
    assert result.ranging.rows[tight] == pytest.approx(rows[tight])
    assert len(result.ranging.by_name("rows")) == tight.sum()


@pytest.mark.parametrize(("path", "expected"), NETLIB[::3])
def test_solving_again_inside_a_range_confirms_it(path, expected):
    model = circuitlp.read_model(path)
    result = circuitlp.solve(model, steepness=0.5, ranging=True)
    assert result.objective == pytest.approx(float(expected["objective"]))
    random = np.random.default_rng(1)

    def inside(value, limits):
        return value + 0.99 * np.clip(random.choice(limits) - value, -10, 10)

    for j in random.choice(model.columns, 3):
        cost = model.cost.copy()
        cost[j] = inside(cost[j], result.ranging.cost[j])
        again = circuitlp.solve(model.replace(cost=cost), method="hybrid")
        assert again.objective == pytest.approx(cost @ result.x + model.offset, rel=1e-7, abs=1e-7)
    for i in random.choice(np.flatnonzero(abs(result.row_duals) > 1e-7), 3):
        lower, upper, price = model.row_lower.copy(), model.row_upper.copy(), result.row_duals[i]
        bound = lower[i] if price > 0 else upper[i]
        moved = inside(bound, result.ranging.rows[i])
        lower[i], upper[i] = (moved if side == bound else side for side in (lower[i], upper[i]))
        again = circuitlp.solve(model.replace(row_lower=lower, row_upper=upper), method="hybrid")
        foretold = result.objective + price * (moved - bound)
        assert again.objective == pytest.approx(foretold, rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("method", ["steepest", "hybrid"])
def test_a_solver_grows_and_shrinks(method):
    solver = circuitlp.Solver(WORKSHOP, method=method)
    first = solver.solve()
    solver.add_columns([90], [[1], [1], [1], [1]], upper=10, names=["urns"])
    assert solver.solve().by_name()["urns"] == pytest.approx(10)
    solver.add_rows([[1, 0, 0, 0, 0, 1]], upper=100, names=["shelf"])
    assert solver.solve().objective == pytest.approx(circuitlp.solve(solver.model).objective)
    grown = solver.model
    for edit in (
        lambda: solver.add_columns([1], [[1]]),
        lambda: solver.add_rows([[1] * 6], names=["shelf"]),
        lambda: solver.remove_rows(["attic"]),
        lambda: solver.remove_columns([0, 6]),
    ):
        with pytest.raises(ValueError, match=r"matrix|shelf|attic|position"):
            edit()
    assert solver.model == grown
    solver.remove_rows([4])
    solver.remove_columns(["urns"])
    assert solver.model == WORKSHOP
    assert solver.solve().objective == pytest.approx(first.objective)


@pytest.mark.parametrize(("path", "expected"), NETLIB)
def test_far_bounds_change_no_optimum(path, expected):
    model = circuitlp.read_model(path)
    for far, method in ((1e10, "hybrid"), (1e12, "steepest"), (1e15, "hybrid")):
        sides = np.maximum(model.column_lower, -far), np.minimum(model.column_upper, far)
        boxed = model.replace(column_lower=sides[0], column_upper=sides[1])
        result = circuitlp.solve(boxed, method=method, steepness=0.5)
        assert result.status == "optimal"
        assert result.objective == pytest.approx(float(expected["objective"]), rel=1e-7)
