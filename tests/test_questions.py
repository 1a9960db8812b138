"""Held integers, further objectives, and frontiers that are against a row or coarse."""

import dataclasses
import json

import circuitlp
import highspy
import numpy as np
import pytest
from small_models import FOLDER, draw, least, least_of, sign_of

COMMITMENT, PLAN = FOLDER / "commitment.lp", FOLDER / "commitment-plan.txt"
SINK = FOLDER / "carbon-sink.lp"
pytestmark = pytest.mark.filterwarnings("ignore:.*integer column")


def checked(model, result, tmp_path):
    """It passes as it is, and as a file."""
    circuitlp.write_result(tmp_path / "r.json", model, result)
    assert circuitlp.verify(model, result) == circuitlp.verify(model, tmp_path / "r.json") == []
    return result


def test_held_integers_give_the_optimum_of_the_fixed_lp(tmp_path):
    for seed in range(100):
        model, x = draw(rng := np.random.default_rng(seed), integer=True)
        start = np.where(model.integer, x, x + seed % 2 * rng.normal(size=x.size))
        method = ("steepest", "hybrid", "simplex")[seed % 3]
        result = circuitlp.solve(model, start=start, hold_integers=True, method=method)
        checked(model, result, tmp_path)
        fixed = [np.where(model.integer, x, b) for b in (model.column_lower, model.column_upper)]
        rows = model.matrix.toarray(), model.row_lower, model.row_upper
        best = least(sign_of(model) * model.cost, *rows, *fixed)
        assert result.status == ("optimal" if np.isfinite(best) else "unbounded"), seed
        assert np.array_equal(result.x[model.integer], x[model.integer])
        assert not any("relaxation" in warning for warning in result.warnings)
        if np.isfinite(best):
            assert result.objective == pytest.approx(sign_of(model) * best + model.offset, abs=1e-7)
            curve = checked(model, circuitlp.frontier(model, start, hold_integers=True), tmp_path)
            assert curve.objective == pytest.approx(result.objective, abs=1e-7), seed


def test_held_integers_have_the_prices_of_highs(command, tmp_path):
    flags = "--start", PLAN, "--hold-integers", "--ranging", "--exact"
    done = command(
        "solve", COMMITMENT, *flags, "--json", tmp_path / "r.json", "--trace", tmp_path / "t"
    )
    assert "no other whole values" in done.stderr and "relaxation" not in done.stderr
    assert "held" in command("verify", COMMITMENT, tmp_path / "r.json", tmp_path / "t").stdout
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(COMMITMENT))
    for name, value in {"on_coal": 1, "on_gas": 1, "on_oil": 0}.items():
        highs.changeColBounds(j := highs.getColByName(name)[1], value, value)
        highs.changeColIntegrality(j, highspy.HighsVarType.kContinuous)
    highs.run()
    result = json.loads((tmp_path / "r.json").read_text())
    assert result["objective"] == highs.getObjectiveValue() == int(result["exact_objective"])
    for name in ("demand", "max_coal", "max_gas"):
        price = highs.getSolution().row_dual[highs.getRowByName(name)[1]]
        assert result["row_duals"].get(name, 0) == pytest.approx(price)


@pytest.mark.parametrize(("value", "fault"), [(0.5, "not whole"), (2, "outside its bounds")])
def test_a_value_that_cannot_be_held_names_its_column(value, fault):
    model, plan = circuitlp.read_model(COMMITMENT), {"on_gas": value}
    with pytest.raises(ValueError, match=f"integer column on_gas the value {value}, .* {fault}"):
        circuitlp.solve(model, start=plan, hold_integers=True)
    with pytest.raises(ValueError, match=f"the plan gives the integer column on_gas .* {fault}"):
        circuitlp.frontier(model, plan, hold_integers=True)


def test_a_solver_keeps_holding_and_a_plan_may_leave_no_point(tmp_path):
    model = circuitlp.read_model(COMMITMENT)
    solver = circuitlp.Solver(model, start={"on_coal": 1, "on_gas": 1}, hold_integers=True)
    assert solver.solve().objective == 5300
    solver.update(row_lower={"demand": 160}, row_upper={"demand": 160})
    assert solver.solve().objective == 5800
    alone = circuitlp.solve(model, start={"on_coal": 1}, hold_integers=True)
    assert checked(model, alone, tmp_path).status == "infeasible"
    assert circuitlp.verify(model, dataclasses.replace(alone, held=None)) != []
    with pytest.raises(ValueError, match="needs a start"):
        circuitlp.solve(model, hold_integers=True)


def test_whole_corners_are_marked_and_the_best_is_offered(command, tmp_path):
    marked = 0
    for seed in range(60):
        model, x = draw(np.random.default_rng(seed), boxed=True, integer=True)
        curve = circuitlp.frontier(model, x, gap=seed % 2 * 0.01)
        assert (curve.whole is not None) == model.integer.any()
        for change, whole in zip(curve.changes, [] if curve.whole is None else curve.whole):  # noqa: B905
            held = curve.at(change)[model.integer]
            assert whole == np.allclose(held, held.round(), atol=1e-7), seed
            marked += not whole
    assert marked > 0
    text = command("frontier", COMMITMENT, "--from", PLAN, "--json", tmp_path / "r.json").stdout
    assert "the objective 5900, at --budget 0" in text and "not searched" in text
    corners = json.loads((tmp_path / "r.json").read_text())["frontier"]
    assert (corners[0]["whole"], corners[-1]["whole"]) == (True, False)


def test_further_objectives_agree_with_one_lp_after_another(tmp_path):
    seen = set()
    for seed in range(200):
        model, _ = draw(rng := np.random.default_rng(seed))
        rows = rng.choice(model.rows, 2, replace=False).tolist()
        method = ("steepest", "hybrid", "simplex")[seed % 3]
        result = circuitlp.solve(model, then=rows, method=method, ranging=True)
        checked(model, result, tmp_path)
        if result.status == "unbounded":
            continue
        assert result.status == "optimal" and result.ranging is not None, seed
        cost = sign_of(model) * model.cost
        caps = [(cost, least_of(model, cost) + 1e-9)]
        assert cost @ result.x == pytest.approx(caps[0][1], abs=1e-6)
        for row, outcome in zip(rows, result.then, strict=False):
            entries = model.matrix.toarray()[row]
            value = least_of(model, entries, caps)
            seen.add(outcome.status)
            if value == -np.inf:
                assert outcome.status == "unbounded" and "no least value" in result.warnings[-1]
                break
            assert result.row_activities[row] == pytest.approx(value, abs=1e-5), seed
            caps.append((entries, value + 1e-9))
        else:
            assert len(result.then) == 2
    assert seen == {"optimal", "unbounded"}


@pytest.fixture
def tied():
    names = {"row_names": ["demand", "co2"], "column_names": ["coal", "gas"]}
    return circuitlp.Model([1, 1], [[1, 1], [1, 0.4]], row_lower=[10, -np.inf], **names)


def test_then_in_a_solver_and_in_the_command(command, tied, tmp_path):
    assert circuitlp.Solver(tied, then="co2").solve().x.tolist() == [0, 10]
    circuitlp.write_model(path := tmp_path / "m.lp", circuitlp.read_model(SINK))
    files = tmp_path / "r.json", tmp_path / "t.jsonl"
    flags = "--then", "co2", "--then", "demand", path, "--json", files[0], "--trace", files[1]
    assert "co2 = 100, proved the least" in command("solve", *flags).stdout
    assert "then demand = 100" in command("verify", path, *files).stdout


def test_verify_finds_another_optimum_that_is_not_the_least(tied):
    result = circuitlp.solve(tied, then="co2")
    other = dataclasses.replace(result, x=np.array([10.0, 0]), basis=None)
    assert circuitlp.verify(tied, dataclasses.replace(other, then=())) == []
    assert "the row co2 is least" in circuitlp.verify(tied, other)[0]


def test_an_unknown_row_is_named(tied):
    with pytest.raises(ValueError, match="then names the row c02, which the model does not have"):
        circuitlp.solve(tied, then="c02")
    with pytest.raises(ValueError, match=r"against names the row gas, .* that is a column"):
        circuitlp.frontier(tied, against="gas")


def assert_near_the_truth(curve, gap, truth):
    changes = np.union1d(curve.changes, np.linspace(curve.changes[0], curve.changes[-1], 5))
    for change in changes:
        shown = np.interp(change, curve.changes, curve.objectives)
        assert abs(shown - truth(change)) <= gap * max(1, abs(shown)) + 1e-6


@pytest.mark.parametrize("gap", [0, 0.05])
def test_a_frontier_against_a_row_agrees_with_capped_lps(gap, tmp_path):
    negative = 0
    for seed in range(60):
        model, _ = draw(np.random.default_rng(seed), boxed=seed % 3 > 0)
        entries, sign = model.matrix.toarray()[0], sign_of(model)
        if (lowest := least_of(model, entries)) == -np.inf:
            with pytest.raises(ValueError, match="can fall for ever"):
                circuitlp.frontier(model, against=0, gap=gap)
            continue

        def truth(cap, model=model, entries=entries, sign=sign):
            return sign * least_of(model, sign * model.cost, [(entries, cap + 1e-9)]) + model.offset

        budget = lowest + 1.5 if seed % 2 else np.inf
        curve = checked(
            model, circuitlp.frontier(model, against=0, gap=gap, budget=budget), tmp_path
        )
        assert (curve.status == "unbounded") == np.isinf(truth(budget)), seed
        if curve.status == "unbounded":
            continue
        negative += lowest < 0
        assert curve.changes[0] == pytest.approx(lowest, abs=1e-7), seed
        assert abs(curve.objective - truth(budget)) <= gap * max(1, abs(curve.objective)) + 1e-6
        assert entries @ curve.at(curve.changes[0]) == pytest.approx(lowest, abs=1e-7)
        assert_near_the_truth(curve, gap, truth)
    assert negative > 5


def test_the_carbon_sink_begins_below_zero(command, tmp_path):
    files = tmp_path / "r.json", tmp_path / "t.jsonl"
    flags = "--json", files[0], "--trace", files[1], "--report", tmp_path / "page.html"
    command("frontier", SINK, "--against", "co2", "--budget", "-10", *flags)
    corners = json.loads(files[0].read_text())["frontier"]
    assert [v for c in corners for v in c.values()] == pytest.approx([-72, 10600, -10, 7500])
    assert "no more than -10" in command("verify", SINK, *files).stdout
    assert "against the row co2" in (tmp_path / "page.html").read_text()
    refused = command("frontier", SINK, "--against", "co2", "--budget", "-80", status=1)
    assert "the least value of the row co2 is -72" in refused.stderr
    assert (
        "no --from"
        in command("frontier", SINK, "--against", "co2", "--from", PLAN, status=2).stderr
    )


@pytest.fixture(scope="module")
def long_curve():
    model = circuitlp.generate("transport", 12, 25)
    plan = circuitlp.solve(model, max_steps=0).x
    return model, plan, circuitlp.frontier(model, plan)


@pytest.mark.parametrize("budget", [None, 0.4])
@pytest.mark.parametrize("limit", [None, 2])
def test_a_coarse_curve_covers_the_range_within_its_gap(long_curve, budget, limit, tmp_path):
    model, plan, exact = long_curve
    end = exact.changes[-1] * (budget or 1)
    curve = circuitlp.frontier(model, plan, gap=0.005, budget=budget and end, max_steps=limit)
    checked(model, curve, tmp_path)
    assert curve.status == ("step_limit" if limit else "within_gap")
    assert (curve.gap > 0.005) == bool(limit)
    assert 2 < curve.changes.size < exact.changes.size / 2
    assert curve.changes[-1] == pytest.approx(end)
    shown = np.interp(exact.changes, curve.changes, curve.objectives)
    errors = ((shown - exact.objectives) / shown)[exact.changes <= end]
    assert errors.min() > -1e-9 and 0 < errors.max() <= curve.gap


def test_verify_finds_a_gap_or_a_beginning_that_is_not_proved(long_curve):
    model, plan, _ = long_curve
    curve = circuitlp.frontier(model, plan, gap=0.05)
    for wrong in ({"gap": curve.gap / 2}, {"_tangents": curve._tangents[1:]}):
        assert "tangents prove" in circuitlp.verify(model, dataclasses.replace(curve, **wrong))[0]
    sink = circuitlp.read_model(SINK)
    curve = circuitlp.frontier(sink, against="co2")
    late = dataclasses.replace(curve, changes=curve.changes + [10, 0, 0])  # noqa: RUF005
    assert "least value" in " ".join(circuitlp.verify(sink, late))


def test_a_further_n_row_of_an_mps_file_can_be_asked_about(command, tmp_path):
    (tmp_path / "m.mps").write_text(
        "NAME m\nROWS\n N cost\n N co2\n E demand\nCOLUMNS\n coal cost 1 co2 3\n coal demand 1\n"
        " gas cost 1 co2 2\n gas demand 1\n wind cost 4 demand 1\nRHS\n rhs demand 10\nENDATA\n"
    )
    assert command.solve("m.mps", "--then", "co2")["x"] == {"gas": 10}
    command.verify("m.mps")
    assert "co2 from 0 to 20" in command("frontier", "m.mps", "--against", "co2").stdout
    assert "co2" not in command.solve("m.mps")["row_activities"]
    command.verify("m.mps")
    model = circuitlp.read_model(tmp_path / "m.mps", keep_free_rows=True)
    assert model.row_names == ("co2", "demand")
